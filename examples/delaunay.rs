//! Builds a Delaunay triangulation of a lattice, where every cell has four points on one circle, and checks it.

use std::collections::{HashMap, HashSet};

use mcr::predicates::{incircle, orient2d};
use mcr::{Dyadic, Sign};

type Point = [f64; 2];

/// For each directed edge, the third corner of the counterclockwise triangle on its left.
#[derive(Default)]
struct Mesh(HashMap<[usize; 2], usize>);

impl Mesh {
    fn add(&mut self, a: usize, b: usize, c: usize) {
        self.0.extend([([a, b], c), ([b, c], a), ([c, a], b)]);
    }

    /// Puts `new` on the left of the edge from `a` to `b`, and flips each edge whose far corner is then in its circle.
    fn attach(&mut self, points: &[Point], a: usize, b: usize, new: usize) {
        let mut edges: Vec<[usize; 2]> = vec![[a, b]];
        while let Some([a, b]) = edges.pop() {
            match self.0.get(&[b, a]) {
                Some(&far) if incircle(points[a], points[b], points[new], points[far]).is_positive() => {
                    [[b, a], [a, far], [far, b]].iter().for_each(|edge| _ = self.0.remove(edge));
                    edges.extend([[a, far], [far, b]]);
                }
                _ => self.add(a, b, new),
            }
        }
    }

    fn triangles(&self) -> Vec<[usize; 3]> {
        self.0.iter().filter(|&(&[a, b], &c)| a < b && a < c).map(|(&[a, b], &c)| [a, b, c]).collect()
    }
}

/// Sweeps over sorted points. Each one joins the edges of the lower and the upper hull that it can see.
fn triangulate(points: &[Point]) -> Mesh {
    let (mut mesh, mut lower, mut upper): (Mesh, Vec<usize>, Vec<usize>) = Default::default();
    for new in 0..points.len() {
        for (hull, sees) in [(&mut lower, Sign::Negative), (&mut upper, Sign::Positive)] {
            while let [.., a, b] = hull[..]
                && orient2d(points[a], points[b], points[new]) == sees
            {
                let [from, to] = if sees.is_positive() { [a, b] } else { [b, a] };
                mesh.attach(points, from, to, new);
                hull.pop();
            }
            hull.push(new);
        }
    }
    mesh
}

/// Twice the signed area under an edge, exactly.
fn swept(a: Point, b: Point) -> Dyadic {
    let [ax, ay, bx, by] =
        [a[0], a[1], b[0], b[1]].map(|x| Dyadic::try_from(x).expect("the points are finite"));
    ax * by - bx * ay
}

fn check(name: &str, mut points: Vec<Point>) {
    points.sort_by(|a, b| a.partial_cmp(b).expect("the points are finite"));
    let mesh: Mesh = triangulate(&points);
    let triangles: Vec<[Point; 3]> =
        mesh.triangles().iter().map(|corners| corners.map(|corner| points[corner])).collect();
    let hull: Vec<[Point; 2]> = mesh
        .0
        .keys()
        .filter(|&&[a, b]| !mesh.0.contains_key(&[b, a]))
        .map(|ends| ends.map(|end| points[end]))
        .collect();

    assert!(
        triangles.iter().all(|&[a, b, c]| orient2d(a, b, c).is_positive()),
        "a triangle is flat or turned over"
    );
    assert!(
        hull.iter().all(|&[a, b]| points.iter().all(|&p| !orient2d(a, b, p).is_negative())),
        "the boundary is not convex"
    );
    assert_eq!(HashSet::<&usize>::from_iter(mesh.0.values()).len(), points.len(), "a point is left out");
    assert_eq!(triangles.len(), 2 * points.len() - 2 - hull.len(), "Euler's formula fails");
    let area: Dyadic = triangles.iter().map(|&[a, b, c]| swept(a, b) + swept(b, c) + swept(c, a)).sum();
    assert_eq!(area, hull.iter().map(|&[a, b]| swept(a, b)).sum(), "the triangles do not fill the hull");
    let mut ties: usize = 0;
    for (&[a, b, c], &p) in triangles
        .iter()
        .flat_map(|triangle| points.iter().filter(|p| !triangle.contains(p)).map(move |p| (triangle, p)))
    {
        let side: Sign = incircle(a, b, c, p);
        assert!(!side.is_positive(), "a circle is not empty");
        ties += usize::from(side.is_zero());
    }
    println!(
        "{name}: {} points, {} triangles, {ties} exact ties. Every circle is empty.",
        points.len(),
        triangles.len()
    );
}

fn main() {
    let lattice: Vec<Point> = (0..900).map(|i| [i / 30, i % 30].map(|step| 0.1 * f64::from(step))).collect();
    check("lattice", lattice.clone());
    check(
        "turned, and so rounded",
        lattice.iter().map(|[x, y]| [0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y]).collect(),
    );
    check("subnormal", (0..100).map(|i| [i / 10, i % 10].map(|step| 5e-324 * f64::from(step))).collect());
}
