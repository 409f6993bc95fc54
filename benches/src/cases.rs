//! The rows of the table: a formula, its axes and its targets.

use std::f64::consts::PI;

use crate::formulas::*;
use crate::{Contender, Span};

/// A bound on `mcr`'s time, against a peer's.
#[derive(Clone, Copy, Debug)]
pub enum Target {
    /// At most this many times the peer's time.
    Within(f64, Contender),
    /// At least this many times faster than the peer.
    Faster(f64, Contender),
}

/// One row.
pub struct Case {
    pub(crate) formula: &'static Formula,
    /// An axis that the formula lacks has one point.
    pub(crate) axes: [Span; 3],
    /// What it is meant to meet.
    pub targets: Vec<Target>,
}

impl Case {
    fn new(formula: &'static Formula, ranges: &[(f64, f64)], count: usize, targets: &[Target]) -> Self {
        let axis = |index: usize| match ranges.get(index) {
            Some(&(start, end)) => Span { start, end, count },
            None => Span { start: 0.0, end: 0.0, count: 1 },
        };
        let targets: Vec<Target> = [targets, &[Target::Within(1.2, Contender::Hoisted)]].concat();
        Self { formula, axes: std::array::from_fn(axis), targets }
    }

    /// The number of points.
    pub fn points(&self) -> usize {
        self.axes.iter().map(|axis| axis.count).product()
    }

    /// The formula, the grid's shape, and for the formulas that appear twice the range of x.
    pub fn label(&self) -> String {
        let shape: Vec<String> =
            self.axes.iter().filter(|axis| axis.count > 1).map(|axis| axis.count.to_string()).collect();
        let text: String = self.formula.text.replace(['\n', ' '], "");
        let name: &str = self.formula.name;
        let note: String = match name.strip_prefix("task") {
            Some(number) => format!("task {number}"),
            None => format!("{}..{}", self.axes[0].start, self.axes[0].end),
        };
        format!("`{text}`, {note}, {}", shape.join("×"))
    }
}

/// Every row.
pub fn cases() -> Vec<Case> {
    use Contender::{Fill, Libmvec};
    use Target::{Faster, Within};
    let square = |half: f64| -> Vec<(f64, f64)> { vec![(-half, half); 2] };
    let tasks: [(&Formula, Vec<(f64, f64)>); 4] = [
        (&TASK_1, square(1.0)),
        (&TASK_2, vec![(-1.0, 2.0 * PI), (0.0, PI)]),
        (&TASK_3, square(2.0)),
        (&TASK_4, square(2.0)),
    ];
    let near_fill: [Target; 2] = [Within(1.5, Fill), Faster(5.0, Libmvec)];
    let mut cases: Vec<Case> =
        tasks.iter().map(|(task, ranges)| Case::new(task, ranges, 1000, &near_fill)).collect();
    cases.extend([
        Case::new(&TASK_5, &[(-1.0, 2.0 * PI), (0.0, PI), (1.0, 8.0)], 100, &near_fill),
        Case::new(&TASK_6, &[(1.0, 3.0), (1.0, 4.0), (1.0, 2.0)], 100, &[Within(2.0, Fill)]),
        // On the wider range of each pair, the rounding of the argument needs a corrected chain.
        Case::new(&SADDLE, &square(3.0), 1000, &[Faster(4.0, Libmvec)]),
        Case::new(&SADDLE, &square(10.0), 1000, &[Faster(4.0, Libmvec)]),
        Case::new(&GAUSSIAN, &square(2.0), 1000, &[Faster(4.0, Libmvec)]),
        Case::new(&GAUSSIAN, &square(10.0), 1000, &[Faster(4.0, Libmvec)]),
        Case::new(&DAMPED, &[(0.0, 10.0)], 1_000_000, &[Faster(4.0, Libmvec)]),
        Case::new(&CHIRP, &[(0.0, 10.0)], 1_000_000, &[Faster(2.0, Libmvec)]),
        Case::new(&RIPPLE, &square(10.0), 1000, &[Within(1.3, Libmvec)]),
        Case::new(&SPIRAL, &square(3.0), 1000, &[Faster(1.0, Libmvec)]),
    ]);
    let others: [&Formula; 3] = [&CUBIC, &WAVES, &NESTED];
    cases.extend(others.map(|formula| Case::new(formula, &square(3.0), 1000, &[])));
    cases.extend(CALLS.iter().map(|formula| Case::new(formula, &square(1.0), 1000, &[Faster(1.0, Libmvec)])));
    cases.extend(tasks.iter().map(|(task, ranges)| Case::new(task, ranges, 100, &[Faster(3.5, Libmvec)])));
    cases.extend(
        [&tasks[0], &tasks[2]].map(|(task, ranges)| Case::new(task, ranges, 3163, &[Within(1.5, Fill)])),
    );
    cases.push(Case::new(&CHIRP, &[(0.0, 10.0)], 10_000_000, &[]));
    cases.push(Case::new(&RIPPLE, &square(10.0), 3163, &[Within(1.3, Libmvec)]));
    for count in [32, 8] {
        cases.extend(tasks[..3].iter().map(|(task, ranges)| Case::new(task, ranges, count, &[])));
        cases.extend(
            [&SADDLE, &RIPPLE, &CUBIC, &WAVES].map(|formula| Case::new(formula, &square(3.0), count, &[])),
        );
    }
    cases
}
