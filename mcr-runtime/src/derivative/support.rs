//! Small functions that generated code calls.

use std::mem::MaybeUninit;

use super::{Differentiate, Operand};
use crate::number::Parameter;

/// The order of the largest Hessian that is best built in registers.
const LARGEST_IN_REGISTERS: usize = 6;

/// The results.
#[inline(always)]
pub fn values<F: Differentiate, T: Operand, const M: usize>(function: &F, point: &[T]) -> [T; M] {
    let mut values: [T; M] = zeros(widest(point));
    function.__values(point, &mut values);
    values
}

/// The results and the Jacobian.
#[inline(always)]
pub fn first<F: Differentiate, T: Operand, const M: usize, const N: usize>(
    function: &F,
    point: &[T; N],
) -> ([T; M], [[T; N]; M]) {
    let like: &T = widest(point);
    let (mut values, mut jacobian): ([T; M], [[T; N]; M]) = (zeros(like), T::zero_matrix(like));
    function.__first(point, &mut values, jacobian.as_flattened_mut());
    (values, jacobian)
}

/// The Hessian of the one result.
#[inline(always)]
pub fn hessian<F: Differentiate, T: Operand, const N: usize>(function: &F, point: &[T; N]) -> [[T; N]; N] {
    if N <= LARGEST_IN_REGISTERS {
        let mut hessian: [[T; N]; N] = T::zero_matrix(widest(point));
        write_hessian(function, point, &mut hessian);
        return hessian;
    }
    // The optimiser passes the caller's own memory to one call that writes all of it, which saves a copy of the matrix.
    #[inline(never)]
    fn initialise<F: Differentiate, T: Operand, const N: usize>(
        function: &F,
        point: &[T; N],
        room: &mut MaybeUninit<[[T; N]; N]>,
    ) {
        write_hessian(function, point, room.write(T::zero_matrix(widest(point))));
    }
    let mut room: MaybeUninit<[[T; N]; N]> = MaybeUninit::uninit();
    initialise(function, point, &mut room);
    // SAFETY: `initialise` has returned, and it starts by writing a whole matrix to `room`.
    unsafe { room.assume_init() }
}

#[inline(always)]
fn write_hessian<F: Differentiate, T: Operand, const N: usize>(
    function: &F,
    point: &[T; N],
    hessian: &mut [[T; N]; N],
) {
    let like: &T = widest(point);
    function.__second(point, &mut zeros::<T, 1>(like), &mut zeros::<T, N>(like), hessian.as_flattened_mut());
}

/// The variable of the highest precision, beside which constants are made.
#[inline(always)]
pub fn widest<T: Operand>(point: &[T]) -> &T {
    point.iter().fold(
        &point[0],
        |widest, other| if T::precision(other) > T::precision(widest) { other } else { widest },
    )
}

/// `point`, with its length in its type.
#[inline(always)]
pub fn sized<T, const N: usize>(point: &[T]) -> &[T; N] {
    point.try_into().expect("callers pass one number for each variable")
}

#[inline(always)]
pub(super) fn zeros<T: Operand, const N: usize>(like: &T) -> [T; N] {
    let [row] = T::zero_matrix(like);
    row
}

/// Stores one result.
#[inline]
pub fn put<T: Clone>(out: &mut [T], place: usize, value: &T) {
    out[place].clone_from(value);
}

/// Stores an entry of a Hessian and its mirror image.
#[inline]
pub fn put_symmetric<T: Clone>(out: &mut [T], place: usize, mirror: usize, value: &T) {
    put(out, place, value);
    put(out, mirror, value);
}

/// A Rust number, as a double.
#[inline]
pub fn number<P: Parameter + ?Sized>(value: &P) -> f64 {
    value.reading().value
}

/// A value that was made under a guard, and is read under that guard.
#[inline]
pub fn present<V>(value: &Option<V>) -> &V {
    value.as_ref().expect("a value is read only where it was made")
}

/// `index`, which panics as the function itself would if it is out of bounds.
#[inline]
#[track_caller]
pub fn within(index: usize, len: usize) -> usize {
    assert!(index < len, "index out of bounds: the len is {len} but the index is {index}");
    index
}

/// Checks a slice or a `Vec` that takes the place of an array.
#[inline]
#[track_caller]
pub fn same_length(len: usize, expected: usize) {
    assert!(
        len == expected,
        "a derivative cannot follow a list whose length changes from {expected} to {len}"
    );
}

/// Up to `N` items.
#[inline]
pub fn first_items<I: Iterator, const N: usize>(items: I) -> [Option<I::Item>; N] {
    let mut items: std::iter::Fuse<I> = items.fuse();
    std::array::from_fn(|_| items.next())
}
