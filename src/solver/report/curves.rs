//! From a point on a mesh to the curves of a result.

use super::{constraints, controls, measures, switching};
use crate::problem::timeline::Timeline;
use crate::solver::qp::program::{Point, Program};
use crate::solver::stages::layout::Source;
use crate::solver::stages::mesh::Shape;
use crate::solver::stages::prices::cost_of_time;
use crate::solver::stages::row::Kind;
use crate::{Discrete, Multipliers, Problem, Series, Solution};

/// A state this close to its limit, as a share of its size so far, is put on it. The check would not notice.
const SNAP: f64 = 1e-10;

/// A point's curves, with a status that is left to the caller, and the times at which it is in doubt whether a state
/// stays on its bound. `sizes` has one for each component.
pub(crate) fn with_multipliers(
    problem: &Problem,
    timeline: &Timeline,
    program: &Program,
    point: &Point,
    sizes: &[f64],
) -> (Solution, Vec<f64>) {
    let mut solution = unknowns(program, &snapped(program, point));
    let cost = program.cost(&point.trajectory).value - program.damping_cost(&point.trajectory);
    let is_signed = problem.has_linear_cost() || program.additions.delay.is_some();
    // Where all trajectories cost the same, the multipliers are only the damping's.
    let is_indifferent = problem.is_indifferent() && !is_signed;
    let unpriced = is_indifferent.then(|| Point {
        costate: Series::zeros(solution.t.len(), problem.states()),
        ..program.point(Series::default())
    });
    let cost = if is_indifferent {
        0.0
    } else if is_signed {
        cost
    } else {
        cost.max(0.0)
    };
    solution.cost = Some(cost + cost_of_time(problem, timeline));
    solution.discrete = with_costate(problem, program, unpriced.as_ref().unwrap_or(point), solution.discrete);
    solution.costate = solution.discrete.costate.clone();
    clear_multipliers(problem, &mut solution);
    let doubts = measures::split(problem, timeline, sizes, &mut solution);
    constraints::add_mixed(problem, &mut solution);
    solution.u = controls::shown(problem, timeline, &solution, true);
    solution.constraint_values = constraints::values(problem, &solution);
    controls::add_arcs(problem, timeline, &mut solution, &sizes[problem.states()..]);
    switching::add_jumps(problem, timeline, &mut solution, &sizes[problem.states()..]);
    solution.list_junctions();
    constraints::add_points(problem, &mut solution);
    (solution, doubts)
}

/// The curves of a trajectory as it is, with a costate and multipliers of zero.
pub(crate) fn without_multipliers(
    problem: &Problem,
    timeline: &Timeline,
    program: &Program,
    trajectory: &Series,
) -> Solution {
    let mut solution = unknowns(program, trajectory);
    clear_multipliers(problem, &mut solution);
    solution.u = controls::shown(problem, timeline, &solution, false);
    solution.constraint_values = constraints::values(problem, &solution);
    Solution { costate: Series::zeros(solution.t.len(), problem.states()), ..solution }
}

fn clear_multipliers(problem: &Problem, solution: &mut Solution) {
    [solution.multipliers, solution.constraint_multipliers] = [problem.states(), problem.constraints.len()]
        .map(|width| {
            let zeros = Series::zeros(solution.t.len(), width);
            Multipliers { lower: zeros.clone(), upper: zeros, point_masses: Vec::new() }
        });
}

/// Adds the costate just after each node, and the multipliers that make it jump.
pub(crate) fn with_costate(
    problem: &Problem,
    program: &Program,
    point: &Point,
    discrete: Discrete,
) -> Discrete {
    let (layout, last) = (&program.layout, program.mesh.len());
    let mut node_multipliers = point.multipliers.columns(0..layout.states, last + 1);
    // A target's multiplier is the final costate, and no jump.
    program.bounds_and_targets().1.iter().for_each(|row| node_multipliers[last][row.component()] = 0.0);
    let mut costate = point.costate.clone();
    crate::linalg::add_multiple(costate.as_flat_mut(), -1.0, node_multipliers.as_flat());
    let mut inner_multipliers =
        if program.inner_points.is_empty() { Series::default() } else { Series::zeros(last, layout.states) };
    for (column, output) in (layout.first_output..).zip(&layout.outputs) {
        match layout.source(output.component) {
            Source::State(i) => {
                (0..last).for_each(|k| inner_multipliers[k][i] = point.multipliers[k][column])
            }
            Source::Period(i) => costate[last][i] += point.multipliers[last - 1][column],
            _ => {}
        }
    }
    let constraint_multipliers = constraints::atoms(problem, program, point);
    Discrete { costate, node_multipliers, inner_multipliers, constraint_multipliers, ..discrete }
}

fn unknowns(program: &Program, trajectory: &Series) -> Solution {
    let (layout, intervals) = (&program.layout, &program.mesh.intervals);
    let mut t = program.mesh.times();
    // A delay that has not settled is no part of any result.
    let delay = program.delay(trajectory);
    t[intervals.len()] += if delay.abs() < 0.01 * intervals[intervals.len() - 1].width { delay } else { 0.0 };
    let mut held_controls =
        trajectory.columns(layout.first_input..layout.first_input + layout.controls, intervals.len());
    let mut control_slopes = Series::default();
    if layout.shape == Shape::Linear {
        control_slopes = held_controls.clone();
        for (k, j) in (0..intervals.len()).flat_map(|k| (0..layout.controls).map(move |j| (k, j))) {
            let [start, end] = layout.control_columns(j).map(|column| trajectory[k][column]);
            (held_controls[k][j], control_slopes[k][j]) =
                (0.5 * (start + end), (end - start) / (t[k + 1] - t[k]));
        }
    }
    let inner_times = intervals
        .iter()
        .zip(&program.inner_points)
        .map(|(interval, along)| interval.start + along * interval.width)
        .collect();
    Solution {
        x: trajectory.columns(0..layout.states, t.len()),
        discrete: Discrete { held_controls, control_slopes, inner_times, ..Discrete::default() },
        t,
        ..Solution::default()
    }
}

/// Removes what is left of the residual, so that bounds and end points hold exactly. The check then finds any real
/// error in the dynamics.
pub(crate) fn snapped(program: &Program, point: &Point) -> Series {
    let (mut trajectory, mut so_far) = (point.trajectory.clone(), vec![0.0_f64; program.layout.components()]);
    for row in &program.rows {
        let (value, multiplier) =
            (&mut trajectory.as_flat_mut()[row.index()], point.multipliers.as_flat()[row.index()]);
        let limit = row.corner(multiplier).unwrap_or_else(|| row.clip(*value));
        let size = match row.kind {
            Kind::Control => f64::INFINITY,
            Kind::Target => point.trajectory.peak(row.component()),
            _ => {
                so_far[row.component()] = so_far[row.component()].max(value.abs());
                so_far[row.component()]
            }
        };
        if (*value - limit).abs() <= SNAP * size {
            *value = limit;
        }
    }
    trajectory
}
