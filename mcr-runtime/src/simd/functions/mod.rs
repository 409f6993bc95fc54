//! Elementary functions on lanes.
//!
//! A lane's result depends on that lane alone. Lanes outside a kernel's range take the scalar function in doubles, as do all lanes
//! on hardware without a fused multiply-add. The polynomials are minimax or Chebyshev fits, for `f32` and then for `f64`, each within
//! ε/5 of its function.

mod arcs;
mod exponential;
mod kernels;
mod logarithm;
mod special;
mod tabled;
mod trigonometric;
pub(crate) mod twofold;

use super::pass::{Frame, View};
use super::{InstructionSet, WIDEST};
use crate::number::{self, Float};

/// A function that has a vector form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
    Expm1,
    Ln,
    Log2,
    Log10,
    Ln1p,
    Cbrt,
    /// The root of the first input whose degree is the second.
    Root,
    Erf,
    /// The sine of the sum of two inputs, of which the second is slight.
    SinOfSum,
    CosOfSum,
    /// These give their value as the sum of two outputs, or outside their range two NaNs. The waves take a sum too.
    SinInParts,
    CosInParts,
    ExpInParts,
    LnInParts,
    Atan2InParts,
}

impl VectorFunction {
    /// Whether its value is the sum of its outputs.
    pub(crate) fn is_in_parts(self) -> bool {
        matches!(
            self,
            Self::SinInParts | Self::CosInParts | Self::ExpInParts | Self::LnInParts | Self::Atan2InParts
        )
    }

    pub(crate) fn scalar(self, x: f64, second: f64) -> [f64; 2] {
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
            Self::Expm1 => x.exp_m1(),
            Self::Ln => x.ln(),
            Self::Log2 => x.log2(),
            Self::Log10 => x.log10(),
            Self::Ln1p => x.ln_1p(),
            Self::Cbrt => x.cbrt(),
            Self::Root => number::special::root(x, second),
            Self::Erf => number::special::erf(x),
            Self::SinOfSum => (x.sin() * second.cos() + x.cos() * second.sin()).clamp(-1.0, 1.0),
            Self::CosOfSum => (x.cos() * second.cos() - x.sin() * second.sin()).clamp(-1.0, 1.0),
            Self::SinInParts | Self::CosInParts | Self::ExpInParts | Self::LnInParts | Self::Atan2InParts => {
                f64::NAN
            }
        };
        [value; 2]
    }
}

/// Runs `function` on a block. The targets are its results, and for a power two more that it may work in.
///
/// # Safety
///
/// As for a pass: see `Frame::run`.
pub(crate) unsafe fn apply<F: Float>(
    function: VectorFunction,
    frame: &mut Frame,
    operands: &[&View<F>],
    targets: &[&View<F>],
) {
    let (len, set): (usize, InstructionSet) = (frame.len, frame.set);
    if F::IS_SINGLE && function.is_in_parts() && set.fuses() {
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
    let values: Vec<[f64; 2]> = match F::IS_SINGLE && set.fuses() {
        true => evaluate(set, function, &first, &second),
        false => first.iter().zip(&second).map(|(&x, &y)| function.scalar(x, y)).collect(),
    };
    for (&(row, column), values) in outside.iter().zip(values) {
        for (target, value) in targets
            .iter()
            .zip(values)
            .take(1 + usize::from(function == VectorFunction::SinCos || function.is_in_parts()))
        {
            // SAFETY: likewise.
            unsafe { *target.entry(row, column) = F::from_f64(value) };
        }
    }
}

/// `function` of each of `first`, with `second` as its other argument.
pub fn evaluate<F: Float>(
    set: InstructionSet,
    function: VectorFunction,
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
        unsafe { F::call(function, &mut frame, &views[..2], &views[2..]) };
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
    function: VectorFunction,
    frame: &mut Frame,
    operands: &[&View<F>],
    targets: &[&View<F>],
) {
    const LEN: usize = 4 * WIDEST;
    let (len, rows): (usize, usize) = (frame.len, frame.rows);
    let takes_sum: bool = matches!(function, VectorFunction::SinInParts | VectorFunction::CosInParts);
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
        unsafe { f64::call(function, frame, &[&views[0], &views[1]], &[&views[2], &views[3]]) };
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
