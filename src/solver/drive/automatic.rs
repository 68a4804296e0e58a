//! A solve on the automatic mesh, over a fixed horizon.

use super::level::{Level, Solver, Timing};
use super::natural::Natural;
use super::refinement::{self, Finding};
use super::{directions, endings};
use crate::problem::timeline::Timeline;
use crate::solver::progress::Tally;
use crate::solver::qp::scales::Scales;
use crate::solver::stages::mesh::Shape;
use crate::solver::tuning::EDGE_MARGIN;
use crate::{Problem, Solution, Status};

/// A result, and what another grid can start from.
pub(super) struct Automatic {
    pub solution: Solution,
    pub level: Option<Level>,
    pub scales: Option<Scales>,
    pub natural: Option<Natural>,
}

impl From<Solution> for Automatic {
    fn from(solution: Solution) -> Self {
        Self { solution, level: None, scales: None, natural: None }
    }
}

pub(super) fn on_automatic_mesh(
    problem: &Problem,
    timeline: &Timeline,
    tolerance: f64,
    tally: &mut Tally,
) -> Automatic {
    if let Some(direction) = directions::descent(problem, timeline, tally) {
        let feasible = on_automatic_mesh(
            &Problem { free_time: None, ..problem.without_prices() },
            timeline,
            tolerance,
            tally,
        );
        return if feasible.solution.status == Status::Solved { direction.into() } else { feasible };
    }
    let mut solver = Solver::new(problem, timeline, Shape::Linear, tolerance, Timing::Fixed, tally);
    let (finding, level) = refinement::refine(&mut solver, None, true);
    let is_on_edge = matches!(finding, Finding::Edge);
    let mut solution = endings::conclude(&mut solver, finding, level.as_ref());
    let Solver { scales, natural, .. } = solver;
    if let Some(scales) = scales.as_ref().filter(|_| is_on_edge && !tally.is_spent()) {
        // On the very edge no multipliers exist. The one feasible trajectory is the limit of the optima just inside.
        let margins: Vec<f64> = scales.unbounded.iter().map(|size| EDGE_MARGIN * size).collect();
        let wider = problem.with_wider_bounds(&margins);
        let mut solver = Solver::new(&wider, timeline, Shape::Linear, tolerance, Timing::Fixed, tally);
        solution = match refinement::refine(&mut solver, None, false) {
            (Finding::Optimum(optimum), Some(level)) => {
                endings::near_the_edge(problem, &solver, *optimum, &level, &margins)
            }
            (Finding::Infeasible, level) => {
                endings::conclude(&mut solver, Finding::Infeasible, level.as_ref())
            }
            _ => solution,
        };
    }
    Automatic { solution, level, scales, natural }
}
