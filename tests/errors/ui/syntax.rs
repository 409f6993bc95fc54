use mcr::{mcr_explain, mcr_grid, mcr_kernel};

fn main() -> Result<(), mcr::GridError> {
    let missing_axis = mcr_grid! { f(x, y) = x + y; x in 0..1 step 0.1; };
    let repeated_axis = mcr_kernel! { f(x) = x; x in 0..1 step 0.1; x in 0..2 step 0.1; }?;
    let repeated_argument = mcr_grid! { f(x, x) = x; x in 0..1 step 0.1; };
    let unknown_axis = mcr_grid! { f(x) = x; x in 0..1 step 0.1; y in 0..1 step 0.1; };
    let argument_count = mcr_grid! { f(x) = 1 + atan2(x); x in 0..1 step 0.1; };
    let juxtaposed = mcr_grid! { f(x) = 2x; x in 0..1 step 0.1; };
    let spaced = mcr_explain! { f(x) = 2 x; x in 0..1 step 0.1; };
    let zero_step = mcr_grid! { f(x) = x; x in 0..1 step 0.0; };
    let no_spacing = mcr_grid! { f(x) = x; x in 0..1; };
    let no_semicolon = mcr_grid! { f(x) = x x in 0..1 step 0.1; };
    let no_else = mcr_grid! { f(x) = if x > 0 { x }; x in 0..1 step 0.1; };
    let unknown_type = mcr_grid! { f(x) = x; x in 0..1 step 0.1; as u8; };
    let inexact = mcr_grid! { f(x) = 1 + sin(x); x in 0..9 step 1; as i64; };
    let no_precision = mcr_grid! { f(x) = x; x in 0..9 step 1; as BigFloat; };
    let nothing = mcr_grid! {};

    // None of these uses adds an error of its own.
    println!("{:?} {} {spaced}", missing_axis.shape(), repeated_axis.len());
    drop((repeated_argument, unknown_axis, argument_count, juxtaposed, zero_step));
    drop((no_spacing, no_semicolon, no_else, unknown_type, inexact, no_precision, nothing));
    Ok(())
}
