//! The paper's settings.

use crate::Problem;

/// The paper's settings, with its own choices where the problem makes none.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Options {
    pub intervals: usize,
    pub gamma: f64,
    pub relaxation: f64,
    pub tolerance: f64,
    pub max_iterations: usize,
}

impl Options {
    pub fn of(problem: &Problem) -> Self {
        let settings = problem.settings();
        Self {
            intervals: settings.intervals.unwrap_or(1000),
            gamma: settings.gamma.unwrap_or(0.6),
            relaxation: settings.relaxation.unwrap_or(1.0),
            tolerance: settings.tolerance.unwrap_or(1e-8),
            max_iterations: settings.max_iterations.unwrap_or(200),
        }
    }

    /// The factor on the cost, from γ = 1/(1 + β).
    pub fn beta(&self) -> f64 {
        1.0 / self.gamma - 1.0
    }
}
