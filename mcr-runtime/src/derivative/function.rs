//! The trait of differentiated functions.

use super::factored::{FactoredHessian, factor};
use super::{Operand, widest};
use crate::number::Scalar;

/// A function from ℝⁿ to ℝᵐ with its derivatives, for code that works on any such function.
///
/// `#[differentiate]` implements it for the type that has the function's name. `name::new(constants…)` is a value of
/// that type. Where you know the function, its own `name::gradient(…)` and the like are faster, and do not allocate.
///
/// It is not for implementing by hand.
///
/// ```
/// fn slopes(function: impl mcr::Differentiate, point: &[f64]) -> Vec<f64> { function.values_and_jacobian_at(point).1 }
///
/// #[mcr::differentiate]
/// fn spring(x: f64, #[constant] stiffness: f64) -> f64 { 0.5 * stiffness * x * x }
///
/// assert_eq!(slopes(&spring::new(4.0), &[3.0]), [12.0]);
/// ```
///
/// # Panics
///
/// Each method that takes a point panics unless that has [`inputs`](Self::inputs) numbers.
pub trait Differentiate {
    /// Stands in for a seal, since expansions implement the trait in users' crates.
    #[doc(hidden)]
    const __NOT_BY_HAND: ();

    /// n, the number of variables.
    fn inputs(&self) -> usize;

    /// m, the number of results.
    fn outputs(&self) -> usize;

    /// The m results.
    #[track_caller]
    fn values_at<T: Scalar>(&self, point: &[T]) -> Vec<T> {
        let mut values: Vec<T> = buffer(self, point, 0);
        self.__values(point, &mut values);
        values
    }

    /// The m results, and the m × n Jacobian row by row. For one result that is the gradient.
    #[track_caller]
    fn values_and_jacobian_at<T: Scalar>(&self, point: &[T]) -> (Vec<T>, Vec<T>) {
        let [mut values, mut jacobian] = [0, 1].map(|order| buffer(self, point, order));
        self.__first(point, &mut values, &mut jacobian);
        (values, jacobian)
    }

    /// The n × n Hessian of each result, one after another.
    #[track_caller]
    fn hessians_at<T: Scalar>(&self, point: &[T]) -> Vec<T> {
        let [mut values, mut jacobian, mut hessians] = [0, 1, 2].map(|order| buffer(self, point, order));
        self.__second(point, &mut values, &mut jacobian, &mut hessians);
        hessians
    }

    /// The Hessian of each result in Sisser's form: a diagonal, plus an outer product for each nonlinear operation.
    #[track_caller]
    fn factored_hessians_at<T: Scalar>(&self, point: &[T]) -> Vec<FactoredHessian<T>> {
        check(self, point);
        factor(self, point)
    }

    /// Whether it has the three methods below.
    #[doc(hidden)]
    const __HAS_CODE: bool = true;

    /// What the methods above call. A type that lacks these three has its own of all those.
    #[doc(hidden)]
    fn __values<T: Operand>(&self, _point: &[T], _values: &mut [T]) {
        unreachable!()
    }

    /// The Jacobian comes zeroed, and entries that are zero by structure are left alone.
    #[doc(hidden)]
    fn __first<T: Operand>(&self, _point: &[T], _values: &mut [T], _jacobian: &mut [T]) {
        unreachable!()
    }

    /// So do the Hessians.
    #[doc(hidden)]
    fn __second<T: Operand>(
        &self,
        _point: &[T],
        _values: &mut [T],
        _jacobian: &mut [T],
        _hessians: &mut [T],
    ) {
        unreachable!()
    }
}

macro_rules! forward {
    ($($method:ident<$bound:ident>($($argument:ident: $type:ty),*) -> $result:ty;)*) => {$(
        #[track_caller]
        fn $method<T: $bound>(&self, point: &[T] $(, $argument: $type)*) -> $result {
            F::$method(self, point $(, $argument)*)
        }
    )*};
}

impl<F: Differentiate> Differentiate for &F {
    const __HAS_CODE: bool = F::__HAS_CODE;
    const __NOT_BY_HAND: () = ();

    fn inputs(&self) -> usize {
        F::inputs(self)
    }

    fn outputs(&self) -> usize {
        F::outputs(self)
    }

    forward! {
        values_at<Scalar>() -> Vec<T>;
        values_and_jacobian_at<Scalar>() -> (Vec<T>, Vec<T>);
        hessians_at<Scalar>() -> Vec<T>;
        factored_hessians_at<Scalar>() -> Vec<FactoredHessian<T>>;
        __values<Operand>(values: &mut [T]) -> ();
        __first<Operand>(values: &mut [T], jacobian: &mut [T]) -> ();
        __second<Operand>(values: &mut [T], jacobian: &mut [T], hessians: &mut [T]) -> ();
    }
}

#[track_caller]
fn check<F: Differentiate + ?Sized, T>(function: &F, point: &[T]) {
    let (wanted, given): (usize, usize) = (function.inputs(), point.len());
    assert!(wanted == given, "the function has {wanted} variables, and the point has {given} numbers");
}

/// Zeros for the derivatives of this order.
#[track_caller]
fn buffer<F: Differentiate + ?Sized, T: Scalar>(function: &F, point: &[T], order: u32) -> Vec<T> {
    check(function, point);
    vec![widest(point).lift(0.0); function.outputs() * point.len().pow(order)]
}
