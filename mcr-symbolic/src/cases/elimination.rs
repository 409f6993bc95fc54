//! The rank of a matrix and the solutions of a system, by elimination without fractions.

use std::sync::Arc;

use mcr_core::bareiss;

use super::fraction::LIST;
use super::polynomial::{Checked, Polynomial, Ring};
use super::{Conditions, Fraction, Pause, modular};

/// The state of an elimination.
#[derive(Clone)]
pub struct Elimination {
    /// Each has an entry for every unknown, and then any right-hand side.
    rows: Vec<Vec<Polynomial>>,
    unknowns: usize,
    /// The row and the column of each pivot.
    pivots: Vec<(usize, usize)>,
}

/// What holds in one case.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    /// That of the matrix.
    pub rank: usize,
    /// One solution, and then a basis of the null space. It is empty if there is no solution or no right-hand side.
    pub vectors: Vec<Vec<Fraction>>,
}

impl Elimination {
    /// That of these rows, whose denominators must not be zero in any case.
    ///
    /// # Errors
    ///
    /// If a limit is passed.
    pub fn new<'a>(
        ring: &Ring,
        rows: impl Iterator<Item = &'a [Fraction]>,
        unknowns: usize,
    ) -> Checked<Self> {
        let cleared = |row: &[Fraction]| -> Checked<Vec<Polynomial>> {
            let times = |common: Polynomial, entry: &Fraction| {
                ring.mul(&Fraction::new(ring, common.clone(), entry.below.clone())?.below, &common)
            };
            let common: Polynomial = row.iter().try_fold(Polynomial::whole(1), times)?;
            row.iter().map(|entry| ring.mul(&entry.above, &ring.exact(&common, &entry.below)?)).collect()
        };
        Ok(Self { rows: rows.map(cleared).collect::<Checked<_>>()?, unknowns, pivots: Vec::new() })
    }

    fn has_right_side(&self) -> bool {
        self.rows[0].len() > self.unknowns
    }

    fn open_rows(&self) -> impl Iterator<Item = usize> {
        (0..self.rows.len()).filter(|&row| self.pivots.iter().all(|pivot| pivot.0 != row))
    }

    /// The simplest entry that may be a pivot, and among equals the one that changes the fewest others.
    fn candidate(&self) -> Option<(usize, usize)> {
        let rows: Vec<usize> = self.open_rows().collect();
        let is_set = |&(row, column): &(usize, usize)| !self.rows[row][column].is_zero();
        let places: Vec<(usize, usize)> = rows
            .iter()
            .flat_map(|&row| (0..self.unknowns).map(move |column| (row, column)))
            .filter(is_set)
            .collect();
        let (mut in_row, mut in_column): (Vec<usize>, Vec<usize>) =
            (vec![0; self.rows.len()], vec![0; self.unknowns]);
        places.iter().for_each(|&(row, column)| {
            (in_row[row], in_column[column]) = (in_row[row] + 1, in_column[column] + 1)
        });
        places.into_iter().min_by_key(|&(row, column)| {
            let (entry, fill): (&Polynomial, usize) =
                (&self.rows[row][column], (in_row[row] - 1) * (in_column[column] - 1));
            (entry.level().is_some(), entry.level().map_or(0, |_| entry.size().0 * entry.size().1), fill)
        })
    }

    /// Goes on in `case` until it has the outcome or meets a split.
    ///
    /// # Errors
    ///
    /// That split, or a limit.
    pub fn resume(&mut self, ring: &Ring, case: &mut Conditions) -> Result<Outcome, Pause<Conditions>> {
        let least_rank: usize =
            if self.pivots.is_empty() { modular::least_rank(ring, &self.rows, self.unknowns) } else { 0 };
        if least_rank == self.rows.len().min(self.unknowns) && !self.has_right_side() {
            return Ok(Outcome { rank: least_rank, vectors: Vec::new() });
        }
        while let Some((row, column)) = self.candidate() {
            if case.is_zero(ring, &self.rows[row][column])? {
                self.rows[row][column] = Polynomial::default();
                // The case may have a new equation.
                self.open_rows()
                    .collect::<Vec<usize>>()
                    .into_iter()
                    .try_for_each(|row| self.shorten(ring, case, row))?;
            } else {
                let before: u64 = ring.spent();
                self.eliminate(ring, case, row, column)?;
                // The steps shrink as the squares of those that are left, if the numbers do not grow.
                ring.expect(
                    (ring.spent() - before)
                        .saturating_mul(least_rank.saturating_sub(self.pivots.len()) as u64)
                        / 3,
                )?;
            }
        }
        let mut is_solvable: bool = self.has_right_side();
        for row in self.open_rows() {
            is_solvable = is_solvable && case.is_zero(ring, &self.rows[row][self.unknowns])?;
        }
        Ok(Outcome {
            rank: self.pivots.len(),
            vectors: if is_solvable { self.vectors(ring, case)? } else { Vec::new() },
        })
    }

    /// Takes a pivot, and returns the rows that it changes. For a rank alone, those of earlier pivots are done with.
    fn take_pivot(&mut self, top: usize, column: usize) -> Vec<usize> {
        self.pivots.push((top, column));
        if self.has_right_side() {
            (0..self.rows.len()).filter(|&row| row != top).collect()
        } else {
            self.open_rows().collect()
        }
    }

    /// Clears the pivot's column.
    fn eliminate(&mut self, ring: &Ring, case: &Conditions, top: usize, column: usize) -> Checked<()> {
        for row in self.take_pivot(top, column) {
            if !self.rows[row][column].is_zero() {
                let ratio: Fraction =
                    Fraction::new(ring, self.rows[row][column].clone(), self.rows[top][column].clone())?;
                let entries = self.rows[row].iter().zip(&self.rows[top]).map(|(entry, above)| {
                    ring.fused(ring.mul(entry, &ratio.below)?, &ratio.above, above, true)
                });
                self.rows[row] = entries.collect::<Checked<_>>()?;
                self.shorten(ring, case, row)?;
            }
        }
        Ok(())
    }

    /// Reduces a row by the equations, and divides it by what is never zero. That takes out the pivots that Bareiss's method would.
    fn shorten(&mut self, ring: &Ring, case: &Conditions, row: usize) -> Checked<()> {
        let len: usize = self.rows[row].len();
        let mut list: Polynomial =
            case.reduced(ring, &Polynomial::from_coefficients(LIST, std::mem::take(&mut self.rows[row])))?;
        for divisor in case.never_zero() {
            while let Some(shorter) = if list.is_zero() { None } else { ring.divided(&list, divisor)? } {
                list = shorter;
            }
        }
        self.rows[row] = list.coefficients(LIST).to_vec();
        self.rows[row].resize(len, Polynomial::default());
        Ok(())
    }

    fn vectors(&self, ring: &Ring, case: &Conditions) -> Checked<Vec<Vec<Fraction>>> {
        // An entry takes two numbers and their words.
        ring.hold(4 * (self.unknowns - self.pivots.len() + 1) as u64 * self.unknowns as u64)?;
        let free = (0..self.unknowns).filter(|&column| self.pivots.iter().all(|pivot| pivot.1 != column));
        let vector = |source: usize| -> Checked<Vec<Fraction>> {
            let mut entries: Vec<Fraction> = (0..self.unknowns)
                .map(|column| Polynomial::whole((column == source).into()).into())
                .collect();
            for &(row, column) in &self.pivots {
                let above: Polynomial = if source == self.unknowns {
                    self.rows[row][source].clone()
                } else {
                    ring.neg(&self.rows[row][source])?
                };
                entries[column] =
                    case.simplified(ring, &Fraction { above, below: self.rows[row][column].clone() })?;
            }
            Ok(entries)
        };
        [self.unknowns].into_iter().chain(free).map(vector).collect()
    }

    /// The determinant of a square matrix up to its sign, and the outcome where that is not zero. Bareiss's method divides by
    /// the last pivot, which leaves minors that hold whether or not the pivots are zero.
    fn by_cramer(mut self, ring: &Ring) -> Checked<(Polynomial, Outcome)> {
        let mut last: Polynomial = Polynomial::whole(1);
        while let Some((top, column)) = self.candidate() {
            for row in self.take_pivot(top, column) {
                let mut own: Vec<Polynomial> = std::mem::take(&mut self.rows[row]);
                bareiss::try_clear(&mut own, &self.rows[top], column, |[a, b, c, d]| {
                    ring.exact(&ring.fused(ring.mul(a, b)?, c, d, true)?, &last)
                })?;
                self.rows[row] = own;
            }
            last = self.rows[top][column].clone();
        }
        let vectors: Vec<Vec<Fraction>> =
            if self.has_right_side() { self.vectors(ring, &Conditions::default())? } else { Vec::new() };
        Ok((last, Outcome { rank: self.pivots.len(), vectors }))
    }
}

/// Joins the `cases` in which a square matrix has full rank into the one where its determinant is not zero. `start` and `whole`
/// are the state and the case that they came from.
///
/// # Errors
///
/// If a limit is passed.
pub fn merge_full_rank(
    ring: &Ring,
    start: Elimination,
    whole: Conditions,
    cases: &mut Vec<(Conditions, Outcome)>,
) -> Checked<()> {
    let order: usize = start.unknowns;
    if start.rows.len() != order || cases.iter().filter(|(_, outcome)| outcome.rank == order).count() < 2 {
        return Ok(());
    }
    let (determinant, mut outcome): (Polynomial, Outcome) = start.by_cramer(ring)?;
    let (mut generic, test): (Conditions, Arc<Polynomial>) =
        (whole.avoiding_too(ring, &determinant)?, Arc::new(ring.normal(determinant)?));
    for entry in outcome.vectors.iter_mut().flatten().filter(|_| generic.has_equations()) {
        *entry = generic.simplified(ring, entry)?;
    }
    cases.retain(|(_, outcome)| outcome.rank < order);
    cases.iter_mut().for_each(|(case, _)| case.trail.0.insert(0, (test.clone(), true)));
    generic.trail.push(&test, false)?;
    cases.push((generic, outcome));
    Ok(())
}
