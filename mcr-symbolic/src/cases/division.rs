//! Exact division, pseudo-division, subresultants and gcds.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::polynomial::Polynomial::{Constant, In};
use super::polynomial::{Checked, Polynomial, Ring};
use crate::signature::{power, product, reduced, scrambled};

/// Over the integers, images modulo this prime show that most pairs are coprime.
const IMAGE_PRIME: u64 = (1 << 61) - 1;

/// Euclid's steps first, since the library's binary method takes one step for each bit of the longer number.
pub(super) fn whole_gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (mut a, mut b): (BigInt, BigInt) = (a.abs(), b.abs());
    for _ in 0..3 {
        if !b.is_zero() {
            (b, a) = (a % &b, b);
        }
    }
    a.gcd(&b)
}

impl Ring {
    /// a/b, if b divides a. b is not zero.
    pub(super) fn divided(&self, a: &Polynomial, b: &Polynomial) -> Checked<Option<Polynomial>> {
        match (a, b) {
            _ if a.is_zero() || b.is_one() => Ok(Some(a.clone())),
            (Constant(a), Constant(b)) => {
                self.spend(40 + (a.bits() / 64) * (b.bits() / 64))?;
                Ok(match self.modulus {
                    Some(p) => {
                        Some(Constant(product(reduced(a, p), power(reduced(b, p), p - 2, p), p).into()))
                    }
                    None => Some(a.div_rem(b))
                        .filter(|(_, rest)| rest.is_zero())
                        .map(|(quotient, _)| Constant(quotient)),
                })
            }
            (In(level, coefficients), _) if b.level() < a.level() => {
                let parts: Checked<Option<Vec<Polynomial>>> =
                    coefficients.iter().map(|part| self.divided(part, b)).collect();
                Ok(parts?.map(|parts| In(*level, parts)))
            }
            (In(level, rest), In(other, divisor)) if level == other && rest.len() >= divisor.len() => {
                let (mut rest, mut quotient): (Vec<Polynomial>, Vec<Polynomial>) = (rest.clone(), Vec::new());
                while let Some(top) = (rest.len() >= divisor.len()).then(|| rest.pop()).flatten() {
                    let Some(digit) = self.divided(&top, b.initial())? else { return Ok(None) };
                    self.subtract_shifted(&mut rest, &digit, divisor)?;
                    quotient.push(digit);
                }
                quotient.reverse();
                Ok(rest
                    .iter()
                    .all(Polynomial::is_zero)
                    .then(|| Polynomial::from_coefficients(*level, quotient)))
            }
            _ => Ok(None),
        }
    }

    /// a/b, where b is known to divide a.
    pub(super) fn exact(&self, a: &Polynomial, b: &Polynomial) -> Checked<Polynomial> {
        Ok(self.divided(a, b)?.expect("the division is exact"))
    }

    /// Takes `digit` times `divisor` from `rest`, whose top term has gone already.
    fn subtract_shifted(
        &self,
        rest: &mut [Polynomial],
        digit: &Polynomial,
        divisor: &[Polynomial],
    ) -> Checked<()> {
        for (entry, part) in rest
            .iter_mut()
            .rev()
            .zip(divisor.iter().rev().skip(1))
            .filter(|(_, part)| !digit.is_zero() && !part.is_zero())
        {
            *entry = self.fused(std::mem::take(entry), digit, part, true)?;
        }
        Ok(())
    }

    /// q and r with cᵏ·a = q·b + r, where c is the initial of b and r is of lower degree than b in its highest parameter. k is one
    /// more than the difference of those degrees. q is left out unless it is wanted.
    pub(super) fn pseudo_division(
        &self,
        a: &Polynomial,
        b: &Polynomial,
        wants_quotient: bool,
    ) -> Checked<(Polynomial, Polynomial)> {
        match b {
            In(level, divisor) => self.pseudo_steps(
                a,
                *level,
                divisor,
                (a.degree(*level) + 2).saturating_sub(divisor.len()),
                wants_quotient,
            ),
            Constant(_) => Ok((a.clone(), Polynomial::default())),
        }
    }

    fn pseudo_steps(
        &self,
        a: &Polynomial,
        level: usize,
        divisor: &[Polynomial],
        steps: usize,
        wants_quotient: bool,
    ) -> Checked<(Polynomial, Polynomial)> {
        let (higher, (quotient, rest)): (usize, (Vec<Polynomial>, Vec<Polynomial>)) = match a {
            _ if steps == 0 || a.is_zero() => return Ok((Polynomial::default(), a.clone())),
            In(higher, parts) if *higher > level => (
                *higher,
                parts
                    .iter()
                    .map(|part| self.pseudo_steps(part, level, divisor, steps, wants_quotient))
                    .collect::<Checked<_>>()?,
            ),
            _ => {
                let (initial, mut rest, mut quotient) =
                    (&divisor[divisor.len() - 1], a.coefficients(level).to_vec(), Vec::new());
                rest.resize(divisor.len() - 1 + steps, Polynomial::default());
                for _ in 0..steps {
                    let top: Polynomial = rest.pop().unwrap_or_default();
                    for entry in rest
                        .iter_mut()
                        .chain(&mut quotient)
                        .filter(|entry| !initial.is_one() && !entry.is_zero())
                    {
                        *entry = self.mul(entry, initial)?;
                    }
                    self.subtract_shifted(&mut rest, &top, divisor)?;
                    quotient.extend(wants_quotient.then_some(top));
                }
                quotient.reverse();
                (level, (quotient, rest))
            }
        };
        Ok((Polynomial::from_coefficients(higher, quotient), Polynomial::from_coefficients(higher, rest)))
    }

    /// The subresultants of a and b in the parameter of `level` that have their own degree, from the lowest, and then the one
    /// of a and b with the lower degree. Wherever the initials of a and b are not zero, their gcd is the first of these whose
    /// leading coefficient is not. Their coefficients are minors, so they do not swell as Euclid's do.
    pub(super) fn subresultants(
        &self,
        a: &Polynomial,
        b: &Polynomial,
        level: usize,
    ) -> Checked<Vec<Polynomial>> {
        let (mut a, mut b): (Polynomial, Polynomial) =
            if a.degree(level) >= b.degree(level) { (a.clone(), b.clone()) } else { (b.clone(), a.clone()) };
        let (mut found, mut initial, mut principal) =
            (vec![b.clone()], Polynomial::whole(1), Polynomial::whole(1));
        while b.level() == Some(level) {
            let gap: u64 = (a.degree(level) - b.degree(level)) as u64;
            let rest: Polynomial = self.exact(
                &self.pseudo_division(&a, &b, false)?.1,
                &self.mul(&initial, &self.pow(&principal, gap)?)?,
            )?;
            if rest.is_zero() {
                break;
            }
            initial = b.initial().clone();
            if gap > 0 {
                principal = self.exact(&self.pow(&initial, gap)?, &self.pow(&principal, gap - 1)?)?;
            }
            let (skipped, top): (u64, &Polynomial) =
                ((b.degree(level) - rest.degree(level) - 1) as u64, leading(&rest, level));
            found.push(
                self.exact(&self.mul(&rest, &self.pow(top, skipped)?)?, &self.pow(&principal, skipped)?)?,
            );
            (a, b) = (b, rest);
        }
        found.reverse();
        Ok(found)
    }

    /// The gcd of the coefficients of `value` in its highest parameter.
    pub(super) fn content(&self, value: &Polynomial) -> Checked<Polynomial> {
        let mut parts: Vec<&Polynomial> = value.coefficients(value.level().unwrap_or(0)).iter().collect();
        parts.sort_by_cached_key(|part| (part.level(), part.size()));
        parts.into_iter().try_fold(Polynomial::default(), |common, part| {
            if common.is_one() { Ok(common) } else { self.gcd(&common, part) }
        })
    }

    /// The simplest multiple of `value` over its content.
    pub(super) fn primitive(&self, value: Polynomial) -> Checked<Polynomial> {
        match self.content(&value)? {
            content if content.level().is_none() => self.normal(value),
            content => self.normal(self.exact(&value, &content)?),
        }
    }

    /// The simplest gcd, which has no numeric factor.
    pub(super) fn gcd(&self, a: &Polynomial, b: &Polynomial) -> Checked<Polynomial> {
        let (low, high): (&Polynomial, &Polynomial) =
            if (a.level(), a.size()) <= (b.level(), b.size()) { (a, b) } else { (b, a) };
        let (Some(level), false) =
            (high.level().filter(|_| low.level().is_some()), high.is_zero() || low.is_zero())
        else {
            return if low.is_zero() || high.is_zero() {
                self.normal(if low.is_zero() { high } else { low }.clone())
            } else {
                Ok(Polynomial::whole(1))
            };
        };
        if low.level() < Some(level) || self.are_surely_coprime(low, high, level)? {
            let start: Polynomial = if low.level() < Some(level) { low.clone() } else { self.content(low)? };
            return high.coefficients(level).iter().try_fold(start, |common, part| {
                if common.is_one() { Ok(common) } else { self.gcd(&common, part) }
            });
        }
        let simplest: Polynomial = self.normal(low.clone())?;
        if self.divided(high, &simplest)?.is_some() {
            return Ok(simplest);
        }
        let content: Polynomial = self.gcd(&self.content(low)?, &self.content(high)?)?;
        let last: Polynomial = self
            .subresultants(&self.primitive(simplest)?, &self.primitive(high.clone())?, level)?
            .swap_remove(0);
        if last.level() == Some(level) { self.mul(&content, &self.primitive(last)?) } else { Ok(content) }
    }

    /// Whether images with numbers for the lower parameters show that a and b have no common factor in that of `level`. Such a
    /// factor would keep its degree in them, as long as a does.
    fn are_surely_coprime(&self, a: &Polynomial, b: &Polynomial, level: usize) -> Checked<bool> {
        let p: u64 = self.modulus.unwrap_or(IMAGE_PRIME);
        fn at_point(value: &Polynomial, p: u64) -> u64 {
            match value {
                Constant(value) => reduced(value, p),
                In(level, parts) => parts.iter().rfold(0, |higher, part| {
                    (product(higher, scrambled([*level as u64]) % p, p) + at_point(part, p)) % p
                }),
            }
        }
        let [mut rest, mut divisor] = [b, a]
            .map(|value| Vec::from_iter(value.coefficients(level).iter().map(|part| at_point(part, p))));
        self.spend(8 * (rest.len() * divisor.len()) as u64 + 16 * (a.size().0 + b.size().0))?;
        while let Some(&top) = divisor.last().filter(|&&top| top != 0) {
            if divisor.len() == 1 {
                return Ok(true);
            }
            let inverse: u64 = power(top, p - 2, p);
            while let Some(digit) = (rest.len() >= divisor.len()).then(|| rest.pop()).flatten() {
                let factor: u64 = p - product(digit, inverse, p);
                rest.iter_mut()
                    .rev()
                    .zip(divisor.iter().rev().skip(1))
                    .for_each(|(entry, &part)| *entry = (*entry + product(factor, part, p)) % p);
            }
            while rest.pop_if(|last| *last == 0).is_some() {}
            std::mem::swap(&mut rest, &mut divisor);
        }
        Ok(false)
    }
}

/// The last coefficient of `value` in the parameter of `level`.
pub(super) fn leading(value: &Polynomial, level: usize) -> &Polynomial {
    if value.level() == Some(level) { value.initial() } else { value }
}
