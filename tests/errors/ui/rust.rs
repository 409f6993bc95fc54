use mcr::mcr_grid;

fn main() {
    let name = "text";
    mcr_grid! { f(x) = x + name; x in 0..1 step 0.1; };
    mcr_grid! { f(x) = x + speed*speed; x in 0..1 step 0.1; };
    mcr_grid! { f(x) = sine(x); x in 0..1 step 0.1; };
}
