use mcr::differentiate;

macro_rules! skip_if {
    ($condition:expr) => { if $condition { continue } };
}

#[differentiate]
fn in_a_closure(x: f64) -> f64 { let mut w = [1.0, 2.0]; let mut turn = || w.reverse(); turn(); w[0] * x }

#[differentiate]
fn in_a_match(x: f64) -> f64 { let mut w = [1.0, 2.0]; match w { [ref mut a, _] => *a = 5.0 }; w[0] * x }

#[differentiate]
fn through_a_captured_reference(x: f64) -> f64 { let mut s = 0.0; let r = &mut s; [x, x].iter().map(|v| { *r += v; *r }).skip(1).sum() }

#[differentiate]
fn in_parts(x: f64) -> f64 { let a = [x, x]; let mut all = a.iter(); (&mut all).take(1).sum::<f64>() * all.sum::<f64>() }

#[differentiate]
fn hidden_jump(x: f64, data: &[f64]) -> f64 { let mut s = 0.0; for t in data { s += x; skip_if!(*t < 0.0); s += x; } s }

fn double(v: &mut f64) { *v *= 2.0; }

#[differentiate]
fn out_parameter(x: f64) -> f64 { let mut v = x * x; double(&mut v); v }

#[differentiate]
fn const_generic(x: [f64; 2]) -> f64 { fn mean<const N: usize>(a: [f64; N]) -> f64 { a[0] / N as f64 } mean(x) }

#[differentiate]
fn advanced(x: f64) -> f64 { let a = [x, x]; let mut all = a.iter(); if all.any(|v| *v > 0.0) { all.sum() } else { x } }

#[differentiate]
fn from_map(x: f64) -> f64 { let mut a = [x, x]; a.iter_mut().map(|v| { *v *= 2.0; *v }).skip(1).sum::<f64>() + a[0] }

fn main() {}
