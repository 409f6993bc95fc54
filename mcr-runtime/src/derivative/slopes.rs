//! The table's rules for derivatives, on numbers.

use mcr_core::function::{Function, named};
use mcr_core::program::Comparison::{AtMost, Equal, Less};

use super::{Operand, Truth};
use crate::number::Definition;

/// The derivatives of a function.
pub trait Slopes<const N: usize>: Definition<N> {
    /// That by the argument at `place`, where the function has this `value`.
    fn slope<T: Operand>(place: usize, arguments: [&T; N], value: &T) -> T;
}

/// A part of a rule, as a reference. `$v` is the function's value.
macro_rules! part {
    ($v:ident, v) => { $v };
    ($v:ident, pi) => { &T::call(named::Acos, [&T::constant($v, -1.0)]) };
    ($v:ident, $argument:ident) => { $argument };
    ($v:ident, (-$a:tt)) => { &T::neg(part!($v, $a)) };
    ($v:ident, $number:literal) => { &T::constant($v, f64::from($number)) };
    ($v:ident, (square $a:tt)) => { &T::square(part!($v, $a)) };
    ($v:ident, ((Cosh $a:tt) ^ (-2))) => { &T::sech_squared(part!($v, $a)) };
    ($v:ident, ($a:tt + $b:tt)) => { &T::add(part!($v, $a), part!($v, $b)) };
    ($v:ident, ($a:tt - $b:tt)) => { &T::sub(part!($v, $a), part!($v, $b)) };
    ($v:ident, ($a:tt * $b:tt)) => { &T::mul(part!($v, $a), part!($v, $b)) };
    ($v:ident, ($a:tt / $b:tt)) => { &T::div(part!($v, $a), part!($v, $b)) };
    ($v:ident, ($a:tt ^ $b:tt)) => { &T::powf(part!($v, $a), part!($v, $b)) };
    ($v:ident, (ln_of_base $a:tt $b:tt)) => { &ln_of_base(part!($v, $a), part!($v, $b)) };
    ($v:ident, ($function:ident $($a:tt)+)) => { &T::call(named::$function, [$(part!($v, $a)),+]) };
}

macro_rules! rule {
    ($v:ident, $kink:expr, []) => { T::constant($v, 1.0) };
    ($v:ident, $kink:expr, [$only:tt]) => { T::clone(part!($v, $only)) };
    ($v:ident, $kink:expr, [$first:tt $($others:tt)+]) => { T::mul(part!($v, $first), &rule!($v, $kink, [$($others)+])) };
    ($v:ident, $kink:expr, (log $divisor:tt)) => { reciprocal_unless_negative(part!($v, $divisor)) };
    ($v:ident, $kink:expr, (log $divisor:tt / $other:tt)) => { T::div(&rule!($v, $kink, (log $divisor)), part!($v, $other)) };
    ($v:ident, $kink:expr, ($factors:tt / $divisor:tt)) => { T::div(&rule!($v, $kink, $factors), part!($v, $divisor)) };
    ($v:ident, $kink:expr, kink) => { $kink };
    ($v:ident, $kink:expr, none) => { T::constant($v, f64::NAN) };
}

macro_rules! slopes {
    ($($function:ident($($argument:ident),+) $names:tt $continuity:ident $properties:tt errors $errors:tt c $c:tt slopes($($rule:tt),+) complex $complex:tt;)*) => {$(
        impl Slopes<{ named::$function::ARITY }> for named::$function {
            #[inline]
            #[allow(unused_variables, unused_assignments, reason = "few rules read every argument")]
            fn slope<T: Operand>(place: usize, arguments @ [$($argument),+]: [&T; Self::ARITY], v: &T) -> T {
                let mut own: usize = 0;
                $(
                    if place == own {
                        return rule!(v, at_kink(Function::$function, place, &arguments, v), $rule);
                    }
                    own += 1;
                )+
                unreachable!("a row has a rule for each argument")
            }
        }
    )*};
}

mcr_core::for_each_function!(slopes);

#[inline]
pub(super) fn is_zero<T: Operand>(a: &T) -> Truth {
    T::compare(a, Equal, &T::constant(a, 0.0))
}

#[inline]
fn is_negative<T: Operand>(a: &T) -> Truth {
    T::compare(a, Less, &T::constant(a, 0.0))
}

/// Whether `min` or `max` gives its first argument, as it does at a tie.
#[inline]
pub(super) fn first_wins<T: Operand>(function: Function, a: &T, b: &T, value: &T) -> Truth {
    let beats = |rival: &T| {
        if function == Function::Min { T::compare(a, AtMost, rival) } else { T::compare(rival, AtMost, a) }
    };
    beats(b).or(beats(value))
}

#[inline]
fn at_kink<T: Operand>(function: Function, place: usize, arguments: &[&T], value: &T) -> T {
    let (condition, slopes): (Truth, [f64; 2]) = match *arguments {
        [a, b] => (first_wins(function, a, b, value), if place == 0 { [1.0, 0.0] } else { [0.0, 1.0] }),
        _ => (is_negative(arguments[0]), [-1.0, 1.0]),
    };
    T::select(condition, &T::constant(value, slopes[0]), &T::constant(value, slopes[1]))
}

#[inline]
fn reciprocal_unless_negative<T: Operand>(a: &T) -> T {
    T::div(&T::select(is_negative(a), &T::constant(a, f64::NAN), &T::constant(a, 1.0)), a)
}

/// ln `base`, or 0 where the base is 0 and its power stays 0 as `exponent` moves.
#[inline]
pub(super) fn ln_of_base<T: Operand>(base: &T, exponent: &T) -> T {
    T::call(
        named::Ln,
        [&T::select(is_zero(base).and(is_negative(&T::neg(exponent))), &T::constant(base, 1.0), base)],
    )
}
