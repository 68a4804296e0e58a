//! The unconstrained problem, solved by one backward and one forward sweep.
//!
//! The cost to go from a node is ½δxᵀPδx + pᵀδx. P is kept in square-root form, so any constraint, the end point
//! included, can be a row with a very large weight.

use super::factor::{Factor, Joining};
use super::sweeps::{Objective, Sweeps};
use crate::Series;
use crate::linalg::{Matrix, Triangle, Vector, add_multiple};
use crate::solver::stages::row::{Kind, Row};
use crate::solver::stages::stage::{Stage, Stages};

pub(super) struct Riccati<const N: usize, const M: usize> {
    stages: Stages<N, M>,
    /// One for each node.
    factors: Vec<Factor<N, M>>,
    objective: Objective,
    /// The entries in a row of a trajectory.
    width: usize,
}

impl<const N: usize, const M: usize> Riccati<N, M> {
    pub fn new(stages: Stages<N, M>, width: usize) -> Self {
        Self { factors: vec![Factor::ZERO; stages.len() + 1], stages, objective: Objective::Cost, width }
    }

    fn final_gradient(&self, x: Vector<N>) -> Vector<N> {
        self.stages.final_weight.tr_apply(&(x - self.stages.final_reference)) + self.stages.final_price
    }

    /// Carries p from the end to the start. Until the forward sweep, `step` holds each node's defect in the dynamics
    /// and each interval's shift.
    #[inline(always)]
    fn sweep_back(&mut self, from: &[f64], gradient: &[f64], step: &mut [f64]) {
        let (last, width, is_linear) = (self.stages.len(), self.width, from.is_empty());
        let with_cost = self.objective == Objective::Cost && !is_linear;
        let mut next_x = if is_linear { Vector::ZERO } else { Vector::read(&from[last * width..]) };
        let mut p = Vector::read(&gradient[last * width..]);
        if with_cost {
            p += self.final_gradient(next_x);
        }
        self.factors[last].slope = p;
        for k in (0..last).rev() {
            let ((stage, affine), gradient) = (self.stages.at(k), &gradient[k * width..]);
            let (x, v, defect) = if is_linear {
                (Vector::ZERO, Vector::ZERO, Vector::ZERO)
            } else {
                let (x, v) = (Vector::read(&from[k * width..]), Vector::read(&from[k * width + N..]));
                (x, v, stage.carry(&x, &v) + affine.drift - next_x)
            };
            p += self.factors[k + 1].cost_to_go.apply(&defect);
            let mut by_state = Vector::read(gradient) + stage.a.tr_apply(&p);
            let mut by_input = Vector::read(&gradient[N..]) + stage.b.tr_apply(&p);
            if with_cost {
                let own = stage.gradient(&(x - affine.centre), &v);
                by_state += own.0 + affine.state_slope;
                by_input += own.1 + affine.input_slope;
            }
            for ((on_state, on_inputs), &force) in stage.rows.iter().zip(&gradient[N + M..]) {
                by_state += *on_state * force;
                by_input += *on_inputs * force;
            }
            let factor = &mut self.factors[k];
            let reduced = factor.inputs.solve_lower(by_input);
            p = flushed(by_state - factor.coupling.tr_apply(&reduced));
            (factor.slope, next_x) = (p, x);
            factor.inputs.over_pivots(&reduced).write(&mut step[k * width + N..]);
            defect.write(&mut step[(k + 1) * width..]);
        }
    }

    #[inline(always)]
    fn sweep_forward(&self, step: &mut [f64]) {
        let mut dx = Vector::read(step);
        for k in 0..self.stages.len() {
            let ((stage, _), (row, next)) =
                (self.stages.at(k), step[k * self.width..].split_at_mut(self.width));
            let dv = self.factors[k].feedback(&dx, Vector::read(&row[N..]));
            dv.write(&mut row[N..]);
            write_outputs(stage, &dx, &dv, row);
            dx = flushed(stage.carry(&dx, &dv) + Vector::read(next));
            dx.write(next);
        }
    }
}

impl<const N: usize, const M: usize> Sweeps for Riccati<N, M> {
    fn factor(&mut self, weights: &[f64], objective: Objective) {
        self.objective = objective;
        let q = if objective == Objective::Cost { self.stages.final_weight } else { Matrix::ZERO };
        let (last, width) = (self.stages.len(), self.width);
        let q = q.plus_diagonal(&Vector::read(&weights[last * width..]));
        self.factors[last].cost_to_go = Triangle::new(&q, &q.diagonal());
        self.refactor(&weights[..last * width]);
    }

    fn refactor(&mut self, weights: &[f64]) {
        let mut joining = Joining::Sum;
        for (k, weights) in weights.chunks_exact(self.width).enumerate().rev() {
            let [factor, next, ..] = &mut self.factors[k..] else { return };
            // A sum that cancels is taken again by rotation, and so is each earlier stage while that lasts.
            loop {
                factor.set(
                    self.stages.at(k).0,
                    self.objective == Objective::Cost,
                    weights,
                    &next.cost_to_go,
                    joining,
                );
                let wanted = if factor.needs_rotation() { Joining::Rotation } else { Joining::Sum };
                if std::mem::replace(&mut joining, wanted) == Joining::Rotation || wanted == Joining::Sum {
                    break;
                }
            }
        }
    }

    fn step(&mut self, from: &[f64], gradient: &[f64], step: &mut [f64]) {
        self.sweep_back(from, gradient, step);
        self.sweep_forward(step);
    }

    fn gradient(&self, from: &[f64], step: &[f64]) -> Vec<f64> {
        let (mut gradient, last) = (vec![0.0; step.len()], self.stages.len());
        let (with_cost, with_slope) = (self.objective == Objective::Cost, !from.is_empty());
        for (k, row) in gradient.chunks_exact_mut(self.width).enumerate() {
            let first = k * self.width;
            let (mut x, mut v) = (Vector::read(&step[first..]), Vector::read(&step[first + N..]));
            if with_cost && with_slope {
                x += Vector::read(&from[first..]);
                v += Vector::read(&from[first + N..]);
            }
            let (by_state, by_input) = match (k < last).then(|| self.stages.at(k)) {
                Some((stage, _)) if !with_cost => (Vector::ZERO, stage.r.tr_apply(&v)),
                Some((stage, affine)) => {
                    let share = f64::from(with_slope);
                    let own = stage.gradient(&(x - affine.centre * share), &v);
                    (own.0 + affine.state_slope * share, own.1 + affine.input_slope * share)
                }
                None if !with_cost => (Vector::ZERO, Vector::ZERO),
                None if with_slope => (self.final_gradient(x), Vector::ZERO),
                None => (self.stages.final_weight.tr_apply(&x), Vector::ZERO),
            };
            by_state.write(row);
            by_input.write(&mut row[N..]);
        }
        gradient
    }

    fn costate(&self, step: &[f64], states: usize) -> Series {
        // Each row's padding is overwritten by the next.
        let mut values = vec![0.0; self.factors.len() * states + N];
        for (k, (factor, row)) in self.factors.iter().zip(step.chunks_exact(self.width)).enumerate() {
            (factor.slope + factor.cost_to_go.apply(&Vector::read(row))).write(&mut values[k * states..]);
        }
        values.truncate(self.factors.len() * states);
        Series::from_flat(states, values)
    }

    fn roll_out(&self, trajectory: &mut [f64], known: &dyn Fn(usize) -> bool) {
        for k in 0..self.stages.len() {
            let ((stage, affine), (row, next)) =
                (self.stages.at(k), trajectory[k * self.width..].split_at_mut(self.width));
            let (x, v) = (Vector::read(row), Vector::read(&row[N..]));
            write_outputs(stage, &x, &v, row);
            add_multiple(&mut row[N + M..], 1.0, &affine.outputs);
            if !known(k + 1) {
                flushed(stage.carry(&x, &v) + affine.drift).write(next);
            }
        }
    }

    fn roll_out_clipped(&self, trajectory: &mut [f64], rows: &[Row]) {
        let mut rows = rows.iter().filter(|row| row.kind == Kind::Control).peekable();
        let mut x = Vector::read(trajectory);
        for (k, row) in trajectory.chunks_exact_mut(self.width).enumerate() {
            let v =
                Vector::read(&row[N..]) + self.factors[k].feedback(&(x - Vector::read(row)), Vector::ZERO);
            x.write(row);
            if k < self.stages.len() {
                v.write(&mut row[N..]);
                while let Some(limits) = rows.next_if(|limits| limits.index() < (k + 1) * self.width) {
                    let entry = &mut row[limits.index() - k * self.width];
                    *entry = limits.clip(*entry);
                }
                let (stage, affine) = self.stages.at(k);
                x = stage.carry(&x, &Vector::read(&row[N..])) + affine.drift;
            }
        }
        self.roll_out(trajectory, &|_| true);
    }

    fn cost(&self, trajectory: &[f64]) -> [f64; 2] {
        let end = Vector::read(&trajectory[self.stages.len() * self.width..]);
        let error = end - self.stages.final_reference;
        let terms =
            [0.5 * self.stages.final_weight.tr_apply(&error).dot(&error), self.stages.final_price.dot(&end)];
        let (mut cost, mut magnitude) = (terms[0] + terms[1], terms[0].abs() + terms[1].abs());
        for (k, row) in trajectory.chunks_exact(self.width).take(self.stages.len()).enumerate() {
            let (stage, affine) = self.stages.at(k);
            let (error, v) = (Vector::read(row) - affine.centre, Vector::read(&row[N..]));
            let (by_state, by_input) = stage.gradient(&error, &v);
            let share = (by_state * 0.5 + affine.state_slope).dot(&error)
                + (by_input * 0.5 + affine.input_slope).dot(&v)
                + affine.constant;
            (cost, magnitude) = (cost + share, magnitude + share.abs());
        }
        [cost, magnitude]
    }

    fn quadratic_costs(&self, difference: &[f64]) -> Vec<f64> {
        let last = self.stages.len();
        let of_interval = |(k, row): (usize, &[f64])| {
            let (x, v) = (Vector::read(row), Vector::read(&row[N..]));
            let (by_state, by_input) = self.stages.at(k).0.gradient(&x, &v);
            0.5 * (by_state.dot(&x) + by_input.dot(&v))
        };
        let mut costs: Vec<f64> =
            difference.chunks_exact(self.width).take(last).enumerate().map(of_interval).collect();
        let end = Vector::read(&difference[last * self.width..]);
        costs[last - 1] += 0.5 * self.stages.final_weight.tr_apply(&end).dot(&end);
        costs
    }

    fn input_curvature(&self, index: usize) -> f64 {
        let input = index % self.width - N;
        self.stages.at(index / self.width).0.r[input][input]
    }

    fn gramian_diagonal(&self, feedback: bool) -> Vec<f64> {
        /// A flow whose trace has grown to this, for each state, is an instability's.
        const GROWTH: f64 = 20.0;
        let (mut gramian, mut flow, mut largest) =
            (Matrix::<N, N>::ZERO, Matrix::<N, N>::IDENTITY, Vector::ZERO);
        for k in 0..self.stages.len() {
            let (stage, factor) = (self.stages.at(k).0, &self.factors[k]);
            let inputs = if feedback { factor.inputs } else { Triangle::new(&stage.r, &stage.r.diagonal()) };
            // BU⁻¹, the lever of inputs that are independent in the cost.
            let lever = Matrix::from_rows(|i| inputs.solve_lower(stage.b[i]));
            let carry = if feedback { stage.a - lever.times(&factor.coupling) } else { stage.a };
            let added = Matrix::from_rows(|i| lever.apply(&inputs.over_pivots(&lever[i])));
            gramian = carry.times(&gramian).times(&carry.transpose()) + added;
            largest = largest.max(&gramian.diagonal());
            if !feedback {
                flow = carry.times(&flow);
                if k >= N && flow.diagonal().0.iter().sum::<f64>().abs() > GROWTH * N as f64 {
                    break;
                }
            }
        }
        largest.0.to_vec()
    }
}

#[inline(always)]
fn write_outputs<const N: usize, const M: usize>(
    stage: &Stage<N, M>,
    x: &Vector<N>,
    v: &Vector<M>,
    row: &mut [f64],
) {
    for ((on_state, on_inputs), output) in stage.rows.iter().zip(&mut row[N + M..]) {
        *output = on_state.dot(x) + on_inputs.dot(v);
    }
}

/// Rounds vanishing values to zero. On a long horizon they would decay into subnormals, which are very slow.
#[inline(always)]
fn flushed<const N: usize>(vector: Vector<N>) -> Vector<N> {
    let tiny = Vector([1e-100; N]);
    vector + tiny - tiny
}
