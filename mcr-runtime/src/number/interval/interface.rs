//! The public interface that both interval types share.

use crate::number::NumberError;

pub(crate) const EXPECTED: &str = "an interval: a decimal, `[lower, upper]`, `[empty]` or `[entire]`";

/// The text of each bound, or `None` for the empty interval.
pub(crate) fn bound_texts(text: &str) -> Result<Option<[&str; 2]>, NumberError> {
    let Some(rest) = text.trim().strip_prefix('[') else { return Ok(Some([text.trim(); 2])) };
    Ok(match rest.strip_suffix(']').ok_or_else(|| NumberError::syntax(text, EXPECTED))?.trim() {
        "empty" => None,
        "entire" => Some(["-inf", "inf"]),
        inside => {
            Some(inside.split_once(',').map_or([inside; 2], |(lower, upper)| [lower.trim(), upper.trim()]))
        }
    })
}

/// Set operations, operators and [`Scalar`](crate::number::Scalar), for a wrapper of an `Enclosure`.
macro_rules! interval_interface {
    ($type:ident, $form:ident, |$value:ident| $approximate:expr, $bits:expr) => {
        impl $type {
            /// Whether it holds no number.
            #[inline]
            pub fn is_empty(&self) -> bool {
                self.0.is_empty()
            }

            /// Whether every operation that led to this interval was defined and continuous on all of its
            /// operands. If not, the interval encloses only the values that exist.
            pub fn is_continuous(&self) -> bool {
                self.0.continuous == 1
            }

            /// Whether every number of this interval is in `other`.
            pub fn is_subset(&self, other: &Self) -> bool {
                self.is_empty() || (other.0.lower <= self.0.lower && self.0.upper <= other.0.upper)
            }

            /// The least interval that holds both. It is continuous if both are.
            #[must_use]
            pub fn hull(&self, other: &Self) -> Self {
                Self(self.0.hull(&other.0))
            }

            /// The numbers that are in both. It is continuous if both are.
            #[must_use]
            pub fn intersection(&self, other: &Self) -> Self {
                Self(self.0.intersection(&other.0))
            }

            /// The power of IEEE 1788, which is defined for a positive base, and for zero to a positive
            /// exponent. `powf` also takes whole powers of other bases.
            #[must_use]
            pub fn pow_positive(&self, exponent: &Self) -> Self {
                Self(self.0.pow(&exponent.0))
            }
        }

        impl PartialEq for $type {
            fn eq(&self, other: &Self) -> bool {
                self.is_subset(other) && other.is_subset(self)
            }
        }

        impl Eq for $type {}

        impl std::ops::Neg for $type {
            type Output = Self;

            #[inline]
            fn neg(self) -> Self {
                Self(self.0.neg())
            }
        }

        interval_interface!(@assign $type, AddAssign::add_assign add, SubAssign::sub_assign sub, MulAssign::mul_assign mul, DivAssign::div_assign div);
        ring_traits!($type, |value| value.0.is_point() && value.0.lower == 0.0);

        impl crate::number::internals::Internals for $type {
            #[inline]
            fn call<D: crate::number::Definition<N>, const N: usize>(_: D, arguments: [&Self; N]) -> Self {
                D::$form(arguments)
            }

            #[inline]
            fn decide(a: &Self, comparison: mcr_core::program::Comparison, b: &Self) -> Option<bool> {
                a.0.decide(comparison, &b.0)
            }

            fn either(a: &Self, b: &Self) -> Self {
                Self(a.0.either(&b.0))
            }

            fn may_be_undefined(a: &Self) -> bool {
                a.is_empty() || !a.is_continuous()
            }

            fn bits(a: &Self) -> u32 {
                ($bits)(a)
            }

            #[inline]
            fn rust_constant(like: &Self, value: f64) -> Self {
                Self(like.0.rust_constant(value))
            }

            #[inline]
            fn squared(a: &Self) -> Self {
                let size = a.0.abs();
                Self(size.mul(&size))
            }

            fn fused(a: &Self, b: &Self, c: &Self) -> Self {
                Self(a.0.mul(&b.0).add(&c.0))
            }

            fn remainder(a: &Self, b: &Self) -> Self {
                crate::number::internals::enclose_remainder(a, b)
            }

            fn nearest_whole(a: &Self, _: bool) -> Self {
                crate::number::internals::enclose_nearest_whole(a)
            }

            fn sign_bit(a: &Self) -> Self {
                crate::number::internals::enclose_sign_bit(a)
            }
        }

        impl crate::number::Scalar for $type {
            fn lift(&self, value: f64) -> Self {
                Self(self.0.constant(value))
            }

            fn pi(&self) -> Self {
                self.lift(-1.0).acos()
            }

            fn approximate(&self) -> f64 {
                let $value: &Self = self;
                $approximate
            }

            fn compare(&self, other: impl std::borrow::Borrow<Self>) -> Option<std::cmp::Ordering> {
                self.0.compare(&other.borrow().0)
            }

            fn recip(&self) -> Self {
                Self(self.0.recip())
            }

            fn powi(&self, exponent: i32) -> Self {
                Self(self.0.powi(exponent))
            }

            fn powf(&self, exponent: impl std::borrow::Borrow<Self>) -> Self {
                Self(self.0.powf(&exponent.borrow().0))
            }

            fn root(&self, degree: u32) -> Self {
                Self(self.0.root(degree))
            }
        }
    };
    (@assign $type:ident, $($trait:ident::$method:ident $operation:ident),*) => {$(
        impl std::ops::$trait<&$type> for $type {
            #[inline]
            fn $method(&mut self, other: &$type) {
                self.0 = self.0.$operation(&other.0);
            }
        }
    )*};
}

pub(crate) use interval_interface;
