//! Forward mode at run time. One generic function then gives directional derivatives with no more code to compile.
//!
//! A function's rule comes from its row. The operators here make the choices of `mcr_symbolic::derivative` at kinks and edges.

use mcr_core::function::Function;
use mcr_core::function::named::Tanh;

use super::slopes::{first_wins, is_zero, ln_of_base};
use super::{Comparison, Operand, Slopes, Truth};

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
        sech_squared(u, v) times(-2.0, &T::mul(v, &T::call(Tanh, [u]))),
        square(u, _) times(2.0, u),
        narrow(u, _) T::constant(u, 1.0),
    }

    binary_rules! {
        mul(u, w, _) w.clone(), u.clone();
        rem(u, w, v) T::constant(u, 1.0), T::round(&T::div(&T::sub(v, u), w));
        powf(u, w, v)
            T::select(is_zero(u).and(is_zero(w)), &T::constant(u, 0.0), &T::mul(w, &T::power_below(u, &T::sub(w, &T::constant(w, 1.0)), v))),
            T::mul(v, &ln_of_base(u, w));
    }

    steps!(round round_ties_even signum);

    #[inline]
    fn call<D: Slopes<N>, const N: usize>(function: D, arguments: [&Self; N]) -> Self {
        let values: [&T; N] = arguments.map(|argument| &argument.value);
        let (value, mut tangent): (T, Option<T>) = (T::call(function, values), None);
        for (place, argument) in
            arguments.into_iter().enumerate().filter(|_| !const { D::FUNCTION.is_flat() })
        {
            tangent = sum(tangent, argument.times(|| D::slope(place, values, &value)));
        }
        Self { value, tangent }
    }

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
        Self::following(value.clone(), first_wins(Function::Min, &a.value, &b.value, &value), a, b)
    }

    #[inline]
    fn max(a: &Self, b: &Self) -> Self {
        let value: T = T::max(&a.value, &b.value);
        Self::following(value.clone(), first_wins(Function::Max, &a.value, &b.value, &value), a, b)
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
