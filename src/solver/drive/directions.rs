//! Directions in which the cost does not rise. One in which it falls makes the problem unbounded, and one in which it
//! stays level leads to other optima.

use super::level::{Level, Solver, Timing};
use crate::solver::qp::program::Program;
use crate::solver::qp::sweeps::Objective;
use crate::solver::report::curves;
use crate::solver::stages::mesh::Shape;
use crate::solver::stages::row::Kind;
use crate::solver::tuning::{RIGID, TOLERANCE};
use crate::{Series, Solution, Status, check};

/// The result for a cost with no lower bound, if only the damping has stopped this level's optimum.
pub(super) fn unbounded(solver: &mut Solver, level: &Level) -> Option<Solution> {
    let (optimum, program) = (&level.optimum()?.trajectory, &level.program);
    let cost = Some(program.cost(optimum)).filter(|&cost| cost < 0.0)?;
    (program.damping_cost(optimum) > -0.1 * cost).then_some(())?;
    let (problem, timeline) = (solver.problem.homogeneous(), solver.timeline);
    let mut solver = Solver::new(&problem, timeline, Shape::Linear, TOLERANCE, Timing::Fixed, solver.tally);
    let level = solver.level(program.mesh.clone(), None);
    let mut solution =
        curves::without_multipliers(&problem, timeline, &level.program, &level.optimum()?.trajectory);
    check::is_descent(&problem, timeline, &solution).then_some(())?;
    let peak = solution.x.peaks().into_iter().chain(solution.u.peaks()).fold(0.0, f64::max);
    let Solution { x, u, constraint_values, discrete, .. } = &mut solution;
    for series in [x, u, constraint_values, &mut discrete.held_controls, &mut discrete.control_slopes] {
        series.as_flat_mut().iter_mut().for_each(|value| *value /= peak);
    }
    let message = "The cost has no lower bound. The curves are a direction: any multiple of it can be added to a feasible trajectory, and lowers the cost in proportion.";
    Some(Solution { status: Status::Unbounded, message: message.into(), ..solution })
}

/// Whether a push that is only as strong as the damping moves the optimum, with every active row held where it is.
pub(super) fn has_other_optima(program: &mut Program, multipliers: &Series, sizes: &[f64]) -> bool {
    let (mut weights, mut push, mut step) = (program.zeros(), program.damping(), program.zeros());
    if push.peaks().iter().all(|&weight| weight == 0.0) {
        return false;
    }
    for row in &program.rows {
        if row.lower == row.upper || row.corner(multipliers.as_flat()[row.index()]).is_some() {
            let firmness = if row.kind == Kind::Control { RIGID } else { RIGID.sqrt() };
            weights.as_flat_mut()[row.index()] =
                firmness * program.additions.least_cost.max(1e-100) / sizes[row.component()].powi(2);
        }
    }
    let (layout, intervals, horizon) =
        (program.layout.clone(), program.mesh.intervals.clone(), program.mesh.horizon());
    let damped = || layout.columns().take(layout.states + layout.inputs());
    for (k, interval) in intervals.iter().enumerate() {
        // Smooth, since a cost on the states hardly feels a fast wiggle, and in step with nothing.
        let along = (interval.middle() - intervals[0].start) / horizon;
        damped().for_each(|(column, i)| {
            push[k][column] *= sizes[i] * libm::cos(7.3 * along + 2.4 * i as f64 + 0.5)
        });
    }
    program.sweeps.factor(weights.as_flat(), Objective::Cost);
    program.sweeps.step(&[], push.as_flat(), step.as_flat_mut());
    let mean_move = |column: usize| -> f64 {
        step.column(column)
            .zip(&intervals)
            .map(|(moved, interval)| moved.abs() * interval.width / horizon)
            .sum()
    };
    damped().any(|(column, i)| mean_move(column) > 5e-3 * sizes[i])
}
