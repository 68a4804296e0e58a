//! Dense linear algebra on sizes fixed at compile time. It knows nothing of control.

mod cholesky;
#[cfg(target_feature = "simd128")]
mod lanes;
mod lu;
mod matrix;
#[cfg(test)]
mod tests;
mod vector;

pub(crate) use cholesky::{Cholesky, PivotedCholesky};
pub(crate) use lu::Lu;
pub(crate) use matrix::Matrix;
pub(crate) use vector::Vector;
