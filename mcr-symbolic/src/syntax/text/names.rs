//! What a name means in text.

use super::lexer::is_word;
use crate::graph::{Function, Node, NodeId, Operator};
use crate::syntax::operand::{Operand, Placed};
use crate::syntax::parser::{Parsed, Parser};
use crate::syntax::{Bracket, NumberType, SyntaxError, Tokens, library, literal};

const KEYWORDS: [&str; 13] =
    ["pi", "π", "if", "else", "let", "in", "as", "match", "for", "while", "loop", "fn", "diff"];

/// The names that a text may use.
pub trait Vocabulary {
    /// A variable or a label that has been declared.
    fn value(&self, name: &str) -> Option<Node>;

    /// The index of a function, and the number of its arguments.
    fn function(&self, name: &str) -> Option<(usize, usize)>;

    /// A new variable for a name that means nothing else, if such names are allowed.
    fn newcomer(&self, _name: &str) -> Option<Node> {
        None
    }

    /// The variables, or with `functions` the functions, for suggestions.
    fn known(&self, functions: bool) -> Vec<String>;
}

/// Why `name` cannot be declared, if it cannot.
pub fn name_fault(name: &str) -> Option<&'static str> {
    if name.is_empty() || name.starts_with(|first: char| first.is_ascii_digit()) || !name.chars().all(is_word)
    {
        Some("a name is letters, digits and `_`, and starts with no digit")
    } else if KEYWORDS.contains(&name)
        || name == "det"
        || name.contains('π')
        || Function::named(name).is_some()
    {
        Some("the formula language has a meaning for it")
    } else {
        None
    }
}

/// The candidate that `name` is most likely a slip for.
pub(in crate::syntax) fn nearest(name: &str, candidates: impl IntoIterator<Item = String>) -> Option<String> {
    let wanted: String = name.to_lowercase().replacen("arc", "a", 1);
    let candidates = candidates.into_iter().filter(|candidate| candidate.len().max(name.len()) <= 64);
    let distances =
        candidates.map(|candidate| (strsim::osa_distance(&wanted, &candidate.to_lowercase()), candidate));
    distances
        .min_by_key(|(distance, _)| *distance)
        .filter(|(distance, _)| *distance <= name.chars().count() / 3)
        .map(|(_, name)| name)
}

impl Parser<'_> {
    /// The name that stands here, which is no binding, axis or built-in function of that very spelling.
    pub(in crate::syntax) fn text_name(
        &mut self,
        vocabulary: &dyn Vocabulary,
        name: &str,
    ) -> Parsed<Operand> {
        let start: usize = self.position;
        self.position += 1;
        let (at, lower): (Tokens, String) = (self.since(start), name.to_lowercase());
        if self.opens_at(self.position, Bracket::Round) {
            return match (vocabulary.function(name), Function::named(&lower)) {
                (Some((index, arity)), _) => self.registered_call(index, arity),
                (_, Some(function)) if vocabulary.value(name).is_none() => {
                    self.built_in(function, None, start)
                }
                _ => Err(self.unknown_function(vocabulary, name, at)),
            };
        }
        let node: NodeId = match vocabulary.value(name) {
            Some(node) => self.graph.intern(node),
            None if lower == "pi" => {
                self.check_type_has(None, start).map(|()| self.graph.intern(Node::Pi))?
            }
            None if name == "e" => self.check_type_has(None, start).map(|()| self.euler())?,
            None if Function::named(&lower).is_some() || vocabulary.function(name).is_some() => {
                let hint: String = format!("write `{name}(x)`, and `{name}(x)^2` for its square");
                return Err(SyntaxError::new(
                    at,
                    format!("the function `{name}` needs brackets around its argument"),
                    hint,
                ));
            }
            None => {
                let node: Option<Node> =
                    name_fault(name).is_none().then(|| vocabulary.newcomer(name)).flatten();
                self.graph.intern(node.ok_or_else(|| self.unknown_value(vocabulary, name, at))?)
            }
        };
        Ok(Operand::Number(node))
    }

    /// The value of the literal `text`, at `at`, if it is one such as `2j`. Where that letter is a variable, a `*` is more likely missing.
    pub(in crate::syntax) fn imaginary_literal(&mut self, text: &str, at: usize) -> Parsed<Option<NodeId>> {
        let (Some(vocabulary), Some(digits)) =
            (self.vocabulary, text.strip_suffix(['i', 'j', 'J']).or(text.strip_suffix("im")))
        else {
            return Ok(None);
        };
        let letter: &str = &text[digits.len()..];
        let is_variable: bool = vocabulary.value(letter).is_some()
            || self.names.axes.iter().any(|axis| axis == letter)
            || self.places.keys().any(|bound| bound.text() == letter);
        let Some(size) = literal::value(digits, at..at + 1).ok().filter(|_| digits == "1" || !is_variable)
        else {
            return Ok(None);
        };
        if !self.names.axes.is_empty() && self.number_type != NumberType::Complex {
            let hint: String =
                format!("add the clause `as Complex<f64>`, or write `{digits}*{letter}` to multiply");
            return Err(SyntaxError::new(
                at..at + 1,
                format!("`{text}` is imaginary, and the task is real"),
                hint,
            ));
        }
        let (size, unit): (NodeId, NodeId) = (self.graph.number(size), self.graph.intern(Node::Unit));
        Ok(Some(if self.graph.as_integer(size) == Some(1) {
            unit
        } else {
            self.graph.apply(Operator::Mul, &[size, unit])
        }))
    }

    fn euler(&mut self) -> NodeId {
        let one: NodeId = self.graph.integer(1);
        self.graph.apply(Operator::Call(Function::Exp), &[one])
    }

    /// Whether `base`, which was written as `at`, is Euler's number by its name. Its powers are then `exp`.
    pub(in crate::syntax) fn is_euler(&mut self, base: &Operand, at: &Tokens) -> bool {
        self.vocabulary.is_some()
            && at.len() == 1
            && self.name_at(at.start) == Some("e")
            && matches!(*base, Operand::Number(node) if node == self.euler())
    }

    fn registered_call(&mut self, index: usize, arity: usize) -> Parsed<Operand> {
        let start: usize = self.position - 1;
        let arguments: Vec<Placed> = self.arguments(None)?;
        if arguments.len() != arity {
            return Err(self.wrong_count(
                start,
                &[arity],
                arguments.len(),
                "give it as many as it was registered with".into(),
            ));
        }
        self.apply_user(index, arguments)
    }

    pub(in crate::syntax) fn unknown_function(
        &self,
        vocabulary: &dyn Vocabulary,
        name: &str,
        at: Tokens,
    ) -> SyntaxError {
        let built_in = Function::ALL
            .iter()
            .filter(|function| function.is_reserved())
            .map(|function| function.name())
            .chain(["diff", "det"])
            .chain(library::names().filter(|name| !name.ends_with("_derivative")))
            .map(String::from);
        let hint: String = match (name, nearest(name, built_in.chain(vocabulary.known(true)))) {
            ("fmod", _) => "write `a - b*trunc(a/b)`, or `mod(a, b)` for the sign of the divisor".into(),
            (_, Some(other)) if vocabulary.value(name).is_none() => format!("did you mean `{other}`?"),
            _ if vocabulary.value(name).is_some() || name.chars().count() == 1 => {
                format!("write `{name}*(…)` to multiply")
            }
            _ => "the functions include `sin`, `exp`, `ln`, `sqrt` and `abs`".into(),
        };
        SyntaxError::new(at, format!("there is no function `{name}`"), hint)
    }

    fn unknown_value(&self, vocabulary: &dyn Vocabulary, name: &str, at: Tokens) -> SyntaxError {
        let bindings = self.scope.iter().map(|(token, _)| token.text());
        let known: Vec<String> =
            self.names.axes.iter().cloned().chain(bindings).chain(vocabulary.known(false)).collect();
        let is_known = |part: &str| known.iter().any(|known| known == part);
        let cuts = || name.char_indices().take(64).map(|(cut, _)| name.split_at(cut));
        let hint: String = if let Some((first, second)) =
            cuts().find(|(first, second)| is_known(first) && is_known(second))
        {
            format!("write `{first}*{second}` to multiply")
        } else if let Some((function, argument)) =
            cuts().find(|(first, second)| Function::named(first).is_some() && is_known(second))
        {
            format!("write `{function}({argument})`")
        } else if let Some(other) = nearest(name, known.iter().cloned().chain(["pi".into()])) {
            format!("did you mean `{other}`?")
        } else if known.is_empty() || known.len() > 8 {
            format!("declare it, or define it first with `let {name} = …;`")
        } else {
            format!(
                "the names here are `{}`; declare it, or define it first with `let {name} = …;`",
                known.join("`, `")
            )
        };
        SyntaxError::new(at, format!("`{name}` is unknown"), hint)
    }
}
