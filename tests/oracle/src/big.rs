//! `BigFloat` and `BigInterval`, and their grids, against MPFR at a far higher precision.

use mcr::__private::Interpreted;
use mcr::{BigFloat, BigInterval, GridError, Scalar, mcr_explain, mcr_grid, mcr_kernel};
use rug::Float;
use rug::ops::Pow;

const WIDE: u32 = 1200;

fn wide(numerator: i64, denominator: i64) -> Float {
    Float::with_val(WIDE, numerator) / denominator
}

#[test]
fn precision_belongs_to_the_value() {
    let (third, short) = (BigFloat::new(1, 200) / 3, BigFloat::new(1, 10));
    assert_eq!(
        [
            &third + &short,
            &short * &third,
            2.5 - &short,
            short.pi(),
            [short.clone(), short.clone()].iter().sum()
        ]
        .map(|value| value.precision()),
        [200, 200, 10, 10, 10]
    );
    assert_eq!(Float::from(third.clone()), Float::with_val(200, 1) / 3u8);
    assert_eq!(
        (format!("{third:.5}"), format!("{:>7}", -short * 1000)),
        ("0.33333".into(), "  -1000".into())
    );
    assert_eq!(BigFloat::parse(&third.to_string(), 200), Ok(third));
    assert!(
        BigFloat::parse("1 2", 64).is_err()
            && "0.1234567890123456789012345678901".parse::<BigFloat>().unwrap().precision() > 100
    );

    let tenth = BigInterval::parse("0.1", 200).unwrap();
    assert!(
        tenth.contains(wide(1, 10))
            && tenth.width() < 1e-60
            && (1 / (&tenth - &tenth)).width() == f64::INFINITY
    );
    assert_eq!(format!("{:.4}", tenth.pi() * 2), "[6.283, 6.284]");
}

#[test]
fn every_function_of_a_big_float_lies_in_that_of_its_interval() {
    for name in crate::intervals::names() {
        for x in [-2.0, -0.375, 0.625, 5.0] {
            let [float, other] = [x, 1.5].map(|value| BigFloat::new(value, 150));
            let enclosure =
                crate::intervals::apply::<BigInterval>(name, float.clone().into(), &other.clone().into());
            let value = crate::intervals::apply(name, float, &other);
            assert!(
                value.precision() == 150
                    && if value.is_nan() { enclosure.is_empty() } else { enclosure.contains(&value) },
                "{name} of {x}"
            );
        }
    }
}

/// Checks both big types at `bits` against `truth` of each index: promise 1 or 2 for floats, and for intervals
/// enclosure in a width of that size. A window must have the same bits. Gives the calls that the floats took.
macro_rules! check {
    ($bits:expr, $relative:literal, $truth:expr, $($task:tt)*) => {{
        let (bits, kernel) = ($bits, mcr_kernel! { $($task)*; as BigFloat($bits); }.unwrap());
        let (floats, intervals) = (kernel.to_grid(), mcr_grid! { $($task)*; as BigInterval($bits); });
        let columns = *floats.shape().last().unwrap();
        let truths: Vec<Float> = (0..floats.len()).map(|flat| $truth((flat / columns) as i64, (flat % columns) as i64)).collect();
        let largest = truths.iter().filter(|truth| truth.is_finite()).fold(wide(0, 1), |largest, truth| largest.max(&truth.clone().abs()));
        for ((float, interval), truth) in floats.as_slice().iter().zip(intervals.as_slice()).zip(&truths) {
            let allowed = if $relative { truth.clone().abs() } else { largest.clone() } << (7 - bits as i32);
            assert!(float.precision() == bits && (truth.clone() - float.as_ref()).abs() <= allowed, "{float} is not {truth:.40}");
            assert!(interval.contains(truth.clone()) && *interval.width().as_ref() <= 2 * allowed || !interval.is_continuous(), "{interval} for {truth:.40}");
        }
        let ranges = floats.shape().map(|len| len / 3..len - 1);
        kernel.window(ranges.clone()).unwrap().for_each_row(|index, values| {
            let mut at = index;
            at.iter_mut().zip(&ranges).for_each(|(at, range)| *at += range.start);
            let first = at.iter().zip(floats.shape()).fold(0, |flat, (at, len)| flat * len + at);
            assert!(values == &floats.as_slice()[first..][..values.len()]);
        });
        Interpreted::count_operations(&kernel).unwrap()[3]
    }};
}

#[test]
fn the_papers_tasks_run_on_chains() {
    let at = |index: i64| wide(index - 20, 10);
    for bits in [24u32, 100, 300] {
        let calls = [
            check!(bits, false, |i, j| (at(i) + at(j)).sin(), f(x, y) = sin(x + y); x in -2..=2 points 41; y in -2..=2 step 0.1),
            check!(bits, false, |i, j| wide(13, 10).pow(at(i)) * at(j).sin(), f(x, y) = 1.3^x*sin(y); x in -2..2 step 0.1; y in -2..30 step 0.1),
            check!(bits, true, |i, j| at(i) * (-at(i).square() - at(j).square()).exp(), f(x, y) = x*exp(-x^2 - y^2); x in -2..2 step 0.1; y in -2..2 step 0.1),
            check!(bits, false, |i, j| (at(i) * at(j)).cos() * (at(i) - at(j)).cosh(), f(x, y) = cos(x*y)*cosh(x - y); x in -2..2 step 0.1; y in -2..2 step 0.1),
        ];
        assert!(calls.iter().all(|&calls| calls < 200), "{calls:?}");
    }
}

#[test]
fn long_chains_do_not_drift() {
    assert!(
        check!(100u32, false, |_, i| wide(i, 2).square().sin(), f(t) = sin(t^2); t in 0..2000 step 0.5) < 100
    );
    check!(100u32, true, |_, i| (-wide(i - 3000, 100).square()).exp(), f(x) = exp(-x^2); x in -30..=30 step 0.01);
    check!(100u32, true, |i, j| wide(i + 1, 4).pow(wide(j, 7)), f(x, y) = x^y; x in 0.25..5 step 0.25; y in 0..40 step 1/7);
    let guard = |text: &str| {
        text.split(" guard bits").next().unwrap().rsplit(' ').next().unwrap().parse::<u32>().unwrap()
    };
    assert!(
        guard(mcr_explain! { f(t) = sin(t); t in 0..1 step h; as BigFloat(100); })
            < guard(mcr_explain! { f(t) = sin(t^2); t in 0..1 step h; as BigFloat(100); })
    );
}

#[test]
fn cancellation_and_edges_go_to_the_plain_tape() {
    check!(100u32, false, |i, j| wide(i * j, 1 << 40).exp_m1(), f(x, y) = exp(x*y) - 1; x in 0..2^-15 step 2^-20; y in 0..2^-15 step 2^-20);
    let chord = mcr_grid! { f(x, y) = sqrt(1 - cos(x - y))*exp(x*y); x in 0..3 step 0.1; y in 0..3 step 0.1; as BigFloat(100); order x, y; };
    assert!(
        (0..30).all(|index| chord[[index, index]] == 0) && chord.as_slice().iter().all(BigFloat::is_finite)
    );
    let logarithm =
        mcr_grid! { f(x, y) = ln(x)*sin(x + y); x in -1..=1 step 1; y in 1..99 step 1; as BigFloat(100); };
    assert!(logarithm[[0, 5]].is_nan() && !logarithm[[1, 5]].is_finite() && logarithm[[2, 5]] == 0);
}

#[test]
fn axes_and_parameters_keep_their_digits() {
    let (start, step) = (BigFloat::new(1, 300) / 3, BigFloat::parse("1e-60", 300).unwrap());
    let grid =
        mcr_grid! { f(x) = (x - start)/step; x in start..=start + 10*step step step; as BigFloat(250); };
    assert!(grid.len() == 11 && (grid[[7]].approximate() - 7.0).abs() < 1e-20);
    let (tenth, bits) = (0.1, 1);
    assert_eq!(
        mcr_grid! { f(x) = x; x in -1..=1 step tenth; as BigFloat(80); }.as_slice()[10..]
            .iter()
            .step_by(10)
            .collect::<Vec<_>>(),
        [&0, &1]
    );
    assert!(matches!(
        mcr_kernel! { f(x) = x; x in 0..1 step 1; as BigFloat(bits); },
        Err(GridError::Precision { .. })
    ));
}

#[test]
fn a_big_integer_chain_allocates_nothing_at_each_point() {
    let allocations = |count: usize| {
        let kernel =
            mcr_kernel! { f(i) = (i + 1000000)^10 - 3*i^7; i in 0..count step 1; as BigInt; }.unwrap();
        let mut values = kernel.to_grid().into_vec();
        allocation_counter::measure(|| kernel.fill(&mut values).unwrap()).count_total
    };
    // The first tile's row is allocated once, and each later tile only seeds its chain.
    assert!(allocations(500_000) - allocations(100_000) < 400_000 / 20);
}

#[test]
fn tiny_and_doubtful_parameters_keep_their_width_and_history() {
    let tiny = BigInterval::parse("[1e-400, 2e-400]", 64).unwrap();
    let grid = mcr_grid! { f(x) = ln(tiny)*exp(x); x in 0..=1 step 0.01; as BigInterval(64); };
    assert!(grid[[0]].contains(-921.0) && grid[[0]].contains(-920.4));
    let (doubtful, nan) = (BigInterval::new(-1, 1, 64).unwrap().sqrt(), f64::NAN);
    assert!(
        !mcr_grid! { f(x) = exp(x + doubtful - doubtful); x in 0..1 step 0.1; as BigInterval(64); }[[3]]
            .is_continuous()
    );
    assert!(mcr_grid! { f(x) = exp(x + 0*nan); x in 0..1 step 0.1; as BigFloat(64); }[[3]].is_nan());
    assert!(mcr_grid! { f(x) = sqrt(x); x in -0.1..=0.5 step 0.1; as BigFloat(53); }[[1]] == 0);
}
