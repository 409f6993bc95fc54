//! What each number type needs of a function, and calls of the functions that programs name.

use mcr_core::function::{Function, Named, named};
use mcr_core::program::Op;
use num_complex::Complex64;
use num_rational::BigRational;

#[cfg(feature = "mpfr")]
use super::{BigFloat, BigInterval};
use super::{Fault, Interval, Scalar};

/// Every form of a function of `N` arguments, but that on lanes. Each row of the table must have one, or the calls below do not compile.
#[allow(missing_docs, reason = "each is the function on the type of its name")]
pub trait Definition<const N: usize>: Named<N> {
    /// The plain loop's.
    fn double(arguments: [&f64; N]) -> f64;
    fn single(arguments: [&f32; N]) -> f32;
    fn interval(arguments: [&Interval; N]) -> Interval;
    #[cfg(feature = "mpfr")]
    fn big_float(arguments: [&BigFloat; N]) -> BigFloat;
    #[cfg(feature = "mpfr")]
    fn big_interval(arguments: [&BigInterval; N]) -> BigInterval;
    /// The principal value. On a cut, the sign of a zero picks the side.
    fn complex(arguments: [&Complex64; N]) -> Complex64;

    /// Its value, if that is a fraction of at most so many bits.
    ///
    /// # Errors
    ///
    /// Why it is not.
    fn fraction(_: [&BigRational; N], _most_bits: u64) -> Result<BigRational, Fault> {
        Err(Fault::NotRational)
    }

    /// The same function in terms of others, where an exact real can decide more about those.
    fn in_others<T: Scalar>(_: [&T; N]) -> Option<T> {
        None
    }
}

/// The most arguments of a function.
pub const ARGUMENTS: usize = 3;

#[inline(always)]
fn first<T, const N: usize>(arguments: [&T; ARGUMENTS]) -> [&T; N] {
    const { assert!(N <= ARGUMENTS) };
    std::array::from_fn(|place| arguments[place])
}

macro_rules! calls {
    ($($function:ident $arguments:tt $names:tt $continuity:ident $properties:tt $($part:ident $content:tt)+;)*) => {
        /// `function` of as many of `arguments` as it takes.
        pub fn call<T: Scalar>(function: Function, arguments: [&T; ARGUMENTS]) -> T {
            match function {
                $(Function::$function => T::call(named::$function, first(arguments)),)*
            }
        }

        pub(crate) fn call_on_complex(function: Function, arguments: [&Complex64; ARGUMENTS]) -> Complex64 {
            match function {
                $(Function::$function => named::$function::complex(first(arguments)),)*
            }
        }

        pub(crate) fn call_on_fractions(function: Function, arguments: [&BigRational; ARGUMENTS], most_bits: u64) -> Result<BigRational, Fault> {
            match function {
                $(Function::$function => named::$function::fraction(first(arguments), most_bits),)*
            }
        }
    };
}

mcr_core::for_each_function!(calls);

/// A step that makes a number of numbers, or `None` for a leaf, a condition, a branch or a chain.
#[inline(always)]
pub fn operate<'a, T: Scalar>(op: Op, operand: impl Fn(usize) -> &'a T) -> Option<T> {
    Some(match op {
        Op::Add => operand(0).clone() + operand(1),
        Op::Sub => operand(0).clone() - operand(1),
        Op::Mul => operand(0).clone() * operand(1),
        Op::Div => operand(0).clone() / operand(1),
        Op::Neg => -operand(0).clone(),
        Op::Pow => operand(0).powf(operand(1)),
        Op::WholePower(power @ 0..) => operand(0).powi(power),
        Op::WholePower(power) => operand(0).powi(-power).recip(),
        Op::Call(function) => call(function, std::array::from_fn(operand)),
        _ => return None,
    })
}
