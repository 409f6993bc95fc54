use std::borrow::Borrow;
use std::cmp::Ordering;
use std::fmt::{Debug, Display};
use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use num_traits::{One, Zero};

use super::level::Level;
use super::special;

/// Calls `$macro` for each function of one argument, and its documentation.
macro_rules! for_unary_functions {
    ($macro:ident) => {
        $macro!(sin "The sine.");
        $macro!(cos "The cosine.");
        $macro!(tan "The tangent.");
        $macro!(cot "The cotangent.");
        $macro!(sec "The secant.");
        $macro!(csc "The cosecant.");
        $macro!(sinh "The hyperbolic sine.");
        $macro!(cosh "The hyperbolic cosine.");
        $macro!(tanh "The hyperbolic tangent.");
        $macro!(asin "The inverse sine.");
        $macro!(acos "The inverse cosine.");
        $macro!(atan "The inverse tangent.");
        $macro!(asinh "The inverse hyperbolic sine.");
        $macro!(acosh "The inverse hyperbolic cosine.");
        $macro!(atanh "The inverse hyperbolic tangent.");
        $macro!(exp "eˣ.");
        $macro!(exp2 "2ˣ.");
        $macro!(exp_m1 "eˣ − 1.");
        $macro!(ln "The natural logarithm.");
        $macro!(log2 "The logarithm to base 2.");
        $macro!(log10 "The logarithm to base 10.");
        $macro!(ln_1p "ln(1 + x).");
        $macro!(sqrt "The square root.");
        $macro!(cbrt "The real cube root.");
        $macro!(recip "1/x.");
        $macro!(abs "The magnitude.");
        $macro!(sign "−1, 0 or 1.");
        $macro!(floor "The largest whole number that is not above it.");
        $macro!(ceil "The smallest whole number that is not below it.");
        $macro!(erf "The error function.");
        $macro!(factorial "x!, which is defined for whole x ≥ 0.");
    };
}

pub(crate) use for_unary_functions;

macro_rules! declare {
    ($name:ident $doc:literal) => {
        #[doc = $doc]
        #[must_use]
        fn $name(&self) -> Self;
    };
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
    Level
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

    for_unary_functions!(declare);

    /// A whole power. The power 0 is 1.
    #[must_use]
    fn powi(&self, exponent: i32) -> Self;

    /// Any power. That of a negative number is defined for whole exponents only.
    #[must_use]
    fn powf(&self, exponent: impl Borrow<Self>) -> Self;

    /// The real root of this degree. That of a negative number is defined for odd degrees only.
    #[must_use]
    fn root(&self, degree: u32) -> Self;

    /// The angle of the point (`x`, `self`), from −π to π.
    #[must_use]
    fn atan2(&self, x: impl Borrow<Self>) -> Self;

    /// √(`self`² + `other`²).
    #[must_use]
    fn hypot(&self, other: impl Borrow<Self>) -> Self;

    /// The smaller of the two.
    #[must_use]
    fn min(&self, other: impl Borrow<Self>) -> Self;

    /// The larger of the two.
    #[must_use]
    fn max(&self, other: impl Borrow<Self>) -> Self;
}

macro_rules! impl_for_float {
    ($($float:ident)*) => {$(
        impl Scalar for $float {
            impl_for_float!(@inherent $float [
                sin cos tan sinh cosh tanh asin acos atan exp exp2 exp_m1 ln log2 log10 ln_1p sqrt cbrt recip abs
                floor ceil
            ] [powf atan2 hypot min max]);
            impl_for_float!(@of |x| {
                cot: x.tan().recip(),
                sec: x.cos().recip(),
                csc: x.sin().recip(),
                asinh: special::asinh(x),
                acosh: special::acosh(x),
                atanh: special::atanh(x),
                erf: special::erf(x),
                factorial: special::factorial(x),
                sign: if x == 0.0 { x } else { x.signum() },
            });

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
            fn root(&self, degree: u32) -> Self {
                special::root(f64::from(*self), degree.into()) as $float
            }
        }
    )*};
    (@inherent $float:ident [$($unary:ident)*] [$($binary:ident)*]) => {
        impl_for_float!(@of |x| { $($unary: $float::$unary(x),)* });
        $(
            #[inline]
            fn $binary(&self, other: impl Borrow<Self>) -> Self {
                $float::$binary(*self, *other.borrow())
            }
        )*
    };
    (@of |$x:ident| { $($name:ident: $value:expr,)* }) => {$(
        #[inline]
        fn $name(&self) -> Self {
            let $x: Self = *self;
            $value
        }
    )*};
}

impl_for_float!(f32 f64);
