//! Iterators: a base of plain items, and a recipe that makes each one the user's item.

use std::rc::Rc;

use mcr_symbolic::graph::NodeId;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use syn::Member;

use super::flow::Jump;
use super::value::{Fragment, Integer, Known, Value};
use super::{At, Read, Reader, fault};

#[derive(Clone)]
pub(super) struct Sequence<'a> {
    pub(super) base: Base<'a>,
    pub(super) recipe: Rc<Recipe<'a>>,
}

#[derive(Clone)]
pub(super) enum Base<'a> {
    /// Items that are known, so that the loop is written out.
    Items(Vec<Value<'a>>),
    /// A Rust iterator of fixed values.
    Data(Fragment),
}

pub(super) enum Recipe<'a> {
    Itself,
    /// The element of this value that the item indexes.
    ElementOf(Value<'a>),
    /// The item is an `Option`, and the iterator has ended if that is `None`.
    Unwrap(Rc<Self>),
    /// The item is a pair.
    Pair(Rc<Self>, Rc<Self>),
    Map(Rc<Self>, Value<'a>),
    Filter(Rc<Self>, Value<'a>),
    Borrow(Rc<Self>),
    Copy(Rc<Self>),
}

impl Recipe<'_> {
    /// Whether it leaves out items by a test, or with `at_end` also because some data ended.
    fn skips(&self, at_end: bool) -> bool {
        match self {
            Self::Itself | Self::ElementOf(_) => false,
            Self::Filter(..) => true,
            Self::Unwrap(inner) => at_end || inner.skips(at_end),
            Self::Pair(first, second) => first.skips(at_end) || second.skips(at_end),
            Self::Map(inner, _) | Self::Borrow(inner) | Self::Copy(inner) => inner.skips(at_end),
        }
    }
}

impl<'a> Sequence<'a> {
    fn of(base: Base<'a>) -> Self {
        Self { base, recipe: Recipe::Itself.into() }
    }

    fn then(self, step: impl FnOnce(Rc<Recipe<'a>>) -> Recipe<'a>) -> Self {
        Self { base: self.base, recipe: step(self.recipe).into() }
    }
}

fn can_change(item: &Value<'_>) -> bool {
    if let Value::Tuple(parts) = item {
        parts.iter().any(can_change)
    } else {
        matches!(item, Value::Place(_))
    }
}

const ADAPTORS: [&str; 11] =
    ["into_iter", "map", "filter", "copied", "cloned", "zip", "enumerate", "rev", "skip", "take", "step_by"];

impl<'a> Reader<'a> {
    /// `value.into_iter()`
    pub(super) fn sequence(&mut self, value: &Value<'a>, at: At<'_>) -> Read<Sequence<'a>> {
        let sequence: Sequence<'a> = match (value.peeled(), value.known()) {
            (Value::Sequence(sequence), _) => (**sequence).clone(),
            (Value::Array(elements), _) => Sequence::of(Base::Items(elements.to_vec())),
            (Value::Place(place), _) => {
                return Ok(Sequence::of(Base::Items(self.element_places(place, at)?)));
            }
            (Value::Returned(_, place), _) => {
                let indices: Fragment = Fragment::of(code!((0..#place.len())), [&**place]);
                Sequence {
                    base: Base::Data(indices),
                    recipe: Recipe::ElementOf(value.peeled().clone()).into(),
                }
            }
            (_, Known::Range(Some(Integer(start, name)), Some(end)))
                if end.saturating_sub(start) <= self.unrolled_rounds as i128 =>
            {
                self.spend(end.saturating_sub(start).max(0) as usize, at)?;
                Sequence::of(Base::Items(
                    (start..end).map(|whole| self.integer(Integer(whole, name))).collect(),
                ))
            }
            (Value::Unset, _) => Sequence::of(Base::Items(Vec::new())),
            _ => {
                let hint: &str = "loop over a range, a constant, or an array whose type is given, as in `let v: [f64; 3] = …`";
                let data: Fragment =
                    value.rust().ok_or_else(|| fault(at, "the macro cannot loop over this", hint))?;
                let owned: TokenStream =
                    if data.is_borrowed { code!(::core::clone::Clone::clone(&#data)) } else { code!(#data) };
                return Ok(Sequence::of(Base::Data(Fragment::of(
                    code!(::core::iter::IntoIterator::into_iter(#owned)),
                    [&data],
                ))));
            }
        };
        Ok(if matches!(value, Value::Shared(_)) { sequence.then(Recipe::Borrow) } else { sequence })
    }

    /// A method of iterators, if the macro knows it.
    pub(super) fn iterator_method(
        &mut self,
        name: &str,
        receiver: &Value<'a>,
        arguments: &[Value<'a>],
        at: At<'_>,
    ) -> Read<Option<Value<'a>>> {
        let sequence: Sequence<'a> = match (name, receiver.peeled()) {
            ("iter", Value::Fixed(_)) => return Ok(None),
            ("iter", whole) => self.sequence(&whole.clone().shared(), at)?,
            ("map", Value::Returned(..) | Value::Generated(_) | Value::Either(..)) => {
                return Err(fault(
                    at,
                    "the length of this is not known",
                    "give it its type first, as in `let v: [f64; 3] = …`",
                ));
            }
            _ if ADAPTORS.contains(&name) => {
                let sequence: Sequence<'a> = self.sequence(receiver, at)?;
                let Some(adapted) = self.adapted(sequence, name, arguments, at)? else { return Ok(None) };
                adapted
            }
            _ => return self.reduced(name, receiver, arguments, at),
        };
        Ok(Some(Value::Sequence(sequence.into())))
    }

    fn adapted(
        &mut self,
        sequence: Sequence<'a>,
        name: &str,
        arguments: &[Value<'a>],
        at: At<'_>,
    ) -> Read<Option<Sequence<'a>>> {
        Ok(Some(match (name, arguments) {
            ("into_iter", []) => sequence,
            ("copied" | "cloned", []) => sequence.then(Recipe::Copy),
            ("map", _) if matches!(&sequence.base, Base::Items(items) if items.first().is_some_and(can_change)) =>
            {
                return Err(fault(
                    at,
                    "the macro cannot follow changes from within `map`",
                    "write a `for` loop",
                ));
            }
            ("map", [function]) => sequence.then(|inner| Recipe::Map(inner, function.clone())),
            ("filter", [test]) => sequence.then(|inner| Recipe::Filter(inner, test.clone())),
            _ if sequence.recipe.skips(name == "rev") => {
                return Err(fault(
                    at,
                    format!("`{name}` cannot follow a step that leaves items out"),
                    format!("call `{name}` earlier"),
                ));
            }
            ("zip", [other]) => {
                let other: Sequence<'a> = self.sequence(other, at)?;
                self.zipped(sequence, other, at)?
            }
            ("enumerate", []) => {
                let base: Base<'a> = match sequence.base {
                    Base::Items(items) => Base::Items(
                        items
                            .into_iter()
                            .enumerate()
                            .map(|(index, item)| Value::tuple(vec![self.index_value(index), item]))
                            .collect(),
                    ),
                    Base::Data(data) => {
                        Base::Data(Fragment::of(code!(::core::iter::Iterator::enumerate(#data)), [&data]))
                    }
                };
                Sequence { base, recipe: Recipe::Pair(Recipe::Itself.into(), sequence.recipe).into() }
            }
            _ => {
                let Some(base) = Self::thinned(sequence.base, name, arguments) else { return Ok(None) };
                Sequence { base, recipe: sequence.recipe }
            }
        }))
    }

    /// `rev`, `skip`, `take` and `step_by`.
    fn thinned(base: Base<'a>, name: &str, arguments: &[Value<'a>]) -> Option<Base<'a>> {
        let items = match base {
            Base::Items(items) => items.into_iter(),
            Base::Data(data) => {
                let (method, arguments): (Ident, Vec<Fragment>) =
                    (Ident::new(name, Span::mixed_site()), Value::all_rust(arguments)?);
                return Some(Base::Data(Fragment::of(
                    code!(::core::iter::Iterator::#method(#data, #(#arguments),*)),
                    arguments.iter().chain([&data]),
                )));
            }
        };
        Some(Base::Items(match (name, arguments.first().and_then(Value::as_index)) {
            ("rev", _) => items.rev().collect(),
            ("skip", Some(count)) => items.skip(count).collect(),
            ("take", Some(count)) => items.take(count).collect(),
            ("step_by", Some(step @ 1..)) => items.step_by(step).collect(),
            _ => return None,
        }))
    }

    pub(super) fn zipped(
        &mut self,
        first: Sequence<'a>,
        second: Sequence<'a>,
        at: At<'_>,
    ) -> Read<Sequence<'a>> {
        if second.recipe.skips(false) {
            return Err(fault(
                at,
                "`zip` cannot take an iterator that leaves items out",
                "call `filter` after `zip`",
            ));
        }
        let base: Base<'a> = match (&first.base, &second.base) {
            (Base::Items(a), Base::Items(b)) => {
                Base::Items(a.iter().zip(b).map(|(a, b)| Value::tuple(vec![a.clone(), b.clone()])).collect())
            }
            (Base::Data(a), Base::Data(b)) => {
                Base::Data(Fragment::of(code!(::core::iter::zip(#a, #b)), [a, b]))
            }
            (Base::Items(items), Base::Data(data)) => {
                let second: Sequence<'a> = self.first_items(data, items.len(), second.recipe.clone());
                return self.zipped(first, second, at);
            }
            (Base::Data(data), Base::Items(items)) => {
                let first: Sequence<'a> = self.first_items(data, items.len(), first.recipe.clone());
                return self.zipped(first, second, at);
            }
        };
        Ok(Sequence { base, recipe: Recipe::Pair(first.recipe, second.recipe).into() })
    }

    /// Up to `count` items of `data`, as items that are known.
    fn first_items(&mut self, data: &Fragment, count: usize, recipe: Rc<Recipe<'a>>) -> Sequence<'a> {
        let runtime: &TokenStream = &self.runtime;
        let all: Value<'a> = self
            .fixed(Fragment::of(code!(#runtime::first_items::<_, #count>(#data)), [data]), Known::Nothing);
        let all: Fragment = self.evaluated(all).rust().unwrap_or_default();
        let item = |index: Literal| self.fixed(Fragment::of(code!(#all[#index]), [&all]), Known::Nothing);
        Sequence {
            base: Base::Items((0..count).map(Literal::usize_unsuffixed).map(item).collect()),
            recipe: Recipe::Unwrap(recipe).into(),
        }
    }

    /// The user's item. Where there is none, the round ends.
    pub(super) fn cooked(&mut self, recipe: &Recipe<'a>, item: Value<'a>, at: At<'_>) -> Read<Value<'a>> {
        match recipe {
            Recipe::Itself => Ok(item),
            Recipe::ElementOf(whole) => self.element(whole, &item, at),
            Recipe::Unwrap(inner) => {
                let (option, runtime): (Fragment, TokenStream) =
                    (item.rust().unwrap_or_default(), self.runtime.clone());
                self.keep_if(
                    &self.fixed(Fragment::of(code!(#option.is_some()), [&option]), Known::Nothing),
                    at,
                )?;
                self.cooked(
                    inner,
                    self.fixed(
                        Fragment::of(code!((*#runtime::present(&#option))), [&option]),
                        Known::Nothing,
                    ),
                    at,
                )
            }
            Recipe::Pair(first, second) => {
                let mut side = |index: usize, recipe: &Recipe<'a>| {
                    self.field(&item, &Member::from(index), at).and_then(|part| self.cooked(recipe, part, at))
                };
                Ok(Value::tuple(vec![side(0, first)?, side(1, second)?]))
            }
            Recipe::Map(inner, function) => {
                self.cooked(inner, item, at).and_then(|item| self.invoke(function, vec![item], at))
            }
            Recipe::Filter(inner, test) => {
                let item: Value<'a> = self.cooked(inner, item, at)?;
                let borrowed: Value<'a> = self.borrowed(item.clone());
                self.invoke(test, vec![borrowed], at)
                    .and_then(|passes| self.keep_if(&passes, at))
                    .map(|()| item)
            }
            Recipe::Borrow(inner) => self.cooked(inner, item, at).map(|item| self.borrowed(item)),
            Recipe::Copy(inner) => self.cooked(inner, item, at).and_then(|item| self.dereferenced(&item, at)),
        }
    }

    fn keep_if(&mut self, test: &Value<'a>, at: At<'_>) -> Read<()> {
        let passes: NodeId = self.condition(test, at)?;
        let fails: NodeId = self.graph().not(passes);
        self.only_if(fails, at, |reader| reader.jump(Jump::Continue(None), at).map(drop))
    }

    /// `collect`. Over data it keeps the iterator, which then runs at each use.
    pub(super) fn collected(&mut self, sequence: Sequence<'a>, at: At<'_>) -> Read<Value<'a>> {
        let (Base::Items(items), false) = (&sequence.base, sequence.recipe.skips(true)) else {
            return Ok(Value::Sequence(sequence.into()));
        };
        let elements: Vec<Value<'a>> =
            items.iter().map(|item| self.cooked(&sequence.recipe, item.clone(), at)).collect::<Read<_>>()?;
        Ok(self.array(elements))
    }
}
