//! Proves that a formula is not identically zero, by an interval at a sample point.

use mcr_core::program::Place;
use mcr_symbolic::graph::NodeId;
use mcr_symbolic::signature::scrambled;

#[cfg(feature = "mpfr")]
use crate::BigInterval;
use crate::Interval;
use crate::formula::Scope;
use crate::formula::evaluate::{Steps, Value};

/// The range of each sample's coordinates. The first ones suit the commonest domains.
const RANGES: [(f64, f64); 16] = [
    (0.2, 0.9),
    (1.1, 3.0),
    (-0.9, -0.2),
    (-3.0, -1.1),
    (-1.0, 1.0),
    (-3.0, 3.0),
    (-3.0, 3.0),
    (0.0, 20.0),
    (-20.0, 20.0),
    (-1e3, 1e3),
    (30.0, 100.0),
    (300.0, 600.0),
    (1e4, 1e6),
    (1e12, 1e15),
    (-1e6, -1e4),
    WHOLE,
];

/// The range of the sample of whole numbers, at which a factorial is defined.
const WHOLE: (f64, f64) = (3.0, 40.0);

/// Elimination widens an interval by a few bits at each step, and these cover any order.
#[cfg(feature = "mpfr")]
const PRECISIONS: [u32; 2] = [256, 2_048];

#[derive(Default)]
pub(super) struct Witness {
    seed: u64,
    steps: Steps,
    /// What it has proved. All must be non-zero at one point, or the factors might hold nowhere.
    proved: Vec<Place>,
    /// The entries that are undefined somewhere, which must be defined at that point too.
    partial: Vec<NodeId>,
    doubles: [Vec<Value<Interval>>; RANGES.len()],
    #[cfg(feature = "mpfr")]
    big: [[Vec<Value<BigInterval>>; RANGES.len()]; PRECISIONS.len()],
}

impl Witness {
    pub(super) fn new(seed: u64, partial: Vec<NodeId>) -> Self {
        Self { seed, partial, ..Self::default() }
    }

    /// The scope must not be locked, since a registered function may run.
    pub(super) fn proves(&mut self, scope: &Scope, node: NodeId) -> bool {
        let place: Vec<Place> = self.steps.add(&scope.store(), &[node]);
        let defined: Vec<Place> = self.steps.add(&scope.store(), &self.partial);
        let wanted: Vec<Place> = [&self.proved[..], &place].concat();
        let point = |sample: usize| {
            let ((least, greatest), seed) = (RANGES[sample], self.seed);
            let share = move |variable: usize| {
                scrambled([seed, sample as u64, variable as u64]) as f64 / u64::MAX as f64
            };
            // A formula with no variable still takes its precision from the point.
            (0..=scope.variables().len())
                .map(move |variable| least + (greatest - least) * share(variable))
                .map(move |x| if RANGES[sample] == WHOLE { x.round() } else { x })
        };
        macro_rules! some_sample {
            ($samples:expr, $lift:expr) => {
                $samples.iter_mut().enumerate().any(|(sample, values)| {
                    self.steps.run(&Vec::from_iter(point(sample).map($lift)), values);
                    let value = |&place: &Place| values[place as usize].number();
                    wanted
                        .iter()
                        .chain(&defined)
                        .map(value)
                        .all(|value| value.is_continuous() && !value.is_empty())
                        && wanted.iter().map(value).all(|value| !value.contains(0.0))
                })
            };
        }
        let is_proved: bool = some_sample!(self.doubles, Interval::from);
        #[cfg(feature = "mpfr")]
        let is_proved: bool = is_proved
            || PRECISIONS
                .into_iter()
                .zip(&mut self.big)
                .any(|(bits, samples)| some_sample!(samples, |x| BigInterval::from(x).with_precision(bits)));
        if is_proved {
            self.proved = wanted;
        }
        is_proved
    }
}
