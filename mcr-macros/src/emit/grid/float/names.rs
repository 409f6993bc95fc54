//! Names for temporaries, which say what each holds.

use mcr_symbolic::graph::Comparison;
use mcr_symbolic::plan::float::{Fact, Instruction, Value, ValueId, VectorCall};
use proc_macro2::{Ident, Span};

use super::Emitter;

/// The user's spelling as a part of a name, if it is short and plain.
fn word<'a>(spelling: &'a str, otherwise: &'a str) -> String {
    let is_plain: bool = spelling.len() <= 24
        && spelling.starts_with(|first: char| first.is_ascii_alphabetic())
        && spelling.chars().all(|character| character.is_ascii_alphanumeric() || character == '_');
    if is_plain { spelling } else { otherwise }.to_ascii_lowercase()
}

fn ident(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

impl Emitter<'_> {
    // Value names end in a number and these in a word, so the two never meet.
    pub(super) fn parameter_name(&self, index: usize) -> Ident {
        ident(&format!("{}_{index}_read", word(&self.task.names.parameters[index], "value")))
    }

    pub(super) fn function_name(&self, index: usize) -> Ident {
        ident(&format!("{}_{index}_call", word(&self.task.names.functions[index], "function")))
    }

    pub(super) fn table_name(&self, value: ValueId) -> Ident {
        ident(&format!("{}_table", self.name(value)))
    }

    pub(super) fn name(&self, value: ValueId) -> Ident {
        ident(&format!("{}_{}", self.role(value), value.index()))
    }

    pub(super) fn names(&self, values: &[ValueId]) -> Vec<Ident> {
        values.iter().map(|&value| self.name(value)).collect()
    }

    pub(super) fn tables(&self, values: &[ValueId]) -> Vec<Ident> {
        values.iter().map(|&value| self.table_name(value)).collect()
    }

    /// The names of the truth values among `values`.
    pub(super) fn truth_names(&self, values: &[ValueId]) -> Vec<Ident> {
        values.iter().filter(|&&value| self.flow.is_truth(value)).map(|&value| self.name(value)).collect()
    }

    fn role(&self, value: ValueId) -> String {
        let names = &self.task.names;
        let of_axis = |axis: usize, suffix: &str| word(&names.axes[axis], "axis") + suffix;
        match self.flow[value] {
            Value::Number(_) | Value::Always => "constant".into(),
            Value::Parameter(index) | Value::Flag(index) => word(&names.parameters[index], "value"),
            Value::Fact(Fact::Start(axis)) => of_axis(axis, "_start"),
            Value::Fact(Fact::Step(axis)) => of_axis(axis, "_step"),
            Value::Fact(Fact::Reach(axis)) => of_axis(axis, "_reach"),
            Value::Fact(Fact::Scatter(axis)) => of_axis(axis, "_scatter"),
            Value::Fact(Fact::AxisSteps) => "axis_steps".into(),
            Value::Fact(Fact::BlockSteps) => "block_steps".into(),
            Value::Fact(Fact::Scale(_)) => "scale".into(),
            Value::Fact(Fact::Looseness(_)) => "looseness".into(),
            Value::Point(axis, level) => {
                of_axis(axis, if level == self.flow.axis_level(axis) { "" } else { "_at_block" })
            }
            Value::Steps(_) => "steps".into(),
            Value::Apply(Instruction::User(index), _) => word(&names.functions[index], "function"),
            Value::Apply(instruction, _) => {
                format!("{}{}", instruction_role(instruction), self.part_in_chain(value))
            }
        }
    }

    /// A vector call on some digits of the chain's axis is a chain's seed, or its step from the seed.
    fn part_in_chain(&self, value: ValueId) -> &'static str {
        let [_, block, offset] = self.flow.digits();
        let is_vector: bool = matches!(self.flow.instruction(value), Some(Instruction::Vector(_)));
        match self.flow.level(value) & self.flow.axis_level(self.flow.chain_axis) {
            digits if !is_vector || digits == self.flow.axis_level(self.flow.chain_axis) => "",
            digits if digits & offset != 0 => "_step",
            digits if digits & block != 0 => "_seed",
            _ => "",
        }
    }
}

fn instruction_role(instruction: Instruction) -> &'static str {
    match instruction {
        Instruction::Add | Instruction::MulAdd | Instruction::Fused => "sum",
        Instruction::Sub => "difference",
        Instruction::Mul => "product",
        Instruction::Div | Instruction::Quotient => "quotient",
        Instruction::Neg => "negated",
        Instruction::Abs => "size",
        Instruction::Sqrt => "root",
        Instruction::Floor => "floor",
        Instruction::Ceil => "ceiling",
        Instruction::Compare(Comparison::Less) => "is_less",
        Instruction::Compare(Comparison::AtMost) => "is_within",
        Instruction::Compare(Comparison::Equal) => "is_equal",
        Instruction::And => "both",
        Instruction::Or => "either",
        Instruction::Not => "is_not",
        Instruction::Select => "chosen",
        Instruction::Min => "lesser",
        Instruction::Max => "greater",
        Instruction::InverseBound | Instruction::RoughInverse | Instruction::InverseRoot => "inverse",
        Instruction::Snap | Instruction::Peak => "settled",
        Instruction::Call(function)
        | Instruction::Vector(
            VectorCall::Of(function) | VectorCall::OfSum(function) | VectorCall::High(function),
        ) => function.name(),
        Instruction::Vector(VectorCall::Low(_)) => "rest",
        Instruction::Vector(VectorCall::SinCos) => "waves",
        Instruction::Power | Instruction::Vector(VectorCall::Power | VectorCall::FixedPower) => "power",
        Instruction::User(_) => "function",
    }
}
