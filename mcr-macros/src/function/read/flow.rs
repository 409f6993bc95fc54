//! Branches and jumps. A jump notes where it is taken and with what variables, and its target merges those.

use mcr_symbolic::graph::NodeId;
use syn::{Expr, ExprIf, Lifetime};

use super::scope::key;
use super::{At, Read, Reader, Shape, Value, fault};

/// What a jump can go to.
pub(super) enum Target<'a> {
    /// The end of a function or closure, with the shape that it returns.
    Function(Option<Shape>),
    /// The end of a loop that is written out.
    Loop(Option<&'a Lifetime>),
    /// The end of one round.
    Round(Option<&'a Lifetime>),
    /// A loop over data, which no jump may leave.
    Barrier,
}

pub(super) enum Jump<'a> {
    Return(Option<&'a Expr>),
    Break(Option<&'a Lifetime>),
    Continue(Option<&'a Lifetime>),
}

pub(super) struct Frame<'a> {
    target: Target<'a>,
    arrivals: Vec<State<'a>>,
}

/// One way to reach a point of the code.
struct State<'a> {
    guard: NodeId,
    store: Vec<Value<'a>>,
    value: Value<'a>,
}

impl<'a> Reader<'a> {
    pub(super) fn is_unreachable(&self) -> bool {
        self.body.routine.graph.as_truth(self.guard) == Some(false)
    }

    /// An `if` and every `else if` after it, which do not count as nesting.
    pub(super) fn branch(&mut self, first: &'a ExprIf) -> Read<Value<'a>> {
        let next = |branch: &&'a ExprIf| {
            if let Expr::If(next) = &*branch.else_branch.as_ref()?.1 { Some(next) } else { None }
        };
        let chain: Vec<&'a ExprIf> = std::iter::successors(Some(first), next).collect();
        let otherwise: Option<&'a Expr> =
            chain[chain.len() - 1].else_branch.as_ref().map(|(_, otherwise)| &**otherwise);
        let test = |reader: &mut Self, index: usize| match chain.get(index) {
            Some(branch) => reader.evaluate_condition(&branch.cond),
            None => Ok(reader.graph().truth(true)),
        };
        self.first_of(chain.len() + 1, &first.if_token, test, |reader, index| {
            match (chain.get(index), otherwise) {
                (Some(branch), Some(_)) => reader.block(&branch.then_branch),
                (Some(branch), None) => reader
                    .block(&branch.then_branch)
                    .map(|value| reader.discard(&value))
                    .map(|()| Value::unit()),
                (None, otherwise) => {
                    otherwise.map_or(Ok(Value::unit()), |otherwise| reader.evaluate(otherwise))
                }
            }
        })
    }

    /// The first of `count` arms whose test holds. The last test always does. A test may declare names for its arm.
    pub(super) fn first_of(
        &mut self,
        count: usize,
        at: At<'_>,
        test: impl Fn(&mut Self, usize) -> Read<NodeId>,
        body: impl Fn(&mut Self, usize) -> Read<Value<'a>>,
    ) -> Read<Value<'a>> {
        let (start, mut arms): ((NodeId, usize), Vec<(NodeId, State<'a>)>) =
            ((self.guard, self.jumps()), Vec::new());
        while arms.len() < count && !self.is_unreachable() {
            arms.push(self.scoped(|reader| -> Read<(NodeId, State<'a>)> {
                let condition: NodeId = test(reader, arms.len())?;
                Ok((condition, reader.arm(condition, |reader| body(reader, arms.len()))?))
            })?);
        }
        self.join(arms, Value::Unset, start, at)
    }

    /// Runs `yes` where `condition` holds.
    pub(super) fn only_if(
        &mut self,
        condition: NodeId,
        at: At<'_>,
        yes: impl FnOnce(&mut Self) -> Read<()>,
    ) -> Read<()> {
        let start: (NodeId, usize) = (self.guard, self.jumps());
        let arm: State<'a> = self.arm(condition, |reader| yes(reader).map(|()| Value::unit()))?;
        // A `let` in a condition declares variables that outlive it.
        self.store.resize(arm.store.len(), Value::Unset);
        self.join(vec![(condition, arm)], Value::unit(), start, at).map(drop)
    }

    /// Runs `inside` where `condition` holds, and goes on where it does not.
    fn arm(
        &mut self,
        condition: NodeId,
        inside: impl FnOnce(&mut Self) -> Read<Value<'a>>,
    ) -> Read<State<'a>> {
        let (outer, store): (NodeId, Vec<Value<'a>>) = (self.guard, self.store.clone());
        self.guard = self.graph().and(outer, condition);
        let value: Value<'a> = if self.is_unreachable() { Value::Unset } else { inside(self)? };
        let opposite: NodeId = self.graph().not(condition);
        let elsewhere: NodeId = self.graph().and(outer, opposite);
        Ok(State {
            guard: std::mem::replace(&mut self.guard, elsewhere),
            store: std::mem::replace(&mut self.store, store),
            value,
        })
    }

    /// Merges the present state, whose value is `value`, with others that each apply where their condition holds.
    /// `start` is the guard and the count of jumps before they parted.
    fn join(
        &mut self,
        others: Vec<(NodeId, State<'a>)>,
        mut value: Value<'a>,
        start: (NodeId, usize),
        at: At<'_>,
    ) -> Read<Value<'a>> {
        let mut is_reached: bool = !self.is_unreachable();
        let others: Vec<(NodeId, State<'a>)> = others
            .into_iter()
            .filter(|(_, other)| self.body.routine.graph.as_truth(other.guard) != Some(false))
            .collect();
        self.guard = match self.jumps() == start.1 {
            true => start.0,
            false => others
                .iter()
                .rev()
                .fold(self.guard, |guard, (_, other)| self.body.routine.graph.or(other.guard, guard)),
        };
        for (condition, mut other) in others.into_iter().rev() {
            other.store.truncate(self.store.len());
            self.spend(other.store.len() / 16, at)?;
            if !std::mem::replace(&mut is_reached, true) {
                (self.store, value) = (other.store, other.value);
                continue;
            }
            value = self.merge(condition, &other.value, &value, at)?;
            for (slot, theirs) in other.store.iter().enumerate() {
                self.store[slot] = self.merge(condition, theirs, &self.store[slot].clone(), at)?;
            }
        }
        Ok(value)
    }

    /// The jumps that are on their way, a panic among them.
    fn jumps(&self) -> usize {
        self.panics + self.frames.iter().map(|frame| frame.arrivals.len()).sum::<usize>()
    }

    /// Runs `inside`, at whose end the jumps to `target` arrive.
    pub(super) fn catching(
        &mut self,
        target: Target<'a>,
        at: At<'_>,
        inside: impl FnOnce(&mut Self) -> Read<Value<'a>>,
    ) -> Read<Value<'a>> {
        let start: (NodeId, usize) = (self.guard, self.jumps());
        self.frames.push(Frame { target, arrivals: Vec::new() });
        let value: Read<Value<'a>> = self.scoped(inside);
        let arrivals: Vec<State<'a>> = self.frames.pop().map_or_else(Vec::new, |frame| frame.arrivals);
        self.join(arrivals.into_iter().map(|arrival| (arrival.guard, arrival)).collect(), value?, start, at)
    }

    pub(super) fn jump(&mut self, jump: Jump<'a>, at: At<'_>) -> Read<Value<'a>> {
        let names = |label: &Option<&Lifetime>, own: &Option<&Lifetime>| {
            label.is_none_or(|label| own.is_some_and(|own| key(&own.ident) == key(&label.ident)))
        };
        let ends = |frame: &Frame<'a>| match (&jump, &frame.target) {
            (_, Target::Barrier | Target::Function(_)) => true,
            (Jump::Break(label), Target::Loop(own)) | (Jump::Continue(label), Target::Round(own)) => {
                names(label, own)
            }
            _ => false,
        };
        let Some(frame) = self
            .frames
            .iter()
            .rposition(ends)
            .filter(|&frame| !matches!(self.frames[frame].target, Target::Barrier))
        else {
            return Err(fault(
                at,
                "a jump cannot leave a loop over data",
                "write the range with literals, or leave rounds out with `if` or `continue`",
            ));
        };
        let mut value: Value<'a> =
            if let Jump::Return(Some(value)) = jump { self.evaluate(value)? } else { Value::unit() };
        if let Target::Function(Some(shape)) = &self.frames[frame].target {
            value = self.conform(value, &shape.clone(), at)?;
        }
        let never: NodeId = self.graph().truth(false);
        let arrival: State<'a> =
            State { guard: std::mem::replace(&mut self.guard, never), store: self.store.clone(), value };
        self.frames[frame].arrivals.push(arrival);
        Ok(Value::Unset)
    }
}
