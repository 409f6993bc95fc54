//! The fifth promise: what lookup tables, windows and gain curves rely on. Each grid is large enough for a tuned variant.

use mcr::{Method, mcr_grid, mcr_kernel};

use crate::points;

fn is_mirrored(values: &[f64], sign: f64) -> bool {
    values.iter().zip(values.iter().rev()).all(|(a, b)| *a == sign * b)
}

#[test]
fn a_value_that_is_a_float_is_exact() {
    let logarithms =
        mcr_grid! { f(n) = [log2(n), log10(n), cbrt(n), n^1.5, root(n, 5)]; n in 1..=1024 step 1; };
    assert!((0..=10).all(|power| logarithms[[(1 << power) - 1]][0] == f64::from(power)));
    assert_eq!(
        [logarithms[[999]][1], logarithms[[728]][2], logarithms[[48]][3], logarithms[[242]][4]],
        [3.0, 9.0, 343.0, 3.0]
    );
    let pitches = mcr_grid! { f(n) = 440*2^((n - 69)/12); n in 0..128 step 1; };
    assert!((0..10).all(|octave| pitches[[9 + 12 * octave]] == 13.75 * f64::from(1 << octave)));
    for count in [601, 600_001] {
        let gains = mcr_grid! { f(u) = 10^u; u in -3..=3 points count; };
        assert!(
            points(&gains).all(|([u], gain)| u < 0.0 || u.fract() != 0.0 || gain == 10f64.powi(u as i32))
        );
        assert_eq!(gains[[count / 2]], 1.0);
    }
    let ridge = mcr_grid! { f(x, y) = [exp(x - y), cos(x - y), sin(x - y), cosh(x - y)]; x in 0..=3 points 301; y in 0..=3 points 301; };
    assert!((0..301).all(|index| ridge[[index, index]] == [1.0, 1.0, 0.0, 1.0]));
}

#[test]
fn a_function_stays_within_its_range() {
    for last in (200..400).chain([48_000, 100_001]) {
        let hann = mcr_grid! { f(n) = 0.5 - 0.5*cos(2*pi*n/last); n in 0..=last step 1; };
        assert!(
            hann[[0]] == 0.0
                && hann[[last]] == 0.0
                && hann.as_slice().iter().all(|value| (0.0..=1.0).contains(value))
        );
        let sine = mcr_grid! { f(n) = sin(pi*n/last); n in 0..=last step 1; };
        let plain_end = (std::f64::consts::PI * last as f64 / last as f64).sin();
        assert!(sine[[last]] * plain_end >= 0.0 && (last % 2 == 1 || sine[[last / 2]] == 1.0));
    }
    let decay =
        mcr_grid! { f(x, y) = exp(-x + y); x in 1..=1 + 1e-13 points 300; y in 1 - 1e-13..=1 points 300; };
    assert!(decay.as_slice().iter().all(|&value| value <= 1.0));
}

#[test]
fn an_even_or_odd_formula_is_its_own_mirror_image() {
    assert!(is_mirrored(mcr_grid! { f(x) = 0.5 + 0.5*cos(pi*x); x in -1..=1 points 1025; }.as_slice(), 1.0));
    for count in [100_000, 100_001] {
        assert!(is_mirrored(mcr_grid! { f(x) = sin(pi*x); x in -1..=1 points count; }.as_slice(), -1.0));
    }
    let doublet = mcr_grid! { f(x) = exp(-(x - 1)^2) - exp(-(x + 1)^2); x in -2..=2 points 1001; };
    assert!(is_mirrored(doublet.as_slice(), -1.0));
    assert!(is_mirrored(mcr_grid! { f(x) = sign(x)*sin(3*x); x in -2..=2 points 1001; }.as_slice(), 1.0));
    assert!(is_mirrored(mcr_grid! { f(x) = root(x, 5)*cos(3*x); x in -2..=2 points 1001; }.as_slice(), -1.0));
    let paired = mcr_grid! { f(x, y) = sin(x + 1)*cos(x + 1)*(sin(x - 1)*cos(1 - x))*y; x in -2..=2 points 201; y in 1..=2 points 100; };
    assert!(paired.as_slice().chunks(100).eq(paired.as_slice().chunks(100).rev()));
    // The last point has the plain loop's bits, so its image must have them too.
    for count in 5000..5040 {
        let open = mcr_grid! { f(x) = exp(-x^2)*cos(9*x); x in -2..2 points count; };
        assert!(is_mirrored(&open.as_slice()[1..], 1.0), "{count}");
    }
    let pole = mcr_grid! { f(x) = cos(x)/x; x in -1..=1 points 4001; };
    assert_eq!(pole[[2000]], f64::INFINITY);
}

#[test]
fn every_window_of_a_mirrored_grid_has_its_bits() {
    let mut rng = fastrand::Rng::with_seed(1);
    for (rows, columns) in [(41, 130), (40, 131), (700, 5)] {
        let kernel = mcr_kernel! {
            f(x, y) = [sin(x*y)/(1 + hypot(x, y)), x*erf(x^2 + y^2), tanh(cos(x*y))]; x in -3..=3 points rows; y in 2..-2 points columns;
        };
        let (kernel, grid) = kernel.map(|kernel| (kernel.clone(), kernel.to_grid())).unwrap();
        assert!(kernel.report().mirrored > 0.45);
        crate::assert_components_near(&grid, |[x, y]| {
            [(x * y).sin() / (1.0 + x.hypot(y)), x * mcr::Scalar::erf(&(x * x + y * y)), (x * y).cos().tanh()]
        });
        for _ in 0..200 {
            let ranges = [rows, columns]
                .map(|len| (rng.usize(..len), len))
                .map(|(first, len)| first..rng.usize(first + 1..=len));
            kernel.window(ranges.clone()).unwrap().for_each_row(|[row, _], values| {
                let whole = &grid.as_slice()[(ranges[0].start + row) * columns..][ranges[1].clone()];
                assert!(
                    values
                        .as_flattened()
                        .iter()
                        .zip(whole.as_flattened())
                        .all(|(a, b)| a.to_bits() == b.to_bits())
                );
            });
        }
    }
}

#[test]
fn no_tolerance_gives_the_plain_loops_bits() {
    let ridge =
        mcr_grid! { f(x, y) = exp(-(x - y)^2); x in 0..=3 points 301; y in 0..=3 points 301; tolerance 0; };
    assert!(points(&ridge).all(|([x, y], value)| value == (-(x - y) * (x - y)).exp()));
    let kernel = mcr_kernel! { f(x, y) = sin(x)*exp(y)/sqrt(x^2 + y^2) - x/3; x in -3..=3 points 301; y in -3..=3 points 300; tolerance 0; }.unwrap();
    assert_eq!(kernel.report().method, Method::Hoisted);
    let plain = |x: f64, y: f64| x.sin() * y.exp() / (x * x + y * y).sqrt() - x / 3.0;
    assert!(points(&kernel.to_grid()).all(|([x, y], value)| value.to_bits() == plain(x, y).to_bits()));
}

/// A short pass works out the powers of `y` again, and loads only `y`.
#[test]
fn a_recomputed_table_has_the_plain_loops_bits() {
    let a = 0.3;
    let camel =
        mcr_grid! { f(x, y) = x*y + (a*y^2 - 4)*y^2; x in -3..=2 points 201; y in -2..=1 points 301; };
    assert!(points(&camel).all(|([x, y], value)| value == x * y + (a * (y * y) - 4.0) * (y * y)));
    let vector = mcr_grid! {
        f(x, y, z) = [z, -z, x*z^2 + y*z, (y*z + a)*x];
        x in 0..=1 points 30; y in -1..=2 points 20; z in 1..=2 points 70;
    };
    for (i, j, k) in (0..30 * 20 * 70).map(|at| (at / 1400, at / 70 % 20, at % 70)) {
        let (x, y, z) = (vector.axis(0).point(i), vector.axis(1).point(j), vector.axis(2).point(k));
        assert_eq!(vector[[i, j, k]], [z, -z, x * (z * z) + y * z, (y * z + a) * x]);
    }
}

/// Quotients and roots take shortcuts past the divider.
#[test]
fn quotients_and_roots_have_the_dividers_bits() {
    let mut rng = fastrand::Rng::with_seed(2);
    let edges = [
        0.0,
        -0.0,
        5e-324,
        1e-310,
        f64::MIN_POSITIVE,
        1.0,
        3.0,
        2f64.next_down(),
        f64::MAX,
        f64::INFINITY,
        f64::NAN,
    ];
    for round in 0..6 {
        let mut number = |index: usize| match round {
            0 => f64::from_bits(rng.u64(..)),
            1 => edges[index % edges.len()],
            2 => f64::from(rng.i16(..)),
            // Few bits at both ends of the fraction put many results near a tie.
            3 => f64::from_bits(1f64.to_bits() + (rng.u64(..8) << 49) + rng.u64(..8) - 4),
            _ => (rng.f64() - 0.3) * (f64::from(round) * 40.0 * (rng.f64() - 0.5)).exp2(),
        };
        let numbers = Vec::from_iter((0..600).map(&mut number));
        let at = |index: f64| numbers[index as usize];
        let grid = mcr_grid! {
            let a = at(i);
            let b = at(j);
            f(i, j) = [a*1/b, (a + b)/b, (a + b)/a, (a - b)/(a*b), sqrt(a*b), sqrt(a*a + b), a*b/8]; i in 0..600 step 1; j in 0..600 step 1;
        };
        let same = |ours: &[f64], plain: [f64; 7]| {
            ours.iter().zip(plain).all(|(a, b)| a.to_bits() == b.to_bits() || a.is_nan() && b.is_nan())
        };
        for ([a, b], ours) in points(&grid).map(|(point, ours)| (point.map(at), ours)) {
            assert!(
                same(
                    &ours,
                    [
                        a / b,
                        (a + b) / b,
                        (a + b) / a,
                        (a - b) / (a * b),
                        (a * b).sqrt(),
                        (a * a + b).sqrt(),
                        a * b / 8.0
                    ]
                ),
                "{a:e}, {b:e}"
            );
        }
        let single = mcr_grid! { f(i, j) = (i*j + round)/(i*0.37 - 9); i in 0..600 step 1; j in 0..600 step 1; as f32; };
        let plain = |flat: usize| {
            ((flat / 600) as f32 * (flat % 600) as f32 + round as f32) / ((flat / 600) as f32 * 0.37 - 9.0)
        };
        assert!(
            single
                .as_slice()
                .iter()
                .enumerate()
                .all(|(flat, value)| value.to_bits() == plain(flat).to_bits())
        );
    }
}

#[test]
fn the_precise_variant_holds_at_the_ends_of_its_functions() {
    use mcr::__private::Compiled;
    let mut flat = mcr_kernel! { f(x) = erf(exp(x)); x in 3..=100 points 4096; }.unwrap();
    Compiled::force_precise(&mut flat);
    assert!(flat.to_grid().as_slice().iter().all(|&value| value == 1.0));
    let mut soft = mcr_kernel! { f(x) = ln(1 + exp(x)) - x; x in 80..=88.7 points 4096; as f32; }.unwrap();
    Compiled::force_precise(&mut soft);
    assert!(soft.to_grid().as_slice().iter().all(|value| value.abs() < 8.0 * f32::EPSILON));
    let gain = std::hint::black_box(f64::NAN);
    let mut lost = mcr_kernel! { f(x) = tanh(gain)*sin(x) + cos(x); x in 0..=1 points 4096; }.unwrap();
    Compiled::force_precise(&mut lost);
    assert!(lost.to_grid().as_slice().iter().all(|value| value.is_nan()));
}

#[test]
fn a_report_shows_what_runs() {
    let tone = mcr_kernel! { f(t) = sin(2*pi*1500*t - 100*sin(4*pi*t)); t in 0..20 step 1/48_000; into f32; }
        .unwrap()
        .report();
    assert!(
        tone.method == Method::Chains
            && tone.variant == Some(1)
            && tone.repaired < 0.01
            && tone.mirrored == 0.0,
        "{tone}"
    );
    let spiral = mcr_kernel! { f(x, y) = cos(50*atan2(y, x) - 70*ln(x^2 + y^2)); x in -2..2 points 300; y in -2..2 points 300; }.unwrap().report();
    assert!(spiral.method == Method::Precise && spiral.repaired < 0.01, "{spiral}");
    // The logarithm magnifies the error of the exponential near its edge.
    let edge = mcr_kernel! { f(x) = ln(exp(x*x*x) - 2); x in 0.6..=3.4 points 10_000; }.unwrap().report();
    assert!(
        (1e-4..0.02).contains(&edge.repaired) && edge.to_string().contains("% of the points repaired"),
        "{edge}"
    );
    assert_eq!(
        mcr_kernel! { f(x) = sin(x); x in 0..1 points 3; }.unwrap().report().to_string(),
        "the plain loop"
    );
    assert_eq!(
        mcr_kernel! { f(i) = i; i in 0..3 step 1; as i64; }.unwrap().report().method,
        Method::Interpreted
    );
}

#[test]
fn a_curve_that_is_scaled_by_its_end_runs_from_zero_to_one() {
    for points in [1024, 100_001] {
        let curves = mcr::mcr_kernel! {
            f(x) = [(exp(4*x) - 1)/(exp(4) - 1), sinh(2*x)/sinh(2), 1 - (exp(-x) - exp(-1))/(1 - exp(-1))];
            x in 0..=1 points points;
        }
        .unwrap();
        assert_ne!(curves.report().method, mcr::Method::Plain);
        let (whole, tail) =
            (curves.to_grid(), curves.window(std::array::from_fn(|_| points - 9..points)).unwrap().to_grid());
        assert_eq!([whole[[0]], whole[[points - 1]], tail[[8]]], [[0.0; 3], [1.0; 3], [1.0; 3]]);
    }
}

#[test]
fn the_inside_of_a_distance_field_needs_no_repair() {
    let field = mcr::mcr_kernel! {
        f(x, y) = hypot(max(abs(x) - 1, 0), max(abs(y) - 0.5, 0)) + min(max(abs(x) - 1, abs(y) - 0.5), 0);
        x in -2..=2 points 401;
        y in -2..=2 points 401;
    }
    .unwrap();
    assert_eq!((field.report().method, field.report().repaired), (mcr::Method::Vector, 0.0));
    assert_eq!(field.to_grid()[[200, 200]], -0.5);
}
