//! The examples and the manual of each release. `scripts/check-release` gathers them and runs this.

#![allow(warnings, reason = "an example's `main` is not called")]

include!(env!("MCR_RELEASED"));
