//! Exact arithmetic, which notes an overflow or a value outside the type and goes on.

use std::cmp::Ordering;
use std::marker::PhantomData;

use mcr_core::function::Function;
use mcr_core::program::Op;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use super::{packed, roughly};
use crate::engine::generic::calculator::{Calculator, GridNumber};
use crate::engine::generic::{Arithmetic, Given};
use crate::grid::Coordinate;
use crate::number::{Fault, call_on_fractions, fraction};

/// A type of exact numbers.
pub trait Exact: Clone + Default + Ord + Signed {
    fn update(&mut self, operation: Arithmetic, by: &Self) -> Result<(), Fault>;
    fn from_rational(value: BigRational) -> Result<Self, Fault>;
    fn to_rational(&self) -> BigRational;

    /// The bits that it takes beyond a fixed size.
    fn length(&self) -> u64 {
        0
    }

    fn order(&self, other: &Self) -> Ordering {
        self.cmp(other)
    }

    /// See [`Calculator::run_sums`].
    fn run_sums(_components: &[&Checked<Self>], _targets: &mut [Checked<Self>]) -> bool {
        false
    }
}

/// An exact type that can stand for `T` while a formula is worked out.
pub trait Carries<T>: Exact {
    fn import(number: &T) -> Self;
    fn export(&self, out: &mut T) -> Result<(), Fault>;
}

/// A number, which means nothing if there is a fault. It stays, so that its memory is used again.
pub struct Checked<N> {
    number: N,
    fault: Option<Fault>,
}

impl<N: Clone> Clone for Checked<N> {
    fn clone(&self) -> Self {
        Self { number: self.number.clone(), fault: self.fault }
    }

    #[inline(always)]
    fn clone_from(&mut self, source: &Self) {
        self.number.clone_from(&source.number);
        self.fault = source.fault;
    }
}

impl<N: Exact> From<Result<N, Fault>> for Checked<N> {
    #[inline]
    fn from(result: Result<N, Fault>) -> Self {
        Self { fault: result.as_ref().err().copied(), number: result.unwrap_or_default() }
    }
}

/// Arithmetic in `N`, for a grid of `T`.
pub struct Exactly<N, T> {
    /// No product, power or factorial may be longer than this.
    most_bits: u64,
    numbers: PhantomData<(N, T)>,
}

/// No part of a formula may be longer than this, which is 32 MiB.
const MOST_BITS: u64 = 1 << 28;

/// The fast program works out both sides of a branch, so there it leaves longer numbers to the plain one, which does not.
const MOST_BITS_IN_BRANCHES: u64 = 1 << 14;

impl<N: Carries<T>, T: Coordinate + Default> Calculator for Exactly<N, T> {
    type Number = T;
    type Value = Checked<N>;

    fn given(&self, given: &Given) -> Checked<N> {
        match given {
            Given::Rational(value) => Ok(value.clone()),
            Given::Float(value, _) => BigRational::from_float(*value).ok_or(Fault::Undefined),
            _ => Err(Fault::NotRational),
        }
        .and_then(N::from_rational)
        .into()
    }

    #[inline]
    fn import(&self, number: &T) -> Checked<N> {
        Checked { number: N::import(number), fault: None }
    }

    #[inline(always)]
    fn update(&self, operation: Arithmetic, target: &mut Checked<N>, by: &Checked<N>) {
        target.fault = match target.fault.or(by.fault) {
            None if operation != Arithmetic::Add
                && target.number.length() + by.number.length() > self.most_bits =>
            {
                Some(Fault::TooLong)
            }
            None => target.number.update(operation, &by.number).err(),
            fault => fault,
        };
    }

    #[inline]
    fn call(&self, op: Op, [a, b, c]: [&Checked<N>; 3]) -> Checked<N> {
        let (x, y): (&N, &N) = (&a.number, &b.number);
        // The first four need no fractions.
        match (a.fault.or(b.fault).or(c.fault), op) {
            (Some(fault), _) => Err(fault),
            (_, Op::Call(Function::Min)) => Ok(if x.order(y).is_le() { x } else { y }.clone()),
            (_, Op::Call(Function::Max)) => Ok(if x.order(y).is_ge() { x } else { y }.clone()),
            (_, Op::Call(Function::Sign)) => Ok(x.signum()),
            (_, Op::Call(Function::Abs)) => {
                let mut size: N = N::zero();
                size.update(if x.is_negative() { Arithmetic::Sub } else { Arithmetic::Add }, x).map(|()| size)
            }
            (_, Op::Compare(comparison)) => {
                Ok(if comparison.holds_of(Some(x.order(y))) { N::one() } else { N::zero() })
            }
            (_, Op::Call(function)) => {
                let fractions: Vec<BigRational> = [a, b, c][..function.row().arity]
                    .iter()
                    .map(|operand| operand.number.to_rational())
                    .collect();
                call_on_fractions(
                    function,
                    std::array::from_fn(|place| &fractions[place.min(fractions.len() - 1)]),
                    self.most_bits,
                )
                .and_then(N::from_rational)
            }
            _ => {
                fraction::power(&x.to_rational(), &y.to_rational(), self.most_bits).and_then(N::from_rational)
            }
        }
        .into()
    }

    #[inline]
    fn truth(&self, condition: &Checked<N>) -> Option<bool> {
        condition.fault.is_none().then(|| !condition.number.is_zero())
    }

    fn run_sums(&self, components: &[&Checked<N>], targets: &mut [Checked<N>]) -> bool {
        N::run_sums(components, targets)
    }

    fn faulty(&self, _: &Checked<N>, fault: Fault) -> Checked<N> {
        Err(fault).into()
    }

    fn number(&self, value: &Checked<N>) -> Result<T, Fault> {
        let mut number: T = T::default();
        self.export(value, 0.0, &mut number).map(|()| number)
    }

    #[inline(always)]
    fn export(&self, value: &Checked<N>, _: f64, out: &mut T) -> Result<(), Fault> {
        value.fault.map_or_else(|| value.number.export(out), Err)
    }

    fn approximate(&self, value: &Checked<N>) -> [f64; 2] {
        let nearest: Option<f64> = value.number.to_rational().to_f64().filter(|_| value.fault.is_none());
        [roughly(nearest.unwrap_or(f64::NAN), value.number.is_zero()), 0.0]
    }
}

fn whole(value: BigRational) -> Result<BigInt, Fault> {
    if value.is_integer() { Ok(value.into_raw().0) } else { Err(Fault::NotWhole) }
}

macro_rules! machine_integers {
    ($($integer:ty),*) => {$(
        impl Exact for $integer {
            #[inline(always)]
            fn update(&mut self, operation: Arithmetic, by: &Self) -> Result<(), Fault> {
                *self = match operation {
                    Arithmetic::Add => self.checked_add(*by),
                    Arithmetic::Sub => self.checked_sub(*by),
                    Arithmetic::Mul => self.checked_mul(*by),
                    Arithmetic::Div if *by == 0 => return Err(Fault::Undefined),
                    Arithmetic::Div if self.wrapping_rem(*by) != 0 => return Err(Fault::NotWhole),
                    Arithmetic::Div => self.checked_div(*by),
                }
                .ok_or(Fault::Overflow)?;
                Ok(())
            }

            fn from_rational(value: BigRational) -> Result<Self, Fault> {
                whole(value)?.try_into().map_err(|_| Fault::Overflow)
            }

            fn to_rational(&self) -> BigRational {
                BigInt::from(*self).into()
            }
        }
    )*};
}

machine_integers!(i64, i128);

impl Exact for BigInt {
    #[inline]
    fn length(&self) -> u64 {
        self.bits()
    }
    #[inline(always)]
    fn update(&mut self, operation: Arithmetic, by: &Self) -> Result<(), Fault> {
        match operation {
            Arithmetic::Add => *self += by,
            Arithmetic::Sub => *self -= by,
            Arithmetic::Mul => *self *= by,
            Arithmetic::Div if by.is_zero() => return Err(Fault::Undefined),
            Arithmetic::Div => match self.div_rem(by) {
                (quotient, remainder) if remainder.is_zero() => *self = quotient,
                _ => return Err(Fault::NotWhole),
            },
        }
        Ok(())
    }

    fn from_rational(value: BigRational) -> Result<Self, Fault> {
        whole(value)
    }

    fn to_rational(&self) -> BigRational {
        self.clone().into()
    }

    fn run_sums(components: &[&Checked<Self>], targets: &mut [Checked<Self>]) -> bool {
        let numbers: Option<Vec<&BigInt>> = components
            .iter()
            .map(|component| component.fault.is_none().then_some(&component.number))
            .collect();
        let len: usize = targets.len();
        let cleared = targets.iter_mut().map(|target| {
            target.fault = None;
            &mut target.number
        });
        numbers.map(|numbers| packed::run_sums(&numbers, len, cleared)).is_some()
    }
}

impl Exact for BigRational {
    fn length(&self) -> u64 {
        fraction::bits(self)
    }

    /// `num-rational` recurses once for each term that two continued fractions share, and can overflow the stack.
    fn order(&self, other: &Self) -> Ordering {
        (self.numer() * other.denom()).cmp(&(other.numer() * self.denom()))
    }
    fn update(&mut self, operation: Arithmetic, by: &Self) -> Result<(), Fault> {
        match operation {
            Arithmetic::Div if by.is_zero() => return Err(Fault::Undefined),
            // `num-rational` would seek a common factor with 1, in time quadratic in the numerator's length.
            Arithmetic::Add | Arithmetic::Sub | Arithmetic::Mul if self.is_integer() && by.is_integer() => {
                let mut numerator: BigInt = std::mem::take(self).into_raw().0;
                numerator.update(operation, by.numer())?;
                *self = numerator.into();
            }
            Arithmetic::Add => *self += by,
            Arithmetic::Sub => *self -= by,
            Arithmetic::Mul => *self *= by,
            Arithmetic::Div => *self /= by,
        }
        Ok(())
    }

    fn from_rational(value: BigRational) -> Result<Self, Fault> {
        Ok(value)
    }

    fn to_rational(&self) -> BigRational {
        self.clone()
    }
}

impl<T: Exact> Carries<T> for BigRational {
    fn import(number: &T) -> Self {
        number.to_rational()
    }

    fn export(&self, out: &mut T) -> Result<(), Fault> {
        *out = T::from_rational(self.clone())?;
        Ok(())
    }
}

macro_rules! exact_grids {
    ($($number:ty),*; $($integer:ty),*) => {
        $(impl GridNumber for $number {
            type Fast = Exactly<Self, Self>;
            type Plain = Exactly<BigRational, Self>;

            fn epsilon(_: u32) -> f64 {
                0.0
            }

            fn fast(_: u32, _: u32, has_branches: bool) -> Self::Fast {
                Exactly { most_bits: if has_branches { MOST_BITS_IN_BRANCHES } else { MOST_BITS }, numbers: PhantomData }
            }

            fn plain(_: u32) -> Self::Plain {
                Exactly { most_bits: MOST_BITS, numbers: PhantomData }
            }
        })*

        $(impl Carries<$integer> for $integer {
            #[inline(always)]
            fn import(number: &Self) -> Self {
                <$integer>::clone(number)
            }

            #[inline(always)]
            fn export(&self, out: &mut Self) -> Result<(), Fault> {
                out.clone_from(self);
                Ok(())
            }
        })*
    };
}

exact_grids!(i64, i128, BigInt, BigRational; i64, i128, BigInt);
