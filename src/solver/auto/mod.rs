//! The default method: Douglas–Rachford with Riccati sweeps and a varying metric, on a grid of its own choosing.
//! docs/methods.md explains it.

mod accuracy;
mod barrier;
mod bounds;
mod checkpoints;
mod curves;
mod douglas_rachford;
mod dynamics;
mod flank;
mod free_ride;
mod grid;
mod hold;
mod infeasibility;
mod ladder;
mod level;
mod measures;
mod metric;
mod refine;
mod riccati;
mod scales;
mod search;
mod stages;
mod tally;
mod trace;

use super::describe::figure;
use super::{Progress, failure};
use crate::problem::limits::MAX_WORK;
use crate::{Problem, Solution, Status, check, size_class};
use ladder::{Ladder, Rung};
use tally::Tally;
pub(crate) use trace::Trace;

const TOLERANCE: f64 = 1e-8;
const MAX_ITERATIONS: usize = 2000;
/// The automatic grid is at least this fine, so that curves are smooth on a projector.
const BASE_INTERVALS: usize = 1000;
/// The relative error in the cost that is promised.
pub(super) const COST_ACCURACY: f64 = 1e-4;
/// An estimate can be a few times off, so the automatic grid aims this much lower.
const SAFETY: f64 = 4.0;

/// Once `is_late`, it ends as soon as it can, with a result of no use.
pub(super) fn solve(
    problem: &Problem,
    progress: &mut dyn FnMut(Progress),
    is_late: &dyn Fn() -> bool,
) -> Solution {
    let settings = problem.settings();
    let (n, m) = size_class::padded(problem.states(), problem.controls());
    let affordable = MAX_WORK / ((n + m) * (n + m)) as f64 / settings.intervals.unwrap_or(1) as f64;
    let cap = settings.max_iterations.unwrap_or(MAX_ITERATIONS.min(affordable as usize));
    let mut tally = Tally::new(cap, progress);
    tally.is_late = is_late;
    let tolerance = settings.tolerance.unwrap_or(TOLERANCE);
    let solution = match settings.intervals {
        Some(intervals) => on_given_grid(problem, intervals, tolerance, &mut tally),
        None => on_automatic_grid(problem, tolerance, &mut tally),
    };
    Solution { iterations: tally.residuals.len(), steps: tally.steps, residuals: tally.residuals, ..solution }
}

/// The continuous problem's answer at default settings, to judge a result on some other grid by.
pub(super) fn reference(problem: &Problem) -> Solution {
    on_automatic_grid(problem, TOLERANCE, &mut Tally::new(MAX_ITERATIONS, &mut |_| {}))
}

fn on_automatic_grid(problem: &Problem, tolerance: f64, tally: &mut Tally) -> Solution {
    let mut ladder = Ladder::new(problem, tolerance);
    let mut rung = ladder.climb_to(BASE_INTERVALS, tally);
    // A finer grid may cure a failure, but each try takes four times as long as the last.
    let mut tries_left = if problem.states() <= 4 { 3 } else { 2 };
    loop {
        if rung.status() == Status::NumericalFailure {
            tries_left = if rung.diverges { 0 } else { tries_left - 1 };
        }
        let finer = finer_grid(problem, &rung).filter(|_| !tally.is_spent() && tries_left > 0);
        let Some(intervals) = finer else {
            return conclude(problem, rung, tally, "the finest automatic grid");
        };
        rung = ladder.step_up(Some(rung), intervals, true, tally);
    }
}

/// The next grid to try, or `None` if this one will do or is the finest.
fn finer_grid(problem: &Problem, rung: &Rung) -> Option<usize> {
    let growth = match (rung.cost(), rung.cost_error) {
        (Some(cost), Some(error)) => {
            let allowed = COST_ACCURACY / SAFETY * cost + rung.negligible_cost(problem);
            if error.estimate <= allowed && rung.settled {
                return None;
            }
            let needed = libm::pow(1.5 * error.estimate / allowed, 1.0 / error.order);
            if needed > 2.63 { needed.min(7.9) } else { 2.63 }
        }
        _ if rung.settled => return None,
        _ => ladder::REFINEMENT,
    };
    let finest = match size_class::padded(problem.states(), problem.controls()) {
        (..=4, _) => 65_536,
        (..=8, _) => 32_768,
        _ => 16_384,
    };
    // Grids that are too alike say little about the error, so the last step is never a short one.
    let wanted = (rung.intervals() as f64 * growth) as usize;
    (rung.intervals() < finest).then_some(if 2 * wanted > finest { finest } else { wanted })
}

fn on_given_grid(problem: &Problem, intervals: usize, tolerance: f64, tally: &mut Tally) -> Solution {
    let rung = Ladder::new(problem, tolerance).climb_to(intervals, tally);
    let speaks_for_itself =
        intervals >= BASE_INTERVALS && (rung.settled || (rung.cost_error.is_some() && !rung.diverges));
    if speaks_for_itself || (tally.is_spent() && rung.status() == Status::NumericalFailure) {
        return conclude(problem, rung, tally, "this grid");
    }
    let reference = reference(problem);
    match (rung.status(), reference.status) {
        (Status::Infeasible, Status::Infeasible) => rung.into_solution(problem),
        (Status::Solved, _) => super::judge_by_reference(rung.into_solution(problem), reference),
        (_, Status::Infeasible) => reference,
        (_, Status::Solved) => failure(
            rung.into_solution(problem),
            format!(
                "The problem has a solution, but none was found on {intervals} intervals. Use more, or the automatic grid."
            ),
        ),
        _ => failure(rung.into_solution(problem), reference.message),
    }
}

/// Turns the last grid's finding into a result, with what the reader should know about the grid.
fn conclude(problem: &Problem, rung: Rung, tally: &Tally, grid_name: &str) -> Solution {
    let (intervals, settled, error, negligible) =
        (rung.intervals(), rung.settled, rung.cost_error, rung.negligible_cost(problem));
    let diverges = rung.diverges && (rung.status() == Status::Solved || !tally.is_spent());
    let mut solution = rung.into_solution(problem);
    match solution.status {
        Status::Infeasible if settled => solution,
        Status::Solved | Status::NumericalFailure if diverges => failure(
            solution,
            "The cost keeps growing as the grid is refined. The constraints may call for an impulse, which no control of finite cost can give.".into(),
        ),
        Status::Solved => {
            solution.cost_error = error.map(|error| error.estimate);
            let cost = solution.cost.unwrap_or(0.0);
            let doubt = match solution.cost_error {
                None => Some("the error cannot be estimated, because a coarser grid found no solution".into()),
                Some(error) if error > COST_ACCURACY * cost + negligible => {
                    Some(format!("the cost may be off by about {}%", figure(100.0 * error / cost)))
                }
                _ if !settled => Some("the curves may miss detail that is faster than the grid".into()),
                _ => None,
            };
            solution.warnings.extend(doubt.map(|doubt| format!("On {grid_name} ({intervals} intervals) {doubt}.")));
            solution
        }
        _ if tally.is_spent() => {
            solution.check = check::optimality(problem, &solution);
            let message = format!("Stopped at the cap of {} iterations. The curves are the last iterate, not the optimum.", tally.cap);
            Solution { status: Status::IterationLimit, ..failure(solution, message) }
        }
        Status::Infeasible => failure(
            solution,
            "No grid tried has a feasible trajectory, but the gap shrinks as the grid is refined. The problem is on the edge of feasibility.".into(),
        ),
        _ if solution.t.is_empty() || !super::is_finite(&solution) => failure(
            solution,
            "The sweeps overflowed or lost their digits. The system grows too fast for its horizon, or its numbers are too far apart.".into(),
        ),
        _ => {
            solution.check = check::optimality(problem, &solution);
            failure(solution, "Found neither an optimum that passes the check nor a proof of infeasibility. The problem is on the edge of feasibility, or too ill-conditioned for double precision.".into())
        }
    }
}
