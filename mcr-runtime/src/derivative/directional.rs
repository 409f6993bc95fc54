//! Derivatives along directions, and whole matrices from them where those are too large to write out.

use super::Comparison;
use super::dual::Dual;
use super::{Buffer, Operand, Shaped, widest};

/// The entries of a matrix that can differ from zero, and a colour for each column. No row has two of one colour.
#[derive(Clone, Copy, Debug)]
pub struct Pattern {
    /// The rows, each padded to whole bytes.
    pub bits: &'static [u8],
    /// One for each column.
    pub colours: &'static [u16],
}

impl Pattern {
    /// As a matrix.
    pub const fn matrix<const ROWS: usize, const COLUMNS: usize>(self) -> [[bool; COLUMNS]; ROWS] {
        let (mut matrix, mut place): ([[bool; COLUMNS]; ROWS], usize) = ([[false; COLUMNS]; ROWS], 0);
        while place < ROWS * COLUMNS {
            matrix[place / COLUMNS][place % COLUMNS] = self.has(place / COLUMNS, place % COLUMNS);
            place += 1;
        }
        matrix
    }

    #[inline]
    const fn has(self, row: usize, column: usize) -> bool {
        self.bits[row * self.colours.len().div_ceil(8) + column / 8] >> (column % 8) & 1 == 1
    }

    fn palette(self) -> std::ops::RangeInclusive<u16> {
        0..=self.colours.iter().copied().max().unwrap_or(0)
    }

    fn columns(self, colour: u16) -> impl Iterator<Item = usize> {
        (0..self.colours.len()).filter(move |&column| self.colours[column] == colour)
    }

    /// The direction that moves every variable of this colour.
    fn direction<T: Operand>(self, like: &T, colour: u16) -> impl Fn(usize) -> Option<T> {
        move |column| (self.colours[column] == colour).then(|| T::constant(like, 1.0))
    }
}

type Duals<F, T> = <F as Shaped>::Values<Dual<T>>;

#[inline]
fn seeded<F: Shaped, T: Operand>(point: &[T], direction: impl Fn(usize) -> Option<T>) -> F::Inputs<Dual<T>> {
    Buffer::build(point.len(), |place| Dual { value: point[place].clone(), tangent: direction(place) })
}

/// A component that is exactly zero does not move its variable, whatever the slope there.
#[inline]
fn moving<T: Operand>(direction: &[T]) -> impl Fn(usize) -> Option<T> {
    |place| {
        let component: &T = &direction[place];
        (!T::compare(component, Comparison::Equal, &T::constant(component, 0.0)).certain)
            .then(|| component.clone())
    }
}

#[inline]
fn values_along<F: Shaped, T: Operand>(
    function: &F,
    point: &[T],
    direction: impl Fn(usize) -> Option<T>,
) -> Duals<F, T> {
    let point: F::Inputs<Dual<T>> = seeded::<F, T>(point, direction);
    let mut values: Duals<F, T> = Buffer::zeros(F::OUTPUTS, widest(point.as_ref()));
    function.__values(point.as_ref(), values.as_mut());
    values
}

#[inline]
fn jacobian_along<F: Shaped, T: Operand>(
    function: &F,
    point: &[T],
    direction: impl Fn(usize) -> Option<T>,
) -> (Duals<F, T>, F::Jacobian<Dual<T>>) {
    let point: F::Inputs<Dual<T>> = seeded::<F, T>(point, direction);
    let like: &Dual<T> = widest(point.as_ref());
    let (mut values, mut jacobian): (Duals<F, T>, F::Jacobian<Dual<T>>) =
        (Buffer::zeros(F::OUTPUTS, like), Buffer::zeros(F::OUTPUTS * F::INPUTS, like));
    function.__first(point.as_ref(), values.as_mut(), jacobian.as_mut());
    (values, jacobian)
}

/// The Jacobian times `direction`.
#[inline]
pub fn jacobian_times<F: Shaped, T: Operand, const M: usize>(
    function: &F,
    point: &[T],
    direction: &[T],
) -> [T; M] {
    let values: Duals<F, T> = values_along(function, point, moving(direction));
    std::array::from_fn(|row| values.as_ref()[row].tangent_or_zero())
}

/// The Hessian of the one result times `direction`.
#[inline]
pub fn hessian_times<F: Shaped, T: Operand, const N: usize>(
    function: &F,
    point: &[T],
    direction: &[T],
) -> [T; N] {
    let (_, gradient) = jacobian_along(function, point, moving(direction));
    std::array::from_fn(|row| gradient.as_ref()[row].tangent_or_zero())
}

/// Adds the Hessian of each result, times its weight, to `sum`. It takes one pass for each variable, and holds no more than a Jacobian.
#[cfg(feature = "solve")]
pub(crate) fn add_weighted_hessians<F: super::Differentiate>(
    function: &F,
    point: &[f64],
    weights: &[f64],
    sum: &mut [f64],
) {
    let n: usize = point.len();
    if !F::__HAS_CODE {
        for (weight, hessian) in weights
            .iter()
            .zip(function.hessians_at(point).chunks(n * n))
            .filter(|(weight, _)| **weight != 0.0)
        {
            sum.iter_mut().zip(hessian).for_each(|(entry, own)| *entry += weight * own);
        }
        return;
    }
    for (variable, column) in sum.chunks_mut(n).enumerate() {
        let moved: Vec<Dual<f64>> = point
            .iter()
            .enumerate()
            .map(|(place, &value)| Dual { value, tangent: (place == variable).then_some(1.0) })
            .collect();
        let [mut values, mut jacobian] = [1, n].map(|len| vec![Dual::fixed(0.0); weights.len() * len]);
        function.__first(&moved, &mut values, &mut jacobian);
        for (weight, row) in weights.iter().zip(jacobian.chunks(n)).filter(|(weight, _)| **weight != 0.0) {
            column.iter_mut().zip(row).for_each(|(entry, slope)| *entry += weight * slope.tangent_or_zero());
        }
    }
}

fn copy_values<T: Operand>(out: &mut [T], duals: &[Dual<T>]) {
    out.iter_mut().zip(duals).for_each(|(out, dual)| out.clone_from(&dual.value));
}

/// The values and the Jacobian, in one pass for each colour.
pub fn jacobian_by_colours<F: Shaped, T: Operand>(
    function: &F,
    point: &[T],
    values: &mut [T],
    jacobian: &mut [T],
) {
    let pattern: Pattern = F::JACOBIAN;
    for colour in pattern.palette() {
        let moved: Duals<F, T> = values_along(function, point, pattern.direction(widest(point), colour));
        for column in pattern.columns(colour) {
            for row in (0..F::OUTPUTS).filter(|&row| pattern.has(row, column)) {
                jacobian[row * F::INPUTS + column] = moved.as_ref()[row].tangent_or_zero();
            }
        }
        copy_values(values, moved.as_ref());
    }
}

/// The values, the Jacobian and the Hessians, in one pass for each colour.
pub fn hessians_by_colours<F: Shaped, T: Operand>(
    function: &F,
    point: &[T],
    values: &mut [T],
    jacobian: &mut [T],
    hessians: &mut [T],
) {
    let (pattern, n): (Pattern, usize) = (F::HESSIAN, F::INPUTS);
    for colour in pattern.palette() {
        let (moved_values, moved) = jacobian_along(function, point, pattern.direction(widest(point), colour));
        for (hessian, gradient) in hessians.chunks_exact_mut(n * n).zip(moved.as_ref().chunks_exact(n)) {
            for column in pattern.columns(colour) {
                for row in (column..n).filter(|&row| pattern.has(row, column)) {
                    super::put_symmetric(
                        hessian,
                        row * n + column,
                        column * n + row,
                        &gradient[row].tangent_or_zero(),
                    );
                }
            }
        }
        if colour == 0 {
            copy_values(values, moved_values.as_ref());
            copy_values(jacobian, moved.as_ref());
        }
    }
}
