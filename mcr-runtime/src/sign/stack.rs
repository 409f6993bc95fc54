//! Exact binary floats in a fixed buffer. Each result takes the next free words, and none is given back.

use super::Sign;
use super::ring::ExactRing;

/// ±Σ words[start + i]·2^(64·(exponent + i)). Its first and last words are not zero, and zero has none.
#[derive(Clone, Copy, Default)]
pub(super) struct Number {
    start: u16,
    len: u16,
    is_negative: bool,
    exponent: i32,
}

pub(super) struct Stack<'a> {
    words: &'a mut [u64],
    used: usize,
}

impl Number {
    fn top(self) -> i32 {
        self.exponent + i32::from(self.len)
    }

    fn words(self, all: &[u64]) -> &[u64] {
        &all[self.start.into()..][..self.len.into()]
    }

    /// The word at this power of 2⁶⁴.
    fn word(self, all: &[u64], power: i32) -> u64 {
        self.words(all).get((power - self.exponent) as usize).copied().unwrap_or(0)
    }
}

impl<'a> Stack<'a> {
    /// The words must be zero, and at most 2¹⁶.
    pub(super) fn new(words: &'a mut [u64]) -> Self {
        Self { words, used: 0 }
    }

    /// A new number, whose `len` words `write` fills from zero, given the words that are in use.
    fn push(
        &mut self,
        is_negative: bool,
        exponent: i32,
        len: usize,
        write: impl FnOnce(&[u64], &mut [u64]),
    ) -> Option<Number> {
        let (earlier, free): (&mut [u64], &mut [u64]) = self.words.split_at_mut(self.used);
        let fresh: &mut [u64] = free.get_mut(..len)?;
        write(earlier, fresh);
        let Some(end) = fresh.iter().rposition(|&word| word != 0).map(|last| last + 1) else {
            return Some(Number::default());
        };
        let first: usize = fresh.iter().take_while(|&&word| word == 0).count();
        let number: Number = Number {
            start: (self.used + first) as u16,
            len: (end - first) as u16,
            is_negative,
            exponent: exponent + first as i32,
        };
        self.used += end;
        Some(number)
    }
}

impl ExactRing for Stack<'_> {
    type Number = Number;

    fn number(&mut self, is_negative: bool, words: &[u64], exponent: i64) -> Option<Number> {
        self.push(is_negative, exponent.div_euclid(64) as i32, words.len() + 1, |_, out| {
            for (place, &word) in words.iter().enumerate() {
                let shifted: u128 = u128::from(word) << exponent.rem_euclid(64);
                out[place] |= shifted as u64;
                out[place + 1] = (shifted >> 64) as u64;
            }
        })
    }

    fn sum(&mut self, &a: &Number, &b: &Number) -> Option<Number> {
        if a.len == 0 || b.len == 0 {
            return Some(if a.len == 0 { b } else { a });
        }
        let (bottom, top): (i32, i32) = (a.exponent.min(b.exponent), a.top().max(b.top()));
        let mut orders =
            (bottom..top).rev().map(|power| a.word(self.words, power).cmp(&b.word(self.words, power)));
        let (large, small): (Number, Number) =
            if orders.find(|order| order.is_ne()).is_some_and(|order| order.is_lt()) {
                (b, a)
            } else {
                (a, b)
            };
        let direction: i128 = if a.is_negative == b.is_negative { 1 } else { -1 };
        self.push(large.is_negative, bottom, (top - bottom) as usize + 1, |all, out| {
            let mut carry: i128 = 0;
            for (power, out) in (bottom..).zip(out) {
                carry += i128::from(large.word(all, power)) + direction * i128::from(small.word(all, power));
                (*out, carry) = (carry as u64, carry >> 64);
            }
        })
    }

    fn product(&mut self, a: &Number, b: &Number) -> Option<Number> {
        self.push(
            a.is_negative != b.is_negative,
            a.exponent + b.exponent,
            usize::from(a.len + b.len),
            |all, out| {
                multiply(a.words(all), b.words(all), out);
            },
        )
    }

    fn negated(a: &Number) -> Number {
        Number { is_negative: !a.is_negative, ..*a }
    }

    fn sign(a: &Number) -> Sign {
        match (a.len, a.is_negative) {
            (0, _) => Sign::Zero,
            (_, true) => Sign::Negative,
            (_, false) => Sign::Positive,
        }
    }
}

/// Writes as much of a·b as fits to `out`, which is zero.
#[inline(always)]
pub(crate) fn multiply(a: &[u64], b: &[u64], out: &mut [u64]) {
    for (shift, &factor) in a.iter().enumerate().take(out.len()) {
        let mut carry: u64 = 0;
        for (&word, out) in b.iter().zip(&mut out[shift..]) {
            let total: u128 = u128::from(factor) * u128::from(word) + u128::from(*out) + u128::from(carry);
            (*out, carry) = (total as u64, (total >> 64) as u64);
        }
        if let Some(last) = out.get_mut(shift + b.len()) {
            *last = carry;
        }
    }
}
