//! Times the paper's tasks as text, beside the macro, numexpr and NumPy.

use std::cell::RefCell;
use std::error::Error;
use std::hint::black_box;

use mcr::formula::Task;
use mcr::{Element, Kernel, Plan, mcr_kernel};
use mcr_benches::{python, race, verdict};

/// Prints a row, and returns our nanoseconds a point and those of numexpr.
fn row<T: Element<Number = f64, __Component = f64>, const N: usize, P: Plan<T, N>>(
    number: usize,
    text: &str,
    compiled: impl Fn() -> Kernel<T, N, P>,
) -> Result<[f64; 2], Box<dyn Error>> {
    let (task, expected): (Task, Vec<T>) = (text.parse()?, compiled().to_grid().into_vec());
    let (out, points): (RefCell<Vec<T>>, f64) = (RefCell::new(expected.clone()), expected.len() as f64);
    let interpret = |task: &Task| task.kernel::<T, N>().expect("it is valid");
    let contenders: [&dyn Fn(); 3] = [
        &|| interpret(&task).fill(black_box(&mut out.borrow_mut())).expect("it fits"),
        &|| compiled().fill(black_box(&mut out.borrow_mut())).expect("it fits"),
        &|| drop(black_box(interpret(&black_box(text).parse().expect("it is valid")))),
    ];
    let [ours, by_macro, planning] = race(contenders);
    let kernel = interpret(&task);
    assert_eq!(T::components(kernel.to_grid().as_slice()), T::components(&expected));

    let formula: String = text
        .split(';')
        .next()
        .and_then(|head| head.split_once('='))
        .map_or("", |(_, formula)| formula)
        .replace(['\n', ' '], "");
    let axes = (0..N).map(|axis| kernel.axis(axis)).map(|axis| {
        format!("{},{},{},{}", axis.name(), axis.point(0), axis.point(axis.len() - 1), axis.len())
    });
    let arguments: Vec<String> = [formula.trim_matches(['[', ']']).replace(',', ";").replace('^', "**")]
        .into_iter()
        .chain(axes)
        .collect();
    let theirs: Vec<f64> =
        python(&["numpy", "numexpr"], "grids.py", &Vec::from_iter(arguments.iter().map(String::as_str)))?;
    let sum: f64 = T::components(&expected).iter().map(|value| value.abs()).sum();
    assert!((theirs[2] / sum - 1.0).abs() < 1e-9, "task {number} disagrees");

    let [ours, by_macro, numexpr, numpy] =
        [ours, by_macro, 1e9 * theirs[0], 1e9 * theirs[1]].map(|time| time / points);
    println!(
        "| {number} | {ours:.2} | {by_macro:.2} | {numexpr:.1} | {numpy:.2}{} | {:.2}{} | {:.2}{} |",
        verdict(ours < numpy),
        ours / by_macro,
        verdict(ours <= 2.0 * by_macro),
        planning * 1e-6,
        verdict(planning < 1e6)
    );
    Ok([ours, numexpr])
}

macro_rules! rows {
    ($($number:literal { $($task:tt)* })*) => {
        [$(row($number, stringify!($($task)*), || mcr_kernel! { $($task)* }.expect("it is valid"))?),*]
    };
}

fn main() -> Result<(), Box<dyn Error>> {
    println!(
        "| Task, in ns a point | Interpreter | Macro | numexpr | NumPy (slower) | × the macro (≤ 2) | Reading and planning, in ms (< 1) |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|");
    let times: [[f64; 2]; 6] = rows! {
        1 { f(x, y) = sin(x + y); x in -1..=1 points 1000; y in -1..=1 points 1000 }
        2 { f(x, y) = 1.3^x*sin(y); x in -1..=2*pi points 1000; y in 0..=pi points 1000 }
        3 { f(x, y) = x*exp(-x^2 - y^2); x in -2..=2 points 1000; y in -2..=2 points 1000 }
        4 { f(x, y) = 1.3^(1.2*x - 1)*cos(1.5*x)*sin(1.5*y); x in -2..=2 points 1000; y in -2..=2 points 1000 }
        5 { f(x, y, u) = 1.3^x*sin(u*y); x in -1..=2*pi points 100; y in 0..=pi points 100; u in 1..=8 points 100 }
        6 { f(x, y, u) = [x, y, 1.3^x*sin(u*y)]; x in 1..=3 points 100; y in 1..=4 points 100; u in 1..=2 points 100 }
    };
    let [ours, numexpr] = [0, 1].map(|side| times.iter().map(|pair| pair[side]).sum::<f64>());
    println!(
        "\nOver the six, the interpreter is {:.0} × faster than numexpr (≥ 10){}.",
        numexpr / ours,
        verdict(numexpr >= 10.0 * ours)
    );
    Ok(())
}
