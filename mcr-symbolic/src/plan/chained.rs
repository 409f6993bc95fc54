//! The chain that replaces a call, and what that needs of the grid.

use super::bounds::Bounded;
use super::drift::Estimate;
use super::seeds::{Base, Residual};
use super::split::Split;
use super::tuner::Tuner;
use super::{Method, Program, ValueId};
use crate::graph::{ChainRule, Family, Function, NodeId, Ratio};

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
                    Ratio::Cosine => Bounded::within(cosh, rising.relative + own),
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
        self.conditions.push(drift.and(written).map(|size| program.is_within(size, program.huge())));
        let method: Method = if drift.is_some() { method } else { Method::CorrectedChain };
        let (residual, most_drift): (Residual, f64) = match method {
            Method::QuickChain => (Residual::Ignored, self.policy.allowance.min(program.correctable_drift())),
            _ => (
                Residual::Corrected { argument: argument.value, checked: drift.is_none() },
                program.correctable_drift(),
            ),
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
            self.begin_chain(node, method, argument, base, self.program.growth_reach())?;
        let program: &mut Program = self.program;
        if inverse {
            parts.iter_mut().for_each(|part| *part = program.neg(*part));
            if let Residual::Corrected { argument, .. } = &mut residual {
                *argument = program.neg(*argument);
            }
        }
        if let (Base::Other(base), Residual::Corrected { checked: false, .. }) = (base, residual) {
            // The quantum is a multiple of 1/ln c.
            let (one, tiny): (ValueId, ValueId) = (program.number(1.0), program.number(program.epsilon()));
            let rate: ValueId = program.natural_exponent(Base::Other(base), one);
            let rate: ValueId = program.abs(rate);
            self.conditions.push(Some(program.less(tiny, rate)));
        }
        let chain: Bounded = program.growth(base, &parts, residual);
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
        let Begun { parts, residual, ignored, .. } =
            self.begin_chain(node, method, argument, Base::E, self.program.wave_reach())?;
        let program: &mut Program = self.program;
        let chain: Bounded = program.wave(ratio, &parts, residual);
        let scalar_error: ValueId = program.number(scalar_error);
        let own: Option<ValueId> = program.sum(chain.absolute, Some(scalar_error));
        Some(Bounded { absolute: program.sum(own, ignored.map(|(drift, _)| drift)), ..chain })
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
