//! The plan of a task that was given at run time.

use std::sync::Arc;

use super::{Axis, GridError, Kernel, Line, Plan, Sealed};
use crate::number::Element;

/// Writes the components of each point of a window in turn.
pub type Fill<S> = Arc<dyn Fn(&[Line], &mut [S]) -> Result<(), GridError> + Send + Sync>;

/// A plan whose code does not depend on the number of axes or components.
#[derive(Clone)]
pub struct Dynamic<S>(Fill<S>);

impl<S> Dynamic<S> {
    /// The kernel that `fill` evaluates.
    ///
    /// # Errors
    ///
    /// If the number of points overflows.
    ///
    /// # Panics
    ///
    /// If there are fewer than `N` axes.
    pub fn kernel<T: Element<__Component = S>, const N: usize>(
        axes: &[Axis<T::Number>],
        fill: Fill<S>,
    ) -> Result<Kernel<T, N, Self>, GridError> {
        Kernel::new(std::array::from_fn(|axis| axes[axis].clone()), |_| Self(fill))
    }
}

impl<S> Sealed for Dynamic<S> {}

impl<T: Element, const N: usize> Plan<T, N> for Dynamic<T::__Component> {
    const PARALLEL_FROM: usize = if size_of::<T::Number>() <= size_of::<f64>() { 1 << 16 } else { 1 << 12 };

    fn fill(&self, window: &[Line; N], out: &mut [T]) -> Result<(), GridError> {
        self.0(window, T::components_mut(out))
    }
}
