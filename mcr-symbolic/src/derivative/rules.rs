//! The partial derivatives of each operator. `u` is the first operand, `w` the second and `v` the value.
//! A function's come from its row.

use super::{Term, forward};
use crate::graph::{Comparison, Function, Graph, Node, NodeId, Operator, Sensitivity};

/// The numbers that a formula is over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Field {
    /// The reals.
    Real,
    /// The reals, with a textbook's rules. They say nothing about the edges of a domain, and so read better.
    Formal,
    /// The complex numbers, with principal values.
    Complex,
}

/// The node that a partial derivative is by, and that derivative.
pub(crate) type Slope = (NodeId, Term);

/// An entry of a symmetric matrix of second derivatives, given once.
pub(crate) type Curvature = (NodeId, NodeId, Term);

/// Whether `node` is a condition or a step function, whose operands pass on no derivative.
pub(crate) fn is_flat(graph: &Graph, node: NodeId) -> bool {
    use Operator::{And, Call, Compare, Not, Or};
    match graph.operator(node) {
        Some(Call(function)) => function.is_flat(),
        operator => matches!(operator, Some(Compare(_) | And | Or | Not)),
    }
}

/// Whether `node` is linear in its operands, on each of its pieces.
pub(crate) fn is_linear(graph: &Graph, node: NodeId) -> bool {
    use Function::{Abs, Max, Min};
    use Operator::{Add, Call, Neg, Select, Sub};
    matches!(graph.operator(node), Some(Add | Sub | Neg | Select | Call(Abs | Min | Max)))
}

/// Whether `node` can be huge or tiny at ordinary arguments, given whether an operand can.
pub(crate) fn is_steep(graph: &Graph, node: NodeId, has_steep_operand: bool) -> bool {
    use Function::{Abs, Hypot, Max, Min, Sqrt};
    match graph.operator(node) {
        Some(Operator::Pow) if graph.whole_exponent(node).is_none() => true,
        Some(Operator::Call(function)) => {
            matches!(function.row().sensitivity, Sensitivity::Exponential | Sensitivity::ExponentialSum)
                || has_steep_operand && matches!(function, Abs | Hypot | Max | Min | Sqrt)
        }
        _ => has_steep_operand && !is_flat(graph, node),
    }
}

/// The derivatives of `node` by those of its operands that vary, or `None` if it has none.
pub(crate) fn slopes(
    graph: &mut Graph,
    node: NodeId,
    field: Field,
    varies: &dyn Fn(NodeId) -> bool,
) -> Option<Vec<Slope>> {
    let operands: Vec<NodeId> = graph.operands(node).to_vec();
    let Some(operator) = graph.operator(node).filter(|_| !operands.is_empty() && !is_flat(graph, node))
    else {
        return Some(Vec::new());
    };
    let mut rule: Rule<'_> = Rule { graph, field, v: node, u: operands[0], w: operands[operands.len() - 1] };
    if let Some((argument, exponent)) = rule.power_of_cosh().filter(|&(argument, _)| varies(argument)) {
        // Through cosh it would be 0·∞ in the tails.
        let tanh: NodeId = rule.call(Function::Tanh, argument);
        return Some(vec![(argument, rule.product(&[exponent, node, tanh]))]);
    }
    let mut slopes: Vec<Slope> = Vec::new();
    for (place, &operand) in operands.iter().enumerate().filter(|&(_, &operand)| varies(operand)) {
        let slope: Term = match (operator, place) {
            (Operator::Add | Operator::Veil { .. }, _) | (Operator::Sub, 0) => Term::ONE,
            (Operator::Sub | Operator::Neg, _) => Term::ONE.negated(),
            (Operator::Mul, _) if rule.graph.as_integer(operands[1 - place]) == Some(0) => continue,
            (Operator::Mul, _) => rule.graph.term(operands[1 - place]),
            (Operator::Div, 0) if rule.graph.as_number(rule.w).is_some() => rule.over(&[], rule.w),
            (Operator::Div, 0) => Term { late: Some(rule.reciprocal(rule.w)), ..Term::ONE },
            (Operator::Div, _) => rule.by_divisor(),
            (Operator::Pow, 0) if rule.graph.as_integer(rule.w) == Some(0) => continue,
            (Operator::Pow, 0) => rule.by_base(),
            (Operator::Pow, _) => rule.by_exponent(),
            (Operator::Select | Operator::User(_), 0) => continue,
            (Operator::User(_), _) => {
                let slope: NodeId = rule.graph.user_slope(node, place - 1)?;
                rule.graph.term(slope)
            }
            (Operator::Select, 1) => Term::only_where(rule.u),
            (Operator::Select, _) => Term::only_where(rule.graph.not(rule.u)),
            (Operator::Call(function), _) => rule.function(function, &operands, place)?,
            _ => return None,
        };
        match slopes.last().filter(|(earlier, _)| *earlier == operand) {
            Some(&(_, earlier)) => {
                slopes.pop();
                slopes.extend(rule.graph.plus(Some(earlier), slope).map(|sum| (operand, sum)));
            }
            None => slopes.push((operand, slope)),
        }
    }
    Some(slopes)
}

/// The second derivatives of the real `node` by those of its operands that vary, times `adjoint`. That is
/// the first factor, since it may cancel what would underflow.
pub(crate) fn curvatures(
    graph: &mut Graph,
    node: NodeId,
    adjoint: Term,
    varies: &dyn Fn(NodeId) -> bool,
) -> Vec<Curvature> {
    let Some(operator) = graph.operator(node).filter(|_| !is_linear(graph, node)) else { return Vec::new() };
    let first: Vec<Slope> = slopes(graph, node, Field::Real, varies).unwrap_or_default();
    match (operator, first.as_slice()) {
        (_, []) => Vec::new(),
        (Operator::Mul, &[(a, _), (b, _)]) => vec![(a, b, adjoint)],
        (Operator::Mul, _) if graph.operands(node)[0] != graph.operands(node)[1] => Vec::new(),
        (Operator::Div, &[.., (divisor, slope)]) if graph.operands(node)[0] != divisor => {
            let by_divisor: Term = graph.times(adjoint, slope);
            let own: Term = graph.times(by_divisor, Term { scale: -2.0, late: slope.late, ..Term::ONE });
            let mixed = |&(dividend, _): &Slope| {
                (
                    dividend,
                    divisor,
                    graph
                        .times(adjoint, Term { factor: slope.late, late: slope.late, ..Term::ONE })
                        .negated(),
                )
            };
            first[..first.len() - 1].iter().map(mixed).chain([(divisor, divisor, own)]).collect()
        }
        (_, &[(operand, slope)]) => {
            Vec::from_iter(by(graph, adjoint, slope, operand).map(|term| (operand, operand, term)))
        }
        _ => of_two_operands(graph, operator, [first[0].0, first[1].0])
            .into_iter()
            .map(|(a, b, term)| (a, b, graph.times(adjoint, term)))
            .collect(),
    }
}

/// Whether a branch, `min` or `max` gives its first value, or `abs` its argument.
pub(super) fn takes_first(graph: &mut Graph, node: NodeId) -> NodeId {
    let (operator, operands): (Option<Operator>, Vec<NodeId>) =
        (graph.operator(node), graph.operands(node).to_vec());
    let (u, w): (NodeId, NodeId) = (operands[0], operands[operands.len() - 1]);
    let Some(Operator::Call(function)) = operator else { return u };
    // Whether `a` wins: when it is no worse, or `b` is NaN. For `abs`, they are the argument and zero.
    let wins = |graph: &mut Graph, a: NodeId, b: NodeId| -> NodeId {
        if function == Function::Abs {
            let loses: NodeId = graph.compare(a, Comparison::Less, b);
            return graph.not(loses);
        }
        let [other, result] = [b, node].map(|rival| match function {
            Function::Min => graph.compare(a, Comparison::AtMost, rival),
            _ => graph.compare(rival, Comparison::AtMost, a),
        });
        // Intervals can decide only the first test.
        if graph.as_number(b).is_some() { other } else { graph.or(other, result) }
    };
    let w: NodeId = if function == Function::Abs { graph.integer(0) } else { w };
    let own: NodeId = wins(graph, u, w);
    let Some(&turned) = graph.turned_kinks.get(&node) else { return own };
    let second_wins: NodeId = wins(graph, w, u);
    let (strictly, is_kept): (NodeId, NodeId) = (graph.not(second_wins), graph.not(turned));
    let at_a_tie: NodeId = graph.and(is_kept, own);
    graph.or(strictly, at_a_tie)
}

/// The derivative of a rule's own term, times `adjoint`.
fn by(graph: &mut Graph, adjoint: Term, term: Term, variable: NodeId) -> Option<Term> {
    let mut sum: Option<Term> = None;
    for (moving, other) in [(term.factor, term.late), (term.late, term.factor)] {
        if let Some(inner) = moving.and_then(|moving| forward(graph, moving, variable, Field::Real).ok()?) {
            let outer: Term = graph.times(adjoint, Term { factor: other, late: None, ..term });
            let outer: Term = if other.is_some() { graph.gathered(outer) } else { outer };
            let part: Term = graph.times(outer, inner);
            sum = graph.plus(sum, part);
        }
    }
    sum
}

/// One operand may be a function of the other, so the rule is differentiated on two blanks, which are then filled.
fn of_two_operands(graph: &mut Graph, operator: Operator, operands: [NodeId; 2]) -> Vec<Curvature> {
    let blanks: [NodeId; 2] = [0, 1].map(|place| graph.intern(Node::blank(place)));
    let blank: NodeId = graph.apply(operator, &blanks);
    let first: Vec<Slope> = slopes(graph, blank, Field::Real, &|_| true).unwrap_or_default();
    let entry = |(row, column): (usize, usize)| -> Option<Curvature> {
        let term: Term = by(graph, Term::ONE, first[row].1, blanks[column])?;
        let [guard, factor, late] = [term.guard, term.factor, term.late]
            .map(|part| part.map(|root| graph.fill_blanks(root, &operands)));
        Some((operands[row], operands[column], Term { guard, factor, late, ..term }))
    };
    [(0, 0), (0, 1), (1, 1)].into_iter().filter_map(entry).collect()
}

struct Rule<'a> {
    graph: &'a mut Graph,
    field: Field,
    u: NodeId,
    w: NodeId,
    v: NodeId,
}

impl Rule<'_> {
    /// The rule in the row of `function`.
    fn function(&mut self, function: Function, operands: &[NodeId], place: usize) -> Option<Term> {
        macro_rules! part {
            (v) => { self.v };
            (pi) => { self.graph.intern(Node::Pi) };
            ($argument:ident) => { $argument };
            ((-$number:literal)) => { self.graph.double(-f64::from($number)) };
            ($number:literal) => { self.graph.double(f64::from($number)) };
            ((-$a:tt)) => { part!(@ Operator::Neg, $a) };
            ((square $a:tt)) => { part!(($a * $a)) };
            (($a:tt + $b:tt)) => { part!(@ Operator::Add, $a $b) };
            (($a:tt - $b:tt)) => { part!(@ Operator::Sub, $a $b) };
            (($a:tt * $b:tt)) => { part!(@ Operator::Mul, $a $b) };
            (($a:tt / $b:tt)) => { part!(@ Operator::Div, $a $b) };
            (($a:tt ^ $b:tt)) => { part!(@ Operator::Pow, $a $b) };
            ((ln_of_base $a:tt $b:tt)) => {{ let [base, exponent] = [part!($a), part!($b)]; self.logarithm_of_base(base, exponent) }};
            (($function:ident $($a:tt)+)) => { part!(@ Operator::Call(Function::$function), $($a)+) };
            (@ $operator:expr, $($a:tt)+) => {{ let operands: &[NodeId] = &[$(part!($a)),+]; self.graph.apply($operator, operands) }};
        }
        macro_rules! rule {
            ([$($factor:tt)*]) => {{ let factors: &[NodeId] = &[$(part!($factor)),*]; Some(self.product(factors)) }};
            (([$($factor:tt)*] / $divisor:tt)) => {{
                let (factors, divisor): (&[NodeId], NodeId) = (&[$(part!($factor)),*], part!($divisor));
                Some(self.over(factors, divisor))
            }};
            ((log $divisor:tt $(/ $other:tt)?)) => {{
                let divisor: NodeId = part!($divisor);
                let defined: NodeId = self.one_unless_negative(divisor);
                rule!([$((1 / $other))?]).map(|factor| Term { late: Some(part!((defined / divisor))), ..factor })
            }};
            (kink) => { Some(self.at_kink(function, place)) };
            (none) => { None };
        }
        macro_rules! rules {
            ($($name:ident($($argument:ident),+) $names:tt $continuity:ident $properties:tt errors $errors:tt c $c:tt slopes $slopes:tt complex($complex:tt);)*) => {
                match (function, operands) {
                    $((Function::$name, &[$($argument),+]) => rules!($complex $slopes),)*
                    _ => unreachable!("a call has all of its arguments"),
                }
            };
            (same ($($rule:tt),+)) => {{ let mut places = 0..; $(if places.next() == Some(place) { rule!($rule) } else)+ { None } }};
            ($complex:tt $slopes:tt) => { if self.field == Field::Complex { rule!($complex) } else { rules!(same $slopes) } };
        }
        #[allow(
            unused_variables,
            clippy::if_same_then_else,
            reason = "few rules read every argument, and both of a kink's are alike"
        )]
        return mcr_core::for_each_function!(rules);
    }

    fn at_kink(&mut self, function: Function, place: usize) -> Term {
        let first: NodeId = takes_first(self.graph, self.v);
        if function != Function::Abs {
            return Term::only_where(if place == 0 { first } else { self.graph.not(first) });
        }
        let [one, minus_one] = [1, -1].map(|whole| self.graph.integer(whole));
        let sign: NodeId = self.graph.select(first, one, minus_one);
        self.product(&[sign])
    }

    /// −(u/w)/w, with the one division that the derivative by u needs too.
    fn by_divisor(&mut self) -> Term {
        Term { late: Some(self.reciprocal(self.w)), ..self.over(&[self.u], self.w) }.negated()
    }

    /// w·u^(w − 1), which is right at and below zero, where w·v/u is not.
    fn by_base(&mut self) -> Term {
        let (u, w): (NodeId, NodeId) = (self.u, self.w);
        let one: NodeId = self.graph.integer(1);
        let lowered: NodeId = self.graph.apply(Operator::Sub, &[w, one]);
        let power: NodeId = match self.graph.whole_exponent(self.v) {
            Some(1) => one,
            Some(2) => u,
            Some(..=-1) => return Term { late: Some(self.reciprocal(u)), ..self.product(&[w, self.v]) },
            _ => self.graph.apply(Operator::Pow, &[u, lowered]),
        };
        let slope: Term = self.product(&[w, power]);
        if self.field == Field::Formal || self.graph.as_number(w).is_some() {
            return slope;
        }
        // u⁰ is 1 at u = 0 too, where the rule is 0·∞.
        let zero: NodeId = self.graph.integer(0);
        let [a, b] = [u, w].map(|operand| self.graph.compare(operand, Comparison::Equal, zero));
        let both: NodeId = self.graph.and(a, b);
        Term { guard: Some(self.graph.not(both)), ..slope }
    }

    fn by_exponent(&mut self) -> Term {
        let logarithm: NodeId = self.logarithm_of_base(self.u, self.w);
        self.product(&[self.v, logarithm])
    }

    /// ln `base`, or 0 where the base is 0 and its power stays 0 as `exponent` moves.
    fn logarithm_of_base(&mut self, base: NodeId, exponent: NodeId) -> NodeId {
        let [zero, one] = [0, 1].map(|whole| self.graph.integer(whole));
        if self.field != Field::Real || self.graph.as_number(base).is_some() && base != zero {
            return self.call(Function::Ln, base);
        }
        let is_zero: NodeId = self.graph.compare(base, Comparison::Equal, zero);
        let is_positive: NodeId = self.graph.compare(zero, Comparison::Less, exponent);
        let stays: NodeId = self.graph.and(is_zero, is_positive);
        let base: NodeId = self.graph.select(stays, one, base);
        self.call(Function::Ln, base)
    }

    /// The argument and the literal exponent, if the node is cosh(argument)^exponent.
    fn power_of_cosh(&self) -> Option<(NodeId, NodeId)> {
        let is_cosh: bool = self.graph.operator(self.u) == Some(Operator::Call(Function::Cosh));
        (is_cosh && self.graph.whole_exponent(self.v)? < 0).then(|| (self.graph.operands(self.u)[0], self.w))
    }

    /// 1, or undefined where `node` is negative. It keeps a derivative from outliving its function's domain.
    fn one_unless_negative(&mut self, node: NodeId) -> NodeId {
        let [minus_one, zero, one] = [-1, 0, 1].map(|whole| self.graph.integer(whole));
        if self.field != Field::Real {
            return one;
        }
        let is_negative: NodeId = self.graph.compare(node, Comparison::Less, zero);
        let undefined: NodeId = self.call(Function::Sqrt, minus_one);
        self.graph.select(is_negative, undefined, one)
    }

    fn call(&mut self, function: Function, argument: NodeId) -> NodeId {
        self.graph.apply(Operator::Call(function), &[argument])
    }

    fn product(&mut self, factors: &[NodeId]) -> Term {
        factors.iter().fold(Term::ONE, |product, &factor| self.graph.times(product, self.graph.term(factor)))
    }

    /// The product of `factors` and 1/`divisor`.
    fn over(&mut self, factors: &[NodeId], divisor: NodeId) -> Term {
        let reciprocal: NodeId = self.reciprocal(divisor);
        self.product(&[factors, &[reciprocal]].concat())
    }

    fn reciprocal(&mut self, node: NodeId) -> NodeId {
        let one: NodeId = self.graph.integer(1);
        self.graph.apply(Operator::Div, &[one, node])
    }
}
