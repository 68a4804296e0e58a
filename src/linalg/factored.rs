//! A positive definite matrix of any size, kept as UᵀDU like a [`Triangle`](super::Triangle).

use super::{Dense, add_multiple, dot};

/// D on the diagonal, and U above it.
pub(crate) struct Factored(Dense);

impl Factored {
    /// Reads the upper triangle. A pivot that rounding has lost counts as zero.
    pub fn new(mut matrix: Dense) -> Self {
        let size = matrix.height();
        for k in 0..size {
            let (pivot, row) = (matrix[k][k].max(0.0), matrix[k].to_vec());
            matrix[k][k] = pivot;
            for i in k + 1..size {
                let ratio = if pivot > 0.0 { row[i] / pivot } else { 0.0 };
                matrix[k][i] = ratio;
                add_multiple(&mut matrix[i][i..], -ratio, &row[i..]);
            }
        }
        Self(matrix)
    }

    /// Adds weight × row rowᵀ, and uses up the row.
    pub fn add(&mut self, mut weight: f64, row: &mut [f64]) {
        for k in 0..row.len() {
            let (own, entry) = (&mut self.0[k], row[k]);
            let grown = own[k] + weight * entry * entry;
            if grown < f64::MIN_POSITIVE {
                continue;
            } else if k + 1 == row.len() {
                own[k] = grown;
                break;
            }
            let (kept, taken) = (own[k] / grown, weight * entry / grown);
            (own[k], weight) = (grown, weight * kept);
            for j in k + 1..row.len() {
                (own[j], row[j]) = (own[j] * kept + row[j] * taken, row[j] - own[j] * entry);
            }
        }
    }

    /// Replaces v by (UᵀDU)⁻¹v, with zero for a lost pivot.
    pub fn solve(&self, vector: &mut [f64]) {
        for k in 0..vector.len() {
            let (entry, own) = (vector[k], &self.0[k]);
            add_multiple(&mut vector[k + 1..], -entry, &own[k + 1..]);
            vector[k] = if own[k] > 0.0 { entry / own[k] } else { 0.0 };
        }
        for k in (0..vector.len()).rev() {
            vector[k] -= dot(&self.0[k][k + 1..], &vector[k + 1..]);
        }
    }
}
