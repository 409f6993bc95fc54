//! The field of p² elements, for a random prime p = 2q + 1 of 62 bits whose q is prime too.
//!
//! p is 3 modulo 4, so the field is F_p[i], and every integer has a square root in it. The squares of F_p are a group of prime
//! order q, in which any fraction can be an exponent.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::ToPrimitive;

/// a + b·i
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Residue(pub(super) u64, pub(super) u64);

impl Residue {
    pub(super) const ZERO: Self = Self(0, 0);
    pub(super) const ONE: Self = Self(1, 0);
    pub(super) const I: Self = Self(0, 1);
}

#[derive(Clone, Copy)]
pub(super) struct Field {
    pub(super) p: u64,
    pub(super) q: u64,
    seed: u64,
}

/// SplitMix64's finaliser, folded over `words`.
pub fn scrambled(words: impl IntoIterator<Item = u64>) -> u64 {
    words.into_iter().fold(0, |state: u64, word| {
        let mixed: u64 = (state ^ word).wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed: u64 = (mixed ^ mixed >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed: u64 = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    })
}

pub(crate) fn product(a: u64, b: u64, modulus: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(modulus)) as u64
}

pub(crate) fn power(base: u64, exponent: u64, modulus: u64) -> u64 {
    (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
        let square: u64 = product(power, power, modulus);
        if exponent >> bit & 1 == 1 { product(square, base, modulus) } else { square }
    })
}

pub(crate) fn reduced(whole: &BigInt, modulus: u64) -> u64 {
    match whole.to_i64() {
        Some(small) => i128::from(small).rem_euclid(modulus.into()) as u64,
        None => whole.mod_floor(&modulus.into()).to_u64().unwrap_or_default(),
    }
}

/// `value` modulo a prime, unless that divides its denominator.
pub(super) fn fraction(value: &BigRational, prime: u64) -> Option<u64> {
    match reduced(value.denom(), prime) {
        0 => None,
        1 => Some(reduced(value.numer(), prime)),
        below => Some(product(reduced(value.numer(), prime), power(below, prime - 2, prime), prime)),
    }
}

/// Miller and Rabin's test. These twelve bases make no mistake below 2⁶⁴.
pub fn is_prime(n: u64) -> bool {
    const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if n < 2 || BASES.iter().any(|&base| n.is_multiple_of(base)) {
        return BASES.contains(&n);
    }
    let twos: u32 = (n - 1).trailing_zeros();
    BASES.iter().all(|&base| {
        let first: u64 = power(base, (n - 1) >> twos, n);
        first == 1
            || std::iter::successors(Some(first), |&x| Some(product(x, x, n)))
                .take(twos as usize)
                .any(|x| x == n - 1)
    })
}

impl Field {
    pub(super) fn drawn(seed: u64) -> Self {
        let candidates = (0..).map(|count| scrambled([seed, count]) >> 4 | 1 << 60 | 1);
        let has_no_small_factor = |q: &u64| {
            [3, 5, 7, 11, 13, 17, 19, 23]
                .iter()
                .all(|&small| !(*q).is_multiple_of(small) && q % small != small / 2)
        };
        let q: u64 = candidates
            .filter(has_no_small_factor)
            .find(|&q| is_prime(q) && is_prime(2 * q + 1))
            .unwrap_or_default();
        Self { p: 2 * q + 1, q, seed }
    }

    /// A number that depends on nothing but this field and `key`.
    pub(super) fn random(self, key: impl IntoIterator<Item = u64>) -> u64 {
        scrambled([self.seed].into_iter().chain(key))
    }

    pub(super) fn add(self, a: Residue, b: Residue) -> Residue {
        let sum = |a: u64, b: u64| (a + b).min((a + b).wrapping_sub(self.p));
        Residue(sum(a.0, b.0), sum(a.1, b.1))
    }

    pub(super) fn neg(self, a: Residue) -> Residue {
        self.add(Residue(self.p - a.0, self.p - a.1), Residue::ZERO)
    }

    pub(super) fn sub(self, a: Residue, b: Residue) -> Residue {
        self.add(a, self.neg(b))
    }

    pub(super) fn mul(self, a: Residue, b: Residue) -> Residue {
        let times = |a: u64, b: u64| if a == 0 || b == 0 { 0 } else { product(a, b, self.p) };
        let straight: Residue = Residue(times(a.0, b.0), times(a.0, b.1));
        self.add(straight, Residue(times(self.p - a.1, b.1), times(a.1, b.0)))
    }

    /// `None` for a zero divisor.
    pub(super) fn div(self, a: Residue, b: Residue) -> Option<Residue> {
        let conjugate: Residue = Residue(b.0, self.neg(b).1);
        let norm: u64 = Some(self.mul(b, conjugate).0).filter(|&norm| norm != 0)?;
        Some(self.mul(self.mul(a, conjugate), Residue(power(norm, self.p - 2, self.p), 0)))
    }

    /// `None` for a negative power of zero.
    pub(super) fn pow(self, base: Residue, exponent: &BigInt) -> Option<Residue> {
        let size: Residue = (0..exponent.bits()).rev().fold(Residue::ONE, |power, bit| {
            let square: Residue = self.mul(power, power);
            if exponent.magnitude().bit(bit) { self.mul(square, base) } else { square }
        });
        if exponent.sign() == num_bigint::Sign::Minus { self.div(Residue::ONE, size) } else { Some(size) }
    }

    /// r = n^((p + 1)/4) has r² = ±n.
    pub(super) fn sqrt(self, n: u64) -> Residue {
        let root: u64 = power(n, (self.p + 1) / 4, self.p);
        if product(root, root, self.p) == n { Residue(root, 0) } else { Residue(0, root) }
    }

    /// A generator of the squares, to this power.
    pub(super) fn exp(self, exponent: u64) -> Residue {
        Residue(power(4, exponent, self.p), 0)
    }
}
