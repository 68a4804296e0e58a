//! A primal–dual interior-point method (Mehrotra's predictor and corrector) on the same Riccati sweeps.
//!
//! Each bound is elastic. To find the trajectory closest to the box, it yields in proportion to its multiplier. To
//! find the optimum, it yields only within a step, and to the push of the opposite bound, which opens an interior even
//! between equal bounds. The target is held by the method of multipliers.

use super::fuel::Fuel;
use super::program::{Point, Program};
use super::scales::Scales;
use super::sweeps::Objective;
use crate::Series;
use crate::linalg::larger;
use crate::solver::stages::row::{Kind, Row};
use crate::solver::tuning::{
    CONSTRAINT_REGULARISATION, FIRST_GAP, REGULARISATION, SOFT_WEIGHT, STEP_FRACTION, TARGET_FIRMNESS,
    VIOLATION_WEIGHT, WARM_GAP, WARM_SLACK,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Aim {
    Optimum,
    /// The same, from the optimum on another mesh.
    NearbyOptimum,
    Closest,
    /// The optimum when every bound but the controls' yields, at a high price.
    Softened,
}

/// sign (w − limit) − excess + slack = 0, with slack and multiplier positive.
#[derive(Default)]
struct Bound {
    index: usize,
    sign: f64,
    limit: f64,
    /// The excess for each unit of multiplier.
    regularisation: f64,
    /// Whether it keeps that excess, and does not only yield within a step.
    yields: bool,
    excess: f64,
    /// Its share of the duality gap, as a multiple of the mean.
    share: f64,
    slack: f64,
    multiplier: f64,
    /// Its curvature in the Newton step.
    weight: f64,
    slack_step: f64,
    multiplier_step: f64,
}

impl Bound {
    fn defect(&self, trajectory: &[f64]) -> f64 {
        self.sign * (trajectory[self.index] - self.limit) - self.excess + self.slack
    }
}

struct Target {
    index: usize,
    value: f64,
    size: f64,
    weight: f64,
    multiplier: f64,
}

pub(crate) struct Barrier {
    pub trajectory: Series,
    aim: Aim,
    bounds: Vec<Bound>,
    fuels: Vec<Fuel>,
    targets: Vec<Target>,
    weights: Series,
    gradient: Series,
    step: Series,
    /// The length that was taken of that step.
    length: f64,
    /// The share of the start's defects that is left.
    unmended: f64,
    /// The size of the objective at the start.
    energy: f64,
}

impl Barrier {
    pub fn new(program: &Program, scales: &Scales, start: Point, aim: Aim) -> Self {
        let Point { trajectory: guess, multipliers, .. } = start;
        let (rows, targets) = program.bounds_and_targets();
        let emphasis = match aim {
            Aim::Optimum => FIRST_GAP,
            Aim::NearbyOptimum => WARM_GAP,
            Aim::Closest => VIOLATION_WEIGHT,
            Aim::Softened => SOFT_WEIGHT,
        };
        let (energy, count) =
            (emphasis * scales.energy, (program.mesh.len() * program.mesh.shape.values()) as f64);
        let (mut bounds, mut fuels) = (Vec::new(), Vec::new());
        for row in rows {
            let (index, typical) = (row.index(), scales.typical[row.component()]);
            // A control that coasts along a state's bound leaves the multiplier open. Shares that go by time keep the mesh out of
            // that choice, but they make for short steps from a poor start.
            let share = if program.has_fuel && aim == Aim::NearbyOptimum && row.kind != Kind::Point {
                count * program.time_of(row).1 / program.mesh.horizon()
            } else {
                1.0
            };

            if row.price > 0.0 {
                fuels.push(Fuel::new(
                    index,
                    row.price,
                    guess.as_flat()[index],
                    share * energy / count,
                    share,
                ));
            }
            let pressure = multipliers.as_flat()[index] - row.free_slope(multipliers.as_flat()[index]);
            // Between two bounds, a violation is measured against the room that they leave.
            let size = if row.lower < row.upper { typical.min(row.upper - row.lower) } else { typical };
            let yields = aim == Aim::Closest || (aim == Aim::Softened && row.kind != Kind::Control);
            let regularisation = match row.kind {
                _ if yields => size * size * program.mesh.horizon() / (program.time_of(row).1 * energy),
                Kind::Mixed | Kind::Point => {
                    CONSTRAINT_REGULARISATION * size * size * program.mesh.horizon()
                        / (program.time_of(row).1 * scales.energy)
                }
                _ => REGULARISATION * size * size * count / scales.energy,
            };
            for (sign, limit) in
                [(-1.0, row.lower), (1.0, row.upper)].into_iter().filter(|(_, limit)| limit.is_finite())
            {
                // Equal products make a far bound, such as 1e9 typed for none, weightless from the start.
                let is_held = row.corner(multipliers.as_flat()[index]) == Some(limit);
                let (room, inherited) =
                    (sign * (limit - guess.as_flat()[index]), if is_held { sign * pressure } else { 0.0 });
                let slack = match aim {
                    Aim::NearbyOptimum if inherited > 0.0 => {
                        (share * energy / (count * inherited)).min(WARM_SLACK * scales.sizes[row.component()])
                    }
                    Aim::NearbyOptimum => larger(room, WARM_SLACK * scales.sizes[row.component()]),
                    _ => larger(room.abs(), typical),
                };
                let multiplier = share * energy / (count * slack);
                bounds.push(Bound {
                    index,
                    sign,
                    limit,
                    regularisation,
                    yields,
                    share,
                    slack,
                    multiplier,
                    ..Bound::default()
                });
            }
        }
        let targets =
            targets.iter().filter(|row| scales.target_weights[row.component()] > 0.0).map(|row| Target {
                index: row.index(),
                value: row.lower,
                size: scales.typical[row.component()],
                weight: emphasis.max(1e5) * scales.target_weights[row.component()],
                multiplier: multipliers.as_flat()[row.index()],
            });
        let (weights, gradient, step, targets) =
            (program.zeros(), program.zeros(), program.zeros(), targets.collect());
        Self {
            trajectory: guess,
            aim,
            bounds,
            fuels,
            targets,
            weights,
            gradient,
            step,
            length: 0.0,
            unmended: 1.0,
            energy,
        }
    }

    /// One step. Returns its residual, which is NaN if the arithmetic broke down.
    pub fn iterate(&mut self, program: &mut Program, objective: Objective) -> f64 {
        if objective == Objective::ForceOnly {
            self.fuels.clear();
        }
        self.factor(program, objective);
        let gap = self.gap_after(0.0);
        let shares = self.bounds.iter().map(|bound| bound.share).sum::<f64>()
            + self.fuels.iter().map(|fuel| 2.0 * fuel.share).sum::<f64>();
        let predicted = self.newton_step(program, 0.0, 0.0).min(1.0);
        let (mean_gap, shrinkage) = (gap / shares, self.gap_after(predicted) / gap);
        let centre = shrinkage * shrinkage * shrinkage * mean_gap;
        self.length = (STEP_FRACTION * self.newton_step(program, centre, 1.0)).min(1.0);
        if self.length < 0.1 {
            // The corrector extrapolates to a full predictor step, which misleads when that is far off.
            self.length =
                (STEP_FRACTION * self.newton_step(program, centre.max(0.3 * mean_gap), 0.0)).min(1.0);
        }
        self.advance(program);
        if matches!(self.aim, Aim::Closest | Aim::Softened)
            && self.unmended > 0.01
            && self.penalty() > 10.0 * self.gap_after(0.0)
        {
            // The box is much further off than the start allowed for, and the steps would stay short.
            let gap = 100.0 * self.penalty() / self.bounds.len() as f64;
            for bound in &mut self.bounds {
                bound.slack = larger(bound.slack, (gap * bound.share * bound.regularisation).sqrt());
                bound.multiplier = gap * bound.share / bound.slack;
            }
            self.unmended = 1.0;
        }
        let cost = if objective == Objective::Cost { program.cost(&self.trajectory).magnitude } else { 0.0 };
        larger(self.unmended, self.gap_after(0.0) / larger(cost + self.penalty(), 1e-20 * self.energy))
    }

    fn factor(&mut self, program: &mut Program, objective: Objective) {
        let weights = self.weights.as_flat_mut();
        weights.fill(0.0);
        for sides in self.bounds.chunk_by_mut(|a, b| a.index == b.index) {
            let opposed =
                if let [lower, upper] = sides { lower.multiplier.min(upper.multiplier) } else { 0.0 };
            for bound in sides {
                bound.weight = bound.multiplier / (bound.regularisation * bound.multiplier + bound.slack);
                weights[bound.index] += bound.weight;
                bound.excess = bound.regularisation * if bound.yields { bound.multiplier } else { opposed };
            }
        }
        self.fuels.iter().for_each(|fuel| weights[fuel.index] += fuel.weight());
        for target in &self.targets {
            weights[target.index] =
                target.weight.max(TARGET_FIRMNESS * target.multiplier.abs() / target.size);
        }
        program.sweeps.factor(weights, objective);
    }

    /// The Newton step towards slack × multiplier = centre, corrected by a multiple of the last step's curvature.
    /// Returns the length at which it leaves the interior.
    fn newton_step(&mut self, program: &mut Program, centre: f64, correction: f64) -> f64 {
        let (trajectory, gradient) = (self.trajectory.as_flat(), self.gradient.as_flat_mut());
        gradient.fill(0.0);
        for bound in &mut self.bounds {
            let wanted = centre * bound.share - correction * bound.slack_step * bound.multiplier_step;
            bound.slack_step = wanted / bound.multiplier - bound.slack;
            bound.multiplier_step = bound.weight * (bound.defect(trajectory) + bound.slack_step);
            gradient[bound.index] += bound.sign * (bound.multiplier + bound.multiplier_step);
        }
        for fuel in &mut self.fuels {
            gradient[fuel.index] += fuel.aim(trajectory[fuel.index], centre, correction);
        }
        for &Target { index, value, multiplier, .. } in &self.targets {
            gradient[index] = multiplier + self.weights.as_flat()[index] * (trajectory[index] - value);
        }
        program.sweeps.step(trajectory, gradient, self.step.as_flat_mut());
        let mut steepest = 0.0;
        for bound in &mut self.bounds {
            bound.multiplier_step += bound.weight * bound.sign * self.step.as_flat()[bound.index];
            let growth = bound.multiplier_step / bound.multiplier;
            bound.slack_step -= bound.slack * growth;
            steepest = larger(larger(steepest, -growth), -bound.slack_step / bound.slack);
        }
        for fuel in &mut self.fuels {
            steepest = larger(steepest, fuel.follow(self.step.as_flat()[fuel.index]));
        }
        1.0 / steepest
    }

    fn advance(&mut self, program: &Program) {
        program.advance(&mut self.trajectory, &self.step, self.length);
        for bound in &mut self.bounds {
            bound.slack += self.length * bound.slack_step;
            bound.multiplier += self.length * bound.multiplier_step;
        }
        self.fuels.iter_mut().for_each(|fuel| fuel.advance(self.length));
        for place in 0..self.targets.len() {
            let balanced = self.balanced(self.targets[place].index);
            self.targets[place].multiplier += self.length * (balanced - self.targets[place].multiplier);
        }
        self.unmended *= 1.0 - self.length;
    }

    /// The multiplier that the last Newton step balanced exactly.
    fn balanced(&self, index: usize) -> f64 {
        self.gradient.as_flat()[index] + self.weights.as_flat()[index] * self.step.as_flat()[index]
    }

    fn gap_after(&self, length: f64) -> f64 {
        let product =
            |b: &Bound| (b.slack + length * b.slack_step) * (b.multiplier + length * b.multiplier_step);
        self.bounds.iter().map(product).sum::<f64>()
            + self.fuels.iter().map(|fuel| fuel.gap_after(length)).sum::<f64>()
    }

    /// What the bounds' yielding adds to the objective.
    pub fn penalty(&self) -> f64 {
        0.5 * self
            .bounds
            .iter()
            .map(|bound| bound.regularisation * bound.multiplier * bound.multiplier)
            .sum::<f64>()
    }

    /// How fast that grows with the final time, for each row's share of time at the end of the horizon.
    pub fn penalty_rate(&self, program: &Program) -> f64 {
        let (layout, last) = (&program.layout, program.mesh.len());
        let of_row = |row: &Row| {
            let (time, share) = program.time_of(row);
            let is_last =
                row.kind != Kind::Point && time + 0.75 * share > program.mesh.intervals[last - 1].end;
            let sides =
                self.bounds.iter().rev().take(4 * layout.width).filter(|b| is_last && b.index == row.index());
            sides
                .map(|bound| 0.5 * bound.regularisation * bound.multiplier * bound.multiplier / share)
                .sum::<f64>()
        };
        program.bounds_and_targets().0.iter().rev().take(2 * layout.width).map(of_row).sum()
    }

    /// The distance from the box, in the mean square over time and relative to each component's typical size.
    /// It has this meaning only for [`Aim::Closest`].
    pub fn distance(&self) -> f64 {
        (2.0 * self.penalty() / self.energy).sqrt()
    }

    /// Where the whole of the last Newton step leads, with the multipliers and the costate that hold there.
    pub fn point(&self, program: &Program) -> Point {
        let mut point = program.point(self.trajectory.clone());
        program.advance(&mut point.trajectory, &self.step, 1.0 - self.length);
        for row in &program.rows {
            point.multipliers.as_flat_mut()[row.index()] = row.admissible(self.balanced(row.index()));
        }
        Point { costate: program.sweeps.costate(self.step.as_flat(), program.layout.states), ..point }
    }

    /// The same without the multipliers of rows that are further from their limits than this share of their size.
    pub fn point_within(&self, program: &Program, sizes: &[f64], share: f64) -> Point {
        let mut point = self.point(program);
        if !program.additions.control_damping.is_empty() {
            // Where only the damping holds a control, the rest of the step can carry it out of the box, and gains nothing.
            point.trajectory.clone_from(&self.trajectory);
        }
        for row in program.bounds_and_targets().0 {
            let multiplier = &mut point.multipliers.as_flat_mut()[row.index()];
            let value = point.trajectory.as_flat()[row.index()];
            if row
                .corner(*multiplier)
                .is_some_and(|corner| (value - corner).abs() > share * sizes[row.component()])
            {
                *multiplier = row.free_slope(*multiplier);
            }
        }
        point
    }

    /// The same without the multipliers that are vanishing faster than their slacks.
    pub fn point_on_active_set(&self, program: &Program) -> Point {
        let mut point = self.point(program);
        let (mut bounds, mut fuels) = (self.bounds.iter().peekable(), self.fuels.iter().peekable());
        for row in program.bounds_and_targets().0 {
            let multiplier = &mut point.multipliers.as_flat_mut()[row.index()];
            let corner = row.corner(*multiplier);
            let fuel = fuels.next_if(|fuel| fuel.index == row.index());
            let mut is_active = corner == Some(0.0) && fuel.is_some_and(Fuel::is_at_zero);
            while let Some(b) = bounds.next_if(|bound| bound.index == row.index()) {
                is_active |=
                    corner == Some(b.limit) && b.multiplier_step / b.multiplier > b.slack_step / b.slack;
            }
            if !is_active {
                *multiplier = row.free_slope(*multiplier);
            }
        }
        point
    }
}
