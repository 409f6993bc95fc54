//! Prints the benchmark table from one run. An argument keeps only the rows whose label contains it.

use std::hint::black_box;
use std::time::{Duration, Instant};

use mcr::mcr_kernel;
use mcr_benches::{Bench, Case, Contender, Target, cases, fastest};

/// Contenders take turns, so that a slow spell of the machine falls on all of them.
const ROUNDS: usize = if cfg!(debug_assertions) { 3 } else { 21 };

/// A sample repeats its work for about this long.
const SAMPLE: Duration = Duration::from_millis(3);

fn main() -> std::io::Result<()> {
    let filter: String = std::env::args().nth(1).unwrap_or_default();
    let mut bench: Bench = Bench::start()?;
    println!("| Work, in ns a point | mcr | Plain | Hoisted | libmvec | Fill | Against the target |");
    println!("|---|--:|--:|--:|--:|--:|---|");
    for case in cases().iter().filter(|case| (case.label() + " ").contains(&filter)) {
        bench.check(case);
        let times: [f64; 5] = measure(&mut bench, case);
        let verdicts: Vec<String> = case
            .targets
            .iter()
            .filter_map(|&target| verdict(target, &times, case.targets.len() == 1))
            .collect();
        let cells: String = times.map(|time| format!("{time:.2}")).join(" | ");
        println!("| {} | {cells} | {} |", case.label(), verdicts.join("; "));
    }
    if filter.is_empty() || filter == "threads" {
        threads();
    }
    Ok(())
}

/// The fewest nanoseconds a point of each contender.
fn measure(bench: &mut Bench, case: &Case) -> [f64; 5] {
    let repeats: [u64; 5] = Contender::ALL.map(|contender| {
        let each: Duration = bench.time(case, contender, 4) / 4;
        (SAMPLE.as_nanos() / each.as_nanos().max(1)).max(1) as u64
    });
    let mut samples: [Vec<f64>; 5] = Default::default();
    for _ in 0..ROUNDS {
        for ((contender, repeats), samples) in Contender::ALL.into_iter().zip(repeats).zip(&mut samples) {
            // After another contender's turn, the buffer takes several passes to settle in the cache.
            bench.time(case, contender, 2 * repeats);
            samples.push(
                bench.time(case, contender, repeats).as_nanos() as f64
                    / (repeats as f64 * case.points() as f64),
            );
        }
    }
    samples.map(fastest)
}

/// The target of every row, against the hoisted loop, is shown only where it is alone or missed.
fn verdict(target: Target, times: &[f64; 5], is_alone: bool) -> Option<String> {
    let (Target::Within(bound, peer) | Target::Faster(bound, peer)) = target;
    let (ratio, name): (f64, String) =
        (times[Contender::Mcr as usize] / times[peer as usize], format!("{peer:?}").to_lowercase());
    let (text, is_met): (String, bool) = match target {
        Target::Within(..) => (format!("{ratio:.2} × {name} (≤ {bound})"), ratio <= bound),
        Target::Faster(..) => {
            (format!("{:.1} × faster than {name} (≥ {bound})", ratio.recip()), ratio.recip() >= bound)
        }
    };
    if is_met { (is_alone || peer != Contender::Hoisted).then_some(text) } else { Some(text + " **missed**") }
}

/// Two whole fills on threads that share nothing show what this machine's second core can give.
fn threads() {
    let count: usize = black_box(3000);
    let kernel = mcr_kernel! { f(x, y) = atan2(y, x) + ln(1 + x^2 + y^2); x in -10..=10 points count; y in -10..=10 points count; };
    let kernel = kernel.expect("the axes are valid");
    let pool: rayon::ThreadPool =
        rayon::ThreadPoolBuilder::new().num_threads(2).build().expect("two threads start");
    let mut out: Vec<f64> = kernel.to_grid().into_vec();
    let mut other: Vec<f64> = out.clone();
    let fill = |out: &mut [f64]| kernel.fill(out).expect("the buffer fits");
    let (gains, ceilings): (Vec<f64>, Vec<f64>) = (0..ROUNDS)
        .map(|_| {
            let one: f64 = seconds(|| fill(&mut out));
            let shared: f64 =
                seconds(|| pool.install(|| kernel.par_fill(&mut out)).expect("the buffer fits"));
            let apart: f64 = seconds(|| {
                std::thread::scope(|scope| {
                    scope.spawn(|| fill(&mut other));
                    fill(&mut out);
                })
            });
            (one / shared, 2.0 * one / apart)
        })
        .unzip();
    let (gain, ceiling): (f64, f64) = (median(gains), median(ceilings));
    println!(
        "\nTwo threads on `atan2(y,x)+ln(1+x^2+y^2)`, {count}×{count}: {gain:.2} × faster than one (≥ 1.7){}.",
        if gain >= 1.7 { "" } else { " **missed**" }
    );
    println!("Two threads that fill a grid each do {ceiling:.2} × the work of one.");
}

fn seconds(work: impl FnOnce()) -> f64 {
    let begun: Instant = Instant::now();
    work();
    begun.elapsed().as_secs_f64()
}

fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}
