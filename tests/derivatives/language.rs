//! The Rust that a body may hold.

use std::f64::consts::PI;

use mcr::differentiate;

use crate::{check, check_body};

const POINTS: [[f64; 2]; 4] = [[0.3, 0.7], [1.4, -0.6], [-0.8, 1.9], [-1.2, -0.35]];

#[test]
fn smooth_methods() {
    check_body!(POINTS, |x, y| {
        x.sin() * y.cos() + (x * y / 2.0).tan() + x.sinh() / y.cosh() + (x - y).tanh()
    });
    check_body!(POINTS, |x, y| {
        (x / 3.0).asin() * (y / 3.0).acos() + x.atan() * y.asinh() + (2.0 + x * x).acosh() * (y / 2.5).atanh()
    });
    check_body!(POINTS, |x, y| {
        x.exp() * y.exp2()
            + (x * y).exp_m1()
            + (x * x).ln() * (y * y).log2()
            + (3.0 + x).log10() * (y * y).ln_1p()
    });
    check_body!(POINTS, |x, y| {
        (2.0 + x).sqrt() * y.cbrt() + x.hypot(y) * y.atan2(x) + x.recip() + (3.0 + x).log(3.0 + y)
    });
    check_body!(POINTS, |x, y| {
        (2.0 + x).powf(y) + x.powi(5) * y.powi(-3) + (2.0 + y).powf(0.1) + 2f64.powf(x) + (x * x).powf(x * x)
    });
    check_body!(POINTS, |x, y| {
        x.mul_add(y, x * x) + x.mul_add(x, 1.0) * x.to_degrees() * y.to_radians() + x.midpoint(y * y)
    });
    check_body!(POINTS, |x, y| {
        let (sine, cosine) = (x * y).sin_cos();
        f64::powi(sine, 2) * <f64>::exp(cosine)
            + std::primitive::f64::hypot(x, 2.0)
            + (2.0 + x).powf((2.0 + x).ln())
    });
}

#[test]
fn piecewise_methods() {
    check_body!(POINTS, |x, y| {
        (x * y).abs() + x.min(y * y) * y.max(x.sin()) + (x * y).clamp(-0.5, y * y) + f64::max(0.0, x)
    });
    check_body!(POINTS, |x, y| {
        x * y.floor()
            + y * x.ceil()
            + x * y.round()
            + y * x.trunc()
            + x * y.fract()
            + y * (2.0 * x).round_ties_even()
    });
    check_body!(POINTS, |x, y| {
        x * y.signum()
            + (x * x).copysign(y)
            + (7.0 * x * y) % 1.3
            + (1.3 * x).rem_euclid(y)
            + x * (1.3 * x).div_euclid(y)
    });
    check_body!(POINTS, |x, y| {
        if x.is_sign_negative() && y.is_finite() && !y.is_nan() || y.is_infinite() { x * y } else { y / x }
    });
}

#[test]
fn bindings_and_assignments() {
    check_body!(POINTS, |x, y| {
        let x = x * 2.0;
        let (mut a, [b, _, c]) = (x.sin(), [y, 1.0, x * y]);
        a += b;
        a *= c;
        a -= -x;
        a /= 3.0 + y;
        let late;
        {
            let a = a * a;
            late = a + b;
        }
        let mut pair = (late, [a, c]);
        pair.1[0] += pair.0;
        (pair.0, a) = (a, pair.1[0]);
        std::mem::swap(&mut a, &mut pair.1[1]);
        let target = &mut pair.0;
        *target *= *target;
        let [first, ..] = &pair.1;
        a * pair.0 + first * pair.1[1]
    });
}

#[test]
fn branches_and_early_returns() {
    check_body!(POINTS, |x, y| {
        if x > 1.0 {
            return x * y;
        }
        let mut scale = 2.0;
        let is_low = y < 0.0 || (0.0..0.5).contains(&x);
        if is_low && x != y {
            if x < -1.0 {
                return scale * x.exp();
            }
            scale = y;
        } else if !is_low & (x <= 0.0) {
            scale += x;
        }
        let power = if is_low { 2 } else { 3 };
        let [a, b] = if x < y { [x, y] } else { [y, x] };
        assert!(a <= b, "sorted");
        scale * a.powi(power) * b + f64::from(x > 0.0) * y + (is_low as u8) as f64 * x
    });
}

#[test]
fn constants_and_casts() {
    const GAIN: f64 = 1.5;
    static TABLE: [f64; 3] = [0.5, 2.0, -1.0];
    fn lookup(index: usize) -> f64 {
        TABLE[index]
    }
    check_body!(POINTS, |x, y| {
        use std::f64::consts::E;
        const N: usize = 7 / 2;
        let half = (N / 2) as f64 / 2.0;
        let mut weights = [0.0; N];
        weights[N - 1] = GAIN * PI.sqrt();
        let unit = match N {
            3 => E,
            _ => f64::NAN,
        };
        weights[2] * x.powi(N as i32) + half * lookup(N - 1) * y * unit + TABLE[1] * x * y / f64::from(3u8)
    });

    #[differentiate]
    fn single(x: f32, y: f64) -> f32 {
        (f64::from(x) * y) as f32 + 0.5 * x * x
    }
    assert_eq!(single::gradient(2f32, 3.0), [5.0, 2.0]);
}

#[test]
fn closures_and_inner_functions() {
    check_body!(POINTS, |x, y| {
        fn cube(t: f64) -> f64 {
            t * t * t
        }
        let mut shift = y;
        let before = move |t: f64| {
            if t < 0.0 {
                return t * shift;
            }
            t + shift
        };
        shift *= 2.0;
        let twice = |t| before(before(t));
        twice(x) * cube(shift) + cube(1.5) * [x, y].map(f64::sin)[1]
    });
}

#[test]
fn arrays_and_tuples_in_and_out() {
    #[differentiate]
    fn mixed(m: &[[f64; 2]; 2], (a, b): (f64, &f64), mut v: [f64; 2]) -> ([f64; 2], f64) {
        v[0] *= a;
        (std::array::from_fn(|i| m[i][0] * v[0] + m[i][1] * v[1]), a * b)
    }
    let plain = |p: [f64; 8]| {
        let (product, scalar) = mixed(&[[p[0], p[1]], [p[2], p[3]]], (p[4], &p[5]), [p[6], p[7]]);
        [product[0], product[1], scalar]
    };
    check(&mixed::new(), plain, [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8]);
    let (value, jacobian) = mixed::value_and_jacobian(&[[1.0, 2.0], [3.0, 4.0]], (5.0, &6.0), [7.0, 8.0]);
    assert_eq!((value, jacobian[2]), (([51.0, 137.0], 30.0), [0.0, 0.0, 0.0, 0.0, 6.0, 5.0, 0.0, 0.0]));
}

#[derive(PartialEq)]
enum Kind {
    Soft,
    Hard(f64),
}

struct Spring {
    kind: Kind,
    rest: Vec<f64>,
}

#[differentiate]
fn energy(x: f64, spring: &Spring, #[constant] stiffness: f64, index: usize, shape: fn(f64) -> f64) -> f64 {
    assert!(stiffness > 0.0, "the stiffness is {stiffness}");
    let Spring { kind, rest } = spring;
    let rest = if index < rest.len() { rest[index] } else { 0.0 };
    let limit = if let Kind::Hard(limit) = kind { *limit } else { f64::INFINITY };
    if matches!(kind, Kind::Soft) && spring.rest.is_empty() {
        return x;
    }
    shape(stiffness) * (x - rest).min(limit).powi(2)
}

#[test]
fn constant_arguments_run_only_where_they_are_reached() {
    for (kind, rest, index) in
        [(Kind::Soft, vec![], 0), (Kind::Soft, vec![0.5], 0), (Kind::Hard(0.25), vec![0.5], 9)]
    {
        let spring = Spring { kind, rest };
        check(
            &energy::new(&spring, 4.0, index, f64::sqrt),
            |[x]| [energy(x, &spring, 4.0, index, f64::sqrt)],
            [1.5],
        );
    }
}

#[test]
#[should_panic(expected = "the stiffness is -1")]
fn a_check_of_the_constants_still_runs() {
    let _ = energy::gradient(1.0, &Spring { kind: Kind::Soft, rest: vec![] }, -1.0, 0, f64::sqrt);
}

#[test]
#[should_panic(expected = "assertion failed: x > 0.0")]
fn a_check_of_the_variables_still_runs() {
    #[differentiate]
    fn positive(x: f64) -> f64 {
        assert!(x > 0.0);
        x * x
    }
    let _ = positive::gradient(-1.0);
}

#[test]
fn integers_keep_their_types() {
    check_body!(POINTS, |x, y| {
        fn shifted(one: u64, x: f64) -> f64 {
            (one << 31) as f64 / 2e9 * x
        }
        let (masks, large): ([u8; 2], [u64; 1]) = ([200, 1], [5_000_000_000]);
        let mut small: u8 = masks[1];
        small += 1;
        let two = small;
        small = 200;
        shifted(1, x)
            + (!masks[0]) as f64 * y
            + (small << 1) as f64 * x * y
            + large[0] as f64 / 1e9 * x
            + two as f64
    });

    #[differentiate]
    fn widened(x: f32) -> f32 {
        ((x as f64 + 100000001.0) - 100000000.0) as f32
    }
    assert_eq!(widened::value(1.0), 2.0);
}

#[test]
fn references_are_followed_and_values_are_read_in_time() {
    check_body!(POINTS, |x, y| {
        let (mut a, mut b, mut c) = (x, y, [x, y]);
        for target in [&mut a, &mut b].iter() {
            c[0] += **target;
        }
        let mut targets = [&mut a, &mut b];
        for target in targets.iter_mut() {
            **target *= x;
        }
        let pair = (&mut a, 1);
        *pair.0 += y;
        let lent = &mut c;
        let old = std::array::from_fn::<f64, 2, _>(|i| lent[i]);
        lent[0] = 0.0;
        a * b
            + old[0]
                * c[{
                    c[1] *= x;
                    1
                }]
    });
}

#[test]
fn constants_are_matched_and_the_arms_may_vary() {
    #[differentiate]
    fn chosen(x: f64, kind: &Kind, penalty: Option<f64>, data: &[f64]) -> f64 {
        let Some(&first) = data.first() else { return x * x };
        let mut value = match kind {
            Kind::Soft => x.tanh(),
            Kind::Hard(limit) if x > *limit => *limit * x,
            Kind::Hard(_) => x.powi(3),
        };
        if let Some(weight) = penalty
            && x > weight
        {
            value += weight * x * x;
        }
        let v = [x, value, x * value];
        first
            * (0..3)
                .map(|i| match i {
                    0 => v[0],
                    _ => v[i] * v[i - 1],
                })
                .sum::<f64>()
    }
    for kind in [Kind::Soft, Kind::Hard(0.5), Kind::Hard(2.0)] {
        for (penalty, data) in [(None, &[2.0][..]), (Some(0.3), &[2.0]), (Some(0.3), &[])] {
            check(&chosen::new(&kind, penalty, data), |[x]| [chosen(x, &kind, penalty, data)], [0.8]);
        }
    }
}

#[test]
fn code_that_does_not_vary_may_change_its_own_variables() {
    fn draw(seed: &mut u64) -> f64 {
        *seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1);
        (*seed >> 40) as f64 / 1e7
    }
    #[differentiate]
    fn prepared(x: f64, data: &[f64]) -> f64 {
        let (mut bits, mut seed, mut pair, mut mean) = (0, 7_u64, [1.0, 2.0], 0.0);
        while (1 << bits) < data.len() {
            bits += 1;
        }
        let mut sorted = data.to_vec();
        sorted.sort_by(f64::total_cmp);
        for i in 1..sorted.len() {
            sorted[i] += sorted[i - 1];
            mean += sorted[i];
        }
        sorted[0] *= 2.0;
        pair.reverse();
        let noise = draw(&mut seed).sqrt() - draw(&mut seed) * x;
        sorted.iter().map(|s| (s * x).sin()).sum::<f64>() * pair[0] + noise * f64::from(bits) + x * mean
    }
    check(&prepared::new(&[3.0, -1.0, 0.5]), |[x]| [prepared(x, &[3.0, -1.0, 0.5])], [0.8]);
}

#[test]
fn scopes_types_and_order_are_rusts() {
    #[differentiate]
    fn tangled(x: f64, n: usize, data: &[f64]) -> f64 {
        let (k, mut order, mut swapped, mut count) = (3, 0..n, data.to_vec(), 0.0);
        swapped.swap(0, 1);
        let picked = [[x, 2.0 * x], [x * x, 1.0]][order.next().unwrap()][order.next().unwrap()];
        let is_inside = (0.0..x).contains(&{
            count += 1.0;
            count
        });
        if n > 1
            && matches!(Some(n), Some(k) if k < 3)
            && let Some(mut first) = swapped.first().copied()
        {
            let mut scale = picked;
            first += count;
            scale *= x;
            return scale * first * f64::from(k) + if is_inside { x } else { 0.0 };
        }
        x
    }
    check(&tangled::new(2, &[1.0, 2.0]), |[x]| [tangled(x, 2, &[1.0, 2.0])], [1.5]);

    #[differentiate]
    fn tenths(x: f32) -> f32 {
        let mut t = 0.0;
        while t < 1.0 {
            t += 0.1;
        }
        x * t
    }
    assert_eq!(tenths::gradient(1f32), [tenths(1.0)]);
}

#[test]
#[should_panic(expected = "a list whose length changes from 2 to 3")]
fn a_list_is_not_cut_short() {
    #[differentiate]
    fn replaced(x: f64, data: &[f64]) -> f64 {
        let list = if data.is_empty() { [x, x].to_vec() } else { data.to_vec() };
        list.iter().map(|entry| entry * x).sum()
    }
    let _ = replaced::gradient(1.0, &[1.0, 2.0, 3.0]);
}
