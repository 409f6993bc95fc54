//! The functions that interpreted programs name.

use super::{Comparison, Scalar};

/// A function of the formula language, a power or a comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs, reason = "each is the function of its name")]
#[rustfmt::skip]
pub enum Function {
    Sin, Cos, Tan, Cot, Sec, Csc, Sinh, Cosh, Tanh, Asin, Acos, Atan, Atan2, Asinh, Acosh, Atanh,
    Exp, Exp2, Expm1, Ln, Log2, Log10, Ln1p, Sqrt, Cbrt, Root, Hypot, Erf, Factorial,
    Abs, Sign, Min, Max, Floor, Ceil, Pow, Less, AtMost, Equal,
}

impl Function {
    pub(crate) fn comparison(self) -> Option<Comparison> {
        match self {
            Self::Less => Some(Comparison::Less),
            Self::AtMost => Some(Comparison::AtMost),
            Self::Equal => Some(Comparison::Equal),
            _ => None,
        }
    }

    /// Whether this comparison holds of two numbers in `order`. `None` for any other function.
    pub(crate) fn holds_of(self, order: Option<std::cmp::Ordering>) -> Option<bool> {
        self.comparison().map(|comparison| comparison.holds_of(order))
    }

    /// The function of `a`, and of `b` if it takes two. A comparison gives 0.
    pub fn of<T: Scalar>(self, a: &T, b: &T) -> T {
        macro_rules! by_name {
        ($($unary:ident $method:ident)*; $($binary:ident $other:ident)*) => {
            match self {
                $(Function::$unary => a.$method(),)*
                $(Function::$binary => a.$other(b),)*
                Function::Root => root(a, b),
                Function::Less | Function::AtMost | Function::Equal => a.lift(0.0),
            }
        };
    }
        by_name!(
            Sin sin Cos cos Tan tan Cot cot Sec sec Csc csc Sinh sinh Cosh cosh Tanh tanh Asin asin Acos acos Atan atan
            Asinh asinh Acosh acosh Atanh atanh Exp exp Exp2 exp2 Expm1 exp_m1 Ln ln Log2 log2 Log10 log10 Ln1p ln_1p
            Sqrt sqrt Cbrt cbrt Erf erf Factorial factorial Abs abs Sign sign Floor floor Ceil ceil;
            Atan2 atan2 Hypot hypot Min min Max max Pow powf
        )
    }
}

/// The general form has the sign s of x, times √(s^degree·s). That root is 1 where x > 0 or the degree is odd,
/// and is undefined for any other negative x.
fn root<T: Scalar>(x: &T, degree: &T) -> T {
    let whole: f64 = degree.approximate();
    if whole.fract() == 0.0 && whole.abs() <= f64::from(u32::MAX) && *degree == degree.lift(whole) {
        let mut root: T = x.root(whole.abs() as u32);
        // The zero carries an interval degree's continuity. In an exact real, one more sum would spoil the root bound.
        if !T::IS_EXACT {
            root += degree.lift(0.0) * degree;
        }
        return if whole < 0.0 { root.recip() } else { root };
    }
    let sign: T = x.sign();
    (sign.powf(degree) * &sign).sqrt() * sign * x.abs().powf(degree.recip())
}
