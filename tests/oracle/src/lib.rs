//! Tests of `mcr` against MPFR.

#![cfg(test)]

mod big;
mod derivatives;
mod drift;
mod evaluate;
mod formula;
mod functions;
mod generic;
mod interpreter;
mod intervals;
mod itf1788;
mod promises;
mod random;
mod reals;
mod seeded;
mod special;
mod table;
mod truth;
