//! What an expression stands for.

use std::rc::Rc;

use mcr_symbolic::graph::NodeId;
use proc_macro2::{Literal, TokenStream};
use quote::ToTokens;

use super::calls::Closure;
use super::parts::Place;
use super::sequence::Sequence;
use super::twin::Chosen;

#[derive(Clone)]
pub(super) enum Value<'a> {
    /// A float that varies.
    Number(NodeId),
    /// A number that varies and may be an integer, so that its `/` is in doubt.
    Whole(NodeId),
    /// An `f32` that varies, in a function of doubles.
    Single(NodeId),
    /// A number that varies only by the branches that are taken.
    Chosen(Rc<Chosen>),
    /// A `bool` that varies.
    Condition(NodeId),
    Fixed(Rc<Fixed<'a>>),
    Array(Rc<Vec<Value<'a>>>),
    Tuple(Rc<Vec<Value<'a>>>),
    /// `&value`
    Shared(Rc<Value<'a>>),
    /// `&mut place`
    Place(Rc<Place<'a>>),
    /// A call and a part of what it returns. Its shape follows from its use, as do those of the next two.
    Returned(NodeId, Rc<Fragment>),
    /// `array::from_fn` of this function.
    Generated(Rc<Value<'a>>),
    /// The first value where the condition holds, and the second elsewhere.
    Either(NodeId, Rc<[Value<'a>; 2]>),
    Closure(Rc<Closure<'a>>),
    Sequence(Rc<Sequence<'a>>),
    /// That of a variable before its first assignment, and of code that is never reached.
    Unset,
}

/// A value that depends on no variable.
pub(super) struct Fixed<'a> {
    pub(super) rust: Fragment,
    /// Where `rust` may be evaluated.
    pub(super) guard: NodeId,
    pub(super) known: Known<'a>,
}

/// What the macro can tell of a fixed value.
#[derive(Clone, Copy)]
pub(super) enum Known<'a> {
    Nothing,
    Integer(Integer),
    /// A float, whose node lets arithmetic on it run in the caller's number type.
    Float(NodeId),
    Flag(NodeId),
    /// Whole bounds, without the end.
    Range(Option<Integer>, Option<i128>),
    /// A path, which may name a function.
    Path(&'a syn::ExprPath),
}

/// A whole number, and its type if that was written.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Integer(pub(super) i128, pub(super) Option<&'static str>);

/// A Rust expression that binds as tightly as a method call.
#[derive(Clone, Default)]
pub(super) struct Fragment {
    pub(super) tokens: TokenStream,
    /// The nodes that it names.
    pub(super) needs: Vec<NodeId>,
    /// A measure of its length, which is 0 for a name or a literal.
    pub(super) size: usize,
    /// Whether it is a place that cannot be moved out of.
    pub(super) is_borrowed: bool,
}

impl Fragment {
    pub(super) fn atom(tokens: TokenStream, needs: Vec<NodeId>) -> Self {
        Self { tokens, needs, size: 0, is_borrowed: false }
    }

    pub(super) fn place(tokens: TokenStream, needs: Vec<NodeId>) -> Self {
        Self { is_borrowed: true, ..Self::atom(tokens, needs) }
    }

    /// `tokens`, which hold `parts`.
    pub(super) fn of<'f>(tokens: TokenStream, parts: impl IntoIterator<Item = &'f Self>) -> Self {
        let mut whole: Self = Self { tokens, size: 1, ..Self::default() };
        for part in parts {
            whole.needs.extend(&part.needs);
            whole.size += part.size;
        }
        whole.needs.sort_unstable();
        whole.needs.dedup();
        whole
    }
}

impl ToTokens for Fragment {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.tokens.to_tokens(tokens);
    }
}

impl Integer {
    const TYPES: [&'static str; 12] =
        ["i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64", "u128", "usize"];

    pub(super) fn type_named(name: &str) -> Option<&'static str> {
        Self::TYPES.into_iter().find(|known| *known == name)
    }

    /// The number, unless its type might not hold it. Rust then has the last word.
    pub(super) fn checked(self) -> Option<Self> {
        let name: &str = self.1.unwrap_or("i32");
        let bits: u32 = name[1..].parse().unwrap_or(32).min(126);
        let range = if name.starts_with('u') { 0..1 << bits } else { -1 << (bits - 1)..1 << (bits - 1) };
        range.contains(&self.0).then_some(self)
    }

    pub(super) fn fragment(self) -> Fragment {
        let digits: String = format!("{}{}", self.0.unsigned_abs(), self.1.unwrap_or(""));
        let size: Literal =
            digits.parse().unwrap_or_else(|_| Literal::u128_unsuffixed(self.0.unsigned_abs()));
        Fragment::atom(if self.0 < 0 { code!((-#size)) } else { code!((#size)) }, Vec::new())
    }
}

impl<'a> Value<'a> {
    pub(super) fn tuple(parts: Vec<Self>) -> Self {
        Self::Tuple(parts.into())
    }

    pub(super) fn unit() -> Self {
        Self::tuple(Vec::new())
    }

    pub(super) fn shared(self) -> Self {
        Self::Shared(self.into())
    }

    /// The value behind any `&`.
    pub(super) fn peeled(&self) -> &Self {
        match self {
            Self::Shared(inner) => inner.peeled(),
            other => other,
        }
    }

    pub(super) fn known(&self) -> Known<'a> {
        match self.peeled() {
            Self::Fixed(fixed) => fixed.known,
            _ => Known::Nothing,
        }
    }

    pub(super) fn as_integer(&self) -> Option<Integer> {
        if let Known::Integer(integer) = self.known() { Some(integer) } else { None }
    }

    pub(super) fn as_index(&self) -> Option<usize> {
        self.as_integer()?.0.try_into().ok()
    }

    /// Whether it is a float for certain, if it is a number at all.
    pub(super) fn is_float(&self) -> bool {
        match self.peeled() {
            Self::Either(_, sides) => sides.iter().any(Self::is_float),
            Self::Chosen(chosen) => chosen.is_float,
            other => {
                matches!(other, Self::Number(_) | Self::Single(_) | Self::Returned(..))
                    || matches!(other.known(), Known::Float(_))
            }
        }
    }

    pub(super) fn is_single(&self) -> bool {
        matches!(self.peeled(), Self::Single(_))
    }

    pub(super) fn is_condition(&self) -> bool {
        matches!(self.peeled(), Self::Condition(_)) || matches!(self.known(), Known::Flag(_))
    }

    /// As Rust code, if it depends on no variable.
    pub(super) fn rust(&self) -> Option<Fragment> {
        match self {
            Self::Fixed(fixed) => Some(fixed.rust.clone()),
            Self::Shared(inner) => inner.rust().map(|inner| Fragment::of(code!((&#inner)), [&inner])),
            Self::Array(parts) => {
                Self::all_rust(parts).map(|parts| Fragment::of(code!([#(#parts),*]), &parts))
            }
            Self::Tuple(parts) => {
                Self::all_rust(parts).map(|parts| Fragment::of(code!((#(#parts,)*)), &parts))
            }
            Self::Closure(closure) => closure.rust.clone(),
            _ => None,
        }
    }

    pub(super) fn all_rust(values: &[Self]) -> Option<Vec<Fragment>> {
        values.iter().map(Self::rust).collect()
    }

    /// Whether both are plainly one value.
    pub(super) fn is(&self, other: &Self) -> bool {
        use Value::*;
        match (self, other) {
            (Number(a), Number(b))
            | (Whole(a), Whole(b))
            | (Single(a), Single(b))
            | (Condition(a), Condition(b)) => a == b,
            (Chosen(a), Chosen(b)) => Rc::ptr_eq(a, b),
            (Fixed(a), Fixed(b)) => {
                Rc::ptr_eq(a, b) || self.as_integer().is_some_and(|a| Some(a) == other.as_integer())
            }
            (Array(a), Array(b)) | (Tuple(a), Tuple(b)) => Rc::ptr_eq(a, b),
            (Shared(a), Shared(b)) | (Generated(a), Generated(b)) => a.is(b),
            (Place(a), Place(b)) => Rc::ptr_eq(a, b),
            (Returned(_, a), Returned(_, b)) => Rc::ptr_eq(a, b),
            (Either(_, a), Either(_, b)) => Rc::ptr_eq(a, b),
            (Closure(a), Closure(b)) => Rc::ptr_eq(a, b),
            (Sequence(a), Sequence(b)) => Rc::ptr_eq(a, b),
            (Unset, Unset) => true,
            _ => false,
        }
    }
}
