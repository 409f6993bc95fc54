//! Prints the median nanoseconds of one interval sum, product and quotient, on operands of random signs.

use std::hint::black_box;
use std::time::Instant;

#[cfg(feature = "inari")]
use inari::Interval;
#[cfg(feature = "mcr")]
use mcr::Interval;

/// Few enough to stay in the cache, and too many for the processor to learn their signs.
const COUNT: usize = 1 << 13;

fn operands(seed: u64) -> Vec<Interval> {
    let mut rng: fastrand::Rng = fastrand::Rng::with_seed(seed);
    let operand = |_| -> Interval {
        let lower: f64 = 20.0 * rng.f64() - 10.0;
        let upper: f64 = lower + rng.f64() / 8.0;
        #[cfg(feature = "inari")]
        return (lower, upper).try_into().expect("the bounds are in order");
        #[cfg(feature = "mcr")]
        return Interval::new(lower, upper).expect("the bounds are in order");
    };
    (0..COUNT).map(operand).collect()
}

fn time(operation: impl Fn(Interval, Interval) -> Interval) -> f64 {
    let (left, right, mut out): (Vec<Interval>, Vec<Interval>, Vec<Interval>) =
        (operands(1), operands(2), operands(3));
    let once = |_| -> f64 {
        let begun: Instant = Instant::now();
        for ((result, &a), &b) in out.iter_mut().zip(black_box(&left)).zip(black_box(&right)) {
            *result = operation(a, b);
        }
        black_box(&out);
        begun.elapsed().as_nanos() as f64 / COUNT as f64
    };
    let mut samples: Vec<f64> = (0..501).map(once).collect();
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

fn main() {
    println!("{:.2} {:.2} {:.2}", time(|a, b| a + b), time(|a, b| a * b), time(|a, b| a / b));
}
