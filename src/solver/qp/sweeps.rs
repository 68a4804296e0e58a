//! What the iterations ask of the dynamics and the cost. The sizes are hidden, so that they are compiled once.

use crate::Series;
use crate::solver::stages::row::Row;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Objective {
    Cost,
    /// Nothing but the force, with the cost of the inputs as damping. The costate then obeys λ̇ = −Aᵀλ.
    ForceOnly,
}

/// Every slice is a flat trajectory, or has one value for each entry of one.
pub(crate) trait Sweeps {
    /// The matrix part of the backward Riccati sweep, for the objective plus ½ Σ weightᵢ stepᵢ².
    fn factor(&mut self, weights: &[f64], objective: Objective);

    /// The same after a change to these weights, which are those of some nodes from the first on, and not the last.
    fn refactor(&mut self, weights: &[f64]);

    /// The step onto the dynamics that minimises the objective plus Σ gradientᵢ stepᵢ + ½ Σ weightᵢ stepᵢ². Solving
    /// for a step makes each iteration mend the last one's rounding.
    ///
    /// The step's first state is given. An empty `from` leaves out the drift and the objective's slope.
    fn step(&mut self, from: &[f64], gradient: &[f64], step: &mut [f64]);

    /// The gradient of that objective, without the weights, at the end of a step.
    fn gradient(&self, from: &[f64], step: &[f64]) -> Vec<f64>;

    /// The costate just before each node, at the end of the last step.
    fn costate(&self, step: &[f64], states: usize) -> Series;

    /// Fills in the outputs, and by the dynamics the state at each node that is not `known`.
    fn roll_out(&self, trajectory: &mut [f64], known: &dyn Fn(usize) -> bool);

    /// Follows a trajectory by the last feedback, with the inputs clipped to their rows.
    fn roll_out_clipped(&self, trajectory: &mut [f64], rows: &[Row]);

    /// The cost, and the same with no interval's share of it allowed to cancel another's.
    fn cost(&self, trajectory: &[f64]) -> [f64; 2];

    /// The quadratic terms of the cost alone, for each interval. The last has the terminal cost's too.
    fn quadratic_costs(&self, difference: &[f64]) -> Vec<f64>;

    /// The cost's second derivative in the input at this index of a trajectory.
    fn input_curvature(&self, index: usize) -> f64;

    /// The largest diagonal of the controllability Gramian: how far a unit of force moves each state. With `feedback`
    /// it is the closed loop's. Without, it stops where an instability takes over.
    fn gramian_diagonal(&self, feedback: bool) -> Vec<f64>;
}
