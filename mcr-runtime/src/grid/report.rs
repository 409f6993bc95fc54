use std::fmt;

use mcr_core::plan::{Method, description};

/// How a [`Kernel`](super::Kernel) evaluates its grid. It prints as one line.
///
/// It describes the whole grid, for a window too. The choice may differ between machines and releases.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The variant that runs, as `mcr_explain!` numbers them, or `None` if there is none to run.
    pub variant: Option<usize>,
    /// How it evaluates the formula's calls.
    pub method: Method,
    /// The share of the points that fail its error bound, and that the plain loop computes again. It is taken from up to 16,384 of them.
    pub repaired: f64,
    /// The share of the points that are copied from their mirror images.
    pub mirrored: f64,
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let method: &str = description(self.method);
        let Some(variant) = self.variant else { return f.write_str(method) };
        write!(f, "variant {variant} ({method}), {:.2}% of the points repaired", 100.0 * self.repaired)?;
        if self.mirrored > 0.0 { write!(f, ", {:.0}% mirrored", 100.0 * self.mirrored) } else { Ok(()) }
    }
}
