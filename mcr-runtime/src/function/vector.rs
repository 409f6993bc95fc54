//! Runs a vector function on a block.
//!
//! Lanes outside a kernel's range take the scalar function in doubles, as do all lanes on hardware without a fused multiply-add.

use mcr_core::function::Function;
use mcr_core::plan::float::VectorCall;

use super::kernels;
use crate::number::call;
use crate::simd::pass::{Frame, View};
use crate::simd::{Float, InstructionSet, WIDEST};

/// A float with vector functions. The method is here so that this crate compiles their loops once, and no user's crate does again.
pub trait VectorFloat: Float {
    /// Runs `function` on a block. The targets are its results, and for a power two more that it may work in.
    ///
    /// # Safety
    ///
    /// As for a pass: see `Frame::run`.
    unsafe fn call_on_block(
        function: VectorCall,
        frame: &mut Frame,
        operands: &[&View<Self>],
        targets: &[&View<Self>],
    );
}

macro_rules! compiled_once {
    ($($float:ty),*) => {$(
        impl VectorFloat for $float {
            #[inline(never)]
            unsafe fn call_on_block(function: VectorCall, frame: &mut Frame, operands: &[&View<Self>], targets: &[&View<Self>]) {
                // SAFETY: the two have one contract.
                unsafe { apply(function, frame, operands, targets) }
            }
        }
    )*};
}

compiled_once!(f32, f64);

/// Whether its value is the sum of two outputs.
fn is_in_parts(function: VectorCall) -> bool {
    matches!(function, VectorCall::High(_))
}

/// The outputs of one lane that is outside the kernel's range.
pub(crate) fn scalar(function: VectorCall, x: f64, second: f64) -> [f64; 2] {
    [match function {
        VectorCall::SinCos => return x.sin_cos().into(),
        VectorCall::Of(function) => call(function, [&x, &second, &second]),
        VectorCall::Power | VectorCall::FixedPower => x.powf(second),
        VectorCall::OfSum(Function::Sin) => {
            (x.sin() * second.cos() + x.cos() * second.sin()).clamp(-1.0, 1.0)
        }
        VectorCall::OfSum(_) => (x.cos() * second.cos() - x.sin() * second.sin()).clamp(-1.0, 1.0),
        VectorCall::High(_) | VectorCall::Low(_) => f64::NAN,
    }; 2]
}

/// # Safety
///
/// As for [`VectorFloat::call_on_block`].
unsafe fn apply<F: VectorFloat>(
    function: VectorCall,
    frame: &mut Frame,
    operands: &[&View<F>],
    targets: &[&View<F>],
) {
    let (len, set): (usize, InstructionSet) = (frame.len, frame.set);
    if F::IS_SINGLE && is_in_parts(function) && set.fuses() {
        // SAFETY: by this function's contract.
        return unsafe { apply_widened(function, frame, operands, targets) };
    }
    let mut outside: Vec<(usize, usize)> = Vec::new();
    if set.fuses() {
        // SAFETY: by this function's contract.
        unsafe { kernels::apply(function, frame, operands, targets) };
        if frame.outside.is_empty() {
            return;
        }
        frame.outside.drain(|entry| outside.push((entry / len, entry % len)));
    } else {
        outside.extend((0..frame.rows).flat_map(|row| (0..len).map(move |column| (row, column))));
    }
    let read = |view: &View<F>| {
        // SAFETY: each of these is an entry of the block.
        Vec::from_iter(outside.iter().map(|&(row, column)| unsafe { *view.entry(row, column) }.to_f64()))
    };
    let (first, second): (Vec<f64>, Vec<f64>) = (read(operands[0]), read(operands[operands.len() - 1]));
    let values: Vec<[f64; 2]> = match function {
        VectorCall::FixedPower if set.fuses() => evaluate(set, VectorCall::Power, &first, &second),
        _ if F::IS_SINGLE && set.fuses() => evaluate(set, function, &first, &second),
        _ => first.iter().zip(&second).map(|(&x, &y)| scalar(function, x, y)).collect(),
    };
    for (&(row, column), values) in outside.iter().zip(values) {
        for (target, value) in targets
            .iter()
            .zip(values)
            .take(1 + usize::from(function == VectorCall::SinCos || is_in_parts(function)))
        {
            // SAFETY: likewise.
            unsafe { *target.entry(row, column) = F::from_f64(value) };
        }
    }
}

/// `function` of each of `first`, with `second` as its other argument.
pub fn evaluate<F: VectorFloat>(
    set: InstructionSet,
    function: VectorCall,
    first: &[F],
    second: &[F],
) -> Vec<[F; 2]> {
    const LEN: usize = WIDEST;
    let (mut frame, mut values): (Frame, Vec<[F; 2]>) = (Frame::default(), Vec::with_capacity(first.len()));
    frame.reset(set);
    let mut buffers: [[F; LEN]; 5] = [[F::zeroed(); LEN]; 5];
    for (first, second) in first.chunks(LEN).zip(second.chunks(LEN)) {
        (frame.len, frame.rows) = (first.len(), 1);
        buffers[0][..first.len()].copy_from_slice(first);
        buffers[1][..first.len()].copy_from_slice(second);
        let views: [View<F>; 5] = buffers.each_mut().map(|buffer| View::new(buffer.as_mut_ptr(), 0, true));
        let views: [&View<F>; 5] = views.each_ref();
        // SAFETY: the buffers are apart, and each holds the one row and at least `WIDEST` entries.
        unsafe { F::call_on_block(function, &mut frame, &views[..2], &views[2..]) };
        values.extend((0..first.len()).map(|place| [buffers[2][place], buffers[3][place]]));
    }
    values
}

/// A function in two parts of `f32`, whose sum a double holds.
///
/// # Safety
///
/// As for [`apply`].
unsafe fn apply_widened<F: Float>(
    function: VectorCall,
    frame: &mut Frame,
    operands: &[&View<F>],
    targets: &[&View<F>],
) {
    const LEN: usize = 4 * WIDEST;
    let (len, rows): (usize, usize) = (frame.len, frame.rows);
    let takes_sum: bool = matches!(function, VectorCall::High(Function::Sin | Function::Cos));
    let mut buffers: [[f64; LEN]; 4] = [[0.0; LEN]; 4];
    for (row, first) in (0..rows).flat_map(|row| (0..len).step_by(LEN).map(move |first| (row, first))) {
        (frame.len, frame.rows) = (LEN.min(len - first), 1);
        #[allow(clippy::needless_range_loop, reason = "the index is that of two buffers and of the block")]
        for column in 0..frame.len {
            // SAFETY: this is an entry of the block.
            let [a, b] = [operands[0], operands[operands.len() - 1]]
                .map(|view| unsafe { *view.entry(row, first + column) }.to_f64());
            (buffers[0][column], buffers[1][column]) = if takes_sum { (a + b, 0.0) } else { (a, b) };
        }
        let views: [View<f64>; 4] = buffers.each_mut().map(|buffer| View::new(buffer.as_mut_ptr(), 0, true));
        // SAFETY: the buffers are apart, and each holds the one row and at least `WIDEST` entries.
        unsafe { f64::call_on_block(function, frame, &[&views[0], &views[1]], &[&views[2], &views[3]]) };
        for (column, &value) in buffers[2][..frame.len].iter().enumerate() {
            let high: F = F::from_f64(value);
            // SAFETY: this is an entry of the block.
            unsafe {
                (*targets[0].entry(row, first + column), *targets[1].entry(row, first + column)) =
                    (high, F::from_f64(value - high.to_f64()))
            };
        }
    }
    (frame.len, frame.rows) = (len, rows);
}
