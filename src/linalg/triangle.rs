//! Positive semidefinite matrices kept as UᵀDU, with U unit upper triangular, and updated by Givens rotations.
//!
//! Adding a weighted row subtracts nothing, so a weight of 1e20 leaves the other directions their digits.

use super::{Matrix, Vector};

/// A pivot below this share of its diagonal entry is rounding.
const LOST_PIVOT: f64 = 1e-14;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Triangle<const N: usize> {
    /// U, with its ones and zeros.
    pub rows: Matrix<N, N>,
    /// D.
    pub pivots: Vector<N>,
}

impl<const N: usize> Triangle<N> {
    pub const ZERO: Self = Self { rows: Matrix::IDENTITY, pivots: Vector::ZERO };

    /// Reads the upper triangle. A pivot counts as lost relative to the same entry of `diagonal`.
    #[inline(always)]
    pub fn new(matrix: &Matrix<N, N>, diagonal: &Vector<N>) -> Self {
        let (mut rest, mut rows, mut pivots) = (*matrix, Matrix::IDENTITY, Vector::ZERO);
        for k in 0..N {
            // On a long horizon a weight decays until it has no inverse.
            if rest[k][k] <= LOST_PIVOT * diagonal[k] + f64::MIN_POSITIVE {
                continue;
            }
            pivots[k] = rest[k][k];
            let inverse = 1.0 / pivots[k];
            for i in k + 1..N {
                rows[k][i] = rest[k][i] * inverse;
                for j in i..N {
                    rest[i][j] -= rows[k][i] * rest[k][j];
                }
            }
        }
        Self { rows, pivots }
    }

    /// Adds Σ weightᵢ rowᵢ rowᵢᵀ.
    #[inline(always)]
    pub fn add<const K: usize>(&mut self, mut weights: Vector<K>, rows: Matrix<K, N>) {
        let (mut border, mut rest) = (Matrix::<N, 0>::ZERO, Matrix::ZERO);
        self.add_beside(&mut weights, rows, &mut border, &mut rest);
    }

    /// The same for the leading block of a larger matrix, whose U goes on in `border` and whose rows go on in `rest`.
    /// Leaves the weights with which `rest` remains to be added to the trailing block.
    #[inline(always)]
    pub fn add_beside<const K: usize, const C: usize>(
        &mut self,
        weights: &mut Vector<K>,
        mut rows: Matrix<K, N>,
        border: &mut Matrix<N, C>,
        rest: &mut Matrix<K, C>,
    ) {
        // Column by column, the divisions do not wait for each other.
        for k in 0..N {
            let (mut pivot, mut own, mut beside) = (self.pivots[k], self.rows[k], border[k]);
            for i in 0..K {
                let (entry, pull) = (rows[i][k], weights[i] * rows[i][k]);
                let grown = pivot + pull * entry;
                if pull == 0.0 || grown < f64::MIN_POSITIVE {
                    continue;
                }
                let inverse = 1.0 / grown;
                let (kept, taken) = (pivot * inverse, pull * inverse);
                (pivot, weights[i]) = (grown, weights[i] * kept);
                if k + 1 < N {
                    (own, rows[i]) = (own * kept + rows[i] * taken, rows[i] - own * entry);
                }
                if C > 0 {
                    (beside, rest[i]) = (beside * kept + rest[i] * taken, rest[i] - beside * entry);
                }
            }
            // Rounding is all that the columns up to k hold by now.
            self.rows[k] = Vector::from_fn(|j| if j > k { own[j] } else { f64::from(j == k) });
            (self.pivots[k], border[k]) = (pivot, beside);
        }
    }

    /// UX.
    #[inline(always)]
    pub fn times<const C: usize>(&self, other: &Matrix<N, C>) -> Matrix<N, C> {
        let mut product = Matrix::ZERO;
        for i in 0..N {
            let mut sum = other[i];
            for j in i + 1..N {
                sum += other[j] * self.rows[i][j];
            }
            product[i] = sum;
        }
        product
    }

    #[inline(always)]
    pub fn has_pivot_below(&self, limits: &Vector<N>) -> bool {
        let mut is_below = false;
        for i in 0..N {
            is_below |= self.pivots[i] < limits[i];
        }
        is_below
    }

    /// UᵀDUv.
    #[inline(always)]
    pub fn apply(&self, vector: &Vector<N>) -> Vector<N> {
        let along = self.rows.apply(vector);
        self.rows.tr_apply(&Vector::from_fn(|i| self.pivots[i] * along[i]))
    }

    /// (UᵀDU)⁻¹v.
    #[cfg(any(test, feature = "web"))]
    pub fn solve(&self, vector: Vector<N>) -> Vector<N> {
        self.solve_upper(self.over_pivots(&self.solve_lower(vector)))
    }

    /// U⁻¹v.
    #[inline(always)]
    pub fn solve_upper(&self, mut vector: Vector<N>) -> Vector<N> {
        for i in (0..N).rev() {
            for j in i + 1..N {
                vector[i] -= self.rows[i][j] * vector[j];
            }
        }
        vector
    }

    /// U⁻ᵀv.
    #[inline(always)]
    pub fn solve_lower(&self, mut vector: Vector<N>) -> Vector<N> {
        for i in 0..N {
            for j in i + 1..N {
                vector[j] -= self.rows[i][j] * vector[i];
            }
        }
        vector
    }

    /// D⁻¹v, with zero for a lost pivot.
    #[inline(always)]
    pub fn over_pivots(&self, vector: &Vector<N>) -> Vector<N> {
        Vector::from_fn(|i| if self.pivots[i] == 0.0 { 0.0 } else { vector[i] / self.pivots[i] })
    }
}
