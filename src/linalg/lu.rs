//! Gaussian elimination with row exchanges.

use super::{Matrix, Vector};

/// PA = LU.
#[derive(Clone, Debug)]
pub(crate) struct Lu<const N: usize> {
    factors: Matrix<N, N>,
    order: [usize; N],
}

impl<const N: usize> Lu<N> {
    /// `None` when a pivot is lost in the rounding of the terms that made it, or is not finite.
    pub fn new(matrix: &Matrix<N, N>) -> Option<Self> {
        let mut factors = *matrix;
        let mut terms = matrix.abs();
        let mut order = std::array::from_fn(|i| i);
        for k in 0..N {
            let best = (k..N).max_by(|&i, &j| factors[i][k].abs().total_cmp(&factors[j][k].abs()))?;
            factors.0.swap(k, best);
            terms.0.swap(k, best);
            order.swap(k, best);
            let pivot = factors[k][k];
            if !pivot.is_finite() || pivot.abs() <= 4.0 * N as f64 * f64::EPSILON * terms[k][k] {
                return None;
            }
            for i in k + 1..N {
                let ratio = factors[i][k] / pivot;
                factors[i][k] = ratio;
                for j in k + 1..N {
                    factors[i][j] -= ratio * factors[k][j];
                    terms[i][j] += ratio.abs() * terms[k][j];
                }
            }
        }
        Some(Self { factors, order })
    }

    pub fn solve(&self, right: &Vector<N>) -> Vector<N> {
        let mut x = Vector::from_fn(|i| right[self.order[i]]);
        for i in 0..N {
            x[i] -= (0..i).map(|j| self.factors[i][j] * x[j]).sum::<f64>();
        }
        for i in (0..N).rev() {
            x[i] = (x[i] - (i + 1..N).map(|j| self.factors[i][j] * x[j]).sum::<f64>()) / self.factors[i][i];
        }
        x
    }
}
