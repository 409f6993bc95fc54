use std::borrow::Borrow;
use std::cmp::Ordering;
use std::fmt::{Debug, Display};
use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use mcr_core::function::named;
use num_traits::{One, Zero};

use super::Internals;

/// Methods that call the function of that type, with their documentation.
macro_rules! methods {
    ($($name:ident($($other:ident)?) $function:ident $doc:literal)*) => {$(
        #[doc = $doc]
        #[must_use]
        #[inline]
        fn $name(&self $(, $other: impl Borrow<Self>)?) -> Self {
            <Self as Internals>::call(named::$function, [self $(, $other.borrow())?])
        }
    )*};
}

/// A real number at some level of accuracy, so that one generic function runs on all of them.
///
/// Precision belongs to the value. So a constant is made beside a value, with [`lift`](Self::lift), and takes
/// its precision. Where a function is undefined, a float gives NaN and an interval leaves that part out.
///
/// This trait is sealed.
///
/// ```
/// fn logistic<T: mcr::Scalar>(x: T) -> T { (x.lift(1.0) + (-x).exp()).recip() }
///
/// assert_eq!(logistic(0.0), 0.5);
/// assert!(logistic(mcr::Interval::from(0.0)).contains(0.5));
/// ```
pub trait Scalar:
    Internals
    + Clone
    + Debug
    + Display
    + PartialEq
    + Send
    + Sync
    + 'static
    + Zero
    + One
    + Sum
    + Product
    + Neg<Output = Self>
    + Sub<Output = Self>
    + Div<Output = Self>
    + AddAssign
    + SubAssign
    + MulAssign
    + DivAssign
    + for<'a> Add<&'a Self, Output = Self>
    + for<'a> Sub<&'a Self, Output = Self>
    + for<'a> Mul<&'a Self, Output = Self>
    + for<'a> Div<&'a Self, Output = Self>
    + for<'a> AddAssign<&'a Self>
    + for<'a> SubAssign<&'a Self>
    + for<'a> MulAssign<&'a Self>
    + for<'a> DivAssign<&'a Self>
{
    /// The double `value`, at this number's precision. A tenth is `x.lift(1.0) / x.lift(10.0)`.
    #[must_use]
    fn lift(&self, value: f64) -> Self;

    /// π, at this number's precision.
    #[must_use]
    fn pi(&self) -> Self;

    /// The nearest double, or for an interval the double nearest its middle.
    fn approximate(&self) -> f64;

    /// The order of the two real numbers, or `None` if it is not certain: for NaN, or for intervals that
    /// overlap in more than both being one point.
    fn compare(&self, other: impl Borrow<Self>) -> Option<Ordering>;

    methods! {
        sin() Sin "The sine."
        cos() Cos "The cosine."
        tan() Tan "The tangent."
        cot() Cot "The cotangent."
        sec() Sec "The secant."
        csc() Csc "The cosecant."
        sinh() Sinh "The hyperbolic sine."
        cosh() Cosh "The hyperbolic cosine."
        tanh() Tanh "The hyperbolic tangent."
        asin() Asin "The inverse sine."
        acos() Acos "The inverse cosine."
        atan() Atan "The inverse tangent."
        asinh() Asinh "The inverse hyperbolic sine."
        acosh() Acosh "The inverse hyperbolic cosine."
        atanh() Atanh "The inverse hyperbolic tangent."
        exp() Exp "eˣ."
        exp2() Exp2 "2ˣ."
        exp_m1() Expm1 "eˣ − 1."
        ln() Ln "The natural logarithm."
        log2() Log2 "The logarithm to base 2."
        log10() Log10 "The logarithm to base 10."
        ln_1p() Ln1p "ln(1 + x)."
        sqrt() Sqrt "The square root."
        cbrt() Cbrt "The real cube root."
        abs() Abs "The magnitude."
        sign() Sign "−1, 0 or 1."
        floor() Floor "The largest whole number that is not above it."
        ceil() Ceil "The smallest whole number that is not below it."
        erf() Erf "The error function."
        factorial() Factorial "x!, which is defined for whole x ≥ 0."
        atan2(x) Atan2 "The angle of the point (`x`, `self`), from −π to π."
        hypot(other) Hypot "√(`self`² + `other`²)."
        min(other) Min "The smaller of the two."
        max(other) Max "The larger of the two."
    }

    /// 1/x.
    #[must_use]
    fn recip(&self) -> Self;

    /// A whole power. The power 0 is 1.
    #[must_use]
    fn powi(&self, exponent: i32) -> Self;

    /// Any power. That of a negative number is defined for whole exponents only.
    #[must_use]
    fn powf(&self, exponent: impl Borrow<Self>) -> Self;

    /// The real root of this degree. That of a negative number is defined for odd degrees only.
    #[must_use]
    fn root(&self, degree: u32) -> Self;
}

macro_rules! impl_for_float {
    ($($float:ident)*) => {$(
        impl Scalar for $float {
            #[inline]
            fn lift(&self, value: f64) -> Self {
                value as $float
            }

            #[inline]
            fn pi(&self) -> Self {
                std::$float::consts::PI
            }

            #[inline]
            fn approximate(&self) -> f64 {
                (*self).into()
            }

            #[inline]
            fn compare(&self, other: impl Borrow<Self>) -> Option<Ordering> {
                self.partial_cmp(other.borrow())
            }

            #[inline]
            fn powi(&self, exponent: i32) -> Self {
                $float::powi(*self, exponent)
            }

            #[inline]
            fn recip(&self) -> Self {
                $float::recip(*self)
            }

            #[inline]
            fn powf(&self, exponent: impl Borrow<Self>) -> Self {
                $float::powf(*self, *exponent.borrow())
            }

            #[inline]
            fn root(&self, degree: u32) -> Self {
                f64::call(named::Root, [&(*self).into(), &degree.into()]) as $float
            }
        }
    )*};
}

impl_for_float!(f32 f64);
