//! Times the special functions against `scipy.special`, on the same 10⁶ arguments.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

use mcr::formula::Task;
use mcr_benches::{fastest, python, verdict};

const POINTS: usize = 1_000_000;

/// A call, SciPy's fastest function for it with its other arguments, the range, and the least ratio of speeds. No range is symmetric.
const ROWS: [(&str, &str, [f64; 2], f64); 29] = [
    ("erfc(x)", "erfc", [-3.0, 8.0], 4.0),
    ("gamma(x)", "gamma", [0.1, 20.0], 4.0),
    ("gamma(x)", "gamma", [-4.87, 5.0], 4.0),
    ("ln_gamma(x)", "gammaln", [0.1, 20.0], 4.0),
    ("ln_gamma(x)", "gammaln", [1.0, 1000.0], 4.0),
    ("bessel_j(0, x)", "j0", [0.0, 30.0], 4.0),
    ("bessel_j(1, x)", "j1", [0.0, 30.0], 4.0),
    ("bessel_y(0, x)", "y0", [0.1, 30.0], 4.0),
    ("bessel_y(1, x)", "y1", [0.1, 30.0], 4.0),
    ("bessel_i(0, x)", "i0", [0.0, 20.0], 4.0),
    ("bessel_i(1, x)", "i1", [0.0, 20.0], 4.0),
    ("bessel_k(0, x)", "k0", [0.1, 10.0], 4.0),
    ("bessel_k(1, x)", "k1", [0.1, 10.0], 4.0),
    ("bessel_j(5, x)", "jv 5", [0.0, 30.0], 1.0),
    ("bessel_y(5, x)", "yn 5", [0.1, 30.0], 1.0),
    ("bessel_i(5, x)", "iv 5", [0.0, 20.0], 1.0),
    ("bessel_k(5, x)", "kn 5", [0.1, 10.0], 1.0),
    ("erfcx(x)", "erfcx", [-2.0, 20.0], 1.0),
    ("erfinv(x)", "erfinv", [-0.9, 0.999], 1.0),
    ("normal_cdf(x)", "ndtr", [-8.0, 3.0], 1.0),
    ("digamma(x)", "psi", [0.1, 20.0], 1.0),
    ("beta(2.5, x)", "beta 2.5", [0.1, 20.0], 1.0),
    ("logistic(x)", "expit", [-8.0, 9.0], 1.0),
    ("legendre(10, x)", "eval_legendre 10", [-0.9, 1.0], 1.0),
    ("legendre(10, 3, x)", "lpmv 3 10", [-0.9, 1.0], 1.0),
    ("chebyshev(10, x)", "eval_chebyt 10", [-0.9, 1.0], 1.0),
    ("hermite(10, x)", "eval_hermite 10", [-3.0, 4.0], 1.0),
    ("laguerre(10, x)", "eval_laguerre 10", [0.0, 20.0], 1.0),
    ("laguerre(10, 2.5, x)", "eval_genlaguerre 10 2.5", [0.0, 20.0], 1.0),
];

fn main() -> Result<(), Box<dyn Error>> {
    println!("| Call | Range | ns a point | SciPy's | Speed ÷ SciPy's |\n|---|---|--:|--:|--:|");
    let mut out: Vec<f64> = vec![0.0; POINTS];
    for (call, peer, [first, last], least) in ROWS {
        let task: Task = format!("f(x) = {call}; x in {first}..={last} points {POINTS}").parse()?;
        let once = |_| -> Result<f64, Box<dyn Error>> {
            let begun: Instant = Instant::now();
            task.kernel::<f64, 1>()?.fill(black_box(&mut out))?;
            Ok(begun.elapsed().as_nanos() as f64 / POINTS as f64)
        };
        let own: f64 = fastest((0..7).map(once).collect::<Result<_, _>>()?);
        let arguments: String = format!("{first} {last} {POINTS} {peer}");
        let printed: Vec<f64> =
            python(&["numpy", "scipy"], "special.py", &Vec::from_iter(arguments.split(' ')))?;
        let [time, sum] = printed[..] else {
            return Err(format!("SciPy printed {printed:?}").into());
        };
        assert!((out.iter().map(|value| value.abs()).sum::<f64>() / sum - 1.0).abs() < 1e-4, "{call}");
        println!(
            "| `{call}` | {first} to {last} | {own:.1} | {time:.1} | {:.1}{} |",
            time / own,
            verdict(time >= least * own)
        );
    }
    Ok(())
}
