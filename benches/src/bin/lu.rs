//! Times LU on the five families of its paper, beside SymPy, and as the order grows.

use std::error::Error;
use std::time::Instant;

use fastrand::Rng;
use mcr::formula::Matrix;
use mcr_benches::{fastest, matrix_text, peak_megabytes, python, verdict};

const FAMILIES: [&str; 5] =
    ["Integers to 10¹²", "Degree 5 in x", "8 terms in x, y, z", "Symbols", "8 terms in x, 3ˣ"];

/// Terms of total degree up to 5, with coefficients up to 99.
fn polynomial(rng: &mut Rng, atoms: &[&str], terms: usize) -> String {
    let term = |_| {
        let mut room: u32 = 5;
        atoms.iter().fold(rng.i32(-99..100).to_string(), |term, atom| {
            let power: u32 = rng.u32(..=room);
            room -= power;
            if power == 0 { term } else { format!("{term}*{atom}^{power}") }
        })
    };
    Vec::from_iter((0..terms).map(term)).join(" + ")
}

/// The fewest seconds of a factorisation in a fresh scope, and its labels.
fn factor(family: usize, order: usize, runs: usize) -> (f64, usize) {
    let mut rng: Rng = Rng::with_seed(1);
    let text: String = matrix_text(order, |row, column| match family {
        0 => rng.i64(-1_000_000_000_000..=1_000_000_000_000).to_string(),
        1 => polynomial(&mut rng, &["x"], 6),
        2 => polynomial(&mut rng, &["x", "y", "z"], 8),
        3 => format!("m_{row}_{column}"),
        _ => polynomial(&mut rng, &["x", "(3^x)"], 8),
    });
    let mut labels: usize = 0;
    let once = |_| {
        let matrix: Matrix = text.parse().expect("it is valid");
        let (begun, lu) = (Instant::now(), matrix.lu().expect("it is decided"));
        let seconds: f64 = begun.elapsed().as_secs_f64();
        assert_eq!(lu.rank(), order);
        labels = lu.labels().count();
        seconds
    };
    (fastest((0..runs).map(once).collect()), labels)
}

fn main() -> Result<(), Box<dyn Error>> {
    const ORDERS: [usize; 6] = [5, 10, 20, 30, 50, 100];
    println!(
        "| Entries; ms (labels) at order | {} |\n|---|{}",
        ORDERS.map(|order| order.to_string()).join(" | "),
        "--:|".repeat(ORDERS.len())
    );
    for (family, name) in FAMILIES.iter().enumerate() {
        let cell = |order: usize| {
            let (seconds, labels): (f64, usize) = factor(family, order, if order < 100 { 5 } else { 1 });
            format!("{:.*} ({labels})", if seconds < 0.01 { 2 } else { 0 }, seconds * 1e3)
        };
        println!("| {name} | {} |", ORDERS.map(cell).join(" | "));
    }
    let (ours, theirs): (f64, f64) = (factor(3, 20, 21).0, python(&["sympy"], "lu.py", &["20"])?[0]);
    println!(
        "\nSymbols of order 20: {:.2} ms against SymPy's {:.0} ms, {:.0} × faster (≥ 200){}.",
        ours * 1e3,
        theirs * 1e3,
        theirs / ours,
        verdict(theirs >= 200.0 * ours)
    );
    println!("\n| Symbols of order | Seconds | ns for each n³ | Labels |\n|--:|--:|--:|--:|");
    for order in [50, 100, 150, 200] {
        let (seconds, labels): (f64, usize) = factor(3, order, 1);
        println!("| {order} | {seconds:.3} | {:.0} | {labels} |", seconds * 1e9 / order.pow(3) as f64);
    }
    let peak: u64 = peak_megabytes().unwrap_or(0);
    println!("\nThe process held {peak} MB at the peak (< 1000){}.", verdict(peak < 1_000));
    Ok(())
}
