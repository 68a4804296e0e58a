//! How the metric ρ of Douglas–Rachford follows the active set.
//!
//! A free row has no weight. An active one has a weight that grows until the row holds. At the two extremes this is
//! Newton's method on the active set; the gradual growth keeps a cold start's poor guesses at that set from cycling.

use super::program::{Point, Program};
use super::scales::Scales;
use super::sweeps::Objective;
use crate::Series;
use crate::linalg::larger;
use crate::solver::stages::mesh::Shape;
use crate::solver::stages::row::{Kind, Row};
use crate::solver::tuning::{
    CONSTRAINT_PENALTY, CONTROL_PENALTY, Penalty, STATE_PENALTY, STIFFENING, TARGET_FIRMNESS,
};

const PENALTIES: [Penalty; 3] = [STATE_PENALTY, CONTROL_PENALTY, CONSTRAINT_PENALTY];

/// Where the iteration starts from, which says how far to trust the start's active set.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Start {
    Cold,
    /// From another mesh's optimum, or the barrier's.
    Warm,
}

pub(super) struct Metric {
    weights: Series,
    /// The nodes up to the last whose weights the sweeps have not seen.
    changed: usize,
    start: Start,
    /// The least weight of an active row under each of the penalties, in unit weights.
    least: [f64; 3],
    sizes: Vec<f64>,
}

impl Metric {
    pub fn new(program: &Program, scales: &Scales, point: &Point, start: Start) -> Self {
        let least = PENALTIES.map(|penalty| if start == Start::Cold { penalty.cold } else { penalty.warm });
        let mut metric =
            Self { weights: program.zeros(), changed: usize::MAX, start, least, sizes: scales.sizes.clone() };
        for row in &program.rows {
            let (w, y) = (point.trajectory.as_flat()[row.index()], point.multipliers.as_flat()[row.index()]);
            if row.corner(y).is_some() || row.lower == row.upper || (start == Start::Cold && w != row.clip(w))
            {
                metric.weights.as_flat_mut()[row.index()] = metric.stiffer(program, scales, row, y);
            }
        }
        metric
    }

    pub fn weights(&self) -> &[f64] {
        self.weights.as_flat()
    }

    /// Brings the sweeps up to date with the weights.
    pub fn factor(&mut self, program: &mut Program) {
        match std::mem::take(&mut self.changed) {
            nodes if nodes > program.mesh.len() => program.sweeps.factor(self.weights(), Objective::Cost),
            nodes => program.sweeps.refactor(&self.weights()[..nodes * program.layout.width]),
        }
    }

    /// What each component's residual is relative to. A cold start may be far from the optimum's sizes.
    pub fn sizes(&mut self, program: &Program, scales: &Scales, point: &Point) -> &[f64] {
        if self.start == Start::Cold {
            self.sizes = scales.sizes_of(program, &point.trajectory);
        }
        &self.sizes
    }

    /// ρ ← zero where the row is free, and larger where it is active and does not hold yet.
    pub fn update(
        &mut self,
        program: &Program,
        scales: &Scales,
        point: &Point,
        boxed: &[f64],
        busy: &[usize],
        tolerance: f64,
    ) {
        let excess =
            |place: usize| (point.trajectory.as_flat()[program.rows[place].index()] - boxed[place]).abs();
        let is_released = |row: &Row, weights: &[f64]| {
            let multiplier = point.multipliers.as_flat()[row.index()];
            weights[row.index()] != 0.0 && row.corner(multiplier).is_none() && row.lower < row.upper
        };
        // On a fine grid, releasing some of a state's rows while taking up others goes round in a cycle.
        let mut states = busy.iter().map(|&place| &program.rows[place]).filter(|row| row.kind == Kind::State);
        let is_releasing =
            program.mesh.shape == Shape::Held && states.any(|row| is_released(row, self.weights()));
        for &place in busy {
            let row = &program.rows[place];
            let (y, weight) = (point.multipliers.as_flat()[row.index()], self.weights()[row.index()]);
            let allowed = match row.kind {
                Kind::Target => scales.target_tolerances[row.component()],
                _ => 0.5 * tolerance * self.sizes[row.component()],
            };
            // Holding a state stiffly at the top of a bulge pulls in the rest, whose rows would only fight each other.
            let is_flank = || program.neighbours(place).any(|other| excess(other) > excess(place));
            let waits =
                || self.start == Start::Warm && row.kind == Kind::State && (is_releasing || is_flank());
            let is_released = is_released(row, self.weights());
            if is_released || (excess(place) > allowed && (weight != 0.0 || !waits())) {
                self.weights.as_flat_mut()[row.index()] =
                    if is_released { 0.0 } else { self.stiffer(program, scales, row, y) };
                self.changed = row.index() / program.layout.width + 1;
            }
        }
        for (least, penalty) in self.least.iter_mut().zip(PENALTIES) {
            *least = (*least * penalty.growth).min(penalty.stiffest);
        }
    }

    /// The next weight of an active row with this multiplier.
    fn stiffer(&self, program: &Program, scales: &Scales, row: &Row, multiplier: f64) -> f64 {
        let (weight, force) = (self.weights()[row.index()], multiplier.abs() / self.sizes[row.component()]);
        if row.kind == Kind::Target {
            let least = scales.target_weights[row.component()];
            return if least == 0.0 { 0.0 } else { least.max(100.0 * weight).max(TARGET_FIRMNESS * force) };
        }
        let (kind, unit) = ((row.kind as usize).min(2), scales.unit_weight(program, row));
        let grown = larger(STIFFENING * weight, self.least[kind] * unit).min(PENALTIES[kind].stiffest * unit);
        let intervals = program.mesh.len() as f64;
        // Beside a touch, a state's distance from its bound falls with the square of the spacing.
        let spread = if row.kind == Kind::State { intervals * (1e-4 * intervals).max(1.0) } else { 1.0 };
        larger(grown, PENALTIES[kind].firmness * spread * force)
    }
}
