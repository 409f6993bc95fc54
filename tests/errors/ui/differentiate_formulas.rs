use mcr::mcr_grid;

fn main() {
    let (k, own) = (2.0, |x: f64| x * x);
    mcr_grid! { f(x) = diff(own(x), x); x in 0..1 points 2; };
    mcr_grid! { f(x) = diff(x*{k * k}, k); x in 0..1 points 2; };
    mcr_grid! { f(x) = diff(sin(2*x), 2*x); x in 0..1 points 2; };
    mcr_grid! { f(x) = diff(x^3, x, 2); x in 0..1 points 2; };
    mcr_grid! { f(x) = diff(factorial(x), x); x in 0..1 points 2; };
    mcr_grid! { f(x) = diff(2^x, x); x in 0..1 points 2; as i64; };
    mcr_grid! { f(x) = diff(abs(I + x), x); x in 0..1 points 2; as Complex<f64>; };
    let _ = (k, own);
}
