//! Column vectors.

use std::ops::{Add, AddAssign, Index, IndexMut, Mul, Neg, Sub};

#[cfg(target_feature = "simd128")]
use super::lanes;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Vector<const N: usize>(pub [f64; N]);

impl<const N: usize> Vector<N> {
    pub const ZERO: Self = Self([0.0; N]);

    #[inline(always)]
    pub fn from_fn(mut entry: impl FnMut(usize) -> f64) -> Self {
        let mut vector = Self::ZERO;
        for i in 0..N {
            vector.0[i] = entry(i);
        }
        vector
    }

    /// The first `N` values of the slice.
    #[inline(always)]
    pub fn read(values: &[f64]) -> Self {
        let values = &values[..N];
        Self::from_fn(|i| values[i])
    }

    /// The values of a slice that may be shorter, followed by zeros.
    #[inline(always)]
    pub fn padded(values: &[f64]) -> Self {
        Self::from_fn(|i| values.get(i).copied().unwrap_or(0.0))
    }

    /// Overwrites the first `N` values of the slice.
    #[inline(always)]
    pub fn write(&self, values: &mut [f64]) {
        values[..N].copy_from_slice(&self.0);
    }

    /// The products of the entries, one by one.
    #[inline(always)]
    pub fn entrywise(self, other: Self) -> Self {
        #[cfg(target_feature = "simd128")]
        return Self(lanes::mul(self.0, other.0));
        #[cfg(not(target_feature = "simd128"))]
        Self::from_fn(|i| self[i] * other[i])
    }

    #[inline(always)]
    pub fn dot(&self, other: &Self) -> f64 {
        (1..N).fold(self[0] * other[0], |sum, i| sum + self[i] * other[i])
    }

    #[inline(always)]
    pub fn abs(&self) -> Self {
        Self::from_fn(|i| self[i].abs())
    }

    /// The larger of each pair of entries.
    #[inline(always)]
    pub fn max(&self, other: &Self) -> Self {
        Self::from_fn(|i| if self[i] < other[i] { other[i] } else { self[i] })
    }
}

impl<const N: usize> Index<usize> for Vector<N> {
    type Output = f64;

    #[inline(always)]
    fn index(&self, i: usize) -> &f64 {
        &self.0[i]
    }
}

impl<const N: usize> IndexMut<usize> for Vector<N> {
    #[inline(always)]
    fn index_mut(&mut self, i: usize) -> &mut f64 {
        &mut self.0[i]
    }
}

impl<const N: usize> Add for Vector<N> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        #[cfg(target_feature = "simd128")]
        return Self(lanes::add(self.0, other.0));
        #[cfg(not(target_feature = "simd128"))]
        Self::from_fn(|i| self[i] + other[i])
    }
}

impl<const N: usize> AddAssign for Vector<N> {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl<const N: usize> Sub for Vector<N> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        #[cfg(target_feature = "simd128")]
        return Self(lanes::sub(self.0, other.0));
        #[cfg(not(target_feature = "simd128"))]
        Self::from_fn(|i| self[i] - other[i])
    }
}

impl<const N: usize> Neg for Vector<N> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self::from_fn(|i| -self[i])
    }
}

impl<const N: usize> Mul<f64> for Vector<N> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f64) -> Self {
        self.entrywise(Self([factor; N]))
    }
}
