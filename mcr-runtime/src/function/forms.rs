//! How a function's forms are written.

use mcr_core::function::Named;
use num_complex::Complex64 as Z;

use crate::enclosure::Round;
use crate::enclosure::endpoint::widened;
use crate::number::Definition;
use crate::number::complex::UNDEFINED;
use crate::simd::{Float, Lanes, Mask, Register};

/// Gives the functions `Name [arguments]` their [`Definition`]. The parts are, in order:
///
/// | Part | The arguments are | It gives |
/// |---|---|---|
/// | `float` | `f64`, and again `f32` | The plain loop's value |
/// | `lanes`, if the row has a kernel | [`Lanes`] | The values, and where they are right. Other lanes take `float`. |
/// | `complex` | Complex doubles | The principal value |
/// | `fraction(most_bits)`, if the row is `Fractional` | Fractions | The exact value |
/// | `exact`, if it helps | Exact reals, as any `Scalar` | The value in terms of other functions |
/// | `bound(round)` | Doubles | A double on that side of the value |
/// | `big(to)` | MPFR's floats | The value, rounded as asked |
/// | `interval` | Enclosures of either | Its image, from the two parts before |
///
/// One part `composed`, on any `Scalar`, may stand for the last four. One part `enclosure`, on enclosures of either kind, may stand for the last three. A big
/// float is then the middle of one that is narrow enough.
macro_rules! define {
    ($($function:ident $arguments:tt { $($parts:tt)* })*) => {
        $(define!(@one mcr_core::function::named::$function, { mcr_core::function::named::$function::ARITY }, $arguments, $($parts)*);)*
    };
    (
        @one $function:ty, $n:block, $arguments:tt,
        float = $float:expr; $(lanes = $lanes:expr;)? complex = $complex:expr; $(fraction($most_bits:tt) = $fraction:expr;)?
        $(composed = $composed:expr;)? $(exact = $exact:expr;)? $(bound($round:tt) = $bound:expr; big($to:tt) = $big:expr; interval = $interval:expr;)?
        $(enclosure = $enclosure:expr;)?
    ) => {
        impl crate::number::Definition<$n> for $function {
            define!(@copies #[inline(always)] double f64, $n, $arguments, $float);
            define!(@copies #[inline(always)] single f32, $n, $arguments, $float);
            define!(@copies complex num_complex::Complex64, $n, $arguments, $complex);
            $(
                fn fraction($arguments: [&num_rational::BigRational; $n], $most_bits: u64) -> Result<num_rational::BigRational, crate::number::Fault> {
                    $fraction
                }
            )?
            $(
                define!(@composed $n, $arguments, $composed);
                define!(@each $n, |arguments| Self::in_others(arguments).expect("it is composed"));
            )?
            $(define!(@composed $n, $arguments, $exact);)?
            $(define!(@rounded $n, $arguments, $interval, |arguments| crate::number::BigFloat::rounding(Self, arguments));)?
            $(define!(@rounded $n, $arguments, $enclosure, |arguments| crate::function::narrowing::middle::<Self, _>(arguments));)?
        }

        $(impl crate::enclosure::Rounded<$n> for $function {
            fn bound(self, $arguments: [&f64; $n], $round: crate::enclosure::Round) -> f64 {
                define!(@let $arguments |argument| *argument);
                $bound
            }

            #[cfg(feature = "mpfr")]
            fn big(self, $arguments: [&rug::Float; $n], $to: crate::enclosure::Target) -> rug::Float {
                $big
            }
        })?

        $(impl crate::simd::pass::Kernel<$n, 1> for $function {
            const ROLE: crate::simd::pass::Role = crate::simd::pass::Role::Function;

            #[cfg_attr(not(unoptimised), inline(always))]
            fn at<R: Register>(&self, $arguments: [Lanes<R>; $n]) -> ([Lanes<R>; 1], Option<crate::simd::Mask<R>>) {
                let (value, within) = $lanes;
                ([value], Some(within))
            }
        })?
    };
    (@let [$($argument:ident),+] |$each:ident| $value:expr) => {
        $(let $argument = { let $each = $argument; $value };)+
    };
    (@copies $(#[$attribute:meta])? $name:ident $number:ty, $n:block, $arguments:tt, $value:expr) => {
        $(#[$attribute])?
        fn $name($arguments: [&$number; $n]) -> $number {
            define!(@let $arguments |argument| *argument);
            $value
        }
    };
    (@composed $n:block, $arguments:tt, $value:expr) => {
        fn in_others<T: crate::number::Scalar>($arguments: [&T; $n]) -> Option<T> {
            Some($value)
        }
    };
    (@each $n:block, |$arguments:ident| $value:expr) => {
        fn interval($arguments: [&crate::number::Interval; $n]) -> crate::number::Interval {
            $value
        }

        #[cfg(feature = "mpfr")]
        fn big_float($arguments: [&crate::number::BigFloat; $n]) -> crate::number::BigFloat {
            $value
        }

        #[cfg(feature = "mpfr")]
        fn big_interval($arguments: [&crate::number::BigInterval; $n]) -> crate::number::BigInterval {
            $value
        }
    };
    (@rounded $n:block, $arguments:tt, $image:expr, |$floats:ident| $float:expr) => {
        fn interval($arguments: [&crate::number::Interval; $n]) -> crate::number::Interval {
            define!(@let $arguments |argument| &argument.0);
            crate::number::Interval($image)
        }

        #[cfg(feature = "mpfr")]
        fn big_float($floats: [&crate::number::BigFloat; $n]) -> crate::number::BigFloat {
            $float
        }

        #[cfg(feature = "mpfr")]
        fn big_interval($arguments: [&crate::number::BigInterval; $n]) -> crate::number::BigInterval {
            define!(@let $arguments |argument| &argument.0);
            crate::number::BigInterval($image)
        }
    };
}

/// `function` in doubles, rounded once more for `f32`.
#[inline(always)]
pub(super) fn in_doubles<F: Float>(function: impl Fn(f64) -> f64, x: F) -> F {
    F::from_f64(function(x.to_f64()))
}

/// A bound from `nearest`, which errs by under an ulp, and not at all where the row says that the function is exact.
#[inline]
pub(super) fn beside<D: Named<1>>(_: D, nearest: fn(f64) -> f64, x: f64, round: Round) -> f64 {
    if D::FUNCTION.exact_point().is_some_and(|(at, _)| x == f64::from(at)) {
        nearest(x)
    } else {
        widened(nearest(x), round)
    }
}

/// The complex form of a function that has only a real one.
pub(super) fn on_reals<D: Definition<N>, const N: usize>(_: D, arguments: [Z; N]) -> Z {
    match arguments.iter().all(|argument| argument.im == 0.0) {
        true => D::double(arguments.each_ref().map(|argument| &argument.re)).into(),
        false => UNDEFINED,
    }
}

/// −i·g(iz), with the signs of zeros kept.
pub(super) fn turned<D: Definition<1>>(_: D, z: Z) -> Z {
    let value: Z = D::complex([&Z::new(-z.im, z.re)]);
    Z::new(value.im, -value.re)
}

/// Whether `x` lies between 2⁻¹⁰²² and its inverse, or 2⁻¹²⁶ in `f32`.
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn is_normal<R: Register>(x: Lanes<R>) -> Mask<R> {
    let tiny: f64 = if R::Number::IS_SINGLE { f32::MIN_POSITIVE.into() } else { f64::MIN_POSITIVE };
    x.at_least(tiny) & x.at_most(1.0 / tiny)
}

/// Whether no square of `x` overflows.
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn is_modest<R: Register>(x: Lanes<R>) -> Mask<R> {
    x.at_most(Lanes::by_type(1e18, 1e150))
}

/// Whether no square of `x` overflows or loses digits to underflow.
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn is_moderate<R: Register>(x: Lanes<R>) -> Mask<R> {
    x.at_least(Lanes::by_type(1e-15, 1e-140)) & is_modest(x)
}
