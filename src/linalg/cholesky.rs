//! LDLᵀ factorisations of symmetric matrices.

use std::ops::{Mul, Sub};

use super::{Matrix, Vector, matrix::inline_if_small};

/// A = LDLᵀ for a positive definite A.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cholesky<const N: usize> {
    /// L below the diagonal and D⁻¹ on it.
    factors: Matrix<N, N>,
}

impl<const N: usize> Cholesky<N> {
    /// Reads the lower triangle. Ask `is_positive` before trusting a solve.
    #[inline(always)]
    pub fn new(matrix: &Matrix<N, N>) -> Self {
        let mut factors = *matrix;
        for k in 0..N {
            let inverse = 1.0 / factors[k][k];
            factors[k][k] = inverse;
            for i in (k + 1..N).rev() {
                let ratio = factors[i][k] * inverse;
                for j in k + 1..i + 1 {
                    factors[i][j] -= ratio * factors[j][k];
                }
                factors[i][k] = ratio;
            }
        }
        Self { factors }
    }

    /// Whether the matrix was positive definite.
    #[inline(always)]
    pub fn is_positive(&self) -> bool {
        (0..N).all(|i| self.factors[i][i] > 0.0 && self.factors[i][i] < f64::INFINITY)
    }

    #[inline(always)]
    pub fn solve(&self, right: &Vector<N>) -> Vector<N> {
        Vector(self.substitute(right.0))
    }

    #[inline(always)]
    pub fn solve_matrix<const C: usize>(&self, right: &Matrix<N, C>) -> Matrix<N, C> {
        inline_if_small(
            N * C,
            #[inline(always)]
            || Matrix(self.substitute(right.0)),
        )
    }

    #[inline(always)]
    fn substitute<T: Copy + Sub<Output = T> + Mul<f64, Output = T>>(&self, mut x: [T; N]) -> [T; N] {
        for i in 0..N {
            for j in 0..i {
                x[i] = x[i] - x[j] * self.factors[i][j];
            }
        }
        for i in (0..N).rev() {
            x[i] = x[i] * self.factors[i][i];
            for j in i + 1..N {
                x[i] = x[i] - x[j] * self.factors[j][i];
            }
        }
        x
    }
}

/// A rank-revealing factorisation of a positive semidefinite A: rows wᵢ with wᵢᵀAwⱼ = 0 for i ≠ j.
///
/// Pivots are chosen and judged relative to A's own diagonal, so the rank does not depend on units.
#[derive(Clone, Debug)]
pub(crate) struct PivotedCholesky<const N: usize> {
    /// Row i is the i-th unit vector, less its part along earlier pivots.
    pub directions: Matrix<N, N>,
    /// wᵢᵀAwᵢ, or zero where that is below the threshold.
    pub pivots: Vector<N>,
}

impl<const N: usize> PivotedCholesky<N> {
    /// A pivot under `threshold` times its diagonal entry counts as zero.
    pub fn new(matrix: &Matrix<N, N>, threshold: f64) -> Self {
        let mut rest = *matrix;
        let mut directions = Matrix::identity();
        let mut pivots = Vector::ZERO;
        loop {
            let share = |i: usize| rest[i][i] / matrix[i][i];
            let candidates =
                (0..N).filter(|&i| pivots[i] == 0.0 && matrix[i][i] > 0.0 && share(i) > threshold);
            let Some(k) = candidates.max_by(|&i, &j| share(i).total_cmp(&share(j))) else {
                return Self { directions, pivots };
            };
            pivots[k] = rest[k][k];
            for i in (0..N).filter(|&i| pivots[i] == 0.0) {
                let ratio = rest[i][k] / pivots[k];
                rest[i] = rest[i] - rest[k] * ratio;
                directions[i] = directions[i] - directions[k] * ratio;
            }
        }
    }

    /// A solution of Ax = b when b is in the range of A. Directions without a pivot get no part in it.
    pub fn solve(&self, right: &Vector<N>) -> Vector<N> {
        let along = self.directions.apply(right);
        let scaled = Vector::from_fn(|i| if self.pivots[i] > 0.0 { along[i] / self.pivots[i] } else { 0.0 });
        self.directions.tr_apply(&scaled)
    }
}
