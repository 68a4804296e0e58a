//! The optimum that needs no control and costs nothing. Iterating towards it would leave curves that are all
//! rounding, and a plot would magnify them.

use super::curves;
use super::level::{Level, Point, larger};
use super::search::Verdict;
use crate::{Problem, Series, check};

const ROUNDING: f64 = 1e-11;

/// `None` unless the motion without control is the optimum. The level must not have been swept yet.
pub(super) fn verdict(problem: &Problem, level: &Level, is_candidate: bool) -> Option<Verdict> {
    let mut trajectory = level.zeros();
    level.dynamics.follow(trajectory.as_flat_mut());
    let peak = |column| trajectory.column(column).fold(1e-300, |peak, x: f64| larger(peak, x.abs()));
    let peaks: Vec<f64> = (0..level.layout.width).map(peak).collect();
    let is_optimal = level.end_residual(&trajectory, &peaks) <= ROUNDING
        && stays_on_reference(problem, level, &trajectory, &peaks)
        && level.fits_box(&trajectory, &peaks, ROUNDING);
    is_optimal.then_some(())?;
    let mut solution = None;
    if is_candidate {
        let mut curves = curves::without_multipliers(problem, level, &trajectory);
        curves.cost = Some(level.cost(&trajectory));
        curves.discrete.costate = curves.costate.clone();
        curves.discrete.node_multipliers = curves.costate.clone();
        curves.check = check::optimality(problem, &curves);
        solution = Some(curves.check.passed.then(|| Box::new(curves))?);
    }
    Some(Verdict::Optimal(Point { trajectory, multipliers: level.zeros() }, solution))
}

/// Whether every state that has a weight is on its reference at every node.
fn stays_on_reference(problem: &Problem, level: &Level, trajectory: &Series, peaks: &[f64]) -> bool {
    level.grid.times.iter().zip(trajectory.rows()).all(|(&t, x)| {
        (0..problem.states()).all(|i| {
            let weighted = problem.q.at(i, i, t) != 0.0 || (t == problem.tf && problem.qf.at(i, i, t) != 0.0);
            !weighted || (x[i] - problem.x_ref.at(i, 0, t)).abs() <= ROUNDING * peaks[i]
        })
    })
}
