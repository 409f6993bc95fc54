//! The plan of a task with `into`: another plan fills slabs of the wide type, and each is rounded into the output.

use std::marker::PhantomData;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};

use super::{Axis, Fill, Filler, GridError, Kernel, Line, Plan, Report, Sealed, slabs};
use super::{Element, Narrow};

/// With a stream's buffer and the wide plan's tables, this stays under 1 MB.
const SLAB_BYTES: usize = 96 << 10;

/// Rows are cut to this many points where a slab then holds more of them, since those share the tables of the last axis.
/// Shorter ones would spend more on seeding chains than they save.
const LONG_ROW: usize = 2048;

type WideFill<'a, S> = &'a dyn Fn(&[Line], &mut [S]) -> Result<(), GridError>;

/// Rounds the values of `P`, whose elements are `W`.
#[derive(Clone)]
pub struct Narrowed<W, P>(P, PhantomData<W>);

impl<W: Element + Pod, P> Narrowed<W, P> {
    /// The kernel that rounds the values of `wide` to `T`, or the error of `wide`.
    #[inline]
    pub fn kernel<T, const N: usize>(
        wide: Result<Kernel<W, N, P>, GridError>,
    ) -> Result<Kernel<T, N, Self>, GridError>
    where
        T: Element<__Component: Narrow<Wide = W::Number, Number = T::Number>>,
        P: Plan<W, N>,
    {
        let wide: Kernel<W, N, P> = wide?;
        let axes: Vec<Axis<T::Number>> =
            (0..N).map(|axis| T::__Component::axis(wide.axis(axis).clone())).collect::<Result<_, _>>()?;
        Kernel::new(std::array::from_fn(|axis| axes[axis].clone()), |_| Self(wide.plan, PhantomData))
    }
}

impl<W, P> Sealed for Narrowed<W, P> {}

impl<T, const N: usize, W, P> Plan<T, N> for Narrowed<W, P>
where
    T: Element<__Component: Narrow>,
    W: Element + Pod,
    P: Plan<W, N>,
{
    const PARALLEL_FROM: usize = P::PARALLEL_FROM;

    fn fill(&self, window: &[Line; N], out: &mut [T]) -> Result<(), GridError> {
        fill(window, T::components_mut(out), &|slab, values| {
            self.0.fill(&std::array::from_fn(|axis| slab[axis]), bytemuck::cast_slice_mut(values))
        })
    }

    fn report(&self) -> Report {
        self.0.report()
    }
}

/// What [`Narrowed`] does, for a task that was given at run time.
pub fn narrow_fill<S: Narrow>(wide: Fill<S::Wide>) -> Fill<S> {
    Arc::new(NarrowedFill::<S>(wide))
}

struct NarrowedFill<S: Narrow>(Fill<S::Wide>);

impl<S: Narrow> Filler<S> for NarrowedFill<S> {
    fn fill(&self, window: &[Line], out: &mut [S]) -> Result<(), GridError> {
        fill(window, out, &|slab, values| self.0.fill(slab, values))
    }

    fn report(&self) -> Report {
        self.0.report()
    }
}

/// Out of line, so that all macro calls share it.
#[inline(never)]
fn fill<S: Narrow>(window: &[Line], out: &mut [S], wide: WideFill<'_, S::Wide>) -> Result<(), GridError> {
    let (shape, last): (Vec<usize>, usize) = (slabs::shape(window), window.len() - 1);
    let points: usize = shape.iter().product();
    let components: usize = out.len() / points;
    let room: usize = (SLAB_BYTES / size_of::<S::Wide>() / components).max(1);
    let mut cut: Vec<usize> = shape.clone();
    let pieces: usize = shape[last].div_ceil((room / (points / shape[last])).max(LONG_ROW));
    cut[last] = shape[last].div_ceil(pieces);
    let sides: Vec<usize> = slabs::sides(cut, room);
    let mut buffer: Vec<S::Wide> = vec![S::Wide::zeroed(); sides.iter().product::<usize>() * components];
    slabs::for_each(window, &sides, |corner, slab| {
        let len: usize = slab.iter().map(|line| line.len).product::<usize>() * components;
        wide(slab, &mut buffer[..len])?;
        let first: usize = corner.iter().zip(&shape).fold(0, |place, (index, side)| place * side + index);
        // The rows of a slab are neighbours in the window, so whole ones are a single run.
        let run: usize = if slab[last].len == shape[last] { len } else { slab[last].len * components };
        for (row, values) in buffer[..len].chunks_exact(run).enumerate() {
            S::narrow(values, &mut out[(first + row * shape[last]) * components..][..run]);
        }
        Ok(())
    })
}
