//! The kernels of interpreted arithmetic. They round as a macro's code for the same values does.

use mcr_core::plan::float::Instruction;
#[cfg(feature = "interpreter")]
use {
    super::pass::{Frame, View, run_kernel},
    crate::simd::Float,
};

/// The most operands of an operation.
pub const OPERANDS: usize = 7;

#[cfg(feature = "interpreter")]
macro_rules! count {
    ($($operand:ident)*) => { [$(stringify!($operand)),*].len() };
}

macro_rules! operations {
    (
        instructions { $([$instruction:pat]($($input:ident),+) = $output:expr;)* }
        values { $($value:ident($($operand:ident),+) = $result:expr;)* }
        checks { $($check:ident($($checked:ident),+) = $holds:expr;)* }
    ) => {
        /// What one pass of arithmetic does. A truth value is 1 or 0. A check has no result, and doubts the points where it fails.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Operation {
            /// One instruction that is no call.
            Single(Instruction),
            $(#[doc = concat!("`", stringify!($result), "`")] $value,)*
            $(#[doc = concat!("Checks `", stringify!($holds), "`")] $check,)*
        }

        /// Runs `operation` on a block.
        ///
        /// # Safety
        ///
        /// As for a pass: see `Frame::run`.
        #[cfg(feature = "interpreter")]
        pub(crate) unsafe fn apply<F: Float>(operation: Operation, frame: &mut Frame, operands: &[&View<F>], targets: &[&View<F>]) {
            use {Instruction::*, mcr_core::program::Comparison::{AtMost, Equal, Less}};
            match operation {
                $(Operation::Single($instruction) => run_kernel!(
                    frame, Arithmetic, operands, targets, count!($($input)+) => 1, |[$($input),+]| ([$output], None)
                ),)*
                Operation::Single(Call(_) | Power | User(_) | Vector(_)) => unreachable!("a plan makes every call a pass of its own"),
                $(Operation::$value => run_kernel!(
                    frame, Arithmetic, operands, targets, count!($($operand)+) => 1, |[$($operand),+]| ([$result], None)
                ),)*
                $(Operation::$check => run_kernel!(
                    frame, Arithmetic, operands, targets, count!($($checked)+) => 0, |[$($checked),+]| ([], Some($holds))
                ),)*
            }
        }
    };
}

operations! {
    instructions {
        [Neg](a) = -a;
        [Abs](a) = a.abs();
        [Sqrt](a) = a.root();
        [Floor](a) = a.floor();
        [Ceil](a) = a.ceil();
        [InverseBound](a) = a.inverse_bound();
        [RoughInverse](a) = a.rough_inverse();
        [InverseRoot](a) = a.inverse_root();
        [Not](a) = (!a.is_set()).flag();
        [Add](a, b) = a + b;
        [Sub](a, b) = a - b;
        [Mul | And](a, b) = a * b;
        [Div](a, b) = a.divide(b);
        [Min](a, b) = a.min(b);
        [Max](a, b) = a.max(b);
        [Peak](a, b) = a.peak(b);
        [Compare(Less)](a, b) = a.less(b).flag();
        [Compare(AtMost)](a, b) = a.at_most(b).flag();
        [Compare(Equal)](a, b) = a.equals(b).flag();
        [Or](a, b) = (a.is_set() | b.is_set()).flag();
        [MulAdd | Fused](a, b, c) = a.mul_add(b, c);
        [Quotient](a, b, c) = a.quotient(b, c);
        [Snap](a, b, c) = a.snap(b, c);
        [Select](a, b, c) = a.is_set().select(b, c);
    }
    values {
        Copy(a) = a;
        // The commonest groups, each as one pass.
        SizeTimes(a, b) = a.abs() * b;
        SizeMulAdd(a, b, c) = a.abs().mul_add(b, c);
        NegMulAdd(a, b, c) = (-a).mul_add(b, c);
        ProductPlus(a, b, c) = a * b + c;
        ProductMinus(a, b, c) = a * b - c;
        MinusProduct(a, b, c) = a - b * c;
        SumTimes(a, b, c) = (a + b) * c;
        DifferenceTimes(a, b, c) = (a - b) * c;
        MinusSum(a, b, c) = a - (b + c);
        ThreeTerms(a, b, c) = a + b + c;
        ThreeFactors(a, b, c) = a * b * c;
        RootOfSum(a, b) = (a + b).root();
        TwoProducts(a, b, c, d) = a.mul_add(b, c * d);
        SumOfProducts(a, b, c, d) = a * b + c * d;
        DifferenceOfProducts(a, b, c, d) = a * b - c * d;
        DifferenceOfSums(a, b, c, d) = (a + b) - (c + d);
        SelectByLess(a, b, c, d) = a.less(b).select(c, d);
        SelectByEqual(a, b, c, d) = a.equals(b).select(c, d);
        SelectBySize(a, b, c, d) = a.abs().at_most(b).select(c, d);
        // A quick wave, from its seed and its step. A sine keeps the zero of its argument.
        QuickCosine(a, b, c, d, e) = a.mul_add(b, c * d).peak(e);
        QuickSine(a, b, c, d, e, f) = f.equals(0.0).select(f, a.mul_add(b, c * d).peak(e));
        QuickSineOfSum(a, b, c, d, e, f, g) = (f + g).equals(0.0).select(f + g, a.mul_add(b, c * d).peak(e));
        // A growth, which is 1 + a where that exponent is within b of zero.
        Growth(a, b, c) = a.abs().at_most(b).select(a + 1.0, c);
        QuickGrowthOfSum(a, b, c, d, e) = (a + b).abs().at_most(c).select(a + b + 1.0, d * e);
        QuickGrowthOfDifference(a, b, c, d, e) = (a - b).abs().at_most(c).select(a - b + 1.0, d * e);
        // A corrected growth: the product of its seed and its step, and its residual.
        CorrectedGrowth(a, b, c) = (a * b).mul_add(c, a * b);
        // The step of a corrected wave: the seed's sine a, negated for a cosine, and its cosine b, the residual c, and the step's sine d and cosine e.
        SineStep(a, b, c, d, e, f, g) = a.mul_add((-c).mul_add(d, e), b * c.mul_add(e, d)).snap(f, g);
        CosineStep(a, b, c, d, e, f, g) = a.mul_add(c.mul_add(e, d), b * (-c).mul_add(d, e)).snap(f, g);
    }
    checks {
        Check(a) = a.is_set();
        CheckLess(a, b) = a.less(b);
        CheckAtMost(a, b) = a.at_most(b);
        CheckCeiling(a, b) = !a.less(b.abs());
        CheckFloor(a, b) = a.at_most(b.abs());
        CheckClear(a, b) = a.less(b.abs());
        CheckWithin(a, b) = a.abs().at_most(b);
        CheckBetweenOrZero(a, b, c) = a.less(b) & b.less(c) | b.equals(0.0);
        CheckEitherFloor(a, b, c) = a.at_most(b.abs()) | a.at_most(c);
    }
}
