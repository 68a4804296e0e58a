//! The uniform grid, and the problem's data at its nodes.

use crate::problem::Coefficient;
use crate::{Problem, Series};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid {
    t0: f64,
    tf: f64,
    pub intervals: usize,
}

impl Grid {
    pub fn new(problem: &Problem, intervals: usize) -> Self {
        Self { t0: problem.t0, tf: problem.tf, intervals }
    }

    pub fn nodes(&self) -> usize {
        self.intervals + 1
    }

    pub fn step(&self) -> f64 {
        (self.tf - self.t0) / self.intervals as f64
    }

    pub fn time(&self, node: usize) -> f64 {
        if node == self.intervals { self.tf } else { self.t0 + node as f64 * self.step() }
    }

    pub fn times(&self) -> Vec<f64> {
        (0..self.nodes()).map(|node| self.time(node)).collect()
    }
}

/// Entries of a coefficient at every node. Constant ones are stored once.
pub(super) struct Samples {
    rows: Series,
    varies: bool,
}

impl Samples {
    /// All entries, row by row.
    pub fn matrix(matrix: &Coefficient, grid: &Grid) -> Self {
        let (rows, columns) = matrix.shape();
        Self::new(rows * columns, matrix.varies(), grid, &|i, t| matrix.at(i / columns, i % columns, t))
    }

    pub fn diagonal(matrix: &Coefficient, grid: &Grid) -> Self {
        Self::new(matrix.shape().0, matrix.varies(), grid, &|i, t| matrix.at(i, i, t))
    }

    fn new(width: usize, varies: bool, grid: &Grid, entry: &dyn Fn(usize, f64) -> f64) -> Self {
        let mut rows = Series::zeros(if varies { grid.nodes() } else { 1 }, width);
        for node in 0..rows.len() {
            for i in 0..width {
                rows[node][i] = entry(i, grid.time(node));
            }
        }
        Self { rows, varies }
    }

    pub fn varies(&self) -> bool {
        self.varies
    }

    #[inline]
    pub fn at(&self, node: usize) -> &[f64] {
        &self.rows[if self.varies { node } else { 0 }]
    }
}
