//! Every form of an operator, from its one assigning form.

/// An integer that fits `i64`. With one impl for all of them on the right of an operator, and only `i64` on the
/// left, the type of `x + 2` or `2 * x` is known before that of the literal, so a method can follow it.
#[diagnostic::on_unimplemented(
    message = "this operator does not take `{Self}`",
    note = "it takes the type itself, `f64` (but for `Dyadic`), and integer types that fit `i64`; convert others first"
)]
pub trait Whole: Into<i64> {}

macro_rules! wholes {
    ($($integer:ty)*) => {
        $(impl Whole for $integer {})*
    };
}

wholes!(i8 i16 i32 i64 u8 u16 u32);

/// For a type with `$assign<&Self>`: the operator by value and by reference on either side, and with each
/// of the plain numbers, which its method `beside` converts.
macro_rules! operator_forms {
    ($type:ty, $plain:tt, $($operator:ident::$method:ident $assign:ident::$assign_method:ident),+) => {$(
        impl std::ops::$assign for $type {
            #[inline]
            fn $assign_method(&mut self, other: $type) {
                std::ops::$assign::$assign_method(self, &other);
            }
        }

        operator_forms!(@left [] $type, $type, $operator::$method $assign::$assign_method);
        operator_forms!(@left [] $type, &$type, $operator::$method $assign::$assign_method);
        operator_forms!(@plain $type, $plain, $operator::$method $assign::$assign_method);
    )+};
    (@left [$($generics:tt)*] $type:ty, $right:ty, $operator:ident::$method:ident $assign:ident::$assign_method:ident) => {
        impl<$($generics)*> std::ops::$operator<$right> for $type {
            type Output = $type;

            #[inline]
            fn $method(mut self, other: $right) -> $type {
                std::ops::$assign::$assign_method(&mut self, other);
                self
            }
        }

        impl<$($generics)*> std::ops::$operator<$right> for &$type {
            type Output = $type;

            #[inline]
            fn $method(self, other: $right) -> $type {
                std::ops::$operator::$method(<$type>::clone(self), other)
            }
        }
    };
    (@plain $type:ty, [$($plain:ident),*], $operator:ident::$method:ident $assign:ident::$assign_method:ident) => {$(
        plain_forms!(
            $type, $plain, $operator::$method $assign::$assign_method,
            |this, plain| {
                let other: $type = this.beside(plain);
                std::ops::$assign::$assign_method(this, &other)
            },
            |plain, this| std::ops::$operator::$method(this.beside(plain), &this)
        );
    )*};
}

/// An operator between a type and a plain number, from how to assign with one on the right and how to
/// operate with one on the left.
macro_rules! plain_forms {
    (
        [$($generics:tt)*] $any:ty => $type:ty, $plain:ty, $operator:ident::$method:ident $assign:ident::$assign_method:ident,
        |$target:ident, $right:ident| $assignment:expr,
        |$left:ident, $value:ident| $operation:expr
    ) => {
        impl<$($generics)*> std::ops::$assign<$any> for $type {
            #[inline]
            fn $assign_method(&mut self, other: $any) {
                let ($target, $right): (&mut $type, $plain) = (self, other.into());
                $assignment;
            }
        }

        operator_forms!(@left [$($generics)*] $type, $any, $operator::$method $assign::$assign_method);

        impl std::ops::$operator<$type> for $plain {
            type Output = $type;

            #[inline]
            fn $method(self, $value: $type) -> $type {
                let $left: $plain = self;
                $operation
            }
        }

        impl std::ops::$operator<&$type> for $plain {
            type Output = $type;

            #[inline]
            fn $method(self, other: &$type) -> $type {
                std::ops::$operator::$method(self, <$type>::clone(other))
            }
        }
    };
    ($type:ty, i64, $($rest:tt)*) => {
        plain_forms!([W: crate::number::operators::Whole] W => $type, i64, $($rest)*);
    };
    ($type:ty, f64, $($rest:tt)*) => {
        plain_forms!([] f64 => $type, f64, $($rest)*);
    };
}

/// Negation by reference, sums and products of iterators, and `Zero`, `One` and `Default`.
macro_rules! ring_traits {
    ($type:ty, |$value:ident| $is_zero:expr) => {
        impl std::ops::Neg for &$type {
            type Output = $type;

            #[inline]
            fn neg(self) -> $type {
                -<$type>::clone(self)
            }
        }

        impl num_traits::Zero for $type {
            fn zero() -> Self {
                Self::from(0)
            }

            fn is_zero(&self) -> bool {
                let $value: &Self = self;
                $is_zero
            }
        }

        impl num_traits::One for $type {
            fn one() -> Self {
                Self::from(1)
            }
        }

        /// Zero.
        impl Default for $type {
            fn default() -> Self {
                Self::from(0)
            }
        }

        ring_traits!(@fold $type, Sum::sum, 0, Add::add);
        ring_traits!(@fold $type, Product::product, 1, Mul::mul);
    };
    // The first term starts the fold, so that its precision is kept.
    (@fold $type:ty, $trait:ident::$method:ident, $neutral:literal, $operator:ident::$operate:ident) => {
        impl std::iter::$trait for $type {
            fn $method<I: Iterator<Item = Self>>(terms: I) -> Self {
                terms.reduce(std::ops::$operator::$operate).unwrap_or_else(|| Self::from($neutral))
            }
        }

        impl<'a> std::iter::$trait<&'a $type> for $type {
            fn $method<I: Iterator<Item = &'a Self>>(mut terms: I) -> Self {
                let first: Self = terms.next().map_or_else(|| Self::from($neutral), Self::clone);
                terms.fold(first, std::ops::$operator::$operate)
            }
        }
    };
}
