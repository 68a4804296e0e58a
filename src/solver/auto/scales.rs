//! The problem's own units, found on the first grid. Every weight and tolerance is a multiple of these, so a change
//! of units changes nothing else.

use super::dynamics::{EndCondition, Pull};
use super::level::{Level, advance};
use crate::Series;

/// A component's size is at least this share of what it would reach with all of the cost spent on it.
const SIZE_FLOOR: f64 = 1e-4;

pub(super) struct Scales {
    /// For each column, its displacement under a unit impulse of force; the cost of a displacement d is about
    /// d² / (2 compliance).
    pub compliance: Vec<f64>,
    /// The same with a free end left unweighted. It is far larger for an unstable state that costs nothing.
    pub free_compliance: Vec<f64>,
    /// Twice a first guess at the optimal cost.
    pub energy: f64,
    /// The size of each column in a first guess at the solution, with its distance from the box.
    pub typical: Vec<f64>,
    /// The size of each column in the latest optimum, if there has been one.
    pub optimal_sizes: Vec<f64>,
    pub end: EndCondition,
}

impl Scales {
    /// The scales, and the trajectory that they were read from. `None` if a sweep broke down.
    pub fn measure(level: &mut Level) -> Option<(Self, Series)> {
        let (layout, last) = (level.layout, level.grid.intervals());
        let end_weights: Vec<f64> = level
            .dynamics
            .reach()
            .iter()
            .map(|&reach| if reach > 1e-200 { 1.0 / reach } else { 0.0 })
            .collect();
        let fixed = |i: usize| level.target[i].is_some();
        let mut end = EndCondition {
            weights: (0..layout.states).map(|i| if fixed(i) { end_weights[i] } else { 0.0 }).collect(),
            rows: (0..layout.states).filter(|&i| fixed(i)).map(|i| unit_row(layout.states, i)).collect(),
            immovable: Vec::new(),
        };
        // A free end is weighted too, or an unstable state that costs nothing would set absurd scales.
        let mut weights = level.zeros();
        for i in (0..layout.states).filter(|&i| !fixed(i)) {
            weights[last][i] = end_weights[i];
        }
        if !level.dynamics.separate_end_rows(&mut end, weights.as_flat()) {
            return None;
        }
        let (mut guess, mut step) = (level.zeros(), level.zeros());
        let no_force = level.zeros();
        level.dynamics.follow(guess.as_flat_mut());
        // The second step mends the rounding of the first, which matters for the immovable directions.
        for _ in 0..if end.immovable.is_empty() { 1 } else { 2 } {
            level.dynamics.step(guess.as_flat(), no_force.as_flat(), Pull::CostAndForce, step.as_flat_mut());
            advance(&mut guess, &step, 1.0);
        }
        let compliance = level.dynamics.compliance();
        let has_free_end = level.target.contains(&None) && level.dynamics.factor(no_force.as_flat());
        let free_compliance = if has_free_end { level.dynamics.compliance() } else { compliance.clone() };
        let mut scales = Self {
            compliance,
            free_compliance,
            energy: 0.0,
            typical: Vec::new(),
            optimal_sizes: Vec::new(),
            end,
        };
        scales.read_sizes(level, &guess);
        let finite =
            scales.compliance.iter().chain(&scales.typical).chain(guess.as_flat()).all(|x| x.is_finite());
        finite.then_some((scales, guess))
    }

    fn read_sizes(&mut self, level: &Level, guess: &Series) {
        let mut outside = vec![0.0_f64; level.layout.width];
        outside.iter_mut().zip(level.end_miss(guess)).for_each(|(outside, miss)| *outside = miss.abs());
        for channel in &level.channels {
            let column = channel.column;
            for row in channel.rows.clone() {
                outside[column] =
                    outside[column].max((guess[row][column] - channel.clip(row, guess[row][column])).abs());
            }
        }
        self.energy = 2.0 * level.cost(guess);
        for (outside, &compliance) in outside.iter().zip(&self.compliance) {
            if compliance > 0.0 {
                self.energy = self.energy.max(outside * outside / compliance);
            }
        }
        if self.energy == 0.0 {
            self.energy = 1e-60;
        }
        self.typical = self.sizes(level, guess, self.energy);
        for column in 0..level.layout.width {
            let natural = (self.compliance[column] * self.energy).sqrt();
            self.typical[column] = self.typical[column].max(outside[column]).max(0.01 * natural);
            // No control moves this state, so any weight will do.
            if self.compliance[column] <= 0.0 {
                self.compliance[column] = self.typical[column] * self.typical[column] / self.energy;
            }
            let compliance = self.compliance[column];
            self.free_compliance[column] =
                self.free_compliance[column].min(1e100 * compliance).max(compliance);
        }
    }

    /// Bounds can make an optimum far larger than the first guess. Finer grids should expect that.
    pub fn learn_from(&mut self, level: &Level, optimum: &Series, cost: f64) {
        self.optimal_sizes = self.sizes(level, optimum, 2.0 * cost);
        if cost > self.energy {
            self.energy = 2.0 * cost;
            self.typical
                .iter_mut()
                .zip(&self.optimal_sizes)
                .for_each(|(typical, size)| *typical = typical.max(*size));
        }
    }

    /// The size of each column: its range, or a floor if it is nearly constant.
    pub fn sizes(&self, level: &Level, trajectory: &Series, energy: f64) -> Vec<f64> {
        let size = |column: usize| {
            let rows = level.grid.intervals() + usize::from(column < level.layout.states);
            let (least, most) = trajectory.extremes(column, rows);
            let peak = most.abs().max(least.abs());
            let floor = SIZE_FLOOR * peak.max((self.compliance[column] * energy).sqrt());
            (most - least).min(peak).max(floor).max(1e-60)
        };
        (0..level.layout.width).map(size).collect()
    }

    /// The sizes that residuals at this trajectory are measured against.
    pub fn current_sizes(&self, level: &Level, trajectory: &Series) -> Vec<f64> {
        self.sizes(level, trajectory, 2.0 * level.cost(trajectory))
    }

    /// The weight on one row of a column that makes the metric about as stiff as the cost.
    pub fn unit_weight(&self, level: &Level, column: usize) -> f64 {
        1.0 / (self.compliance[column] * level.grid.intervals() as f64)
    }

    /// The weight below which the metric holds nothing back.
    pub fn soft_weight(&self, level: &Level, column: usize) -> f64 {
        1.0 / (self.free_compliance[column] * level.grid.intervals() as f64)
    }
}

fn unit_row(length: usize, index: usize) -> Vec<f64> {
    (0..length).map(|i| if i == index { 1.0 } else { 0.0 }).collect()
}
