use std::hint::black_box;

use mcr::{Grid, GridError, mcr_grid, mcr_kernel};

/// The formula `x`, checked against the axis's own points.
macro_rules! axis {
    ($($range:tt)*) => {{
        let grid = mcr_grid! { f(x) = x; x in $($range)* };
        assert!(grid.axis(0).points().eq(grid.as_slice().iter().copied()));
        grid.into_vec()
    }};
}

macro_rules! message {
    ($($task:tt)*) => {
        mcr_kernel! { $($task)* }.unwrap_err().to_string()
    };
}

#[test]
fn a_half_open_range_leaves_out_its_end() {
    let (start, end, step) = black_box((1.0, 1.6, 0.1));
    assert_eq!(axis!(1..1.6 step 0.1).len(), 6);
    assert_eq!(axis!(start..end step step).len(), 6);
    let (end, step) = (1.6f32, 0.1f32);
    assert_eq!(axis!(1..end step step).len(), 6);
    assert_eq!(axis!(1..1.6f32 step 0.1f32; as f32).len(), 6);
    assert_eq!(axis!(0..1 points 4), [0.0, 0.25, 0.5, 0.75]);
}

#[test]
fn a_closed_range_ends_exactly_on_its_bound() {
    let degrees = axis!(-90..=90 step 0.2);
    assert_eq!((degrees.len(), degrees[900]), (901, 90.0));
    assert_eq!(axis!(0..=99.78730976641236 points 100)[99], 99.78730976641236);
    assert_eq!(axis!(5..=0 step -1), [5.0, 4.0, 3.0, 2.0, 1.0, 0.0]);
    assert_eq!(axis!(-1e308..=1e308 points 3), [-1e308, 0.0, 1e308]);
}

#[test]
fn an_f32_bound_or_step_leaves_no_gap() {
    for (end, step) in [(12.3456f32, 1.0 / 44_100.0f32), (60.1234, 1.0 / 48_000.0), (1000.0, 0.001)] {
        let kernel = mcr_kernel! { f(t) = t; t in 0..=end step step; }.unwrap();
        let points: Vec<f64> = kernel.axis(0).points().collect();
        assert!(points.windows(2).all(|pair| ((pair[1] - pair[0]) / f64::from(step) - 1.0).abs() < 1e-6));
        assert!(end != 1000.0 || (points.len(), points[1_000_000]) == (1_000_001, 1000.0));
    }
}

#[test]
fn a_count_may_be_off_by_rounding() {
    let seconds = black_box(1.1);
    assert_eq!(axis!(0..seconds points seconds*44_100).len(), 48_510);
}

#[test]
fn a_range_that_does_not_land_stops_short() {
    assert_eq!(axis!(0..=1 step 0.375), [0.0, 0.375, 0.75]);
    assert_eq!(axis!(0..1e-20 step 1), [0.0]);
}

#[test]
fn every_decimal_axis_lands_is_ordered_and_is_symmetric() {
    for tenths in 1..40 {
        for count in (1..60).chain([1000, 4097]) {
            let (step, end) = (f64::from(tenths) / 10.0, f64::from(tenths * count) / 10.0);
            let points = axis!(-end..=end step step);
            assert_eq!(
                (points.len(), points[0], points[count as usize]),
                (2 * count as usize + 1, -end, 0.0)
            );
            assert!(
                points.is_sorted_by(|a, b| a < b) && points.iter().rev().zip(&points).all(|(a, b)| *a == -b)
            );
            assert_eq!(axis!(-end..end step step), points[..points.len() - 1]);
            let even = axis!(end..=-end points 2*count);
            assert!(even.iter().rev().zip(&even).all(|(a, b)| *a == -b));
        }
    }
}

#[test]
fn an_empty_range_gives_an_empty_grid() {
    for points in [
        axis!(1..1 step 1),
        axis!(2..=1 step 1),
        axis!(0..1 step -1),
        axis!(0..1 points 0),
        axis!(1..1 points 5),
    ] {
        assert!(points.is_empty());
    }
    assert_eq!((axis!(1..=1 step 1), axis!(3..=4 points 1)), (vec![1.0], vec![3.0]));
    let empty = mcr_grid! { f(x, y, z) = x; x in 0..1e15 step 1; y in 0..1e15 step 1; z in 0..0 step 1; };
    assert!(empty.is_empty() && empty.get([9, 9, 0]).is_none());
}

#[test]
fn errors_name_the_axis_or_the_size() {
    let (zero, nan, infinite) = (0.0, f64::NAN, f64::INFINITY);
    for (message, expected) in [
        (message!(f(x, y) = x; x in 0..1 step 1; y in 0..1 step zero), "axis `y` has the step 0.0"),
        (message!(f(t) = t; t in 0..1 step nan), "axis `t` has the step NaN"),
        (message!(f(t) = t; t in 0..infinite step 1), "axis `t` has the bound inf"),
        (message!(f(t) = t; t in nan..1 points 2), "axis `t` has the bound NaN"),
        (message!(f(t) = t; t in 0..1e39 points 2; as f32), "axis `t` has the bound 1e39"),
        (message!(f(t) = t; t in 0..1 points zero - 1), "axis `t` asks for -1 points"),
        (message!(f(t) = t; t in 0..1 points zero + 2.5), "axis `t` asks for 2.5 points"),
        (message!(f(t) = t; t in 0..1 points nan), "axis `t` asks for NaN points"),
        (message!(f(t) = t; t in 0..1 step 1e-300), "axis `t` would have"),
        (message!(f(t) = t; t in 0..1e300 step 1e-300), "axis `t` would have inf points"),
        (
            message!(f(x, y) = x; x in 0..1 points 1e12; y in 0..1 points 1e12),
            "shape [1000000000000, 1000000000000] overflows",
        ),
    ] {
        assert!(message.contains(expected), "{message}");
    }
    let side = usize::MAX.isqrt() / 2;
    let huge = mcr_kernel! { f(x, y) = x; x in 0..1 points side; y in 0..1 points side; }.unwrap();
    assert!(matches!(huge.try_to_grid(), Err(GridError::Allocation { points, .. }) if points == side * side));
}

#[test]
#[should_panic = "axis `x` has the step 0.0"]
fn the_grid_macro_panics_with_the_errors_message() {
    let _: Grid<f64, 1> = mcr_grid! { f(x) = x; x in 0..1 step { black_box(0) }; };
}

#[test]
fn short_fractions_put_each_point_on_its_nearest_double() {
    let decimals = |first: i64, step: i64, len: usize, scale: u32| {
        Vec::from_iter(
            (0..len as i64).map(|k| format!("{}e-{scale}", first + k * step).parse::<f64>().unwrap()),
        )
    };
    assert_eq!(axis!(0..=1 step 0.1), decimals(0, 1, 11, 1));
    assert_eq!(axis!(0..=1 points 11), decimals(0, 1, 11, 1));
    assert_eq!(mcr_grid! { f(x) = if x <= 0.3 { 1 } else { 0 }; x in 0..=1 step 0.1; }[[3]], 1.0);
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..300 {
        let (first, len, scale) = (rng.i64(-9999..9999), rng.usize(2..700), rng.u32(0..7));
        let step = rng.i64(1..999) * if rng.bool() { 1 } else { -1 };
        let expected = decimals(first, step, len, scale);
        let (start, end, step) = (expected[0], expected[len - 1], decimals(step, 0, 1, scale)[0]);
        assert_eq!(axis!(start..=end step step), expected);
        assert_eq!(axis!(start..end - step/2 step step), expected[..len - 1]);
        assert_eq!(axis!(start..=end points len), expected);
    }
    assert!(axis!(0..3 step 1/44100).iter().zip(0..).all(|(&t, k)| t == f64::from(k) / 44100.0));
    let complex = mcr_grid! { f(z) = z; z in 0..=1 step 0.1; as Complex<f64>; };
    assert_eq!((complex[[3]].re, complex.axis(0).point(7).re), (0.3, 0.7));
}

#[test]
fn far_from_zero_an_axis_lands_only_where_it_should() {
    assert_eq!(axis!(1700000000000000..=1700000000000003.5 step 1), [0.0, 1.0, 2.0, 3.0].map(|k| 1.7e15 + k));
    assert_eq!(axis!(1700000000000000..1700000000000003.25 step 1).len(), 4);
    for message in [
        message!(f(t) = t; t in 1e16..1e16 + 1 step 0.25),
        message!(f(t) = t; t in 1e16..1e16 + 8 step 1),
        message!(f(t) = t; t in 1e16..1e16 + 8 step 1; as Complex<f64>),
    ] {
        assert!(message.contains("below the spacing of doubles"), "{message}");
    }
}

#[test]
fn a_step_in_f32_means_its_fraction() {
    for (rate, seconds) in [(48_000.0, 600), (44_100.0, 600), (96_000.0, 3600), (1000.0, 86_400), (60.0, 10)]
    {
        let dt = 1f32 / rate;
        assert_eq!(
            mcr_kernel! { f(t) = t; t in 0..seconds step dt; }.unwrap().len(),
            rate as usize * seconds
        );
        assert_eq!(
            mcr_kernel! { f(t) = t; t in 0..=seconds step dt; as f32; }.unwrap().len(),
            rate as usize * seconds + 1
        );
    }
}

#[test]
fn a_subnormal_axis_has_the_nearest_doubles() {
    assert_eq!(axis!(0..=2e-323 points 10), [0, 0, 1, 1, 2, 2, 3, 3, 4, 4].map(f64::from_bits));
    let (symmetric, low) = (axis!(-1e-306..=1e-306 points 1000), 1.1e-300_f64);
    assert!(symmetric.iter().rev().zip(&symmetric).all(|(a, b)| *a == -b));
    assert!(axis!(low..=low.next_up() points 778).iter().all(|point| (low..=low.next_up()).contains(point)));
}
