//! Runs a vector function on a block.
//!
//! Lanes outside a kernel's range take the scalar function in doubles, as do all lanes on hardware without a fused multiply-add.

use mcr_core::function::Function;
use mcr_core::plan::float::VectorCall;

use super::kernels;
use crate::number::{ARGUMENTS, call};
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
pub(crate) fn scalar(function: VectorCall, [x, second, third]: [f64; ARGUMENTS]) -> [f64; 2] {
    [match function {
        VectorCall::SinCos => return x.sin_cos().into(),
        VectorCall::Of(function) => call(function, [&x, &second, &third]),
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
    let is_wide: bool =
        is_in_parts(function) || matches!(function, VectorCall::Of(function) if function.row().is_wide);
    if F::IS_SINGLE && is_wide && set.fuses() {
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
    let arguments: [Vec<f64>; ARGUMENTS] =
        std::array::from_fn(|place| read(operands[place.min(operands.len() - 1)]));
    let arguments: [&[f64]; ARGUMENTS] = arguments.each_ref().map(Vec::as_slice);
    let values: Vec<[f64; 2]> = match function {
        VectorCall::FixedPower if set.fuses() => evaluate(set, VectorCall::Power, &arguments),
        _ if F::IS_SINGLE && set.fuses() => evaluate(set, function, &arguments),
        _ => (0..outside.len())
            .map(|place| scalar(function, arguments.map(|argument| argument[place])))
            .collect(),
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

/// `function` at each entry of its `arguments`, which have one length.
pub fn evaluate<F: VectorFloat>(
    set: InstructionSet,
    function: VectorCall,
    arguments: &[&[F]],
) -> Vec<[F; 2]> {
    const LEN: usize = WIDEST;
    let (count, mut frame): (usize, Frame) = (arguments[0].len(), Frame::default());
    frame.reset(set);
    let (mut buffers, mut values): ([[F; LEN]; ARGUMENTS + 3], Vec<[F; 2]>) =
        ([[F::zeroed(); LEN]; _], Vec::with_capacity(count));
    for first in (0..count).step_by(LEN) {
        let len: usize = LEN.min(count - first);
        (frame.len, frame.rows) = (len, 1);
        for (buffer, argument) in buffers[..ARGUMENTS].iter_mut().zip(arguments) {
            buffer[..len].copy_from_slice(&argument[first..][..len]);
        }
        let views: [View<F>; _] = buffers.each_mut().map(|buffer| View::new(buffer.as_mut_ptr(), 0, true));
        let views: [&View<F>; _] = views.each_ref();
        // SAFETY: the buffers are apart, and each holds the one row and at least `WIDEST` entries.
        unsafe { F::call_on_block(function, &mut frame, &views[..ARGUMENTS], &views[ARGUMENTS..]) };
        values.extend((0..len).map(|place| [buffers[ARGUMENTS][place], buffers[ARGUMENTS + 1][place]]));
    }
    values
}

/// A function of `f32` by the kernel for doubles. One in two parts takes and gives sums that a double holds.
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
    let arity: usize = if let VectorCall::Of(function) = function { function.row().arity } else { 2 };
    let mut buffers: [[f64; LEN]; ARGUMENTS + 2] = [[0.0; LEN]; _];
    for (row, first) in (0..rows).flat_map(|row| (0..len).step_by(LEN).map(move |first| (row, first))) {
        let count: usize = LEN.min(len - first);
        (frame.len, frame.rows) = (count, 1);
        for (buffer, operand) in buffers[..arity].iter_mut().zip(operands) {
            // SAFETY: these are entries of the block, and nothing writes them meanwhile.
            let entries: &[F] = unsafe {
                std::slice::from_raw_parts(
                    operand.entry(row, first),
                    if operand.varies() { count } else { 1 },
                )
            };
            match entries {
                [only] => buffer.fill(only.to_f64()),
                _ => buffer.iter_mut().zip(entries).for_each(|(wide, entry)| *wide = entry.to_f64()),
            }
        }
        if let ([highs, lows, ..], true) = (&mut buffers, takes_sum) {
            highs.iter_mut().zip(lows).for_each(|(high, low)| *high += std::mem::take(low));
        }
        let views: [View<f64>; _] = buffers.each_mut().map(|buffer| View::new(buffer.as_mut_ptr(), 0, true));
        let views: [&View<f64>; _] = views.each_ref();
        // SAFETY: the buffers are apart, and each holds the one row and at least `WIDEST` entries.
        unsafe { f64::call_on_block(function, frame, &views[..ARGUMENTS], &views[ARGUMENTS..]) };
        for (part, target) in targets.iter().enumerate().take(1 + usize::from(is_in_parts(function))) {
            // SAFETY: these are entries of the block, which no operand shares.
            let entries: &mut [F] =
                unsafe { std::slice::from_raw_parts_mut(target.entry(row, first), count) };
            for (entry, &value) in entries.iter_mut().zip(&buffers[ARGUMENTS]) {
                *entry = F::from_f64(if part == 0 { value } else { value - F::from_f64(value).to_f64() });
            }
        }
    }
    (frame.len, frame.rows) = (len, rows);
}
