//! The arithmetic of a [`Scalar`], one operation at a time.

use std::marker::PhantomData;

use mcr_core::program::Op;

use super::roughly;
use crate::engine::generic::calculator::{Calculator, GridNumber};
use crate::engine::generic::{Arithmetic, Given};
use crate::grid::Coordinate;
use crate::number::Fault;
use crate::number::{Interval, Scalar, operate};

/// What a program needs of a real type beyond [`Scalar`].
pub trait RealNumber: Scalar + Coordinate {
    /// `given`, to `bits` bits if the type has a precision.
    fn of(given: &Given, bits: u32) -> Self;

    /// Rounds to `bits` bits, if the type has a precision.
    fn narrowed(self, _bits: u32) -> Self {
        self
    }

    /// Its width, if it is an interval.
    fn spread(&self) -> f64 {
        0.0
    }

    /// Whether it is neither NaN, nor infinite, nor empty, nor unbounded.
    fn is_bounded(&self) -> bool;
}

/// `T` with `working` bits, for results of `bits` bits.
pub struct Directly<T> {
    bits: u32,
    working: u32,
    number: PhantomData<T>,
}

impl<T> Directly<T> {
    pub(super) fn new(bits: u32, working: u32) -> Self {
        Self { bits, working, number: PhantomData }
    }
}

impl<T: RealNumber> Calculator for Directly<T> {
    type Number = T;
    type Value = T;

    fn given(&self, given: &Given) -> T {
        T::of(given, self.working)
    }

    #[inline]
    fn import(&self, number: &T) -> T {
        number.clone().narrowed(self.working)
    }

    #[inline(always)]
    fn update(&self, operation: Arithmetic, target: &mut T, by: &T) {
        match operation {
            Arithmetic::Add => *target += by,
            Arithmetic::Sub => *target -= by,
            Arithmetic::Mul => *target *= by,
            Arithmetic::Div => *target /= by,
        }
    }

    fn call(&self, op: Op, operands @ [a, b, _]: [&T; 3]) -> T {
        let Op::Compare(comparison) = op else {
            return operate(op, |place| operands[place]).expect("it is a call or a power");
        };
        T::decide(a, comparison, b)
            .map_or_else(|| T::either(&a.lift(0.0), &a.lift(1.0)), |holds| a.lift(f64::from(holds)))
    }

    fn truth(&self, condition: &T) -> Option<bool> {
        if condition.is_zero() { Some(false) } else { condition.compare(condition).map(|_| true) }
    }

    fn either(&self, _: &T, [yes, no]: [&T; 2]) -> T {
        T::either(yes, no)
    }

    fn number(&self, value: &T) -> Result<T, Fault> {
        Ok(value.clone())
    }

    #[inline]
    fn export(&self, value: &T, _: f64, out: &mut T) -> Result<(), Fault> {
        *out = value.clone().narrowed(self.bits);
        Ok(())
    }

    fn spread(&self, value: &T) -> f64 {
        value.spread()
    }

    fn approximate(&self, value: &T) -> [f64; 2] {
        [if value.is_bounded() { roughly(value.approximate(), value.is_zero()) } else { f64::NAN }, 0.0]
    }
}

impl RealNumber for Interval {
    fn spread(&self) -> f64 {
        self.width()
    }
    fn of(given: &Given, _: u32) -> Self {
        match given {
            Given::Rational(value) => value.into(),
            Given::Float(value, _) => (*value).into(),
            Given::Pi => Self::ENTIRE.pi(),
            Given::Interval(value) => *value,
            _ => f64::NAN.into(),
        }
    }

    fn is_bounded(&self) -> bool {
        self.0.is_bounded()
    }
}

impl GridNumber for Interval {
    type Fast = Directly<Self>;
    type Plain = Directly<Self>;

    fn epsilon(_: u32) -> f64 {
        f64::EPSILON
    }

    fn whole_bits(_: u32) -> Option<u64> {
        Some(f64::MANTISSA_DIGITS.into())
    }

    fn fast(bits: u32, _: u32, _: bool) -> Directly<Self> {
        Self::plain(bits)
    }

    fn plain(bits: u32) -> Directly<Self> {
        Directly::new(bits, bits)
    }
}
