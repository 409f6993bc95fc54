use mcr::differentiate;

#[differentiate]
fn repeats(mut x: f64) -> f64 { while x > 1.0 { x /= 2.0; } x }

#[differentiate]
fn chooses(x: f64) -> f64 { match x { 0.0 => 1.0, _ => -x } }

#[differentiate]
fn truncates(x: f64) -> f64 { (x as i32) as f64 }

#[differentiate]
fn bits(x: f64) -> f64 { f64::from_bits(x.to_bits()) }

#[differentiate]
fn prints(x: f64) -> f64 { println!("{x}"); x }

#[differentiate]
fn leaves(x: f64, data: &[f64]) -> f64 { let mut sum = 0.0; for d in data { sum += x * d; if sum > 1.0 { break; } } sum }

#[differentiate]
fn reverses(x: f64) -> f64 { let mut w = [x, 2.0]; w.reverse(); x * w[0] }

#[differentiate]
fn counts(x: f64) -> f64 { let mut sum = 0.0; let mut add = |t: f64| sum += t; add(x); sum }

#[differentiate]
fn pointer(x: f64, g: fn(f64) -> f64) -> f64 { g(x) }

#[differentiate]
fn conditional(mut x: f64) -> f64 { #[cfg(unix)] { x *= 2.0; } x }

#[differentiate]
fn endless(x: f64) -> f64 { fn again(t: f64) -> f64 { if t > 1.0 { again(t / 2.0) } else { t } } again(x) }

#[differentiate]
fn enormous(mut x: f64) -> f64 { for _ in 0..30 { for _ in 0..30 { for _ in 0..30 { x = x.sin() + 1.0; } } } x }

#[differentiate]
fn halves(x: f64, data: &[f64]) -> f64 { let count = data.iter().map(|d| (x > *d) as u8).sum(); let _: u8 = count; x * f64::from(count / 2) }

fn main() {
    // The interface outlives an error in the body.
    let _: [f64; 1] = repeats::gradient(1.0);
}
