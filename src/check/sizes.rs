//! What residuals are measured against, so that the check does not depend on units.

use crate::problem::Coefficient;
use crate::{Problem, Series, Solution};

/// A component that the bounds pin at zero is all rounding. Its size is this share of what the cost would let it be.
const FLOOR: f64 = 1e-4;

pub(super) struct Sizes {
    pub x: Vec<f64>,
    pub u: Vec<f64>,
    pub costate: Vec<f64>,
    /// What rounding alone can leave of a cost whose terms cancel.
    pub cost_rounding: f64,
}

impl Sizes {
    pub fn new(problem: &Problem, solution: &Solution, costate: &Series) -> Self {
        let (n, m) = (problem.states(), problem.controls());
        let (horizon, energy) = (problem.tf - problem.t0, 2.0 * solution.cost.unwrap_or(0.0).abs());
        let entry = |matrix: &Coefficient, i: usize, j: usize| {
            let at = |share: f64| matrix.at(i, j, problem.t0 + share * horizon).abs();
            at(0.17).max(at(0.53)).max(at(0.89))
        };
        let free_u: Vec<f64> =
            (0..m).map(|j| (energy / (horizon * entry(&problem.r, j, j))).sqrt()).collect();
        let mut free_x = vec![0.0; n];
        for _ in 0..n {
            for i in 0..n {
                if free_x[i] == 0.0 {
                    let rate = (0..m).map(|j| entry(&problem.b, i, j) * free_u[j]).sum::<f64>()
                        + (0..n).map(|j| entry(&problem.a, i, j) * free_x[j]).sum::<f64>();
                    let own_rate: f64 =
                        (0..n).map(|j| (entry(&problem.a, i, j) * entry(&problem.a, j, i)).sqrt()).sum();
                    let affordable = (energy / (horizon * entry(&problem.q, i, i))).sqrt();
                    free_x[i] = (rate / (1.0 / horizon + own_rate)).min(affordable);
                }
            }
        }
        let floored = |series: &Series, free: &[f64]| -> Vec<f64> {
            peaks(series).iter().zip(free).map(|(peak, free)| peak.max(FLOOR * free)).collect()
        };
        let x = floored(&solution.x, &free_x);
        let free_costate: Vec<f64> = x
            .iter()
            .zip(&free_x)
            .map(|(&x, &free)| if x > 0.0 { energy / x.max(free) } else { 0.0 })
            .collect();
        let weight = |i: usize| horizon * entry(&problem.q, i, i) + problem.qf.at(i, i, problem.tf);
        Self {
            cost_rounding: 16.0 * f64::EPSILON * (0..n).map(|i| weight(i) * x[i] * x[i]).sum::<f64>(),
            u: floored(&solution.discrete.held_controls, &free_u),
            costate: floored(costate, &free_costate),
            x,
        }
    }
}

pub(super) fn peaks(series: &Series) -> Vec<f64> {
    (0..series.width()).map(|i| series.column(i).fold(0.0, |peak, value| worst(peak, value.abs()))).collect()
}

/// The larger of two residuals, where NaN is the largest of all.
#[inline(always)]
pub(super) fn worst(a: f64, b: f64) -> f64 {
    if a >= b || a.is_nan() { a } else { b }
}

/// An error over its scale; no error is none whatever the scale.
#[inline(always)]
pub(super) fn relative(error: f64, scale: f64) -> f64 {
    if error == 0.0 { 0.0 } else { error.abs() / scale }
}
