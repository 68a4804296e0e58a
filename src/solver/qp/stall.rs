//! Noticing that an iteration has stopped making progress.

pub(crate) struct StallCounter {
    limit: usize,
    best: f64,
    idle: usize,
}

impl StallCounter {
    /// Stalls once `limit` iterations in a row have failed to halve the best residual.
    pub fn new(limit: usize) -> Self {
        Self { limit, best: f64::INFINITY, idle: 0 }
    }

    pub fn has_stalled_at(&mut self, residual: f64) -> bool {
        (self.best, self.idle) =
            if residual < 0.5 * self.best { (residual, 0) } else { (self.best, self.idle + 1) };
        self.idle >= self.limit
    }
}
