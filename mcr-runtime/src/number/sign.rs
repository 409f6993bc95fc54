use std::cmp::Ordering;
use std::ops::{Mul, MulAssign, Neg};

/// The sign of a real number. The order is that of −1, 0 and 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(i8)]
pub enum Sign {
    /// Below zero.
    Negative = -1,
    /// Exactly zero.
    Zero = 0,
    /// Above zero.
    Positive = 1,
}

impl Sign {
    /// Whether it is `Negative`.
    #[inline]
    pub const fn is_negative(self) -> bool {
        matches!(self, Self::Negative)
    }

    /// Whether it is `Zero`.
    #[inline]
    pub const fn is_zero(self) -> bool {
        matches!(self, Self::Zero)
    }

    /// Whether it is `Positive`.
    #[inline]
    pub const fn is_positive(self) -> bool {
        matches!(self, Self::Positive)
    }
}

/// `negative`, `zero` or `positive`.
impl std::fmt::Display for Sign {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Self::Negative => "negative",
            Self::Zero => "zero",
            Self::Positive => "positive",
        })
    }
}

/// How the number compares with zero.
impl From<Sign> for Ordering {
    #[inline]
    fn from(sign: Sign) -> Self {
        (sign as i8).cmp(&0)
    }
}

/// The sign of a − b, from how a compares with b.
impl From<Ordering> for Sign {
    #[inline]
    fn from(order: Ordering) -> Self {
        match order {
            Ordering::Less => Self::Negative,
            Ordering::Equal => Self::Zero,
            Ordering::Greater => Self::Positive,
        }
    }
}

/// −1, 0 or 1.
impl From<Sign> for i8 {
    #[inline]
    fn from(sign: Sign) -> Self {
        sign as i8
    }
}

impl Neg for Sign {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Ordering::from(self).reverse().into()
    }
}

impl Mul for Sign {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        (self as i8 * other as i8).cmp(&0).into()
    }
}

impl MulAssign for Sign {
    #[inline]
    fn mul_assign(&mut self, other: Self) {
        *self = *self * other;
    }
}
