//! Gaussian elimination on any [`Scalar`], with rook pivoting: each pivot is the largest of its row and of its column. Unlike a pivot that is the largest
//! only of its column, that keeps the entries from doubling at each step (Foster, 1997).

use mcr_core::program::Comparison;

use crate::Scalar;

struct Tableau<T> {
    /// Each has the matrix's entries, and then the right-hand sides'.
    rows: Vec<Vec<T>>,
    /// What each row's entries are measured against.
    scales: Vec<f64>,
    /// The unknown of each column.
    unknowns: Vec<usize>,
    is_odd: bool,
}

/// Whether `value` is zero, if that is certain.
fn is_zero<T: Scalar>(value: &T) -> Option<bool> {
    T::decide(value, Comparison::Equal, &T::zero())
}

/// The answers of the [`System`](super::System) with these `entries`, and the ratio of its largest pivot to its smallest.
pub(super) fn answers<T: Scalar>([count, columns]: [usize; 2], mut entries: Vec<T>) -> (Vec<T>, f64) {
    let right: Vec<T> = entries.split_off(count * columns);
    let sides: usize = right.len() / count;
    let largest = |row: &[T]| {
        row.iter().map(|entry| entry.approximate().abs()).fold(f64::MIN_POSITIVE, f64::max).min(f64::MAX)
    };
    let mut tableau: Tableau<T> = Tableau {
        rows: entries
            .chunks(columns)
            .enumerate()
            .map(|(place, row)| [row, &right[place * sides..][..sides]].concat())
            .collect(),
        scales: entries.chunks(columns).map(largest).collect(),
        unknowns: (0..columns).collect(),
        is_odd: false,
    };
    let sizes: Vec<f64> = (0..columns).map(|step| tableau.eliminate(step)).collect();
    let span: f64 =
        sizes.iter().copied().fold(0.0, f64::max) / sizes.iter().copied().fold(f64::INFINITY, f64::min);
    (if sides == 0 { vec![tableau.determinant()] } else { tableau.solutions() }, span)
}

impl<T: Scalar> Tableau<T> {
    /// How good a pivot an entry is. An interval that holds zero is the last resort.
    fn size(&self, (row, column): (usize, usize)) -> f64 {
        let entry: &T = &self.rows[row][column];
        let size: f64 = entry.approximate().abs() / self.scales[row];
        match is_zero(entry) {
            Some(false) => size.max(f64::MIN_POSITIVE),
            None => f64::MIN_POSITIVE / 2.0,
            Some(true) => 0.0,
        }
    }

    fn rook(&self, step: usize) -> (usize, usize) {
        let mut best: ((usize, usize), f64) = ((step, step), self.size((step, step)));
        loop {
            let (row, column): (usize, usize) = best.0;
            let crossing = (step..self.rows.len())
                .map(|other| (other, column))
                .chain((step..self.unknowns.len()).map(|other| (row, other)));
            for place in crossing {
                let size: f64 = self.size(place);
                best = if size > best.1 { (place, size) } else { best };
            }
            if best.0 == (row, column) {
                return best.0;
            }
        }
    }

    /// Brings a pivot to the diagonal, clears what is below it, and returns its size.
    fn eliminate(&mut self, step: usize) -> f64 {
        let (row, column): (usize, usize) = self.rook(step);
        self.rows.swap(step, row);
        self.scales.swap(step, row);
        self.rows.iter_mut().for_each(|row| row.swap(step, column));
        self.unknowns.swap(step, column);
        self.is_odd ^= (row != step) != (column != step);
        let (done, below) = self.rows.split_at_mut(step + 1);
        let top: &[T] = &done[step];
        for row in below.iter_mut().filter(|row| is_zero(&row[step]) != Some(true)) {
            let multiplier: T = row[step].clone() / &top[step];
            for (entry, above) in row.iter_mut().zip(top).skip(step + 1) {
                *entry = entry.clone() - multiplier.clone() * above;
            }
        }
        self.size((step, step))
    }

    fn determinant(&self) -> T {
        let product: T =
            self.rows.iter().enumerate().fold(T::one(), |product, (place, row)| product * &row[place]);
        if self.is_odd { -product } else { product }
    }

    /// Any further rows follow from these.
    fn solutions(mut self) -> Vec<T> {
        let columns: usize = self.unknowns.len();
        let mut found: Vec<Vec<T>> = vec![Vec::new(); columns];
        for (step, row) in self.rows[..columns].iter_mut().enumerate().rev() {
            let mut rest: Vec<T> = row.split_off(columns);
            for later in (step + 1..columns).filter(|&later| is_zero(&row[later]) != Some(true)) {
                for (rest, known) in rest.iter_mut().zip(&found[self.unknowns[later]]) {
                    *rest = rest.clone() - row[later].clone() * known;
                }
            }
            found[self.unknowns[step]] = rest.into_iter().map(|rest| rest / &row[step]).collect();
        }
        found.concat()
    }
}
