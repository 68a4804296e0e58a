//! Identities on matrices with no structure.

use super::{Dense, Lu, Matrix, Triangle, Vector};

/// Entries spread over (−1, 1), different for each seed.
fn scrambled<const R: usize, const C: usize>(seed: usize) -> Matrix<R, C> {
    Matrix::from_fn(|i, j| (((seed * R + i) * C + j + 1).pow(2) as f64 * 0.754_877_666).sin())
}

#[track_caller]
fn assert_same<const R: usize, const C: usize>(found: Matrix<R, C>, expected: Matrix<R, C>) {
    let is_close = (found - expected).0.iter().flat_map(|row| row.0).all(|error| error.abs() < 1e-9);
    assert!(is_close, "{found:?} is not {expected:?}");
}

fn products_match_their_definition<const R: usize, const K: usize, const C: usize>() {
    let (a, b) = (scrambled::<R, K>(1), scrambled::<K, C>(2));
    let product = Matrix::from_fn(|i, j| (0..K).map(|k| a[i][k] * b[k][j]).sum());
    assert_same(a.times(&b), product);
    let dense = Dense::from_fn(R, K, &|i, j| a[i][j]).times(&Dense::from_fn(K, C, &|i, j| b[i][j]));
    assert_same(Matrix::from_fn(|i, j| dense[i][j]), product);
    assert_same(Matrix([a.apply(&b.transpose()[0])]), Matrix([product.transpose()[0]]));
    assert_same(Matrix([b.tr_apply(&a[0])]), Matrix([product[0]]));
}

#[test]
fn products() {
    products_match_their_definition::<2, 3, 1>();
    products_match_their_definition::<12, 6, 8>();
}

fn factors_solve<const N: usize>() {
    for seed in 0..20 {
        let (root, x) = (scrambled::<N, N>(seed), scrambled::<N, 3>(seed + 50));
        let positive = root.transpose().times(&root).plus_diagonal(&Vector([0.1; N]));
        let (triangle, column) = (Triangle::new(&positive, &positive.diagonal()), x.transpose()[0]);
        assert_same(Matrix([triangle.apply(&column)]), Matrix([positive.apply(&column)]));
        assert_same(Matrix([triangle.solve(positive.apply(&column))]), Matrix([column]));
        let image = positive.times(&x);
        let mut right = Dense::from_fn(N, 3, &|i, j| image[i][j]);
        Dense::from_fn(N, N, &|i, j| positive[i][j]).solve(&mut right);
        assert_same(Matrix::from_fn(|i, j| right[i][j]), x);
        assert_same(Matrix([Lu::new(&root).unwrap().solve(&root.apply(&column))]), Matrix([column]));
    }
}

#[test]
fn factorisations() {
    factors_solve::<1>();
    factors_solve::<4>();
    factors_solve::<12>();
}

#[test]
fn a_very_heavy_row_leaves_the_other_direction_its_digits() {
    // With x₁ + x₂ held at zero, the form x₁² + 3x₂² is 4x₂².
    let light = Matrix::ZERO.plus_diagonal(&Vector([1.0, 3.0]));
    let mut triangle = Triangle::new(&light, &light.diagonal());
    triangle.add(Vector([1e30]), Matrix([Vector([1.0, 1.0])]));
    assert!((triangle.pivots[1] - 4.0).abs() < 1e-14);
}

#[test]
fn the_fastest_rate_does_not_depend_on_units() {
    for unit in [1.0, 1e6] {
        let rate = Dense::from_fn(2, 2, &|i, j| [[0.0, unit], [-0.25 / unit, 0.0]][i][j]).fastest_rate();
        assert!((rate - 0.5).abs() < 1e-12, "{rate}");
    }
}
