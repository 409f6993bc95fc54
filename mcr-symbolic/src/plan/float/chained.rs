//! The chain that replaces a call, what that needs of the grid, and what keeps the function's exact values and its range.

use super::bounds::Bounded;
use super::drift::Estimate;
use super::proof::StandIn;
use super::seeds::{Base, Residual, Unit};
use super::split::Split;
use super::tuner::Tuner;
use super::{Dataflow, Instruction, Technique, ValueId};
use crate::graph::{ChainRule, Comparison, Family, Function, NodeId, Ratio};

impl Tuner<'_> {
    /// The chain of `function`, where one is allowed and pays. A quotient of waves has none: near its
    /// poles it needs the relative accuracy of a vector function.
    pub(super) fn chain(
        &mut self,
        node: NodeId,
        technique: Technique,
        function: Function,
        argument: Bounded,
    ) -> Option<Bounded> {
        let scalar_error: f64 = function.row().scalar_error;
        let keeps_zeros: bool = self.demands[&node].relative;
        match function.chain() {
            ChainRule::Product => {
                let base: Base =
                    if function == Function::Exp { Base::E } else { Base::Other(self.flow.number(2.0)) };
                let chain: Bounded = self.growth_chain(node, technique, base, argument, false)?;
                Some(Bounded { relative: chain.relative + scalar_error, ..chain })
            }
            ChainRule::Wave(Family::Circular, ratio @ (Ratio::Sine | Ratio::Cosine)) if !keeps_zeros => {
                self.wave_chain(node, technique, (ratio, Unit::Radian), argument, scalar_error)
            }
            // Only a corrected chain keeps the zeros at whole and half numbers.
            ChainRule::HalfTurns(ratio) if !keeps_zeros => self.wave_chain(
                node,
                technique.min(Technique::CorrectedChain),
                (ratio, Unit::HalfTurn),
                argument,
                scalar_error,
            ),
            // As (eᶿ ± e⁻ᶿ)/2, since the hyperbolic addition theorem cancels when its arguments do.
            ChainRule::Wave(Family::Hyperbolic, ratio)
                if ratio == Ratio::Cosine || (ratio == Ratio::Sine && !keeps_zeros) =>
            {
                let rising: Bounded = self.growth_chain(node, technique, Base::E, argument, false)?;
                let falling: Bounded = self.growth_chain(node, technique, Base::E, argument, true)?;
                let flow: &mut Dataflow = self.flow;
                let (sum, difference) =
                    (flow.add(rising.value, falling.value), flow.sub(rising.value, falling.value));
                let (cosh, sinh): (ValueId, ValueId) = (flow.scaled(sum, 0.5), flow.scaled(difference, 0.5));
                let own: f64 = 0.5 + scalar_error;
                let result: Bounded = match ratio {
                    Ratio::Cosine => {
                        let one: ValueId = flow.number(1.0);
                        let is_below: ValueId = flow.less(cosh, one);
                        Bounded::within(flow.select(is_below, one, cosh), rising.relative + own)
                    }
                    _ => Bounded {
                        absolute: Some(flow.scaled(cosh, rising.relative)),
                        ..Bounded::within(sinh, own)
                    },
                };
                Some(Bounded { sure: flow.all([rising.sure, falling.sure]), ..result })
            }
            _ => None,
        }
    }

    /// Whether the chain at `node` must give the values that are floats exactly.
    fn keeps_exact_values(&self, node: NodeId) -> bool {
        self.pairs.is_none_or(|pairs| !pairs.factors.contains(&node))
    }

    /// Starts a chain at `node`, whose argument counts times ln `base`, and notes what it needs of the grid.
    fn begin_chain(
        &mut self,
        node: NodeId,
        technique: Technique,
        argument: Bounded,
        base: Base,
        reach: f64,
        may_check: bool,
    ) -> Option<Begun> {
        let is_plain: bool = argument.is_exact() && argument.sure.is_none();
        let split: &Split =
            self.splits.get(&node).filter(|_| technique >= Technique::CorrectedChain && is_plain)?;
        let flow: &mut Dataflow = self.flow;
        let base_varies: bool = matches!(base, Base::Other(base) if flow.level(base) != 0);
        // The plain loop's own partial sums may overflow where the parts do not, which makes this size infinite.
        let written: Option<ValueId> =
            flow.estimate(argument.value).map(|estimate| estimate.size).filter(|_| !base_varies);
        let drift: Option<Estimate> = written.and_then(|_| flow.drift(self.graph, split));
        (may_check || drift.is_some()).then_some(())?;
        self.conditions.push(drift.and(written).map(|size| flow.is_within(size, flow.huge())));
        let technique: Technique = if drift.is_some() { technique } else { Technique::CorrectedChain };
        let (residual, most_drift): (Residual, f64) = match technique {
            Technique::QuickChain => (Residual::Ignored, self.policy.allowance.min(flow.correctable_drift())),
            _ => (Residual::Corrected { argument: argument.value, drift }, flow.correctable_drift()),
        };
        let error: Option<ValueId> = drift.and_then(|drift| drift.error);
        for (bound, limit) in [(drift.map(|drift| drift.size), reach), (error, most_drift)] {
            let natural: Option<ValueId> = bound.map(|bound| flow.natural_exponent(base, bound));
            self.conditions.push(natural.map(|natural| flow.is_within(natural, limit)));
        }
        if !self.techniques.contains(&(node, technique)) {
            self.techniques.push((node, technique));
        }
        self.blocks = self.blocks.max(split.blocks());
        Some(Begun {
            parts: flow.parts(self.graph, split),
            residual,
            ignored: error.filter(|_| technique == Technique::QuickChain).map(|error| (error, most_drift)),
            is_one_chain: drift.is_some() && split.groups.is_empty(),
        })
    }

    /// c^`argument`, or with `inverse` its reciprocal, within the returned distance of the true value.
    pub(super) fn growth_chain(
        &mut self,
        node: NodeId,
        technique: Technique,
        base: Base,
        argument: Bounded,
        inverse: bool,
    ) -> Option<Bounded> {
        let Begun { mut parts, mut residual, ignored, is_one_chain } =
            self.begin_chain(node, technique, argument, base, self.flow.growth_reach(), false)?;
        let keeps_exact_values: bool = self.keeps_exact_values(node);
        let flow: &mut Dataflow = self.flow;
        if inverse {
            parts.iter_mut().for_each(|part| *part = flow.neg(*part));
            if let Residual::Corrected { argument, .. } = &mut residual {
                *argument = flow.neg(*argument);
            }
        }
        if let (Base::Other(base), Residual::Corrected { .. }) = (base, residual) {
            // The quantum is a multiple of 1/ln c.
            let (one, tiny): (ValueId, ValueId) = (flow.number(1.0), flow.number(flow.epsilon()));
            let rate: ValueId = flow.natural_exponent(Base::Other(base), one);
            let rate: ValueId = flow.abs(rate);
            self.conditions.push(Some(flow.less(tiny, rate)));
        }
        let chain: Bounded = flow.growth(base, &parts, residual);
        let exponent: ValueId = if inverse { flow.neg(argument.value) } else { argument.value };
        let chain: Bounded =
            if keeps_exact_values { flow.with_exact_powers(chain, base, exponent) } else { chain };
        let size: Option<ValueId> =
            (is_one_chain && ignored.is_some()).then(|| flow.growth_size(base, &parts)).flatten();
        Some(Bounded {
            relative: chain.relative + ignored.map_or(0.0, |(_, most)| most),
            size,
            overflows_alike: true,
            ..chain
        })
    }

    fn wave_chain(
        &mut self,
        node: NodeId,
        technique: Technique,
        (ratio, unit): (Ratio, Unit),
        argument: Bounded,
        scalar_error: f64,
    ) -> Option<Bounded> {
        // Tables and windows have one axis, and rely on the signs near a zero, which a drift would blur.
        let technique: Technique =
            if self.flow.rank == 1 { technique.min(Technique::CorrectedChain) } else { technique };
        let scale: Base = unit.scale(self.flow);
        let Begun { parts, residual, ignored, .. } =
            self.begin_chain(node, technique, argument, scale, self.flow.wave_reach(), true)?;
        let keeps_exact_values: bool = self.keeps_exact_values(node);
        let flow: &mut Dataflow = self.flow;
        let (chain, error): (Bounded, ValueId) = flow.wave((ratio, unit), &parts, residual);
        if !keeps_exact_values {
            let of_plain: ValueId = flow.number(scalar_error);
            let own: ValueId = flow.plus(error, of_plain);
            return Some(Bounded { absolute: flow.sum(Some(own), ignored.map(|(drift, _)| drift)), ..chain });
        }
        // A value that the chain cannot tell from a peak becomes that. This moves it by at most `error` + 2, with the rounding of the threshold and
        // the drift's effect, which is of second order there. A corrected chain does the same at zero, which moves a value by less.
        let [zero, two, below_one, scalar_error] =
            [0.0, 2.0, 1.0 - flow.epsilon(), scalar_error].map(|number| flow.number(number));
        let noise: ValueId = flow.scaled(error, flow.epsilon());
        let peak: ValueId = flow.sub(below_one, noise);
        let value: ValueId = match ignored {
            None => flow.apply(Instruction::Snap, &[chain.value, noise, peak]),
            Some(_) if ratio == Ratio::Cosine => flow.apply(Instruction::Peak, &[chain.value, peak]),
            Some(_) => {
                let is_zero: ValueId =
                    flow.apply(Instruction::Compare(Comparison::Equal), &[argument.value, zero]);
                let capped: ValueId = flow.apply(Instruction::Peak, &[chain.value, peak]);
                flow.select(is_zero, argument.value, capped)
            }
        };
        let (moved, own): (ValueId, ValueId) = (flow.plus(error, two), flow.plus(error, scalar_error));
        let moved: ValueId = ignored.map_or(moved, |(drift, _)| flow.max(drift, moved));
        Some(Bounded { value, absolute: Some(flow.plus(own, moved)), ..chain })
    }
}

impl Dataflow {
    /// `chain`, which is c^`exponent`, with the powers that are floats exact.
    ///
    /// For t = `exponent`·ln c within √ε of zero it is 1 + t, which is within ε. Further out, no error or drift of a chain can carry it to the
    /// wrong side of 1. No other power of e is a float. A power of another c ≠ 1 is one only if c is a perfect 2ᵏ-th power, where 2ᵏ is the
    /// denominator of the exponent. That bounds k, and such exponents are left to the plain loop.
    fn with_exact_powers(&mut self, chain: Bounded, base: Base, exponent: ValueId) -> Bounded {
        let (natural, one): (ValueId, ValueId) = (self.natural_exponent(base, exponent), self.number(1.0));
        let (is_near, linear): (ValueId, ValueId) =
            (self.is_within(natural, self.epsilon().sqrt()), self.add(one, natural));
        let is_long: Option<ValueId> = matches!(base, Base::Other(_)).then(|| {
            let scaled: ValueId = self.scaled(exponent, self.by_type(128.0, 1024.0));
            let whole: ValueId = self.apply(Instruction::Floor, &[scaled]);
            self.less(whole, scaled)
        });
        let (value, stand_in): (ValueId, ValueId) =
            (self.select(is_near, linear, chain.value), self.raise(Base::E, natural).0);
        self.stand_ins.insert(value, StandIn::Near(stand_in));
        Bounded { value, sure: self.all([chain.sure, is_long]), ..chain }
    }
}

/// What both kinds of chain start from.
struct Begun {
    parts: Vec<ValueId>,
    residual: Residual,
    /// The drift that a quick chain ignores, and the most that it can be.
    ignored: Option<(ValueId, f64)>,
    /// Whether the parts are the seed and the steps of one sum chain, and have known sizes.
    is_one_chain: bool,
}
