//! Axes whose numbers are short fractions. Each of their points is the nearest double, so point 3 of `0..=1 step 0.1` is 0.3.

/// Every whole number up to here is a double.
const EXACT: f64 = (1u64 << 53) as f64;

/// A fraction is short if its numerator times its denominator is at most this. About one double in fifty is near one by chance, which moves no
/// point by more than an ulp.
const SHORT: f64 = (1u64 << 48) as f64;

/// The same for an `f32`.
const SHORT_SINGLE: f64 = (1u64 << 21) as f64;

/// Up to this divisor, the vector loop can round a quotient without dividing.
pub(super) const LARGEST_DIVISOR: f64 = (1u64 << 48) as f64;

/// The points (`start` + i·`step`)/`divisor`, whose numerators are exact.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fractions {
    /// The numerator of the first point.
    pub start: f64,
    /// That of the step.
    pub step: f64,
    /// A positive whole number.
    pub divisor: f64,
}

/// The first convergent of `number`'s continued fraction that `is_it`, as its numerator and denominator, unless their product passes `most`.
fn convergent(number: f64, most: f64, is_it: impl Fn(f64) -> bool) -> Option<[f64; 2]> {
    let (mut rest, mut earlier, mut latest): (f64, [f64; 2], [f64; 2]) =
        (number.abs(), [0.0, 1.0], [1.0, 0.0]);
    while rest <= EXACT {
        let whole: f64 = rest as i64 as f64;
        (earlier, latest) = (latest, [whole * latest[0] + earlier[0], whole * latest[1] + earlier[1]]);
        (latest[1] == 1.0 || latest[0] * latest[1] <= most).then_some(())?;
        if is_it(latest[0] / latest[1]) {
            return Some([latest[0].copysign(number), latest[1]]);
        }
        rest = (rest - whole).recip();
    }
    None
}

/// Both numbers as numerators over their least common denominator, which comes last.
fn over_one_divisor(numbers: [f64; 2]) -> Option<[f64; 3]> {
    let [first, second] =
        numbers.map(|number| convergent(number, SHORT, |fraction| fraction == number.abs()));
    let ([a, b], [c, d]) = (first?, second?);
    let shared: f64 = num_integer::gcd(b as u64, d as u64) as f64;
    Some([a * (d / shared), c * (b / shared), b * (d / shared)])
}

/// The short fraction that `number` stands for, if it is an `f32`. Any other number stands for itself.
pub(crate) fn meant_by_single(number: f64) -> f64 {
    let is_it = |fraction: f64| f64::from(fraction as f32) == number.abs();
    convergent(number, SHORT_SINGLE, is_it).map_or(number, |[above, below]| above / below)
}

impl Fractions {
    /// Those of at most `count` steps from `start`.
    pub(super) fn by_step(start: f64, step: f64, count: f64) -> Option<Self> {
        let [start, step, divisor] = over_one_divisor([start, step])?;
        Self { start, step, divisor }.if_exact(count)
    }

    /// Those that divide a range into `intervals`.
    pub(super) fn by_count(start: f64, end: f64, intervals: f64) -> Option<Self> {
        // A subnormal step has few digits, or none. Multiples of the bounds lose nothing that a point could show.
        if start != end && (end - start).abs() < f64::MIN_POSITIVE * intervals {
            return Some(Self { start: start * intervals, step: end - start, divisor: intervals });
        }
        let [start, end, divisor] = over_one_divisor([start, end])?;
        (end.abs() < EXACT).then_some(())?;
        Self { start: start * intervals, step: end - start, divisor: divisor * intervals }.if_exact(intervals)
    }

    fn if_exact(self, count: f64) -> Option<Self> {
        let run: f64 = count * self.step;
        let is_exact: bool = [self.start, run, self.start + run].iter().all(|whole| whole.abs() < EXACT);
        (is_exact && self.divisor <= LARGEST_DIVISOR).then_some(self)
    }

    /// Whether plain steps in doubles are exact too.
    pub(super) fn is_dyadic(self) -> bool {
        let odd: u64 = (self.divisor as u64) >> (self.divisor as u64).trailing_zeros();
        !self.is_tiny()
            && [self.start, self.step].iter().all(|whole| (whole.abs() as u64).is_multiple_of(odd))
    }

    /// Whether its numerators are not whole, but multiples of the least double.
    pub(crate) fn is_tiny(self) -> bool {
        self.step != 0.0 && self.step.abs() < 1.0
    }

    /// The point after `count` steps.
    #[inline(always)]
    pub(super) fn at(self, count: f64) -> f64 {
        (self.start + count * self.step) / self.divisor
    }
}
