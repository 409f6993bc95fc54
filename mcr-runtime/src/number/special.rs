//! The plain loop's definition of each function that `std` lacks or computes loosely.
//!
//! All of them work in doubles and round once more for `f32`.

use super::Float;

macro_rules! from_libm {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[inline]
        pub fn $name<F: Float>(x: F) -> F {
            F::from_f64(libm::$name(x.to_f64()))
        }
    )*};
}

from_libm! {
    /// The error function.
    erf,
    /// Inverse hyperbolic sine. `std`'s overflows near the largest double.
    asinh,
    /// Inverse hyperbolic tangent. `std`'s loses digits near −1.
    atanh,
}

/// Inverse hyperbolic cosine. `std`'s loses digits near 1, and `libm`'s gives a number below −1.
#[inline]
pub fn acosh<F: Float>(x: F) -> F {
    F::from_f64(if x.to_f64() >= 1.0 { libm::acosh(x.to_f64()) } else { f64::NAN })
}

/// The real `degree`-th root. A negative number has one only when `degree` is odd.
pub fn root<F: Float>(x: F, degree: F) -> F {
    let (x, degree): (f64, f64) = (x.to_f64(), degree.to_f64());
    let is_odd: bool = degree.abs() % 2.0 == 1.0;
    if degree == 0.0 || x.is_nan() || (x < 0.0 && !is_odd) {
        return F::from_f64(f64::NAN);
    }
    let exponent: f64 = degree.recip();
    let mut size: f64 = x.abs().powf(exponent);
    if size.is_normal() && exponent.is_normal() {
        // 1/degree = exponent + lost, and x^lost = 1 + lost·ln x to first order.
        let lost: f64 = (-exponent).mul_add(degree, 1.0) * exponent;
        size += size * (lost * x.abs().ln());
    }
    F::from_f64(if is_odd { size.copysign(x) } else { size })
}

/// `x!` for whole `x ≥ 0`, and NaN elsewhere.
pub fn factorial<F: Float>(x: F) -> F {
    let x: f64 = x.to_f64();
    F::from_f64(if x >= 0.0 && x.floor() == x {
        FACTORIALS.get(x as usize).copied().unwrap_or(f64::INFINITY)
    } else {
        f64::NAN
    })
}

/// Every factorial that fits a double. The product runs in 120 bits, so its 170 truncations
/// stay 59 bits below the one rounding to a double.
pub(super) static FACTORIALS: [f64; 171] = {
    let mut table: [f64; 171] = [1.0; 171];
    let (mut mantissa, mut scale): (u128, f64) = (1, 1.0);
    let mut n: usize = 1;
    while n < table.len() {
        mantissa *= n as u128;
        while mantissa >> 120 != 0 {
            mantissa >>= 1;
            scale *= 2.0;
        }
        table[n] = mantissa as f64 * scale;
        n += 1;
    }
    table
};
