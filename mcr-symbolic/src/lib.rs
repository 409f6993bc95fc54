//! The algebra behind `mcr`. Depend on `mcr`, not on this crate: nothing here is stable.
//!
//! A task passes through these stages in order:
//!
//! 1. [`syntax`] reads tokens into a [`Task`](syntax::Task): a formula in the [`graph`], and its axes.
//! 2. [`simplify`] gives polynomial normal forms, without changing a domain or a value.
//! 3. [`chains`] rewrites a formula as multidimensional chains of recurrences, after Kislenkov,
//!    Mitrofanov and Zima (ISSAC 1998), and counts what they cost.
//! 4. [`plan`] lowers the formula and its chains to loops over floats with a checked error bound, or to
//!    a [`program`] for the other number types.
//! 5. A back end turns the plan into code. [`explain`] describes it.
//!
//! [`derivative`] differentiates formulas, and [`routine`] the bodies of a host's functions. [`sign`] derives the
//! stages of an exact sign. [`lu`] factors matrices of formulas, whose zeros [`signature`] finds.
//! [`cases`] splits an answer by the values of its parameters.
//!
//! Every pass is bounded by a count in [`limits`], and none recurses on the formula's depth except
//! the parser, whose depth is one of those counts.

pub mod arena;
pub mod cases;
pub mod chains;
pub mod derivative;
pub mod explain;
pub mod graph;
pub mod limits;
pub mod lu;
pub mod plan;
pub mod program;
pub mod routine;
pub mod sign;
pub mod signature;
pub mod simplify;
pub mod syntax;
