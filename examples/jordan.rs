//! The Jordan blocks of a matrix with a parameter. The linear algebra is ordinary generic code that knows nothing of cases.

use mcr::cases::{Closure, FieldElement};
use mcr::formula::{FormulaError, Matrix};
use num_traits::Num;

const ORDER: usize = 3;

type Square<T> = [[T; ORDER]; ORDER];

fn product<T: Num + Clone>(a: &Square<T>, b: &Square<T>) -> Square<T> {
    std::array::from_fn(|i| {
        std::array::from_fn(|j| (0..ORDER).fold(T::zero(), |sum, k| sum + a[i][k].clone() * b[k][j].clone()))
    })
}

fn rank<T: Num + Clone>(mut rows: Square<T>) -> usize {
    (0..ORDER).fold(0, |rank, column| {
        let Some(found) = (rank..ORDER).find(|&row| !rows[row][column].is_zero()) else { return rank };
        rows.swap(rank, found);
        for row in rank + 1..ORDER {
            let factor: T = rows[row][column].clone() / rows[rank][column].clone();
            rows[row] =
                std::array::from_fn(|j| rows[row][j].clone() - factor.clone() * rows[rank][j].clone());
        }
        rank + 1
    })
}

/// The sizes of the blocks of the eigenvalue 0. The rank falls from power k − 1 to power k by the number of size k or more.
fn blocks<T: Num + Clone>(matrix: &Square<T>) -> Vec<usize> {
    let powers = std::iter::successors(Some(matrix.clone()), |power| Some(product(power, matrix)));
    let ranks: Vec<usize> = [ORDER].into_iter().chain(powers.take(ORDER).map(rank)).collect();
    (0..ORDER - ranks[1])
        .map(|block| ranks.windows(2).filter(|pair| pair[0] - pair[1] > block).count())
        .collect()
}

fn main() -> Result<(), FormulaError> {
    let matrix: Matrix = "[[1, 1, 0], [0, a, a - 1], [0, 1, 2]]".parse()?;
    let cases = Closure::rationals().all_cases(|field| {
        let entries: Square<FieldElement<'_>> =
            std::array::from_fn(|i| std::array::from_fn(|j| field.element(&matrix.entry(i, j))));
        let eigenvalue: FieldElement<'_> = field.parameter("λ");
        blocks(&std::array::from_fn(|i| {
            std::array::from_fn(|j| &entries[i][j] - &eigenvalue * i32::from(i == j))
        }))
    })?;
    println!("The Jordan blocks of {matrix}:\n");
    let shown = cases.map(|sizes| {
        if sizes.is_empty() { String::new() } else { format!("λ has blocks of the sizes {sizes:?}") }
    });
    shown.iter().filter(|case| !case.value.is_empty()).for_each(|case| println!("{case}"));
    Ok(())
}
