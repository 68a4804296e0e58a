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
use crate::solver::tuning::{JUMP_WIDTH, RIGID, RINGING, SCAN_INTERVALS, TOLERANCE};
use crate::{Problem, Solution, Status, check};

/// The result for a cost with no lower bound, if there is a direction for it. It says nothing of feasibility.
pub(super) fn descent(problem: &Problem, timeline: &Timeline, tally: &mut Tally) -> Option<Solution> {
    let has_room = (0..problem.controls()).any(|j| problem.is_unchecked(j))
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

/// What the damping has decided, where the cost has left it room.
#[derive(Default)]
pub(super) struct Leeway {
    pub has_other_optima: bool,
    /// For one optimum, the times between which it has smoothed a control for longer than a jump lasts.
    pub smoothed: Option<[f64; 2]>,
}

/// Tries what forces as weak as the damping can move, with every active row held where it is.
pub(super) fn leeway(program: &mut Program, point: &Point, sizes: &[f64]) -> Leeway {
    if program.additions.start_damping.is_empty() {
        return Leeway::default();
    }
    let (mut weights, stiffness) = (program.zeros(), RIGID * program.cost(&point.trajectory).magnitude);
    for row in &program.rows {
        if row.lower == row.upper || row.corner(point.multipliers.as_flat()[row.index()]).is_some() {
            weights.as_flat_mut()[row.index()] = stiffness / sizes[row.component()].powi(2);
        }
    }
    program.sweeps.factor(weights.as_flat(), Objective::Cost);
    let (layout, mesh) = (program.layout.clone(), program.mesh.clone());
    let damped = || layout.columns().take(layout.states + layout.inputs());
    // The move under a pull on each interval and column, in the damping's own units.
    let mut response = |pull: &dyn Fn(usize, (usize, usize)) -> f64| {
        let (mut force, mut step) = (program.damping(), program.zeros());
        (0..mesh.len()).for_each(|k| damped().for_each(|place| force[k][place.0] *= pull(k, place)));
        program.sweeps.step(&[], force.as_flat(), step.as_flat_mut());
        step
    };

    // Smooth, since a cost on the states hardly feels a fast wiggle, and in step with nothing.
    let along = |k: usize| (mesh.intervals[k].middle() - mesh.intervals[0].start) / mesh.horizon();
    let step = response(&|k, (_, i)| sizes[i] * libm::cos(7.3 * along(k) + 2.4 * i as f64 + 0.5));
    let area = |column: usize| {
        step.column(column).zip(&mesh.intervals).map(|(moved, interval)| moved.abs() * interval.width)
    };
    if damped().any(|(column, i)| area(column).sum::<f64>() > 5e-3 * sizes[i] * mesh.horizon()) {
        return Leeway { has_other_optima: true, smoothed: None };
    }

    let step = response(&|k, (column, _)| point.trajectory[k][column]);
    let is_moved = |&k: &usize| {
        let mean =
            |j: usize| layout.control_columns(j).iter().map(|&column| 0.5 * step[k][column]).sum::<f64>();
        (0..layout.controls).any(|j| mean(j).abs() > 0.03 * sizes[layout.states + j])
    };
    let moved = || (0..mesh.len()).filter(is_moved).map(|k| mesh.intervals[k]);
    let is_long = moved().map(|interval| interval.width).sum::<f64>() > RINGING * JUMP_WIDTH * mesh.horizon();
    let smoothed = moved()
        .next()
        .zip(moved().next_back())
        .filter(|_| is_long)
        .map(|(first, last)| [first.start, last.end]);
    Leeway { has_other_optima: false, smoothed }
}
