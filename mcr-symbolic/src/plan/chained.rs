//! The chain that replaces a call, what that needs of the grid, and what keeps the function's exact values and its range.

use super::bounds::Bounded;
use super::drift::Estimate;
use super::proof::StandIn;
use super::seeds::{Base, Residual};
use super::split::Split;
use super::tuner::Tuner;
use super::{Instruction, Method, Program, ValueId};
use crate::graph::{ChainRule, Comparison, Family, Function, NodeId, Ratio};

impl Tuner<'_> {
    /// The chain of `function`, where one is allowed and pays. A quotient of waves has none: near its
    /// poles it needs the relative accuracy of a vector function.
    pub(super) fn chain(
        &mut self,
        node: NodeId,
        method: Method,
        function: Function,
        argument: Bounded,
    ) -> Option<Bounded> {
        let scalar_error: f64 = function.row().scalar_error;
        let keeps_zeros: bool = self.demands[&node].relative;
        match function.row().chain {
            ChainRule::Exponential => {
                let base: Base =
                    if function == Function::Exp { Base::E } else { Base::Other(self.program.number(2.0)) };
                let chain: Bounded = self.growth_chain(node, method, base, argument, false)?;
                Some(Bounded { relative: chain.relative + scalar_error, ..chain })
            }
            ChainRule::Wave(Family::Circular, ratio @ (Ratio::Sine | Ratio::Cosine)) if !keeps_zeros => {
                self.wave_chain(node, method, ratio, argument, scalar_error)
            }
            // As (eᶿ ± e⁻ᶿ)/2, since the hyperbolic addition theorem cancels when its arguments do.
            ChainRule::Wave(Family::Hyperbolic, ratio)
                if ratio == Ratio::Cosine || (ratio == Ratio::Sine && !keeps_zeros) =>
            {
                let rising: Bounded = self.growth_chain(node, method, Base::E, argument, false)?;
                let falling: Bounded = self.growth_chain(node, method, Base::E, argument, true)?;
                let program: &mut Program = self.program;
                let (sum, difference) =
                    (program.add(rising.value, falling.value), program.sub(rising.value, falling.value));
                let (cosh, sinh): (ValueId, ValueId) =
                    (program.scaled(sum, 0.5), program.scaled(difference, 0.5));
                let own: f64 = 0.5 + scalar_error;
                let result: Bounded = match ratio {
                    Ratio::Cosine => {
                        let one: ValueId = program.number(1.0);
                        let is_below: ValueId = program.less(cosh, one);
                        Bounded::within(program.select(is_below, one, cosh), rising.relative + own)
                    }
                    _ => Bounded {
                        absolute: Some(program.scaled(cosh, rising.relative)),
                        ..Bounded::within(sinh, own)
                    },
                };
                Some(Bounded { sure: program.all([rising.sure, falling.sure]), ..result })
            }
            _ => None,
        }
    }

    /// Starts a chain at `node`, whose argument counts times ln `base`, and notes what it needs of the grid.
    fn begin_chain(
        &mut self,
        node: NodeId,
        method: Method,
        argument: Bounded,
        base: Base,
        reach: f64,
        may_check: bool,
    ) -> Option<Begun> {
        let is_plain: bool = argument.is_exact() && argument.sure.is_none();
        let split: &Split =
            self.splits.get(&node).filter(|_| method >= Method::CorrectedChain && is_plain)?;
        let program: &mut Program = self.program;
        let base_varies: bool = matches!(base, Base::Other(base) if program.level(base) != 0);
        // The plain loop's own partial sums may overflow where the parts do not, which makes this size infinite.
        let written: Option<ValueId> =
            program.estimate(argument.value).map(|estimate| estimate.size).filter(|_| !base_varies);
        let drift: Option<Estimate> = written.and_then(|_| program.drift(self.graph, split));
        (may_check || drift.is_some()).then_some(())?;
        self.conditions.push(drift.and(written).map(|size| program.is_within(size, program.huge())));
        let method: Method = if drift.is_some() { method } else { Method::CorrectedChain };
        let (residual, most_drift): (Residual, f64) = match method {
            Method::QuickChain => (Residual::Ignored, self.policy.allowance.min(program.correctable_drift())),
            _ => (Residual::Corrected { argument: argument.value, drift }, program.correctable_drift()),
        };
        let error: Option<ValueId> = drift.and_then(|drift| drift.error);
        for (bound, limit) in [(drift.map(|drift| drift.size), reach), (error, most_drift)] {
            let natural: Option<ValueId> = bound.map(|bound| program.natural_exponent(base, bound));
            self.conditions.push(natural.map(|natural| program.is_within(natural, limit)));
        }
        if !self.methods.contains(&(node, method)) {
            self.methods.push((node, method));
        }
        self.blocks = self.blocks.max(split.blocks());
        Some(Begun {
            parts: program.parts(self.graph, split),
            residual,
            ignored: error.filter(|_| method == Method::QuickChain).map(|error| (error, most_drift)),
            is_one_chain: drift.is_some() && split.groups.is_empty(),
        })
    }

    /// c^`argument`, or with `inverse` its reciprocal, within the returned distance of the true value.
    pub(super) fn growth_chain(
        &mut self,
        node: NodeId,
        method: Method,
        base: Base,
        argument: Bounded,
        inverse: bool,
    ) -> Option<Bounded> {
        let Begun { mut parts, mut residual, ignored, is_one_chain } =
            self.begin_chain(node, method, argument, base, self.program.growth_reach(), false)?;
        let program: &mut Program = self.program;
        if inverse {
            parts.iter_mut().for_each(|part| *part = program.neg(*part));
            if let Residual::Corrected { argument, .. } = &mut residual {
                *argument = program.neg(*argument);
            }
        }
        if let (Base::Other(base), Residual::Corrected { .. }) = (base, residual) {
            // The quantum is a multiple of 1/ln c.
            let (one, tiny): (ValueId, ValueId) = (program.number(1.0), program.number(program.epsilon()));
            let rate: ValueId = program.natural_exponent(Base::Other(base), one);
            let rate: ValueId = program.abs(rate);
            self.conditions.push(Some(program.less(tiny, rate)));
        }
        let chain: Bounded = program.growth(base, &parts, residual);
        let exponent: ValueId = if inverse { program.neg(argument.value) } else { argument.value };
        let chain: Bounded = program.with_exact_powers(chain, base, exponent);
        let size: Option<ValueId> =
            (is_one_chain && ignored.is_some()).then(|| program.growth_size(base, &parts)).flatten();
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
        method: Method,
        ratio: Ratio,
        argument: Bounded,
        scalar_error: f64,
    ) -> Option<Bounded> {
        // Tables and windows have one axis, and rely on the signs near a zero, which a drift would blur.
        let method: Method = if self.program.rank == 1 { method.min(Method::CorrectedChain) } else { method };
        let Begun { parts, residual, ignored, .. } =
            self.begin_chain(node, method, argument, Base::E, self.program.wave_reach(), true)?;
        let program: &mut Program = self.program;
        let (chain, error): (Bounded, ValueId) = program.wave(ratio, &parts, residual);
        // A value that the chain cannot tell from a peak becomes that. This moves it by at most `error` + 2, with the rounding of the threshold and
        // the drift's effect, which is of second order there. A corrected chain does the same at zero, which moves a value by less.
        let [zero, two, below_one, scalar_error] =
            [0.0, 2.0, 1.0 - program.epsilon(), scalar_error].map(|number| program.number(number));
        let noise: ValueId = program.scaled(error, program.epsilon());
        let peak: ValueId = program.sub(below_one, noise);
        let value: ValueId = match ignored {
            None => program.apply(Instruction::Snap, &[chain.value, noise, peak]),
            Some(_) if ratio == Ratio::Cosine => program.apply(Instruction::Peak, &[chain.value, peak]),
            Some(_) => {
                let is_zero: ValueId =
                    program.apply(Instruction::Compare(Comparison::Equal), &[argument.value, zero]);
                let capped: ValueId = program.apply(Instruction::Peak, &[chain.value, peak]);
                program.select(is_zero, argument.value, capped)
            }
        };
        let (moved, own): (ValueId, ValueId) = (program.plus(error, two), program.plus(error, scalar_error));
        let moved: ValueId = ignored.map_or(moved, |(drift, _)| program.max(drift, moved));
        Some(Bounded { value, absolute: Some(program.plus(own, moved)), ..chain })
    }
}

impl Program {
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
