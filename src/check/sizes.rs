//! What residuals are measured against, so that the check does not depend on units.
//!
//! A state that runs away makes its own peak and the cost enormous, and anything before is rounding beside them. So a
//! state is measured against its past, a costate against its future, and no floor of theirs comes from the states' cost.

use crate::linalg::larger;
use crate::problem::{Coefficient, Constraint};
use crate::{Problem, Series, Solution};

/// A component that the bounds pin at zero is all rounding. Its size is this share of what it could have been.
const FLOOR: f64 = 1e-4;
/// The terms of a constraint on states may cancel throughout. Its size is at least this share of theirs.
const CANCELLATION: f64 = 1e-2;

/// How far a state may bulge over its bound between the times at which that is imposed, as a share of its range.
pub(super) const BULGE: f64 = 1e-4;
/// How far a straight control may cut the corner of a curved bound, as a share of its peak.
pub(super) const CORNER: f64 = 1e-3;

pub(super) struct Sizes {
    /// Each state's peak, its range, and the least that counts as its size.
    pub x: Vec<f64>,
    pub ranges: Vec<f64>,
    x_floors: Vec<f64>,
    pub u: Vec<f64>,
    pub costate: Vec<f64>,
    /// For each row, the peak of the states up to it, and of the costates from it on.
    pub past_x: Series,
    pub future_costate: Series,
    /// For each constraint, its range, or as much of its terms' as may cancel.
    pub constraints: Vec<f64>,
    /// The size of the cost, without what the horizon costs whatever the trajectory.
    pub cost: f64,
    /// What rounding alone can leave of a cost of zero.
    pub cost_rounding: f64,
}

impl Sizes {
    pub fn new(problem: &Problem, solution: &Solution, costate: &Series, cost_of_time: f64) -> Self {
        let (n, m, horizon) = (problem.states(), problem.controls(), problem.tf - problem.t0);
        let entry = |matrix: &Coefficient, i: usize, j: usize| {
            let at = |share: f64| matrix.at(i, j, problem.t0 + share * horizon).abs();
            at(0.17).max(at(0.53)).max(at(0.89))
        };
        let peaks: Vec<f64> = (0..m).map(|j| solution.discrete.held_controls.peak(j)).collect();
        let effort: f64 = (0..m).map(|j| entry(&problem.r, j, j) * peaks[j] * peaks[j]).sum();
        let free_u: Vec<f64> = (0..m)
            .map(|j| if problem.is_r_definite { (effort / entry(&problem.r, j, j)).sqrt() } else { peaks[j] })
            .collect();
        let cost = match problem.is_least_squares() {
            true => (solution.cost.unwrap_or(0.0) - cost_of_time).abs(),
            false => cost_by_terms(problem, solution),
        };
        let Problem { time_cost, end_cost, tf, .. } = problem;
        let margin = problem
            .free_time
            .map_or(0.0, |_| time_cost.at(0, 0, *tf).abs() + end_cost.rate(0, 0, *tf, horizon).abs());
        let cost = cost + if problem.is_r_definite { 0.0 } else { margin * horizon };
        let energy = 2.0 * cost;
        let mut free_x = vec![0.0; n];
        for i in (0..n).cycle().take(n * n) {
            if free_x[i] == 0.0 {
                let rate = (0..m).map(|j| entry(&problem.b, i, j) * free_u[j]).sum::<f64>()
                    + (0..n).map(|j| entry(&problem.a, i, j) * free_x[j]).sum::<f64>();
                let affordable = (energy / (horizon * entry(&problem.q, i, i))).sqrt();
                free_x[i] = (rate / (1.0 / horizon + problem.own_rate(i, problem.t0 + 0.53 * horizon)))
                    .min(affordable);
            }
        }
        let x: Vec<f64> = (0..n).map(|i| solution.x.peak(i).max(FLOOR * free_x[i])).collect();
        let range = |i: usize| {
            let (least, most) = solution.x.extremes(i, solution.t.len());
            (most - least).max(FLOOR * x[i]).max(FLOOR * FLOOR * free_x[i])
        };
        let costate_floors: Vec<f64> = x.iter().map(|&x| if x > 0.0 { energy / x } else { 0.0 }).collect();
        let future_costate = running_peaks(costate, &costate_floors, true);
        let cost_rounding = (0..n).map(|i| {
            // Only a reference that moves makes the terms of the cost cancel.
            let share = if problem.x_ref.varies() { 16.0 * f64::EPSILON } else { 1e-26 };
            share * horizon * entry(&problem.q, i, i) * x[i] * x[i]
                + 1e-26 * problem.qf.at(i, i, problem.tf) * x[i] * x[i]
        });
        let ranges: Vec<f64> = (0..n).map(range).collect();
        let u: Vec<f64> = peaks.iter().zip(&free_u).map(|(peak, free)| peak.max(FLOOR * free)).collect();
        let of_constraint = |(which, constraint): (usize, &Constraint)| {
            let terms: f64 = ranges
                .iter()
                .chain(&u)
                .enumerate()
                .map(|(on, size)| problem.constraint_lever(which, on) * size)
                .sum();
            let (least, most) = solution.constraint_values.extremes(which, solution.t.len());
            if constraint.u.is_zero() { (most - least).max(CANCELLATION * terms) } else { terms }
        };
        Self {
            cost,
            cost_rounding: cost_rounding.sum(),
            constraints: problem.constraints.iter().enumerate().map(of_constraint).collect(),
            ranges,
            x_floors: free_x,
            u,
            costate: future_costate[0].to_vec(),
            past_x: running_peaks(&solution.x, &vec![0.0; n], false),
            future_costate,
            x,
        }
    }

    /// What a state's distance from its bound at a row is relative to.
    #[inline]
    pub fn room(&self, row: usize, i: usize) -> f64 {
        self.ranges[i].min(self.past_x[row][i] + self.x_floors[i].max(FLOOR * FLOOR * self.ranges[i]))
    }
}

/// The sum of the magnitudes of the cost's terms, roughly. A cost that the optimum brings to zero counts a little of
/// what the states would cost at their peaks, or if what drives them did not cancel.
fn cost_by_terms(problem: &Problem, solution: &Solution) -> f64 {
    let (Problem { q, r, qf, x_ref, fuel_cost, xf_cost, tf, .. }, Solution { t, x, u, .. }) =
        (problem, solution);
    let (n, last, peaks) = (problem.states(), t.len() - 1, [x.peaks(), u.peaks()]);
    let driven = |i: usize| {
        let matrices = [&problem.a, &problem.b].into_iter().zip(&peaks);
        let pushes = matrices.flat_map(|(matrix, peaks)| {
            peaks.iter().enumerate().map(move |(j, peak)| matrix.at(i, j, *tf).abs() * peak)
        });
        pushes.sum::<f64>() / (1.0 / (tf - t[0]) + problem.own_rate(i, *tf))
    };
    let peaks: Vec<f64> = (0..n)
        .map(|i| if peaks[0][i] < 0.1 * FLOOR * driven(i) { CANCELLATION * driven(i) } else { peaks[0][i] })
        .collect();
    let of_state = |i: usize, k: usize, weight: &Coefficient, price: f64| {
        let error = x[k][i] - x_ref.at(i, 0, t[k]);
        0.5 * weight.at(i, i, t[k]) * (error * error + FLOOR * peaks[i] * peaks[i])
            + price.abs() * (x[k][i].abs() + FLOOR * peaks[i])
    };
    let rate = |k: usize| {
        let of_control = |(j, u): (usize, &f64)| {
            u.abs()
                * (0.5 * r.at(j, j, t[k]) * u.abs()
                    + problem.price(n + j, t[k]).abs()
                    + fuel_cost.at(j, 0, t[k]))
        };
        let states = (0..n).map(|i| of_state(i, k, q, problem.price(i, t[k])));
        states.chain(u[k].iter().enumerate().map(of_control)).sum::<f64>()
    };
    let running = (0..=last).map(|k| 0.5 * (t[(k + 1).min(last)] - t[k.saturating_sub(1)]) * rate(k));
    running.chain((0..n).map(|i| of_state(i, last, qf, xf_cost.at(i, 0, *tf)))).sum()
}

fn running_peaks(series: &Series, floors: &[f64], backward: bool) -> Series {
    let (mut peaks, mut so_far) = (series.clone(), floors.to_vec());
    for count in 0..series.len() {
        let row = &mut peaks[if backward { series.len() - 1 - count } else { count }];
        for (value, peak) in row.iter_mut().zip(&mut so_far) {
            *peak = larger(*peak, value.abs());
            *value = *peak;
        }
    }
    peaks
}

/// An error over its scale; no error is none whatever the scale.
#[inline(always)]
pub(super) fn relative(error: f64, scale: f64) -> f64 {
    if error == 0.0 { 0.0 } else { error.abs() / scale }
}

#[inline(always)]
pub(super) fn distance(value: f64, [lower, upper]: [f64; 2]) -> f64 {
    larger(0.0, larger(lower - value, value - upper))
}
