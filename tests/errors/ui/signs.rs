use mcr::exact_sign;

fn main() {
    let (a, b, name) = (1.0, 2.0, "b");
    exact_sign!(a - 0.1);
    exact_sign!(f64::sqrt(a) - b);
    exact_sign!(a < b);
    exact_sign!(det([[a, b], [a]]));
    exact_sign!(a - name);
    exact_sign!();
    macro_rules! side { ($e:expr) => { exact_sign!($e) }; }
    side!(a*0.1 - b);
    exact_sign!(a.recip()*a - 1);
    let _ = b;
}
