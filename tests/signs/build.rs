//! Writes random formulas, each once for the real macro and once for the oracle.

use fastrand::Rng;

/// A formula in the macro's language, and in Rust on the oracle's numbers.
type Both = (String, String);

const LITERALS: [(&str, &str); 7] = [
    ("2", "whole(2)"),
    ("3", "whole(3)"),
    ("0", "whole(0)"),
    ("0.5", "exact(0.5)"),
    ("(1/10)", "whole(1).over(&whole(10))?"),
    ("0.1f64", "exact(0.1)"),
    ("9007199254740993", "whole(9007199254740993)"),
];

struct Writer {
    rng: Rng,
    /// The highest kind of operation: ring, piecewise, division, root.
    kind: u64,
    roots: u32,
}

impl Writer {
    fn formula(&mut self, depth: u32) -> Both {
        if depth == 0 {
            let (place, (text, value)) = (self.rng.usize(..7), LITERALS[self.rng.usize(..7)]);
            return if place < 6 {
                (format!("v[{place}]"), format!("x[{place}]"))
            } else {
                (text.into(), value.into())
            };
        }
        let choice = self.rng.u8(..[8, 11, 14, 19][self.kind as usize]);
        let (a, x) = self.formula(depth - 1);
        let mut other = || {
            let depth = self.rng.u32(..depth);
            self.formula(depth)
        };
        let infix = |symbol: &str, method: &str, (b, y): Both| {
            (
                format!("({a} {symbol} {b})"),
                format!("{x}.{method}(&{y}){}", if symbol == "/" { "?" } else { "" }),
            )
        };
        let call = |name: &str, (b, y): Both| (format!("{name}({a}, {b})"), format!("{x}.{name}(&{y})"));
        match choice {
            0 => infix("+", "plus", other()),
            1..=3 => infix("-", "minus", other()),
            4..=6 => infix("*", "times", other()),
            7 => (format!("(-{a}^2)"), format!("{x}.power(2)?.negated()")),
            8 => (format!("abs({a})"), format!("{x}.abs()")),
            9 => call("min", other()),
            10 => call("max", other()),
            11 | 12 => infix("/", "over", other()),
            13 => (format!("({a}^-3)"), format!("{x}.power(-3)?")),
            _ if self.roots == 3 => (a, x),
            _ => {
                self.roots += 1;
                if choice == 14 {
                    (format!("sqrt({a})"), format!("{x}.root()?"))
                } else {
                    (format!("sqrt(abs({a}))"), format!("{x}.abs().root()?"))
                }
            }
        }
    }
}

fn main() {
    let setting = |name: &str, default: u64| {
        println!("cargo::rerun-if-env-changed={name}");
        std::env::var(name).map_or(default, |text| text.parse().expect("a setting is a whole number"))
    };
    let first = setting("MCR_FIRST_SEED", 0);
    let test = |seed: u64| {
        let mut writer = Writer { rng: Rng::with_seed(seed), kind: seed % 4, roots: 0 };
        let (text, oracle) = writer.formula(3 + (seed / 4 % 2) as u32);
        // The last operand is set to the formula's rounded value, or to zero.
        format!(
            "#[test] fn seed_{seed}() {{ check_formula!({seed}, |v| {{ {text} - v[6] }}, |x| {oracle}); }}\n"
        )
    };
    let tests: String = (first..first + setting("MCR_FORMULAS", 160) / 2).map(test).collect();
    std::fs::write(std::path::Path::new(&std::env::var_os("OUT_DIR").unwrap()).join("formulas.rs"), tests)
        .unwrap();
}
