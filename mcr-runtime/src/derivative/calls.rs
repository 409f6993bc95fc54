//! Calls between differentiated functions. A caller's macro cannot see the callee, so they meet through types.

use std::any::type_name;
use std::marker::PhantomData;

use super::{Differentiate, Operand, Pattern, widest};

/// An array, or a vector where that would be too large for the stack.
pub trait Buffer<T>: AsRef<[T]> + AsMut<[T]> + Sized {
    /// From each of its `len` elements.
    fn build(len: usize, element: impl FnMut(usize) -> T) -> Self;

    /// Of `len` zeros.
    #[inline]
    fn zeros(len: usize, like: &T) -> Self
    where
        T: Operand,
    {
        Self::build(len, |_| T::constant(like, 0.0))
    }
}

impl<T, const N: usize> Buffer<T> for [T; N] {
    #[inline]
    fn build(_: usize, element: impl FnMut(usize) -> T) -> Self {
        std::array::from_fn(element)
    }
}

impl<T> Buffer<T> for Vec<T> {
    fn build(len: usize, element: impl FnMut(usize) -> T) -> Self {
        (0..len).map(element).collect()
    }
}

/// The sizes of a differentiated function.
#[allow(missing_docs, reason = "each is for the thing of its name")]
pub trait Shaped: Differentiate {
    const INPUTS: usize;
    const OUTPUTS: usize;
    const JACOBIAN: Pattern;
    const HESSIAN: Pattern;
    type Inputs<T>: Buffer<T>;
    type Values<T>: Buffer<T>;
    type Jacobian<T>: Buffer<T>;
    type Hessians<T>: Buffer<T>;
}

/// The results of a call and their derivatives, up to the order that was asked for.
pub struct Returned<F: Shaped, T> {
    values: F::Values<T>,
    jacobian: Option<F::Jacobian<T>>,
    hessians: Option<F::Hessians<T>>,
}

/// Calls a function on its variables.
#[inline]
pub fn call<const ORDER: usize, F: Shaped, T: Operand>(
    (function, point): (F, F::Inputs<T>),
) -> Returned<F, T> {
    let point: &[T] = point.as_ref();
    let (like, entries): (&T, usize) = (widest(point), F::OUTPUTS * F::INPUTS);
    let mut returned: Returned<F, T> = Returned {
        values: Buffer::zeros(F::OUTPUTS, like),
        jacobian: (ORDER >= 1).then(|| Buffer::zeros(entries, like)),
        hessians: (ORDER >= 2).then(|| Buffer::zeros(entries * F::INPUTS, like)),
    };
    let values: &mut [T] = returned.values.as_mut();
    let [jacobian, hessians]: [&mut [T]; 2] = [
        returned.jacobian.as_mut().map_or(&mut [], AsMut::as_mut),
        returned.hessians.as_mut().map_or(&mut [], AsMut::as_mut),
    ];
    // The constant keeps the other orders from being instantiated.
    if const { ORDER == 0 } {
        function.__values(point, values);
    } else if const { ORDER == 1 } {
        function.__first(point, values, jacobian);
    } else {
        function.__second(point, values, jacobian, hessians);
    }
    returned
}

impl<F: Shaped, T: Operand> Returned<F, T> {
    /// One result, or its derivative by some variables. It is zero if the call was not made.
    #[inline]
    pub fn part<const ORDER: usize>(call: Option<&Self>, output: usize, by: [usize; ORDER], like: &T) -> T {
        let numbers: Option<&[T]> = call.and_then(|call| match ORDER {
            0 => Some(call.values.as_ref()),
            1 => call.jacobian.as_ref().map(AsRef::as_ref),
            _ => call.hessians.as_ref().map(AsRef::as_ref),
        });
        let place: usize = by.iter().fold(output, |place, variable| place * F::INPUTS + variable);
        numbers.map_or_else(|| T::constant(like, 0.0), |numbers| numbers[place].clone())
    }
}

/// An argument that depends on the caller's variables. A `#[constant]` parameter cannot take it, since its part of
/// the derivative would be lost.
pub struct DependsOnVariables<'a, T, const N: usize>(pub [&'a T; N]);

/// What a callee takes for a parameter that is a variable.
pub trait Argument<T> {
    /// Appends its numbers.
    fn write(&self, like: &T, out: &mut std::slice::IterMut<'_, T>);
}

impl<T: Operand, const N: usize> Argument<T> for DependsOnVariables<'_, T, N> {
    #[inline]
    fn write(&self, _: &T, out: &mut std::slice::IterMut<'_, T>) {
        self.0.iter().zip(out).for_each(|(number, out)| out.clone_from(number));
    }
}

macro_rules! plain_arguments {
    ($([$($generics:tt)*] $type:ty, |$this:pat_param, $like:ident, $out:ident| $write:expr;)*) => {$(
        impl<T: Operand, $($generics)*> Argument<T> for $type {
            #[inline]
            fn write(&self, $like: &T, $out: &mut std::slice::IterMut<'_, T>) {
                let $this: &Self = self;
                $write;
            }
        }
    )*};
}

plain_arguments! {
    [] f64, |&number, like, out| out.take(1).for_each(|out| *out = T::constant(like, number));
    [] f32, |&number, like, out| f64::from(number).write(like, out);
    [A: Argument<T>] &A, |&inner, like, out| inner.write(like, out);
    [A: Argument<T>, const N: usize] [A; N], |parts, like, out| parts.iter().for_each(|part| part.write(like, out));
}

/// Each list of names, and each shorter one, as a tuple.
macro_rules! tuple_arguments {
    () => {};
    ($first:ident $($rest:ident)*) => {
        #[allow(non_snake_case, reason = "each part has the name of its type")]
        impl<T: Operand, $first: Argument<T>, $($rest: Argument<T>),*> Argument<T> for ($first, $($rest,)*) {
            #[inline]
            fn write(&self, like: &T, out: &mut std::slice::IterMut<'_, T>) {
                let ($first, $($rest,)*) = self;
                $first.write(like, out);
                $($rest.write(like, out);)*
            }
        }

        tuple_arguments!($($rest)*);
    };
}

tuple_arguments!(A B C D E F G H I J K L);

/// The variables of a call, from its arguments as nested pairs.
#[inline]
pub fn variables<T: Operand, const N: usize>(like: &T, arguments: impl Argument<T>) -> [T; N] {
    let mut point: [T; N] = super::zeros(like);
    arguments.write(like, &mut point.iter_mut());
    point
}

/// `Probe::<T>::IS_FLOATS` tells whether a type is made of floats. The inherent constant wins where it exists.
pub struct Probe<T>(PhantomData<T>);

impl<T: Argument<f64>> Probe<T> {
    /// It is.
    pub const IS_FLOATS: bool = true;
}

/// The answer for every other type.
pub trait NotFloats {
    /// It is not.
    const IS_FLOATS: bool = false;
}

impl<T> NotFloats for Probe<T> {}

/// A plain function can shadow an imported differentiated one and leave its type in sight. Stable Rust can compare two
/// functions only by their names, at run time, where the optimiser removes the test.
#[inline(always)]
pub fn check_same<Called, Differentiated>(_: &Called, _: &Differentiated) {
    let (called, differentiated): (&str, &str) = (type_name::<Called>(), type_name::<Differentiated>());
    assert!(called == differentiated, "`{called}` has no derivative; it shadows `{differentiated}`");
}

/// The index of a result, within a value of the shape that the callee returns.
#[diagnostic::on_unimplemented(
    message = "this call returns several numbers, and the macro cannot see how many",
    label = "its shape is not known here",
    note = "give its type first, as in `let v: [f64; 3] = g(x);`"
)]
pub trait OneNumber {
    /// The index.
    fn get(self) -> usize;
}

impl OneNumber for usize {
    #[inline]
    fn get(self) -> usize {
        self
    }
}

/// Reads such an index.
#[inline]
pub fn index(place: impl OneNumber) -> usize {
    place.get()
}

/// Nothing implements it, so that a call of a plain function gets this message.
#[diagnostic::on_unimplemented(
    message = "this function has no derivative",
    label = "its arguments depend on a variable",
    note = "put `#[mcr::differentiate]` on it, or write its body here as a closure"
)]
pub trait IsDifferentiated {}

/// What a callee's name means as a type if it is a plain function. It has the members of a differentiated one, so
/// that no second error follows.
#[derive(Clone, Copy)]
pub struct NotDifferentiated;

#[allow(missing_docs, reason = "they stand in for generated items")]
impl NotDifferentiated {
    pub const __PLACES: Self = Self;
    pub const __STARTS: &[usize] = &[];

    pub fn __bind<T: Operand + IsDifferentiated>(_: &T, _: &impl Sized, _: impl Sized) -> (Self, [T; 0]) {
        (Self, [])
    }

    pub fn len(self) -> usize {
        0
    }

    pub fn is_empty(self) -> bool {
        true
    }
}

impl std::ops::Index<usize> for NotDifferentiated {
    type Output = Self;

    fn index(&self, _: usize) -> &Self {
        self
    }
}

impl OneNumber for NotDifferentiated {
    fn get(self) -> usize {
        0
    }
}

impl Differentiate for NotDifferentiated {
    const __NOT_BY_HAND: () = ();

    fn inputs(&self) -> usize {
        0
    }

    fn outputs(&self) -> usize {
        0
    }

    fn __values<T: Operand>(&self, _: &[T], _: &mut [T]) {}
    fn __first<T: Operand>(&self, _: &[T], _: &mut [T], _: &mut [T]) {}
    fn __second<T: Operand>(&self, _: &[T], _: &mut [T], _: &mut [T], _: &mut [T]) {}
}

impl Shaped for NotDifferentiated {
    const INPUTS: usize = 0;
    const OUTPUTS: usize = 0;
    const JACOBIAN: Pattern = Pattern { bits: &[], colours: &[] };
    const HESSIAN: Pattern = Self::JACOBIAN;
    type Inputs<T> = [T; 0];
    type Values<T> = [T; 0];
    type Jacobian<T> = [T; 0];
    type Hessians<T> = [T; 0];
}
