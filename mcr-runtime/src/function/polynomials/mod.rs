//! Orthogonal polynomials, with SciPy's conventions. Lanes and doubles run one `recurrence` with the same roundings, and so give the same bits.

mod floats;
mod images;
mod recurrence;

use mcr_core::function::LARGEST_ORDER;
use num_complex::Complex64 as Z;
use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::forms::in_doubles;
use super::order;
use super::ring::Field;
use super::roots::roots_of_one_less_and_more;
use crate::number::Fault;
use crate::number::complex::UNDEFINED;
use crate::number::fraction::bits;
use crate::simd::{Float, Lanes, Register};
use recurrence::{Family, Polynomial};

macro_rules! families {
    ($($family:ident [$n:ident $(, $parameter:ident)?; $x:ident] $a:ident)*) => {
        define! {$(
            $family [$n, $($parameter,)? $x] {
                float = in_doubles(|x| floats::scalar(Family::$family, $n.to_f64(), $a.to_f64(), x), $x);
                lanes = floats::on_lanes(Family::$family, $n, $a, $x);
                complex = complex(Family::$family, $n, $a, $x);
                fraction(most_bits) = fraction(Family::$family, [$n, $a, $x], most_bits);
                exact = order::exactly($n, LARGEST_ORDER, |n| at(Family::$family, n, $a, $x).unwrap_or_else(|| $x.lift(f64::NAN)));
                enclosure = order::enclosed($n, LARGEST_ORDER, $x, |n, x| images::image(Family::$family, n, $a, x));
            }
        )*}
    };
}

// A family with no parameter is given its order in that place, and ignores it.
families! {
    Legendre [n; x] n
    Chebyshev [n; x] n
    Hermite [n; x] n
    Gegenbauer [n, a; x] a
    Laguerre [n, a; x] a
}

define! {
    AssociatedLegendre [n, m, x] {
        float = in_doubles(|x| floats::associated(n.to_f64(), m.to_f64(), x), x);
        lanes = floats::associated_on_lanes(n, m, x);
        complex = order::of_complex(n, LARGEST_ORDER).zip(order::of_complex(m, LARGEST_ORDER)).map_or(UNDEFINED, |(n, m)| {
            let [less, more] = roots_of_one_less_and_more(x);
            let [seed, value] = recurrence::associated(n, m, &x, &(less * more));
            if seed.l1_norm().is_normal() || value == Z::ZERO && (less * more == Z::ZERO || m.abs() > n.max(-n - 1)) { value } else { UNDEFINED }
        });
        exact = order::exactly(n, LARGEST_ORDER, |n| order::exactly(m, LARGEST_ORDER, |m| {
            recurrence::associated(n, m, x, &if m == 0 { x.clone() } else { (x.lift(1.0) - x.powi(2)).sqrt() })[1].clone()
        }));
        enclosure = order::enclosed(n, LARGEST_ORDER, x, |n, x| order::enclosed(m, LARGEST_ORDER, x, |m, x| images::associated(n, m, x)));
    }
}

fn complex(family: Family, n: Z, a: Z, x: Z) -> Z {
    match order::of_complex(n, LARGEST_ORDER) {
        Some(_) if a.im == 0.0 && x.im == 0.0 => floats::scalar(family, n.re, a.re, x.re).into(),
        Some(n) if family != Family::Laguerre || a.re > -1.0 => at(family, n, &a, &x).unwrap_or(UNDEFINED),
        _ => UNDEFINED,
    }
}

/// The value by the plain recurrence, where there is one.
fn at<T: Field>(family: Family, n: i32, a: &T, x: &T) -> Option<T> {
    Some(Polynomial::of(family, n)?.at(a, x, x.number(1.0)))
}

fn fraction(family: Family, [n, a, x]: [&BigRational; 3], most_bits: u64) -> Result<BigRational, Fault> {
    let order: Option<i32> = n.to_i32().filter(|order| order.unsigned_abs() <= LARGEST_ORDER.unsigned_abs());
    let order: i32 =
        if n.is_integer() { order.ok_or(Fault::TooLong)? } else { return Err(Fault::Undefined) };
    let polynomial: Polynomial = Polynomial::of(family, order).ok_or(Fault::Undefined)?;
    if u64::from(order.unsigned_abs()) * (bits(a) + bits(x)) > most_bits {
        return Err(Fault::TooLong);
    }
    let [above, below] = polynomial.undivided(a, x);
    Ok(above / below)
}
