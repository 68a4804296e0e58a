//! What residuals are measured against, so that the check does not depend on units.
//!
//! A state that runs away makes its own peak and the cost enormous, and anything before is rounding beside them. So a
//! state is measured against its past, a costate against its future, and no floor of theirs comes from the states' cost.

use crate::linalg::larger;
use crate::problem::Coefficient;
use crate::{Problem, Series, Solution};

/// A component that the bounds pin at zero is all rounding. Its size is this share of what it could have been.
const FLOOR: f64 = 1e-4;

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
    /// What rounding alone can leave of a cost of zero.
    pub cost_rounding: f64,
}

impl Sizes {
    pub fn new(problem: &Problem, solution: &Solution, costate: &Series) -> Self {
        let (n, m, horizon) = (problem.states(), problem.controls(), problem.tf - problem.t0);
        let entry = |matrix: &Coefficient, i: usize, j: usize| {
            let at = |share: f64| matrix.at(i, j, problem.t0 + share * horizon).abs();
            at(0.17).max(at(0.53)).max(at(0.89))
        };
        let peaks: Vec<f64> = (0..m).map(|j| solution.discrete.held_controls.peak(j)).collect();
        let effort: f64 = (0..m).map(|j| entry(&problem.r, j, j) * peaks[j] * peaks[j]).sum();
        let free_u: Vec<f64> = (0..m).map(|j| (effort / entry(&problem.r, j, j)).sqrt()).collect();
        let energy = 2.0 * solution.cost.unwrap_or(0.0).abs();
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
        Self {
            cost_rounding: cost_rounding.sum(),
            ranges: (0..n).map(range).collect(),
            x_floors: free_x,
            u: peaks.iter().zip(&free_u).map(|(peak, free)| peak.max(FLOOR * free)).collect(),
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
