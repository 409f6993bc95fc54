//! Each function also has a hidden type of its name, as a differentiated function has. So a caller's macro need not know it.

use crate::derivative::{Argument, Operand, Pattern};
use crate::number::Scalar;

/// A number that can stand beside a `T`.
pub trait Lifted<T> {
    fn beside(self, like: &T) -> T;
}

impl<T: Scalar> Lifted<T> for T {
    #[inline]
    fn beside(self, _: &T) -> T {
        self
    }
}

/// An order in a differentiated function.
#[diagnostic::on_unimplemented(
    message = "this argument must not depend on a variable",
    label = "there is no derivative by it",
    note = "an order or a polynomial's parameter is a constant"
)]
pub trait Constant {
    fn value(self) -> f64;
}

macro_rules! numbers {
    ($($whole:ty),*; $($float:ty),*) => {
        $(impl<T: Scalar> Lifted<T> for $whole {
            #[inline]
            fn beside(self, like: &T) -> T {
                like.lift(self as f64)
            }
        })*
        numbers!($($whole,)* $($float),*);
    };
    ($($number:ty),*) => {$(
        impl Constant for $number {
            #[inline]
            fn value(self) -> f64 {
                self as f64
            }
        }
    )*};
}

numbers!(i8, i16, i32, i64, isize, u8, u16, u32, u64, usize; f32, f64);

/// The numbers of one argument.
#[inline]
pub(super) fn variable<T: Operand>(like: &T, argument: impl Argument<T>) -> T {
    let [number] = crate::derivative::variables(like, argument);
    number
}

/// That of a matrix with no zero and this many columns.
pub(super) const fn dense(columns: usize) -> Pattern {
    Pattern { bits: &[u8::MAX; 3], colours: [0, 1, 2].split_at(columns).0 }
}

/// `name(orders; arguments) = value`, where the value is written for references to any `T: Operand`.
macro_rules! functions {
    ($($(#[$doc:meta])* $name:ident($($order:ident),*; $first:ident $(, $other:ident)*) = $value:expr;)*) => {$(
        $(#[$doc])*
        #[inline]
        #[must_use]
        pub fn $name<T: Scalar>($($order: impl Order<T>,)* $first: T $(, $other: T)*) -> T {
            $(let $order: T = $order.beside(&$first);)*
            $name::at($(&$order,)* &$first $(, &$other)*)
        }

        #[doc(hidden)]
        #[allow(non_camel_case_types, reason = "it has the name of its function")]
        pub struct $name {
            $($order: f64,)*
        }

        #[allow(missing_docs, reason = "expansions call these")]
        impl $name {
            const ORDERS: usize = <[&str]>::len(&[$(stringify!($order)),*]);
            const COUNT: usize = [stringify!($first) $(, stringify!($other))*].len();
            pub const __STARTS: [usize; 3] = [0, 1usize.saturating_sub(Self::ORDERS), 2usize.saturating_sub(Self::ORDERS)];
            pub const __PLACES: usize = 0;

            #[inline]
            fn at<T: Operand>($($order: &T,)* $first: &T $(, $other: &T)*) -> T {
                $value
            }

            #[inline]
            #[allow(clippy::type_complexity, reason = "the arguments come as one tuple")]
            pub fn __bind<T: Operand>(
                like: &T,
                called: &impl Fn($(functions!(@as $order i32),)* f64 $(, functions!(@as $other f64))*) -> f64,
                ($($order,)* $first, $($other,)*): (
                    $(functions!(@as $order impl callee::Constant),)*
                    impl crate::derivative::Argument<T>,
                    $(functions!(@as $other impl crate::derivative::Argument<T>),)*
                ),
            ) -> (Self, [T; Self::COUNT]) {
                fn typed(function: impl Fn($(functions!(@as $order i32),)* f64 $(, functions!(@as $other f64))*) -> f64) -> impl Sized {
                    function
                }
                crate::derivative::check_same(called, &typed($name));
                (Self { $($order: callee::Constant::value($order),)* }, [callee::variable(like, $first) $(, callee::variable(like, $other))*])
            }
        }

        impl crate::derivative::Differentiate for $name {
            const __NOT_BY_HAND: () = ();

            fn inputs(&self) -> usize {
                Self::COUNT
            }

            fn outputs(&self) -> usize {
                1
            }

            #[inline]
            fn __values<T: Operand>(&self, point: &[T], values: &mut [T]) {
                let [$first $(, $other)*] = point else { unreachable!("a point has its length") };
                values[0] = Self::at($(&T::constant($first, self.$order),)* $first $(, $other)*);
            }

            #[inline]
            fn __first<T: Operand>(&self, point: &[T], values: &mut [T], jacobian: &mut [T]) {
                crate::derivative::jacobian_by_colours(self, point, values, jacobian);
            }

            #[inline]
            fn __second<T: Operand>(&self, point: &[T], values: &mut [T], jacobian: &mut [T], hessians: &mut [T]) {
                crate::derivative::hessians_by_colours(self, point, values, jacobian, hessians);
            }
        }

        impl crate::derivative::Shaped for $name {
            const INPUTS: usize = Self::COUNT;
            const OUTPUTS: usize = 1;
            const JACOBIAN: crate::derivative::Pattern = callee::dense(Self::COUNT);
            const HESSIAN: crate::derivative::Pattern = callee::dense(Self::COUNT);
            type Inputs<T> = [T; $name::COUNT];
            type Values<T> = [T; 1];
            type Jacobian<T> = [T; $name::COUNT];
            type Hessians<T> = [T; $name::COUNT * $name::COUNT];
        }
    )*};
    (@as $name:ident $($type:tt)+) => { $($type)+ };
}
