use std::hash::{Hash, Hasher};

use num_rational::BigRational;
use smallvec::SmallVec;

use super::{AxisSet, ChainKind, Comparison, Family, Function, NodeId, Ratio};
use crate::arena::Item;

/// One operand or operation of a formula.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Node {
    /// An exact constant.
    Number(BigRational),
    /// π.
    Pi,
    /// The imaginary unit.
    Unit,
    /// The condition that always holds.
    Always,
    /// The variable of an axis.
    Axis(usize),
    /// The first point of an axis.
    Start(usize),
    /// The step of an axis.
    Step(usize),
    /// A number that the host supplies.
    Parameter(usize),
    /// A truth value that the host supplies. It is numbered among the parameters.
    Flag(usize),
    /// An operator on its operands.
    Apply(Operator, SmallVec<[NodeId; 4]>),
}

/// What a [`Node::Apply`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs, reason = "the others are the operators of their names")]
pub enum Operator {
    Add,
    Sub,
    Mul,
    Div,
    Neg,
    Pow,
    Call(Function),
    /// A function of the host. It is called only where the first operand holds, on the others.
    User(usize),
    Compare(Comparison),
    And,
    Or,
    Not,
    /// The second operand where the first holds, and the third elsewhere.
    Select,
    /// Its operand, hidden under the label with this number in this family.
    Veil {
        family: u32,
        number: u32,
    },
    /// {φ₀, ⊙, φ₁, …, ⊙, φₖ} along `axis`. Only the last component of a product chain may itself
    /// depend on `axis`, which makes it a mixed chain.
    Chain {
        axis: usize,
        kind: ChainKind,
    },
    /// A trigonometric or hyperbolic chain: the sine parts φ₀…φₚ, then the cosine parts ψ₀…ψₚ.
    Wave {
        axis: usize,
        family: Family,
        ratio: Ratio,
    },
    /// A chain and an expression in outer axes, to be merged on entering the loop over `axis`: a
    /// factor of a sum or wave chain, or with `power` the exponent of a product chain.
    Delayed {
        axis: usize,
        power: bool,
    },
}

impl Node {
    /// The stand-in for an operand of a rule. No variable has its number.
    pub fn blank(place: usize) -> Self {
        Self::Parameter(usize::MAX - place)
    }
    pub(super) fn own_axes(&self) -> AxisSet {
        match *self {
            Self::Axis(axis) | Self::Apply(Operator::Chain { axis, .. } | Operator::Wave { axis, .. }, _) => {
                1 << axis
            }
            _ => 0,
        }
    }
}

/// Every number is in its lowest terms, and a fraction's own hash would run Euclid's algorithm.
impl Hash for Node {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::mem::discriminant(self).hash(state);
        match self {
            Self::Number(value) => (value.numer(), value.denom()).hash(state),
            Self::Axis(index)
            | Self::Start(index)
            | Self::Step(index)
            | Self::Parameter(index)
            | Self::Flag(index) => index.hash(state),
            Self::Apply(operator, operands) => (operator, operands).hash(state),
            Self::Pi | Self::Unit | Self::Always => {}
        }
    }
}

impl Item for Node {
    fn operands(&self) -> &[NodeId] {
        match self {
            Self::Apply(_, operands) => operands,
            _ => &[],
        }
    }
}
