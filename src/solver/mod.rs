//! The two methods behind one entry point, and the rule for what may be called solved.

pub(crate) mod auto;
mod describe;
pub(crate) mod paper;

use crate::problem::number::digits;
use crate::{Method, Problem, Series, Solution, Status, check};
use describe::figure;

/// How far a solve has come.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "web"), allow(dead_code, reason = "only the page shows progress"))]
pub(crate) struct Progress {
    pub iterations: usize,
    pub intervals: usize,
    pub residual: f64,
}

/// Solves a problem by the method in its settings.
///
/// Not finding an optimum is a [`Status`], never an error or a panic. The same problem always gives the same
/// numbers. The library has no clock, so [`Solution::seconds`] is zero.
pub fn solve(problem: &Problem) -> Solution {
    solve_with_progress(problem, &mut |_| ())
}

pub(crate) fn solve_with_progress(problem: &Problem, progress: &mut dyn FnMut(Progress)) -> Solution {
    let solution = match problem.settings().method {
        Method::Auto => auto::solve(problem, progress, &|| false),
        Method::Paper => judge_paper_result(problem, paper::solve(problem, progress)),
    };
    completed(problem, solution)
}

fn completed(problem: &Problem, mut solution: Solution) -> Solution {
    if !is_finite(&solution) {
        let Solution { status, message, method, iterations, steps, residuals, .. } = solution;
        let bare = Solution { status, message, method, iterations, steps, residuals, ..Solution::default() };
        return if status == Status::Solved { failure(bare, "The numbers overflowed.".into()) } else { bare };
    }
    if solution.cost.is_some() {
        describe::mark_active_bounds(problem, &mut solution);
    }
    solution
}

/// The paper's iteration knows only that it has stopped moving. The check and the default method say the rest.
fn judge_paper_result(problem: &Problem, mut solution: Solution) -> Solution {
    solution.check = check::optimality(problem, &solution);
    if solution.cost.is_none() {
        return solution;
    }
    if solution.status == Status::Solved && !solution.check.passed {
        let message =
            "The iteration met its tolerance, but the optimality check fails. Try a smaller tolerance.";
        return failure(solution, message.into());
    }
    let reference = auto::reference(problem);
    if solution.status == Status::Solved {
        return judge_by_reference(solution, reference);
    }
    if reference.status == Status::Infeasible {
        solution.warnings.push(
            "No number of iterations would do: the default method proves this problem infeasible.".into(),
        );
    }
    solution
}

/// Weighs an optimum on a grid of the user's choosing against the answer to the continuous problem.
fn judge_by_reference(mut solution: Solution, reference: Solution) -> Solution {
    let intervals = solution.t.len() - 1;
    let (Status::Solved, Some(cost), Some(true_cost)) = (reference.status, solution.cost, reference.cost)
    else {
        let message = format!(
            "These curves are optimal on {intervals} intervals, but not on finer grids. {}",
            reference.message
        );
        return failure(solution, message);
    };
    let error = (cost - true_cost).abs();
    solution.cost_error = Some(error + reference.cost_error.unwrap_or(0.0));
    if error > auto::COST_ACCURACY * true_cost {
        let (true_cost, share) = (digits(true_cost, 6), figure(100.0 * error / cost.max(true_cost)));
        let grid = if intervals == 1 { "one interval".to_owned() } else { format!("{intervals} intervals") };
        let cause = match solution.method {
            Method::Paper => format!("Euler's steps on {grid} are"),
            _ => format!("A grid of {grid} is"),
        };
        solution
            .warnings
            .push(format!("{cause} too coarse: the optimal cost is {true_cost}, {share}% away."));
    }
    solution.warnings.extend(reference.warnings);
    solution
}

fn failure(solution: Solution, message: String) -> Solution {
    Solution { status: Status::NumericalFailure, message, infeasibility: None, ..solution }
}

fn is_finite(solution: &Solution) -> bool {
    let Solution { x, u, costate, multipliers, discrete, .. } = solution;
    // Without an early exit the loop vectorises.
    let finite = |series: &&Series| {
        series.as_flat().iter().fold(true, |all, value| all & (value.abs() < f64::INFINITY))
    };
    let series = [x, u, costate, &multipliers.lower, &multipliers.upper, &discrete.held_controls];
    solution.cost.is_none_or(f64::is_finite) && series.iter().all(finite)
}
