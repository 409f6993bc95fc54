//! Times the four predicates beside the `robust` crate. An argument keeps the rows that contain it.

use std::hint::black_box;

use fastrand::Rng;
use mcr::predicates::{incircle, insphere, orient2d, orient3d};
use mcr_benches::race;
use robust::{Coord, Coord3D};

/// Enough calls that the processor cannot learn their branches, and few enough to stay in the second cache.
const CALLS: usize = 4_096;

type Points<const D: usize, const N: usize> = [[f64; D]; N];

fn random<const D: usize, const N: usize>(rng: &mut Rng) -> Points<D, N> {
    [[(); D]; N].map(|point| point.map(|()| rng.f64()))
}

/// The last point is an affine combination of the others.
fn on_flat<const D: usize, const N: usize>(rng: &mut Rng) -> Points<D, N> {
    combined(random(rng), || rng.f64())
}

fn on_lattice_flat<const D: usize, const N: usize>(rng: &mut Rng) -> Points<D, N> {
    combined([[(); D]; N].map(|point| point.map(|()| rng.i32(0..100).into())), || rng.i32(-3..=3).into())
}

fn combined<const D: usize, const N: usize>(
    mut points: Points<D, N>,
    mut weight: impl FnMut() -> f64,
) -> Points<D, N> {
    let weights: [f64; N] = std::array::from_fn(|_| weight());
    points[N - 1] = std::array::from_fn(|k| {
        points[0][k] + (1..N - 1).map(|i| weights[i] * (points[i][k] - points[0][k])).sum::<f64>()
    });
    points
}

fn on_sphere<const D: usize, const N: usize>(rng: &mut Rng) -> Points<D, N> {
    random::<D, N>(rng).map(|point| {
        let length: f64 = point.iter().map(|x| (x - 0.5).powi(2)).sum::<f64>().sqrt();
        point.map(|x| (x - 0.5) / length)
    })
}

/// One whole offset from a centre, with its coordinates shuffled and their signs changed.
fn on_lattice_sphere<const D: usize, const N: usize>(rng: &mut Rng) -> Points<D, N> {
    let [centre, mut offset]: Points<D, 2> = [[(); D]; 2].map(|point| point.map(|()| rng.i32(1..100).into()));
    [(); N].map(|()| {
        rng.shuffle(&mut offset);
        std::array::from_fn(|k| if rng.bool() { centre[k] + offset[k] } else { centre[k] - offset[k] })
    })
}

/// `most` is the target for our time over that of `robust`.
fn row<P>(
    label: &str,
    most: f64,
    make: fn(&mut Rng) -> P,
    ours: impl Fn(&P) -> mcr::Sign,
    theirs: impl Fn(&P) -> f64,
) {
    if !label.contains(&std::env::args().nth(1).unwrap_or_default()) {
        return;
    }
    let mut rng: Rng = Rng::with_seed(1);
    let inputs: Vec<P> = (0..CALLS).map(|_| make(&mut rng)).collect();
    assert!(
        inputs.iter().all(|points| theirs(points).partial_cmp(&0.0) == Some(ours(points).into())),
        "{label} disagrees"
    );
    // Each answers "is it positive?", which is the least that a caller does with a result.
    let contenders: [&dyn Fn(); 2] =
        [&|| inputs.iter().for_each(|points| _ = black_box(ours(points).is_positive())), &|| {
            inputs.iter().for_each(|points| _ = black_box(theirs(points) > 0.0))
        }];
    let [ours, theirs]: [f64; 2] = race(contenders).map(|time| time / CALLS as f64);
    let verdict: String = match most < 1.0 {
        true => format!("{:.1} × faster (≥ {})", theirs / ours, most.recip()),
        false => format!("{:.2} × its time (≤ {most})", ours / theirs),
    };
    println!(
        "| {label} | {ours:.1} | {theirs:.1} | {verdict}{} |",
        if ours <= most * theirs { "" } else { " **missed**" }
    );
}

macro_rules! rows {
    ($predicate:ident $convert:ident [$($point:ident)*] $shape:ty: $($row:expr),*) => {
        let ours = |&[$($point),*]: &$shape| $predicate($($point),*);
        let theirs = |&[$($point),*]: &$shape| robust::$predicate($($convert($point)),*);
        let rows: [(&str, f64, fn(&mut Rng) -> $shape); 3] = [$($row),*];
        for (input, most, make) in rows {
            row(&format!("{}, {input}", stringify!($predicate)), most, make, ours, theirs);
        }
    };
}

fn main() {
    let (flat, solid) = (|[x, y]: [f64; 2]| Coord { x, y }, |[x, y, z]: [f64; 3]| Coord3D { x, y, z });
    println!("| Work, in ns a call | mcr | `robust` | Against the target |");
    println!("|---|--:|--:|---|");
    rows!(orient2d flat [a b c] Points<2, 3>: ("random", 1.1, random), ("rounded onto a line", 1.2, on_flat), ("collinear on a lattice", 1.2, on_lattice_flat));
    rows!(orient3d solid [a b c d] Points<3, 4>: ("random", 1.1, random), ("rounded onto a plane", 1.2, on_flat), ("coplanar on a lattice", 1.2, on_lattice_flat));
    rows!(incircle flat [a b c d] Points<2, 4>: ("random", 1.1, random), ("rounded onto a circle", 0.2, on_sphere), ("cocircular on a lattice", 1.2, on_lattice_sphere));
    rows!(insphere solid [a b c d e] Points<3, 5>: ("random", 1.1, random), ("rounded onto a sphere", 0.2, on_sphere), ("cospherical on a lattice", 1.2, on_lattice_sphere));
}
