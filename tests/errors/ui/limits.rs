use mcr::mcr_grid;

/// Doubles a formula's depth for each `!`.
macro_rules! negated {
    ([$($signs:tt)*] ! $($rest:tt)*) => { negated!([$($signs)* $($signs)*] $($rest)*) };
    ([$($signs:tt)*]) => { mcr_grid! { f(x) = $($signs)* x; x in 0..1 step 0.1; } };
}

fn main() {
    negated!([-] ! ! ! ! ! ! ! ! ! ! ! ! ! !);
    mcr_grid! { f(a, b, c, d, e, g, h) = a; };
    mcr_grid! { f(x) = 1e2000*x; x in 0..1 step 0.1; };
}
