//! Douglas–Rachford between the dynamics, which carry the cost, and the box, in a metric ρ that varies by row.
//!
//! The iterate z is kept as its box step b = clip(z) and the multiplier y = ρ(z − b), because those two stay put
//! when the metric changes. The reflection 2b − z is then b − y/ρ.

use super::metric::{Metric, Start};
use super::program::{Point, Program};
use super::scales::Scales;
use crate::Series;
use crate::linalg::larger;
use crate::solver::stages::row::{Kind, Row};
use crate::solver::tuning::LAST_MOVE;

pub(crate) struct DouglasRachford {
    /// w and y.
    point: Point,
    /// b, for each row.
    boxed: Vec<f64>,
    /// The places of the rows that are not idle. An idle one has no weight and no multiplier, and lies inside the box.
    busy: Vec<usize>,
    metric: Metric,
    /// y + ρ(w − b), the gradient at w of ½ρ(· − reflection)².
    gradient: Series,
    /// The move of w in the last dynamics step.
    step: Series,
}

impl DouglasRachford {
    pub fn new(program: &Program, scales: &Scales, mut point: Point, start: Start) -> Self {
        for row in program.rows.iter().filter(|row| start == Start::Cold && row.price > 0.0) {
            point.multipliers.as_flat_mut()[row.index()] =
                row.free_slope(point.trajectory.as_flat()[row.index()]);
        }
        let (w, y) = (point.trajectory.as_flat(), point.multipliers.as_flat());
        let boxed = |row: &Row| row.corner(y[row.index()]).unwrap_or_else(|| row.clip(w[row.index()]));
        Self {
            boxed: program.rows.iter().map(boxed).collect(),
            busy: (0..program.rows.len()).collect(),
            metric: Metric::new(program, scales, &point, start),
            gradient: program.zeros(),
            step: program.zeros(),
            point,
        }
    }

    /// One iteration, as docs/methods.md has it. Returns its residual, which is NaN if the arithmetic broke down.
    pub fn iterate(&mut self, program: &mut Program, scales: &Scales, tolerance: f64) -> f64 {
        self.dynamics_step(program);
        self.box_step(program);
        self.update_multipliers(program);
        let residual = self.residual(program, scales, tolerance);
        self.metric.update(program, scales, &self.point, &self.boxed, &self.busy, tolerance);
        residual
    }

    /// w = argmin over the dynamics of cost(w) + ½ Σ ρ (w − b + y/ρ)².
    fn dynamics_step(&mut self, program: &mut Program) {
        self.metric.factor(program);
        let (w, y, rho) =
            (self.point.trajectory.as_flat(), self.point.multipliers.as_flat(), self.metric.weights());
        let gradient = self.gradient.as_flat_mut();
        for &place in &self.busy {
            let (i, b) = (program.rows[place].index(), self.boxed[place]);
            gradient[i] = y[i] + rho[i] * (w[i] - b);
        }
        program.sweeps.step(w, gradient, self.step.as_flat_mut());
    }

    /// b ← clip(shrink(w + y/ρ)), where fuel shrinks a value towards zero by price/ρ.
    fn box_step(&mut self, program: &Program) {
        let (w, y, rho) =
            (self.point.trajectory.as_flat(), self.point.multipliers.as_flat(), self.metric.weights());
        let step = self.step.as_flat();
        self.busy.clear();
        for (place, (row, b)) in program.rows.iter().zip(&mut self.boxed).enumerate() {
            let i = row.index();
            *b = w[i] + step[i];
            if rho[i] == 0.0 && y[i] == 0.0 && row.price == 0.0 && row.lower < *b && *b < row.upper {
                continue;
            }
            self.busy.push(place);
            // Subtracting before adding the step keeps digits that a stiff metric would magnify.
            let lead = |slope: f64| step[i] + if y[i] == slope { 0.0 } else { (y[i] - slope) / rho[i] };
            let [least, most] = row.outer_slopes();
            let (low, high) =
                if least == most { (lead(most), lead(most)) } else { (lead(most), lead(least)) };
            *b = if w[i] - row.upper + low > 0.0 {
                row.upper
            } else if w[i] - row.lower + high < 0.0 {
                row.lower
            } else {
                row.clip((w[i] + low).max(0.0) + (w[i] + high).min(0.0))
            };
        }
    }

    /// y ← y + ρ(w − b). What y fails to take of the force in the dynamics step is left in `gradient`.
    fn update_multipliers(&mut self, program: &Program) {
        let (w, step, rho) = (self.point.trajectory.as_flat(), self.step.as_flat(), self.metric.weights());
        let (y, unbalanced) = (self.point.multipliers.as_flat_mut(), self.gradient.as_flat_mut());
        for &place in &self.busy {
            let (row, b) = (&program.rows[place], self.boxed[place]);
            let i = row.index();
            let pushed = y[i] + rho[i] * (w[i] - b + step[i]);
            let new_y = row.slope_at(b, pushed);
            // On a row that stays on its bound, the forces balance but for rounding.
            let stays = row.corner(new_y).is_some() && row.corner(y[i]) == Some(b);
            unbalanced[i] =
                if stays || row.lower == row.upper { 0.0 } else { unbalanced[i] + rho[i] * step[i] - new_y };
            y[i] = new_y;
        }
        program.advance(&mut self.point.trajectory, &self.step, 1.0);
    }

    /// The largest of |w − b|, the move that the unbalanced forces would cause, and the square of a share of the last move, each
    /// relative to its component's size. A small last move shows that rounding has not spoilt the sweeps.
    fn residual(&mut self, program: &Program, scales: &Scales, tolerance: f64) -> f64 {
        let sizes = self.metric.sizes(program, scales, &self.point);
        let (w, unbalanced) = (self.point.trajectory.as_flat(), self.gradient.as_flat());
        let (mut residual, mut errors, mut forces) = (0.0, vec![0.0; sizes.len()], vec![0.0; sizes.len()]);
        for &place in &self.busy {
            let (row, b) = (&program.rows[place], self.boxed[place]);
            let (i, component) = (row.index(), row.component());
            let mut error = (w[i] - b).abs();
            match row.kind {
                Kind::Target => {
                    residual = larger(residual, tolerance * error / scales.target_tolerances[component])
                }
                // Forces on a state add up along the horizon; a control feels only its own.
                Kind::State => forces[component] += unbalanced[i].abs(),
                _ if unbalanced[i] != 0.0 => {
                    error = larger(error, unbalanced[i].abs() / scales.unit_weight(program, row))
                }
                _ => {}
            }
            errors[component] = larger(errors[component], error);
        }
        let moves = self.step.peaks();
        for (column, i) in program.layout.columns() {
            let moved = moves[column] / sizes[i];
            residual = larger(
                larger(residual, (LAST_MOVE * moved).powi(2).min(moved)),
                larger(errors[i], forces[i] * scales.compliance[i]) / sizes[i],
            );
        }
        residual
    }

    /// The iterate with its costate.
    pub fn point(&self, program: &Program) -> Point {
        Point {
            costate: program.sweeps.costate(self.step.as_flat(), program.layout.states),
            ..self.point.clone()
        }
    }

    pub fn trajectory(&self) -> &Series {
        &self.point.trajectory
    }

    /// b + side × (z − b): the iterate for 1, its box step for 0, the reflection for −1.
    pub fn box_step_plus(&self, program: &Program, side: f64) -> Series {
        let mut values = self.point.trajectory.clone();
        for (row, b) in program.rows.iter().zip(&self.boxed) {
            let (y, rho) =
                (self.point.multipliers.as_flat()[row.index()], self.metric.weights()[row.index()]);
            values.as_flat_mut()[row.index()] = b + if rho == 0.0 { 0.0 } else { side * y / rho };
        }
        values
    }
}
