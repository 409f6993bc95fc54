//! Formulas as text. The grammar is the macros', but a name is looked up in a [`Vocabulary`] and is no host's expression.

pub mod foreign;
mod lexer;
mod names;
mod table;

use std::ops::Range;

pub use lexer::{Lexed, tokenize};
pub(super) use names::nearest;
pub use names::{Vocabulary, name_fault};
pub use table::{Shape, Table, parse_table};

use super::Task;
use super::parser::Parser;
use crate::graph::Graph;

/// What is wrong with a text, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextError {
    /// The bytes at fault.
    pub span: Range<usize>,
    /// The cause.
    pub message: String,
    /// What to write.
    pub hint: String,
}

impl TextError {
    fn new(span: Range<usize>, message: impl Into<String>, hint: impl Into<String>) -> Self {
        Self { span, message: message.into(), hint: hint.into() }
    }
}

/// Reads a task into `graph`. The names of its parameters and functions are left to the caller.
///
/// # Errors
///
/// The first fault in it.
pub fn parse_task(lexed: &Lexed, graph: Graph, vocabulary: &dyn Vocabulary) -> Result<Task, TextError> {
    let parser = Parser::within(&lexed.tokens, graph, Some(vocabulary), crate::limits::NODES);
    parser.check_tokens().and_then(|()| parser.task()).map_err(|error| lexed.locate(error))
}
