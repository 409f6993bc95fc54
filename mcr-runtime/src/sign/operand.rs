//! The numbers that a predicate reads.

use num_traits::float::FloatCore;

/// A Rust number whose value an exact sign can use: `f64`, `f32`, an integer, or a reference to one.
///
/// This trait is sealed.
#[diagnostic::on_unimplemented(
    message = "an exact sign cannot read `{Self}` as a number",
    label = "not a number",
    note = "it reads `f64`, `f32`, the integer types and references to them"
)]
pub trait ExactOperand: sealed::Sealed {}

mod sealed {
    pub trait Sealed {
        fn read(number: &Self) -> (f64, super::Whole);
    }
}

/// The sign and the size of an integer that a double may not hold.
pub type Whole = Option<(bool, u128)>;

/// The operand as a double. For a `Whole` that is NaN, on which the first two stages abstain.
#[inline(always)]
pub fn read<N: ExactOperand + ?Sized>(number: &N) -> (f64, Whole) {
    N::read(number)
}

macro_rules! operands {
    ($([$($generics:tt)*] $($type:ty),* => |$number:ident| $value:expr;)*) => {$(
        operands!(@each [$($generics)*] |$number| $value; $($type,)*);
    )*};
    (@each $generics:tt |$number:ident| $value:expr;) => {};
    (@each [$($generics:tt)*] |$number:ident| $value:expr; $type:ty, $($rest:ty,)*) => {
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> ExactOperand for $type {}

        impl<$($generics)*> sealed::Sealed for $type {
            #[inline(always)]
            fn read($number: &Self) -> (f64, Whole) {
                $value
            }
        }

        operands!(@each [$($generics)*] |$number| $value; $($rest,)*);
    };
}

operands! {
    [] f64 => |number| (*number, None);
    [] f32, i8, i16, i32, u8, u16, u32 => |number| (f64::from(*number), None);
    [] i64, isize => |number| whole(*number < 0, number.unsigned_abs() as u128);
    [] i128 => |number| whole(*number < 0, number.unsigned_abs());
    [] u64, usize => |number| whole(false, *number as u128);
    [] u128 => |number| whole(false, *number);
    [N: ExactOperand + ?Sized] &N, &mut N => |number| N::read(number);
}

#[inline(always)]
fn whole(is_negative: bool, size: u128) -> (f64, Whole) {
    match size >> f64::MANTISSA_DIGITS {
        0 => (if is_negative { -(size as i64) } else { size as i64 } as f64, None),
        _ => (f64::NAN, Some((is_negative, size))),
    }
}

/// The operands of one call.
#[derive(Clone, Copy)]
pub(super) struct Operands<'a> {
    pub(super) doubles: &'a [f64],
    pub(super) wholes: &'a [Whole],
}

impl Operands<'_> {
    /// Whether a finite operand is negative, and its size as m·2ᵉ.
    pub(super) fn parts(&self, index: usize) -> (bool, u128, i64) {
        let (mantissa, exponent, sign) = FloatCore::integer_decode(self.doubles[index]);
        self.wholes[index].map_or((sign < 0, mantissa.into(), exponent.into()), |(is_negative, size)| {
            (is_negative, size, 0)
        })
    }
}
