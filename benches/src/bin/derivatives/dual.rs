//! The same functions for `num-dual`, on vectors of static size.

use nalgebra::SVector;
use num_dual::{Dual2SVec64, DualNum, DualSVec64};

pub trait Number: DualNum<Primitive = f64> + Copy {}

impl<D: DualNum<Primitive = f64> + Copy> Number for D {}

pub fn gradient<const N: usize>(
    function: impl Fn(&[DualSVec64<N>]) -> DualSVec64<N>,
    point: &[f64],
) -> [f64; N] {
    num_dual::gradient(|x| function(x.as_slice()), &SVector::<f64, N>::from_column_slice(point)).1.into()
}

pub fn hessian<const N: usize>(
    function: impl Fn(&[Dual2SVec64<N>]) -> Dual2SVec64<N>,
    point: &[f64],
) -> [[f64; N]; N] {
    num_dual::hessian(|x| function(x.as_slice()), &SVector::<f64, N>::from_column_slice(point)).2.into()
}

pub fn rosenbrock<D: Number>(x: &[D]) -> D {
    x.windows(2).map(|pair| (pair[1] - pair[0].powi(2)).powi(2) * 100.0 + (pair[0] - 1.0).powi(2)).sum()
}

pub fn misra<D: Number>(b: &[D], xs: &[f64], ys: &[f64]) -> D {
    xs.iter().zip(ys).map(|(&x, &y)| (b[0] * ((b[1] * -x).exp() - 1.0) + y).powi(2)).sum()
}

pub fn rat<D: Number>(b: &[D], xs: &[f64], ys: &[f64]) -> D {
    let exponent: D = -b[3].recip();
    xs.iter()
        .zip(ys)
        .map(|(&x, &y)| (b[0] * ((b[1] - b[2] * x).exp() + 1.0).powd(exponent) - y).powi(2))
        .sum()
}

pub fn thurber<D: Number>(b: &[D], xs: &[f64], ys: &[f64]) -> D {
    let model =
        |x: f64| (((b[3] * x + b[2]) * x + b[1]) * x + b[0]) / (((b[6] * x + b[5]) * x + b[4]) * x + 1.0);
    xs.iter().zip(ys).map(|(&x, &y)| (model(x) - y).powi(2)).sum()
}

pub fn cluster<D: Number>(x: &[D]) -> D {
    let pair = |(i, j): (usize, usize)| -> D {
        let attraction: D = (0..3).map(|k| (x[3 * i + k] - x[3 * j + k]).powi(2)).sum::<D>().powi(-3);
        attraction * (attraction - 1.0)
    };
    (0..x.len() / 3).flat_map(|i| (0..i).map(move |j| (i, j))).map(pair).sum::<D>() * 4.0
}
