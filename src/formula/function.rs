//! Functions that users add to the language.

use std::any::Any;
use std::sync::Arc;

#[cfg(feature = "mpfr")]
use crate::{BigFloat, BigInterval, Real};
use crate::{Interval, Scalar};

/// A function for [`Scope::register`](super::Scope::register).
pub trait Function: Send + Sync + 'static {
    /// Its value. On intervals that must enclose the value at every point of them.
    fn call<T: Scalar>(&self, arguments: &[T]) -> T;
}

/// A generic method cannot be called through a pointer, but [`Scalar`] has few types.
pub(super) trait Erased: Send + Sync {
    /// Pushes the value onto `stack`, which is a `Vec` of the arguments.
    fn push_value(&self, stack: &mut dyn Any);
}

impl<F: Function> Erased for F {
    fn push_value(&self, stack: &mut dyn Any) {
        macro_rules! attempt {
            ($($number:ty),*) => {$(
                if let Some(stack) = stack.downcast_mut::<Vec<$number>>() {
                    return stack.push(self.call(stack));
                }
            )*};
        }
        attempt!(f64, f32, Interval);
        #[cfg(feature = "mpfr")]
        attempt!(BigFloat, BigInterval, Real);
    }
}

#[derive(Clone)]
pub(crate) struct Registered {
    pub(super) arity: usize,
    pub(super) function: Arc<dyn Erased>,
}

impl Registered {
    /// `T` must be a [`Scalar`]. `arguments` is left empty.
    pub(super) fn call<T: 'static>(&self, arguments: &mut Vec<T>) -> T {
        self.function.push_value(arguments);
        arguments.drain(..).nth(self.arity).expect("the type is a scalar")
    }
}
