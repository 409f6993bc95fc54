//! Random formulas, leaning towards chains, cancellation, the edges of domains, large phases and symmetry.

use fastrand::Rng;

use crate::formula::Formula::{self, *};
use crate::formula::{AXES, UNARY};

const CHAINED: [&str; 10] = ["sin", "sin", "cos", "cos", "exp", "exp", "exp2", "sinh", "cosh", "tan"];

pub struct Task {
    pub formula: Formula,
    pub rank: usize,
    pub single: bool,
    pub by_step: bool,
    pub tolerance: Option<f64>,
}

impl Task {
    /// The macro's input, which reads its numbers from a variable `draw`.
    pub fn text(&self) -> String {
        let names = &AXES[..self.rank];
        let mut text = format!("f({}) = {};", names.join(", "), self.formula);
        for (index, name) in names.iter().enumerate() {
            let axis = format!("draw.axes[{index}]");
            let spacing = if self.by_step {
                format!("..{axis}.end step {axis}.step")
            } else {
                format!("..={axis}.end points {axis}.count")
            };
            text += &format!(" {name} in {axis}.start{spacing};");
        }
        text += if self.single { " as f32;" } else { "" };
        text + &self.tolerance.map_or(String::new(), |tolerance| format!(" tolerance {tolerance:e};"))
    }
}

/// Every fifth formula is a product of exponentials and powers.
pub fn is_product(seed: u64) -> bool {
    seed.is_multiple_of(5)
}

/// Every seventh of the others is even or odd in its first axis, and this is the sign of its mirror image.
pub fn parity(seed: u64) -> Option<f64> {
    (seed.is_multiple_of(7) && !is_product(seed)).then_some(if seed.is_multiple_of(2) { 1.0 } else { -1.0 })
}

pub fn task(seed: u64) -> Task {
    let mut rng = Rng::with_seed(seed);
    let rank = [1, 1, 2, 2, 2, 2, 3, 4][rng.usize(..8)];
    let (single, by_step, tolerance) =
        (rng.u8(..4) == 0, rng.u8(..4) == 0, (rng.u8(..12) == 0).then_some(1e-4));
    let mut dice = Dice { rng, rank };
    let formula = match seed % 5 {
        _ if is_product(seed) => dice.product(),
        _ if parity(seed).is_some() => dice.symmetric(parity(seed) == Some(-1.0)),
        _ if seed.is_multiple_of(3) => dice.signal(),
        1 => dice.chained(),
        2 => dice.edge(),
        3 => dice.tree(2),
        _ => dice.tree(3),
    };
    Task { formula, rank, single, by_step, tolerance }
}

/// A formula of whole numbers whose value is rational where it is defined, on axes given by their steps.
pub fn exact_task(seed: u64) -> Task {
    let mut dice = Dice { rng: Rng::with_seed(seed), rank: 1 + seed as usize % 3 };
    Task { formula: dice.exact(2), rank: dice.rank, single: false, by_step: true, tolerance: None }
}

fn binary(operator: char, a: Formula, b: Formula) -> Formula {
    Binary(operator, Box::new(a), Box::new(b))
}

struct Dice {
    rng: Rng,
    rank: usize,
}

impl Dice {
    fn unary(&mut self) -> &'static str {
        self.pick(&[&UNARY[..], &["-", "step_at_one"]].concat())
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn axis(&mut self) -> Formula {
        Axis(self.rng.usize(..self.rank))
    }

    fn constant(&mut self) -> Formula {
        match self.rng.u8(..3) {
            0 => Parameter(self.rng.usize(..2)),
            _ => Literal(self.pick(&["0.1", "0.5", "0.7", "1", "1.3", "2", "3", "40"])),
        }
    }

    /// `core`, with some other factors.
    fn monomial(&mut self, mut core: Formula) -> Formula {
        for _ in 0..self.rng.u8(..3) {
            core = match self.rng.u8(..12) {
                0..4 => binary('*', core, self.axis()),
                4..7 => binary('*', self.constant(), core),
                7 => binary('/', core, self.constant()),
                8 => WholePower(Box::new(core), 2),
                9 => binary('-', core, self.constant()),
                10 => Call(self.pick(&["abs", "cos"]), vec![core]),
                _ => Call("-", vec![core]),
            };
        }
        core
    }

    /// A sum with a term in each axis.
    fn argument(&mut self) -> Formula {
        let mut sum = self.monomial(Axis(0));
        for axis in 1..self.rank + self.rng.usize(..2) {
            let term = if axis < self.rank { self.monomial(Axis(axis)) } else { self.constant() };
            sum = binary(self.pick(&['+', '+', '-', '-', '*']), sum, term);
        }
        sum
    }

    fn chained(&mut self) -> Formula {
        match self.rng.u8(..8) {
            0 => binary('^', self.constant(), self.argument()),
            1 => Call(self.pick(&CHAINED), vec![self.axis()]),
            _ => Call(self.pick(&CHAINED), vec![self.argument()]),
        }
    }

    fn product(&mut self) -> Formula {
        let mut product = Call("exp", vec![self.argument()]);
        for _ in 0..self.rng.u8(..3) {
            let factor = match self.rng.u8(..6) {
                0 => WholePower(Box::new(self.axis()), self.pick(&[-2, 1, 3, 7])),
                1 => binary('^', self.constant(), self.argument()),
                2 => binary('^', self.axis(), self.axis()),
                3 => Call("exp", vec![self.chained()]),
                _ => Call(self.pick(&["exp", "exp2"]), vec![self.argument()]),
            };
            product = binary(self.pick(&['*', '*', '/']), product, factor);
        }
        product
    }

    /// Any function of a chain, often near a point where it is singular.
    fn edge(&mut self) -> Formula {
        let chain = self.chained();
        let inner = match self.rng.u8(..4) {
            0 => binary('-', Literal("1"), chain),
            1 => binary('-', chain, self.chained()),
            _ => chain,
        };
        Call(self.unary(), vec![inner])
    }

    /// `core` times a factor that makes a large phase of it.
    fn fast(&mut self, core: Formula) -> Formula {
        binary('*', Literal(self.pick(&["5", "30", "100", "2764.6", "9424.8"])), core)
    }

    /// A wave whose phase magnifies rounding errors: modulated, swept or wound into a spiral, and often under an envelope.
    fn signal(&mut self) -> Formula {
        let (carrier, inner) = (self.axis(), self.argument());
        let bent = match self.rng.u8(..6) {
            0 | 1 => Call("sin", vec![self.fast(inner)]),
            2 => binary('^', Literal("2"), inner),
            3 => binary(
                '-',
                Call("atan2", vec![self.axis(), inner]),
                Call("ln", vec![binary('+', WholePower(Box::new(self.axis()), 2), Literal("0.1"))]),
            ),
            4 => Call("hypot", vec![self.axis(), inner]),
            _ => Call(self.pick(&UNARY), vec![inner]),
        };
        let phase = match self.rng.u8(..3) {
            0 => self.fast(bent),
            1 => binary('+', self.fast(carrier), binary('*', self.axis(), bent)),
            _ => binary('*', self.fast(carrier), binary('+', Literal("3"), bent)),
        };
        let wave = Call(self.pick(&["sin", "cos"]), vec![phase]);
        if self.rng.bool() { wave } else { binary(self.pick(&['*', '+']), self.tree(1), wave) }
    }

    /// A formula that is odd or even in the first axis, with chains along that axis.
    fn symmetric(&mut self, is_odd: bool) -> Formula {
        let mut slope = binary('*', self.constant(), Axis(0));
        for axis in 1..self.rank {
            slope = binary('*', slope, Axis(axis));
        }
        let even = match self.rng.u8(..3) {
            0 => Call("cos", vec![slope.clone()]),
            1 => Call("exp", vec![Call("-", vec![WholePower(Box::new(slope.clone()), 2)])]),
            _ => binary('/', Call("sin", vec![slope.clone()]), slope.clone()),
        };
        let even = if self.rng.bool() {
            Call(self.pick(&UNARY), vec![even])
        } else {
            binary('+', self.constant(), even)
        };
        if is_odd {
            binary('*', even, Call(self.pick(&["sin", "sin", "tanh", "cbrt"]), vec![slope]))
        } else {
            even
        }
    }

    fn whole(&mut self) -> Formula {
        if self.rng.bool() { Parameter(self.rng.usize(..2)) } else { Literal(self.pick(&["1", "2", "3"])) }
    }

    /// A polynomial of degree up to 2.
    fn small(&mut self) -> Formula {
        let factor = if self.rng.bool() { self.axis() } else { self.whole() };
        let term = if self.rng.bool() { self.axis() } else { self.whole() };
        binary(self.pick(&['+', '-']), binary('*', self.axis(), factor), term)
    }

    fn exact(&mut self, depth: u32) -> Formula {
        match (depth, self.rng.u8(..8)) {
            (0, 0..2) => binary('^', self.whole(), self.small()),
            (0, 2) => binary('^', self.axis(), self.axis()),
            (0, 3) => Call("factorial", vec![binary('+', self.axis(), self.whole())]),
            (0, _) => self.small(),
            (_, 0) => WholePower(Box::new(self.exact(depth - 1)), self.pick(&[-1, 0, 2, 3])),
            (_, 1) if depth == 1 => binary('^', self.exact(0), self.axis()),
            (_, 2) => Call(self.pick(&["-", "abs"]), vec![self.exact(depth - 1)]),
            _ => binary(
                self.pick(&['+', '-', '*', '*', '*', '/']),
                self.exact(depth - 1),
                self.exact(depth - 1),
            ),
        }
    }

    fn tree(&mut self, depth: u32) -> Formula {
        let Some(below) = depth.checked_sub(1) else {
            return if self.rng.u8(..3) == 0 { self.argument() } else { self.chained() };
        };
        let (first, shallower) = (self.tree(below), self.rng.u32(..=below));
        match self.rng.u8(..16) {
            0..6 => binary(self.pick(&['+', '-', '*', '*', '/']), first, self.tree(shallower)),
            6..9 => binary(self.pick(&['+', '-', '*', '/', '^']), first, self.constant()),
            9 => WholePower(Box::new(first), self.pick(&[-1, 0, 2, 3])),
            10 => Call(self.pick(&["min", "max", "hypot", "atan2"]), vec![first, self.tree(shallower)]),
            11 => Branch(Box::new([self.tree(0), self.constant(), first, self.tree(shallower)])),
            12 if self.rng.bool() => Call("root", vec![first, Literal(self.pick(&["2", "3", "5"]))]),
            12 => binary('^', self.constant(), first),
            _ => Call(self.unary(), vec![first]),
        }
    }
}
