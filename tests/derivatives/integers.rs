//! Integers and `f32` locals behave as they do in Rust.

use mcr::{Interval, differentiate};

const STAMP: i64 = 1_700_000_000_000_000_000;

/// Checks `value` against the function itself, and the slope, on doubles and on intervals.
macro_rules! check {
    ($x:expr => $value:expr, $slope:expr; ($name:ident $(, $constant:ident: $type:ty = $given:expr)*) $body:block) => {{
        #[differentiate]
        fn f($name: f64 $(, $constant: $type)*) -> f64 $body
        assert_eq!(f($x $(, $given)*), $value);
        assert_eq!(f::value_and_gradient($x $(, $given)*), ($value, [$slope]));
        assert_eq!((f::value($x $(, $given)*), f::jacobian_vector_product($x $(, $given)*, [1.0])), ($value, $slope));
        let (value, [slope]) = f::value_and_gradient(Interval::from($x) $(, $given)*);
        assert!(value.contains($value) && slope.contains($slope) && value.width() < 1e-9, "{value} {slope}");
    }};
}

#[test]
fn a_loop_carries_an_integer_at_full_width() {
    check!(2.0 => 200.0, 100.0; (k, ts: &[i64] = &[STAMP, STAMP + 100]) {
        let mut prev = ts[0];
        let mut s = 0.0;
        for &t in ts {
            s += k * (t - prev) as f64;
            prev = t;
        }
        s
    });
    check!(3.0 => 18.0, 12.0; (x, ids: &[u64] = &[1 << 60, (1 << 60) + 1, (1 << 60) + 2]) {
        let (mut last, mut s) = (ids[0], 0.0);
        for &id in ids {
            if id != last {
                s += x * x;
            }
            last = id;
        }
        s
    });
    check!(2.0 => 6.0, 3.0; (x, ts: &[i64] = &[STAMP, STAMP + 1, STAMP + 3]) {
        let (_, sum) = ts.iter().fold((ts[0], 0.0), |(prev, sum), &t| (t, sum + x * (t - prev) as f64));
        sum
    });
    check!(1.0 => 2221467862.0, 2221467862.0; (x, n: usize = 2) {
        let (mut seed, mut s) = (1_u64, 0.0);
        for _ in 0..n {
            seed = seed * 1103515245 % 2147483648;
            s += x * seed as f64;
        }
        s
    });
    // It wraps, divides and indexes.
    check!(2.0 => 42.0, 21.0; (x, weights: &[f64] = &[1.0, 4.0, 16.0]) {
        let (mut state, mut place, mut s) = (u64::MAX - 1, 0, 0.0);
        for _ in weights {
            s += x * weights[place] * (state.wrapping_sub(state / 2 * 2) + (state + 1) % 2) as f64;
            state = state.wrapping_add(2);
            place += 1;
        }
        s
    });

    #[differentiate]
    fn single(k: f32, ts: &[u32]) -> f32 {
        let mut prev = ts[0];
        let mut s = 0.0;
        for &t in ts {
            s += k * (t - prev) as f32;
            prev = t;
        }
        s
    }
    assert_eq!(
        single::value_and_gradient(2f32, &[1_700_000_000, 1_700_000_001, 1_700_000_003]),
        (6.0, [3.0])
    );
}

#[test]
fn a_branch_chooses_an_integer_at_full_width() {
    check!(2.0 => 200.0, 100.0; (x, a: i64 = STAMP + 100, b: i64 = STAMP) {
        let t = if x > 0.0 { a } else { b };
        x * (t - b) as f64
    });
    check!(2.0 => 66.0, 33.0; (x, a: i64 = STAMP + 100, b: i64 = STAMP) {
        let mut t = b;
        if x > 1.0 {
            t = a;
        }
        x * ((t - b) / 3) as f64
    });
    check!(2.0 => 2.0, 1.0; (x, a: u128 = u128::MAX, b: u128 = u128::MAX - 1) {
        let t = if x > 0.0 { a } else { b };
        if t == b { 0.0 } else { x * t.abs_diff(b) as f64 }
    });
    check!(2.0 => 88.0, 44.0; (x) { x * f64::from((if x > 0.0 { 300_i32 } else { 1 }) as u8) });
    check!(2.0 => 2.0, 1.0; (x) { ((x > 1.0) as i32).signum() as f64 * x });
    check!(2.0 => 2.0, 1.0; (x, data: &[f64] = &[0.0, 1.0, 1.5, 3.0]) {
        let mut count = 0;
        for d in data {
            if x > *d {
                count += 1;
            }
        }
        x * f64::from(count / 2)
    });
    // The last stamp at which a threshold was passed.
    check!(2.5 => 17.5, 7.0; (x, ts: &[i64] = &[STAMP, STAMP + 7, STAMP + 9], levels: &[f64] = &[1.0, 2.0, 3.0]) {
        let mut last = ts[0];
        for (&t, &level) in ts.iter().zip(levels) {
            if x > level {
                last = t;
            }
        }
        x * (last - ts[0]) as f64
    });
}

#[test]
fn intervals_enclose_both_sides_of_an_open_choice() {
    #[differentiate]
    fn f(x: f64, a: i64, b: i64) -> f64 {
        let t = if x > 1.0 { a } else { b };
        x * (t - b) as f64
    }
    let value = f::value(crate::interval(0.5, 2.0), STAMP + 100, STAMP);
    assert!(value.contains(0.0) && value.contains(200.0) && !value.is_continuous(), "{value}");
}

#[test]
fn an_f32_local_rounds_as_in_rust() {
    #[differentiate]
    fn narrowed(x: f64) -> f64 {
        let y = x as f32;
        f64::from((y + 1e8) - 1e8) + f64::from(y * 0.1)
    }
    assert_eq!(narrowed::value(1.1), narrowed(1.1));
    assert_eq!(narrowed::gradient(1.1), [1.0 + f64::from(0.1f32)]);

    #[differentiate]
    fn clock(x: f64, steps: &[f32]) -> f64 {
        let (mut t, mut s) = (16_777_216f32, 0.0);
        for step in steps {
            t += step;
            s += x * f64::from(t - 16_777_216.0);
        }
        s
    }
    let steps = [1.0, 1.0, 2.0];
    assert_eq!((clock(3.0, &steps), clock::value_and_gradient(3.0, &steps)), (6.0, (6.0, [2.0])));

    #[differentiate]
    fn chosen(x: f64) -> f64 {
        let gain: f32 = if x > 0.0 { 0.1 } else { 0.2 };
        x * f64::from(gain * gain + 1.0)
    }
    assert_eq!(chosen::value_and_gradient(1.0), (chosen(1.0), [chosen(1.0)]));
}

#[test]
fn a_test_of_an_f32_is_rusts() {
    #[differentiate]
    fn f(x: f64, n: usize, steps: &[Step]) -> f64 {
        let (edges, mut t, mut sum) = ([0.1, 0.2], 0.0, 0.0);
        let huge: f32 = if x > 0.0 { 1e30 } else { 1.0 };
        for step in steps {
            t += step.0;
            sum += if t <= 0.3 { x } else { 0.0 };
        }
        sum + if x as f32 <= edges[n] { 10.0 * x } else { 0.0 }
            + if (huge * huge).is_finite() { 0.0 } else { 100.0 * x }
    }
    struct Step(f32);
    assert_eq!(f::value_and_gradient(0.1, 0, &[Step(0.3)]), (f(0.1, 0, &[Step(0.3)]), [111.0]));
}

#[test]
fn a_constant_local_may_change_itself() {
    #[differentiate]
    fn noisy(x: f64) -> f64 {
        let mut r = fastrand::Rng::with_seed(1);
        r.f64() * x + r.f64() * x * x
    }
    let mut r = fastrand::Rng::with_seed(1);
    let (first, second) = (r.f64(), r.f64());
    assert_eq!(noisy::value_and_gradient(1.0), (noisy(1.0), [first + 2.0 * second]));

    #[derive(Clone)]
    struct Counter(u32);
    impl Counter {
        fn bump(&mut self) -> f64 {
            self.0 += 1;
            self.0.into()
        }
    }
    check!(2.0 => 12.0, 6.0; (x, n: usize = 3) {
        let (mut counter, mut s) = (Counter(0), 0.0);
        for _ in 0..n {
            s += counter.bump() * x;
        }
        s
    });
}
