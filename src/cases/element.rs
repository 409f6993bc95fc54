//! The numbers of a closure.

use std::fmt;
use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Rem, Sub, SubAssign};

use mcr_symbolic::cases::{Fraction, Levels, Polynomial, Ring};
use mcr_symbolic::graph::Operator;
use num_traits::{Num, One, Zero};

use super::Field;
use super::replay::{MODULUS, stop};
use crate::BigInt;
use crate::formula::{Formula, FormulaError, Scope};

/// A number that depends on the parameters of a [`Field`].
///
/// It has the operators of a field, by value and by reference, with an `i32` on either side, and it implements `num_traits::Num`.
/// So code that is generic over a field runs on it. `==` and `is_zero` may split the present case. So may `/`, and the
/// case where its divisor is zero is then an error.
#[derive(Clone)]
pub struct FieldElement<'a> {
    /// A constant from `From` or from `num_traits` has none.
    field: Option<Field<'a>>,
    pub(super) value: Fraction,
}

fn constants() -> Ring {
    Ring::new(MODULUS.get(), u64::MAX)
}

impl<'a> FieldElement<'a> {
    pub(super) fn of(field: Field<'a>, value: Fraction) -> Self {
        Self { field: Some(field), value }
    }

    /// It to a whole power.
    #[must_use]
    pub fn pow(&self, exponent: u32) -> Self {
        num_traits::pow(self.clone(), exponent as usize)
    }

    /// It as a formula in the parameters so far, reduced by the equations of the present case. That may leave the run.
    pub fn to_formula(&self) -> Formula {
        match self.field {
            Some(Field { run, .. }) => {
                let ((scope, levels), simplest): (_, Fraction) = (run.scope(), run.simplified(&self.value));
                scope.build(|graph| simplest.to_node(run.ring, graph, &levels))
            }
            None => Scope::around(Default::default(), Default::default(), Vec::new())
                .build(|graph| self.value.to_node(&constants(), graph, &Levels::default())),
        }
    }

    fn apply(&self, operator: Operator, other: &Self) -> Self {
        let Some(field) = self.field.or(other.field) else {
            assert!(operator != Operator::Div || !other.is_zero(), "it divided by zero");
            let value = self.value.apply(&constants(), operator, &other.value);
            return Self {
                field: None,
                value: value.unwrap_or_else(|cause| stop(super::Closure::rationals().too_large(cause))),
            };
        };
        assert!(
            field.run.closure.modulus == MODULUS.get() || self.field.and(other.field).is_some(),
            "a constant met an element of an outer search with another modulus; make it with `Field::integer`"
        );
        if operator == Operator::Div {
            field.check_divisor(&other.value.above);
        }
        Self::of(
            field,
            field.run.simplified(&field.run.checked(self.value.apply(
                field.run.ring,
                operator,
                &other.value,
            ))),
        )
    }
}

impl From<BigInt> for FieldElement<'_> {
    fn from(value: BigInt) -> Self {
        Self { field: None, value: constants().tidy(Polynomial::Constant(value)).into() }
    }
}

impl From<i32> for FieldElement<'_> {
    fn from(value: i32) -> Self {
        BigInt::from(value).into()
    }
}

macro_rules! operators {
    ($($operator:ident::$method:ident $assign:ident::$assign_method:ident),*) => {$(
        operators!(@all $operator::$method, |a, b| [
            FieldElement<'a>, FieldElement<'a> => a.apply(Operator::$operator, &b);
            FieldElement<'a>, &FieldElement<'a> => a.apply(Operator::$operator, b);
            &FieldElement<'a>, FieldElement<'a> => a.apply(Operator::$operator, &b);
            &FieldElement<'a>, &FieldElement<'a> => a.apply(Operator::$operator, b);
            FieldElement<'a>, i32 => a.apply(Operator::$operator, &b.into());
            &FieldElement<'a>, i32 => a.apply(Operator::$operator, &b.into());
            i32, FieldElement<'a> => FieldElement::from(a).apply(Operator::$operator, &b);
            i32, &FieldElement<'a> => FieldElement::from(a).apply(Operator::$operator, b);
        ]);

        impl<'a, T> $assign<T> for FieldElement<'a>
        where
            Self: $operator<T, Output = Self>,
        {
            fn $assign_method(&mut self, other: T) {
                *self = $operator::$method(self.clone(), other);
            }
        }
    )*};
    (@all $operator:ident::$method:ident, |$a:ident, $b:ident| [$($left:ty, $right:ty => $value:expr;)*]) => {$(
        impl<'a> $operator<$right> for $left {
            type Output = FieldElement<'a>;

            fn $method(self, $b: $right) -> FieldElement<'a> {
                let $a: Self = self;
                $value
            }
        }
    )*};
}

operators!(Add::add AddAssign::add_assign, Sub::sub SubAssign::sub_assign, Mul::mul MulAssign::mul_assign, Div::div DivAssign::div_assign);

impl<'a> Neg for &FieldElement<'a> {
    type Output = FieldElement<'a>;

    fn neg(self) -> FieldElement<'a> {
        0 - self
    }
}

impl Neg for FieldElement<'_> {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}

/// A division in a field leaves nothing.
impl Rem for FieldElement<'_> {
    type Output = Self;

    fn rem(self, divisor: Self) -> Self {
        &self - &self / &divisor * &divisor
    }
}

impl PartialEq for FieldElement<'_> {
    fn eq(&self, other: &Self) -> bool {
        (self - other).is_zero()
    }
}

impl PartialEq<i32> for FieldElement<'_> {
    fn eq(&self, other: &i32) -> bool {
        (self - *other).is_zero()
    }
}

impl Zero for FieldElement<'_> {
    fn zero() -> Self {
        0.into()
    }

    fn is_zero(&self) -> bool {
        self.field.map_or(self.value.above.is_zero(), |field| field.run.is_zero(&self.value.above, None))
    }
}

impl One for FieldElement<'_> {
    fn one() -> Self {
        1.into()
    }
}

/// It reads whole numbers.
impl Num for FieldElement<'_> {
    type FromStrRadixErr = FormulaError;

    fn from_str_radix(text: &str, radix: u32) -> Result<Self, FormulaError> {
        BigInt::from_str_radix(text, radix)
            .map(Self::from)
            .map_err(|error| FormulaError::input(error.to_string()))
    }
}

impl Sum for FieldElement<'_> {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::zero(), Add::add)
    }
}

impl Product for FieldElement<'_> {
    fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
        factors.fold(Self::one(), Mul::mul)
    }
}

impl fmt::Display for FieldElement<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_formula().fmt(f)
    }
}

impl fmt::Debug for FieldElement<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "FieldElement({self})")
    }
}
