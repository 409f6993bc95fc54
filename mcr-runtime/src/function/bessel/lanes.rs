//! The kernels. Orders 0 and 1 are fits: near zero in x², with a logarithm for Y and K, and far from it in 1/x. Higher orders follow by recurrences.

use std::f64::consts::{FRAC_1_PI, FRAC_2_PI};

use super::{Kind, fits};
use crate::function::circular::{reduce, signed_sine};
use crate::function::exponential::exp;
use crate::function::forms::is_normal;
use crate::function::logarithm::ln;
use crate::function::order;
use crate::function::piecewise::{self, Fit};
use crate::simd::{Float, Lanes, Mask, Register};

/// A higher order takes the scalar form.
const LARGEST: i32 = 500;

#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn bessel<R: Register>(kind: Kind, n: Lanes<R>, x: Lanes<R>) -> (Lanes<R>, Mask<R>) {
    let size: Lanes<R> = if kind.is_regular() { x.abs() } else { x };
    let mut within: Mask<R> = order::are_whole(n, LARGEST)
        & size.at_least(1e-140)
        & size.at_most(if kind.oscillates() { 1e9 } else { 700.0 });
    let (mut left, mut value): (Mask<R>, Lanes<R>) = (within, x);
    while let Some((n, lanes)) = order::next(n, &mut left) {
        let mut seeds: [Lanes<R>; 2] = [x; 2];
        let first: usize = usize::from(n.abs() == 1);
        let end: usize = if n == 0 || first == 0 && kind == Kind::I { 1 } else { 2 };
        for (order, seed) in seeds.iter_mut().enumerate().take(end).skip(first) {
            *seed = of_low_order(kind, order, size, lanes);
        }
        let mut own: Lanes<R> = if first == 0 { seeds[0] } else { seeds[1] };
        if n.abs() > 1 {
            own = of_high_order(kind, n.abs(), size, seeds, lanes);
            within = within & (is_normal(own.abs()) | !lanes);
        }
        if n % 2 != 0 {
            own = if n < 0 && kind.oscillates() { -own } else { own }.signed_by(x);
        }
        value = lanes.select(own, value);
    }
    (value, within)
}

#[cfg_attr(not(unoptimised), inline(always))]
fn of_low_order<R: Register>(kind: Kind, order: usize, x: Lanes<R>, wanted: Mask<R>) -> Lanes<R> {
    let is_far: Mask<R> = x.above(if kind == Kind::K { 1.0 } else { 8.0 });
    let mut value: Lanes<R> = x;
    if (wanted & !is_far).anywhere() {
        value = near(kind, order, x, wanted & !is_far);
    }
    if (wanted & is_far).anywhere() {
        value = is_far.select(far(kind, order, x, wanted & is_far), value);
    }
    value
}

#[cfg_attr(not(unoptimised), inline(always))]
fn near<R: Register>(kind: Kind, order: usize, x: Lanes<R>, mut wanted: Mask<R>) -> Lanes<R> {
    let (square, mut value): (Lanes<R>, Lanes<R>) = (x * x, x);
    if kind == Kind::Y {
        value = piecewise::at([fits::Y0, fits::Y1][order], x, wanted & x.above(2.0));
        wanted = wanted & x.at_most(2.0);
        if !wanted.anywhere() {
            return value;
        }
    }
    let fit: Fit = if kind.oscillates() { [fits::J0, fits::J1] } else { [fits::I0, fits::I1] }[order];
    let regular: Lanes<R> = piecewise::at(fit, square, wanted);
    let regular: Lanes<R> = if order == 0 { regular } else { regular * x };
    if kind.is_regular() {
        return regular;
    }
    let (fit, factor): (Fit, f64) = match kind {
        Kind::Y => ([fits::Y0_REST, fits::Y1_REST][order], FRAC_2_PI),
        _ => [(fits::K0_REST, -1.0), (fits::K1_REST, 1.0)][order],
    };
    let rest: Lanes<R> = piecewise::at(fit, square, wanted);
    wanted.select((ln(x) * factor).mul_add(regular, if order == 0 { rest } else { rest / x }), value)
}

/// J + iY is a modulus times exp(i·(x − (2n + 1)π/4 + a small phase)).
#[cfg_attr(not(unoptimised), inline(always))]
fn far<R: Register>(kind: Kind, order: usize, x: Lanes<R>, wanted: Mask<R>) -> Lanes<R> {
    let root: Lanes<R> = x.inverse_root();
    let inverse: Lanes<R> = root * root;
    if !kind.oscillates() {
        let fit: Fit =
            if kind == Kind::I { [fits::FAR_I0, fits::FAR_I1] } else { [fits::FAR_K0, fits::FAR_K1] }[order];
        return piecewise::at(fit, inverse, wanted) * root * exp(if kind == Kind::I { x } else { -x }).0;
    }
    let square: Lanes<R> = inverse.mul_add(inverse, -1.0 / 128.0);
    let phase: Lanes<R> = inverse * square.series([&fits::PHASE0, &fits::PHASE1][order]);
    // The half turns that lead a sine to this wave.
    let lead: f64 = (if kind == Kind::J { 0.25 } else { -0.25 }) - 0.5 * order as f64;
    let shifted: Lanes<R> = (x + phase).mul_add(FRAC_1_PI, lead) + Lanes::<R>::ROUNDER;
    let rest: Lanes<R> = reduce(x, shifted - Lanes::<R>::ROUNDER - lead, 1.0) + phase;
    signed_sine(x, rest, shifted).0 * (root * square.series([&fits::MODULUS0, &fits::MODULUS1][order]))
}

/// Y and K grow with their order, so their recurrence is stable upward. So is that of J while the order is below x.
#[cfg_attr(not(unoptimised), inline(always))]
fn of_high_order<R: Register>(
    kind: Kind,
    n: i32,
    x: Lanes<R>,
    seeds: [Lanes<R>; 2],
    wanted: Mask<R>,
) -> Lanes<R> {
    let goes_down: Mask<R> = wanted
        & x.at_most(match kind {
            Kind::J => n.into(),
            Kind::I => f64::INFINITY,
            Kind::Y | Kind::K => 0.0,
        });
    let [mut lower, mut value] = seeds;
    if kind != Kind::I && (wanted & !goes_down).anywhere() {
        // The inverse is in two parts, since its rounding would act alike at every step.
        let inverse: Lanes<R> = Lanes::of(2.0) / x;
        let low: Lanes<R> = (-inverse).mul_add(x, 2.0) * inverse * 0.5;
        for order in (1..n).map(f64::from) {
            (lower, value) = (
                value,
                inverse
                    .mul_add(order, low * order)
                    .mul_add(value, if kind == Kind::K { lower } else { -lower }),
            );
        }
    }
    if kind.is_regular() && goes_down.anywhere() {
        value = goes_down.select(downward(kind, n, goes_down.select(x, 1.0), seeds), value);
    }
    value
}

/// Miller's method on bₖ = Cₖ·k!/(x/2)ᵏ, which stays in range: bₖ₋₁ = bₖ ± (x²/4)·bₖ₊₁/(k(k + 1)). Each lane starts at an order of its own, so that its bits
/// do not depend on its neighbours.
#[cfg_attr(not(unoptimised), inline(always))]
fn downward<R: Register>(kind: Kind, n: i32, x: Lanes<R>, seeds: [Lanes<R>; 2]) -> Lanes<R> {
    let order: f64 = n.into();
    let starts: Lanes<R> =
        if kind == Kind::J { x.root().mul_add(5.0, order) } else { x.mul_add(40.0, order * order).root() }
            + 8.0;
    let top: f64 = starts
        .numbers()
        .iter()
        .fold(0.0, |top, start| if start.to_f64() > top { start.to_f64() } else { top });
    let (half, one): (Lanes<R>, Lanes<R>) = (x * 0.5, Lanes::of(1.0));
    let quarter: Lanes<R> = half * if kind == Kind::J { -half } else { half };
    let (mut above, mut own, mut value): (Lanes<R>, Lanes<R>, Lanes<R>) = (one, one, one);
    let mut least: Lanes<R> = one;
    for k in (1..=top as i32).rev().map(f64::from) {
        let mut weight: Lanes<R> = quarter * (k * (k + 1.0)).recip();
        if k > order {
            weight = starts.at_least(k).select(weight, 0.0);
        } else {
            value = if k == order { own } else { value } * (half * k.recip());
            least = least.lesser(value.abs());
        }
        (above, own) = (own, weight.mul_add(above, own));
    }
    // The product dips and recovers. Where it has lost digits on the way, the scalar form takes over.
    let value: Lanes<R> = least.at_least(f64::MIN_POSITIVE).select(value, f64::NAN);
    if kind == Kind::I {
        return value * (seeds[0] / own);
    }
    // J₀ and J₁ are never small together.
    let takes_first: Mask<R> = seeds[0].abs().above(seeds[1].abs());
    value * (takes_first.select(seeds[0], seeds[1]) / takes_first.select(own, above * half))
}
