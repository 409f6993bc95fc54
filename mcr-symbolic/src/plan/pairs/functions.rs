//! The principal value of each function in real functions. On a cut, a zero of either sign counts as positive.

use super::arithmetic::{Pair, Part, Writer};
use crate::graph::Function::{self, *};
use crate::graph::{Node, NodeId, Operator, Property};
use crate::plan::float::never_negative;

/// Up to here, the square of a hyperbolic sine is finite.
const TANH_REACH: f64 = 300.0;

impl Writer {
    /// `function` of `arguments`, unless it has no such formula and some argument `is_surely_complex`.
    pub(super) fn call(
        &mut self,
        function: Function,
        arguments: &[Pair],
        may_be_nan: bool,
        is_surely_complex: impl Fn() -> bool,
    ) -> Option<Pair> {
        let (z, is_real): (Pair, bool) =
            (arguments[0], arguments.iter().all(|argument| argument.im.is_none()));
        let stays_real: bool = is_real
            && (!function.is(Property::Cut)
                || matches!(function, Sqrt | Ln | Log2 | Log10 | Ln1p) && self.is_never_negative(z));
        match function {
            Re => return Some(Pair { im: None, ..z }),
            Im => return Some(Pair { re: z.im, im: None }),
            Atan2 => {
                let arguments: Vec<Pair> = arguments
                    .iter()
                    .map(|&z| Pair { re: Some(self.without_minus_zero(z.re)), ..z })
                    .collect();
                return Some(self.on_reals(Operator::Call(Atan2), &arguments, false));
            }
            _ if stays_real || function.is(Property::RealOnly) => {
                return Some(self.on_reals(
                    Operator::Call(function),
                    arguments,
                    may_be_nan && matches!(function, Min | Max),
                ));
            }
            _ => {}
        }
        if let Some(value) = self.elementary(function, z) {
            return Some(value);
        }
        (is_real || !is_surely_complex()).then_some(())?;
        self.has_assumed_real = true;
        let (value, x): (Pair, NodeId) = (
            self.on_reals(Operator::Call(function), arguments, false),
            self.real(arguments[arguments.len() - 1].re),
        );
        let off_cut: Option<NodeId> = match function {
            LnGamma => Some(self.is_above(x, 0.0)),
            AssociatedLegendre => {
                let size: NodeId = self.of(Abs, &[x]);
                Some(self.is_below(size, 1.0))
            }
            _ => return Some(value).filter(|_| !function.is(Property::Cut)),
        };
        self.needs.extend(off_cut);
        Some(value)
    }

    fn elementary(&mut self, function: Function, z: Pair) -> Option<Pair> {
        let (one, half): (Pair, Pair) = (self.one(), self.graph.double(0.5).into());
        let mut reciprocal_of =
            |function: Function| self.elementary(function, z).map(|value| self.recip(value));
        Some(match function {
            Cot => reciprocal_of(Tan)?,
            Sec => reciprocal_of(Cos)?,
            Csc => reciprocal_of(Sin)?,
            Coth => reciprocal_of(Tanh)?,
            Sech => reciprocal_of(Cosh)?,
            Csch => reciprocal_of(Sinh)?,
            Abs => self.modulus(z).into(),
            Exp => {
                let modulus: Part = self.at(Exp, z.re);
                self.polar(modulus, z.im)
            }
            Exp2 => {
                let two: Pair = self.graph.integer(2).into();
                self.power(two, z)
            }
            // eᵃ·cos b − 1 = (eᵃ − 1)·cos b − 2·sin²(b/2)
            Expm1 => {
                let half_angle: Part = self.scaled(z.im, 0.5);
                let [rise, cosine, sine] =
                    [(Expm1, z.re), (Cos, z.im), (Sin, half_angle)].map(|(function, x)| self.at(function, x));
                let (first, square): (Part, Part) = (self.times(rise, cosine), self.times(sine, sine));
                let second: Part = self.scaled(square, 2.0);
                Pair { re: self.minus(first, second), im: self.elementary(Exp, z)?.im }
            }
            Sin => self.products([(Sin, z.re), (Cosh, z.im)], [(Cos, z.re), (Sinh, z.im)]),
            Sinh => self.products([(Sinh, z.re), (Cos, z.im)], [(Cosh, z.re), (Sin, z.im)]),
            Cosh => self.products([(Cosh, z.re), (Cos, z.im)], [(Sinh, z.re), (Sin, z.im)]),
            Cos => {
                let mirrored: Pair = self.products([(Cos, z.re), (Cosh, z.im)], [(Sin, z.re), (Sinh, z.im)]);
                self.conj(mirrored)
            }
            Sinpi | Cospi => {
                let pi: NodeId = self.graph.intern(Node::Pi);
                let height: Part = self.times(Some(pi), z.im);
                let other: Function = if function == Sinpi { Cospi } else { Sinpi };
                let value: Pair =
                    self.products([(function, z.re), (Cosh, height)], [(other, z.re), (Sinh, height)]);
                if function == Sinpi { value } else { self.conj(value) }
            }
            Sinc => {
                let sine: Pair = self.elementary(Sin, z)?;
                let modulus: NodeId = self.dot(z, z);
                let is_off_zero: NodeId = self.is_above(modulus, 0.0);
                self.needs.push(is_off_zero);
                self.div(sine, z)
            }
            Logistic => {
                let back: Pair = self.neg(z);
                let power: Pair = self.elementary(Exp, back)?;
                let sum: Pair = self.add(one, power);
                self.recip(sum)
            }
            Tanh => self.tanh(z),
            Tan => self.turned(Tanh, z)?,
            Atan => self.turned(Atanh, z)?,
            Asinh => self.turned(Asin, z)?,
            Sqrt => self.sqrt(z),
            Ln => self.ln(z),
            Log2 | Log10 => {
                let (modulus, base): (NodeId, NodeId) =
                    (self.moderate_modulus(z), self.graph.integer(if function == Log2 { 2 } else { 10 }));
                let (angle, rate): (Part, NodeId) = (self.angle(z), self.of(Ln, &[base]));
                Pair { re: Some(self.of(function, &[modulus])), im: self.over(angle, rate) }
            }
            Ln1p => self.ln1p(z),
            // Where z is above the cut, −z is below it.
            Atanh => {
                let mirrored: Pair = Pair { re: self.minus(None, z.re), ..z };
                let [more, less] = [z, mirrored].map(|z| self.ln1p(z));
                let less: Pair = self.conj(less);
                let difference: Pair = self.sub(more, less);
                self.mul(half, difference)
            }
            Asin | Acos | Acosh => self.arc(function, z),
            _ => return None,
        })
    }

    /// `function` of a real number.
    pub(super) fn at(&mut self, function: Function, x: Part) -> Part {
        let x: NodeId = self.real(x);
        Some(self.of(function, &[x])).filter(|&value| self.graph.as_integer(value) != Some(0))
    }

    /// The number each of whose parts is the product of two real functions.
    fn products(&mut self, re: [(Function, Part); 2], im: [(Function, Part); 2]) -> Pair {
        let [re, im] = [re, im].map(|factors| {
            let [first, second] = factors.map(|(function, x)| self.at(function, x));
            self.times(first, second)
        });
        Pair { re, im }
    }

    pub(super) fn polar(&mut self, modulus: Part, angle: Part) -> Pair {
        let phasor: Pair = Pair { re: self.at(Cos, angle), im: self.at(Sin, angle) };
        let value: Pair = self.mul(Pair { re: modulus, im: None }, phasor);
        self.polar_forms.insert(value, (modulus, phasor));
        value
    }

    /// −i·g(iz)
    fn turned(&mut self, function: Function, z: Pair) -> Option<Pair> {
        let turned: Pair = Pair { re: self.minus(None, z.im), im: z.re };
        let value: Pair = self.elementary(function, turned)?;
        Some(Pair { re: value.im, im: self.minus(None, value.re) })
    }

    pub(super) fn is_never_negative(&mut self, z: Pair) -> bool {
        let real: NodeId = self.real(z.re);
        z.im.is_none() && never_negative(&self.graph, &[real]).contains(&real)
    }

    fn without_minus_zero(&mut self, x: Part) -> NodeId {
        let (x, zero): (NodeId, NodeId) = (self.real(x), self.graph.integer(0));
        self.graph.apply(Operator::Add, &[x, zero])
    }

    pub(super) fn modulus(&mut self, z: Pair) -> NodeId {
        match (z.re, z.im) {
            (Some(re), Some(im)) => self.of(Hypot, &[re, im]),
            (re, im) => {
                let only: NodeId = self.real(re.or(im));
                self.of(Abs, &[only])
            }
        }
    }

    fn angle(&mut self, z: Pair) -> Part {
        if z.im.is_some() {
            let sides: [NodeId; 2] = [z.im, z.re].map(|side| self.without_minus_zero(side));
            return Some(self.of(Atan2, &sides));
        }
        let (x, pi): (NodeId, NodeId) = (self.real(z.re), self.graph.intern(Node::Pi));
        let is_negative: NodeId = self.is_below(x, 0.0);
        self.choice(is_negative, Some(pi), None).filter(|_| !self.is_never_negative(z))
    }

    /// |z|, for a function that needs it to be finite and to have all its digits.
    fn moderate_modulus(&mut self, z: Pair) -> NodeId {
        let modulus: NodeId = self.modulus(z);
        if z.re.and(z.im).is_some() {
            let is_moderate: NodeId = self.is_moderate(modulus, 1e300);
            self.needs.push(is_moderate);
        }
        modulus
    }

    pub(super) fn ln(&mut self, z: Pair) -> Pair {
        let modulus: NodeId = self.moderate_modulus(z);
        Pair { re: Some(self.of(Ln, &[modulus])), im: self.angle(z) }
    }

    /// Near zero, the real part comes from |1 + z|² − 1 = a·(2 + a) + b².
    fn ln1p(&mut self, z: Pair) -> Pair {
        let (one, two): (Pair, Pair) = (self.one(), self.graph.integer(2).into());
        let (shifted, twice_shifted): (Pair, Pair) = (self.add(one, z), self.add(two, z));
        let (far, excess, square): (Pair, NodeId, NodeId) =
            (self.ln(shifted), self.dot(z, twice_shifted), self.dot(z, z));
        let (twice, is_near): (NodeId, NodeId) = (self.of(Ln1p, &[excess]), self.is_below(square, 0.25));
        let near: Part = self.scaled(Some(twice), 0.5);
        Pair { re: self.choice(is_near, near, far.re), ..far }
    }

    /// The larger part is √(|z|/2 + |a|/2), in which nothing cancels, and the other is b over twice that.
    fn sqrt(&mut self, z: Pair) -> Pair {
        let ([a, b], modulus): ([NodeId; 2], NodeId) = (self.parts(z), self.modulus(z));
        let is_left: NodeId = self.is_below(a, 0.0);
        if z.im.is_none() {
            let root: Part = Some(self.of(Sqrt, &[modulus]));
            return self.select(is_left, Pair { re: None, im: root }, Pair { re: root, im: None });
        }
        let (width, is_moderate): (NodeId, NodeId) = (self.of(Abs, &[a]), self.is_moderate(modulus, 1e300));
        self.needs.push(is_moderate);
        let sum: Part = self.plus(Some(modulus), Some(width));
        let (mean, half_height): (Part, Part) = (self.scaled(sum, 0.5), self.scaled(z.im, 0.5));
        let larger: Part = self.at(Sqrt, mean);
        let (divisor, is_below): (NodeId, NodeId) = (self.real(larger), self.is_below(b, 0.0));
        let (smaller, back): (Part, Part) = (self.over(half_height, divisor), self.minus(None, larger));
        let left: Pair = Pair { re: self.at(Abs, smaller), im: self.choice(is_below, back, larger) };
        self.select(is_left, left, Pair { re: larger, im: smaller })
    }

    /// (sinh a·cosh a + i·sin b·cos b)/(sinh²a + cos²b), in which nothing cancels.
    fn tanh(&mut self, z: Pair) -> Pair {
        let roots: Pair = Pair { re: self.at(Sinh, z.re), im: self.at(Cos, z.im) };
        let (dividend, divisor): (Pair, NodeId) =
            (self.products([(Sinh, z.re), (Cosh, z.re)], [(Sin, z.im), (Cos, z.im)]), self.dot(roots, roots));
        let is_near: Option<NodeId> = self.at(Abs, z.re).map(|width| self.is_below(width, TANH_REACH));
        self.needs.extend(is_near);
        self.div(dividend, divisor.into())
    }

    /// Kahan's formulas, in √(1 + z) and in √(1 − z) or √(z − 1).
    fn arc(&mut self, function: Function, z: Pair) -> Pair {
        let one: Pair = self.one();
        let less: Pair =
            if function == Acosh { self.sub(z, one) } else { Pair { re: self.minus(one.re, z.re), ..z } };
        let [less, more] = [less, self.add(one, z)].map(|z| self.sqrt(z));
        // Where z is above the cut, 1 − z is below it.
        let less: Pair = if function == Acosh { less } else { self.conj(less) };
        let turned: Pair = self.conj(less);
        let (product, crossed): (Pair, Pair) = (self.mul(less, more), self.mul(turned, more));
        let mut angle = |y: Part, x: Part, factor: f64| {
            let sides: [NodeId; 2] = self.parts(Pair { re: y, im: x });
            let angle: NodeId = self.of(Atan2, &sides);
            self.scaled(Some(angle), factor)
        };
        match function {
            Asin => Pair { re: angle(z.re, product.re, 1.0), im: self.at(Asinh, crossed.im) },
            Acos => {
                let mirrored: Pair =
                    Pair { re: angle(less.re, more.re, 2.0), im: self.at(Asinh, crossed.im) };
                self.conj(mirrored)
            }
            _ => Pair { im: angle(less.im, more.re, 2.0), re: self.at(Asinh, crossed.re) },
        }
    }
}
