//! The loops that a person would write, over closed axes.

/// The closed range of an axis, and its number of points.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    /// The first point.
    pub start: f64,
    /// The last point.
    pub end: f64,
    /// The number of points.
    pub count: usize,
}

impl Span {
    /// The counter is an `i32`, which SSE2 can convert in vectors.
    #[inline(always)]
    fn points(self) -> impl Iterator<Item = f64> {
        let step: f64 = (self.end - self.start) / (self.count - 1) as f64;
        (0..self.count as i32).map(move |index| self.start + f64::from(index) * step)
    }
}

#[inline(always)]
pub(crate) fn line<T>(axis: Span, out: &mut [T], value: impl Fn(f64) -> T) {
    for (cell, t) in out.iter_mut().zip(axis.points()) {
        *cell = value(t);
    }
}

#[inline(always)]
pub(crate) fn plane<T>(axes: &[Span], out: &mut [T], value: impl Fn(f64, f64) -> T) {
    for (row, x) in out.chunks_exact_mut(axes[1].count).zip(axes[0].points()) {
        line(axes[1], row, |y| value(x, y));
    }
}

#[inline(always)]
pub(crate) fn space<T>(axes: &[Span; 3], out: &mut [T], value: impl Fn(f64, f64, f64) -> T) {
    for (sheet, x) in out.chunks_exact_mut(axes[1].count * axes[2].count).zip(axes[0].points()) {
        plane(&axes[1..], sheet, |y, u| value(x, y, u));
    }
}

/// A plane with the terms in x worked out once a row, and those in y once into a table.
#[inline(always)]
pub(crate) fn hoisted_plane<Row: Copy, const K: usize>(
    axes: &[Span; 3],
    tables: &mut [f64],
    out: &mut [f64],
    (of_x, of_y): (impl Fn(f64) -> Row, impl Fn(f64) -> [f64; K]),
    value: impl Fn(Row, [f64; K]) -> f64,
) {
    let columns: &mut [[f64; K]] = &mut tables.as_chunks_mut().0[..axes[1].count];
    line(axes[1], columns, of_y);
    for (row, x) in out.chunks_exact_mut(axes[1].count).zip(axes[0].points()) {
        let terms: Row = of_x(x);
        for (cell, &column) in row.iter_mut().zip(&*columns) {
            *cell = value(terms, column);
        }
    }
}

/// A space with the term in x worked out once a sheet.
#[inline(always)]
pub(crate) fn hoisted_space<T>(
    axes: &[Span; 3],
    out: &mut [T],
    of_x: impl Fn(f64) -> f64,
    value: impl Fn([f64; 4]) -> T,
) {
    for (sheet, x) in out.chunks_exact_mut(axes[1].count * axes[2].count).zip(axes[0].points()) {
        let term: f64 = of_x(x);
        plane(&axes[1..], sheet, |y, u| value([x, term, y, u]));
    }
}
