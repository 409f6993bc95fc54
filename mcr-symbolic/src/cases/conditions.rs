//! A case as the polynomials that its tests found to be zero or not.
//!
//! The standard form splits the lower levels wherever two constraints meet, though the question may have one answer on all those
//! parts, and its resultants grow fast. Here a test splits only on its own factors. Whether a side is empty is a search for one
//! point, which mostly succeeds with numbers put in for all parameters but one for each equation.

use std::sync::Arc;

use super::polynomial::{Checked, Polynomial, Ring};
use super::{Fraction, Pause, System, Trail, groebner, sole};
use crate::signature::scrambled;

/// Searches with numbers put in, before the complete one.
const GUESSES: u64 = 2;

/// The work after which a search in the standard form gives way to a Gröbner basis.
const BRIEF_WORK: u64 = 1_000_000;

/// A case that is not empty.
#[derive(Clone, Debug, Default)]
pub struct Conditions {
    equal: Vec<Arc<Polynomial>>,
    different: Vec<Arc<Polynomial>>,
    /// What follows from those: polynomials, and whether each is zero.
    implied: Vec<(Arc<Polynomial>, bool)>,
    /// The splits that led here.
    pub trail: Trail,
}

impl Conditions {
    /// The case in which none of `divisors` is zero. None is the polynomial 0.
    ///
    /// # Errors
    ///
    /// If a limit is passed. So it is for each method below.
    pub fn avoiding(ring: &Ring, divisors: &[Polynomial]) -> Checked<Self> {
        divisors.iter().try_fold(Self::default(), |case, divisor| case.avoiding_too(ring, divisor))
    }

    /// The part of it where `equation` is zero, unless that is empty. It is no split.
    pub fn assuming(mut self, ring: &Ring, equation: Polynomial) -> Checked<Option<Self>> {
        self.equal.push(Arc::new(equation));
        Ok(self.has_a_point(ring)?.then_some(self))
    }

    pub(super) fn avoiding_too(mut self, ring: &Ring, divisor: &Polynomial) -> Checked<Self> {
        let factors: Vec<Polynomial> =
            ring.factors(divisor.clone(), self.different.iter().map(Arc::as_ref))?;
        self.different.extend(factors.into_iter().map(Arc::new));
        Ok(self)
    }

    /// The polynomials that are zero in it and those that are not, without some that follow from the rest.
    pub fn conditions(&self, ring: &Ring) -> Checked<[Vec<Polynomial>; 2]> {
        let mut equal: Vec<Polynomial> =
            Vec::from_iter(self.equal.iter().map(|equation| Polynomial::clone(equation)));
        // Taking the remainder by another equation changes no zero of the two. It ends, since each one lowers a degree.
        while let Some((place, rest)) = (0..equal.len()).find_map(|place| {
            let others =
                equal.iter().enumerate().filter(|&(other, _)| other != place).map(|(_, other)| other);
            Some(reduced(ring, &equal[place], others))
                .filter(|rest| rest.as_ref() != Ok(&equal[place]))
                .map(|rest| (place, rest))
        }) {
            equal[place] = rest?;
            equal.retain(|equation| !equation.is_zero());
        }
        let mut different: Vec<Polynomial> = Vec::new();
        for exception in &self.different {
            let factors: Vec<Polynomial> =
                ring.factors(reduced(ring, exception, equal.iter())?, different.iter())?;
            different.extend(factors);
        }
        // An exception in one parameter that has an equation of its own only takes roots from that.
        for equation in equal.iter_mut().filter(|equation| equation.parameters().count_ones() == 1) {
            let own: Vec<Polynomial> = different
                .extract_if(.., |exception| exception.parameters() == equation.parameters())
                .collect();
            *equation = ring
                .factors(equation.clone(), own.iter())?
                .iter()
                .try_fold(Polynomial::whole(1), |product, factor| ring.mul(&product, factor))?;
        }
        Ok([equal, different])
    }

    /// An equal fraction, of lower degrees than the equations that allow it.
    pub fn simplified(&self, ring: &Ring, value: &Fraction) -> Checked<Fraction> {
        value.changed(ring, |pair| self.reduced(ring, pair))
    }

    pub(super) fn reduced(&self, ring: &Ring, value: &Polynomial) -> Checked<Polynomial> {
        reduced(ring, value, self.equal.iter().map(Arc::as_ref))
    }

    pub(super) fn has_equations(&self) -> bool {
        !self.equal.is_empty()
    }

    /// Polynomials that are never zero in it.
    pub(super) fn never_zero(&self) -> impl Iterator<Item = &Polynomial> + Clone {
        self.different
            .iter()
            .chain(self.implied.iter().filter(|(_, is_zero)| !is_zero).map(|(test, _)| test))
            .map(Arc::as_ref)
    }

    /// Whether `value` is zero, if it is so throughout or nowhere.
    pub fn is_zero(&mut self, ring: &Ring, value: &Polynomial) -> Result<bool, Pause<Self>> {
        match self.implied.iter().find(|(test, _)| **test == *value) {
            Some(&(_, is_zero)) => Ok(is_zero),
            None if value.level().is_none() => Ok(value.is_zero()),
            None => {
                let outcomes: Vec<(Self, bool)> = self.test(ring, value)?;
                sole(self, outcomes)
            }
        }
    }

    fn test(&self, ring: &Ring, value: &Polynomial) -> Checked<Vec<(Self, bool)>> {
        let (rest, mut case, mut parts): (Polynomial, Self, Vec<(Self, bool)>) =
            (self.reduced(ring, value)?, self.clone(), Vec::new());
        let mut is_zero: bool = rest.is_zero();
        for factor in if is_zero { Vec::new() } else { ring.factors(rest, self.never_zero())? }
            .into_iter()
            .map(Arc::new)
        {
            let [mut zero, mut other] = [case.clone(), case.clone()];
            zero.equal.push(factor.clone());
            other.different.push(factor.clone());
            let divides = |equation: &Arc<Polynomial>| matches!(ring.divided(&factor, equation), Ok(Some(_)));
            // Without an equation, a new factor has zeros of its own and leaves room beside them.
            if !self.equal.is_empty() && (self.equal.iter().any(divides) || !other.has_a_point(ring)?) {
                is_zero = true;
                break;
            }
            if !self.equal.is_empty() && !zero.has_a_point(ring)? {
                case.implied.push((factor, false));
                continue;
            }
            zero.trail.push(&factor, true)?;
            other.trail.push(&factor, false)?;
            parts.push((zero, true));
            case = other;
        }
        parts = if is_zero {
            vec![(self.clone(), true)]
        } else {
            parts.into_iter().chain([(case, false)]).collect()
        };
        let test: Arc<Polynomial> = Arc::new(value.clone());
        parts.iter_mut().for_each(|(case, is_zero)| case.implied.push((test.clone(), *is_zero)));
        Ok(parts)
    }

    fn has_a_point(&self, ring: &Ring) -> Checked<bool> {
        let equations = self.equal.iter().map(|equation| (Polynomial::clone(equation), true));
        let mut tests: Vec<(Polynomial, bool)> = equations
            .chain(self.different.iter().map(|exception| (Polynomial::clone(exception), false)))
            .collect();
        tests.sort_by_cached_key(|(test, is_zero)| (!is_zero, test.parameters().count_ones(), test.size()));
        let parameters: u64 = tests.iter().fold(0, |set, (test, _)| set | test.parameters());
        for guess in 0..GUESSES {
            let kept: u64 = tests.iter().filter(|(_, is_zero)| *is_zero).fold(0, |kept, (equation, _)| {
                let mut free: Vec<usize> = (0..u64::BITS as usize)
                    .filter(|level| (equation.parameters() & !kept) >> level & 1 == 1)
                    .collect();
                free.sort_by_key(|&level| equation.degree(level));
                kept | free.get(guess as usize).or(free.first()).map_or(0, |level| 1 << level)
            });
            let number = |level: usize| {
                (kept >> level & 1 == 0).then(|| 2 + (scrambled([guess, level as u64]) % 60) as i64)
            };
            let specialised =
                tests.iter().map(|(test, is_zero)| Ok((ring.specialised(test, &number)?, *is_zero)));
            if kept != parameters && decide(ring, &specialised.collect::<Checked<Vec<_>>>()?)? {
                return Ok(true);
            }
        }
        decide(ring, &tests)
    }
}

/// Whether some point gives each of `tests` its answer, by the standard form if that is quick.
fn decide(ring: &Ring, tests: &[(Polynomial, bool)]) -> Checked<bool> {
    if !ring.may_use_a_prime || !groebner::has_room_for(tests) {
        return search(ring, tests);
    }
    let brief: Ring = Ring::new(ring.modulus, BRIEF_WORK);
    let found: Checked<bool> = search(&brief, tests);
    ring.spend(brief.spent().min(BRIEF_WORK))?;
    found.or_else(|_| groebner::has_a_point(ring, tests)).or_else(|_| search(ring, tests))
}

fn search(ring: &Ring, tests: &[(Polynomial, bool)]) -> Checked<bool> {
    let mut pending: Vec<(System, usize)> = vec![(System::default(), 0)];
    while let Some((system, done)) = pending.pop() {
        let Some((test, wanted)) = tests.get(done) else { return Ok(true) };
        pending.extend(
            system
                .test(ring, test)?
                .into_iter()
                .filter(|(_, is_zero)| is_zero == wanted)
                .map(|(part, _)| (part, done + 1)),
        );
    }
    Ok(false)
}

/// A multiple of `value` by a number, modulo those of `equations` whose initial is a number.
fn reduced<'a>(
    ring: &Ring,
    value: &Polynomial,
    equations: impl Iterator<Item = &'a Polynomial>,
) -> Checked<Polynomial> {
    let mut monic: Vec<&Polynomial> =
        equations.filter(|equation| equation.initial().level().is_none()).collect();
    monic.sort_by_key(|equation| {
        std::cmp::Reverse((equation.level(), equation.degree(equation.level().unwrap_or(0))))
    });
    ring.normal(
        monic.into_iter().try_fold(value.clone(), |value, equation| {
            Ok(ring.pseudo_division(&value, equation, false)?.1)
        })?,
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_groebner_basis_agrees_with_the_standard_form() {
        let (mut rng, mut seen) = (fastrand::Rng::with_seed(9), [0; 2]);
        for round in 0..600 {
            let ring = Ring::new([None, Some(2), Some(7)][round % 3], u64::MAX / 2);
            let mut sparse = |terms| {
                let sum = (0..terms).fold(Polynomial::whole(rng.i64(-1..2)), |sum, _| {
                    let mut factor = || Polynomial::parameter(rng.usize(..3));
                    let (a, b) = (factor(), factor());
                    ring.fused(sum, &a, &if rng.bool() { b } else { Polynomial::whole(2) }, rng.bool())
                        .unwrap()
                });
                ring.tidy(sum)
            };
            let tests = Vec::from_iter((0..5).map(|place| (sparse(1 + place % 2), place < 2 + round % 2)));
            if tests.iter().all(|(test, _)| test.level().is_some()) {
                let expected = search(&ring, &tests).unwrap();
                assert_eq!(groebner::has_a_point(&ring, &tests), Ok(expected), "{tests:?}");
                seen[usize::from(expected)] += 1;
            }
        }
        assert!(seen.iter().all(|&count| count > 40), "{seen:?}");
    }
}
