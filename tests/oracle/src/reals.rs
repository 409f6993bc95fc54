//! `Real`, on known hard cases and against MPFR at a far higher precision.

use std::cmp::Ordering;

use fastrand::Rng;
use mcr::Sign::{Negative, Positive, Zero};
use mcr::real::{Class, Evaluator};
use mcr::{BigFloat, BigInt, Real, RealError, Scalar};
use rug::Float;
use rug::ops::Pow;

const BITS: u32 = 4_000;

fn whole(value: i64) -> Real {
    value.into()
}

fn number(text: &str) -> Real {
    text.parse().unwrap()
}

fn sign(value: &Real) -> mcr::Sign {
    Real::sign(value).unwrap()
}

#[test]
fn exact_zeros() {
    let [two, three, six] = [2, 3, 6].map(|n| whole(n).sqrt());
    assert_eq!(sign(&(two + three - (5 + 2 * six).sqrt())), Zero);
    let fifth = |n| whole(n).root(5);
    assert_eq!(sign(&((7 + fifth(2) - 5 * fifth(8)).cbrt() + fifth(4) - fifth(2) - 1)), Zero);
    assert_eq!(sign(&(number("0.1") + number("0.2") - number("3/10"))), Zero);
    assert_eq!(sign(&(whole(8).powf(number("2/3")) - 4)), Zero);
}

#[test]
fn a_zero_inside_a_transcendental_number() {
    let nothing = || Real::pi() - Real::pi();
    assert_eq!((nothing().sqrt().to_f64(), nothing().exp().digits(30)), (Ok(0.0), Ok("1".into())));
    let algebraic = || whole(2).sqrt() * whole(3).sqrt() - whole(6).sqrt();
    for zero in [
        nothing().exp() / 3 - number("1/3"),
        algebraic() * Real::pi(),
        algebraic().sin(),
        (algebraic() + 1).ln(),
        algebraic().exp().floor() - 1,
    ] {
        assert_eq!(Real::sign(&zero), Ok(Zero));
    }
}

#[test]
fn near_misses() {
    let miss = (Real::pi() * whole(163).sqrt()).exp() - 262537412640768744i64;
    assert_eq!((sign(&miss), miss.digits(7).unwrap()), (Negative, "-7.499274e-13".into()));
    assert_eq!(sign(&(1 / ((number("1e34") + 1).sqrt() - number("1e17")) - number("2e17"))), Positive);
    let sum: Real = (1..=70).map(|n| whole(n).sqrt()).sum();
    assert_eq!(sign(&(&sum - 394)), Positive);
    assert_eq!(sign(&(&sum + number("1e-900") - sum.abs())), Positive);
}

#[test]
fn a_deep_graph_needs_no_deep_stack() {
    let work = || {
        let (third, mut sum, mut fraction) = (number("1/3"), whole(0), whole(1));
        (0..1_000_000).for_each(|_| sum += &third);
        assert_eq!(sign(&sum), Positive);
        assert_eq!(
            (sum.digits(25).unwrap(), format!("{sum:?}").len() < 99),
            ("333333.3333333333333333333".into(), true)
        );
        (0..100_000).for_each(|_| fraction = 1 + 1 / &fraction);
        assert_eq!(fraction.digits(30), ((whole(5).sqrt() + 1) / 2).digits(30));
        assert_eq!(
            fraction.fold(|_, depths: &[u32]| depths.iter().max().map_or(0, |depth| depth + 1)) / 1000,
            199
        );
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn what_has_no_answer_is_an_error() {
    let (zero, huge) = (whole(2).sqrt().powi(2) - 2, whole(100).exp().exp());
    assert_eq!(Real::sign(&(1 / &zero)), Err(RealError::ZeroDivisor));
    assert_eq!(
        Real::sign(&(whole(0) * (&zero - number("1e-500")).sqrt() + 1)),
        Err(RealError::NegativeRadicand)
    );
    assert_eq!(zero.ln().to_f64().unwrap_err().to_string(), "`ln` is undefined here");
    assert!(
        [Real::from(f64::NAN), number("1/2").factorial(), whole(-8).powf(number("1/3")), zero.atan2(&zero)]
            .iter()
            .all(|value| value.to_f64().is_err())
    );
    assert_eq!((sign(&huge), sign(&huge.recip())), (Positive, Positive));
    assert_eq!(
        (huge.digits(5), (-whole(100).exp()).exp().digits(5)),
        (Err(RealError::OutOfRange), Err(RealError::OutOfRange))
    );
    assert_eq!(
        (Real::pi().relative(1 << 25), Real::pi().digits(usize::MAX)),
        (Err(RealError::PrecisionLimit), Err(RealError::PrecisionLimit))
    );
    assert_eq!(number("1e100000000").sin().to_f64(), Err(RealError::PrecisionLimit));
    assert_eq!((number("1e100000000") / 3).to_floor(), Err(RealError::PrecisionLimit));
    assert!(["", "1e", "1/0", "--1", "1 2", "inf", "1.2.3"].iter().all(|text| text.parse::<Real>().is_err()));
}

#[test]
fn a_transcendental_zero_is_undecided_unless_it_is_assumed() {
    let zero = Real::pi().sin();
    assert!(matches!(Real::sign(&zero), Err(RealError::Undecided { bits: 10_000, .. })));
    assert!(matches!((Real::pi() / 2).tan().to_f64(), Err(RealError::Undecided { .. })));
    assert_eq!(
        (zero == 0, zero.partial_cmp(&0), zero.to_f64(), zero.to_string()),
        (false, None, Ok(0.0), "undecided".into())
    );

    let mut trusting = Evaluator::new().escape_bound(300).assume_zero();
    let root = (&zero * 3).sqrt() + 2;
    assert_eq!(trusting.digits(&root, 5), Ok("2".into()));
    assert!(
        matches!(trusting.zero_assertions(), [assertion] if assertion.bits == 300 && assertion.value.absolute(400).unwrap().abs() < 1e-100)
    );
    assert!(root.to_f64().is_err(), "an assumption stays out of the caches");

    let algebraic = whole(2).sqrt() * number("1e900").sqrt() - number("2e900").sqrt();
    assert!(matches!(
        Evaluator::new().cutoff(100).sign(&algebraic),
        Err(RealError::Undecided { bits: 100, .. })
    ));
    assert_eq!(sign(&algebraic), Zero);
}

#[test]
fn ties_round_to_even() {
    let hidden = |text: &str| number(text) * whole(2).sqrt().powi(2) / 2;
    assert_eq!(
        ["0.125", "0.375", "-9.95", "2.5e-30"].map(|text| hidden(text).digits(2).unwrap()),
        ["0.12", "0.38", "-10", "2.5e-30"]
    );
    assert_eq!((hidden("0.125") + number("1e-300")).digits(2).unwrap(), "0.13");
    let cases = [
        ("9007199254740993", 9007199254740992.0),
        ("9007199254740995", 9007199254740996.0),
        ("2.5e-324", 5e-324),
        ("-1e400", f64::NEG_INFINITY),
    ];
    assert!(cases.iter().all(|&(text, double)| hidden(text).to_f64() == Ok(double)));
    assert_eq!(
        [hidden("-3"), hidden("3") - number("1e-99")].map(|value| value.to_floor().unwrap()),
        [BigInt::from(-3), BigInt::from(2)]
    );
}

#[test]
fn classes() {
    let classes = [
        number("1e40") + 1,
        number("1e40") + 0.5,
        number("0.1"),
        whole(2).sqrt() + 1,
        Real::e(),
        Real::e().exp().exp().exp().floor(),
    ]
    .map(|value| value.class());
    assert_eq!(
        classes,
        [
            Class::Integer,
            Class::Dyadic,
            Class::Rational,
            Class::Algebraic,
            Class::Transcendental,
            Class::Integer
        ]
    );
}

#[test]
fn roots_of_polynomials() {
    // Each list is of distinct roots, of which the second is repeated.
    let fractions = ["-7", "0", "1/3", "1.4", "1.400000000000000000000000000001", "1e9"].map(number);
    for roots in [&fractions[..], &[-whole(3).sqrt(), whole(2).sqrt(), whole(2)]] {
        let mut coefficients = vec![whole(2)];
        for root in roots.iter().chain([&roots[1]]) {
            let at = |place: Option<usize>| {
                place.and_then(|place| coefficients.get(place)).cloned().unwrap_or_default()
            };
            coefficients = (0..=coefficients.len())
                .map(|place| at(place.checked_sub(1)) - root * at(Some(place)))
                .collect();
        }
        for (index, root) in roots.iter().enumerate() {
            assert_eq!(
                Real::polynomial_root(&coefficients, index).unwrap().try_cmp(root),
                Ok(Ordering::Equal),
                "{index}"
            );
        }
    }
    let quintic = Real::polynomial_root(&[-1, -1, 0, 0, 0, 1, 0].map(whole), 0).unwrap();
    assert_eq!(
        (sign(&(quintic.powi(5) - &quintic - 1)), quintic.digits(12).unwrap()),
        (Zero, "1.16730397826".into())
    );
    assert_eq!(
        Real::polynomial_root(&[-Real::pi(), whole(0), whole(1)], 1).unwrap().digits(50),
        Real::pi().sqrt().digits(50)
    );
    assert!(matches!(
        Real::polynomial_root(&[1, 0, 1].map(whole), 0),
        Err(RealError::NoSuchRoot { roots: Some(0), .. })
    ));
    assert!(matches!(Real::polynomial_root(&[whole(0)], 0), Err(RealError::NoSuchRoot { roots: None, .. })));
}

/// A random number both ways. It has at most `roots` radicals, and with `None` any function.
fn random(rng: &mut Rng, depth: u32, roots: &mut Option<u32>) -> (Real, Float) {
    if depth == 0 {
        let (above, below, shift) = (rng.i64(1..50) * [1, -1][rng.usize(..2)], rng.i64(1..9), rng.i32(-6..6));
        return (
            whole(above) / below * f64::from(shift).exp2(),
            (Float::with_val(BITS, above) / below) << shift,
        );
    }
    let ((a, x), choice) = (random(rng, depth - 1, roots), rng.u8(..if roots.is_some() { 8 } else { 20 }));
    let (b, y) = random(rng, depth / 2, roots);
    let (positive, size, inside, part) =
        (a.abs() + 1, x.clone().abs() + 1u32, &a / (a.abs() + 1), x.clone() / (x.clone().abs() + 1u32));
    match choice {
        0 => (a + b, x + y),
        1 => (a - b, x - y),
        2 => (a * b, x * y),
        3 => (b / positive, y / size),
        4 => (positive.powi(-2).max(b), size.pow(-2i32).max(&y)),
        5..=7 if *roots == Some(0) => (-a, -x),
        5..=7 => {
            *roots = roots.map(|left| left - 1);
            if choice == 7 { (a.cbrt(), x.cbrt()) } else { (a.abs().sqrt(), x.abs().sqrt()) }
        }
        8 => (a.sin() + b.cos(), x.sin() + y.cos()),
        9 => (inside.exp() * b.atan(), part.exp() * y.atan()),
        10 => (positive.ln() + inside.tan(), size.ln() + part.tan()),
        11 => (
            inside.asin() - inside.atanh() * inside.acos(),
            part.clone().asin() - part.clone().atanh() * part.acos(),
        ),
        12 => (positive.powf(&inside), size.pow(part)),
        13 => {
            (b.atan2(positive) + Real::pi(), y.atan2(&size) + Float::with_val(BITS, rug::float::Constant::Pi))
        }
        14 => (a.hypot(b) * inside.erf(), x.hypot(&y) * part.erf()),
        15 => (inside.sinh() + inside.cosh() * a.tanh(), part.clone().sinh() + part.cosh() * x.tanh()),
        16 => (a.asinh() + positive.acosh(), x.asinh() + size.acosh()),
        17 => (
            positive.log2() + positive.log10() * inside.ln_1p(),
            size.clone().log2() + size.log10() * part.ln_1p(),
        ),
        18 => (
            inside.exp2() + inside.exp_m1() * inside.sec(),
            part.clone().exp2() + part.clone().exp_m1() * part.sec(),
        ),
        _ => (inside.csc() - inside.cot() * 2, part.clone().csc() - part.cot() * 2u32),
    }
}

#[test]
fn digits_agree_with_mpfr() {
    for seed in 0..300 {
        let (real, float) = random(&mut Rng::with_seed(seed), 3, &mut None);
        if !float.is_normal() || float.get_exp() < Some(-1000) {
            continue;
        }
        assert_eq!(real.to_f64(), Ok(float.to_f64()), "seed {seed}");
        let count = [3, 40, 400][seed as usize % 3];
        let relative = Float::from(real.relative(300).unwrap());
        assert!((Float::with_val(BITS, &relative / &float) - 1u32).abs() << 300 <= 1, "seed {seed}");
        let enclosure = real.enclosure(700).unwrap();
        assert!(
            Float::from(enclosure.width()) << 700 <= 1
                && (Float::from(enclosure.midpoint()) - &float).abs() << 700 <= 1,
            "seed {seed}"
        );
        // MPFR's own value is on one side of a tie.
        if real.class() > Class::Rational {
            assert_eq!(
                real.digits(count).unwrap(),
                format!("{:.count$}", BigFloat::from(float)),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn identities_are_zero_and_their_neighbours_are_not() {
    for seed in 0..150 {
        let mut rng = Rng::with_seed(seed);
        let mut roots = Some(2);
        let [a, b] = [(); 2].map(|()| random(&mut rng, 2, &mut roots).0);
        let (p, q) = (a.abs() + 1, b.abs());
        let identity = || match seed % 4 {
            0 => (&a + &b) * (&a - &b) - (a.powi(2) - &b * &b),
            1 => 1 / &p + 1 / (&q + 2) - (&p + &q + 2) / (&p * (&q + 2)),
            2 => p.sqrt() + q.sqrt() - (&p + &q + 2 * (&p * &q).sqrt()).sqrt(),
            _ => (&a * &b).cbrt() - a.cbrt() * b.cbrt(),
        };
        let nudge = whole(2).powi(-rng.i32(1..3000));
        assert_eq!(
            [identity() - &nudge, identity(), identity() + &nudge].map(|value| sign(&value)),
            [Negative, Zero, Positive],
            "seed {seed}"
        );
    }
}

#[test]
fn no_value_falls_under_its_root_bound() {
    let mut tightest = i64::MAX;
    let mut check = |real: Real, float: Float| {
        if let Some(exponent) = float.get_exp().filter(|&exponent| exponent > -3_000) {
            tightest = tightest.min(real.root_bound().unwrap() as i64 + i64::from(exponent) - 1);
        }
    };
    for seed in 0..3_000 {
        let (real, float) = random(&mut Rng::with_seed(seed), 1 + seed as u32 % 3, &mut Some(2));
        // Its best fractions are the numbers that come closest to the bound.
        let (mut rest, mut fractions) = (float.clone(), [(0i64, 1i64), (1, 0)]);
        while let Some(term) = rest
            .to_integer_round(rug::float::Round::Down)
            .and_then(|(term, _)| term.to_i32())
            .filter(|_| fractions[1].1 < 1 << 20 && fractions[1].0.abs() < 1 << 30)
        {
            let [(a, b), (c, d)] = fractions;
            (fractions, rest) =
                ([(c, d), (a + c * i64::from(term), b + d * i64::from(term))], (rest - term).recip());
            check(&real * fractions[1].1 - fractions[1].0, float.clone() * fractions[1].1 - fractions[1].0);
        }
    }
    for n in 1..200 {
        let root = Real::polynomial_root(&[-1, -n, 1].map(whole), 1).unwrap();
        check(root - n, (Float::with_val(BITS, n * n + 4).sqrt() - n) / 2u32);
    }
    assert!((0..8).contains(&tightest), "{tightest}");
}

#[test]
fn it_is_shared_between_threads_and_has_derivatives() {
    let zero = whole(5).sqrt() * whole(7).sqrt() - whole(35).sqrt();
    std::thread::scope(|scope| (0..4).for_each(|_| _ = scope.spawn(|| assert_eq!(sign(&zero), Zero))));

    #[mcr::differentiate]
    fn bent(x: f64) -> f64 {
        if x * x > 2.0 { x } else { x.powi(3) + x.round() + (2.5 + 0.0 * x).round_ties_even() }
    }
    let (value, [slope]) = bent::value_and_gradient(whole(2).sqrt());
    assert!(slope == 6 && value == 2 * whole(2).sqrt() + 3);
}

#[test]
fn exact_sign_takes_the_whole_language_and_big_operands() {
    use mcr::{BigRational, SignError, exact_sign, try_exact_sign};

    let (x, flag, root, big) = (0.5, true, whole(2).sqrt(), BigInt::from(10).pow(40u32));
    let third = BigRational::new(1.into(), 3.into());
    assert_eq!(
        [exact_sign!(root * root - 2), exact_sign!(3 * third - 1), exact_sign! { big - 10^40 + x }],
        [Zero, Zero, Positive]
    );
    assert_eq!(exact_sign!(sqrt(2) + sqrt(3) - sqrt(5 + 2 * sqrt(6))), Zero);
    assert_eq!(exact_sign! { cbrt(7 + 2^(1/5) - 5*root(8, 5)) + 4^(1/5) - 2^(1/5) - 1 }, Zero);
    assert_eq!(
        [
            exact_sign!(exp(pi * sqrt(163)) - 262537412640768744),
            exact_sign!(sqrt(pi - pi)),
            exact_sign!(sin(x) - x)
        ],
        [Negative, Zero, Negative]
    );
    assert_eq!(
        exact_sign! { if flag && root^2 <= 2 { floor(root^2) - diff(x^2, x) - 1 } else { 1/(x - x) } },
        Zero
    );
    assert!(matches!(try_exact_sign!(sin(pi * 2 * x)), Err(SignError::Undecided { .. })));
    for (result, message) in [
        (try_exact_sign!(1 + ln(x - 1)), "`ln(x - 1)` is undefined"),
        (try_exact_sign!(x / (root * root - 2)), "the divisor `root*root - 2` is zero"),
        (try_exact_sign!(sqrt(1 - root)), "the radicand `1 - root` is negative"),
        (try_exact_sign!(cos(f64::NAN)), "`f64::NAN` is NaN"),
    ] {
        assert_eq!(result.unwrap_err().to_string(), message);
    }
}

#[test]
fn a_tie_in_one_digit_goes_to_ten_on_either_side_of_zero() {
    for (text, nearest) in
        [("-0.95", "-1"), ("0.95", "1"), ("-9.5e-7", "-1e-6"), ("-0.85", "-0.8"), ("-0.75", "-0.8")]
    {
        assert_eq!(number(text).digits(1).unwrap(), nearest);
    }
    assert!(number("-1e-400000000").to_f64().unwrap().is_sign_negative());
}

#[test]
fn erf_has_its_digits_where_a_partial_sum_vanishes() {
    let (ours, x) = (whole(3).sqrt().erf().relative(3_000).unwrap(), Float::with_val(3_300, 3));
    let truth = 1 - Float::with_val(3_300, 0.5).gamma_inc(&x)
        / Float::with_val(3_300, rug::float::Constant::Pi).sqrt();
    let ours = Float::with_val(3_300, Float::parse(format!("{ours:.950}")).unwrap());
    assert!(Float::abs(ours - truth) < Float::with_val(2, 1) >> 2_990);
    assert!(Real::sign(&(whole(-3).abs().sqrt().erf() + (-whole(3).sqrt()).erf())).is_err());
}

#[test]
fn hopeless_questions_end_soon() {
    let half = Real::from(0.5);
    assert_eq!(half.digits(3).unwrap(), "0.5");
    assert_eq!(half.digits(usize::MAX), Err(RealError::PrecisionLimit));
    assert_eq!((number("1e8").exp().floor() + number("1/3").erf()).digits(5), Err(RealError::PrecisionLimit));
    assert!(matches!(Real::sign(&Real::pi().sin().root(1001)), Err(RealError::Undecided { .. })));
    assert!(Evaluator::new().assume_zero().digits(&number("-1e10").exp(), 5).is_err());
}

#[test]
fn questions_near_an_edge_are_answered() {
    let ratio = |n| whole(n).factorial() / whole(n - 1).factorial();
    assert_eq!(sign(&(ratio(2_000).sqrt() - whole(2_000).sqrt())), Zero);
    assert_eq!(sign(&(ratio(100_000) - 100_000)), Zero);
    assert_eq!(Real::pi().cos().acos().digits(200), Real::pi().digits(200));
    assert_eq!((whole(10_000).exp().floor() + number("-1e10").exp()).digits(5).unwrap(), "8.8068e4342");
    let expanded = [2 * Real::pi(), -Real::pi() - 2, whole(1)];
    let roots = [0, 1].map(|index| Real::polynomial_root(&expanded, index).unwrap().to_f64().unwrap());
    assert_eq!(roots, [2.0, std::f64::consts::PI]);
}

#[test]
fn a_jump_in_a_users_operator_is_undecided() {
    use mcr::BigInterval;

    /// Rounds to the nearest integer. It may hide that it jumps.
    struct Nearest(bool);

    impl mcr::real::Operator for Nearest {
        fn name(&self) -> &str {
            "nearest"
        }

        fn enclose(&self, operands: &[BigInterval], bits: u32) -> BigInterval {
            let value = (operands[0].clone() + operands[0].lift(0.5)).floor();
            if self.0 { BigInterval::new(value.lower(), value.upper(), bits).unwrap() } else { value }
        }
    }

    for hides in [false, true] {
        let nearest = |x: Real| Real::apply(std::sync::Arc::new(Nearest(hides)), &[x]);
        let (half, mut evaluator) = ((Real::pi() / 6).sin(), Evaluator::new().escape_bound(100));
        assert!(matches!(evaluator.sign(&nearest(half.clone())), Err(RealError::Undecided { .. })));
        assert!(matches!(
            evaluator.digits(&(nearest(half.clone()) + 5), 9),
            Err(RealError::Undecided { .. })
        ));
        assert_eq!(evaluator.sign(&nearest(half + Real::from(2).powi(-90))), Ok(Positive));
    }
}

#[test]
fn a_root_in_a_formula_keeps_its_bound() {
    let formula: mcr::formula::Formula = "root(2, 5000)^5000 - 2".parse().unwrap();
    assert_eq!(Real::sign(&formula.evaluate::<Real>(&[]).unwrap()), Ok(Zero));
}

#[test]
fn a_real_power_is_called_pow() {
    assert!(Real::sign(&whole(-2).powf(Real::pi())).unwrap_err().to_string().contains("`pow`"));
}
