//! The back end for the machine's floats: a loop plan as code.
//!
//! The expression reads the user's values, computes the formula's constants, and hands the runtime the
//! axes and two closures: the plain loop, and the variants of the tuned plan.

mod expression;
mod names;
mod plain;
mod profile;
mod tuned;

use crate::emit::host;
use crate::source::Source;
use mcr_symbolic::plan::float::{Dataflow, Plan, Value, ValueId};
use mcr_symbolic::syntax::{AxisSpec, Callee, HostValue, Spacing, Task};
use proc_macro2::{Ident, Span, TokenStream};

/// Writes the values of one dataflow.
struct Emitter<'a> {
    source: &'a Source,
    task: &'a Task,
    flow: &'a Dataflow,
    /// The path of what expansions call.
    runtime: TokenStream,
    /// The dataflow's number type.
    float: TokenStream,
    /// Whether the dataflow is that of the precise variant.
    is_precise: bool,
}

pub(crate) fn kernel(source: &Source, task: &Task, plan: &Plan) -> TokenStream {
    let emitter: Emitter<'_> = Emitter::new(source, task, &plan.flow);
    let float: &TokenStream = &emitter.float;
    let readings = task.parameters.iter().enumerate().map(|(index, value)| emitter.reading(index, value));
    let functions = task.functions.iter().enumerate().map(|(index, callee)| emitter.function(index, callee));
    let axes: TokenStream = Emitter::new(source, task, &plan.axes.flow).axes(&plan.axes.values, float);
    let (preamble, compiled, arguments) = emitter.compiled(plan);
    code!({
        #(#readings)*
        #(#functions)*
        let axes = #axes;
        #preamble
        #compiled::kernel(axes, #arguments)
    })
}

/// The plan that stands for a complex task's. It reads its parameters from `pairing`, and its axes from `lines`.
pub(super) fn of_pairs(source: &Source, task: &Task, plan: &Plan) -> TokenStream {
    let emitter: Emitter<'_> = Emitter::new(source, task, &plan.flow);
    let reading = |value: ValueId| match plan.flow[value] {
        Value::Parameter(index) => Some((emitter.parameter_name(index), code!(pairing.reading(#index)))),
        Value::Flag(index) => {
            Some((emitter.parameter_name(index), code!(pairing.reading(#index).value > 0.0)))
        }
        _ => None,
    };
    let (names, readings): (Vec<Ident>, Vec<TokenStream>) =
        plan.flow.values().reachable(&plan.plain).into_iter().filter_map(reading).unzip();
    let ((preamble, compiled, arguments), axes) = (emitter.compiled(plan), 0..task.axes.len());
    code!({
        #(let #names = #readings;)*
        #preamble
        #compiled::new([#(lines[#axes]),*], #arguments)
    })
}

impl<'a> Emitter<'a> {
    fn literal(&self, number: f64) -> TokenStream {
        crate::emit::literal::float_literal(self.flow.number_type, number)
    }
    fn new(source: &'a Source, task: &'a Task, flow: &'a Dataflow) -> Self {
        let float: Ident = Ident::new(flow.number_type.name(), Span::mixed_site());
        Self {
            is_precise: false,
            source,
            task,
            flow,
            runtime: source.runtime(),
            float: code!(::core::primitive::#float),
        }
    }

    /// The constants of `plan`, its type, and the arguments that make it after its axes.
    fn compiled(&self, plan: &Plan) -> (TokenStream, TokenStream, TokenStream) {
        let Self { runtime, float, task, .. } = self;
        let constants: Vec<ValueId> = self.constants(&plan.plain, &[]);
        let ((plain_tables, plain), tuned) = (self.plain_loop(&plan.plain), self.variants(plan, &constants));
        let (rank, components, profile): (usize, usize, TokenStream) =
            (task.axes.len(), plan.plain.len(), self.profile(plan, plain_tables));
        let element: TokenStream = if task.is_vector { code!([#float; #components]) } else { float.clone() };
        (
            self.scalar_lets(&constants),
            code!(#runtime::Compiled::<#element, #rank, _, _>),
            code!(&const { #profile }, #plain, #tuned),
        )
    }

    fn reading(&self, index: usize, value: &HostValue) -> TokenStream {
        let (name, runtime): (Ident, &TokenStream) = (self.parameter_name(index), &self.runtime);
        let reading: TokenStream = host::reading(
            self.source,
            value,
            &if value.is_flag { code!(#runtime::read_flag) } else { code!(#runtime::read) },
        );
        code!(let #name = #reading;)
    }

    fn function(&self, index: usize, callee: &Callee) -> TokenStream {
        let (name, closure): (Ident, TokenStream) =
            (self.function_name(index), host::function(self.source, callee, &self.float, false));
        code!(let #name = #closure;)
    }

    /// A closure that returns the axes of a grid of `float`, or the first error among them.
    fn axes(&self, values: &[[ValueId; 3]], float: &TokenStream) -> TokenStream {
        let constants: TokenStream = self.scalar_lets(&self.constants(values.as_flattened(), &[]));
        let runtime: &TokenStream = &self.runtime;
        let lines =
            self.task.axes.iter().zip(&self.task.names.axes).zip(values).map(|((axis, name), values)| {
                let [start, end, spacing] = values.map(|value| self.operand(value));
                let closed: bool = axis.closed;
                let bounds: TokenStream =
                    code!(#runtime::Bounds { name: #name, start: #start, end: #end, closed: #closed });
                match axis.spacing {
                    Spacing::Points(_) => code!(#bounds.by_count::<#float>(#spacing)?),
                    Spacing::Step(_) => {
                        let epsilon: TokenStream = self.epsilon(axis, values);
                        code!(#bounds.by_step::<#float>(#spacing, #epsilon)?)
                    }
                }
            });
        code!(|| {
            #constants
            ::core::result::Result::Ok([#(#lines),*])
        })
    }

    /// The epsilon of the coarsest type among the numbers of an axis.
    fn epsilon(&self, axis: &AxisSpec, values: &[ValueId]) -> TokenStream {
        let literals: f64 = if axis.has_f32_literal { f32::EPSILON.into() } else { f64::EPSILON };
        let readings =
            self.flow.values().reachable(values).into_iter().filter_map(|value| match self.flow[value] {
                Value::Parameter(index) => Some(self.parameter_name(index)),
                _ => None,
            });
        let literals: TokenStream = self.literal(literals);
        code!(#literals #(.max(#readings.epsilon))*)
    }

    /// The values on no dimension that `roots` need, apart from those `known`.
    fn constants(&self, roots: &[ValueId], known: &[ValueId]) -> Vec<ValueId> {
        let mut values: Vec<ValueId> = self.flow.values().reachable(roots);
        values.retain(|value| self.flow.level(*value) == 0 && !known.contains(value));
        values
    }
}
