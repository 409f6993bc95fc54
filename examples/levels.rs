//! One generic routine at three accuracy levels: Muller's recurrence, whose true limit is 6.

use mcr::{BigFloat, Real, Scalar};

/// uₙ₊₁ = 111 − 1130/uₙ + 3000/(uₙ·uₙ₋₁). Any rounding error grows until the sequence tends to 100.
fn muller<T: Scalar>(first: T, steps: usize) -> T {
    let second: T = first.lift(-4.0);
    let next = |(older, newer): (T, T), _| {
        let value: T =
            newer.lift(111.0) - newer.lift(1130.0) / &newer + newer.lift(3000.0) / (older * &newer);
        (newer, value)
    };
    (0..steps).fold((first, second), next).1
}

fn main() {
    println!("{:>5} {:>14} {:>14} {:>14}", "steps", "f64", "200 bits", "Real");
    for steps in [5, 15, 30, 60, 200] {
        let (double, big, real) =
            (muller(2.0, steps), muller(BigFloat::new(2, 200), steps), muller(Real::from(2), steps));
        println!("{steps:>5} {double:>14.9} {big:>14.10} {real:>14.10}");
    }
}
