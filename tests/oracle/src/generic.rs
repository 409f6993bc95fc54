//! Random formulas through the real macro in the other types, with and without chains.

use fastrand::Rng;
use mcr::{BigFloat, BigInterval, BigRational, Grid, GridError, Interval, mcr_grid, mcr_kernel};
use rug::ops::Pow;
use rug::{Float, Integer, Rational};

use crate::evaluate::{BITS, Number, evaluate};
use crate::random::{self, Task};
use crate::seeded::{Draw, draw, indices};

const PRECISION: u32 = 60;

/// A draw with few points, since MPFR is slow at the far ends of its range.
fn small_draw(rng: &mut Rng, rank: usize) -> Draw {
    let mut draw = std::iter::repeat_with(|| draw(rng, rank))
        .find(|draw| draw.axes.iter().all(|axis| axis.start.abs().max(axis.end.abs()) < 50.0))
        .unwrap();
    draw.axes.iter_mut().for_each(|axis| axis.count = axis.count.min([300, 20, 7, 4][rank - 1]));
    draw
}

fn check_rounded<const N: usize>(
    task: &Task,
    draw: &Draw,
    small: Grid<Interval, N>,
    big: Grid<BigInterval, N>,
    floats: Grid<BigFloat, N>,
) {
    let point = |axis: usize, index: usize| {
        let range = draw.axes[axis];
        (Float::of(range.end) - range.start) * index / (range.count - 1) + range.start
    };
    let truth = |index: [usize; N]| {
        evaluate(
            &task.formula,
            &(0..N).map(|axis| point(axis, index[axis])).collect::<Vec<_>>(),
            &draw.parameters,
        )
    };
    // Where a part is undefined or jumps, rounding may take the oracle to either side.
    let settled: Vec<([usize; N], Float)> = indices(big.shape())
        .filter(|&index| big[index].is_continuous())
        .map(|index| (index, truth(index)))
        .filter(|(_, truth)| truth.is_finite())
        .collect();
    let largest =
        settled.iter().fold(Float::of(0.0), |largest, (_, truth)| largest.max(&truth.clone().abs()));
    for (index, truth) in settled {
        let noise: Float = truth.clone().abs() >> (BITS - 60);
        let holds = |lower: &Float, upper: &Float, slack: &Float| {
            lower.clone() <= truth.clone() + slack && truth.clone() - slack <= upper.clone()
        };
        let (lower, upper): (Float, Float) = big[index].clone().into();
        let case = format!("{} at {index:?} of {draw:?} is {truth:.30}", task.formula);
        assert!(holds(&lower, &upper, &noise), "{case}, not in {}", big[index]);
        assert!(
            holds(&Float::of(small[index].lower()), &Float::of(small[index].upper()), &noise),
            "{case}, not in {}",
            small[index]
        );
        // The enclosure's width stands in for the plain loop's error.
        let allowed = (largest.clone() >> (PRECISION - 7)).max(&(upper - lower));
        assert!(
            holds(floats[index].as_ref(), floats[index].as_ref(), &allowed),
            "{case}, not {}",
            floats[index]
        );
    }
}

macro_rules! check_rounded {
    ($seed:literal, $draw:ident, [$($order:tt)*], $($text:tt)*) => {
        let (task, mut rng) = (random::task($seed), Rng::with_seed($seed));
        for _ in 0..3 {
            let $draw = small_draw(&mut rng, task.rank);
            let (big, floats) = (mcr_grid! { $($text)* as BigInterval(PRECISION); $($order)* }, mcr_grid! { $($text)* as BigFloat(PRECISION); $($order)* });
            check_rounded(&task, &$draw, mcr_grid! { $($text)* as Interval; }, big, floats);
        }
    };
}

/// An exact value, or `None` where a formula has no rational one.
impl Number for Option<Rational> {
    fn of(value: f64) -> Self {
        Rational::from_f64(value)
    }

    fn parse(text: &str) -> Self {
        text.parse().ok()
    }

    fn binary(operator: char, a: Self, b: Self) -> Self {
        let (a, b) = (a?, b?);
        match operator {
            '+' => Some(a + b),
            '-' => Some(a - b),
            '*' => Some(a * b),
            '/' => (b != 0).then(|| a / b),
            _ => Some(a).whole_power(b.numer().to_i32().unwrap()),
        }
    }

    fn whole_power(self, exponent: i32) -> Self {
        self.filter(|base| *base != 0 || exponent >= 0).map(|base| base.pow(exponent))
    }

    fn call(name: &str, x: Self, _: Self) -> Self {
        match name {
            "-" => Some(-x?),
            "abs" => Some(x?.abs()),
            _ => Some(Integer::from(Integer::factorial(x?.numer().to_u32()?)).into()),
        }
    }
}

/// Each row is exact, or an error if one of its values does not exist or fails `fits`.
fn check_exact<T: ToString + mcr::Element, const N: usize>(
    task: &Task,
    draw: &Draw,
    kernel: mcr::Kernel<T, N, impl mcr::Plan<T, N>>,
    fits: fn(&Rational) -> bool,
) {
    let truth = |index: [usize; N]| -> Option<String> {
        let point: Vec<Option<Rational>> = (0..N)
            .map(|axis| Number::of(draw.axes[axis].start + index[axis] as f64 * draw.axes[axis].step))
            .collect();
        evaluate(&task.formula, &point, &draw.parameters).filter(fits).map(|value| value.to_string())
    };
    match kernel.try_to_grid() {
        Ok(grid) => indices(grid.shape()).for_each(|index| {
            assert_eq!(
                Some(grid[index].to_string()),
                truth(index),
                "{} at {index:?} of {draw:?}",
                task.formula
            )
        }),
        Err(GridError::Overflow { index, .. } | GridError::Value { index, .. }) => {
            assert_eq!(truth(index.try_into().unwrap()), None, "{} on {draw:?}", task.formula)
        }
        Err(error) => panic!("{error}"),
    }
}

macro_rules! check_exact {
    ($seed:literal, $draw:ident, [$($order:tt)*], $($text:tt)*) => {
        let (task, mut rng) = (random::exact_task($seed), Rng::with_seed($seed));
        for _ in 0..8 {
            let mut $draw = draw(&mut rng, task.rank);
            $draw.parameters = [rng.i8(-3..4), rng.i8(1..4)].map(f64::from);
            for axis in &mut $draw.axes {
                (axis.start, axis.step, axis.count) = (rng.i8(-2..5).into(), [1.0, 1.0, 2.0, -1.0][rng.usize(..4)], rng.usize(1..7));
                axis.end = axis.start + axis.step * axis.count as f64;
            }
            check_exact::<BigRational, _>(&task, &$draw, mcr_kernel! { $($text)* as BigRational; $($order)* }.unwrap(), |_| true);
            check_exact(&task, &$draw, mcr_kernel! { $($text)* as BigInt; $($order)* }.unwrap(), Rational::is_integer);
            check_exact(&task, &$draw, mcr_kernel! { $($text)* as i64; $($order)* }.unwrap(), |value| value.is_integer() && value.numer().to_i64().is_some());
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/generic.rs"));
