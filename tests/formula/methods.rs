//! Methods that read as formulas, in an exact sign.

use glam::{DVec2, DVec3, I64Vec2, Vec3A};
use mcr::Sign::{Negative, Positive, Zero};
use mcr::{exact_sign, explain_sign, try_exact_sign};
use nalgebra::{DVector, Point3, Vector2, Vector3};

const BIG: f64 = (1 << 27) as f64;

#[test]
fn a_power_of_an_integer_does_not_wrap() {
    let (n, small, pair) = (3_037_000_500_i64, &16_u8, (i128::MIN, [7_i32; 2]));
    assert_eq!(
        [exact_sign!(n.pow(2)), exact_sign!(n.pow(2) - n * n), exact_sign!((n + 1).pow(3))],
        [Positive, Zero, Positive]
    );
    assert_eq!([exact_sign!(small.pow(2) - 256), exact_sign!(small.pow(2).pow(3) - 2 ^ 24)], [Zero; 2]);
    assert_eq!([exact_sign!(pair.0.pow(3)), exact_sign!(pair.1[1].pow(40).abs() - 7 ^ 40)], [Negative, Zero]);
    macro_rules! square {
        ($n:expr) => {
            exact_sign!($n.pow(2))
        };
    }
    assert_eq!(square!(n), Positive);
}

#[test]
fn products_of_known_vectors_do_not_round() {
    let (a, b) = (DVec2::new(BIG + 1.0, BIG), DVec2::new(BIG, BIG - 1.0));
    assert_eq!((a.perp_dot(b), exact_sign!(a.perp_dot(b))), (0.0, Negative));
    assert_eq!(
        [exact_sign!(a.dot(b.perp())), exact_sign!(a.perp_dot([BIG, BIG - 1.0].into()))],
        [Positive, Negative]
    );
    assert_eq!(exact_sign!(a.length_squared() - a.x ^ 2 - a.y ^ 2), Zero);
    let (tiny, borrowed) = (DVec2::new(1e-30, 0.0), &a);
    assert_eq!(exact_sign!(borrowed.distance_squared(tiny) - a.length_squared()), Negative);
    assert_eq!(exact_sign!(a.perp_dot(a - tiny)), Positive);

    let (wide, single) = (I64Vec2::new(i64::MAX, i64::MIN), Vec3A::new(4097.0, 0.0, 1.0));
    assert_eq!(
        [exact_sign!(wide.dot(wide) - 2 ^ 126), exact_sign!(single.length_squared() - 16785410)],
        [Positive, Zero]
    );

    let (u, v, w) = (DVec3::new(a.x, a.y, 0.0), DVec3::new(b.x, b.y, 0.0), DVec3::Z);
    assert_eq!([exact_sign!(u.cross(v).dot(w)), exact_sign!(w.dot(v.cross(u)))], [Negative, Positive]);

    let (c, d) = (Vector2::new(a.x, a.y), Vector2::new(b.x, b.y));
    assert_eq!(
        [exact_sign!(c.perp(&d)), exact_sign!(c.norm_squared() - a.length_squared())],
        [Negative, Zero]
    );
    let (normal, p, q) =
        (Vector3::new(1.0, 1.0, 0.0), Point3::new(1.0, -1.0, 5.0), Point3::new(1e-30, 0.0, 0.0));
    assert_eq!(exact_sign!(normal.dot(&(p - q))), Negative);

    let broken = DVec2::new(1.0, f64::NAN);
    assert!(try_exact_sign!(a.dot(broken)).unwrap_err().to_string().contains("broken[1]"));
}

#[test]
fn a_users_own_method_runs_as_it_is_written() {
    struct Own(Vec<f64>);
    impl Own {
        fn pow(&mut self, by: u8) -> f64 {
            self.0.push(by.into());
            -1.0
        }
        fn dot(self, other: &[f64]) -> usize {
            self.0.len() - other.len()
        }
        fn perp_dot(&self, other: Option<i8>) -> i8 {
            other.unwrap_or(-1)
        }
    }
    trait Weighted {
        fn dot(&self, other: &Self) -> f64;
    }
    impl Weighted for [f64; 2] {
        fn dot(&self, other: &Self) -> f64 {
            -self[0] * other[0]
        }
    }
    let (mut own, one, long) = (Own(Vec::new()), vec![1.0], DVector::from_element(9, 1.0));
    assert_eq!(
        [exact_sign!(own.pow(2)), exact_sign!(own.perp_dot(None)), exact_sign!(own.perp_dot(Some(1)))],
        [Negative, Negative, Positive]
    );
    assert_eq!([exact_sign!(own.dot(&one)), exact_sign!(long.dot(&long) - 9)], [Zero; 2]);
    let pair = [1.0, 2.0];
    assert_eq!(exact_sign!(pair.dot(&pair)), Negative);
}

#[test]
fn an_explanation_lists_what_rust_computes_first() {
    let text = explain_sign!(p.x * p.norm() + a.dot(b.normalize()) + { f(x) });
    let listed = text.split_once("by Rust").unwrap().1;
    assert!(
        ["p.norm()", "b.normalize()", "{f(x)}", "a.dot("].iter().all(|part| listed.contains(part))
            && !listed.contains("p.x"),
        "{text}"
    );
    assert!(
        explain_sign!(sin(p.norm())).contains("by Rust") && !explain_sign!(p.x - v[0]).contains("by Rust")
    );
}
