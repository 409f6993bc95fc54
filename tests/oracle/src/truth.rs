//! The value of each function of the table, from MPFR or from a series or an integral that the library does not use.

use mcr_core::function::Function::{self, *};
use rug::float::Constant;
use rug::ops::Pow;
use rug::{Float, Integer};

use crate::evaluate::{BITS, Number};

pub fn truth(function: Function, arguments: &[Float]) -> Float {
    let (first, x) = (arguments[0].clone(), arguments[arguments.len() - 1].clone());
    if function.is_reserved() {
        return Float::call(function.name(), first, x);
    }
    let (bits, n) = (x.prec(), first.to_f64() as i32);
    let of = |number: f64| Float::with_val(bits, number);
    let parity = |n: i32| if n % 2 == 0 { 1 } else { -1 };
    match function {
        Mod => {
            let rest = first % &x;
            if rest.is_zero() || (rest < 0) == (x < 0) { rest.copysign(&x) } else { rest + x }
        }
        Round => x.round(),
        Trunc => x.trunc(),
        Re => x,
        Im => of(0.0),
        Sinpi => x.sin_pi(),
        Cospi => x.cos_pi(),
        Sinc if x.is_zero() => of(1.0),
        Sinc | SincDerivative if x.is_infinite() => of(0.0),
        Sinc => x.clone().sin() / x,
        SincDerivative if x.is_zero() => of(f64::from((1 - n % 2) * parity(n / 2))) / (n + 1),
        SincDerivative => derivative(Sinc, n, &x, x.get_exp().unwrap_or(0).min(0)),
        Coth => x.coth(),
        Sech => x.sech(),
        Csch => x.csch(),
        Logistic => ((-x).exp() + 1u8).recip(),
        Softplus if x > 1e3 => x,
        Softplus => x.exp().ln_1p(),
        Erfc => x.erfc(),
        // Laplace's continued fraction.
        Erfcx if x > 100 => {
            (1..bits / 4).rev().fold(x.clone(), |rest, k| of(0.5) * k / rest + &x).recip() / pi(bits).sqrt()
        }
        Erfcx => x.clone().square().exp() * x.erfc(),
        ErfcxDerivative if x < -100 => of(f64::INFINITY) * parity(n),
        ErfcxDerivative => derivative(Erfcx, n, &x, if x > 1 { x.get_exp().unwrap_or(0) } else { 0 }),
        Erfinv if x.is_zero() => x,
        Erfinv if !(x > -1 && x < 1) => x.atanh(),
        Erfinv => (0..80).fold(of(0.0), |y, _| {
            (&x - y.clone().erf()) * y.clone().square().exp() * pi(bits).sqrt() / 2u8 + y
        }),
        NormalCdf => (-x / of(2.0).sqrt()).erfc() / 2u8,
        Gamma => x.gamma(),
        LnGamma => x.ln_abs_gamma().0,
        Digamma => x.digamma(),
        Polygamma if n == 0 => x.digamma(),
        Polygamma if x.is_integer() && x <= 0 => of(if n % 2 == 1 { f64::INFINITY } else { f64::NAN }),
        Polygamma => derivative(Digamma, n, &x, if x < -0.5 { -50 } else { x.get_exp().unwrap_or(0) }),
        Beta => beta([first, x]),
        // MPFR is slow at negative orders.
        BesselJ => x.jn(n.abs()) * parity(n.min(0)),
        BesselY => x.yn(n.abs()) * parity(n.min(0)),
        BesselI if x < 0 => modified_first(n.unsigned_abs(), -x) * parity(n),
        BesselI => modified_first(n.unsigned_abs(), x),
        BesselK => modified_second(n, x),
        Legendre => gegenbauer(n.max(-n - 1), &of(0.5), &x),
        Chebyshev if n == 0 => of(1.0),
        Chebyshev => gegenbauer(n.abs(), &of(1.0), &x) - gegenbauer(n.abs() - 1, &of(1.0), &x) * &x,
        Gegenbauer => gegenbauer(n, &arguments[1], &x),
        AssociatedLegendre => {
            let m = arguments[1].to_f64() as i32;
            if m.abs() > n {
                return if x.abs() <= 1 { of(0.0) } else { of(f64::NAN) };
            }
            let size = ((1u8 - x.clone().square()).sqrt().pow(m.abs()) * factorial(2 * m.abs())
                / factorial(m.abs()))
                >> m.abs();
            let value = size * gegenbauer(n - m.abs(), &of(f64::from(m.abs()) + 0.5), &x);
            if m < 0 { value * factorial(n + m) / factorial(n - m) } else { value * parity(m) }
        }
        Hermite => sum(n, &x, 0..=n / 2, |x, k| {
            (x * 2u8).pow(n - 2 * k) * parity(k) * factorial(n) / factorial(k) / factorial(n - 2 * k)
        }),
        Laguerre => sum(n, &x, 0..=n, |x, k| {
            rising(&(Float::with_val(x.prec(), &arguments[1]) + (k + 1)), n - k) * (-x).pow(k)
                / factorial(k)
                / factorial(n - k)
        }),
        _ => panic!("{function:?} has no line here"),
    }
}

fn pi(bits: u32) -> Float {
    Float::with_val(bits, Constant::Pi)
}

fn factorial(n: i32) -> Integer {
    Integer::factorial(n as u32).into()
}

/// a·(a + 1)·…, with `count` factors.
fn rising(a: &Float, count: i32) -> Float {
    (0..count).fold(Float::with_val(a.prec(), 1), |product, k| product * (a.clone() + k))
}

/// The terms of a polynomial of degree `n`, with bits to spare for their cancellation.
fn sum(n: i32, x: &Float, places: impl Iterator<Item = i32>, term: impl Fn(Float, i32) -> Float) -> Float {
    let x = Float::with_val(x.prec() + 6 * n.unsigned_abs(), x);
    places.fold(Float::new(x.prec()), |sum, k| sum + term(x.clone(), k))
}

fn gegenbauer(n: i32, a: &Float, x: &Float) -> Float {
    sum(n, x, 0..(n + 2) / 2, |x, k| {
        rising(&Float::with_val(x.prec(), a), n - k) * (x * 2u8).pow(n - 2 * k) * (1 - 2 * (k % 2))
            / factorial(k)
            / factorial(n - 2 * k)
    })
}

/// By a central difference whose step is far below 2^`scale`.
fn derivative(function: Function, n: i32, x: &Float, scale: i32) -> Float {
    let bits =
        x.prec() + (n as u32 + 2) * (100 + scale.unsigned_abs()) + x.get_exp().unwrap_or(0).unsigned_abs();
    let step = Float::with_val(bits, 1) << (scale - 90);
    let term = |k: i32| {
        truth(function, &[step.clone() * (n - 2 * k) / 2u8 + x])
            * Integer::from(n).binomial(k as u32)
            * (1 - 2 * (k % 2))
    };
    (0..=n).fold(Float::new(bits), |sum, k| sum + term(k)) / step.pow(n)
}

fn beta(arguments: [Float; 2]) -> Float {
    let sizes: u32 = arguments.iter().map(|argument| argument.get_exp().unwrap_or(0).unsigned_abs()).sum();
    let [a, b] = arguments.map(|argument| Float::with_val(argument.prec() + sizes + 16, argument));
    if [&a, &b].iter().any(|x| x.is_integer() && **x <= 0) {
        return Float::of(f64::NAN);
    }
    let [a, b, sum] = [a.clone(), b.clone(), a + b].map(Float::ln_abs_gamma);
    (a.0 + b.0 - sum.0).exp() * (a.1 as i32 * b.1 as i32 * sum.1 as i32)
}

fn modified_first(n: u32, x: Float) -> Float {
    if x.is_nan() || x > 1e4 {
        return x.exp();
    }
    let quarter = x.clone().square() / 4u8;
    let (mut term, mut sum, mut k) = ((x / 2u8).pow(n) / factorial(n as i32), Float::new(BITS), 0u32);
    while term > sum.clone() >> BITS {
        sum += &term;
        k += 1;
        term = term * &quarter / k / (k + n);
    }
    sum
}

/// The trapezoidal rule on the integral of exp(−x·cosh t)·cosh nt, to about 120 bits.
fn modified_second(n: i32, x: Float) -> Float {
    if !(x > 0 && x < 1e4) {
        return if x > 0 { (-x).exp() } else { -x.ln() };
    }
    let step = Float::of(0.08f64.min(0.4 / x.to_f64().hypot(n.into()).sqrt()));
    let (mut sum, mut k) = ((-x.clone()).exp() / 2u8, 1u32);
    loop {
        let t = step.clone() * k;
        let exponent = t.clone().cosh() * &x;
        let (is_past_peak, term) = (exponent > n.abs() + 1, (-exponent).exp() * (t * n).cosh());
        if is_past_peak && term <= sum.clone() >> 130 {
            return sum * step;
        }
        (sum, k) = (sum + term, k + 1);
    }
}
