//! A primal–dual interior-point method (Mehrotra's predictor and corrector) on the same Riccati sweeps.
//!
//! Each bound is elastic. To find the trajectory closest to the box, it stretches in proportion to its multiplier.
//! To find the optimum, it yields only within a step, and to the push of the opposite bound, which opens an interior
//! even between equal bounds.

use super::dynamics::Pull;
use super::level::{Level, Point, advance, larger};
use super::scales::Scales;
use crate::Series;

/// Steps stop this far along the way to the edge of the interior.
const STEP_FRACTION: f64 = 0.995;
/// The first duality gap, in units of the expected cost. Too much costs a few steps; too little stalls.
const FIRST_GAP: f64 = 1e5;
/// How much more a violation counts than the cost, in the search for the closest trajectory.
const VIOLATION_WEIGHT: f64 = 1e9;
/// How far a bound yields in the search for the optimum, relative to the cost's compliance.
const GIVE: f64 = 1e-19;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Aim {
    Optimum,
    Closest,
}

/// sign (w − limit) − stretch + slack = 0, with slack and multiplier positive.
#[derive(Default)]
struct Bound {
    index: usize,
    sign: f64,
    limit: f64,
    give: f64,
    stretch: f64,
    slack: f64,
    multiplier: f64,
    slack_step: f64,
    multiplier_step: f64,
}

impl Bound {
    fn weight(&self) -> f64 {
        self.multiplier / (self.give * self.multiplier + self.slack)
    }

    fn defect(&self, trajectory: &[f64]) -> f64 {
        self.sign * (trajectory[self.index] - self.limit) - self.stretch + self.slack
    }
}

pub(super) struct Barrier {
    pub trajectory: Series,
    aim: Aim,
    bounds: Vec<Bound>,
    weights: Series,
    force: Series,
    step: Series,
    /// The share of the start's defects that is left.
    unmended: f64,
    /// The size of the objective at the start.
    energy: f64,
}

impl Barrier {
    /// Starts from a guess, which it bends into a trajectory of the dynamics.
    pub fn new(level: &mut Level, scales: &Scales, guess: Series, aim: Aim) -> Option<Self> {
        let intervals = level.grid.intervals() as f64;
        let energy = scales.energy * if aim == Aim::Closest { VIOLATION_WEIGHT } else { FIRST_GAP };
        let mut bounds = Vec::new();
        for channel in &level.channels {
            let typical = scales.typical[channel.column];
            let give = match aim {
                Aim::Closest => typical * typical * intervals / energy,
                Aim::Optimum => GIVE / scales.unit_weight(level, channel.column),
            };
            channel.for_each(|index, limits| {
                for (sign, limit) in
                    [-1.0, 1.0].into_iter().zip(limits).filter(|(_, limit)| limit.is_finite())
                {
                    // Equal products make a far bound, such as 1e9 typed for none, weightless from the start.
                    let slack = larger((limit - guess.as_flat()[index]).abs(), typical);
                    let multiplier = energy / (intervals * slack);
                    bounds.push(Bound { index, sign, limit, give, slack, multiplier, ..Bound::default() });
                }
            });
        }
        let (weights, force, step) = (level.zeros(), level.zeros(), level.zeros());
        let mut barrier =
            Self { trajectory: guess, aim, bounds, weights, force, step, unmended: 1.0, energy };
        level.dynamics.set_end_multiplier(&[]);
        barrier.factor(level)?;
        level.dynamics.follow(barrier.trajectory.as_flat_mut());
        Some(barrier)
    }

    /// One step. Returns its residual, or `None` if the arithmetic broke down.
    pub fn iterate(&mut self, level: &mut Level, pull: Pull) -> Option<f64> {
        self.factor(level)?;
        let gap = self.gap_after(0.0);
        let predicted = self.newton_step(level, pull, None).min(1.0);
        let shrinkage = self.gap_after(predicted) / gap;
        let centre = shrinkage * shrinkage * shrinkage * gap / self.bounds.len() as f64;
        let mut length = (STEP_FRACTION * self.newton_step(level, pull, Some((centre, 1.0)))).min(1.0);
        if length < 0.1 {
            // The corrector extrapolates to a full predictor step, which misleads when that is far off.
            let centre = centre.max(0.3 * gap / self.bounds.len() as f64);
            length = (STEP_FRACTION * self.newton_step(level, pull, Some((centre, 0.0)))).min(1.0);
        }
        advance(&mut self.trajectory, &self.step, length);
        for bound in &mut self.bounds {
            bound.slack += length * bound.slack_step;
            bound.multiplier += length * bound.multiplier_step;
        }
        self.unmended *= 1.0 - length;
        let cost = if pull == Pull::CostAndForce { level.cost(&self.trajectory) } else { 0.0 };
        let objective = cost + self.penalty();
        let residual = larger(self.unmended, self.gap_after(0.0) / objective.max(1e-20 * self.energy));
        residual.is_finite().then_some(residual)
    }

    fn factor(&mut self, level: &mut Level) -> Option<()> {
        let weights = self.weights.as_flat_mut();
        weights.fill(0.0);
        for sides in self.bounds.chunk_by_mut(|a, b| a.index == b.index) {
            let opposed =
                if let [lower, upper] = sides { lower.multiplier.min(upper.multiplier) } else { 0.0 };
            for bound in sides {
                bound.stretch =
                    bound.give * if self.aim == Aim::Closest { bound.multiplier } else { opposed };
                weights[bound.index] += bound.weight();
            }
        }
        level.dynamics.factor(weights).then_some(())
    }

    /// The Newton step towards slack × multiplier = centre, corrected by a multiple of the last step's curvature;
    /// towards zero if `None`. Returns the length at which it leaves the interior.
    fn newton_step(&mut self, level: &mut Level, pull: Pull, aim: Option<(f64, f64)>) -> f64 {
        let (centre, correction) = aim.unwrap_or((0.0, 0.0));
        let (trajectory, force) = (self.trajectory.as_flat(), self.force.as_flat_mut());
        force.fill(0.0);
        for bound in &mut self.bounds {
            let wanted = centre - correction * bound.slack_step * bound.multiplier_step;
            bound.slack_step = wanted / bound.multiplier - bound.slack;
            bound.multiplier_step = bound.weight() * (bound.defect(trajectory) + bound.slack_step);
            force[bound.index] += bound.sign * (bound.multiplier + bound.multiplier_step);
        }
        level.dynamics.step(trajectory, force, pull, self.step.as_flat_mut());
        let mut steepest = 0.0;
        for bound in &mut self.bounds {
            bound.multiplier_step += bound.weight() * bound.sign * self.step.as_flat()[bound.index];
            let growth = bound.multiplier_step / bound.multiplier;
            bound.slack_step -= bound.slack * growth;
            steepest = larger(steepest, larger(-growth, -bound.slack_step / bound.slack));
        }
        1.0 / steepest
    }

    fn gap_after(&self, length: f64) -> f64 {
        let product =
            |b: &Bound| (b.slack + length * b.slack_step) * (b.multiplier + length * b.multiplier_step);
        self.bounds.iter().map(product).sum()
    }

    /// What the bounds' giving way adds to the objective.
    pub fn penalty(&self) -> f64 {
        0.5 * self.bounds.iter().map(|bound| bound.give * bound.multiplier * bound.multiplier).sum::<f64>()
    }

    /// The distance from the box, in the mean square over time and relative to each component's typical size.
    /// It has this meaning only for [`Aim::Closest`].
    pub fn distance(&self) -> f64 {
        (2.0 * self.penalty() / self.energy).sqrt()
    }

    /// The trajectory and the multipliers, netted between the two sides.
    pub fn point(&self, level: &Level) -> Point {
        self.point_with(level, |_| true)
    }

    /// The same without the multipliers that are vanishing faster than their slacks.
    pub fn point_on_active_set(&self, level: &Level) -> Point {
        self.point_with(level, |bound| {
            bound.multiplier_step / bound.multiplier > bound.slack_step / bound.slack
        })
    }

    /// The last Newton step in place of a trajectory, with the multipliers that it balanced exactly.
    pub fn last_step(&self) -> Point {
        let mut multipliers = self.force.clone();
        let stiffness = self.weights.as_flat().iter().zip(self.step.as_flat());
        multipliers
            .as_flat_mut()
            .iter_mut()
            .zip(stiffness)
            .for_each(|(y, (weight, step))| *y += weight * step);
        Point { trajectory: self.step.clone(), multipliers }
    }

    fn point_with(&self, level: &Level, keep: fn(&Bound) -> bool) -> Point {
        let mut multipliers = level.zeros();
        for bound in self.bounds.iter().filter(|bound| keep(bound)) {
            multipliers.as_flat_mut()[bound.index] += bound.sign * bound.multiplier;
        }
        Point { trajectory: self.trajectory.clone(), multipliers }
    }
}
