//! Elements, fields and references: reading them, and assigning to them.

use std::rc::Rc;

use mcr_symbolic::graph::NodeId;
use proc_macro2::{Literal, TokenStream};
use syn::{BinOp, Expr, ExprAssign, ExprBinary, ExprMethodCall, Member, UnOp};

use super::changes::root_name;
use super::scope::Binding;
use super::value::{Fixed, Fragment, Integer, Known, Value};
use super::{At, Read, Reader, fault};

/// A variable, or a part of one.
#[derive(Clone)]
pub(super) struct Place<'a> {
    pub(super) slot: usize,
    /// The index of each element or field on the way.
    path: Vec<Value<'a>>,
}

impl<'a> Place<'a> {
    fn then(mut self, index: Value<'a>) -> Self {
        self.path.push(index);
        self
    }
}

const SHAPE_HINT: &str = "give the array a type with a literal length, as in `let v: [f64; 3] = …`; a `Vec` or a slice that varies has none";

pub(super) fn used_in_parts(iterator: &Expr) -> syn::Error {
    fault(
        iterator,
        "the macro cannot follow an iterator that is used in parts",
        "make one iterator for each part, and use it where it is made",
    )
}

impl<'a> Reader<'a> {
    /// A part of `fixed` that can be evaluated wherever the whole can.
    fn within(fixed: &Fixed<'a>, tokens: TokenStream, known: Known<'a>) -> Value<'a> {
        Value::Fixed(Rc::new(Fixed { rust: Fragment::of(tokens, [&fixed.rust]), guard: fixed.guard, known }))
    }

    pub(super) fn borrowed(&mut self, value: Value<'a>) -> Value<'a> {
        match &value {
            Value::Fixed(fixed) if matches!(fixed.known, Known::Nothing | Known::Path(_)) => {
                let rust: &Fragment = &fixed.rust;
                Self::within(fixed, code!((&#rust)), Known::Nothing)
            }
            _ => value.shared(),
        }
    }

    pub(super) fn dereferenced(&mut self, value: &Value<'a>, at: At<'_>) -> Read<Value<'a>> {
        Ok(match value {
            Value::Shared(inner) => (**inner).clone(),
            Value::Place(place) => self.load(place, at)?,
            Value::Fixed(fixed) => {
                let rust: &Fragment = &fixed.rust;
                Self::within(
                    fixed,
                    code!((*#rust)),
                    if let Known::Float(_) = fixed.known { fixed.known } else { Known::Nothing },
                )
            }
            _ => value.clone(),
        })
    }

    /// `value`, with a `&mut` turned into a `&`.
    pub(super) fn loaded(&mut self, value: &Value<'a>, at: At<'_>) -> Read<Value<'a>> {
        if let Value::Place(place) = value.peeled() {
            self.load(place, at).map(Value::shared)
        } else {
            Ok(value.clone())
        }
    }

    pub(super) fn load(&mut self, place: &Place<'a>, at: At<'_>) -> Read<Value<'a>> {
        let whole: Value<'a> = self.store.get(place.slot).cloned().unwrap_or(Value::Unset);
        place.path.iter().try_fold(whole, |whole, index| self.element(&whole, index, at))
    }

    /// `whole[index]`, or the field of that number.
    pub(super) fn element(&mut self, whole: &Value<'a>, index: &Value<'a>, at: At<'_>) -> Read<Value<'a>> {
        let Some(position) = index.rust() else {
            let hint: &str = "choose with `if`";
            return Err(fault(
                at,
                "an index cannot depend on a variable, or be changed by a loop over data",
                hint,
            ));
        };
        let whole: Value<'a> = self.loaded(whole, at)?;
        match (whole.peeled(), index.known()) {
            (Value::Array(parts) | Value::Tuple(parts), Known::Integer(_)) => {
                let part: Option<&Value<'a>> = index.as_index().and_then(|index| parts.get(index));
                part.cloned().ok_or_else(|| {
                    fault(
                        at,
                        format!("index {} is out of bounds", position.tokens),
                        format!("the length is {}", parts.len()),
                    )
                })
            }
            (Value::Array(parts), Known::Range(start, end)) => {
                let [start, end] = [start.map_or(0, |start| start.0), end.unwrap_or(parts.len() as i128)]
                    .map(|bound| usize::try_from(bound).unwrap_or(usize::MAX));
                let slice: Option<Value<'a>> =
                    parts.get(start..end).map(|slice| Value::Array(slice.to_vec().into()));
                self.spend(parts.len(), at)?;
                slice.ok_or_else(|| {
                    fault(at, "this range is out of bounds", format!("the length is {}", parts.len()))
                })
            }
            (Value::Returned(call, place), _) => Ok(Value::Returned(
                *call,
                Fragment::of(code!(#place[#position]), [&**place, &position]).into(),
            )),
            (Value::Generated(function), _) => self.invoke(function, vec![index.clone()], at),
            (Value::Either(condition, sides), _) => {
                let (yes, no): (Value<'a>, Value<'a>) =
                    (self.element(&sides[0], index, at)?, self.element(&sides[1], index, at)?);
                self.merge(*condition, &yes, &no, at)
            }
            (Value::Unset, _) => Ok(Value::Unset),
            (other, _) => match (other.rust(), other) {
                (Some(rust), _) => {
                    Ok(self.fixed(Fragment::of(code!(#rust[#position]), [&rust, &position]), Known::Nothing))
                }
                (None, Value::Array(parts)) => {
                    let matches: Vec<NodeId> = self.matches(&position, parts.len(), at)?;
                    parts
                        .iter()
                        .zip(matches)
                        .try_fold(Value::Unset, |others, (part, is_it)| self.merge(is_it, part, &others, at))
                }
                _ => Err(fault(at, "this cannot be indexed", SHAPE_HINT)),
            },
        }
    }

    /// For an index that is known only at run time, the condition that it is each of `0..len`.
    fn matches(&mut self, index: &Fragment, len: usize, at: At<'_>) -> Read<Vec<NodeId>> {
        self.spend(len, at)?;
        let runtime: TokenStream = self.runtime.clone();
        let checked: Value<'a> =
            self.fixed(Fragment::of(code!(#runtime::within(#index, #len)), [index]), Known::Nothing);
        let checked: Value<'a> = self.evaluated(checked);
        self.discard(&checked);
        let checked: Fragment = checked.rust().unwrap_or_default();
        let is = |place: Literal| {
            self.condition(
                &self.fixed(Fragment::of(code!((#checked == #place)), [&checked]), Known::Nothing),
                at,
            )
        };
        (0..len).map(Literal::usize_unsuffixed).map(is).collect()
    }

    pub(super) fn field(&mut self, whole: &Value<'a>, member: &Member, at: At<'_>) -> Read<Value<'a>> {
        let whole: Value<'a> = self.loaded(whole, at)?;
        match (whole.peeled(), member) {
            (Value::Fixed(fixed), _) => {
                let rust: &Fragment = &fixed.rust;
                Ok(Self::within(fixed, code!((#rust.#member)), Known::Nothing))
            }
            (Value::Returned(call, place), _) => {
                Ok(Value::Returned(*call, Fragment::of(code!((#place.#member)), [&**place]).into()))
            }
            (Value::Either(condition, sides), _) => {
                let (yes, no): (Value<'a>, Value<'a>) =
                    (self.field(&sides[0], member, at)?, self.field(&sides[1], member, at)?);
                self.merge(*condition, &yes, &no, at)
            }
            (Value::Tuple(_) | Value::Unset, Member::Unnamed(index)) => {
                let index: Value<'a> = self.index_value(index.index as usize);
                self.element(&whole, &index, at)
            }
            _ => Err(fault(
                at,
                "this has no such field",
                "hold numbers that vary in variables, tuples or arrays",
            )),
        }
    }

    pub(super) fn place(&mut self, expression: &'a Expr) -> Read<Place<'a>> {
        let slot: Option<usize> = match expression {
            Expr::Paren(inner) => return self.place(&inner.expr),
            Expr::Group(inner) => return self.place(&inner.expr),
            Expr::Unary(unary) if matches!(unary.op, UnOp::Deref(_)) => {
                return self.place_behind(&unary.expr);
            }
            Expr::Index(part) => return Ok(self.place_behind(&part.expr)?.then(self.evaluate(&part.index)?)),
            Expr::Field(syn::ExprField { base, member: Member::Unnamed(index), .. }) => {
                return Ok(self.place_behind(base)?.then(self.index_value(index.index as usize)));
            }
            Expr::Path(path) => match path.path.get_ident().and_then(|name| self.scope.get(name)) {
                Some(&Binding::Slot(slot)) => Some(slot),
                _ => None,
            },
            _ => None,
        };
        let hint: &str = "change a `let mut` variable of this function or closure, or an element of one";
        slot.map(|slot| Place { slot, path: Vec::new() })
            .ok_or_else(|| fault(expression, "the macro cannot follow a change to this", hint))
    }

    /// Whether `place` is within a fixed value that the macro cannot see into, such as a `Vec` or a struct.
    pub(super) fn is_opaque(&self, place: &Expr) -> bool {
        !matches!(place, Expr::Path(_))
            && root_name(place)
                .and_then(|name| self.local(name))
                .is_some_and(|whole| matches!(whole, Value::Fixed(_)))
    }

    /// `&mut expression`
    pub(super) fn lent(&mut self, expression: &'a Expr) -> Read<Value<'a>> {
        let place: Place<'a> = self.place(expression)?;
        let target: Value<'a> = self.load(&place, expression)?;
        if matches!(target, Value::Sequence(_)) || matches!(target.known(), Known::Range(..)) {
            Err(used_in_parts(expression))
        } else {
            Ok(Value::Place(place.into()))
        }
    }

    /// `value`, with each `&mut` in it turned into a `&` of what it now refers to.
    pub(super) fn frozen(&mut self, value: Value<'a>, at: At<'_>) -> Read<Value<'a>> {
        let is_nested = |part: &Value<'a>| {
            matches!(part, Value::Place(_) | Value::Shared(_) | Value::Array(_) | Value::Tuple(_))
        };
        Ok(match &value {
            Value::Place(place) => self.load(place, at).and_then(|target| self.frozen(target, at))?.shared(),
            Value::Shared(inner) => self.frozen((**inner).clone(), at)?.shared(),
            Value::Array(parts) | Value::Tuple(parts) if parts.iter().any(is_nested) => {
                let parts: Vec<Value<'a>> =
                    parts.iter().map(|part| self.frozen(part.clone(), at)).collect::<Read<_>>()?;
                if matches!(value, Value::Tuple(_)) { Value::tuple(parts) } else { self.array(parts) }
            }
            _ => value,
        })
    }

    /// The place of `expression`, or that which it refers to.
    fn place_behind(&mut self, expression: &'a Expr) -> Read<Place<'a>> {
        let place: Read<Place<'a>> = self.place(expression);
        let value: Value<'a> = match &place {
            Ok(place) => self.load(place, expression)?,
            Err(_) => self.evaluate(expression)?,
        };
        if let Value::Place(target) = value { Ok((*target).clone()) } else { place }
    }

    pub(super) fn assign(&mut self, assign: &'a ExprAssign) -> Read<Value<'a>> {
        let value: Value<'a> = self.evaluate(&assign.right)?;
        self.assign_to(&assign.left, value).map(|()| Value::unit())
    }

    fn assign_to(&mut self, left: &'a Expr, value: Value<'a>) -> Read<()> {
        match left {
            Expr::Infer(_) => Ok(()),
            Expr::Tuple(syn::ExprTuple { elems, .. }) | Expr::Array(syn::ExprArray { elems, .. }) => {
                let parts: Vec<Value<'a>> =
                    self.split(&value, elems.len(), matches!(left, Expr::Tuple(_)), left)?;
                elems.iter().zip(parts).try_for_each(|(left, part)| self.assign_to(left, part))
            }
            _ => self.place(left).and_then(|place| self.save(&place, value, left)),
        }
    }

    pub(super) fn assign_with(&mut self, operator: &BinOp, assign: &'a ExprBinary) -> Read<Value<'a>> {
        let (right, place): (Value<'a>, Place<'a>) =
            (self.evaluate(&assign.right)?, self.place(&assign.left)?);
        let left: Value<'a> = self.load(&place, &assign.left)?;
        let value: Value<'a> = self.binary(operator, [(&left, &assign.left), (&right, &assign.right)])?;
        self.save(&place, value, &assign.left).map(|()| Value::unit())
    }

    /// `iter_mut` and `swap`.
    pub(super) fn changing_method(&mut self, call: &'a ExprMethodCall) -> Read<Value<'a>> {
        let (whole, indices): (Place<'a>, Vec<Value<'a>>) =
            (self.place_behind(&call.receiver)?, self.evaluate_all(&call.args)?);
        match <[Value<'a>; 2]>::try_from(indices) {
            Ok(indices) => self.swap(&indices.map(|index| whole.clone().then(index)), call),
            Err(_) => self
                .sequence(&Value::Place(whole.into()), call)
                .map(|sequence| Value::Sequence(sequence.into())),
        }
    }

    pub(super) fn swap(&mut self, [a, b]: &[Place<'a>; 2], at: At<'_>) -> Read<Value<'a>> {
        let (first, second): (Value<'a>, Value<'a>) = (self.load(a, at)?, self.load(b, at)?);
        self.save(a, second, at)?;
        self.save(b, first, at).map(|()| Value::unit())
    }

    /// A `&mut` of each element of an array.
    pub(super) fn element_places(&mut self, whole: &Place<'a>, at: At<'_>) -> Read<Vec<Value<'a>>> {
        let Value::Array(elements) = self.load(whole, at)? else {
            return Err(fault(at, "the length of this is not known", SHAPE_HINT));
        };
        Ok((0..elements.len())
            .map(|index| Value::Place(whole.clone().then(self.index_value(index)).into()))
            .collect())
    }

    fn save(&mut self, place: &Place<'a>, value: Value<'a>, at: At<'_>) -> Read<()> {
        let value: Value<'a> = self.evaluated(value);
        let Some(whole) = self.store.get_mut(place.slot).map(|slot| std::mem::replace(slot, Value::Unset))
        else {
            return Ok(());
        };
        self.store[place.slot] = self.replaced(whole, &place.path, value, at)?;
        Ok(())
    }

    /// `whole`, with `value` at the end of `path`.
    fn replaced(
        &mut self,
        mut whole: Value<'a>,
        path: &[Value<'a>],
        value: Value<'a>,
        at: At<'_>,
    ) -> Read<Value<'a>> {
        let Some((index, rest)) = path.split_first() else {
            // An array keeps its known length.
            return match (&whole, &value) {
                (
                    Value::Array(old),
                    Value::Returned(..) | Value::Generated(_) | Value::Either(..) | Value::Fixed(_),
                ) => self.split_whole(&value, old.len(), false, at).map(|elements| self.array(elements)),
                _ => Ok(match (whole.as_integer(), value.as_integer()) {
                    (Some(Integer(_, name @ Some(_))), Some(Integer(new, None)))
                        if matches!(value, Value::Fixed(_)) =>
                    {
                        self.integer(Integer(new, name))
                    }
                    _ => value,
                }),
            };
        };
        self.element(&whole, index, at)?;
        let (Value::Array(parts) | Value::Tuple(parts)) = &mut whole else {
            return Err(fault(at, "the length of this is not known", SHAPE_HINT));
        };
        let parts: &mut Vec<Value<'a>> = Rc::make_mut(parts);
        match (index.as_index(), index.known()) {
            (Some(index), _) => {
                parts[index] =
                    self.replaced(std::mem::replace(&mut parts[index], Value::Unset), rest, value, at)?
            }
            (_, Known::Range(..)) => {
                return Err(fault(
                    at,
                    "the macro cannot follow a change through a slice",
                    "index the array itself",
                ));
            }
            (None, _) => {
                let matches: Vec<NodeId> =
                    self.matches(&index.rust().unwrap_or_default(), parts.len(), at)?;
                for (part, is_it) in parts.iter_mut().zip(matches) {
                    let changed: Value<'a> = self.replaced(part.clone(), rest, value.clone(), at)?;
                    *part = self.merge(is_it, &changed, part, at)?;
                }
            }
        }
        Ok(whole)
    }
}
