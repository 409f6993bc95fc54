use mcr::formula::{Formula, Matrix};

use crate::scope;

fn apply(symbol: &str, arguments: &[&str]) -> String {
    let (dictionary, name) = symbol.split_once('.').unwrap();
    format!(r#"<OMA><OMS cd="{dictionary}" name="{name}"/>{}</OMA>"#, arguments.concat())
}

const X: &str = r#"<OMV name="x"/>"#;
const Y: &str = r#"<om:OMV name="y"></om:OMV>"#;

#[test]
fn objects_mean_their_formulas() {
    let (scope, piece) = (scope(), apply("piece1.piece", &[X, &apply("relation1.lt", &[X, Y])]));
    for (object, text) in [
        (
            apply(
                "arith1.times",
                &[&apply("arith1.plus", &[X, Y, "<OMI> -x1 F </OMI>"]), r#"<OMF dec="0.1"/>"#],
            ),
            "(x + y + -31)*0.1f64",
        ),
        (
            apply("arith1.power", &[&apply("arith1.unary_minus", &[X]), r#"<OMF hex="4000000000000000"/>"#]),
            "(-x)^2",
        ),
        (
            apply("arith1.power", &[r#"<OMS cd="nums1" name="e"/>"#, &apply("transc1.arcsec", &[X])]),
            "exp(acos(1/x))",
        ),
        (apply("transc1.log", &[X, Y]), "ln(y)/ln(x)"),
        (apply("minmax1.max", &[&apply("set1.set", &[X, Y, "<OMI>1</OMI>"])]), "max(max(x, y), 1)"),
        (apply("piece1.piecewise", &[&piece, &apply("piece1.otherwise", &[Y])]), "if x < y { x } else { y }"),
        (apply("linalg2.matrix", &[&apply("linalg2.matrixrow", &[X, Y])]), "[[x, y]]"),
        (format!(r#"<OMATTR><OMATP><OMS cd="a" name="b"/><OMSTR>&amp;</OMSTR></OMATP>{X}</OMATTR>"#), "x"),
    ] {
        let xml = format!(
            "<?xml version=\"1.0\"?>\n<!-- a note -->\n<OMOBJ xmlns=\"http://www.openmath.org/OpenMath\">{object}</OMOBJ>\n"
        );
        assert_eq!(scope.parse_matrix(&xml), Ok(scope.parse_matrix(text).unwrap()), "{text}");
    }
    assert_eq!(r#"<OMV name="e"/>"#.parse::<Formula>().unwrap().evaluate(&[1.0]), Ok(1.0));
    assert!(scope.parse(r#"<OMV name="e"/>"#).is_err());
}

#[test]
fn faulty_objects_name_their_cause() {
    for (xml, cause) in [
        (r#"<!DOCTYPE OMOBJ [<!ENTITY a "1">]><OMOBJ><OMI>&a;</OMI></OMOBJ>"#.to_string(), "not expanded"),
        (r#"<OMV name="x) + (1"/>"#.into(), "cannot be a variable"),
        (apply("arith1.minus", &[X]), "arith1.minus"),
        (apply("arith1.plus", &[X, r#"<OMS cd="nums1" name="i"/>"#]), "no real number"),
        ("<OMOBJ><OMI>1</OMI>".into(), "not closed"),
        ("<OMA>".repeat(100_000), "limit"),
    ] {
        let error = xml.parse::<Matrix>().unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_root_is_the_principal_one() {
    let root = |a: &str| scope().parse(&apply("arith1.root", &[a, "<OMI>3</OMI>"])).unwrap();
    assert!(root("<OMI>-8</OMI>").evaluate(&[0.0_f64; 3]).unwrap().is_nan());
    assert!(root(X).evaluate(&[-8.0_f64; 3]).unwrap().is_nan());
    assert_eq!(root(&apply("arith1.root", &[X, "<OMI>3</OMI>"])).evaluate(&[512.0; 3]), Ok(2.0));
}
