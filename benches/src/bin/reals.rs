//! Times `Real` beside bare MPFR, and beside CORE if the argument names its compiled peer.

use std::hint::black_box;
use std::io::Write;
use std::process::{Command, Stdio};
use std::time::Instant;

use fastrand::Rng;
use mcr::{BigInt, BigRational, Real, Scalar, Sign};
use mcr_benches::{fastest, peak_megabytes};
use rug::Float;
use rug::float::{Constant, FreeCache};

fn seconds<T>(runs: usize, work: impl Fn() -> T) -> f64 {
    let once = |_| {
        // MPFR keeps π and other constants between calls.
        rug::float::free_cache(FreeCache::All);
        let begun: Instant = Instant::now();
        black_box(work());
        begun.elapsed().as_secs_f64()
    };
    fastest((0..runs).map(once).collect())
}

fn sign(value: &Real) -> Sign {
    Real::sign(value).expect("it is algebraic")
}

fn fraction(rng: &mut Rng, bits: usize) -> BigRational {
    let [above, below] =
        [(); 2].map(|()| (1..bits).fold(BigInt::from(1), |whole, _| 2 * whole + u8::from(rng.bool())));
    BigRational::new(above, below)
}

/// Gaussian elimination, with the first pivot that is not zero.
fn determinant_sign(entries: &[BigRational], order: usize) -> Sign {
    let (mut m, mut product): (Vec<Real>, Sign) = (entries.iter().map(Real::from).collect(), Sign::Positive);
    for k in 0..order {
        let Some(pivot) = (k..order).find(|&row| !sign(&m[row * order + k]).is_zero()) else {
            return Sign::Zero;
        };
        if pivot != k {
            (k..order).for_each(|j| m.swap(k * order + j, pivot * order + j));
            product = -product;
        }
        product *= sign(&m[k * order + k]);
        for i in k + 1..order {
            let factor: Real = &m[i * order + k] / &m[k * order + k];
            for j in k + 1..order {
                let term: Real = &factor * &m[k * order + j];
                m[i * order + j] -= term;
            }
        }
    }
    product
}

/// Prints a row against CORE. An `order` of 0 is the identity.
fn against_core(
    label: &str,
    order: usize,
    numbers: &[BigRational],
    target: f64,
    ours: impl Fn() -> i64,
) -> std::io::Result<()> {
    let time: f64 = seconds(if order == 0 { 3 } else { 9 }, &ours);
    let Some(peer) = std::env::args().nth(1) else {
        println!("| {label} | {:.2} | | |", time * 1e3);
        return Ok(());
    };
    let mut child = Command::new(peer).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let input: String = numbers.iter().fold(order.to_string(), |text, number| text + &format!(" {number}"));
    child.stdin.take().expect("it is piped").write_all(input.as_bytes())?;
    let answer: Vec<f64> = String::from_utf8_lossy(&child.wait_with_output()?.stdout)
        .split_whitespace()
        .filter_map(|word| word.parse().ok())
        .collect();
    assert_eq!(answer.get(1), Some(&(ours() as f64)), "{label} disagrees");
    let gain: f64 = answer[0] / time;
    println!(
        "| {label} | {:.2} | CORE {:.2} | {gain:.1} × faster (≥ {target}){} |",
        time * 1e3,
        answer[0] * 1e3,
        if gain >= target { "" } else { " **missed**" }
    );
    Ok(())
}

fn main() -> std::io::Result<()> {
    println!("| Work, in ms | mcr | Peer | Against the target |\n|---|--:|--:|---|");
    let mut rng: Rng = Rng::with_seed(1);
    for bits in [1_000, 3_000, 10_000] {
        let numbers: [BigRational; 2] = [(); 2].map(|()| fraction(&mut rng, bits));
        against_core(
            &format!("√x + √y − √(x + y + 2√(xy)), {bits} bits"),
            0,
            &numbers,
            10.0,
            || {
                let [x, y] = numbers.each_ref().map(Real::from);
                i8::from(sign(&(x.sqrt() + y.sqrt() - (&x + &y + 2 * (&x * &y).sqrt()).sqrt()))).into()
            },
        )?;
    }
    for order in 3..=8 {
        let numbers: Vec<BigRational> = (0..500 * order * order)
            .map(|_| fraction(&mut rng, 10) * BigInt::from(if rng.bool() { 1 } else { -1 }))
            .collect();
        let signs = || {
            numbers
                .chunks(order * order)
                .map(|entries| i64::from(i8::from(determinant_sign(entries, order))))
                .sum()
        };
        against_core(&format!("500 determinants of order {order}"), order, &numbers, 2.0, signs)?;
    }
    const BITS: u32 = 100_000;
    let float = |value: f64| Float::with_val(BITS, value);
    type Maker<'a, T> = &'a dyn Fn() -> T;
    let constants: [(&str, Maker<Real>, Maker<Float>); 4] = [
        ("π", &Real::pi, &|| Float::with_val(BITS, Constant::Pi)),
        ("√π", &|| Real::pi().sqrt(), &|| Float::with_val(BITS, Constant::Pi).sqrt()),
        ("e²", &|| Real::e().powi(2), &|| float(2.0).exp()),
        ("sin 0.7", &|| (Real::from(7) / 10).sin(), &|| (float(7.0) / 10u32).sin()),
    ];
    for (name, real, bare) in constants {
        let (ours, theirs): (f64, f64) = (seconds(15, || real().relative(BITS)), seconds(15, bare));
        println!(
            "| {name} to 100,000 bits | {:.2} | MPFR {:.2} | {:.2} × its time (≤ 1.5){} |",
            ours * 1e3,
            theirs * 1e3,
            ours / theirs,
            if ours <= 1.5 * theirs { "" } else { " **missed**" }
        );
    }
    for terms in [10_000, 100_000, 1_000_000] {
        let time: f64 = seconds(2, || {
            (1..=terms)
                .fold(Real::from(0), |sum, i| sum + Real::from(1) / i)
                .relative(60)
                .expect("it is defined")
        });
        println!(
            "| Harmonic sum of {terms} terms, to 60 bits | {:.0} | | {} MB at the peak (< 400) |",
            time * 1e3,
            peak_megabytes().unwrap_or(0)
        );
    }
    Ok(())
}
