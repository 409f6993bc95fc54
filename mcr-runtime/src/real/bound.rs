//! The root bound of Burnikel, Funke, Mehlhorn, Schirra and Schmitt, in the binary form of Pion and Yap.
//!
//! Write E = 2ᵛ·U/L for algebraic integers U and L ≠ 0, whose conjugates are at most u ≥ 1 and l ≥ 1 in size. They lie in a
//! field whose degree is at most D, the product of the degrees of the distinct root nodes. If U ≠ 0, the product of its
//! conjugates is a whole number other than zero, so |U| ≥ 1/u^(D−1), and |E| ≥ 2ᵛ/(u^(D−1)·l).

use mcr_core::function::Function;
use rug::{Integer, Rational};

use super::exact::Known;
use super::flat::{Flat, Id};
use super::node::{Builtin, Kind, Variadic};

/// v, and the binary logarithms of u and l, rounded up.
#[derive(Clone, Copy)]
struct Measure {
    v: f64,
    u: f64,
    l: f64,
}

/// Past this a double may not hold v exactly. Such a bound is of no use anyway.
const LARGEST: f64 = 1e12;

/// Covers the roundings of one rule.
fn up(logarithm: f64) -> f64 {
    logarithm * (1.0 + 1e-12)
}

impl Measure {
    fn of(value: &Rational) -> Self {
        let twos = |whole: &Integer| f64::from(whole.find_one(0).unwrap_or(0));
        let odd_part = |whole: &Integer| {
            Some(f64::from(whole.significant_bits()) - twos(whole)).filter(|&bits| bits > 1.0).unwrap_or(0.0)
        };
        Self {
            v: twos(value.numer()) - twos(value.denom()),
            u: odd_part(value.numer()),
            l: odd_part(value.denom()),
        }
    }

    /// 2ᵛ·(2^(v₁−v)·U₁L₂ ± 2^(v₂−v)·U₂L₁)/(L₁L₂). Either term alone, as `min` and `max` give, fits it too.
    fn sum(self, other: Self) -> Self {
        let v: f64 = self.v.min(other.v);
        let (first, second): (f64, f64) = (self.v - v + self.u + other.l, other.v - v + other.u + self.l);
        Self {
            v,
            u: up(first.max(second) + (1.0 + (-(first - second).abs()).exp2()).log2()) + 1e-12,
            l: up(self.l + other.l),
        }
    }

    fn product(self, other: Self) -> Self {
        Self { v: self.v + other.v, u: up(self.u + other.u), l: up(self.l + other.l) }
    }

    fn reciprocal(self) -> Self {
        Self { v: -self.v, u: self.l, l: self.u }
    }

    fn power(self, power: i32) -> Self {
        let (base, count): (Self, f64) =
            (if power < 0 { self.reciprocal() } else { self }, power.unsigned_abs().into());
        Self { v: base.v * count, u: up(base.u * count), l: up(base.l * count) }
    }

    /// 2ᵛ·(2^(v₁−kv)·U·L^(k−1))^(1/k)/L. If L is the larger, the same on the reciprocal is tighter. Zero has no
    /// reciprocal, but it is 0/1, which fits every measure.
    fn root(self, degree: u32) -> Self {
        let k: f64 = degree.into();
        let direct = |of: Self| {
            let v: f64 = (of.v / k).floor();
            Self { v, u: up((of.v - k * v + of.u + (k - 1.0) * of.l) / k), l: of.l }
        };
        if self.v + self.u >= self.l { direct(self) } else { direct(self.reciprocal()).reciprocal() }
    }

    /// A root x of ΣEᵢxⁱ, with E_d ≠ 0. With L = U_d·ΠLᵢ over i < d, z = L·x/2ᵛ is a root of a monic polynomial with
    /// algebraic integers cᵢ as coefficients, if no power of two in them is negative. So |z| ≤ 2·max|cᵢ|^(1/(d−i)).
    fn polynomial_root(coefficients: &[Self]) -> Option<Self> {
        let (top, others): (&Self, &[Self]) = coefficients.split_last()?;
        let gaps = || others.iter().zip((1..=others.len()).rev().map(|gap| gap as f64));
        let v: f64 = gaps().map(|(of, gap)| ((of.v - top.v) / gap).floor()).fold(f64::INFINITY, f64::min);
        let l: f64 = up(top.u + others.iter().map(|of| of.l).sum::<f64>()) * (1.0 + 1e-9);
        // |cᵢ| ≤ 2^(vᵢ−v_d−v(d−i))·l^(d−i−1)·uᵢ·l_d·Πl_j over j ≠ i.
        let size = |(of, gap): (&Self, f64)| {
            (of.v - top.v - v * gap + (gap - 1.0) * l + of.u + top.l + (l - top.u - of.l).max(0.0)) / gap
        };
        Some(Self { v, u: up(1.0 + gaps().map(size).fold(0.0, f64::max)) + 1.0, l })
    }
}

impl Flat<'_> {
    /// Bits b such that the value of `root` is `edge`, or is at least 2⁻ᵇ from it. `None` if it may be transcendental,
    /// or b is enormous.
    pub(super) fn root_bound(&self, root: Id, edge: &Rational, known: &Known) -> Option<i64> {
        let mut degree: f64 = 1.0;
        let combine = |id: Id, operands: Vec<Measure>| -> Option<Measure> {
            let measure: Measure = match (self.kind(id), self.kind(id).op(), operands.as_slice()) {
                (
                    _,
                    Some(Builtin::Sum | Builtin::Difference | Builtin::Call(Function::Min | Function::Max)),
                    _,
                ) => operands.into_iter().reduce(Measure::sum)?,
                (_, Some(Builtin::Product), _) => operands.into_iter().reduce(Measure::product)?,
                (_, Some(Builtin::Quotient), &[a, b]) => a.product(b.reciprocal()),
                (_, Some(Builtin::Negation | Builtin::Call(Function::Abs)), &[a]) => a,
                (_, Some(Builtin::Power(power)), &[a]) => a.power(power),
                (_, Some(Builtin::Call(Function::Factorial)), _) => {
                    // n! ≤ nⁿ
                    let n: f64 = self.reals[self.operand(id, 0)].0.bounds[1].max(1.0);
                    Measure { v: 0.0, u: up(n * n.log2()), l: 0.0 }
                }
                (_, Some(Builtin::Root(k, _)), &[a]) => {
                    degree *= f64::from(k);
                    a.root(k)
                }
                (Kind::Many(many), ..) if matches!(many.0, Variadic::PolynomialRoot(_)) => {
                    degree *= operands.len() as f64 - 1.0;
                    Measure::polynomial_root(&operands)?
                }
                (kind, ..) => Measure::of(&kind.rational()?),
            };
            (measure.v.abs() + measure.u + measure.l < LARGEST).then_some(measure)
        };
        let value: Measure = self.fold(root, |id| known.get(&id).map(Measure::of), combine)?;
        let Measure { v, u, l } = if *edge == 0 { value } else { value.sum(Measure::of(edge)) };
        Some((up((degree - 1.0) * u + l) - v).ceil() + 1.0)
            .filter(|bits| bits.abs() < LARGEST)
            .map(|bits| bits as i64)
    }
}
