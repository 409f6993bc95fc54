use mcr::BigInterval;

fn main() {
    let grid = mcr::mcr_grid! { f(x) = sin(x); x in 0..1 step 0.1; as BigFloat(100); };
}
