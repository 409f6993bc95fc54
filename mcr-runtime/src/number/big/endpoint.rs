//! MPFR's floats as bounds. It rounds every function correctly in either direction.

use rug::Float;
use rug::ops::Pow;

use crate::number::interval::{Binary, Endpoint, Round, Unary};

impl From<Round> for rug::float::Round {
    fn from(round: Round) -> Self {
        if round == Round::Up { Self::Up } else { Self::Down }
    }
}

/// `function` of `x`, to `bits` bits.
pub(super) fn unary(x: &Float, function: Unary, bits: u32, round: rug::float::Round) -> Float {
    macro_rules! by_name {
        ($($function:ident $method:ident)*) => {
            match function {
                $(Unary::$function => Float::with_val_round(bits, x.$method(), round).0,)*
                Unary::Root(2) => Float::with_val_round(bits, x.sqrt_ref(), round).0,
                Unary::Root(degree) => Float::with_val_round(bits, x.root_ref(degree), round).0,
                Unary::Factorial => super::factorial(x, bits, round),
Unary::Erf => erf(x, bits, round),
            }
        };
    }
    by_name!(
        Sin sin_ref Cos cos_ref Tan tan_ref Cot cot_ref Sec sec_ref Csc csc_ref Sinh sinh_ref Cosh cosh_ref
        Tanh tanh_ref Asin asin_ref Acos acos_ref Atan atan_ref Asinh asinh_ref Acosh acosh_ref Atanh atanh_ref
        Exp exp_ref Exp2 exp2_ref Expm1 exp_m1_ref Ln ln_ref Log2 log2_ref Log10 log10_ref Ln1p ln_1p_ref
        Floor floor_ref Ceil ceil_ref
    )
}

/// MPFR's own aborts where a partial sum of its alternating series cancels by 1,000 bits, as 1 − x²/3 does at √3. So a long
/// argument takes the series 2x·exp(−x²)/√π·Σ(2x²)ⁿ/(2n + 1)!!, whose terms are positive. No partial sum is near zero for
/// |x| ≤ 1, and MPFR sums nothing once the result rounds like ±1.
fn erf(x: &Float, bits: u32, round: rug::float::Round) -> Float {
    let size: f64 = x.to_f64().abs();
    if x.prec() <= 800 || !(size > 1.0 && size * size < 0.7 * f64::from(bits) + 8.0) {
        return Float::with_val_round(bits, x.erf_ref(), round).0;
    }
    // Fewer than 2²⁸ terms of a few roundings each lose at most 32 bits.
    let attempt = |work: u32| -> Option<Float> {
        let square: Float = Float::with_val(work, x.square_ref());
        let (mut term, mut sum, mut n): (Float, Float, u32) = (Float::with_val(work, x), Float::new(work), 0);
        // From n = 2x² on each term is under half of the one before, so the rest is under twice the next.
        while f64::from(n) < 2.0 * size * size + 1.0
            || term.get_exp() > sum.get_exp().map(|top| top - work as i32)
        {
            sum += &term;
            n += 1;
            term = term * &square * 2u32 / (2 * n + 1);
        }
        let value: Float =
            sum * (-square).exp() * 2u32 / Float::with_val(work, rug::float::Constant::Pi).sqrt();
        let error: Float = value.clone() >> (work - 32);
        let [one, other] =
            [value.clone() - &error, value + error].map(|end| Float::with_val_round(bits, end, round).0);
        (one == other).then_some(one)
    };
    (6..26)
        .find_map(|doublings| attempt(bits + (1 << doublings)))
        .unwrap_or_else(|| Float::with_val(bits, f64::NAN))
}

/// `operation` on `a` and `b`, to `bits` bits.
pub(super) fn binary(a: &Float, operation: Binary, b: &Float, bits: u32, round: rug::float::Round) -> Float {
    match operation {
        Binary::Add => Float::with_val_round(bits, a + b, round).0,
        Binary::Sub => Float::with_val_round(bits, a - b, round).0,
        Binary::Mul => Float::with_val_round(bits, a * b, round).0,
        Binary::Div => Float::with_val_round(bits, a / b, round).0,
        Binary::Pow => Float::with_val_round(bits, a.pow(b), round).0,
        Binary::Atan2 => Float::with_val_round(bits, a.atan2_ref(b), round).0,
        Binary::Hypot => Float::with_val_round(bits, a.hypot_ref(b), round).0,
    }
}

impl Endpoint for Float {
    type Precision = u32;

    fn of(value: f64) -> Self {
        Float::with_val(f64::MANTISSA_DIGITS, value)
    }

    fn nearest_double(&self) -> f64 {
        self.to_f64()
    }

    fn is_even(&self) -> bool {
        (self.clone() >> 1u32).is_integer()
    }

    fn rounded(mut self, bits: u32, round: Round) -> Self {
        if self.prec() != bits {
            self.set_prec_round(bits, round.into());
        }
        self
    }

    fn unary(&self, function: Unary, bits: u32, round: Round) -> Self {
        unary(self, function, bits, round.into())
    }

    fn binary(&self, operation: Binary, other: &Self, bits: u32, round: Round) -> Self {
        binary(self, operation, other, bits, round.into())
    }

    fn circular_signs(&self) -> (bool, bool) {
        let mut pair: (Float, Float) = (Float::new(2), Float::new(2));
        rug::Assign::assign(&mut pair, self.sin_cos_ref());
        (pair.0 < 0, pair.1 < 0)
    }
}
