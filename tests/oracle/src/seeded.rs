//! Random formulas through the real macro, each on several random grids.

use fastrand::Rng;
use mcr::__private::{Compiled, InstructionSet};
use mcr::{Element, Kernel, Method, Plan, mcr_explain, mcr_kernel};
use mcr_runtime::engine::float::GridFloat;

#[allow(unused_imports, reason = "a batch of formulas may not call it")]
use crate::evaluate::step_at_one;
use crate::evaluate::{Number, evaluate};
use crate::promises::{Allowed, Point, check, check_distance, check_mirror};
use crate::random::{self, Task};

const DRAWS: u64 = 8;

#[derive(Clone, Copy, Debug)]
pub struct Range {
    pub start: f64,
    pub end: f64,
    pub step: f64,
    pub count: usize,
}

#[derive(Debug)]
pub struct Draw {
    pub axes: Vec<Range>,
    pub parameters: [f64; 2],
}

/// The first axis of a symmetric formula is mostly symmetric.
pub fn draw_for(seed: u64, rng: &mut Rng, rank: usize) -> Draw {
    let mut draw = draw(rng, rank);
    if random::parity(seed).is_some() && rng.u8(..4) > 0 {
        let Range { end, count, .. } = draw.axes[0];
        draw.axes[0] = Range { start: -end, end, count, step: 2.0 * end / count as f64 };
    }
    draw
}

pub fn draw(rng: &mut Rng, rank: usize) -> Draw {
    // One size for all axes, or most formulas would overflow on some of them.
    let size = [1e-6, 0.05, 0.5, 1.0, 1.0, 2.0, 3.0, 3.0, 10.0, 30.0, 700.0, 1e5][rng.usize(..12)];
    let longest = [2500, 90, 18, 9][rank - 1];
    let mut axes: Vec<Range> = (0..rank)
        .map(|_| {
            let count = if rng.u8(..8) == 0 { rng.usize(2..9) } else { rng.usize(longest / 4..longest) };
            let (start, end) = match rng.u8(..6) {
                0 => (-size, size),
                1 => (0.0, size),
                2 => (size, size * (1.0 + rng.f64() / 16.0)),
                3 => (-((count / 2) as f64), (count - 1 - count / 2) as f64),
                _ => (size * (2.0 * rng.f64() - 1.0), size * (2.0 * rng.f64() - 1.0)),
            };
            Range {
                start,
                end,
                count,
                step: (end - start) / (count as f64 - if rng.bool() { 1.0 } else { 0.4 }),
            }
        })
        .collect();
    if rng.u8(..4) == 0 {
        axes = vec![axes[0]; rank];
    }
    // Exact as `f32` too.
    Draw { axes, parameters: [rng.f32() * 3.0, rng.f32() * 8.0 - 4.0].map(f64::from) }
}

/// Each point's index, in row-major order.
pub fn indices<const N: usize>(shape: [usize; N]) -> impl Iterator<Item = [usize; N]> {
    (0..shape.iter().product()).map(move |mut flat: usize| {
        let mut index = [0; N];
        for axis in (0..N).rev() {
            (index[axis], flat) = (flat % shape[axis], flat / shape[axis]);
        }
        index
    })
}

pub fn reference<T, const N: usize>(
    kernel: &Kernel<T, N, impl Plan<T, N>>,
    task: &Task,
    draw: &Draw,
    with_truth: bool,
) -> Vec<Point>
where
    T: GridFloat + Number + Element<Number = T>,
{
    let point = |index: [usize; N]| {
        let at: [f64; N] = std::array::from_fn(|axis| kernel.axis(axis).point(index[axis]).to_f64());
        let plain = evaluate(&task.formula, &at.map(T::of), &draw.parameters).to_f64();
        let truth = if with_truth {
            evaluate(&task.formula, &at.map(Number::of), &draw.parameters)
        } else {
            Number::of(plain)
        };
        Point { ours: f64::NAN, plain, truth }
    };
    indices(kernel.shape()).map(point).collect()
}

/// Evaluates `kernel` into `points`, and checks promise 4 on a random window.
pub fn run<T, const N: usize>(
    kernel: &Kernel<T, N, impl Plan<T, N>>,
    points: &mut [Point],
    rng: &mut Rng,
) -> Result<(), String>
where
    T: GridFloat + Element<Number = T>,
{
    let grid = kernel.to_grid();
    for (point, value) in points.iter_mut().zip(grid.as_slice()) {
        point.ours = value.to_f64();
    }
    let ranges = kernel
        .shape()
        .map(|len| (rng.usize(..=len / 2), len))
        .map(|(start, len)| start..rng.usize(start..=len));
    let window = kernel.window(ranges.clone()).unwrap().to_grid();
    for index in indices(window.shape()) {
        let (part, whole) = (
            window[index].to_f64(),
            grid[std::array::from_fn(|axis| ranges[axis].start + index[axis])].to_f64(),
        );
        if part.to_bits() != whole.to_bits() && !(part.is_nan() && whole.is_nan()) {
            return Err(format!("promise 4: {part:e} in the window {ranges:?}, but {whole:e} in the whole"));
        }
    }
    Ok(())
}

/// How `kernel` runs, and if its first axis is symmetric, the values at each point of that.
pub fn facts<T, const N: usize>(kernel: &Kernel<T, N, impl Plan<T, N>>) -> (Method, Option<usize>)
where
    T: GridFloat + Element<Number = T>,
{
    let points = Vec::from_iter(kernel.axis(0).points().map(T::to_f64));
    let is_symmetric = points.iter().zip(points.iter().rev()).all(|(a, b)| *a == -b);
    (kernel.report().method, (is_symmetric && !kernel.is_empty()).then(|| kernel.len() / points.len()))
}

pub fn judge(
    seed: u64,
    task: &Task,
    points: &[Point],
    explanation: &str,
    (method, inner): (Method, Option<usize>),
) -> Result<(), String> {
    inner.zip(random::parity(seed)).map_or(Ok(()), |(inner, sign)| check_mirror(points, inner, sign))?;
    let (epsilon, tiny) = if task.single {
        (f32::EPSILON.into(), f32::MIN_POSITIVE.into())
    } else {
        (f64::EPSILON, f64::MIN_POSITIVE)
    };
    let allowed = Allowed { error: task.tolerance.unwrap_or(64.0 * epsilon), tiny };
    check(points, allowed, random::is_product(seed))?;
    // Where terms cancelled, ours is a different plain loop from the test's.
    if explanation.contains("simplified") || method == Method::Precise {
        Ok(())
    } else {
        check_distance(points, allowed)
    }
}

macro_rules! check_seed {
    ($seed:literal, $draw:ident, $($text:tt)*) => {
        let (task, mut rng) = (random::task($seed), Rng::with_seed(!$seed));
        let explanation = mcr_explain! { $($text)* };
        for _ in 0..DRAWS {
            let $draw = draw_for($seed, &mut rng, task.rank);
            let mut kernel = mcr_kernel! { $($text)* }.unwrap();
            let mut points = reference(&kernel, &task, &$draw, true);
            for set in ["default", "detected", "narrow", "baseline", "precise"] {
                match set {
                    "detected" => Compiled::force_tuned(&mut kernel, InstructionSet::detected()),
                    "narrow" => Compiled::force_tuned(&mut kernel, InstructionSet::narrow()),
                    "baseline" => Compiled::force_tuned(&mut kernel, InstructionSet::BASELINE),
                    "precise" => Compiled::force_precise(&mut kernel),
                    _ => {}
                }
                if let Err(fault) = run(&kernel, &mut points, &mut rng).and_then(|()| judge($seed, &task, &points, explanation, facts(&kernel))) {
                    panic!("{fault}\n{}\non {set}, {}, with {:?}", task.text(), kernel.report(), $draw);
                }
            }
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/seeds.rs"));
