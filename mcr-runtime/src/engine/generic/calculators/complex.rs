//! Complex doubles, with the principal value of each function.

use mcr_core::program::{Comparison, Op};
use num_complex::Complex64 as Z;

use crate::engine::generic::calculator::{Calculator, GridNumber};
use crate::engine::generic::{Arithmetic, Given};
use crate::number::complex::{UNDEFINED, power, quotient};
use crate::number::{Fault, call_on_complex};

/// The arithmetic of `Complex<f64>`.
pub struct Complexes;

impl Calculator for Complexes {
    type Number = Z;
    type Value = Z;

    fn given(&self, given: &Given) -> Z {
        given.as_complex()
    }

    #[inline]
    fn import(&self, number: &Z) -> Z {
        *number
    }

    #[inline(always)]
    fn update(&self, operation: Arithmetic, target: &mut Z, by: &Z) {
        match operation {
            Arithmetic::Add => *target += by,
            Arithmetic::Sub => *target -= by,
            Arithmetic::Mul => *target *= by,
            Arithmetic::Div => *target = quotient(*target, *by),
        }
    }

    fn call(&self, op: Op, operands: [&Z; 3]) -> Z {
        // Adding zero turns −0 into 0, so a point on a branch cut always takes the principal side.
        let operands @ [a, b, _] = operands.map(|operand| operand + Z::ZERO);
        match op {
            Op::Call(function) => call_on_complex(function, operands.each_ref()),
            Op::Compare(Comparison::Equal) => f64::from(a == b).into(),
            Op::Compare(comparison) if a.im == 0.0 && b.im == 0.0 => {
                f64::from(comparison.holds_of(a.re.partial_cmp(&b.re))).into()
            }
            Op::Pow => power(a, b),
            _ => UNDEFINED,
        }
    }

    fn truth(&self, condition: &Z) -> Option<bool> {
        (!condition.is_nan()).then_some(condition.re != 0.0)
    }

    #[inline]
    fn number(&self, value: &Z) -> Result<Z, Fault> {
        Ok(*value)
    }

    fn approximate(&self, value: &Z) -> [f64; 2] {
        [value.re, value.im]
    }
}

impl GridNumber for Z {
    type Fast = Complexes;
    type Plain = Complexes;

    const IS_DOUBLE: bool = true;

    fn epsilon(_: u32) -> f64 {
        f64::EPSILON
    }

    fn whole_bits(_: u32) -> Option<u64> {
        Some(f64::MANTISSA_DIGITS.into())
    }

    fn fast(_: u32, _: u32, _: bool) -> Complexes {
        Complexes
    }

    fn plain(_: u32) -> Complexes {
        Complexes
    }
}
