//! Powers whose exponent is no whole literal.

use super::arithmetic::{Pair, Part, Writer};
use crate::graph::Function::{Abs, Cospi, Exp, Floor, Mod, Sinpi};
use crate::graph::{Comparison, Node, NodeId, Operator};

/// Below this, a power whose exponent turns out to be whole is multiplied out.
const LARGEST_WHOLE: i64 = 32;

impl Writer {
    pub(super) fn power(&mut self, z: Pair, w: Pair) -> Pair {
        let exponent: NodeId = self.real(w.re);
        let is_parameter = |node: NodeId| matches!(self.graph[node], Node::Parameter(_));
        let may_be_whole: bool = self.graph.axes(exponent) == 0
            && self.graph.nodes().reachable(&[exponent]).into_iter().any(is_parameter);
        if may_be_whole && z.im.is_some() {
            self.multiplied_out_if_whole(z, w)
        } else {
            self.by_logarithm(z, w)
        }
    }

    fn by_logarithm(&mut self, z: Pair, w: Pair) -> Pair {
        let (modulus, [exponent, _]): (NodeId, [NodeId; 2]) = (self.modulus(z), self.parts(w));
        let is_positive: bool = self.is_never_negative(z);
        let base: NodeId = if is_positive { self.real(z.re) } else { modulus };
        let size: Part = Some(if w.re.is_some() {
            self.graph.apply(Operator::Pow, &[base, exponent])
        } else {
            self.graph.integer(1)
        });
        if z.im.or(w.im).is_none() {
            let (x, phasor): (NodeId, Pair) =
                (self.real(z.re), Pair { re: self.at(Cospi, w.re), im: self.at(Sinpi, w.re) });
            let (is_negative, right): (NodeId, Pair) = (self.is_below(x, 0.0), Pair { re: size, im: None });
            let left: Pair = self.mul(right, phasor);
            return if is_positive { right } else { self.select(is_negative, left, right) };
        }
        let logarithm: Pair = self.ln(z);
        let product: Pair = self.mul(w, logarithm);
        let size: Part = if is_positive || w.im.is_none() { size } else { self.at(Exp, product.re) };
        let value: Pair = self.polar(size, product.im);
        if self.graph.as_integer(modulus).is_none_or(|whole| whole == 0) {
            let is_off_zero: NodeId = self.is_above(modulus, 0.0);
            self.needs.push(is_off_zero);
        }
        value
    }

    fn multiplied_out_if_whole(&mut self, z: Pair, w: Pair) -> Pair {
        let ([exponent, height], zero): ([NodeId; 2], NodeId) = (self.parts(w), self.graph.integer(0));
        let (size, is_negative): (NodeId, NodeId) = (self.of(Abs, &[exponent]), self.is_below(exponent, 0.0));
        let mut count: NodeId = self.of(Floor, &[size]);
        let tests: [NodeId; 3] = [
            self.graph.compare(count, Comparison::Equal, size),
            self.graph.compare(height, Comparison::Equal, zero),
            self.is_below(size, LARGEST_WHOLE as f64),
        ];
        let is_whole: NodeId = self.all(tests.map(Some)).unwrap_or(zero);
        let (two, mut square, mut power): (NodeId, Pair, Pair) = (self.graph.integer(2), z, self.one());
        for _ in 0..LARGEST_WHOLE.ilog2() {
            let (bit, product): (NodeId, Pair) = (self.of(Mod, &[count, two]), self.mul(power, square));
            let (is_set, half): (NodeId, NodeId) =
                (self.is_above(bit, 0.0), self.graph.apply(Operator::Div, &[count, two]));
            (power, square, count) =
                (self.select(is_set, product, power), self.mul(square, square), self.of(Floor, &[half]));
        }
        if self.takes_exponents_as_whole {
            return power;
        }
        let (other, is_not_negative): (Pair, NodeId) = (self.by_logarithm(z, w), self.graph.not(is_negative));
        self.whole_exponents.push(self.graph.and(is_whole, is_not_negative));
        let earlier: usize = self.needs.len();
        let inverse: Pair = self.recip(power);
        let inverts: NodeId = self.graph.and(is_whole, is_negative);
        let does_not_invert: NodeId = self.graph.not(inverts);
        for need in &mut self.needs[earlier..] {
            *need = self.graph.or(does_not_invert, *need);
        }
        let whole: Pair = self.select(is_negative, inverse, power);
        self.select(is_whole, whole, other)
    }
}
