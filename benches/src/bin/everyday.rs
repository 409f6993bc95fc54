//! Times formulas from optics, audio, finance and geometry, as macros and as text, beside C with libmvec. `everyday.h` has them in C.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

use mcr::formula::{Task, TaskNumber};
use mcr::{Element, Kernel, Plan, Report, mcr_kernel};
use mcr_benches::{CPeer, Span, verdict};

/// Contenders take turns, so that a slow spell of the machine falls on all of them.
const ROUNDS: usize = 21;

/// How many times faster than C the macro and the text are.
struct Gains {
    by_macro: f64,
    by_text: f64,
}

/// Prints the row of the formula that `compiled` and `text` both give, and that C knows as `name`.
fn row<T, const N: usize, P: Plan<T, N>>(
    peer: &mut CPeer,
    name: &str,
    text: &str,
    spans: [Span; N],
    compiled: impl Fn([Span; N]) -> Kernel<T, N, P>,
) -> Result<Gains, Box<dyn Error>>
where
    T: Element<Number: TaskNumber> + Copy + PartialEq + Into<f64>,
{
    let axes: [Span; 3] =
        std::array::from_fn(|axis| *spans.get(axis).unwrap_or(&Span { start: 0.0, end: 0.0, count: 1 }));
    let (task, mut out): (Task, Vec<T>) = (text.parse()?, compiled(spans).to_grid().into_vec());
    let sum: f64 = out.iter().map(|&value| value.into().abs()).sum();
    assert!((peer.run(name, &axes, 0).1 / sum - 1.0).abs() < 1e-5, "C disagrees on {name}");
    assert!(task.kernel::<T, N>()?.to_grid().into_vec() == out, "the text disagrees on {name}");

    let mut least: [f64; 3] = [f64::INFINITY; 3];
    for _ in 0..ROUNDS {
        // Each runs twice, as C does, so that the second finds its buffer in the cache.
        for contender in [0, 0, 1, 1] {
            let begun: Instant = Instant::now();
            match contender {
                0 => compiled(black_box(spans)).fill(black_box(&mut out))?,
                _ => task.kernel::<T, N>()?.fill(black_box(&mut out))?,
            }
            least[contender] = least[contender].min(begun.elapsed().as_secs_f64());
        }
        least[2] = least[2].min(peer.run(name, &axes, 1).0.as_secs_f64());
    }
    let [by_macro, by_text, by_c] = least.map(|seconds| 1e9 * seconds / out.len() as f64);
    let Report { method, mirrored, .. } = compiled(spans).report();
    let mirrors: &str = if mirrored > 0.0 { ", mirrored" } else { "" };
    let label: String = name.replace('_', " ");
    println!(
        "| {label} | {by_macro:.2} | {by_text:.2} | {by_c:.2} | {:.2} | {method:?}{mirrors} |",
        by_c / by_macro
    );
    Ok(Gains { by_macro: by_c / by_macro, by_text: by_c / by_text })
}

macro_rules! rows {
    ($peer:ident, $number:ident, $($name:ident { $($formula:tt)* } $($axis:ident($start:literal, $end:literal, $count:literal))+;)*) => {
        vec![$(row(
            &mut $peer,
            stringify!($name),
            stringify!($($formula)*; $($axis in $start..=$end points $count;)+ as $number),
            [$(Span { start: f64::from($start), end: f64::from($end), count: $count }),+],
            |spans| {
                let mut spans = spans.into_iter();
                rows!(@kernel spans, $number, { $($formula)* } [] $($axis)+)
            },
        )?),*]
    };
    // Each step of the recursion has a `span` of its own.
    (@kernel $spans:ident, $number:ident, $formula:tt [$($axes:tt)*] $axis:ident $($rest:ident)*) => {{
        let span: Span = $spans.next().expect("each axis has a span");
        rows!(@kernel $spans, $number, $formula [$($axes)* $axis in span.start..=span.end points span.count;] $($rest)*)
    }};
    (@kernel $spans:ident, $number:ident, { $($formula:tt)* } [$($axes:tt)*]) => {
        mcr_kernel! { $($formula)*; $($axes)* as $number; }.expect("the axes are valid")
    };
}

fn geometric_mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count: f64 = values.len() as f64;
    (values.map(f64::ln).sum::<f64>() / count).exp()
}

/// The macro's longest time, in times C's.
fn worst(rows: &[Gains]) -> f64 {
    rows.iter().map(|row| row.by_macro.recip()).fold(0.0, f64::max)
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut peer: CPeer = CPeer::start()?;
    println!("| Work, in ns a point | Macro | Text | C | C ÷ macro | Method |");
    println!("|---|--:|--:|--:|--:|---|");
    let doubles: Vec<Gains> = rows! { peer, f64,
        diffraction { let r = sqrt(x^2 + y^2); f(x, y) = (sin(r)/r)^2 }
            x(-20, 20, 1000) y(-20, 20, 1000);
        gabor_patch { let a = 0.6*x + 0.8*y; f(x, y) = exp(-a^2/18 - (0.6*y - 0.8*x)^2/50)*cos(2*a) }
            x(-12, 12, 1000) y(-12, 12, 1000);
        two_sources { f(x, y) = cos(12*hypot(x - 1, y)) + cos(12*hypot(x + 1, y)) }
            x(-4, 4, 1000) y(0, 8, 1000);
        zone_plate { f(x, y) = 0.5 + 0.5*cos(40*(x^2 + y^2)) }
            x(-2, 2, 1000) y(-2, 2, 1000);
        star_profile { f(x, y) = (1 + ((x - 2)^2 + (y - 5)^2)/9)^-1.5 }
            x(-30, 30, 1000) y(-30, 30, 1000);
        double_slit { let b = 30*sin(t); f(t) = (sin(b)/b)^2*cos(5*b)^2 }
            t(-1, 1, 1_000_000);
        modulated_tone { f(t) = sin(2*pi*220*t + 3*sin(2*pi*330*t)) }
            t(0, 20, 960_000);
        sweep { f(t) = sin(2*pi*60*(exp(t/3) - 1)) }
            t(0, 20, 960_000);
        plucked_string { let a = 2*pi*196*t; f(t) = exp(-t/2)*(sin(a) + sin(2*a)/2 + sin(3*a)/4) }
            t(0, 20, 960_000);
        overdrive { f(t) = tanh(4*sin(2*pi*110*t)) }
            t(0, 20, 960_000);
        blackman_window { f(t) = 0.42 - 0.5*cos(2*pi*t) + 0.08*cos(4*pi*t) }
            t(0, 1, 1_000_000);
        option_delta { f(x, y) = 0.5 + 0.5*erf((ln(x/80) + 0.05*y)/(0.25*sqrt(2*y))) }
            x(20, 200, 1000) y(0.01, 2, 1000);
        annuity { f(x, y) = (1 - (1 + x)^-y)/x }
            x(0.005, 0.15, 1000) y(1, 40, 1000);
        lognormal { f(x, y) = exp(-ln(y)^2/(2*x^2))/(y*x*sqrt(2*pi)) }
            x(0.2, 2, 1000) y(0.01, 5, 1000);
        torus { f(x, y, u) = sqrt((sqrt(x^2 + u^2) - 0.6)^2 + y^2) - 0.2 }
            x(-1, 1, 100) y(-1, 1, 100) u(-1, 1, 100);
        gyroid { f(x, y, u) = sin(x)*cos(y) + sin(y)*cos(u) + sin(u)*cos(x) }
            x(0, 12, 100) y(0, 12, 100) u(0, 12, 100);
        blended_spheres { f(x, y, u) = -ln(exp(-8*sqrt((x - 0.3)^2 + y^2 + u^2)) + exp(-8*sqrt(x^2 + (y - 0.4)^2 + (u + 0.2)^2)))/8 }
            x(-1, 1, 100) y(-1, 1, 100) u(-1, 1, 100);
        ackley { f(x, y) = 22.7 - 20*exp(-0.2*sqrt((x^2 + y^2)/2)) - exp((cos(2*pi*x) + cos(2*pi*y))/2) }
            x(-5, 5, 1000) y(-5, 5, 1000);
        himmelblau { f(x, y) = (x^2 + y - 11)^2 + (x + y^2 - 7)^2 }
            x(-5, 5, 1000) y(-5, 5, 1000);
        dipole { f(x, y) = 1/sqrt((x - 0.5)^2 + y^2) - 1/sqrt((x + 0.7)^2 + (y - 0.1)^2) }
            x(-3, 3, 1000) y(-3, 3, 1000);
        heat_kernel { f(x, y) = exp(-y^2/(4*x))/sqrt(4*pi*x) }
            x(0.05, 4, 1000) y(-6, 6, 1000);
        fermi_level { f(x, y) = 1/(exp((y - 5)/x) + 1) }
            x(0.02, 1, 1000) y(0, 10, 1000);
        rose { f(x, y) = sqrt(x^2 + y^2) - 1 - 0.3*cos(7*atan2(y, x)) }
            x(-2, 2, 1000) y(-2, 2, 1000);
        soliton { f(x, y) = 2/cosh(y - 4*x)^2 }
            x(0, 3, 1000) y(-5, 15, 1000);
    };
    let singles: Vec<Gains> = rows! { peer, f32,
        single_ripple { f(x, y) = sin(sqrt(x^2 + y^2)) }
            x(-3, 10, 1000) y(-3, 10, 1000);
        single_spiral { f(x, y) = atan2(y, x) + ln(1 + x^2 + y^2) }
            x(-2, 3, 1000) y(-2, 3, 1000);
        single_tanh { f(x, y) = tanh(x*y) }
            x(-1, 2, 1000) y(-1, 2, 1000);
        single_power { f(x, y) = (2 + x*y)^1.7 }
            x(-0.5, 1, 1000) y(-0.5, 1, 1000);
        single_decay { f(x, y) = exp(-sqrt(x^2 + y^2)) }
            x(-2, 3, 1000) y(-2, 3, 1000);
    };
    let by_macro: f64 = geometric_mean(doubles.iter().map(|row| row.by_macro));
    let by_text: f64 = geometric_mean(doubles.iter().map(|row| row.by_text));
    println!(
        "\nOver the {} in `f64`, the macro is {by_macro:.2} × as fast as C (≥ 2){}, and takes at worst {:.2} × its time (≤ 1.25){}. \
         Text is {by_text:.2} × as fast as C (≥ 1){}.",
        doubles.len(),
        verdict(by_macro >= 2.0),
        worst(&doubles),
        verdict(worst(&doubles) <= 1.25),
        verdict(by_text >= 1.0)
    );
    println!(
        "Over the {} in `f32`, it takes at worst {:.2} × C's time (≤ 1.1){}.",
        singles.len(),
        worst(&singles),
        verdict(worst(&singles) <= 1.1)
    );
    Ok(())
}
