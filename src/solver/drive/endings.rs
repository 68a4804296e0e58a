//! Putting the end of a solve into words.

use super::level::{Level, Solver};
use super::refinement::{Finding, Optimum};
use super::runaway::Runaway;
use super::search::Verdict;
use crate::solver::report::words::{bound_name, figure};
use crate::solver::stages::row::Kind;
use crate::solver::tuning::{COST_ACCURACY, EDGE_MARGIN, EDGE_PRESSURE, JUNCTION_WIDTH};
use crate::{Problem, Solution, Status, check};

/// A result with a cause, and no curves and no cost: they would mean nothing.
pub(super) fn failure(message: impl Into<String>) -> Solution {
    Solution { status: Status::NumericalFailure, message: message.into(), ..Solution::default() }
}

pub(super) fn solved(solution: Solution) -> Solution {
    let message = format!("The optimality conditions hold on a mesh of {} intervals.", solution.t.len() - 1);
    Solution { status: Status::Solved, message, ..solution }
}

/// The last iterate of a solve that has used up its iterations.
pub(super) fn stopped(solver: &Solver, level: Option<&Level>) -> Solution {
    let curves = level.and_then(|level| match &level.verdict {
        Verdict::Optimal(point) | Verdict::Undecided(Some(point)) => {
            Some(solver.checked(solver.curves(&level.program, point).0))
        }
        _ => None,
    });
    let message = format!(
        "Stopped at the cap of {} iterations. The curves are the last iterate, not the optimum.",
        solver.tally.cap
    );
    Solution { status: Status::IterationLimit, message, ..curves.unwrap_or_default() }
}

/// The result of the automatic mesh, whose last level this is.
pub(super) fn conclude(solver: &mut Solver, finding: Finding, level: Option<&Level>) -> Solution {
    let problem = solver.problem;
    let blame = |Runaway { state, bound: (variable, index, side) }| {
        format!(
            "{} runs away, because {} is too tight to hold it",
            problem.state_names[state],
            bound_name(problem, variable, index, side)
        )
    };
    // Without any, every control within its bounds is feasible.
    let has_state_limits = (0..problem.states())
        .any(|i| problem.xf[i].is_some() || problem.x_min.is_bound(i) || problem.x_max.is_bound(i))
        || problem.periodic
        || !problem.constraints.is_empty();
    match (finding, level) {
        (Finding::Optimum(optimum), Some(level)) if optimum.is_resolved() || !solver.tally.is_spent() => {
            let mut solution = with_warnings(solver, *optimum);
            if let Some(runaway) =
                level.optimum().and_then(|point| solver.runaway_of(&level.program, &point.trajectory))
            {
                solution.message = format!("The state {}. {}", blame(runaway), solution.message);
            } else if level.program.additions.delay.is_none() && is_at_full_effort(level) {
                solution.warnings.push(
                    "The end point takes every control's full effort throughout, as on the very edge of feasibility. The scale of the costate may then mean little.".to_owned(),
                );
            }
            if solution.has_other_optima {
                solution.message += " The optimum is not unique; this is the one of least effort.";
            }
            solution
        }
        (Finding::Infeasible, Some(Level { verdict: Verdict::Infeasible(proof), .. })) => {
            let mut solution = proof.solution.clone();
            if let Some(runaway) = solver.runaway.filter(|runaway| runaway.is_in_conflict(&solution)) {
                solution.message += &format!(" Within its bounds, the state {}.", blame(runaway));
            }
            solution
        }
        _ if solver.tally.is_spent() && problem.settings.max_iterations.is_some() => stopped(solver, level),
        (Finding::TooFast, _) => failure(
            "The system grows too fast for its horizon: following it would take more intervals than the limit allows.",
        ),
        _ if solver.scales.is_none() => {
            failure("The numbers overflowed: a state grows beyond what double precision can hold.")
        }
        (Finding::Diverges, _) if has_state_limits => failure(
            "The cost keeps growing as the mesh is refined. The constraints may call for an impulse, which no control of finite cost can give.",
        ),
        (Finding::Edge, _) if has_state_limits => failure(
            "No mesh tried has a feasible trajectory, but the gap shrinks as the mesh is refined. The problem is on the edge of feasibility, or needs an impulse.",
        ),
        (Finding::Slips, Some(Level { verdict: Verdict::Optimal(_), .. })) if solver.runaway.is_none() => {
            failure(
                "A fast state slips past its bound between the points of the finest mesh. Shorten the horizon, or leave the fastest modes out of the model.",
            )
        }
        _ => match solver.runaway {
            Some(runaway) => failure(format!(
                "The state {}. It grows too far for double precision to find the optimum. Shorten the horizon, or widen that bound.",
                blame(runaway)
            )),
            None if solver.tally.is_spent() => stopped(solver, level),
            None if (0..problem.controls()).any(|j| problem.is_unchecked(j)) => failure(
                "Found no optimum that passes the check. A control with no weight in R and a missing bound may call for an impulse, which no control can give. Bound it on both sides.",
            ),
            None => failure(
                "Found no optimum that passes the check. The problem is too ill-conditioned for double precision.",
            ),
        },
    }
}

/// Whether a target keeps every control on a bound, but for its switches, and so hard that the cost has no say.
fn is_at_full_effort(level: &Level) -> bool {
    let (program, (bounds, targets)) = (&level.program, level.program.bounds_and_targets());
    let Some(point) = level.optimum() else { return false };
    let (mut pressed, mut work) = (0.0, 0.0);
    for row in bounds.iter().filter(|row| row.kind == Kind::Control && row.lower < row.upper) {
        let multiplier = point.multipliers.as_flat()[row.index()];
        if let Some(corner) = row.corner(multiplier) {
            pressed += program.time_of(row).1 / program.mesh.horizon();
            work += (multiplier * corner).abs();
        }
    }
    !targets.is_empty()
        && pressed >= program.layout.controls as f64 - JUNCTION_WIDTH
        && work > EDGE_PRESSURE * level.cost.magnitude
}

/// The optimum of a problem whose bounds were widened by these margins, as the answer to one with little or no interior.
pub(super) fn near_the_edge(
    problem: &Problem,
    wider: &Solver,
    optimum: Optimum,
    level: &Level,
    margins: &[f64],
) -> Solution {
    let mut solution = with_warnings(wider, optimum);
    let multipliers = level.optimum().map_or(&[][..], |point| point.multipliers.as_flat());
    let saving: f64 = level
        .program
        .bounds_and_targets()
        .0
        .iter()
        .map(|row| multipliers[row.index()].abs() * margins[row.component()])
        .sum();
    // The cost falls with about the square root of the margin, so it has fallen by twice what its slope says.
    solution.cost_error = solution.cost_error.map(|error| error + 3.0 * saving);
    let check = check::optimality(problem, wider.timeline, &solution);
    if check.passed && solution.cost_error <= solution.cost.map(|cost| COST_ACCURACY * cost.abs()) {
        return Solution { check, ..solution };
    }
    let warning = format!(
        "The problem is on the very edge of feasibility, so this is the one trajectory that it allows, or nearly so. It was found with the bounds widened by {} of their size, and the scale of the costate means little.",
        figure(EDGE_MARGIN)
    );
    solution.warnings.insert(0, warning);
    solution
}

impl Optimum {
    fn is_resolved(&self) -> bool {
        self.is_cost_accurate && self.are_curves_resolved
    }
}

fn with_warnings(solver: &Solver, optimum: Optimum) -> Solution {
    let mut solution = solved(optimum.solution);
    let (cost, error) = (solution.cost.unwrap_or(0.0), solution.cost_error.unwrap_or(0.0));
    let doubts = [
        (!optimum.is_cost_accurate)
            .then(|| format!("the cost may be off by {}%", figure(100.0 * error / cost.abs().max(error)))),
        (!optimum.are_curves_resolved)
            .then(|| "the curves may miss detail that is faster than the mesh".to_owned()),
        (!solver.timeline.is_complete)
            .then(|| "the data have more detail than the mesh can follow".to_owned()),
    ];
    let intervals = solution.t.len() - 1;
    solution.warnings.extend(
        doubts
            .into_iter()
            .flatten()
            .map(|doubt| format!("On the finest automatic mesh ({intervals} intervals) {doubt}.")),
    );
    solution
}
