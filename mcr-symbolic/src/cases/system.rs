//! A case in the paper's standard form.
//!
//! Each parameter is free, or is a root of one polynomial, or is a root of none of some. The coefficients of those are in the
//! lower parameters, and their initials are never zero there, so they are monic in effect. Every point of the lower levels
//! therefore extends to this one, and no system is empty.

use std::sync::Arc;

use super::division::leading;
use super::polynomial::{Checked, Polynomial, Ring};
use super::{Fraction, Trail};

/// The answers that are kept.
const REMEMBERED: usize = 64;

#[derive(Clone, Debug, Default)]
enum Constraint {
    #[default]
    Any,
    Algebraic(Arc<Polynomial>),
    /// They have no common factor.
    Exception(Vec<Arc<Polynomial>>),
}

/// The constraint on each parameter.
#[derive(Clone, Debug, Default)]
pub struct System {
    constraints: Vec<Constraint>,
    /// Recent tests, and whether each was zero.
    answers: Vec<(Arc<Polynomial>, bool)>,
    /// The splits that led here.
    pub trail: Trail,
}

/// Systems that part another, each with what holds in it.
type Parts<T> = Checked<Vec<(System, T)>>;

impl System {
    /// The polynomials that are zero in it and those that are not, from the highest level. They say all that it does.
    ///
    /// # Errors
    ///
    /// If a limit is passed. So it is for each method below.
    pub fn conditions(&self, ring: &Ring) -> Checked<[Vec<Polynomial>; 2]> {
        let mut lists: [Vec<Polynomial>; 2] = Default::default();
        for (level, constraint) in self.constraints.iter().enumerate().rev() {
            let (list, own): (usize, &[Arc<Polynomial>]) = match constraint {
                Constraint::Any => continue,
                Constraint::Algebraic(equation) => (0, std::slice::from_ref(equation)),
                Constraint::Exception(exceptions) => (1, exceptions),
            };
            for polynomial in own {
                let simplest: Polynomial = ring.primitive(self.reduced(ring, polynomial, level)?)?;
                if !lists[list].contains(&simplest) {
                    lists[list].push(simplest);
                }
            }
        }
        Ok(lists)
    }

    /// An equal fraction, of lower degrees than the equations.
    pub fn simplified(&self, ring: &Ring, value: &Fraction) -> Checked<Fraction> {
        value.changed(ring, |pair| self.reduced(ring, pair, usize::MAX))
    }

    /// `value` modulo the equations below `level`, times something that is never zero.
    fn reduced(&self, ring: &Ring, value: &Polynomial, level: usize) -> Checked<Polynomial> {
        let mut value: Polynomial = value.clone();
        for (own, constraint) in self.constraints.iter().enumerate().take(level).rev() {
            if let Constraint::Algebraic(equation) = constraint
                && value.degree(own) >= equation.degree(own)
            {
                value = ring.normal(ring.pseudo_division(&value, equation, false)?.1)?;
                let initial: Polynomial = ring.normal(equation.initial().clone())?;
                while let Some(shorter) = if initial.level().is_some() && !value.is_zero() {
                    ring.divided(&value, &initial)?
                } else {
                    None
                } {
                    value = shorter;
                }
            }
        }
        Ok(value)
    }

    fn constraint(&self, level: usize) -> &Constraint {
        self.constraints.get(level).unwrap_or(&Constraint::Any)
    }

    fn with(mut self, level: usize, constraint: Constraint) -> Self {
        self.constraints.resize(self.constraints.len().max(level + 1), Constraint::Any);
        self.constraints[level] = constraint;
        self
    }

    fn after(&self, test: &Arc<Polynomial>, is_zero: bool) -> Checked<Self> {
        let mut system: Self = self.clone();
        system.trail.push(test, is_zero).map(|()| system)
    }

    fn exceptions(&self) -> impl Iterator<Item = &Polynomial> + Clone {
        self.constraints
            .iter()
            .flat_map(|constraint| if let Constraint::Exception(list) = constraint { &list[..] } else { &[] })
            .map(Arc::as_ref)
    }

    /// Its parts in which `value` is zero or is not. If that is the same throughout, it does not split.
    pub fn test(&self, ring: &Ring, value: &Polynomial) -> Parts<bool> {
        ring.spend(100 + 10 * (self.answers.len() + self.trail.0.len()) as u64)?;
        let known: Option<bool> =
            self.answers.iter().rev().find(|(test, _)| **test == *value).map(|&(_, is_zero)| is_zero);
        if let Some(is_zero) = known.or(value.level().is_none().then(|| value.is_zero())) {
            return Ok(vec![(self.clone(), is_zero)]);
        }
        let reduced: Polynomial = self.reduced(ring, value, usize::MAX)?;
        let mut parts: Vec<(Self, bool)> = vec![(self.clone(), reduced.is_zero())];
        for factor in if reduced.is_zero() { Vec::new() } else { ring.factors(reduced, self.exceptions())? } {
            parts = refined(parts, |system, is_zero| {
                if is_zero { Ok(vec![(system, true)]) } else { system.test_factor(ring, &factor) }
            })?;
        }
        if parts.iter().all(|(_, is_zero)| *is_zero == parts[0].1) {
            parts = vec![(self.clone(), parts[0].1)];
        }
        let test: Arc<Polynomial> = Arc::new(value.clone());
        for (system, is_zero) in &mut parts {
            system.answers.drain(..system.answers.len().saturating_sub(REMEMBERED));
            system.answers.push((test.clone(), *is_zero));
        }
        Ok(parts)
    }

    /// Those of the parts of [`test`](Self::test) that have the `wanted` answer, if there is one and any has it.
    pub fn outcomes(&self, ring: &Ring, value: &Polynomial, wanted: Option<bool>) -> Parts<bool> {
        let mut parts: Vec<(Self, bool)> = self.test(ring, value)?;
        if parts.len() > 1 {
            parts.retain(|(_, is_zero)| wanted.is_none_or(|wanted| wanted == *is_zero));
        }
        Ok(parts)
    }

    /// Each term whose coefficient is zero is dropped, down to one that is not.
    fn test_factor(self, ring: &Ring, factor: &Polynomial) -> Parts<bool> {
        let Some(level) = factor.level() else { return Ok(vec![(self, factor.is_zero())]) };
        let mut done: Vec<(Self, bool)> = Vec::new();
        let mut pending: Vec<(Self, Polynomial, bool)> = vec![(self, factor.clone(), false)];
        while let Some((system, rest, has_initial)) = pending.pop() {
            if has_initial {
                done.extend(system.split(ring, level, &rest)?);
            } else if rest.level() != Some(level) {
                done.extend(system.test(ring, &rest)?);
            } else {
                let parts = system.test(ring, rest.initial())?.into_iter().rev();
                pending.extend(parts.map(|(part, is_zero)| {
                    (part, if is_zero { rest.tail() } else { rest.clone() }, !is_zero)
                }));
            }
        }
        Ok(done)
    }

    /// The test of `value`, whose initial is never zero.
    fn split(self, ring: &Ring, level: usize, value: &Polynomial) -> Parts<bool> {
        let value: Arc<Polynomial> = Arc::new(ring.primitive(self.reduced(ring, value, level)?)?);
        let as_root = |(system, equation): (Self, Polynomial), is_zero: bool| {
            (system.with(level, Constraint::Algebraic(Arc::new(equation))), is_zero)
        };
        let mut exceptions: Vec<Arc<Polynomial>> = match self.constraint(level).clone() {
            Constraint::Any => Vec::new(),
            Constraint::Exception(exceptions) => exceptions,
            Constraint::Algebraic(equation) => {
                return refined(self.gcds(ring, level, &equation, &value)?, |system, common| {
                    let others: Vec<(Self, Polynomial)> = match common.level() == Some(level) {
                        true => {
                            system.after(&value, false)?.without_roots(ring, level, &equation, &common)?
                        }
                        false => return Ok(vec![(system, false)]),
                    };
                    let shared: (Self, bool) = as_root((system.after(&value, true)?, common), true);
                    Ok([shared]
                        .into_iter()
                        .chain(others.into_iter().map(|other| as_root(other, false)))
                        .collect())
                });
            }
        };
        let mut roots: Vec<(Self, Polynomial)> = vec![(self.after(&value, true)?, Polynomial::clone(&value))];
        for exception in &exceptions {
            roots =
                refined(roots, |system, equation| system.without_roots(ring, level, &equation, exception))?;
        }
        if roots.is_empty() {
            return Ok(vec![(self, false)]);
        }
        let new: Vec<Polynomial> =
            ring.factors(Polynomial::clone(&value), exceptions.iter().map(Arc::as_ref))?;
        exceptions.extend(new.into_iter().map(Arc::new));
        let elsewhere: Self = self.after(&value, false)?.with(level, Constraint::Exception(exceptions));
        Ok(roots.into_iter().map(|root| as_root(root, true)).chain([(elsewhere, false)]).collect())
    }

    /// The gcd of a and b in each part of the lower levels. No initial of the three is ever zero.
    fn gcds(self, ring: &Ring, level: usize, a: &Polynomial, b: &Polynomial) -> Parts<Polynomial> {
        let (a, b): (Polynomial, Polynomial) = (self.reduced(ring, a, level)?, self.reduced(ring, b, level)?);
        if (a.parameters() | b.parameters()).count_ones() == 1 {
            return Ok(vec![(self, ring.gcd(&a, &b)?)]);
        }
        let mut parts: Vec<(Self, Option<Polynomial>)> = vec![(self, None)];
        for candidate in ring.subresultants(&a, &b, level)? {
            parts = refined(parts, |system, found| match found {
                Some(_) => Ok(vec![(system, found)]),
                None => refined(system.test(ring, leading(&candidate, level))?, |part, is_zero| {
                    let common: Option<Polynomial> = match (is_zero, candidate.level() == Some(level)) {
                        (true, _) => None,
                        (false, true) => Some(ring.primitive(part.reduced(ring, &candidate, level)?)?),
                        (false, false) => Some(Polynomial::whole(1)),
                    };
                    Ok(vec![(part, common)])
                }),
            })?;
        }
        Ok(parts
            .into_iter()
            .map(|(system, found)| (system, found.expect("the last candidate's initial is never zero")))
            .collect())
    }

    /// A polynomial with those roots of a that b lacks, in each part of the lower levels where there are any.
    fn without_roots(self, ring: &Ring, level: usize, a: &Polynomial, b: &Polynomial) -> Parts<Polynomial> {
        let mut done: Vec<(Self, Polynomial)> = Vec::new();
        let mut pending: Vec<(Self, Polynomial, Polynomial)> = vec![(self, a.clone(), b.clone())];
        while let Some((system, a, b)) = pending.pop() {
            if b.level() != Some(level) {
                done.push((system, a));
                continue;
            }
            // A root may be repeated, so the gcd is taken out until none is left.
            for (part, common) in system
                .gcds(ring, level, &a, &b)?
                .into_iter()
                .rev()
                .filter(|(_, common)| common.degree(level) < a.degree(level))
            {
                let quotient: Polynomial = ring.pseudo_division(&a, &common, true)?.0;
                let rest: Polynomial = ring.primitive(part.reduced(ring, &quotient, level)?)?;
                pending.push((part, rest, common));
            }
        }
        Ok(done)
    }
}

/// Each of `parts`, parted further.
fn refined<T, U>(parts: Vec<(System, T)>, mut refine: impl FnMut(System, T) -> Parts<U>) -> Parts<U> {
    parts.into_iter().try_fold(Vec::new(), |mut all, (system, value)| {
        all.extend(refine(system, value)?);
        Ok(all)
    })
}
