//! The adapter for the `argmin` crate.

use argmin::core::{CostFunction, Error, Gradient, Hessian, Jacobian, Operator};

use super::Differentiate;

/// A differentiated function as a problem for `argmin`, with `Vec<f64>` for vectors and `Vec<Vec<f64>>` for matrices.
///
/// Any function is an `Operator` with a `Jacobian`. One with one result is also a `CostFunction` with a `Gradient`
/// and a `Hessian`. A point or a function of the wrong size is an error.
///
/// ```
/// use argmin::core::Gradient;
///
/// #[mcr::differentiate]
/// fn bowl(x: f64, y: f64) -> f64 { x * x + 2.0 * y * y }
///
/// assert_eq!(mcr::ArgminProblem(bowl::new()).gradient(&vec![1.0, 1.0])?, [2.0, 4.0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct ArgminProblem<F>(pub F);

impl<F: Differentiate> ArgminProblem<F> {
    fn checked(&self, point: &[f64], is_cost: bool) -> Result<&F, Error> {
        let (inputs, outputs): (usize, usize) = (self.0.inputs(), self.0.outputs());
        match point.len() {
            given if given != inputs => {
                Err(Error::msg(format!("the function has {inputs} variables, and {given} were given")))
            }
            _ if is_cost && outputs != 1 => {
                Err(Error::msg(format!("the function has {outputs} results, and a cost has one")))
            }
            _ => Ok(&self.0),
        }
    }
}

fn rows(matrix: &[f64], columns: usize) -> Vec<Vec<f64>> {
    matrix.chunks(columns).map(<[f64]>::to_vec).collect()
}

macro_rules! problems {
    ($($trait:ident::$method:ident($is_cost:literal) -> $name:ident = $type:ty, |$function:ident, $point:ident| $value:expr;)*) => {$(
        impl<F: Differentiate> $trait for ArgminProblem<F> {
            type Param = Vec<f64>;
            type $name = $type;

            fn $method(&self, $point: &Vec<f64>) -> Result<$type, Error> {
                self.checked($point, $is_cost).map(|$function| $value)
            }
        }
    )*};
}

problems! {
    CostFunction::cost(true) -> Output = f64, |function, point| function.values_at(point)[0];
    Gradient::gradient(true) -> Gradient = Vec<f64>, |function, point| function.values_and_jacobian_at(point).1;
    Hessian::hessian(true) -> Hessian = Vec<Vec<f64>>, |function, point| rows(&function.hessians_at(point), point.len());
    Operator::apply(false) -> Output = Vec<f64>, |function, point| function.values_at(point);
    Jacobian::jacobian(false) -> Jacobian = Vec<Vec<f64>>, |function, point| rows(&function.values_and_jacobian_at(point).1, point.len());
}
