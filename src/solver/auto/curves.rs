//! From the unknowns on the grid to the curves of a result, all at the nodes.

use std::ops::Range;

use super::dynamics::Pull;
use super::level::{Level, Point};
use super::measures;
use crate::problem::Coefficient;
use crate::{Discrete, Multipliers, Problem, Series, Solution, check};

/// The curves of a point, if they pass the independent check.
pub(super) fn checked(problem: &Problem, level: &Level, point: &Point) -> Option<Box<Solution>> {
    let mut solution = solution(problem, level, point);
    solution.check = check::optimality(problem, &solution);
    solution.check.passed.then(|| Box::new(solution))
}

/// The box iterate of a point, with its costate and multipliers. The status is left to the caller.
pub(super) fn solution(problem: &Problem, level: &Level, point: &Point) -> Solution {
    let (states, nodes) = (problem.states(), level.grid.times.len());
    let after = level.dynamics.costate(
        point.trajectory.as_flat(),
        point.multipliers.as_flat(),
        Pull::CostAndForce,
        states,
    );
    let mut solution = bare(level, &point.trajectory);
    snap_to_box(level, point, &mut solution);
    solution.cost = Some(level.cost(&point.trajectory));
    solution.discrete.node_multipliers = columns(&point.multipliers, 0..states, nodes);
    solution.costate = centred_costate(problem, level, &after, &solution.discrete.node_multipliers);
    solution.discrete.costate = after;
    solution.u = sharp_controls(problem, level, &solution);
    solution.multipliers = measures::split(problem, level, &solution);
    solution
}

/// The curves of a trajectory as it is, with a costate and multipliers of zero.
pub(super) fn without_multipliers(problem: &Problem, level: &Level, trajectory: &Series) -> Solution {
    let zeros = Series::zeros(level.grid.times.len(), problem.states());
    let mut solution = bare(level, trajectory);
    solution.u = node_controls(level, &solution.discrete.held_controls);
    solution.multipliers =
        Multipliers { lower: zeros.clone(), upper: zeros.clone(), point_masses: Vec::new() };
    solution.costate = zeros;
    solution
}

fn bare(level: &Level, trajectory: &Series) -> Solution {
    let intervals = level.grid.intervals();
    let held_controls = columns(trajectory, level.layout.control_columns(), intervals);
    Solution {
        t: level.grid.times.clone(),
        x: columns(trajectory, 0..level.layout.states, intervals + 1),
        discrete: Discrete { held_controls, ..Discrete::default() },
        ..Solution::default()
    }
}

/// Some columns of the first `rows` rows.
pub(super) fn columns(series: &Series, range: Range<usize>, rows: usize) -> Series {
    let mut part = Series::zeros(rows, range.len());
    for (offset, column) in range.clone().enumerate() {
        for (into, from) in part.as_flat_mut().chunks_exact_mut(range.len()).zip(series.rows()) {
            into[offset] = from[column];
        }
    }
    part
}

/// Removes what is left of the residual, so that bounds and end points hold exactly. The check then finds any
/// real error in the dynamics.
fn snap_to_box(level: &Level, point: &Point, solution: &mut Solution) {
    for channel in &level.channels {
        let values = match channel.variable {
            crate::Variable::State => &mut solution.x,
            crate::Variable::Control => &mut solution.discrete.held_controls,
        };
        for row in channel.rows.clone() {
            let value = &mut values[row][channel.component];
            let multiplier = point.multipliers[row][channel.column];
            let pressed = channel.limits(row)[usize::from(multiplier > 0.0)];
            let touches = multiplier != 0.0 && (*value - pressed).abs() <= 1e-8 * pressed.abs();
            *value = if touches { pressed } else { channel.clip(row, *value) };
        }
    }
    for (end, target) in solution.x[level.grid.intervals()].iter_mut().zip(&level.target) {
        *end = target.unwrap_or(*end);
    }
}

/// On the grid the costate jumps at every node of an arc. The curve goes through the jumps: through the middle, or
/// lower for a fast state whose jump dies out within the interval.
fn centred_costate(problem: &Problem, level: &Level, after: &Series, jumps: &Series) -> Series {
    let mut costate = after.clone();
    let last = level.grid.intervals();
    for channel in level.channels.iter().filter(|channel| channel.variable == crate::Variable::State) {
        let i = channel.component;
        for k in channel.rows.clone().filter(|&k| jumps[k][i] != 0.0) {
            let decay = -problem.a.at(i, i, level.grid.times[k]) * level.grid.spacing;
            let share = if decay > 0.1 { 1.0 / decay - 1.0 / libm::expm1(decay) } else { 0.5 };
            costate[k][i] += jumps[k][i] * if k == last { (2.0 * share).min(1.0) } else { share };
        }
    }
    costate
}

/// The mean of the controls held on either side of each node; at the ends, their trend.
pub(super) fn node_controls(level: &Level, held: &Series) -> Series {
    let (before, mut means) = neighbours(level, held);
    means
        .as_flat_mut()
        .iter_mut()
        .zip(before.as_flat())
        .for_each(|(mean, before)| *mean = 0.5 * (*mean + before));
    means
}

/// The held values before and after each node. Past an end, or before a jump in the data, the trend stands in.
fn neighbours(level: &Level, held: &Series) -> (Series, Series) {
    let (grid, last, width) = (&level.grid, level.grid.intervals(), held.width());
    let mut before = Series::from_flat(width, [&held[0], held.as_flat()].concat());
    let mut after = Series::from_flat(width, [held.as_flat(), &held[last - 1]].concat());
    for j in 0..width {
        for &k in [0].iter().chain(&grid.switches) {
            let inner = if grid.is_switch(k + 1) { k } else { (k + 1).min(last - 1) };
            before[k][j] = 2.0 * held[k][j] - held[inner][j];
        }
        if !grid.is_switch(last - 1) {
            after[last][j] = 2.0 * held[last - 1][j] - held[last.saturating_sub(2)][j];
        }
    }
    (before, after)
}

/// A mean cuts corners. The control law does not, but it magnifies the costate's error when control is cheap. So
/// each node takes the law's value, kept between its held neighbours.
fn sharp_controls(problem: &Problem, level: &Level, solution: &Solution) -> Series {
    let Solution { t, x, costate, discrete, .. } = solution;
    let (before, after) = neighbours(level, &discrete.held_controls);
    let mean = |k: usize, j: usize| 0.5 * (before[k][j] + after[k][j]);
    let mut controls = Series::zeros(t.len(), problem.controls());
    for j in 0..problem.controls() {
        // ∂H/∂uⱼ, less the control's own term.
        let mut slope = vec![0.0; t.len()];
        let mut add = |factor: &Coefficient, row: usize, value: &dyn Fn(usize) -> f64| {
            if factor.constant(row, j) != Some(0.0) {
                (0..t.len()).for_each(|k| slope[k] += factor.at(row, j, t[k]) * value(k));
            }
        };
        for i in 0..problem.states() {
            add(&problem.b, i, &|k| costate[k][i]);
            add(&problem.s, i, &|k| x[k][i] - problem.x_ref.at(i, 0, t[k]));
        }
        for other in (0..problem.controls()).filter(|&other| other != j) {
            add(&problem.r, other, &|k| mean(k, other));
        }
        let [weight, lower, upper] = [(&problem.r, j), (&problem.u_min, 0), (&problem.u_max, 0)]
            .map(|(data, column)| (data.constant(j, column), data, column))
            .map(|(constant, data, column)| move |t: f64| constant.unwrap_or_else(|| data.at(j, column, t)));
        let rows = controls.as_flat_mut().chunks_exact_mut(problem.controls());
        for ((row, (before, after)), (&t, slope)) in
            rows.zip(before.column(j).zip(after.column(j))).zip(t.iter().zip(slope))
        {
            row[j] = between(between(-slope / weight(t), before, after), lower(t), upper(t));
        }
    }
    controls
}

#[inline(always)]
fn between(value: f64, one: f64, other: f64) -> f64 {
    let (low, high) = if one < other { (one, other) } else { (other, one) };
    if value > high {
        high
    } else if value > low {
        value
    } else {
        low
    }
}
