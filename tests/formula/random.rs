//! Seeded properties of the readers and the printer.

use fastrand::Rng;
use mcr::formula::{Formula, Matrix, Task};

use crate::scope;

fn formula(rng: &mut Rng, depth: u32) -> String {
    if depth == 0 || rng.u8(..7) == 0 {
        return ["x", "y", "z", "2", "(-3)", "(1/2)", "(-2/3)", "pi", "e", "0.1f64", "1e-3"][rng.usize(..11)]
            .into();
    }
    let (choice, [a, b, c]) = (rng.u8(..12), [(); 3].map(|()| formula(rng, depth - 1)));
    match choice {
        0..7 => format!("({a} {} {b})", ["+", "-", "*", "/", "^", "*", "-"][usize::from(choice)]),
        7 => format!("(-{a})"),
        8 => format!("{}({a})", ["sin", "exp", "abs", "ln"][rng.usize(..4)]),
        9 => format!("atan2({a}, {b})"),
        10 => format!(
            "(if {a} {} x {{ {b} }} else {{ {c} }})",
            ["<", ">=", "!=", "== y ||  y <"][rng.usize(..4)]
        ),
        _ => format!("(if !(x < y && {a} > 0) {{ {b} }} else {{ {c} }})"),
    }
}

#[test]
fn printed_formulas_read_back_and_need_each_bracket() {
    for seed in 0..1500 {
        let scope = scope();
        let formula = scope.parse(&formula(&mut Rng::with_seed(seed), 4)).unwrap();
        let text = formula.to_string();
        assert_eq!(scope.parse(&text).unwrap(), formula, "{text}");
        let mut open = Vec::new();
        for (at, character) in text.char_indices() {
            open.extend((character == '(').then_some(at));
            // Those around a branch are kept for the reader.
            if let Some(start) =
                open.pop_if(|_| character == ')').filter(|&start| !text[start..].starts_with("(if"))
            {
                let bare = format!("{} {} {}", &text[..start], &text[start + 1..at], &text[at + 1..]);
                assert_ne!(scope.parse(&bare).ok().as_ref(), Some(&formula), "{text}");
            }
        }
    }
}

#[test]
fn derivatives_agree_with_difference_quotients() {
    let mut compared = 0;
    for seed in 0..900 {
        let mut rng = Rng::with_seed(seed);
        let formula = scope().parse(&formula(&mut rng, 3)).unwrap();
        let [x, y, z] = [(); 3].map(|()| 0.5 + rng.f64());
        let at = |step: f64| formula.evaluate(&[x + step, y, z]).unwrap();
        let [rough, fine] = [1e-4, 1e-5].map(|step| (at(step) - at(-step)) / (2.0 * step));
        // A quotient is off by about 1e-11 times the value.
        if (rough - fine).abs() < 1e-6 * fine.abs() && fine.abs() > 1e-2 && at(0.0).abs() < 1e3 {
            let slope = formula.derivative("x").unwrap().evaluate(&[x, y, z]).unwrap();
            assert!((slope - fine).abs() <= 1e-5 * fine.abs(), "{formula}: {slope}, {fine}");
            compared += 1;
        }
    }
    assert!(compared > 150, "{compared}");
}

#[test]
fn damaged_text_never_panics() {
    let texts = [
        "\u{feff}let r = hypot(x, y); # note\r\nf(x, y) = [if r > 0 && a ≤ 2 { Sin(x)/r² } else { −.5·π }, -x.sin()**1E-3][1];\n x in -1..=1 points n; y in 0..2*pi step 0.1; as f32; order y, x",
        "let t = diff(e^x, x); Matrix([[t, det([[a, 1], [√(b), 0x1f]])], [x⁻¹, {2}]]);",
        r#"<?xml version="1.0"?><OMOBJ><OMA><OMS cd="arith1" name="plus"/><OMV name="é"/><OMF dec="1.5"/><OMI> -x1F </OMI></OMA></OMOBJ>"#,
    ];
    let (alphabet, mut accepted): (Vec<char>, _) = (texts.concat().chars().collect(), 0);
    for seed in 0..12_000 {
        let (mut rng, mut text): (_, Vec<char>) =
            (Rng::with_seed(seed), texts[seed as usize % 3].chars().collect());
        for _ in 0..rng.u8(1..4) {
            let at = rng.usize(..text.len());
            match rng.u8(..8) {
                0 => text.truncate(at + 1),
                1..3 if text.len() > 1 => drop(text.remove(at)),
                3..5 => text.insert(at, alphabet[rng.usize(..alphabet.len())]),
                _ => text[at] = alphabet[rng.usize(..alphabet.len())],
            }
        }
        let text = String::from_iter(text);
        let errors =
            [text.parse::<Task>().err(), text.parse::<Matrix>().err(), text.parse::<Formula>().err()];
        accepted += errors.iter().filter(|error| error.is_none()).count();
        assert!(errors.iter().flatten().all(|error| !error.to_string().is_empty()));
    }
    assert!(accepted > 300, "{accepted}");
}
