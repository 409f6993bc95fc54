//! The undecorated cases of the ITF1788 suite, for each operation that our intervals offer.

use mcr::{BigInterval, Interval, Scalar};
use rug::Float;

use crate::intervals::assert_within_ulps;

const TIGHTEST: [&str; 14] =
    ["neg", "add", "sub", "mul", "div", "recip", "sqr", "sqrt", "abs", "min", "max", "floor", "ceil", "sign"];

fn bound(text: &str) -> f64 {
    let text = text.trim().to_lowercase();
    let Some((sign, hex)) = text.split_once("0x") else { return text.parse().unwrap() };
    let (digits, exponent) = hex.split_once('p').unwrap();
    (Float::with_val(200, Float::parse_radix(format!("{sign}{digits}"), 16).unwrap())
        << exponent.parse::<i32>().unwrap())
    .to_f64()
}

/// The intervals in `text`, and what follows the last.
fn intervals(text: &str) -> (Vec<Interval>, &str) {
    let (all, rest) = text.rsplit_once(']').unwrap();
    let one = |text: &str| match text.trim().trim_start_matches('[') {
        "empty" => Interval::EMPTY,
        "entire" => Interval::ENTIRE,
        bounds => bounds
            .split_once(',')
            .map(|(lower, upper)| Interval::new(bound(lower), bound(upper)).unwrap())
            .unwrap(),
    };
    (all.split(']').map(one).collect(), rest.trim())
}

fn apply<T: Scalar>(name: &str, operands: &[T], whole: &str, pow: fn(&T, &T) -> T) -> Option<T> {
    let (x, y) = (operands[0].clone(), operands.last()?);
    macro_rules! by_name {
        ($($method:ident)*) => {
            match name {
                $(stringify!($method) => x.$method(),)*
                "neg" => -x,
                "add" => x + y,
                "sub" => x - y,
                "mul" => x * y,
                "div" => x / y,
                "sqr" => x.powi(2),
                "pown" => x.powi(whole.parse().unwrap()),
                "pow" => pow(&x, y),
                "log" => x.ln(),
                "atan2" => x.atan2(y),
                "min" => x.min(y),
                "max" => x.max(y),
                _ => return None,
            }
        };
    }
    Some(
        by_name!(recip sqrt abs floor ceil sign exp exp2 log2 log10 sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh),
    )
}

#[test]
#[ignore = "reads the folder of public data that MCR_TEST_DATA names"]
fn every_undecorated_case() {
    let folder = std::path::Path::new(&std::env::var_os("MCR_TEST_DATA").expect("MCR_TEST_DATA is not set"))
        .join("itf1788");
    let mut ran = 0;
    for file in ["libieeep1788_elem.itl", "atan2.itl"] {
        let text = std::fs::read_to_string(folder.join(file)).unwrap();
        for line in text.lines().map(str::trim).filter(|line| {
            line.ends_with("];") && !line.contains("]_") && !line.contains("nai") && !line.starts_with("//")
        }) {
            let ((name, _), (left, right)) = (line.split_once(' ').unwrap(), line.split_once('=').unwrap());
            let ((operands, whole), expected) = (intervals(&left[name.len()..]), intervals(right).0[0]);
            let Some(found) = apply(name, &operands, whole, Interval::pow_positive) else { continue };
            assert_within_ulps(found, expected, if TIGHTEST.contains(&name) { 0 } else { 4 }, line);
            let big: Vec<BigInterval> = operands.iter().map(|&operand| operand.into()).collect();
            assert_within_ulps(
                (&apply(name, &big, whole, BigInterval::pow_positive).unwrap()).into(),
                expected,
                0,
                line,
            );
            ran += 1;
        }
    }
    println!("{ran} cases ran");
    assert!(ran > 0, "the folder holds no case");
}
