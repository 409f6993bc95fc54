//! Finds the axes in which a dataflow is even or odd, to the bit.
//!
//! Each value gets a normal form, with its sign pulled out where rounding is symmetric and its operands sorted where they commute. A value is even if
//! negating the axis leaves that form alone, and odd if it changes only the sign. It assumes that the platform's odd and even functions are so.
//!
//! A sum is odd as a number, but where it cancels it is +0 on both sides, and a divisor would show that. So each value has two forms: one that stands
//! for it as a number, and one for its bits.

use std::collections::HashMap;

use super::{Dataflow, Instruction, Mirror, Value, ValueId, VectorCall};
use crate::graph::{Comparison, Function, Property};

/// What two values must share to count as one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Likeness {
    /// Their value, where 0 is −0.
    Number,
    Bits,
}

/// The symmetry of `roots` in `axis`, if they have one.
pub(super) fn mirror(flow: &Dataflow, roots: &[ValueId], axis: usize, likeness: Likeness) -> Option<Mirror> {
    let mut normaliser: Normaliser<'_> = Normaliser { flow, shapes: HashMap::new(), orders: HashMap::new() };
    let (upright, flipped) = (normaliser.forms(roots, None), normaliser.forms(roots, Some(axis)));
    let mut odd: u64 = 0;
    for (component, root) in roots.iter().enumerate() {
        let (before, after): (Form, Form) =
            (upright[root][likeness as usize], flipped[root][likeness as usize]);
        (before.shape == after.shape).then_some(())?;
        odd |= u64::from(before.is_negated != after.is_negated) << (component % 64);
    }
    Some(Mirror { axis, odd })
}

/// A shape, or its negative.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Form {
    shape: usize,
    is_negated: bool,
}

/// The number zero, which has no sign.
const ZERO: Form = Form { shape: usize::MAX, is_negated: false };

impl Form {
    fn negated_if(self, flips: bool) -> Self {
        Self { is_negated: self != ZERO && self.is_negated != flips, ..self }
    }

    fn unsigned(self) -> Self {
        Self { is_negated: false, ..self }
    }
}

#[derive(PartialEq, Eq, Hash)]
enum Shape {
    /// A value with no operands, and whether it is that at the mirror image of a point.
    Leaf(Value, bool),
    Apply(Instruction, Vec<Form>),
}

struct Normaliser<'a> {
    flow: &'a Dataflow,
    shapes: HashMap<Shape, usize>,
    /// Whether each literal that is whole and not negative is odd.
    orders: HashMap<Form, bool>,
}

impl Normaliser<'_> {
    /// The forms of each value, by [`Likeness`], with the axis `flipped` negated.
    fn forms(&mut self, roots: &[ValueId], flipped: Option<usize>) -> HashMap<ValueId, [Form; 2]> {
        let flow: &Dataflow = self.flow;
        let mut forms: HashMap<ValueId, [Form; 2]> = HashMap::new();
        for value in flow.values().reachable_through(roots, |value| flow.level(value) != 0) {
            let own: [Form; 2] = match &flow[value] {
                Value::Apply(_, operands) if flow.level(value) != 0 && is_sign(flow, value) => {
                    let [number, bits] = forms[&flow.operands(operands[0])[1]];
                    self.of_operation(Instruction::Call(Function::Sign), vec![number], vec![bits], false)
                }
                Value::Apply(instruction, operands) if flow.level(value) != 0 => {
                    let [numbers, bits] = [0, 1].map(|likeness| {
                        Vec::from_iter(operands.iter().map(|operand| forms[operand][likeness]))
                    });
                    let is_square: bool = *instruction == Instruction::Mul && operands[0] == operands[1];
                    let has_literal: bool = operands
                        .iter()
                        .any(|&operand| flow.as_number(operand).is_some_and(|number| number != 0.0));
                    let shifts: bool =
                        matches!(instruction, Instruction::Add | Instruction::Sub) && has_literal;
                    // With its degree as a second operand, a cube root stands for any odd one.
                    let is_odd_root: bool = *instruction == Instruction::Call(Function::Root)
                        && flow.as_number(operands[1]).is_some_and(|degree| degree % 2.0 == 1.0);
                    let instruction: Instruction =
                        if is_odd_root { Instruction::Call(Function::Cbrt) } else { *instruction };
                    self.of_operation(instruction, numbers, bits, is_square || shifts)
                }
                &Value::Number(bits) => {
                    let number: f64 = f64::from_bits(bits);
                    let form: Form = self
                        .leaf(Value::Number(number.abs().to_bits()), false)
                        .negated_if(number.is_sign_negative());
                    self.orders.extend(
                        (number >= 0.0 && number.fract() == 0.0).then_some((form, number % 2.0 == 1.0)),
                    );
                    [if number == 0.0 { ZERO } else { form }, form]
                }
                &Value::Point(axis, level) if level == flow.axis_level(axis) => {
                    // The middle point is +0 on both sides, but it is its own image and so is never copied.
                    [self.leaf(Value::Point(axis, level), false).negated_if(flipped == Some(axis)); 2]
                }
                other => {
                    [self.leaf(other.clone(), flow.level(value) != 0 && flipped == Some(flow.chain_axis)); 2]
                }
            };
            forms.insert(value, own);
        }
        forms
    }

    /// With `hides_zero_signs`, the bits of the result do not depend on the sign of a zero among the operands.
    fn of_operation(
        &mut self,
        instruction: Instruction,
        mut numbers: Vec<Form>,
        bits: Vec<Form>,
        hides_zero_signs: bool,
    ) -> [Form; 2] {
        use Instruction::{Abs, And, Compare, Div, InverseBound, Not, Or, Power, Quotient, User, Vector};
        let function: Option<Function> = called(instruction);
        let is = |property: Property| function.is_some_and(|function| function.is(property));
        // These operands tell −0 from 0.
        match (instruction, function) {
            (Div | Quotient, _) => numbers[1] = bits[1],
            (Power | Vector(VectorCall::Power | VectorCall::FixedPower), _) | (_, Some(Function::Root)) => {
                numbers[0] = bits[0]
            }
            (User(_), _) => numbers.clone_from(&bits),
            (_, Some(_)) if !is(Property::SignlessZero) && !is(Property::Exact(0, 0)) => {
                numbers.clone_from(&bits)
            }
            _ => {}
        }
        let as_number: Form = self.normal(instruction, numbers, Likeness::Number);
        let hides_zero_signs: bool = hides_zero_signs
            || matches!(
                instruction,
                Abs | InverseBound
                    | Compare(_)
                    | And
                    | Or
                    | Not
                    | Power
                    | Vector(VectorCall::Power | VectorCall::FixedPower)
            )
            || is(Property::SignlessZero);
        // A sum with a literal can still cancel, so it keeps its sign inside.
        let as_bits: Form = match hides_zero_signs {
            true => self.apply(Abs, vec![as_number, ZERO]),
            false => self.normal(instruction, bits, Likeness::Bits),
        };
        [as_number, as_bits]
    }

    fn normal(&mut self, instruction: Instruction, mut operands: Vec<Form>, likeness: Likeness) -> Form {
        use Instruction::*;
        let as_number: bool = likeness == Likeness::Number;
        let mut is_negated: bool = false;
        let mut take_sign = |form: &mut Form| {
            is_negated ^= form.is_negated;
            *form = form.unsigned();
        };
        match (instruction, called(instruction)) {
            (Neg, _) => return operands[0].negated_if(true),
            (Sub, _) => return self.normal(Add, vec![operands[0], operands[1].negated_if(true)], likeness),
            (Quotient, _) => return self.normal(Div, operands[..2].to_vec(), likeness),
            (MulAdd, _) => {
                // Tagged, since this product is not rounded.
                let product: Form = self.normal(Mul, vec![operands[0], operands[1], ZERO], likeness);
                return self.normal(Add, vec![product, operands[2]], likeness);
            }
            (Mul, _) => {
                operands.iter_mut().for_each(take_sign);
                operands.sort();
            }
            (Div, _) => operands.iter_mut().for_each(take_sign),
            (Add, _) => {
                operands.sort();
                is_negated = as_number && operands[0].is_negated;
                operands.iter_mut().for_each(|term| *term = term.negated_if(is_negated));
            }
            (Select, _) => {
                is_negated = operands[if operands[1] == ZERO { 2 } else { 1 }].is_negated;
                operands[1..].iter_mut().for_each(|branch| *branch = branch.negated_if(is_negated));
            }
            (Compare(comparison), _) => {
                let mut turned: Vec<Form> = vec![operands[1].negated_if(true), operands[0].negated_if(true)];
                if comparison == Comparison::Equal {
                    operands.sort();
                    turned.sort();
                }
                operands = operands.min(turned);
            }
            (And | Or, _) => operands.sort(),
            (Min | Max, _) if as_number => operands.sort(),
            (Abs | InverseBound, _) => operands[0] = operands[0].unsigned(),
            (_, Some(function))
                if function.is(Property::Parity) && self.orders.contains_key(&operands[0]) =>
            {
                let (is_odd, last): (bool, usize) = (self.orders[&operands[0]], operands.len() - 1);
                is_negated = is_odd && operands[last].is_negated;
                operands[last] = operands[last].unsigned();
            }
            (_, Some(function)) if function.is(Property::Even) => {
                operands.iter_mut().for_each(|operand| *operand = operand.unsigned())
            }
            (Snap, _) if as_number => take_sign(&mut operands[0]),
            (Peak, _) => take_sign(&mut operands[0]),
            (_, Some(function)) if function.is(Property::Odd) => take_sign(&mut operands[0]),
            _ => {}
        }
        self.apply(instruction, operands).negated_if(is_negated)
    }

    fn leaf(&mut self, value: Value, is_flipped: bool) -> Form {
        self.intern(Shape::Leaf(value, is_flipped))
    }

    fn apply(&mut self, instruction: Instruction, operands: Vec<Form>) -> Form {
        self.intern(Shape::Apply(instruction, operands))
    }

    fn intern(&mut self, shape: Shape) -> Form {
        let next: usize = self.shapes.len();
        Form { shape: *self.shapes.entry(shape).or_insert(next), is_negated: false }
    }
}

/// Whether `value` is `if 0 < x { 1 } else if x < 0 { -1 } else { x }`, as `sign` is lowered.
fn is_sign(flow: &Dataflow, value: ValueId) -> bool {
    let branch = |value: ValueId, result: f64| -> Option<(&[ValueId], ValueId)> {
        let Value::Apply(Instruction::Select, operands) = &flow[value] else { return None };
        let is_less: bool = flow.instruction(operands[0]) == Some(Instruction::Compare(Comparison::Less));
        (is_less && flow.as_number(operands[1]) == Some(result))
            .then(|| (flow.operands(operands[0]), operands[2]))
    };
    let Some((&[zero, x], otherwise)) = branch(value, 1.0) else { return false };
    flow.as_number(zero) == Some(0.0) && branch(otherwise, -1.0) == Some((&[x, zero], x))
}

fn called(instruction: Instruction) -> Option<Function> {
    match instruction {
        Instruction::Call(function) | Instruction::Vector(VectorCall::Of(function)) => Some(function),
        _ => None,
    }
}
