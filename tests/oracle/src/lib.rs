//! Tests of `mcr` against MPFR.

#![cfg(test)]

mod drift;
mod evaluate;
mod formula;
mod functions;
mod promises;
mod random;
mod seeded;
