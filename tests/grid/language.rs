use std::cell::Cell;
use std::f64::consts::{E, PI};

use mcr::{Grid, mcr_grid};

use crate::assert_near_plain;

macro_rules! at {
    ($point:expr => $($formula:tt)*) => {
        mcr_grid! { f(x) = $($formula)*; x in $point..=$point points 1 }[[0]]
    };
}

#[test]
fn a_constant_keeps_the_shape() {
    for count in [3, 200] {
        let grid = mcr_grid! { f(x, y) = 1; x in 0..1 points count; y in 0..1 points count + 1; };
        assert_eq!((grid.shape(), grid.into_vec()), ([count, count + 1], vec![1.0; count * (count + 1)]));
    }
}

#[test]
fn precedence_and_powers() {
    assert_eq!(at!(3 => -x^2), -9.0);
    assert_eq!(at!(0 => 3^0.5^2), 1.3160740129524924);
    assert_eq!([at!(0 => x^0), at!(-2 => x^0), at!(-0.5 => x^2), at!(2 => x**-2)], [1.0, 1.0, 0.25, 0.25]);
    assert_eq!([at!(0 => 1/2), at!(0 => 0.1 + 0.2), at!(0 => 3*0.1f64)], [0.5, 0.3, 3.0 * 0.1]);
    let (minus_one, signs) = (-1, [1.0, -1.0].repeat(5000));
    assert_eq!(mcr_grid! { f(i) = (-1)^i; i in 0..10_000 step 1; }.into_vec(), signs);
    assert_eq!(mcr_grid! { f(i) = minus_one^i; i in 0..10_000 step 1; }.into_vec(), signs);
}

#[test]
fn functions_that_rust_lacks() {
    assert_eq!(
        [at!(-8 => root(x, 3)), at!(1e300 => root(x, 5)), at!(20 => factorial(x))],
        [-2.0, 1e60, 2432902008176640000.0]
    );
    assert_eq!(
        [at!(-3 => sign(x)), at!(0 => sign(x)), at!(171 => factorial(x)), at!(E => log(x))],
        [-1.0, 0.0, f64::INFINITY, 1.0]
    );
    for undefined in [
        at!(-8 => root(x, 2)),
        at!(0.5 => factorial(x)),
        at!(-1 => 0*sqrt(x)),
        at!(0 => x/x),
        at!(-1e5 => acosh(x)),
    ] {
        assert!(undefined.is_nan());
    }
    assert_eq!([at!(-2 => sqrt(x^2)), at!(-1 => ln(x^2))], [2.0, 0.0]);
    let nan = f64::NAN;
    assert!(at!(1 => nan*x - nan*x).is_nan() && at!(1 => 0*nan).is_nan());
}

#[test]
fn rust_values_of_every_form() {
    struct Body {
        mass: f32,
        place: (i64, usize),
    }
    impl Body {
        fn pull(&self, distance: f64) -> f64 {
            f64::from(self.mass) / distance
        }
    }
    let (body, list, e, tau, upper) = (Body { mass: 2.0, place: (-3, 4) }, vec![0.5, 7.0], 10, &100u8, true);
    assert_eq!(at!(1 => body.mass*body.place.0 + body.place.1 + list[1]*list.len() + e + tau + *tau), 222.0);
    assert_eq!(at!(4 => body.pull(x) + f64::max(x, 9) + x.clamp(0, 1) + { list.iter().sum::<f64>() }), 18.0);
    assert_eq!(
        [at!(1 => PI - pi), at!(1 => std::f64::consts::E), at!(1 => if upper && x > 0 { 1 } else { 2 })],
        [0.0, E, 1.0]
    );
}

#[test]
fn a_function_in_a_field_and_a_borrowed_condition() {
    let (holder, flag) = ((f64::recip as fn(f64) -> f64,), &true);
    assert_eq!(at!(4 => if flag { (holder.0)(x) + 2*{ holder.0 }(x) } else { 0 }), 0.75);
}

#[test]
fn each_value_is_read_once() {
    let reads = Cell::new(0);
    let next = || reads.replace(reads.get() + 1);
    let grid = mcr_grid! { let k = { next() + 5 }; f(x) = k*x + k + next() + next(); x in 0..2*k step 1; };
    assert_eq!((reads.get(), grid.len(), grid[[1]]), (2, 10, 12.0));
}

#[test]
fn a_users_function_is_hoisted_and_called_only_under_its_condition() {
    let (table, calls) = ([1.0, 2.0, 4.0], Cell::new(0));
    let look_up = |index: f64| {
        calls.set(calls.get() + 1);
        table[index as usize]
    };
    let grid = mcr_grid! {
        f(i, y) = if i >= 3 { 0 } else if look_up(i) > 1 { sin(i*y) } else { -1 };
        i in 0..50 step 1;
        y in 0..1 points 400;
    };
    // Each probe and the fill call it for each i, and so does each repair. A loop that did not hoist it would call it 1,200 times.
    assert!(calls.get() < 100, "{calls:?}");
    assert_near_plain(&grid, |[i, y]| match i {
        3.0.. => 0.0,
        1.0.. => (i * y).sin(),
        _ => -1.0,
    });
}

#[test]
fn a_users_function_may_evaluate_a_grid_of_its_own() {
    let total =
        |scale: f64| mcr_grid! { f(t) = sin(scale*t); t in 0..1 points 500; }.as_slice().iter().sum::<f64>();
    let grid = mcr_grid! { f(x, y) = total(x)*cos(x + y); x in 0..1 points 10; y in 0..1 points 200; };
    let totals: Vec<f64> = grid.axis(0).points().map(total).collect();
    assert_near_plain(&grid, |[x, y]| totals[(10.0 * x).round() as usize] * (x + y).cos());
}

#[test]
fn bindings_before_and_inside_the_definition() {
    let before = mcr_grid! { let r = x^2 + 1; f(x) = r/2; x in 0..3 step 1; };
    let inside = mcr_grid! { f(x) = let r = x^2 + 1; r/2; x in 0..3 step 1; };
    let block = mcr_grid!(f(x) = { let r = x^2 + 1; r/2 }; x in 0..3 step 1);
    assert!(before.as_slice() == [0.5, 1.0, 2.5] && before == inside && inside == block);
}

#[test]
fn vectors_and_single_precision() {
    for count in [3, 150] {
        let grid: Grid<[f32; 3], 2> = mcr_grid! { f(u, v) = 2*[u, v, 1] - [0, 0, u*v]; u in 0..1 points count; v in 0..1 points count; as f32; };
        let plain = grid
            .axis(0)
            .points()
            .flat_map(|u| grid.axis(1).points().map(move |v| [2.0 * u, 2.0 * v, 2.0 - u * v]));
        assert!(plain.eq(grid.as_slice().iter().copied()));
    }
    // The nearest double to this literal is halfway between two singles.
    assert_eq!(
        mcr_grid! { f(x) = 1.00000005960464477539062501; x in 0..1 points 1; as f32; }[[0]],
        1.0 + f32::EPSILON
    );
}

#[test]
fn six_axes() {
    let grid = mcr_grid! {
        f(a, b, c, d, e, g) = sin(a*g + b + c*d*e) + exp(b - e)*cos(a*c) + a*b*c*d*e*g;
        a in 0..1 points 3; b in 0..1 points 4; c in 1..0 points 2; d in 0..1 points 5; e in -1..1 points 3; g in 0..2 points 45;
    };
    let plain = |[a, b, c, d, e, g]: [f64; 6]| {
        (a * g + b + c * d * e).sin() + (b - e).exp() * (a * c).cos() + a * b * c * d * e * g
    };
    assert!(assert_near_plain(&grid, plain) > 0);
}

#[test]
fn a_high_power_compiles_to_direct_evaluation() {
    let grid = mcr_grid! { f(x, y, z) = (x + y + z)^200; x in 0..1 points 9; y in 0..1 points 9; z in 0..1 points 9; };
    assert_near_plain(&grid, |[x, y, z]| (x + y + z).powf(200.0));
    let plan = mcr::mcr_explain! { f(x, y) = (x + y)^200; x in 0..1 points 9; y in 0..1 points 9; };
    assert!(plan.contains("1 operation, vector power"), "{plan}");
}
