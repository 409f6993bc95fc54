//! Passes over a flat graph, at rising precision, until a goal is met.
//!
//! An operation whose interval is not continuous has an operand near a pole, a jump or the end of a domain. Each of
//! those is at an integer, since tan and its kin are built as quotients. So every question has one form: does this entry
//! equal the one integer in its interval? It is settled in the pass, or waits for a higher precision. Nothing recurses.
//! Only a user's operator can jump elsewhere, and that is left undecided.

use std::collections::HashSet;

use mcr_core::function::Function;
use rug::float::Round;
use rug::{Float, Rational};

use super::enclose::{enclose, of_rational};
use super::exact::Known;
use super::flat::{Flat, Id};
use super::node::{Builtin, Kind, Variadic};
use super::{Class, Evaluator, PRECISION_LIMIT, Real, RealError, ZeroAssertion};
use crate::number::BigInterval;

/// What the root's interval must show.
#[derive(Clone, Copy)]
pub(super) enum Goal {
    Sign,
    /// A width of at most 2 to minus this power.
    Absolute(i64),
    /// The sign, and such a width relative to the value.
    Relative(i64),
}

/// `None` is an entry that waits for a higher precision.
type Outcome = Result<Option<BigInterval>, RealError>;

const FIRST_PRECISION: i64 = 128;

/// How many times the escape bound the precision may be, for a question that no bound settles.
const ROOT_ALLOWANCE: i64 = 16;

pub(super) struct Query<'a> {
    evaluator: &'a mut Evaluator,
    flat: Flat<'a>,
    known: Known,
    /// Entries whose being an integer may settle another question, though nothing hangs on it directly.
    helpers: Option<HashSet<Id>>,
    bits: u32,
    /// The most bits that a question of this pass still needs, of those that can be settled.
    lacking: Option<i64>,
    /// The least bound that was reached by a question of this pass which cannot.
    reached: Option<i64>,
    has_underflow: bool,
    /// Whether an operand would have to be narrower than the precision limit allows.
    is_past_limit: bool,
}

/// The least e with |`value`| < 2ᵉ.
fn exponent(value: &Float) -> i64 {
    value.get_exp().map_or(if value.is_zero() { i64::MIN / 4 } else { i64::MAX / 4 }, i64::from)
}

/// The most bits b with a width below 2⁻ᵇ.
fn accuracy(interval: &BigInterval) -> i64 {
    -exponent(&Float::with_val_round(16, &interval.0.upper - &interval.0.lower, Round::Up).0)
}

impl Goal {
    /// The bits by which `interval` falls short. `None` if it holds zero and must not.
    pub(super) fn shortfall(self, interval: &BigInterval) -> Option<i64> {
        let least: i64 = exponent(&interval.0.lower).min(exponent(&interval.0.upper)) - 1;
        match self {
            _ if interval.0.is_point() => Some(0),
            Self::Absolute(bits) => Some(bits - accuracy(interval)),
            _ if interval.0.lower <= 0 && interval.0.upper >= 0 => None,
            Self::Sign => Some(0),
            Self::Relative(bits) => Some(bits - least - accuracy(interval)),
        }
    }
}

impl<'a> Query<'a> {
    pub(super) fn run(
        evaluator: &'a mut Evaluator,
        root: &'a Real,
        goal: Goal,
    ) -> Result<BigInterval, RealError> {
        let flat: Flat<'a> = Flat::of(root);
        let guard: i64 = 32 + 2 * i64::from(flat.reals.len().ilog2());
        let mut wanted: i64 = if let Goal::Absolute(bits) | Goal::Relative(bits) = goal {
            FIRST_PRECISION.max(bits + guard)
        } else {
            FIRST_PRECISION
        };
        let mut query: Self = Self {
            evaluator,
            known: flat.known(),
            flat,
            helpers: None,
            bits: 0,
            lacking: None,
            reached: None,
            has_underflow: false,
            is_past_limit: false,
        };
        let mut earlier: i64 = i64::MIN;
        loop {
            query.bits = u32::try_from(wanted)
                .ok()
                .filter(|&bits| bits <= PRECISION_LIMIT)
                .ok_or(RealError::PrecisionLimit)?;
            (query.lacking, query.reached) = (None, None);
            let root: Id = query.flat.root();
            let mut value: Option<BigInterval> = query.pass()?;
            if let Some(interval) = value.as_mut().filter(|interval| goal.shortfall(interval).is_none()) {
                query.ask(root, interval, Rational::new(), true);
            }
            let shortfall: Option<i64> = value.as_ref().and_then(|interval| goal.shortfall(interval));
            if let (Some(..=0), Some(interval)) = (shortfall, &value) {
                query.remember(root, interval);
                return Ok(interval.clone());
            }
            // Once a part has underflowed, precision may no longer help.
            let progress: i64 = value.as_ref().map_or(i64::MIN, accuracy);
            if query.has_underflow
                && query.lacking.is_none_or(|_| shortfall.is_some())
                && progress <= earlier
                && (value.is_some() || query.bits > 1 << 17)
                && query.bits > 4_096
            {
                return Err(RealError::OutOfRange);
            }
            (earlier, wanted) = (progress, query.next_precision(shortfall, guard)?);
            // A step that passes the limit only by its growth tries the limit itself.
            if query.bits < PRECISION_LIMIT && wanted <= 3 * i64::from(query.bits) && query.lacking.is_some()
            {
                wanted = wanted.min(PRECISION_LIMIT.into());
            }
        }
    }

    fn next_precision(&mut self, shortfall: Option<i64>, guard: i64) -> Result<i64, RealError> {
        let bits: i64 = self.bits.into();
        let is_first_try: bool = self.helpers.is_none();
        if shortfall.is_none() && is_first_try {
            self.helpers = Some(self.find_helpers());
        }
        Ok(match (shortfall, self.lacking, self.reached) {
            (Some(_), ..) if self.has_underflow && bits <= 4_096 => 4 * bits,
            // A very wide interval says little about what is needed.
            (Some(shortfall), ..) if shortfall > i64::from(PRECISION_LIMIT) && bits <= 4_096 => 4 * bits,
            (Some(shortfall), ..) => bits + shortfall.max(bits / 8) + guard,
            (_, None, Some(reached)) if !is_first_try => {
                return Err(RealError::Undecided { bits: reached.max(0) as u64 });
            }
            // Tripling finds a small number that is not zero long before its root bound. Near that, a step would be wasted.
            (_, Some(lacking), _) if lacking > 8 * bits => 3 * bits,
            (_, lacking, _) => bits + lacking.map_or(bits, |lacking| (lacking + guard).max(bits / 4)),
        })
    }

    /// The factors of the root, and the algebraic parts of transcendental entries. Their root bounds are lower than the whole's.
    fn find_helpers(&self) -> HashSet<Id> {
        let (flat, mut helpers): (&Flat<'_>, HashSet<Id>) = (&self.flat, HashSet::new());
        let mut factors: HashSet<Id> = HashSet::from([flat.root()]);
        for id in (0..=flat.root()).rev() {
            let passes_zero: bool = matches!(
                flat.kind(id).op(),
                Some(
                    Builtin::Product
                        | Builtin::Quotient
                        | Builtin::Negation
                        | Builtin::Power(_)
                        | Builtin::Root(..)
                        | Builtin::Call(Function::Abs)
                )
            );
            if passes_zero && factors.contains(&id) {
                factors.extend(flat.operands(id));
                helpers.extend(flat.operands(id));
            } else if flat.reals[id].class() == Class::Transcendental {
                helpers.extend(
                    flat.operands(id).filter(|&operand| flat.reals[operand].class() < Class::Transcendental),
                );
            }
        }
        helpers
    }

    fn stored(&self, id: Id) -> Option<BigInterval> {
        let precise = |cache: &super::node::Cache| {
            cache.enclosure.as_ref().filter(|interval| interval.precision() >= self.bits).cloned()
        };
        let cached =
            || self.flat.reals[id].0.cached(precise).map(|interval| interval.with_precision(self.bits));
        // A cached interval would hide the helpers under it.
        self.known
            .get(&id)
            .map(|value| of_rational(value, self.bits))
            .or_else(|| self.helpers.is_none().then(cached).flatten())
    }

    fn pass(&mut self) -> Outcome {
        let root: Id = self.flat.root();
        let mut values: Vec<Option<Box<BigInterval>>> = vec![None; root + 1];
        let mut readers: Vec<u32> = self.flat.readers(root, |id| {
            values[id] = self.stored(id).map(Box::new);
            values[id].is_some()
        });
        let mut operands: Vec<BigInterval> = Vec::new();
        for id in 0..=root {
            if readers[id] == 0 || values[id].is_some() {
                continue;
            }
            operands.clear();
            for operand in self.flat.operands(id) {
                readers[operand] -= 1;
                let value: Option<Box<BigInterval>> =
                    if readers[operand] == 0 { values[operand].take() } else { values[operand].clone() };
                operands.extend(value.map(|value| *value));
            }
            if operands.len() == self.flat.operands(id).len() {
                values[id] = self.entry(id, &mut operands)?.map(Box::new);
            }
        }
        Ok(values[root].take().map(|value| *value))
    }

    fn entry(&mut self, id: Id, operands: &mut [BigInterval]) -> Outcome {
        let (kind, op): (&Kind, Option<Builtin>) = (self.flat.kind(id), self.flat.kind(id).op());
        let is_circular: bool = matches!(op, Some(Builtin::Call(Function::Sin | Function::Cos)));
        if is_circular && exponent(&operands[0].0.lower) > i64::from(PRECISION_LIMIT) {
            return Err(RealError::PrecisionLimit);
        }
        let mut value: BigInterval = enclose(kind, operands, self.bits);
        if !value.is_continuous() && !value.is_empty() {
            for place in critical_places(op, operands) {
                self.ask_if_whole(self.flat.operand(id, place), &mut operands[place], true);
            }
            if self.is_past_limit {
                return Err(RealError::PrecisionLimit);
            }
            value = enclose(kind, operands, self.bits);
        }
        if value.is_empty() {
            return Err(undefined(kind));
        }
        let [lower, upper] = [&value.0.lower, &value.0.upper].map(exponent);
        if lower.min(upper) >= i64::from(rug::float::exp_max()) && (value.0.lower > 0 || value.0.upper < 0) {
            return Err(RealError::OutOfRange);
        }
        self.has_underflow |= !value.0.is_point() && lower.max(upper) <= i64::from(rug::float::exp_min());
        let is_custom: bool = matches!(kind, Kind::Many(many) if matches!(many.0, Variadic::Custom(_)));
        if is_custom && self.waits_at_a_jump(&value, operands)
            || !value.is_continuous()
            || !value.0.is_bounded()
        {
            return Ok(None);
        }
        let has_equal_operands: bool =
            operands.len() == 2 && self.flat.operand(id, 0) == self.flat.operand(id, 1);
        match op {
            Some(Builtin::Difference | Builtin::Quotient) if has_equal_operands => {
                self.settle(id, &mut value, u8::from(op == Some(Builtin::Quotient)).into())
            }
            Some(
                Builtin::Sum | Builtin::Difference | Builtin::Product | Builtin::Quotient | Builtin::Negation,
            ) if self.flat.reals[id].class() <= Class::Rational => {}
            _ if operands.is_empty() && op.is_none() && kind.rational().is_some() => return Ok(Some(value)),
            // Such an entry no longer adds to a degree, or hides a transcendental part.
            _ if value.0.is_point() && lower.abs() <= i64::from(PRECISION_LIMIT)
                || value.0.is_point() && value.0.lower == 0 =>
            {
                let exact: Rational = value.0.lower.to_rational().unwrap_or_default();
                self.settle(id, &mut value, exact);
            }
            Some(
                Builtin::Sum | Builtin::Difference | Builtin::Product | Builtin::Quotient | Builtin::Negation,
            ) => {}
            _ => self.remember(id, &value),
        }
        if self.helpers.as_ref().is_some_and(|helpers| helpers.contains(&id)) {
            self.ask_if_whole(id, &mut value, false);
        }
        Ok(Some(value))
    }

    /// Whether the `value` of a user's operator is at a jump or a pole, which ends the query once the operands are as narrow as the escape bound.
    fn waits_at_a_jump(&mut self, value: &BigInterval, operands: &[BigInterval]) -> bool {
        let (escape, cutoff): (i64, Option<i64>) = self.evaluator.bounds();
        let last: i64 = cutoff.unwrap_or(i64::MAX).min(escape);
        let reached: i64 = operands.iter().map(accuracy).fold(self.bits.into(), i64::min);
        // One that does not own up to its jump stays wide. So does a steep one for a while.
        let size: i64 = exponent(&value.0.lower).max(exponent(&value.0.upper)).max(0);
        let stays_wide: bool =
            reached > ROOT_ALLOWANCE * last.max(FIRST_PRECISION) && accuracy(value) + size < FIRST_PRECISION;
        if value.is_continuous() && value.0.is_bounded() && !stays_wide {
            return false;
        } else if reached < last {
            self.lacking = self.lacking.max(Some(last - reached));
        } else {
            self.reached = Some(self.reached.map_or(last, |earlier| earlier.min(last)));
        }
        true
    }

    fn ask_if_whole(&mut self, id: Id, interval: &mut BigInterval, is_needed: bool) {
        let whole: Float = interval.0.upper.clone().floor();
        let is_alone: bool = whole >= interval.0.lower && accuracy(interval) > 0 && !interval.0.is_point();
        if let Some(edge) = is_alone.then(|| whole.to_rational()).flatten() {
            self.ask(id, interval, edge, is_needed);
        } else if is_needed && -accuracy(interval) > i64::from(PRECISION_LIMIT) && self.bits > 4_096 {
            self.is_past_limit = true;
        }
    }

    /// Whether the entry equals `edge`, which its interval holds. If so, the interval becomes that point.
    fn ask(&mut self, id: Id, interval: &mut BigInterval, edge: Rational, is_needed: bool) {
        let (real, bits, reached): (&Real, i64, i64) =
            (self.flat.reals[id], self.bits.into(), accuracy(interval));
        // A fraction may be far longer than the precision before it is the cheaper way. At last it is the only one.
        let most: u64 =
            if bits > 4_096 { (64 * bits as u64).max(PRECISION_LIMIT.into()) } else { 64 * bits as u64 };
        if let Some(exact) =
            (real.class() <= Class::Rational).then(|| self.flat.exact(id, &self.known, most)).flatten()
        {
            if exact != edge {
                // Its own size says how far it is from the edge.
                let distance: Float = Float::with_val(16, Rational::from(&exact - &edge));
                self.lacking = self.lacking.max(Some(-exponent(&distance) - reached));
            }
            return self.settle(id, interval, exact);
        }
        let custom: Option<i64> = self.evaluator.custom_bound(real, &edge);
        let bound: Option<i64> = custom.into_iter().chain(self.flat.root_bound(id, &edge, &self.known)).min();
        if bound.is_some_and(|bound| reached >= bound) {
            return self.settle(id, interval, edge);
        }
        let provable: Option<i64> = bound.filter(|bound| bits + bound - reached < i64::from(PRECISION_LIMIT));
        let (escape, cutoff): (i64, Option<i64>) = self.evaluator.bounds();
        let last: i64 = cutoff.unwrap_or(i64::MAX).min(provable.unwrap_or(escape));
        // A number that is small by nature gets as many digits as any other. A high root of a zero narrows so slowly that
        // the precision has a bound of its own.
        let lacking: i64 = if provable.is_some() {
            last - reached
        } else if bits > ROOT_ALLOWANCE * last && reached > 0 {
            0
        } else {
            (last - reached).max(last - bits)
        };
        let last: i64 = last.min(reached);
        match (lacking > 0, is_needed) {
            (true, _) if is_needed || provable.is_some() => self.lacking = self.lacking.max(Some(lacking)),
            (_, false) => {}
            _ if self.evaluator.assumes_zero
                && !(edge == 0 && real.0.known_sign().is_some_and(|sign| !sign.is_zero()))
                && self.helpers.is_some()
                && self.lacking.is_none() =>
            {
                let value: Real = if edge == 0 { real.clone() } else { real - Real::rational(edge.clone()) };
                self.evaluator.assertions.push(ZeroAssertion { value, bits: last.max(0) as u64 });
                self.settle(id, interval, edge);
            }
            _ => self.reached = Some(self.reached.map_or(last, |reached| reached.min(last))),
        }
    }

    fn settle(&mut self, id: Id, interval: &mut BigInterval, exact: Rational) {
        *interval = of_rational(&exact, self.bits);
        if self.evaluator.proves() {
            self.flat.reals[id].0.note_sign(exact.cmp0().into());
            self.flat.reals[id].0.cache().exact = Some(exact.clone());
        }
        self.known.insert(id, exact);
    }

    fn remember(&self, id: Id, interval: &BigInterval) {
        if self.evaluator.proves() {
            let mut cache = self.flat.reals[id].0.cache();
            if cache.enclosure.as_ref().is_none_or(|known| known.precision() <= interval.precision()) {
                cache.enclosure = Some(interval.clone());
            }
        }
    }
}

/// The operands that can keep an operation from being continuous.
fn critical_places(op: Option<Builtin>, operands: &[BigInterval]) -> Vec<usize> {
    let holds_zero = |&place: &usize| operands[place].0.lower <= 0 && operands[place].0.upper >= 0;
    match op {
        Some(Builtin::Quotient) => vec![1],
        Some(Builtin::Call(Function::Atan2)) => (0..2).filter(holds_zero).collect(),
        Some(Builtin::RealPower) if holds_zero(&0) && !operands[0].0.is_point() => vec![0],
        Some(Builtin::RealPower) => vec![1],
        _ => (0..operands.len()).collect(),
    }
}

fn undefined(kind: &Kind) -> RealError {
    match kind.op() {
        Some(Builtin::Quotient | Builtin::Power(_)) => RealError::ZeroDivisor,
        Some(Builtin::Root(1.., _)) => RealError::NegativeRadicand,
        Some(Builtin::OpenBranch) => RealError::Undecided { bits: Evaluator::DEFAULT_ESCAPE.into() },
        _ => RealError::Undefined { operation: kind.name() },
    }
}
