//! Formulas and chains as steps.

use std::collections::HashMap;

use mcr_core::plan::generic::Tiled;
use mcr_core::program::{Op, Place, Program, Step};
use num_rational::BigRational;

use crate::graph::{Graph, Node, NodeId, Operator, Ratio};
use crate::plan::by_squaring;
use crate::program::op_of;
use crate::syntax::Task;

/// The side of a tile, by the number of axes. It bounds the tables, and the steps of a chain from its seeds.
const TILE_SIDES: [usize; 6] = [1024, 256, 64, 16, 8, 6];

/// Exact chains lose nothing by running long, and so are seeded more rarely.
const EXACT_ROW: usize = 8192;

struct Builder<'a> {
    graph: &'a Graph,
    /// An interval's even power is tighter than the product, and a big float's more accurate.
    multiplies_out: bool,
    program: Program<BigRational>,
    constants: HashMap<BigRational, Op>,
    places: HashMap<(Op, Vec<Place>), Place>,
}

/// The program of `roots`, whose chains run innermost along `row_axis`.
pub(super) fn tiled(task: &Task, roots: &[NodeId], row_axis: usize, is_fast: bool) -> Tiled<BigRational> {
    let mut builder: Builder<'_> = Builder {
        graph: &task.graph,
        multiplies_out: is_fast || !task.number_type.is_rounded_real(),
        program: Program::default(),
        constants: HashMap::new(),
        places: HashMap::new(),
    };
    let mut lowered: HashMap<NodeId, Place> = HashMap::new();
    for node in task.graph.nodes().reachable(roots) {
        lowered.insert(node, builder.node(node, &lowered));
    }
    builder.program.results = roots.iter().map(|root| lowered[root]).collect();
    let rank: usize = task.axes.len();
    let tile: usize = if rank == 1 && task.number_type.is_exact() { EXACT_ROW } else { TILE_SIDES[rank - 1] };
    Tiled { program: pruned(&builder.program), row_axis, tile }
}

/// Without the steps that no result needs, such as a chain that was only wanted for its components.
fn pruned(whole: &Program<BigRational>) -> Program<BigRational> {
    let mut needed: Vec<bool> = vec![false; whole.steps.len()];
    whole.results.iter().for_each(|&result| needed[result as usize] = true);
    for (place, step) in whole.steps.iter().enumerate().rev() {
        if needed[place] {
            whole.operands(step).iter().for_each(|&operand| needed[operand as usize] = true);
            if matches!(step.0, Op::Wave(_)) {
                needed[place + 1] = true;
            }
        }
    }
    let (mut kept, mut places): (Program<BigRational>, Vec<Place>) =
        (Program::default(), vec![0; needed.len()]);
    let renumbered =
        |places: &[Place], old: &[Place]| Vec::from_iter(old.iter().map(|&place| places[place as usize]));
    for (place, step) in whole.steps.iter().enumerate().filter(|&(place, _)| needed[place]) {
        let op: Op = if let Op::Constant(index) = step.0 {
            kept.constant(whole.constants[index as usize].clone())
        } else {
            step.0
        };
        places[place] = kept.push(op, &renumbered(&places, whole.operands(step)));
    }
    Program { results: renumbered(&places, &whole.results).into(), ..kept }
}

impl Builder<'_> {
    fn push(&mut self, op: Op, operands: &[Place]) -> Place {
        *self.places.entry((op, operands.to_vec())).or_insert_with(|| self.program.push(op, operands))
    }

    fn constant(&mut self, value: &BigRational) -> Op {
        *self.constants.entry(value.clone()).or_insert_with(|| self.program.constant(value.clone()))
    }

    fn whole(&mut self, value: i64) -> Place {
        let op: Op = self.constant(&BigRational::from_integer(value.into()));
        self.push(op, &[])
    }

    fn node(&mut self, node: NodeId, lowered: &HashMap<NodeId, Place>) -> Place {
        let (graph, zero, one): (&Graph, Place, Place) = (self.graph, self.whole(0), self.whole(1));
        let operands: Vec<Place> = graph.operands(node).iter().map(|operand| lowered[operand]).collect();
        match (graph.operator(node), graph.whole_exponent(node)) {
            (None, _) if graph[node] == Node::Always => one,
            (_, Some(exponent @ 1..)) if self.multiplies_out => {
                by_squaring(operands[0], exponent.unsigned_abs(), |a, b| self.push(Op::Mul, &[a, b]))
            }
            (Some(Operator::Neg), _) => self.push(Op::Sub, &[zero, operands[0]]),
            (Some(Operator::Not), _) => self.push(Op::Select, &[operands[0], zero, one]),
            (Some(Operator::And), _) => self.push(Op::Select, &[operands[0], operands[1], zero]),
            (Some(Operator::Or), _) => self.push(Op::Select, &[operands[0], one, operands[1]]),
            (Some(Operator::Wave { axis, ratio, .. }), _) => self.wave(axis as u8, ratio, &operands),
            (Some(Operator::Delayed { power, .. }), _) => {
                let (chain, merge): (Step, Op) =
                    (self.program.steps[operands[0] as usize], if power { Op::Pow } else { Op::Mul });
                let mut components: Vec<Place> = self.program.operands(&chain).to_vec();
                components
                    .iter_mut()
                    .for_each(|component| *component = self.push(merge, &[*component, operands[1]]));
                self.push(chain.0, &components)
            }
            _ => {
                let op: Op = op_of(&graph[node], |value| self.constant(value));
                self.push(op, &operands)
            }
        }
    }

    /// `forms` makes only circular waves, and multiplies none by a factor.
    fn wave(&mut self, axis: u8, ratio: Ratio, parts: &[Place]) -> Place {
        let sine: Place = self.push(Op::Wave(axis), parts);
        let (cosine, one): (Place, Place) = (self.push(Op::Cosine, &[sine]), self.whole(1));
        let quotient: [Place; 2] = match ratio {
            Ratio::Sine => return sine,
            Ratio::Cosine => return cosine,
            Ratio::Tangent => [sine, cosine],
            Ratio::Cotangent => [cosine, sine],
            Ratio::Secant => [one, cosine],
            Ratio::Cosecant => [one, sine],
        };
        self.push(Op::Div, &quotient)
    }
}
