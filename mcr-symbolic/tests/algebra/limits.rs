//! Large tasks are planned or refused, in work that the limits bound.

use mcr_symbolic::explain::explain;
use mcr_symbolic::limits::PRINTED_CHARS;

use crate::try_task;

fn outcome(formula: &str) -> Result<String, String> {
    let text = format!("f(x, y, z) = {formula}; x in a..1 points n; y in 0..b points n; z in 0..1 step h");
    try_task(&text).map(|mut task| explain(&mut task)).map_err(|error| error.message)
}

#[test]
fn deep_or_long_formulas_are_refused() {
    for (open, close) in
        [("(", ")"), ("-", ""), ("sin(", ")"), ("x^", ""), ("if x < 0 { 1 } else ", ""), ("[", "]")]
    {
        let message = outcome(&format!("{}x{}", open.repeat(10_000), close.repeat(10_000))).unwrap_err();
        assert!(message.contains("limit"), "{open}: {message}");
    }
    for tail in [" + x", ".sin()"] {
        assert!(outcome(&format!("x{}", tail.repeat(10_000))).unwrap_err().contains("limit"));
    }
}

#[test]
fn formulas_that_would_swell_are_planned() {
    let repeated = |step: &str| format!("let r = x + y + z; {} r", format!("let r = {step};").repeat(300));
    let long_sum = (1..700).map(|k| format!("sin({k}*x + y)")).collect::<Vec<_>>().join(" + ");
    for formula in [
        "(x + y + z)^200".into(),
        "sin((x + y + z)^32)*exp((x*y*z)^30)".into(),
        "9^9^9^9*x + factorial(99999999) + 2^(x^32)".into(),
        "sin((x + y)^32 + (x + 2*y)^32 + (x + 3*z)^32) + exp(-((x - 0.3)^2 + (y - 0.7)^2)^8)".into(),
        "(1e-70*x + 0.7^70)^32 + (0.123456789012345*x + 6.62607015e-34)^32".into(),
        repeated("r*r"),
        repeated("r + r*sin(r)"),
        repeated("exp(r)*exp(r + x)"),
        repeated("1/(r - 2^r)"),
        long_sum,
    ] {
        assert!(outcome(&formula).unwrap().lines().all(|line| line.len() < 2 * PRINTED_CHARS));
    }
}
