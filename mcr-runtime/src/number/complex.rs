//! The operators on complex doubles.

use num_complex::Complex64 as Z;

pub(crate) const UNDEFINED: Z = Z::new(f64::NAN, f64::NAN);

/// Smith's quotient, which forms no square. Operands near overflow are halved, which leaves room for a sum.
pub(crate) fn quotient(a: Z, b: Z) -> Z {
    if b.im == 0.0 {
        return a / b.re;
    }
    let (a, b): (Z, Z) =
        if b.re.abs() >= b.im.abs() { (a, b) } else { (Z::new(a.im, -a.re), Z::new(b.im, -b.re)) };
    let (a, b): (Z, Z) =
        if a.l1_norm().max(b.l1_norm()) > 0.5 * f64::MAX { (0.5 * a, 0.5 * b) } else { (a, b) };
    let ratio: f64 = b.im / b.re;
    Z::new(a.re + a.im * ratio, a.im - a.re * ratio) / (b.re + b.im * ratio)
}

/// The even power of two that keeps the modulus of `z` from overflowing or from being subnormal.
pub(crate) fn safe_scale(z: Z) -> f64 {
    match z.l1_norm() {
        1e300.. => 0.0625,
        ..1e-300 => 2f64.powi(108),
        _ => 1.0,
    }
}

pub(crate) fn ln_of(z: Z) -> Z {
    let scale: f64 = safe_scale(z);
    Z::new((z * scale).norm().ln() - scale.ln(), z.arg())
}

pub(crate) fn power(base: Z, exponent: Z) -> Z {
    match exponent.re as i32 {
        whole if exponent == Z::from(f64::from(whole)) && whole.unsigned_abs() <= 32 => match whole {
            0.. => base.powi(whole),
            _ => quotient(Z::ONE, base.powi(-whole)),
        },
        _ if base == Z::ZERO => {
            if exponent.re > 0.0 {
                Z::ZERO
            } else {
                UNDEFINED
            }
        }
        _ if exponent.im == 0.0 && base.im == 0.0 && (base.re > 0.0 || exponent.re.fract() == 0.0) => {
            base.re.powf(exponent.re).into()
        }
        _ => (exponent * ln_of(base)).exp(),
    }
}
