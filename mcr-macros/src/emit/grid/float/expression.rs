//! One value as a Rust expression, on scalars or on lanes.

use mcr_symbolic::graph::Comparison;
use mcr_symbolic::plan::float::{Fact, Instruction, Value, ValueId};
use mcr_symbolic::syntax::NumberType;
use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;

use super::Emitter;
use crate::emit::data::variant;

impl Emitter<'_> {
    /// A scalar value where it is used: a literal, or the name that it was bound to.
    pub(super) fn operand(&self, value: ValueId) -> TokenStream {
        match self.flow[value] {
            Value::Number(bits) => self.literal(f64::from_bits(bits)),
            Value::Always => code!(true),
            _ => self.name(value).into_token_stream(),
        }
    }

    /// A scalar value as a table keeps it, where truth is 1 or 0.
    pub(super) fn as_number(&self, value: ValueId) -> TokenStream {
        let (operand, one, zero) = (self.operand(value), self.literal(1.0), self.literal(0.0));
        if self.flow.is_truth(value) { code!(if #operand { #one } else { #zero }) } else { operand }
    }

    /// Undoes [`as_number`](Self::as_number) for the names of `values`.
    pub(super) fn restore_truths(&self, values: &[ValueId]) -> TokenStream {
        let (truths, zero): (Vec<Ident>, TokenStream) = (self.truth_names(values), self.literal(0.0));
        code!(#(let #truths = #truths > #zero;)*)
    }

    /// Binds each of `values` that needs a name. Points are bound by their loops.
    pub(super) fn scalar_lets(&self, values: &[ValueId]) -> TokenStream {
        let bind = |&value: &ValueId| -> Option<TokenStream> {
            let (name, expression): (Ident, TokenStream) = (self.name(value), self.scalar(value)?);
            Some(code!(let #name = #expression;))
        };
        values.iter().filter_map(bind).collect()
    }

    pub(super) fn scalar(&self, value: ValueId) -> Option<TokenStream> {
        let float: &TokenStream = &self.float;
        Some(match &self.flow[value] {
            Value::Number(_) | Value::Always | Value::Point(..) | Value::Steps(_) => return None,
            Value::Parameter(index) => {
                let reading: Ident = self.parameter_name(*index);
                if self.flow.number_type == NumberType::F64 {
                    code!(#reading.value)
                } else {
                    code!(#reading.value as #float)
                }
            }
            Value::Flag(index) => self.parameter_name(*index).into_token_stream(),
            Value::Fact(fact) => self.fact(*fact),
            Value::Apply(instruction, operands) => {
                let operands: Vec<TokenStream> =
                    operands.iter().map(|&operand| self.operand(operand)).collect();
                self.scalar_instruction(*instruction, &operands)
            }
        })
    }

    fn fact(&self, fact: Fact) -> TokenStream {
        let chain_axis: usize = self.flow.chain_axis;
        match fact {
            Fact::Start(axis) => code!(job.start(#axis)),
            Fact::Step(axis) => code!(job.step(#axis)),
            Fact::Reach(axis) => code!(job.reach(#axis)),
            Fact::Scatter(axis) => code!(job.scatter(#axis)),
            Fact::AxisSteps => code!(job.count(#chain_axis)),
            Fact::BlockSteps => code!(job.block_steps(#chain_axis, layout.blocks)),
            Fact::Scale(component) => code!(job.scale(#component)),
            Fact::Looseness(component) => code!(job.looseness(#component)),
        }
    }

    fn scalar_instruction(&self, instruction: Instruction, operands: &[TokenStream]) -> TokenStream {
        let zero: TokenStream = self.literal(0.0);
        match (instruction, operands) {
            (Instruction::MulAdd, [a, b, c]) => code!(#a * #b + #c),
            (Instruction::Fused, [a, b, c]) => code!(#a.mul_add(#b, #c)),
            (Instruction::Compare(Comparison::Less), [a, b]) => code!(#a < #b),
            (Instruction::Compare(Comparison::AtMost), [a, b]) => code!(#a <= #b),
            (Instruction::Compare(Comparison::Equal), [a, b]) => code!(::core::cmp::PartialEq::eq(&#a, &#b)),
            (Instruction::Select, [condition, yes, no]) => code!(if #condition { #yes } else { #no }),
            (Instruction::Min, [a, b]) => code!(if #b < #a || #a.is_nan() { #b } else { #a }),
            (Instruction::Max, [a, b]) => code!(if #a < #b || #a.is_nan() { #b } else { #a }),
            (Instruction::InverseRoot, [a]) => code!(#a.sqrt().recip()),
            (Instruction::InverseBound | Instruction::RoughInverse, [a]) => code!(#a.abs().recip()),
            // LLVM rewrites (2ⁿ)ʸ as exp2(n·y) where it sees the base, and that product rounds.
            (Instruction::Power, [base, exponent]) => code!(::core::hint::black_box(#base).powf(#exponent)),
            (Instruction::Call(function), _) => {
                let (runtime, float, function): (&TokenStream, &TokenStream, TokenStream) =
                    (&self.runtime, &self.float, variant(function));
                code!(<#float as #runtime::Internals>::call(#runtime::named::#function, [#(&#operands),*]))
            }
            (Instruction::User(index), [guard, arguments @ ..]) => {
                let function: Ident = self.function_name(index);
                let call: TokenStream = code!(#function(#(#arguments),*));
                if guard.to_string() == "true" { call } else { code!(if #guard { #call } else { #zero }) }
            }
            _ => alike(instruction, operands),
        }
    }

    /// The arithmetic `value` on lanes, where every operand has a name.
    pub(super) fn on_lanes(&self, value: ValueId) -> Option<TokenStream> {
        let operands: Vec<TokenStream> =
            self.flow.operands(value).iter().map(|&operand| self.name(operand).into_token_stream()).collect();
        let is_limit = |place: usize| {
            self.flow.as_number(self.flow.operands(value)[place]).is_some_and(|limit| limit.abs() > 1e-30)
        };
        Some(match (self.flow.instruction(value)?, &operands[..]) {
            (Instruction::MulAdd | Instruction::Fused, [a, b, c]) => code!(#a.mul_add(#b, #c)),
            (Instruction::Compare(Comparison::Less), [a, b]) => code!(#a.less(#b)),
            (Instruction::Compare(Comparison::AtMost), [a, b]) => code!(#a.at_most(#b)),
            (Instruction::Compare(Comparison::Equal), [a, b]) => code!(#a.equals(#b)),
            (Instruction::Select, [condition, yes, no]) => code!(#condition.select(#yes, #no)),
            // Against a literal other than zero, a tie does not matter and one instruction drops a NaN.
            (Instruction::Min, [a, b]) if is_limit(1) => code!(#a.lesser(#b)),
            (Instruction::Min, [a, b]) if is_limit(0) => code!(#b.lesser(#a)),
            (Instruction::Max, [a, b]) if is_limit(1) => code!(#a.greater(#b)),
            (Instruction::Max, [a, b]) if is_limit(0) => code!(#b.greater(#a)),
            (Instruction::RoughInverse, [a]) => code!(#a.rough_inverse()),
            (Instruction::Min, [a, b]) => code!(#a.min(#b)),
            (Instruction::Max, [a, b]) => code!(#a.max(#b)),
            (Instruction::Quotient, [a, b, inverse]) => code!(#a.quotient(#b, #inverse)),
            (Instruction::InverseRoot, [a]) => code!(#a.inverse_root()),
            (Instruction::InverseBound, [a]) => code!(#a.inverse_bound()),
            (Instruction::Snap, [a, noise, peak]) => code!(#a.snap(#noise, #peak)),
            (Instruction::Div, [a, b]) => code!(#a.divide(#b)),
            (Instruction::Sqrt, [a]) => code!(#a.root()),
            (Instruction::Peak, [a, peak]) => code!(#a.peak(#peak)),
            (instruction, _) => alike(instruction, &operands),
        })
    }
}

/// The instructions that are spelled alike on scalars and on lanes.
fn alike(instruction: Instruction, operands: &[TokenStream]) -> TokenStream {
    match (instruction, operands) {
        (Instruction::Add, [a, b]) => code!(#a + #b),
        (Instruction::Sub, [a, b]) => code!(#a - #b),
        (Instruction::Mul, [a, b]) => code!(#a * #b),
        (Instruction::Div, [a, b]) => code!(#a / #b),
        (Instruction::And, [a, b]) => code!(#a & #b),
        (Instruction::Or, [a, b]) => code!(#a | #b),
        (Instruction::Neg, [a]) => code!(-#a),
        (Instruction::Not, [a]) => code!(!#a),
        (Instruction::Abs, [a]) => code!(#a.abs()),
        (Instruction::Sqrt, [a]) => code!(#a.sqrt()),
        (Instruction::Floor, [a]) => code!(#a.floor()),
        (Instruction::Ceil, [a]) => code!(#a.ceil()),
        _ => unreachable!("a plan makes every call a pass of its own"),
    }
}
