//! The search of Moore and Jones, with Krawczyk's test.
//!
//! Let f be continuous on a box Y, J enclose its Jacobian there, c be a point of Y and C be any matrix. By the mean
//! value theorem, x − C·f(x) lies in
//!
//! ```text
//!   K = c − C·f(c) + (I − C·J)·(Y − c)
//! ```
//!
//! for every x in Y. So every root in Y is in K. If K lies in the interior of Y, then Y holds exactly one root.
//! The test runs on a box a little larger than the one in hand, so that a root on a face can be proved too.

use super::dense::{Matrix, Vector};
use super::{SolveError, Solver};
use crate::derivative::Differentiate;
use crate::number::Interval;

/// The roots in a box. Every root is in one of these boxes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Roots {
    /// Disjoint boxes, each proved to hold exactly one root, in order of their lower corners. A box that reaches
    /// past the edge of the region may hold a root just outside it.
    pub proved: Vec<Vec<Interval>>,
    /// Boxes that may hold any number of roots, or none. Poles, jumps and multiple roots end here.
    pub undecided: Vec<Vec<Interval>>,
}

/// A root, and a larger box in which it is the only one.
struct Proof {
    root: Vec<Interval>,
    alone_in: Vec<Interval>,
}

enum Verdict {
    NoRoot,
    Unique(Proof),
    /// Any root is in this part of the box.
    Within(Vec<Interval>),
}

/// A box that Krawczyk's operator shrinks to this share of its size is tried again before it is split.
const WORTHWHILE: f64 = 0.7;

pub(super) fn search(
    solver: &Solver,
    function: &impl Differentiate,
    region: &[Interval],
) -> Result<Roots, SolveError> {
    // A side of the region is one unit, so that the variables' own units do not choose where to split.
    let units: Vec<f64> = region.iter().map(|side| side.width().clamp(f64::MIN_POSITIVE, f64::MAX)).collect();
    let widest = |sides: &[Interval]| -> Option<(usize, f64)> {
        let can_split = |&side: &usize| {
            sides[side].width() > solver.tolerance * sides[side].midpoint().abs().max(units[side].min(1.0))
        };
        (0..sides.len())
            .filter(can_split)
            .map(|side| (side, sides[side].width().min(f64::MAX) / units[side]))
            .max_by(|a, b| a.1.total_cmp(&b.1))
    };
    let (mut proofs, mut undecided): (Vec<Proof>, Vec<Vec<Interval>>) = Default::default();
    // Largest first, so that a spent budget has not gone to one corner.
    let mut pending: std::collections::VecDeque<Vec<Interval>> =
        [region.iter().map(|side| between(side.lower(), side.upper())).collect()].into();
    for _ in 0..solver.budget.unwrap_or(1_000_000) {
        let Some(sides) = pending.pop_front() else { break };
        match examine(function, &sides) {
            Verdict::NoRoot => {}
            Verdict::Unique(proof) => proofs.extend(overlap(&proof.root, &sides).then_some(proof)),
            Verdict::Within(part) if is_past_doubles(function, &part, &units) => undecided.push(part),
            Verdict::Within(part) => match widest(&part) {
                None if widest(&sides).is_none() => undecided.push(part),
                Some((side, size)) if widest(&sides).is_none_or(|(_, before)| size > WORTHWHILE * before) => {
                    pending.extend(halves(part, side))
                }
                _ => pending.push_back(part),
            },
        }
    }
    let proved: Vec<Proof> = distinct(proofs, &mut undecided);
    undecided.retain(|sides| !proved.iter().any(|proof| is_inside(sides, &proof.alone_in)));
    let mut found: Roots =
        Roots { proved: proved.into_iter().map(|proof| proof.root).collect(), undecided: joined(undecided) };
    if pending.is_empty() {
        return Ok(found);
    }
    found.undecided.extend(pending);
    Err(SolveError::SearchBudget { found })
}

/// Whether splitting the box would be in vain, since doubles cannot hold the function there: all equations underflow throughout it, or it is small and one
/// underflows or overflows even at single points.
fn is_past_doubles(function: &impl Differentiate, sides: &[Interval], units: &[f64]) -> bool {
    const SMALL: f64 = 1.0 / 4096.0;
    let has_sunk = |value: &Interval| value.lower().abs().max(value.upper().abs()) < 16.0 * f64::MIN_POSITIVE;
    let is_blind = |value: &Interval| value.contains(0.0) && (has_sunk(value) || !value.0.is_bounded());
    let values: Vec<Interval> = function.values_at(sides);
    let is_small =
        |(side, unit): (&Interval, &f64)| side.width() <= SMALL * side.midpoint().abs().max(unit.min(1.0));
    if values.iter().all(has_sunk) {
        return true;
    } else if !values.iter().any(is_blind) || !sides.iter().zip(units).all(is_small) {
        return false;
    }
    let samples: [Vec<Interval>; 3] = [0.0, 0.382, 1.0].map(|share| {
        function.values_at(&Vec::from_iter(
            sides.iter().map(|side| Interval::from(side.lower() + share * side.width())),
        ))
    });
    // An equation that is exactly zero at the samples may well be x = 0.
    (0..values.len()).any(|equation| {
        samples.iter().all(|sample| is_blind(&sample[equation]) && sample[equation].width() > 0.0)
    })
}

fn examine(function: &impl Differentiate, sides: &[Interval]) -> Verdict {
    if !function.values_at(sides).iter().all(|value| value.contains(0.0)) {
        return Verdict::NoRoot;
    }
    let (mut part, mut trial): (Vec<Interval>, Vec<Interval>) = (sides.to_vec(), inflated(sides));
    for _ in 0..3 {
        let Some(image) = krawczyk(function, &trial) else { break };
        if image
            .iter()
            .zip(&trial)
            .all(|(inner, outer)| outer.lower() < inner.lower() && inner.upper() < outer.upper())
        {
            return Verdict::Unique(Proof { root: narrowed(function, image), alone_in: trial });
        }
        part = intersection(&part, &image);
        if part.iter().any(Interval::is_empty) {
            return Verdict::NoRoot;
        }
        // A side that has shrunk to rounding errors needs room for those of the others.
        let largest = |sides: &[Interval]| sides.iter().map(Interval::width).fold(0.0, f64::max);
        if largest(&image) > largest(&trial)
            && !image.iter().all(|side| side.width() <= 1e-9 * side.midpoint().abs().max(1.0))
        {
            break;
        }
        trial = inflated(&Vec::from_iter(sides.iter().zip(&image).map(|(side, image)| side.hull(image))));
    }
    Verdict::Within(part)
}

/// K, if the function and its Jacobian are continuous on the box.
fn krawczyk(function: &impl Differentiate, sides: &[Interval]) -> Option<Vec<Interval>> {
    let (n, (values, jacobian)): (usize, (Vec<Interval>, Vec<Interval>)) =
        (sides.len(), function.values_and_jacobian_at(sides));
    if !values.iter().chain(&jacobian).all(|entry| entry.is_continuous() && entry.0.is_bounded()) {
        return None;
    }
    let mut middle: Matrix = Matrix::from_fn(n, n, |row, column| jacobian[row * n + column].midpoint());
    let mut units: Vec<Vector> = (0..n).map(|column| Vector::along(column, n)).collect();
    middle.eliminate(&mut units);
    let inverse: Vec<Vector> =
        units.into_iter().map(|unit| middle.solve_upper(unit)).collect::<Option<_>>()?;
    let centre: Vec<Interval> = sides.iter().map(|side| side.midpoint().into()).collect();
    let at_centre: Vec<Interval> = function.values_at(&centre);
    let side = |row: usize| -> Interval {
        let times = |entry: &dyn Fn(usize) -> Interval| {
            (0..n).map(|inner| inverse[inner][row] * entry(inner)).sum::<Interval>()
        };
        let spread = |column: usize| {
            (f64::from(row == column) - times(&|inner| jacobian[inner * n + column]))
                * (sides[column] - centre[column])
        };
        centre[row] + ((0..n).map(spread).sum::<Interval>() - times(&|inner| at_centre[inner]))
    };
    // An entry of C that is not finite makes a side empty, which must not read as "no root".
    Some(Vec::from_iter((0..n).map(side)))
        .filter(|image| image.iter().all(|side| side.is_continuous() && side.0.is_bounded()))
}

/// A box with one root, shrunk until rounding stops it.
fn narrowed(function: &impl Differentiate, mut sides: Vec<Interval>) -> Vec<Interval> {
    for _ in 0..200 {
        match krawczyk(function, &sides).map(|image| intersection(&sides, &image)) {
            Some(smaller) if smaller != sides => sides = smaller,
            _ => break,
        }
    }
    sides
}

/// One proof for each root. Two boxes that overlap without a proof that they hold one root are undecided.
fn distinct(mut proofs: Vec<Proof>, undecided: &mut Vec<Vec<Interval>>) -> Vec<Proof> {
    proofs.sort_by(|a, b| by_corner(&a.root, &b.root));
    let mut kept: Vec<Proof> = Vec::new();
    let reach: f64 = proofs.iter().map(|proof| proof.root[0].width()).fold(0.0, f64::max);
    for proof in proofs {
        let mut near =
            kept.iter().rev().take_while(|other| other.root[0].lower() >= (proof.root[0] - reach).lower());
        match near.find(|other| overlap(&other.root, &proof.root)) {
            None => kept.push(proof),
            Some(other)
                if is_inside(&proof.root, &other.alone_in) || is_inside(&other.root, &proof.alone_in) => {}
            Some(_) => undecided.push(proof.root),
        }
    }
    kept
}

/// The boxes in order, with each run of touching ones as its hull.
fn joined(mut boxes: Vec<Vec<Interval>>) -> Vec<Vec<Interval>> {
    /// How far back a neighbour is sought. A curve of boxes must not take quadratic time.
    const NEIGHBOURS: usize = 64;
    boxes.sort_by(|a, b| by_corner(a, b));
    let mut hulls: Vec<Vec<Interval>> = Vec::new();
    for mut sides in boxes {
        while let Some(place) = (hulls.len().saturating_sub(NEIGHBOURS)..hulls.len())
            .find(|&place| overlap(&hulls[place], &sides))
        {
            sides = hulls.remove(place).iter().zip(&sides).map(|(a, b)| a.hull(b)).collect();
        }
        hulls.push(sides);
    }
    hulls.sort_by(|a, b| by_corner(a, b));
    hulls
}

fn by_corner(a: &[Interval], b: &[Interval]) -> std::cmp::Ordering {
    a.iter()
        .map(Interval::lower)
        .partial_cmp(b.iter().map(Interval::lower))
        .unwrap_or(std::cmp::Ordering::Equal)
}

fn between(lower: f64, upper: f64) -> Interval {
    Interval::new(lower.max(f64::MIN), upper.min(f64::MAX)).unwrap_or(Interval::EMPTY)
}

fn inflated(sides: &[Interval]) -> Vec<Interval> {
    let wider = |side: &Interval| {
        let margin: f64 = side.width() / 16.0 + 8.0 * f64::EPSILON * side.midpoint().abs() + 1e-300;
        between(side.lower() - margin, side.upper() + margin)
    };
    sides.iter().map(wider).collect()
}

fn halves(sides: Vec<Interval>, side: usize) -> [Vec<Interval>; 2] {
    let (whole, mut halves): (Interval, [Vec<Interval>; 2]) = (sides[side], [sides.clone(), sides]);
    (halves[0][side], halves[1][side]) =
        (between(whole.lower(), whole.midpoint()), between(whole.midpoint(), whole.upper()));
    halves
}

fn intersection(a: &[Interval], b: &[Interval]) -> Vec<Interval> {
    a.iter().zip(b).map(|(a, b)| a.intersection(b)).collect()
}

fn overlap(a: &[Interval], b: &[Interval]) -> bool {
    a.iter().zip(b).all(|(a, b)| !a.intersection(b).is_empty())
}

fn is_inside(inner: &[Interval], outer: &[Interval]) -> bool {
    inner.iter().zip(outer).all(|(inner, outer)| inner.is_subset(outer))
}
