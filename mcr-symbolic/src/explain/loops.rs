//! The variants and stages of a plan over floats.

use super::{Report, entry, joined};
use crate::plan::{
    Arithmetic, Blocks, Instruction, Level, Method, Plan, Program, Stage, Value, ValueId, Variant, VectorCall,
};
use crate::syntax::Task;

pub(super) fn describe(report: &Report<'_>, plan: &Plan) -> Vec<String> {
    Loops { report, task: report.task, program: &plan.program }.plan(plan)
}

struct Loops<'a> {
    report: &'a Report<'a>,
    task: &'a Task,
    program: &'a Program,
}

impl Loops<'_> {
    fn plan(&self, plan: &Plan) -> Vec<String> {
        if plan.variants.is_empty() {
            return vec![entry("plan", "the plain loop")];
        }
        let mut lines: Vec<String> = vec![entry(
            "plan",
            format!("the plain loop below {} points, else the first variant that fits", plan.tuned_from),
        )];
        for (index, variant) in plan.variants.iter().enumerate() {
            lines.push(entry(&format!("variant {}", index + 1), self.summary(variant)));
            lines.extend(variant.methods.iter().map(|&(node, method)| {
                let method: &str = match method {
                    Method::QuickChain => "quick chain",
                    Method::CorrectedChain => "corrected chain",
                    Method::Vector => "vector function",
                    Method::Scalar => "scalar function",
                };
                entry("", format!("{}: {method}", self.report.text(node)))
            }));
            lines.extend(variant.schedule.stages.iter().filter_map(|stage| self.stage(variant, stage)));
        }
        lines
    }

    fn summary(&self, variant: &Variant) -> String {
        let axis: &str = &self.task.names.axes[self.program.chain_axis];
        let cut: Option<String> = match variant.blocks {
            Blocks::Whole => None,
            Blocks::Linear => Some(format!("{axis} in blocks and offsets")),
            Blocks::Quadratic => Some(format!("{axis} in spans, blocks and offsets")),
        };
        let bound: &str = match (variant.methods.is_empty(), variant.condition, variant.sure) {
            (true, ..) => "the plain loop's bits",
            (_, None, None) => "always within the bound",
            (_, Some(_), None) => "bound checked once",
            (_, None, Some(_)) => "bound checked at each point",
            (_, Some(_), Some(_)) => "bound checked once and at each point",
        };
        joined(cut.into_iter().chain([bound.into()]))
    }

    fn stage(&self, variant: &Variant, stage: &Stage) -> Option<String> {
        let operations = |Arithmetic { body, .. }: &Arithmetic| {
            format!("{} operation{}", body.len(), if body.len() == 1 { "" } else { "s" })
        };
        let (level, work): (Level, String) = match stage {
            Stage::Single(value) => (self.program.level(*value), self.call_name(*value)?),
            Stage::FinishByCall(_, value) => {
                (self.program.full_level(), self.call_name(*value)? + " and the store")
            }
            Stage::SineAndCosine([sine, _]) => (self.program.level(*sine), "vector sin and cos".into()),
            Stage::Compute(arithmetic) => (self.program.level(arithmetic.results[0]), operations(arithmetic)),
            Stage::Finish(arithmetic) => {
                (self.program.full_level(), operations(arithmetic) + " and the store")
            }
        };
        Some(entry("", format!("  for each {}: {work}", self.dimensions(variant, level))))
    }

    fn call_name(&self, value: ValueId) -> Option<String> {
        let Value::Apply(instruction, _) = self.program[value] else { return None };
        Some(match instruction {
            Instruction::Vector(VectorCall::Of(function)) => format!("vector {}", function.name()),
            Instruction::Vector(VectorCall::PowerOf | VectorCall::Power) => "vector power".into(),
            Instruction::Call(function) => format!("scalar {}", function.name()),
            Instruction::User(index) => format!("call {}", self.task.names.functions[index]),
            _ => "scalar power".into(),
        })
    }

    fn dimensions(&self, variant: &Variant, level: Level) -> String {
        let names = self.task.names.axes.iter().enumerate().filter_map(|(axis, name)| {
            let own: Level = self.program.axis_level(axis);
            if level & own == own {
                return Some(name.clone());
            }
            let digits = ["span", "block", "offset"].into_iter().zip(self.program.digits());
            let digits = digits
                .skip(usize::from(variant.blocks != Blocks::Quadratic))
                .filter(|(_, digit)| level & own & digit != 0);
            let digits: Vec<&str> = digits.map(|(word, _)| word).collect();
            (!digits.is_empty()).then(|| format!("{name} {}", digits.join(" and ")))
        });
        joined(names)
    }
}
