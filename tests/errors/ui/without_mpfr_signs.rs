use mcr::exact_sign;

fn main() {
    let (a, b) = (1.0, 2.0);
    exact_sign!(sin(a));
    exact_sign!(a - pi);
    exact_sign!(a^b);
    exact_sign!(if a < b { a } else { b });
    exact_sign!(sqrt(a) + sqrt(b) - sqrt(a + b) - sqrt(2));
    exact_sign!((a^100 - b)^100);
    exact_sign!({ mcr::BigInt::from(1) } - a*b);
}
