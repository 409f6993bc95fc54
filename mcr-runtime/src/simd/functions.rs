//! Elementary functions over tables.
//!
//! A lane's result depends on that lane alone. Lanes outside a kernel's range take the scalar
//! function, as do all lanes on hardware without a fused multiply-add. `f32` goes through `f64`.

use std::f64::consts::{LOG2_E, LOG10_E};

use fearless_simd::{Simd, SimdBase, SimdFloat, f64x8, mask64x8};

use super::apply::Apply;
use super::{InstructionSet, Vectorised, arcs, exponential, logarithm, special, trigonometric};
use crate::number::{self, Float};

/// A function that has a vector form.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "each is the function of its name")]
pub enum VectorFunction {
    Sin,
    Cos,
    /// The sine into the first output and the cosine into the second.
    SinCos,
    Tan,
    Sinh,
    Cosh,
    Tanh,
    Asin,
    Acos,
    Atan,
    /// The angle of the point whose y is the first input and whose x is the second.
    Atan2,
    Asinh,
    Acosh,
    Atanh,
    Exp,
    /// The first input to the power of the second.
    Power,
    /// This base to the power of the input.
    PowerOf(f64),
    Expm1,
    Ln,
    Log2,
    Log10,
    Ln1p,
    Cbrt,
    Erf,
}

impl VectorFunction {
    pub(super) fn scalar(self, x: f64, second: f64) -> [f64; 2] {
        let value: f64 = match self {
            Self::SinCos => return x.sin_cos().into(),
            Self::Sin => x.sin(),
            Self::Cos => x.cos(),
            Self::Tan => x.tan(),
            Self::Sinh => x.sinh(),
            Self::Cosh => x.cosh(),
            Self::Tanh => x.tanh(),
            Self::Asin => x.asin(),
            Self::Acos => x.acos(),
            Self::Atan => x.atan(),
            Self::Atan2 => x.atan2(second),
            Self::Asinh => number::special::asinh(x),
            Self::Acosh => number::special::acosh(x),
            Self::Atanh => number::special::atanh(x),
            Self::Exp => x.exp(),
            Self::Power => x.powf(second),
            Self::PowerOf(base) => base.powf(x),
            Self::Expm1 => x.exp_m1(),
            Self::Ln => x.ln(),
            Self::Log2 => x.log2(),
            Self::Log10 => x.log10(),
            Self::Ln1p => x.ln_1p(),
            Self::Cbrt => x.cbrt(),
            Self::Erf => number::special::erf(x),
        };
        [value; 2]
    }
}

/// Applies `function` to each element. All slices that it uses have one length, a multiple of [`WIDTH`](super::WIDTH).
///
/// Meanwhile as many entries from `soon` are brought into the cache. That may be any address.
pub fn apply<F: Float>(
    set: InstructionSet,
    function: VectorFunction,
    inputs: [&[F]; 2],
    outputs: [&mut [F]; 2],
    soon: *const F,
) {
    if let Err(mut work) = set.run_fused(Apply { function, inputs, outputs, soon }) {
        for index in 0..inputs[0].len() {
            work.scalar_at(index);
        }
    }
}

#[inline(always)]
fn between<S: Simd>(low: f64, x: f64x8<S>, high: f64) -> mask64x8<S> {
    x.simd_ge(low) & x.simd_le(high)
}

/// Whether it is normal and positive.
#[inline(always)]
fn is_normal<S: Simd>(x: f64x8<S>) -> mask64x8<S> {
    between(f64::MIN_POSITIVE, x, f64::MAX)
}

#[inline(always)]
fn exp_reaches<S: Simd>(x: f64x8<S>) -> mask64x8<S> {
    x.abs().simd_le(exponential::REACH) | x.simd_lt(exponential::VANISHES)
}

impl<F: Float> Vectorised for Apply<'_, F> {
    #[inline(always)]
    fn run<S: Simd>(mut self, simd: S) {
        macro_rules! each {
            ($($argument:ident),+ if $within:expr, $parts:pat = $reduce:expr => $values:expr) => {
                self.each(
                    simd,
                    #[inline(always)]
                    move |[$($argument),+]| $within,
                    #[inline(always)]
                    move |[$($argument),+]| $reduce,
                    #[inline(always)]
                    move |$parts| $values,
                )
            };
        }
        macro_rules! circular {
            ($x:ident, $parts:pat = $reduce:expr => $values:expr) => {
                each!($x if $x.abs().simd_le(trigonometric::REACH), $parts = $reduce => $values)
            };
        }
        macro_rules! logarithm {
            ($factor:expr) => {
                each!(x if is_normal(x), parts = logarithm::reduce(x) => [ln(parts) * $factor])
            };
        }
        // A function with the sign of its argument, from its size.
        macro_rules! signed {
            ($x:ident if $within:expr, [$($part:ident),+] = $reduce:expr => $size:expr) => {
                each!($x if $within, [$x, $($part),+] = {
                    let [$($part),+] = $reduce;
                    [$x, $($part),+]
                } => [SimdFloat::copysign($size, $x)])
            };
        }
        use VectorFunction as V;
        use exponential::{REACH, exp, reduce, reduce_or_vanish, sinh_cosh};
        use logarithm::{ln, ln_in_two_parts, product, reduce_1p};
        use trigonometric::{reduce_for_both, reduce_for_cos, reduce_for_sin, sin, sin_cos};
        // Within these, no square overflows and no sum loses digits to underflow.
        const SMALL: f64 = 1e-150;
        const LARGE: f64 = 1e150;
        // Past this exponent, 1 is lost beside the exponential or it beside 1.
        const SATURATED: f64 = 40.0;
        match self.function {
            V::Sin => circular!(x, [r] = [reduce_for_sin(x)] => [sin(r)]),
            V::Cos => circular!(x, [r] = [reduce_for_cos(x)] => [sin(r)]),
            V::SinCos => circular!(x, parts = reduce_for_both(x) => sin_cos(parts)),
            V::Tan => circular!(x, parts = reduce_for_both(x) => {
                let [sine, cosine] = sin_cos(parts);
                [sine / cosine]
            }),
            V::Exp => each!(x if exp_reaches(x), parts = reduce_or_vanish(x, None) => [exp(parts)]),
            V::PowerOf(base) => {
                let usable: f64 = if base.is_normal() && base > 0.0 { 1.0 } else { f64::NAN };
                let [high, low] = ln_in_two_parts(f64x8::splat(simd, base));
                let (high, low): (f64, f64) = (high.to_array()[0] * usable, low.to_array()[0]);
                each!(x if exp_reaches(x * high), parts = {
                    let [exponent, lost] = product(x, f64x8::splat(simd, high));
                    reduce_or_vanish(exponent, Some(x.mul_add(low, lost)))
                } => [exp(parts)]);
            }
            V::Power => {
                each!(x, y if is_normal(x) & (logarithm::ln_size(x) * y.abs()).simd_le(REACH), [y, high, low] = {
                    let [high, low] = ln_in_two_parts(x);
                    [y, high, low]
                } => {
                    let [exponent, lost] = product(y, high);
                    [exp(reduce(exponent, Some(y.mul_add(low, lost))))]
                })
            }
            V::Expm1 => {
                signed!(x if x.simd_le(REACH), [r, scale] = reduce(x.max(-SATURATED), None) => exponential::expm1([r, scale]))
            }
            V::Sinh => {
                signed!(x if x.abs().simd_le(REACH), [r, scale] = reduce(x.abs(), None) => sinh_cosh([r, scale])[0])
            }
            V::Cosh => {
                each!(x if x.abs().simd_le(REACH), parts = reduce(x.abs(), None) => [sinh_cosh(parts)[1]])
            }
            V::Tanh => {
                signed!(x if !x.is_nan(), [r, scale] = reduce((x + x).abs().min(SATURATED), None) => exponential::tanh([r, scale]))
            }
            V::Ln => logarithm!(1.0),
            V::Log2 => logarithm!(LOG2_E),
            V::Log10 => logarithm!(LOG10_E),
            V::Ln1p => {
                signed!(x if x.simd_gt(-1.0) & x.simd_le(LARGE), [k, f, s] = reduce_1p(x) => ln([k, f, s]))
            }
            V::Asinh => {
                signed!(x if x.abs().simd_le(LARGE), [k, f, s] = reduce_1p(logarithm::asinh_excess(x.abs())) => ln([k, f, s]))
            }
            V::Acosh => {
                each!(x if between(1.0, x, LARGE), parts = reduce_1p(logarithm::acosh_excess(x)) => [ln(parts)])
            }
            V::Atanh => {
                signed!(x if x.abs().simd_lt(1.0), [k, f, s] = reduce_1p(x.abs() / x.abs().mul_add(-0.5, 0.5)) => ln([k, f, s]) * 0.5)
            }
            V::Asin => {
                signed!(x if x.abs().simd_le(1.0), [n, s, square] = arcs::reduce_for_asin(x) => arcs::asin([n, s, square]))
            }
            V::Acos => {
                each!(x if x.abs().simd_le(1.0), parts = arcs::reduce_for_acos(x) => [arcs::asin(parts)])
            }
            V::Atan => {
                signed!(x if x.abs().simd_le(f64::MAX), [n, t] = arcs::reduce_for_atan2(x, f64x8::splat(simd, 1.0)) => arcs::atan([n, t]))
            }
            V::Atan2 => each!(y, x if between(SMALL, x.abs() + y.abs(), LARGE), [y, n, t] = {
                let [n, t] = arcs::reduce_for_atan2(y, x);
                [y, n, t]
            } => [arcs::atan([n, t]).copysign(y)]),
            V::Cbrt => {
                signed!(x if is_normal(x.abs()), [r] = [special::inverse_cbrt(x.abs())] => special::cbrt(x.abs(), r))
            }
            V::Erf => {
                signed!(x if !x.is_nan(), [r, scale] = special::reduce_for_erf(x) => special::erf(x, [r, scale]))
            }
        }
    }
}
