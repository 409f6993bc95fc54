//! `Dyadic`, and generic code over `Scalar`.

use mcr::{BigInt, BigRational, Dyadic, Interval, Scalar};
use num_traits::{One, Pow, Zero};

#[test]
fn dyadic_arithmetic_is_that_of_fractions() {
    let floats = [0.0, 1.0, -1.0, 0.1, -2.5e-300, 5e-324, 3.0, 1e300, f64::MAX, -0.75];
    for (a, b) in floats.into_iter().flat_map(|a| floats.map(|b| (a, b))) {
        let ([x, y], [p, q]) = (
            [a, b].map(|value| Dyadic::try_from(value).unwrap()),
            [a, b].map(|value| BigRational::from_float(value).unwrap()),
        );
        assert_eq!(
            [&x + &y, &x - &y, &x * &y].each_ref().map(BigRational::from),
            [&p + &q, &p - &q, &p * &q]
        );
        assert_eq!((x.cmp(&y), (&x + &y).approximate(), (&x * &y).approximate()), (p.cmp(&q), a + b, a * b));
        assert_eq!(x.to_string().parse(), Ok(x));
    }
    assert_eq!(format!("{:.3}", Dyadic::new(-12345, -2)), "-12345*2^-2");
    assert!(Dyadic::try_from(f64::NAN).is_err() && "0.1".parse::<Dyadic>().is_err());
}

#[test]
fn trailing_zeros_do_not_grow_a_dyadic() {
    let factorial: Dyadic = (1..=100).map(Dyadic::from).product();
    assert_eq!((factorial.exponent(), factorial.mantissa().bits()), (97, 525 - 97));
    let sum: Dyadic = (0..1024).map(|_| Dyadic::new(3, -700)).sum();
    assert_eq!((sum.mantissa(), sum.exponent()), (&BigInt::from(3), -690));
    assert!((2 * &sum - &sum * 2_i64).is_zero() && Dyadic::new(1, i64::MAX) > Dyadic::new(7, i64::MIN));
    assert_eq!(Pow::pow(&Dyadic::new(6, -3), 2) + Dyadic::one(), Dyadic::new(25, -4));
}

/// Rump's polynomial, whose value here is −0.827396…
fn rump<T: Scalar>(one: T) -> T {
    let number = |value: f64| one.lift(value);
    let (a, b) = (number(77617.0), number(33096.0));
    let inner = number(11.0) * a.powi(2) * b.powi(2) - b.powi(6) - number(121.0) * b.powi(4) - number(2.0);
    number(333.75) * b.powi(6) + a.powi(2) * inner + number(5.5) * b.powi(8) + a / (number(2.0) * &b)
}

#[test]
fn one_function_runs_at_every_accuracy() {
    const TRUTH: f64 = -0.8273960599468214;
    assert!((rump(1f64) - TRUTH).abs() > 1.0 && (f64::from(rump(1f32)) - TRUTH).abs() > 1.0);
    assert!(rump(Interval::one()).contains(TRUTH));
    #[cfg(feature = "mpfr")]
    {
        assert_eq!(rump(mcr::BigFloat::new(1, 200)).approximate(), TRUTH);
        assert_eq!(rump(mcr::BigInterval::one().with_precision(200)).approximate(), TRUTH);
    }
}

#[test]
fn the_trait_leaves_ordinary_float_code_alone() {
    let values = [-2.0f64, 3.0];
    assert_eq!(values.iter().map(|value| value.max(0.0).powf(2.0) + value.powi(2)).sum::<f64>(), 22.0);
}
