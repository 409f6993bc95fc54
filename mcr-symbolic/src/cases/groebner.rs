//! Whether polynomials have a common zero, by a Gröbner basis modulo a prime (Faugère's F4).
//!
//! They have none exactly if the basis holds 1. An inequation q ≠ 0 is the equation t·q = 1 in a variable of its own. Unlike a
//! chain of resultants, this meets no degree far above the number of solutions.

use std::collections::BinaryHeap;

use hashbrown::{HashMap, HashSet};

use super::polynomial::{Checked, Polynomial, Ring, TooLarge};
use crate::signature::{is_prime, power, product, reduced, scrambled};

/// Each has a byte, whose top bit stays clear.
const VARIABLES: usize = 14;
const HIGHEST_DEGREE: u128 = 127;
const DEGREE_SHIFT: u32 = 8 * VARIABLES as u32;
const TOP_BITS: u128 = u128::from_le_bytes([0x80; 16]);

/// The degree times 2¹¹², less the bytes of the exponents. A product is a sum, and the order is the graded reverse one.
type Monomial = u128;

/// From the highest, with the first coefficient 1.
type Terms = Vec<(Monomial, u64)>;

/// The columns and numbers of a row of the reduction matrix, in order.
type Row = Vec<(u32, u64)>;

fn variable(place: usize) -> Monomial {
    (1 << DEGREE_SHIFT) - (1 << (8 * place))
}

fn exponents(monomial: Monomial) -> u128 {
    monomial.wrapping_neg() & ((1 << DEGREE_SHIFT) - 1)
}

fn degree(monomial: Monomial) -> u128 {
    monomial.div_ceil(1 << DEGREE_SHIFT)
}

fn divides(a: Monomial, b: Monomial) -> bool {
    ((exponents(b) | TOP_BITS) - exponents(a)) & TOP_BITS == TOP_BITS
}

fn lcm(a: Monomial, b: Monomial) -> Monomial {
    let [a, b] = [a, b].map(|monomial| exponents(monomial).to_le_bytes());
    (0..VARIABLES).map(|place| variable(place) * u128::from(a[place].max(b[place]))).sum()
}

struct Basis<'a> {
    ring: &'a Ring,
    prime: u64,
    members: Vec<Terms>,
    /// Those whose first monomial no later one divides.
    minimal: Vec<usize>,
    /// The lcm of two first monomials, and their members.
    pairs: Vec<(Monomial, usize, usize)>,
}

fn parameters(tests: &[(Polynomial, bool)]) -> u64 {
    tests.iter().fold(0, |set, (test, _)| set | test.parameters())
}

pub(super) fn has_room_for(tests: &[(Polynomial, bool)]) -> bool {
    parameters(tests).count_ones() as usize + tests.iter().filter(|(_, is_zero)| !is_zero).count()
        <= VARIABLES
}

/// Whether some point gives each of `tests` its answer. The equations come first.
///
/// Over the rationals, the prime is a random one of 55 bits. The answer is wrong only if it divides one certain integer.
pub(super) fn has_a_point(ring: &Ring, tests: &[(Polynomial, bool)]) -> Checked<bool> {
    let mut seed: u64 = 0;
    tests.iter().for_each(|(test, _)| {
        test.for_each_number(&mut |number| {
            seed = scrambled([seed].into_iter().chain(number.iter_u64_digits()))
        })
    });
    let random =
        || (0..).map(|count| scrambled([seed, count]) >> 9 | 1 << 54).find(|&candidate| is_prime(candidate));
    let prime: u64 = ring.modulus.or_else(random).unwrap_or(2);
    let mut basis: Basis<'_> =
        Basis { ring, prime, members: Vec::new(), minimal: Vec::new(), pairs: Vec::new() };
    let parameters: u64 = parameters(tests);
    // The parameters are the last variables, and so the smallest.
    let place = |level: usize| VARIABLES - 1 - (parameters & ((1 << level) - 1)).count_ones() as usize;
    let terms = |test: &Polynomial, factor: Monomial| -> Checked<Terms> {
        let mut terms: Terms = Vec::new();
        gather(test, factor, prime, &place, &mut terms)?;
        terms.sort_unstable_by(|a, b| b.cmp(a));
        Ok(terms)
    };
    let (equations, inequations) = tests.split_at(tests.partition_point(|(_, is_zero)| *is_zero));
    equations.iter().try_for_each(|(equation, _)| basis.insert(terms(equation, 0)?))?;
    for (added, (inequation, _)) in inequations.iter().enumerate() {
        if !basis.complete()? {
            return Ok(false);
        }
        // With finitely many zeros, a product vanishes on all of them exactly if a power of it is in the ideal.
        if let Some(bits) =
            basis.count_bits((0..added).chain(VARIABLES - parameters.count_ones() as usize..VARIABLES))
        {
            let all: Terms = inequations[added..]
                .iter()
                .try_fold(vec![(0, 1)], |all, (factor, _)| basis.times(&all, &terms(factor, 0)?))?;
            return (0..bits)
                .try_fold(all, |power, _| basis.times(&power, &power))
                .map(|power| !power.is_empty());
        }
        basis.insert([terms(inequation, variable(added))?, vec![(0, 1)]].concat())?;
    }
    basis.complete()
}

fn gather(
    value: &Polynomial,
    monomial: Monomial,
    prime: u64,
    place: &impl Fn(usize) -> usize,
    terms: &mut Terms,
) -> Checked<()> {
    match value {
        _ if degree(monomial) > HIGHEST_DEGREE => return Err(TooLarge::Polynomial),
        Polynomial::Constant(number) => {
            terms.extend(Some((monomial, reduced(number, prime))).filter(|term| term.1 != 0))
        }
        Polynomial::In(level, parts) => {
            (0..).zip(parts).try_for_each(|(power, part)| {
                gather(part, monomial + power * variable(place(*level)), prime, place, terms)
            })?;
        }
    }
    Ok(())
}

impl Basis<'_> {
    /// If the ideal has finitely many zeros in these variables, the bits of a bound on their number, with multiplicities.
    fn count_bits(&self, mut variables: impl Iterator<Item = usize>) -> Option<u32> {
        let pure = |place: usize| {
            self.minimal
                .iter()
                .map(|&member| self.first(member))
                .filter(|&first| first == degree(first) * variable(place))
                .map(degree)
                .min()
        };
        variables
            .try_fold(1u128, |bound, place| Some(bound * pure(place)?))
            .map(|bound| bound.next_power_of_two().ilog2())
    }

    /// a·b modulo the basis, times some number.
    fn times(&mut self, a: &Terms, b: &Terms) -> Checked<Terms> {
        self.ring.spend(20 * (a.len() * b.len()) as u64)?;
        let mut sums: HashMap<Monomial, u64> = HashMap::new();
        for (left, right) in a.iter().flat_map(|left| b.iter().map(move |right| (left, right))) {
            let sum: &mut u64 = sums.entry(left.0 + right.0).or_default();
            *sum = (*sum + product(left.1, right.1, self.prime)) % self.prime;
        }
        let mut terms: Terms = sums.into_iter().filter(|term| term.1 != 0).collect();
        terms.sort_unstable_by(|a, b| b.cmp(a));
        match terms.first() {
            None => Ok(terms),
            Some(&(first, _)) if degree(first) > HIGHEST_DEGREE => Err(TooLarge::Polynomial),
            Some(&(first, _)) => {
                self.members.push(terms);
                Ok(self.reduce(vec![(first, self.members.len() - 1)])?.pop().unwrap_or_default())
            }
        }
    }

    fn monic<T>(&self, mut terms: Vec<(T, u64)>) -> Vec<(T, u64)> {
        let inverse: u64 = power(terms[0].1, self.prime - 2, self.prime);
        terms.iter_mut().for_each(|term| term.1 = product(term.1, inverse, self.prime));
        terms
    }

    fn first(&self, member: usize) -> Monomial {
        self.members[member][0].0
    }

    /// Adds a member, and those of its pairs that Gebauer and Möller's criteria leave.
    fn insert(&mut self, terms: Terms) -> Checked<()> {
        self.ring.spend(20 * self.pairs.len() as u64 + 200 * self.minimal.len() as u64)?;
        let (new, Some(&(first, _))) = (self.members.len(), terms.first()) else { return Ok(()) };
        self.members.push(self.monic(terms));
        let with = |member: usize| lcm(self.members[member][0].0, first);
        self.pairs
            .retain(|&(common, a, b)| !divides(first, common) || with(a) == common || with(b) == common);
        let mut candidates: Vec<(Monomial, bool, usize)> = self
            .minimal
            .iter()
            .map(|&member| (with(member), with(member) != self.first(member) + first, member))
            .collect();
        candidates.sort_unstable();
        let mut kept: Vec<Monomial> = Vec::new();
        for (common, overlaps, member) in candidates {
            if !kept.iter().any(|&earlier| divides(earlier, common)) {
                kept.push(common);
                self.pairs.extend(overlaps.then_some((common, member, new)));
            }
        }
        self.minimal.retain(|&member| !divides(first, self.members[member][0].0));
        self.minimal.push(new);
        Ok(())
    }

    /// Reduces all pairs, those of the least degree together. Returns `false` once the basis holds 1.
    fn complete(&mut self) -> Checked<bool> {
        while self.minimal.iter().all(|&member| self.first(member) != 0) {
            let Some(least) = self.pairs.iter().map(|pair| degree(pair.0)).min() else { return Ok(true) };
            if least > HIGHEST_DEGREE {
                return Err(TooLarge::Polynomial);
            }
            let mut rows: Vec<(Monomial, usize)> = self
                .pairs
                .extract_if(.., |pair| degree(pair.0) == least)
                .flat_map(|(common, a, b)| [(common, a), (common, b)])
                .collect();
            rows.sort_unstable();
            rows.dedup();
            let mut found: Vec<Terms> = self.reduce(rows)?;
            found.sort_unstable_by_key(|terms| std::cmp::Reverse(terms[0].0));
            found.into_iter().try_for_each(|terms| self.insert(terms))?;
        }
        Ok(false)
    }

    /// The new members that these rows give. Each row is a member, multiplied up to a first monomial. A row by itself is reduced, and of
    /// several with one first monomial, all but one are.
    fn reduce(&self, mut rows: Vec<(Monomial, usize)>) -> Checked<Vec<Terms>> {
        let is_alone: bool = rows.len() == 1;
        let monomials = |(first, member): (Monomial, usize)| {
            self.members[member].iter().map(move |term| term.0 + first - self.first(member))
        };
        let (mut columns, mut seen): (Vec<Monomial>, HashSet<Monomial>) =
            (Vec::new(), rows.iter().flat_map(|&row| monomials(row)).collect());
        let (mut pending, led): (BinaryHeap<Monomial>, HashSet<Monomial>) =
            (seen.iter().copied().collect(), rows.iter().map(|row| row.0).filter(|_| !is_alone).collect());
        while let Some(monomial) = pending.pop() {
            columns.push(monomial);
            let mut divisors =
                self.minimal.iter().copied().filter(|&member| divides(self.first(member), monomial));
            if let Some(member) = divisors.next_back().filter(|_| !led.contains(&monomial)) {
                self.ring.spend(50 * self.members[member].len() as u64 + 4 * self.minimal.len() as u64)?;
                rows.push((monomial, member));
                pending.extend(monomials((monomial, member)).filter(|&monomial| seen.insert(monomial)));
            }
        }
        if rows.iter().map(|row| self.members[row.1].len() as u64).sum::<u64>()
            > 16 * crate::limits::POLYNOMIAL_WORDS
        {
            return Err(TooLarge::Polynomial);
        }
        let places: HashMap<Monomial, u32> = columns.iter().copied().zip(0..).collect();
        let (mut pivots, mut others): (Vec<Row>, Vec<Row>) = (vec![Vec::new(); columns.len()], Vec::new());
        for (count, row) in rows.into_iter().enumerate() {
            let entries: Row = monomials(row)
                .zip(&self.members[row.1])
                .map(|(monomial, term)| (places[&monomial], term.1))
                .collect();
            match &mut pivots[places[&row.0] as usize] {
                slot if slot.is_empty() && (count > 0 || !is_alone) => *slot = entries,
                _ => others.push(entries),
            }
        }
        let (mut found, mut dense): (Vec<Terms>, Vec<u128>) = (Vec::new(), vec![0; columns.len()]);
        for row in others {
            let rest: Row = self.remainder(&row, &pivots, &mut dense)?;
            if let Some(&(place, _)) = rest.first() {
                pivots[place as usize] = self.monic(rest);
                found.push(
                    pivots[place as usize]
                        .iter()
                        .map(|&(place, number)| (columns[place as usize], number))
                        .collect(),
                );
            }
        }
        Ok(found)
    }

    /// `dense` is zero before and after.
    fn remainder(&self, row: &[(u32, u64)], pivots: &[Row], dense: &mut [u128]) -> Checked<Row> {
        let (prime, mut rest, mut work): (u128, Row, usize) =
            (self.prime.into(), Vec::new(), 4 * dense.len());
        row.iter().for_each(|&(place, number)| dense[place as usize] = number.into());
        for column in row[0].0 as usize..dense.len() {
            let number: u64 =
                if dense[column] == 0 { 0 } else { (std::mem::take(&mut dense[column]) % prime) as u64 };
            match &pivots[column][..] {
                _ if number == 0 => {}
                [] => rest.push((column as u32, number)),
                [_, tail @ ..] => {
                    work += 2 * tail.len();
                    for &(place, entry) in tail {
                        let sum: u128 =
                            dense[place as usize] + u128::from(self.prime - number) * u128::from(entry);
                        dense[place as usize] = if sum >> 127 == 0 { sum } else { sum % prime };
                    }
                }
            }
        }
        self.ring.spend(work as u64).map(|()| rest)
    }
}
