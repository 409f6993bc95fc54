//! The sizes of a ring program's numbers, when one power of two scales every operand to an integer below 2⁶¹.
//!
//! A node of degree d then holds its value times the d-th power of that scale, which has the same sign. To add nodes
//! of different degrees, the lower one is multiplied by the scaled number 1, which counts as one more operand.

use std::collections::HashMap;

use mcr_core::program::{Op, Place, Program};
use num_bigint::BigUint;
use num_rational::BigRational;

use super::ring::Ring;
use crate::limits::{WORD_PRODUCTS, WORDS};

/// Each scaled operand is below this power of two. A difference of two then fits a word, and so on up a determinant.
pub const OPERAND_BITS: u64 = 61;

/// A program on signed integers of fixed sizes.
pub struct Words {
    /// The ring program, in which `One` is the scaled 1.
    pub program: Program<i128>,
    /// The words of each step's result.
    pub sizes: Vec<usize>,
    /// Whether the number 1 is scaled with the operands.
    pub has_unit: bool,
}

#[derive(Default)]
struct Sizer {
    program: Program<i128>,
    sizes: Vec<usize>,
    /// The degree of each step, and a bound on its size.
    bounds: Vec<(u32, BigUint)>,
    unit: Option<Place>,
    /// Each step times the unit.
    raised: HashMap<Place, Place>,
    products: usize,
}

/// `None` if a number or the work would be too large for code that is written out.
pub(super) fn sizes(ring: &Ring) -> Option<Words> {
    let (source, mut sizer): (Program<BigRational>, Sizer) =
        (ring.program(BigRational::clone), Sizer::default());
    let mut places: Vec<Place> = Vec::new();
    for step in source.steps.iter() {
        places.push(match step.0 {
            Op::Constant(index) => {
                let whole: i128 = source.constants[index as usize].numer().try_into().ok()?;
                let op: Op = sizer.program.constant(whole);
                sizer.push(op, &[], 0, whole.unsigned_abs().into())?
            }
            Op::Parameter(_) => sizer.operand(step.0)?,
            op => sizer
                .apply(op, source.operands(step).iter().map(|&operand| places[operand as usize]).collect())?,
        });
    }
    sizer.program.results = source.results.iter().map(|&result| places[result as usize]).collect();
    Some(Words { program: sizer.program, sizes: sizer.sizes, has_unit: sizer.unit.is_some() })
}

impl Sizer {
    fn push(&mut self, op: Op, operands: &[Place], degree: u32, bound: BigUint) -> Option<Place> {
        // One more bit for the sign.
        let words: usize = (bound.bits() + 1).div_ceil(64) as usize;
        self.sizes.push(words);
        self.bounds.push((degree, bound));
        (words <= WORDS && self.products + self.sizes.len() <= WORD_PRODUCTS)
            .then(|| self.program.push(op, operands))
    }

    fn operand(&mut self, op: Op) -> Option<Place> {
        self.push(op, &[], 1, (BigUint::from(1u8) << OPERAND_BITS) - 1u8)
    }

    fn bound(&self, step: Place) -> &(u32, BigUint) {
        &self.bounds[step as usize]
    }

    fn apply(&mut self, op: Op, mut operands: Vec<Place>) -> Option<Place> {
        let (degree, bound): (u32, BigUint) = match (op, &operands[..]) {
            (Op::Mul, &[a, b]) => {
                self.products += self.sizes[a as usize] * self.sizes[b as usize];
                (self.bound(a).0 + self.bound(b).0, &self.bound(a).1 * &self.bound(b).1)
            }
            (Op::Neg, &[a]) => self.bound(a).clone(),
            (Op::Call(_), _) => (0, 1u8.into()),
            _ => {
                let last: &mut [Place; 2] = operands.last_chunk_mut()?;
                let degree: u32 = self.bound(last[0]).0.max(self.bound(last[1]).0);
                *last = [self.raise(last[0], degree)?, self.raise(last[1], degree)?];
                let [a, b] = last.map(|operand| &self.bound(operand).1);
                (degree, if op == Op::Select { a.max(b).clone() } else { a + b })
            }
        };
        self.push(op, &operands, degree, bound)
    }

    fn raise(&mut self, mut step: Place, degree: u32) -> Option<Place> {
        // Zero has every degree.
        while self.bound(step).0 < degree && self.bound(step).1.bits() > 0 {
            let unit: Place = self.unit.or_else(|| self.operand(Op::One))?;
            let raised: Place =
                self.raised.get(&step).copied().or_else(|| self.apply(Op::Mul, vec![step, unit]))?;
            self.raised.insert(step, raised);
            (self.unit, step) = (Some(unit), raised);
        }
        Some(step)
    }
}
