//! Any closure in every case, by running it again for each.

use std::cell::{Cell, RefCell};
use std::marker::PhantomData;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::rc::Rc;

use mcr_symbolic::cases::{Fraction, Levels, Polynomial, Ring, System, TooLarge};

use super::answer::Found;
use super::explore::panic_message;
use super::{Case, Cases, Closure, FieldElement, check_parameters};
use crate::formula::{Formula, FormulaError, Result, Scope};

thread_local! {
    /// The characteristic of the innermost search on this thread. `Zero::zero()` and `One::one()` have no other way to know it.
    pub(super) static MODULUS: Cell<Option<u64>> = const { Cell::new(None) };
}

/// The field of one run of [`Closure::all_cases`]. Neither it nor its elements can leave that run:
///
/// ```compile_fail
/// let leaked = mcr::cases::Closure::rationals().all_cases(|field| field.parameter("a"));
/// ```
#[derive(Clone, Copy)]
pub struct Field<'a> {
    pub(super) run: &'a Run<'a>,
    /// With no subtyping, the elements of two runs never have one type.
    brand: PhantomData<fn(&'a ()) -> &'a ()>,
}

/// The outcome that a run takes at a split.
struct Choice {
    /// The number of tests before it.
    at: usize,
    test: Polynomial,
    system: System,
    is_zero: bool,
}

type Path = Vec<Rc<Choice>>;

pub(super) struct Run<'a> {
    pub(super) closure: &'a Closure,
    pub(super) ring: &'a Ring,
    state: RefCell<State>,
}

#[derive(Default)]
struct State {
    system: System,
    names: Vec<String>,
    /// That of the names so far, once it is needed.
    scope: Option<Scope>,
    tests: usize,
    path: Path,
    /// How much of the path has been taken.
    taken: usize,
    /// The paths that this run passed by, with the next to run last.
    others: Vec<Path>,
}

/// Ends a run with no panic's message.
pub(super) fn stop(error: FormulaError) -> ! {
    resume_unwind(Box::new(error))
}

impl Closure {
    /// Runs `compute` in every case of the parameters that it makes. It must do the same whenever its tests have the same answers.
    ///
    /// # Errors
    ///
    /// If it panics or divides by zero in some case, or a limit is passed.
    pub fn all_cases<T>(&self, compute: impl for<'a> FnMut(Field<'a>) -> T) -> Result<Cases<T>> {
        let ring: Ring = self.ring();
        self.replay(&ring, compute, |_| false).map(|found| Cases::of(&ring, found))
    }

    /// The first of those cases whose value `suits`. No later one is run.
    ///
    /// ```
    /// let case = mcr::cases::Closure::rationals().first_case(|field| field.parameter("a").pow(2) == 0, |&is_zero| is_zero)?;
    /// assert_eq!(case.map(|case| case.equal.len()), Some(1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`all_cases`](Self::all_cases).
    pub fn first_case<T>(
        &self,
        compute: impl for<'a> FnMut(Field<'a>) -> T,
        mut suits: impl FnMut(&T) -> bool,
    ) -> Result<Option<Case<T>>> {
        let (ring, mut is_found): (Ring, bool) = (self.ring(), false);
        let mut found: Vec<Found<T>> = self.replay(&ring, compute, |value| {
            is_found = suits(value);
            is_found
        })?;
        Ok(found.pop().filter(|_| is_found).map(|last| last.into_case(&ring)))
    }

    fn replay<T>(
        &self,
        ring: &Ring,
        mut compute: impl for<'a> FnMut(Field<'a>) -> T,
        mut ends: impl FnMut(&T) -> bool,
    ) -> Result<Vec<Found<T>>> {
        let (mut found, mut pending, mut scope): (Vec<Found<T>>, Vec<Path>, Option<Scope>) =
            (Vec::new(), vec![Path::new()], None);
        while let Some(path) = pending.pop() {
            if found.len() >= self.most_cases {
                return Err(self.too_many_cases());
            }
            let run: Run<'_> = Run {
                closure: self,
                ring,
                state: RefCell::new(State { path, scope: scope.take(), ..State::default() }),
            };
            let outer: Option<u64> = MODULUS.replace(self.modulus);
            let outcome = catch_unwind(AssertUnwindSafe(|| compute(Field { run: &run, brand: PhantomData })));
            MODULUS.set(outer);
            let value: T = outcome.map_err(|payload| {
                payload
                    .downcast::<FormulaError>()
                    .map_or_else(|other| run.failure(panic_message(&*other)), |error| *error)
            })?;
            let (is_last, case): (bool, Found<T>) = (ends(&value), run.found(value)?);
            let state: State = run.state.take();
            if state.taken < state.path.len() {
                return Err(unsteady());
            }
            found.push(case);
            if is_last {
                break;
            }
            scope = state.scope;
            pending.extend(state.others);
        }
        Ok(found)
    }
}

fn unsteady() -> FormulaError {
    FormulaError::input(
        "the closure made other tests when it was run again, so it must depend on something that changed",
    )
}

impl Run<'_> {
    pub(super) fn checked<T>(&self, result: Result<T, TooLarge>) -> T {
        result.unwrap_or_else(|cause| stop(self.closure.too_large(cause)))
    }

    /// Whether `test` is zero in the case that this run takes. With `wanted`, only cases with that answer are, if there are any.
    pub(super) fn is_zero(&self, test: &Polynomial, wanted: Option<bool>) -> bool {
        let state: &mut State = &mut self.state.borrow_mut();
        let at: usize = state.tests;
        state.tests += 1;
        if state.path.get(state.taken).is_none_or(|choice| choice.at != at) {
            let mut outcomes: Vec<(System, bool)> =
                self.checked(state.system.outcomes(self.ring, test, wanted));
            if outcomes.len() == 1 {
                let (system, is_zero): (System, bool) = outcomes.swap_remove(0);
                state.system = system;
                return is_zero;
            }
            if state.taken < state.path.len() {
                stop(unsteady());
            }
            let choices = outcomes
                .into_iter()
                .rev()
                .map(|(system, is_zero)| Rc::new(Choice { at, test: test.clone(), system, is_zero }));
            state.others.extend(choices.map(|choice| [&state.path[..], &[choice]].concat()));
            state.path = state.others.pop().unwrap_or_default();
        }
        let choice: &Choice = &state.path[state.taken];
        if choice.test != *test {
            stop(unsteady());
        }
        (state.system, state.taken) = (choice.system.clone(), state.taken + 1);
        choice.is_zero
    }

    pub(super) fn simplified(&self, value: &Fraction) -> Fraction {
        self.checked(self.state.borrow().system.simplified(self.ring, value))
    }

    /// The scope of the parameters so far, and their levels.
    pub(super) fn scope(&self) -> (Scope, Levels) {
        let State { names, scope, .. } = &mut *self.state.borrow_mut();
        let current: Scope = scope
            .take()
            .filter(|scope| scope.variables() == names)
            .unwrap_or_else(|| Scope::new(&*names).expect("each name was checked"));
        (scope.insert(current).clone(), Levels((0..names.len()).collect()))
    }

    fn found<T>(&self, value: T) -> Result<Found<T>> {
        let ((scope, levels), system): (_, &System) = (self.scope(), &self.state.borrow().system);
        let conditions: [Vec<Polynomial>; 2] =
            system.conditions(self.ring).map_err(|cause| self.closure.too_large(cause))?;
        Ok(Found { scope, levels, conditions, trail: system.trail.clone(), value })
    }

    pub(super) fn failure(&self, message: String) -> FormulaError {
        self.found(()).map_or_else(
            |error| error,
            |found| FormulaError::Branch { case: found.into_case(self.ring).when(), reason: message },
        )
    }

    fn level(&self, name: &str) -> usize {
        let names: &mut Vec<String> = &mut self.state.borrow_mut().names;
        names.iter().position(|known| known == name).unwrap_or_else(|| {
            Scope::new([name])
                .and_then(|_| check_parameters(names.len() + 1))
                .unwrap_or_else(|error| stop(error));
            names.push(name.into());
            names.len() - 1
        })
    }
}

impl<'a> Field<'a> {
    /// The parameter of this name, which is new and free at its first use. Constraints are put on later parameters in terms of
    /// earlier ones.
    pub fn parameter(self, name: &str) -> FieldElement<'a> {
        FieldElement::of(self, Polynomial::parameter(self.run.level(name)).into())
    }

    /// A whole number.
    pub fn integer(self, value: i64) -> FieldElement<'a> {
        FieldElement::of(self, self.run.ring.tidy(Polynomial::whole(value)).into())
    }

    /// A formula with `+ - * /` and whole powers. Each variable of its scope is the parameter of that name.
    pub fn element(self, formula: &Formula) -> FieldElement<'a> {
        let (scope, mut levels): (&Scope, Levels) = (formula.scope(), Levels::default());
        for (index, name) in scope.variables().iter().enumerate() {
            let level: usize = self.run.level(name);
            levels.0.resize(levels.0.len().max(level + 1), usize::MAX);
            levels.0[level] = index;
        }
        let read = Fraction::of_all(self.run.ring, &scope.store().graph, &levels, &[formula.node]);
        let (mut fractions, divisors) =
            read.unwrap_or_else(|cause| stop(self.run.closure.unreadable(scope, cause)));
        divisors.iter().for_each(|divisor| self.check_divisor(divisor));
        FieldElement::of(self, fractions.swap_remove(0))
    }

    /// Rules out the values where a ≠ b and returns `true`, unless that leaves none. So `are_equal(&(&r * &r), &two)` makes a
    /// new parameter r an algebraic number.
    pub fn are_equal(self, a: &FieldElement<'a>, b: &FieldElement<'a>) -> bool {
        self.run.is_zero(&(a - b).value.above, Some(true))
    }

    /// Rules out the values where a = b and returns `true`, unless that leaves none.
    pub fn are_different(self, a: &FieldElement<'a>, b: &FieldElement<'a>) -> bool {
        !self.run.is_zero(&(a - b).value.above, Some(false))
    }

    pub(super) fn check_divisor(self, divisor: &Polynomial) {
        if self.run.is_zero(divisor, None) {
            stop(self.run.failure("it divided by zero".into()));
        }
    }
}

impl std::fmt::Debug for Field<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Field").field(&self.run.state.borrow().names).finish()
    }
}
