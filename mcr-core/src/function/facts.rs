//! What a row can say of a function.

/// How a function behaves over all real arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Continuity {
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
    Product,
    /// A wave chain.
    Wave(Family, Ratio),
    /// The circular wave chain of π times the argument.
    HalfTurns(Ratio),
    /// The mixed chain of a factorial.
    Mixed,
}

/// How far an error in the arguments u can move a function's value v.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sensitivity {
    /// |f′| ≤ 1.
    Unit,
    /// |f′| ≤ π.
    Pi,
    /// |f′| ≤ ½ and |u·f′| ≤ 1.1.
    Decaying,
    /// |f′| ≤ 2/√π, |u·f′| ≤ ½ and |f′| ≤ 2(|u| + 1)·|v|.
    Tail,
    /// |f′| ≤ (1 + (|n| + 2)/|u|)·|v| + 1.5·A for the order n, which must be the plain loop's own. The amplitude A is 1/√|u| where a function
    /// that `oscillates` does so, which is for |u| > max(|n|, ½), and zero elsewhere. The row's errors are in ε times (1 + |n|/8)·(|v| + A).
    Bessel {
        /// Whether it is J or Y.
        oscillates: bool,
    },
    /// |f′| ≤ 2/√π and |u·f′| ≤ |v|.
    Saturating,
    /// |f′| ≤ |v|.
    Exponential,
    /// |f′| ≤ |v| + 1.
    ExponentialSum,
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
    /// |f′| ≤ 1 + v² between poles. A reciprocal function takes that of the one that it inverts.
    Pole,
    /// That of the angle of a point, away from the origin and the cut.
    Angle,
    /// Constant between whole numbers.
    Steps,
    /// Constant between halves of odd numbers.
    Halves,
    /// That of u − k·w, between the jumps of the whole number k.
    Remainder,
    /// Constant on each side of zero.
    Sign,
    /// Moves by no more than its arguments do, absolutely and relatively.
    Norm,
    /// No bound, so the arguments must be the plain loop's own.
    Unknown,
}

/// Which addition theorem steps a wave chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Family {
    /// That of sin and cos.
    Circular,
    /// That of sinh and cosh.
    Hyperbolic,
}

/// How the value of a wave chain follows from its first parts φ₀ and ψ₀.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ratio {
    /// φ₀
    Sine,
    /// ψ₀
    Cosine,
    /// φ₀/ψ₀
    Tangent,
    /// ψ₀/φ₀
    Cotangent,
    /// 1/ψ₀
    Secant,
    /// 1/φ₀
    Cosecant,
}

/// A fact that some pass makes use of. The oracle checks each. Leaving one out costs only speed or gives an error, with two exceptions: kinks agree only
/// through a function that [keeps its sign](super::Function::keeps_sign), and only a `Product` chain gets an error bound relative to each value. So the
/// oracle checks that no row lacks those.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Property {
    /// In its first argument, to the bit in every form on floats.
    Odd,
    /// In every argument, likewise.
    Even,
    /// In its last argument it is even or odd as its order is, likewise, if that is not negative.
    Parity,
    /// Some real arguments have a principal value that is not real.
    Cut,
    /// It has no value at an argument that is not real.
    RealOnly,
    /// It increases strictly on its domain, which is an interval.
    Rising,
    /// It decreases in the same way.
    Falling,
    /// Its true value is above zero.
    Positive,
    /// No form of it is below zero.
    NotNegative,
    /// Its value is a fraction often enough to be of use in an exact type.
    Fractional,
    /// At this argument it has this value, in every form. With both 0, it keeps the sign of a zero.
    Exact(i8, i8),
    /// It neither tells −0 from 0 nor gives −0.
    SignlessZero,
    /// It makes this chain of a sum chain.
    Chain(ChainRule),
}
