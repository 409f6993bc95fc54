//! What a loop over data carries from round to round.
//!
//! A part of a variable stays a Rust value for as long as it can. The round is read on that hope, and read again if it has made a part vary.

use mcr_symbolic::graph::{Comparison, NodeId};
use mcr_symbolic::routine::{External, HostKind, LoopId};
use proc_macro2::{Ident, TokenStream};

use super::flow::Target;
use super::value::{Fragment, Known, Value};
use super::{At, Read, Reader, fault, node_name};

/// One round, on an item.
pub(super) type Once<'r, 'a> = &'r mut dyn FnMut(&mut Reader<'a>, Value<'a>) -> Read<Value<'a>>;

/// How a part is carried. Each way can hold what those before it can.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Way {
    InRust,
    WithTwin,
    AsNumber,
    AsSingle,
    /// As a count that is 0 or 1.
    AsCondition,
}

/// A part of a variable that has no parts of its own.
#[derive(Clone, Copy)]
struct Part {
    way: Way,
    is_float: bool,
}

impl<'a> Reader<'a> {
    /// Runs one round, on values that stand for what the variables in `slots` are at the start of any round.
    pub(super) fn over_data(
        &mut self,
        data: &Fragment,
        slots: &[usize],
        at: At<'_>,
        once: Once<'_, 'a>,
    ) -> Read<()> {
        let (outer, before): (NodeId, Vec<Value<'a>>) = (self.guard, self.store.clone());
        let source: NodeId = self.piece(data, outer, HostKind::Object);
        let initial: Vec<Value<'a>> = self.parts_in(slots, &before, at)?;
        let mut parts: Vec<Part> = initial.iter().map(|value| self.part_for(value)).collect();
        loop {
            let (nodes, panics): (usize, usize) = (self.counted_nodes(), self.panics);
            let id: LoopId = self.body.routine.open_loop(source);
            let mut is_hopeful: bool = false;
            match self.round(id, (slots, &before), (&initial, &parts), at, once) {
                Ok([during, after]) => {
                    for (part, value) in parts.iter_mut().zip(&after) {
                        let needed: Way = self.way_for(value, part.way == Way::InRust);
                        is_hopeful |= needed > part.way && needed != Way::AsCondition;
                        *part = Part {
                            way: part.way.max(needed.min(Way::AsSingle)),
                            is_float: part.is_float || value.is_float(),
                        };
                    }
                    if !is_hopeful {
                        return self.finish(
                            id,
                            (slots, &before, outer),
                            [&initial, &during, &after],
                            &parts,
                            at,
                        );
                    }
                }
                // A float that only the round makes vary is not yet known to be one.
                Err(error) => {
                    for part in parts.iter_mut().filter(|part| part.way < Way::AsNumber) {
                        (part.way, is_hopeful) = (Way::AsNumber, true);
                    }
                    if !is_hopeful {
                        return Err(error);
                    }
                }
            }
            self.body.routine.abandon_loop(id);
            self.uncounted_nodes += self.counted_nodes().saturating_sub(nodes);
            (self.guard, self.store, self.panics) = (outer, before.clone(), panics);
        }
    }

    /// Arithmetic on a float runs in the caller's number type, unless the function has floats of both sizes.
    fn part_for(&self, value: &Value<'a>) -> Part {
        Part { way: self.way_for(value, !value.is_float() || self.is_mixed), is_float: value.is_float() }
    }

    fn way_for(&self, value: &Value<'a>, may_stay_in_rust: bool) -> Way {
        match value {
            _ if value.is_condition() => Way::AsCondition,
            _ if may_stay_in_rust && value.rust().is_some() => Way::InRust,
            _ if value.twin().is_some() => Way::WithTwin,
            _ if value.is_single() => Way::AsSingle,
            _ => Way::AsNumber,
        }
    }

    /// Returns the parts at the start of the round and at its end.
    fn round(
        &mut self,
        id: LoopId,
        (slots, before): (&[usize], &[Value<'a>]),
        (initial, parts): (&[Value<'a>], &[Part]),
        at: At<'_>,
        once: Once<'_, 'a>,
    ) -> Read<[Vec<Value<'a>>; 2]> {
        let mut nodes: Vec<NodeId> = Vec::new();
        for (value, part) in initial.iter().zip(parts) {
            for (node, is_hosted) in self.nodes_of(value, *part, at)? {
                nodes.push(self.body.routine.carry(id, node, is_hosted));
            }
        }
        let [item, inside] = [External::Item(id), External::Inside(id)]
            .map(|external| self.body.routine.external(external, &[]));
        self.guard = inside;
        let during: Vec<Value<'a>> = self.values_of(parts, nodes, at)?;
        self.store_parts(slots, before, during.clone());
        let name: Ident = node_name(item);
        let item: Value<'a> = self.fixed(Fragment::atom(code!(#name), vec![item]), Known::Nothing);
        self.catching(Target::Barrier, at, |reader| once(reader, item))?;
        if (0..before.len()).any(|slot| !slots.contains(&slot) && !self.store[slot].is(&before[slot])) {
            return Err(fault(
                at,
                "this loop changes a variable in a way that the macro cannot follow",
                "assign to it by name in the loop's body",
            ));
        }
        self.guard = inside;
        Ok([during, self.parts_in(slots, before, at)?])
    }

    /// Closes the loop, and gives the variables their values after the last round.
    fn finish(
        &mut self,
        id: LoopId,
        (slots, before, outer): (&[usize], &[Value<'a>], NodeId),
        [initial, during, after]: [&[Value<'a>]; 3],
        parts: &[Part],
        at: At<'_>,
    ) -> Read<()> {
        let mut next: Vec<NodeId> = Vec::new();
        for (value, part) in after.iter().zip(parts) {
            next.extend(self.nodes_of(value, *part, at)?.into_iter().map(|(node, _)| node));
        }
        let results: Vec<NodeId> = self.body.routine.close_loop(id, &next);
        self.guard = outer;
        let mut results: Vec<Value<'a>> = self.values_of(parts, results, at)?;
        for (place, result) in
            results.iter_mut().enumerate().filter(|&(place, _)| after[place].is(&during[place]))
        {
            *result = initial[place].clone();
        }
        self.store_parts(slots, before, results);
        Ok(())
    }

    /// The nodes that carry `value`, and for each whether it is a host object.
    fn nodes_of(&mut self, value: &Value<'a>, part: Part, at: At<'_>) -> Read<Vec<(NodeId, bool)>> {
        Ok(match (part.way, value.rust(), value.twin()) {
            (Way::InRust, Some(rust), _) => {
                let copy: TokenStream =
                    code!(::core::option::Option::Some(::core::clone::Clone::clone(&#rust)));
                vec![(self.optional(&Fragment::of(copy, [&rust])), true)]
            }
            (Way::WithTwin, _, Some(twin)) => {
                vec![
                    (self.operand_nodes(&[value], !part.is_float, at)?[0], false),
                    (self.optional(&twin), true),
                ]
            }
            (Way::AsSingle, ..) => vec![(self.as_single(value, at)?, false)],
            (Way::AsCondition, ..) => {
                let condition: NodeId = self.condition(value, at)?;
                vec![(self.counted(&Value::Condition(condition), at)?, false)]
            }
            _ => vec![(self.number(value, at)?, false)],
        })
    }

    /// The reverse of that, for each of `parts`.
    fn values_of(&mut self, parts: &[Part], nodes: Vec<NodeId>, at: At<'_>) -> Read<Vec<Value<'a>>> {
        let (mut nodes, mut values) = (nodes.into_iter(), Vec::new());
        while let (Some(&Part { way, is_float }), Some(node)) = (parts.get(values.len()), nodes.next()) {
            values.push(match way {
                Way::InRust => {
                    let (name, runtime): (Ident, &TokenStream) = (node_name(node), &self.runtime);
                    let value: Value<'a> = self.fixed(
                        Fragment::place(code!((*#runtime::present(&#name))), vec![node]),
                        Known::Nothing,
                    );
                    if is_float { self.as_float(&value, &value, at)? } else { value }
                }
                Way::WithTwin => self.with_twin(node, nodes.next(), is_float),
                Way::AsNumber => self.with_twin(node, None, is_float),
                Way::AsSingle => Value::Single(node),
                Way::AsCondition => {
                    let zero: NodeId = self.graph().integer(0);
                    Value::Condition(self.graph().compare(zero, Comparison::Less, node))
                }
            });
        }
        Ok(values)
    }

    /// The parts of the variables in `slots`, which have the shapes of those in `models`.
    fn parts_in(&mut self, slots: &[usize], models: &[Value<'a>], at: At<'_>) -> Read<Vec<Value<'a>>> {
        let mut pending: Vec<(&Value<'a>, Value<'a>)> =
            slots.iter().rev().map(|&slot| (&models[slot], self.store[slot].clone())).collect();
        let mut parts: Vec<Value<'a>> = Vec::new();
        while let Some((model, value)) = pending.pop() {
            match model {
                Value::Array(models) | Value::Tuple(models) => {
                    let inner: Vec<Value<'a>> =
                        self.split_whole(&value, models.len(), matches!(model, Value::Tuple(_)), at)?;
                    pending.extend(models.iter().zip(inner).rev());
                }
                Value::Shared(inner) => pending.push((inner, self.dereferenced(&value, at)?)),
                _ => parts.push(value),
            }
        }
        Ok(parts)
    }

    /// The reverse of that.
    fn store_parts(&mut self, slots: &[usize], models: &[Value<'a>], parts: Vec<Value<'a>>) {
        fn rebuilt<'a>(model: &Value<'a>, parts: &mut dyn Iterator<Item = Value<'a>>) -> Value<'a> {
            let mut each = |models: &[Value<'a>]| {
                Vec::from_iter(models.iter().map(|model| rebuilt(model, parts))).into()
            };
            match model {
                Value::Array(models) => Value::Array(each(models)),
                Value::Tuple(models) => Value::Tuple(each(models)),
                Value::Shared(inner) => rebuilt(inner, parts).shared(),
                _ => parts.next().unwrap_or(Value::Unset),
            }
        }
        let mut parts = parts.into_iter();
        slots.iter().for_each(|&slot| self.store[slot] = rebuilt(&models[slot], &mut parts));
    }
}
