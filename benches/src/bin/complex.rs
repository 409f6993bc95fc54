//! Times complex grids of 10⁶ points against the fill of their bytes and against a loop over `num-complex`.
//!
//! An argument chooses the rows whose names have one of its words, between commas.

use std::cell::RefCell;
use std::error::Error;
use std::f64::consts::PI;
use std::hint::black_box;

use mcr::formula::Task;
use mcr::{Complex, mcr_kernel};
use mcr_benches::{race, verdict};

type Z = Complex<f64>;

const SIDE: usize = 1000;
const I: Z = Z::I;

/// What a row must reach beside the plain loop's speed.
#[derive(Clone, Copy)]
enum Target {
    NearTheFill,
    ThriceThePlain,
    None,
}

fn plain_loop(points: [&[f64]; 2], out: &mut [Z], formula: impl Fn(f64, f64) -> Z) {
    for (row, &x) in out.chunks_mut(SIDE).zip(points[0]) {
        row.iter_mut().zip(points[1]).for_each(|(cell, &y)| *cell = formula(x, y));
    }
}

/// The axes are not symmetric, so nothing is mirrored. Each time includes the kernel's set-up.
macro_rules! row {
    ($name:literal, $target:ident, [$($parameter:ident = $value:expr),*], |$x:ident, $y:ident| $plain:expr; $($formula:tt)*) => {if std::env::args().nth(1).is_none_or(|wanted| wanted.split(',').any(|word| $name.contains(word))) {
        $(let $parameter = black_box($value);)*
        let kernel = || mcr_kernel! { $($formula)*; $x in -2..=3 points SIDE; $y in -2..=3 points SIDE; as Complex<f64>; };
        let task: Task = format!("{}; x in -2..=3 points {SIDE}; y in -2..=3 points {SIDE}; as Complex<f64>", stringify!($($formula)*)).parse()?;
        $(let task: Task = task.with(stringify!($parameter), $parameter)?;)*
        let (grid, out) = (kernel()?.to_grid(), RefCell::new(vec![Z::ZERO; SIDE * SIDE]));
        let points: Vec<f64> = grid.axis(0).points().map(|point| point.re).collect();
        let plain = || plain_loop([&points; 2], black_box(&mut out.borrow_mut()), |$x, $y| $plain);
        plain();
        assert!(grid.as_slice().iter().zip(&*out.borrow()).all(|(own, other)| (own - other).norm() <= 1e-9 * (1.0 + own.norm())), $name);
        let contenders: [&dyn Fn(); 4] = [
            &|| kernel().and_then(|kernel| kernel.fill(black_box(&mut out.borrow_mut()))).expect("it ran before"),
            &|| task.kernel::<Z, 2>().expect("the macro ran").fill(black_box(&mut out.borrow_mut())).expect("it has the macro's size"),
            &plain,
            &|| black_box(&mut out.borrow_mut()).fill(black_box(I)),
        ];
        print_row($name, Target::$target, race(contenders));
    }};
}

fn print_row(name: &str, target: Target, times: [f64; 4]) {
    let [own, text, plain, fill] = times.map(|time| time / (SIDE * SIDE) as f64);
    let near_the_fill: &str = verdict(!matches!(target, Target::NearTheFill) || own <= 2.5 * fill);
    let past_the_plain: &str =
        verdict(plain >= own * if matches!(target, Target::ThriceThePlain) { 3.0 } else { 1.0 });
    println!(
        "| {name} | {own:.2} | {:.2}{near_the_fill} | {:.1}{past_the_plain} | {:.2}{} |",
        own / fill,
        plain / own,
        text / own,
        verdict(text <= 2.0 * own)
    );
}

fn main() -> Result<(), Box<dyn Error>> {
    println!(
        "| Formula | ns a point | Time ÷ the fill's | Speed ÷ the plain loop's | Text's time ÷ the macro's |\n|---|--:|--:|--:|--:|"
    );
    row!("Plane wave", NearTheFill, [], |x, y| (I * (3.0 * x + 4.0 * y)).exp(); f(x, y) = exp(I*(3*x + 4*y)));
    row!("Gaussian beam through a lens", NearTheFill, [w = 1.2, k = 40.0, d = 7.0],
        |x, y| (-(x * x + y * y) / (w * w)).exp() * (-I * k * (x * x + y * y) / (2.0 * d)).exp();
        f(x, y) = exp(-(x^2 + y^2)/w^2)*exp(-I*k*(x^2 + y^2)/(2*d)));
    row!("The same, by its complex parameter", NearTheFill, [k = 40.0, q = Z::new(-5.0, 9.0)],
        |x, y| (-I * k * (x * x + y * y) / (2.0 * q)).exp() / q;
        f(x, y) = exp(-I*k*(x^2 + y^2)/(2*q))/q);
    row!("(z + 2)/(z² + z + 1)", ThriceThePlain, [], |x, y| { let z = Z::new(x, y); (z + 2.0) / (z * z + z + 1.0) };
        let z = x + I*y; f(x, y) = (z + 2)/(z^2 + z + 1));
    row!("A step of Newton's method for z³ = c", ThriceThePlain, [c = Z::new(0.3, 0.8)], |x, y| { let z = Z::new(x, y); z - (z * z * z - c) / (3.0 * z * z) };
        let z = x + I*y; f(x, y) = z - (z^3 - c)/(3*z^2));
    row!("z³ − z", None, [], |x, y| { let z = Z::new(x, y); z * z * z - z }; let z = x + I*y; f(x, y) = z^3 - z);
    row!("Spherical wave", None, [k = 2.0 * PI / 0.05], |x, y| { let r = (x * x + y * y + 4.0).sqrt(); (I * k * r).exp() / r };
        let r = sqrt(x^2 + y^2 + 4); f(x, y) = exp(I*k*r)/r);
    row!("√z·ln(z + 1)", None, [], |x, y| { let z = Z::new(x, y); z.sqrt() * (z + 1.0).ln() }; let z = x + I*y; f(x, y) = sqrt(z)*ln(z + 1));
    row!("tan z²", None, [], |x, y| (Z::new(x, y) * Z::new(x, y)).tan(); f(x, y) = tan((x + I*y)^2));
    row!("asin z", None, [], |x, y| Z::new(x, y).asin(); f(x, y) = asin(x + I*y));
    row!("exp(sin z/2)", None, [], |x, y| (Z::new(x, y).sin() / 2.0).exp(); f(x, y) = exp(sin(x + I*y)/2));
    row!("zⁿ, with n given at run time", None, [n = 5], |x, y| Z::new(x, y).powi(n); f(x, y) = (x + I*y)^n);
    Ok(())
}
