//! A uniform grid of the user's, with the control held. The automatic mesh gives it a start, and its error.

use super::endings::{failure, solved, stopped};
use super::level::{Level, Solver};
use super::search::Verdict;
use crate::problem::number::digits;
use crate::solver::report::words::figure;
use crate::solver::stages::mesh::Mesh;
use crate::solver::tuning::{GRID_ACCURACY, GRID_RATIO};
use crate::{Method, Solution, Status};

/// `start` is the automatic mesh's last level, and `reference` its result.
pub(super) fn solve(
    solver: &mut Solver,
    intervals: usize,
    start: Option<Level>,
    reference: Solution,
) -> Solution {
    if reference.status == Status::Infeasible {
        return infeasible(solver, intervals, start, reference);
    }
    let mut below = start.filter(|level| level.optimum().is_some());
    let least = below.as_ref().map_or(40, |level| 4 * level.program.mesh.len());
    let coarser = |count: &usize| Some((*count as f64 / GRID_RATIO) as usize).filter(|&count| count >= least);
    for count in std::iter::successors(coarser(&intervals), coarser).collect::<Vec<_>>().into_iter().rev() {
        below = Some(solver.level(Mesh::uniform(solver.problem, count), below.as_ref()));
    }
    let mut level = solver.level(Mesh::uniform(solver.problem, intervals), below.take().as_ref());
    let solution = level.optimum().map(|point| solver.curves(&level.program, point).0);
    let solution = solution
        .map(|solution| solver.verified(&mut level, solution).0)
        .filter(|solution| solution.check.passed);
    match solution {
        Some(solution) => judge_by_reference(solved(solution), reference),
        None if solver.tally.is_spent() => stopped(solver, Some(&level)),
        None if reference.status == Status::Solved => failure(format!(
            "The problem has a solution, but none was found on {intervals} intervals. Use more, or the automatic mesh."
        )),
        None => failure(reference.message),
    }
}

/// The proof on the user's grid if there is one, and otherwise the automatic mesh's.
fn infeasible(solver: &mut Solver, intervals: usize, start: Option<Level>, reference: Solution) -> Solution {
    /// A finer grid would add nothing to a proof, and needs several times the memory of a solve.
    const FINEST_PROOF: usize = 100_000;
    if intervals > FINEST_PROOF {
        return reference;
    }
    match solver.level(Mesh::uniform(solver.problem, intervals), start.as_ref()).verdict {
        Verdict::Infeasible(proof) if proof.solution.infeasibility.is_some() => proof.solution,
        Verdict::Optimal(_) => failure(not_on_finer_grids(intervals, &reference)),
        _ => reference,
    }
}

fn not_on_finer_grids(intervals: usize, reference: &Solution) -> String {
    format!("There is an optimum on {intervals} intervals, but not on finer grids. {}", reference.message)
}

/// Weighs an optimum on a grid of the user's choosing against the answer to the continuous problem.
pub(crate) fn judge_by_reference(mut solution: Solution, reference: Solution) -> Solution {
    let intervals = solution.t.len() - 1;
    let (Status::Solved, Some(cost), Some(true_cost)) = (reference.status, solution.cost, reference.cost)
    else {
        return Solution {
            status: Status::NumericalFailure,
            message: not_on_finer_grids(intervals, &reference),
            cost: None,
            ..solution
        };
    };
    let (error, doubt) = ((cost - true_cost).abs(), reference.cost_error.unwrap_or(0.0));
    solution.cost_error = Some(error + doubt);
    if error > GRID_ACCURACY * true_cost.abs() + doubt {
        let (true_cost, share) =
            (digits(true_cost, 6), figure(100.0 * error / cost.abs().max(true_cost.abs())));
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
