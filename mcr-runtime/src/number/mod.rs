//! The number types of a grid.

mod element;
mod float;
mod parameter;
pub mod special;

pub use element::Element;
pub use float::Float;
pub use parameter::{Parameter, Reading, read, read_flag};
