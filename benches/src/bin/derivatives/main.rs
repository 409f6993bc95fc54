//! Times gradients and Hessians beside hand-written code and `num-dual`. An argument keeps the rows that contain it.

mod by_hand;
mod dual;
mod ours;

use std::hint::black_box;

use mcr_benches::race;

/// Made-up observations, as many as NIST's file has and over its range.
struct Data {
    xs: Vec<f64>,
    ys: Vec<f64>,
}

fn data(count: usize, first: f64, last: f64) -> Data {
    let xs: Vec<f64> = (0..count).map(|i| first + (last - first) * i as f64 / (count - 1) as f64).collect();
    Data { ys: xs.iter().map(|x| 50.0 + 20.0 * x.sin()).collect(), xs }
}

fn atoms<const N: usize>() -> [[f64; 3]; N] {
    std::array::from_fn(|i| {
        [i % 3, i / 3 % 3, i / 9].map(|place| 1.1 * place as f64 + 0.05 * ((i + place) as f64).sin())
    })
}

/// Checks that three contenders agree, and prints their row.
fn row<P, R>(
    label: &str,
    point: &P,
    numbers: fn(&R) -> &[f64],
    least_gain: f64,
    contenders: [&dyn Fn(&P) -> R; 3],
) {
    if !label.contains(&std::env::args().nth(1).unwrap_or_default()) {
        return;
    }
    let results: [R; 3] = contenders.map(|contender| contender(point));
    let largest: f64 = numbers(&results[0]).iter().fold(0.0, |largest, entry| entry.abs().max(largest));
    for other in &results[1..] {
        assert!(
            numbers(other).iter().zip(numbers(&results[0])).all(|(a, b)| (a - b).abs() <= 1e-12 * largest),
            "{label} disagrees"
        );
    }
    let [ours, by_hand, dual]: [f64; 3] =
        race(contenders.map(|contender| move || _ = black_box(&contender(black_box(point)))));
    let missed = |is_met: bool| if is_met { "" } else { " **missed**" };
    let (ratio, gain): (f64, f64) = (ours / by_hand, dual / ours);
    println!(
        "| {label} | {ours:.1} | {by_hand:.1} | {dual:.1} | {ratio:.2}{} | {gain:.1} (≥ {least_gain}){} |",
        missed(ratio <= 1.1),
        missed(gain >= least_gain)
    );
}

macro_rules! rows {
    ($label:literal, $n:literal, $ours:ident, $gradient:expr, $hessian:expr, $dual:ident, $point:expr, $flat:expr $(, $data:expr)?) => {
        let gain: f64 = if $n == 16 { 20.0 } else { 1.0 };
        row(concat!($label, ", gradient"), &$point, |gradient: &[f64; $n]| gradient, gain, [
            &|p| ours::$ours::gradient(p $(, &$data.xs, &$data.ys)?),
            &|p| $gradient(p $(, &$data.xs, &$data.ys)?),
            &|p| dual::gradient(|x| dual::$dual(x $(, &$data.xs, &$data.ys)?), $flat(p)),
        ]);
        row(concat!($label, ", Hessian"), &$point, |hessian: &[[f64; $n]; $n]| hessian.as_flattened(), 1.0, [
            &|p| ours::$ours::hessian(p $(, &$data.xs, &$data.ys)?),
            &|p| $hessian(p $(, &$data.xs, &$data.ys)?),
            &|p| dual::hessian(|x| dual::$dual(x $(, &$data.xs, &$data.ys)?), $flat(p)),
        ]);
    };
}

fn main() {
    use by_hand::*;
    println!(
        "| Work, in ns a call | mcr | By hand | `num-dual` | × by hand (≤ 1.1) | × faster than `num-dual` |"
    );
    println!("|---|--:|--:|--:|--:|--:|");
    let wavy: [f64; 16] = std::array::from_fn(|i| (i as f64).sin());
    let (misra, rat, thurber): (Data, Data, Data) =
        (data(14, 77.6, 760.0), data(15, 1.0, 15.0), data(37, -3.0, 2.2));
    let (plain, cluster) = (<[f64]>::as_ref, <[[f64; 3]]>::as_flattened);
    rows!(
        "Rosenbrock, 2 variables",
        2,
        rosenbrock_2,
        rosenbrock_gradient,
        rosenbrock_hessian,
        rosenbrock,
        [-1.2, 1.0],
        plain
    );
    rows!(
        "Rosenbrock, 16 variables",
        16,
        rosenbrock_16,
        rosenbrock_gradient,
        rosenbrock_hessian,
        rosenbrock,
        wavy,
        plain
    );
    rows!("Misra1a, 14 points", 2, misra, misra_gradient, misra_hessian, misra, [250.0, 5e-4], plain, misra);
    rows!("Rat43, 15 points", 4, rat, rat_gradient, rat_hessian, rat, [700.0, 5.0, 0.75, 1.3], plain, rat);
    rows!(
        "Thurber, 37 points",
        7,
        thurber,
        thurber_gradient,
        thurber_hessian,
        thurber,
        [1300.0, 1500.0, 500.0, 75.0, 1.0, 0.4, 0.05],
        plain,
        thurber
    );
    rows!(
        "Lennard-Jones, 4 atoms",
        12,
        cluster_4,
        cluster_gradient,
        cluster_hessian,
        cluster,
        atoms::<4>(),
        cluster
    );
    rows!(
        "Lennard-Jones, 7 atoms",
        21,
        cluster_7,
        cluster_gradient,
        cluster_hessian,
        cluster,
        atoms::<7>(),
        cluster
    );
    rows!(
        "Lennard-Jones, 13 atoms",
        39,
        cluster_13,
        cluster_gradient,
        cluster_hessian,
        cluster,
        atoms::<13>(),
        cluster
    );
}
