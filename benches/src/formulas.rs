//! Each formula three times: for `mcr`, as a plain loop and hoisted by hand. `peer.c` has it in C.

use mcr::mcr_kernel;

use crate::Span;
use crate::loops::{hoisted_plane, hoisted_space, line, plane, space};

/// Fills its last argument over the axes, with room for tables in between.
pub(crate) type Run = fn(&[Span; 3], &mut [f64], &mut [f64]);

/// One formula.
pub struct Formula {
    pub(crate) name: &'static str,
    pub(crate) text: &'static str,
    /// The doubles at each point.
    pub(crate) width: usize,
    pub(crate) mcr: Run,
    pub(crate) plain: Run,
    pub(crate) hoisted: Run,
}

macro_rules! fill {
    ($axes:ident, $out:expr, $($axis:ident $index:literal),+ => $($formula:tt)+) => {
        mcr_kernel! {
            f($($axis),+) = $($formula)+;
            $($axis in $axes[$index].start..=$axes[$index].end points $axes[$index].count;)+
        }
        .and_then(|kernel| kernel.fill($out))
        .expect("the axes are valid")
    };
}

/// With one axis there is nothing to hoist.
macro_rules! line {
    ($name:literal, [$($formula:tt)+], $plain:expr) => {
        Formula {
            name: $name,
            text: stringify!($($formula)+),
            width: 1,
            mcr: |axes, _, out| fill!(axes, out, t 0 => $($formula)+),
            plain: |axes, _, out| line(axes[0], out, $plain),
            hoisted: |axes, _, out| line(axes[0], out, $plain),
        }
    };
}

macro_rules! plane {
    ($name:literal, [$($formula:tt)+], $plain:expr, $terms:expr, $hoisted:expr) => {
        Formula {
            name: $name,
            text: stringify!($($formula)+),
            width: 1,
            mcr: |axes, _, out| fill!(axes, out, x 0, y 1 => $($formula)+),
            plain: |axes, _, out| plane(axes, out, $plain),
            hoisted: |axes, tables, out| hoisted_plane(axes, tables, out, $terms, $hoisted),
        }
    };
}

pub(crate) const TASK_1: Formula =
    plane!("task1", [sin(x + y)], |x, y| (x + y).sin(), (|x| x, |y| [y]), |x, [y]| (x + y).sin());

pub(crate) const TASK_2: Formula = plane!(
    "task2",
    [1.3 ^ x * sin(y)],
    |x, y| 1.3f64.powf(x) * y.sin(),
    (|x| 1.3f64.powf(x), |y| [y.sin()]),
    |a, [b]| a * b
);

pub(crate) const TASK_3: Formula = plane!(
    "task3",
    [x * exp(-x ^ 2 - y ^ 2)],
    |x, y| x * (-x * x - y * y).exp(),
    (|x| (x, -x * x), |y| [y * y]),
    |(x, a), [b]| x * (a - b).exp()
);

pub(crate) const TASK_4: Formula = plane!(
    "task4",
    [1.3 ^ (1.2 * x - 1) * cos(1.5 * x) * sin(1.5 * y)],
    |x, y| 1.3f64.powf(1.2 * x - 1.0) * (1.5 * x).cos() * (1.5 * y).sin(),
    (|x| 1.3f64.powf(1.2 * x - 1.0) * (1.5 * x).cos(), |y| [(1.5 * y).sin()]),
    |a, [b]| a * b
);

pub(crate) const TASK_5: Formula = Formula {
    name: "task5",
    text: "1.3^x * sin(u*y)",
    width: 1,
    mcr: |axes, _, out| fill!(axes, out, x 0, y 1, u 2 => 1.3^x * sin(u*y)),
    plain: |axes, _, out| space(axes, out, |x, y, u| 1.3f64.powf(x) * (u * y).sin()),
    hoisted: |axes, _, out| hoisted_space(axes, out, |x| 1.3f64.powf(x), |[_, a, y, u]| a * (u * y).sin()),
};

pub(crate) const TASK_6: Formula = Formula {
    name: "task6",
    text: "[x, y, 1.3^x * sin(u*y)]",
    width: 3,
    mcr: |axes, _, out| fill!(axes, out.as_chunks_mut().0, x 0, y 1, u 2 => [x, y, 1.3^x * sin(u*y)]),
    plain: |axes, _, out| {
        space(axes, out.as_chunks_mut().0, |x, y, u| [x, y, 1.3f64.powf(x) * (u * y).sin()])
    },
    hoisted: |axes, _, out| {
        hoisted_space(
            axes,
            out.as_chunks_mut().0,
            |x| 1.3f64.powf(x),
            |[x, a, y, u]| [x, y, a * (u * y).sin()],
        );
    },
};

pub(crate) const SADDLE: Formula =
    plane!("saddle", [sin(x * y)], |x, y| (x * y).sin(), (|x| x, |y| [y]), |x, [y]| (x * y).sin());

pub(crate) const GAUSSIAN: Formula = plane!(
    "gaussian",
    [exp(-x ^ 2 + x * y - y ^ 2)],
    |x, y| (-x * x + x * y - y * y).exp(),
    (|x| (x, -x * x), |y| [y, y * y]),
    |(x, a), [y, b]| (a + x * y - b).exp()
);

pub(crate) const DAMPED: Formula =
    line!("damped", [exp(-t / 5) * sin(40 * t)], |t| (-t / 5.0).exp() * (40.0 * t).sin());

pub(crate) const CHIRP: Formula = line!("chirp", [sin(t ^ 2)], |t| (t * t).sin());

pub(crate) const RIPPLE: Formula = plane!(
    "ripple",
    [sin(sqrt(x ^ 2 + y ^ 2))],
    |x, y| (x * x + y * y).sqrt().sin(),
    (|x| x * x, |y| [y * y]),
    |a, [b]| (a + b).sqrt().sin()
);

pub(crate) const CUBIC: Formula = plane!(
    "cubic",
    [x ^ 3 - 3 * x * y ^ 2],
    |x, y| x * x * x - 3.0 * x * (y * y),
    (|x| (x * x * x, 3.0 * x), |y| [y * y]),
    |(a, b), [c]| a - b * c
);

pub(crate) const WAVES: Formula =
    plane!("waves", [sin(x) + cos(y)], |x, y| x.sin() + y.cos(), (f64::sin, |y| [y.cos()]), |a, [b]| a + b);

pub(crate) const SPIRAL: Formula = plane!(
    "spiral",
    [atan2(y, x) + ln(1 + x ^ 2 + y ^ 2)],
    |x, y| y.atan2(x) + (1.0 + x * x + y * y).ln(),
    (|x| (x, 1.0 + x * x), |y| [y, y * y]),
    |(x, a), [y, b]| y.atan2(x) + (a + b).ln()
);

pub(crate) const NESTED: Formula = plane!(
    "nested",
    [sin(30 * sin(x * y))],
    |x, y| (30.0 * (x * y).sin()).sin(),
    (|x| x, |y| [y]),
    |x, [y]| (30.0 * (x * y).sin()).sin()
);

/// One call with no chain, on a product that stays within ±1.
macro_rules! calls {
    ($($name:literal [$($formula:tt)+] $call:expr;)*) => {
        [$(plane!($name, [$($formula)+], |x, y| $call(x * y), (|x| x, |y| [y]), |x, [y]| $call(x * y))),*]
    };
}

pub(crate) static CALLS: [Formula; 10] = calls! {
    "call_tan" [tan(x * y)] f64::tan;
    "call_tanh" [tanh(x * y)] f64::tanh;
    "call_asin" [asin(x * y)] f64::asin;
    "call_atan" [atan(x * y)] f64::atan;
    "call_asinh" [asinh(x * y)] f64::asinh;
    "call_expm1" [expm1(x * y)] f64::exp_m1;
    "call_log" [ln(2 + x * y)] |u: f64| (2.0 + u).ln();
    "call_cbrt" [cbrt(x * y)] f64::cbrt;
    "call_pow" [(2 + x * y) ^ 1.7] |u: f64| (2.0 + u).powf(1.7);
    "call_erf" [erf(3 * (x * y))] |u: f64| libm::erf(3.0 * u);
};
