//! Douglas–Rachford between the dynamics (with the cost) and the box, in a metric that varies by node.
//!
//! The iterate z is kept as its box step b = clip(z) and the multiplier y = ρ(z − b), because those two stay put
//! when the metric ρ changes. The reflection 2b − z is then b − y/ρ.

use super::dynamics::Pull;
use super::level::{Level, Point, advance, larger};
use super::scales::Scales;
use super::tune;
use crate::{Series, Variable};

/// Where the iteration starts from, which says how far to trust the start's active set.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Start {
    Cold,
    CoarserGrid,
    Barrier,
}

pub(super) struct DouglasRachford {
    /// The projection w onto the dynamics, and y.
    pub point: Point,
    /// ρ, zero on entries without a bound.
    metric: Series,
    /// y + ρ(w − b): the slope at w of ½ρ(· − reflection)².
    force: Series,
    step: Series,
    sizes: Vec<f64>,
    on_dynamics: bool,
    entry: [f64; 2],
}

impl DouglasRachford {
    pub fn new(level: &Level, scales: &Scales, point: Point, start: Start) -> Self {
        let (mut metric, force) = (level.zeros(), level.zeros());
        let sizes = scales.current_sizes(level, &point.trajectory);
        for channel in &level.channels {
            let state = channel.variable == Variable::State;
            let [slack, active] = match start {
                Start::Cold => [tune("cold", 1.0); 2],
                Start::CoarserGrid => {
                    [tune("ws", 1e-3), if state { tune("was", 1e5) } else { tune("wac", 1e2) }]
                }
                Start::Barrier => [1e-4, tune("ba", 1e8)],
            };
            let unit = scales.unit_weight(level, channel.column);
            let grip = if state { tune("wks", 1e2) } else { tune("wkc", 1e2) } / sizes[channel.column];
            let soft = if start == Start::Cold { unit } else { scales.soft_weight(level, channel.column) };
            for row in channel.rows.clone() {
                let is_active = point.multipliers[row][channel.column] != 0.0;
                metric[row][channel.column] = if is_active {
                    (unit * active).max(grip * point.multipliers[row][channel.column].abs())
                } else {
                    soft * slack
                };
            }
        }
        let entry = match start {
            Start::Cold => [tune("cec", 3.0), tune("ces", 3.0)],
            Start::CoarserGrid => [tune("wec", 100.0), tune("wes", 1e5)],
            Start::Barrier => [tune("be", 1e6); 2],
        };
        Self { point, metric, force, step: level.zeros(), sizes, on_dynamics: false, entry }
    }

    /// One iteration. Returns its residual, or `None` if the arithmetic broke down.
    pub fn iterate(&mut self, level: &mut Level, scales: &Scales, tolerance: f64) -> Option<f64> {
        self.project_reflection(level)?;
        let changes = self.box_step_and_new_metric(level, scales);
        advance(&mut self.point.trajectory, &self.step, 1.0);
        self.entry = [self.entry[0] * tune("egc", 3.0), self.entry[1] * tune("egs", 3.0)];
        let mut residual = self.residual(level, &changes);
        if residual <= tolerance {
            // The sizes lag behind the trajectory; convergence is judged against fresh ones.
            self.sizes = scales.current_sizes(level, &self.point.trajectory);
            residual = self.residual(level, &changes);
        }
        residual.is_finite().then_some(residual)
    }

    /// b + side × (z − b): the iterate for 1, its box step for 0, the reflection for −1.
    pub fn box_step_plus(&self, level: &Level, side: f64) -> Series {
        let mut values = self.point.trajectory.clone();
        for channel in &level.channels {
            let column = channel.column;
            for row in channel.rows.clone() {
                let (w, y, rho) =
                    (values[row][column], self.point.multipliers[row][column], self.metric[row][column]);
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
        level.dynamics.factor(self.metric.as_flat()).then_some(())?;
        if !self.on_dynamics {
            self.settle_on_dynamics(level);
        }
        let (from, force) = (self.point.trajectory.as_flat(), self.force.as_flat());
        level.dynamics.step(from, force, Pull::CostAndForce, self.step.as_flat_mut());
        Some(())
    }

    /// Takes b from the starting guess, then bends the guess into a trajectory of the dynamics.
    fn settle_on_dynamics(&mut self, level: &Level) {
        let Point { trajectory, multipliers } = &mut self.point;
        self.step.as_flat_mut().copy_from_slice(trajectory.as_flat());
        level.dynamics.follow(trajectory.as_flat_mut());
        for channel in &level.channels {
            let column = channel.column;
            for row in channel.rows.clone() {
                let y = multipliers[row][column];
                let b = if y == 0.0 {
                    channel.clip(row, self.step[row][column])
                } else {
                    channel.limits(row)[usize::from(y > 0.0)]
                };
                self.force[row][column] = y + self.metric[row][column] * (trajectory[row][column] - b);
            }
        }
        self.on_dynamics = true;
    }

    /// z⁺ = z + w − b, its box step, and the next metric. Returns for each column how far the two sides disagree.
    fn box_step_and_new_metric(&mut self, level: &Level, scales: &Scales) -> Vec<f64> {
        let mut changes = vec![0.0; level.layout.width];
        let (trajectory, step) = (self.point.trajectory.as_flat(), self.step.as_flat());
        let multipliers = self.point.multipliers.as_flat_mut();
        let (metric, force) = (self.metric.as_flat_mut(), self.force.as_flat_mut());
        for channel in &level.channels {
            let unit = scales.unit_weight(level, channel.column);
            let soft = scales.soft_weight(level, channel.column);
            let state = channel.variable == Variable::State;
            let (softest, stiffest) = (
                soft * tune("min", 1e-8),
                unit * if state { tune("maxs", 1e12) } else { tune("maxc", 1e10) },
            );
            let (grow, shrink) = if state {
                (tune("gs", 3.0), 1.0 / tune("ss", 3.0))
            } else {
                (tune("gc", 3.0), 1.0 / tune("sc", 3.0))
            };
            let release = soft * if state { tune("rs", 1e-3) } else { tune("rc", 1e-3) };
            let entry = unit * self.entry[usize::from(state)];
            let grip = if state { tune("ks", 1e2) } else { tune("kc", 1e2) } / self.sizes[channel.column];
            let (mut distance, mut imbalance, mut largest_imbalance) = (0.0, 0.0, 0.0);
            for row in channel.rows.clone() {
                let i = row * level.layout.width + channel.column;
                let [lower, upper] = channel.limits(row);
                let (y, rho) = (multipliers[i], metric[i]);
                // Subtracting before adding the step keeps digits that a stiff metric would magnify.
                let (above, below) = (trajectory[i] - upper + step[i], trajectory[i] - lower + step[i]);
                let moved = trajectory[i] + step[i];
                let (new_y, gap) = if y + rho * above > 0.0 {
                    (y + rho * above, moved - upper)
                } else if y + rho * below < 0.0 {
                    (y + rho * below, moved - lower)
                } else {
                    (0.0, if y == 0.0 { 0.0 } else { -y / rho })
                };
                let new_rho = if new_y == 0.0 {
                    larger(softest, (rho * shrink).min(release))
                } else {
                    (rho * grow).max(entry).min(stiffest).max(grip * new_y.abs())
                };
                let unbalanced = if new_y * y > 0.0 { 0.0 } else { (force[i] + rho * step[i] - new_y).abs() };
                distance = larger(distance, gap.abs());
                imbalance += unbalanced;
                largest_imbalance = larger(largest_imbalance, unbalanced);
                multipliers[i] = new_y;
                metric[i] = new_rho;
                force[i] = new_y + new_rho * gap;
            }
            // Forces on a state add up along the horizon; a control feels only its own.
            let displacement = if state {
                imbalance * scales.free_compliance[channel.column]
            } else {
                largest_imbalance / unit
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
