//! Each arithmetic, and the types that use it.

#[cfg(feature = "mpfr")]
mod ball;
#[cfg(feature = "mpfr")]
mod big;
mod complex;
mod exact;
mod packed;
mod real;
#[cfg(feature = "mpfr")]
mod short;

/// A double for a number, which stays finite, and is zero only if the number is.
fn roughly(nearest: f64, is_zero: bool) -> f64 {
    if is_zero || nearest.is_nan() {
        nearest
    } else {
        nearest.abs().clamp(f64::MIN_POSITIVE, f64::MAX).copysign(nearest)
    }
}
