//! The tasks of Kislenkov, Mitrofanov and Zima, at their sizes.

use mcr::{mcr_explain, mcr_grid};

use crate::{assert_near_plain, points};

#[test]
fn tasks_1_to_4() {
    let grid = mcr_grid! { f(x, y) = sin(x + y); x in -1..=1 points 100; y in -1..=1 points 100; };
    assert!(assert_near_plain(&grid, |[x, y]| (x + y).sin()) > 0);
    let grid = mcr_grid! { f(x, y) = 1.3^x*sin(y); x in -1..=2*pi points 100; y in 0..=pi points 100; };
    assert_near_plain(&grid, |[x, y]| 1.3f64.powf(x) * y.sin());
    let grid = mcr_grid! { f(x, y) = x*exp(-x^2 - y^2); x in -2..=2 points 100; y in -2..=2 points 100; };
    assert!(assert_near_plain(&grid, |[x, y]| x * (-x * x - y * y).exp()) > 0);
    let grid = mcr_grid! { f(x, y) = 1.3^(1.2*x - 1)*cos(1.5*x)*sin(1.5*y); x in -2..=2 points 100; y in -2..=2 points 100; };
    assert_near_plain(&grid, |[x, y]| 1.3f64.powf(1.2 * x - 1.0) * (1.5 * x).cos() * (1.5 * y).sin());
}

#[test]
fn tasks_5_and_6() {
    let plain = |[x, y, u]: [f64; 3]| 1.3f64.powf(x) * (u * y).sin();
    let grid = mcr_grid! { f(x, y, u) = 1.3^x*sin(u*y); x in -1..=2*pi points 50; y in 0..=pi points 50; u in 1..=8 points 20; };
    assert_near_plain(&grid, plain);
    let grid = mcr_grid! { f(x, y, u) = [x, y, 1.3^x*sin(u*y)]; x in 1..=3 points 50; y in 1..=4 points 50; u in 1..=2 points 20; };
    assert!(
        points(&grid).all(|(point, value)| value[..2] == point[..2]
            && (value[2] - plain(point)).abs() < 48.0 * f64::EPSILON)
    );
}

#[test]
fn task_7_is_a_hidden_constant() {
    macro_rules! task_7 {
        ($macro:ident) => {
            $macro! {
                f(x, y) = sin(cos(sin(exp(x^15 - y^15 + x^3 - x^15 + y^15 - x^3) - 1)*(x^5 - 5*y)));
                x in 0..=1 points 100;
                y in 0..=1 points 100;
            }
        };
    }
    assert_eq!(task_7!(mcr_grid).into_vec(), [1f64.sin(); 10_000]);
    assert!(task_7!(mcr_explain).contains("chains      sin(1)\n"));
}

#[test]
fn example_1_in_either_order() {
    let plain = |[j, i]: [f64; 2]| (j * j * j - 5.0 * j * j + 1.0).exp2() * (i * i - 1.0);
    assert_near_plain(
        &mcr_grid! { f(j, i) = 2^(j^3 - 5*j^2 + 1)*(i^2 - 1); j in 0..9 step 1; i in 0..999 step 1; order i, j; },
        plain,
    );
    assert_near_plain(
        &mcr_grid! { f(j, i) = 2^(j^3 - 5*j^2 + 1)*(i^2 - 1); j in 0..9 step 1; i in 0..999 step 1; delay off; },
        plain,
    );
    assert!(
        mcr_explain! { f(j) = 2^(j^3 - 5*j^2 + 1); j in 0..9 step 1; }.contains("{2,*,1/16,*,1/16,*,64}_j")
    );
}
