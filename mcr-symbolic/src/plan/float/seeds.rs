//! Product and wave chains on floats.
//!
//! With θ = p₁ + p₂ (+ p₃), cᶿ is the product of the c^pₖ, and e^(iθ) that of the e^(ipₖ). Each factor is a
//! table on fewer dimensions, filled from its closed form. The plain loop's θ is rounded, so it differs
//! from the sum of the parts by some δ, and there are two ways to deal with that.
//!
//! A *quick* chain ignores δ, and has `drift` bound it for the whole grid.
//!
//! A *corrected* chain rounds the parts to multiples of a quantum, so that their sum is exact. It then
//! knows δ at each point, and multiplies by 1 + δ·ln c or 1 + iδ. That follows the plain loop however large
//! θ is. It needs δ to be small and the parts to be in range. Where `drift` cannot show that for the whole
//! grid, each point of a wave is checked, and then bad parts can only put it in doubt. The checks of an exponential would cost as much as its vector function.

use super::bounds::Bounded;
use super::drift::Estimate;
use super::exact::At;
use super::split::Split;
use super::{Dataflow, Instruction, Value, ValueId, VectorCall};
use crate::graph::{Function, Graph, NodeId, Ratio};

/// The relative error of each of a sine and a cosine that are computed together, in ε.
pub const SEED_ERROR: f64 = 1.5;

/// That of a vector power, and of a scalar power.
pub const POWER_ERRORS: (f64, f64) = (1.25, 1.0);

/// That of a vector power with a fixed exponent.
pub const FIXED_POWER_ERROR: f64 = 4.5;

/// That of a complex product, relative to its modulus: √5·ε/2 (Brent, Percival and Zimmermann).
const ROTATION_ERROR: f64 = 1.12;

/// A correction rounds by ε in all, and with |δ| ≤ 2√ε it leaves out at most δ²/2 = 2ε.
const CORRECTION_ERROR: f64 = 3.0;

/// The base of an exponential.
#[derive(Clone, Copy)]
pub(super) enum Base {
    E,
    Other(ValueId),
}

/// What the argument of a wave is measured in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Unit {
    Radian,
    HalfTurn,
}

impl Unit {
    fn radians(self) -> f64 {
        if self == Self::Radian { 1.0 } else { std::f64::consts::PI }
    }

    /// A base whose logarithm is a little over its radians. The limits on the argument of a chain count times that.
    pub(super) fn scale(self, flow: &mut Dataflow) -> Base {
        if self == Self::Radian { Base::E } else { Base::Other(flow.number(24.0)) }
    }
}

/// What is done about δ.
#[derive(Clone, Copy)]
pub(super) enum Residual {
    /// It is ignored.
    Ignored,
    /// It is corrected, from the plain loop's `argument`. Where the `drift` is known, the caller keeps
    /// the parts within reach and the drift within [`Dataflow::correctable_drift`]. Otherwise each point is checked.
    Corrected { argument: ValueId, drift: Option<Estimate> },
}

impl Dataflow {
    /// The tables whose sum is the argument of `split`.
    pub(super) fn parts(&mut self, graph: &Graph, split: &Split) -> Vec<ValueId> {
        let mut parts: Vec<ValueId> = Vec::new();
        if let Some((group, steps)) = &split.chained {
            parts.push(self.exact(graph, group.sum, At::BlockStart));
            parts.extend(self.chain_steps(graph, steps));
        }
        parts.extend(split.groups.iter().map(|group| self.exact(graph, group.sum, At::Point)));
        parts
    }

    /// At the index a + b + c, of a span, a block and an offset, {φ₀, +, φ₁, +, φ₂} has moved on from
    /// a + b by c·(φ₁ + φ₂·(a + (c − 1)/2)) + φ₂·b·c.
    pub(super) fn chain_steps(&mut self, graph: &Graph, steps: &[NodeId]) -> Vec<ValueId> {
        let [span, block, offset] = self.digits().map(|digit| self.intern(Value::Steps(digit)));
        let slope: ValueId = self.exact(graph, steps[0], At::Point);
        let Some(&curvature) = steps.get(1) else { return vec![self.mul(offset, slope)] };
        let curvature: ValueId = self.exact(graph, curvature, At::Point);
        let (one, half): (ValueId, ValueId) = (self.number(1.0), self.number(0.5));
        let before: ValueId = self.sub(offset, one);
        let midway: ValueId = self.mul(before, half);
        let midway: ValueId = self.add(span, midway);
        let gained: ValueId = self.mul(curvature, midway);
        let mean_slope: ValueId = self.add(slope, gained);
        let gain: ValueId = self.mul(curvature, block);
        vec![self.mul(offset, mean_slope), self.mul(offset, gain)]
    }

    /// The largest |θ·ln c| for which cᶿ is normal.
    pub(super) fn growth_reach(&self) -> f64 {
        self.by_type(87.0, 707.0)
    }

    /// The largest part of a corrected wave. Three of them sum exactly, as multiples of about √ε.
    pub(super) fn wave_reach(&self) -> f64 {
        self.by_type(512.0, 16_777_216.0)
    }

    /// `exponent`·ln c
    pub(super) fn natural_exponent(&mut self, base: Base, exponent: ValueId) -> ValueId {
        let Base::Other(base) = base else { return exponent };
        let form = if self.level(base) == 0 {
            Instruction::Call
        } else {
            |ln| Instruction::Vector(VectorCall::Of(ln))
        };
        let rate: ValueId = self.apply(form(Function::Ln), &[base]);
        self.mul(exponent, rate)
    }

    /// c^`exponent` by the fastest call, and that call's error.
    pub(super) fn raise(&mut self, base: Base, exponent: ValueId) -> (ValueId, f64) {
        let vector = |call: VectorCall| Instruction::Vector(call);
        match base {
            Base::E => (
                self.apply(vector(VectorCall::Of(Function::Exp)), &[exponent]),
                Function::Exp.row().vector_error.unwrap_or(0.0),
            ),
            Base::Other(base) => (self.apply(vector(VectorCall::Power), &[base, exponent]), POWER_ERRORS.0),
        }
    }

    /// c^(Σ `parts`). The caller keeps the parts within reach, and adds the effect of a δ that is ignored.
    pub(super) fn growth(&mut self, base: Base, parts: &[ValueId], residual: Residual) -> Bounded {
        let Residual::Corrected { argument, .. } = residual else {
            return self.product_of_powers(base, parts);
        };
        let reach: f64 = self.growth_reach();
        let one: ValueId = self.number(1.0);
        let (rate, natural_reach): (ValueId, ValueId) =
            (self.natural_exponent(base, one), self.number(reach));
        let rate: ValueId = self.abs(rate);
        let limit: ValueId =
            if matches!(base, Base::E) { natural_reach } else { self.div(natural_reach, rate) };
        let (parts, sums) = self.quantise(parts, limit, false);
        let product: Bounded = self.product_of_powers(base, &parts);
        let residual: ValueId = self.sub(argument, sums[sums.len() - 1]);
        let residual: ValueId = self.natural_exponent(base, residual);
        let value: ValueId = self.mul_add(product.value, residual, product.value);
        Bounded::within(value, product.relative + CORRECTION_ERROR)
    }

    /// A bound on c^(Σ `parts`) over a whole block: its seed, times the most that the other parts can add.
    pub(super) fn growth_size(&mut self, base: Base, parts: &[ValueId]) -> Option<ValueId> {
        let mut size: ValueId = self.raise(base, parts[0]).0;
        for &part in &parts[1..] {
            let largest: ValueId = self.estimate(part)?.size;
            let largest: ValueId = self.natural_exponent(base, largest);
            let largest: ValueId = self.abs(largest);
            let factor: ValueId = self.apply(Instruction::Call(Function::Exp), &[largest]);
            size = self.mul(size, factor);
        }
        Some(size)
    }

    fn product_of_powers(&mut self, base: Base, parts: &[ValueId]) -> Bounded {
        let (mut value, mut relative): (ValueId, f64) = self.raise(base, parts[0]);
        for &part in &parts[1..] {
            let (factor, error) = self.raise(base, part);
            (value, relative) = (self.mul(value, factor), relative + error + 0.5);
        }
        Bounded::within(value, relative)
    }

    /// The sine or the cosine of Σ `parts`, and its error, which is that of e^(iθ), whose modulus is 1.
    pub(super) fn wave(
        &mut self,
        (ratio, unit): (Ratio, Unit),
        parts: &[ValueId],
        residual: Residual,
    ) -> (Bounded, ValueId) {
        let mut error: ValueId =
            self.number(parts.len() as f64 * (SEED_ERROR + ROTATION_ERROR) - ROTATION_ERROR);
        let (parts, residual, checked): (Vec<ValueId>, Option<ValueId>, bool) = match residual {
            Residual::Ignored => (parts.to_vec(), None, false),
            Residual::Corrected { argument, drift } => {
                let (limit, correction): (ValueId, ValueId) = self.wave_quantum(drift, unit);
                let (parts, sums) = self.quantise(parts, limit, drift.is_none());
                error = self.plus(error, correction);
                let residual: ValueId = self.sub(argument, sums[sums.len() - 1]);
                (parts, Some(self.scaled(residual, unit.radians())), drift.is_none())
            }
        };
        let seed = |flow: &mut Self, part: ValueId| -> [ValueId; 2] {
            (if unit == Unit::Radian {
                [Function::Sin, Function::Cos]
            } else {
                [Function::Sinpi, Function::Cospi]
            })
            .map(|function| flow.apply(Instruction::Vector(VectorCall::Of(function)), &[part]))
        };
        let mut seeds: Vec<[ValueId; 2]> = parts.iter().map(|&part| seed(self, part)).collect();
        if let (Some(residual), Some([sine, cosine])) = (residual, seeds.last_mut()) {
            let back: ValueId = self.neg(residual);
            (*sine, *cosine) = (self.mul_add(residual, *cosine, *sine), self.mul_add(back, *sine, *cosine));
        }
        let [sine, cosine] = seeds[1..].iter().fold(seeds[0], |[sine, cosine], &[by_sine, by_cosine]| {
            let (cross, straight, minus_sine) =
                (self.mul(cosine, by_sine), self.mul(cosine, by_cosine), self.neg(sine));
            [self.mul_add(sine, by_cosine, cross), self.mul_add(minus_sine, by_sine, straight)]
        });
        let wave: Bounded = Bounded {
            value: if ratio == Ratio::Sine { sine } else { cosine },
            relative: 0.0,
            absolute: Some(error),
            sure: residual.filter(|_| checked).map(|residual| self.is_small(residual)),
            size: Some(self.number(1.0)),
            overflows_alike: true,
        };
        (wave, error)
    }

    /// The limit that a corrected wave's parts are quantised by, and the error of its correction.
    ///
    /// Parts of a known size take that as their limit. Each of three then moves by half an ulp of 6·limit, so |δ| ≤ ε·(9·limit + drift). The correction
    /// rounds by ε and leaves out δ²/2.
    fn wave_quantum(&mut self, drift: Option<Estimate>, unit: Unit) -> (ValueId, ValueId) {
        let Some(Estimate { size, error }) = drift else {
            let reach: f64 = if unit == Unit::Radian { self.wave_reach() } else { self.wave_reach() / 4.0 };
            return (self.number(reach), self.number(CORRECTION_ERROR));
        };
        let one: ValueId = self.number(1.0);
        let (limit, half_epsilon): (ValueId, f64) = (self.plus(size, one), 0.5 * self.epsilon());
        let moved: ValueId = self.scaled(limit, 9.0);
        let moved: ValueId = error.map_or(moved, |error| self.plus(moved, error));
        let square: ValueId = self.times(moved, moved);
        let left_out: ValueId = self.scaled(square, half_epsilon * unit.radians().powi(2));
        (limit, self.plus(left_out, one))
    }

    /// The drift, in ε, that leaves |δ| ≤ 2√ε. Quantising moves each of three parts by half a quantum, and a
    /// quantum is at most √ε, which leaves √ε/2.
    pub(super) fn correctable_drift(&self) -> f64 {
        0.5 / self.epsilon().sqrt()
    }

    fn is_small(&mut self, residual: ValueId) -> ValueId {
        self.is_within(residual, 2.0 * self.epsilon().sqrt())
    }

    /// Rounds each part by adding and subtracting 5·`limit`, or if `checked` makes it NaN past `limit`. Returns the
    /// parts and their running sums.
    ///
    /// The shifted part is at least 4·`limit`, so the rounded part is a multiple of an ulp of
    /// that, and a sum of three is below it and so exact.
    fn quantise(&mut self, parts: &[ValueId], limit: ValueId, checked: bool) -> (Vec<ValueId>, Vec<ValueId>) {
        let (shift, nan): (ValueId, ValueId) = (self.scaled(limit, 5.0), self.number(f64::NAN));
        let (mut rounded, mut sums): (Vec<ValueId>, Vec<ValueId>) = (Vec::new(), Vec::new());
        for &part in parts {
            let (size, shifted): (ValueId, ValueId) = (self.abs(part), self.add(part, shift));
            let (fits, multiple): (ValueId, ValueId) = (self.at_most(size, limit), self.sub(shifted, shift));
            let part: ValueId = if checked { self.select(fits, multiple, nan) } else { multiple };
            sums.push(sums.last().map_or(part, |&sum| self.add(sum, part)));
            rounded.push(part);
        }
        (rounded, sums)
    }
}
