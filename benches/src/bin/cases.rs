//! Times ranks in all cases, the two forms of dynamic evaluation, and `mcr_solve!` beside nalgebra.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

use fastrand::Rng;
use mcr::cases::{Branch, Closure, Field, Resumable, Split};
use mcr::formula::{Formula, Matrix};
use mcr::mcr_solve;
use mcr_benches::{fastest, matrix_text, race, verdict};
use nalgebra::{Matrix6, Vector6};
use rayon::ThreadPoolBuilder;

/// Each entry is zero with probability ½, a number up to 9 with ¼, and otherwise one to three terms of degree up to 2 in each parameter.
fn sparse_matrix(rng: &mut Rng, order: usize, parameters: &[&str]) -> String {
    let number = |rng: &mut Rng| (rng.i32(1..10) * if rng.bool() { 1 } else { -1 }).to_string();
    let term = |rng: &mut Rng| {
        parameters.iter().fold(number(rng), |term, name| format!("{term}*{name}^{}", rng.u8(..3)))
    };
    matrix_text(order, |_, _| match rng.u8(..4) {
        0 | 1 => "0".into(),
        2 => number(rng),
        _ => Vec::from_iter((0..rng.u8(1..4)).map(|_| term(rng))).join(" + "),
    })
}

fn seconds<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let (begun, value): (Instant, T) = (Instant::now(), work());
    (begun.elapsed().as_secs_f64(), value)
}

fn ranks() -> Result<(), Box<dyn Error>> {
    println!(
        "| Ranks in all cases, in ms | Median | 95% | Slowest | Most cases | Past the budget |\n|---|--:|--:|--:|--:|--:|"
    );
    let line = |label: &str, mut runs: Vec<(f64, Option<usize>)>, has_targets: bool| {
        runs.sort_by(|a, b| a.0.total_cmp(&b.0));
        let [median, most, slowest] =
            [50, 95, 100].map(|share| 1e3 * runs[(runs.len() * share).div_ceil(100) - 1].0);
        let target = |bound: f64, time: f64| {
            if has_targets { format!(" (< {bound}){}", verdict(time < bound)) } else { String::new() }
        };
        let (cases, refused) = (
            runs.iter().filter_map(|run| run.1).max().unwrap_or(0),
            runs.iter().filter(|run| run.1.is_none()).count(),
        );
        println!(
            "| {label} | {median:.2}{} | {most:.1}{} | {slowest:.0} | {cases} | {refused} of {} |",
            target(10.0, median),
            target(1e3, most),
            runs.len()
        );
    };
    let (mut rng, mut all): (Rng, Vec<(f64, Option<usize>)>) = (Rng::with_seed(1), Vec::new());
    for parameters in [&["a"][..], &["a", "b"], &["a", "b", "c"]] {
        let mut runs: Vec<(f64, Option<usize>)> = Vec::new();
        for order in (0..90).map(|count| 4 + count % 3) {
            let matrix: Matrix = sparse_matrix(&mut rng, order, parameters).parse()?;
            runs.push(seconds(|| Closure::rationals().rank(&matrix).ok().map(|cases| cases.len())));
        }
        all.extend(&runs);
        line(&format!("In {}", parameters.join(", ")), runs, false);
    }
    line("All", all, true);
    Ok(())
}

/// Counts the formulas that are zero.
#[derive(Clone)]
struct Count(Vec<Formula>, usize);

impl Resumable for Count {
    type Value = usize;

    fn resume(&mut self, branch: &mut Branch<'_>) -> Result<usize, Split> {
        while let Some(next) = self.0.last() {
            self.1 += usize::from(branch.is_zero(next)?);
            self.0.pop();
        }
        Ok(self.1)
    }
}

fn forms() -> Result<(), Box<dyn Error>> {
    let tests: Matrix = "[(a + b + c)^12 - (c + b + a)^12, a^3 - b*c, b^2 - a - 1, c^2 + a*b - 2, a*c - b + 3, a^2 + b^2 + c^2 - 1]".parse()?;
    let (closure, list): (Closure, Vec<Formula>) = (Closure::rationals(), tests.entries());
    let replay =
        || closure.all_cases(|field: Field<'_>| list.iter().filter(|test| field.element(test) == 0).count());
    let resume = || closure.resume(tests.scope(), Count(list.iter().rev().cloned().collect(), 0));
    let cases = replay()?;
    assert_eq!(cases.to_string(), resume()?.to_string());
    let least = |work: &dyn Fn()| 1e3 * fastest((0..7).map(|_| seconds(work).0).collect());
    let on = |threads: usize| {
        ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .map(|pool| pool.install(|| least(&|| drop(resume()))))
    };
    println!(
        "\nSix tests in three parameters, with {} cases: replay {:.0} ms; resumed {:.0} ms on one thread, {:.0} ms on two.",
        cases.len(),
        least(&|| drop(replay())),
        on(1)?,
        on(2)?
    );
    Ok(())
}

/// A ring of six conductances, with s from each node to ground.
fn systems() {
    let mut rng: Rng = Rng::with_seed(1);
    let inputs: Vec<[f64; 9]> = (0..1_024).map(|_| [(); 9].map(|()| 0.5 + rng.f64())).collect();
    macro_rules! both {
        (|$($name:ident),*| [$([$($entry:expr),*]),*], [$($right:expr),*]) => {(
            |&[$($name),*]: &[f64; 9]| mcr_solve!([$([$($entry),*]),*], [$($right),*]).ok().and_then(mcr::LinearSolutions::unique),
            |&[$($name),*]: &[f64; 9]| Matrix6::new($($(f64::from($entry)),*),*).lu().solve(&Vector6::new($(f64::from($right)),*)).map(<[f64; 6]>::from),
        )};
    }
    let (ours, theirs) = both!(
        |a, b, c, d, e, g, s, p, q| [
            [a + s + g, -a, 0, 0, 0, -g],
            [-a, a + b + s, -b, 0, 0, 0],
            [0, -b, b + c + s, -c, 0, 0],
            [0, 0, -c, c + d + s, -d, 0],
            [0, 0, 0, -d, d + e + s, -e],
            [-g, 0, 0, 0, -e, e + g + s]
        ],
        [p, 0, 0, q, 0, 1]
    );
    for input in &inputs {
        assert!(ours(input).zip(theirs(input)).is_some_and(|(ours, theirs)| (0..6).all(|place| (ours[place] - theirs[place]).abs() < 1e-12)));
    }
    let over = |solve: &dyn Fn(&[f64; 9]) -> Option<[f64; 6]>| {
        inputs.iter().for_each(|input| _ = black_box(solve(black_box(input))))
    };
    let contenders: [&dyn Fn(); 2] = [&|| over(&ours), &|| over(&theirs)];
    let [time, peer] = race(contenders).map(|time| time / inputs.len() as f64);
    let [singular] =
        race([|| _ = black_box(ours(black_box(&[1.0, 2.0, 1.5, 1.0, 0.75, 3.0, 0.0, 1.0, 2.0])))]);
    println!(
        "\n`mcr_solve!` on a 6 × 6 system with 18 entries: {time:.0} ns against nalgebra's {peer:.0} ns, {:.1} × faster (≥ 2){}. A singular one takes {:.1} µs.",
        peer / time,
        verdict(peer >= 2.0 * time),
        singular * 1e-3
    );
}

fn main() -> Result<(), Box<dyn Error>> {
    systems();
    forms()?;
    ThreadPoolBuilder::new()
        .num_threads(1)
        .build()?
        .install(|| ranks().map_err(|error| error.to_string()))?;
    Ok(())
}
