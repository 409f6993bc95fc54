//! A sum of squares as one function.

use super::dense::{Matrix, Vector, length};
use super::minimum::Objective;
use crate::derivative::{Differentiate, add_weighted_hessians};
use crate::number::Interval;

/// The results of `functions`, in a `unit` in which their squares neither overflow nor underflow.
pub(super) struct Squares<'a, F> {
    functions: &'a [F],
    pub(super) unit: f64,
}

impl<'a, F: Differentiate> Squares<'a, F> {
    /// Its unit is the length of the residuals at `start`.
    pub(super) fn new(functions: &'a [F], start: &Vector) -> Self {
        let size: f64 = length(&Self { functions, unit: 1.0 }.residuals(start));
        Self { functions, unit: if size.is_normal() { size } else { 1.0 } }
    }

    pub(super) fn residuals(&self, point: &Vector) -> Vector {
        Vector(self.functions.iter().flat_map(|function| function.values_at(point)).collect())
            .map(|value| value / self.unit)
    }

    /// The residuals and their Jacobian.
    pub(super) fn linearised(&self, point: &Vector) -> (Vector, Matrix) {
        let (mut values, mut rows): (Vec<f64>, Vec<f64>) = (Vec::new(), Vec::new());
        for function in self.functions {
            let (own_values, own_rows): (Vec<f64>, Vec<f64>) = function.values_and_jacobian_at(point);
            values.extend(own_values.iter().map(|value| value / self.unit));
            rows.extend(own_rows.iter().map(|slope| slope / self.unit));
        }
        let jacobian: Matrix =
            Matrix::from_fn(values.len(), point.len(), |row, column| rows[row * point.len() + column]);
        (Vector(values), jacobian)
    }
}

impl<F: Differentiate> Objective for Squares<'_, F> {
    fn value(&self, point: &Vector) -> f64 {
        length(&self.residuals(point)).powi(2)
    }

    fn gradient(&self, point: &Vector) -> Vector {
        let (values, jacobian): (Vector, Matrix) = self.linearised(point);
        &jacobian.transposed_times(&values) * 2.0
    }

    /// 2·(JᵀJ + Σ r·∇²r)
    fn hessian(&self, point: &Vector) -> Matrix {
        let (values, jacobian): (Vector, Matrix) = self.linearised(point);
        let (order, weights): (usize, Vector) = (point.len(), values.map(|value| value / self.unit));
        let mut half: Matrix = Matrix {
            rows: order,
            entries: jacobian.columns().flat_map(|column| jacobian.transposed_times(column).0).collect(),
        };
        let mut rest: &[f64] = &weights;
        for function in self.functions {
            let own: &[f64];
            (own, rest) = rest.split_at(function.outputs());
            add_weighted_hessians(function, point, own, &mut half.entries);
        }
        Matrix::from_fn(order, order, |row, column| half[(row, column)] + half[(column, row)])
    }

    fn enclosed_gradient(&self, point: &[Interval]) -> Vec<Interval> {
        let mut gradient: Vec<Interval> = vec![Interval::from(0.0); point.len()];
        for function in self.functions {
            let (values, rows): (Vec<Interval>, Vec<Interval>) = function.values_and_jacobian_at(point);
            for (&value, row) in values.iter().zip(rows.chunks(point.len())) {
                let weight: Interval = value / self.unit * 2.0;
                gradient.iter_mut().zip(row).for_each(|(sum, &slope)| *sum += slope / self.unit * weight);
            }
        }
        gradient
    }
}
