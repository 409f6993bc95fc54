//! The commands on one formula.

use mcr::formula::{Formula, Matrix, Scope};

use crate::arguments::Operands;
use crate::failure::{Failure, Outcome, warn};

impl Operands {
    pub fn declares(&self, name: &str) -> bool {
        self.vars.iter().any(|declared| declared.trim() == name)
    }

    /// The declared variables, then those of `texts`, then any of `more` that are still missing.
    pub fn scope(&self, texts: &[&str], more: &[&str]) -> Outcome<Scope> {
        let inferred: Scope = Scope::infer(texts)?;
        let declared = self.vars.iter().map(|name| name.trim());
        let mut seen: std::collections::HashSet<&str> = std::collections::HashSet::new();
        let all = declared.chain(inferred.variables().iter().map(String::as_str)).chain(more.iter().copied());
        Ok(Scope::new(all.filter(|name| seen.insert(name)))?)
    }
}

pub fn diff(operands: &Operands) -> Outcome<String> {
    const HIGHEST_ORDER: usize = 8;
    let (text, variables) = operands.split("formula", "variable", [1, HIGHEST_ORDER])?;
    let scope: Scope = operands.scope(&[&text], &variables)?;
    variables.iter().try_for_each(|variable| check_presence(operands, &text, variable, &scope))?;
    let (written, is_scalar): (Matrix, bool) = (scope.parse_matrix(&text)?, scope.parse(&text).is_ok());
    let derivative: Matrix =
        variables.iter().try_fold(written, |matrix, variable| matrix.derivative(variable))?.map(shortest);
    Ok(if is_scalar { derivative.entry(0, 0).to_string() } else { derivative.to_string() })
}

/// A derivative by a variable that `text` lacks is 0, and is seldom what was meant. Beside a name such as `sinx`, `xy` or `X`
/// it is surely not, and reading the text without that name gives the place and a suggestion.
fn check_presence(operands: &Operands, text: &str, variable: &str, scope: &Scope) -> Outcome {
    if operands.declares(variable)
        || Scope::infer([text])?.variable(variable).is_ok()
        || words(text).any(|word| word == variable)
    {
        return Ok(());
    }
    let is_slip = |name: &str| {
        name != variable && name.to_lowercase().contains(&variable.to_lowercase()) && !operands.declares(name)
    };
    Scope::new(scope.variables().iter().filter(|name| !is_slip(name)))?.parse_matrix(text).map_err(
        |error| Failure::input(error.to_string().replace("declare it,", "declare it with --vars,")),
    )?;
    warn(format_args!("the formula has no `{variable}`"));
    Ok(())
}

/// The runs of letters, digits, subscripts and `_`.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| {
        !(character.is_alphabetic() || character.is_ascii_digit() || matches!(character, '_' | '₀'..='₉'))
    })
}

/// `formula`, or its expansion if that is shorter.
pub fn shortest(formula: &Formula) -> Formula {
    Some(formula.simplify())
        .filter(|expanded| expanded.length() < formula.length())
        .unwrap_or_else(|| formula.clone())
}

pub fn sign(operands: &Operands) -> Outcome<String> {
    exact::sign(&number(operands, 0)?.0)
}

pub fn digits(operands: &Operands) -> Outcome<String> {
    let (formula, words) = number(operands, 1)?;
    let count: Option<usize> = words[0].trim().parse().ok().filter(|&count| count > 0);
    exact::digits(
        &formula,
        count.ok_or_else(|| {
            Failure::input(format!("the number of digits must be whole and positive, and not {:?}", words[0]))
        })?,
    )
}

/// A formula with no variable, and the `count` arguments after it.
fn number(operands: &Operands, count: usize) -> Outcome<(Formula, Vec<&str>)> {
    let (text, words) = operands.split("formula", "number of digits", [count; 2])?;
    let read = Scope::new([""; 0])?.parse(&text);
    Ok((
        read.map_err(|error| {
            Failure::input(error.to_string().replace("declare it, or ", "a number has no variables: "))
        })?,
        words,
    ))
}

#[cfg(feature = "mpfr")]
mod exact {
    use mcr::{Real, RealError};

    use super::{Failure, Formula, Outcome};

    fn failure(error: RealError) -> Failure {
        match error {
            RealError::ZeroDivisor | RealError::NegativeRadicand | RealError::Undefined { .. } => {
                Failure::input(error)
            }
            _ => Failure::work(error),
        }
    }

    pub fn sign(formula: &Formula) -> Outcome<String> {
        Ok(Real::sign(&formula.evaluate::<Real>(&[])?).map_err(failure)?.to_string())
    }

    pub fn digits(formula: &Formula, count: usize) -> Outcome<String> {
        formula.evaluate::<Real>(&[])?.digits(count).map_err(failure)
    }
}

#[cfg(not(feature = "mpfr"))]
mod exact {
    use super::{Failure, Formula, Outcome};

    pub fn sign(_: &Formula) -> Outcome<String> {
        Err(Failure::work("this command needs the feature `mpfr`: install with `--features cli,mpfr`"))
    }

    pub fn digits(formula: &Formula, _: usize) -> Outcome<String> {
        sign(formula)
    }
}
