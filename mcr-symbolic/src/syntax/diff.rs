//! `diff(formula, variable)`.

use super::operand::{Operand, Placed};
use super::parser::{Parsed, Parser};
use super::{NumberType, SyntaxError, Token, Tokens};
use crate::derivative::{Field, differentiate};
use crate::graph::{Function, Node, NodeId, Operator, print};

const HINT: &str = "write `diff(sin(x*y), x)`, and nest it for a higher order";

impl Parser<'_> {
    /// The call that starts here.
    pub(super) fn diff(&mut self) -> Parsed<Operand> {
        let start: usize = self.position;
        self.position += 1;
        let arguments: Vec<Placed> = self.list(Self::formula)?;
        let Ok([formula, variable]) = <[Placed; 2]>::try_from(arguments) else {
            return Err(SyntaxError::new(self.since(start), "`diff` takes a formula and one variable", HINT));
        };
        let variable: NodeId = self.variable(variable)?;
        match formula {
            (Operand::Vector(components), at) => {
                let derivatives =
                    components.into_iter().map(|component| self.derivative(component, variable, &at));
                derivatives.collect::<Parsed<_>>().map(Operand::Vector)
            }
            (operand, at) => {
                let root: NodeId = self.number((operand, at.clone()))?;
                self.derivative(root, variable, &at).map(Operand::Number)
            }
        }
    }

    fn variable(&mut self, (operand, at): Placed) -> Parsed<NodeId> {
        let node: NodeId = self.number((operand, at.clone()))?;
        match self.graph[node] {
            Node::Axis(_) => Ok(node),
            Node::Parameter(_) if self.vocabulary.is_some() => Ok(node),
            Node::Parameter(index)
                if matches!(self.tokens[self.parameters[index].tokens.clone()], [Token::Name { .. }]) =>
            {
                Ok(node)
            }
            _ if self.vocabulary.is_some() => {
                Err(SyntaxError::new(at, "a derivative is by a variable", HINT))
            }
            _ => Err(SyntaxError::new(at, "a derivative is by an axis or by a Rust variable", HINT)),
        }
    }

    fn derivative(&mut self, root: NodeId, variable: NodeId, at: &Tokens) -> Parsed<NodeId> {
        if self.vocabulary.is_none() {
            self.check_in_sight(root, variable)?;
        }
        let field: Field = if self.number_type == NumberType::Complex { Field::Complex } else { Field::Real };
        let derivative: NodeId = differentiate(&mut self.graph, root, variable, field).map_err(|node| {
            let (name, hint): (&str, &str) = match self.graph.operator(node) {
                Some(Operator::User(index)) if self.vocabulary.is_none() => {
                    let name: &str = &self.names.functions[index];
                    (
                        name,
                        if super::library::is_listed(name) {
                            "add a clause `use` with its name, if it is that of `mcr::math`"
                        } else {
                            "write its formula here, with `let`"
                        },
                    )
                }
                Some(Operator::Call(Function::Factorial)) => {
                    ("factorial", "it is defined for whole numbers only")
                }
                Some(Operator::Call(function)) if function.is_order(0) => {
                    (function.name(), "only its last argument may depend on the variable")
                }
                Some(Operator::Call(Function::Re | Function::Im)) => {
                    ("re`, `im`, `arg` or `conj", "they are no analytic functions")
                }
                Some(Operator::Call(function)) => {
                    (function.name(), "it is no analytic function of a complex number")
                }
                _ => ("this", HINT),
            };
            SyntaxError::new(at.clone(), format!("`diff` has no derivative for `{name}`"), hint)
        })?;
        self.check_size()?;
        for node in self.graph.nodes().reachable(&[derivative]) {
            if let Some(Operator::Call(function)) = self.graph.operator(node) {
                self.check_value_in_type(Some(function), function.name(), at.clone())?;
            }
        }
        Ok(derivative)
    }

    /// A host value is one number to the formula, so its use of the variable would silently count as constant.
    fn check_in_sight(&self, root: NodeId, variable: NodeId) -> Parsed<()> {
        let name: String = print(&self.graph, &self.names, variable);
        for node in self.graph.nodes().reachable(&[root]).into_iter().filter(|&node| node != variable) {
            let Node::Parameter(index) = self.graph[node] else { continue };
            let is_variable =
                |&at: &usize| self.name_at(at) == Some(&name) && !(at > 0 && self.dot_at(at - 1));
            if let Some(at) = self.parameters[index].tokens.clone().find(is_variable) {
                let message: String = format!("`diff` cannot follow `{name}` into a Rust value");
                return Err(SyntaxError::new(at..at + 1, message, "write that part in the formula language"));
            }
        }
        Ok(())
    }
}
