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
    if super::tune("debug", 0.0) > 0.0 && !solution.check.passed {
        eprintln!(
            "N={} {:?}",
            solution.t.len() - 1,
            solution
                .check
                .conditions
                .iter()
                .filter(|c| !c.passed)
                .map(|c| format!("{} {:.0e}", c.name, c.residual))
                .collect::<Vec<_>>()
        );
    }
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
    solution.u = node_controls(level, &solution.discrete.held_controls);
    sharpen_controls(problem, level, &mut solution);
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
    let mut controls = Series::zeros(level.grid.times.len(), held.width());
    for k in 0..controls.len() {
        for j in 0..held.width() {
            let (before, after) = neighbours(level, held, k, j);
            controls[k][j] = 0.5 * (before + after);
        }
    }
    controls
}

/// The held values around node k. Past an end, or before a jump in the data, the trend stands in for one.
#[inline(always)]
fn neighbours(level: &Level, held: &Series, k: usize, j: usize) -> (f64, f64) {
    let last = level.grid.intervals();
    if k == last {
        let (inner, end) = (held[last.saturating_sub(2)][j], held[last - 1][j]);
        (end, if level.grid.is_switch(last - 1) { end } else { 2.0 * end - inner })
    } else if k == 0 || level.grid.is_switch(k) {
        let (start, inner) = (held[k][j], held[(k + 1).min(last - 1)][j]);
        (if level.grid.is_switch(k + 1) { start } else { 2.0 * start - inner }, start)
    } else {
        (held[k - 1][j], held[k][j])
    }
}

/// A mean cuts corners. The control law does not, but it magnifies the costate's error when control is cheap. So
/// each node takes the law's value, kept between its held neighbours.
fn sharpen_controls(problem: &Problem, level: &Level, solution: &mut Solution) {
    let Solution { t, x, u, costate, discrete, .. } = solution;
    let (states, controls) = (problem.states(), problem.controls());
    let mut data = [&problem.b, &problem.r, &problem.s, &problem.x_ref, &problem.u_min, &problem.u_max]
        .map(Sampled::new);
    let has_cross_term = !problem.s.is_zero();
    let mut means = vec![0.0; controls];
    for (k, &time) in t.iter().enumerate() {
        data.iter_mut().for_each(|sampled| sampled.move_to(time));
        let [b, r, s, reference, lower, upper] = data.each_ref().map(|sampled| &sampled.values[..]);
        means.iter_mut().zip(&u[k]).for_each(|(mean, value)| *mean = *value);
        for j in 0..controls {
            let mut slope: f64 = r[j * controls..].iter().zip(&means).map(|(r, mean)| r * mean).sum();
            slope +=
                costate[k].iter().enumerate().map(|(i, costate)| b[i * controls + j] * costate).sum::<f64>();
            if has_cross_term {
                slope += (0..states).map(|i| s[i * controls + j] * (x[k][i] - reference[i])).sum::<f64>();
            }
            let (before, after) = neighbours(level, &discrete.held_controls, k, j);
            let law = means[j] - slope / r[j * controls + j];
            u[k][j] = between(between(law, before, after), lower[j], upper[j]);
        }
    }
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

/// A coefficient's entries at one time, row by row.
struct Sampled<'a> {
    coefficient: &'a Coefficient,
    values: Vec<f64>,
    varies: bool,
}

impl<'a> Sampled<'a> {
    fn new(coefficient: &'a Coefficient) -> Self {
        Self { coefficient, values: Vec::new(), varies: coefficient.varies() }
    }

    #[inline(always)]
    fn move_to(&mut self, time: f64) {
        if self.varies || self.values.is_empty() {
            self.read(time);
        }
    }

    #[inline(never)]
    fn read(&mut self, time: f64) {
        let (rows, columns) = self.coefficient.shape();
        self.values.clear();
        self.values.extend((0..rows * columns).map(|i| self.coefficient.at(i / columns, i % columns, time)));
    }
}
