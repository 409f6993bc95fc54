//! Doubles that are hard on a predicate.

use fastrand::Rng;

pub const KINDS: usize = 8;

/// 2ᵉ, for e from −1074 to 1023.
pub fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(if exponent < -1022 { 1 << (exponent + 1074) } else { ((exponent + 1023) as u64) << 52 })
}

/// `count` numbers of one kind. Their exponents stay within `reach` of zero.
pub fn numbers(rng: &mut Rng, kind: usize, count: usize, reach: i32) -> Vec<f64> {
    let exponent = |rng: &mut Rng, reach: i32| power_of_two(rng.i32(-reach..=reach.min(1023)));
    let scale = exponent(rng, reach).min(power_of_two(1020));
    let signed = |rng: &mut Rng| (1.0 + rng.f64()) * if rng.bool() { 1.0 } else { -1.0 };
    let pool = [signed(rng) * exponent(rng, 40), signed(rng), 0.0, -0.0];
    let number = |_| match kind {
        0 => signed(rng),
        1 => f64::from(rng.i8(-2..=2)),
        2 => f64::from(rng.i8(-3..=3)) * scale,
        3 => signed(rng) * scale,
        4 => signed(rng) * exponent(rng, reach),
        5 => signed(rng) * exponent(rng, 60),
        6 => pool[rng.usize(..4)],
        _ => nudged(rng, pool[1]),
    };
    (0..count).map(number).collect()
}

/// `number`, or a neighbour.
pub fn nudged(rng: &mut Rng, number: f64) -> f64 {
    [number, number, number.next_up(), number.next_down()][rng.usize(..4)].clamp(f64::MIN, f64::MAX)
}
