//! The number types of a task, and the values that its parameters take.

use mcr_runtime::engine::generic::Given;
use mcr_runtime::grid::Fill;
use mcr_symbolic::syntax::{NarrowType, NumberType};

use super::output::Output;
use super::{Task, complex, float, generic};
use crate::{Axis, BigInt, BigRational, Complex, Dyadic, GridError, Interval};
#[cfg(feature = "mpfr")]
use crate::{BigFloat, BigInterval};

/// The type of a task's numbers: any that `as` can name.
///
/// This trait is sealed.
pub trait TaskNumber: sealed::Number {}

/// A value for a parameter: an integer, a float, a fraction, or a number of the task's own type.
///
/// This trait is sealed.
pub trait TaskValue: sealed::Value {}

/// The axes of a grid, and what fills it.
pub(super) type Planned<S> = Result<(Vec<Axis<S>>, Fill<S>), GridError>;

pub(super) mod sealed {
    use super::{Given, GridError, Output, Planned, Task};

    pub trait Number: Clone + 'static {
        fn plan(task: &Task, givens: Vec<Given>) -> Planned<Self>;

        /// The output of `task`, if its axes are of this type.
        fn output(task: &Task, givens: Vec<Given>) -> Option<Result<Output, GridError>>;
    }

    pub trait Value {
        fn given(&self) -> Given;
    }
}

macro_rules! numbers {
    ($plan:path => $($number:ty => $name:ident $([$($narrow:ty => $narrow_name:ident),*])?),*) => {$(
        impl TaskNumber for $number {}

        impl sealed::Number for $number {
            // Inline, so that only programs which use a type compile its interpreter.
            #[inline]
            fn plan(task: &Task, givens: Vec<Given>) -> Planned<Self> {
                $plan(&task.source, givens)
            }

            #[inline]
            fn output(task: &Task, givens: Vec<Given>) -> Option<Result<Output, GridError>> {
                match (task.source.syntax.number_type, task.source.syntax.narrow_type) {
                    (NumberType::$name, None) | (_, Some(NarrowType::F64)) if task.output_type() == TaskType::$name => Some(Output::whole::<Self>(task, givens)),
                    $($((_, Some(NarrowType::$narrow_name)) => Some(Output::narrowed::<$narrow>(task, givens)),)*)?
                    _ => None,
                }
            }
        }
    )*};
}

numbers!(complex::real_plan => f64 => F64 [u8 => U8, u16 => U16, i16 => I16]);
numbers!(float::plan => f32 => F32 [f32 => F32]);
numbers!(complex::plan => Complex<f64> => Complex [Complex<f32> => ComplexF32]);
numbers!(generic::plan => i64 => I64, i128 => I128, BigInt => BigInt, BigRational => BigRational, Interval => Interval);
#[cfg(feature = "mpfr")]
numbers!(generic::plan => BigFloat => BigFloat, BigInterval => BigInterval);

macro_rules! values {
    ($($value:ty),*) => {$(
        impl TaskValue for $value {}

        impl sealed::Value for $value {
            fn given(&self) -> Given {
                Given::read::<Self, Self>(self)
            }
        }
    )*};
}

values!(
    f64,
    f32,
    i8,
    i16,
    i32,
    i64,
    i128,
    isize,
    u8,
    u16,
    u32,
    u64,
    u128,
    usize,
    BigInt,
    BigRational,
    Dyadic,
    Complex<f64>,
    Interval
);
#[cfg(feature = "mpfr")]
values!(BigFloat, BigInterval);

impl<T: TaskValue> TaskValue for &T {}

impl<T: TaskValue> sealed::Value for &T {
    fn given(&self) -> Given {
        T::given(self)
    }
}

/// Whether a macro's grid of `number_type` could read such a value.
pub(super) fn reads(number_type: NumberType, given: &Given) -> bool {
    use NumberType as Type;
    match given {
        Given::Rational(_) | Given::Float(..) | Given::Pi => true,
        Given::Complex(_) => number_type == Type::Complex,
        Given::Interval(_) => matches!(number_type, Type::Interval | Type::BigInterval),
        #[cfg(feature = "mpfr")]
        Given::BigFloat(_) => matches!(number_type, Type::BigFloat | Type::BigInterval),
        #[cfg(feature = "mpfr")]
        Given::BigInterval(_) => number_type == Type::BigInterval,
    }
}

macro_rules! task_types {
    ($($name:ident $text:literal),*; $($narrow:ident $narrow_text:literal),*) => {
        /// Which [`TaskNumber`] a task has, or which type its `into` clause names. It prints as that type's name.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum TaskType {
            $(#[doc = concat!("`", $text, "`")] $name,)*
            $(#[doc = concat!("`", $narrow_text, "`, which only `into` names")] $narrow,)*
        }

        impl TaskType {
            pub(super) fn of(number_type: NumberType) -> Self {
                match number_type {
                    $(NumberType::$name => Self::$name,)*
                }
            }

            pub(super) fn of_narrow(narrow_type: NarrowType) -> Self {
                match narrow_type {
                    NarrowType::F64 => Self::F64,
                    NarrowType::F32 => Self::F32,
                    $(NarrowType::$narrow => Self::$narrow,)*
                }
            }
        }

        impl std::fmt::Display for TaskType {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(match self {
                    $(Self::$name => $text,)*
                    $(Self::$narrow => $narrow_text,)*
                })
            }
        }
    };
}

task_types! {
    F64 "f64", F32 "f32", Complex "Complex<f64>", I64 "i64", I128 "i128", BigInt "BigInt", BigRational "BigRational",
    Interval "Interval", BigFloat "BigFloat", BigInterval "BigInterval";
    U8 "u8", U16 "u16", I16 "i16", ComplexF32 "Complex<f32>"
}
