use mcr_symbolic::explain::explain;
use mcr_symbolic::syntax::parse;

use crate::tokenize;

use crate::{formula, task, text, try_task};

fn read(written: &str) -> String {
    let task = formula(written);
    text(&task, task.components[0])
}

#[test]
fn precedence() {
    assert_eq!(read("-x^2"), read("-(x^2)"));
    assert_eq!(read("x^y^2"), read("x^(y^2)"));
    assert_eq!(read("x**-y*2"), read("(x^(-y))*2"));
    assert_eq!(read("x - y - 1"), "x - y - 1");
    assert_eq!(read("x/(y/2) - (y - 1)"), "x/(y/2) - (y - 1)");
    assert_eq!(read("-x.sin().powi(2)"), "-sin(x)^2");
    assert_eq!(
        read("if x > 0 || y >= 0 && !(x == y) { 1 } else { 2 }"),
        "if 0 < x || 0 <= y && !(x == y) { 1 } else { 2 }"
    );
}

#[test]
fn literals_are_exact() {
    assert_eq!(read("0.1 + 0.2"), "3/10");
    assert_eq!(read("1_0.5e-1 + 0x10 + 0b11u8 + 2."), "441/20");
    assert_eq!(read("0.1f64"), "0.1f64");
    assert_eq!(read("0.1f32"), "13421773/134217728");
}

#[test]
fn host_values_are_whole_paths_and_each_is_read_once() {
    let task = formula(
        "p.x*v[0] + p.x.sin() + std::f64::consts::E + m.get(1).0 + v.len() + g::<2>(x) + s.at(y) + *r",
    );
    assert_eq!(
        task.names.parameters,
        ["p.x", "v[0]", "std::f64::consts::E", "m.get(1).0", "v.len()", "*r", "h"]
    );
    assert_eq!(task.names.functions, ["g::<2>", "s.at"]);
}

#[test]
fn bindings_nest_and_shadow() {
    assert_eq!(
        read("let r = x + y; let r = r*r; if x < 0 { let r = 2; r } else { r }"),
        "if x < 0 { 2 } else { (x + y)*(x + y) }"
    );
    let vector = task("let v = [x, 1]; f(x) = 2*v - [v[1], 0]; x in 0..1 points 2");
    assert_eq!(
        vector.components.iter().map(|&node| text(&vector, node)).collect::<Vec<_>>(),
        ["2*x - 1", "2"]
    );
}

#[test]
fn errors_point_at_their_tokens() {
    for (written, at_fault, message) in [
        ("f(x) = x y; x in 0..1 points 2", "y", "expected an operator or `;`"),
        ("f(x) = 0 < x < 1; x in 0..1 points 2", "<", "comparisons do not chain"),
        ("let g(u) = u; f(x) = g + x; x in 0..1 points 2", "g", "needs its arguments"),
        ("f(x) = if x { 1 } else { 2 }; x in 0..1 points 2", "x", "expected a condition"),
        ("f(x) = hypot([x], 1); x in 0..1 points 2", "[x]", "found a vector"),
        ("f(x) = [x] + [x, 1]; x in 0..1 points 2", "[x] + [x, 1]", "1 and 2 components"),
        ("f(x) = v[x]; x in 0..1 points 2", "x", "cannot index"),
        ("f(x) = r; let r = x; x in 0..1 points 2", "r", "used before this `let`"),
        ("x in 0..r step 1; let r = 5; f(x) = x/r", "r", "used before this `let`"),
        ("let x = 5; f(x) = x^2; x in 0..4 step 1", "x", "is an axis"),
        ("f(x) = n.pow(2^3); x in 0..4 step 1", "^", "no power"),
        ("f(x) = det([[x, 1], [2]]); x in 0..1 points 2", "[2]", "vector of 2"),
        ("f(x, y) = x; x in 0..1 points 2; y in 0..2*x points 2", "2*x", "cannot depend on an axis"),
        ("f(x) = x; x in 0..1 points 2.5", "2.5", "not whole"),
        ("f(x) = x; x in 0..1 step 1 - 1", "1 - 1", "the step is zero"),
        ("f(x) = x; x in 0..1 points 2; tolerance t", "t", "must be a literal"),
        ("f(x) = x; x in 0..1 points 2; tolerance 1", "1", "at least 0 and below 1"),
        ("f(x) = x; x in 0..1 points 2; tolerance -1e-400", "-1e-400", "at least 0 and below 1"),
        ("f(x) = x; x in 0..1 points 2; into i32", "i32", "a type to round to"),
        ("f(x) = x; x in 0..1 points 2; into u8; into u8", "into", "given twice"),
        ("f(x) = x; x in 0..1 points 2; into u8; as f32", "into u8", "this grid works in `f32`"),
        ("f(x) = x; x in 0..1 points 2; as Interval; into f32", "into f32", "works in `Interval`"),
        ("f(x) = I*x; x in 0..1 points 2; as Complex<f64>; into i16", "into i16", "cannot hold a complex"),
        ("f(x) = x; x in 0..1 points 2; into Complex<f32>", "into Complex<f32>", "this one is real"),
        ("f(x) = x; x in 0..1 points 2; as Complex<f64>; into Complex<f64>", "f64", "`<f32>`"),
        ("f(x, y) = x; order x, x", "order x, x", "each axis once"),
        ("f(x) = 1e5000; x in 0..1 points 2", "1e5000", "limit"),
    ] {
        let (tokens, error) = (tokenize(written), try_task(written).err().unwrap());
        assert!(error.message.contains(message), "{written}: {}", error.message);
        let spelling = |tokens: &[_]| format!("{tokens:?}").replace("true", "false");
        assert_eq!(spelling(&tokens[error.tokens]), spelling(&tokenize(at_fault)), "{written}");
    }
}

#[test]
fn a_tolerance_may_be_zero() {
    assert_eq!(try_task("f(x) = x; x in 0..1 points 2; tolerance 0").unwrap().tolerance, Some(0.0));
}

#[test]
fn damaged_tasks_never_panic() {
    let whole = "let r = hypot(x, y); f(x, y) = [if r > 0 && k { g::<2>(x)/r^2 } else { *p.q[0] }, -x.sin()^{ n }][1]; \
                 x in -1..=1 points n; y in 0..2*pi step 0.1; as f32; order y, x; delay off; tolerance 1e-3;";
    let (original, mut accepted) = (tokenize(whole), 0);
    for seed in 0..6000 {
        let (mut rng, mut tokens) = (fastrand::Rng::with_seed(seed), original.clone());
        for _ in 0..rng.u8(1..4) {
            let at = rng.usize(..tokens.len());
            match rng.u8(..8) {
                0 => tokens.truncate(at + 1),
                1..4 if tokens.len() > 1 => drop(tokens.remove(at)),
                _ => tokens[at] = original[rng.usize(..original.len())].clone(),
            }
        }
        match parse(&tokens) {
            Ok(mut task) => accepted += usize::from(explain(&mut task).contains("plan")),
            Err(error) => assert!(
                error.tokens.end <= tokens.len() && !error.tokens.is_empty() && !error.hint.is_empty(),
                "{error:?}"
            ),
        }
    }
    assert!(accepted > 50);
}
