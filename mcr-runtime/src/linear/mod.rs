//! What `mcr_solve!` calls.
//!
//! An answer counts only if a bound shows it to be accurate. First come sparse LU factors, then the code of each case on [`Ball`]s,
//! then elimination with pivots by size, and last exact elimination.

mod ball;
mod exact;
mod factored;

use std::fmt;

pub use ball::Ball;
pub use exact::Exact;
pub use factored::{Pattern, factored};

use crate::sign::SignError;

/// All solutions of a linear system, as vectors of the type `V`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LinearSolutions<V> {
    /// There is exactly one.
    Unique(V),
    /// They are `particular` plus any combination of the vectors of `basis`.
    Family {
        /// One solution.
        particular: V,
        /// A basis of the matrix's null space, which is not empty.
        basis: Vec<V>,
    },
    /// There is none.
    None,
}

impl<V> LinearSolutions<V> {
    /// The solution, if there is exactly one.
    pub fn unique(self) -> Option<V> {
        if let Self::Unique(solution) = self { Some(solution) } else { None }
    }
}

/// One solution and then a basis of the null space, or nothing if there is no solution.
pub fn solutions<V>(vectors: impl IntoIterator<Item = V>) -> LinearSolutions<V> {
    let mut vectors = vectors.into_iter();
    match (vectors.next(), Vec::from_iter(vectors)) {
        (None, _) => LinearSolutions::None,
        (Some(solution), basis) if basis.is_empty() => LinearSolutions::Unique(solution),
        (Some(particular), basis) => LinearSolutions::Family { particular, basis },
    }
}

/// The arithmetic of the entries. No operation fails: a value carries its own fault.
#[allow(missing_docs, reason = "each is the operation of its name")]
pub trait Entry: Clone {
    fn double(value: f64) -> Self;
    /// A fraction in decimal, which lies between two neighbouring doubles.
    fn constant(text: &'static str, lower: f64, upper: f64) -> Self;
    fn add(a: &Self, b: &Self) -> Self;
    fn neg(a: &Self) -> Self;
    fn mul(a: &Self, b: &Self) -> Self;
    /// `text` is how `a` was written.
    fn reciprocal(a: &Self, text: &'static str) -> Self;

    #[inline(always)]
    fn sub(a: &Self, b: &Self) -> Self {
        Self::add(a, &Self::neg(b))
    }

    /// The product with 0 keeps a fault of `a`.
    #[inline(always)]
    fn power(a: &Self, exponent: u32) -> Self {
        match exponent {
            0 => Self::add(&Self::mul(a, &Self::double(0.0)), &Self::double(1.0)),
            _ => (1..exponent).fold(a.clone(), |power, _| Self::mul(&power, a)),
        }
    }
}

/// The solutions where the generic path gave none. The entries are row by row, each with its right-hand side.
///
/// # Errors
///
/// If an operand is not finite, or an entry divides by zero.
#[cold]
#[inline(never)]
pub fn solve<const K: usize, const N: usize, const E: usize>(
    operands: &[f64; K],
    names: &[&str; K],
    by_cases: fn(&[f64; K]) -> Option<LinearSolutions<[f64; N]>>,
    balls: fn(&[f64; K]) -> [Ball; E],
    exact: fn(&[f64; K]) -> [Exact; E],
) -> Result<LinearSolutions<[f64; N]>, SignError> {
    if let Some(place) = operands.iter().position(|operand| !operand.is_finite()) {
        let operand: String = names[place].into();
        return Err(if operands[place].is_nan() {
            SignError::NotANumber { operand }
        } else {
            SignError::Infinite { operand }
        });
    }
    let mut entries: [Ball; E] = balls(operands);
    // The cases take every entry to be defined.
    let quick = entries
        .iter()
        .all(Ball::is_finite)
        .then(|| by_cases(operands).or_else(|| ball::eliminate(&mut entries).map(LinearSolutions::Unique)));
    quick.flatten().map_or_else(
        || {
            exact::eliminate(&exact(operands), N).map(|vectors| {
                solutions(vectors.iter().map(|vector| std::array::from_fn(|place| vector[place])))
            })
        },
        Ok,
    )
}

/// `x`, `x + span(u, v)` or `none`.
impl<V: fmt::Display> fmt::Display for LinearSolutions<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unique(solution) => solution.fmt(f),
            Self::Family { particular, basis } => write!(
                f,
                "{particular} + span({})",
                Vec::from_iter(basis.iter().map(V::to_string)).join(", ")
            ),
            Self::None => f.write_str("none"),
        }
    }
}
