//! Runs a function's body on symbols.
//!
//! Each expression has a [`Value`]. What depends on a variable is a node of the routine. What does not is *fixed*:
//! it stays Rust code, which runs as it was written, and only where the function itself would reach it. A varying
//! value has no Rust form, so it cannot slip into such code and lose its derivative.
//!
//! Both sides of a branch are run, under a guard, and their variables are then merged. Closures and short loops are
//! written out. A loop over data becomes a loop of the routine.

mod arithmetic;
mod calls;
mod capture;
mod carried;
mod cast;
mod changes;
mod expression;
mod floats;
mod flow;
mod host;
mod loops;
mod matching;
mod merge;
mod methods;
mod parts;
mod pattern;
mod scope;
mod sequence;
mod single;
mod statement;
mod twin;
mod value;

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use mcr_symbolic::graph::NodeId;
use mcr_symbolic::limits::{ROUTINE_NODES, ROUTINE_STEPS, UNROLLED_ROUNDS};
use mcr_symbolic::routine::Routine;
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::{Expr, Item, Stmt};
use typed_arena::Arena;

use super::fault;
use super::shape::Shape;
use super::signature::{Role, Signature};
pub(crate) use calls::callee_name;
use flow::{Frame, Target};
pub(crate) use host::{Piece, node_name};
use scope::Scope;
use value::{Fragment, Known, Value};

/// A body, read.
pub(crate) struct Body {
    pub(crate) routine: Routine,
    pub(crate) pieces: Vec<Piece>,
    /// The path of each differentiated function that it calls.
    pub(crate) callees: Vec<TokenStream>,
    /// The items that it declares, which its pieces may name.
    pub(crate) items: Vec<TokenStream>,
}

impl Body {
    /// One that stands in after an error.
    pub(crate) fn stub(signature: &Signature<'_>) -> Self {
        let mut routine: Routine = Routine::new(signature.inputs());
        routine.outputs = vec![routine.inputs[0]; signature.result.count()];
        Self { routine, pieces: Vec::new(), callees: Vec::new(), items: Vec::new() }
    }
}

type Read<T> = syn::Result<T>;

/// The tokens that an error underlines.
type At<'t> = &'t dyn ToTokens;

struct Reader<'a> {
    body: Body,
    /// The path of what expansions call.
    runtime: TokenStream,
    /// Whether a literal with no suffix is an `f32`.
    is_single: bool,
    /// Whether the function is one of doubles, whose `f32` must be rounded.
    is_double: bool,
    /// Whether it names both floats.
    is_mixed: bool,
    /// The `mut` variables that nothing is seen to change, so that their methods must.
    self_changing: Rc<HashSet<String>>,
    scope: Scope<'a>,
    /// The whole constants and the functions that the body declares.
    items: HashMap<String, Value<'a>>,
    /// The value of each variable that can be assigned to.
    store: Vec<Value<'a>>,
    /// Where the code being read is reached.
    guard: NodeId,
    frames: Vec<Frame<'a>>,
    piece_ids: HashMap<String, usize>,
    /// The most rounds of a range that are written out. A longer one cannot be over an array's indices.
    unrolled_rounds: usize,
    /// What the next `sum` or `product` starts from, if it is known to be of integers.
    neutral: Option<Value<'a>>,
    steps: usize,
    /// The nodes of twins and of rounds that were read again, which the limit leaves out.
    uncounted_nodes: usize,
    depth: usize,
    panics: usize,
    /// Expressions that were parsed out of macros.
    parsed: &'a Arena<Expr>,
}

pub(crate) fn body(library: &TokenStream, signature: &Signature<'_>) -> Read<Body> {
    statement::check_unconditional(&signature.function.block)?;
    let (mut body, parsed): (Body, Arena<Expr>) = (Body::stub(signature), Arena::new());
    let guard: NodeId = body.routine.graph.truth(true);
    let text: String = signature.function.to_token_stream().to_string();
    let mut reader: Reader<'_> = Reader {
        body,
        runtime: code!(#library::__private::derivative),
        is_single: signature.is_single()
            && !signature.function.block.to_token_stream().to_string().contains("f64"),
        is_double: !signature.is_single(),
        is_mixed: text.contains("f32") && text.contains("f64"),
        self_changing: changes::self_changing(signature.function).into(),
        scope: Scope::default(),
        items: HashMap::new(),
        store: Vec::new(),
        guard,
        frames: Vec::new(),
        piece_ids: HashMap::new(),
        unrolled_rounds: UNROLLED_ROUNDS,
        neutral: None,
        steps: 0,
        uncounted_nodes: 0,
        depth: 0,
        panics: 0,
        parsed: &parsed,
    };
    reader.function(signature)?;
    Ok(reader.body)
}

impl<'a> Reader<'a> {
    fn function(&mut self, signature: &Signature<'a>) -> Read<()> {
        let (block, name): (&'a syn::Block, At<'_>) =
            (&signature.function.block, &signature.function.sig.ident);
        let items = block
            .stmts
            .iter()
            .filter_map(|statement| if let Stmt::Item(item) = statement { Some(item) } else { None });
        items.into_iter().try_for_each(|item: &'a Item| self.item(item))?;
        let mut inputs = self.body.routine.inputs.clone().into_iter();
        for parameter in &signature.parameters {
            let value: Value<'a> = match &parameter.role {
                Role::Variable(shape) => self.variables(shape, &mut inputs),
                Role::Constant(_) => {
                    let field: &proc_macro2::Ident = &parameter.name;
                    let constant: Value<'a> =
                        self.fixed(Fragment::place(code!(self.#field), Vec::new()), Known::Nothing);
                    self.constant(constant, &parameter.written.ty)?
                }
            };
            self.bind(&parameter.written.pat, value)?;
        }
        let shape: &Shape = &signature.result;
        let result: Value<'a> = self.catching(Target::Function(Some(shape.clone())), name, |reader| {
            let value: Value<'a> = reader.statements(&block.stmts, true)?;
            reader.conform(value, shape, block.stmts.last().map_or(name, |last| last))
        })?;
        let mut outputs: Vec<NodeId> = self.numbers(&result, name)?;
        outputs.resize(shape.count(), self.body.routine.inputs[0]);
        self.body.routine.finish(outputs);
        Ok(())
    }

    fn variables(&mut self, shape: &Shape, inputs: &mut dyn Iterator<Item = NodeId>) -> Value<'a> {
        match shape {
            Shape::Float(name) if self.is_double && name == "f32" => {
                inputs.next().map_or(Value::Unset, Value::Single)
            }
            Shape::Float(_) => inputs.next().map_or(Value::Unset, Value::Number),
            Shape::Array(element, len) => {
                let elements: Vec<Value<'a>> = (0..*len).map(|_| self.variables(element, inputs)).collect();
                self.array(elements)
            }
            Shape::Tuple(parts) => {
                Value::tuple(parts.iter().map(|part| self.variables(part, inputs)).collect())
            }
            Shape::Shared(inner) => self.variables(inner, inputs).shared(),
        }
    }

    fn array(&mut self, elements: Vec<Value<'a>>) -> Value<'a> {
        self.unrolled_rounds = self.unrolled_rounds.max(elements.len());
        Value::Array(elements.into())
    }

    fn graph(&mut self) -> &mut mcr_symbolic::graph::Graph {
        &mut self.body.routine.graph
    }

    fn counted_nodes(&self) -> usize {
        self.body.routine.graph.nodes().count().saturating_sub(self.uncounted_nodes)
    }

    /// Counts work, and refuses past the limits.
    fn spend(&mut self, steps: usize, at: At<'_>) -> Read<()> {
        self.steps = self.steps.saturating_add(steps);
        let limit: String = match self.counted_nodes() {
            count if count > ROUTINE_NODES => format!("{ROUTINE_NODES} operations and operands"),
            _ if self.steps > ROUTINE_STEPS => format!("{ROUTINE_STEPS} steps"),
            _ => return Ok(()),
        };
        let hint: &str =
            "move a part into another differentiated function, or take a loop's bound from a `const` outside";
        Err(fault(at, format!("written out, this function is past the limit of {limit}"), hint))
    }
}
