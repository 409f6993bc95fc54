//! The kernel of each vector function, with its range.

use super::{VectorFunction, arcs, exponential, logarithm, special, trigonometric, twofold};
use crate::number::Float;
use crate::simd::pass::{Frame, View, run_kernel};
use crate::simd::{Lanes, Mask, Register, WIDEST};

/// Whether `x` lies between 2⁻¹⁰²² and its inverse, or 2⁻¹²⁶ in `f32`.
#[cfg_attr(not(unoptimised), inline(always))]
fn is_normal<R: Register>(x: Lanes<R>) -> Mask<R> {
    let tiny: f64 = if R::Number::IS_SINGLE { f32::MIN_POSITIVE.into() } else { f64::MIN_POSITIVE };
    x.at_least(tiny) & x.at_most(1.0 / tiny)
}

/// Whether no square of `x` overflows.
#[cfg_attr(not(unoptimised), inline(always))]
fn is_modest<R: Register>(x: Lanes<R>) -> Mask<R> {
    x.at_most(Lanes::by_type(1e18, 1e150))
}

/// Whether no square of `x` overflows or loses digits to underflow.
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn is_moderate<R: Register>(x: Lanes<R>) -> Mask<R> {
    x.at_least(Lanes::by_type(1e-15, 1e-140)) & is_modest(x)
}

/// Runs the kernel, and marks the entries that lie outside its range.
///
/// # Safety
///
/// As for [`super::apply`].
pub(super) unsafe fn apply<F: Float>(
    function: VectorFunction,
    frame: &mut Frame,
    operands: &[&View<F>],
    targets: &[&View<F>],
) {
    use VectorFunction as V;
    use exponential::reach;
    macro_rules! unary {
        ($x:ident => $value:expr, if $within:expr) => {
            run_kernel!(frame, Function, operands, targets, 1 => 1, |[$x]| ([$value], Some($within)))
        };
    }
    macro_rules! wave {
        ($function:ident) => {
            run_kernel!(frame, Function, operands, targets, 1 => 1, |[x]| {
                let (value, within) = trigonometric::$function(x, None);
                ([value], Some(within))
            })
        };
        ($function:ident of a sum) => {
            run_kernel!(frame, Function, operands, targets, 2 => 1, |[x, low]| {
                let (value, within) = trigonometric::$function(x, Some(low));
                ([value], Some(within & trigonometric::is_slight(low)))
            })
        };
    }
    macro_rules! in_parts {
        ($count:literal: $lanes:pat_param => $value:expr) => {
            if const { !F::IS_SINGLE } {
                run_kernel!(frame, Function, operands, targets, $count => 2, |$lanes| {
                    let (parts, within) = $value;
                    (parts, Some(within))
                })
            }
        };
    }
    match function {
        V::Sin => wave!(sin),
        V::Cos => wave!(cos),
        V::SinCos => run_kernel!(frame, Function, operands, targets, 1 => 2, |[x]| {
            (trigonometric::sin_cos(x), Some(trigonometric::reaches(x)))
        }),
        V::Tan => unary!(x => {
            let [sine, cosine] = trigonometric::sin_cos(x);
            sine / cosine
        }, if trigonometric::reaches(x)),
        V::Exp => run_kernel!(frame, Function, operands, targets, 1 => 1, |[x]| exponential::exp(x)),
        // SAFETY: by this function's contract.
        V::Power => unsafe { power(frame, operands, targets) },
        V::Expm1 => unary!(x => exponential::expm1(x).abs().signed_by(x), if x.at_most(reach())),
        V::Sinh => unary!(x => exponential::sinh_cosh(x.abs())[0].signed_by(x), if x.abs().at_most(reach())),
        V::Cosh => unary!(x => exponential::sinh_cosh(x.abs())[1], if x.abs().at_most(reach())),
        V::Tanh => unary!(x => exponential::tanh(x.abs()).signed_by(x), if x.equals(x)),
        V::Ln => unary!(x => logarithm::ln(x), if is_normal(x)),
        V::Log2 => unary!(x => logarithm::log2(x), if is_normal(x)),
        V::Log10 => unary!(x => logarithm::log10(x), if is_normal(x)),
        V::Ln1p => unary!(x => logarithm::ln1p(x).abs().signed_by(x), if x.above(-1.0) & is_modest(x)),
        V::Asinh => unary!(x => logarithm::asinh(x.abs()).signed_by(x), if is_modest(x.abs())),
        V::Acosh => unary!(x => logarithm::acosh(x), if x.at_least(1.0) & is_modest(x)),
        V::Atanh => unary!(x => logarithm::atanh(x.abs()).signed_by(x), if x.abs().less(1.0)),
        V::Asin => unary!(x => arcs::asin(x), if x.abs().at_most(1.0)),
        V::Acos => unary!(x => arcs::acos(x), if x.abs().at_most(1.0)),
        V::Atan => unary!(x => arcs::angle(x, Lanes::of(1.0)).signed_by(x), if is_modest(x.abs())),
        V::Atan2 => run_kernel!(frame, Function, operands, targets, 2 => 1, |[y, x]| {
            ([arcs::angle(y, x).signed_by(y)], Some(is_moderate(x.abs() + y.abs())))
        }),
        V::Cbrt => unary!(x => special::cbrt(x.abs()).signed_by(x), if is_moderate(x.abs())),
        V::Root => run_kernel!(frame, Function, operands, targets, 2 => 1, |[x, degree]| {
            let ([high, low], inverse) = (logarithm::ln_in_two_parts(x.abs()), Lanes::of(1.0) / degree);
            // 1/degree = inverse·(1 + lost), and the logarithm takes up that factor.
            let lost: Lanes<R> = (-inverse).mul_add(degree, 1.0);
            let ([size], within) = exponential::power(inverse, [high, high.mul_add(lost, low)]);
            let is_odd: Mask<R> = (degree * 0.5 - (degree * 0.5).floor()).equals(0.5);
            let is_usual: Mask<R> = is_normal(x.abs()) & is_moderate(degree.abs()) & (x.above(0.0) | is_odd);
            ([size.signed_by(x)], within.map(|within| within & is_usual))
        }),
        V::Erf => unary!(x => special::erf(x.abs()).signed_by(x), if x.equals(x)),
        V::SinOfSum => wave!(sin of a sum),
        V::CosOfSum => wave!(cos of a sum),
        V::SinInParts => in_parts!(2: [x, low] => twofold::wave(x, low, 0.0)),
        V::CosInParts => in_parts!(2: [x, low] => twofold::wave(x, low, 8.0)),
        V::ExpInParts => in_parts!(1: [x] => twofold::exp(x)),
        V::LnInParts => in_parts!(1: [x] => (logarithm::ln_in_two_parts(x), is_normal(x))),
        V::Atan2InParts => in_parts!(2: [y, x] => twofold::atan2(y, x)),
    }
}

/// The logarithm and the exponential are two passes, since together they need more registers than there are. A base that is the same along
/// long rows has its logarithm taken once for each.
///
/// # Safety
///
/// As for [`super::apply`].
unsafe fn power<F: Float>(frame: &mut Frame, operands: &[&View<F>], targets: &[&View<F>]) {
    let (base, shape): (&View<F>, (usize, usize)) = (operands[0], (frame.len, frame.rows));
    let mut parts: [View<F>; 2] = [*targets[1], *targets[2]];
    let is_constant: bool = !base.varies() && (base.row_stride == 0 || frame.len >= 2 * WIDEST);
    if is_constant {
        (frame.len, frame.rows) = (1, if base.row_stride == 0 { 1 } else { frame.rows });
    }
    // The logarithm of +0 is −∞, so a positive power of it vanishes. Any other unusual base gives NaN, which is outside the range.
    run_kernel!(frame, Function, [base], parts.each_ref(), 1 => 2, |[x]| {
        let [high, low] = logarithm::ln_in_two_parts(x);
        let unusual: Lanes<R> = x.add_bits(Lanes::of(1.0)).equals(1.0).select(f64::NEG_INFINITY, f64::NAN);
        ([is_normal(x).select(high, unusual), low], None)
    });
    if is_constant {
        ((frame.len, frame.rows), parts) = (
            shape,
            parts.map(|part| {
                View::new(part.start, if base.row_stride == 0 { 0 } else { part.row_stride }, false)
            }),
        );
    }
    run_kernel!(frame, Function, [operands[1], &parts[0], &parts[1]], targets, 3 => 1, |[y, high, low]| exponential::power(y, [high, low]));
}
