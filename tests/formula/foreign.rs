//! The notations of other systems.

use mcr::cases::Closure;
use mcr::formula::{FormulaError, Matrix, Reading, Scope, Task, warnings};

use crate::scope;

#[track_caller]
fn assert_same(foreign: &str, plain: &str) {
    let scope = Scope::infer([foreign]).unwrap_or_else(|error| panic!("{foreign}: {error}"));
    assert_eq!(scope.variables(), Scope::infer([plain]).unwrap().variables(), "{foreign}");
    assert_eq!(scope.parse_matrix(foreign), Ok(scope.parse_matrix(plain).unwrap()), "{foreign}");
}

#[test]
fn what_had_no_meaning_has_its_writers() {
    for (foreign, plain) in [
        ("np.sin(x) + math.pi*numpy.exp(-x**2) - np.e**x", "sin(x) + pi*exp(-x^2) - exp(x)"),
        (
            "np.arctan2(y, x) + arcsinh(x) + power(x + 1, 2) + pow(2, x)",
            "atan2(y, x) + asinh(x) + (x + 1)^2 + 2^x",
        ),
        (
            "np.where((x > 0) & (y == 1), np.log1p(x), sgn(y))",
            "if x > 0 && y == 1 { ln1p(x) } else { sign(y) }",
        ),
        ("math.log(x, 2) + scipy.special.erf(np.maximum(x, 0))", "log2(x) + erf(max(x, 0))"),
        ("1 + np.abs(x)*3 // 2**y - (7 // 2)", "1 + floor(abs(x)*3/2^y) - floor(7/2)"),
        ("array([[1., 2.],\n       [3., -4.]], dtype=float32)", "[[1, 2], [3, -4]]"),
        ("[[ 1. -2.\n  5e-1]\n [ 3.  4. 0.]]", "[[1, -2, 0.5], [3, 4, 0]]"),
        ("[1 2; 3 -4]", "[[1, 2], [3, -4]]"),
        ("[a, b - 1; sin (c) -d;]", "[[a, b - 1], [sin(c), -d]]"),
        ("[1 2\n 3 4]", "[[1, 2], [3, 4]]"),
        ("[1; 2]", "[1, 2]"),
        ("x.^2 .* y./(x + 1).^3", "x^2*y/(x + 1)^3"),
        ("{{a, b}, {c, d}}", "[[a, b], [c, d]]"),
        ("{{1, I}, {2I, E^x}}", "[[1, 1j], [2j, exp(x)]]"),
        (
            "2 x Sin[Pi x]^2 + Log[2, x] + ArcTan[x, y] + ArcCos[Sqrt[x]]",
            "2*x*sin(pi*x)^2 + log2(x) + atan2(y, x) + acos(sqrt(x))",
        ),
        (
            "=LOG(x) + ATAN2(x; y) + POWER(x, 2)*PI() + IF(x=1, 2, 3)",
            "log10(x) + atan2(y, x) + x^2*pi + if x == 1 { 2 } else { 3 }",
        ),
        ("2ⁿ + e⁻ᵃˣ² + x²ⁿ⁺¹", "2^n + exp(-a*x^2) + x^(2*n + 1)"),
        ("=log(x)", "log10(x)"),
        ("[[1.+2.j 1.5 -2.25j]\n [0.5 -3.]]", "[[1 + 2j, 1.5 - 2.25j], [0.5, -3]]"),
        ("np.array([(1, 2), (3, 4)])", "[[1, 2], [3, 4]]"),
    ] {
        assert_same(foreign, plain);
        assert_eq!(warnings(foreign), [], "{foreign}");
    }
    let scope = scope();
    assert_eq!(scope.parse("x² + eˣ"), scope.parse("x^2 + exp(x)"));
    assert!("f(x) = Sin[x]; x in 0..1 points 2".parse::<Task>().is_ok());
    let task: Task = "f(x) = np.exp(1j*x); x in 0..=np.pi points 2; as Complex<f64>".parse().unwrap();
    assert!((task.kernel::<mcr::Complex<f64>, 1>().unwrap().to_grid()[[1]] + 1.0).norm() < 1e-15);
}

#[test]
fn a_table_needs_no_brackets() {
    for table in [
        "1.5,2\n3,-4",
        "\u{feff}\"1.5\",\"2\"\r\n\r\n\"3\",\"-4\"\r\n,\r\n",
        "# a title\n1.5 , 2,\n3,\t-4,\n",
        "1.5\t2\n3\t-4\n",
        "  1.5   2\n  3    −4\n",
        "sep=;\n1,5;2\n3;-4",
        "\"1,5\",2\n3,-4",
        "1,5\t2\n3\t-4",
        "3/2|2\r3|-4",
        "```csv\n1.5,2\n3,-4\n```\n",
    ] {
        assert_same(table, "[[1.5, 2], [3, -4]]");
    }
    assert_same("a,b + 1\n\"max(c, 1)\",2", "[[a, b + 1], [max(c, 1), 2]]");
    assert_same("1\n2\n-3", "[1, 2, -3]");
    assert_same("1,2,3", "[[1, 2, 3]]");
}

#[test]
fn a_refusal_names_its_cause_at_its_place() {
    for (text, line, column, cause) in [
        ("1 + \\frac{1}{2}", 1, 5, "LaTeX is not read"),
        ("$x^2$", 1, 1, "LaTeX is not read"),
        ("foo(x)", 1, 1, "no function `foo`"),
        ("np.sin(x) + np.foo(x)", 1, 13, "no function `foo`"),
        ("Sin[x] + Foo[x]", 1, 10, "no function `Foo`"),
        ("np.euler_gamma", 1, 1, "no constant `euler_gamma`"),
        ("[1 2; 3]", 1, 5, "ragged"),
        ("a,b\n1,2\n3,4", 1, 1, "header"),
        ("1,2\n,4", 2, 1, "empty"),
        ("1,2\n3,NA", 2, 3, "no number"),
        ("1,2024-01-02\n3,4", 1, 3, "date"),
        ("1\t2,500\n3\t4", 1, 3, "thousands"),
        ("1.500;2,5\n3;4", 1, 1, "thousands"),
        ("#DIV/0!,2\n3,4\n5,6", 1, 1, "spreadsheet's error"),
        ("1,(2)\n3,4", 1, 3, "negative"),
        ("1 250.5,2\n3,4", 1, 3, "thousands"),
        ("1,000\n2,500", 1, 3, "thousands"),
        ("alice,1,2\nbob,2,4", 1, 1, "names of the rows"),
        ("[1. nan]", 1, 5, "no number"),
        ("1//2\n1//3", 1, 2, "comment or divide"),
        ("Jan-20,1\n2,3", 1, 1, "date"),
        ("1,500,000", 1, 2, "comma"),
        ("=-x^2", 1, 4, "spreadsheet"),
    ] {
        let error = text.parse::<Matrix>().expect_err(text);
        let FormulaError::Text { line: found_line, column: found_column, reason, .. } = &error else {
            panic!("{text}")
        };
        assert!((*found_line, *found_column) == (line, column) && reason.contains(cause), "{text}: {error}");
    }
    assert!(!"foo(x)".parse::<Matrix>().unwrap_err().to_string().contains("multiply"));
    assert!(
        "f(x) = 1j*x; x in 0..1 points 2"
            .parse::<Task>()
            .unwrap_err()
            .to_string()
            .contains("as Complex<f64>")
    );
}

#[test]
fn a_text_with_a_meaning_keeps_it_and_gets_a_warning() {
    for (text, kept, reading, other) in [
        ("1 - 7 // 2", "1 - 7", Reading::FloorDivision, "1 - floor(7/2)"),
        ("-a*b // c // 2 + 1", "-a*b", Reading::FloorDivision, "floor(floor(-a*b/c)/2) + 1"),
        ("x² + eˣ", "x^2 + eˣ", Reading::RaisedLetters, "x^2 + exp(x)"),
        ("[[1 -1 -1], [2 -2 -3]]", "[-1, -3]", Reading::SpacedEntries, "[[1, -1, -1], [2, -2, -3]]"),
        ("1\t-1\n-2\t-3\n", "-5", Reading::SpacedEntries, "[[1, -1], [-2, -3]]"),
        ("[[1, I], [2*I, -1]]", "[[1, I], [2*I, -1]]", Reading::ImaginaryUnit, "[[1, 1j], [2j, -1]]"),
        ("exp(i*x)", "exp(i*x)", Reading::ImaginaryUnit, "exp(1j*x)"),
        ("[2, 1\n-1, 2]", "[2, 0, 2]", Reading::SpacedEntries, "[[2, 1], [-1, 2]]"),
        ("ℯ^x", "ℯ^x", Reading::EulerNumber, "exp(x)"),
        ("E**x", "E^x", Reading::EulerNumber, "exp(x)"),
        ("LOG(100) + ATAN2(1, 2)", "ln(100) + atan2(1, 2)", Reading::Spreadsheet, "log10(100) + atan2(2, 1)"),
    ] {
        assert_same(text, kept);
        assert_eq!(Vec::from_iter(warnings(text).iter().map(|warning| warning.reading)), [reading], "{text}");
        assert_same(&reading.apply(text), other);
        assert_eq!(warnings(&reading.apply(text)), [], "{text}");
    }
    for text in [
        "x // the first variable",
        "x -1",
        "[x -1, y - 1]",
        "x²*y⁻¹ + log(x) # 7 // 2",
        "[[a, b, c], [d, e, f], [g, h, i]]",
        "let E = 2; E*x",
        "f(i) = 2^i; i in 0..9 step 1",
        "f(x) = exp(I*x); x in 0..9 step 1; as Complex<f64>",
    ] {
        assert_eq!(warnings(text), [], "{text}");
    }
}

#[test]
fn cases_know_the_imaginary_unit() {
    let rank = |text: &str| Closure::rationals().rank(&text.parse().unwrap()).map(|cases| cases.to_string());
    assert_eq!(rank("[[1, 1j], [1j, -1]]").unwrap(), "1 always\n");
    assert_eq!(rank("[[1, 1j], [1, a]]").unwrap(), "1 if a - 1j = 0\n2 if a - 1j != 0\n");
    assert!(rank("[1/(1 + 1j^2)]").is_err());
    let wave: mcr::formula::Formula = "exp(1j*x)".parse().unwrap();
    assert_eq!(wave.derivative("x").unwrap().to_string(), "1j*exp(1j*x)");
    assert!(wave.abs().derivative("x").is_err() && "diff(abs(1j*x), x)".parse::<Matrix>().is_err());
    let matrix: Matrix = "[[1j]]".parse().unwrap();
    assert!(matrix.evaluate::<f64>(&[]).is_err() && matrix.lu().is_err() && matrix.to_c("f").is_err());
}

#[test]
fn no_mixture_of_notations_panics() {
    let pieces: Vec<&str> =
        "[ ] [ ] ( ) { } , ; \t \n // . ^ - = \" 1 2,5 x I E ˣ ² np. Sin where LOG log array 1j | & \\ # if"
            .split(' ')
            .chain([" "; 4])
            .collect();
    let mut rng = fastrand::Rng::with_seed(8);
    for _ in 0..20_000 {
        let text: String = (0..rng.usize(..12)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        let (before, found) = (text.parse::<Matrix>(), warnings(&text));
        for reading in
            [Reading::FloorDivision, Reading::SpacedEntries, Reading::RaisedLetters, Reading::Spreadsheet]
        {
            let _ = reading.apply(&text).parse::<Matrix>();
        }
        assert!(
            before.is_err() || found.iter().all(|warning| warning.reading.apply(&text) != text),
            "{text:?}"
        );
    }
}
