//! Expansions raise no lint and keep out of the user's names.

#![forbid(
    unsafe_code,
    unused,
    nonstandard_style,
    trivial_casts,
    trivial_numeric_casts,
    unused_qualifications
)]
#![deny(clippy::pedantic, missing_docs)]

use mcr::differentiate;

#[differentiate]
fn square(x: f64) -> f64 {
    x * x
}

/// Only its derivatives are used.
#[differentiate]
#[must_use]
pub fn misfit(p: &[f64; 2], xs: &[f64], ys: &[f64], #[constant] cap: f64) -> f64 {
    let mut sum = 0.0;
    for (x, y) in xs.iter().zip(ys) {
        if *y < cap {
            sum += square(p[0].mul_add(*x, p[1]) - y) * 2.5;
        }
    }
    sum
}

#[test]
fn the_users_names_do_not_meet_the_expansions() {
    struct T(f64);
    #[differentiate]
    fn names(like: f64, point: f64, values: &T, #[constant] v1: f64, r#in: f64) -> f64 {
        let (jacobian, item_0) = (like * point, values.0);
        jacobian * item_0 + v1 * r#in
    }
    crate::assert_near(&names::gradient(2.0, 3.0, &T(5.0), 7.0, 1.0), &[15.0, 10.0, 7.0], 0.0);
    crate::assert_near(&misfit::gradient(&[1.0, 1.0], &[2.0], &[1.0], 9.0), &[20.0, 10.0], 0.0);
}

#[test]
fn a_macros_variable_is_not_its_callers() {
    macro_rules! define {
        ($name:ident, $float:ty, $x:ident, $factor:expr) => {
            #[differentiate]
            fn $name($x: $float) -> $float {
                let x = 10.0;
                x * $factor
            }
        };
    }
    define!(scaled, f64, x, x + x);
    crate::assert_near(&scaled::gradient(1.0), &[20.0], 0.0);
}

#[no_implicit_prelude]
mod renamed {
    use ::mcr as formulas;

    #[formulas::differentiate(crate = formulas)]
    fn cube(x: f64) -> f64 {
        x * x * x
    }

    #[formulas::attr::derive(Differentiate, crate = formulas)]
    fn total(x: [f64; 2], data: &[f64]) -> f64 {
        let mut sum = 0.0;
        if x[0] > 0.0 {
            for weight in data {
                sum += weight * cube(x[1]);
            }
        }
        sum
    }

    #[::core::prelude::v1::test]
    fn both_spellings_work_with_no_prelude() {
        crate::assert_near(&total::gradient([1.0, 2.0], &[1.0, 2.0]), &[0.0, 36.0], 0.0);
    }
}
