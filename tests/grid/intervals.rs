//! Intervals, and grids of them. `tests/oracle` checks enclosure against MPFR.

use std::cmp::Ordering;

use mcr::{BigRational, Interval, Scalar, mcr_grid};

fn interval(lower: f64, upper: f64) -> Interval {
    Interval::new(lower, upper).unwrap()
}

#[test]
fn a_pole_is_not_missed_and_an_even_power_is_not_negative() {
    let across = interval(6.638314112824137, 8.38263151220128).tan();
    assert!(across == Interval::ENTIRE && !across.is_continuous());
    assert_eq!(interval(-1.0, 1.0).powi(2), interval(0.0, 1.0));
    let wide = interval(-1.0, 1.0);
    assert_eq!(mcr_grid! { f(x) = (wide + x)^2; x in 0..1 step 1; as Interval; }[[0]], interval(0.0, 1.0));
}

#[test]
fn continuity_is_remembered() {
    let x = interval(-1.0, 4.0);
    assert!((x.exp() / (x + 2)).sin().abs().is_continuous() && interval(0.25, 0.75).floor().is_continuous());
    for broken in [
        x.sqrt(),
        x.recip().atan(),
        x.floor(),
        x.sign(),
        x.ln() * 0.0,
        x.atan2(-x),
        x.powf(x),
        x.factorial(),
        interval(0.0, 1.0).ln(),
    ] {
        assert!(!broken.is_continuous(), "{broken}");
    }
    assert!(interval(-2.0, -1.0).sqrt().is_empty() && Interval::from(f64::NAN).is_empty());
    assert!(Interval::new(2.0, 1.0).is_err() && Interval::new(f64::INFINITY, f64::INFINITY).is_err());
}

#[test]
fn an_order_is_given_only_when_certain() {
    let (low, high) = (interval(0.0, 1.0), interval(2.0, 3.0));
    assert_eq!(
        [low.compare(high), low.compare(low), Interval::from(2).compare(Interval::from(2.0))],
        [Some(Ordering::Less), None, Some(Ordering::Equal)]
    );
}

#[test]
fn text_is_read_and_written_outward() {
    let tenth: Interval = "0.1".parse().unwrap();
    assert_eq!(
        (tenth, "[-0.5, 1e400]".parse()),
        (interval(0.1f64.next_down(), 0.1), Ok(interval(-0.5, f64::INFINITY)))
    );
    assert_eq!(("1e-999".parse(), "[empty]".parse()), (Ok(interval(0.0, 5e-324)), Ok(Interval::EMPTY)));
    assert_eq!(
        format!("{:.3} {:.2} {}", Interval::from(-2) / 3, interval(999.5, 1e30), interval(0.0, 2.5)),
        "[-0.667, -0.666] [990, 1.1e30] [0, 2.5]"
    );
    assert!(tenth.is_subset(&tenth.to_string().parse().unwrap()));
    assert!(
        ["", "[1, 2", "[2, 1]", "nan", "1,5", "inf"].iter().all(|text| text.parse::<Interval>().is_err())
    );
    assert_eq!(Interval::from(i64::MAX).width(), 1024.0);
}

#[test]
fn a_grid_encloses_the_value_at_each_exact_point() {
    let enclosures = mcr_grid! { f(x, y) = (x - y)^3/(1 + x^2) + 0.1*y; x in -1..=1 step 0.1; y in 0..1/3 points 300; as Interval; };
    let exact = mcr_grid! { f(x, y) = (x - y)^3/(1 + x^2) + 0.1*y; x in -1..=1 step 0.1; y in 0..1/3 points 300; as BigRational; };
    assert_eq!((enclosures.shape(), enclosures.axis(0).point(10)), (exact.shape(), Interval::from(0)));
    for (enclosure, value) in enclosures.as_slice().iter().zip(exact.as_slice()) {
        let [lower, upper] =
            [enclosure.lower(), enclosure.upper()].map(|bound| BigRational::from_float(bound).unwrap());
        assert!(lower <= *value && *value <= upper && enclosure.width() < 1e-14);
    }
}

#[test]
fn a_branch_that_is_not_decided_encloses_both_sides() {
    let grid = mcr_grid! { f(x) = if x < 0.3 { 1 } else { 5 }; x in 0..=0.4 step 0.1; as Interval; };
    assert_eq!(grid.as_slice()[2..], [interval(1.0, 1.0), interval(1.0, 5.0), interval(5.0, 5.0)]);
    assert!(grid[[2]].is_continuous() && !grid[[3]].is_continuous());
    let signs = mcr_grid! { f(i) = (-1)^(10*i); i in 0..0.4 step 0.1; as Interval; };
    assert!(
        signs.as_slice().iter().zip([1.0, -1.0, 1.0, -1.0]).all(|(sign, expected)| sign.contains(expected))
    );
}

#[test]
fn an_axis_of_fractions_is_measured_exactly() {
    let sinc = mcr_grid! { f(x) = if x == 0 { 1 } else { sin(x)/x }; x in -0.1..=0.2 step 0.1; as Interval; };
    assert_eq!(sinc[[1]], Interval::from(1));
    assert_eq!(
        mcr_grid! { f(x) = x; x in 0..=1.0000000000000003 step 0.5; as Interval; }.as_slice(),
        [0.0, 0.5, 1.0].map(Interval::from)
    );
    let wide = interval(1.0, 2.0);
    assert!(
        mcr::mcr_kernel! { f(x) = x; x in 0..=4 step wide; as Interval; }
            .unwrap_err()
            .to_string()
            .contains("too wide")
    );
    assert_eq!(mcr_grid! { f(x) = x; x in 0..=wide points 3; as Interval; }[[1]], interval(0.5, 1.0));
}

#[test]
fn a_doubtful_degree_or_an_empty_operand_is_not_continuous() {
    let (wide, empty) = (interval(-1.0, 1.0), Interval::EMPTY);
    let grid = mcr_grid! { f(x) = [root(x, 2 + 0*sqrt(wide)), if empty <= x { 1 } else { 2 }]; x in 4..5 step 1; as Interval; };
    assert!(grid[[0]].iter().all(|value| !value.is_continuous()));
    assert_eq!(format!("{wide:>9.2}"), "  [-1, 1]");
}
