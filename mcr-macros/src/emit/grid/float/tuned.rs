//! The variants of the tuned plan, as calls on the runtime's tiles.

use std::collections::BTreeSet;

use mcr_symbolic::plan::float::{
    ArithmeticPass, Dataflow, Instruction, Level, Mirror, Pass, Plan, Slot, Slots, Stage, Value, ValueId,
    Variant, VectorCall,
};
use mcr_symbolic::syntax::NumberType;
use proc_macro2::{Ident, Literal, Span, TokenStream};

use super::Emitter;
use crate::emit::data;

impl Emitter<'_> {
    /// A closure that runs the variant that its job asks for, if that one's condition holds. The constants that are `known` are in scope.
    pub(super) fn variants(&self, plan: &Plan, known: &[ValueId]) -> TokenStream {
        let Self { runtime, float, .. } = self;
        let run = |(flow, variant): (&Dataflow, &Variant)| {
            Emitter { is_precise: variant.is_precise(), ..Emitter::new(self.source, self.task, flow) }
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
        let stages = schedule
            .stages
            .iter()
            .map(|stage| self.stage(stage.with_fewer_loads(self.flow).as_ref().unwrap_or(stage)));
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
        let (runtime, chain_axis, blocks): (&TokenStream, usize, TokenStream) =
            (&self.runtime, self.flow.chain_axis, data::variant(blocks));
        let levels = schedule.tables.iter().map(|&table| binary(self.flow.level(table)));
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
        let (runtime, slot): (&TokenStream, TokenStream) = (&self.runtime, data::variant(slot));
        code!(#runtime::Slot::#slot)
    }

    fn stage(&self, stage: &Stage) -> TokenStream {
        let (runtime, flow) = (&self.runtime, self.flow);
        let accesses: Vec<(&[ValueId], &[ValueId])> =
            stage.passes.iter().map(|pass| pass.accesses(flow)).collect();
        let slots: Slots = Slots::assign(&stage.inputs, &stage.results, &accesses);
        let mut named: BTreeSet<ValueId> = BTreeSet::new();
        for (pass, (reads, writes)) in stage.passes.iter().zip(accesses) {
            let is_last: bool = matches!(pass, Pass::Arithmetic(ArithmeticPass { is_last: true, .. }));
            named.extend(
                reads
                    .iter()
                    .chain(writes.iter().filter(|_| !is_last))
                    .filter(|&&value| flow.level(value) != 0),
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
        let proof: Vec<TokenStream> = stage
            .proof
            .iter()
            .map(|&step| {
                data::proof_step(
                    runtime,
                    step.indexed(|value| {
                        constants.push(value);
                        constants.len() - 1
                    }),
                )
            })
            .collect();
        let constants = constants.iter().map(|&constant| self.as_number(constant));
        let (inputs, registers): (Vec<Ident>, usize) = (self.tables(&stage.inputs), slots.registers);
        let results: Vec<Ident> =
            self.tables(if stage.level == flow.full_level() { &[] } else { &stage.results });
        code! {
            let stage = #runtime::StageNeeds { inputs: &[#(#inputs),*], results: &[#(#results),*], registers: #registers, proof: &[#(#proof),*] };
            tile.stage(&stage, &[#(#constants),*], &mut |block| {
                #(let #names = #homes;)*
                #(#passes)*
            });
        }
    }

    fn pass(&self, stage: &Stage, index: usize, pass: &Pass, constants: &mut Vec<ValueId>) -> TokenStream {
        let value: ValueId = match *pass {
            Pass::Arithmetic(ref arithmetic) => {
                let whole: TokenStream = self.arithmetic(index, arithmetic, self.makes_points(stage));
                return match arithmetic.sure.map(|_| arithmetic.unchecked(self.flow, stage.always)) {
                    None => whole,
                    Some(None) => code!(if !block.is_proved() #whole),
                    Some(Some(unchecked)) => {
                        let unchecked: TokenStream = self.arithmetic(index, &unchecked, false);
                        code!(if block.is_proved() #unchecked else #whole)
                    }
                };
            }
            Pass::Pair(call, pair) => return self.vector(call, &pair, constants),
            Pass::Single(value) => value,
        };
        let (name, chain_axis): (Ident, usize) = (self.name(value), self.flow.chain_axis);
        match &self.flow[value] {
            Value::Point(..) if self.makes_points(stage) => code!(),
            Value::Point(axis, _) => code!(block.points(#axis, #name);),
            Value::Apply(Instruction::Vector(call), _) => self.vector(*call, &[value], constants),
            Value::Apply(_, operands) => self.scalar_pass(value, operands),
            _ => code!(block.steps(#chain_axis, #name);),
        }
    }

    /// Whether `stage` is all the work of a curve in doubles with no call, which then makes its own points.
    fn makes_points(&self, stage: &Stage) -> bool {
        let [Pass::Single(point), Pass::Arithmetic(ArithmeticPass { inputs, sure: None, .. })] =
            &stage.passes[..]
        else {
            return false;
        };
        (self.flow.rank, self.flow.number_type) == (1, NumberType::F64)
            && self.flow[*point] == Value::Point(0, self.flow.full_level())
            && inputs == &[*point]
            && !stage.results.contains(point)
    }

    fn vector(&self, call: VectorCall, results: &[ValueId], constants: &mut Vec<ValueId>) -> TokenStream {
        let (runtime, targets): (&TokenStream, Vec<Ident>) = (&self.runtime, self.names(results));
        let operands = self.flow.operands(results[0]).iter().map(|&operand| {
            let place: usize = constants.len();
            if self.flow.level(operand) != 0 {
                return self.operand(operand);
            }
            constants.push(operand);
            code!(#runtime::Slot::Constant(#place))
        });
        let call: TokenStream = data::vector_call(runtime, call);
        code!(block.vector(#call, &[#(#operands),*], &[#(#targets),*]);)
    }

    fn scalar_pass(&self, value: ValueId, operands: &[ValueId]) -> TokenStream {
        let mut inputs: Vec<ValueId> =
            operands.iter().copied().filter(|&operand| self.flow.level(operand) != 0).collect();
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

    fn arithmetic(&self, index: usize, arithmetic: &ArithmeticPass, makes_points: bool) -> TokenStream {
        let ArithmeticPass { inputs, varying, constants, body, results, is_last, sure } = arithmetic;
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
                    (self.name(input), self.flow.is_truth(input).then(|| code!(.is_set())));
                code!(let #name = operands.get(#place) #truth;)
            };
            unread.extract_if(.., |(_, input)| values.contains(input)).map(load).collect()
        };
        let lets: TokenStream = TokenStream::from_iter(body.iter().map(|&value| {
            let (loads, name, expression) =
                (read(self.flow.operands(value)), self.name(value), self.on_lanes(value));
            code!(#loads let #name = #expression;)
        }));
        let (rest, operands): (TokenStream, TokenStream) =
            (read(inputs), if inputs.is_empty() { code!(_) } else { code!(operands) });
        let stored = results.iter().map(|&result| {
            let name: Ident = self.name(result);
            if self.flow.is_truth(result) { code!(#name.flag()) } else { code!(#name) }
        });
        let sure: TokenStream =
            sure.map(|sure| self.name(sure)).map_or(code!(None), |sure| code!(Some(#sure)));
        let constants = constants.iter().map(|&constant| self.as_number(constant));
        let targets = results.iter().enumerate().map(|(place, &result)| {
            if *is_last { self.slot(Slot::Result(place)) } else { self.operand(result) }
        });
        let is_precise: bool = self.is_precise;
        let makes_points: Option<TokenStream> = makes_points.then(|| {
            code!(
                const MAKES_POINTS: ::core::primitive::bool = true;
            )
        });
        code!({
            struct #name;
            impl #runtime::Fused<#input_count, #constant_count, #result_count> for #name {
                const VARYING: ::core::primitive::usize = #varying;
                const IS_LAST: ::core::primitive::bool = #is_last;
                const IS_PRECISE: ::core::primitive::bool = #is_precise;
                #makes_points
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

fn binary(level: Level) -> Literal {
    format!("{level:#b}").parse().unwrap_or_else(|_| Literal::u8_unsuffixed(level))
}
