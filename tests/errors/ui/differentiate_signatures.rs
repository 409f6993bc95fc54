use mcr::differentiate;

const N: usize = 3;

#[differentiate]
fn named_length(x: [f64; N]) -> f64 { x[0] }

#[differentiate]
fn slice(x: &[f64]) -> f64 { x[0] }

#[differentiate]
fn generic<T>(x: f64, _: T) -> f64 { x }

#[differentiate]
fn in_place(x: f64, out: &mut f64) -> f64 { *out = x; x }

#[differentiate]
fn optional(x: f64) -> Option<f64> { Some(x) }

#[differentiate]
fn huge(x: &[[f64; 100]; 100]) -> f64 { x[0][0] }

#[differentiate(fast)]
fn option(x: f64) -> f64 { x }

#[differentiate]
struct Point;

impl Point {
    #[differentiate]
    fn method(&self, x: f64) -> f64 { x }
}

fn main() {}
