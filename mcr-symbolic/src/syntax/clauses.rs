//! The clauses of a task.

use num_traits::{Signed, ToPrimitive, Zero};

use super::operand::{Operand, Placed};
use super::parser::{Parsed, Parser};
use super::{AxisSpec, Bracket, NarrowType, NumberType, Spacing, SyntaxError, Task, Token, Tokens};
use crate::graph::NodeId;
use crate::limits::AXES;

const TASK_HINT: &str = "write `f(x) = sin(x); x in 0..1 step 0.01;`";
const AXIS_HINT: &str = "write `x in 0..1 step 0.01;` or `x in 0..=1 points 101;`";

/// The clauses read so far.
#[derive(Default)]
struct Clauses {
    formula: Option<(Vec<NodeId>, bool)>,
    axes: [Option<AxisSpec>; AXES],
    /// Present once the type has been given.
    precision: Option<Option<NodeId>>,
    narrow_type: Option<(NarrowType, Tokens)>,
    order: Option<Vec<usize>>,
    delay: Option<bool>,
    tolerance: Option<f64>,
}

/// Reads a task.
///
/// # Errors
///
/// The first fault in it.
pub fn parse(tokens: &[Token]) -> Result<Task, SyntaxError> {
    Parser::new(tokens)?.task()
}

fn set_once<T>(slot: &mut Option<T>, value: T, what: &str, at: usize) -> Parsed<()> {
    match slot.replace(value) {
        Some(_) => {
            Err(SyntaxError::new(at..at + 1, format!("{what} is given twice"), "remove one of the two"))
        }
        None => Ok(()),
    }
}

impl Parser<'_> {
    pub(super) fn task(mut self) -> Parsed<Task> {
        let tokens: &[Token] = self.tokens;
        let (head, arguments) = self.read_head()?;
        self.find_number_type()?;
        self.find_imports()?;
        let mut clauses: Clauses = Clauses::default();
        while self.peek().is_some() {
            if self.eat(";") {
                continue;
            }
            self.clause(head, &mut clauses)?;
            if self.peek().is_some() && !self.eat(";") {
                return Err(self.unexpected_after_operand("an operator or `;`"));
            }
        }
        let axis = |(spec, at): (&Option<AxisSpec>, usize)| -> Parsed<AxisSpec> {
            let name: String = tokens[at].text();
            let hint: String = format!("add `{name} in 0..1 step 0.01;` or `{name} in 0..=1 points 101;`");
            spec.ok_or_else(|| SyntaxError::new(at..at + 1, format!("axis `{name}` has no range"), hint))
        };
        let axes: Vec<AxisSpec> = clauses.axes.iter().zip(arguments).map(axis).collect::<Parsed<_>>()?;
        let (components, is_vector) = clauses.formula.ok_or_else(|| self.expected("a formula", TASK_HINT))?;
        let narrow_type: Option<NarrowType> =
            clauses.narrow_type.map(|clause| self.narrowing(clause, &components)).transpose()?.flatten();
        Ok(Task {
            graph: self.graph,
            names: self.names,
            name: tokens[head].text(),
            components,
            is_vector,
            axes,
            parameters: self.parameters,
            functions: self.functions,
            number_type: self.number_type,
            narrow_type,
            precision: clauses.precision.flatten(),
            order: clauses.order,
            delay: clauses.delay,
            tolerance: clauses.tolerance,
            pairs: None,
        })
    }

    fn head_at(&self, index: usize) -> bool {
        self.name_at(index).is_some()
            && self.name_at(index.wrapping_sub(1)) != Some("let")
            && self.opens_at(index + 1, Bracket::Round)
            && self.symbol_at(self.after(index + 1), "=")
            && !self.symbol_at(self.after(index + 1), "==")
    }

    /// Finds `f(x, y) =` ahead of the rest, since a `let` before it may use the axes. Returns where
    /// it and each of its arguments stand.
    fn read_head(&mut self) -> Parsed<(usize, Vec<usize>)> {
        let Some(head) = self.outermost().find(|&index| self.head_at(index)) else {
            return Err(SyntaxError::new(self.here(), "the task defines no function", TASK_HINT));
        };
        self.position = head + 1;
        let arguments: Vec<usize> = self.list(|parser| {
            let at: Tokens = parser.here();
            let name: &str = parser.name("the arguments of the function are its axes, as in `f(x, y)`")?;
            if parser.names.axes.iter().any(|axis| axis == name) {
                return Err(SyntaxError::new(
                    at,
                    format!("axis `{name}` is named twice"),
                    "give each axis its own name",
                ));
            }
            if parser.names.axes.len() == AXES {
                let message: String = format!("a grid has at most {AXES} axes");
                return Err(SyntaxError::new(at, message, "run it once for each value of the others"));
            }
            parser.names.axes.push(name.into());
            Ok(at.start)
        })?;
        if arguments.is_empty() {
            return Err(SyntaxError::new(self.since(head), "a grid needs at least one axis", TASK_HINT));
        }
        self.position = 0;
        Ok((head, arguments))
    }

    fn clause(&mut self, head: usize, clauses: &mut Clauses) -> Parsed<()> {
        let at: usize = self.position;
        if at == head {
            clauses.formula = Some(self.definition()?);
            Ok(())
        } else if self.head_at(at) {
            Err(SyntaxError::new(
                self.here(),
                "a task defines one function",
                "write `[a, b]` for several values",
            ))
        } else if self.name_at(at + 1) == Some("in") {
            let axis: usize = self.axis_name()?;
            self.position += 1;
            let what: String = format!("axis `{}`", self.names.axes[axis]);
            set_once(&mut clauses.axes[axis], self.range()?, &what, at)
        } else if self.eat_word("let") {
            self.check_unambiguous()?;
            self.binding()
        } else if self.import_at(at) {
            self.import()
        } else if self.eat_word("as") {
            set_once(&mut clauses.precision, self.type_clause()?, "the number type", at)
        } else if self.eat_word("into") {
            set_once(&mut clauses.narrow_type, self.narrow_clause(at)?, "`into`", at)
        } else if self.eat_word("order") {
            set_once(&mut clauses.order, self.order(at)?, "the order", at)
        } else if self.eat_word("delay") {
            let on: bool = self.eat_word("on");
            if !on && !self.eat_word("off") {
                return Err(self.expected("`on` or `off`", "write `delay off;`"));
            }
            set_once(&mut clauses.delay, on, "`delay`", at)
        } else if self.eat_word("tolerance") {
            set_once(&mut clauses.tolerance, self.tolerance()?, "the tolerance", at)
        } else {
            Err(self
                .expected("an axis, `let`, `use`, `as`, `into`, `order`, `delay` or `tolerance`", AXIS_HINT))
        }
    }

    fn definition(&mut self) -> Parsed<(Vec<NodeId>, bool)> {
        self.position = self.after(self.position + 1) + 1;
        // Braces around the whole definition that use the formula's names are not a host value.
        let end: usize = self.after(self.position);
        let is_block: bool = self.opens_at(self.position, Bracket::Curly)
            && (end >= self.tokens.len() || self.symbol_at(end, ";"))
            && self.formula_name_in(self.position..end).is_some();
        let value: Placed = if is_block { self.group(Self::body)? } else { self.body()? };
        match value {
            (Operand::Vector(components), _) => Ok((components, true)),
            scalar => Ok((vec![self.number(scalar)?], false)),
        }
    }

    /// The name of a `let` among the clauses must not mean something else in another clause.
    fn check_unambiguous(&self) -> Parsed<()> {
        match self.name_at(self.position) {
            Some(name) if self.names.axes.iter().any(|axis| axis == name) => Err(SyntaxError::new(
                self.here(),
                format!("`{name}` is an axis"),
                "give the binding another name",
            )),
            Some(name) if self.names.parameters.iter().any(|read| read == name) => {
                let message: String = format!("`{name}` is used before this `let`");
                Err(SyntaxError::new(self.here(), message, "move the `let` above its first use"))
            }
            _ => Ok(()),
        }
    }

    fn axis_name(&mut self) -> Parsed<usize> {
        let (at, hint): (Tokens, String) =
            (self.here(), format!("its axes are `{}`", self.names.axes.join("`, `")));
        let name: &str = self.name(&hint)?;
        let axis: Option<usize> = self.names.axes.iter().position(|axis| axis == name);
        axis.ok_or_else(|| SyntaxError::new(at, format!("`{name}` is not an argument of the function"), hint))
    }

    fn range(&mut self) -> Parsed<AxisSpec> {
        let in_bindings: bool = self.saw_f32_literal && !self.scope.is_empty();
        let earlier: bool = std::mem::replace(&mut self.saw_f32_literal, in_bindings);
        let (start, first) = self.constant()?;
        let closed: bool = self.eat("..=");
        if !closed && !self.eat("..") {
            return Err(self.expected("`..` or `..=`", AXIS_HINT));
        }
        let (end, last) = self.constant()?;
        let nearest = |bound: NodeId| self.graph.as_number(bound).and_then(ToPrimitive::to_f64);
        let has_doubles: bool = self.number_type.is_float() || self.number_type == NumberType::Complex;
        if has_doubles
            && start != end
            && nearest(start).is_some_and(|start| start.is_finite() && Some(start) == nearest(end))
            && self.name_at(self.position) == Some("points")
        {
            let hint: &str = "count from a nearer origin, or use a type such as `BigFloat(100)`";
            return Err(SyntaxError::new(
                first.start..last.end,
                "doubles cannot tell these two bounds apart",
                hint,
            ));
        }
        let spacing: Spacing = self.spacing()?;
        let has_f32_literal: bool = self.saw_f32_literal;
        self.saw_f32_literal |= earlier;
        Ok(AxisSpec { start, end, closed, spacing, has_f32_literal })
    }

    fn spacing(&mut self) -> Parsed<Spacing> {
        if self.eat_word("step") {
            let (step, at) = self.constant()?;
            if self.graph.as_number(step).is_some_and(Zero::is_zero) {
                return Err(SyntaxError::new(
                    at,
                    "the step is zero",
                    "give a step that is not zero, or use `points`",
                ));
            }
            Ok(Spacing::Step(step))
        } else if self.eat_word("points") {
            let (count, at) = self.constant()?;
            if self.graph.as_number(count).is_some_and(|count| !count.is_integer() || count.is_negative()) {
                return Err(SyntaxError::new(
                    at,
                    "the count is negative or not whole",
                    "use `step` for a spacing",
                ));
            }
            Ok(Spacing::Points(count))
        } else {
            Err(self.expected("`step` or `points`", AXIS_HINT))
        }
    }

    /// A number that depends on no axis.
    pub(super) fn constant(&mut self) -> Parsed<(NodeId, Tokens)> {
        let start: usize = self.position;
        let node: NodeId = self.scalar()?;
        if self.graph.axes(node) != 0 {
            let hint: &str = "a grid is a box; use `if` in the formula to leave out a part of it";
            return Err(SyntaxError::new(self.since(start), "this cannot depend on an axis", hint));
        }
        Ok((node, self.since(start)))
    }

    fn order(&mut self, start: usize) -> Parsed<Vec<usize>> {
        let mut order: Vec<usize> = vec![self.axis_name()?];
        while self.eat(",") {
            order.push(self.axis_name()?);
        }
        if order.len() != self.names.axes.len() || (0..order.len()).any(|axis| !order.contains(&axis)) {
            let hint: String =
                format!("list them outermost first, as in `order {};`", self.names.axes.join(", "));
            return Err(SyntaxError::new(self.since(start), "the order must name each axis once", hint));
        }
        Ok(order)
    }

    fn tolerance(&mut self) -> Parsed<f64> {
        if !self.number_type.is_float() && self.number_type != NumberType::Complex {
            let message: String = format!("a grid of `{}` takes no tolerance", self.number_type.name());
            return Err(SyntaxError::new(
                self.position - 1..self.position,
                message,
                "it is for `f64` and `f32`",
            ));
        }
        let (node, at) = self.constant()?;
        // The sign is that of the exact number, since a tiny one rounds to zero.
        let tolerance: Option<f64> =
            self.graph.as_number(node).filter(|exact| !exact.is_negative()).and_then(ToPrimitive::to_f64);
        tolerance.filter(|&tolerance| tolerance < 1.0).ok_or_else(|| {
            SyntaxError::new(
                at,
                "the tolerance must be a literal that is at least 0 and below 1",
                "write `tolerance 1e-9;`, or `tolerance 0;` for the plain loop's bits",
            )
        })
    }
}
