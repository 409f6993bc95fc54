use mcr::mcr_solve;

fn main() {
    let (a, b) = (1.0, 2.0);
    mcr_solve!([[a, 1], [b]], [1, 2]);
    mcr_solve!([[a, 1], [b, 1]], [1]);
    mcr_solve!([[a, 1], [b, 1]]);
    mcr_solve!([[cos(a)]], [1]);
    mcr_solve!([[a]], [0.1]);
}
