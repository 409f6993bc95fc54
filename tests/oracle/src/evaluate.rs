//! A formula's value in floats, as the plain loop has it, and in MPFR.

use mcr_core::function::Function;
use rug::Float;
use rug::ops::Pow;

use crate::formula::Formula;

pub const BITS: u32 = 192;

pub trait Number: Clone + PartialOrd {
    fn of(value: f64) -> Self;
    fn parse(text: &str) -> Self;
    fn binary(operator: char, a: Self, b: Self) -> Self;
    fn whole_power(self, exponent: i32) -> Self;
    fn call(name: &str, x: Self, y: Self) -> Self;
}

/// A user's function with a jump, whose argument must be the plain loop's.
pub fn step_at_one<T: From<f32> + PartialOrd>(x: T) -> T {
    T::from(if x >= T::from(1.0) { 1.0 } else { 0.0 })
}

pub fn evaluate<T: Number>(formula: &Formula, point: &[T], parameters: &[f64]) -> T {
    let of = |part: &Formula| evaluate::<T>(part, point, parameters);
    match formula {
        Formula::Axis(axis) => point[*axis].clone(),
        Formula::Parameter(index) => T::of(parameters[*index]),
        Formula::Literal(text) => T::parse(text),
        Formula::Binary(operator, a, b) => match (operator, &**b) {
            ('^', Formula::Literal(text @ ("1" | "2" | "3"))) => of(a).whole_power(text.parse().unwrap()),
            _ => T::binary(*operator, of(a), of(b)),
        },
        Formula::WholePower(base, exponent) => of(base).whole_power(*exponent),
        Formula::Call(name, arguments) => {
            T::call(name, of(&arguments[0]), arguments.get(1).map_or(T::of(0.0), of))
        }
        Formula::Branch(parts) => of(&parts[if of(&parts[0]) < of(&parts[1]) { 2 } else { 3 }]),
    }
}

/// The operators and functions that floats and MPFR spell alike.
macro_rules! alike {
    ($operator:ident, $a:ident, $b:ident, $power:expr) => {
        match $operator {
            '+' => $a + $b,
            '-' => $a - $b,
            '*' => $a * $b,
            '/' => $a / $b,
            _ => $power,
        }
    };
    ($name:ident, $x:ident { $($rest:tt)* }) => {
        alike!($name, $x [sin cos tan sinh cosh tanh asin acos atan exp exp2 ln log2 log10 sqrt cbrt abs floor ceil] { $($rest)* })
    };
    ($name:ident, $x:ident [$($method:ident)*] { $($rest:tt)* }) => {
        match $name {
            $(stringify!($method) => $x.$method(),)*
            "-" => -$x,
            "expm1" => $x.exp_m1(),
            "ln1p" => $x.ln_1p(),
            "cot" => $x.tan().recip(),
            "sec" => $x.cos().recip(),
            "csc" => $x.sin().recip(),
            "sign" if $x == 0.0 => $x,
            "sign" => $x.signum(),
            $($rest)*
        }
    };
}

macro_rules! impl_plain {
    ($($float:ty),*) => {$(
        impl Number for $float {
            fn of(value: f64) -> Self {
                value as $float
            }

            fn parse(text: &str) -> Self {
                text.parse().unwrap()
            }

            fn binary(operator: char, a: Self, b: Self) -> Self {
                alike!(operator, a, b, a.powf(b))
            }

            fn whole_power(self, exponent: i32) -> Self {
                self.powi(exponent)
            }

            fn call(name: &str, x: Self, y: Self) -> Self {
                alike!(name, x {
                    "min" => if y < x || x.is_nan() { y } else { x },
                    "max" => if y > x || x.is_nan() { y } else { x },
                    "hypot" => x.hypot(y),
                    "atan2" => x.atan2(y),
                    "step_at_one" => step_at_one(x),
                    // `functions` checks the others against MPFR.
                    _ => mcr_runtime::number::call(Function::named(name).unwrap(), [&x, &y, &y]),
                })
            }
        }
    )*};
}

impl_plain!(f32, f64);

impl Number for Float {
    fn of(value: f64) -> Self {
        Float::with_val(BITS, value)
    }

    fn parse(text: &str) -> Self {
        Float::with_val(BITS, Float::parse(text).unwrap())
    }

    fn binary(operator: char, a: Self, b: Self) -> Self {
        alike!(operator, a, b, a.pow(b))
    }

    fn whole_power(self, exponent: i32) -> Self {
        self.pow(exponent)
    }

    fn call(name: &str, x: Self, y: Self) -> Self {
        // Reducing an argument far past the range of doubles would take MPFR minutes.
        let is_circular = ["sin", "cos", "tan", "cot", "sec", "csc"].contains(&name);
        let x = if is_circular && x.get_exp().is_some_and(|exponent| exponent > 1100) {
            Self::of(f64::NAN)
        } else {
            x
        };
        alike!(name, x {
            "min" => x.min(&y),
            "max" => x.max(&y),
            "hypot" => x.hypot(&y),
            "atan2" => x.atan2(&y),
            "asinh" => x.asinh(),
            "acosh" => x.acosh(),
            "atanh" => x.atanh(),
            "erf" => x.erf(),
            "factorial" if x > 200 => Self::of(f64::INFINITY),
            "factorial" if x.is_integer() && x >= 0 => Float::with_val(BITS, Float::factorial(x.to_f64() as u32)),
            "factorial" => Self::of(f64::NAN),
            "root" => x.root(y.to_f64() as u32),
            "step_at_one" => Self::of(if x >= 1 { 1.0 } else { 0.0 }),
            _ => panic!("no function {name}"),
        })
    }
}
