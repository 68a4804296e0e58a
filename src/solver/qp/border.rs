//! Unknowns that no sweep can carry: the free components of the start, and a delay of the final time.
//!
//! Each has a response, the best trajectory for a unit of it. A small dense system then says how much of each to take.

use super::sweeps::{Objective, Sweeps};
use crate::Series;
use crate::linalg::{Dense, Factored, add_multiple, dot};
use crate::solver::stages::row::Row;

pub(super) struct Unknown {
    /// Where a trajectory holds it.
    pub index: usize,
    /// Its own cost is price × value + ½ curvature × value².
    pub price: f64,
    pub curvature: f64,
    /// The entries that have a multiple of it added, after the dynamics have had their say.
    pub shifts: Vec<(usize, f64)>,
}

pub(super) struct Bordered {
    inner: Box<dyn Sweeps>,
    unknowns: Vec<Unknown>,
    states: usize,
    /// The index of the last node.
    end: usize,
    objective: Objective,
    weights: Vec<f64>,
    responses: Vec<Vec<f64>>,
    hessian: Factored,
    costates: Vec<Series>,
    /// The last step with the unknowns held, and how far they then moved.
    bare_step: Vec<f64>,
    moves: Vec<f64>,
}

impl Bordered {
    pub fn new(inner: Box<dyn Sweeps>, unknowns: Vec<Unknown>, states: usize, end: usize) -> Self {
        let (weights, responses, costates, bare_step, moves) = Default::default();
        let (objective, hessian) = (Objective::Cost, Factored::new(Dense::zeros(1, 1)));
        Self {
            inner,
            unknowns,
            states,
            end,
            objective,
            weights,
            responses,
            hessian,
            costates,
            bare_step,
            moves,
        }
    }

    /// Adds the shifts to the entries that are `chosen`, or takes them off.
    fn shift(&self, trajectory: &mut [f64], sign: f64, chosen: &dyn Fn(usize) -> bool) {
        for unknown in &self.unknowns {
            for &(index, rate) in unknown.shifts.iter().filter(|(index, _)| chosen(*index)) {
                trajectory[index] += sign * rate * trajectory[unknown.index];
            }
        }
    }

    fn unshifted(&self, trajectory: &[f64]) -> Vec<f64> {
        let mut copy = trajectory.to_vec();
        self.shift(&mut copy, -1.0, &|_| !trajectory.is_empty());
        copy
    }

    fn respond(&mut self) {
        let (count, length) = (self.unknowns.len(), self.weights.len());
        let response = |unknown: usize| {
            let (mut step, mut force) = (vec![0.0; length], vec![0.0; length]);
            let Unknown { index, shifts, .. } = &self.unknowns[unknown];
            step[*index] = 1.0;
            shifts.iter().for_each(|&(index, rate)| force[index] = self.weights[index] * rate);
            self.inner.step(&[], &force, &mut step);
            force = self.inner.gradient(&[], &step);
            self.shift(&mut step, 1.0, &|_| true);
            // A whole unit's pull on a stiff row drowns the rest in rounding. Once the row holds, that can be mended.
            let mut correction = vec![0.0; length];
            add_products(&mut force, &self.weights, &step);
            self.inner.step(&[], &force, &mut correction);
            add_multiple(&mut step, 1.0, &correction);
            (step, self.inner.costate(&correction, self.states))
        };
        (self.responses, self.costates) = (0..count).map(response).unzip();
        let bare: Vec<Vec<f64>> = self.responses.iter().map(|response| self.unshifted(response)).collect();
        let pulls: Vec<Vec<f64>> = bare.iter().map(|response| self.inner.gradient(&[], response)).collect();
        let own = |i: usize, j: usize| if i == j { self.unknowns[i].curvature } else { 0.0 };
        self.hessian =
            Factored::new(Dense::from_fn(count, count, &|i, j| dot(&pulls[i], &bare[j]) + own(i, j)));
        // Row by row, so that a stiff one leaves the other directions their digits.
        let mut row = vec![0.0; count];
        for (index, &weight) in self.weights.iter().enumerate().filter(|(_, weight)| **weight != 0.0) {
            row.iter_mut().zip(&self.responses).for_each(|(entry, response)| *entry = response[index]);
            self.hessian.add(weight, &mut row);
        }
    }
}

impl Sweeps for Bordered {
    fn factor(&mut self, weights: &[f64], objective: Objective) {
        self.inner.factor(weights, objective);
        (self.objective, self.weights) = (objective, weights.to_vec());
        self.respond();
    }

    fn refactor(&mut self, weights: &[f64]) {
        self.inner.refactor(weights);
        self.weights[..weights.len()].copy_from_slice(weights);
        self.respond();
    }

    fn step(&mut self, from: &[f64], gradient: &[f64], step: &mut [f64]) {
        let from = self.unshifted(from);
        self.unknowns.iter().for_each(|unknown| step[unknown.index] = 0.0);
        self.inner.step(&from, gradient, step);
        self.bare_step.clear();
        self.bare_step.extend_from_slice(step);
        let mut force = self.inner.gradient(&from, step);
        let pull = |unknown: &Unknown| {
            let value = from.get(unknown.index).filter(|_| self.objective == Objective::Cost);
            // The cost is that of the unshifted trajectory.
            let shifted: f64 = unknown.shifts.iter().map(|&(index, rate)| force[index] * rate).sum();
            shifted - value.map_or(0.0, |value| unknown.price + unknown.curvature * value)
        };
        self.moves = self.unknowns.iter().map(pull).collect();
        add_multiple(&mut force, 1.0, gradient);
        add_products(&mut force, &self.weights, step);
        self.moves
            .iter_mut()
            .zip(&self.responses)
            .for_each(|(pull, response)| *pull -= dot(&force, response));
        self.hessian.solve(&mut self.moves);
        self.moves
            .iter()
            .zip(&self.responses)
            .for_each(|(&moved, response)| add_multiple(step, moved, response));
    }

    fn gradient(&self, from: &[f64], step: &[f64]) -> Vec<f64> {
        self.inner.gradient(&self.unshifted(from), &self.unshifted(step))
    }

    fn costate(&self, _: &[f64], states: usize) -> Series {
        let mut sum = self.inner.costate(&self.bare_step, states);
        self.moves
            .iter()
            .zip(&self.costates)
            .for_each(|(&moved, costate)| add_multiple(sum.as_flat_mut(), moved, costate.as_flat()));
        sum
    }

    fn roll_out(&self, trajectory: &mut [f64], known: &dyn Fn(usize) -> bool) {
        self.inner.roll_out(trajectory, known);
        let is_end_known = known(self.end / (trajectory.len() - self.end));
        self.shift(trajectory, 1.0, &|index| index < self.end || !is_end_known);
    }

    fn roll_out_clipped(&self, trajectory: &mut [f64], rows: &[Row]) {
        self.inner.roll_out_clipped(trajectory, rows);
        self.shift(trajectory, 1.0, &|_| true);
    }

    fn cost(&self, trajectory: &[f64]) -> [f64; 2] {
        let of_own = |unknown: &Unknown| {
            trajectory[unknown.index] * (unknown.price + 0.5 * unknown.curvature * trajectory[unknown.index])
        };
        let ([cost, magnitude], own) =
            (self.inner.cost(&self.unshifted(trajectory)), self.unknowns.iter().map(of_own).sum::<f64>());
        [cost + own, magnitude + own.abs()]
    }

    fn quadratic_costs(&self, difference: &[f64]) -> Vec<f64> {
        self.inner.quadratic_costs(&self.unshifted(difference))
    }

    fn input_curvature(&self, index: usize) -> f64 {
        self.inner.input_curvature(index)
    }

    fn gramian_diagonal(&self, feedback: bool) -> Vec<f64> {
        self.inner.gramian_diagonal(feedback)
    }
}

fn add_products(into: &mut [f64], left: &[f64], right: &[f64]) {
    into.iter_mut().zip(left.iter().zip(right)).for_each(|(sum, (left, right))| *sum += left * right);
}
