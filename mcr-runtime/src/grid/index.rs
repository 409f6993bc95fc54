//! Walks over the indices of a grid.

/// The most axes that a grid has.
pub(crate) const MAX_AXES: usize = 6;

/// Moves `index` on like an odometer, last place first. Returns `false` when it wraps to zero.
#[inline]
pub(crate) fn advance(index: &mut [usize], steps: &[usize], limits: &[usize]) -> bool {
    for place in (0..index.len()).rev() {
        index[place] += steps[place];
        if index[place] < limits[place] {
            return true;
        }
        index[place] = 0;
    }
    false
}

/// The index of a fixed sample on an axis of `len` points. Sample 0 is the centre, where many formulas peak. The
/// others move on by an irrational fraction of each axis, so no period of the formula hides its size.
#[inline]
pub fn sample_index(sample: usize, axis: usize, len: usize) -> usize {
    /// The fractional parts of φ, √10, √3, √7, √11 and √13, in units of 2⁻³². Neither the sum nor the difference of the first two is
    /// near a whole number, or the first samples would lie on a diagonal.
    const FRACTIONS: [u32; MAX_AXES] =
        [0x9E37_79B9, 0x298B_075B, 0xBB67_AE85, 0xA54F_F53A, 0x510E_527F, 0x9B05_688C];
    let fraction: u32 = FRACTIONS[axis].wrapping_mul(sample as u32).wrapping_add(1 << 31);
    ((u128::from(fraction) * len as u128) >> 32) as usize
}
