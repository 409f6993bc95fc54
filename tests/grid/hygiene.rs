//! Expansions raise no lint and keep out of the user's names.

#![forbid(
    unsafe_code,
    unused,
    nonstandard_style,
    trivial_casts,
    trivial_numeric_casts,
    unused_qualifications
)]
#![deny(clippy::pedantic)]

use mcr::mcr_grid;

#[test]
fn a_fragment_is_one_operand() {
    macro_rules! times_x {
        ($factor:expr, $step:literal, $float:ty) => {
            mcr_grid! { f(x) = $factor*x^2; x in 2..0 step $step; as $float; }.into_vec()
        };
    }
    let (a, count) = (1.0, 3u8);
    assert_eq!(times_x!(a + 2, -1, f64), [12.0, 3.0]);
    assert_eq!(times_x!(count % 2, -1, f32), [4.0, 1.0]);
    let mut items = 1..9;
    assert_eq!(times_x!(items.next().unwrap() + count % 2, -1, f64), [8.0, 2.0]);

    macro_rules! with {
        ($pair:expr, $function:path, $formula:expr) => {
            mcr_grid! { f(x) = $function($pair.1*$formula); x in 1..2 step 1; }.into_vec()
        };
    }
    assert_eq!(with!((0, 3), f64::recip, x + 1 / 3), [0.25]);
}

#[test]
fn a_macros_variable_is_not_its_callers() {
    macro_rules! plus_own {
        ($theirs:ident) => {{
            let a = 1.0;
            mcr_grid! { f(x) = a + $theirs; x in 0..1 step 1; }.into_vec()
        }};
    }
    let a = 10.0;
    assert_eq!(plus_own!(a), [11.0]);

    macro_rules! times_own_binding {
        ($theirs:expr) => {
            mcr_grid! { let a = x + 2; f(x) = a*$theirs; x in 0..1 step 1; }.into_vec()
        };
    }
    assert_eq!(times_own_binding!(a), [20.0]);
}

#[test]
fn the_users_names_do_not_meet_the_expansions() {
    let (axes, strip, job, tile, row, column, layout, x_0) = (1, 2, 3, 4, 5, 6, 7, 8);
    let argument_0 = |value: f64| value;
    let grid = mcr_grid! { f(x, r#in) = axes + strip + job + tile + row + column + layout + argument_0(x_0) + x*r#in; x in 1..2 step 1; r#in in 4..5 step 1; };
    assert_eq!(grid.into_vec(), [40.0]);
}

#[no_implicit_prelude]
mod renamed {
    use ::mcr as formulas;

    #[::core::prelude::v1::test]
    fn every_macro_works_with_no_prelude() {
        let flag = true;
        let grid = formulas::mcr_grid! {
            f(x, y) = if flag && y > 0 { sin(x*y)*2^x } else { max(erf(y), x)*pi + 3.14 };
            x in 0..1 points 20;
            y in -1..=1 step 0.01;
        };
        let (lu, x) = (2.0, 1u8);
        ::core::assert!(formulas::mcr_solve!([[lu, 1 / 3], [x, lu / (lu - 1)]], [1, x ^ 2]).is_ok());
        let kernel = formulas::mcr_kernel! { f(x) = [x, x]; x in 0..1 points 20; as f32; };
        ::core::assert!(
            grid.len() == 4020
                && kernel.is_ok()
                && !formulas::mcr_explain! { f(x) = x; x in 0..1 step 1 }.is_empty()
        );
    }
}
