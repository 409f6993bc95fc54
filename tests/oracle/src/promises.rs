//! The accuracy promises, checked on one grid.

use rug::Float;

/// The values at one point.
pub struct Point {
    pub ours: f64,
    pub plain: f64,
    pub truth: Float,
}

/// What the type and the task allow.
#[derive(Clone, Copy)]
pub struct Allowed {
    /// 64 ε, or the tolerance.
    pub error: f64,
    /// Below this the type has underflowed.
    pub tiny: f64,
}

impl Point {
    fn error_of(&self, value: f64) -> f64 {
        (self.truth.clone() - value).abs().to_f64()
    }
}

fn largest(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(0.0, f64::max)
}

/// Promises 1 and 3, and with `relative` promise 2.
pub fn check(points: &[Point], allowed: Allowed, relative: bool) -> Result<(), String> {
    let differs = |p: &&Point| {
        p.ours.is_nan() != p.plain.is_nan()
            || ((p.ours.is_infinite() || p.plain.is_infinite()) && p.ours != p.plain)
    };
    if let Some(point) = points.iter().find(differs) {
        return Err(format!("promise 3: {} where the plain loop has {}", point.ours, point.plain));
    }
    let finite = || points.iter().filter(|point| point.plain.is_finite() && point.truth.to_f64().is_finite());
    let worst = |error: &dyn Fn(&Point, f64) -> f64, scale: f64, promise: u8| {
        let (ours, plain) =
            (largest(finite().map(|p| error(p, p.ours))), largest(finite().map(|p| error(p, p.plain))));
        let bound = (allowed.error * scale).max(4.0 * plain);
        if ours <= bound { Ok(()) } else { Err(format!("promise {promise}: {ours:e} is past {bound:e}")) }
    };
    worst(&Point::error_of, largest(finite().map(|point| point.truth.to_f64().abs())).max(allowed.tiny), 1)?;
    if relative {
        worst(&|point, value| point.error_of(value) / point.truth.to_f64().abs().max(allowed.tiny), 1.0, 2)?;
    }
    Ok(())
}

/// The stronger claim that the promises rest on, for all but the precise variant: no point is further from the plain loop than three
/// quarters of what is allowed.
pub fn check_distance(points: &[Point], allowed: Allowed) -> Result<(), String> {
    let finite = || points.iter().filter(|point| point.plain.is_finite());
    let bound = 0.75 * allowed.error * largest(finite().map(|point| point.plain.abs())).max(allowed.tiny);
    let plain_error =
        largest(finite().filter(|point| point.truth.is_finite()).map(|point| point.error_of(point.plain)));
    let bound = bound.max(3.0 * plain_error);
    let distance = largest(finite().map(|point| (point.ours - point.plain).abs()));
    if distance <= bound {
        Ok(())
    } else {
        Err(format!("{distance:e} from the plain loop is past {bound:e}"))
    }
}

/// The symmetry of the fifth promise, along the first axis, whose points have `inner` values each. `sign` is −1 for an odd formula.
pub fn check_mirror(points: &[Point], inner: usize, sign: f64) -> Result<(), String> {
    let images = points.chunks(inner).rev().flatten();
    let is_kept = |a: f64, b: f64| a == sign * b || a.is_nan() && b.is_nan();
    match points
        .iter()
        .zip(images)
        .find(|(point, image)| is_kept(point.plain, image.plain) && !is_kept(point.ours, image.ours))
    {
        Some((point, image)) => Err(format!("promise 5: {:e} is opposite {:e}", point.ours, image.ours)),
        None => Ok(()),
    }
}

#[test]
fn each_check_can_fail() {
    let allowed = Allowed { error: 64.0 * f64::EPSILON, tiny: f64::MIN_POSITIVE };
    let grid = |ours: [f64; 2]| {
        [(ours[0], 1.0), (ours[1], 1e-9)].map(|(ours, plain)| Point {
            ours,
            plain,
            truth: Float::with_val(53, plain),
        })
    };
    assert_eq!(check(&grid([1.0 + 60.0 * f64::EPSILON, 1e-9]), allowed, true), Ok(()));
    assert!(
        check(&grid([1.0 + 70.0 * f64::EPSILON, 1e-9]), allowed, false).unwrap_err().starts_with("promise 1")
    );
    assert!(check(&grid([1.0, 1e-9 + 1e-20]), allowed, true).unwrap_err().starts_with("promise 2"));
    assert!(check(&grid([1.0, f64::NAN]), allowed, false).unwrap_err().starts_with("promise 3"));
    let pair = |ours: [f64; 2]| ours.map(|ours| Point { ours, plain: 1.0, truth: Float::with_val(53, 1) });
    assert!(
        check_mirror(&pair([2.0, 2.0]), 1, 1.0).is_ok() && check_mirror(&pair([2.0, 3.0]), 1, 1.0).is_err()
    );
    assert!(check_distance(&grid([1.0 + 60.0 * f64::EPSILON, 1e-9]), allowed).is_err());
}
