//! The factorisations that the solvers use, as Golub and Van Loan give them. An upper triangle ignores what lies below its diagonal.

use super::dense::{Matrix, Vector, add_multiple, dot, largest, length};

/// The QL iteration takes about two shifts for each eigenvalue.
const MOST_SHIFTS: usize = 100;

impl Matrix {
    /// U⁻¹·`right` for this upper triangle U, unless its diagonal has a zero.
    pub(super) fn solve_upper(&self, mut right: Vector) -> Option<Vector> {
        for (place, column) in self.columns().enumerate().rev() {
            right[place] /= Some(column[place]).filter(|&pivot| pivot != 0.0)?;
            let known: f64 = right[place];
            add_multiple(&mut right[..place], -known, column);
        }
        Some(right)
    }

    /// (UᵀU)⁻¹·`right`, likewise.
    pub(super) fn solve_squared(&self, mut right: Vector) -> Option<Vector> {
        for (place, column) in self.columns().enumerate() {
            right[place] = (right[place] - dot(&column[..place], &right[..place])) / column[place];
        }
        self.solve_upper(right)
    }

    /// The U of this = UᵀU, if this is positive definite.
    pub(super) fn cholesky(mut self) -> Option<Self> {
        let order: usize = self.rows;
        for place in 0..order {
            let (earlier, rest) = self.entries.split_at_mut(place * order);
            for (row, column) in earlier.chunks(order).enumerate() {
                rest[row] = (rest[row] - dot(&column[..row], &rest[..row])) / column[row];
            }
            rest[place] = Some(rest[place] - dot(&rest[..place], &rest[..place]))
                .filter(|&square| square > 0.0)?
                .sqrt();
        }
        Some(self)
    }

    /// Makes this square matrix an upper triangle by Gauss's method with row pivots, and does the same to each of `rights`.
    pub(super) fn eliminate(&mut self, rights: &mut [Vector]) {
        for place in 0..self.rows {
            let (own, later) = self.split_at(place);
            let pivot: usize = (place..own.len())
                .fold(place, |best, row| if own[row].abs() > own[best].abs() { row } else { best });
            own.swap(place, pivot);
            let (size, multipliers): (f64, &mut [f64]) = (own[place], &mut own[place + 1..]);
            multipliers.iter_mut().filter(|_| size != 0.0).for_each(|entry| *entry /= size);
            for column in later.chain(rights.iter_mut().map(|right| &mut **right)) {
                column.swap(place, pivot);
                let above: f64 = column[place];
                add_multiple(&mut column[place + 1..], -above, multipliers);
            }
        }
    }

    /// R and the first rows of Qᵀ·`right`, where this is QR and has no fewer rows than columns.
    pub(super) fn reduced(mut self, mut right: Vector) -> (Self, Vector) {
        let order: usize = self.columns().len();
        for place in 0..order {
            let (own, later) = self.split_at(place);
            let first: f64 = reflector(&mut own[place..]);
            later.chain([&mut *right]).for_each(|column| reflect(&mut column[place..], &own[place..]));
            own[place] = first;
        }
        right.0.truncate(order);
        (
            Self::from_fn(order, order, |row, column| if row <= column { self[(row, column)] } else { 0.0 }),
            right,
        )
    }

    /// The eigenvalues of this symmetric matrix, and its eigenvectors as columns.
    pub(super) fn spectrum(self) -> Option<(Vector, Self)> {
        let (mut values, mut beside, mut vectors): (Vector, Vec<f64>, Self) = self.tridiagonal();
        // The reduction has already erred by this much.
        let noise: f64 = f64::EPSILON * largest(&values).max(largest(&beside));
        for first in 0..values.len() {
            for shift in 0.. {
                let is_cut = |&place: &usize| place + 1 == values.len() || beside[place].abs() <= noise;
                match (first..).find(is_cut)? {
                    last if last == first => break,
                    _ if shift == MOST_SHIFTS => return None,
                    last => chase(&mut values, &mut beside, &mut vectors, first, last),
                }
            }
        }
        Some((values, vectors))
    }

    /// The diagonal of T, the entries beside it with a last zero, and Q, where this = Q·T·Qᵀ.
    fn tridiagonal(mut self) -> (Vector, Vec<f64>, Self) {
        let order: usize = self.rows;
        let mut beside: Vec<f64> = vec![0.0; order];
        for place in 1..order {
            let (own, later) = self.split_at(place - 1);
            let (normal, mut block): (&mut [f64], Vec<&mut [f64]>) =
                (&mut own[place..], later.map(|column| &mut column[place..]).collect());
            beside[place - 1] = reflector(normal);
            // With p = 2·A·n and w = p − (p·n)·n, the reflection of A on both sides is A − n·wᵀ − w·nᵀ.
            let mut image: Vector = block.iter().map(|column| 2.0 * dot(column, normal)).collect();
            let along: f64 = dot(&image, normal);
            add_multiple(&mut image, -along, normal);
            for (index, column) in block.iter_mut().enumerate() {
                add_multiple(column, -image[index], normal);
                add_multiple(column, -normal[index], &image);
            }
        }
        let mut turned: Self = Self::from_fn(order, order, |row, column| f64::from(row == column));
        for (place, own) in (1..order).zip(self.columns()).rev() {
            turned
                .entries
                .chunks_mut(order)
                .skip(place)
                .for_each(|column| reflect(&mut column[place..], &own[place..]));
        }
        (self.diagonal(), beside, turned)
    }
}

/// Turns `column` into the unit normal of the reflection that takes it to a multiple of the first axis, and returns that multiple. Zero stays zero.
fn reflector(column: &mut [f64]) -> f64 {
    // Subnormal entries would leave the normal with too few digits.
    let unit: f64 = largest(column).max(f64::MIN_POSITIVE);
    column.iter_mut().for_each(|entry| *entry /= unit);
    let first: f64 = -length(column).copysign(column[0]);
    column[0] -= first;
    let size: f64 = length(column);
    column.iter_mut().filter(|_| size != 0.0).for_each(|entry| *entry /= size);
    first * unit
}

fn reflect(column: &mut [f64], normal: &[f64]) {
    add_multiple(column, -2.0 * dot(column, normal), normal);
}

/// One implicit QL step with Wilkinson's shift, on the block from `first` to `last` of a tridiagonal matrix. Each rotation moves the bulge up a row.
fn chase(values: &mut [f64], beside: &mut [f64], vectors: &mut Matrix, first: usize, last: usize) {
    let spread: f64 = (values[first + 1] - values[first]) / (2.0 * beside[first]);
    let shift: f64 = values[first] - beside[first] / (spread + spread.hypot(1.0).copysign(spread));
    let (mut kept, mut bulge): (f64, f64) = (values[last] - shift, beside[last - 1]);
    for row in (first..last).rev() {
        let size: f64 = kept.hypot(bulge);
        let (cosine, sine): (f64, f64) = if size == 0.0 { (1.0, 0.0) } else { (kept / size, bulge / size) };
        beside[row + 1] = if row + 1 == last { 0.0 } else { size };
        // The block [a b; b d] in the axes (c, −s) and (s, c).
        let (a, b, d): (f64, f64, f64) = (values[row], beside[row], values[row + 1]);
        let mixed: f64 = sine * (a - d) + 2.0 * cosine * b;
        (values[row], values[row + 1], beside[row]) =
            (a - sine * mixed, d + sine * mixed, cosine * mixed - b);
        if row > first {
            (kept, bulge, beside[row - 1]) = (beside[row], sine * beside[row - 1], cosine * beside[row - 1]);
        }
        let (own, mut later) = vectors.split_at(row);
        for (x, y) in own.iter_mut().zip(later.next().into_iter().flatten()) {
            (*x, *y) = (cosine * *x - sine * *y, sine * *x + cosine * *y);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn random(rng: &mut fastrand::Rng, rows: usize, columns: usize) -> Matrix {
        // Some are sparse, singular or have equal eigenvalues.
        let is_coarse = rng.bool();
        Matrix {
            rows,
            entries: (0..rows * columns)
                .map(|_| if is_coarse { f64::from(rng.i8(-9..10) / 7) } else { rng.f64() - 0.5 })
                .collect(),
        }
    }

    #[test]
    fn low_rank_and_tiny_entries_have_a_spectrum() {
        let tiny = Matrix { rows: 3, entries: vec![0.0, -1.0, -1.0, -1.0, 0.0, 1e-322, -1.0, 1e-322, 0.0] };
        for (matrix, greatest) in [(Matrix::from_fn(75, 75, |_, _| 1.0), 75.0), (tiny, 2f64.sqrt())] {
            let (values, vectors) = matrix.spectrum().unwrap();
            assert!(
                (largest(&values) - greatest).abs() < 1e-12
                    && vectors.columns().all(|column| (length(column) - 1.0).abs() < 1e-13)
            );
        }
    }

    #[test]
    fn each_factorisation_gives_its_matrix_back() {
        for seed in 0..600 {
            let (mut rng, order) = (fastrand::Rng::with_seed(seed), 1 + seed as usize % 13);
            let (square, tall, x) = (
                random(&mut rng, order, order),
                random(&mut rng, order + 3, order),
                Vector(random(&mut rng, order, 1).entries),
            );
            let is_near = |a: &Vector, b: &Vector, size: f64| largest(&(a - b)) <= 1e-13 * (1.0 + size);

            let (mut triangle, mut right) = (square.clone(), [x.clone()]);
            triangle.eliminate(&mut right);
            if let Some(answer) = triangle.solve_upper(right[0].clone()) {
                assert!(is_near(&square.times(&answer), &x, largest(&answer)), "seed {seed}");
            }

            let (triangle, offset) = tall.clone().reduced(tall.times(&x));
            assert!(
                is_near(&triangle.times(&x), &offset, 0.0)
                    && (length(&offset) - length(&tall.times(&x))).abs() < 1e-13,
                "seed {seed}"
            );

            let symmetric =
                Matrix::from_fn(order, order, |row, column| square[(row, column)] + square[(column, row)]);
            let (values, vectors) = symmetric.clone().spectrum().unwrap();
            assert!(
                is_near(
                    &vectors.times(&(&values * &vectors.transposed_times(&x))),
                    &symmetric.times(&x),
                    9.0
                ),
                "seed {seed}"
            );
            assert!(is_near(&vectors.times(&vectors.transposed_times(&x)), &x, 0.0), "seed {seed}");

            let least = values.iter().copied().fold(f64::INFINITY, f64::min);
            let moved = |by: f64| {
                Matrix::from_fn(order, order, |row, column| {
                    symmetric[(row, column)] + f64::from(row == column) * (by - least)
                })
            };
            assert!(moved(-0.01).cholesky().is_none(), "seed {seed}");
            assert!(
                is_near(
                    &moved(0.5).cholesky().unwrap().solve_squared(moved(0.5).times(&x)).unwrap(),
                    &x,
                    9.0
                ),
                "seed {seed}"
            );
        }
    }
}
