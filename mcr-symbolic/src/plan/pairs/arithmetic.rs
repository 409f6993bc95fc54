//! Arithmetic on the two parts of complex numbers.

use std::collections::HashMap;

use crate::graph::{Comparison, Function, Graph, NodeId, Operator};
use crate::plan::by_squaring;

/// A real number, or `None` for one that is zero by its form.
pub(super) type Part = Option<NodeId>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Pair {
    pub(super) re: Part,
    pub(super) im: Part,
}

impl From<NodeId> for Pair {
    fn from(real: NodeId) -> Self {
        Self { re: Some(real), im: None }
    }
}

/// With the parts of a dividend and the square of a divisor within these factors of 1, no product in a quotient overflows or loses digits.
const QUOTIENT_REACH: (f64, f64) = (1e230, 1e120);

#[derive(Default)]
pub(super) struct Writer {
    pub(super) graph: Graph,
    /// What the formulas of the present operation need in order to hold.
    pub(super) needs: Vec<NodeId>,
    /// Whether it has taken a value to be real that may have an imaginary part.
    pub(super) has_assumed_real: bool,
    /// For each exponent that is given at run time, that it is a small whole number and not negative.
    pub(super) whole_exponents: Vec<NodeId>,
    /// Whether it takes those conditions to hold.
    pub(super) takes_exponents_as_whole: bool,
    /// The modulus and the phasor of each number that was made from those.
    pub(super) polar_forms: HashMap<Pair, (Part, Pair)>,
}

/// Operations on real numbers.
impl Writer {
    pub(super) fn real(&mut self, part: Part) -> NodeId {
        part.unwrap_or_else(|| self.graph.integer(0))
    }

    pub(super) fn parts(&mut self, z: Pair) -> [NodeId; 2] {
        [self.real(z.re), self.real(z.im)]
    }

    pub(super) fn of(&mut self, function: Function, arguments: &[NodeId]) -> NodeId {
        self.graph.apply(Operator::Call(function), arguments)
    }

    pub(super) fn plus(&mut self, a: Part, b: Part) -> Part {
        a.into_iter().chain(b).reduce(|a, b| self.graph.apply(Operator::Add, &[a, b]))
    }

    pub(super) fn minus(&mut self, a: Part, b: Part) -> Part {
        match (a, b) {
            (_, None) => a,
            (None, Some(b)) if self.graph.operator(b) == Some(Operator::Neg) => {
                Some(self.graph.operands(b)[0])
            }
            (None, Some(b)) => Some(self.graph.apply(Operator::Neg, &[b])),
            (Some(a), Some(b)) => Some(self.graph.apply(Operator::Sub, &[a, b])),
        }
    }

    pub(super) fn times(&mut self, a: Part, b: Part) -> Part {
        match [a?, b?].map(|factor| self.graph.as_integer(factor)) {
            [Some(1), _] => b,
            [_, Some(1)] => a,
            [Some(-1), _] => self.minus(None, b),
            [_, Some(-1)] => self.minus(None, a),
            // In one order, so that the two cross terms of a square are one.
            _ => Some(self.graph.apply(Operator::Mul, &[a.min(b)?, a.max(b)?])),
        }
    }

    pub(super) fn scaled(&mut self, a: Part, factor: f64) -> Part {
        let factor: NodeId = self.graph.double(factor);
        self.times(a, Some(factor))
    }

    pub(super) fn over(&mut self, a: Part, divisor: NodeId) -> Part {
        Some(self.graph.apply(Operator::Div, &[a?, divisor]))
    }

    pub(super) fn choice(&mut self, condition: NodeId, yes: Part, no: Part) -> Part {
        yes.or(no)?;
        let [yes, no] = [yes, no].map(|part| self.real(part));
        Some(self.graph.select(condition, yes, no))
    }

    pub(super) fn is_below(&mut self, a: NodeId, limit: f64) -> NodeId {
        let limit: NodeId = self.graph.double(limit);
        self.graph.compare(a, Comparison::Less, limit)
    }

    pub(super) fn is_above(&mut self, a: NodeId, limit: f64) -> NodeId {
        let limit: NodeId = self.graph.double(limit);
        self.graph.compare(limit, Comparison::Less, a)
    }

    /// That `size` is within a factor of `reach` of 1.
    pub(super) fn is_moderate(&mut self, size: NodeId, reach: f64) -> NodeId {
        let (above, below): (NodeId, NodeId) =
            (self.is_above(size, reach.recip()), self.is_below(size, reach));
        self.graph.and(above, below)
    }

    pub(super) fn all(&mut self, conditions: impl IntoIterator<Item = Option<NodeId>>) -> Option<NodeId> {
        conditions.into_iter().flatten().reduce(|a, b| self.graph.and(a, b))
    }

    /// `operator` on `operands`, which need to be real. With `may_be_nan` they need to be numbers too.
    pub(super) fn on_reals(&mut self, operator: Operator, operands: &[Pair], may_be_nan: bool) -> Pair {
        let zero: NodeId = self.graph.integer(0);
        let reals: Vec<NodeId> = operands.iter().map(|operand| operand.re.unwrap_or(zero)).collect();
        for (operand, &real) in operands.iter().zip(&reals) {
            self.needs.extend(operand.im.map(|im| self.graph.compare(im, Comparison::Equal, zero)));
            self.needs.extend(may_be_nan.then(|| self.graph.compare(real, Comparison::Equal, real)));
        }
        self.graph.apply(operator, &reals).into()
    }
}

/// Operations on complex numbers.
impl Writer {
    pub(super) fn one(&mut self) -> Pair {
        self.graph.integer(1).into()
    }

    pub(super) fn add(&mut self, z: Pair, w: Pair) -> Pair {
        Pair { re: self.plus(z.re, w.re), im: self.plus(z.im, w.im) }
    }

    pub(super) fn sub(&mut self, z: Pair, w: Pair) -> Pair {
        Pair { re: self.minus(z.re, w.re), im: self.minus(z.im, w.im) }
    }

    pub(super) fn neg(&mut self, z: Pair) -> Pair {
        Pair { re: self.minus(None, z.re), im: self.minus(None, z.im) }
    }

    pub(super) fn conj(&mut self, z: Pair) -> Pair {
        Pair { im: self.minus(None, z.im), ..z }
    }

    pub(super) fn mul(&mut self, z: Pair, w: Pair) -> Pair {
        let [ac, bd, ad, bc] =
            [(z.re, w.re), (z.im, w.im), (z.re, w.im), (z.im, w.re)].map(|(a, b)| self.times(a, b));
        Pair { re: self.minus(ac, bd), im: self.plus(ad, bc) }
    }

    pub(super) fn select(&mut self, condition: NodeId, yes: Pair, no: Pair) -> Pair {
        Pair { re: self.choice(condition, yes.re, no.re), im: self.choice(condition, yes.im, no.im) }
    }

    /// The real part of z·w̄.
    pub(super) fn dot(&mut self, z: Pair, w: Pair) -> NodeId {
        let products: [Part; 2] = [self.times(z.re, w.re), self.times(z.im, w.im)];
        let sum: Part = self.plus(products[0], products[1]);
        self.real(sum)
    }

    /// |re| + |im|
    fn size(&mut self, z: Pair) -> NodeId {
        let [re, im] = [z.re, z.im].map(|part| Some(self.of(Function::Abs, &[part?])));
        let sum: Part = self.plus(re, im);
        self.real(sum)
    }

    pub(super) fn div(&mut self, z: Pair, w: Pair) -> Pair {
        let (z, divisor): (Pair, NodeId) = match (w.re, w.im) {
            (_, None) => (z, self.real(w.re)),
            (None, Some(im)) => (Pair { re: z.im, im: self.minus(None, z.re) }, im),
            (Some(re), Some(im)) => {
                let is_constant: bool = self.graph.axes(re) | self.graph.axes(im) == 0;
                if is_constant && [z.re, z.im].into_iter().flatten().any(|part| self.graph.axes(part) != 0) {
                    let inverse: Pair = self.recip(w);
                    return self.mul(z, inverse);
                }
                let factor: Pair = if is_constant { self.near_one(w) } else { w };
                let (square, turned): (NodeId, Pair) = (self.dot(w, factor), self.conj(factor));
                if !is_constant {
                    self.need_moderate(z, square);
                }
                (self.mul(z, turned), square)
            }
        };
        Pair { re: self.over(z.re, divisor), im: self.over(z.im, divisor) }
    }

    /// `w` times the power of two that brings |re| + |im| to between ¼ and 1. That changes no rounding of a quotient, but keeps it from overflowing early.
    fn near_one(&mut self, w: Pair) -> Pair {
        let (size, minus_one): (NodeId, NodeId) = (self.size(w), self.graph.integer(-1));
        let is_moderate: NodeId = self.is_moderate(size, 1e290);
        self.needs.push(is_moderate);
        let exponent: NodeId = self.of(Function::Log2, &[size]);
        let exponent: NodeId = self.of(Function::Floor, &[exponent]);
        let exponent: NodeId = self.graph.apply(Operator::Sub, &[minus_one, exponent]);
        let scale: NodeId = self.of(Function::Exp2, &[exponent]);
        self.mul(w, scale.into())
    }

    fn need_moderate(&mut self, dividend: Pair, square: NodeId) {
        let (size, zero): (NodeId, NodeId) = (self.size(dividend), self.graph.integer(0));
        let of_divisor: NodeId = self.is_moderate(square, QUOTIENT_REACH.1);
        self.needs.push(of_divisor);
        if self.graph.as_integer(size).is_none() {
            let (is_moderate, is_zero): (NodeId, NodeId) =
                (self.is_moderate(size, QUOTIENT_REACH.0), self.graph.compare(size, Comparison::Equal, zero));
            self.needs.push(self.graph.or(is_moderate, is_zero));
        }
    }

    pub(super) fn recip(&mut self, z: Pair) -> Pair {
        let one: Pair = self.one();
        self.div(one, z)
    }

    pub(super) fn whole_power(&mut self, z: Pair, exponent: i64) -> Pair {
        if z.im.is_some() && exponent != 0 {
            let power: Pair = by_squaring(z, exponent.unsigned_abs(), |z, w| self.mul(z, w));
            return if exponent < 0 { self.recip(power) } else { power };
        }
        let (mut base, mut exponent): (NodeId, i64) = (self.real(z.re), exponent);
        // An even power of a modulus needs no root.
        if let (Some(Operator::Call(Function::Hypot)), &[re, im], 0) =
            (self.graph.operator(base), self.graph.operands(base), exponent % 2)
        {
            let sides: Pair = Pair { re: Some(re), im: Some(im) };
            (base, exponent) = (self.dot(sides, sides), exponent / 2);
        }
        let exponent: NodeId = self.graph.integer(exponent);
        self.graph.apply(Operator::Pow, &[base, exponent]).into()
    }
}
