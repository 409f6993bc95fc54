//! The clause `into`.

use std::fmt::Debug;
use std::ops::Range;

use mcr::{Axis, Complex, Element, Grid, GridError, Kernel, Plan, mcr_grid, mcr_kernel};

/// Every way of evaluating `kernel` gives `expected`.
#[track_caller]
fn assert_gives<T: Element + Copy + Default + PartialEq + Debug, const N: usize>(
    kernel: &Kernel<T, N, impl Plan<T, N> + Sync>,
    expected: &[T],
) {
    let grid = kernel.to_grid();
    assert!(grid.as_slice() == expected);
    let mut values = vec![T::default(); kernel.len()];
    kernel.par_fill(&mut values).unwrap();
    assert!(values == expected);
    let mut rng = fastrand::Rng::with_seed(1);
    for round in 0..6 {
        let ranges: [Range<usize>; N] = kernel.shape().map(|len| {
            let start = rng.usize(..len);
            if round == 0 { 0..len } else { start..rng.usize(start..=len) }
        });
        let (window, mut seen) = (kernel.window(ranges.clone()).unwrap(), 0);
        window.for_each_row(|index, row| {
            let mut index: [usize; N] = std::array::from_fn(|axis| ranges[axis].start + index[axis]);
            for &value in row {
                assert_eq!(value, grid[index]);
                index[N - 1] += 1;
            }
            seen += row.len();
        });
        assert_eq!(seen, window.len());
    }
}

macro_rules! assert_rounds {
    ($narrow:ty, $round:expr, { $($task:tt)* }) => {
        let wide = mcr_grid! { $($task)* };
        let expected = Vec::from_iter(wide.into_vec().into_iter().map($round));
        assert_gives(&mcr_kernel! { $($task)* into $narrow; }.unwrap(), &expected);
    };
}

#[test]
fn each_value_is_that_of_the_wide_grid_rounded_once() {
    assert_rounds!(f32, |value: f64| value as f32, { f(t) = exp(-t)*sin(900*t); t in 0..3 points 200_003; });
    assert_rounds!(u8, |value: f64| value.round_ties_even() as u8, {
        f(x, y) = 128 + 200*sin(x*y); x in 0..3 points 71; y in 0..3 points 1301;
    });
    assert_rounds!(u16, |value: [f64; 3]| value.map(|part| part.round_ties_even() as u16), {
        f(x, y, z) = [1e5*x*y, 9*z, 1e3*sqrt(y - x)]; x in 0..1 points 5; y in 0..1 points 13; z in 0..1 points 1100;
    });
    assert_rounds!(i16, |value: f64| value.round_ties_even() as i16, {
        f(x, y) = 4e4*sin(x + y); x in 0..9 points 30_001; y in 0..1 points 3;
    });
    assert_rounds!(Complex<f32>, |value: Complex<f64>| Complex::new(value.re as f32, value.im as f32), {
        f(x, y) = exp(I*x*y); x in 0..3 points 21; y in 0..I points 700; as Complex<f64>;
    });
}

#[test]
fn a_long_tone_keeps_its_phase() {
    let tone = mcr_kernel! { f(t) = sin(2*pi*3000*t); t in 0..61 step 1/44100; into f32; }.unwrap();
    let sample = 2_659_781..2_659_782;
    assert_eq!(tone.window([sample]).unwrap().to_grid().into_vec(), [0.106_653_65]);
}

#[test]
fn integers_round_to_even_and_saturate() {
    let mut cases = vec![f64::NAN, f64::INFINITY, 1e300, 2f64.powi(52) + 1.0, 2f64.powi(32), 0.0, 5e-324];
    for tie in [0.5f64, 1.5, 2.5, 254.5, 255.5, 32_766.5, 32_767.5, 32_768.5, 65_534.5, 65_535.5] {
        cases.extend([tie.next_down(), tie, tie.next_up()]);
    }
    let cases = Vec::from_iter(cases.into_iter().flat_map(|case| [case, -case]));
    let (case, len) = (|index: f64| cases[index as usize], cases.len());
    macro_rules! check {
        ($($integer:ty),*) => {$(
            let grid = mcr_grid! { f(i) = case(i); i in 0..len step 1; into $integer; };
            assert_eq!(grid.into_vec(), Vec::from_iter(cases.iter().map(|case| case.round_ties_even() as $integer)));
        )*};
    }
    check!(u8, u16, i16);
}

#[test]
fn axes_are_worked_out_in_doubles() {
    fn first_axis<T: Element, const N: usize>(grid: &Grid<T, N>) -> &Axis<T::Number> {
        grid.axis(0)
    }
    let bytes: Grid<u8, 1> = mcr_grid! { f(x) = 10*x; x in 0..=0.3 step 0.1; into u8; };
    assert_eq!((first_axis(&bytes).point(1), bytes.as_slice()), (0.1f64, &[0, 1, 2, 3][..]));
    let far: Grid<f32, 1> = mcr_grid! { f(x) = x - 1e9; x in 1e9..1e9 + 3 step 1; into f32; };
    assert_eq!(far.into_vec(), [0.0, 1.0, 2.0]);
    let turns: Grid<[Complex<f32>; 1], 1> =
        mcr_grid! { into f32; f(z) = [z]; z in 0..=I step I/10; as Complex<f64>; };
    assert_eq!((turns.axis(0).point(1), turns[[1]]), (Complex::new(0.0, 0.1f64), [Complex::new(0.0, 0.1)]));
}

#[test]
fn an_empty_grid_and_a_bad_axis_are_as_without_it() {
    let kernel = |count: f64| mcr_kernel! { f(x) = x; x in 0..1 points count; into u8; };
    assert!(kernel(0.0).unwrap().to_grid().is_empty());
    assert!(matches!(kernel(-1.0), Err(GridError::Count { .. })));
}

#[test]
fn into_is_still_a_name() {
    let into = 2.0;
    assert_eq!(mcr_grid! { f(x) = into*x; x in 1..into step 1; into u8; }.into_vec(), [2]);
    assert_eq!(mcr_grid! { f(into) = into; into in 1..3 step 1; }.into_vec(), [1.0, 2.0]);
    assert_eq!(mcr_grid! { into(x) = x; x in 1..2 step 1; into u8; }.into_vec(), [1]);
}
