use mcr::mcr_grid;

fn main() {
    let unknown_type = mcr_grid! { f(x) = x; x in 0..1 step 0.1; into i32; };
    let not_doubles = mcr_grid! { f(x) = x; x in 0..1 step 0.1; as f32; into u8; };
    let not_real = mcr_grid! { f(x) = I*x; x in 0..1 step 0.1; as Complex<f64>; into u8; };
    let too_loose = mcr_grid! { f(x) = x; x in 0..1 step 0.1; tolerance 1; };
    drop((unknown_type, not_doubles, not_real, too_loose));
}
