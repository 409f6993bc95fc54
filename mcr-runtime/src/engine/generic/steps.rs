//! The loop of each kind of step, along one line.

use mcr_core::program::Op;

use super::Arithmetic;
use super::calculator::Calculator;
use super::machine::Line;

/// Fills `targets` from two operands.
#[inline(never)]
pub(super) fn zip<V>(targets: &mut [V], line: &Line<'_, V>, fill: impl Fn(&mut V, &V, &V)) {
    let (a, b) = (line.operand(0), line.operand(1));
    for (index, target) in targets.iter_mut().enumerate() {
        fill(target, a(index), b(index));
    }
}

pub(super) fn call<D: Calculator>(
    calculator: &D,
    op: Op,
    targets: &mut [D::Value],
    line: &Line<'_, D::Value>,
) {
    let [a, b, c] = [0, 1, 2].map(|place: usize| line.operand(place.min(line.operands.len() - 1)));
    targets
        .iter_mut()
        .enumerate()
        .for_each(|(index, target)| *target = calculator.call(op, [a(index), b(index), c(index)]));
}

pub(super) fn select<D: Calculator>(calculator: &D, targets: &mut [D::Value], line: &Line<'_, D::Value>) {
    let (condition, yes, no) = (line.operand(0), line.operand(1), line.operand(2));
    targets.iter_mut().enumerate().for_each(|(index, target)| match calculator.truth(condition(index)) {
        Some(holds) => target.clone_from(if holds { yes(index) } else { no(index) }),
        None => *target = calculator.either(condition(index), [yes(index), no(index)]),
    });
}

/// Where the function is not called, the operand that stopped it stands in. No branch reads a false guard's.
pub(super) fn user_call<D: Calculator>(
    calculator: &D,
    function: impl Fn(&[D::Number]) -> D::Number,
    line: &Line<'_, D::Value>,
    index: usize,
) -> D::Value {
    let guard: &D::Value = line.operand(0)(index);
    if calculator.truth(guard) == Some(false) || calculator.number(guard).is_err() {
        return guard.clone();
    }
    let argument = |place: usize| -> Result<D::Number, D::Value> {
        let value: &D::Value = line.operand(place)(index);
        calculator.number(value).map_err(|fault| calculator.faulty(value, fault))
    };
    match (1..line.operands.len()).map(argument).collect::<Result<Vec<D::Number>, D::Value>>() {
        Ok(arguments) => calculator.import(&function(&arguments)),
        Err(faulty) => faulty,
    }
}

/// Runs a chain, and returns its operations. A component is stepped only while that can still reach the value.
pub(super) fn chain<D: Calculator>(
    calculator: &D,
    operation: Arithmetic,
    targets: &mut [D::Value],
    line: &Line<'_, D::Value>,
    state: &mut [D::Value],
) -> usize {
    let (length, len): (usize, usize) = (line.operands.len() - 1, targets.len());
    // A sum chain's last component never depends on its own axis.
    if operation == Arithmetic::Add
        && calculator
            .run_sums(&(0..=length).map(|place| line.operand(place)(0)).collect::<Vec<&D::Value>>(), targets)
    {
        return length * len;
    }
    let (state, tail) = (&mut state[..length], line.operand(length));
    for (place, component) in state.iter_mut().enumerate() {
        component.clone_from(line.operand(place)(0));
    }
    let mut operations: usize = 0;
    for (index, target) in targets.iter_mut().enumerate() {
        target.clone_from(&state[0]);
        let stepped: usize = length.min(len - 1 - index);
        for place in 0..stepped {
            let (component, later) = state[place..].split_at_mut(1);
            let by: &D::Value = later.first().unwrap_or_else(|| tail(index));
            // With the operation a constant in each arm, each inlines to its own arithmetic.
            match operation {
                Arithmetic::Add => calculator.update(Arithmetic::Add, &mut component[0], by),
                _ => calculator.update(Arithmetic::Mul, &mut component[0], by),
            }
        }
        operations += stepped;
    }
    operations
}

/// Runs a wave chain, and returns its rotations.
pub(super) fn wave<D: Calculator>(
    calculator: &D,
    sines: &mut [D::Value],
    cosines: &mut [D::Value],
    line: &Line<'_, D::Value>,
    state: &mut [[D::Value; 2]],
) -> usize {
    let (parts, len): (usize, usize) = (line.operands.len() / 2, sines.len());
    let (state, spare) = state.split_at_mut(parts);
    for (place, phasor) in state.iter_mut().enumerate() {
        phasor[0].clone_from(line.operand(place)(0));
        phasor[1].clone_from(line.operand(parts + place)(0));
        calculator.pair(phasor);
    }
    let mut rotations: usize = 0;
    for ((index, sine), cosine) in sines.iter_mut().enumerate().zip(cosines) {
        sine.clone_from(&state[0][0]);
        cosine.clone_from(&state[0][1]);
        for place in 0..(parts - 1).min(len - 1 - index) {
            let (phasor, later) = state[place..].split_at_mut(1);
            calculator.rotate(&mut phasor[0], &later[0], &mut spare[0]);
            rotations += 1;
        }
    }
    rotations
}
