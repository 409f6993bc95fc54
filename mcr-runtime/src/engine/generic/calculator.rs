//! What a program needs of an arithmetic.

use mcr_core::program::Op;

use super::{Arithmetic, Given};
use crate::grid::{Axis, Coordinate};
use crate::number::Fault;

/// One arithmetic. No operation fails: a value carries its own fault, since a branch may discard it.
pub trait Calculator {
    /// The grid's type.
    type Number: Coordinate;
    /// What a table holds.
    type Value: Clone;

    /// Whether a value's bits depend on where its chain started, so that tiles must not move with the window.
    const ROUNDS_CHAINS: bool = false;

    fn given(&self, given: &Given) -> Self::Value;

    fn import(&self, number: &Self::Number) -> Self::Value;

    /// The point `index` of `axis`, as the start of a chain that stands for the points after it.
    fn start(&self, axis: &Axis<Self::Number>, index: usize) -> Self::Value {
        self.import(&axis.point(index))
    }

    /// `target` ← `target` ⊙ `by`
    fn update(&self, operation: Arithmetic, target: &mut Self::Value, by: &Self::Value);

    /// `target` ← `a` ⊙ `b`
    #[inline(always)]
    fn combine(&self, operation: Arithmetic, target: &mut Self::Value, a: &Self::Value, b: &Self::Value) {
        target.clone_from(a);
        self.update(operation, target, b);
    }

    /// A function, a power or a comparison, of as many of `operands` as it takes.
    fn call(&self, op: Op, operands: [&Self::Value; 3]) -> Self::Value;

    /// Whether `condition` holds, if that is known.
    fn truth(&self, condition: &Self::Value) -> Option<bool>;

    /// A value for a branch whose `condition` is not known.
    fn either(&self, condition: &Self::Value, _branches: [&Self::Value; 2]) -> Self::Value {
        condition.clone()
    }

    /// `value`, marked with the `fault` that kept it from being a number.
    fn faulty(&self, value: &Self::Value, _fault: Fault) -> Self::Value {
        value.clone()
    }

    /// Runs a simple sum chain into `targets` and returns `true`, if the calculator has a faster way than by `update`.
    fn run_sums(&self, _components: &[&Self::Value], _targets: &mut [Self::Value]) -> bool {
        false
    }

    /// Readies a sine and a cosine of one angle for [`rotate`](Self::rotate).
    fn pair(&self, _phasor: &mut [Self::Value; 2]) {}

    /// Adds the angle of `by` to that of `phasor`. Each is a sine and a cosine.
    fn rotate(&self, phasor: &mut [Self::Value; 2], by: &[Self::Value; 2], spare: &mut [Self::Value; 2]) {
        rotate_by_parts(self, phasor, by, spare);
    }

    /// `value` as a number with all its bits, for an axis or a user's function.
    fn number(&self, value: &Self::Value) -> Result<Self::Number, Fault>;

    /// Writes `value` to the grid, which somewhere reaches the magnitude `scale`.
    fn export(&self, value: &Self::Value, _scale: f64, out: &mut Self::Number) -> Result<(), Fault> {
        *out = self.number(value)?;
        Ok(())
    }

    /// How wide a set of numbers it stands for.
    fn spread(&self, _value: &Self::Value) -> f64 {
        0.0
    }

    /// Its real and imaginary parts, roughly. A part that is not zero does not become zero.
    fn approximate(&self, value: &Self::Value) -> [f64; 2];
}

/// The addition theorem, in four multiplications and two additions.
pub(super) fn rotate_by_parts<D: Calculator + ?Sized>(
    calculator: &D,
    [sine, cosine]: &mut [D::Value; 2],
    [by_sine, by_cosine]: &[D::Value; 2],
    [cross, both_sines]: &mut [D::Value; 2],
) {
    calculator.combine(Arithmetic::Mul, cross, cosine, by_sine);
    calculator.combine(Arithmetic::Mul, both_sines, sine, by_sine);
    calculator.update(Arithmetic::Mul, sine, by_cosine);
    calculator.update(Arithmetic::Add, sine, cross);
    calculator.update(Arithmetic::Mul, cosine, by_cosine);
    calculator.update(Arithmetic::Sub, cosine, both_sines);
}

/// A type whose grids run on a program.
pub trait GridNumber: Coordinate {
    /// The arithmetic of the fast program.
    type Fast: Calculator<Number = Self>;
    /// The arithmetic of the plain program, and of the axes.
    type Plain: Calculator<Number = Self>;

    /// Whether the parts of a number are doubles.
    const IS_DOUBLE: bool = false;

    /// The relative error of the plain arithmetic, or 0 if it is exact.
    fn epsilon(bits: u32) -> f64;

    /// The bits of the whole numbers that the plain arithmetic holds exactly, if it rounds real numbers.
    fn whole_bits(_bits: u32) -> Option<u64> {
        None
    }

    /// The fast arithmetic for results of `bits` bits, from chains that lose `guard` bits.
    fn fast(bits: u32, guard: u32, has_branches: bool) -> Self::Fast;

    /// The plain arithmetic for results of `bits` bits.
    fn plain(bits: u32) -> Self::Plain;
}
