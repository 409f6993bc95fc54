//! The derivatives by hand: shared terms, one triangle of each Hessian, and as few divisions and calls as possible.

#![allow(clippy::needless_range_loop, reason = "the indices are those of the mathematics")]

#[inline(always)]
pub fn rosenbrock_gradient<const N: usize>(x: &[f64; N]) -> [f64; N] {
    let mut previous: f64 = 0.0;
    std::array::from_fn(|i| {
        let Some(next) = x.get(i + 1) else { return previous };
        let valley: f64 = 200.0 * (next - x[i] * x[i]);
        2.0 * (x[i] - 1.0 - x[i] * valley) + std::mem::replace(&mut previous, valley)
    })
}

pub fn rosenbrock_hessian<const N: usize>(x: &[f64; N]) -> [[f64; N]; N] {
    let mut hessian: [[f64; N]; N] = [[0.0; N]; N];
    for i in 0..N - 1 {
        hessian[i][i] = 1200.0 * x[i] * x[i] - 400.0 * x[i + 1] + if i == 0 { 2.0 } else { 202.0 };
        hessian[i][i + 1] = -400.0 * x[i];
        hessian[i + 1][i] = -400.0 * x[i];
    }
    hessian[N - 1][N - 1] = 200.0;
    hessian
}

/// Twice a lower triangle, as a whole matrix.
#[inline(always)]
fn doubled<const N: usize>(lower: [[f64; N]; N]) -> [[f64; N]; N] {
    std::array::from_fn(|i| std::array::from_fn(|j| 2.0 * lower[i.max(j)][i.min(j)]))
}

pub fn misra_gradient(b: &[f64; 2], xs: &[f64], ys: &[f64]) -> [f64; 2] {
    let mut sums: [f64; 2] = [0.0; 2];
    for (x, y) in xs.iter().zip(ys) {
        let decay: f64 = (-b[1] * x).exp();
        let residual: f64 = b[0] * (1.0 - decay) - y;
        sums[0] += residual * (1.0 - decay);
        sums[1] += residual * x * decay;
    }
    [2.0 * sums[0], 2.0 * b[0] * sums[1]]
}

pub fn misra_hessian(b: &[f64; 2], xs: &[f64], ys: &[f64]) -> [[f64; 2]; 2] {
    let mut sums: [f64; 3] = [0.0; 3];
    for (x, y) in xs.iter().zip(ys) {
        let decay: f64 = (-b[1] * x).exp();
        let (model, slope): (f64, f64) = (b[0] * (1.0 - decay), x * decay);
        sums[0] += (1.0 - decay) * (1.0 - decay);
        sums[1] += slope * (model + (model - y));
        sums[2] += slope * (b[0] * slope - (model - y) * x);
    }
    doubled([[sums[0], 0.0], [sums[1], b[0] * sums[2]]])
}

/// With u = b₁ − b₂x: ln(1 + eᵘ), its slope by u, and the model over b₀.
#[inline(always)]
fn rat_terms(b: &[f64; 4], exponent: f64, x: f64) -> [f64; 3] {
    let growth: f64 = (b[1] - b[2] * x).exp();
    let logarithm: f64 = (1.0 + growth).ln();
    [logarithm, growth / (1.0 + growth), (-exponent * logarithm).exp()]
}

pub fn rat_gradient(b: &[f64; 4], xs: &[f64], ys: &[f64]) -> [f64; 4] {
    let (k, mut sums): (f64, [f64; 4]) = (b[3].recip(), [0.0; 4]);
    for (&x, y) in xs.iter().zip(ys) {
        let [logarithm, share, shape] = rat_terms(b, k, x);
        let weight: f64 = (b[0] * shape - y) * shape;
        sums.iter_mut()
            .zip([weight, weight * share, weight * share * x, weight * logarithm])
            .for_each(|(sum, term)| *sum += term);
    }
    let scale: f64 = 2.0 * b[0] * k;
    [2.0 * sums[0], -scale * sums[1], scale * sums[2], scale * k * sums[3]]
}

pub fn rat_hessian(b: &[f64; 4], xs: &[f64], ys: &[f64]) -> [[f64; 4]; 4] {
    let (k, mut lower): (f64, [[f64; 4]; 4]) = (b[3].recip(), [[0.0; 4]; 4]);
    for (&x, y) in xs.iter().zip(ys) {
        let [logarithm, share, shape] = rat_terms(b, k, x);
        // The model is b₀·eᵍ, and these are the slopes of g by u and by b₃.
        let (model, by_u, by_last): (f64, f64, f64) = (b[0] * shape, -k * share, k * k * logarithm);
        let (both, bent): (f64, f64) = (2.0 * model - y, (model - y) * model);
        let uu: f64 = by_u * (model * both * by_u + bent * (1.0 - share));
        let mixed: f64 = by_u * (model * both * by_last - bent * k);
        let first: f64 = shape * both * by_u;
        lower[0][0] += shape * shape;
        lower[1][0] += first;
        lower[2][0] -= first * x;
        lower[3][0] += shape * both * by_last;
        lower[1][1] += uu;
        lower[2][1] -= uu * x;
        lower[2][2] += uu * x * x;
        lower[3][1] += mixed;
        lower[3][2] -= mixed * x;
        lower[3][3] += by_last * (model * both * by_last - 2.0 * k * bent);
    }
    doubled(lower)
}

/// The model, and the reciprocal of its denominator.
#[inline(always)]
fn thurber_terms(b: &[f64; 7], x: f64) -> [f64; 2] {
    let reciprocal: f64 = (1.0 + x * (b[4] + x * (b[5] + x * b[6]))).recip();
    [(b[0] + x * (b[1] + x * (b[2] + x * b[3]))) * reciprocal, reciprocal]
}

/// Adds `weight`·xᵏ to each `sums[k]`.
#[inline(always)]
fn add_moments(sums: &mut [f64], mut weight: f64, x: f64) {
    for sum in sums {
        *sum += weight;
        weight *= x;
    }
}

pub fn thurber_gradient(b: &[f64; 7], xs: &[f64], ys: &[f64]) -> [f64; 7] {
    let mut sums: [f64; 7] = [0.0; 7];
    for (&x, y) in xs.iter().zip(ys) {
        let [model, reciprocal] = thurber_terms(b, x);
        let weight: f64 = (model - y) * reciprocal;
        add_moments(&mut sums[..4], weight, x);
        add_moments(&mut sums[4..], -weight * model * x, x);
    }
    sums.map(|sum| 2.0 * sum)
}

/// Each of its three blocks is a Hankel matrix.
pub fn thurber_hessian(b: &[f64; 7], xs: &[f64], ys: &[f64]) -> [[f64; 7]; 7] {
    let (mut above, mut mixed, mut below): ([f64; 7], [f64; 6], [f64; 5]) = Default::default();
    for (&x, y) in xs.iter().zip(ys) {
        let [model, reciprocal] = thurber_terms(b, x);
        let (square, residual): (f64, f64) = (reciprocal * reciprocal, model - y);
        add_moments(&mut above, square, x);
        add_moments(&mut mixed, -square * (model + residual) * x, x);
        add_moments(&mut below, square * model * (model + 2.0 * residual) * x * x, x);
    }
    std::array::from_fn(|i| {
        std::array::from_fn(|j| 2.0 * [above.as_slice(), &mixed, &below][i / 4 + j / 4][i % 4 + j % 4])
    })
}

/// A pair's offset, 1/r² and 1/r⁶.
#[inline(always)]
fn pair_terms(a: &[f64; 3], b: &[f64; 3]) -> ([f64; 3], f64, f64) {
    let offset: [f64; 3] = std::array::from_fn(|k| a[k] - b[k]);
    let inverse: f64 = (offset[0] * offset[0] + offset[1] * offset[1] + offset[2] * offset[2]).recip();
    (offset, inverse, inverse * inverse * inverse)
}

pub fn cluster_gradient<const ATOMS: usize, const N: usize>(atoms: &[[f64; 3]; ATOMS]) -> [f64; N] {
    let mut gradient: [f64; N] = [0.0; N];
    for i in 0..ATOMS {
        let mut own: [f64; 3] = [0.0; 3];
        for j in 0..i {
            let (offset, inverse, sixth) = pair_terms(&atoms[i], &atoms[j]);
            let slope: f64 = (24.0 - 48.0 * sixth) * sixth * inverse;
            for k in 0..3 {
                own[k] += slope * offset[k];
                gradient[3 * j + k] -= slope * offset[k];
            }
        }
        gradient[3 * i..][..3].copy_from_slice(&own);
    }
    gradient
}

pub fn cluster_hessian<const ATOMS: usize, const N: usize>(atoms: &[[f64; 3]; ATOMS]) -> [[f64; N]; N] {
    let (mut hessian, mut own): ([[f64; N]; N], [[f64; 6]; ATOMS]) = ([[0.0; N]; N], [[0.0; 6]; ATOMS]);
    let mut put = |i: usize, j: usize, [xx, xy, xz, yy, yz, zz]: [f64; 6]| {
        for (k, row) in [[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]].iter().enumerate() {
            hessian[3 * i + k][3 * j..][..3].copy_from_slice(row);
        }
    };
    for i in 0..ATOMS {
        for j in 0..i {
            let ([x, y, z], inverse, sixth) = pair_terms(&atoms[i], &atoms[j]);
            let (slope, bend): (f64, f64) = (
                (48.0 * sixth - 24.0) * sixth * inverse,
                (192.0 - 672.0 * sixth) * sixth * inverse * inverse,
            );
            let block: [f64; 6] = [
                bend * x * x + slope,
                bend * x * y,
                bend * x * z,
                bend * y * y + slope,
                bend * y * z,
                bend * z * z + slope,
            ];
            put(i, j, block);
            put(j, i, block);
            for k in 0..6 {
                own[i][k] -= block[k];
                own[j][k] -= block[k];
            }
        }
    }
    own.into_iter().enumerate().for_each(|(i, block)| put(i, i, block));
    hessian
}
