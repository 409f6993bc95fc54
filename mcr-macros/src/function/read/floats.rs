//! The methods of `f64`.

use std::f64::consts::PI;

use mcr_symbolic::graph::{Comparison, Function, NodeId, Operator};
use mcr_symbolic::routine::{External, HostKind, Intrinsic};
use proc_macro2::{Ident, Span};

use super::value::{Fragment, Known, Value};
use super::{At, Read, Reader};

/// Those that the formula language has under the same name.
const FUNCTIONS: [&str; 28] = [
    "sin", "cos", "tan", "sinh", "cosh", "tanh", "asin", "acos", "atan", "atan2", "asinh", "acosh", "atanh",
    "exp", "exp2", "exp_m1", "ln", "log2", "log10", "ln_1p", "sqrt", "cbrt", "abs", "min", "max", "floor",
    "ceil", "hypot",
];

/// The others.
const DERIVED: [&str; 24] = [
    "powi",
    "powf",
    "recip",
    "log",
    "mul_add",
    "clamp",
    "midpoint",
    "signum",
    "copysign",
    "round",
    "round_ties_even",
    "trunc",
    "fract",
    "rem_euclid",
    "div_euclid",
    "to_degrees",
    "to_radians",
    "sin_cos",
    "is_nan",
    "is_finite",
    "is_infinite",
    "is_sign_negative",
    "is_sign_positive",
    "pow",
];

/// Those that integers have too.
const ON_INTEGERS: [&str; 9] =
    ["abs", "min", "max", "clamp", "pow", "signum", "rem_euclid", "div_euclid", "midpoint"];

/// How many of those, from the first, do the same on both.
const ALIKE: usize = 5;

/// The other methods of integers that give one.
const ONLY_ON_INTEGERS: [&str; 7] =
    ["abs_diff", "unsigned_abs", "isqrt", "div_ceil", "count_ones", "leading_zeros", "trailing_zeros"];
const FAMILIES_ON_INTEGERS: [&str; 4] = ["wrapping_", "saturating_", "rotate_", "ilog"];

pub(super) fn is_method(name: &str) -> bool {
    FUNCTIONS.contains(&name) || DERIVED.contains(&name)
}

impl<'a> Reader<'a> {
    /// The method `name` of `operands[0]`, or `None` if floats have no such method. `rust` is the call, if it is fixed.
    pub(super) fn float_method(
        &mut self,
        name: &str,
        operands: &[Value<'a>],
        rust: Option<Fragment>,
        at: At<'_>,
    ) -> Read<Option<Value<'a>>> {
        let is_float: bool = !ON_INTEGERS.contains(&name) || operands.iter().any(Value::is_float);
        let borrowed: Vec<&Value<'a>> = operands.iter().collect();
        let twin = |reader: &mut Self| {
            let method: Ident = Ident::new(name, Span::mixed_site());
            let call = |names: &[Ident]| {
                let (receiver, arguments): (&Ident, &[Ident]) = (&names[0], &names[1..]);
                code!(#receiver.#method(#(#arguments),*))
            };
            if rust.is_none() { reader.twin_of(&borrowed, call) } else { None }
        };
        if ONLY_ON_INTEGERS.contains(&name)
            || FAMILIES_ON_INTEGERS.iter().any(|family| name.starts_with(family))
            || !is_float && !ON_INTEGERS[..ALIKE].contains(&name)
        {
            return Ok(twin(self).map(|twin| self.only_twin(twin)));
        }
        if !is_method(name) || !is_float && rust.is_some() {
            return Ok(None);
        }
        let (twin, is_single): (Option<NodeId>, bool) = (twin(self), operands.iter().any(Value::is_single));
        let nodes: Vec<NodeId> = match is_single {
            true if name == "powi" => self.operand_nodes(&borrowed, false, at)?,
            true => operands.iter().map(|operand| self.as_single(operand, at)).collect::<Read<_>>()?,
            false => self.operand_nodes(&borrowed, twin.is_some() && !is_float, at)?,
        };
        let float = |reader: &mut Self, node: NodeId| {
            if is_single { Value::Single(reader.narrowed(node)) } else { Value::Number(node) }
        };
        if let (Some(condition), None) = (self.test(name, nodes[0]), &rust) {
            return Ok(Some(Value::Condition(
                twin.map_or(condition, |twin| self.twin_condition_or(twin, condition)),
            )));
        }
        if let ("sin_cos", None) = (name, &rust) {
            return Ok(Some(Value::tuple(
                [Function::Sin, Function::Cos]
                    .map(|function| {
                        let node: NodeId = self.apply_function(function, &nodes[..1]);
                        float(self, node)
                    })
                    .into(),
            )));
        }
        Ok(self.formula(name, &nodes).map(|node| match rust {
            Some(rust) => self.computed(rust, Known::Float(node)),
            None if is_single => float(self, node),
            None => self.with_twin(node, twin, is_float),
        }))
    }

    /// `mcr::math`'s functions of arrays, whose lengths no type of theirs could carry.
    pub(super) fn on_vectors(
        &mut self,
        name: &str,
        arguments: &[Value<'a>],
        at: At<'_>,
    ) -> Read<Option<Value<'a>>> {
        let vectors: Vec<Vec<NodeId>> =
            arguments.iter().map(|argument| self.numbers(argument, at)).collect::<Read<_>>()?;
        Ok(match (name, &vectors[..]) {
            ("norm", [a]) if !a.is_empty() => Some(Value::Number(self.graph().norm(a))),
            ("dot", [a, b]) if !a.is_empty() && a.len() == b.len() => {
                Some(Value::Number(self.graph().dot(a, b)))
            }
            ("cross", [a, b]) if [a.len(), b.len()] == [3; 2] => {
                Some(Value::Array(Vec::from(self.graph().cross(a, b).map(Value::Number)).into()))
            }
            _ => None,
        })
    }

    fn formula(&mut self, name: &str, operands: &[NodeId]) -> Option<NodeId> {
        use Operator::{Add, Div, Mul, Pow, Sub};
        if let Some(function) = Function::named(name)
            .filter(|function| FUNCTIONS.contains(&name) && function.row().arity == operands.len())
        {
            return Some(self.apply_function(function, operands));
        }
        let (operator, left, right): (Operator, NodeId, NodeId) = match (name, operands) {
            ("powi" | "powf" | "pow", &[x, exponent]) => (Pow, x, exponent),
            ("recip", &[x]) => (Div, self.graph().integer(1), x),
            ("log", &[x, base]) => {
                (Div, self.apply_function(Function::Ln, &[x]), self.apply_function(Function::Ln, &[base]))
            }
            ("to_degrees", &[x]) => (Mul, x, self.graph().double(180.0 / PI)),
            ("to_radians", &[x]) => (Mul, x, self.graph().double(PI / 180.0)),
            ("fract", &[x]) => (Sub, x, self.formula("trunc", &[x])?),
            ("copysign", &[x, sign]) => {
                (Mul, self.apply_function(Function::Abs, &[x]), self.intrinsic(Intrinsic::Signum, &[sign]))
            }
            ("midpoint", &[a, b]) => {
                let half: NodeId = self.graph().double(0.5);
                (Add, self.graph().apply(Mul, &[a, half]), self.graph().apply(Mul, &[b, half]))
            }
            _ => return self.piecewise(name, operands),
        };
        Some(self.graph().apply(operator, &[left, right]))
    }

    fn piecewise(&mut self, name: &str, operands: &[NodeId]) -> Option<NodeId> {
        Some(match (name, operands) {
            ("mul_add", [_, _, _]) => self.intrinsic(Intrinsic::MulAdd, operands),
            ("signum", [_]) => self.intrinsic(Intrinsic::Signum, operands),
            ("round", [_]) => self.intrinsic(Intrinsic::Round, operands),
            ("round_ties_even", [_]) => self.intrinsic(Intrinsic::RoundTiesEven, operands),
            ("trunc", &[x]) => {
                let [up, down] =
                    [Function::Ceil, Function::Floor].map(|function| self.apply_function(function, &[x]));
                self.by_sign(x, up, down)
            }
            // `min` and `max` alone would turn a NaN into a bound.
            ("clamp", &[x, low, high]) => {
                let raised: NodeId = self.apply_function(Function::Max, &[x, low]);
                let (capped, is_nan): (NodeId, NodeId) =
                    (self.apply_function(Function::Min, &[raised, high]), self.test("is_nan", x)?);
                self.graph().select(is_nan, x, capped)
            }
            ("rem_euclid", &[_, divisor]) => {
                let (rest, size): (NodeId, NodeId) = (
                    self.intrinsic(Intrinsic::Remainder, operands),
                    self.apply_function(Function::Abs, &[divisor]),
                );
                let raised: NodeId = self.graph().apply(Operator::Add, &[rest, size]);
                self.by_sign(rest, raised, rest)
            }
            ("div_euclid", &[_, divisor]) => {
                let quotient: NodeId = self.graph().apply(Operator::Div, operands);
                let (whole, sign): (NodeId, NodeId) =
                    (self.piecewise("trunc", &[quotient])?, self.intrinsic(Intrinsic::Signum, &[divisor]));
                let (rest, lowered): (NodeId, NodeId) = (
                    self.intrinsic(Intrinsic::Remainder, operands),
                    self.graph().apply(Operator::Sub, &[whole, sign]),
                );
                self.by_sign(rest, lowered, whole)
            }
            _ => return None,
        })
    }

    fn test(&mut self, name: &str, x: NodeId) -> Option<NodeId> {
        let kind: &str = name.strip_prefix("is_")?;
        if let Some(side) = kind.strip_prefix("sign_") {
            let (sign, zero): (NodeId, NodeId) =
                (self.intrinsic(Intrinsic::Signum, &[x]), self.graph().integer(0));
            let is_negative: NodeId = self.graph().compare(sign, Comparison::Less, zero);
            return Some(if side == "negative" { is_negative } else { self.graph().not(is_negative) });
        }
        let (size, always): (NodeId, NodeId) =
            (self.apply_function(Function::Abs, &[x]), self.graph().truth(true));
        let infinity: NodeId = self.piece(
            &Fragment::atom(code!(::core::primitive::f64::INFINITY), Vec::new()),
            always,
            HostKind::Number,
        );
        Some(match kind {
            "finite" => self.graph().compare(size, Comparison::Less, infinity),
            "infinite" => self.graph().compare(size, Comparison::Equal, infinity),
            _ => {
                let is_number: NodeId = self.graph().compare(size, Comparison::AtMost, infinity);
                self.graph().not(is_number)
            }
        })
    }

    /// `negative` where `x` is negative, and `otherwise` elsewhere.
    fn by_sign(&mut self, x: NodeId, negative: NodeId, otherwise: NodeId) -> NodeId {
        let zero: NodeId = self.graph().integer(0);
        let is_negative: NodeId = self.graph().compare(x, Comparison::Less, zero);
        self.graph().select(is_negative, negative, otherwise)
    }

    fn apply_function(&mut self, function: Function, operands: &[NodeId]) -> NodeId {
        self.graph().apply(Operator::Call(function), operands)
    }

    fn intrinsic(&mut self, intrinsic: Intrinsic, operands: &[NodeId]) -> NodeId {
        self.body.routine.external(External::Intrinsic(intrinsic), operands)
    }
}
