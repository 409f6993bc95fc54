//! Contour lines, by marching squares.

/// A place among the samples, in their indices.
pub type Spot = [f64; 2];

/// Visits each piece of the line on which `value` is `level`, on a grid of `shape`. A square with a corner that is not finite has none.
pub fn trace(
    shape: [usize; 2],
    value: impl Fn([usize; 2]) -> f64,
    level: f64,
    mut visit: impl FnMut(Spot, Spot),
) {
    for (i, j) in (1..shape[0]).flat_map(|i| (1..shape[1]).map(move |j| (i, j))) {
        let corners: [[usize; 2]; 4] = [[i - 1, j - 1], [i, j - 1], [i, j], [i - 1, j]];
        let heights: [f64; 4] = corners.map(|corner| 0.5 * value(corner) - 0.5 * level);
        let crossing =
            |side: usize| -> Option<Spot> {
                let (from, to): (usize, usize) = (side, (side + 1) % 4);
                let share: f64 = ((heights[from] > 0.0) != (heights[to] > 0.0))
                    .then(|| heights[from] / (heights[from] - heights[to]))?;
                Some([0, 1].map(|axis| {
                    (1.0 - share) * corners[from][axis] as f64 + share * corners[to][axis] as f64
                }))
            };
        if !heights.iter().all(|height| height.is_finite()) {
            continue;
        }
        match [0, 1, 2, 3].map(crossing) {
            // At a saddle, the middle tells which two corners are joined.
            [Some(a), Some(b), Some(c), Some(d)] => {
                let joins_first: bool = (heights.iter().sum::<f64>() > 0.0) == (heights[0] > 0.0);
                for (from, to) in if joins_first { [(a, b), (c, d)] } else { [(d, a), (b, c)] } {
                    visit(from, to);
                }
            }
            sides => {
                let mut ends = sides.into_iter().flatten();
                if let (Some(from), Some(to)) = (ends.next(), ends.next()) {
                    visit(from, to);
                }
            }
        }
    }
}
