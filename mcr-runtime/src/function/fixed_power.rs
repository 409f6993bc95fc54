//! xʸ for one y and many x, with no logarithm.
//!
//! With x = 2ᵏz and r = z·c − 1 as in [`tabled::ln`], xʸ = (2²⁵⁶ʰ)ʸ·(2¹⁶ⁱ)ʸ·(2ʲ)ʸ·c⁻ʸ·(1 + r)ʸ, where k = 256h + 16i + j. The last comes from the
//! binomial series and the others from tables. Four entries, three products and the last sum each round by about ε/2, and the series' part is under a third
//! of the whole.

use std::cell::Cell;

use super::forms::is_normal;
use super::tabled::{self, FIRST, INVERSES};
use super::twofold::look_up;
use crate::simd::pass::{Kernel, Role};
use crate::simd::{Lanes, Mask, Register};

/// Within this factor of 1, a base has h = 0. Its i is from −8 to 7.
const REACH: f64 = 1e37;

/// The powers of such a base are normal up to this exponent.
const LARGEST_EXPONENT: f64 = 7.0;

/// The exponents whose tables a thread keeps.
const KEPT: usize = 8;

thread_local! {
    static RECENT: Cell<Vec<FixedPower>> = const { Cell::new(Vec::new()) };
}

/// The tables of one exponent.
pub(super) struct FixedPower {
    exponent: f64,
    tables: [[f64; 16]; 3],
    /// That of h. An entry is zero if every such power is, and NaN if it has lost digits.
    far: [f64; 16],
    /// The coefficients of ((1 + r)ʸ − 1)/r.
    series: Vec<f64>,
}

impl FixedPower {
    /// Whether `exponent` has one. A power of a base other than 1 can be a float only if the exponent is a multiple of 2⁻¹⁰, and must then be exact.
    pub(super) fn takes(exponent: f64) -> bool {
        exponent.abs() <= LARGEST_EXPONENT && (1024.0 * exponent).fract() != 0.0
    }

    /// Runs `work` on that of `exponent`.
    pub(super) fn with(exponent: f64, work: impl FnOnce(&Self)) {
        let mut recent: Vec<Self> = RECENT.try_with(Cell::take).unwrap_or_default();
        let place: usize = recent.iter().position(|own| own.exponent == exponent).unwrap_or_else(|| {
            recent.truncate(KEPT - 1);
            recent.insert(0, Self::new(exponent));
            0
        });
        work(&recent[place]);
        // A thread that is ending has nowhere to keep them.
        let _ = RECENT.try_with(|cell| cell.set(recent));
    }

    fn new(exponent: f64) -> Self {
        // LLVM rewrites (2ⁿ)ʸ as exp2(n·y) where it sees the base, and that product rounds.
        let of_two = |count: i32| std::hint::black_box(2f64.powi(count)).powf(exponent);
        let tables: [[f64; 16]; 3] = [
            std::array::from_fn(|index| of_two(16 * i32::from((index as i8) << 4 >> 4))),
            std::array::from_fn(|index| of_two(index as i32)),
            INVERSES.map(|inverse| inverse.powf(-exponent)),
        ];
        let far: [f64; 16] = std::array::from_fn(|index| {
            let h: f64 = (index % 8) as f64 - 4.0;
            match std::hint::black_box(2f64.powi(128 * h as i32)).powf(2.0 * exponent) {
                _ if 256.0 * h * exponent + 129.0 * exponent.abs() < -1076.0 => 0.0,
                power => {
                    if power.is_normal() {
                        power
                    } else {
                        f64::NAN
                    }
                }
            }
        });
        let terms = std::iter::successors(Some((1, exponent)), |&(power, coefficient): &(i32, f64)| {
            Some((power + 1, coefficient * (exponent - f64::from(power)) / f64::from(power + 1)))
        });
        let matters = |&(power, coefficient): &(i32, f64)| {
            power == 1 || coefficient.abs() * 0.034f64.powi(power) > 2e-17
        };
        Self {
            exponent,
            tables,
            far,
            series: terms.take_while(matters).map(|(_, coefficient)| coefficient).collect(),
        }
    }
}

impl Kernel<1, 1> for &FixedPower {
    const ROLE: Role = Role::Function;

    #[cfg_attr(not(unoptimised), inline(always))]
    fn at<R: Register>(&self, [x]: [Lanes<R>; 1]) -> ([Lanes<R>; 1], Option<Mask<R>>) {
        if const { !tabled::suits::<R>() } {
            unreachable!("the caller looked at the instruction set");
        }
        // The bits of 2 in place of those of 1 leave k + 1024 in the exponent, which is k modulo 256.
        let moved: Lanes<R> = x.add_bits(Lanes::of(2.0).sub_bits(Lanes::of(FIRST)));
        let (step, count): (Lanes<R>, Lanes<R>) = (moved.shift_right(48), moved.shift_right(52));
        let z: Lanes<R> = moved.and_bits(Lanes::of_bits((1 << 52) - 1)).add_bits(Lanes::of(FIRST));
        let r: Lanes<R> = z.mul_add(look_up(&INVERSES, step), -1.0);
        let factor: Lanes<R> = look_up(&self.tables[0], moved.shift_right(56))
            * look_up(&self.tables[1], count)
            * look_up(&self.tables[2], step);
        let value: Lanes<R> = (factor * r).mul_add(r.series(&self.series), factor);
        let within: Mask<R> = x.at_least(1.0 / REACH) & x.at_most(REACH);
        if within.everywhere() {
            return ([value], Some(within));
        }
        // These three bits are h + 4. They wrap for a base past 2⁸⁹⁵.
        let far: Lanes<R> = look_up(&self.far, moved.add_bits(Lanes::of_bits(128 << 52)).shift_right(60));
        let (value, is_zero): (Lanes<R>, Mask<R>) = (value * far, x.equals(0.0));
        let within: Mask<R> = is_normal(x) & x.at_most(1e269) & (is_normal(value) | far.equals(0.0));
        (
            [is_zero.select(if self.exponent > 0.0 { 0.0 } else { f64::INFINITY }, value)],
            Some(within | is_zero),
        )
    }
}
