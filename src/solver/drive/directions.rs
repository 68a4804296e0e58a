//! Directions in which the cost does not rise. One in which it falls makes the problem unbounded, and one in which it
//! stays level leads to other optima.

use super::level::{Solver, Timing};
use super::natural::Natural;
use super::plan::first_mesh;
use crate::problem::timeline::Timeline;
use crate::solver::progress::Tally;
use crate::solver::qp::program::{Point, Program};
use crate::solver::qp::sweeps::Objective;
use crate::solver::report::curves;
use crate::solver::stages::mesh::Shape;
use crate::solver::tuning::{RIGID, SCAN_INTERVALS, TOLERANCE};
use crate::{Problem, Solution, Status, check};

/// The result for a cost with no lower bound, if there is a direction for it. It says nothing of feasibility.
pub(super) fn descent(problem: &Problem, timeline: &Timeline, tally: &mut Tally) -> Option<Solution> {
    let is_open =
        |j: usize| !(problem.is_r_definite || problem.u_min.is_bound(j) && problem.u_max.is_bound(j));
    let has_room = (0..problem.controls()).any(is_open)
        || (0..problem.states())
            .any(|i| problem.is_start_free[i] && !(problem.x_min.is_bound(i) && problem.x_max.is_bound(i)));
    (problem.has_linear_cost() && has_room).then_some(())?;
    let (natural, problem) = (Natural::new(problem, 0.0)?, problem.homogeneous());
    let mut solver = Solver::new(&problem, timeline, Shape::Linear, TOLERANCE, Timing::Fixed, tally);
    solver.natural = Some(natural.far_off());
    let mesh = first_mesh(&mut solver.integrator, &solver.resolution, SCAN_INTERVALS)?.halved();
    let level = solver.level(mesh, None);
    let mut solution = curves::without_multipliers(
        &problem,
        timeline,
        &level.program,
        &curves::snapped(&level.program, level.optimum()?),
    );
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
pub(super) fn has_other_optima(program: &mut Program, point: &Point, sizes: &[f64]) -> bool {
    if program.additions.start_damping.is_empty() {
        return false;
    }
    let (mut weights, mut push, mut step) = (program.zeros(), program.damping(), program.zeros());
    let stiffness = RIGID * program.magnitude(&point.trajectory);
    for row in &program.rows {
        if row.lower == row.upper || row.corner(point.multipliers.as_flat()[row.index()]).is_some() {
            weights.as_flat_mut()[row.index()] = stiffness / sizes[row.component()].powi(2);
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
