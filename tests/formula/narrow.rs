//! The clause `into`, in text and in C.

use mcr::formula::{Task, TaskNumber, TaskType};
use mcr::{Complex, Element, Grid, mcr_grid};

use crate::run_c;

fn grid<T: Element<Number: TaskNumber>, const N: usize>(task: &Task) -> Grid<T, N> {
    task.kernel().unwrap().to_grid()
}

/// The `len` entries that the C function of `task` writes to an array of `entry`.
fn entries(task: &Task, entry: &str, len: usize) -> Vec<f64> {
    let main = format!(
        "static {entry} own[{len}]; if (mcr_f(own)) return 1; for (int i = 0; i < {len}; i++) out[i] = own[i]"
    );
    run_c(&task.to_c().unwrap(), len, &main)
}

/// The interpreter has the macro's bits, and C is within `$slack` of them.
macro_rules! suite {
    ($($name:ident: $entry:literal, $slack:literal { $($task:tt)* })*) => {$(
        #[test]
        fn $name() {
            let (expected, task) = (mcr_grid! { $($task)* }, stringify!($($task)*).parse::<Task>().unwrap());
            assert!(expected == grid(&task));
            let expected = Element::components(expected.as_slice());
            for (&a, b) in expected.iter().zip(entries(&task, $entry, expected.len())) {
                assert!((f64::from(a) - b).abs() <= $slack, "{a}, {b}");
            }
        }
    )*};
}

suite! {
    floats: "float", 1e-7 { f(x, y) = sin(x + y); x in 0..1 points 70; y in 0..1 points 1100; into f32 }
    ties_of_bytes: "unsigned char", 0.0 { f(x) = [x, 0/x, 1/x, 300]; x in -3..260 step 0.25; into u8 }
    ties_of_words: "unsigned short", 0.0 { f(x) = [x, 65530 + x, 0/x]; x in -9..9 step 0.25; into u16 }
    ties_of_signed_words: "short", 0.0 { f(x) = [x, 32765 + x, x - 32765, 0/x, -1/x^2]; x in -9..9 step 0.25; into i16 }
    doubted_integers: "short", 0.0 { f(x, y) = 1000*sqrt(1 - cos(x - y)) + ln(x); x in -1..3 points 140; y in -1..3 points 140; into i16 }
    doubted_floats: "float", 1e-6 { f(x, y) = sqrt(1 - cos(x - y)); x in -1..3 points 140; y in -1..3 points 140; into f32 }
}

#[test]
fn a_complex_task_rounds_both_parts() {
    let task: Task =
        "f(t) = exp(I*t); t in 0..3 points 9000; as Complex<f64>; into Complex<f32>".parse().unwrap();
    let expected = mcr_grid! { f(t) = exp(I*t); t in 0..3 points 9000; as Complex<f64>; into Complex<f32> };
    assert!(grid::<Complex<f32>, 1>(&task) == expected);
    assert_eq!((task.number_type(), task.output_type()), (TaskType::Complex, TaskType::ComplexF32));
}

#[test]
fn a_kernel_has_the_output_type() {
    let task: Task = "f(x) = into*x; x in 0..3 step 1; into u8".parse().unwrap();
    let task = task.with("into", 1.25).unwrap();
    assert_eq!((task.number_type(), task.output_type()), (TaskType::F64, TaskType::U8));
    assert_eq!(grid::<u8, 1>(&task).into_vec(), [0, 1, 2]);
    assert_eq!(grid::<f64, 1>(&task.unrounded()).into_vec(), [0.0, 1.25, 2.5]);
    for error in [
        task.kernel::<f64, 1>().err(),
        task.kernel::<f32, 1>().err(),
        task.kernel::<u16, 1>().err(),
        task.kernel::<[u8; 2], 1>().err(),
        task.kernel::<u8, 2>().err(),
    ] {
        assert!(error.unwrap().to_string().contains("`kernel::<u8, 1>()`"));
    }
    assert!(task.unrounded().kernel::<u8, 1>().err().unwrap().to_string().contains("`kernel::<f64, 1>()`"));
}
