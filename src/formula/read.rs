//! From text to the formulas of a scope.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::HashMap;

use mcr_symbolic::graph::{Graph, Node, NodeId};
use mcr_symbolic::syntax::text::foreign::{Rewritten, Wanted, translate};
use mcr_symbolic::syntax::text::{Lexed, Shape, Table, TextError, Vocabulary, parse_table, tokenize};

use super::scope::{Store, check_analytic};
use super::{Formula, FormulaError, Matrix, Result, Scope};

/// The names of a scope, while its graph is with the parser.
pub(super) struct Declared<'a> {
    pub(super) scope: &'a Scope,
    pub(super) store: &'a Store,
    pub(super) labels: HashMap<&'a str, Node>,
}

impl Vocabulary for Declared<'_> {
    fn value(&self, name: &str) -> Option<Node> {
        self.scope.find(name).map(Node::Parameter).or_else(|| self.labels.get(name).cloned())
    }

    fn function(&self, name: &str) -> Option<(usize, usize)> {
        self.store.function(name)
    }

    fn known(&self, functions: bool) -> Vec<String> {
        if functions { self.store.names.functions.clone() } else { self.scope.variables().to_vec() }
    }
}

/// The arguments of a function that is being registered.
struct Arguments<'a>(&'a [String], &'a Store);

impl Vocabulary for Arguments<'_> {
    fn value(&self, name: &str) -> Option<Node> {
        self.0.iter().position(|argument| argument == name).map(Node::blank)
    }

    fn function(&self, name: &str) -> Option<(usize, usize)> {
        self.1.function(name)
    }

    fn known(&self, functions: bool) -> Vec<String> {
        if functions { self.1.names.functions.clone() } else { self.0.to_vec() }
    }
}

/// Takes every name that means nothing else as a variable.
#[derive(Default)]
pub(super) struct Newcomers(RefCell<HashMap<String, usize>>);

impl Vocabulary for Newcomers {
    fn value(&self, name: &str) -> Option<Node> {
        self.0.borrow().get(name).copied().map(Node::Parameter)
    }

    fn function(&self, _: &str) -> Option<(usize, usize)> {
        None
    }

    fn newcomer(&self, name: &str) -> Option<Node> {
        let count: usize = self.0.borrow().len();
        Some(Node::Parameter(*self.0.borrow_mut().entry(name.into()).or_insert(count)))
    }

    fn known(&self, _: bool) -> Vec<String> {
        Vec::new()
    }
}

impl Newcomers {
    /// Adds the names of `text`, which `parse` reads. Those of a reading that fails are left out.
    pub(super) fn add<T>(
        &self,
        text: &str,
        wanted: Wanted,
        parse: impl Fn(&Lexed) -> Result<T, TextError>,
    ) -> Result<T> {
        let before: usize = self.0.borrow().len();
        with_tokens(text, (wanted, &|name| self.value(name).is_some()), |lexed| {
            parse(lexed).inspect_err(|_| self.0.borrow_mut().retain(|_, place| *place < before))
        })
    }

    /// Their scope, in alphabetical order with numbers by their size.
    pub(super) fn into_scope(self) -> Result<Scope> {
        let mut names: Vec<String> = self.0.into_inner().into_keys().collect();
        names.sort_by_cached_key(|name| {
            let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit());
            Vec::from_iter(
                runs.map(|run| {
                    (if run[0].is_ascii_digit() { b'0' } else { run[0] }, run.len(), run.to_vec())
                }),
            )
        });
        Scope::new(names)
    }
}

/// The text in the formula language, and the names that it has surely meant as variables.
fn plain(text: &str) -> Result<(Cow<'_, str>, Vec<String>)> {
    if !text.trim_start_matches('\u{feff}').trim_start().starts_with('<') {
        return Ok((text.into(), Vec::new()));
    }
    #[cfg(feature = "openmath")]
    return super::openmath::translate(text).map(|(text, variables)| (text.into(), variables));
    #[cfg(not(feature = "openmath"))]
    Err(FormulaError::input("this looks like XML, and OpenMath needs the feature `openmath`"))
}

/// Runs `parse` on the tokens of `text`, and shows any fault in its place. What the language cannot read is tried as another system's notation.
pub(super) fn with_tokens<T>(
    text: &str,
    (wanted, is_declared): (Wanted, &dyn Fn(&str) -> bool),
    mut parse: impl FnMut(&Lexed) -> Result<T, TextError>,
) -> Result<T> {
    let by_translation = |fault: TextError, parse: &mut dyn FnMut(&Lexed) -> Result<T, TextError>| {
        let translated: Rewritten = translate(text, wanted, is_declared)?.ok_or(fault)?;
        tokenize(&translated.text)
            .and_then(|lexed| parse(&lexed))
            .map_err(|error| translated.in_source(error))
    };
    (tokenize(text).and_then(|lexed| parse(&lexed)))
        .or_else(|fault| by_translation(fault, &mut parse))
        .map_err(|error| FormulaError::in_text(text, error))
}

fn scalar(table: Table) -> Result<NodeId> {
    match table.shape {
        Shape::Scalar => Ok(table.entries[0]),
        _ => Err(FormulaError::input("expected one formula, found a vector or a matrix")),
    }
}

impl Store {
    /// The derivative of a function, in blanks for its `arguments`.
    pub(super) fn read_rule(&mut self, text: &str, arguments: &[String]) -> Result<NodeId> {
        let mut graph: Graph = std::mem::take(&mut self.graph);
        let table: Result<Table> = with_tokens(
            text,
            (Wanted::Formula, &|name| {
                arguments.iter().any(|own| own == name) || self.function(name).is_some()
            }),
            |lexed| parse_table(lexed, &mut graph, &Arguments(arguments, self)),
        );
        self.graph = graph;
        scalar(table?)
    }

    fn label_named(&self, name: &str) -> Option<NodeId> {
        let (family, digits): (usize, &str) =
            self.family_of(name).filter(|(_, digits)| !digits.starts_with('0'))?;
        self.labels[family].get(digits.parse::<usize>().ok()? - 1).copied()
    }
}

impl Scope {
    /// The scope whose variables are the names in these formulas or matrices that mean nothing else. They are sorted, with
    /// capitals first and numbers by their size.
    ///
    /// ```
    /// let scope = mcr::formula::Scope::infer(["x10 + x2", "[a, B*sin(pi)]"])?;
    /// assert_eq!(scope.variables(), ["B", "a", "x2", "x10"]);
    /// # Ok::<(), mcr::formula::FormulaError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a text cannot be read.
    pub fn infer(texts: impl IntoIterator<Item: AsRef<str>>) -> Result<Self> {
        let newcomers: Newcomers = Newcomers::default();
        for text in texts {
            let (text, variables) = plain(text.as_ref())?;
            variables.iter().for_each(|name| drop(newcomers.newcomer(name)));
            newcomers
                .add(&text, Wanted::Matrix, |lexed| parse_table(lexed, &mut Graph::default(), &newcomers))?;
        }
        newcomers.into_scope()
    }

    /// Reads a formula, which may follow `let` statements. With the feature `openmath` it may also be OpenMath XML.
    ///
    /// # Errors
    ///
    /// The first fault in it, with its place and a suggestion.
    pub fn parse(&self, text: &str) -> Result<Formula> {
        scalar(self.read(text, Wanted::Formula)?).map(|node| self.formula(node))
    }

    /// Reads a matrix `[[a, b], [c, d]]`, a column `[a, b]`, or a formula as a matrix of one entry. It may also be CSV, or in the notation
    /// of NumPy, MATLAB or Mathematica.
    ///
    /// # Errors
    ///
    /// The first fault in it. A matrix may be neither ragged nor empty.
    pub fn parse_matrix(&self, text: &str) -> Result<Matrix> {
        self.read(text, Wanted::Matrix).map(|table| Matrix::of(self.clone(), table.columns, table.entries))
    }

    fn read(&self, text: &str, wanted: Wanted) -> Result<Table> {
        let (text, variables) = plain(text)?;
        variables.iter().try_for_each(|name| self.place(name).map(drop))?;
        let is_declared = |name: &str| self.find(name).is_some() || self.store().function(name).is_some();
        let table: Table = with_tokens(&text, (wanted, &is_declared), |lexed| {
            let store: &mut Store = &mut self.store();
            let label = |name| Some((name, store.graph[store.label_named(name)?].clone()));
            let labels: HashMap<&str, Node> = lexed.names().filter_map(label).collect();
            let mut graph: Graph = std::mem::take(&mut store.graph);
            let table: Result<Table, TextError> =
                parse_table(lexed, &mut graph, &Declared { scope: self, store, labels });
            store.graph = graph;
            table
        })?;
        check_analytic(&self.store().graph, &table.entries).map(|()| table)
    }
}
