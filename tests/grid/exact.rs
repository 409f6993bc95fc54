//! Grids of integers and fractions.

use mcr::__private::Interpreted;
use mcr::{BigInt, BigRational, GridError, mcr_explain, mcr_grid, mcr_kernel};

fn fraction(numerator: i64, denominator: i64) -> BigRational {
    BigRational::new(numerator.into(), denominator.into())
}

macro_rules! message {
    ($($task:tt)*) => {
        mcr_kernel! { $($task)* }.and_then(|kernel| kernel.try_to_grid()).unwrap_err().to_string()
    };
}

#[test]
fn polynomials_in_every_exact_type() {
    let (a, plain) = (7, |i: i64, j: i64| 7 * (i - j).pow(5) + i * j * j - 3);
    let expected: Vec<i64> =
        (-150..150).flat_map(|i| (0..=900).rev().step_by(3).map(move |j| plain(i, j))).collect();
    macro_rules! values {
        ($($clauses:tt)*) => {
            mcr_grid! { f(i, j) = a*(i - j)^5 + i*j^2 - 3; i in -150..150 step 1; j in 900..=0 points 301; $($clauses)* }.into_vec()
        };
    }
    assert!(values!(as i64) == expected && values!(as i64; order j, i) == expected);
    assert!(values!(as i128).into_iter().eq(expected.iter().map(|&value| i128::from(value))));
    assert!(values!(as BigInt).into_iter().eq(expected.iter().map(|&value| BigInt::from(value))));
    assert!(
        values!(as BigRational; delay off).into_iter().eq(expected.iter().map(|&value| fraction(value, 1)))
    );
}

#[test]
fn fractions_and_their_axes_are_exact() {
    let grid = mcr_grid! { f(x) = x^2/3 + 0.1; x in -1/3..=1 step 1/3; as BigRational; };
    assert_eq!(
        grid.as_slice(),
        [(37, 270), (1, 10), (37, 270), (67, 270), (13, 30)].map(|(a, b)| fraction(a, b))
    );
    assert_eq!((grid.axis(0).point(2), grid.axis(0).step()), (fraction(1, 3), fraction(1, 3)));
    let tiny = fraction(1, 10).pow(40);
    assert_eq!(mcr_grid! { f(x) = x; x in 0..3 + tiny step 1; as BigRational; }.len(), 4);
    assert_eq!(mcr_grid! { f(x) = x; x in 0..=3 - tiny step 1; as BigRational; }.len(), 3);
    let roots = mcr_grid! { f(x) = sqrt(x^2/9) + (x^2)^(3/2) + root(-x^3, 3) + floor(x/2); x in 1..4 step 1; as BigRational; };
    assert_eq!(roots.as_slice(), [fraction(1, 3), fraction(23, 3), fraction(26, 1)]);
}

#[test]
fn factorials_and_alternating_signs() {
    let pascal = mcr_grid! {
        f(n, k) = if k <= n { factorial(n)/(factorial(k)*factorial(n - k)) } else { 0 };
        n in 0..=60 step 1; k in 0..=60 step 1; as i64;
    };
    assert!((1..=60).all(|n| pascal[[n, 0]] == 1
        && (1..=60).all(|k| pascal[[n, k]] == pascal[[n - 1, k - 1]] + pascal[[n - 1, k]])));
    let series = mcr_grid! { f(i) = (-1)^i*2^i/factorial(i); i in 0..5 step 1; as BigRational; };
    assert_eq!(series.as_slice(), [(1, 1), (-2, 1), (2, 1), (-4, 3), (2, 3)].map(|(a, b)| fraction(a, b)));
    let zero = 0;
    assert_eq!(
        mcr_grid! { f(i) = zero^(i^2); i in -2..=2 step 1; as BigInt; }.as_slice(),
        [0, 0, 1, 0, 0].map(BigInt::from)
    );
}

#[test]
fn only_a_value_that_does_not_fit_overflows() {
    assert_eq!(mcr_grid! { f(i) = 2^i - 1; i in 0..=63 step 1; as i64; }[[63]], i64::MAX);
    assert_eq!(
        mcr_grid! { f(i) = i*(i + 1)/2; i in 4_000_000_000..4_000_000_001 step 1; as i64; }[[0]],
        8_000_000_002_000_000_000
    );
    let (least, most) = (i64::MIN, i64::MAX);
    assert_eq!(
        mcr_grid! { f(i) = i; i in least..=most step most; as i64; }.as_slice(),
        [least, -1, most - 1]
    );

    let kernel = mcr_kernel! { f(i) = 2^i; i in 0..20_000 step 1; as i64; }.unwrap();
    let overflows = |result: Result<(), GridError>| matches!(result, Err(GridError::Overflow { index, .. }) if index == [63]);
    assert!(
        overflows(kernel.par_fill(&mut vec![0; 20_000])) && overflows(kernel.try_for_each_row(|_, _| {}))
    );
    let last_that_fit = 61..63;
    assert_eq!(kernel.window([last_that_fit]).unwrap().to_grid().as_slice(), [1 << 61, 1 << 62]);
}

#[test]
fn leaving_the_type_is_an_error() {
    let (least, half) = (i64::MIN, 0.5);
    for (message, expected) in [
        (message!(f(i) = abs(i); i in least..least + 1 step 1; as i64), "the value at [0] overflows"),
        (message!(f(i) = i/(-1); i in least..least + 1 step 1; as i64), "the value at [0] overflows"),
        (message!(f(i) = 3^i; i in 0..99 step 1; as i128), "the value at [81] overflows"),
        (
            message!(f(i, j) = i/2; i in 0..4 step 1; j in 0..4 step 1; as BigInt),
            "the value at [1, 0] is not whole",
        ),
        (message!(f(i) = half*i; i in 0..4 step 1; as i64), "the value at [1] is not whole"),
        (message!(f(i) = 1/(i - 2); i in 0..4 step 1; as BigRational), "the value at [2] is undefined"),
        (message!(f(i) = factorial(1 - i); i in 0..4 step 1; as BigInt), "the value at [2] is undefined"),
        (
            message!(f(i) = sqrt(i); i in 0..4 step 1; as BigRational),
            "the value at [2] has a part that is not rational",
        ),
        (message!(f(i) = 9^(9^i); i in 11..12 step 1; as BigInt), "past the limit"),
        (message!(f(i) = i; i in 0..4 step 0.5; as i64), "axis `i` has a point or a step that is not whole"),
        (message!(f(i) = i; i in 0..1e30 step 1e18; as i64), "axis `i` has a point or a step that overflows"),
        (message!(f(i) = i; i in 0..4 step half - 0.5; as BigInt), "axis `i` has the step 0"),
        (message!(f(i) = i; i in 0..4 points half; as BigInt), "axis `i` asks for 0.5 points"),
    ] {
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_chain_takes_no_root_of_a_negative_base() {
    let base = -1;
    assert_eq!(
        mcr_grid! { f(i) = (base^i)^(i*(i - 1)/4); i in 0..=2 step 1; as BigRational; order i; }.into_vec(),
        [1, 1, 1].map(|one| fraction(one, 1))
    );
    let nan = f64::NAN;
    assert!(message!(f(i) = i^3 + i^2 + 0*nan; i in 0..4 step 1; as BigInt; order i).contains("undefined"));
}

#[test]
fn close_fractions_are_compared_and_a_branch_not_taken_costs_little() {
    let close =
        mcr_grid! { f(n) = if 1.5^n < 1.5^n + 0.25^n { 1 } else { 0 }; n in 9000..=9000 step 1; as i64; };
    assert_eq!(close[[0]], 1);
    let guarded = mcr_grid! { f(i) = if i <= 20 { factorial(i) } else { 0 }; i in 0..=10_000_000 step 1_000_000; as i64; };
    assert_eq!(guarded.as_slice().iter().sum::<i64>(), 1);
    let long =
        mcr_grid! { f(i) = if i < 200 { 2^(i^2) } else { 0 }; i in 0..9000 step 1; as BigInt; order i; };
    assert_eq!((long[[199]].bits(), long[[8999]].bits()), (199 * 199 + 1, 0));
}

#[test]
fn user_functions_and_vectors() {
    let digits = |n: BigInt| BigInt::from(n.to_string().len());
    let grid =
        mcr_grid! { f(i) = [i, if i > 0 { digits(100/i) } else { -1 }]; i in 0..=20 step 10; as BigInt; };
    assert_eq!(grid.as_slice(), [[0, -1], [10, 2], [20, 1]].map(|pair| pair.map(BigInt::from)));
}

#[test]
fn powers_with_square_exponents_take_two_multiplications_each() {
    let (x, m) = (BigInt::from(3), 200);
    let kernel = mcr_kernel! { f(i) = x^(i^2); i in 1..=m step 1; as BigInt; }.unwrap();
    assert!(kernel.to_grid().into_vec().into_iter().eq((1..=m).map(|i: u32| x.pow(i * i))));
    let [_, multiplications, divisions, powers] = Interpreted::count_operations(&kernel).unwrap();
    assert!(
        (2 * 200 - 3..=2 * 200 + 3).contains(&multiplications) && divisions == 0 && powers <= 3,
        "{multiplications}, {powers}"
    );
}

/// The paper gives 9m + 2mn for one order, 2n + 3mn for the other, and 6m + 2mn with delay.
#[test]
fn ordering_and_delay_lower_the_operations_as_the_paper_says() {
    let (m, n) = (12, 200);
    macro_rules! operations {
        ($($clauses:tt)*) => {{
            let kernel = mcr_kernel! { f(j, i) = 2^(j^3 - 5*j^2 + 1)*(i^2 - 1); j in 0..m step 1; i in 0..n step 1; as BigRational; $($clauses)* }.unwrap();
            assert_eq!(kernel.to_grid()[[2, 3]], fraction(8, 2048));
            Interpreted::count_operations(&kernel).unwrap().iter().sum::<usize>()
        }};
    }
    let (product_inside, sum_inside) =
        (operations!(order i, j; delay off), operations!(order j, i; delay off));
    // Each chain saves its last steps, and its seeds cost a few operations.
    assert!(product_inside.abs_diff(2 * n + 3 * m * n - 6 * n) < 60, "{product_inside}");
    assert!(sum_inside.abs_diff(9 * m + 2 * m * n - 3 * m) < 60, "{sum_inside}");
    assert!(operations!(order j, i; delay on) + 2 * m < sum_inside && sum_inside < product_inside);
}

#[test]
fn each_type_chooses_by_its_own_costs() {
    let big = mcr_explain! { f(i, j) = i^2 + j^9; i in 0..n step 1; j in 0..n step 1; as BigInt; };
    assert!(big.contains("for each i, j: 1 add, 0 mul"), "{big}");
    // A big number's store is cheap beside its additions, and a machine integer's is not.
    assert!(
        mcr_explain! { f(i, j) = (i + j^2)^2; i in 0..n step 1; j in 0..n step 1; as BigInt; }
            .contains("rows along i")
    );
    assert!(
        mcr_explain! { f(i, j) = (i + j^2)^2; i in 0..n step 1; j in 0..n step 1; as i64; }
            .contains("no chains")
    );
}
