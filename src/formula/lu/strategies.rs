use std::fmt;
use std::sync::Arc;

use crate::formula::{Formula, Labels};

type Preference = dyn Fn(&Formula, &Formula) -> bool + Send + Sync;
type Question<T> = dyn Fn(&Formula) -> T + Send + Sync;

/// The strategies of an LU factorisation.
///
/// ```
/// use mcr::formula::{Elimination, Matrix};
///
/// let matrix: Matrix = "[[1, a], [b + 1, c]]".parse()?;
/// let lu = Elimination::new().pivot(|_best, _later| true).veil(|entry| entry.length() > 2).lu(&matrix)?;
/// assert_eq!(lu.upper().to_string(), "[[K1, c], [0, K3]]");
/// # Ok::<(), mcr::formula::FormulaError>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Elimination {
    pub(super) pivot: Option<Arc<Preference>>,
    pub(super) veil: Option<Arc<Question<bool>>>,
    pub(super) zero_test: Option<Arc<Question<Option<bool>>>>,
    pub(super) labels: Option<Labels>,
    pub(super) seed: u64,
}

impl Elimination {
    /// The defaults, which each setting states.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets whether its second argument is a better pivot than its first. By default a number is, then a formula that is
    /// nowhere zero, and then a shorter one.
    pub fn pivot(self, prefers_second: impl Fn(&Formula, &Formula) -> bool + Send + Sync + 'static) -> Self {
        Self { pivot: Some(Arc::new(prefers_second)), ..self }
    }

    /// Sets whether an entry gets a label. By default it does past a [length](Formula::length) of 20. A number does past 1,000
    /// bits, unless all entries are numbers.
    pub fn veil(self, is_veiled: impl Fn(&Formula) -> bool + Send + Sync + 'static) -> Self {
        Self { veil: Some(Arc::new(is_veiled)), ..self }
    }

    /// Sets whether an entry that is no plain number is identically zero. Its answer is trusted. For `None`, and by default,
    /// the test is [`Formula::is_identically_zero`].
    pub fn zero_test(self, is_zero: impl Fn(&Formula) -> Option<bool> + Send + Sync + 'static) -> Self {
        Self { zero_test: Some(Arc::new(is_zero)), ..self }
    }

    /// Sets the family of the labels. By default its prefix is `K`, with `_` added until no label is a variable.
    pub fn labels(self, labels: &Labels) -> Self {
        Self { labels: Some(labels.clone()), ..self }
    }

    /// Sets the seed of the signatures and the sample points, which is 0 by default.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }
}

impl fmt::Debug for Elimination {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Elimination")
            .field("labels", &self.labels)
            .field("seed", &self.seed)
            .finish_non_exhaustive()
    }
}
