//! Bessel functions of whole order. J and Y take (−1)ⁿ from a negative order, and J and I from a negative argument.

#[cfg(feature = "mpfr")]
mod big;
mod fits;
mod floats;
mod images;
mod lanes;

use mcr_core::function::LARGEST_ORDER;

use super::forms::{in_doubles, on_reals};
use super::order;
use crate::simd::{Float, Lanes, Register};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    J,
    Y,
    I,
    K,
}

impl Kind {
    fn oscillates(self) -> bool {
        matches!(self, Self::J | Self::Y)
    }

    /// Whether it is finite at zero, and so defined for negative arguments.
    fn is_regular(self) -> bool {
        matches!(self, Self::J | Self::I)
    }
}

macro_rules! kinds {
    ($($function:ident $kind:ident)*) => {
        define! {$(
            $function [n, x] {
                float = in_doubles(|x| order::whole(n.to_f64(), LARGEST_ORDER).map_or(f64::NAN, |n| floats::bessel(Kind::$kind, n, x)), x);
                lanes = lanes::bessel(Kind::$kind, n, x);
                complex = on_reals(Self, [n, x]);
                enclosure = order::enclosed(n, LARGEST_ORDER, x, |n, x| images::bessel(Kind::$kind, n, x));
            }
        )*}
    };
}

kinds!(BesselJ J BesselY Y BesselI I BesselK K);

/// The order from which a backward recurrence must start, for its guess to have shrunk by `bits` bits at order `n`. For J, x is at most n.
///
/// A step at order k gains at least 2·asinh(k/x) in the exponent for I, and 2·acosh(k/x) for J.
fn start(kind: Kind, n: i32, x: f64, bits: u32) -> i32 {
    let (mut order, mut gained): (i32, f64) = (n + 1, 0.0);
    while gained < 0.35 * f64::from(bits + 6) {
        let ratio: f64 = f64::from(order) / x;
        gained += if kind == Kind::J { ratio.acosh() } else { ratio.asinh() };
        order += 1;
    }
    order
}
