//! One node of the graph. A sum of a million terms has two million, so it is kept to 64 bytes.

use std::sync::atomic::{AtomicI8, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use mcr_core::function::Function;
use rug::Rational;

use super::polynomial::Isolation;
use super::{Class, Operator, Real};
use crate::enclosure::Enclosure;
use crate::number::Sign;
use crate::number::{BigInterval, Interval};

/// A built-in operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Builtin {
    Pi,
    Sum,
    Difference,
    Product,
    Quotient,
    Negation,
    Power(i32),
    RealPower,
    /// With whether a negative number has one.
    Root(u32, bool),
    Call(Function),
    /// What NaN and the infinities become.
    NotFinite,
    /// The value of a branch whose condition was undecided.
    OpenBranch,
}

/// An operation that needs more room than an `Builtin`.
pub(super) enum Variadic {
    Plain(Builtin),
    /// Of the polynomial whose coefficients are the operands, from the lowest.
    PolynomialRoot(Isolation),
    Custom(Arc<dyn Operator>),
}

pub(super) enum Kind {
    /// Finite.
    Double(f64),
    /// With a positive denominator.
    Ratio(i64, i64),
    Big(Box<Rational>),
    Unary(Builtin, Real),
    Binary(Builtin, [Real; 2]),
    Many(Box<(Variadic, Vec<Real>)>),
}

pub(super) struct Node {
    pub(super) kind: Kind,
    /// An enclosure of its value, wherever that is defined.
    pub(super) bounds: [f64; 2],
    /// Equal for equal graphs.
    pub(super) hash: u32,
    pub(super) class: Class,
    /// Whether it is known to be defined.
    pub(super) is_defined: bool,
    /// −1, 0 or 1 once it is known to be defined and to have that sign.
    sign: AtomicI8,
    cache: OnceLock<Box<Mutex<Cache>>>,
}

/// What evaluations have proved.
#[derive(Default)]
pub(super) struct Cache {
    pub(super) enclosure: Option<BigInterval>,
    pub(super) exact: Option<Rational>,
}

const UNKNOWN: i8 = 2;

impl Kind {
    #[inline]
    pub(super) fn operands(&self) -> &[Real] {
        match self {
            Self::Unary(_, operand) => std::slice::from_ref(operand),
            Self::Binary(_, operands) => operands,
            Self::Many(many) => &many.1,
            _ => &[],
        }
    }

    #[inline]
    pub(super) fn op(&self) -> Option<Builtin> {
        match self {
            &Self::Unary(op, _) | &Self::Binary(op, _) => Some(op),
            Self::Many(many) => {
                if let Variadic::Plain(op) = many.0 {
                    Some(op)
                } else {
                    None
                }
            }
            _ => None,
        }
    }

    /// The value of a leaf.
    pub(super) fn rational(&self) -> Option<Rational> {
        match self {
            &Self::Double(value) => Rational::from_f64(value),
            &Self::Ratio(above, below) => Some(Rational::from((above, below))),
            Self::Big(value) => Some((**value).clone()),
            _ => None,
        }
    }

    pub(super) fn name(&self) -> String {
        match (self, self.op()) {
            (_, Some(Builtin::Call(function))) => format!("{function:?}").to_lowercase(),
            (_, Some(Builtin::Root(..))) => "root".into(),
            (_, Some(Builtin::RealPower)) => "pow".into(),
            (_, Some(Builtin::NotFinite)) => "a number that is not finite".into(),
            (_, Some(op)) => format!("{op:?}").to_lowercase(),
            (Self::Many(many), _) => {
                if let Variadic::Custom(operator) = &many.0 {
                    operator.name().into()
                } else {
                    "polynomial root".into()
                }
            }
            _ => "number".into(),
        }
    }
}

impl Node {
    #[inline]
    pub(super) fn new(
        kind: Kind,
        bounds: [f64; 2],
        hash: u32,
        class: Class,
        is_defined: bool,
        sign: Option<Sign>,
    ) -> Self {
        Self {
            kind,
            bounds,
            hash,
            class,
            is_defined,
            sign: AtomicI8::new(sign.map_or(UNKNOWN, i8::from)),
            cache: OnceLock::new(),
        }
    }

    #[inline]
    pub(super) fn interval(&self) -> Interval {
        let [lower, upper] = self.bounds;
        Interval(Enclosure { lower, upper, continuous: self.is_defined.into(), precision: () })
    }

    #[inline]
    pub(super) fn known_sign(&self) -> Option<Sign> {
        Some(self.sign.load(Relaxed)).filter(|&sign| sign != UNKNOWN).map(|sign| sign.cmp(&0).into())
    }

    /// Every thread that finds a sign finds the same one, so the order of stores does not matter.
    pub(super) fn note_sign(&self, sign: Sign) {
        self.sign.store(sign.into(), Relaxed);
    }

    /// Reads the cache, if there is one.
    pub(super) fn cached<T>(&self, read: impl FnOnce(&Cache) -> Option<T>) -> Option<T> {
        read(&self.cache.get()?.lock().unwrap_or_else(PoisonError::into_inner))
    }

    pub(super) fn cache(&self) -> MutexGuard<'_, Cache> {
        self.cache.get_or_init(Box::default).lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Frees the nodes that only this one holds, with a list in place of recursion.
impl Drop for Node {
    #[inline]
    fn drop(&mut self) {
        if !self.kind.operands().is_empty() {
            release(std::mem::replace(&mut self.kind, Kind::Double(0.0)));
        }
    }
}

fn release(first: Kind) {
    let (mut next, mut waiting): (Option<Kind>, Vec<Kind>) = (Some(first), Vec::new());
    while let Some(kind) = next.take().or_else(|| waiting.pop()) {
        let mut visit = |operand: Real| {
            if let Some(mut node) = Arc::into_inner(operand.0).filter(|node| !node.kind.operands().is_empty())
            {
                waiting.extend(next.replace(std::mem::replace(&mut node.kind, Kind::Double(0.0))));
            }
        };
        match kind {
            Kind::Unary(_, operand) => visit(operand),
            Kind::Binary(_, operands) => operands.into_iter().for_each(visit),
            Kind::Many(many) => many.1.into_iter().for_each(visit),
            _ => {}
        }
    }
}
