//! The dynamics' side of the splitting, with the sizes hidden so that the iterations are compiled once.

use super::{grid::Grid, riccati::Riccati};
use crate::size_class::in_size_class;
use crate::{Problem, Series};

/// Whether a sweep feels the slope of the cost. A certificate of infeasibility must not.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pull {
    CostAndForce,
    ForceOnly,
}

/// How the fixed components of the end point are imposed.
#[derive(Clone, Debug, Default)]
pub(super) struct EndCondition {
    /// A weight on each fixed component. It cannot move the solution, and it makes the feedback stabilising even
    /// where the states cost nothing.
    pub weights: Vec<f64>,
    /// Each row d demands dᵀ(x(tf) − xf) = 0.
    pub rows: Vec<Vec<f64>>,
    /// The directions d in which no control moves dᵀx(tf).
    pub immovable: Vec<Vec<f64>>,
}

/// Every slice is a trajectory, or has one value for each entry of one.
pub(super) trait Dynamics {
    /// The backward Riccati sweep for the cost plus ½ Σ weightᵢ stepᵢ². `false` if it broke down.
    fn factor(&mut self, weights: &[f64]) -> bool;

    /// Replaces a guess by a trajectory of the dynamics, steered along the guess by the last feedback.
    fn follow(&self, guess: &mut [f64]);

    /// The step that keeps the dynamics, meets the end point, and minimises the cost plus
    /// Σ forceᵢ stepᵢ + ½ Σ weightᵢ stepᵢ². Solving for a step makes each iteration mend the last one's rounding.
    fn step(&mut self, from: &[f64], force: &[f64], pull: Pull, step: &mut [f64]);

    /// The costate just after each node, for the multipliers that the last step balanced.
    fn costate(&self, at: &[f64], multipliers: &[f64], pull: Pull, states: usize) -> Series;

    fn cost(&self, trajectory: &[f64]) -> f64;

    /// Takes the weights on the states out of later sweeps. They would hold back an unstable state that is free to
    /// run away, and so hide a feasible trajectory.
    fn drop_state_cost(&mut self);

    /// For each state, how far unit control energy moves it before any instability takes over.
    fn reach(&self) -> Vec<f64>;

    /// For each column, how far a unit impulse of force moves it under the last feedback.
    fn compliance(&self) -> Vec<f64>;

    fn set_end_condition(&mut self, condition: &EndCondition);

    /// Recombines the rows of the end condition until the controls move them independently, and sets apart those
    /// that no control moves. `false` if a sweep broke down.
    fn separate_end_rows(&mut self, condition: &mut EndCondition, weights: &[f64]) -> bool;

    fn set_end_multiplier(&mut self, multiplier: &[f64]);
}

pub(super) fn discretise(problem: &Problem, grid: &Grid) -> Box<dyn Dynamics> {
    #[inline(never)]
    fn boxed<const N: usize, const M: usize>(problem: &Problem, grid: &Grid) -> Box<dyn Dynamics> {
        Box::new(Riccati::<N, M>::new(problem, grid))
    }
    in_size_class!(problem.states(), problem.controls(), boxed(problem, grid))
}
