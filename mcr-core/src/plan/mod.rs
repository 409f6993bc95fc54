//! What the algebra tells each grid engine.

pub mod float;
pub mod generic;
pub mod pairs;

/// How a grid's calls are evaluated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// By the plain loop, with scalar functions.
    #[default]
    Plain,
    /// With the plain loop's bits: hoisted scalar functions, and arithmetic on SIMD lanes.
    Hoisted,
    /// By vector functions.
    Vector,
    /// By chains of recurrences, and by vector functions where there are none.
    Chains,
    /// In two floats on SIMD lanes, since the formula magnifies rounding errors.
    Precise,
    /// By the interpreter of the number types other than `f64` and `f32`.
    Interpreted,
}

/// What a report calls `method`.
pub fn description(method: Method) -> &'static str {
    match method {
        Method::Plain => "the plain loop",
        Method::Hoisted => "the plain loop's bits",
        Method::Vector => "vector functions",
        Method::Chains => "chains",
        Method::Precise => "two floats",
        Method::Interpreted => "the interpreter of its number type",
    }
}
