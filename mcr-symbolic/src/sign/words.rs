//! The sizes of a ring program's numbers, when one power of two scales every operand to an integer below 2⁶¹.
//!
//! A node of degree d then holds its value times the d-th power of that scale, which has the same sign. To add nodes
//! of different degrees, the lower one is multiplied by the scaled number 1, which counts as one more operand.

use std::collections::HashMap;

use num_bigint::BigUint;
use num_traits::Signed;

use super::ring::Ring;
use crate::graph::{Node, NodeId, Operator};
use crate::limits::{WORD_PRODUCTS, WORDS};

/// Each scaled operand is below this power of two. A difference of two then fits a word, and so on up a determinant.
pub const OPERAND_BITS: u64 = 61;

/// A program on signed integers of fixed sizes.
pub struct Words {
    /// Each step, with the words of its result. Operands are earlier steps.
    pub steps: Vec<(Step, usize)>,
    /// The step of the ring's result.
    pub result: usize,
    /// The step of each of the ring's checks.
    pub checks: Vec<usize>,
    /// Whether the number 1 is scaled with the operands.
    pub has_unit: bool,
}

/// One step.
#[derive(Clone, Debug)]
pub enum Step {
    /// A scaled operand, or with `None` the scaled 1.
    Operand(Option<usize>),
    /// A constant that fits.
    Constant(i128),
    /// An operator of the ring.
    Apply(Operator, Vec<usize>),
}

struct Sizer {
    steps: Vec<(Step, usize)>,
    /// The degree of each step, and a bound on its size.
    bounds: Vec<(u32, BigUint)>,
    unit: Option<usize>,
    /// Each step times the unit.
    raised: HashMap<usize, usize>,
    products: usize,
}

/// `None` if a number or the work would be too large for code that is written out.
pub(super) fn sizes(ring: &Ring) -> Option<Words> {
    let mut sizer: Sizer =
        Sizer { steps: Vec::new(), bounds: Vec::new(), unit: None, raised: HashMap::new(), products: 0 };
    let mut places: HashMap<NodeId, usize> = HashMap::new();
    for node in ring.steps() {
        let operands: Vec<usize> = ring.operands(node).iter().map(|operand| places[operand]).collect();
        let place: usize = match &ring.graph[node] {
            Node::Apply(operator, _) => sizer.apply(*operator, operands)?,
            Node::Number(whole) => sizer.push(
                Step::Constant(whole.numer().try_into().ok()?),
                0,
                whole.numer().abs().to_biguint()?,
            )?,
            Node::Parameter(index) => sizer.operand(Some(*index))?,
            _ => return None,
        };
        places.insert(node, place);
    }
    let checks: Vec<usize> = ring.checks.iter().map(|check| places[&check.sign]).collect();
    Some(Words { steps: sizer.steps, result: places[&ring.result], checks, has_unit: sizer.unit.is_some() })
}

impl Sizer {
    fn push(&mut self, step: Step, degree: u32, bound: BigUint) -> Option<usize> {
        // One more bit for the sign.
        let words: usize = (bound.bits() + 1).div_ceil(64) as usize;
        self.steps.push((step, words));
        self.bounds.push((degree, bound));
        (words <= WORDS && self.products + self.steps.len() <= WORD_PRODUCTS).then_some(self.steps.len() - 1)
    }

    fn operand(&mut self, index: Option<usize>) -> Option<usize> {
        self.push(Step::Operand(index), 1, (BigUint::from(1u8) << OPERAND_BITS) - 1u8)
    }

    fn apply(&mut self, operator: Operator, mut operands: Vec<usize>) -> Option<usize> {
        let (degree, bound): (u32, BigUint) = match operator {
            Operator::Mul => {
                self.products += self.steps[operands[0]].1 * self.steps[operands[1]].1;
                let [a, b] = [0, 1].map(|place| &self.bounds[operands[place]]);
                (a.0 + b.0, &a.1 * &b.1)
            }
            Operator::Neg => self.bounds[operands[0]].clone(),
            Operator::Call(_) => (0, 1u8.into()),
            _ => {
                let first: usize = operands.len() - 2;
                let degree: u32 = self.bounds[operands[first]].0.max(self.bounds[operands[first + 1]].0);
                for operand in &mut operands[first..] {
                    *operand = self.raise(*operand, degree)?;
                }
                let [a, b] = [first, first + 1].map(|place| &self.bounds[operands[place]].1);
                (degree, if operator == Operator::Select { a.max(b).clone() } else { a + b })
            }
        };
        self.push(Step::Apply(operator, operands), degree, bound)
    }

    fn raise(&mut self, mut step: usize, degree: u32) -> Option<usize> {
        // Zero has every degree.
        while self.bounds[step].0 < degree && self.bounds[step].1.bits() > 0 {
            let unit: usize = self.unit.or_else(|| self.operand(None))?;
            let raised: usize =
                self.raised.get(&step).copied().or_else(|| self.apply(Operator::Mul, vec![step, unit]))?;
            self.raised.insert(step, raised);
            (self.unit, step) = (Some(unit), raised);
        }
        Some(step)
    }
}
