//! Polynomial normal forms over atoms, with exact rational coefficients.
//!
//! An atom is anything but a sum, a product or a whole power: a variable, a call, a reciprocal, a label. No
//! rule changes a value or a domain. When an atom that is undefined somewhere cancels, the result
//! keeps a term `0*atom`.

mod polynomial;

use std::collections::HashMap;
use std::sync::Arc;

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::graph::{Function, Graph, Node, NodeId, Operator};
use crate::limits::SIMPLIFIER_STEPS;
pub(crate) use polynomial::Monomial;
use polynomial::Polynomial;

/// What the simplifier does with an atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Atoms {
    /// Simplifies its operands, and merges exponentials.
    Simplify,
    /// Keeps it as written, so that its rounded value is the one that the plain loop has.
    Keep,
}

/// Remembers normal forms for one graph.
pub struct Simplifier {
    atoms: Atoms,
    opens_labels: bool,
    forms: HashMap<NodeId, Arc<Polynomial>>,
    results: HashMap<NodeId, NodeId>,
    steps_left: usize,
}

impl Simplifier {
    /// A simplifier with its whole allowance of steps.
    pub fn new(atoms: Atoms) -> Self {
        Self {
            atoms,
            opens_labels: false,
            forms: HashMap::new(),
            results: HashMap::new(),
            steps_left: SIMPLIFIER_STEPS,
        }
    }

    /// A simplifier with a tenth of that, for the many small questions of a plan.
    pub fn brief(atoms: Atoms) -> Self {
        Self { steps_left: SIMPLIFIER_STEPS / 10, ..Self::new(atoms) }
    }

    /// The normal form of `root`.
    pub fn simplify(&mut self, graph: &mut Graph, root: NodeId) -> NodeId {
        self.normalise(graph, root);
        self.result(graph, root)
    }

    /// The terms of `root`, each a product of powers of atoms with its coefficient. Labels are looked through, and each call has
    /// the whole allowance of steps.
    pub(crate) fn terms(&mut self, graph: &mut Graph, root: NodeId) -> Vec<(Monomial, BigRational)> {
        (self.opens_labels, self.steps_left) = (true, SIMPLIFIER_STEPS);
        self.normalise(graph, root);
        self.forms[&root]
            .terms()
            .map(|(monomial, coefficient)| (monomial.clone(), coefficient.clone()))
            .collect()
    }

    /// The value of `root`, if it is the same rational number everywhere.
    pub fn constant(&mut self, graph: &mut Graph, root: NodeId) -> Option<BigRational> {
        self.normalise(graph, root);
        self.forms[&root].as_constant()
    }

    fn normalise(&mut self, graph: &mut Graph, root: NodeId) {
        for node in graph.nodes().reachable_through(&[root], |node| {
            !self.forms.contains_key(&node) && (self.opens_labels || !graph.is_label(node))
        }) {
            if !self.forms.contains_key(&node) {
                let form: Option<Polynomial> =
                    if self.steps_left > 0 && (self.opens_labels || !graph.is_label(node)) {
                        self.form(graph, node)
                    } else {
                        None
                    };
                let form: Polynomial =
                    form.filter(Polynomial::is_small).unwrap_or_else(|| Polynomial::of(graph, node));
                self.forms.insert(node, Arc::new(form));
            }
        }
    }

    /// The node of a form that is known.
    fn result(&mut self, graph: &mut Graph, node: NodeId) -> NodeId {
        if let Some(&result) = self.results.get(&node) {
            return result;
        }
        let result: NodeId = self.write(graph, self.forms[&node].clone());
        self.results.insert(node, result);
        result
    }

    fn write(&mut self, graph: &mut Graph, form: Arc<Polynomial>) -> NodeId {
        self.spend(form.weight());
        let node: NodeId = form.to_node(graph);
        self.forms.entry(node).or_insert(form);
        node
    }

    fn spend(&mut self, steps: usize) {
        self.steps_left = self.steps_left.saturating_sub(steps + 1);
    }

    /// The form of `node` from those of its operands, or `None` if it stays as written.
    fn form(&mut self, graph: &mut Graph, node: NodeId) -> Option<Polynomial> {
        let Node::Apply(operator, operands) = graph[node].clone() else { return None };
        let forms: Vec<Arc<Polynomial>> =
            operands.iter().map(|operand| self.forms[operand].clone()).collect();
        self.spend(forms.iter().map(|form| form.weight()).sum());
        let minus_one: BigRational = -BigRational::one();
        match (operator, graph.whole_exponent(node)) {
            (Operator::Veil { .. }, _) => Some(Polynomial::clone(&forms[0])),
            (Operator::Add, _) => Some(forms[0].plus(&forms[1])),
            (Operator::Sub, _) => Some(forms[0].plus(&forms[1].scaled(&minus_one))),
            (Operator::Neg, _) => Some(forms[0].scaled(&minus_one)),
            (Operator::Mul, _) => self.multiply(graph, &forms[0], &forms[1]),
            (Operator::Div, _) => {
                let reciprocal: Polynomial = self.reciprocal(graph, operands[1]);
                self.multiply(graph, &forms[0], &reciprocal)
            }
            (_, Some(exponent @ 0..)) => {
                // Starting from 1 + 0·base keeps the base's domain when the exponent is 0.
                let one: Polynomial =
                    Polynomial::constant(BigRational::one()).plus(&forms[0].scaled(&BigRational::zero()));
                (0..exponent).try_fold(one, |power, _| self.multiply(graph, &power, &forms[0]))
            }
            _ if self.atoms == Atoms::Keep => None,
            _ => {
                let operands: Vec<NodeId> =
                    operands.iter().map(|&operand| self.result(graph, operand)).collect();
                let atom: NodeId = match operator {
                    Operator::Pow => self.power(graph, operands[0], operands[1]),
                    _ => graph.apply(operator, &operands),
                };
                Some(Polynomial::of(graph, atom))
            }
        }
    }

    fn reciprocal(&mut self, graph: &mut Graph, divisor: NodeId) -> Polynomial {
        let divisor: NodeId = if self.atoms == Atoms::Keep { divisor } else { self.result(graph, divisor) };
        let (one, minus_one): (NodeId, NodeId) = (graph.integer(1), graph.integer(-1));
        let atom: NodeId = match self.exponential(graph, divisor) {
            Some(_) => self.power(graph, divisor, minus_one),
            None => graph.apply(Operator::Div, &[one, divisor]),
        };
        Polynomial::of(graph, atom)
    }

    /// The base and the exponent of a simplified `exp(u)`, or of `c^u` with a positive literal c.
    fn exponential(&self, graph: &Graph, node: NodeId) -> Option<(Option<NodeId>, Arc<Polynomial>)> {
        let (base, exponent): (Option<NodeId>, NodeId) = match (graph.operator(node)?, graph.operands(node)) {
            _ if self.atoms == Atoms::Keep => return None,
            (Operator::Call(Function::Exp), &[exponent]) => (None, exponent),
            (Operator::Pow, &[base, exponent]) if graph.as_number(base)?.is_positive() => {
                (Some(base), exponent)
            }
            _ => return None,
        };
        Some((base, self.forms.get(&exponent)?.clone()))
    }

    fn exponential_node(&mut self, graph: &mut Graph, base: Option<NodeId>, exponent: Polynomial) -> NodeId {
        let exponent: NodeId = self.write(graph, Arc::new(exponent));
        match base {
            Some(base) => graph.apply(Operator::Pow, &[base, exponent]),
            None => graph.apply(Operator::Call(Function::Exp), &[exponent]),
        }
    }

    /// (cᵘ)ᵛ = cᵘᵛ for c > 0.
    fn power(&mut self, graph: &mut Graph, base: NodeId, exponent: NodeId) -> NodeId {
        let outer: Arc<Polynomial> =
            self.forms.get(&exponent).cloned().unwrap_or_else(|| Polynomial::of(graph, exponent).into());
        match self.exponential(graph, base).and_then(|(base, inner)| Some((base, inner.times(&outer)?))) {
            Some((base, product)) => self.exponential_node(graph, base, product),
            None => graph.apply(Operator::Pow, &[base, exponent]),
        }
    }

    fn multiply(&mut self, graph: &mut Graph, a: &Polynomial, b: &Polynomial) -> Option<Polynomial> {
        self.spend(a.weight() * b.weight());
        let product: Polynomial = (self.steps_left > 0).then(|| a.times(b))??;
        Some(product.map_monomials(|monomial| self.merge_exponentials(graph, monomial)))
    }

    /// cᵘ·cᵛ = cᵘ⁺ᵛ for c > 0. Returns what is left of `monomial`, and any number that came out.
    fn merge_exponentials(&mut self, graph: &mut Graph, monomial: Monomial) -> (Monomial, BigRational) {
        let mut merged: Monomial = Monomial::new();
        let mut exponents: Vec<(Option<NodeId>, Polynomial)> = Vec::new();
        for (atom, power) in monomial {
            let Some((base, exponent)) = self.exponential(graph, atom) else {
                merged.insert(atom, power);
                continue;
            };
            let exponent: Polynomial = exponent.scaled(&BigRational::from_integer(power.into()));
            match exponents.iter_mut().find(|(other, _)| *other == base) {
                Some((_, sum)) => *sum = sum.plus(&exponent),
                None => exponents.push((base, exponent)),
            }
        }
        let mut factor: BigRational = BigRational::one();
        for (base, exponent) in exponents {
            let atom: NodeId = self.exponential_node(graph, base, exponent);
            match graph.as_number(atom) {
                Some(number) => factor *= number,
                None => *merged.entry(atom).or_default() += 1,
            }
        }
        (merged, factor)
    }
}
