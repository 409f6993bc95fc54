//! Adds a constant and an operator to `Real`, and swaps its filter and its root bound.

use std::sync::Arc;

use mcr::real::{Evaluator, Filter, Operation, Operator, RootBound};
use mcr::{BigInterval, Real, RealError, Scalar, Sign};

/// Σ 1/2^(k²) over k ≥ 0.
struct Theta;

impl Operator for Theta {
    fn name(&self) -> &str {
        "theta"
    }

    fn enclose(&self, _: &[BigInterval], bits: u32) -> BigInterval {
        let (half, count): (BigInterval, i32) =
            (BigInterval::from(0.5).with_precision(bits), bits.isqrt() as i32 + 1);
        // The rest is positive, and below twice its first term.
        let rest: BigInterval = half.powi(count * count - 1).hull(&half.lift(0.0));
        (0..count).map(|k| half.powi(k * k)).sum::<BigInterval>() + rest
    }
}

/// The arithmetic-geometric mean, which lies between the two means at every step.
struct Mean;

impl Operator for Mean {
    fn name(&self) -> &str {
        "agm"
    }

    fn enclose(&self, operands: &[BigInterval], bits: u32) -> BigInterval {
        let step = |(a, b): (BigInterval, BigInterval), _| ((&a + &b) / 2, a.sqrt() * b.sqrt());
        let (a, b) = (0..bits.ilog2() + 8).fold((operands[0].clone(), operands[1].clone()), step);
        a.hull(&b)
    }
}

/// Trusts the doubles only when they are far from zero.
struct Wary;

impl Filter for Wary {
    fn sign(&self, value: &Real) -> Option<Sign> {
        let interval: mcr::Interval = value.interval();
        interval
            .compare(mcr::Interval::new(-1.0, 1.0).ok()?)
            .filter(|_| interval.is_continuous())
            .map(Sign::from)
    }
}

/// For sums of logarithms of whole numbers: Σ ±ln nᵢ is the logarithm of a fraction, so it is zero or at
/// least 1/(2·Πnᵢ). That decides zeros which the built-in bound cannot.
struct Logarithms;

impl RootBound for Logarithms {
    fn bits(&self, value: &Real) -> Option<u64> {
        // For each node: the bits of a whole number, or else those of the product of the arguments in a sum of logarithms.
        let measure =
            |operation: &Operation, operands: &[(Option<u64>, Option<u64>)]| match (operation, operands) {
                (Operation::Rational(whole), _) if whole.is_integer() => (Some(whole.numer().bits()), None),
                (Operation::Named(name), &[(bits, _)]) if name == "ln" => (None, bits),
                (Operation::Sum | Operation::Difference, _) => {
                    (None, operands.iter().map(|operand| operand.1).sum())
                }
                _ => (None, None),
            };
        value.fold(measure).1.map(|bits| bits + 1)
    }
}

fn main() -> Result<(), RealError> {
    let (theta, mean) =
        (Real::apply(Arc::new(Theta), &[]), Real::apply(Arc::new(Mean), &[1.into(), Real::from(2).sqrt()]));
    println!("Σ 2^(−k²)        = {}", theta.digits(40)?);
    println!("Gauss's constant = {}", mean.recip().digits(40)?);

    let ln = |whole: i32| Real::from(whole).ln();
    let identity: Real = ln(2) + ln(3) - ln(6);
    println!("ln 2 + ln 3 − ln 6, built in:      {:?}", Evaluator::new().sign(&identity));
    println!(
        "ln 2 + ln 3 − ln 6, with our own:  {:?}",
        Evaluator::new().filter(Wary).root_bound(Logarithms).sign(&identity)
    );
    Ok(())
}
