//! The gcd of two polynomials whose coefficients have parameters.

use super::division::leading;
use super::polynomial::{Polynomial, Ring};
use super::{Conditions, Fraction, Pause};

/// The state of the search.
#[derive(Clone)]
pub struct Gcd {
    /// That of the variable, which is the highest.
    level: usize,
    pair: [Polynomial; 2],
    /// The subresultants that may still be the gcd, from the highest.
    candidates: Option<Vec<Polynomial>>,
}

impl Gcd {
    /// That of `pair`, in the parameter of `level`.
    pub fn new(level: usize, pair: [Polynomial; 2]) -> Self {
        Self { level, pair, candidates: None }
    }

    /// Goes on in `case` until it has the monic gcd, or 0 for two zeros, or meets a split.
    ///
    /// # Errors
    ///
    /// That split, or a limit.
    pub fn resume(&mut self, ring: &Ring, case: &mut Conditions) -> Result<Fraction, Pause<Conditions>> {
        let level: usize = self.level;
        for side in 0..2 {
            // A number other than zero settles it.
            let is_settled =
                |pair: &[Polynomial; 2]| side == 1 && pair[0].level() != Some(level) && !pair[0].is_zero();
            while !is_settled(&self.pair)
                && !self.pair[side].is_zero()
                && case.is_zero(ring, leading(&self.pair[side], level))?
            {
                self.pair[side] = if self.pair[side].level() == Some(level) {
                    self.pair[side].tail()
                } else {
                    Polynomial::default()
                };
            }
        }
        let [a, b] = &self.pair;
        let candidates: &mut Vec<Polynomial> = match &mut self.candidates {
            Some(candidates) => candidates,
            slot if a.is_zero() || b.is_zero() => slot.insert(vec![if a.is_zero() { b } else { a }.clone()]),
            slot if a.level() != Some(level) || b.level() != Some(level) => {
                slot.insert(vec![Polynomial::whole(1)])
            }
            slot => slot.insert(ring.subresultants(a, b, level)?.into_iter().rev().collect()),
        };
        while let Some(lowest) = candidates.last() {
            if !case.is_zero(ring, leading(lowest, level))? {
                return Ok(case.simplified(
                    ring,
                    &Fraction { above: lowest.clone(), below: leading(lowest, level).clone() },
                )?);
            }
            candidates.pop();
        }
        Ok(Polynomial::default().into())
    }
}
