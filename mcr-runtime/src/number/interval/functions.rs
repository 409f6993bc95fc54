//! Functions that are monotonic on their domains, or on each side of zero.

use super::enclosure::{larger, smaller};
use super::{Binary, Enclosure, Endpoint, Round, Unary};

const INFINITY: f64 = f64::INFINITY;

/// The ends of a domain, and whether they belong to it.
#[derive(Clone, Copy)]
pub(super) struct Domain(pub(super) f64, pub(super) f64, pub(super) bool);

pub(super) const EVERYWHERE: Domain = Domain(-INFINITY, INFINITY, true);
pub(super) const NOT_NEGATIVE: Domain = Domain(0.0, INFINITY, true);
const POSITIVE: Domain = Domain(0.0, INFINITY, false);

macro_rules! rising {
    ($($name:ident: $function:expr, $domain:expr, $low:expr, $high:expr;)*) => {$(
        pub(crate) fn $name(&self) -> Self {
            self.within($domain).rising($function).clamped($low, $high)
        }
    )*};
}

impl<E: Endpoint> Enclosure<E> {
    rising! {
        sinh: Unary::Sinh, EVERYWHERE, -INFINITY, INFINITY;
        tanh: Unary::Tanh, EVERYWHERE, -1.0, 1.0;
        asin: Unary::Asin, Domain(-1.0, 1.0, true), -INFINITY, INFINITY;
        atan: Unary::Atan, EVERYWHERE, -INFINITY, INFINITY;
        asinh: Unary::Asinh, EVERYWHERE, -INFINITY, INFINITY;
        acosh: Unary::Acosh, Domain(1.0, INFINITY, true), 0.0, INFINITY;
        atanh: Unary::Atanh, Domain(-1.0, 1.0, false), -INFINITY, INFINITY;
        exp: Unary::Exp, EVERYWHERE, 0.0, INFINITY;
        exp2: Unary::Exp2, EVERYWHERE, 0.0, INFINITY;
        exp_m1: Unary::Expm1, EVERYWHERE, -1.0, INFINITY;
        ln: Unary::Ln, POSITIVE, -INFINITY, INFINITY;
        log2: Unary::Log2, POSITIVE, -INFINITY, INFINITY;
        log10: Unary::Log10, POSITIVE, -INFINITY, INFINITY;
        ln_1p: Unary::Ln1p, Domain(-1.0, INFINITY, false), -INFINITY, INFINITY;
        erf: Unary::Erf, EVERYWHERE, -1.0, 1.0;
    }

    /// The closure of the part that lies in a domain. It is continuous only if that is all of it.
    pub(super) fn within(&self, Domain(low, high, closed): Domain) -> Self {
        let is_outside: bool = if closed {
            self.upper < low || self.lower > high
        } else {
            self.upper <= low || self.lower >= high
        };
        if self.is_empty() || is_outside {
            return Self::undefined(self.precision);
        }
        let touches: bool =
            (low.is_finite() && self.lower == low) || (high.is_finite() && self.upper == high);
        self.clone()
            .clamped(low, high)
            .continuous_if(self.lower >= low && self.upper <= high && (closed || !touches))
    }

    pub(super) fn clamped(self, low: f64, high: f64) -> Self {
        if self.is_empty() || (self.lower >= low && self.upper <= high) {
            return self;
        }
        self.with(larger(self.lower.clone(), E::of(low)), smaller(self.upper.clone(), E::of(high)))
    }

    /// `function` from its value at `least` to that at `most`.
    pub(super) fn image(&self, function: Unary, least: &E, most: &E) -> Self {
        if self.is_empty() {
            return Self::undefined(self.precision);
        }
        self.with(
            least.unary(function, self.precision, Round::Down),
            most.unary(function, self.precision, Round::Up),
        )
    }

    pub(super) fn rising(&self, function: Unary) -> Self {
        self.image(function, &self.lower, &self.upper)
    }

    pub(crate) fn acos(&self) -> Self {
        let part: Self = self.within(Domain(-1.0, 1.0, true));
        part.image(Unary::Acos, &part.upper, &part.lower)
    }

    pub(crate) fn pi(&self) -> Self {
        self.constant(-1.0).acos()
    }

    pub(crate) fn cosh(&self) -> Self {
        self.abs().rising(Unary::Cosh).clamped(1.0, INFINITY)
    }

    pub(crate) fn hypot(&self, other: &Self) -> Self {
        let (x, y): (Self, Self) = (self.abs(), other.abs());
        x.lacks_operand(&y)
            .unwrap_or_else(|| x.between(&y, Binary::Hypot, (&x.lower, &y.lower), (&x.upper, &y.upper)))
    }

    /// A step function is continuous on an interval exactly when it is constant there.
    fn stepped(self) -> Self {
        let is_constant: bool = self.is_point();
        self.continuous_if(is_constant)
    }

    pub(crate) fn floor(&self) -> Self {
        self.rising(Unary::Floor).stepped()
    }

    pub(crate) fn ceil(&self) -> Self {
        self.rising(Unary::Ceil).stepped()
    }

    pub(crate) fn sign(&self) -> Self {
        let sign = |bound: &E| f64::from(i8::from(*bound > 0.0) - i8::from(*bound < 0.0));
        if self.is_empty() {
            Self::undefined(self.precision)
        } else {
            self.spanning(sign(&self.lower), sign(&self.upper)).stepped()
        }
    }

    /// The least interval with the same whole numbers.
    pub(super) fn whole_part(&self) -> Self {
        let (least, most): (E, E) = (self.ceil().lower, self.floor().upper);
        if least <= most { self.with(least, most) } else { Self::undefined(self.precision) }
    }

    pub(crate) fn factorial(&self) -> Self {
        self.within(NOT_NEGATIVE).whole_part().rising(Unary::Factorial).continuous_if(self.is_point())
    }
}
