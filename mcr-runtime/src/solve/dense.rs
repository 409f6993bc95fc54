//! Vectors and matrices of doubles, with only what the solvers need.

use std::ops::{Add, Deref, DerefMut, Div, Index, IndexMut, Mul, Neg, Sub};

#[derive(Clone)]
pub(super) struct Vector(pub(super) Vec<f64>);

/// Column by column.
#[derive(Clone)]
pub(super) struct Matrix {
    pub(super) rows: usize,
    pub(super) entries: Vec<f64>,
}

/// Four sums run side by side, so that none waits for another.
pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a_fours, a_rest), (b_fours, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let sums: [f64; 4] = a_fours
        .iter()
        .zip(b_fours)
        .fold([0.0; 4], |sums, (a, b)| std::array::from_fn(|lane| sums[lane] + a[lane] * b[lane]));
    a_rest.iter().zip(b_rest).fold((sums[0] + sums[2]) + (sums[1] + sums[3]), |sum, (a, b)| sum + a * b)
}

/// `target` += `factor`·`source`
pub(super) fn add_multiple(target: &mut [f64], factor: f64, source: &[f64]) {
    target.iter_mut().zip(source).for_each(|(entry, term)| *entry += factor * term);
}

/// The largest magnitude, or NaN if there is one.
pub(super) fn largest(numbers: &[f64]) -> f64 {
    numbers.iter().fold(
        0.0,
        |largest: f64, number| {
            if number.abs() <= largest || largest.is_nan() { largest } else { number.abs() }
        },
    )
}

/// The Euclidean length, without overflow or underflow.
pub(super) fn length(numbers: &[f64]) -> f64 {
    let largest: f64 = largest(numbers);
    if largest == 0.0 || !largest.is_finite() {
        return largest;
    }
    largest * numbers.iter().map(|number| (number / largest).powi(2)).sum::<f64>().sqrt()
}

impl Vector {
    /// 1 at `place`, and 0 elsewhere.
    pub(super) fn along(place: usize, len: usize) -> Self {
        (0..len).map(|own| f64::from(own == place)).collect()
    }

    pub(super) fn map(&self, function: impl Fn(f64) -> f64) -> Self {
        self.iter().copied().map(function).collect()
    }

    pub(super) fn zip_map(&self, other: &Self, function: impl Fn(f64, f64) -> f64) -> Self {
        self.iter().zip(other.iter()).map(|(&a, &b)| function(a, b)).collect()
    }

    pub(super) fn squared_length(&self) -> f64 {
        dot(self, self)
    }

    pub(super) fn is_finite(&self) -> bool {
        self.iter().all(|entry| entry.is_finite())
    }
}

impl FromIterator<f64> for Vector {
    fn from_iter<I: IntoIterator<Item = f64>>(entries: I) -> Self {
        Self(entries.into_iter().collect())
    }
}

impl Deref for Vector {
    type Target = [f64];

    fn deref(&self) -> &[f64] {
        &self.0
    }
}

impl DerefMut for Vector {
    fn deref_mut(&mut self) -> &mut [f64] {
        &mut self.0
    }
}

/// Each operator works entry by entry.
macro_rules! operators {
    ($($operator:ident::$method:ident),*) => {$(
        impl $operator<&Vector> for &Vector {
            type Output = Vector;

            fn $method(self, other: &Vector) -> Vector {
                self.zip_map(other, f64::$method)
            }
        }
    )*};
}

operators!(Add::add, Sub::sub, Mul::mul, Div::div);

impl Mul<f64> for &Vector {
    type Output = Vector;

    fn mul(self, factor: f64) -> Vector {
        self.map(|entry| entry * factor)
    }
}

impl Neg for &Vector {
    type Output = Vector;

    fn neg(self) -> Vector {
        self * -1.0
    }
}

impl Matrix {
    pub(super) fn from_fn(rows: usize, columns: usize, entry: impl Fn(usize, usize) -> f64) -> Self {
        let mut entries: Vec<f64> = Vec::with_capacity(rows * columns);
        (0..columns).for_each(|column| entries.extend((0..rows).map(|row| entry(row, column))));
        Self { rows, entries }
    }

    pub(super) fn columns(&self) -> std::slice::Chunks<'_, f64> {
        self.entries.chunks(self.rows.max(1))
    }

    /// One column, and those after it.
    pub(super) fn split_at(&mut self, column: usize) -> (&mut [f64], std::slice::ChunksMut<'_, f64>) {
        let (own, later) = self.entries[column * self.rows..].split_at_mut(self.rows);
        (own, later.chunks_mut(self.rows))
    }

    pub(super) fn diagonal(&self) -> Vector {
        self.entries.iter().step_by(self.rows + 1).copied().collect()
    }

    pub(super) fn divide_columns(&mut self, divisors: &Vector) {
        self.entries
            .chunks_mut(self.rows.max(1))
            .zip(divisors.iter())
            .for_each(|(column, divisor)| column.iter_mut().for_each(|entry| *entry /= divisor));
    }

    pub(super) fn times(&self, vector: &Vector) -> Vector {
        let mut sum: Vector = Vector(vec![0.0; self.rows]);
        self.columns()
            .zip(vector.iter())
            .for_each(|(column, &factor)| add_multiple(&mut sum, factor, column));
        sum
    }

    pub(super) fn transposed_times(&self, vector: &[f64]) -> Vector {
        self.columns().map(|column| dot(column, vector)).collect()
    }
}

impl Index<(usize, usize)> for Matrix {
    type Output = f64;

    fn index(&self, (row, column): (usize, usize)) -> &f64 {
        &self.entries[column * self.rows + row]
    }
}

impl IndexMut<(usize, usize)> for Matrix {
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut f64 {
        &mut self.entries[column * self.rows + row]
    }
}
