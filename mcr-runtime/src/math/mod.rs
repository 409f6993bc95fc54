//! Special functions, and the everyday ones that floats lack, on any [`Scalar`].
//!
//! A macro knows them by their path, or by a clause `use`. A [differentiated](../attr.differentiate.html) function calls them like any other.
//!
//! ```
//! use mcr::math::{bessel_j, erfc};
//!
//! assert_eq!(erfc(6.0), 2.1519736712498913e-17);
//! assert!(bessel_j(0, mcr::Interval::new(2.4, 2.41)?).contains(0.0));
//!
//! let airy = mcr::mcr_grid! { use bessel_j; f(r) = (2*bessel_j(1, r)/r)^2; r in 0.5..10 step 0.5; };
//! assert!((airy[[1]] - (2.0 * bessel_j(1, 1.0f64)).powi(2)).abs() < 1e-15);
//! # Ok::<(), mcr::NumberError>(())
//! ```
//!
//! An order is a whole number within ±10,000. Any other gives NaN, as does an argument outside a function's domain.

#[macro_use]
mod callee;

use mcr_core::function::named;
use mcr_core::program::Comparison::{Equal, Less};

use crate::derivative::Operand;
use crate::number::Scalar;

/// The order of a Bessel function or a polynomial: an integer, or a number of the argument's type.
///
/// This trait is sealed.
pub trait Order<T>: callee::Lifted<T> {}

impl<T: Scalar, N: callee::Lifted<T>> Order<T> for N {}

functions! {
    /// The remainder of x/y that has the sign of y, as Python's `%`. A formula also calls it `mod`.
    modulo(; x, y) = T::call(named::Mod, [x, y]);
    /// The nearest whole number, with halves away from zero.
    round(; x) = T::call(named::Round, [x]);
    /// The whole part.
    trunc(; x) = T::call(named::Trunc, [x]);
    /// x − trunc(x), which has the sign of x.
    fract(; x) = T::sub(x, &T::call(named::Trunc, [x]));
    /// The nearest number to x from `low` to `high`. A NaN stays one.
    clamp(; x, low, high) = clamped(x, low, high);
    /// 0 up to `low` and 1 from `high`, with 3t² − 2t³ between them.
    smoothstep(; low, high, x) = {
        let t: T = clamped(&T::div(&T::sub(x, low), &T::sub(high, low)), &T::constant(x, 0.0), &T::constant(x, 1.0));
        T::mul(&T::square(&t), &T::sub(&T::constant(x, 3.0), &T::add(&t, &t)))
    };
    /// (sin x)/x, which is 1 at 0.
    sinc(; x) = T::call(named::Sinc, [x]);
    /// sin πx.
    sinpi(; x) = T::call(named::Sinpi, [x]);
    /// cos πx.
    cospi(; x) = T::call(named::Cospi, [x]);
    /// 10ˣ.
    exp10(; x) = T::powf(&T::constant(x, 10.0), x);
    /// The logarithm to this base.
    log(; x, base) = logarithm(x, base);
    /// The hyperbolic cotangent.
    coth(; x) = T::call(named::Coth, [x]);
    /// The hyperbolic secant.
    sech(; x) = T::call(named::Sech, [x]);
    /// The hyperbolic cosecant.
    csch(; x) = T::call(named::Csch, [x]);
    /// x degrees, in radians.
    radians(; x) = T::mul(x, &T::div(&pi(x), &T::constant(x, 180.0)));
    /// x radians, in degrees.
    degrees(; x) = T::mul(x, &T::div(&T::constant(x, 180.0), &pi(x)));
    /// 1/(1 + e⁻ˣ).
    logistic(; x) = T::call(named::Logistic, [x]);
    /// ln(1 + eˣ).
    softplus(; x) = T::call(named::Softplus, [x]);

    /// The error function.
    erf(; x) = T::call(named::Erf, [x]);
    /// 1 − erf x, with all its digits in the tail.
    erfc(; x) = T::call(named::Erfc, [x]);
    /// exp(x²)·erfc x.
    erfcx(; x) = T::call(named::Erfcx, [x]);
    /// The inverse of erf.
    erfinv(; x) = T::call(named::Erfinv, [x]);
    /// The probability that a standard normal variable is below x.
    normal_cdf(; x) = T::call(named::NormalCdf, [x]);
    /// Γ(x).
    gamma(; x) = T::call(named::Gamma, [x]);
    /// ln |Γ(x)|.
    ln_gamma(; x) = T::call(named::LnGamma, [x]);
    /// ψ(x) = Γ′(x)/Γ(x).
    digamma(; x) = T::call(named::Digamma, [x]);
    /// Γ(a)·Γ(b)/Γ(a + b).
    beta(; a, b) = T::call(named::Beta, [a, b]);
    /// The Bessel function of the first kind, Jₙ(x).
    bessel_j(n; x) = T::call(named::BesselJ, [n, x]);
    /// The Bessel function of the second kind, Yₙ(x).
    bessel_y(n; x) = T::call(named::BesselY, [n, x]);
    /// The modified Bessel function of the first kind, Iₙ(x).
    bessel_i(n; x) = T::call(named::BesselI, [n, x]);
    /// The modified Bessel function of the second kind, Kₙ(x).
    bessel_k(n; x) = T::call(named::BesselK, [n, x]);

    /// Legendre's polynomial Pₙ(x).
    legendre(n; x) = T::call(named::Legendre, [n, x]);
    /// Pₙᵐ(x), with the phase of Condon and Shortley. A formula also calls it `legendre(n, m, x)`.
    associated_legendre(n, m; x) = T::call(named::AssociatedLegendre, [n, m, x]);
    /// Chebyshev's polynomial of the first kind, Tₙ(x).
    chebyshev(n; x) = T::call(named::Chebyshev, [n, x]);
    /// The physicists' Hermite polynomial Hₙ(x).
    hermite(n; x) = T::call(named::Hermite, [n, x]);
    /// Laguerre's polynomial Lₙ(x).
    laguerre(n; x) = T::call(named::Laguerre, [n, &T::constant(x, 0.0), x]);
    /// Lₙᵃ(x), which has no derivative by a. A formula also calls it `laguerre(n, a, x)`.
    associated_laguerre(n, a; x) = T::call(named::Laguerre, [n, a, x]);

    /// The real part, which is x. In a complex grid this and the next three take complex numbers.
    re(; x) = x.clone();
    /// The imaginary part, which is 0.
    im(; x) = T::constant(x, 0.0);
    /// The angle, which is π for a negative x and otherwise 0.
    arg(; x) = T::select(T::compare(x, Less, &T::constant(x, 0.0)), &pi(x), &T::constant(x, 0.0));
    /// The conjugate, which is x.
    conj(; x) = x.clone();
}

/// The sum of the products of the components.
pub fn dot<T: Scalar, const N: usize>(a: [T; N], b: [T; N]) -> T {
    a.into_iter().zip(b).map(|(a, b)| a * b).reduce(|sum, term| sum + term).unwrap_or_else(T::zero)
}

/// The cross product.
pub fn cross<T: Scalar>(a: [T; 3], b: [T; 3]) -> [T; 3] {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i].clone() * &b[j] - a[j].clone() * &b[i])
}

/// The root of the sum of the squares of the components.
pub fn norm<T: Scalar, const N: usize>(vector: [T; N]) -> T {
    vector.iter().map(Operand::square).reduce(|sum, term| sum + term).unwrap_or_else(T::zero).sqrt()
}

fn pi<T: Operand>(like: &T) -> T {
    T::call(named::Acos, [&T::constant(like, -1.0)])
}

/// `min` and `max` alone would turn a NaN into a bound.
fn clamped<T: Operand>(x: &T, low: &T, high: &T) -> T {
    let is_number = T::compare(&T::constant(x, -1.0), Less, &T::call(named::Abs, [x]));
    T::select(is_number, &T::call(named::Min, [&T::call(named::Max, [x, low]), high]), x)
}

fn logarithm<T: Operand>(x: &T, base: &T) -> T {
    let quotient = || T::div(&T::call(named::Ln, [x]), &T::call(named::Ln, [base]));
    // The ratio is 1, and carries the derivative by the base.
    let scaled = |logarithm: T, own: f64| {
        let natural = |base: &T| T::call(named::Ln, [base]);
        T::mul(&logarithm, &T::div(&natural(&T::constant(base, own)), &natural(base)))
    };
    match [2.0, 10.0].map(|own| T::compare(base, Equal, &T::constant(base, own)).certain) {
        [true, _] => scaled(T::call(named::Log2, [x]), 2.0),
        [_, true] => scaled(T::call(named::Log10, [x]), 10.0),
        _ => quotient(),
    }
}
