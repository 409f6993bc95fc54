//! Forward mode at run time. One generic function then gives directional derivatives with no more code to compile.
//!
//! The rules are those of `mcr_symbolic::derivative`, with the same choices at kinks and edges.

use super::{Operand, Truth};
use crate::number::level::Comparison::{self, AtMost, Equal, Less};

/// A value and its derivative along one direction.
#[derive(Clone)]
pub(super) struct Dual<T> {
    pub(super) value: T,
    /// `None` is zero by structure, which an infinite slope does not turn into NaN.
    pub(super) tangent: Option<T>,
}

impl<T: Operand> Dual<T> {
    #[inline]
    pub(super) fn fixed(value: T) -> Self {
        Self { value, tangent: None }
    }

    #[inline]
    pub(super) fn tangent_or_zero(&self) -> T {
        self.tangent.clone().unwrap_or_else(|| T::constant(&self.value, 0.0))
    }

    #[inline]
    fn times(&self, slope: impl FnOnce() -> T) -> Option<T> {
        self.tangent.as_ref().map(|tangent| T::mul(tangent, &slope()))
    }

    /// `value`, with the tangent of `yes` or of `no`.
    #[inline]
    fn following(value: T, condition: Truth, yes: &Self, no: &Self) -> Self {
        Self { value, ..Self::select(condition, yes, no) }
    }
}

#[inline]
fn sum<T: Operand>(a: Option<T>, b: Option<T>) -> Option<T> {
    match (a, b) {
        (Some(a), Some(b)) => Some(T::add(&a, &b)),
        (a, b) => a.or(b),
    }
}

/// c·a
#[inline]
fn times<T: Operand>(c: f64, a: &T) -> T {
    T::mul(&T::constant(a, c), a)
}

/// c + a
#[inline]
fn plus<T: Operand>(c: f64, a: &T) -> T {
    T::add(&T::constant(a, c), a)
}

/// c/a
#[inline]
fn over<T: Operand>(c: f64, a: &T) -> T {
    T::div(&T::constant(a, c), a)
}

#[inline]
fn one_less_square<T: Operand>(a: &T) -> T {
    T::mul(&plus(1.0, &T::neg(a)), &plus(1.0, a))
}

#[inline]
fn is_zero<T: Operand>(a: &T) -> Truth {
    T::compare(a, Equal, &T::constant(a, 0.0))
}

#[inline]
fn is_negative<T: Operand>(a: &T) -> Truth {
    T::compare(a, Less, &T::constant(a, 0.0))
}

/// 1/a, undefined where a is negative.
#[inline]
fn logarithm_slope<T: Operand>(a: &T) -> T {
    T::div(&T::select(is_negative(a), &T::constant(a, f64::NAN), &T::constant(a, 1.0)), a)
}

/// Each function of u with value v, and its slope.
macro_rules! rules {
    ($($name:ident($u:pat, $v:pat) $slope:expr,)*) => {$(
        #[inline]
        fn $name(a: &Self) -> Self {
            let value: T = T::$name(&a.value);
            let ($u, $v): (&T, &T) = (&a.value, &value);
            Self { tangent: a.times(|| $slope), value }
        }
    )*};
}

/// Each function of u and w with value v, and its two slopes.
macro_rules! binary_rules {
    ($($name:ident($u:pat, $w:pat, $v:pat) $by_u:expr, $by_w:expr;)*) => {$(
        #[inline]
        fn $name(a: &Self, b: &Self) -> Self {
            let value: T = T::$name(&a.value, &b.value);
            let ($u, $w, $v): (&T, &T, &T) = (&a.value, &b.value, &value);
            Self { tangent: sum(a.times(|| $by_u), b.times(|| $by_w)), value }
        }
    )*};
}

macro_rules! steps {
    ($($name:ident)*) => {$(
        #[inline]
        fn $name(a: &Self) -> Self {
            Self::fixed(T::$name(&a.value))
        }
    )*};
}

impl<T: Operand> Operand for Dual<T> {
    rules! {
        sin(u, _) T::cos(u),
        cos(u, _) T::neg(&T::sin(u)),
        tan(_, v) plus(1.0, &T::square(v)),
        sinh(u, _) T::cosh(u),
        cosh(u, _) T::sinh(u),
        tanh(u, _) T::sech_squared(u),
        sech_squared(u, v) times(-2.0, &T::mul(v, &T::tanh(u))),
        asin(u, _) over(1.0, &T::sqrt(&one_less_square(u))),
        acos(u, _) over(-1.0, &T::sqrt(&one_less_square(u))),
        atan(u, _) over(1.0, &plus(1.0, &T::square(u))),
        asinh(u, _) over(1.0, &T::hypot(u, &T::constant(u, 1.0))),
        acosh(u, _) over(1.0, &T::mul(&T::sqrt(&plus(-1.0, u)), &T::sqrt(&plus(1.0, u)))),
        atanh(u, _) logarithm_slope(&one_less_square(u)),
        exp(_, v) v.clone(),
        exp2(u, v) T::mul(v, &T::ln(&T::constant(u, 2.0))),
        exp_m1(u, _) T::exp(u),
        ln(u, _) logarithm_slope(u),
        log2(u, _) T::div(&logarithm_slope(u), &T::ln(&T::constant(u, 2.0))),
        log10(u, _) T::div(&logarithm_slope(u), &T::ln(&T::constant(u, 10.0))),
        ln_1p(u, _) logarithm_slope(&plus(1.0, u)),
        sqrt(_, v) over(0.5, v),
        cbrt(_, v) over(1.0, &times(3.0, &T::square(v))),
        abs(u, _) T::select(is_negative(u), &T::constant(u, -1.0), &T::constant(u, 1.0)),
        square(u, _) times(2.0, u),
        narrow(u, _) T::constant(u, 1.0),
    }

    binary_rules! {
        mul(u, w, _) w.clone(), u.clone();

        rem(u, w, v) T::constant(u, 1.0), T::round(&T::div(&T::sub(v, u), w));
        hypot(u, w, v) T::div(u, v), T::div(w, v);
        atan2(u, w, _)
            { let length: T = T::hypot(u, w); T::div(&T::div(w, &length), &length) },
            { let length: T = T::hypot(u, w); T::neg(&T::div(&T::div(u, &length), &length)) };
        powf(u, w, v)
            T::select(is_zero(u).and(is_zero(w)), &T::constant(u, 0.0), &T::mul(w, &T::power_below(u, &plus(-1.0, w), v))),
            T::mul(v, &T::ln(&T::select(is_zero(u).and(is_negative(&T::neg(w))), &T::constant(u, 1.0), u)));
    }

    steps!(floor ceil round round_ties_even signum);

    #[inline]
    fn neg(a: &Self) -> Self {
        Self { value: T::neg(&a.value), tangent: a.tangent.as_ref().map(T::neg) }
    }

    #[inline]
    fn add(a: &Self, b: &Self) -> Self {
        Self { value: T::add(&a.value, &b.value), tangent: sum(a.tangent.clone(), b.tangent.clone()) }
    }

    #[inline]
    fn sub(a: &Self, b: &Self) -> Self {
        Self {
            value: T::sub(&a.value, &b.value),
            tangent: sum(a.tangent.clone(), b.tangent.as_ref().map(T::neg)),
        }
    }

    /// The division comes last, since v/w may underflow where v·w′/w does not.
    #[inline]
    fn div(a: &Self, b: &Self) -> Self {
        let value: T = T::div(&a.value, &b.value);
        Self {
            tangent: sum(a.tangent.clone(), b.times(|| T::neg(&value))).map(|above| T::div(&above, &b.value)),
            value,
        }
    }

    #[inline]
    fn min(a: &Self, b: &Self) -> Self {
        let value: T = T::min(&a.value, &b.value);
        let first_wins: Truth = Self::compare(a, AtMost, b).or(T::compare(&a.value, AtMost, &value));
        Self::following(value, first_wins, a, b)
    }

    #[inline]
    fn max(a: &Self, b: &Self) -> Self {
        let value: T = T::max(&a.value, &b.value);
        let first_wins: Truth = Self::compare(b, AtMost, a).or(T::compare(&value, AtMost, &a.value));
        Self::following(value, first_wins, a, b)
    }

    #[inline]
    fn powi(a: &Self, exponent: i32) -> Self {
        let value: T = T::powi(&a.value, exponent);
        let tangent: Option<T> = match exponent {
            0 => None,
            1.. => a.times(|| T::powi(&a.value, exponent - 1)),
            _ => a.times(|| value.clone()).map(|above| T::div(&above, &a.value)),
        };
        Self { value, tangent: tangent.map(|tangent| times(exponent.into(), &tangent)) }
    }

    #[inline]
    fn mul_add(a: &Self, b: &Self, c: &Self) -> Self {
        Self { value: T::mul_add(&a.value, &b.value, &c.value), ..Self::add(&Self::mul(a, b), c) }
    }

    #[inline]
    fn compare(a: &Self, comparison: Comparison, b: &Self) -> Truth {
        T::compare(&a.value, comparison, &b.value)
    }

    #[inline]
    fn constant(like: &Self, value: f64) -> Self {
        Self::fixed(T::constant(&like.value, value))
    }

    #[inline]
    fn precision(a: &Self) -> u32 {
        T::precision(&a.value)
    }

    fn hull(a: &Self, b: &Self) -> Self {
        let moves: bool = a.tangent.is_some() || b.tangent.is_some();
        Self {
            value: T::hull(&a.value, &b.value),
            tangent: moves.then(|| T::hull(&a.tangent_or_zero(), &b.tangent_or_zero())),
        }
    }
}
