//! The loop of each vector function.

use mcr_core::function::{Function, named};
use mcr_core::plan::float::VectorCall;

use super::fixed_power::FixedPower;
use super::forms::is_normal;
use super::{circular, exponential, logarithm, twofold};
use crate::simd::pass::{Frame, View, run_kernel};
use crate::simd::{Float, WIDEST};

/// Runs the kernel, and marks the entries that lie outside its range.
///
/// # Safety
///
/// As for a pass: see `Frame::run`.
pub(super) unsafe fn apply<F: Float>(
    function: VectorCall,
    frame: &mut Frame,
    operands: &[&View<F>],
    targets: &[&View<F>],
) {
    macro_rules! of_each_row {
        ($($function:ident $arguments:tt $names:tt $continuity:ident $properties:tt errors($sensitivity:expr, $scalar:literal, $lanes:ident $($error:literal)?) $($part:ident $content:tt)+;)*) => {
            |function: Function| match function { $(Function::$function => of_each_row!($lanes $function),)* }
        };
        // SAFETY: by this function's contract.
        (kernel $function:ident) => { unsafe { frame.run(named::$function, operands, targets) } };
        (wide $function:ident) => { if const { !F::IS_SINGLE } { of_each_row!(kernel $function) } };
        ($other:ident $function:ident) => { unreachable!("a plan calls only the kernels that exist") };
    }
    macro_rules! of_sum {
        ($wave:ident) => {
            run_kernel!(frame, Function, operands, targets, 2 => 1, |[x, low]| {
                let (value, within) = circular::$wave(x, Some(low));
                ([value], Some(within & circular::is_slight(low)))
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
        VectorCall::Of(function) => (mcr_core::for_each_function!(of_each_row))(function),
        VectorCall::SinCos => {
            run_kernel!(frame, Function, operands, targets, 1 => 2, |[x]| (circular::sin_cos(x), Some(circular::reaches(x))))
        }
        // SAFETY: by this function's contract.
        VectorCall::Power => unsafe { power(frame, operands, targets) },
        // SAFETY: by this function's contract, which also makes the exponent's first entry readable.
        VectorCall::FixedPower => unsafe {
            match (*operands[1].start).to_f64() {
                exponent
                    if const { !F::IS_SINGLE } && frame.set.looks_up() && FixedPower::takes(exponent) =>
                {
                    FixedPower::with(exponent, |kernel| frame.run(kernel, operands, targets));
                }
                _ => power(frame, operands, targets),
            }
        },
        VectorCall::OfSum(Function::Sin) => of_sum!(sin),
        VectorCall::OfSum(Function::Cos) => of_sum!(cos),
        VectorCall::High(Function::Sin) => in_parts!(2: [x, low] => twofold::wave(x, low, 0.0)),
        VectorCall::High(Function::Cos) => in_parts!(2: [x, low] => twofold::wave(x, low, 8.0)),
        VectorCall::High(Function::Exp) => in_parts!(1: [x] => twofold::exp(x)),
        VectorCall::High(Function::Ln) => in_parts!(1: [x] => (logarithm::ln_in_two_parts(x), is_normal(x))),
        VectorCall::High(Function::Atan2) => in_parts!(2: [y, x] => twofold::atan2(y, x)),
        VectorCall::OfSum(_) | VectorCall::High(_) | VectorCall::Low(_) => {
            unreachable!("a plan calls only the kernels that exist")
        }
    }
}

/// The logarithm and the exponential are two passes, since together they need more registers than there are. A base that is the same along
/// long rows has its logarithm taken once for each.
///
/// # Safety
///
/// As for [`apply`].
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
    run_kernel!(frame, Function, [operands[1], &parts[0], &parts[1]], targets, 3 => 1, |[y, high, low]| {
        let (value, within) = exponential::power(y, [high, low]);
        ([value], Some(within))
    });
}
