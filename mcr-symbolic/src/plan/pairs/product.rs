//! The factors of a complex result. Their relative errors add, which the errors of their parts would not show.

use super::Lowering;
use super::arithmetic::Pair;
use crate::graph::{NodeId, Operator};
use crate::syntax::Product;

/// The operations and factors that are looked at.
const STEPS: usize = 64;

/// The error of a complex product is √5·ε/2 (Brent, Percival and Zimmermann). A quotient also has a square, of ε, and a division.
const PRODUCT_ERROR: f64 = 1.12;
const QUOTIENT_ERROR: f64 = PRODUCT_ERROR + 1.5;

impl Lowering<'_> {
    pub(super) fn product(&self, root: NodeId) -> Option<Product> {
        let (mut product, mut pending): (Product, Vec<NodeId>) = (Product::default(), vec![root]);
        let is_full = |node: NodeId| self.done[&node].value.re.and(self.done[&node].value.im).is_some();
        // Both loops share a constant.
        let parts = |z: Pair| {
            Vec::from_iter(z.re.into_iter().chain(z.im).filter(|&part| self.writer.graph.axes(part) != 0))
        };
        for _ in 0..STEPS {
            let Some(node) = pending.pop() else { return Some(product) };
            let (operands, value): (&[NodeId], Pair) = (self.source.operands(node), self.done[&node].value);
            product.rounding += match self
                .source
                .operator(node)
                .filter(|_| self.source.axes(node) != 0 && value.im.is_some())
            {
                Some(Operator::Neg) => 0.0,
                Some(Operator::Mul) if operands.iter().all(|&operand| is_full(operand)) => PRODUCT_ERROR,
                Some(Operator::Div) if is_full(operands[1]) => QUOTIENT_ERROR,
                Some(Operator::Mul | Operator::Div) => 0.5,
                _ => {
                    match self.writer.polar_forms.get(&value) {
                        Some(&(modulus, phasor)) => {
                            product.factors.extend([
                                (parts(Pair { re: modulus, im: None }), false),
                                (parts(phasor), true),
                            ]);
                            product.rounding += 0.5;
                        }
                        None => product.factors.push((parts(value), false)),
                    }
                    continue;
                }
            };
            pending.extend(operands);
        }
        None
    }
}
