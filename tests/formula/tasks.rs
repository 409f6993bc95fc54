//! One suite for the macro, the interpreter and the C output. The oracle's random formulas run on all three too.

use mcr::formula::{FormulaError, Task};
use mcr::{BigInt, BigRational, Complex, Interval, mcr_grid};

use crate::run_c;

/// The interpreter has the macro's bits, and C is as near to the plain loop as the macro is.
macro_rules! suite {
    ($($name:ident: $element:ty, $rank:literal { $($task:tt)* })*) => {$(
        #[test]
        fn $name() {
            let (grid, task) = (mcr_grid! { $($task)* }, stringify!($($task)*).parse::<Task>().unwrap());
            let kernel = task.kernel::<$element, $rank>().unwrap();
            let (expected, mut values) = (mcr::Element::components(grid.as_slice()), grid.as_slice().to_vec());
            mcr::Element::components_mut(&mut values).fill(7.0);
            kernel.par_fill(&mut values).unwrap();
            assert_eq!(kernel.shape(), grid.shape());
            let same = |a: &f64, b: &f64| a.to_bits() == b.to_bits() || a.is_nan() && b.is_nan();
            assert!(expected.iter().zip(mcr::Element::components(&values)).all(|(a, b)| same(a, b)));
            let largest = expected.iter().filter(|value| value.is_finite()).fold(0f64, |largest, value| largest.max(value.abs()));
            for (a, b) in expected.iter().zip(run_c(&task.to_c().unwrap(), expected.len(), "if (mcr_f(out)) return 1")) {
                assert!(same(a, &b) || (a - b).abs() <= 96.0 * f64::EPSILON * largest, "{a:e}, {b:e}");
            }
        }
    )*};
}

suite! {
    paper_task_1: f64, 2 { f(x, y) = sin(x + y); x in -1..=1 points 301; y in -1..=1 points 300 }
    paper_task_2: f64, 2 { f(x, y) = 1.3^x*sin(y); x in -1..2*pi points 150; y in 0..pi points 1500 }
    paper_task_3: f64, 2 { f(x, y) = x*exp(-x^2 - y^2); x in -2..2 step 0.01; y in -2..=2 step 0.01 }
    paper_task_4: f64, 2 { f(x, y) = 1.3^(1.2*x - 1)*cos(1.5*x)*sin(1.5*y); x in -2..2 points 9000; y in -2..2 points 3 }
    paper_task_5: f64, 3 { f(x, y, u) = 1.3^x*sin(u*y); x in -1..2*pi points 31; y in 0..pi points 32; u in 1..8 points 33 }
    paper_task_6: [f64; 3], 3 { f(x, y, u) = [x, y, 1.3^x*sin(u*y)]; x in 1..3 points 30; y in 1..4 points 30; u in 1..2 points 37 }
    repeated_and_constant_components: [f64; 4], 2 { f(x, y) = [sin(x*y), 1, sin(x*y), y]; x in 0..3 points 130; y in 0..3 points 131 }
    half_open_range: f64, 1 { f(x) = x; x in 1..1.6 step 0.1 }
    exact_end: f64, 1 { f(x) = x; x in 0..=99.78730976641236 points 100 }
    negative_step: f64, 1 { f(x) = -x^2; x in 5..=0 step -1 }
    empty_grid: f64, 2 { f(x, y) = x; x in 0..1 points 5; y in 1..1 step 1 }
    one_point: f64, 2 { f(x, y) = 1; x in 0..=1 points 1; y in 2..=2 step 1 }
    whole_powers: f64, 1 { f(i) = (-1)^i + (i - 2)^0 + factorial(i); i in 0..200 step 1 }
    underflow: f64, 1 { f(x) = exp(-x^2); x in -30..=30 step 0.001 }
    split_overflow: f64, 2 { f(x, y) = exp(x - y); x in 700..=760 step 0.25; y in 700..=760 step 0.25 }
    domain_edge: f64, 2 { f(x, y) = sqrt(1 - cos(x - y)) + ln(x); x in -1..3 points 140; y in -1..3 points 140 }
    long_chirp: f64, 1 { f(x) = sin(x^2); x in 0..10 points 300001 }
    branches: f64, 2 { let r = hypot(x, y); f(x, y) = if r == 0 || x > 1 && !(y < 0) { 1 } else { sin(r)/r }; x in -4..=4 points 129; y in -4..=4 points 129 }
    six_axes: f64, 6 { f(a, b, c, d, g, h) = sin(a*h + b) + c*d*exp(g); a in 0..1 points 5; b in 0..1 points 6; c in 0..1 points 1; d in 0..1 points 7; g in 0..1 points 9; h in 0..1 points 11 }
    a_call_that_ends_wide_rows: f64, 2 { f(x, y) = atan2(y, x); x in -1..=1 points 11; y in -1..=1 points 20011 }
    a_call_that_ends_short_rows: f64, 2 { f(x, y) = (1 + x*y)^1.5; x in -2..=2 points 3001; y in -1..=1 points 3 }
    perfect_cubes: f64, 1 { f(x) = floor(cbrt(x)); x in -4000..=4000 step 1 }
    given_order: f64, 2 { f(x, y) = cos(x*y); x in 0..3 points 1001; y in 0..3 points 20; order y, x }
}

macro_rules! alike {
    ($number:ty, $rank:literal { $($task:tt)* }) => {
        let task = stringify!($($task)*).parse::<Task>().unwrap();
        let (ours, theirs) = (task.kernel::<$number, $rank>().unwrap().to_grid(), mcr_grid! { $($task)* });
        assert!(ours == theirs && !ours.as_slice().is_empty(), "{}", stringify!($($task)*));
    };
}

#[test]
fn every_number_type_gives_what_the_macro_does() {
    alike!(f32, 2 { f(x, y) = sin(x*y); x in 0..1 points 200; y in 0..1 points 200; as f32 });
    alike!(i64, 2 { f(i, j) = i^3 - j*i; i in 0..40 step 1; j in -5..5 step 1; as i64 });
    alike!([i128; 2], 1 { f(i) = [i^20, 1]; i in 0..40 step 1; as i128 });
    alike!(BigInt, 1 { f(i) = 3^(i^2) + factorial(i); i in 0..30 step 1; as BigInt });
    alike!(BigRational, 1 { f(x) = 1/(1 + x^2); x in 0..1 step 0.1; as BigRational });
    alike!(Complex<f64>, 1 { f(t) = exp(I*t); t in 0..pi points 50; as Complex<f64> });
    alike!(Interval, 1 { f(x) = if x < 0.5 { sin(x) } else { x }; x in 0..1 step 0.1; as Interval });
    #[cfg(feature = "mpfr")]
    {
        alike!(mcr::BigFloat, 2 { f(x, y) = sin(x + y); x in 0..1 points 9; y in 0..1 points 9; as BigFloat(100) });
        alike!(mcr::BigInterval, 1 { f(x) = exp(x); x in 0..1 points 9; as BigInterval(80) });
    }
}

#[test]
fn a_task_is_reused_with_other_parameters() {
    let task: Task = "f(x) = b*x + a; x in 0..n step 1".parse().unwrap();
    assert_eq!(task.parameters(), ["a", "b", "n"]);
    let sized = task.with("n", 3).unwrap().with("a", 0.5).unwrap();
    for b in [1, 2] {
        let grid = sized.with("b", b).unwrap().kernel::<f64, 1>().unwrap().to_grid();
        assert_eq!(
            (grid.as_slice(), grid.axis(0).name()),
            (&[0.5, 0.5 + f64::from(b), 0.5 + 2.0 * f64::from(b)][..], "x")
        );
    }
    assert_eq!(run_c(&task.with("n", 2).unwrap().to_c().unwrap(), 2, "mcr_f(out, 1, 10)"), [1.0, 11.0]);
    let whole = sized.with("b", 1).unwrap();
    for (error, cause) in [
        (sized.kernel::<f64, 1>().err(), "`b` has no value"),
        (whole.kernel::<f32, 1>().err(), "kernel::<f64, 1>"),
        (whole.kernel::<f64, 2>().err(), "kernel::<f64, 1>"),
        (whole.kernel::<[f64; 2], 1>().err(), "kernel::<f64, 1>"),
        (whole.with("c", 1).err(), "no parameter `c`"),
        (whole.with("a", Complex::new(0.0, 1.0)).err(), "cannot read"),
        (task.to_c().err(), "`n` needs a value"),
    ] {
        assert!(error.unwrap().to_string().contains(cause), "{cause}");
    }
    let error = whole.with("n", f64::NAN).unwrap().kernel::<f64, 1>().err().unwrap();
    assert!(matches!(error, FormulaError::Grid(_)) && error.to_string().contains("axis `x`"));
}

#[test]
fn a_chain_shifts_through_the_values_of_its_formula() {
    let task: Task =
        "f(i, j) = (i^2 + a)*2^(j^2) + sin(i + j/2); i in 1..9 step 2; j in 0..9 step 1".parse().unwrap();
    let mut row = task.chains().unwrap().remove(0);
    for i in [1.0f64, 3.0, 5.0] {
        let mut chain = row.clone();
        for j in [0.0f64, 1.0, 2.0, 3.0] {
            let expected = (i * i + 0.25) * (j * j).exp2() + (i + j / 2.0).sin();
            assert!((chain.value().evaluate(&[0.25]).unwrap() / expected - 1.0).abs() < 1e-13);
            chain = chain.shift("j").unwrap();
        }
        row = row.shift("i").unwrap();
    }
    assert!(row.shift("k").is_err());
    let power = "f(i) = x^(i^2/2); i in 0..9 step 1".parse::<Task>().unwrap().chains().unwrap().remove(0);
    assert_eq!((power.cost_index("i"), power.conditions()), (Ok(2), vec!["x > 0".to_string()]));
}

#[test]
fn c_refuses_flags_that_break_its_checks() {
    let folder = tempfile::tempdir().unwrap();
    let task: Task = "f(x) = sin(x); x in 0..1 points 9".parse().unwrap();
    std::fs::write(folder.path().join("f.c"), task.to_c().unwrap()).unwrap();
    for flag in ["-ffast-math", "-ffinite-math-only", "-funsafe-math-optimizations"] {
        let built = std::process::Command::new("gcc")
            .args([flag, "-c", "f.c"])
            .current_dir(&folder)
            .output()
            .unwrap();
        assert!(String::from_utf8_lossy(&built.stderr).contains("needs IEEE arithmetic"), "{flag}");
    }
}
