//! The four predicates of computational geometry, exact for every finite input.
//!
//! Their signs are those of Shewchuk's predicates and of the `robust` crate. Coordinates may be floats or integers.
//!
//! ```
//! use mcr::Sign;
//! use mcr::predicates::{incircle, orient2d};
//!
//! assert_eq!(orient2d([0.0, 0.0], [1.0, 0.0], [0.0, 1.0]), Sign::Positive);
//! assert_eq!(incircle([0, 0], [1, 0], [0, 1], [1, 1]), Sign::Zero);
//! ```
//!
//! # Panics
//!
//! Each panics if a coordinate is NaN or infinite.

use crate::{ExactOperand, Sign, exact_sign};

/// Positive if `a`, `b`, `c` turn counterclockwise, negative if clockwise, and zero if they are on one line.
#[inline(always)]
#[track_caller]
#[must_use]
pub fn orient2d<T: ExactOperand>(a: [T; 2], b: [T; 2], c: [T; 2]) -> Sign {
    exact_sign!(det([[a[0] - c[0], a[1] - c[1]], [b[0] - c[0], b[1] - c[1]]]))
}

/// Positive if `d` is below the plane from above which `a`, `b`, `c` turn counterclockwise, and zero if it is in it.
#[inline(always)]
#[track_caller]
#[must_use]
pub fn orient3d<T: ExactOperand>(a: [T; 3], b: [T; 3], c: [T; 3], d: [T; 3]) -> Sign {
    exact_sign!(
        let origin = [d[0], d[1], d[2]];
        det([[a[0], a[1], a[2]] - origin, [b[0], b[1], b[2]] - origin, [c[0], c[1], c[2]] - origin])
    )
}

/// Positive if `d` is inside the circle through `a`, `b`, `c`, and zero if it is on it. The three must turn
/// counterclockwise, or the sign is reversed.
#[inline(always)]
#[track_caller]
#[must_use]
pub fn incircle<T: ExactOperand>(a: [T; 2], b: [T; 2], c: [T; 2], d: [T; 2]) -> Sign {
    exact_sign!(
        let origin = [d[0], d[1]];
        let p = [a[0], a[1]] - origin; let q = [b[0], b[1]] - origin; let r = [c[0], c[1]] - origin;
        det([
            [p[0], p[1], p[0]^2 + p[1]^2],
            [q[0], q[1], q[0]^2 + q[1]^2],
            [r[0], r[1], r[0]^2 + r[1]^2],
        ])
    )
}

/// Positive if `e` is inside the sphere through `a`, `b`, `c`, `d`, and zero if it is on it. The four must have a
/// positive [`orient3d`], or the sign is reversed.
#[inline]
#[track_caller]
#[must_use]
pub fn insphere<T: ExactOperand>(a: [T; 3], b: [T; 3], c: [T; 3], d: [T; 3], e: [T; 3]) -> Sign {
    exact_sign!(
        let origin = [e[0], e[1], e[2]];
        let p = [a[0], a[1], a[2]] - origin; let q = [b[0], b[1], b[2]] - origin;
        let r = [c[0], c[1], c[2]] - origin; let s = [d[0], d[1], d[2]] - origin;
        det([
            [p[0], p[1], p[2], p[0]^2 + p[1]^2 + p[2]^2],
            [q[0], q[1], q[2], q[0]^2 + q[1]^2 + q[2]^2],
            [r[0], r[1], r[2], r[0]^2 + r[1]^2 + r[2]^2],
            [s[0], s[1], s[2], s[0]^2 + s[1]^2 + s[2]^2],
        ])
    )
}
