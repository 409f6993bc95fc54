//! One value as a C statement.

use mcr_symbolic::graph::Function;
use mcr_symbolic::plan::float::{Dataflow, Instruction, Value, ValueId, VectorCall};
use mcr_symbolic::syntax::NumberType;

use super::Text;
use crate::Scalar;

#[derive(Clone, Copy)]
pub(super) struct Writer<'a> {
    pub(super) flow: &'a Dataflow,
}

/// `number` as a double.
pub(super) fn double(number: f64) -> String {
    match number {
        _ if number.is_nan() => "NAN".into(),
        _ if number.is_sign_negative() => format!("(-{})", double(-number)),
        f64::INFINITY => "INFINITY".into(),
        _ => format!("{number:?}"),
    }
}

impl Writer<'_> {
    fn is_single(self) -> bool {
        self.flow.number_type == NumberType::F32
    }

    fn tiny(self) -> f64 {
        if self.is_single() { f32::MIN_POSITIVE.into() } else { f64::MIN_POSITIVE }
    }

    /// The C type of its numbers.
    pub(super) fn real(self) -> &'static str {
        if self.is_single() { "float" } else { "double" }
    }

    /// `number`, rounded to that type.
    pub(super) fn literal(self, number: f64) -> String {
        if self.is_single() {
            format!("((float){})", double(f64::from(number as f32)))
        } else {
            double(number)
        }
    }

    /// A literal, or the name that `value` is defined under.
    pub(super) fn name(self, value: ValueId) -> String {
        match self.flow[value] {
            Value::Number(bits) => self.literal(f64::from_bits(bits)),
            Value::Always => "1".into(),
            _ => format!("v{}", value.index()),
        }
    }

    /// The constant tables that `values` read.
    pub(super) fn tables(self, text: &mut Text, values: &[ValueId]) {
        if values
            .iter()
            .any(|&value| self.flow.instruction(value) == Some(Instruction::Call(Function::Factorial)))
        {
            let entries: Vec<String> = (0..=171).map(|n| double(f64::from(n).factorial())).collect();
            text.line("static const double factorials[] = {");
            entries.chunks(4).for_each(|row| text.line(row.join(", ") + ","));
            text.line("};");
        }
    }

    /// Defines `value`, unless it is a literal.
    pub(super) fn define(
        self,
        text: &mut Text,
        value: ValueId,
        operand: &dyn Fn(ValueId) -> String,
        leaf: &dyn Fn(&Value) -> String,
    ) {
        let expression: String = match &self.flow[value] {
            Value::Number(_) | Value::Always => return,
            Value::Apply(instruction, operands) => {
                let [a, b, c] =
                    [0, 1, 2].map(|place: usize| operand(operands[place.min(operands.len() - 1)]));
                let mut lines: Vec<String> = self
                    .expression(*instruction, &a, &b, &c)
                    .replace("{v}", &self.name(value))
                    .lines()
                    .map(|line| line.trim().into())
                    .collect();
                let last: String = lines.pop().unwrap_or_default();
                lines.into_iter().for_each(|line| text.line(line));
                last
            }
            other => leaf(other),
        };
        text.line(format!(
            "const {} {} = {expression};",
            if self.flow.is_truth(value) { "int" } else { self.real() },
            self.name(value)
        ));
    }

    /// Lines of C, of which the last is the value. `{v}` stands for its name.
    fn expression(self, instruction: Instruction, a: &str, b: &str, c: &str) -> String {
        let suffix: &str = if self.is_single() { "f" } else { "" };
        let call = |function: Function, suffix: &str| {
            let blanks = function.row().arguments.iter().map(|name| format!("{{{name}}}"));
            blanks.zip([a, b, c]).fold(function.row().c.replace("{f}", suffix), |code, (blank, argument)| {
                code.replace(&blank, argument)
            })
        };
        match instruction {
            Instruction::Add => format!("{a} + {b}"),
            Instruction::Sub => format!("{a} - {b}"),
            Instruction::Mul => format!("{a} * {b}"),
            Instruction::Div => format!("{a} / {b}"),
            Instruction::Neg => format!("-{a}"),
            Instruction::MulAdd => format!("{a} * {b} + {c}"),
            Instruction::Abs => call(Function::Abs, suffix),
            Instruction::Sqrt => call(Function::Sqrt, suffix),
            Instruction::Floor => call(Function::Floor, suffix),
            Instruction::Ceil => call(Function::Ceil, suffix),
            Instruction::Compare(comparison) => format!("{a} {} {b}", comparison.symbol()),
            Instruction::And => format!("{a} & {b}"),
            Instruction::Or => format!("{a} | {b}"),
            Instruction::Not => format!("!{a}"),
            Instruction::Select => format!("{a} ? {b} : {c}"),
            Instruction::Min => call(Function::Min, suffix),
            Instruction::Max => call(Function::Max, suffix),
            Instruction::Quotient => format!("((void){c}, {a} / {b})"),
            Instruction::InverseRoot => format!("1 / sqrt{suffix}({a})"),
            Instruction::InverseBound => {
                format!("1 / fmax{suffix}(fabs{suffix}({a}), {})", self.literal(self.tiny()))
            }
            Instruction::Snap => format!(
                "fabs{suffix}({a}) >= {c} ? copysign{suffix}(1, {a}) : fabs{suffix}({a}) > {b} ? {a} : 0"
            ),
            Instruction::Peak => format!("fabs{suffix}({a}) >= {b} ? copysign{suffix}(1, {a}) : {a}"),
            Instruction::Power => format!("pow{suffix}({a}, {b})"),
            Instruction::Call(function) => call(function, suffix),
            // The vector functions work in doubles.
            Instruction::Vector(VectorCall::Power | VectorCall::FixedPower) => format!("pow({a}, {b})"),
            Instruction::Vector(VectorCall::Of(function)) => call(function, ""),
            Instruction::User(_) => unreachable!("such a formula was refused"),
            Instruction::Vector(VectorCall::SinCos) => unreachable!("it is a pass and no value"),
            Instruction::Fused
            | Instruction::RoughInverse
            | Instruction::Vector(VectorCall::OfSum(_) | VectorCall::High(_) | VectorCall::Low(_)) => {
                unreachable!("C has no precise variant")
            }
        }
    }
}
