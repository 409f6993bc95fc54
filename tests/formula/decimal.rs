//! The command's floats against the standard library's.

#[path = "../../src/bin/mcr/grid/decimal.rs"]
mod command;

use std::fmt::Debug;
use std::ops::Neg;

#[track_caller]
fn check<F: zmij::Float + Into<f64> + Debug + Neg<Output = F>>(value: F) {
    for value in [value, -value] {
        let mut text = String::new();
        command::push(&mut text, value);
        assert_eq!(text, format!("{value:?}"));
    }
}

#[test]
fn random_floats_are_written_as_debug_writes_them() {
    let mut rng = fastrand::Rng::with_seed(7);
    for _ in 0..200_000 {
        check(f64::from_bits(rng.u64(..)));
        check(f32::from_bits(rng.u32(..)));
        // Everyday sizes, short decimals, and short mantissas, among which are the ties.
        let everyday = rng.f64() * 10f64.powi(rng.i32(-8..19));
        let decimal: f64 = format!("{}e{}", rng.u32(..1000), rng.i32(-12..20)).parse().unwrap();
        let binary = (rng.u64(..) >> rng.u32(11..64)) as f64 * 2f64.powi(rng.i32(-30..10));
        for value in [everyday, decimal, binary] {
            check(value);
            check(value as f32);
        }
    }
}

#[test]
fn so_are_the_edges() {
    let twos =
        std::iter::successors(Some(5e-324f64), |power| Some(2.0 * power).filter(|next| next.is_finite()));
    let tens = (-324..=308).map(|power| format!("1e{power}").parse().unwrap());
    for value in twos.chain(tens).chain([0.0, f64::INFINITY, f64::NAN]) {
        [value.next_down(), value, value.next_up()].into_iter().for_each(check);
        let value = value as f32;
        [value.next_down(), value, value.next_up()].into_iter().for_each(check);
    }
}
