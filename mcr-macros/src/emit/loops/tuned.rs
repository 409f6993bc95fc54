//! The variants of the tuned plan, as calls on the runtime's tiles.

use mcr_symbolic::plan::{Arithmetic, Instruction, Level, Stage, Value, ValueId, Variant, VectorCall};
use proc_macro2::{Ident, Literal, Span, TokenStream};

use super::Emitter;
use crate::emit::host::variant_name;

impl Emitter<'_> {
    /// A closure that runs the first variant that fits, or else the plain loop. The constants that
    /// are `known` are in scope.
    pub(super) fn variants(&self, variants: &[Variant], known: &[ValueId]) -> TokenStream {
        let Self { runtime, float, .. } = self;
        let attempts = variants.iter().enumerate().map(|(index, variant)| {
            let attempt: TokenStream = self.variant(variant, known);
            code!(if job.allows(#index) { #attempt })
        });
        code!(move |job: &mut #runtime::Job<'_, #float>| {
            #(#attempts)*
            job.run_plain();
        })
    }

    fn variant(&self, variant: &Variant, known: &[ValueId]) -> TokenStream {
        let (runtime, chain_axis): (&TokenStream, usize) = (&self.runtime, self.program.chain_axis);
        let tables: &[ValueId] = &variant.schedule.tables;
        let (blocks, names): (Ident, Vec<Ident>) = (variant_name(variant.blocks), self.tables(tables));
        let levels = tables.iter().map(|&table| binary(self.program.level(table)));
        let places = 0..tables.len();
        let roots: Vec<ValueId> =
            variant.condition.iter().chain(&variant.sure).chain(&variant.results).copied().collect();
        let constants: TokenStream = self.scalar_lets(&self.constants(&roots, known));
        let stages = variant
            .schedule
            .stages
            .iter()
            .enumerate()
            .map(|(index, stage)| self.stage(index, stage, variant.sure));
        let run: TokenStream = code! {
            return job.run(&layout, &mut |tile| {
                #(let #names = #places;)*
                #(#stages)*
            });
        };
        let run: TokenStream = match variant.condition.map(|condition| self.operand(condition)) {
            Some(condition) => code!(if #condition { #run }),
            None => run,
        };
        code! {
            let layout = #runtime::Layout { chain_axis: #chain_axis, blocks: #runtime::Blocks::#blocks, tables: &[#(#levels),*] };
            #constants
            #run
        }
    }

    fn stage(&self, index: usize, stage: &Stage, sure: Option<ValueId>) -> TokenStream {
        match stage {
            Stage::Single(value) => self.single(*value),
            Stage::SineAndCosine(pair) => self.vector(code!(SinCos), self.program.operands(pair[0]), pair),
            Stage::Compute(arithmetic) => {
                let name: Ident = Ident::new(&format!("Tables{index}"), Span::mixed_site());
                let (definition, arguments) = self.arithmetic(&name, arithmetic, None);
                let results: Vec<Ident> = self.tables(&arithmetic.results);
                code!(#definition tile.compute(#name, #arguments, [#(#results),*]);)
            }
            &Stage::FinishByCall(call, value) => {
                let (function, inputs) = self.vector_call(call, value);
                self.vector(function, inputs, &[])
            }
            Stage::Finish(arithmetic) => {
                let name: Ident = Ident::new("Points", Span::mixed_site());
                let (definition, arguments) = self.arithmetic(&name, arithmetic, sure);
                code!(#definition tile.finish(#name, #arguments);)
            }
        }
    }

    fn single(&self, value: ValueId) -> TokenStream {
        let table: Ident = self.table_name(value);
        match &self.program[value] {
            Value::Point(axis, _) => code!(tile.points(#axis, #table);),
            &Value::Apply(Instruction::Vector(call), _) => {
                let (function, inputs) = self.vector_call(call, value);
                self.vector(function, inputs, &[value])
            }
            Value::Apply(_, operands) => self.scalar_stage(value, operands),
            _ => code!(tile.steps(#table);),
        }
    }

    /// The runtime's function for the `call` that gives `value`, and its operands that are tables.
    fn vector_call(&self, call: VectorCall, value: ValueId) -> (TokenStream, &[ValueId]) {
        let operands: &[ValueId] = self.program.operands(value);
        match call {
            VectorCall::Of(function) => {
                let function: Ident = variant_name(function);
                (code!(#function), operands)
            }
            VectorCall::PowerOf => {
                let base: TokenStream = self.operand(operands[0]);
                (code!(PowerOf(::core::convert::From::from(#base))), &operands[1..])
            }
            VectorCall::Power => (code!(Power), operands),
        }
    }

    fn vector(&self, function: TokenStream, inputs: &[ValueId], results: &[ValueId]) -> TokenStream {
        let (runtime, inputs, results) = (&self.runtime, self.tables(inputs), self.tables(results));
        code!(tile.vector(#runtime::VectorFunction::#function, &[#(#inputs),*], &[#(#results),*]);)
    }

    fn scalar_stage(&self, value: ValueId, operands: &[ValueId]) -> TokenStream {
        let mut inputs: Vec<ValueId> =
            operands.iter().copied().filter(|&operand| self.program.level(operand) != 0).collect();
        inputs.sort();
        inputs.dedup();
        let (tables, result) = (self.tables(&inputs), self.table_name(value));
        let (names, truths) = (self.names(&inputs), self.restore_truths(&inputs));
        let call: Option<TokenStream> = self.scalar(value);
        code! {
            tile.scalar([#(#tables),*], #result, |[#(#names),*]| {
                #truths
                #call
            });
        }
    }

    /// The definition of the stage `name`, and its tables and constants as arguments.
    fn arithmetic(
        &self,
        name: &Ident,
        stage: &Arithmetic,
        sure: Option<ValueId>,
    ) -> (TokenStream, TokenStream) {
        let Arithmetic { inputs, varying, constants, body, results } = stage;
        let runtime: &TokenStream = &self.runtime;
        let (input_names, constant_names, body_names) =
            (self.names(inputs), self.names(constants), self.names(body));
        let (input_count, constant_count, result_count): (usize, usize, usize) =
            (inputs.len(), constants.len(), results.len());
        let truths: Vec<Ident> = self.truth_names(&[&inputs[..], constants].concat());
        let expressions = body.iter().map(|&value| self.on_lanes(value));
        let results = results.iter().map(|&result| {
            let name: Ident = self.name(result);
            if self.program.is_truth(result) { code!(L::flag(#name)) } else { code!(#name) }
        });
        let sure: TokenStream =
            sure.map(|sure| self.name(sure)).map_or(code!(None), |sure| code!(Some(#sure)));
        let definition: TokenStream = code! {
            struct #name;
            impl #runtime::Stage<#input_count, #constant_count, #result_count> for #name {
                const VARYING: ::core::primitive::usize = #varying;
                #[inline(always)]
                fn at<L: #runtime::Lanes>(
                    [#(#input_names),*]: [L; #input_count],
                    [#(#constant_names),*]: [L; #constant_count],
                ) -> ([L; #result_count], ::core::option::Option<L::Mask>) {
                    #(let #truths = #truths.is_set();)*
                    #(let #body_names = #expressions;)*
                    ([#(#results),*], ::core::option::Option::#sure)
                }
            }
        };
        let constants = constants.iter().map(|&constant| self.as_number(constant));
        let tables: Vec<Ident> = self.tables(inputs);
        (definition, code!([#(#tables),*], [#(#constants),*]))
    }
}

fn binary(level: Level) -> Literal {
    format!("{level:#b}").parse().unwrap_or_else(|_| Literal::u8_unsuffixed(level))
}
