//! The four predicates.

use fastrand::Rng;
use mcr::Sign;
use mcr::predicates::{incircle, insphere, orient2d, orient3d};
use robust::{Coord, Coord3D};

use crate::inputs::{KINDS, nudged, numbers, power_of_two};
use crate::oracle::{Exact, determinant, exact, whole};
use crate::{Verdicts, assert_stages};

/// The dimension and the number of points of each.
const SHAPES: [(usize, usize); 4] = [(2, 3), (3, 4), (2, 4), (3, 5)];

fn ours((dimension, count): (usize, usize), v: &[f64]) -> Sign {
    let (flat, solid) =
        (|i: usize| [v[2 * i], v[2 * i + 1]], |i: usize| [v[3 * i], v[3 * i + 1], v[3 * i + 2]]);
    match (dimension, count) {
        (2, 3) => orient2d(flat(0), flat(1), flat(2)),
        (3, 4) => orient3d(solid(0), solid(1), solid(2), solid(3)),
        (2, _) => incircle(flat(0), flat(1), flat(2), flat(3)),
        _ => insphere(solid(0), solid(1), solid(2), solid(3), solid(4)),
    }
}

fn theirs(shape: (usize, usize), v: &[f64]) -> Sign {
    let (flat, solid) = (
        |i: usize| Coord { x: v[2 * i], y: v[2 * i + 1] },
        |i: usize| Coord3D { x: v[3 * i], y: v[3 * i + 1], z: v[3 * i + 2] },
    );
    let value = match shape {
        (2, 3) => robust::orient2d(flat(0), flat(1), flat(2)),
        (3, 4) => robust::orient3d(solid(0), solid(1), solid(2), solid(3)),
        (2, _) => robust::incircle(flat(0), flat(1), flat(2), flat(3)),
        _ => robust::insphere(solid(0), solid(1), solid(2), solid(3), solid(4)),
    };
    value.partial_cmp(&0.0).unwrap().into()
}

fn oracle((dimension, count): (usize, usize), v: &[f64]) -> Sign {
    let last = &v[dimension * (count - 1)..];
    let row = |point: &[f64]| {
        let mut row: Vec<Exact> = point.iter().zip(last).map(|(&a, &b)| exact(a).minus(&exact(b))).collect();
        let lift = row.iter().fold(whole(0), |sum, entry| sum.plus(&entry.times(entry)));
        row.extend((count == dimension + 2).then_some(lift));
        row
    };
    determinant(&Vec::from_iter(v.chunks(dimension).take(count - 1).map(row))).sign()
}

/// Points that are rounded onto one line, plane, circle or sphere, at any scale.
fn nearly_degenerate(rng: &mut Rng, (dimension, count): (usize, usize), reach: i32) -> Vec<f64> {
    let (scale, tilt) = (power_of_two(rng.i32(-reach..=reach.min(1020))), [rng.f64(), rng.f64()]);
    let point = |_| {
        let mut point: Vec<f64> = (0..dimension)
            .map(|_| (rng.f64() - 0.5) * power_of_two(-rng.i32(0..2) * rng.i32(0..30)))
            .collect();
        let length = point.iter().map(|x| x * x).sum::<f64>().sqrt();
        if count == dimension + 2 {
            point.iter_mut().for_each(|x| *x /= length);
        } else {
            point[0] = point[1..].iter().zip(tilt).map(|(x, slope)| x * slope).sum();
        }
        Vec::from_iter(point.into_iter().map(|x| nudged(rng, x * scale)))
    };
    (0..count).flat_map(point).collect()
}

fn hard_inputs(shape: (usize, usize), rounds: usize, reach: i32) -> impl Iterator<Item = Vec<f64>> {
    let mut rng = Rng::with_seed(shape.0 as u64 + 10 * shape.1 as u64);
    (0..rounds).map(move |round| match round % (KINDS + 4) {
        kind @ ..KINDS => numbers(&mut rng, kind, shape.0 * shape.1, reach),
        KINDS => nearly_degenerate(&mut rng, shape, reach),
        _ => nearly_degenerate(&mut rng, shape, 3),
    })
}

#[test]
fn they_agree_with_exact_rationals() {
    for (shape, rounds) in SHAPES.into_iter().zip([6000, 1500, 1500, 300]) {
        hard_inputs(shape, rounds, 1074)
            .for_each(|v| assert_eq!(ours(shape, &v), oracle(shape, &v), "of {v:?}"));
    }
}

#[test]
fn they_have_the_signs_of_robust_and_do_not_allocate() {
    for shape in SHAPES {
        for v in hard_inputs(shape, 3000, 60).filter(|v| v.iter().all(|x| *x == 0.0 || x.abs() > 1e-40)) {
            let mut sign = Sign::Zero;
            assert_eq!(allocation_counter::measure(|| sign = ours(shape, &v)).count_total, 0, "of {v:?}");
            assert_eq!(sign, theirs(shape, &v), "of {v:?}");
        }
    }
}

#[test]
fn each_stage_is_right_by_itself_and_is_reached() {
    let lifted = |v: &[f64]| -> Verdicts {
        stages!(
            let o = [v[12], v[13], v[14]];
            let p = [v[0], v[1], v[2]] - o; let q = [v[3], v[4], v[5]] - o; let r = [v[6], v[7], v[8]] - o; let s = [v[9], v[10], v[11]] - o;
            det([[p[0], p[1], p[2], p[0]^2 + p[1]^2 + p[2]^2], [q[0], q[1], q[2], q[0]^2 + q[1]^2 + q[2]^2],
                 [r[0], r[1], r[2], r[0]^2 + r[1]^2 + r[2]^2], [s[0], s[1], s[2], s[0]^2 + s[1]^2 + s[2]^2]])
        )
    };
    let mut reached = [0; 5];
    // Only a last point far from all the others, in each coordinate, fills the stack.
    let mut rng = Rng::with_seed(3);
    let extreme = (0..8)
        .map(|_| Vec::from_iter((0..15).map(|place| rng.f64() * if place < 12 { 1e300 } else { 1e-300 })));
    for v in hard_inputs(SHAPES[3], 600, 1074).chain(extreme) {
        reached[assert_stages(&lifted(&v), Some(oracle(SHAPES[3], &v)), &v)] += 1;
    }
    assert!(reached.iter().all(|&count| count >= 5), "{reached:?}");
    for v in hard_inputs(SHAPES[0], 12_000, 1074) {
        let verdicts = stages!((v[0] - v[4]) * (v[3] - v[5]) - (v[1] - v[5]) * (v[2] - v[4]));
        assert_stages(&verdicts, Some(oracle(SHAPES[0], &v)), &v);
    }
}

#[test]
fn underflow_overflow_and_points_that_look_collinear() {
    let s = power_of_two(600);
    assert_eq!(orient2d([0.0, 0.0], [0.0, 5e-324], [5e-324, 0.0]), Sign::Negative);
    assert_eq!(orient2d([s, s], [2.0 * s, 3.0 * s], [0.0, 0.0]), Sign::Positive);
    assert_eq!(orient2d([2.0, 0.0], [0.0, 2.0], [0.4, 1.6]), Sign::Negative);
    assert_eq!(mcr::exact_sign!(det([[2 - 4 / 10, 0 - 16 / 10], [0 - 4 / 10, 2 - 16 / 10]])), Sign::Zero);
    assert_eq!(orient2d([i64::MAX, i64::MAX - 1], [i64::MAX - 1, i64::MAX - 2], [0, 0]), Sign::Negative);
}

#[test]
#[ignore = "reads the predicates' files from the folder that MCR_TEST_DATA names"]
fn public_cases() {
    let folder = std::env::var("MCR_TEST_DATA").expect("MCR_TEST_DATA names the folder of test data");
    for (name, shape) in [("orient2d", SHAPES[0]), ("incircle", SHAPES[2])] {
        let text = std::fs::read_to_string(format!("{folder}/predicates/{name}.txt")).unwrap();
        assert!(text.lines().count() > 0);
        for line in text.lines() {
            let numbers: Vec<f64> = line.split_whitespace().map(|word| word.parse().unwrap()).collect();
            let [_, coordinates @ .., sign] = &numbers[..] else { panic!("{line}") };
            assert_eq!(f64::from(i8::from(ours(shape, coordinates))), *sign, "{name} {line}");
        }
    }
}
