//! The terms of the engine for `f64` and `f32`.

use crate::function::Function;
use crate::program::Comparison;

/// A set of dimensions, one bit each, with the slowest in the lowest bit.
///
/// Each axis is one dimension, but for the chain's axis, whose index has three digits: span, block
/// and offset.
pub type Level = u8;

/// One operation on floats. All but the calls are rounded as IEEE 754 says.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs, reason = "the others are the operations of their names")]
pub enum Instruction {
    Add,
    Sub,
    Mul,
    Div,
    Neg,
    /// a·b + c, fused or not.
    MulAdd,
    /// The same, fused. Only the precise variant has it.
    Fused,
    Abs,
    Sqrt,
    Floor,
    Ceil,
    /// A NaN gives way to the other operand, as in Rust, and a tie goes to the first.
    Min,
    Max,
    /// a/b, given c: the rounded 1/b where that is moderate, and NaN elsewhere.
    Quotient,
    /// At least 1/|a| for a normal a, and not much more.
    InverseBound,
    /// 1/a within 10⁻⁷, for a normal positive a that is not huge.
    RoughInverse,
    /// 1/√x within 1.1 ε, for a finite x other than zero.
    InverseRoot,
    /// ±1 where |a| ≥ b, and a elsewhere.
    Peak,
    /// Zero unless |a| > b, ±1 where |a| ≥ c, and a elsewhere.
    Snap,
    Compare(Comparison),
    And,
    Or,
    Not,
    Select,
    /// The plain loop's scalar function.
    Call(Function),
    /// The plain loop's scalar power.
    Power,
    /// The host's function on the other operands where the first holds, and zero elsewhere.
    User(usize),
    /// A vector function.
    Vector(VectorCall),
}

/// A function that runs on SIMD lanes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs, reason = "`Low` goes with `High`")]
pub enum VectorCall {
    /// The vector form of this function.
    Of(Function),
    /// The first operand to the power of the second.
    Power,
    /// The same for an exponent that is the same everywhere. It is faster, and errs by more.
    FixedPower,
    /// The sine and the cosine, which a schedule makes one pass.
    SinCos,
    /// This wave at the sum of two operands, of which the second is slight.
    OfSum(Function),
    /// The two floats whose sum is this function, or outside its range NaN. A wave takes a sum too.
    High(Function),
    Low(Function),
}

impl Instruction {
    /// Whether it is a call, and so a pass of its own.
    pub fn is_call(self) -> bool {
        matches!(self, Self::Call(_) | Self::Power | Self::User(_) | Self::Vector(_))
    }
}

/// Where a pass reads or writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each indexes the stage's list of its name")]
pub enum Slot {
    Constant(usize),
    Input(usize),
    Result(usize),
    Register(usize),
}

/// How the chains of a plan need their axis cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Blocks {
    /// Not at all: the offset is the whole index.
    Whole,
    /// Into blocks and offsets, for chains of length one.
    Linear,
    /// Into spans, blocks and offsets, for chains of length two.
    Quadratic,
}

/// An axis in which each component of a formula is even or odd.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mirror {
    /// The axis.
    pub axis: usize,
    /// The odd components, one bit each.
    pub odd: u64,
}

/// One range of a proof that the checks hold on a whole tile. An operand is the index of an earlier step, and the last is repeated.
#[derive(Clone, Copy, Debug)]
pub enum ProofStep<C = usize> {
    /// That of an input of the last stage, by its index.
    Input(usize),
    /// That of a value on no dimension.
    Constant(C),
    /// That of the points of the only axis.
    Points,
    /// That of a chain of waves.
    Wave,
    /// That of a scalar call.
    Unknown,
    /// That of what a rounding lost of this step.
    Rest(usize),
    /// That of arithmetic or a vector function.
    Apply(Instruction, [usize; 3]),
}

impl<C> ProofStep<C> {
    /// The same step, with the index of its constant among the stage's.
    pub fn indexed(self, index: impl FnOnce(C) -> usize) -> ProofStep {
        match self {
            Self::Constant(constant) => ProofStep::Constant(index(constant)),
            Self::Input(input) => ProofStep::Input(input),
            Self::Points => ProofStep::Points,
            Self::Wave => ProofStep::Wave,
            Self::Unknown => ProofStep::Unknown,
            Self::Rest(whole) => ProofStep::Rest(whole),
            Self::Apply(instruction, operands) => ProofStep::Apply(instruction, operands),
        }
    }
}
