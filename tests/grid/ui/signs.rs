use mcr::exact_sign;

fn main() {
    let (a, b, name) = (1.0, 2.0, "b");
    exact_sign!(a - 0.1);
    exact_sign!(sin(a));
    exact_sign!(a - pi);
    exact_sign!(a^b);
    exact_sign!(f64::sqrt(a) - b);
    exact_sign!(if a < b { a } else { b });
    exact_sign!(a < b);
    exact_sign!(det([[a, b], [a]]));
    exact_sign!(sqrt(a) + sqrt(b) - sqrt(a + b) - sqrt(2));
    exact_sign!((a^100 - b)^100);
    exact_sign!(a - name);
    exact_sign!();
    let _ = b;
}
