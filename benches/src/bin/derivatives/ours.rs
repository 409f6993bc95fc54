//! The functions, as a user writes them.

use mcr::differentiate;

macro_rules! sizes {
    (rosenbrock: $($name:ident $n:literal),*) => {$(
        #[differentiate]
        pub fn $name(x: &[f64; $n]) -> f64 {
            let mut sum: f64 = 0.0;
            for i in 0..$n - 1 {
                sum += 100.0 * (x[i + 1] - x[i] * x[i]).powi(2) + (1.0 - x[i]).powi(2);
            }
            sum
        }
    )*};
    (cluster: $($name:ident $n:literal),*) => {$(
        #[differentiate]
        pub fn $name(atoms: &[[f64; 3]; $n]) -> f64 {
            let mut energy: f64 = 0.0;
            for (i, a) in atoms.iter().enumerate() {
                for b in &atoms[..i] {
                    let square: f64 = (0..3).map(|k| (a[k] - b[k]).powi(2)).sum();
                    let attraction: f64 = square.powi(-3);
                    energy += 4.0 * (attraction * attraction - attraction);
                }
            }
            energy
        }
    )*};
}

sizes!(rosenbrock: rosenbrock_2 2, rosenbrock_16 16);
sizes!(cluster: cluster_4 4, cluster_7 7, cluster_13 13);

#[differentiate]
pub fn misra(b: &[f64; 2], xs: &[f64], ys: &[f64]) -> f64 {
    xs.iter().zip(ys).map(|(x, y)| (b[0] * (1.0 - (-b[1] * x).exp()) - y).powi(2)).sum()
}

#[differentiate]
pub fn rat(b: &[f64; 4], xs: &[f64], ys: &[f64]) -> f64 {
    xs.iter()
        .zip(ys)
        .map(|(x, y)| (b[0] / (1.0 + (b[1] - b[2] * x).exp()).powf(1.0 / b[3]) - y).powi(2))
        .sum()
}

#[differentiate]
pub fn thurber(b: &[f64; 7], xs: &[f64], ys: &[f64]) -> f64 {
    let model =
        |x: f64| (b[0] + x * (b[1] + x * (b[2] + x * b[3]))) / (1.0 + x * (b[4] + x * (b[5] + x * b[6])));
    xs.iter().zip(ys).map(|(&x, y)| (model(x) - y).powi(2)).sum()
}
