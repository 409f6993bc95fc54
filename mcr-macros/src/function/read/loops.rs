//! `for`, and the methods that end an iterator.

use mcr_symbolic::graph::NodeId;
use mcr_symbolic::limits::ROUTINE_STEPS;
use syn::{BinOp, Expr, ExprClosure, ExprForLoop, ExprMethodCall, Lifetime};

use super::changes::Effects;
use super::flow::Target;
use super::sequence::{Base, Sequence};
use super::value::Value;
use super::{At, Read, Reader};

type Round<'r, 'a> = &'r mut dyn FnMut(&mut Reader<'a>, Value<'a>) -> Read<()>;

impl<'a> Reader<'a> {
    pub(super) fn for_loop(&mut self, whole: &'a Expr, repeat: &'a ExprForLoop) -> Read<Value<'a>> {
        let (effects, before): (Effects<'a>, Vec<Value<'a>>) = (self.effects(whole), self.store.clone());
        // Only a loop that is written out can be left early.
        let usual: usize = self.unrolled_rounds;
        self.unrolled_rounds = if effects.may_leave { ROUTINE_STEPS } else { usual };
        let sequence: Read<Sequence<'a>> =
            self.evaluate(&repeat.expr).and_then(|value| self.sequence(&value, &repeat.expr));
        self.unrolled_rounds = if effects.may_leave { usual } else { self.unrolled_rounds };
        // If nothing in a loop over data varies, Rust runs it, and what it changes stays fixed.
        if !matches!(sequence, Ok(Sequence { base: Base::Items(_), .. }))
            && let Some(value) = self.host_instead(whole, before)
        {
            return Ok(value);
        }
        let mut round = |reader: &mut Self, item: Value<'a>| {
            reader.bind(&repeat.pat, item)?;
            reader.block(&repeat.body).map(|value| reader.discard(&value))
        };
        self.repeat(
            &sequence?,
            &self.slots(&effects),
            repeat.label.as_ref().map(|label| &label.name),
            &repeat.expr,
            &mut round,
        )
    }

    pub(super) fn for_each(&mut self, call: &'a ExprMethodCall, body: &'a ExprClosure) -> Read<Value<'a>> {
        let effects: Effects<'a> = self.effects(&body.body);
        let sequence: Sequence<'a> =
            self.evaluate(&call.receiver).and_then(|value| self.sequence(&value, &call.receiver))?;
        let mut round = |reader: &mut Self, item: Value<'a>| {
            body.inputs.first().map_or(Ok(()), |pattern| reader.bind(pattern, item))?;
            reader
                .catching(Target::Function(None), call, |reader| reader.evaluate(&body.body))
                .map(|value| reader.discard(&value))
        };
        self.repeat(&sequence, &self.slots(&effects), None, &call.receiver, &mut round)
    }

    /// A method that ends an iterator, if the macro knows it.
    pub(super) fn reduced(
        &mut self,
        name: &str,
        receiver: &Value<'a>,
        arguments: &[Value<'a>],
        at: At<'_>,
    ) -> Read<Option<Value<'a>>> {
        let neutral: NodeId = self.graph().integer((name == "product").into());
        let initial: Value<'a> = match (name, arguments) {
            ("any" | "all", [test]) => return self.quantified(name == "any", receiver, test, at).map(Some),
            ("count", []) => self.index_value(0),
            ("sum" | "product", []) => self.neutral.take().unwrap_or(Value::Whole(neutral)),
            ("fold", [initial, _]) => initial.clone(),
            ("collect", []) => {
                return self
                    .sequence(receiver, at)
                    .and_then(|sequence| self.collected(sequence, at))
                    .map(Some);
            }
            _ => return Ok(None),
        };
        let sequence: Sequence<'a> = self.sequence(receiver, at)?;
        let operator: BinOp =
            if name == "product" { BinOp::Mul(Default::default()) } else { BinOp::Add(Default::default()) };
        self.scoped(|reader| {
            let slot: usize = reader.new_slot(initial);
            let mut round = |reader: &mut Self, item: Value<'a>| {
                let so_far: Value<'a> = reader.store[slot].clone();
                let term: Value<'a> = if name == "count" { reader.index_value(1) } else { item };
                reader.store[slot] = match arguments {
                    [_, function] => reader.invoke(function, vec![so_far, term], at)?,
                    _ if so_far.is(&Value::Whole(neutral)) && term.is_single() => term.peeled().clone(),
                    _ if so_far.is(&Value::Whole(neutral)) && term.is_float() => {
                        Value::Number(reader.number(&term, at)?)
                    }
                    _ => reader.binary(&operator, [(&so_far, at), (&term, at)])?,
                };
                Ok(())
            };
            reader.repeat(&sequence, &[slot], None, at, &mut round)?;
            Ok(Some(reader.store[slot].clone()))
        })
    }

    /// `any` or `all`. The test runs only until the answer is known.
    fn quantified(
        &mut self,
        is_any: bool,
        receiver: &Value<'a>,
        test: &Value<'a>,
        at: At<'_>,
    ) -> Read<Value<'a>> {
        let (sequence, open): (Sequence<'a>, NodeId) =
            (self.sequence(receiver, at)?, self.graph().truth(!is_any));
        self.scoped(|reader| {
            let initial: Value<'a> = reader.truth_value(open);
            let slot: usize = reader.new_slot(initial);
            let mut round = |reader: &mut Self, item: Value<'a>| {
                let so_far: NodeId = reader.condition(&reader.store[slot].clone(), at)?;
                let is_open: NodeId = if is_any { reader.graph().not(so_far) } else { so_far };
                reader.only_if(is_open, at, |reader| {
                    reader.invoke(test, vec![item], at).map(|answer| reader.store[slot] = answer)
                })
            };
            reader.repeat(&sequence, &[slot], None, at, &mut round)?;
            Ok(reader.store[slot].clone())
        })
    }

    /// Runs `round` on each item. It may change the variables in `slots`.
    fn repeat(
        &mut self,
        sequence: &Sequence<'a>,
        slots: &[usize],
        label: Option<&'a Lifetime>,
        at: At<'_>,
        round: Round<'_, 'a>,
    ) -> Read<Value<'a>> {
        let mut once = |reader: &mut Self, item: Value<'a>| -> Read<Value<'a>> {
            reader.spend(1, at)?;
            reader.catching(Target::Round(label), at, |reader| {
                let item: Value<'a> = reader.cooked(&sequence.recipe, item, at)?;
                if reader.is_unreachable() {
                    Ok(Value::Unset)
                } else {
                    round(reader, item).map(|()| Value::unit())
                }
            })
        };
        match &sequence.base {
            Base::Items(items) => self.catching(Target::Loop(label), at, |reader| {
                items.iter().try_for_each(|item| {
                    if reader.is_unreachable() { Ok(()) } else { once(reader, item.clone()).map(drop) }
                })?;
                Ok(Value::unit())
            }),
            Base::Data(data) => self.over_data(data, slots, at, &mut once).map(|()| Value::unit()),
        }
    }
}
