//! Random functions of three variables, a slice and large integers, written once on `f64` and once on MPFR.

use fastrand::Rng;

/// Writes one function. Both spellings make the same draws.
struct Writer {
    rng: Rng,
    is_big: bool,
    variables: Vec<String>,
}

/// The body of the function `seed`, which reads `p`, `data` and `stamps`.
pub fn body(seed: u64, is_big: bool) -> String {
    let mut writer =
        Writer { rng: Rng::with_seed(seed), is_big, variables: ["a", "b", "c"].map(String::from).into() };
    let copy = if is_big { "p.clone()" } else { "*p" };
    let statements: String = (0..4).map(|_| writer.statement(2, false)).collect();
    let variables = [0, 1, 2].map(|place| writer.read(place));
    format!(
        "let [mut a, mut b, mut c] = {copy}; let mut n = stamps[0]; {statements} {} * {} + {} + {} * {}",
        variables[0],
        variables[1],
        variables[2],
        writer.expression(2),
        writer.cast("(n - stamps[1]) % 7")
    )
}

impl Writer {
    fn literal(&self, value: f64) -> String {
        if self.is_big { format!("big({value:?})") } else { format!("({value:?}_f64)") }
    }

    fn cast(&self, whole: &str) -> String {
        if self.is_big { format!("big(({whole}) as f64)") } else { format!("(({whole}) as f64)") }
    }

    fn read(&self, place: usize) -> String {
        format!("{}{}", self.variables[place], if self.is_big { ".clone()" } else { "" })
    }

    fn condition(&mut self) -> String {
        let [a, b, c] = [1, 1, 0].map(|depth| self.expression(depth));
        let edge = self.literal(0.123);
        match self.rng.u8(..4) {
            0 => format!("{a} < {b} + {edge} && {c} > {edge}"),
            1 => format!("{a} >= {b} + {edge} || !({c} < {edge})"),
            _ => format!("{a} > {edge}"),
        }
    }

    fn statement(&mut self, depth: u32, in_loop: bool) -> String {
        let target = self.variables[self.rng.usize(..3)].clone();
        match self.rng.u8(..if depth == 0 { 4 } else { 10 }) {
            0 => format!("{target} = {}.sin();", self.expression(2)),
            1 => format!("{target} += {}.atan();", self.expression(2)),
            2 => format!("{target} *= {}.cos();", self.expression(1)),
            3 => {
                let place = self.rng.usize(..3);
                let changes = [
                    format!("n = stamps[{place}];"),
                    "n += 3;".into(),
                    format!("n = n.max(stamps[{place}]) / 2 * 2;"),
                ];
                changes[self.rng.usize(..3)].clone()
            }
            8 => format!(
                "for &t in stamps {{ if t != n {{ {target} += ({} * {}).atan(); }} if {} {{ n = t; }} }}",
                self.cast("t - n"),
                self.expression(1),
                self.condition()
            ),
            7 => format!(
                "if {} {{ {} }} else {{ {} }}",
                self.condition(),
                self.statement(depth - 1, in_loop),
                self.statement(depth - 1, in_loop)
            ),
            4 if in_loop => format!("if {} {{ continue; }}", self.condition()),
            4 => format!("if {} {{ return {}; }}", self.condition(), self.expression(2)),
            5 => {
                format!("for _ in 0..2 {{ {} {} }}", self.statement(depth - 1, true), self.statement(0, true))
            }
            _ => {
                let item = format!("item_{depth}");
                self.variables.push(item.clone());
                let round = format!("{} {}", self.statement(depth - 1, true), self.statement(0, true));
                self.variables.pop();
                // With its type in sight, arithmetic on the item alone does not run in doubles.
                let read = if self.is_big { " = item.clone()" } else { ": f64 = *item" };
                format!("for item in data {{ let {item}{read}; {round} }}")
            }
        }
    }

    fn expression(&mut self, depth: u32) -> String {
        if depth == 0 {
            let place = self.rng.usize(..=self.variables.len());
            let value = f64::from(self.rng.i32(1..30)) / 10.0;
            return if place == self.variables.len() { self.literal(value) } else { self.read(place) };
        }
        let [a, b] = [depth - 1, self.rng.u32(..depth)].map(|depth| self.expression(depth));
        let [zero, half, two] = [0.0, 0.5, 2.0].map(|value| self.literal(value));
        let (by, powf, powi) = if self.is_big { ("&", "pow", "pow") } else { ("", "powf", "powi") };
        let (positive, inside) = (format!("({two} + {b}.sin())"), format!("({half} * {a}.sin())"));
        let mut pick = |names: &[&'static str]| names[self.rng.usize(..names.len())];
        let total = pick(&["sin", "cos", "tanh", "atan", "asinh", "abs"]);
        let small = pick(&["asin", "acos", "atanh", "tan", "exp", "exp2", "exp_m1", "sinh", "cosh", "ln_1p"]);
        let (large, pair) = (
            pick(&["sqrt", "cbrt", "ln", "log2", "log10", "acosh", "recip"]),
            pick(&["min", "max", "hypot", "atan2"]),
        );
        match self.rng.u8(..14) {
            0 => format!("({a} + {b})"),
            1 => format!("({a} - {b})"),
            2 | 3 => format!("({a} * {b})"),
            4 => format!("(-{a} / {positive})"),
            5 => format!("{a}.{total}()"),
            6 => format!("{inside}.{small}()"),
            7 => format!("({positive} + {half}).{large}()"),
            8 => format!("({two} * {a}).{pair}({by}{positive})"),
            9 => format!("{positive}.{powf}({by}{inside})"),
            10 => format!("({a}.{powi}(2_i32) * {positive}.{powi}({}_i32))", self.rng.i32(-3..4)),
            11 => format!("(if {a} > {zero} + {half} {{ ({a} - {half}).sqrt() * {b} }} else {{ {a} }})"),
            12 => format!("{a}.mul_add({by}{b}, {by}{positive})"),
            // An argument of constants alone would run in doubles.
            _ => format!(
                "{}({a} + {by}p[0], {b} * {by}p[1])",
                if self.is_big { "big_callee" } else { "callee" }
            ),
        }
    }
}
