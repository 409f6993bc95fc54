//! Loops whose length is known only at run time.
//!
//! A round maps the carried numbers c to n(c, s), where the *sources* s are what varies outside the loop. Reverse mode
//! gives the round's own derivatives. The loop then carries T = ∂c/∂s and U = ∂²c/∂s² as well, so it needs no tape:
//!
//! ```text
//!   T ← ∂n/∂c·T + ∂n/∂s        U ← ∂n/∂c·U + [T; I]ᵀ·∇²n·[T; I]
//! ```
//!
//! For a sum, ∂n/∂c is 1, and this adds up each term's gradient and Hessian.

use std::collections::{BTreeMap, BTreeSet};

use super::sweeps::{Local, TooLarge};
use super::{External, Routine};
use crate::derivative::Term;
use crate::derivative::rules::{Curvature, Slope};
use crate::graph::{Comparison, NodeId};

/// The number of a loop.
pub type LoopId = usize;

#[derive(Clone)]
pub(super) struct Loop {
    /// The host's iterator, which has the loop's guard.
    pub(super) source: NodeId,
    pub(super) carried: Vec<Carried>,
    pub(super) effects: Vec<NodeId>,
    /// The operands of its results.
    reads: Vec<NodeId>,
    /// How many of `carried` the body itself has. The rest are for derivatives.
    pub(super) written: usize,
    first: Option<Derivatives<NodeId>>,
    second: Option<Derivatives<[NodeId; 2]>>,
    /// Whether some round used each source. If none did, the source may be the NaN of a branch not taken.
    used: BTreeMap<NodeId, NodeId>,
}

#[derive(Clone, Copy)]
pub(super) struct Carried {
    pub(super) current: NodeId,
    pub(super) initial: NodeId,
    pub(super) next: NodeId,
    /// Whether it is a host object and not a number.
    pub(super) is_hosted: bool,
}

/// For each written number, its derivatives by these sources.
type Derivatives<By> = Vec<BTreeMap<By, Tangent>>;

/// How a loop carries one derivative.
#[derive(Clone, Copy)]
struct Tangent {
    place: usize,
    /// A factor that is kept outside the loop.
    scale: f64,
    /// In a recurrence, the index of a number that is 1 once the derivative is not zero by structure. Until then it must
    /// not meet a slope, which is infinite for √x from x = 0.
    liveness: Option<usize>,
}

impl Routine {
    /// Starts a loop over the host object `source`.
    pub fn open_loop(&mut self, source: NodeId) -> LoopId {
        self.open.push(self.loops.len());
        self.loops.push(Loop {
            source,
            carried: Vec::new(),
            effects: Vec::new(),
            reads: Vec::new(),
            written: 0,
            first: None,
            second: None,
            used: BTreeMap::new(),
        });
        self.loops.len() - 1
    }

    /// Forgets an open loop, and those within it.
    pub fn abandon_loop(&mut self, id: LoopId) {
        self.open.retain(|&open| open < id);
    }

    /// Whether what a loop carries at `index` is a host object.
    pub fn is_hosted(&self, id: LoopId, index: usize) -> bool {
        self.loops[id].carried[index].is_hosted
    }

    /// A new number or host object for a loop to carry, as it is at the start of a round.
    pub fn carry(&mut self, id: LoopId, initial: NodeId, is_hosted: bool) -> NodeId {
        let current: NodeId = self.external(External::Carried(id, self.loops[id].carried.len()), &[]);
        self.loops[id].carried.push(Carried { current, initial, next: current, is_hosted });
        current
    }

    /// Ends the innermost loop, given each carried number at the end of a round. Returns them after the last round.
    pub fn close_loop(&mut self, id: LoopId, next: &[NodeId]) -> Vec<NodeId> {
        self.open.pop();
        self.learn();
        self.loops[id].carried.iter_mut().zip(next).for_each(|(carried, &next)| carried.next = next);
        let this: &Loop = &self.loops[id];
        let is_inside = |node: NodeId| self.nesting(node) == Some(id);
        let mut reads: Vec<NodeId> =
            self.graph.nodes().reachable_through(&[next, &this.effects].concat(), is_inside);
        reads.retain(|&node| !is_inside(node));
        reads.extend(this.carried.iter().map(|carried| carried.initial).chain([this.source]));
        (self.loops[id].reads, self.loops[id].written) = (reads, next.len());
        if !self.loops[id].effects.is_empty() {
            let always: NodeId = self.graph.truth(true);
            let has_run: NodeId = self.in_some_round(id, always);
            self.add_effect(has_run);
        }
        (0..next.len()).map(|index| self.result(id, index)).collect()
    }

    fn result(&mut self, id: LoopId, index: usize) -> NodeId {
        let Carried { current, initial, next, .. } = self.loops[id].carried[index];
        if next == current {
            initial
        } else {
            self.external(External::Result(id, index), &self.loops[id].reads.clone())
        }
    }

    /// Whether `condition` held in some round.
    fn in_some_round(&mut self, id: LoopId, condition: NodeId) -> NodeId {
        let [zero, one] = [0, 1].map(|whole| self.graph.integer(whole));
        let (index, so_far): (usize, NodeId) = (self.loops[id].carried.len(), self.carry(id, zero, false));
        self.loops[id].carried[index].next = self.graph.select(condition, one, so_far);
        let result: NodeId = self.result(id, index);
        self.graph.compare(zero, Comparison::Less, result)
    }

    pub(super) fn loop_slopes(&mut self, id: LoopId, index: usize) -> Result<Vec<Slope>, TooLarge> {
        let row: BTreeMap<NodeId, Tangent> = self.first(id)?[index].clone();
        Ok(row
            .into_iter()
            .filter_map(|(source, place)| Some((source, self.total(id, place, &[source])?)))
            .collect())
    }

    pub(super) fn loop_curvatures(&mut self, id: LoopId, index: usize) -> Result<Vec<Curvature>, TooLarge> {
        let row: BTreeMap<[NodeId; 2], Tangent> = self.second(id)?[index].clone();
        Ok(row
            .into_iter()
            .filter_map(|([a, b], place)| Some((a, b, self.total(id, place, &[a, b])?)))
            .collect())
    }

    /// A carried derivative by `sources`, after the last round.
    fn total(&mut self, id: LoopId, tangent: Tangent, sources: &[NodeId]) -> Option<Term> {
        let total: Term = self.read(tangent, |routine, place| routine.result(id, place));
        self.graph.as_integer(total.factor?).is_none_or(|whole| whole != 0).then_some(())?;
        let guards: Vec<NodeId> =
            sources.iter().filter_map(|source| self.loops[id].used.get(source).copied()).collect();

        Some(guards.into_iter().fold(total, |term, guard| self.graph.times(term, Term::only_where(guard))))
    }

    fn first(&mut self, id: LoopId) -> Result<&Derivatives<NodeId>, TooLarge> {
        if self.loops[id].first.is_none() {
            let rounds: Vec<Local> = self.rounds(id, false)?;
            let initial: Vec<NodeId> =
                self.loops[id].carried[..rounds.len()].iter().map(|carried| carried.initial).collect();
            let mut own: Vec<BTreeMap<NodeId, Vec<Term>>> = vec![BTreeMap::new(); rounds.len()];
            for (index, round) in rounds.iter().enumerate() {
                let by_source =
                    round.slopes.iter().filter(|&&(leaf, _)| self.carried_index(id, leaf).is_none());
                own[index].extend(by_source.map(|&(source, slope)| (source, vec![slope])));
                if self.varies(initial[index]) {
                    own[index].entry(initial[index]).or_default();
                }
            }
            self.note_uses(id, &own, &initial);
            self.loops[id].first =
                Some(self.carry_through(id, &rounds, own, |index, source| initial[index] == source)?);
        }
        Ok(self.loops[id].first.get_or_insert_default())
    }

    fn second(&mut self, id: LoopId) -> Result<&Derivatives<[NodeId; 2]>, TooLarge> {
        if self.loops[id].second.is_none() {
            let first: Derivatives<NodeId> = self.first(id)?.clone();
            let rounds: Vec<Local> = self.rounds(id, true)?;
            let mut own: Vec<BTreeMap<[NodeId; 2], Vec<Term>>> = vec![BTreeMap::new(); rounds.len()];
            for (index, round) in rounds.iter().enumerate() {
                for &(a, b, weight) in &round.curvatures {
                    let [of_a, of_b] = [a, b].map(|leaf| self.by_sources(id, &first, leaf));
                    self.spend(of_a.len() * of_b.len())?;
                    for &(s, a_by_s) in &of_a {
                        let half: Term = self.graph.times(weight, a_by_s);
                        for &(t, b_by_t) in of_b.iter().filter(|&&(t, _)| a != b || t <= s) {
                            let term: Term = self.graph.times(half, b_by_t);
                            let term: Term = if a == b { term } else { self.with_transpose(s, t, term).2 };
                            own[index].entry([s.max(t), s.min(t)]).or_default().push(term);
                        }
                    }
                }
            }
            self.loops[id].second = Some(self.carry_through(id, &rounds, own, |_, _| false)?);
        }
        Ok(self.loops[id].second.get_or_insert_default())
    }

    /// The derivatives of one round.
    fn rounds(&mut self, id: LoopId, second: bool) -> Result<Vec<Local>, TooLarge> {
        (0..self.loops[id].written)
            .map(|index| self.sweep(self.loops[id].carried[index].next, Some(id), second))
            .collect()
    }

    /// Carries D ← ∂n/∂c·D + `own`, from 1 where `starts_at_one` and from 0 elsewhere.
    fn carry_through<By: Copy + Ord>(
        &mut self,
        id: LoopId,
        rounds: &[Local],
        mut own: Vec<BTreeMap<By, Vec<Term>>>,
        starts_at_one: impl Fn(usize, By) -> bool,
    ) -> Result<Derivatives<By>, TooLarge> {
        let by_carried = |round: &Local| -> Vec<(usize, Term)> {
            round
                .slopes
                .iter()
                .filter_map(|&(leaf, slope)| Some((self.carried_index(id, leaf)?, slope)))
                .collect()
        };
        let feeds: Vec<Vec<(usize, Term)>> = rounds.iter().map(by_carried).collect();
        let mut grew: bool = true;
        while std::mem::take(&mut grew) {
            for (index, feeds) in feeds.iter().enumerate() {
                self.spend(feeds.iter().map(|&(from, _)| own[from].len()).sum())?;
                for by in
                    feeds.iter().flat_map(|&(from, _)| own[from].keys().copied()).collect::<BTreeSet<By>>()
                {
                    grew |= !own[index].contains_key(&by);
                    own[index].entry(by).or_default();
                }
            }
        }
        let mut places: Derivatives<By> = vec![BTreeMap::new(); own.len()];
        let mut added: Vec<(usize, By, Option<Term>)> = Vec::new();
        for (index, row) in own.into_iter().enumerate() {
            for (by, terms) in row {
                let (sum, is_one): (Option<Term>, bool) = (self.graph.sum(terms), starts_at_one(index, by));
                let is_plain_sum: bool = !is_one && feeds[index] == [(index, Term::ONE)];
                let scale: f64 = sum.filter(|_| is_plain_sum).map_or(1.0, |sum| sum.scale);
                let initial: NodeId = self.graph.integer(is_one.into());
                let mut carry = || {
                    self.carry(id, initial, false);
                    self.loops[id].carried.len() - 1
                };
                places[index].insert(
                    by,
                    Tangent {
                        place: carry(),
                        scale,
                        liveness: (feeds[index] != [(index, Term::ONE)]).then(carry),
                    },
                );
                added.push((index, by, sum));
            }
        }
        for (index, by, own) in added {
            let Tangent { place, scale, liveness } = places[index][&by];
            let mut sum: Option<Term> = own.map(|own| Term { scale: own.scale / scale, ..own });
            // The carried terms come last, so that a round waits for one addition only.
            for (&place, slope) in
                feeds[index].iter().filter_map(|&(from, slope)| Some((places[from].get(&by)?, slope)))
            {
                let current: Term = self.current(id, place);
                let term: Term = self.graph.times(slope, Term { scale: current.scale / scale, ..current });
                sum = self.graph.plus(sum, term);
            }
            self.loops[id].carried[place].next = self.graph.settle(sum);
            if let Some(liveness) = liveness {
                self.loops[id].carried[liveness].next =
                    self.graph.settle(sum.map(|sum| Term { guard: sum.guard, ..Term::ONE }));
            }
        }
        Ok(places)
    }

    fn note_uses(&mut self, id: LoopId, own: &[BTreeMap<NodeId, Vec<Term>>], initial: &[NodeId]) {
        let (always, never): (NodeId, NodeId) = (self.graph.truth(true), self.graph.truth(false));
        let mut uses: BTreeMap<NodeId, NodeId> = BTreeMap::new();
        for (&source, slopes) in own.iter().flatten().filter(|(source, _)| !initial.contains(source)) {
            let earlier: NodeId = uses.get(&source).copied().unwrap_or(never);
            uses.insert(
                source,
                slopes.iter().fold(earlier, |used, slope| self.graph.or(used, slope.guard.unwrap_or(always))),
            );
        }
        let mut flags: BTreeMap<NodeId, NodeId> = BTreeMap::new();
        for (source, condition) in uses {
            let flag: NodeId = *flags.entry(condition).or_insert_with(|| self.in_some_round(id, condition));
            self.loops[id].used.insert(source, flag);
        }
    }

    /// The row of [T; I] for a leaf of the round.
    fn by_sources(&mut self, id: LoopId, first: &Derivatives<NodeId>, leaf: NodeId) -> Vec<Slope> {
        let Some(index) = self.carried_index(id, leaf) else { return vec![(leaf, Term::ONE)] };
        first[index].iter().map(|(&source, &place)| (source, self.current(id, place))).collect()
    }

    fn current(&mut self, id: LoopId, tangent: Tangent) -> Term {
        self.read(tangent, |routine, place| routine.loops[id].carried[place].current)
    }

    fn read(&mut self, tangent: Tangent, number: impl Fn(&mut Self, usize) -> NodeId) -> Term {
        let (zero, liveness): (NodeId, Option<NodeId>) =
            (self.graph.integer(0), tangent.liveness.map(|place| number(self, place)));
        let guard: Option<NodeId> =
            liveness.map(|liveness| self.graph.compare(zero, Comparison::Less, liveness));
        Term { guard, scale: tangent.scale, factor: Some(number(self, tangent.place)), late: None }
    }

    fn carried_index(&self, id: LoopId, node: NodeId) -> Option<usize> {
        match self.as_external(node) {
            Some(&External::Carried(owner, index)) if owner == id => Some(index),
            _ => None,
        }
    }
}
