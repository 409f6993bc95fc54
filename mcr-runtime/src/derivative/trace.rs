//! A number that records each operation, with that operation's own first and second derivatives.

use std::cell::RefCell;

use super::dual::Dual;
use super::operand::with_operations;
use super::{Comparison, Operand, Slopes, Truth};
use crate::number::Scalar;

/// One operation. A variable has no operands.
pub(super) struct Record<T> {
    /// The record of each operand that varies, and the derivative by it.
    pub(super) slopes: Vec<(usize, T)>,
    /// One triangle of the second derivatives, by the operands' records.
    pub(super) curvatures: Vec<(usize, usize, T)>,
}

pub(super) type Trace<T> = RefCell<Vec<Record<T>>>;

#[derive(Clone)]
pub(super) struct Traced<'a, T> {
    value: T,
    /// `None` for a constant.
    pub(super) record: Option<usize>,
    trace: &'a Trace<T>,
}

type Twice<T> = Dual<Dual<T>>;

impl<'a, T: Scalar> Traced<'a, T> {
    pub(super) fn new(trace: &'a Trace<T>, value: T, record: Option<Record<T>>) -> Self {
        let record: Option<usize> = record.map(|record| {
            trace.borrow_mut().push(record);
            trace.borrow().len() - 1
        });
        Self { value, record, trace }
    }

    /// Runs `operation` on nested dual numbers, once for each pair of operands that vary.
    fn apply<const N: usize>(operands: [&Self; N], operation: impl Fn(&[Twice<T>; N]) -> Twice<T>) -> Self {
        let run = |outer: usize, inner: usize| -> Twice<T> {
            operation(&std::array::from_fn(|place| {
                let (value, one): (T, T) = (operands[place].value.clone(), operands[place].value.lift(1.0));
                Dual {
                    tangent: (place == outer).then(|| Dual::fixed(one.clone())),
                    value: Dual { value, tangent: (place == inner).then_some(one) },
                }
            }))
        };
        let varying = || (0..N).filter_map(|place| Some((place, operands[place].record?)));
        let mut record: Record<T> = Record { slopes: Vec::new(), curvatures: Vec::new() };
        for (outer, a) in varying() {
            for (inner, b) in varying().filter(|&(inner, _)| inner <= outer) {
                let Some(Dual { value: slope, tangent: curvature }) = run(outer, inner).tangent else {
                    break;
                };
                record.slopes.extend((inner == outer).then_some((a, slope)));
                // One number in two places gets both of their mixed entries.
                let both = |mixed: T| if a == b && inner != outer { mixed.clone() + mixed } else { mixed };
                record.curvatures.extend(curvature.map(|curvature| (a, b, both(curvature))));
            }
        }
        Self::new(
            operands[0].trace,
            run(N, N).value.value,
            Some(record).filter(|record| !record.slopes.is_empty()),
        )
    }
}

macro_rules! record {
    ($($name:ident($($operand:ident),*))*) => {$(
        fn $name($($operand: &Self),*) -> Self {
            Self::apply([$($operand),*], |[$($operand),*]| Operand::$name($($operand),*))
        }
    )*};
}

impl<T: Scalar> Operand for Traced<'_, T> {
    with_operations!(record);

    fn call<D: Slopes<N>, const N: usize>(function: D, arguments: [&Self; N]) -> Self {
        Self::apply(arguments, |arguments| Operand::call(function, arguments.each_ref()))
    }

    fn powi(a: &Self, exponent: i32) -> Self {
        Self::apply([a], |[a]| Operand::powi(a, exponent))
    }

    fn compare(a: &Self, comparison: Comparison, b: &Self) -> Truth {
        Operand::compare(&a.value, comparison, &b.value)
    }

    fn constant(like: &Self, value: f64) -> Self {
        Self::new(like.trace, T::constant(&like.value, value), None)
    }

    fn precision(a: &Self) -> u32 {
        T::precision(&a.value)
    }

    /// The slope by each side is anything from 0 to 1. A side that is defined nowhere is not taken, and its empty
    /// derivatives would empty every sum.
    fn hull(a: &Self, b: &Self) -> Self {
        let share: T = T::hull(&a.value.lift(0.0), &a.value.lift(1.0));
        let sides = [a, b].into_iter().filter(|side| !side.value.approximate().is_nan());
        let slopes: Vec<(usize, T)> = sides.filter_map(|side| Some((side.record?, share.clone()))).collect();
        let record: Option<Record<T>> =
            (!slopes.is_empty()).then_some(Record { slopes, curvatures: Vec::new() });
        Self::new(a.trace, T::hull(&a.value, &b.value), record)
    }
}
