use mcr::differentiate;

fn plain(x: f64) -> f64 { x * x }

#[differentiate]
fn calls_plain(x: f64) -> f64 { plain(x) + plain(2.0) }

#[differentiate]
fn scaled(x: f64, #[constant] k: f64) -> [f64; 2] { [k * x, x] }

#[differentiate]
fn varies_a_constant(x: f64) -> f64 { scaled(1.0, x)[0] }

#[differentiate]
fn total(v: [f64; 2]) -> f64 { v[0] + v[1] }

#[differentiate]
fn passes_an_array_on(x: f64) -> f64 { total(scaled(x, 2.0)) }

fn store(cell: &std::cell::Cell<f64>, x: f64) { cell.set(x); }

#[differentiate]
fn result_unused(x: f64) -> f64 { let cell = std::cell::Cell::new(0.0); store(&cell, x); cell.get() }

type Pair = [f64; 2];

#[differentiate]
fn aliased(p: &Pair, x: f64) -> f64 { p[0] * x }

fn main() {}
