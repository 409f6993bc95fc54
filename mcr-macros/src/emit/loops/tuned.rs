//! The variants of the tuned plan, as calls on the runtime's tiles.

use std::collections::BTreeSet;

use mcr_symbolic::plan::{
    Arithmetic, Instruction, Level, Mirror, Pass, Plan, Program, ProofStep, Slot, Slots, Stage, Value,
    ValueId, Variant, VectorCall,
};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, format_ident};

use super::Emitter;
use crate::emit::host::variant_name;

impl Emitter<'_> {
    /// A closure that runs the variant that its job asks for, if that one's condition holds. The constants that are `known` are in scope.
    pub(super) fn variants(&self, plan: &Plan, known: &[ValueId]) -> TokenStream {
        let Self { runtime, float, .. } = self;
        let run = |(program, variant): (&Program, &Variant)| {
            Emitter { is_precise: variant.is_precise(), ..Emitter::new(self.source, self.task, program) }
                .variant(variant, if variant.is_precise() { &[] } else { known })
        };
        let runs: Vec<TokenStream> = plan.all_variants().map(run).collect();
        let (job, indices) = (if runs.is_empty() { code!(_) } else { code!(job) }, 0..runs.len());
        code!(move |#job: &mut #runtime::Job<'_, #float>| {
            #(if job.variant() == #indices { #runs })*
        })
    }

    fn variant(&self, variant: &Variant, known: &[ValueId]) -> TokenStream {
        let schedule = &variant.schedule;
        let (names, places): (Vec<Ident>, _) = (self.tables(&schedule.tables), 0..schedule.tables.len());
        let layout: TokenStream = self.layout(variant);
        let constants: TokenStream = self.scalar_lets(&self.constants(&variant.roots(), known));
        let stages = schedule.stages.iter().map(|stage| self.stage(stage));
        let fits: TokenStream = variant.fits.map_or(code!(true), |fits| self.operand(fits));
        let run: TokenStream = code! {
            job.run(&layout, #fits, &mut |tile| {
                #(let #names = #places;)*
                #(#stages)*
            });
        };
        let run: TokenStream = match variant.condition.map(|condition| self.operand(condition)) {
            Some(condition) => code!(if #condition { #run }),
            None => run,
        };
        code!(let layout = #layout; #constants #run)
    }

    fn layout(&self, variant: &Variant) -> TokenStream {
        let Variant { schedule, blocks, mirrors, sure, .. } = variant;
        let (can_doubt, is_precise): (bool, bool) = (sure.is_some(), variant.is_precise());
        let (runtime, chain_axis, blocks): (&TokenStream, usize, Ident) =
            (&self.runtime, self.program.chain_axis, variant_name(blocks));
        let levels = schedule.tables.iter().map(|&table| binary(self.program.level(table)));
        let mirrors =
            mirrors.iter().map(|Mirror { axis, odd }| code!(#runtime::Mirror { axis: #axis, odd: #odd }));
        code!(#runtime::Layout {
            chain_axis: #chain_axis,
            blocks: #runtime::Blocks::#blocks,
            tables: &[#(#levels),*],
            mirrors: &[#(#mirrors),*],
            can_doubt: #can_doubt,
            is_precise: #is_precise,
        })
    }

    fn slot(&self, slot: Slot) -> TokenStream {
        let runtime: &TokenStream = &self.runtime;
        match slot {
            Slot::Input(index) => code!(#runtime::Slot::Input(#index)),
            Slot::Register(index) => code!(#runtime::Slot::Register(#index)),
            Slot::Result(index) => code!(#runtime::Slot::Result(#index)),
        }
    }

    fn stage(&self, stage: &Stage) -> TokenStream {
        let (runtime, program) = (&self.runtime, self.program);
        let accesses: Vec<(&[ValueId], &[ValueId])> =
            stage.passes.iter().map(|pass| pass.accesses(program)).collect();
        let slots: Slots = Slots::assign(&stage.inputs, &stage.results, &accesses);
        let mut named: BTreeSet<ValueId> = BTreeSet::new();
        for (pass, (reads, writes)) in stage.passes.iter().zip(accesses) {
            let is_last: bool = matches!(pass, Pass::Arithmetic(Arithmetic { is_last: true, .. }));
            named.extend(
                reads
                    .iter()
                    .chain(writes.iter().filter(|_| !is_last))
                    .filter(|&&value| program.level(value) != 0),
            );
        }
        let (names, homes) =
            (named.iter().map(|&value| self.name(value)), named.iter().map(|&value| self.slot(slots[value])));
        // The constants that vector functions and the proof read.
        let mut constants: Vec<ValueId> = Vec::new();
        let passes: Vec<TokenStream> = stage
            .passes
            .iter()
            .enumerate()
            .map(|(index, pass)| self.pass(stage, index, pass, &mut constants))
            .collect();
        let proof: Vec<TokenStream> =
            stage.proof.iter().map(|&step| self.proof_step(step, &mut constants)).collect();
        let constants = constants.iter().map(|&constant| self.as_number(constant));
        let (inputs, registers): (Vec<Ident>, usize) = (self.tables(&stage.inputs), slots.registers);
        let results: Vec<Ident> =
            self.tables(if stage.level == program.full_level() { &[] } else { &stage.results });
        code! {
            let stage = #runtime::Stage { inputs: &[#(#inputs),*], results: &[#(#results),*], registers: #registers, proof: &[#(#proof),*] };
            tile.stage(&stage, &[#(#constants),*], &mut |block| {
                #(let #names = #homes;)*
                #(#passes)*
            });
        }
    }

    fn proof_step(&self, step: ProofStep, constants: &mut Vec<ValueId>) -> TokenStream {
        let (runtime, place): (&TokenStream, usize) = (&self.runtime, constants.len());
        let step: TokenStream = match step {
            ProofStep::Input(input) => code!(Input(#input)),
            ProofStep::Constant(value) => {
                constants.push(value);
                code!(Constant(#place))
            }
            ProofStep::Rest(first) => code!(Rest(#first)),
            ProofStep::Points | ProofStep::Wave | ProofStep::Unknown => {
                variant_name(step).into_token_stream()
            }
            ProofStep::Apply(Instruction::Vector(call), [first, second, _]) => {
                let function: Ident = function_name(call);
                code!(Vector(#runtime::VectorFunction::#function, [#first, #second]))
            }
            ProofStep::Apply(instruction, operands) => {
                let operation: Ident = match instruction {
                    Instruction::Compare(comparison) => variant_name(comparison),
                    Instruction::And => variant_name(Instruction::Mul),
                    Instruction::Fused => variant_name(Instruction::MulAdd),
                    _ => variant_name(instruction),
                };
                code!(Operate(#runtime::Operation::#operation, [#(#operands),*]))
            }
        };
        code!(#runtime::ProofStep::#step)
    }

    fn pass(&self, stage: &Stage, index: usize, pass: &Pass, constants: &mut Vec<ValueId>) -> TokenStream {
        let value: ValueId = match *pass {
            Pass::Arithmetic(ref arithmetic) => {
                let whole: TokenStream = self.arithmetic(index, arithmetic);
                return match arithmetic.sure.map(|_| arithmetic.unchecked(self.program, stage.always)) {
                    None => whole,
                    Some(None) => code!(if !block.is_proved() #whole),
                    Some(Some(unchecked)) => {
                        let unchecked: TokenStream = self.arithmetic(index, &unchecked);
                        code!(if block.is_proved() #unchecked else #whole)
                    }
                };
            }
            Pass::Pair(pair) => {
                let function: TokenStream = match self.program.instruction(pair[0]) {
                    Some(Instruction::Vector(call @ VectorCall::High(_))) => {
                        function_name(call).into_token_stream()
                    }
                    _ => code!(SinCos),
                };
                return self.vector(function, &pair, constants);
            }
            Pass::Single(value) => value,
        };
        let (name, chain_axis): (Ident, usize) = (self.name(value), self.program.chain_axis);
        match &self.program[value] {
            Value::Point(axis, _) => code!(block.points(#axis, #name);),
            Value::Apply(Instruction::Vector(call), _) => {
                self.vector(function_name(*call).into_token_stream(), &[value], constants)
            }
            Value::Apply(_, operands) => self.scalar_pass(value, operands),
            _ => code!(block.steps(#chain_axis, #name);),
        }
    }

    fn vector(
        &self,
        function: TokenStream,
        results: &[ValueId],
        constants: &mut Vec<ValueId>,
    ) -> TokenStream {
        let (runtime, targets): (&TokenStream, Vec<Ident>) = (&self.runtime, self.names(results));
        let operands = self.program.operands(results[0]).iter().map(|&operand| {
            let place: usize = constants.len();
            if self.program.level(operand) != 0 {
                return self.operand(operand);
            }
            constants.push(operand);
            code!(#runtime::Slot::Constant(#place))
        });
        code!(block.vector(#runtime::VectorFunction::#function, &[#(#operands),*], &[#(#targets),*]);)
    }

    fn scalar_pass(&self, value: ValueId, operands: &[ValueId]) -> TokenStream {
        let mut inputs: Vec<ValueId> =
            operands.iter().copied().filter(|&operand| self.program.level(operand) != 0).collect();
        inputs.sort();
        inputs.dedup();
        let (names, truths, target) = (self.names(&inputs), self.restore_truths(&inputs), self.name(value));
        let call: Option<TokenStream> = self.scalar(value);
        code! {
            block.scalar([#(#names),*], #target, |[#(#names),*]| {
                #truths
                #call
            });
        }
    }

    fn arithmetic(&self, index: usize, arithmetic: &Arithmetic) -> TokenStream {
        let Arithmetic { inputs, varying, constants, body, results, is_last, sure } = arithmetic;
        let (runtime, name): (&TokenStream, Ident) =
            (&self.runtime, Ident::new(&format!("Pass{index}"), Span::mixed_site()));
        let (input_names, constant_names) = (self.names(inputs), self.names(constants));
        let (input_count, constant_count, result_count): (usize, usize, usize) =
            (inputs.len(), constants.len(), results.len());
        let truths: Vec<Ident> = self.truth_names(constants);
        let mut unread: Vec<(usize, ValueId)> = inputs.iter().copied().enumerate().collect();
        let mut read = |values: &[ValueId]| -> TokenStream {
            let load = |(place, input): (usize, ValueId)| {
                let (name, truth): (Ident, Option<TokenStream>) =
                    (self.name(input), self.program.is_truth(input).then(|| code!(.is_set())));
                code!(let #name = operands.get(#place) #truth;)
            };
            unread.extract_if(.., |(_, input)| values.contains(input)).map(load).collect()
        };
        let lets: TokenStream = TokenStream::from_iter(body.iter().map(|&value| {
            let (loads, name, expression) =
                (read(self.program.operands(value)), self.name(value), self.on_lanes(value));
            code!(#loads let #name = #expression;)
        }));
        let (rest, operands): (TokenStream, TokenStream) =
            (read(inputs), if inputs.is_empty() { code!(_) } else { code!(operands) });
        let stored = results.iter().map(|&result| {
            let name: Ident = self.name(result);
            if self.program.is_truth(result) { code!(#name.flag()) } else { code!(#name) }
        });
        let sure: TokenStream =
            sure.map(|sure| self.name(sure)).map_or(code!(None), |sure| code!(Some(#sure)));
        let constants = constants.iter().map(|&constant| self.as_number(constant));
        let targets = results.iter().enumerate().map(|(place, &result)| {
            if *is_last { self.slot(Slot::Result(place)) } else { self.operand(result) }
        });
        let is_precise: bool = self.is_precise;
        code!({
            struct #name;
            impl #runtime::Fused<#input_count, #constant_count, #result_count> for #name {
                const VARYING: ::core::primitive::usize = #varying;
                const IS_LAST: ::core::primitive::bool = #is_last;
                const IS_PRECISE: ::core::primitive::bool = #is_precise;
                #[inline(always)]
                fn at<R: #runtime::Register>(
                    #operands: &#runtime::Operands<R, #input_count>,
                    [#(#constant_names),*]: [#runtime::Lanes<R>; #constant_count],
                ) -> ([#runtime::Lanes<R>; #result_count], ::core::option::Option<#runtime::Mask<R>>) {
                    #(let #truths = #truths.is_set();)*
                    #lets
                    #rest
                    ([#(#stored),*], ::core::option::Option::#sure)
                }
            }
            block.compute(#name, [#(#input_names),*], [#(#constants),*], [#(#targets),*]);
        })
    }
}

fn function_name(call: VectorCall) -> Ident {
    match call {
        VectorCall::Of(function) => variant_name(function),
        VectorCall::Power => variant_name(call),
        VectorCall::OfSum(function) => format_ident!("{}OfSum", variant_name(function)),
        VectorCall::High(function) | VectorCall::Low(function) => {
            format_ident!("{}InParts", variant_name(function))
        }
    }
}

fn binary(level: Level) -> Literal {
    format!("{level:#b}").parse().unwrap_or_else(|_| Literal::u8_unsuffixed(level))
}
