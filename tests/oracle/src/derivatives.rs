//! Random differentiated functions, against differences of the same functions on MPFR.

use mcr::{BigFloat, Differentiate, Interval, Scalar, differentiate};
use rug::Float;
use rug::ops::Pow;

const BITS: u32 = 500;
const DATA: [f64; 3] = [0.7, -1.3, 0.2];
const STAMPS: [i64; 3] = [(1 << 60) + 1, (1 << 60) + 4, (1 << 60) - 1];

fn big(value: f64) -> Float {
    Float::with_val(BITS, value)
}

#[differentiate]
fn callee(a: f64, b: f64) -> f64 {
    a.sin() * b + b * b
}

fn big_callee(a: Float, b: Float) -> Float {
    a.sin() * &b + b.square()
}

/// The value, the gradient and the Hessian. A step of 2⁻¹²⁰ leaves them about 240 correct bits.
fn differences(function: impl Fn(&[Float; 3]) -> Float, point: [f64; 3]) -> Vec<Float> {
    let at = |moves: &[(usize, i32)]| {
        let mut moved = point.map(big);
        moves.iter().for_each(|&(variable, sign)| moved[variable] += big(sign.into()) >> 120);
        function(&moved)
    };
    let gradient = (0..3).map(|i| (at(&[(i, 1)]) - at(&[(i, -1)])) << 119);
    let corner = |place: usize, s, t| at(&[(place / 3, s), (place % 3, t)]);
    let hessian = (0..9).map(|place| {
        (corner(place, 1, 1) - corner(place, 1, -1) - corner(place, -1, 1) + corner(place, -1, -1)) << 238
    });
    [at(&[])].into_iter().chain(gradient).chain(hessian).collect()
}

fn all<T: Scalar>(function: &impl Differentiate, point: [T; 3]) -> Vec<T> {
    let (value, gradient) = function.values_and_jacobian_at(&point);
    [value, gradient, function.hessians_at(&point)].concat()
}

#[track_caller]
fn assert_near(what: &str, found: impl IntoIterator<Item = Float>, expected: &[Float], tolerance: f64) {
    let largest = expected.iter().fold(1.0, |largest: f64, entry| largest.max(entry.to_f64().abs()));
    for (place, (found, expected)) in found.into_iter().zip(expected).enumerate() {
        assert!(
            (found.clone() - expected).abs() <= tolerance * largest,
            "{what} {place}: {found:.20} is not {expected:.20}"
        );
    }
}

/// `along` gives the products of the Jacobian and of the Hessian with a direction.
fn check(
    seed: u64,
    function: &impl Differentiate,
    itself: impl Fn(&[f64; 3]) -> f64,
    oracle: impl Fn(&[Float; 3]) -> Float,
    along: impl Fn([f64; 3], [f64; 3]) -> (f64, [f64; 3]),
    pattern: Vec<bool>,
) {
    let mut rng = fastrand::Rng::with_seed(seed);
    for _ in 0..4 {
        let point = [(); 3].map(|()| 4.0 * rng.f64() - 2.0);
        let (expected, precise) = (differences(&oracle, point), point.map(|x| BigFloat::new(x, 200)));
        assert_near(
            "200 bits",
            all(function, precise.clone()).into_iter().map(Float::from),
            &expected,
            1e-45,
        );
        assert_near(
            "factored",
            function.factored_hessians_at(&precise)[0].to_dense().into_iter().map(Float::from),
            &expected[4..],
            1e-45,
        );
        assert_near("itself", function.values_at(&point).into_iter().map(big), &[big(itself(&point))], 1e-12);
        assert_near("f64", all(function, point).into_iter().map(big), &expected, 1e-10);
        for (enclosure, expected) in all(function, point.map(Interval::from)).iter().zip(&expected) {
            assert!(
                expected.clone() + 1e-50 >= enclosure.lower()
                    && expected.clone() - 1e-50 <= enclosure.upper(),
                "{enclosure} misses {expected:.20}"
            );
        }
        let direction = [1.0, -0.5, 2.0];
        let products: Vec<Float> = expected[1..]
            .chunks(3)
            .map(|row| row.iter().zip(direction).fold(big(0.0), |sum, (entry, step)| sum + entry * big(step)))
            .collect();
        let (first, second) = along(point, direction);
        assert_near("along", [first].into_iter().chain(second).map(big), &products, 1e-10);
        assert!(
            expected[1..]
                .iter()
                .zip(&pattern)
                .all(|(entry, &may_differ)| may_differ || entry.clone().abs() < 1e-50)
        );
    }
}

macro_rules! check_program {
    ($seed:literal, |$p:ident, $data:ident, $stamps:ident| $body:block, $big_body:block) => {{
        #[differentiate]
        #[allow(unused, clippy::all, reason = "it is random")]
        fn program($p: &[f64; 3], $data: &[f64], $stamps: &[i64]) -> f64 $body
        #[allow(unused, clippy::all, reason = "it is random")]
        fn oracle($p: &[Float; 3], $data: &[Float], $stamps: &[i64]) -> Float $big_body
        let along = |p, v| (program::jacobian_vector_product(&p, &DATA, &STAMPS, v), program::hessian_vector_product(&p, &DATA, &STAMPS, v));
        let pattern = [program::jacobian_sparsity().as_flattened(), program::hessian_sparsity().as_flattened()].concat();
        check($seed, &program::new(&DATA, &STAMPS), |p| program(p, &DATA, &STAMPS), |p| oracle(p, &DATA.map(big), &STAMPS), along, pattern);
    }};
}

include!(concat!(env!("OUT_DIR"), "/programs.rs"));

#[test]
fn derivatives_on_floats_do_not_allocate() {
    #[differentiate]
    fn misfit(p: &[f64; 3], data: &[f64]) -> f64 {
        data.iter().map(|x| callee(p[0] * x, p[1]).powf(p[2])).sum()
    }
    let point = std::hint::black_box([0.3, 2.0, 1.5]);
    let all = || {
        (
            misfit::gradient(&point, &DATA),
            misfit::hessian(&point, &DATA),
            misfit::hessian_vector_product(&point, &DATA, point),
        )
    };
    assert_eq!(allocation_counter::measure(|| _ = std::hint::black_box(all())).count_total, 0);
}
