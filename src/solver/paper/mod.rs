//! The method of Burachik, Caldwell and Kaya (arXiv 2401.07436), as published.
//!
//! Douglas–Rachford splitting between the box, which carries the cost, and the dynamics, onto which it projects
//! by shooting with Euler's method. It is kept for teaching, faults included: it is first-order accurate, stalls
//! on state bounds and loses its digits on long horizons.

mod active;
mod box_step;
mod breakdown;
pub mod conjecture;
mod euler;
mod grid;
mod iteration;
mod options;
pub(crate) mod projection;
mod report;
mod trajectory;

use super::progress::Progress;
use crate::{Problem, Solution};
pub(super) use active::mark_active_bounds;
pub(crate) use box_step::shrink_and_clip;
pub use breakdown::Breakdown;
pub(crate) use grid::Grid;
pub use iteration::PaperIteration;
pub(crate) use options::Options;
pub use trajectory::Trajectory;
pub(crate) use trajectory::magnitude;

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
