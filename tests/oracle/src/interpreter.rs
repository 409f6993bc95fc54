//! The macro's random formulas as text: in the interpreter and as C, under the same checks.

use std::process::Command;

use fastrand::Rng;
use mcr::formula::{Function, Scope, Task, TaskNumber};
use mcr::{Element, Scalar};
use mcr_runtime::engine::float::GridFloat;

use crate::evaluate::Number;
use crate::promises::Point;
use crate::random;
use crate::seeded::{Draw, draw_for, facts, judge, reference, run};

struct StepAtOne;

impl Function for StepAtOne {
    fn call<T: Scalar>(&self, x: &[T]) -> T {
        x[0].lift(x[0].compare(x[0].lift(1.0)).is_some_and(|order| order.is_ge()).into())
    }
}

/// `text`, with a parameter for each Rust value.
pub fn task_of(text: &str, draw: &Draw) -> Task {
    let mut values =
        vec![("parameters[0]".to_string(), draw.parameters[0]), ("parameters[1]".into(), draw.parameters[1])];
    for (index, axis) in draw.axes.iter().enumerate() {
        let fields =
            [("start", axis.start), ("end", axis.end), ("step", axis.step), ("count", axis.count as f64)];
        values.extend(fields.map(|(field, value)| (format!("axes[{index}].{field}"), value)));
    }
    let name = |path: &str| path.replace(['[', ']', '.'], "_");
    let text = values
        .iter()
        .fold(text.to_string(), |text, (path, _)| text.replace(&format!("draw.{path}"), &name(path)));
    let scope = Scope::new(values.iter().map(|(path, _)| name(path))).unwrap();
    scope.register("step_at_one", StepAtOne, &[("u", "0")]).unwrap();
    let task = scope.parse_task(&text).unwrap_or_else(|error| panic!("{error}"));
    values.iter().fold(task, |task, (path, value)| task.with(&name(path), value).unwrap_or(task))
}

/// The values that gcc's build of the task gives.
fn from_c(task: &Task, len: usize, is_single: bool) -> Vec<f64> {
    let folder = tempfile::tempdir().unwrap();
    let real = if is_single { "float" } else { "double" };
    let main = format!(
        "#include <stdio.h>\nstatic {real} out[{len} + 1];\nint main(void) {{ if (mcr_f(out)) return 1; \
         for (int i = 0; i < {len}; i++) {{ double value = out[i]; fwrite(&value, 8, 1, stdout); }} return 0; }}\n"
    );
    std::fs::write(folder.path().join("f.c"), task.to_c().unwrap() + &main).unwrap();
    let built = Command::new("gcc")
        .args("-std=c99 -O2 -Wall -Wextra -pedantic -Werror f.c -o f -lm".split(' '))
        .current_dir(&folder)
        .output()
        .unwrap();
    assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
    let ran = Command::new(folder.path().join("f")).output().unwrap();
    assert!(ran.status.success() && ran.stdout.len() == 8 * len);
    ran.stdout.as_chunks().0.iter().map(|&bytes| f64::from_ne_bytes(bytes)).collect()
}

fn check<T: GridFloat + Number + TaskNumber + Element<Number = T>, const N: usize>(
    seed: u64,
    random: &random::Task,
) {
    let mut rng = Rng::with_seed(seed ^ 0x7e87);
    for round in 0..4 {
        // The tuned plans need a large grid, on which the plain loop stands in for the truth unless the two must be told apart.
        let (mut draw, is_large) = (draw_for(seed, &mut rng, N), round > 1);
        for axis in draw.axes.iter_mut().filter(|_| is_large) {
            let count = [20_000, 130, 26, 12][N - 1] + rng.usize(..[9_000, 30, 6, 2][N - 1]);
            (axis.step, axis.count) = ((axis.end - axis.start) / count as f64, count);
        }
        let task = task_of(&random.text(), &draw);
        let (kernel, explanation) = (task.kernel::<T, N>().unwrap(), task.explain());
        let mut points = reference(&kernel, random, &draw, !is_large || explanation.contains("simplified"));
        let judged = |points: &mut Vec<Point>| {
            judge(seed, random, points, &explanation, facts(&kernel)).or_else(|_| {
                points
                    .iter_mut()
                    .zip(reference(&kernel, random, &draw, true))
                    .for_each(|(point, own)| point.truth = own.truth);
                judge(seed, random, points, &explanation, facts(&kernel))
            })
        };
        let mut verdict = run(&kernel, &mut points, &mut rng).and_then(|()| judged(&mut points));
        if verdict.is_ok() && round == 3 && !random.text().contains("step_at_one") {
            let values = from_c(&task, points.len(), random.single);
            points.iter_mut().zip(values).for_each(|(point, value)| point.ours = value);
            verdict = judged(&mut points).map_err(|fault| format!("in C, {fault}"));
        }
        verdict
            .unwrap_or_else(|fault| panic!("{fault}\n{}\n{}, with {draw:?}", random.text(), kernel.report()));
    }
}

pub fn check_text(seed: u64) {
    let random = random::task(seed);
    let by_rank = match random.single {
        true => [check::<f32, 1>, check::<f32, 2>, check::<f32, 3>, check::<f32, 4>],
        false => [check::<f64, 1>, check::<f64, 2>, check::<f64, 3>, check::<f64, 4>],
    };
    by_rank[random.rank - 1](seed, &random);
}
