//! Enclosures. A recurrence on intervals widens them up to 2.4 times a step, so a point is taken exactly or with more bits, and a range from its ends.

use num_rational::BigRational;

use super::recurrence::{Family, Polynomial, associated_parts};
use crate::enclosure::monotonic::Domain;
use crate::enclosure::{Enclosure, Endpoint, Round, Rounded};
use crate::function::ring::Ring;
use crate::number::{Dyadic, Interval};

/// The most bits that an exact value of doubles may take.
const MOST_BITS: f64 = 2e5;

pub(super) fn image<E: Endpoint>(family: Family, n: i32, a: &Enclosure<E>, x: &Enclosure<E>) -> Enclosure<E> {
    match Polynomial::of(family, n).filter(|_| !a.is_empty()) {
        Some(polynomial) => of_polynomial(polynomial, a, x),
        None => Enclosure::undefined(x.precision),
    }
}

fn of_polynomial<E: Endpoint>(polynomial: Polynomial, a: &Enclosure<E>, x: &Enclosure<E>) -> Enclosure<E> {
    let at = |end: &Enclosure<E>| {
        let [lower, upper] = [Round::Down, Round::Up]
            .map(|round| E::apply(polynomial, [&a.lower, &end.lower], x.precision.max(a.precision), round));
        x.joint(a, lower, upper)
    };
    let by_steps = || polynomial.at(a, x, x.joint(a, E::of(1.0), E::of(1.0)));
    let value: Enclosure<E> = match (a.is_point(), x.is_point()) {
        (false, _) => by_steps(),
        (true, true) => at(x),
        (true, false) => x.near_chord(at, || curvature(polynomial, a, x)).intersection(&by_steps()),
    };
    let is_within_one: bool =
        matches!(polynomial.family, Family::Legendre | Family::Chebyshev) && x.abs().upper <= 1.0;
    if is_within_one { value.clamped(-1.0, 1.0) } else { value }
}

/// The second derivative, which is a multiple of another polynomial.
fn curvature<E: Endpoint>(polynomial: Polynomial, a: &Enclosure<E>, x: &Enclosure<E>) -> Enclosure<E> {
    let n: f64 = polynomial.degree.into();
    let (family, parameter, factor): (Family, Enclosure<E>, Enclosure<E>) = match polynomial.family {
        Family::Legendre => (Family::Gegenbauer, x.constant(2.5), x.constant(3.0)),
        Family::Chebyshev => (Family::Gegenbauer, x.constant(2.0), x.constant(2.0 * n)),
        Family::Hermite => (Family::Hermite, a.clone(), x.constant(4.0 * n * (n - 1.0))),
        Family::Gegenbauer => (Family::Gegenbauer, a.shifted(2.0), a.mul(&a.shifted(1.0)).by(4.0)),
        Family::Laguerre => (Family::Laguerre, a.shifted(2.0), x.constant(1.0)),
    };
    Polynomial { family, degree: polynomial.degree - 2, ..polynomial }.at(&parameter, x, factor)
}

pub(super) fn associated<E: Endpoint>(n: i32, m: i32, x: &Enclosure<E>) -> Enclosure<E> {
    if m == 0 {
        return image(Family::Legendre, n, &x.constant(0.0), x);
    }
    let x: Enclosure<E> = x.within(Domain(-1.0, 1.0, true));
    if x.is_empty() {
        return x;
    }
    let side: Enclosure<E> =
        x.abs().between_ends(|size| size.shifted(1.0).mul(&size.clone().neg().shifted(1.0)).root(2));
    let (seed, polynomial, a) = associated_parts(n, m, &side);
    of_polynomial(polynomial, &a, &x).mul(&seed)
}

/// At a parameter and a point, both finite.
impl Rounded<2> for Polynomial {
    fn bound(self, [&a, &x]: [&f64; 2], round: Round) -> f64 {
        let [parameter, point] = [a, x].map(Interval::from);
        let mut value: Interval = self.at(&parameter, &point, 1.0.into());
        let length = |number: f64| 64.0 + if number == 0.0 { 0.0 } else { number.abs().log2().abs() };
        if value.width() > 1e-14 * value.lower().abs().min(value.upper().abs())
            && f64::from(self.degree) * length(a).max(length(x)) < MOST_BITS
        {
            let zero: Dyadic = Dyadic::default();
            let [above, below] = self.undivided(&zero.number(a), &zero.number(x));
            let twos: i64 = above.exponent() - below.exponent();
            value =
                (&BigRational::new_raw(above.mantissa() << twos.max(0), below.mantissa() << (-twos).max(0)))
                    .into();
        }
        if round == Round::Up { value.upper() } else { value.lower() }
    }

    #[cfg(feature = "mpfr")]
    fn big(self, [a, x]: [&rug::Float; 2], to: crate::enclosure::Target) -> rug::Float {
        use crate::function::narrowing::{around, narrowed};
        narrowed(to, |bits| self.at(&around(a, bits), &around(x, bits), around(x, bits).constant(1.0)))
    }
}
