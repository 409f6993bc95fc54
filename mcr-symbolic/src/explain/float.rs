//! The variants and stages of a plan over floats.

use super::{Report, entry, joined};
use crate::plan::float::{
    Blocks, Dataflow, Instruction, Level, Mirror, Pass, Plan, Stage, Technique, Value, ValueId, Variant,
    VectorCall,
};
use crate::syntax::Task;

pub(super) fn describe(report: &Report<'_>, plan: &Plan) -> Vec<String> {
    Loops { report, task: report.task, flow: &plan.flow }.plan(plan)
}

struct Loops<'a> {
    report: &'a Report<'a>,
    task: &'a Task,
    flow: &'a Dataflow,
}

impl Loops<'_> {
    fn plan(&self, plan: &Plan) -> Vec<String> {
        if plan.variants.is_empty() && plan.precise.is_empty() {
            return vec![entry("plan", "the plain loop")];
        }
        let mut lines: Vec<String> = vec![entry(
            "plan",
            format!("the plain loop below {} points, else the cheapest variant that fits", plan.tuned_from),
        )];
        for (index, variant) in plan.variants.iter().enumerate() {
            lines.push(entry(&format!("variant {}", index + 1), self.summary(variant)));
            lines.extend(variant.techniques.iter().map(|&(node, technique)| {
                let technique: &str = match technique {
                    Technique::QuickChain => "quick chain",
                    Technique::CorrectedChain => "corrected chain",
                    Technique::Vector => "vector function",
                    Technique::Scalar => "scalar function",
                };
                entry("", format!("{}: {technique}", self.report.text(node)))
            }));
            lines.extend(variant.schedule.stages.iter().filter_map(|stage| self.stage(variant, stage)));
        }
        for (place, precise) in plan.precise.iter().enumerate() {
            let calls: &str = if place + 1 < plan.precise.len() { " with ordinary calls" } else { "" };
            let summary: String = joined(
                [format!("in two floats{calls}, bound checked at each point")]
                    .into_iter()
                    .chain(self.mirrors(&precise.variant.mirrors)),
            );
            lines.push(entry(&format!("variant {}", plan.variants.len() + place + 1), summary));
        }
        lines
    }

    fn summary(&self, variant: &Variant) -> String {
        let axis: &str = &self.task.names.axes[self.flow.chain_axis];
        let cut: Option<String> = match variant.blocks {
            Blocks::Whole => None,
            Blocks::Linear => Some(format!("{axis} in blocks and offsets")),
            Blocks::Quadratic => Some(format!("{axis} in spans, blocks and offsets")),
        };
        let bound: &str =
            match (variant.techniques.is_empty(), variant.condition.or(variant.fits), variant.sure) {
                (true, ..) => "the plain loop's bits",
                (_, None, None) => "always within the bound",
                (_, Some(_), None) => "bound checked once",
                (_, None, Some(_)) => "bound checked at each point",
                (_, Some(_), Some(_)) => "bound checked once and at each point",
            };
        joined(cut.into_iter().chain([bound.into()]).chain(self.mirrors(&variant.mirrors)))
    }

    fn mirrors(&self, mirrors: &[Mirror]) -> Option<String> {
        let names: Vec<&str> =
            mirrors.iter().map(|mirror| self.task.names.axes[mirror.axis].as_str()).collect();
        (!names.is_empty()).then(|| format!("mirrored where symmetric in {}", names.join(" or ")))
    }

    fn stage(&self, variant: &Variant, stage: &Stage) -> Option<String> {
        let passes: Vec<String> = Vec::from_iter(stage.passes.iter().filter_map(|pass| match pass {
            Pass::Single(value) => self.call_name(*value),
            Pass::Pair(_, _) => Some("vector sin and cos".into()),
            Pass::Arithmetic(arithmetic) => match arithmetic.body.len() {
                1 => Some("1 operation".into()),
                count => Some(format!("{count} operations")),
            },
        }));
        (!passes.is_empty()).then(|| {
            entry("", format!("  for each {}: {}", self.dimensions(variant, stage.level), passes.join(", ")))
        })
    }

    fn call_name(&self, value: ValueId) -> Option<String> {
        let Value::Apply(instruction, _) = self.flow[value] else { return None };
        Some(match instruction {
            Instruction::Vector(VectorCall::Of(function)) => format!("vector {}", function.name()),
            Instruction::Vector(VectorCall::Power | VectorCall::FixedPower) => "vector power".into(),
            Instruction::Call(function) => format!("scalar {}", function.name()),
            Instruction::User(index) => format!("call {}", self.task.names.functions[index]),
            _ => "scalar power".into(),
        })
    }

    fn dimensions(&self, variant: &Variant, level: Level) -> String {
        let names = self.task.names.axes.iter().enumerate().filter_map(|(axis, name)| {
            let own: Level = self.flow.axis_level(axis);
            if level & own == own {
                return Some(name.clone());
            }
            let digits = ["span", "block", "offset"].into_iter().zip(self.flow.digits());
            let digits = digits
                .skip(usize::from(variant.blocks != Blocks::Quadratic))
                .filter(|(_, digit)| level & own & digit != 0);
            let digits: Vec<&str> = digits.map(|(word, _)| word).collect();
            (!digits.is_empty()).then(|| format!("{name} {}", digits.join(" and ")))
        });
        joined(names)
    }
}
