//! The method of Burachik, Caldwell and Kaya (arXiv 2401.07436), as published.
//!
//! Douglas–Rachford splitting between the box, which carries the cost, and the dynamics, onto which it projects
//! by shooting with Euler's method. It is kept for teaching, faults included: it is first-order accurate, stalls
//! on state bounds and loses its digits on long horizons.

mod box_step;
mod breakdown;
pub mod conjecture;
mod euler;
mod grid;
mod iteration;
pub(crate) mod projection;
mod report;

use super::Progress;
use crate::{Problem, Solution};
pub(crate) use box_step::shrink_and_clip;
pub use breakdown::Breakdown;
pub(crate) use grid::Grid;
pub(crate) use iteration::magnitude;
pub use iteration::{PaperIteration, Trajectory};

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

/// Algorithm 1, run to its end.
pub(crate) fn solve(problem: &Problem, progress: &mut dyn FnMut(Progress)) -> Solution {
    let mut iteration = match PaperIteration::new(problem) {
        Ok(iteration) => iteration,
        Err(cause) => return report::failure(&cause, &[]),
    };
    while !iteration.is_finished() {
        match iteration.step() {
            Ok(residual) => progress(Progress {
                iterations: iteration.residuals().len(),
                intervals: iteration.options.intervals,
                residual,
            }),
            Err(cause) => return report::failure(&cause, iteration.residuals()),
        }
    }
    report::solution(&iteration)
}
