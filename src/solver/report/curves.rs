//! From a point on a mesh to the curves of a result.

use std::ops::Range;

use super::{controls, measures};
use crate::problem::timeline::Timeline;
use crate::solver::qp::program::{Point, Program};
use crate::solver::stages::constraints::Kind;
use crate::solver::stages::mesh::Shape;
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
    solution.cost = Some(program.cost(&point.trajectory).max(0.0));
    let discrete = &mut solution.discrete;
    (discrete.costate, discrete.node_multipliers, discrete.inner_multipliers) =
        costate_and_jumps(program, point);
    solution.costate = discrete.costate.clone();
    let doubts = measures::split(problem, timeline, sizes, &mut solution);
    solution.u = controls::shown(problem, timeline, &solution, true);
    solution.active_intervals.extend(controls::arcs(
        problem,
        timeline,
        &solution,
        &sizes[problem.states()..],
    ));
    solution.list_junctions();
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
    let zeros = Series::zeros(solution.t.len(), problem.states());
    solution.u = controls::shown(problem, timeline, &solution, false);
    solution.multipliers =
        Multipliers { lower: zeros.clone(), upper: zeros.clone(), point_masses: Vec::new() };
    Solution { costate: zeros, ..solution }
}

/// The costate just after each node, and its jumps at the nodes and at the inner times.
pub(crate) fn costate_and_jumps(program: &Program, point: &Point) -> (Series, Series, Series) {
    let (layout, last) = (&program.layout, program.mesh.len());
    let mut at_nodes = columns(&point.multipliers, 0..layout.states, last + 1);
    // A target's multiplier is the final costate, and no jump.
    program.bounds_and_targets().1.iter().for_each(|row| at_nodes[last][row.component()] = 0.0);
    let mut after = point.costate.clone();
    crate::linalg::add_multiple(after.as_flat_mut(), -1.0, at_nodes.as_flat());
    let mut inner =
        if layout.outputs.is_empty() { Series::default() } else { Series::zeros(last, layout.states) };
    for (column, &i) in (layout.first_output..).zip(&layout.outputs) {
        (0..last).for_each(|k| inner[k][i] = point.multipliers[k][column]);
    }
    (after, at_nodes, inner)
}

fn unknowns(program: &Program, trajectory: &Series) -> Solution {
    let (layout, intervals) = (&program.layout, &program.mesh.intervals);
    let t = program.mesh.times();
    let mut held_controls =
        columns(trajectory, layout.first_input..layout.first_input + layout.controls, intervals.len());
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
        x: columns(trajectory, 0..layout.states, t.len()),
        discrete: Discrete { held_controls, control_slopes, inner_times, ..Discrete::default() },
        t,
        ..Solution::default()
    }
}

/// Some columns of the first `rows` rows.
fn columns(series: &Series, range: Range<usize>, rows: usize) -> Series {
    let mut values = Vec::with_capacity(rows * range.len());
    series.rows().take(rows).for_each(|row| values.extend(row[range.clone()].iter().copied()));
    Series::from_flat(range.len(), values)
}

/// Removes what is left of the residual, so that bounds and end points hold exactly. The check then finds any real
/// error in the dynamics.
fn snapped(program: &Program, point: &Point) -> Series {
    let (mut trajectory, mut so_far) = (point.trajectory.clone(), vec![0.0_f64; program.layout.states]);
    for row in &program.rows {
        let (value, multiplier) =
            (&mut trajectory.as_flat_mut()[row.index()], point.multipliers.as_flat()[row.index()]);
        let limit = if multiplier == 0.0 { row.clip(*value) } else { row.limit(multiplier) };
        let size = match row.kind {
            Kind::Control => f64::INFINITY,
            Kind::Target => point.trajectory.peak(row.component()),
            Kind::State => {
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
