//! Proves that the diagonals of a parallelogram bisect each other, and finds the degenerate cases in which they need not.

use mcr::cases::{Closure, FieldElement};
use mcr::formula::FormulaError;

type Point<'a> = [FieldElement<'a>; 2];

/// Zero if ab and cd are parallel.
fn cross<'a>([a, b, c, d]: [&Point<'a>; 4]) -> FieldElement<'a> {
    (&b[0] - &a[0]) * (&d[1] - &c[1]) - (&b[1] - &a[1]) * (&d[0] - &c[0])
}

fn main() -> Result<(), FormulaError> {
    let cases = Closure::rationals().all_cases(|field| {
        let [u, v, w, x, y] = ["u", "v", "w", "x", "y"].map(|name| field.parameter(name));
        let zero: FieldElement<'_> = field.integer(0);
        let [a, b, d]: [Point<'_>; 3] = [[zero.clone(), zero.clone()], [u, zero.clone()], [v, w]];
        let (c, meeting): (Point<'_>, Point<'_>) = ([&b[0] + &d[0], d[1].clone()], [x, y]);

        // The hypotheses: the point is on both diagonals.
        field.are_equal(&cross([&a, &c, &a, &meeting]), &zero);
        field.are_equal(&cross([&b, &d, &b, &meeting]), &zero);
        if 2 * &meeting[0] == c[0] && 2 * &meeting[1] == c[1] { "holds" } else { "fails" }
    })?;
    println!("The corners are (0, 0), (u, 0), (u + v, w) and (v, w), and (x, y) is on both diagonals.");
    println!(
        "The claim is that (x, y) is their midpoint. It fails only where the figure is flat: u = 0 or w = 0.\n\n{cases}"
    );

    let is_flat = |case: &mcr::cases::Case<&str>| {
        case.equal.iter().any(|test| ["u", "w"].contains(&test.to_string().as_str()))
    };
    assert!(cases.iter().all(|case| case.value == "holds" || is_flat(case)));
    Ok(())
}
