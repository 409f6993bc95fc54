//! The types that `into` rounds to.

use bytemuck::Pod;
use num_complex::Complex;

use super::{Axis, Element, GridError};

/// A type that holds rounded values of a wider one.
pub trait Narrow: Element<__Component = Self> {
    /// The type that the formula is worked out in.
    type Wide: Pod;

    /// Rounds each of `wide` into `out`, which has its length.
    fn narrow(wide: &[Self::Wide], out: &mut [Self]);

    /// The same points, as an axis of a grid of this type.
    fn axis(wide: Axis<Self::Wide>) -> Result<Axis<Self::Number>, GridError>;
}

/// A loop for the compiler to vectorise. On x86 it has a copy for AVX2, which gives the same bits.
#[inline(always)]
fn map<T>(wide: &[f64], out: &mut [T], round: impl Fn(f64) -> T) {
    #[inline(always)]
    fn baseline<T>(wide: &[f64], out: &mut [T], round: impl Fn(f64) -> T) {
        for (cell, &value) in out.iter_mut().zip(wide) {
            *cell = round(value);
        }
    }

    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn avx2<T>(wide: &[f64], out: &mut [T], round: impl Fn(f64) -> T) {
            baseline(wide, out, round);
        }

        // SAFETY: the processor has the one feature that the function needs.
        return unsafe { avx2(wide, out, round) };
    }
    baseline(wide, out, round);
}

impl Narrow for f32 {
    type Wide = f64;

    fn narrow(wide: &[f64], out: &mut [Self]) {
        map(wide, out, |value| value as f32);
    }

    fn axis(wide: Axis<f64>) -> Result<Axis<f32>, GridError> {
        Ok(Axis::new(wide.name, wide.line, Vec::new()))
    }
}

impl Narrow for f64 {
    type Wide = Complex<f64>;

    #[inline]
    fn narrow(wide: &[Complex<f64>], out: &mut [Self]) {
        for (cell, value) in out.iter_mut().zip(wide) {
            *cell = if value.im == 0.0 { value.re } else { f64::NAN };
        }
    }

    fn axis(wide: Axis<Complex<f64>>) -> Result<Axis<f64>, GridError> {
        match wide.real_line() {
            Some(line) => Ok(Axis::new(wide.name, line, Vec::new())),
            None => Err(GridError::Points {
                axis: wide.name.into(),
                reason: "is not real, as the axes of a real grid must be",
            }),
        }
    }
}

impl Narrow for Complex<f32> {
    type Wide = Complex<f64>;

    fn narrow(wide: &[Complex<f64>], out: &mut [Self]) {
        f32::narrow(bytemuck::cast_slice(wide), bytemuck::cast_slice_mut(out));
    }

    fn axis(wide: Axis<Complex<f64>>) -> Result<Axis<Complex<f64>>, GridError> {
        Ok(wide)
    }
}

/// Bits that end in the two's complement of the whole number nearest `value`, within bounds that include 0.
///
/// Doubles from 2⁵² to 2⁵³ are 1 apart, so adding 1.5·2⁵² rounds to nearest with ties to even, and leaves 2⁵¹ plus the
/// whole number in the mantissa. Unlike `round_ties_even` and `as`, this vectorises on every target.
#[inline(always)]
fn nearest(value: f64, least: f64, greatest: f64) -> u64 {
    const SHIFT: f64 = (3u64 << 51) as f64;
    // The next comparison takes NaN to `least`, which for an unsigned type is 0 already.
    let value: f64 = if least < 0.0 && value.is_nan() { 0.0 } else { value };
    let value: f64 = if value > least { value } else { least };
    let value: f64 = if value < greatest { value } else { greatest };
    (value + SHIFT).to_bits()
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        impl Narrow for $integer {
            type Wide = f64;

            fn narrow(wide: &[f64], out: &mut [Self]) {
                map(wide, out, |value| nearest(value, Self::MIN as f64, Self::MAX as f64) as Self);
            }

            fn axis(wide: Axis<f64>) -> Result<Axis<f64>, GridError> {
                Ok(wide)
            }
        }
    )*};
}

integers!(u8, u16, i16);
