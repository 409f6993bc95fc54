//! Doubles as bounds.
//!
//! The functions are `pxfm`'s, which states an error of about half an ulp for each. One ulp outward covers
//! any error under a whole one.

use super::{Binary, Endpoint, Round, Unary, rounding};
use crate::number::special::FACTORIALS;

fn outward(value: f64, ulps: usize, round: Round) -> f64 {
    (0..ulps).fold(value, |value, _| if round == Round::Up { value.next_up() } else { value.next_down() })
}

/// One ulp outward, for a result whose true value has its sign, zero included.
fn widened(value: f64, round: Round) -> f64 {
    let crosses_zero: bool = value == 0.0 && value.is_sign_negative() == (round == Round::Up);
    if crosses_zero { value } else { outward(value, 1, round) }
}

fn root(x: f64, degree: u32, round: Round) -> f64 {
    match degree {
        _ if degree == 1 || x == 0.0 || x.abs() == 1.0 || x.is_infinite() => x,
        2 => rounding::sqrt(x, round),
        3 => outward(pxfm::f_cbrt(x), 1, round),
        // With 1/n = e + lost, the root is xᵉ·(1 + lost·ln x). That is within an ulp of xᵉ, which can be two of
        // the result's, and one rounding.
        _ => {
            let (degree, exponent): (f64, f64) = (degree.into(), f64::from(degree).recip());
            let (size, lost): (f64, f64) =
                (pxfm::f_pow(x.abs(), exponent), (-exponent).mul_add(degree, 1.0) * exponent);
            outward((size + size * (lost * pxfm::f_log(x.abs()))).copysign(x), 3, round)
        }
    }
}

fn power(base: f64, exponent: f64, round: Round) -> f64 {
    if base == 0.0 || base == 1.0 || exponent == 0.0 || base.is_infinite() || exponent.is_infinite() {
        // Each is 0, 1 or ∞.
        return base.powf(exponent);
    }
    let by_products = |count: f64| (1..count as u32).fold(base, |power, _| rounding::mul(power, base, round));
    if exponent == 1.0 || exponent == 2.0 {
        return by_products(exponent);
    }
    let bound: f64 = widened(pxfm::f_pow(base, exponent), round);
    if !(3.0..=64.0).contains(&exponent) || exponent.fract() != 0.0 {
        return bound;
    }
    // Products are looser as a rule, but exact when the power is.
    if round == Round::Up { bound.min(by_products(exponent)) } else { bound.max(by_products(exponent)) }
}

impl Endpoint for f64 {
    type Precision = ();

    #[inline(always)]
    fn of(value: f64) -> f64 {
        value
    }

    fn nearest_double(&self) -> f64 {
        *self
    }

    fn is_even(&self) -> bool {
        self % 2.0 == 0.0
    }

    #[inline(always)]
    fn rounded(self, (): (), _: Round) -> f64 {
        self
    }

    fn unary(&self, function: Unary, (): (), round: Round) -> f64 {
        let x: f64 = *self;
        // Each function, and the one argument at which it is exact.
        let (nearest, exact_at): (fn(f64) -> f64, f64) = match function {
            Unary::Floor => return x.floor(),
            Unary::Ceil => return x.ceil(),
            Unary::Root(degree) => return root(x, degree, round),
            Unary::Factorial => {
                let nearest: f64 = FACTORIALS.get(x as usize).copied().unwrap_or(f64::INFINITY);
                return outward(nearest, usize::from(x > 22.0), round);
            }
            Unary::Sin => (pxfm::f_sin, 0.0),
            Unary::Cos => (pxfm::f_cos, 0.0),
            Unary::Tan => (pxfm::f_tan, 0.0),
            Unary::Cot => (pxfm::f_cot, f64::NAN),
            Unary::Sec => (pxfm::f_sec, 0.0),
            Unary::Csc => (pxfm::f_csc, f64::NAN),
            Unary::Sinh => (pxfm::f_sinh, 0.0),
            Unary::Cosh => (pxfm::f_cosh, 0.0),
            Unary::Tanh => (pxfm::f_tanh, 0.0),
            Unary::Asin => (pxfm::f_asin, 0.0),
            Unary::Acos => (pxfm::f_acos, 1.0),
            Unary::Atan => (pxfm::f_atan, 0.0),
            Unary::Asinh => (pxfm::f_asinh, 0.0),
            Unary::Acosh => (pxfm::f_acosh, 1.0),
            Unary::Atanh => (pxfm::f_atanh, 0.0),
            Unary::Exp => (pxfm::f_exp, 0.0),
            Unary::Exp2 => (pxfm::f_exp2, if x.abs() <= 1000.0 { x.floor() } else { 0.0 }),
            Unary::Expm1 => (pxfm::f_expm1, 0.0),
            Unary::Ln => (pxfm::f_log, 1.0),
            Unary::Log2 => (pxfm::f_log2, 1.0),
            Unary::Log10 => (pxfm::f_log10, 1.0),
            Unary::Ln1p => (pxfm::f_log1p, 0.0),
            Unary::Erf => (pxfm::f_erf, 0.0),
        };
        if x == exact_at { nearest(x) } else { widened(nearest(x), round) }
    }

    #[inline(always)]
    fn binary(&self, operation: Binary, other: &f64, (): (), round: Round) -> f64 {
        let (a, b): (f64, f64) = (*self, *other);
        match operation {
            Binary::Add => rounding::add(a, b, round),
            Binary::Sub => rounding::add(a, -b, round),
            Binary::Mul => rounding::mul(a, b, round),
            Binary::Div => rounding::div(a, b, round),
            Binary::Pow => power(a, b, round),
            Binary::Atan2 if a == 0.0 && b > 0.0 => 0.0,
            Binary::Atan2 => widened(pxfm::f_atan2(a, b), round),
            Binary::Hypot if a == 0.0 || b == 0.0 => a + b,
            Binary::Hypot => widened(pxfm::f_hypot(a, b), round),
        }
    }

    fn circular_signs(&self) -> (bool, bool) {
        (pxfm::f_sin(*self) < 0.0, pxfm::f_cos(*self) < 0.0)
    }
}
