//! Types that are made of floats alone.

use proc_macro2::{Ident, Literal, TokenStream};
use syn::{BinOp, Expr, ExprLit, Lit, Type};

use super::fault;

#[derive(Clone)]
pub(crate) enum Shape {
    /// With the name of its type.
    Float(Ident),
    Array(Box<Shape>, usize),
    Tuple(Vec<Shape>),
    Shared(Box<Shape>),
}

/// The one name that `written` is, such as `f64` in `core::primitive::f64`.
pub(crate) fn type_name(written: &Type) -> Option<&Ident> {
    match written {
        Type::Group(group) => type_name(&group.elem),
        Type::Paren(paren) => type_name(&paren.elem),
        Type::Path(path) if path.qself.is_none() => path.path.segments.last().map(|segment| &segment.ident),
        _ => None,
    }
}

pub(crate) fn is_float(name: &Ident) -> bool {
    name == "f64" || name == "f32"
}

/// A length that is made of literals.
pub(crate) fn literal_length(length: &Expr) -> Option<usize> {
    match length {
        Expr::Lit(ExprLit { lit: Lit::Int(literal), .. }) => literal.base10_parse().ok(),
        Expr::Group(group) => literal_length(&group.expr),
        Expr::Paren(paren) => literal_length(&paren.expr),
        Expr::Binary(binary) => {
            let (left, right): (usize, usize) =
                (literal_length(&binary.left)?, literal_length(&binary.right)?);
            match binary.op {
                BinOp::Add(_) => left.checked_add(right),
                BinOp::Sub(_) => left.checked_sub(right),
                BinOp::Mul(_) => left.checked_mul(right),
                _ => None,
            }
        }
        _ => None,
    }
}

impl Shape {
    /// The shape of `written`, or `None` if it is not made of floats alone.
    ///
    /// # Errors
    ///
    /// If it is, but `length` does not know an array's length, or it is behind `&mut`.
    pub(crate) fn of(written: &Type, length: &dyn Fn(&Expr) -> Option<usize>) -> syn::Result<Option<Self>> {
        Ok(match written {
            Type::Group(group) => Self::of(&group.elem, length)?,
            Type::Paren(paren) => Self::of(&paren.elem, length)?,
            Type::Reference(reference) => match Self::of(&reference.elem, length)? {
                Some(_) if reference.mutability.is_some() => {
                    return Err(fault(
                        written,
                        "a differentiated function cannot change its arguments",
                        "return the new values",
                    ));
                }
                inner => inner.map(|inner| Self::Shared(inner.into())),
            },
            Type::Array(array) => match (Self::of(&array.elem, length)?, length(&array.len)) {
                (Some(element), Some(len)) => Some(Self::Array(element.into(), len)),
                (Some(_), None) => {
                    let hint: &str =
                        "write it as a number, such as `[f64; 3]`, or mark the parameter `#[constant]`";
                    return Err(fault(&array.len, "a macro cannot see the value of this length", hint));
                }
                (None, _) => None,
            },
            Type::Tuple(tuple) if !tuple.elems.is_empty() => {
                let parts = tuple.elems.iter().map(|part| Self::of(part, length));
                parts.collect::<syn::Result<Option<Vec<Self>>>>()?.map(Self::Tuple)
            }
            _ => type_name(written).filter(|name| is_float(name)).cloned().map(Self::Float),
        })
    }

    /// How many floats it holds.
    pub(crate) fn count(&self) -> usize {
        match self {
            Self::Float(_) => 1,
            Self::Array(element, len) => element.count().max(1).saturating_mul(*len),
            Self::Tuple(parts) => parts.iter().map(Self::count).fold(0, usize::saturating_add),
            Self::Shared(inner) => inner.count(),
        }
    }

    /// Whether every part satisfies `test`.
    pub(crate) fn all(&self, test: &dyn Fn(&Self) -> bool) -> bool {
        test(self)
            && match self {
                Self::Float(_) => true,
                Self::Array(inner, _) | Self::Shared(inner) => inner.all(test),
                Self::Tuple(parts) => parts.iter().all(|part| part.all(test)),
            }
    }

    /// The same type, of `number`s.
    pub(crate) fn with(&self, number: &TokenStream) -> TokenStream {
        match self {
            Self::Float(_) => number.clone(),
            Self::Array(element, len) => {
                let (element, len): (TokenStream, Literal) =
                    (element.with(number), Literal::usize_unsuffixed(*len));
                code!([#element; #len])
            }
            Self::Tuple(parts) => {
                let parts = parts.iter().map(|part| part.with(number));
                code!((#(#parts,)*))
            }
            Self::Shared(inner) => {
                let inner: TokenStream = inner.with(number);
                code!(&#inner)
            }
        }
    }

    /// A value of this shape, from its floats in order.
    pub(crate) fn build(&self, floats: &mut dyn Iterator<Item = TokenStream>) -> TokenStream {
        match self {
            Self::Float(_) => floats.next().unwrap_or_default(),
            Self::Array(element, len) => {
                let elements = (0..*len).map(|_| element.build(floats));
                code!([#(#elements),*])
            }
            Self::Tuple(parts) => {
                let parts = parts.iter().map(|part| part.build(floats));
                code!((#(#parts,)*))
            }
            Self::Shared(inner) => inner.build(floats),
        }
    }

    /// Each float of `value`, in order.
    pub(crate) fn floats(&self, value: &TokenStream) -> Vec<TokenStream> {
        let numbered = |count: usize| (0..count).map(Literal::usize_unsuffixed);
        match self {
            Self::Float(_) => vec![value.clone()],
            Self::Array(element, len) => {
                numbered(*len).flat_map(|index| element.floats(&code!(#value[#index]))).collect()
            }
            Self::Tuple(parts) => parts
                .iter()
                .zip(numbered(parts.len()))
                .flat_map(|(part, index)| part.floats(&code!((#value.#index))))
                .collect(),
            Self::Shared(inner) => inner.floats(&code!((*#value))),
        }
    }
}
