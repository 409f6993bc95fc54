//! Text as people type it.

use mcr::formula::{Formula, FormulaError, Matrix, Scope, Task};

use crate::scope;

#[test]
fn typed_and_pasted_forms_mean_the_plain_ones() {
    let scope = scope();
    for (typed, plain) in [
        ("\u{feff}x\u{a0}+\u{202f}1;\r\n\r\n", "x + 1"),
        ("# a note\nx // another\n + 1// and one more", "x + 1"),
        ("x**2 × y · z ÷ 2 − 1", "x^2*y*z/2 - 1"),
        ("Sin(PI*x) + COS(π*y)", "sin(pi*x) + cos(pi*y)"),
        (".5*x + 1E-3 + 1.e2*y + 2e−1", "1/2*x + 1/1000 + 100*y + 1/5"),
        ("−x² + y⁻¹ + 2^z¹⁰", "-(x^2) + y^(-1) + 2^(z^10)"),
        ("e^x + e + √(y)", "exp(x) + exp(1) + sqrt(y)"),
        ("if x ≥ 0 && y ≠ 1 { max(1,5) } else { e^{x} }", "if x >= 0 && y != 1 { 5 } else { exp(x) }"),
    ] {
        assert_eq!(scope.parse(typed), Ok(scope.parse(plain).unwrap()), "{typed}");
    }
    assert_eq!(Scope::new(["e"]).unwrap().parse("e^2").unwrap().evaluate(&[3.0]), Ok(9.0));
    assert_eq!("x10 + x2*B + a + e".parse::<Formula>().unwrap().scope().variables(), ["B", "a", "x2", "x10"]);
}

#[test]
fn what_is_ambiguous_or_unknown_gets_its_place_and_a_suggestion() {
    for (text, line, column, suggestion) in [
        ("1 +\r\n 2x", 2, 2, "`2*x`"),
        ("2π", 1, 2, "`*`"),
        ("x*1,5", 1, 4, "`1.5`"),
        ("(1,5)*x", 1, 3, "`1.5`"),
        ("sin x", 1, 1, "`sin(x)`"),
        ("sinx", 1, 1, "`sin(x)`"),
        ("sin²(x)", 1, 1, "`sin(x)^2`"),
        ("xy", 1, 1, "`x*y`"),
        ("x(y + 1)", 1, 1, "`x*(…)`"),
        ("(x)(y)", 1, 4, "`*`"),
        ("sqr(x)", 1, 1, "`sqrt`"),
        ("7//2", 1, 2, "floor"),
        ("x²^3", 1, 2, "brackets"),
        ("|x|", 1, 1, "abs"),
        ("x = 1", 1, 3, "no `=`"),
        ("(x", 1, 1, "balance"),
        ("x°", 1, 2, "plain"),
        ("[[x, 1], [y]]", 1, 10, "same number"),
        ("[[]]", 1, 2, "[[a, b]"),
    ] {
        let Err(FormulaError::Text { line: found_line, column: found_column, hint, .. }) =
            scope().parse_matrix(text)
        else {
            panic!("{text}")
        };
        assert!(
            (found_line, found_column) == (line, column) && hint.contains(suggestion),
            "{text}: {found_line}:{found_column} {hint}"
        );
    }
    assert_eq!(
        scope().parse("1 + 2x\u{1b}").unwrap_err().to_string().lines().skip(1).take(2).collect::<Vec<_>>(),
        ["  | 1 + 2x\u{fffd}", "  |       ^"]
    );
    assert!("f(x) = x; x in 0..1 step 0,5".parse::<Task>().unwrap_err().to_string().contains("`1.5`"));
    assert!("f(x) = x; x in 0...5 step 1".parse::<Task>().unwrap_err().to_string().contains("two dots"));
}

#[test]
fn input_past_a_limit_is_refused() {
    let doubling = (0..40).fold("x".to_string(), |text, _| format!("diff(sin({text})*x, x)"));
    for text in [
        "(".repeat(100_000) + "x" + &")".repeat(100_000),
        "-".repeat(200) + "x",
        " ".repeat(17 << 20),
        "1e999999".into(),
    ] {
        assert!(text.parse::<Matrix>().unwrap_err().to_string().contains("limit"));
    }
    assert!(
        format!("f(x) = {doubling}; x in 0..1 points 2")
            .parse::<Task>()
            .unwrap_err()
            .to_string()
            .contains("limit")
    );
}

#[test]
fn the_limit_on_nesting_is_as_stated() {
    let nested = |open: &str, levels| (open.repeat(levels) + "x" + &")".repeat(levels)).parse::<Formula>();
    for open in ["(", "sin(", "erfc(", "bessel_j(0, ", "1 + 2*max(1, "] {
        assert!(nested(open, 100).is_ok() && nested(open, 101).is_err(), "{open}");
    }
}

#[test]
fn names_are_checked() {
    for names in [&["x", "x"][..], &["sin"], &["pi"], &["2x"], &["a b"], &[""]] {
        assert!(matches!(Scope::new(names), Err(FormulaError::Input { .. })), "{names:?}");
    }
}
