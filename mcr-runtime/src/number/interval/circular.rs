//! Trigonometric functions. Each is monotonic between multiples of π/2, where it has its extremes and poles:
//!
//! ```text
//!   at    0      π/2    π      3π/2
//!   sin          1             −1
//!   cos   1             −1
//!   tan          pole          pole
//!   cot   pole          pole
//!   sec   1      pole   −1     pole
//!   csc   pole   1      pole   −1
//! ```

use std::f64::consts::FRAC_PI_2;

use super::{Binary, Enclosure, Endpoint, Unary};

/// What a function does at a multiple of π/2.
#[derive(Clone, Copy, PartialEq)]
enum Turn {
    Passes,
    Reaches(f64),
    Pole,
}

use Turn::{Passes, Pole, Reaches};

fn quadrant<E: Endpoint>(angle: &E) -> usize {
    match angle.circular_signs() {
        (false, false) => 0,
        (false, true) => 1,
        (true, true) => 2,
        (true, false) => 3,
    }
}

impl<E: Endpoint> Enclosure<E> {
    /// The multiples of π/2 in (`lower`, `upper`], in quarter turns modulo 4.
    ///
    /// The quadrants of the bounds give their number n modulo 4. With n of them the width is below (n + 1)π/2,
    /// and with n + 4 it is above (n + 3)π/2, so a rough width tells which.
    fn turns(&self) -> impl Iterator<Item = usize> {
        let quarters: f64 = self.width().nearest_double() / FRAC_PI_2;
        let (first, count): (usize, usize) = match quarters {
            _ if self.is_point() => (0, 0),
            5.0.. => (0, 4),
            _ => {
                let first: usize = quadrant(&self.lower);
                let count: usize = (quadrant(&self.upper) + 4 - first) % 4;
                (first, if quarters > (count + 2) as f64 { 4 } else { count })
            }
        };
        (1..=count).map(move |turn| (first + turn) % 4)
    }

    fn circular(&self, function: Unary, turns: [Turn; 4]) -> Self {
        // Zero is the only multiple of π/2 that a bound can be. The functions with a pole there are odd.
        let from_pole: bool = turns[0] == Pole && self.lower == 0.0;
        if self.is_empty() || (from_pole && self.is_point()) {
            return Self::undefined(self.precision);
        }
        if turns[0] == Pole && self.upper == 0.0 {
            return self.clone().neg().circular(function, turns).neg();
        }
        let met: Vec<Turn> = self.turns().map(|turn| turns[turn]).collect();
        if met.contains(&Pole) {
            return self.spanning(f64::NEG_INFINITY, f64::INFINITY).continuous_if(false);
        }
        if met.len() == 4 {
            return self.spanning(-1.0, 1.0);
        }
        let at = |bound: &E| self.image(function, bound, bound);
        let mut range: Self = at(&self.upper);
        if from_pole {
            range = self.with(range.lower, E::of(f64::INFINITY)).continuous_if(false);
        } else if !self.is_point() {
            range = range.hull(&at(&self.lower));
        }
        met.into_iter().fold(range, |range, turn| match turn {
            Reaches(extreme) => range.hull(&self.constant(extreme)),
            _ => range,
        })
    }

    pub(crate) fn sin(&self) -> Self {
        self.circular(Unary::Sin, [Passes, Reaches(1.0), Passes, Reaches(-1.0)]).clamped(-1.0, 1.0)
    }

    pub(crate) fn cos(&self) -> Self {
        self.circular(Unary::Cos, [Reaches(1.0), Passes, Reaches(-1.0), Passes]).clamped(-1.0, 1.0)
    }

    pub(crate) fn tan(&self) -> Self {
        self.circular(Unary::Tan, [Passes, Pole, Passes, Pole])
    }

    pub(crate) fn cot(&self) -> Self {
        self.circular(Unary::Cot, [Pole, Passes, Pole, Passes])
    }

    pub(crate) fn sec(&self) -> Self {
        self.circular(Unary::Sec, [Reaches(1.0), Pole, Reaches(-1.0), Pole])
    }

    pub(crate) fn csc(&self) -> Self {
        self.circular(Unary::Csc, [Pole, Reaches(1.0), Pole, Reaches(-1.0)])
    }

    /// A box that does not cross the cut along the negative x axis has its extreme angles at its corners.
    pub(crate) fn atan2(&self, x: &Self) -> Self {
        if let Some(undefined) = self.lacks_operand(x) {
            return undefined;
        }
        if self.lower < 0.0 && self.upper >= 0.0 && x.lower < 0.0 {
            let pi: E = if self.precision >= x.precision { self } else { x }.pi().upper;
            return self.joint(x, -pi.clone(), pi).continuous_if(false);
        }
        let angles: Self = self.over_corners(x, Binary::Atan2, |y, x| *y != 0.0 || *x != 0.0);
        angles.continuous_if(!(self.holds(0.0) && x.holds(0.0)))
    }
}
