//! A pass of arithmetic as the operations of the runtime's interpreter. Each of those is a loop, so the commonest groups of instructions become one.

use std::collections::{HashMap, HashSet};

use mcr_runtime::simd::operations::{OPERANDS, Operation};
use mcr_symbolic::graph::Comparison::{AtMost, Equal, Less};
use mcr_symbolic::plan::float::{ArithmeticPass, Dataflow, Instruction, ValueId};

/// An operation, its operands, and the value that it gives unless it is a check.
pub(super) type Line = (Operation, Vec<ValueId>, Option<ValueId>);

/// A tree of instructions. Its leaves, by their numbers, are the operands of an operation.
enum Pattern {
    Operand(usize),
    Number(f64),
    /// A cheap part that is computed again, whoever else reads it.
    Again(&'static Pattern),
    Of(Instruction, &'static [Pattern]),
}

macro_rules! pattern {
    ($place:literal) => { Pattern::Operand($place) };
    ([$number:literal]) => { Pattern::Number($number) };
    ({$($part:tt)+}) => { Pattern::Again(&pattern!(($($part)+))) };
    (($comparison:ident ? $($operand:tt)+)) => { Pattern::Of(Instruction::Compare($comparison), &[$(pattern!($operand)),+]) };
    (($instruction:ident $($operand:tt)+)) => { Pattern::Of(Instruction::$instruction, &[$(pattern!($operand)),+]) };
}

macro_rules! patterns {
    ($($operation:ident = $($pattern:tt)|+;)*) => { &[$($((Operation::$operation, pattern!($pattern)),)+)*] };
}

/// The first that matches is taken.
const GROUPS: &[(Operation, Pattern)] = patterns! {
    SineStep = (Snap (MulAdd 0 (MulAdd (Neg 2) 3 4) (Mul 1 (MulAdd 2 4 3))) 5 6);
    CosineStep = (Snap (MulAdd 0 (MulAdd 2 4 3) (Mul 1 (MulAdd (Neg 2) 3 4))) 5 6);
    QuickSineOfSum = (Select (Equal ? {Add 5 6} [0.0]) {Add 5 6} (Peak (MulAdd 0 1 (Mul 2 3)) 4));
    QuickSine = (Select (Equal ? 5 [0.0]) 5 (Peak (MulAdd 0 1 (Mul 2 3)) 4));
    QuickCosine = (Peak (MulAdd 0 1 (Mul 2 3)) 4);
    QuickGrowthOfSum = (Select (AtMost ? (Abs {Add 0 1}) 2) (Add [1.0] {Add 0 1}) (Mul 3 4));
    QuickGrowthOfDifference = (Select (AtMost ? (Abs {Sub 0 1}) 2) (Add [1.0] {Sub 0 1}) (Mul 3 4));
    Growth = (Select (AtMost ? (Abs 0) 1) (Add [1.0] 0) 2);
    CorrectedGrowth = (MulAdd {Mul 0 1} 2 {Mul 0 1});
    DifferenceOfSums = (Sub (Add 0 1) (Add 2 3));
    TwoProducts = (MulAdd 0 1 (Mul 2 3));
    NegMulAdd = (MulAdd (Neg 0) 1 2) | (Fused (Neg 0) 1 2);
    SizeMulAdd = (MulAdd (Abs 0) 1 2) | (MulAdd 1 (Abs 0) 2);
    SizeTimes = (Mul (Abs 0) 1) | (Mul 1 (Abs 0));
    SumOfProducts = (Add (Mul 0 1) (Mul 2 3));
    DifferenceOfProducts = (Sub (Mul 0 1) (Mul 2 3));
    ThreeFactors = (Mul (Mul 0 1) 2) | (Mul 2 (Mul 0 1));
    SumTimes = (Mul (Add 0 1) 2) | (Mul 2 (Add 0 1));
    DifferenceTimes = (Mul (Sub 0 1) 2) | (Mul 2 (Sub 0 1));
    ProductPlus = (Add (Mul 0 1) 2) | (Add 2 (Mul 0 1));
    ThreeTerms = (Add (Add 0 1) 2) | (Add 2 (Add 0 1));
    ProductMinus = (Sub (Mul 0 1) 2);
    MinusProduct = (Sub 0 (Mul 1 2));
    MinusSum = (Sub 0 (Add 1 2));
    RootOfSum = (Sqrt (Add 0 1));
    SelectByLess = (Select (Less ? 0 1) 2 3);
    SelectByEqual = (Select (Equal ? 0 1) 2 3);
    SelectBySize = (Select (AtMost ? (Abs 0) 1) 2 3);
};

const CHECKS: &[(Operation, Pattern)] = patterns! {
    CheckEitherFloor = (Or (AtMost ? 0 (Abs 1)) (AtMost ? 0 2));
    CheckBetweenOrZero = (Or (And (Less ? 0 1) (Less ? 1 2)) (Equal ? 1 [0.0]));
    CheckCeiling = (Not (Less ? 0 (Abs 1)));
    CheckFloor = (AtMost ? 0 (Abs 1));
    CheckWithin = (AtMost ? (Abs 0) 1);
    CheckClear = (Less ? 0 (Abs 1));
    CheckAtMost = (AtMost ? 0 1);
    CheckLess = (Less ? 0 1);
};

/// The lines of `arithmetic`, with operands first and each check as early as it can be.
pub(super) fn lines(flow: &Dataflow, arithmetic: &ArithmeticPass) -> Vec<Line> {
    let mut reads: HashMap<ValueId, usize> = HashMap::new();
    for &read in arithmetic.body.iter().flat_map(|&value| flow.operands(value)).chain(&arithmetic.results) {
        *reads.entry(read).or_default() += 1;
    }
    let selector: Selector<'_> = Selector { flow, body: &arithmetic.body, reads };
    let (mut lines, mut pending): (Vec<Line>, Vec<ValueId>) = (Vec::new(), Vec::from_iter(arithmetic.sure));
    while let Some(condition) = pending.pop() {
        if selector.made_by(condition, Instruction::And) {
            pending.extend(flow.operands(condition));
        } else {
            let (operation, operands) =
                selector.first_match(CHECKS, condition).unwrap_or((Operation::Check, vec![condition]));
            lines.push((operation, operands, None));
        }
    }
    let mut needed: HashSet<ValueId> =
        lines.iter().flat_map(|check| &check.1).chain(&arithmetic.results).copied().collect();
    for &value in arithmetic.body.iter().rev() {
        if needed.contains(&value) {
            let (operation, operands) = selector
                .first_match(GROUPS, value)
                .or_else(|| {
                    Some((Operation::Single(flow.instruction(value)?), flow.operands(value).to_vec()))
                })
                .expect("a pass computes no leaf");
            needed.extend(&operands);
            lines.push((operation, operands, Some(value)));
        }
    }
    lines.sort_by_key(|(_, operands, value)| (value.or(operands.iter().copied().max()), value.is_none()));
    lines
}

struct Selector<'a> {
    flow: &'a Dataflow,
    body: &'a [ValueId],
    reads: HashMap<ValueId, usize>,
}

impl Selector<'_> {
    /// Whether this pass makes `value` by `instruction`.
    fn made_by(&self, value: ValueId, instruction: Instruction) -> bool {
        self.flow.instruction(value) == Some(instruction) && self.body.binary_search(&value).is_ok()
    }

    fn first_match(
        &self,
        patterns: &[(Operation, Pattern)],
        value: ValueId,
    ) -> Option<(Operation, Vec<ValueId>)> {
        patterns.iter().find_map(|(operation, pattern)| {
            let mut operands: [Option<ValueId>; OPERANDS] = [None; OPERANDS];
            self.matches(pattern, value, &mut operands)
                .then(|| (*operation, operands.into_iter().flatten().collect()))
        })
    }

    /// A value that others read too is computed again only if that is next to free.
    fn matches(&self, pattern: &Pattern, value: ValueId, found: &mut [Option<ValueId>; OPERANDS]) -> bool {
        let (instruction, parts): (Instruction, &[Pattern]) = match *pattern {
            Pattern::Operand(place) => return *found[place].get_or_insert(value) == value,
            Pattern::Number(number) => return self.flow.as_number(value) == Some(number),
            Pattern::Again(part) => return self.matches(part, value, found),
            Pattern::Of(instruction, parts) => (instruction, parts),
        };
        self.made_by(value, instruction)
            && parts.iter().zip(self.flow.operands(value)).all(|(part, &operand)| {
                let is_free: bool = matches!(
                    part,
                    Pattern::Operand(_)
                        | Pattern::Number(_)
                        | Pattern::Again(_)
                        | Pattern::Of(Instruction::Abs | Instruction::Neg | Instruction::Compare(_), _)
                );
                (is_free || self.reads[&operand] == 1) && self.matches(part, operand, found)
            })
    }
}
