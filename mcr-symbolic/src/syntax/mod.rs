//! The one grammar, over tokens that any host can supply.
//!
//! ```text
//! task       = (let | definition | axis | clause) separated by ";"
//! let        = "let" name ("(" names ")")? "=" formula | "use" names
//! definition = name "(" names ")" "=" body
//! predicate  = body
//! body       = (let ";")* formula
//! axis       = name "in" sum (".." | "..=") sum ("step" | "points") sum
//! clause     = "as" type | "into" type | "order" names | "delay" ("on" | "off") | "tolerance" sum
//! formula    = operands joined by  ||  &&  < <= > >= == !=  + -  * /  (loosest first)
//! unary      = ("-" | "+" | "!") unary | postfix (("^" | "**") unary)?
//! postfix    = primary ("." name "(" formulas ")" | "[" number "]")*
//! primary    = number | name | name "(" formulas ")" | "(" formula ")" | "[" formulas "]"
//!            | "if" formula "{" body "}" "else" ("{" body "}" | if) | host value
//! ```

mod call;
mod clauses;
mod det;
mod diff;
mod formula;
mod helper;
mod host;
mod known_call;
mod library;
mod literal;
mod narrow_type;
mod number_type;
mod operand;
mod parser;
mod predicate;
mod primary;
mod system;
mod task;
pub mod text;
mod token;

pub use clauses::parse;
pub use known_call::{KnownCall, KnownMethod, Leaf};
pub use narrow_type::NarrowType;
pub use number_type::NumberType;
pub use predicate::{Predicate, parse_predicate};
pub use system::{LinearSystem, parse_system};
pub use task::{AxisSpec, Callee, HostValue, Pairs, Product, Spacing, Task};

pub use token::{Bracket, SyntaxError, Token, Tokens};
