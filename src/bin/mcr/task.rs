//! A task with the values of its parameters.

use mcr::BigRational;
use mcr::formula::{Formula, Scope, Task};

use crate::arguments::TaskOptions;
use crate::failure::{Failure, Outcome};
use crate::input;

impl TaskOptions {
    /// The task, whose every parameter must be set.
    pub fn read_closed(&self) -> Outcome<Task> {
        self.read(false)
    }

    /// The task, whose parameters need not be set.
    pub fn read_open(&self) -> Outcome<Task> {
        self.read(true)
    }

    fn read(&self, is_open: bool) -> Outcome<Task> {
        let text: String = input::read("task", self.task.as_deref(), self.file.as_deref())?;
        let settings: Vec<(&str, &str)> =
            self.set.iter().map(|setting| split(setting)).collect::<Outcome<_>>()?;
        // Where every name must be set, an `eˣ` that is not is read as a power.
        let is_set = |name: &str| {
            settings.iter().any(|&(set, _)| set == name) || !is_open && name.len() > 1 && !name.is_ascii()
        };
        let text: String = self.readings.apply(&text, &is_set);
        let mut names: Vec<String> = settings.iter().map(|&(name, _)| name.into()).collect();
        if is_open {
            let free: Task = text.parse()?;
            names.extend(
                free.parameters()
                    .into_iter()
                    .filter(|name| settings.iter().all(|(set, _)| set != name))
                    .map(String::from),
            );
        }
        let scope: Scope =
            Scope::new(&names).map_err(|error| Failure::input(format!("in --set: {error}")))?;
        let first: Task = scope.parse_task(&text).map_err(|error| {
            Failure::input(error.to_string().replace("declare it,", "give it a value with --set,"))
        })?;
        // A fraction is a parameter's value. Any other formula is bound by `let`, and so is worked out in the task's own type.
        let (mut fractions, mut bindings): (Vec<(&str, BigRational)>, String) = (Vec::new(), String::new());
        for (name, value) in settings {
            let in_setting = |error| Failure::input(format!("in --set {name}: {error}"));
            first.with(name, 0).map_err(in_setting)?;
            let formula: Formula = Scope::new(["I"])?
                .parse(&self.readings.apply(value, &|name| name == "I"))
                .map_err(in_setting)?;
            match formula.to_rational() {
                Some(fraction) => fractions.push((name, fraction)),
                None => bindings += &format!("let {name} = {{ {formula} }};\n"),
            }
        }
        let task: Task = match bindings.is_empty() {
            true => first,
            false => scope
                .parse_task(&(bindings + &text))
                .map_err(|error| Failure::input(format!("in --set: {error}")))?,
        };
        Ok(fractions.into_iter().try_fold(task, |task, (name, fraction)| task.with(name, fraction))?)
    }
}

fn split(setting: &str) -> Outcome<(&str, &str)> {
    let (name, value) = setting
        .split_once('=')
        .ok_or_else(|| Failure::input(format!("--set takes NAME=VALUE, as in a=1.5, and not {setting:?}")))?;
    Ok((name.trim(), value))
}
