//! Random formulas, each stage by itself, on inputs that cancel.

use mcr::{Sign, SignError, try_exact_sign};

use crate::inputs::{KINDS, nudged, numbers};
use crate::oracle::{Exact, exact, whole};
use crate::{Verdicts, assert_stages};

fn check(
    seed: u64,
    text: &str,
    run: impl Fn([f64; 7]) -> (Verdicts, Result<Sign, SignError>),
    oracle: impl Fn(&[Exact]) -> Option<Exact>,
) {
    let mut rng = fastrand::Rng::with_seed(seed);
    let (rounds, reach) = if seed % 4 == 3 { (5, 40) } else { (20, 1074) };
    for (place, bad) in (0..6)
        .flat_map(|place| [f64::NAN, f64::INFINITY].map(|bad| (place, bad)))
        .filter(|(place, _)| text.contains(&format!("v[{place}]")))
    {
        let input = std::array::from_fn(|other| if other == place { bad } else { 1.0 + other as f64 });
        assert_stages(&run(input).0, None, &input);
    }
    for kind in (0..rounds * KINDS).map(|round| round % KINDS) {
        let operands = numbers(&mut rng, kind, 6, reach);
        let value = oracle(&Vec::from_iter(operands.iter().copied().map(exact)));
        let near = value
            .as_ref()
            .map(Exact::rounded)
            .filter(|near| near.is_finite() && (reach > 40 || near.is_normal()))
            .unwrap_or(0.0);
        // The last two straddle what the filter can tell.
        for last in [
            0.0,
            near,
            if near == 0.0 && reach == 40 { 1.0 } else { nudged(&mut rng, near) },
            near * (1.0 - 4e-16),
            near * (1.0 - 2e-15),
        ] {
            let input: [f64; 7] = [&operands[..], &[last]].concat().try_into().unwrap();
            let (expected, (verdicts, answer)) =
                (value.as_ref().map(|value| value.minus(&exact(last)).sign()), run(input));
            assert_stages(&verdicts, expected, &input);
            assert_eq!(answer.ok(), expected, "of {input:?}");
        }
    }
}

macro_rules! check_formula {
    ($seed:literal, |$v:ident| { $($formula:tt)* }, |$x:ident| $oracle:expr) => {{
        #[allow(unused_variables, reason = "a formula may have literals only")]
        let oracle = |$x: &[Exact]| Some(Exact::clone(&$oracle));
        check($seed, &stringify!($($formula)*).replace([' ', '\n'], ""), |$v| (stages!($($formula)*), try_exact_sign!($($formula)*)), oracle)
    }};
}

include!(concat!(env!("OUT_DIR"), "/formulas.rs"));

#[test]
fn sums_of_roots_that_cancel() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let ([a, b, k], scale) = (
            [(); 3].map(|()| f64::from(rng.u16(..2000))),
            crate::inputs::power_of_two(2 * rng.i32(-530..490)),
        );
        let (p, q, r) = (a * a * k * scale, b * b * k * scale, (a + b).powi(2) * k * scale);
        let nested = (a + b) * scale.sqrt();
        for (r, nested, expected) in
            [(r, nested, Sign::Zero), (r.next_up(), nested.next_up(), Sign::Negative)]
        {
            assert_stages(&stages!(sqrt(p) + sqrt(q) - sqrt(r)), Some(expected), &[p, q, r]);
            let (p, q) = (a * scale.sqrt(), b * scale.sqrt());
            assert_stages(
                &stages!(sqrt(p) + sqrt(q) - sqrt(nested + 2 * sqrt(p) * sqrt(q))),
                Some(expected),
                &[p, q, nested],
            );
        }
    }
}

#[test]
fn integers_past_the_doubles() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..2000 {
        let (a, b, c) = (rng.i64(..) >> rng.u32(..20), rng.u64(..) >> rng.u32(1..20), rng.i128(-2..=2));
        let product = i128::from(a) * i128::from(b) + c;
        assert_stages(&stages!(product - a * b), Some(c.cmp(&0).into()), &(a, b, c));
        assert_stages(
            &stages!(product / b - a),
            whole(c).over(&whole(b.into())).map(|rest| rest.sign()),
            &(a, b, c),
        );
    }
}
