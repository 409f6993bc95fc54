//! The table of functions.

use super::{Family, Ratio};

/// How a function behaves over all real arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    /// Defined and continuous everywhere.
    Continuous,
    /// Defined everywhere, with jumps.
    Jumps,
    /// Undefined somewhere.
    Partial,
}

/// The chain that a function makes of a sum chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChainRule {
    /// None. The argument keeps its chain.
    None,
    /// A product chain of the function at each component.
    Exponential,
    /// A wave chain.
    Wave(Family, Ratio),
    /// A mixed chain.
    Factorial,
}

/// How far an error in the arguments u can move a function's value v.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slope {
    /// |f′| ≤ 1.
    Unit,
    /// |f′| ≤ 2/√π and |u·f′| ≤ |v|.
    Saturating,
    /// |f′| ≤ |v|.
    Exponential,
    /// |f′| ≤ |v| + 1.
    Hyperbolic,
    /// |f′| ≤ log₂e/|u + shift|.
    Logarithm {
        /// Minus the place of the pole.
        shift: u8,
    },
    /// |u·f′| ≤ |v|/2.
    Root,
    /// |f′| ≤ 1/√|1 − |u||.
    Arc,
    /// |f′| ≤ 1/|1 − |u||.
    ArcPole,
    /// |f′| ≤ 1 + v² between poles. A reciprocal function takes the slope of the one that it inverts.
    Tangent,
    /// That of the angle of a point, away from the origin and the cut.
    Angle,
    /// Constant between whole numbers.
    Steps,
    /// Constant on each side of zero.
    Sign,
    /// Moves by no more than its arguments do, absolutely and relatively.
    Norm,
    /// No bound, so the arguments must be the plain loop's own.
    Unknown,
}

/// All that the algebra knows about a function.
#[derive(Debug)]
pub struct Row {
    /// Its name, then its other names.
    pub names: &'static [&'static str],
    /// The number of its arguments.
    pub arity: usize,
    /// Where it is defined.
    pub domain: Domain,
    /// Its chain.
    pub chain: ChainRule,
    /// How it passes on errors.
    pub slope: Slope,
    /// The relative error of the plain loop's scalar form, in ε. Tests check it against MPFR.
    pub scalar_error: f64,
    /// The same for the vector form, if it has one.
    pub vector_error: Option<f64>,
}

macro_rules! functions {
    ($($function:ident $names:tt $arity:literal $domain:ident, $chain:expr, $slope:expr, $scalar:literal, $vector:expr;)*) => {
        /// A function of the formula language.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[allow(missing_docs, reason = "each is the function of its name")]
        pub enum Function {
            $($function,)*
        }

        impl Function {
            /// Every function.
            pub const ALL: &[Function] = &[$(Function::$function,)*];

            /// The function's row of the table.
            pub fn row(self) -> &'static Row {
                use {ChainRule as C, Family::*, Ratio::*, Slope as S};
                match self {
                    $(Function::$function => &Row {
                        names: &$names,
                        arity: $arity,
                        domain: Domain::$domain,
                        chain: $chain,
                        slope: $slope,
                        scalar_error: $scalar,
                        vector_error: $vector,
                    },)*
                }
            }
        }
    };
}

functions! {
    Sin       ["sin"]             1 Continuous, C::Wave(Circular, Sine),      S::Unit,        1.0, Some(1.5);
    Cos       ["cos"]             1 Continuous, C::Wave(Circular, Cosine),    S::Unit,        1.0, Some(1.5);
    Tan       ["tan"]             1 Partial,    C::Wave(Circular, Tangent),   S::Tangent,     1.0, Some(3.5);
    Cot       ["cot"]             1 Partial,    C::Wave(Circular, Cotangent), S::Tangent,     1.5, Some(4.0);
    Sec       ["sec"]             1 Partial,    C::Wave(Circular, Secant),    S::Tangent,     1.5, Some(3.0);
    Csc       ["csc"]             1 Partial,    C::Wave(Circular, Cosecant),  S::Tangent,     1.5, Some(3.0);
    Sinh      ["sinh"]            1 Continuous, C::Wave(Hyperbolic, Sine),    S::Hyperbolic,  2.5, Some(2.5);
    Cosh      ["cosh"]            1 Continuous, C::Wave(Hyperbolic, Cosine),  S::Hyperbolic,  2.5, Some(2.5);
    Tanh      ["tanh"]            1 Continuous, C::Wave(Hyperbolic, Tangent), S::Saturating,  2.5, Some(3.0);
    Asin      ["asin"]            1 Partial,    C::None,        S::Arc,                       1.0, Some(2.0);
    Acos      ["acos"]            1 Partial,    C::None,        S::Arc,                       1.0, Some(2.0);
    Atan      ["atan"]            1 Continuous, C::None,        S::Saturating,                1.0, Some(2.5);
    Atan2     ["atan2"]           2 Jumps,      C::None,        S::Angle,                     1.5, Some(2.5);
    Asinh     ["asinh"]           1 Continuous, C::None,        S::Saturating,                2.0, Some(4.0);
    Acosh     ["acosh"]           1 Partial,    C::None,        S::Arc,                       2.0, Some(3.5);
    Atanh     ["atanh"]           1 Partial,    C::None,        S::ArcPole,                   2.0, Some(3.0);
    Exp       ["exp"]             1 Continuous, C::Exponential, S::Exponential,               1.0, Some(1.0);
    Exp2      ["exp2"]            1 Continuous, C::Exponential, S::Exponential,               1.0, Some(1.0);
    Expm1     ["expm1", "exp_m1"] 1 Continuous, C::None,        S::Hyperbolic,                1.0, Some(2.0);
    Ln        ["ln", "log"]       1 Partial,    C::None,        S::Logarithm { shift: 0 },    1.0, Some(1.5);
    Log2      ["log2"]            1 Partial,    C::None,        S::Logarithm { shift: 0 },    1.0, Some(2.5);
    Log10     ["log10"]           1 Partial,    C::None,        S::Logarithm { shift: 0 },    2.0, Some(2.5);
    Ln1p      ["ln1p", "ln_1p"]   1 Partial,    C::None,        S::Logarithm { shift: 1 },    1.0, Some(2.0);
    Sqrt      ["sqrt"]            1 Partial,    C::None,        S::Root,                      0.5, None;
    Cbrt      ["cbrt"]            1 Continuous, C::None,        S::Root,                      4.0, Some(1.0);
    Root      ["root"]            2 Partial,    C::None,        S::Unknown,                   2.0, Some(1.0);
    Abs       ["abs"]             1 Continuous, C::None,        S::Norm,                      0.0, None;
    Sign      ["sign"]            1 Jumps,      C::None,        S::Sign,                      0.0, None;
    Min       ["min"]             2 Continuous, C::None,        S::Norm,                      0.0, None;
    Max       ["max"]             2 Continuous, C::None,        S::Norm,                      0.0, None;
    Floor     ["floor"]           1 Jumps,      C::None,        S::Steps,                     0.0, None;
    Ceil      ["ceil"]            1 Jumps,      C::None,        S::Steps,                     0.0, None;
    Hypot     ["hypot"]           2 Continuous, C::None,        S::Norm,                      1.0, Some(1.5);
    Erf       ["erf"]             1 Continuous, C::None,        S::Saturating,                1.5, Some(1.5);
    Factorial ["factorial"]       1 Partial,    C::Factorial,   S::Unknown,                   0.5, None;
}

impl Function {
    /// The function with this name.
    pub fn named(name: &str) -> Option<Function> {
        Self::ALL.iter().copied().find(|function| function.row().names.contains(&name))
    }

    /// The function whose chain is this wave.
    pub fn of_wave(family: Family, ratio: Ratio) -> Option<Function> {
        Self::ALL.iter().copied().find(|function| function.row().chain == ChainRule::Wave(family, ratio))
    }

    /// The name that it is printed with.
    pub fn name(self) -> &'static str {
        self.row().names[0]
    }
}
