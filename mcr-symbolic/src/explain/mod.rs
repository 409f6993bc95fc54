//! A task's chains, costs and plan, as text for people. The wording is no stable format.

mod float;

use mcr_core::plan::generic::{GenericPlan, Tiled};

use crate::chains::{Scheme, scheme};
use crate::graph::{NodeId, print};
use crate::plan::float::{Plan, plan};
use crate::plan::generic::{self, chain_length, operations};
use crate::plan::pairs::{Complexity, Paired, paired};
use crate::syntax::{NumberType, Task};

/// Describes how `task` is evaluated.
pub fn explain(task: &mut Task) -> String {
    let lowered: Lowered = if task.number_type.is_float() {
        Lowered::Float(plan(task).into())
    } else {
        Lowered::Generic(generic::plan(task).into())
    };
    let formula: &[NodeId] = match &lowered {
        Lowered::Float(plan) => &plan.formula,
        Lowered::Generic(planned) => &planned.1,
    };
    let written: Vec<NodeId> = std::mem::replace(&mut task.components, formula.to_vec());
    let scheme: Scheme = scheme(task);
    task.components = written;
    let paired: Option<Paired> =
        (task.number_type == NumberType::Complex).then(|| paired(task, Complexity::Real)).flatten();
    let in_doubles: Option<(Task, Plan)> = paired.map(|Paired { mut task, .. }| {
        let plan: Plan = plan(&mut task);
        (task, plan)
    });
    let report: Report<'_> = Report { task };
    let plan: Vec<String> = match &lowered {
        Lowered::Float(plan) => float::describe(&report, plan),
        Lowered::Generic(planned) => match &in_doubles {
            Some((task, plan)) => [
                vec![entry("parts", "two doubles a number, with real parameters")],
                float::describe(&Report { task }, plan),
            ]
            .concat(),
            None => report.generic(&planned.0),
        },
    };
    [report.formula(formula), report.chains(&scheme), plan].concat().join("\n") + "\n"
}

enum Lowered {
    Float(Box<Plan>),
    Generic(Box<(GenericPlan, Vec<NodeId>)>),
}

struct Report<'a> {
    task: &'a Task,
}

pub(crate) fn entry(label: &str, text: impl AsRef<str>) -> String {
    format!("{label:<12}{}", text.as_ref())
}

fn joined(parts: impl IntoIterator<Item = String>) -> String {
    parts.into_iter().collect::<Vec<String>>().join(", ")
}

impl Report<'_> {
    fn text(&self, node: NodeId) -> String {
        print(&self.task.graph, &self.task.names, node)
    }

    fn components(&self, nodes: &[NodeId]) -> String {
        let list: String = joined(nodes.iter().map(|&node| self.text(node)));
        if self.task.is_vector { format!("[{list}]") } else { list }
    }

    fn formula(&self, formula: &[NodeId]) -> Vec<String> {
        let Task { name, names, components, number_type, .. } = self.task;
        let head: String = format!("{name}({})", names.axes.join(", "));
        let narrowed: String =
            self.task.narrow_type.map(|narrow| format!(" into {}", narrow.name())).unwrap_or_default();
        let mut lines: Vec<String> = vec![entry(
            "formula",
            format!("{head} = {} as {}{narrowed}", self.components(components), number_type.name()),
        )];
        lines.extend((formula != components).then(|| entry("simplified", self.components(formula))));
        lines
    }

    fn chains(&self, scheme: &Scheme) -> Vec<String> {
        let axes: &[String] = &self.task.names.axes;
        let by_axis = |pick: fn(&crate::chains::Cost) -> u64| -> String {
            joined(
                scheme
                    .loops
                    .iter()
                    .map(|each| format!("{}: {}", axes[each.axis], pick(&scheme.costs[each.axis]))),
            )
        };
        let mut lines: Vec<String> = vec![
            entry("order", joined(scheme.loops.iter().map(|each| axes[each.axis].clone()))),
            entry("chains", self.components(&scheme.chains)),
        ];
        lines.extend(
            scheme
                .conditions
                .iter()
                .map(|condition| entry("where", condition.describe(&self.task.graph, &self.task.names))),
        );
        lines.push(entry("cost index", by_axis(|cost| cost.index)));
        lines.push(entry("  if shared", by_axis(|cost| cost.shared)));
        lines.push(entry("l", by_axis(|cost| cost.length)));
        lines
    }

    /// The operations on each set of axes.
    fn generic(&self, plan: &GenericPlan) -> Vec<String> {
        let (axes, Tiled { program, row_axis, tile }) =
            (&self.task.names.axes, plan.fast.as_ref().map_or(&plan.plain, |(fast, _)| fast));
        let mut summary: String = match program.steps.iter().any(|step| chain_length(program, step) > 0) {
            true => format!("chains, with rows along {}, seeded every {tile} points", axes[*row_axis]),
            false => "no chains".into(),
        };
        if let (Some((_, guard)), Some(_)) = (&plan.fast, self.task.precision) {
            summary += &format!(", {guard} guard bits");
        }
        let of_steps: Vec<u8> = program.axes();
        let mut sets: Vec<u8> = of_steps.iter().copied().filter(|&set| set != 0).collect();
        sets.sort_by_key(|set| (set.count_ones(), *set));
        sets.dedup();
        let counts = sets.into_iter().map(|set| {
            let total = |kind: usize| {
                program
                    .steps
                    .iter()
                    .zip(&of_steps)
                    .filter(|&(_, &own)| own == set)
                    .map(|(step, _)| operations(program, step)[kind])
                    .sum::<usize>()
            };
            let names: String =
                joined((0..axes.len()).filter(|axis| set >> axis & 1 == 1).map(|axis| axes[axis].clone()));
            entry(
                "",
                format!(
                    "  for each {names}: {} add, {} mul, {} div, {} call",
                    total(0),
                    total(1),
                    total(2),
                    total(3)
                ),
            )
        });
        [entry("plan", summary)].into_iter().chain(counts).collect()
    }
}
