//! A matrix or vector of the problem, as a function of time.

/// A matrix whose entries may depend on time. A vector has one column.
#[derive(Clone, Debug)]
pub(crate) struct Coefficient {
    columns: usize,
    entries: Vec<f64>,
}

impl Coefficient {
    /// One entry at time `t`.
    pub fn at(&self, row: usize, column: usize, _t: f64) -> f64 {
        self.entries[row * self.columns + column]
    }

    /// Whether one entry depends on time.
    pub fn varies_at(&self, _row: usize, _column: usize) -> bool {
        false
    }

    /// Whether any entry depends on time.
    pub fn varies(&self) -> bool {
        false
    }

    /// Whether every entry is the constant zero.
    pub fn is_zero(&self) -> bool {
        self.entries.iter().all(|&entry| entry == 0.0)
    }

    /// The numbers of rows and columns.
    pub fn shape(&self) -> (usize, usize) {
        (self.entries.len() / self.columns, self.columns)
    }
}
