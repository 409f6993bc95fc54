//! Roundings to whole numbers, and the remainder with the sign of its divisor. Also the parts of a complex number.

use mcr_core::function::named::{Floor, Mod};
use num_rational::BigRational;
use num_traits::Zero;

use super::forms::{in_doubles, on_reals};
use crate::enclosure::{Arithmetic, Enclosure, Endpoint, Round};
use crate::number::Fault;
use crate::simd::{Float, Lanes, Mask, Register};

/// With ½ itself, the double below that would round up.
const UNDER_HALF: f64 = 0.5f64.next_down();

define! {
    Mod [x, y] {
        float = { let divisor: f64 = y.to_f64(); in_doubles(|x| remainder(x, divisor, |rest| rest + divisor), x) };
        lanes = on_lanes(x, y);
        complex = on_reals(Self, [x, y]);
        fraction(_) = if BigRational::is_zero(y) { Err(Fault::Undefined) } else { Ok(x - y * (x / y).floor()) };
        exact = x.clone() - (x.clone() / y).floor() * y;
        bound(round) = remainder(x, y, |rest| Arithmetic::Add.bound([&rest, &y], round));
        big(to) = {
            let rest: rug::Float = rug::Float::with_val(x.prec().max(y.prec()), x % y);
            if rest.is_zero() || (rest < 0) == (*y < 0) { to.of(rest.copysign(y)) } else { to.of(&rest + y) }
        };
        interval = remainders(x, y);
    }

    Round [x] {
        float = x.round();
        lanes = ((x.abs() + UNDER_HALF).floor().signed_by(x), x.equals(x));
        complex = on_reals(Self, [x]);
        fraction(_) = Ok(x.round());
        exact = x.sign() * (x.abs() + x.lift(0.5)).floor();
        bound(_) = x.round();
        big(to) = to.of(x.round_ref());
        interval = x.rising(Self).stepped();
    }

    Trunc [x] {
        float = x.trunc();
        lanes = (x.abs().floor().signed_by(x), x.equals(x));
        complex = on_reals(Self, [x]);
        fraction(_) = Ok(x.trunc());
        exact = x.sign() * x.abs().floor();
        bound(_) = x.trunc();
        big(to) = to.of(x.trunc_ref());
        interval = x.rising(Self).stepped();
    }

    Re [x] {
        float = x;
        complex = x.re.into();
        composed = x.clone();
    }

    Im [_x] {
        float = 0.0;
        complex = _x.im.into();
        composed = _x.lift(0.0);
    }
}

/// Rust's `%` is exact and has the sign of `x`. Where that is wrong, `wrap` adds the divisor.
#[inline]
fn remainder(x: f64, y: f64, wrap: impl Fn(f64) -> f64) -> f64 {
    match x % y {
        rest if rest == 0.0 || (rest < 0.0) == (y < 0.0) => rest.copysign(y),
        rest => wrap(rest),
    }
}

/// The rounded quotient can only be one too large. The remainder is then exact, so either way the result rounds once.
#[cfg_attr(not(unoptimised), inline(always))]
fn on_lanes<R: Register>(x: Lanes<R>, y: Lanes<R>) -> (Lanes<R>, Mask<R>) {
    let (x, size): (Lanes<R>, Lanes<R>) = (x.signed_by(y), y.abs());
    let count: Lanes<R> = (x / size).floor();
    let rest: Lanes<R> = (-count).mul_add(size, x);
    (
        rest.less(0.0).select(rest + size, rest).abs().signed_by(y),
        count.abs().at_most(1e15) & size.at_most(f64::MAX),
    )
}

fn remainders<E: Endpoint>(x: &Enclosure<E>, y: &Enclosure<E>) -> Enclosure<E> {
    let count: Enclosure<E> = x.div(y).rising(Floor).stepped();
    if count.is_empty() {
        return count;
    }
    if x.is_point() && y.is_point() {
        let [lower, upper] =
            [Round::Down, Round::Up].map(|round| E::apply(Mod, [&x.lower, &y.lower], count.precision, round));
        return x.joint(y, lower, upper);
    }
    x.sub(&count.mul(y)).intersection(&y.hull(&y.constant(0.0)))
}
