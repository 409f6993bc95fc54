//! Prints the table for big numbers from one run. Every contender writes into numbers that already exist, and
//! `mcr`'s set-up is included.

use std::hint::black_box;
use std::time::Instant;

use mcr::{BigFloat, BigInt, mcr_kernel};
use mcr_benches::fastest;
use rug::ops::PowAssign;
use rug::{Assign, Float};

const BITS: u32 = 100;
const ROUNDS: usize = 11;

/// Times the two in turns, and prints their row.
fn compare(label: &str, points: usize, target: f64, mut ours: impl FnMut(), mut peer: impl FnMut()) {
    let time = |work: &mut dyn FnMut()| -> f64 {
        let begun: Instant = Instant::now();
        work();
        begun.elapsed().as_nanos() as f64 / points as f64
    };
    let (ours, peer): (Vec<f64>, Vec<f64>) = (0..ROUNDS).map(|_| (time(&mut ours), time(&mut peer))).unzip();
    let (ours, peer): (f64, f64) = (fastest(ours), fastest(peer));
    let verdict: &str = if peer / ours >= target { "" } else { " **missed**" };
    println!("| {label} | {ours:.1} | {peer:.0} | {:.1} × faster (≥ {target}){verdict} |", peer / ours);
}

/// The peer has its axes' points in advance, and works in place on `value` and a spare float.
macro_rules! task {
    ($label:literal, $target:literal, [$($task:tt)*], |$value:ident, $spare:pat_param, $point:pat_param| $peer:block) => {
        let kernel = || mcr_kernel! { $($task)*; as BigFloat({ black_box(BITS) }); }.expect("the axes are valid");
        let mut ours = kernel().to_grid();
        let shape = ours.shape();
        let axes = std::array::from_fn(|axis| ours.axis(axis).points().map(|point| Float::with_val(BITS, point.as_ref())).collect());
        let (mut theirs, mut spare) = (vec![Float::new(BITS); ours.len()], Float::new(BITS));
        let label: String = format!("{}, {}, against `rug`", $label, shape.map(|len| len.to_string()).join("×"));
        compare(&label, ours.len(), $target, || kernel().fill(ours.as_mut_slice()).expect("the buffer fits"), || {
            each_point(&axes, shape, &mut theirs, |$value, $point| {
                let $spare = &mut spare;
                $peer
            })
        });
        assert_agree(ours.as_slice(), &theirs);
    };
}

fn each_point<const N: usize>(
    axes: &[Vec<Float>; N],
    shape: [usize; N],
    out: &mut [Float],
    mut evaluate: impl FnMut(&mut Float, [&Float; N]),
) {
    let mut index: [usize; N] = [0; N];
    for value in out {
        evaluate(value, std::array::from_fn(|axis| &axes[axis][index[axis]]));
        for axis in (0..N).rev() {
            index[axis] = (index[axis] + 1) % shape[axis];
            if index[axis] != 0 {
                break;
            }
        }
    }
}

fn assert_agree(ours: &[BigFloat], theirs: &[Float]) {
    assert!(ours.iter().zip(theirs).all(|(ours, theirs)| (theirs.clone() - ours.as_ref()).abs() < 1e-27));
}

fn tasks() {
    let [base, six_fifths] = [13, 12].map(|tenths| Float::with_val(BITS, tenths) / 10u8);
    let n: usize = black_box(100);
    task!("Task 1", 15.0, [f(x, y) = sin(x + y); x in -1..=1 points n; y in -1..=1 points n], |value, _, [x, y]| {
        value.assign(x + y);
        value.sin_mut();
    });
    task!("Task 2", 30.0, [f(x, y) = 1.3^x*sin(y); x in -1..=2*pi points n; y in 0..=pi points n], |value, power, [x, y]| {
        power.assign(&base);
        power.pow_assign(x);
        value.assign(y.sin_ref());
        *value *= &*power;
    });
    task!("Task 3", 30.0, [f(x, y) = x*exp(-x^2 - y^2); x in -2..=2 points n; y in -2..=2 points n], |value, square, [x, y]| {
        value.assign(x.square_ref());
        square.assign(y.square_ref());
        *value += &*square;
        rug::ops::NegAssign::neg_assign(value);
        value.exp_mut();
        *value *= x;
    });
    task!("Task 4", 30.0, [f(x, y) = 1.3^(1.2*x - 1)*cos(1.5*x)*sin(1.5*y); x in -2..=2 points n; y in -2..=2 points n], |value, part, [x, y]| {
        part.assign(&six_fifths * x);
        *part -= 1u8;
        value.assign(&base);
        value.pow_assign(&*part);
        part.assign(x * 1.5);
        part.cos_mut();
        *value *= &*part;
        part.assign(y * 1.5);
        part.sin_mut();
        *value *= &*part;
    });
    task!("Task 5", 30.0, [f(x, y, u) = 1.3^x*sin(u*y); x in -1..=2*pi points n/2; y in 0..=pi points n/2; u in 1..=8 points n/5], |value, power, [x, y, u]| {
        power.assign(&base);
        power.pow_assign(x);
        value.assign(u * y);
        value.sin_mut();
        *value *= &*power;
    });
}

fn polynomial() {
    let c: [BigInt; 11] = black_box([7, -3, 11, 5, -9, 2, 8, -1, 6, 4, 3]).map(BigInt::from);
    let count: usize = black_box(1_000_000);
    let kernel = || {
        mcr_kernel! {
            f(i) = c[0] + c[1]*i + c[2]*i^2 + c[3]*i^3 + c[4]*i^4 + c[5]*i^5 + c[6]*i^6 + c[7]*i^7 + c[8]*i^8 + c[9]*i^9 + c[10]*i^10;
            i in 0..count step 1;
            as BigInt;
        }
        .expect("the axis is valid")
    };
    let (mut ours, mut theirs): (Vec<BigInt>, Vec<BigInt>) =
        (kernel().to_grid().into_vec(), kernel().to_grid().into_vec());
    let horner = || {
        for (point, value) in theirs.iter_mut().enumerate() {
            value.clone_from(&c[10]);
            for coefficient in c[..10].iter().rev() {
                *value *= point as u64;
                *value += coefficient;
            }
        }
    };
    compare(
        "Degree 10 in `BigInt`, 10⁶ points, against Horner's rule",
        count,
        2.0,
        || kernel().fill(&mut ours).expect("the buffer fits"),
        horner,
    );
    assert!(ours == theirs);
}

fn main() {
    println!("| Work at {BITS} bits, in ns a point | mcr | Peer | Against the target |");
    println!("|---|--:|--:|---|");
    tasks();
    polynomial();
}
