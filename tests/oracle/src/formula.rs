//! Formulas as trees, with nothing shared with the code under test.

use std::fmt;

pub const AXES: [&str; 4] = ["x", "y", "z", "w"];

/// The built-in functions of one argument.
pub const UNARY: [&str; 30] = [
    "sin",
    "cos",
    "tan",
    "cot",
    "sec",
    "csc",
    "sinh",
    "cosh",
    "tanh",
    "asin",
    "acos",
    "atan",
    "asinh",
    "acosh",
    "atanh",
    "exp",
    "exp2",
    "expm1",
    "ln",
    "log2",
    "log10",
    "ln1p",
    "sqrt",
    "cbrt",
    "abs",
    "sign",
    "floor",
    "ceil",
    "erf",
    "factorial",
];

#[derive(Clone, Debug)]
pub enum Formula {
    Axis(usize),
    /// An index into the draw's parameters.
    Parameter(usize),
    Literal(&'static str),
    /// One of `+ - * / ^`.
    Binary(char, Box<Formula>, Box<Formula>),
    WholePower(Box<Formula>, i32),
    /// A built-in function, `-`, or the test's own function `step_at_one`.
    Call(&'static str, Vec<Formula>),
    /// `if a < b { c } else { d }`
    Branch(Box<[Formula; 4]>),
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Axis(axis) => f.write_str(AXES[*axis]),
            Self::Parameter(index) => write!(f, "draw.parameters[{index}]"),
            Self::Literal(text) => f.write_str(text),
            Self::Binary(operator, a, b) => write!(f, "({a} {operator} {b})"),
            Self::WholePower(base, exponent) => write!(f, "(({base})^{exponent})"),
            Self::Call(name, arguments) => {
                write!(
                    f,
                    "({name}({}))",
                    arguments.iter().map(Formula::to_string).collect::<Vec<_>>().join(", ")
                )
            }
            Self::Branch(parts) => {
                write!(f, "(if {} < {} {{ {} }} else {{ {} }})", parts[0], parts[1], parts[2], parts[3])
            }
        }
    }
}
