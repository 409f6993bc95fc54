//! The types that a grid can have, and the clause that names one.

use super::parser::{Parsed, Parser};
use super::{Bracket, SyntaxError, Tokens};
use crate::graph::{Function, NodeId, Property};

/// The type of a grid's values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is the type of its name")]
pub enum NumberType {
    F32,
    F64,
    Complex,
    I64,
    I128,
    BigInt,
    BigRational,
    Interval,
    BigFloat,
    BigInterval,
}

use NumberType::*;

const HINT: &str = "the types are `f64`, `f32`, `Complex<f64>`, `i64`, `i128`, `BigInt`, `BigRational`, `Interval`, \
                    `BigFloat(bits)` and `BigInterval(bits)`";

impl NumberType {
    /// Its name in Rust.
    pub fn name(self) -> &'static str {
        match self {
            F32 => "f32",
            F64 => "f64",
            Complex => "Complex",
            I64 => "i64",
            I128 => "i128",
            BigInt => "BigInt",
            BigRational => "BigRational",
            Interval => "Interval",
            BigFloat => "BigFloat",
            BigInterval => "BigInterval",
        }
    }

    /// Whether it is a float of the machine, and so runs on the float engine.
    pub fn is_float(self) -> bool {
        matches!(self, F32 | F64)
    }

    /// Whether its arithmetic is exact.
    pub fn is_exact(self) -> bool {
        matches!(self, I64 | I128 | BigInt | BigRational)
    }

    /// Whether each of its functions is rounded once.
    pub fn is_rounded_real(self) -> bool {
        matches!(self, Interval | BigFloat | BigInterval)
    }

    /// Whether it can hold the values of `function`, at more than a few arguments.
    fn has(self, function: Function) -> bool {
        !self.is_exact() || function.is(Property::Fractional)
    }
}

impl Parser<'_> {
    /// Finds the clause `as` ahead of the rest, since the type decides what a formula may hold.
    pub(super) fn find_number_type(&mut self) -> Parsed<()> {
        let starts_clause = |index: usize| {
            self.name_at(index) == Some("as") && (index == 0 || self.symbol_at(index - 1, ";"))
        };
        let clause: Option<usize> = self.outermost().find(|&index| starts_clause(index));
        if let Some(clause) = clause {
            self.position = clause + 1;
            self.number_type = self.type_name()?;
            self.position = 0;
        }
        Ok(())
    }

    /// What follows `as`. Returns the precision, if the type has one.
    pub(super) fn type_clause(&mut self) -> Parsed<Option<NodeId>> {
        if !matches!(self.type_name()?, BigFloat | BigInterval) {
            return Ok(None);
        }
        if !self.opens_at(self.position, Bracket::Round) {
            return Err(self.expected(
                "a precision",
                &format!("write `as {}(100);` for 100 bits", self.number_type.name()),
            ));
        }
        let (bits, at) = self.group(Self::constant)?;
        if self.graph.as_number(bits).is_some()
            && !self.graph.as_integer(bits).is_some_and(|bits| (2..=1 << 24).contains(&bits))
        {
            return Err(SyntaxError::new(
                at,
                "a precision is a whole number of bits from 2 to 2^24",
                "100 bits are 30 digits",
            ));
        }
        Ok(Some(bits))
    }

    /// Moves past the modules before the name of a type.
    pub(super) fn skip_path(&mut self) {
        while self.symbol_at(self.position + 1, "::") {
            self.position += 3;
        }
    }

    fn type_name(&mut self) -> Parsed<NumberType> {
        // A `$t:ty` from `macro_rules!` comes wrapped.
        if self.opens_at(self.position, Bracket::Invisible) {
            return self.nested(|parser| parser.group(Self::type_name));
        }
        self.skip_path();
        if let Some(name @ ("u8" | "u16" | "i16")) = self.name_at(self.position) {
            let hint: String = format!("write `into {name};` to work in `f64` and round each value");
            return Err(self.expected("a number type", &hint));
        }
        let all = [F64, F32, Complex, I64, I128, BigInt, BigRational, Interval, BigFloat, BigInterval];
        match all.into_iter().find(|number_type| self.eat_word(number_type.name())) {
            Some(Complex) if !(self.eat("<") && self.eat_word("f64") && self.eat(">")) => {
                Err(self.expected("`<f64>`", HINT))
            }
            Some(number_type) => Ok(number_type),
            None => Err(self.expected("a number type", HINT)),
        }
    }

    /// Refuses the name at `at` if it is `function`, or with `None` is `pi`, in a type that cannot hold its values.
    pub(super) fn check_type_has(&self, function: Option<Function>, at: usize) -> Parsed<()> {
        self.check_value_in_type(function, &self.tokens[at].text(), at..at + 1)
    }

    /// The same for something that is called `name` and that the tokens `at` lead to.
    pub(super) fn check_value_in_type(
        &self,
        function: Option<Function>,
        name: &str,
        at: Tokens,
    ) -> Parsed<()> {
        if function.map_or(!self.number_type.is_exact(), |function| self.number_type.has(function)) {
            return Ok(());
        }
        let message: String = format!("`{name}` has no exact value in `{}`", self.number_type.name());
        Err(SyntaxError::new(at, message, "use `as Interval;` or `as BigFloat(bits);`"))
    }
}
