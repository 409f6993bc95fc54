//! Straight-line programs. Every interpreter reads this form, whether a macro wrote it as constant data or it was made at run time.
//!
//! An operation with any number of operands keeps them in a list. So a load from an array can name its indices there, and a fold the steps of its body.

use std::borrow::Cow;
use std::cmp::Ordering;

use crate::function::Function;

/// The index of a step.
pub type Place = u32;

/// A list that is constant data or owned.
pub type List<T> = Cow<'static, [T]>;

/// Steps in order. Each back end has its own form `C` of a constant.
#[derive(Clone, Debug)]
pub struct Program<C: Clone + 'static> {
    /// The steps. Each reads only earlier ones.
    pub steps: List<Step>,
    /// The operands of the steps that take any number.
    pub lists: List<Place>,
    /// The fractions that its steps name.
    pub constants: List<C>,
    /// The step that holds each result.
    pub results: List<Place>,
}

/// An operation and its operands, of which the last is repeated. If it takes any number, they are the start and the end of its list.
#[derive(Clone, Copy, Debug)]
pub struct Step(pub Op, pub [Place; 3]);

/// What a step does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs, reason = "the others are the operations of their names")]
pub enum Op {
    /// One of the program's constants.
    Constant(u32),
    /// 1, or the condition that always holds.
    One,
    Pi,
    /// The imaginary unit.
    Unit,
    /// A value that the user gave.
    Parameter(u32),
    /// Each point of an axis.
    Point(u8),
    /// The point of an axis at the corner of the tile.
    Start(u8),
    /// The step of an axis.
    Stride(u8),
    Add,
    Sub,
    Mul,
    Div,
    Neg,
    Pow,
    /// A power that is multiplied out.
    WholePower(i32),
    Call(Function),
    Compare(Comparison),
    And,
    Or,
    Not,
    /// The second operand where the first holds, and the third elsewhere.
    Select,
    /// The user's function on the other operands, where the first is not false.
    User(u32),
    /// A chain along an axis, from its components.
    Chain(u8, ChainKind),
    /// The sine of a circular wave chain along an axis, from its sine parts and then its cosine parts.
    Wave(u8),
    /// The cosine of the wave in the step before, which works out both.
    Cosine,
}

/// The operation that steps a chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ChainKind {
    /// `+`: the chain of a polynomial.
    Sum,
    /// `*`: the chain of an exponential or a factorial.
    Product,
}

/// A comparison. The others are these with their operands swapped or their result negated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    /// `<`
    Less,
    /// `<=`
    AtMost,
    /// `==`
    Equal,
}

impl Comparison {
    /// The operator as it is written.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Less => "<",
            Self::AtMost => "<=",
            Self::Equal => "==",
        }
    }

    /// Whether it holds of two numbers in `order`.
    #[inline]
    pub fn holds_of(self, order: Option<Ordering>) -> bool {
        order.is_some_and(match self {
            Self::Less => Ordering::is_lt,
            Self::AtMost => Ordering::is_le,
            Self::Equal => Ordering::is_eq,
        })
    }
}

impl Op {
    /// The number of its operands, or `None` if it takes any.
    pub fn arity(self) -> Option<usize> {
        use Op::*;
        Some(match self {
            Constant(_) | One | Pi | Unit | Parameter(_) | Point(_) | Start(_) | Stride(_) => 0,
            Neg | WholePower(_) | Not | Cosine => 1,
            Add | Sub | Mul | Div | Pow | Compare(_) | And | Or => 2,
            Select => 3,
            Call(function) => function.row().arity,
            User(_) | Chain(..) | Wave(_) => return None,
        })
    }
}

impl<C: Clone> Default for Program<C> {
    fn default() -> Self {
        Self {
            steps: List::default(),
            lists: List::default(),
            constants: List::default(),
            results: List::default(),
        }
    }
}

impl<C: Clone> Program<C> {
    /// Adds a step.
    pub fn push(&mut self, op: Op, operands: &[Place]) -> Place {
        let inline: [Place; 3] = if op.arity().is_some() {
            std::array::from_fn(|place| operands.get(place).or(operands.last()).copied().unwrap_or(0))
        } else {
            self.lists.to_mut().extend(operands);
            [self.lists.len() - operands.len(), self.lists.len(), 0].map(|end| end as Place)
        };
        self.steps.to_mut().push(Step(op, inline));
        self.steps.len() as Place - 1
    }

    /// Adds a constant, and returns the operation that reads it.
    pub fn constant(&mut self, value: C) -> Op {
        self.constants.to_mut().push(value);
        Op::Constant(self.constants.len() as u32 - 1)
    }

    /// The operands of `step`, with none repeated.
    pub fn operands<'a>(&'a self, Step(op, inline): &'a Step) -> &'a [Place] {
        op.arity()
            .map_or_else(|| &self.lists[inline[0] as usize..inline[1] as usize], |arity| &inline[..arity])
    }

    /// The axes that each step varies along, one bit each.
    pub fn axes(&self) -> Vec<u8> {
        let mut axes: Vec<u8> = Vec::with_capacity(self.steps.len());
        for step in self.steps.iter() {
            let own: u8 = if let Op::Point(axis) | Op::Chain(axis, _) | Op::Wave(axis) = step.0 {
                1 << axis
            } else {
                0
            };
            axes.push(self.operands(step).iter().fold(own, |own, &operand| own | axes[operand as usize]));
        }
        axes
    }

    /// The same program, with another form of each constant.
    pub fn with_constants<D: Clone>(self, form: impl FnMut(&C) -> D) -> Program<D> {
        let Self { steps, lists, constants, results } = self;
        Program { steps, lists, constants: constants.iter().map(form).collect(), results }
    }
}
