//! Douglas–Rachford between the dynamics (with the cost) and the box, in a metric that varies by node.
//!
//! The iterate z is kept as its box step b = clip(z) and the multiplier y = ρ(z − b), because those two stay put
//! when the metric ρ changes. The reflection 2b − z is then b − y/ρ.

use super::bounds::clip;
use super::dynamics::Pull;
use super::level::{Level, Point, advance, larger};
use super::metric::{Metric, Start};
use super::scales::Scales;
use super::tally::Patience;
use crate::{Series, Variable};

/// So many iterations without progress suggest that the active set is cycling.
const CYCLE: usize = 4;

pub(super) struct DouglasRachford {
    /// The projection w onto the dynamics, and y.
    pub point: Point,
    /// ρ, zero on entries without a bound.
    weights: Series,
    /// The rule for ρ in each channel.
    metrics: Vec<Metric>,
    /// y + ρ(w − b): the slope at w of ½ρ(· − reflection)².
    force: Series,
    step: Series,
    /// What each column's residual is relative to.
    sizes: Vec<f64>,
    start: Start,
    /// Runs out when the active set seems to cycle.
    patience: Patience,
    on_dynamics: bool,
}

impl DouglasRachford {
    pub fn new(level: &Level, scales: &Scales, point: Point, start: Start) -> Self {
        let sizes = match start {
            Start::CoarserGrid if !scales.optimal_sizes.is_empty() => scales.optimal_sizes.clone(),
            _ => scales.current_sizes(level, &point.trajectory),
        };
        let mut weights = level.zeros();
        let mut metrics = Vec::new();
        for channel in &level.channels {
            let metric = Metric::new(level, scales, channel, sizes[channel.column], start);
            let (weights, multipliers) = (weights.as_flat_mut(), point.multipliers.as_flat());
            channel.for_each(|i, _| weights[i] = metric.first_weight(multipliers[i]));
            metrics.push(metric);
        }
        Self {
            point,
            weights,
            metrics,
            force: level.zeros(),
            step: level.zeros(),
            sizes,
            start,
            patience: Patience::new(CYCLE),
            on_dynamics: false,
        }
    }

    /// One iteration. Returns its residual, or `None` if the arithmetic broke down.
    pub fn iterate(&mut self, level: &mut Level, scales: &Scales, tolerance: f64) -> Option<f64> {
        self.project_reflection(level)?;
        let changes = self.box_step_and_new_metric(level, scales);
        advance(&mut self.point.trajectory, &self.step, 1.0);
        let mut residual = self.residual(level, &changes);
        if residual <= tolerance && self.start == Start::Cold {
            // The first guess may have been far larger than the optimum.
            self.sizes = scales.current_sizes(level, &self.point.trajectory);
            residual = self.residual(level, &changes);
        }
        let is_cycling = self.patience.runs_out_at(residual) && self.start != Start::Cold;
        self.metrics.iter_mut().for_each(|metric| metric.advance(is_cycling));
        residual.is_finite().then_some(residual)
    }

    /// b + side × (z − b): the iterate for 1, its box step for 0, the reflection for −1.
    pub fn box_step_plus(&self, level: &Level, side: f64) -> Series {
        let mut values = self.point.trajectory.clone();
        for channel in &level.channels {
            let column = channel.column;
            for row in channel.rows.clone() {
                let (w, y, rho) =
                    (values[row][column], self.point.multipliers[row][column], self.weights[row][column]);
                let b = if self.on_dynamics {
                    w - (self.force[row][column] - y) / rho
                } else {
                    channel.clip(row, w)
                };
                values[row][column] = b + side * if self.on_dynamics { y / rho } else { 0.0 };
            }
        }
        values
    }

    /// Leaves in `step` the move from w to the proximal point of the reflection.
    fn project_reflection(&mut self, level: &mut Level) -> Option<()> {
        level.dynamics.factor(self.weights.as_flat()).then_some(())?;
        if !self.on_dynamics {
            self.settle_on_dynamics(level);
        }
        let (from, force) = (self.point.trajectory.as_flat(), self.force.as_flat());
        level.dynamics.step(from, force, Pull::CostAndForce, self.step.as_flat_mut());
        Some(())
    }

    /// Takes b from the starting guess, then bends the guess into a trajectory of the dynamics.
    fn settle_on_dynamics(&mut self, level: &Level) {
        let (trajectory, multipliers) =
            (self.point.trajectory.as_flat_mut(), self.point.multipliers.as_flat());
        let (guess, weights, force) =
            (self.step.as_flat_mut(), self.weights.as_flat(), self.force.as_flat_mut());
        guess.copy_from_slice(trajectory);
        level.dynamics.follow(trajectory);
        for channel in &level.channels {
            channel.for_each(|i, limits| {
                let y = multipliers[i];
                let b = if y == 0.0 { clip(guess[i], limits) } else { limits[usize::from(y > 0.0)] };
                force[i] = y + weights[i] * (trajectory[i] - b);
            });
        }
        self.on_dynamics = true;
    }

    /// z⁺ = z + w − b, its box step, and the next metric. Returns for each column how far the two sides disagree.
    fn box_step_and_new_metric(&mut self, level: &Level, scales: &Scales) -> Vec<f64> {
        let mut changes = vec![0.0; level.layout.width];
        // Equal lengths leave the loop one bounds check.
        let trajectory = self.point.trajectory.as_flat();
        let step = &self.step.as_flat()[..trajectory.len()];
        let [multipliers, weights, force] = [&mut self.point.multipliers, &mut self.weights, &mut self.force]
            .map(|series| &mut series.as_flat_mut()[..trajectory.len()]);
        for (channel, &metric) in level.channels.iter().zip(&self.metrics) {
            let (mut distance, mut imbalance) = (0.0, Imbalance::default());
            channel.for_each(
                #[inline(always)]
                |i, [lower, upper]| {
                    let (y, rho) = (multipliers[i], weights[i]);
                    // Subtracting before adding the step keeps digits that a stiff metric would magnify.
                    let pushed_down = y + rho * (trajectory[i] - upper + step[i]);
                    let pushed_up = y + rho * (trajectory[i] - lower + step[i]);
                    let unbalanced = |new_y: f64| (force[i] + rho * step[i] - new_y).abs();
                    if y == 0.0 && pushed_down <= 0.0 && pushed_up >= 0.0 && metric.is_free(rho) {
                        // Most entries were free and stay so.
                        imbalance.add(unbalanced(0.0));
                        force[i] = 0.0;
                        return;
                    }
                    let (new_y, gap) = if pushed_down > 0.0 {
                        (pushed_down, trajectory[i] + step[i] - upper)
                    } else if pushed_up < 0.0 {
                        (pushed_up, trajectory[i] + step[i] - lower)
                    } else {
                        (0.0, if y == 0.0 { 0.0 } else { -y / rho })
                    };
                    let new_rho = metric.next_weight(i, rho, new_y);
                    // On an entry that stays on its bound, the forces balance but for rounding.
                    imbalance.add(if new_y * y > 0.0 { 0.0 } else { unbalanced(new_y) });
                    distance = if gap.abs() > distance { gap.abs() } else { distance };
                    (multipliers[i], weights[i], force[i]) = (new_y, new_rho, new_y + new_rho * gap);
                },
            );
            // Forces on a state add up along the horizon; a control feels only its own. The sum carries any NaN.
            let displacement = match channel.variable {
                Variable::State => imbalance.sum * scales.free_compliance[channel.column],
                Variable::Control => {
                    imbalance.largest / scales.unit_weight(level, channel.column) + 0.0 * imbalance.sum
                }
            };
            changes[channel.column] = larger(distance, displacement);
        }
        changes
    }

    /// The largest of |w − b|, the displacement that the unbalanced force would cause, and the miss of the end
    /// point, each relative to its component's size.
    fn residual(&self, level: &Level, changes: &[f64]) -> f64 {
        let relative = changes.iter().zip(&self.sizes).map(|(change, size)| change / size);
        relative.fold(level.end_residual(&self.point.trajectory, &self.sizes), larger)
    }
}

/// The forces along one channel that nothing balances.
#[derive(Default)]
struct Imbalance {
    sum: f64,
    largest: f64,
}

impl Imbalance {
    #[inline(always)]
    fn add(&mut self, force: f64) {
        self.sum += force;
        if force > self.largest {
            self.largest = force;
        }
    }
}
