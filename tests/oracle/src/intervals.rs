//! Intervals enclose what MPFR gives at the points within them, and are no wider than they may be.

use fastrand::Rng;
use mcr::{BigInterval, Interval, Scalar};
use mcr_core::function::Function;
use rug::Float;
use rug::float::Round;

use crate::evaluate::Number;

#[track_caller]
pub fn assert_within_ulps(found: Interval, tightest: Interval, ulps: usize, case: &str) {
    let (lower, upper) = (0..ulps)
        .fold((tightest.lower(), tightest.upper()), |(lower, upper), _| (lower.next_down(), upper.next_up()));
    let loosest = Interval::new(lower, upper).unwrap_or(Interval::EMPTY);
    assert!(tightest.is_subset(&found) && found.is_subset(&loosest), "{case}: {found:?} for {tightest:?}");
}

/// Huge, subnormal, whole, ordinary, and next to a multiple of π/2.
fn number(rng: &mut Rng) -> f64 {
    let size = match rng.u8(..8) {
        0 => f64::from_bits(rng.u64(..f64::INFINITY.to_bits())),
        1 => f64::from_bits(rng.u64(..1 << 53) >> rng.u32(..53)),
        2 => f64::MAX / f64::from(rng.u8(1..5)),
        3 => f64::from(rng.u8(..6)),
        4 => (40.0 * rng.f64().powi(4)).exp2().round() * std::f64::consts::FRAC_PI_2,
        5 => 800.0 * rng.f64(),
        _ => 2.0 * rng.f64(),
    };
    if rng.bool() { size } else { -size }
}

/// An interval, and some numbers in it.
fn operand(rng: &mut Rng) -> (Interval, Vec<f64>) {
    let a = number(rng);
    let b = [a, a.next_up(), a + rng.f64(), a + 7.0 * rng.f64(), number(rng)][rng.usize(..5)].min(f64::MAX);
    let (lower, upper) = (a.min(b), a.max(b));
    let inside = f64::midpoint(lower, upper);
    let points = [lower, upper, inside, inside.round(), 0.0, lower + (upper - lower) * rng.f64()];
    let open = |rng: &mut Rng, bound: f64, infinity: f64| if rng.u8(..16) == 0 { infinity } else { bound };
    let interval =
        Interval::new(open(rng, lower, f64::NEG_INFINITY), open(rng, upper, f64::INFINITY)).unwrap();
    (interval, points.into_iter().filter(|point| (lower..=upper).contains(point)).collect())
}

/// Each operator, and each function of the table.
pub fn names() -> impl Iterator<Item = &'static str> {
    let functions = Function::ALL
        .iter()
        .filter(|function| function.is_reserved())
        .map(|function| function.name())
        .filter(|&name| name != "root");
    functions
        .chain(["+", "-", "*", "/", "^", "root 3", "root 4", "root 7", "power 5", "power -2", "power -3"])
}

pub fn apply<T: Scalar>(name: &str, x: T, y: &T) -> T {
    match name.split_once(' ').unwrap_or((name, "")) {
        ("root", degree) => x.root(degree.parse().unwrap()),
        ("power", exponent) => x.powi(exponent.parse().unwrap()),
        ("+", _) => x + y,
        ("-", _) => x - y,
        ("*", _) => x * y,
        ("/", _) => x / y,
        ("^", _) => x.powf(y),
        _ => mcr_runtime::number::call(Function::named(name).unwrap(), [&x, y, y]),
    }
}

/// The true value, unless the real function has none there. Sums are exact in this many bits.
fn truth(name: &str, x: f64, y: f64) -> Option<Float> {
    let bits = if "+-".contains(name) { 2200 } else { crate::evaluate::BITS };
    let (a, b) = (Float::with_val(bits, x + 0.0), Float::with_val(bits, y + 0.0));
    let value = match name.split_once(' ') {
        Some(("root", degree)) => Float::call("root", a, Float::of(degree.parse().unwrap())),
        Some((_, exponent)) => a.whole_power(exponent.parse().unwrap()),
        _ if name.len() == 1 => Float::binary(name.chars().next()?, a, b),
        _ if name == "atan2" && x == 0.0 && y == 0.0 || name == "factorial" && x.fract() != 0.0 => {
            return None;
        }
        _ => Float::call(name, a, b),
    };
    Some(value).filter(Float::is_finite)
}

fn each_case(cases: u64, check: impl Fn(&str, (Interval, &[f64]), (Interval, &[f64]))) {
    for name in names() {
        let is_binary =
            name.len() == 1 || Function::named(name).is_some_and(|function| function.row().arity == 2);
        for seed in 0..if name.len() == 1 { 8 * cases } else { cases } {
            let mut rng = Rng::with_seed(seed);
            let ((x, xs), (y, ys)) = (operand(&mut rng), operand(&mut rng));
            check(name, (x, &xs), (y, &ys[..if is_binary { ys.len() } else { 1 }]));
        }
    }
}

#[test]
fn both_types_enclose_each_value() {
    each_case(500, |name, (x, xs), (y, ys)| {
        let (small, big) = (apply(name, x, &y), apply::<BigInterval>(name, x.into(), &y.into()));
        for (a, b) in xs.iter().flat_map(|&a| ys.iter().map(move |&b| (a, b))) {
            match truth(name, a, b) {
                Some(value) => assert!(
                    value >= small.lower() && value <= small.upper() && big.contains(value.clone()),
                    "{name} of {x:?}, {y:?} at {a}, {b}: {small:?} and {big}"
                ),
                // It may only have overflowed.
                None if !small.is_empty() && small.width().is_infinite() => {}
                None => assert!(
                    !small.is_continuous() && !big.is_continuous(),
                    "{name} of {x:?}, {y:?} is undefined at {a}, {b}"
                ),
            }
        }
    });
}

/// MPFR rounds each bound of a big interval correctly, so rounding that outward gives the tightest doubles.
#[test]
fn doubles_are_tightest_or_within_four_ulps() {
    each_case(2000, |name, (x, _), (y, _)| {
        let tightest: Interval = (&apply::<BigInterval>(name, x.into(), &y.into())).into();
        assert_within_ulps(
            apply(name, x, &y),
            tightest,
            if "+-*/".contains(name) || name == "sqrt" { 0 } else { 4 },
            &format!("{name} of {x:?}, {y:?}"),
        );
    });
}

#[test]
fn decimals_are_read_to_the_nearest_doubles_on_each_side() {
    let mut rng = Rng::with_seed(7);
    for _ in 0..3000 {
        let text = format!("{:.*e}", rng.usize(..30), number(&mut rng));
        let [lower, upper] = [Round::Down, Round::Up].map(|round| {
            Float::with_val_round(53, Float::parse(&text).unwrap(), round).0.to_f64_round(round)
        });
        let read: Interval = text.parse().unwrap();
        assert_eq!(read, Interval::new(lower, upper).unwrap(), "{text}");
        assert!(read.is_subset(&format!("{read:.*}", rng.usize(1..20)).parse().unwrap()));
    }
}
