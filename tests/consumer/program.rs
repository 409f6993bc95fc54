//! A user's program, which `scripts/check-install` builds outside the checkout. It puts each name of the library for `LIBRARY`.

use LIBRARY::{Sign, LinearSolutions};

#[LIBRARY::differentiate(crate = LIBRARY)]
fn rosenbrock(x: f64, y: f64) -> f64 {
    (1.0 - x).powi(2) + 100.0 * (y - x * x).powi(2)
}

fn main() {
    let a = 1.5;
    let grid = LIBRARY::mcr_grid! { f(x, y) = a*sin(x + y); x in 0..=1 points 201; y in 0..=1 points 201; };
    assert!((grid[[100, 200]] - a * 1.5f64.sin()).abs() < 1e-13);

    assert_eq!(rosenbrock::gradient(1.0, 2.0), [-400.0, 200.0]);

    let (big, tiny) = (1e300, 5e-324);
    assert_eq!(LIBRARY::exact_sign!((big + tiny) ^ 2 - big ^ 2), Sign::Positive);

    assert_eq!(LIBRARY::mcr_solve!([[1, 1], [1, a - 1 / 2]], [2, 3]), Ok(LinearSolutions::None));
}
