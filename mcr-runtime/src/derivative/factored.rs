//! Sisser's form of the Hessian.
//!
//! By the chain rule, ∇²f = Σ ā·(∂²v/∂p∂q)·∇p·∇qᵀ over every operation v with adjoint ā, and every ordered pair p, q
//! of its operands. Each unordered pair gives one outer product.

use std::collections::BTreeMap;

use super::Differentiate;
use super::trace::{Record, Trace, Traced};
use crate::number::Scalar;

/// A Hessian as D + Σ c·(u·vᵀ + v·uᵀ), where D is diagonal.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FactoredHessian<T> {
    /// D, from the operations whose operands depend on one variable only.
    pub diagonal: Vec<T>,
    /// The terms of the sum.
    pub products: Vec<OuterProduct<T>>,
}

/// c·(u·vᵀ + v·uᵀ), where u and v are the gradients of one operation's operands.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct OuterProduct<T> {
    /// c.
    pub weight: T,
    /// The entries of u that are not zero by structure, each after its variable's index, in order.
    pub u: Vec<(usize, T)>,
    /// Those of v.
    pub v: Vec<(usize, T)>,
}

impl<T: Scalar> FactoredHessian<T> {
    /// The whole matrix, row by row.
    pub fn to_dense(&self) -> Vec<T> {
        let n: usize = self.diagonal.len();
        let entry = |place: usize| -> T {
            let diagonal: &T = &self.diagonal[place / n];
            if place / n == place % n { diagonal.clone() } else { diagonal.lift(0.0) }
        };
        let mut matrix: Vec<T> = (0..n * n).map(entry).collect();
        for OuterProduct { weight, u, v } in &self.products {
            for ((row, a), (column, b)) in u.iter().flat_map(|a| v.iter().map(move |b| (a, b))) {
                let entry: T = weight.clone() * a * b;
                matrix[row * n + column] += &entry;
                matrix[column * n + row] += entry;
            }
        }
        matrix
    }
}

pub(super) fn factor<F: Differentiate + ?Sized, T: Scalar>(
    function: &F,
    point: &[T],
) -> Vec<FactoredHessian<T>> {
    let (trace, zero): (Trace<T>, T) = (Trace::default(), super::widest(point).lift(0.0));
    let variable = |value: &T| {
        Traced::new(&trace, value.clone(), Some(Record { slopes: Vec::new(), curvatures: Vec::new() }))
    };
    let variables: Vec<Traced<'_, T>> = point.iter().map(variable).collect();
    let mut values: Vec<Traced<'_, T>> = vec![Traced::new(&trace, zero.clone(), None); function.outputs()];
    function.__values(&variables, &mut values);
    let records: Vec<Record<T>> = trace.take();
    let gradients: Vec<BTreeMap<usize, T>> = gradients(&records, &zero);
    let entries = |record: usize| -> Vec<(usize, T)> { gradients[record].clone().into_iter().collect() };
    let of_result = |result: &Traced<'_, T>| -> FactoredHessian<T> {
        let mut hessian: FactoredHessian<T> =
            FactoredHessian { diagonal: vec![zero.clone(); point.len()], products: Vec::new() };
        let mut adjoints: BTreeMap<usize, T> =
            result.record.map(|record| (record, zero.lift(1.0))).into_iter().collect();
        while let Some((record, adjoint)) = adjoints.pop_last() {
            for (operand, slope) in &records[record].slopes {
                *adjoints.entry(*operand).or_insert_with(|| zero.clone()) += adjoint.clone() * slope;
            }
            for &(p, q, ref curvature) in &records[record].curvatures {
                let weight: T = adjoint.clone() * curvature * zero.lift(if p == q { 0.5 } else { 1.0 });
                match (entries(p), entries(q)) {
                    (u, v) if u.len() == 1 && v.len() == 1 && u[0].0 == v[0].0 => {
                        hessian.diagonal[u[0].0] += zero.lift(2.0) * weight * &u[0].1 * &v[0].1;
                    }
                    (u, v) => hessian.products.push(OuterProduct { weight, u, v }),
                }
            }
        }
        hessian.products.reverse();
        hessian
    };
    values.iter().map(of_result).collect()
}

/// The gradient of each record that leads to an outer product. Others, such as a long sum's, are left empty.
fn gradients<T: Scalar>(records: &[Record<T>], zero: &T) -> Vec<BTreeMap<usize, T>> {
    let mut is_needed: Vec<bool> = vec![false; records.len()];
    for (index, record) in records.iter().enumerate().rev() {
        if is_needed[index] || !record.curvatures.is_empty() {
            record.slopes.iter().for_each(|&(operand, _)| is_needed[operand] = true);
        }
    }
    let mut gradients: Vec<BTreeMap<usize, T>> = Vec::with_capacity(records.len());
    for (index, record) in records.iter().enumerate() {
        // The variables are the first records.
        let mut gradient: BTreeMap<usize, T> =
            record.slopes.is_empty().then(|| (index, zero.lift(1.0))).into_iter().collect();
        for (operand, slope) in record.slopes.iter().filter(|_| is_needed[index]) {
            for (&variable, entry) in &gradients[*operand] {
                *gradient.entry(variable).or_insert_with(|| zero.clone()) += slope.clone() * entry;
            }
        }
        gradients.push(gradient);
    }
    gradients
}

/// The symmetric matrix of this order, with an outer product for each row that has an entry `is_present` after the diagonal.
pub fn factor_by_rows<T: Scalar>(
    matrix: &[T],
    order: usize,
    is_present: impl Fn(usize) -> bool,
) -> FactoredHessian<T> {
    let product = |row: usize| {
        let (one, first): (T, usize) = (matrix[0].lift(1.0), row * order);
        let later = (row + 1..order).filter(|column| is_present(first + column));
        let v: Vec<(usize, T)> = later.map(|column| (column, matrix[first + column].clone())).collect();
        (!v.is_empty()).then(|| OuterProduct { weight: one.clone(), u: vec![(row, one)], v })
    };
    FactoredHessian {
        diagonal: matrix.iter().step_by(order + 1).cloned().collect(),
        products: (0..order).filter_map(product).collect(),
    }
}
