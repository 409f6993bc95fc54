//! Tests of `exact_sign!`.

#![cfg(test)]

/// What each of the five stages says by itself.
macro_rules! stages {
    ($($formula:tt)*) => {{
        let (filter, (words, [pairs, stack, heap])) = mcr::__private::each_sign_stage! { mcr $($formula)* };
        [filter.map(Ok), words.map(Ok), pairs, stack, heap]
    }};
}

mod geometry;
mod hygiene;
mod inputs;
mod language;
mod oracle;
mod random;

use mcr::{Sign, SignError};

type Verdicts = [Option<Result<Sign, SignError>>; 5];

/// Asserts that every stage abstains or gives `expected`, where `None` is an error. Returns the first that answers.
#[track_caller]
fn assert_stages(verdicts: &Verdicts, expected: Option<Sign>, input: &dyn std::fmt::Debug) -> usize {
    for (stage, verdict) in verdicts.iter().enumerate() {
        assert!(
            verdict.clone().is_none_or(|verdict| verdict.ok() == expected),
            "stage {} says {verdict:?}, not {expected:?}, of {input:?}",
            stage + 1
        );
    }
    verdicts.iter().position(Option::is_some).expect("the last stage always answers")
}
