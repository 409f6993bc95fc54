//! The factors of a polynomial that gcds can find.

use super::polynomial::{Checked, Polynomial, Ring};

/// A polynomial of more numbers is not searched for repeated factors, since that gcd could cost more than it saves.
const LARGEST_SEARCHED: u64 = 150;

impl Ring {
    /// Polynomials whose product has the zeros of `value`, apart from those that it shares with `excluded`. They are distinct,
    /// simplest and not constant, and those of lower levels come first. `value` is not zero.
    pub(super) fn factors<'a>(
        &self,
        value: Polynomial,
        excluded: impl Iterator<Item = &'a Polynomial> + Clone,
    ) -> Checked<Vec<Polynomial>> {
        let (mut found, mut pending): (Vec<Polynomial>, Vec<Polynomial>) = (Vec::new(), vec![value]);
        'pending: while let Some(value) = pending.pop() {
            let Some(level) = value.level() else { continue };
            let content: Polynomial = self.content(&value)?;
            let value: Polynomial = self.normal(self.exact(&value, &content)?)?;
            pending.push(content);
            for other in excluded
                .clone()
                .map(|other| other as &Polynomial)
                .chain(&found)
                .filter(|other| other.level() == Some(level))
            {
                let common: Polynomial = self.gcd(&value, other)?;
                if common.level().is_some() {
                    pending.push(self.exact(&value, &common)?);
                    continue 'pending;
                }
            }
            let part: Polynomial = match value.coefficients(level) {
                [_, _] => Polynomial::whole(1),
                [lowest, ..] if lowest.is_zero() => Polynomial::parameter(level),
                _ if value.size().0 <= LARGEST_SEARCHED => self.gcd(&value, &self.derivative(&value)?)?,
                _ => Polynomial::whole(1),
            };
            // In a prime field the derivative may be zero, and the gcd then is all of it.
            match part.level().is_some() && part != value {
                true => pending.extend([self.exact(&value, &part)?, part]),
                false => found.push(value),
            }
        }
        found.sort_by_key(Polynomial::level);
        Ok(found)
    }
}
