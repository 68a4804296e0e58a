//! The two methods behind one entry point.

pub(crate) mod paper;

use crate::{Problem, Solution};

/// How far a solve has come.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Progress {
    pub iterations: usize,
    pub intervals: usize,
    pub residual: f64,
}

/// Solves the problem.
pub fn solve(problem: &Problem) -> Solution {
    solve_with_progress(problem, &mut |_| ())
}

pub(crate) fn solve_with_progress(problem: &Problem, progress: &mut dyn FnMut(Progress)) -> Solution {
    paper::solve(problem, progress)
}
