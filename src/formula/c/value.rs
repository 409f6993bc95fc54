//! One value as a C statement.

use mcr_runtime::number::special;
use mcr_symbolic::graph::Function;
use mcr_symbolic::plan::{Instruction, Program, Value, ValueId, VectorCall};
use mcr_symbolic::syntax::NumberType;

use super::Text;

#[derive(Clone, Copy)]
pub(super) struct Writer<'a> {
    pub(super) program: &'a Program,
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
        self.program.number_type == NumberType::F32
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
        match self.program[value] {
            Value::Number(bits) => self.literal(f64::from_bits(bits)),
            Value::Always => "1".into(),
            _ => format!("v{}", value.index()),
        }
    }

    /// The constant tables that `values` read.
    pub(super) fn tables(self, text: &mut Text, values: &[ValueId]) {
        if values
            .iter()
            .any(|&value| self.program.instruction(value) == Some(Instruction::Call(Function::Factorial)))
        {
            let entries: Vec<String> = (0..=171).map(|n| double(special::factorial(f64::from(n)))).collect();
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
        let expression: String = match &self.program[value] {
            Value::Number(_) | Value::Always => return,
            Value::Apply(instruction, operands) => {
                let [a, b, c] =
                    [0, 1, 2].map(|place: usize| operand(operands[place.min(operands.len() - 1)]));
                match instruction {
                    Instruction::Call(Function::Root)
                    | Instruction::Vector(VectorCall::Of(Function::Root)) => {
                        root(text, &self.name(value), &a, &b)
                    }
                    Instruction::Call(Function::Cbrt)
                    | Instruction::Vector(VectorCall::Of(Function::Cbrt)) => {
                        cbrt(text, &self.name(value), &a)
                    }
                    _ => self.expression(*instruction, &a, &b, &c),
                }
            }
            other => leaf(other),
        };
        text.line(format!(
            "const {} {} = {expression};",
            if self.program.is_truth(value) { "int" } else { self.real() },
            self.name(value)
        ));
    }

    fn expression(self, instruction: Instruction, a: &str, b: &str, c: &str) -> String {
        let suffix: &str = if self.is_single() { "f" } else { "" };
        match instruction {
            Instruction::Add => format!("{a} + {b}"),
            Instruction::Sub => format!("{a} - {b}"),
            Instruction::Mul => format!("{a} * {b}"),
            Instruction::Div => format!("{a} / {b}"),
            Instruction::Neg => format!("-{a}"),
            Instruction::MulAdd => format!("{a} * {b} + {c}"),
            Instruction::Abs => format!("fabs{suffix}({a})"),
            Instruction::Sqrt => format!("sqrt{suffix}({a})"),
            Instruction::Floor => format!("floor{suffix}({a})"),
            Instruction::Ceil => format!("ceil{suffix}({a})"),
            Instruction::Compare(comparison) => format!("{a} {} {b}", comparison.symbol()),
            Instruction::And => format!("{a} & {b}"),
            Instruction::Or => format!("{a} | {b}"),
            Instruction::Not => format!("!{a}"),
            Instruction::Select => format!("{a} ? {b} : {c}"),
            Instruction::Min => format!("{b} < {a} || isnan({a}) ? {b} : {a}"),
            Instruction::Max => format!("{a} < {b} || isnan({a}) ? {b} : {a}"),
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
            Instruction::Call(Function::Factorial) => {
                format!("{a} >= 0 && floor({a}) == {a} ? factorials[(int)fmin({a}, 171)] : NAN")
            }
            // The vector functions and these four work in doubles.
            Instruction::Vector(VectorCall::Power) => format!("pow({a}, {b})"),
            Instruction::Vector(VectorCall::Of(function))
            | Instruction::Call(
                function @ (Function::Asinh | Function::Acosh | Function::Atanh | Function::Erf),
            ) => call(function, "", a, b),
            Instruction::Call(function) => call(function, suffix, a, b),
            Instruction::User(_) => unreachable!("such a formula was refused"),
            Instruction::Fused
            | Instruction::Vector(VectorCall::OfSum(_) | VectorCall::High(_) | VectorCall::Low(_)) => {
                unreachable!("C has no precise variant")
            }
        }
    }
}

fn call(function: Function, suffix: &str, a: &str, b: &str) -> String {
    let name: &str = match function {
        Function::Ln => "log",
        Function::Ln1p => "log1p",
        _ => function.name(),
    };
    if function.row().arity == 2 {
        format!("{name}{suffix}({a}, {b})")
    } else {
        format!("{name}{suffix}({a})")
    }
}

/// glibc's cube root misses even perfect cubes, which Rust's does not. One step of Newton's method on the exact residual mends it.
fn cbrt(text: &mut Text, name: &str, x: &str) -> String {
    let (near, square): (String, String) = (format!("{name}_near"), format!("{name}_square"));
    text.line(format!("const double {near} = cbrt({x}), {square} = {near} * {near};"));
    format!(
        "isnormal({near}) ? {near} - (fma({square}, {near}, -({x})) + fma({near}, {near}, -{square}) * {near}) / (3 * {square}) : {near}"
    )
}

/// The steps of the runtime's `root`, and the expression that ends them.
fn root(text: &mut Text, name: &str, x: &str, degree: &str) -> String {
    text.line(format!("const int {name}_odd = fmod(fabs({degree}), 2) == 1;"));
    text.line(format!("const double {name}_power = 1.0 / {degree};"));
    text.line(format!("double {name}_size = pow(fabs({x}), {name}_power);"));
    text.line(format!("if (isnormal({name}_size) && isnormal({name}_power)) {{"));
    text.line(format!(
        "{name}_size += {name}_size * (fma(-{name}_power, {degree}, 1) * {name}_power * log(fabs({x})));"
    ));
    text.line("}");
    format!(
        "{degree} == 0 || isnan({x}) || ({x} < 0 && !{name}_odd) ? NAN : {name}_odd ? copysign({name}_size, {x}) : {name}_size"
    )
}
