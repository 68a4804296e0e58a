//! The default method from start to end: the meshes that it solves on, and what it concludes. docs/methods.md explains it.

mod endings;
mod estimate;
mod grid;
mod level;
mod plan;
mod proof;
mod refinement;
mod runaway;
mod search;
mod trace;
mod transfer;
mod zero_control;

use super::progress::{Progress, Tally};
use super::qp::scales::Scales;
use super::stages::mesh::Shape;
use super::tuning::{EDGE_MARGIN, MAX_ITERATIONS, TOLERANCE};
use crate::problem::limits::MAX_WORK;
use crate::problem::timeline::Timeline;
use crate::{Problem, Solution, size_class};
pub(super) use grid::judge_by_reference;
use level::{Level, Solver};
use refinement::Finding;
pub(crate) use trace::Trace;

pub(super) fn solve(problem: &Problem, timeline: &Timeline, progress: &mut dyn FnMut(Progress)) -> Solution {
    let settings = problem.settings();
    let (n, m) = size_class::padded(problem.states(), problem.controls());
    let affordable = MAX_WORK / ((n + m) * (n + m)) as f64 / settings.intervals.unwrap_or(1) as f64;
    let mut tally =
        Tally::new(settings.max_iterations.unwrap_or(MAX_ITERATIONS.min(affordable as usize)), progress);
    // A looser one would spoil the estimate of the error, and then fail the check.
    let tolerance = settings.tolerance.unwrap_or(TOLERANCE).min(TOLERANCE);
    let Some(intervals) = settings.intervals else {
        let solution = on_automatic_mesh(problem, timeline, tolerance, &mut tally).solution;
        return tally.entered_in(solution);
    };
    let Automatic { solution: reference, level, scales } = with_defaults(problem, timeline);
    let mut solver = Solver::new(problem, timeline, Shape::Held, tolerance, &mut tally);
    solver.scales = scales;
    let solution = grid::solve(&mut solver, intervals, level, reference);
    tally.entered_in(solution)
}

/// The continuous problem's answer at default settings, to judge a result on some other grid by.
pub(super) fn reference(problem: &Problem, timeline: &Timeline) -> Solution {
    with_defaults(problem, timeline).solution
}

/// A result, and what another grid can start from.
struct Automatic {
    solution: Solution,
    level: Option<Level>,
    scales: Option<Scales>,
}

fn with_defaults(problem: &Problem, timeline: &Timeline) -> Automatic {
    on_automatic_mesh(problem, timeline, TOLERANCE, &mut Tally::new(MAX_ITERATIONS, &mut |_| ()))
}

fn on_automatic_mesh(problem: &Problem, timeline: &Timeline, tolerance: f64, tally: &mut Tally) -> Automatic {
    let mut solver = Solver::new(problem, timeline, Shape::Linear, tolerance, tally);
    let (finding, level) = refinement::refine(&mut solver, true);
    let is_on_edge = matches!(finding, Finding::Edge);
    let mut solution = endings::conclude(&mut solver, finding, level.as_ref());
    let scales = solver.scales;
    if let Some(scales) = scales.as_ref().filter(|_| is_on_edge && !tally.is_spent()) {
        // On the very edge no multipliers exist. The one feasible trajectory is the limit of the optima just inside.
        let margins: Vec<f64> = scales.unbounded.iter().map(|size| EDGE_MARGIN * size).collect();
        let wider = problem.with_wider_bounds(&margins);
        let mut solver = Solver::new(&wider, timeline, Shape::Linear, tolerance, tally);
        solution = match refinement::refine(&mut solver, false) {
            (Finding::Optimum(optimum), Some(level)) => {
                endings::near_the_edge(problem, &solver, *optimum, &level, &margins)
            }
            (Finding::Infeasible, level) => {
                endings::conclude(&mut solver, Finding::Infeasible, level.as_ref())
            }
            _ => solution,
        };
    }
    Automatic { solution, level, scales }
}
