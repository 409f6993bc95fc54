//! Formulas from operators and functions.

use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use mcr_symbolic::graph::{Function, Graph, NodeId, Operator};

use super::solved::Systems;
use super::{Formula, Scope};
use crate::{BigInt, BigRational};

/// An operand of a formula: another formula, an integer, a fraction or a float, or a reference to one.
///
/// This trait is sealed.
pub trait Term: sealed::Sealed {}

pub(super) mod sealed {
    pub trait Sealed {
        #[track_caller]
        fn node_in(&self, scope: &super::Scope) -> super::NodeId;

        fn as_formula(&self) -> Option<&super::Formula> {
            None
        }
    }
}

use sealed::Sealed;

impl Term for Formula {}

impl Sealed for Formula {
    fn node_in(&self, scope: &Scope) -> NodeId {
        if let Err(error) = scope.check_same(self.scope()) {
            panic!("{error}");
        }
        self.node
    }

    fn as_formula(&self) -> Option<&Formula> {
        Some(self)
    }
}

impl<T: Term> Term for &T {}

impl<T: Term> Sealed for &T {
    fn node_in(&self, scope: &Scope) -> NodeId {
        T::node_in(self, scope)
    }

    fn as_formula(&self) -> Option<&Formula> {
        T::as_formula(self)
    }
}

/// NaN is 0/0, and an infinity is ±1/0.
fn float(graph: &mut Graph, value: f64) -> NodeId {
    if value.is_finite() {
        return graph.double(value);
    }
    let operands: [NodeId; 2] = [value.signum() as i64, 0].map(|whole| graph.integer(whole));
    graph.apply(Operator::Div, &operands)
}

macro_rules! numbers {
    ($($($number:ty),* => |$graph:ident, $value:ident| $node:expr;)*) => {$($(
        impl Term for $number {}

        impl Sealed for $number {
            fn node_in(&self, scope: &Scope) -> NodeId {
                let ($graph, $value): (&mut Graph, &Self) = (&mut scope.store().graph, self);
                $node
            }
        }
    )*)*};
}

numbers! {
    f64 => |graph, value| float(graph, *value);
    f32 => |graph, value| float(graph, f64::from(*value));
    i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize => |graph, value| graph.number(BigInt::from(*value).into());
    BigInt => |graph, value| graph.number(value.clone().into());
    BigRational => |graph, value| graph.number(value.reduced());
}

impl Formula {
    #[track_caller]
    fn with(&self, operator: Operator, other: impl Term) -> Self {
        let systems: Systems = Systems::of_all(
            [self].into_iter().chain(other.as_formula()).map(|operand| &operand.evaluations.systems),
        );
        let other: NodeId = other.node_in(self.scope());
        self.scope().build(|graph| graph.apply(operator, &[self.node, other])).resting_on(&systems)
    }

    fn under(&self, operator: Operator) -> Self {
        self.scope().build(|graph| graph.apply(operator, &[self.node])).resting_on(&self.evaluations.systems)
    }

    /// This to the power `exponent`.
    #[must_use]
    #[track_caller]
    pub fn pow(&self, exponent: impl Term) -> Self {
        self.with(Operator::Pow, exponent)
    }
}

macro_rules! operators {
    ($($operator:ident::$method:ident $assign:ident::$update:ident),*) => {$(
        impl<T: Term> $assign<T> for Formula {
            #[track_caller]
            fn $update(&mut self, other: T) {
                *self = self.with(Operator::$operator, other);
            }
        }

        operators!(@for Formula, $operator::$method);
        operators!(@for &Formula, $operator::$method);
    )*};
    (@for $formula:ty, $operator:ident::$method:ident) => {
        impl<T: Term> $operator<T> for $formula {
            type Output = Formula;

            #[track_caller]
            fn $method(self, other: T) -> Formula {
                self.with(Operator::$operator, other)
            }
        }

        operators!(@number i32, $formula, $operator::$method);
        operators!(@number f64, $formula, $operator::$method);
    };
    (@number $number:ty, $formula:ty, $operator:ident::$method:ident) => {
        impl $operator<$formula> for $number {
            type Output = Formula;

            fn $method(self, other: $formula) -> Formula {
                other.scope().constant(self).with(Operator::$operator, other)
            }
        }
    };
}

operators! {
    Add::add AddAssign::add_assign, Sub::sub SubAssign::sub_assign, Mul::mul MulAssign::mul_assign, Div::div DivAssign::div_assign
}

impl Neg for &Formula {
    type Output = Formula;

    fn neg(self) -> Formula {
        self.under(Operator::Neg)
    }
}

impl Neg for Formula {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}

macro_rules! functions {
    ($($unary:ident $function:ident)*; $($binary:ident $other:ident)*) => {
        /// The functions of the formula language.
        impl Formula {
            $(
                #[doc = concat!("`", stringify!($unary), "` of this.")]
                #[must_use]
                pub fn $unary(&self) -> Self {
                    self.under(Operator::Call(Function::$function))
                }
            )*
            $(
                #[doc = concat!("`", stringify!($binary), "` of this and `other`.")]
                #[must_use]
                #[track_caller]
                pub fn $binary(&self, other: impl Term) -> Self {
                    self.with(Operator::Call(Function::$other), other)
                }
            )*
        }
    };
}

functions!(
    sin Sin cos Cos tan Tan cot Cot sec Sec csc Csc sinh Sinh cosh Cosh tanh Tanh asin Asin acos Acos atan Atan
    asinh Asinh acosh Acosh atanh Atanh exp Exp exp2 Exp2 exp_m1 Expm1 ln Ln log2 Log2 log10 Log10 ln_1p Ln1p
    sqrt Sqrt cbrt Cbrt abs Abs sign Sign floor Floor ceil Ceil erf Erf factorial Factorial;
    atan2 Atan2 hypot Hypot min Min max Max root Root
);
