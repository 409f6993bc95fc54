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

use mcr::{Sign, exact_sign};

#[test]
fn the_users_names_do_not_meet_the_expansions() {
    const PREDICATE: f64 = 1.0;
    fn in_words() -> f64 {
        2.0
    }
    let (value, operands, operand_0, v_1) = (3, 4, 5, 6);
    assert_eq!(exact_sign!(PREDICATE + in_words() + value + operands + operand_0 + v_1 - 21), Sign::Zero);
}

#[test]
fn each_operand_is_read_once_and_a_fragment_is_one_operand() {
    macro_rules! twice_less_three {
        ($term:expr) => {
            exact_sign!(2 * $term - 3)
        };
    }
    let (mut items, half) = (1..9, 0.5);
    assert_eq!(exact_sign!(items.next().unwrap() - 1), Sign::Zero);
    assert_eq!((items.next(), twice_less_three!(1 + half)), (Some(2), Sign::Zero));
}

#[no_implicit_prelude]
mod renamed {
    use ::mcr as formulas;

    #[::core::prelude::v1::test]
    fn it_works_with_no_prelude() {
        let x = 3.0;
        ::core::assert!(
            formulas::try_exact_sign!(abs(sqrt(x) - 355 / 113) / x + 1).is_ok()
                && formulas::exact_sign!(-x).is_negative()
        );
    }
}
