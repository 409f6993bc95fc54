//! Formulas, operands and errors.

use std::cmp::Ordering;

use mcr::Sign::{Negative, Positive, Zero};
use mcr::{Sign, SignError, exact_sign, explain_sign, try_exact_sign};

use crate::assert_stages;

#[test]
fn signs_convert_negate_and_multiply() {
    let all = [Negative, Zero, Positive];
    assert_eq!(all.map(i8::from), [-1, 0, 1]);
    assert_eq!(all.map(Ordering::from), [Ordering::Less, Ordering::Equal, Ordering::Greater]);
    assert_eq!(all.map(|sign| Sign::from(Ordering::from(-sign))), [Positive, Zero, Negative]);
    assert_eq!(all.map(|a| all.map(|b| i8::from(a * b))), [[1, 0, -1], [0; 3], [-1, 0, 1]]);
}

#[test]
fn every_number_type_is_exact() {
    let (big, tenth, point) = ((1i64 << 53) + 1, 0.1f32, &(3u8, -3isize));
    assert_eq!(exact_sign!(big - 9007199254740992.0), Positive);
    assert_eq!(
        [exact_sign!(tenth - 0.1f32), exact_sign!(tenth - 0.1f64), exact_sign!(0.1f64 - 1 / 10)],
        [Zero, Positive, Positive]
    );
    assert_eq!(exact_sign!(point.0 + point.1), Zero);
    assert_eq!(
        [
            exact_sign!(u128::MAX + 2 * i128::MIN + 1),
            exact_sign!(u64::MAX - 2 ^ 64),
            exact_sign!(i64::MIN + 2 ^ 63)
        ],
        [Zero, Negative, Zero]
    );
}

#[test]
fn formulas_need_not_be_homogeneous() {
    let (x, tiny) = (3.0, 5e-324);
    assert_eq!(assert_stages(&stages!(x ^ 3 - 2 * x ^ 2 - x / 3 - 8), Some(Zero), &x), 1);
    assert_eq!(
        [
            exact_sign!(1 + tiny ^ 40 - 1),
            exact_sign!(f64::MAX ^ 3 * tiny ^ 2 - 10 ^ 277),
            exact_sign!(10 ^ 400 * x - 3 * 10 ^ 400 - 1 / 10 ^ 400)
        ],
        [Positive, Positive, Negative]
    );
    assert_eq!(
        [
            exact_sign!(x ^ 0),
            exact_sign!(x ^ -2 - 1 / 9),
            exact_sign!(min(x, 2).abs() - max(-x, 2)),
            exact_sign!(0)
        ],
        [Positive, Zero, Zero, Zero]
    );
}

#[test]
fn square_roots() {
    assert_eq!(exact_sign!(sqrt(2) + sqrt(3) - sqrt(5 + 2 * sqrt(2) * sqrt(3))), Zero);
    assert_eq!(exact_sign!(1 / (sqrt(10 ^ 34 + 1) - 10 ^ 17) - 2 * 10 ^ 17), Positive);
    let (a, b, zero) = (3.0, 4.0, -0.0);
    assert_eq!(
        [
            exact_sign!(hypot(a, b) - 5),
            exact_sign!(sqrt(zero)),
            exact_sign!(sqrt(-a / -b) * 2 - sqrt(a)),
            exact_sign!(sqrt(sqrt(sqrt(a ^ 8))) - a)
        ],
        [Zero; 4]
    );
}

#[test]
fn determinants() {
    // A Hilbert matrix, and the same with its last row the sum of the first two.
    let h: [f64; 11] = std::array::from_fn(|k| 27720.0 / (k + 1) as f64);
    macro_rules! with_last_row {
        ($($row:tt)*) => {
            exact_sign!(
                let a = [h[0], h[1], h[2], h[3], h[4], h[5]]; let b = [h[1], h[2], h[3], h[4], h[5], h[6]];
                det([a, b, [h[2], h[3], h[4], h[5], h[6], h[7]], [h[3], h[4], h[5], h[6], h[7], h[8]], [h[4], h[5], h[6], h[7], h[8], h[9]], $($row)*])
            )
        };
    }
    assert_eq!(with_last_row!([h[5], h[6], h[7], h[8], h[9], h[10]]), Positive);
    assert_eq!(
        with_last_row!([h[0] + h[1], h[1] + h[2], h[2] + h[3], h[3] + h[4], h[4] + h[5], h[5] + h[6]]),
        Zero
    );
    assert_eq!(
        mcr::mcr_grid! { f(x) = det([[x, 1, 0], [1, x, 1], [0, 1, x]]); x in 0..3 step 1; }.into_vec(),
        [0.0, -1.0, 4.0]
    );
}

#[test]
fn errors_name_the_operand() {
    let (nan, far, x, y) = (f64::NAN, [f32::NEG_INFINITY], 3.0, 9);
    for (result, message) in [
        (try_exact_sign!(x + nan), "`nan` is NaN"),
        (try_exact_sign!(min(x, nan)), "`nan` is NaN"),
        (try_exact_sign!(min(1, nan) + 1), "`nan` is NaN"),
        (try_exact_sign!(nan ^ 0), "`nan` is NaN"),
        (try_exact_sign!(1 + 0 * nan), "`nan` is NaN"),
        (try_exact_sign!(1 + 1 / far[0]), "`far[0]` is infinite"),
        (try_exact_sign!(max(x, far[0])), "`far[0]` is infinite"),
        (try_exact_sign!(1 + 0 / (x ^ 2 - y)), "the divisor `x^2 - y` is zero"),
        (try_exact_sign!((x - sqrt(y)) ^ -2), "the divisor `x - sqrt(y)` is zero"),
        (try_exact_sign!(1 / (1 / (x - x))), "the divisor `x - x` is zero"),
        (try_exact_sign!(x / 0), "the divisor `0` is zero"),
        (try_exact_sign!(1 + 0 * sqrt(x - y)), "the radicand `x - y` is negative"),
    ] {
        assert_eq!(result.unwrap_err().to_string(), message);
    }
    assert!(matches!(try_exact_sign!(x/0), Err(SignError::ZeroDivisor { operand, .. }) if operand == "0"));
    assert_eq!(try_exact_sign!(let unused = 1/nan; x - x), Ok(Zero));
}

#[test]
#[should_panic(expected = "the formula has no sign: `c[1]` is NaN")]
fn the_plain_macro_panics() {
    let _ = mcr::predicates::orient2d([0.0, 0.0], [1.0, 0.0], [0.0, f64::NAN]);
}

#[test]
fn the_stages_are_explained() {
    let text = explain_sign!((ax - cx) * (by - cy) - (ay - cy) * (bx - cx));
    assert!(text.contains("error ≤ 4.00·2^-53·m") && text.contains("up to 128 bits"), "{text}");
    let text = explain_sign!(sqrt(p) + sqrt(q) - r / s);
    assert!(
        text.contains("p ≥ 0") && text.contains("s ≠ 0") && text.contains("2 square roots removed"),
        "{text}"
    );
}

#[test]
fn the_filter_abstains_where_its_bound_fails() {
    let (big, one, x) = (1i64 << 60, 1, 1.0001);
    assert_stages(&stages!(max(0, big) - one), Some(Positive), &big);
    assert_stages(&stages!(abs(min(0, -big)) - one), Some(Positive), &big);
    let (least, tiny) = (f64::MIN_POSITIVE, 2f64.powi(-80));
    assert_stages(&stages!((least - (2 ^ 53 - 1) / 2 ^ 1075) * 2 ^ 1000 - tiny), Some(Positive), &least);
    macro_rules! divided {
        ($($by:tt)*) => { stages!((x $(/$by/$by/$by/$by/$by/$by/$by/$by)*)^128*one - 1.0128816224454487f64) };
    }
    assert_stages(&divided!(1 1 1 1 1 1 1 1), Some(Positive), &x);
    assert_eq!(exact_sign! { x*2^-9000 }, Positive);
}
