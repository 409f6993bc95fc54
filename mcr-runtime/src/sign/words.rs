//! Integers of a few words, for operands that one power of two scales to a word each. The macro has worked out how
//! many words each result needs, so nothing here overflows.

use super::Sign;
use super::stack::multiply;

/// Each scaled operand is below this power of two, as the macro assumes.
const OPERAND_BITS: u64 = 61;

/// An integer in two's complement, from its lowest word.
#[derive(Clone, Copy, Debug)]
pub struct Wide<const N: usize>([u64; N]);

/// The operands as integers, if the power of two that brings the largest just below 2⁶¹ makes all of them whole.
#[inline(always)]
pub fn scaled<const N: usize>(operands: &[f64; N]) -> Option<[Wide<1>; N]> {
    scale(operands, 0.0).map(|(wholes, _)| wholes)
}

/// The same, with the number 1 among them.
#[inline(always)]
pub fn scaled_with_unit<const N: usize>(operands: &[f64; N]) -> Option<([Wide<1>; N], Wide<1>)> {
    scale(operands, 1.0)
        .filter(|&(_, factor)| factor >= 1.0)
        .map(|(wholes, factor)| (wholes, Wide([factor as u64])))
}

#[inline(always)]
fn scale<const N: usize>(operands: &[f64; N], at_least: f64) -> Option<([Wide<1>; N], f64)> {
    // The top 16 bits without the sign are ordered as the sizes are, with NaN and infinity last.
    let top = |number: f64| (number.to_bits() >> 48) as i16 & i16::MAX;
    let largest: i16 = operands.iter().fold(top(at_least), |largest, &operand| largest.max(top(operand)));
    // The largest is below 2^(field − 1022). A higher field than its own is safe too, and keeps both powers normal.
    let field: u64 = Some((largest as u64 >> 4).max(OPERAND_BITS)).filter(|&field| field < 2047)?;
    let [factor, inverse] =
        [2045 + OPERAND_BITS - field, field + 1 - OPERAND_BITS].map(|field| f64::from_bits(field << 52));
    let (mut wholes, mut is_exact): ([Wide<1>; N], bool) = ([Wide([0]); N], true);
    for (whole, &operand) in wholes.iter_mut().zip(operands) {
        // SAFETY: every operand is finite and below 2^(field − 1022), and the factor is 2^(1083 − field). So the product
        // is below 2⁶¹ in size. A checked cast is slower.
        let truncated: i64 = unsafe { (operand * factor).to_int_unchecked() };
        // The way back is exact, so it fails if anything was lost, to an underflow too.
        is_exact &= truncated as f64 * inverse == operand;
        *whole = Wide([truncated as u64]);
    }
    is_exact.then_some((wholes, factor))
}

impl<const N: usize> Wide<N> {
    /// A constant that fits.
    #[inline(always)]
    pub fn of(value: i128) -> Self {
        Wide([value as u64, (value >> 64) as u64]).resized()
    }

    /// All ones if it is negative, and zero if not.
    #[inline(always)]
    fn fill(self) -> u64 {
        (self.0[N - 1] as i64 >> 63) as u64
    }

    #[inline(always)]
    fn resized<const R: usize>(self) -> Wide<R> {
        let mut words: [u64; R] = [self.fill(); R];
        words.iter_mut().zip(self.0).for_each(|(word, own)| *word = own);
        Wide(words)
    }

    /// The sum.
    #[inline(always)]
    pub fn plus<const M: usize, const R: usize>(self, other: Wide<M>) -> Wide<R> {
        let (mut sum, mut carry): (Wide<R>, bool) = (self.resized(), false);
        for (word, term) in sum.0.iter_mut().zip(other.resized::<R>().0) {
            let (partial, first): (u64, bool) = word.overflowing_add(term);
            let (total, second): (u64, bool) = partial.overflowing_add(carry.into());
            (*word, carry) = (total, first | second);
        }
        sum
    }

    /// The difference.
    #[inline(always)]
    pub fn minus<const M: usize, const R: usize>(self, other: Wide<M>) -> Wide<R> {
        let mut difference: Wide<R> = self.resized();
        subtract(&mut difference.0, other.resized::<R>().0);
        difference
    }

    /// The product. A negative factor of n words reads as 2^(64n) more than it is, which is then taken back.
    #[inline(always)]
    pub fn times<const M: usize, const R: usize>(self, other: Wide<M>) -> Wide<R> {
        if N == 1 && M == 1 {
            return Wide::of(i128::from(self.0[0] as i64) * i128::from(other.0[0] as i64));
        }
        let mut words: [u64; R] = [0; R];
        multiply(&self.0, &other.0, &mut words);
        // The product has at most N + M words, so what the two corrections share is beyond it.
        subtract(&mut words[N.min(R)..], other.0.map(|word| word & self.fill()));
        subtract(&mut words[M.min(R)..], self.0.map(|word| word & other.fill()));
        Wide(words)
    }

    /// The opposite.
    #[inline(always)]
    pub fn negated<const R: usize>(self) -> Wide<R> {
        Wide([0]).minus(self)
    }

    /// −1, 0 or 1.
    #[inline(always)]
    pub fn signum(self) -> Wide<1> {
        Wide([self.fill() | u64::from(self.0.iter().fold(0, |any, word| any | word) != 0)])
    }

    /// `yes` if it is negative, and `no` if not.
    #[inline(always)]
    pub fn select<const A: usize, const B: usize, const R: usize>(
        self,
        yes: Wide<A>,
        no: Wide<B>,
    ) -> Wide<R> {
        if self.fill() == 0 { no.resized() } else { yes.resized() }
    }

    /// Its sign.
    #[inline(always)]
    pub fn sign(self) -> Sign {
        (self.signum().0[0] as i64).cmp(&0).into()
    }
}

/// Takes `term`, which has at least as many words, from `words`.
#[inline(always)]
fn subtract<const M: usize>(words: &mut [u64], term: [u64; M]) {
    let mut borrow: bool = false;
    for (word, term) in words.iter_mut().zip(term) {
        let (partial, first): (u64, bool) = word.overflowing_sub(term);
        let (total, second): (u64, bool) = partial.overflowing_sub(borrow.into());
        (*word, borrow) = (total, first | second);
    }
}
