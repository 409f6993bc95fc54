use std::collections::{HashMap, HashSet};
use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use mcr_symbolic::derivative::{Field, differentiate};
use mcr_symbolic::graph::{Function as BuiltIn, Graph, Names, Node, NodeId, Operator};
use mcr_symbolic::syntax::text::name_fault;

use super::error::shortened;
use super::function::Registered;
use super::{Formula, FormulaError, Function, Result, Term};

/// Variables in order, and the formulas over them.
///
/// A clone is the same scope. Its formulas share their equal parts and their derivatives, which are freed with the last of them.
#[derive(Clone)]
pub struct Scope(Arc<Shared>);

struct Shared {
    variables: Vec<String>,
    places: HashMap<String, usize>,
    store: Mutex<Store>,
}

/// What changes as formulas are made. No user's code runs while it is locked.
#[derive(Default)]
pub(crate) struct Store {
    pub(crate) graph: Graph,
    pub(crate) names: Names,
    pub(crate) functions: Vec<Registered>,
    /// The labels of each family, in order.
    pub(crate) labels: Vec<Vec<NodeId>>,
    /// The label of each body in each family.
    pub(crate) veiled: HashMap<(u32, NodeId), NodeId>,
    derivatives: HashMap<(NodeId, usize, Field), NodeId>,
}

pub(crate) fn check_name(name: &str) -> Result<()> {
    name_fault(name).map_or(Ok(()), |fault| {
        Err(FormulaError::input(format!("`{}` cannot be a name: {fault}", shortened(name))))
    })
}

/// Refuses what orders or measures a number that may be complex, since the rules for it hold only for reals.
pub(super) fn check_analytic(graph: &Graph, roots: &[NodeId]) -> Result<()> {
    let mut complex: HashSet<NodeId> = HashSet::new();
    for node in graph.nodes().reachable(roots) {
        if graph[node] == Node::Unit || graph.operands(node).iter().any(|operand| complex.contains(operand)) {
            let name: &str = match graph.operator(node) {
                Some(Operator::Call(function))
                    if function.is_always_real() && function != BuiltIn::Factorial =>
                {
                    function.name()
                }
                Some(Operator::Compare(_)) => "<",
                _ => {
                    complex.insert(node);
                    continue;
                }
            };
            return Err(FormulaError::input(format!(
                "`{name}` needs real numbers here, and its argument has the imaginary unit"
            )));
        }
    }
    Ok(())
}

impl Scope {
    /// A scope with these variables. A point gives their values in this order.
    ///
    /// # Errors
    ///
    /// If a name is given twice, is no identifier, or is a word of the language. `e` is allowed, and hides Euler's number.
    pub fn new(variables: impl IntoIterator<Item: AsRef<str>>) -> Result<Self> {
        let variables: Vec<String> = variables.into_iter().map(|name| name.as_ref().into()).collect();
        let scope: Self = Self::around(
            Graph::default(),
            Names { parameters: variables, unit_is_literal: true, ..Names::default() },
            Vec::new(),
        );
        for (place, name) in scope.variables().iter().enumerate() {
            check_name(name)?;
            if scope.0.places[name] != place {
                return Err(FormulaError::input(format!(
                    "the variable `{}` is declared twice",
                    shortened(name)
                )));
            }
        }
        Ok(scope)
    }

    /// The scope of a graph that exists.
    pub(crate) fn around(graph: Graph, names: Names, functions: Vec<Registered>) -> Self {
        let variables: Vec<String> = names.parameters.clone();
        let places: HashMap<String, usize> = variables.iter().cloned().zip(0..).collect();
        Self(Arc::new(Shared {
            variables,
            places,
            store: Mutex::new(Store { graph, names, functions, ..Store::default() }),
        }))
    }

    /// The names of its variables.
    pub fn variables(&self) -> &[String] {
        &self.0.variables
    }

    /// The variable of this name, as a formula.
    ///
    /// # Errors
    ///
    /// If there is none.
    pub fn variable(&self, name: &str) -> Result<Formula> {
        let place: usize = self.place(name)?;
        Ok(self.build(|graph| graph.intern(Node::Parameter(place))))
    }

    /// An integer, a fraction or a float, exactly.
    pub fn constant(&self, value: impl Term) -> Formula {
        self.formula(value.node_in(self))
    }

    /// A built-in or a registered function, by its name.
    ///
    /// # Errors
    ///
    /// If there is none that takes this many arguments, or an argument is of another scope.
    pub fn call(&self, name: &str, arguments: &[Formula]) -> Result<Formula> {
        let operands: Vec<NodeId> = self.nodes_of(arguments)?;
        let mut store: MutexGuard<'_, Store> = self.store();
        let node: NodeId = match (BuiltIn::named(name), store.function(name)) {
            (Some(function), _) if function.row().arity == operands.len() => {
                store.graph.apply(Operator::Call(function), &operands)
            }
            (_, Some((index, arity))) if arity == operands.len() => {
                let always: NodeId = store.graph.truth(true);
                store.graph.apply(Operator::User(index), &[vec![always], operands].concat())
            }
            (_, registered) => {
                let is_free: bool = registered.is_none() && self.find(name).is_none();
                let node: Option<NodeId> =
                    is_free.then(|| store.graph.call_by_name(name, &operands, false)).flatten();
                node.ok_or_else(|| {
                    FormulaError::input(format!(
                        "there is no function `{}` of {} arguments",
                        shortened(name),
                        operands.len()
                    ))
                })?
            }
        };
        Ok(self.formula(node))
    }

    /// Adds a function to the language of this scope. `derivatives` has a pair for each of its arguments: a name, and the
    /// partial derivative by it, which may use those names and the function itself.
    ///
    /// ```
    /// use mcr::Scalar;
    /// use mcr::formula::{Function, Scope};
    ///
    /// struct Logistic;
    ///
    /// impl Function for Logistic {
    ///     fn call<T: Scalar>(&self, u: &[T]) -> T { ((-u[0].clone()).exp() + T::one()).recip() }
    /// }
    ///
    /// let scope = Scope::new(["x"])?;
    /// scope.register("logistic", Logistic, &[("u", "logistic(u)*(1 - logistic(u))")])?;
    /// assert_eq!(scope.parse("logistic(2*x)")?.derivative("x")?.evaluate(&[0.0])?, 0.5);
    /// # Ok::<(), mcr::formula::FormulaError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a name is taken or invalid, there is no argument, or a derivative cannot be read. The scope then lacks the function.
    pub fn register(&self, name: &str, function: impl Function, derivatives: &[(&str, &str)]) -> Result<()> {
        let arguments: Self = Self::new(derivatives.iter().map(|(argument, _)| argument))?;
        if derivatives.is_empty() {
            return Err(FormulaError::input("a function needs an argument, and its derivative by that"));
        }
        let mut store: MutexGuard<'_, Store> = self.store();
        self.check_free(&store, name)?;
        store.names.functions.push(name.into());
        store.functions.push(Registered { arity: derivatives.len(), function: Arc::new(function) });
        match derivatives.iter().map(|(_, text)| store.read_rule(text, arguments.variables())).collect() {
            Ok(slopes) => store.graph.add_user_slopes(slopes),
            Err(error) => {
                store.names.functions.pop();
                store.functions.pop();
                return Err(error);
            }
        }
        Ok(())
    }

    pub(crate) fn check_free(&self, store: &Store, name: &str) -> Result<()> {
        check_name(name)?;
        let is_taken: bool =
            self.find(name).is_some() || store.function(name).is_some() || store.family_of(name).is_some();
        if is_taken {
            Err(FormulaError::input(format!("the name `{}` is taken", shortened(name))))
        } else {
            Ok(())
        }
    }

    pub(crate) fn store(&self) -> MutexGuard<'_, Store> {
        self.0.store.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn find(&self, name: &str) -> Option<usize> {
        self.0.places.get(name).copied()
    }

    pub(crate) fn place(&self, name: &str) -> Result<usize> {
        self.find(name).ok_or_else(|| {
            FormulaError::input(shortened(&format!(
                "`{name}` is no variable; the variables are [{}]",
                self.variables().join(", ")
            )))
        })
    }

    pub(crate) fn formula(&self, node: NodeId) -> Formula {
        Formula::new(self.clone(), node)
    }

    pub(crate) fn build(&self, make: impl FnOnce(&mut Graph) -> NodeId) -> Formula {
        let node: NodeId = make(&mut self.store().graph);
        self.formula(node)
    }

    pub(crate) fn check_same(&self, other: &Self) -> Result<()> {
        if self == other {
            Ok(())
        } else {
            Err(FormulaError::input(
                "these formulas are of different scopes; read both with one `Scope`, such as `Scope::infer` of their texts",
            ))
        }
    }

    pub(crate) fn nodes_of(&self, formulas: &[Formula]) -> Result<Vec<NodeId>> {
        formulas.iter().map(|formula| self.check_same(formula.scope()).map(|()| formula.node)).collect()
    }

    /// The derivative of each of `roots` by each of `variables`, root by root.
    pub(crate) fn derivatives(
        &self,
        roots: &[NodeId],
        variables: std::ops::Range<usize>,
        field: Field,
    ) -> Result<Vec<NodeId>> {
        let Store { graph, derivatives, .. } = &mut *self.store();
        let pairs =
            roots.iter().flat_map(|&root| variables.clone().map(move |variable| (root, variable, field)));
        let derive = |key @ (root, variable, _)| {
            if let Some(&known) = derivatives.get(&key) {
                return Ok(known);
            }
            check_analytic(graph, &[root])?;
            let variable: NodeId = graph.intern(Node::Parameter(variable));
            let found: NodeId = differentiate(graph, root, variable, field).map_err(|node| {
                FormulaError::input(match graph.operator(node) {
                    Some(Operator::Call(function)) if function.is_order(0) => {
                        format!("`{}` has a derivative only by its last argument", function.name())
                    }
                    _ => "`factorial` has no derivative, since it is defined for whole numbers only".into(),
                })
            })?;
            derivatives.insert(key, found);
            Ok(found)
        };
        pairs.map(derive).collect()
    }

    /// `roots` at `arguments`, in the scope of those.
    pub(crate) fn compose(&self, roots: &[NodeId], arguments: &[Formula]) -> Result<(Self, Vec<NodeId>)> {
        self.check_count(arguments.len())?;
        let target: &Self = arguments.first().map_or(self, Formula::scope);
        let values: Vec<NodeId> = target.nodes_of(arguments)?;
        let replacement =
            |node: &Node| if let Node::Parameter(place) = node { values.get(*place).copied() } else { None };
        if target == self {
            return Ok((self.clone(), self.store().graph.substitute(roots, replacement)));
        }
        // Copied out first, so that two scopes are never locked together.
        let parts: Vec<(NodeId, Node)> = {
            let graph: &Graph = &self.store().graph;
            graph.nodes().reachable(roots).into_iter().map(|node| (node, graph[node].clone())).collect()
        };
        let (graph, mut copies): (&mut Graph, HashMap<NodeId, NodeId>) =
            (&mut target.store().graph, HashMap::new());
        for (id, node) in parts {
            let copy: NodeId = match node {
                Node::Apply(Operator::User(_), _) => {
                    return Err(FormulaError::input(
                        "a registered function cannot be composed into another scope",
                    ));
                }
                Node::Apply(Operator::Veil { .. }, body) => copies[&body[0]],
                Node::Apply(operator, operands) => {
                    graph.apply(operator, &Vec::from_iter(operands.iter().map(|operand| copies[operand])))
                }
                leaf => replacement(&leaf).unwrap_or_else(|| graph.intern(leaf)),
            };
            copies.insert(id, copy);
        }
        Ok((target.clone(), roots.iter().map(|root| copies[root]).collect()))
    }

    pub(crate) fn check_real(&self, roots: &[NodeId]) -> Result<()> {
        let graph: &Graph = &self.store().graph;
        match graph.nodes().reachable(roots).into_iter().any(|node| graph[node] == Node::Unit) {
            true => Err(FormulaError::input(
                "this needs real numbers; the imaginary unit is for ranks, solutions by cases, derivatives and tasks `as Complex<f64>`",
            )),
            false => Ok(()),
        }
    }

    pub(crate) fn check_count(&self, given: usize) -> Result<()> {
        match self.variables().len() {
            wanted if wanted == given => Ok(()),
            wanted => Err(FormulaError::input(format!(
                "the scope has {wanted} variables, and {given} values were given"
            ))),
        }
    }
}

impl Store {
    pub(crate) fn function(&self, name: &str) -> Option<(usize, usize)> {
        self.names
            .functions
            .iter()
            .position(|known| known == name)
            .map(|index| (index, self.functions[index].arity))
    }

    /// The family that `name` would be a label of, and its digits.
    pub(crate) fn family_of<'a>(&self, name: &'a str) -> Option<(usize, &'a str)> {
        let (prefix, digits): (&str, &str) =
            name.split_at(name.trim_end_matches(|last: char| last.is_ascii_digit()).len());
        self.names
            .families
            .iter()
            .position(|family| family == prefix && !digits.is_empty())
            .map(|family| (family, digits))
    }
}

/// Whether the two are one scope.
impl PartialEq for Scope {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Scope {}

impl fmt::Debug for Scope {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Scope").field(&self.variables()).finish()
    }
}
