//! The arithmetic that a recurrence is written in once, for every kind of number.

use num_complex::Complex64 as Z;
use num_rational::BigRational;

use crate::enclosure::{Enclosure, Endpoint};
use crate::number::{Dyadic, Scalar};
use crate::simd::{Lanes, Register};

/// Doubles and lanes round each operation alike.
pub(super) trait Ring: Clone {
    /// The finite `value`, at this number's precision.
    fn number(&self, value: f64) -> Self;
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;

    #[inline(always)]
    fn shifted(&self, term: f64) -> Self {
        self.plus(&self.number(term))
    }

    #[inline(always)]
    fn by(&self, factor: f64) -> Self {
        self.times(&self.number(factor))
    }
}

pub(super) trait Field: Ring {
    fn divided(&self, divisor: &Self) -> Self;

    #[inline(always)]
    fn over_number(&self, divisor: f64) -> Self {
        self.divided(&self.number(divisor))
    }
}

macro_rules! rings {
    ($([$($generics:tt)*] $type:ty: |$a:ident, $b:ident, $value:ident| $number:expr, $sum:expr, $difference:expr, $product:expr $(, $quotient:expr)?;)*) => {$(
        impl<$($generics)*> Ring for $type {
            #[inline(always)]
            #[allow(unused_variables, reason = "few types have a precision")]
            fn number(&self, $value: f64) -> Self {
                let $a: &Self = self;
                $number
            }

            rings!(@each $a $b plus $sum, minus $difference, times $product);
        }

        rings!(@field [$($generics)*] $type, $a $b $($quotient)?);
    )*};
    (@field $generics:tt $type:ty, $a:ident $b:ident) => {};
    (@field [$($generics:tt)*] $type:ty, $a:ident $b:ident $quotient:expr) => {
        impl<$($generics)*> Field for $type {
            rings!(@each $a $b divided $quotient);
        }
    };
    (@each $a:ident $b:ident $($name:ident $value:expr),*) => {$(
        #[inline(always)]
        fn $name(&self, $b: &Self) -> Self {
            let $a: &Self = self;
            $value
        }
    )*};
}

rings! {
    [T: Scalar] T: |a, b, value| a.lift(value), a.clone() + b, a.clone() - b, a.clone() * b, a.clone() / b;
    [R: Register] Lanes<R>: |a, b, value| Self::of(value), *a + *b, *a - *b, *a * *b, *a / *b;
    [E: Endpoint] Enclosure<E>: |a, b, value| a.constant(value), a.add(b), a.sub(b), a.mul(b), a.div(b);
    [] Z: |a, b, value| value.into(), a + b, a - b, a * b, crate::number::complex::quotient(*a, *b);
    [] BigRational: |a, b, value| Self::from_float(value).unwrap_or_default(), a + b, a - b, a * b;
    [] Dyadic: |a, b, value| Self::try_from(value).unwrap_or_default(), a + b, a - b, a * b;
    [] Scaled: |a, b, value| value.into(), a.sum(*b), a.sum(Self(-b.0, b.1)), Self::new(a.0 * b.0, a.1 + b.1), Self::new(a.0 / b.0, a.1 - b.1);
}

/// A double times a power of two, which rounds as a double does but neither overflows nor underflows.
#[derive(Clone, Copy)]
pub(super) struct Scaled(f64, i32);

impl Scaled {
    pub(super) fn new(value: f64, twos: i32) -> Self {
        let (fraction, own): (f64, i32) = libm::frexp(value);
        Self(fraction, if value == 0.0 { i32::MIN / 4 } else { own + twos })
    }

    fn sum(self, other: Self) -> Self {
        let twos: i32 = self.1.max(other.1);
        Self::new(libm::scalbn(self.0, self.1 - twos) + libm::scalbn(other.0, other.1 - twos), twos)
    }

    /// eˣ within 1.5 ε, for |x| ≤ 10⁶.
    pub(super) fn exp(x: f64) -> Self {
        let twos: f64 = (x * std::f64::consts::LOG2_E).round();
        let rest: f64 = twos.mul_add(-super::exponential::LN_2_LOW, twos.mul_add(-std::f64::consts::LN_2, x));
        Self::new(pxfm::f_exp(rest), twos as i32)
    }

    pub(super) fn to_f64(self) -> f64 {
        libm::scalbn(self.0, self.1)
    }
}

/// An infinity becomes the largest double.
impl From<f64> for Scaled {
    fn from(value: f64) -> Self {
        Self::new(value.clamp(f64::MIN, f64::MAX), 0)
    }
}
