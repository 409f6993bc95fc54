//! The signatures of exponentials, waves, radicals and logarithms of numbers.
//!
//! An exponent is expanded into Σ rⱼ·mⱼ, with rational rⱼ and monomials mⱼ. Each e^m, e^(im) and prime^m is then an independent
//! random element of a group of prime order, so that sums of exponents become products.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::field::{Field, Residue, fraction, is_prime, power, product, reduced};
use super::{Draw, EULER, Marks, OPAQUE, UNDEFINED};
use crate::graph::{Function, Graph, Node, NodeId, Operator};
use crate::simplify::Monomial;

/// Trial division goes this far.
const LARGEST_DIVISOR: u32 = 1 << 12;

/// Powers of powers are unwrapped this deep.
const DEEPEST_POWER: usize = 8;

/// Each factor, its multiplicity, and whether it is surely prime.
pub(super) type Factors = Vec<(BigInt, i64, bool)>;

#[derive(Clone)]
enum Base {
    /// e
    Real,
    /// e^i
    Imaginary,
    /// It is positive.
    Number(BigRational),
}

fn factors(mut rest: BigInt) -> Factors {
    let mut found: Factors = Vec::new();
    for divisor in 2..=LARGEST_DIVISOR {
        let mut count: i64 = 0;
        while reduced(&rest, divisor.into()) == 0 {
            (rest, count) = (rest / divisor, count + 1);
        }
        found.extend((count > 0).then(|| (divisor.into(), count, true)));
        if rest.is_one() {
            return found;
        }
    }
    let mut count: i64 = 1;
    while rest.sqrt().pow(2) == rest {
        (rest, count) = (rest.sqrt(), 2 * count);
    }
    let is_sure: bool = rest.to_u64().is_some_and(is_prime);
    found.push((rest, count, is_sure));
    found
}

/// `node` as a positive constant to a power, if it is one.
fn as_exponential(graph: &mut Graph, mut node: NodeId) -> Option<(Base, NodeId)> {
    let mut exponent: NodeId = graph.integer(1);
    for _ in 0..DEEPEST_POWER {
        let operands: Vec<NodeId> = graph.operands(node).to_vec();
        let [one, two, three] = [1, 2, 3].map(|whole| graph.integer(whole));
        let (operator, factor, base): (Operator, NodeId, Option<Base>) = match graph.operator(node) {
            None => {
                return graph
                    .as_number(node)
                    .filter(|number| number.is_positive())
                    .map(|number| (Base::Number(number.clone()), exponent));
            }
            Some(Operator::Call(Function::Exp)) => (Operator::Mul, operands[0], Some(Base::Real)),
            Some(Operator::Call(Function::Exp2)) => {
                (Operator::Mul, operands[0], Some(Base::Number(BigInt::from(2).into())))
            }
            Some(Operator::Call(Function::Sqrt)) => (Operator::Div, two, None),
            Some(Operator::Call(Function::Cbrt)) => (Operator::Div, three, None),
            Some(Operator::Call(Function::Root)) => (Operator::Div, operands[1], None),
            Some(Operator::Pow) => (Operator::Mul, operands[1], None),
            Some(Operator::Veil { .. }) => (Operator::Mul, one, None),
            _ => return None,
        };
        (exponent, node) = (graph.apply(operator, &[exponent, factor]), operands[0]);
        if let Some(base) = base {
            return Some((base, exponent));
        }
    }
    None
}

impl Draw {
    /// The signature of `node`, which is no rational operation.
    pub(super) fn transcendental(
        &mut self,
        graph: &mut Graph,
        node: NodeId,
        marks: &mut Marks,
    ) -> Option<Residue> {
        use Function::{Cos, Cosh, Cot, Csc, Expm1, Ln, Log2, Log10, Sec, Sin, Sinh, Tan, Tanh};
        if let Some((base, exponent)) = as_exponential(graph, node) {
            return self.exponential(graph, &base, exponent, marks);
        }
        let (field, operator, operands) = (self.field, graph.operator(node)?, graph.operands(node).to_vec());
        let Operator::Call(function) = operator else {
            return Some(self.opaque(graph, operator, &operands, marks));
        };
        let (base, unit): (Base, Residue) = match function {
            Sin | Cos | Tan | Cot | Sec | Csc => (Base::Imaginary, Residue::I),
            Sinh | Cosh | Tanh | Expm1 => (Base::Real, Residue::ONE),
            Ln | Log2 | Log10 => {
                let natural: Residue =
                    match graph.as_number(operands[0]).filter(|number| number.is_positive()) {
                        Some(number) => self.logarithm(number, marks),
                        None => self.opaque(graph, Operator::Call(Ln), &operands, marks),
                    };
                let base: BigInt = if function == Log2 { 2 } else { 10 }.into();
                return if function == Ln {
                    Some(natural)
                } else {
                    field.div(natural, self.logarithm(&base.into(), marks))
                };
            }
            _ => return Some(self.opaque(graph, operator, &operands, marks)),
        };
        let up: Residue = self.exponential(graph, &base, operands[0], marks)?;
        let (down, two): (Residue, Residue) = (field.div(Residue::ONE, up)?, Residue(2, 0));
        let (sine, cosine): (Residue, Residue) =
            (field.div(field.sub(up, down), field.mul(two, unit))?, field.div(field.add(up, down), two)?);
        match function {
            Sin | Sinh => Some(sine),
            Cos | Cosh => Some(cosine),
            Tan | Tanh => field.div(sine, cosine),
            Cot => field.div(cosine, sine),
            Sec => field.div(Residue::ONE, cosine),
            Csc => field.div(Residue::ONE, sine),
            _ => Some(field.sub(up, Residue::ONE)),
        }
    }

    /// The factors of a positive fraction. Those of its denominator count negatively.
    fn factors_of(&mut self, number: &BigRational, marks: &mut Marks) -> Vec<(BigInt, i64)> {
        let mut all: Vec<(BigInt, i64)> = Vec::new();
        for (whole, sign) in [(number.numer(), 1), (number.denom(), -1)] {
            for (factor, count, is_prime) in
                self.factors.entry(whole.clone()).or_insert_with(|| factors(whole.clone()))
            {
                *marks |= if *is_prime { 0 } else { OPAQUE };
                all.push((factor.clone(), sign * *count));
            }
        }
        all
    }

    fn logarithm(&mut self, number: &BigRational, marks: &mut Marks) -> Residue {
        let field: Field = self.field;
        *marks |= OPAQUE;
        self.factors_of(number, marks).into_iter().fold(Residue::ZERO, |sum, (factor, count)| {
            let own: u64 = field.random([3].into_iter().chain(factor.iter_u64_digits())) % field.p;
            field.add(sum, Residue(product(own, reduced(&count.into(), field.p), field.p), 0))
        })
    }

    fn exponential(
        &mut self,
        graph: &mut Graph,
        base: &Base,
        exponent: NodeId,
        marks: &mut Marks,
    ) -> Option<Residue> {
        // The marks are those of the expanded exponent, in which π may be a whole turn and no number.
        *marks &= !(super::PI | EULER);
        self.simplifier.terms(graph, exponent).into_iter().try_fold(
            Residue::ONE,
            |value, (monomial, coefficient)| {
                Some(self.field.mul(value, self.term(graph, base, monomial, &coefficient, marks)?))
            },
        )
    }

    /// `base` to the power `coefficient`·`monomial`.
    fn term(
        &mut self,
        graph: &mut Graph,
        base: &Base,
        mut monomial: Monomial,
        coefficient: &BigRational,
        marks: &mut Marks,
    ) -> Option<Residue> {
        let field: Field = self.field;
        // e^(m·ln c) = c^m
        let logarithm = |(&atom, &count): (&NodeId, &u32)| {
            let is_logarithm: bool = matches!(base, Base::Real)
                && count == 1
                && graph.operator(atom) == Some(Operator::Call(Function::Ln));
            Some((atom, is_logarithm.then(|| graph.as_number(graph.operands(atom)[0]))??.clone()))
                .filter(|(_, number)| number.is_positive())
        };
        let base: Base = monomial.iter().find_map(logarithm).map_or(base.clone(), |(atom, number)| {
            monomial.remove(&atom);
            Base::Number(number)
        });
        let (mut key, mut pis, mut has_variable): (Residue, u32, bool) = (Residue::ONE, 0, false);
        for (&atom, &count) in &monomial {
            // An atom that is new is made of parts that have their signatures, so this goes no deeper.
            let (value, _): (Residue, Marks) =
                Some(self.signature(graph, atom)).filter(|(_, marks)| marks & UNDEFINED == 0)?;
            key = field.mul(key, field.pow(value, &count.into())?);
            match graph[atom] {
                Node::Parameter(_) => has_variable = true,
                Node::Pi => pis = count,
                _ => *marks |= OPAQUE,
            }
        }
        let is_wave: bool = matches!(base, Base::Imaginary);
        if is_wave && pis == 1 && monomial.len() == 1 {
            return self.turn(coefficient, marks);
        }
        *marks |= if pis > 0 && !(is_wave && has_variable) { OPAQUE } else { 0 };
        let free = |kind: &[u64], coefficient: &BigRational| {
            let own: u64 = field.random([4, key.0, key.1].into_iter().chain(kind.iter().copied())) % field.q;
            Some(field.exp(product(own, fraction(coefficient, field.q)?, field.q)))
        };
        let Base::Number(number) = base else {
            *marks |= if monomial.is_empty() { EULER } else { 0 };
            return free(&[is_wave.into()], coefficient);
        };
        self.factors_of(&number, marks).into_iter().try_fold(Residue::ONE, |value, (factor, count)| {
            let exponent: BigRational = coefficient * BigInt::from(count);
            let own = || free(&[vec![2], factor.to_u64_digits().1].concat(), &exponent);
            Some(field.mul(
                value,
                if monomial.is_empty() { radical(field, &factor, &exponent, marks) } else { own() }?,
            ))
        })
    }

    /// e^(iπr). Whole twelfths of π are powers of e^(iπ/12) = ((√6 + √2) + i·(√6 − √2))/4.
    fn turn(&self, r: &BigRational, marks: &mut Marks) -> Option<Residue> {
        let (field, twelfths): (Field, BigRational) = (self.field, r * BigInt::from(12));
        let (two, rest): (Residue, BigRational) = (field.sqrt(2), &twelfths - twelfths.floor());
        let six: Residue = field.mul(two, field.sqrt(3));
        let twelfth: Residue = field
            .div(field.add(field.add(six, two), field.mul(Residue::I, field.sub(six, two))), Residue(4, 0))?;
        *marks |= if rest.is_zero() { 0 } else { OPAQUE };
        let other: Residue =
            field.exp(product(field.random([5]) % field.q, fraction(&rest, field.q)?, field.q));
        Some(field.mul(field.pow(twelfth, &twelfths.floor().to_integer())?, other))
    }
}

/// `base`^`exponent`. An odd root is unique in F_p, since p − 1 = 2q, and a square root is in the field. A fourth root may not be.
fn radical(field: Field, base: &BigInt, exponent: &BigRational, marks: &mut Marks) -> Option<Residue> {
    let base: u64 = Some(reduced(base, field.p)).filter(|&base| base != 0)?;
    let half: BigRational = BigRational::new(1.into(), 2.into());
    // exponent = odd + ½·has_half + rest, where `odd` has an odd denominator and 0 ≤ rest < ½ a power of two.
    let twos: BigInt = BigInt::one() << exponent.denom().trailing_zeros().unwrap_or(0);
    let inverse: BigInt = (exponent.denom() / &twos).extended_gcd(&twos).x;
    let dyadic: BigRational = BigRational::new((exponent.numer() * inverse).mod_floor(&twos), twos);
    let (odd, has_half): (BigRational, bool) = (exponent - &dyadic, dyadic >= half);
    let rest: BigRational = if has_half { dyadic - half } else { dyadic };
    // The exponent modulo 2q, from its remainders modulo q and 2.
    let modulo_q: u64 = fraction(&odd, field.q)?;
    let modulo_2q: u64 = modulo_q + if modulo_q.is_odd() == odd.numer().is_odd() { 0 } else { field.q };
    *marks |= if rest.is_zero() { 0 } else { OPAQUE };
    let other: Residue =
        field.exp(product(field.random([6, base]) % field.q, fraction(&rest, field.q)?, field.q));
    Some(field.mul(
        field.mul(Residue(power(base, modulo_2q, field.p), 0), other),
        if has_half { field.sqrt(base) } else { Residue::ONE },
    ))
}
