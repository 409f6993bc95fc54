//! Lowers a task for the engine of its number type.
//!
//! - [`float`] plans `f64` and `f32` as loops with a checked error bound.
//! - [`pairs`] writes a complex task as one for that.
//! - [`generic`] plans every other type as a program to interpret.

mod collapse;
pub mod float;
pub mod generic;
pub mod pairs;

/// `base` to the power `count` > 0, by squaring from the lowest bit as Rust's `powi` does.
fn by_squaring<T: Copy>(mut base: T, mut count: u64, mut multiply: impl FnMut(T, T) -> T) -> T {
    let mut power: Option<T> = None;
    while count > 1 {
        if count & 1 == 1 {
            power = Some(power.map_or(base, |power| multiply(power, base)));
        }
        (base, count) = (multiply(base, base), count >> 1);
    }
    power.map_or(base, |power| multiply(power, base))
}
