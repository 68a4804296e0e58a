//! Matrices, stored by rows.
//!
//! Every product is built from sums of scaled rows. That form vectorises without reordering any sum, so the
//! results are the same with and without SIMD.

use std::ops::{Add, AddAssign, Index, IndexMut, Mul, Sub};

use super::Vector;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Matrix<const R: usize, const C: usize>(pub [Vector<C>; R]);

impl<const R: usize, const C: usize> Matrix<R, C> {
    pub const ZERO: Self = Self([Vector::ZERO; R]);
    const ENTRIES: usize = R * C;

    #[inline(always)]
    pub fn from_rows(mut row: impl FnMut(usize) -> Vector<C>) -> Self {
        let mut matrix = Self::ZERO;
        for i in 0..R {
            matrix.0[i] = row(i);
        }
        matrix
    }

    #[inline(always)]
    pub fn from_fn(mut entry: impl FnMut(usize, usize) -> f64) -> Self {
        Self::from_rows(|i| Vector::from_fn(|j| entry(i, j)))
    }

    #[inline(always)]
    pub fn transpose(&self) -> Matrix<C, R> {
        inline_if_small(
            Self::ENTRIES,
            #[inline(always)]
            || Matrix::from_fn(|i, j| self[j][i]),
        )
    }

    pub fn abs(&self) -> Self {
        inline_if_small(
            Self::ENTRIES,
            #[inline(always)]
            || Self::from_rows(|i| self[i].abs()),
        )
    }

    /// Mv.
    #[inline(always)]
    pub fn apply(&self, vector: &Vector<C>) -> Vector<R> {
        inline_if_small(
            Self::ENTRIES,
            #[inline(always)]
            || Vector::from_fn(|i| self[i].dot(vector)),
        )
    }

    /// Mᵀv, the faster of the two products with a vector.
    #[inline(always)]
    pub fn tr_apply(&self, vector: &Vector<R>) -> Vector<C> {
        inline_if_small(
            Self::ENTRIES,
            #[inline(always)]
            || self.combine_rows(|k| vector[k]),
        )
    }

    #[inline(always)]
    fn combine_rows(&self, factor: impl Fn(usize) -> f64) -> Vector<C> {
        let mut sum = self[0] * factor(0);
        for k in 1..R {
            sum += self[k] * factor(k);
        }
        sum
    }

    /// M ← M + factor XᵀY.
    #[inline(always)]
    pub fn add_tr_product<const K: usize>(&mut self, factor: f64, left: &Matrix<K, R>, right: &Matrix<K, C>) {
        for i in 0..R {
            let mut sum = self[i];
            for k in 0..K {
                sum += right[k] * (factor * left[k][i]);
            }
            self[i] = sum;
        }
    }

    /// WM, for a diagonal W.
    #[inline(always)]
    pub fn rows_times(&self, weights: &Vector<R>) -> Self {
        Self::from_rows(
            #[inline(always)]
            |i| self[i] * weights[i],
        )
    }

    /// The diagonal of MᵀWM, for a diagonal W.
    #[inline(always)]
    pub fn weighted_squares(&self, weights: &Vector<R>) -> Vector<C> {
        let mut sum = Vector::ZERO;
        for k in 0..R {
            sum += self[k].entrywise(self[k] * weights[k]);
        }
        sum
    }

    /// MX.
    #[inline(always)]
    pub fn times<const K: usize>(&self, other: &Matrix<C, K>) -> Matrix<R, K> {
        inline_if_small(
            Self::ENTRIES,
            #[inline(always)]
            || Matrix::from_rows(|i| other.combine_rows(|k| self[i][k])),
        )
    }
}

impl<const N: usize> Matrix<N, N> {
    pub const IDENTITY: Self = {
        let (mut matrix, mut i) = (Self::ZERO, 0);
        while i < N {
            matrix.0[i].0[i] = 1.0;
            i += 1;
        }
        matrix
    };

    #[inline(always)]
    pub fn diagonal(&self) -> Vector<N> {
        Vector::from_fn(|i| self[i][i])
    }

    #[inline(always)]
    pub fn plus_diagonal(mut self, diagonal: &Vector<N>) -> Self {
        for i in 0..N {
            self[i][i] += diagonal[i];
        }
        self
    }

    /// The symmetric matrix with this one's upper triangle.
    #[inline(always)]
    pub fn mirrored(&self) -> Self {
        inline_if_small(
            N * N,
            #[inline(always)]
            || Self::from_fn(|i, j| if i <= j { self[i][j] } else { self[j][i] }),
        )
    }
}

impl<const R: usize, const C: usize> Index<usize> for Matrix<R, C> {
    type Output = Vector<C>;

    #[inline(always)]
    fn index(&self, row: usize) -> &Vector<C> {
        &self.0[row]
    }
}

impl<const R: usize, const C: usize> IndexMut<usize> for Matrix<R, C> {
    #[inline(always)]
    fn index_mut(&mut self, row: usize) -> &mut Vector<C> {
        &mut self.0[row]
    }
}

impl<const R: usize, const C: usize> Add for Matrix<R, C> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        inline_if_small(
            Self::ENTRIES,
            #[inline(always)]
            || Self::from_rows(|i| self[i] + other[i]),
        )
    }
}

impl<const R: usize, const C: usize> AddAssign for Matrix<R, C> {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        inline_if_small(
            Self::ENTRIES,
            #[inline(always)]
            || (0..R).for_each(|i| self[i] += other[i]),
        );
    }
}

impl<const R: usize, const C: usize> Sub for Matrix<R, C> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        inline_if_small(
            Self::ENTRIES,
            #[inline(always)]
            || Self::from_rows(|i| self[i] - other[i]),
        )
    }
}

impl<const R: usize, const C: usize> Mul<f64> for Matrix<R, C> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f64) -> Self {
        inline_if_small(
            Self::ENTRIES,
            #[inline(always)]
            || Self::from_rows(|i| self[i] * factor),
        )
    }
}

/// Small matrices live in registers when their operations are inlined. Large ones gain nothing from it, and
/// unrolling them at every use would multiply the size of the wasm.
#[inline(always)]
fn inline_if_small<T>(entries: usize, operation: impl FnOnce() -> T) -> T {
    #[inline(never)]
    fn shared<T>(operation: impl FnOnce() -> T) -> T {
        operation()
    }
    if entries <= 16 { operation() } else { shared(operation) }
}
