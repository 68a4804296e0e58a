//! Identities on matrices with no structure.

use super::{Cholesky, Lu, Matrix, PivotedCholesky, Vector};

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
    assert_same(a.transpose().tr_times(&b), product);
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
        let positive = root.tr_times(&root).plus_diagonal(&Vector([0.1; N]));
        let cholesky = Cholesky::new(&positive);
        assert!(cholesky.is_positive());
        assert_same(cholesky.solve_matrix(&positive.times(&x)), x);
        let column = x.transpose()[0];
        assert_same(Matrix([cholesky.solve(&positive.apply(&column))]), Matrix([column]));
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
fn cholesky_notices_what_is_not_positive_definite() {
    for corner in [-1.0, 1.0, f64::NAN] {
        assert!(!Cholesky::new(&Matrix([Vector([1.0, 1.0]), Vector([1.0, corner])])).is_positive());
    }
}

#[test]
fn the_rank_does_not_depend_on_units() {
    for seed in 0..20 {
        let units = Vector::<8>::from_fn(|i| 10f64.powi(4 * i as i32 - 15));
        let plain = scrambled::<5, 8>(seed);
        let root = Matrix::<5, 8>::from_fn(|i, j| plain[i][j] * units[j]);
        let gramian = root.tr_times(&root);
        let factor = PivotedCholesky::new(&gramian, 1e-10);
        assert_eq!(factor.pivots.0.iter().filter(|&&pivot| pivot > 0.0).count(), 5);
        let image = gramian.apply(&factor.solve(&root[0]));
        assert_same(Matrix([Vector::from_fn(|j| image[j] / units[j])]), Matrix([plain[0]]));
    }
}

#[test]
fn the_spectral_bound_is_close_whatever_the_units() {
    for unit in [1.0, 1e6] {
        let bound = Matrix([Vector([0.0, unit]), Vector([-0.25 / unit, 0.0])]).spectral_bound();
        assert!((0.5..2.0).contains(&bound), "{bound}");
    }
}
