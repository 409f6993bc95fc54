//! The plan of a task that was given at run time, or of a complex one.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use super::Element;
use super::{Axis, GridError, Kernel, Line, Method, Plan, Report, Sealed};

/// [`Plan`], for any number of axes and components.
pub trait Filler<S>: Send + Sync {
    /// Writes the components of each point of `window` in turn.
    fn fill(&self, window: &[Line], out: &mut [S]) -> Result<(), GridError>;

    /// How it evaluates the whole grid.
    fn report(&self) -> Report {
        Report { method: Method::Interpreted, ..Report::default() }
    }
}

impl<S, Closure: Fn(&[Line], &mut [S]) -> Result<(), GridError> + Send + Sync> Filler<S> for Closure {
    fn fill(&self, window: &[Line], out: &mut [S]) -> Result<(), GridError> {
        self(window, out)
    }
}

/// What fills a grid, shared among its kernels.
pub type Fill<S> = Arc<dyn Filler<S>>;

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
        self.0.fill(window, T::components_mut(out))
    }

    fn report(&self) -> Report {
        self.0.report()
    }
}

// A panic in a fill leaves nothing half done but the output.
impl<S> UnwindSafe for Dynamic<S> {}
impl<S> RefUnwindSafe for Dynamic<S> {}
