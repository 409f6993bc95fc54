//! Complex doubles, with the principal value of each function.

use std::f64::consts::{LN_2, LN_10, PI};

use num_complex::Complex64 as Z;
use num_traits::ToPrimitive;

use crate::tape::domain::{Domain, Fault, GridNumber};
use crate::tape::{Arithmetic, Function, Given};

const UNDEFINED: Z = Z::new(f64::NAN, f64::NAN);

/// The arithmetic of `Complex<f64>`.
pub struct Complexes;

/// Smith's quotient, which forms no square. Operands near overflow are halved, which leaves room for a sum.
fn quotient(a: Z, b: Z) -> Z {
    if b.im == 0.0 {
        return a / b.re;
    }
    let (a, b): (Z, Z) =
        if b.re.abs() >= b.im.abs() { (a, b) } else { (Z::new(a.im, -a.re), Z::new(b.im, -b.re)) };
    let (a, b): (Z, Z) =
        if a.l1_norm().max(b.l1_norm()) > 0.5 * f64::MAX { (0.5 * a, 0.5 * b) } else { (a, b) };
    let ratio: f64 = b.im / b.re;
    Z::new(a.re + a.im * ratio, a.im - a.re * ratio) / (b.re + b.im * ratio)
}

/// tanh, which is ±1 to rounding long before its numerator and denominator overflow.
fn tanh(z: Z) -> Z {
    if z.re.abs() > 20.0 {
        return Z::new(z.re.signum(), 2.0 * (2.0 * z.im).sin() * (-2.0 * z.re.abs()).exp());
    }
    quotient(z.sinh(), z.cosh())
}

fn power(base: Z, exponent: Z) -> Z {
    match exponent.re as i32 {
        whole if exponent == Z::from(f64::from(whole)) && whole.unsigned_abs() <= 32 => match whole {
            0.. => base.powi(whole),
            _ => quotient(Z::ONE, base.powi(-whole)),
        },
        _ if base == Z::ZERO => {
            if exponent.re > 0.0 {
                Z::ZERO
            } else {
                UNDEFINED
            }
        }
        _ if exponent.im == 0.0 && base.im == 0.0 && (base.re > 0.0 || exponent.re.fract() == 0.0) => {
            base.re.powf(exponent.re).into()
        }
        _ => (exponent * base.ln()).exp(),
    }
}

impl Domain for Complexes {
    type Number = Z;
    type Value = Z;

    fn given(&self, given: &Given) -> Z {
        match given {
            Given::Rational(value) => value.to_f64().map_or(UNDEFINED, Z::from),
            Given::Float(value, _) => value.into(),
            Given::Pi => PI.into(),
            Given::Complex(value) => *value,
            _ => UNDEFINED,
        }
    }

    #[inline]
    fn import(&self, number: &Z) -> Z {
        *number
    }

    #[inline(always)]
    fn update(&self, operation: Arithmetic, target: &mut Z, by: &Z) {
        match operation {
            Arithmetic::Add => *target += by,
            Arithmetic::Sub => *target -= by,
            Arithmetic::Mul => *target *= by,
            Arithmetic::Div => *target = quotient(*target, *by),
        }
    }

    fn call(&self, function: Function, a: &Z, b: &Z) -> Z {
        // Adding zero turns −0 into 0, so a point on a branch cut always takes the principal side.
        let (z, other): (Z, Z) = (a + Z::ZERO, b + Z::ZERO);
        let tan = || -Z::I * tanh(Z::I * z);
        let on_reals =
            || match (z.im == 0.0 && other.im == 0.0, function.holds_of(z.re.partial_cmp(&other.re))) {
                (false, _) => UNDEFINED,
                (true, holds) => holds.map_or_else(|| function.of(&z.re, &other.re), f64::from).into(),
            };
        match function {
            Function::Sin => z.sin(),
            Function::Cos => z.cos(),
            Function::Tan => tan(),
            Function::Cot => quotient(Z::ONE, tan()),
            // Far from the real axis one exponential is all of the sine and cosine, and they would overflow.
            Function::Sec if z.im.abs() > 20.0 => 2.0 * (Z::I * z * z.im.signum()).exp(),
            Function::Csc if z.im.abs() > 20.0 => {
                -2.0 * Z::I * z.im.signum() * (Z::I * z * z.im.signum()).exp()
            }
            Function::Sec => quotient(Z::ONE, z.cos()),
            Function::Csc => quotient(Z::ONE, z.sin()),
            Function::Sinh => z.sinh(),
            Function::Cosh => z.cosh(),
            Function::Tanh => tanh(z),
            Function::Asin
            | Function::Acos
            | Function::Atan
            | Function::Asinh
            | Function::Acosh
            | Function::Atanh => inverse(function, z),
            Function::Exp if z.im == 0.0 => z.re.exp().into(),
            Function::Exp => z.exp(),
            Function::Exp2 => Z::from_polar(z.re.exp2(), z.im * LN_2),
            // eˣ cos y − 1 = (eˣ − 1) cos y − 2 sin²(y/2)
            Function::Expm1 => {
                Z::new(z.re.exp_m1() * z.im.cos() - 2.0 * (0.5 * z.im).sin().powi(2), z.re.exp() * z.im.sin())
            }
            Function::Ln => z.ln(),
            Function::Log2 => z.ln() / LN_2,
            Function::Log10 => z.ln() / LN_10,
            Function::Ln1p => ln_1p(z),
            Function::Sqrt => sqrt(z),
            Function::Abs => z.norm().into(),
            Function::Pow => power(z, other),
            Function::Equal => f64::from(z == other).into(),
            _ => on_reals(),
        }
    }

    fn truth(&self, condition: &Z) -> Option<bool> {
        (!condition.is_nan()).then_some(condition.re != 0.0)
    }

    #[inline]
    fn number(&self, value: &Z) -> Result<Z, Fault> {
        Ok(*value)
    }

    fn approximate(&self, value: &Z) -> [f64; 2] {
        [value.re, value.im]
    }
}

/// The root from its larger part, which does not cancel. The sign of a zero picks the side of the cut.
fn sqrt(z: Z) -> Z {
    let larger: f64 = (0.5 * z.norm() + 0.5 * z.re.abs()).sqrt();
    match (larger == 0.0, z.re >= 0.0) {
        (true, _) => Z::new(0.0, z.im),
        (_, true) => Z::new(larger, 0.5 * z.im / larger),
        (_, false) => Z::new(0.5 * z.im.abs() / larger, larger.copysign(z.im)),
    }
}

/// |1 + z|² − 1 = x(2 + x) + y², which keeps its digits near zero.
fn ln_1p(z: Z) -> Z {
    if z.norm() > 0.5 {
        Z::new(1.0 + z.re, z.im).ln()
    } else {
        Z::new(0.5 * (z.re * (2.0 + z.re) + z.im * z.im).ln_1p(), z.im.atan2(1.0 + z.re))
    }
}

/// Kahan's formulas, from √(1 − z) and √(1 + z). Those in `num-complex` cancel for small and for large z.
fn inverse(function: Function, z: Z) -> Z {
    let (minus, plus): (Z, Z) = (sqrt(Z::new(1.0 - z.re, -z.im)), sqrt(Z::new(1.0 + z.re, z.im)));
    // f(z) = −i·g(iz), with the signs of zeros kept.
    let turned = |other: Function| -> Z {
        let value: Z = inverse(other, Z::new(-z.im, z.re));
        Z::new(value.im, -value.re)
    };
    match function {
        Function::Asin => Z::new(z.re.atan2((minus * plus).re), libm::asinh((minus.conj() * plus).im)),
        Function::Acos => Z::new(2.0 * minus.re.atan2(plus.re), libm::asinh((plus.conj() * minus).im)),
        Function::Acosh => {
            let below: Z = sqrt(Z::new(z.re - 1.0, z.im));
            Z::new(libm::asinh((below.conj() * plus).re), 2.0 * below.im.atan2(plus.re))
        }
        Function::Atanh => 0.5 * (ln_1p(z) - ln_1p(-z)),
        Function::Asinh => turned(Function::Asin),
        _ => turned(Function::Atanh),
    }
}

impl GridNumber for Z {
    type Fast = Complexes;
    type Plain = Complexes;

    const IS_DOUBLE: bool = true;

    fn epsilon(_: u32) -> f64 {
        f64::EPSILON
    }

    fn whole_bits(_: u32) -> Option<u64> {
        Some(f64::MANTISSA_DIGITS.into())
    }

    fn fast(_: u32, _: u32, _: bool) -> Complexes {
        Complexes
    }

    fn plain(_: u32) -> Complexes {
        Complexes
    }
}
