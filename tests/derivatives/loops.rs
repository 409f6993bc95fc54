//! Loops that are written out, and loops over data.

#![allow(clippy::needless_range_loop, reason = "people write these")]

use mcr::differentiate;

use crate::{check, check_body};

const XS: [f64; 5] = [0.1, -0.4, 0.9, 1.3, 2.0];
const YS: [f64; 5] = [1.0, 0.2, -0.7, 0.4, 1.1];

/// Differentiates a body of three variables and two slices, and checks it on data of several lengths.
macro_rules! check_fit {
    (|$p:ident, $xs:ident, $ys:ident| $body:block) => {{
        #[differentiate]
        fn fit($p: &[f64; 3], $xs: &[f64], $ys: &[f64]) -> f64 $body
        for len in [0, 1, 2, 5] {
            for point in [[0.3, -0.7, 1.2], [-1.1, 0.45, 0.6]] {
                check(&fit::new(&XS[..len], &YS[..len]), |p| [fit(&p, &XS[..len], &YS[..len])], point);
            }
        }
    }};
}

#[test]
fn literal_ranges() {
    check_body!([[0.3, 0.7], [1.4, -0.6]], |x, y| {
        let mut v = [x, y, x * y, 1.0];
        'outer: for i in (0..v.len()).rev() {
            for j in 0..=i {
                if j == 1 {
                    continue;
                }
                if v[j] > 1.3 {
                    continue 'outer;
                }
                if i > 0 && v[i - 1] < -0.7 {
                    break 'outer;
                }
                v[i] += (v[j] * (i + 1) as f64).sin() / 4.0;
            }
        }
        v.swap(0, 3);
        for (i, entry) in v.iter_mut().enumerate().skip(1) {
            *entry *= x + i as f64;
        }
        v.windows(2).map(|pair| pair[0] * pair[1]).sum::<f64>() + v[1..].iter().product::<f64>()
    });
    check_body!([[2.0, 0.7]], |x, y| {
        let mut root = x;
        for _ in 0..50 {
            if (root * root - x).abs() < 1e-9 {
                return root * y;
            }
            root = 0.5 * (root + x / root);
        }
        root * y
    });
}

#[test]
fn a_long_range_is_not_written_out() {
    check_body!([[0.3, 0.7]], |x, y| {
        let (mut angle, mut speed) = (x, 0.0);
        for step in 0..20_000 {
            speed -= 1e-4 * (y * angle.sin() + 1e-5 * step as f64);
            angle += 1e-4 * speed;
        }
        angle
    });
}

#[test]
fn sums_over_data() {
    check_fit!(|p, xs, ys| {
        let mut sum = 0.0;
        for (x, y) in xs.iter().zip(ys) {
            let residual = p[0] * (p[1] * x).exp() + p[2] - y;
            sum += residual * residual;
        }
        sum
    });
    check_fit!(|p, xs, ys| {
        xs.iter().zip(ys.iter()).map(|(&x, &y)| (p[0] * x.sin() / (p[2] + x * x) - y).powi(2)).sum()
    });
    check_fit!(|p, xs, ys| {
        assert_eq!(xs.len(), ys.len());
        let mean = ys.iter().sum::<f64>() / (1 + ys.len()) as f64;
        let [a, b, c] = *p;
        let mut sum = c * c;
        for i in 0..xs.len() {
            sum -= (a * b * xs[i] - ys[i] + mean).cos();
        }
        sum.exp()
    });
    check_fit!(|p, xs, ys| {
        let residuals: Vec<f64> =
            xs.iter().map(|x| p[0] + p[1] * x).zip(ys).map(|(model, y)| model - y).collect();
        let mut sum = 0.0;
        residuals.iter().enumerate().for_each(|(i, r)| sum += r * r * i as f64);
        sum * p[2]
    });
}

#[test]
fn branches_in_loops_over_data() {
    check_fit!(|p, xs, ys| {
        let (mut sum, mut count, mut least, mut is_first) = (0.0, 1, f64::INFINITY, true);
        for (&x, &y) in std::iter::zip(xs, ys) {
            if y < 0.0 {
                continue;
            }
            let r = p[0] * x + p[1] - y;
            if r.abs() < 0.8 || is_first {
                sum += r * r;
                count += 1;
            } else {
                sum += r.abs() * p[2];
            }
            least = least.min(r * p[2]);
            is_first = false;
        }
        sum / count as f64 + least.min(5.0)
    });
    check_fit!(|p, xs, ys| {
        xs.iter().chain(ys).filter(|x| **x * p[0] > 0.0).map(|x| p[1] * p[2] * x).fold(-1.0, f64::max)
    });
}

#[test]
fn recurrences_over_data() {
    check_fit!(|p, xs, ys| {
        xs.iter().rev().fold(p[1], |sum, c| sum * p[0] + c) * ys.iter().map(|y| p[2] - y).product::<f64>()
    });
    check_fit!(|p, xs, ys| {
        let (mut state, mut loss) = ([p[0], 1.0], 0.0);
        for (x, y) in xs.iter().zip(ys) {
            state = [state[1] * p[1] + x, (state[0] * p[2]).tanh()];
            loss += (state[0] - y).powi(2);
        }
        loss + state[1]
    });
}

#[test]
fn nested_loops_and_arrays_beside_data() {
    check_fit!(|p, xs, ys| {
        let mut total = 0.0;
        for (i, x) in xs.iter().enumerate() {
            let mut row = p[2];
            for y in &ys[i + 1..] {
                row += (p[0] * x - p[1] * y).sin() / p[2];
            }
            total += row * row;
        }
        total
    });
    check_fit!(|p, xs, ys| {
        p.iter().zip(xs).map(|(p, x)| p * p * x).sum::<f64>()
            * ys.iter().zip(p).map(|(y, p)| y - p).sum::<f64>()
    });
    check_fit!(|p, xs, ys| {
        let mut bins = [0.0; 3];
        for i in 0..xs.len() {
            bins[(i + 1) % 3] += p[i % 3] * xs[i] + ys[i];
        }
        bins[0] * bins[1] + bins[2].powi(3)
    });
    check_fit!(|p, xs, ys| {
        if p[0] > 0.0 && !ys.is_empty() {
            return xs.iter().map(|x| (p[1] * x - ys[0]).powi(2)).sum();
        }
        xs.iter().map(|x| (0..3).map(|k| p[k] * x.powi(k as i32)).sum::<f64>().powi(2)).sum()
    });
}

#[test]
#[should_panic(expected = "the len is 2 but the index is 2")]
fn an_index_from_data_is_checked() {
    #[differentiate]
    fn chosen(p: [f64; 2], index: usize) -> f64 {
        p[index]
    }
    assert_eq!(chosen::gradient([1.0, 2.0], 1), [0.0, 1.0]);
    let _ = chosen::gradient([1.0, 2.0], 2);
}

#[test]
fn a_recurrence_may_start_where_its_slope_is_infinite() {
    check_body!([[0.3, 0.7]], |x, y| {
        let (mut height, mut speed) = (0.0f64, [0.0f64; 2]);
        for _ in 0..40 {
            height += 0.1 * (1.0 - x * height.sqrt());
            let drag = 0.05 * y * speed[0].hypot(speed[1]);
            speed = [speed[0] + 0.1 - drag * speed[0], speed[1] - 0.1 * x - drag * speed[1]];
        }
        height * speed[1]
    });
}

#[test]
fn data_at_zero_pins_a_root() {
    #[differentiate]
    fn model(tau: f64, b: f64, #[constant] t: f64) -> f64 {
        (2.0 * tau * t).sqrt() + (-(t / tau).powf(b)).exp()
    }
    assert_eq!((model::gradient(2.0, 0.5, 0.0), model::hessian(2.0, 0.5, 0.0)), ([0.0; 2], [[0.0; 2]; 2]));
    check(&model::new(1.5), |[tau, b]| [model(tau, b, 1.5)], [2.0, 0.5]);
}

#[test]
fn more_iterators() {
    check_fit!(|p, xs, ys| {
        let (first, others) = p.split_at(1);
        let rows = [[first[0], others[0]], [others[1], 1.0]];
        let scaled: Vec<f64> = xs.iter().map(|x| x * p[0]).collect();
        let bonus = if p.iter().any(|p| *p < -1.0) || ys.iter().all(|y| y * p[1] < 0.0) { p[2] } else { 1.0 };
        rows.iter().flatten().map(|r| r * r).sum::<f64>() * rows.as_flattened()[2] * bonus
            + scaled.len() as f64 * p[0]
    });
}
