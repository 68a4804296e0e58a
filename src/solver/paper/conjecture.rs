//! The paper's own route to the costate and the multipliers: Conjecture 1 and numerical differentiation.
//!
//! Solutions report the closed form instead, which needs no junction and takes any number of active bounds.

use super::PaperIteration;
use crate::{Problem, Series};

/// Conjecture 1 at one junction time of one control.
#[derive(Clone, Copy, Debug)]
pub struct JunctionEstimate {
    /// The control, counted from 0.
    pub control: usize,
    /// When it reaches or leaves its bound.
    pub time: f64,
    /// α = −r u / (bᵀλᴰᴿ) there.
    pub alpha: f64,
}

/// α from every junction at which the conjecture applies, control by control and in order of time.
pub fn junction_estimates(problem: &Problem, iteration: &PaperIteration) -> Vec<JunctionEstimate> {
    let mut estimates = Vec::new();
    for control in 0..problem.controls() {
        for k in 1..iteration.grid.intervals {
            for (inner, outer) in [(k - 1, k + 1), (k + 1, k - 1)] {
                estimates.extend(estimate(problem, iteration, control, [inner, k, outer]));
            }
        }
    }
    estimates
}

/// Applies when the control is free at the first two of three neighbouring nodes and on a bound at the third.
fn estimate(
    problem: &Problem,
    iteration: &PaperIteration,
    j: usize,
    nodes: [usize; 3],
) -> Option<JunctionEstimate> {
    let times = nodes.map(|k| iteration.grid.time(k));
    let u = nodes.map(|k| iteration.box_step().u[k][j]);
    let free = |i: usize| problem.u_min.at(j, 0, times[i]) < u[i] && u[i] < problem.u_max.at(j, 0, times[i]);
    if !free(0) || !free(1) || free(2) {
        return None;
    }
    // The junction lies between nodes, where the free branch, continued, meets the bound.
    let share = ((u[2] - u[1]) / (u[1] - u[0])).clamp(0.0, 1.0);
    let between = |near: f64, far: f64| near + share * (far - near);
    let time = between(times[1], times[2]);
    let costate = iteration.projection_costate();
    let switching: f64 = (0..problem.states())
        .map(|i| problem.b.at(i, j, time) * between(costate[nodes[1]][i], costate[nodes[2]][i]))
        .sum();
    let alpha = -problem.r.at(j, j, time) * u[2] / switching;
    // At a bound of zero the formula is 0/0.
    alpha.is_normal().then_some(JunctionEstimate { control: j, time, alpha })
}

/// λ = αλᴰᴿ.
pub fn costate(iteration: &PaperIteration, alpha: f64) -> Series {
    super::report::mapped(iteration.projection_costate(), &|lambda| alpha * lambda)
}

/// μ¹ − μ² = −Qx − Aᵀλ − dλ/dt, by forward differences, so with one row fewer than the costate.
pub fn multipliers(problem: &Problem, iteration: &PaperIteration, costate: &Series) -> Series {
    let (grid, states) = (&iteration.grid, problem.states());
    let mut multipliers = Series::zeros(grid.intervals, states);
    for k in 0..grid.intervals {
        let t = grid.time(k);
        for i in 0..states {
            let coupling: f64 = (0..states).map(|j| problem.a.at(j, i, t) * costate[k][j]).sum();
            let rate = (costate[k + 1][i] - costate[k][i]) / grid.step();
            multipliers[k][i] = -problem.q.at(i, i, t) * iteration.box_step().x[k][i] - coupling - rate;
        }
    }
    multipliers
}
