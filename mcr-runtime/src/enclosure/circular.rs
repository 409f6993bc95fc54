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

use super::{Enclosure, Endpoint, Rounded};

/// What a function does at a multiple of π/2.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Turn {
    Passes,
    Reaches(f64),
    Pole,
}

use Turn::{Pole, Reaches};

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

    pub(crate) fn circular(&self, function: impl Rounded<1>, turns: [Turn; 4]) -> Self {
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
}
