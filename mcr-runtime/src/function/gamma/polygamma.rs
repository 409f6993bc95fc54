//! The derivatives of ψ. That of order n ≥ 1 is −(−1)ⁿ·n!·ζ(n + 1, x), where ζ(s, x) = Σ(x + k)⁻ˢ falls as a positive x grows.
//!
//! For a negative x with the fractional part f, the negative terms of that sum are (−1)ˢ·(ζ(s, 1 − f) − ζ(s, 1 − x)), and the others are ζ(s, f).

use mcr_core::function::LARGEST_DERIVATIVE;
use mcr_core::function::named::Floor;
use num_complex::Complex64 as Z;

use super::{complex, images, is_pole};
use crate::enclosure::{Enclosure, Endpoint, Round, Rounded};
use crate::function::order::{self, parity};
use crate::function::ring::{Field, Ring, Scaled};

/// B₂, B₄, … as fractions.
pub(super) const BERNOULLI: [(f64, f64); 9] = [
    (1.0, 6.0),
    (-1.0, 30.0),
    (1.0, 42.0),
    (-1.0, 30.0),
    (5.0, 66.0),
    (-691.0, 2730.0),
    (7.0, 6.0),
    (-3617.0, 510.0),
    (43867.0, 798.0),
];

define! {
    Polygamma [n, x] {
        float = order::derivative(n, x, float);
        complex = order::complex_derivative(n, x, complex);
        enclosure = order::enclosed(n, LARGEST_DERIVATIVE, x, image);
    }
}

fn float(n: i32, x: f64) -> f64 {
    match n {
        0 => pxfm::f_digamma(x),
        _ if is_pole(x) || x == f64::NEG_INFINITY => {
            if n % 2 == 1 {
                f64::INFINITY
            } else {
                f64::NAN
            }
        }
        _ => anywhere(n, &Scaled::from(x), (x < 0.0).then(|| x.floor().into()), |x| zeta(n, x)[0]).to_f64(),
    }
}

fn complex(n: i32, z: Z) -> Z {
    match n {
        0 => complex::digamma(z),
        _ => anywhere(n, &z, (z.re < 0.0).then(|| z.re.floor().into()), |z| zeta(n, z)[0]),
    }
}

fn image<E: Endpoint>(n: i32, x: &Enclosure<E>) -> Enclosure<E> {
    match n {
        ..0 => Enclosure::undefined(x.precision),
        0 => images::digamma(x),
        _ => images::at_a_pole(x).unwrap_or_else(|| {
            anywhere(n, x, (x.lower < 0.0).then(|| x.rising(Floor)), |x| x.falling(Zeta(n)))
        }),
    }
}

/// The derivative, from n!·ζ(n + 1, ·) of `positive` numbers. A negative `x` comes with its `floor`.
fn anywhere<T: Ring>(n: i32, x: &T, floor: Option<T>, positive: impl Fn(&T) -> T) -> T {
    let Some(floor) = floor else { return positive(x).by(-parity(n)) };
    let negative_terms: T = positive(&floor.shifted(1.0).minus(x)).minus(&positive(&x.number(1.0).minus(x)));
    positive(&x.minus(&floor)).by(-parity(n)).plus(&negative_terms)
}

/// n!·ζ(n + 1, x) by the formula of Euler and Maclaurin, and its last term. For a real x the error lies between 0 and minus that.
fn zeta<T: Field>(n: i32, x: &T) -> [T; 2] {
    let power = |base: &T, count: i32| {
        (1..=count).fold(base.number(1.0), |power, k| power.by(k.into()).divided(base))
    };
    let (far, terms): (T, i32) = (x.shifted((n + 14).into()), n + 14);
    let lead: T = power(&far, n - 1).divided(&far);
    let (mut factor, mut last): (T, T) = (lead.clone(), lead.number(0.0));
    let mut tail: T = lead.by(0.5 * f64::from(n)).divided(&far);
    for (&(above, below), even) in BERNOULLI.iter().zip((2..).step_by(2)) {
        factor = factor
            .by(f64::from((n + even - 2) * (n + even - 1)))
            .over_number(f64::from(even * (even - 1)))
            .divided(&far)
            .divided(&far);
        last = factor.by(above).over_number(below);
        tail = tail.plus(&last);
    }
    let term = |k: i32| power(&x.shifted(k.into()), n).divided(&x.shifted(k.into()));
    [(0..terms).rev().fold(tail.plus(&lead), |sum, k| sum.plus(&term(k))), last]
}

/// n!·ζ(n + 1, x) for x ≥ 0.
#[derive(Clone, Copy)]
struct Zeta(i32);

impl Rounded<1> for Zeta {
    fn bound(self, [&x]: [&f64; 1], round: Round) -> f64 {
        let [sum, last] = zeta(self.0, &Enclosure::point(0.0, ()).rust_constant(x));
        let value: Enclosure<f64> = sum.hull(&sum.sub(&last));
        match round {
            _ if x == 0.0 => {
                if round == Round::Up {
                    f64::INFINITY
                } else {
                    f64::MAX
                }
            }
            Round::Down => value.lower.max(0.0),
            Round::Up => value.upper,
        }
    }

    /// The n-th difference of ψ over hⁿ is its derivative somewhere within the points, so those after x and those before it bracket the value.
    #[cfg(feature = "mpfr")]
    fn big(self, [x]: [&rug::Float; 1], to: crate::enclosure::Target) -> rug::Float {
        use mcr_core::function::named::Digamma;

        use crate::function::narrowing::{around, narrowed};
        let (Self(n), Some(size)) = (self, x.get_exp()) else { return to.of(x.recip_ref()) };
        narrowed(to, |bits| {
            let point: Enclosure<rug::Float> =
                around(x, bits.max(x.prec()) + (n as u32 + 1) * (bits + 8) + 64);
            let step: Enclosure<rug::Float> =
                around(&(rug::Float::with_val(2, 1) << (size - bits as i32)), 2);
            let mut differences: Vec<_> =
                (-n..=n).map(|k| point.add(&step.mul(&point.constant(k.into()))).rising(Digamma)).collect();
            for _ in 0..n {
                differences = differences.windows(2).map(|pair| pair[1].sub(&pair[0]).div(&step)).collect();
            }
            differences[0].hull(&differences[n as usize]).abs()
        })
    }
}
