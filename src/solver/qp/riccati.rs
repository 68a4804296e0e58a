//! The unconstrained problem, solved by one backward and one forward sweep.
//!
//! The cost to go from a node is ½δxᵀPδx + pᵀδx. P is kept in square-root form, so any constraint, the end point
//! included, can be a row with a very large weight.

use super::sweeps::{Objective, Sweeps};
use crate::Series;
use crate::linalg::{Matrix, Triangle, Vector, add_multiple};
use crate::solver::stages::row::{Kind, Row};
use crate::solver::stages::stage::{Stage, Stages};

/// The Hessian of the cost to go from a node, in the inputs and then the state, as UᵀDU.
#[derive(Clone, Copy)]
struct Factor<const N: usize, const M: usize> {
    inputs: Triangle<M>,
    /// The rest of the inputs' rows of U.
    coupling: Matrix<M, N>,
    /// P, which is what remains once the inputs are eliminated.
    cost_to_go: Triangle<N>,
    /// p.
    slope: Vector<N>,
}

impl<const N: usize, const M: usize> Factor<N, M> {
    /// The stage's own cost, with weights on its states and inputs.
    #[inline(always)]
    fn new(q: Matrix<N, N>, s: Matrix<M, N>, r: Matrix<M, M>, weights: &[f64]) -> Self {
        let (mut q, r) =
            (q.plus_diagonal(&Vector::read(weights)), r.plus_diagonal(&Vector::read(&weights[N..])));
        let (inputs, diagonal) = (Triangle::new(&r, &r.diagonal()), q.diagonal());
        let (mut rest, mut coupling) = (s, Matrix::ZERO);
        for k in (0..M).filter(|&k| inputs.pivots[k] != 0.0) {
            coupling[k] = rest[k] * (1.0 / inputs.pivots[k]);
            (k + 1..M).for_each(|i| rest[i] = rest[i] - rest[k] * inputs.rows[k][i]);
            (0..N).for_each(|i| q[i] = q[i] - rest[k] * coupling[k][i]);
        }
        Self { inputs, coupling, cost_to_go: Triangle::new(&q, &diagonal), slope: Vector::ZERO }
    }

    /// Adds ½ weight (on_stateᵀδx + on_inputsᵀδv)² for each row.
    #[inline(always)]
    fn add_rows<const K: usize>(
        &mut self,
        mut weights: Vector<K>,
        mut on_state: Matrix<K, N>,
        on_inputs: Matrix<K, M>,
    ) {
        self.inputs.add_beside(&mut weights, on_inputs, &mut self.coupling, &mut on_state);
        self.cost_to_go.add(weights, on_state);
    }

    /// The best δv for this δx, where `shift` is what the gradient asks for.
    #[inline(always)]
    fn feedback(&self, dx: &Vector<N>, shift: Vector<M>) -> Vector<M> {
        self.inputs.solve_upper(-(shift + self.coupling.apply(dx)))
    }
}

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
        let idle = Factor::new(Matrix::ZERO, Matrix::ZERO, Matrix::ZERO, &vec![0.0; width]);
        Self { factors: vec![idle; stages.len() + 1], stages, objective: Objective::Cost, width }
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
        for (k, weights) in weights.chunks_exact(self.width).enumerate().rev() {
            let (stage, _) = self.stages.at(k);
            let (q, s) = if self.objective == Objective::Cost {
                (stage.q, stage.s)
            } else {
                (Matrix::ZERO, Matrix::ZERO)
            };
            let mut factor = Factor::new(q, s, stage.r, weights);
            for (&(on_state, on_inputs), &weight) in
                stage.rows.iter().zip(&weights[N + M..]).filter(|(_, weight)| **weight != 0.0)
            {
                factor.add_rows(Vector([weight]), Matrix([on_state]), Matrix([on_inputs]));
            }
            let next = &self.factors[k + 1].cost_to_go;
            factor.add_rows(next.pivots, next.times(&stage.a), next.times(&stage.b));
            self.factors[k] = factor;
        }
    }

    fn step(&mut self, from: &[f64], gradient: &[f64], step: &mut [f64]) {
        self.sweep_back(from, gradient, step);
        self.sweep_forward(step);
    }

    fn gradient(&self, from: &[f64], step: &[f64]) -> Vec<f64> {
        let (mut gradient, last) = (step.to_vec(), self.stages.len());
        let (with_cost, with_slope) = (self.objective == Objective::Cost, !from.is_empty());
        add_multiple(&mut gradient, f64::from(with_cost), from);
        for (k, row) in gradient.chunks_exact_mut(self.width).enumerate() {
            let (x, v) = (Vector::read(row), Vector::read(&row[N..]));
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
            row.fill(0.0);
            by_state.write(row);
            by_input.write(&mut row[N..]);
        }
        gradient
    }

    fn costate(&self, step: &[f64], states: usize) -> Series {
        let mut values = Vec::with_capacity(self.factors.len() * states);
        for (factor, row) in self.factors.iter().zip(step.chunks_exact(self.width)) {
            values.extend(
                (factor.slope + factor.cost_to_go.apply(&Vector::read(row))).0.into_iter().take(states),
            );
        }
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
            (Matrix::<N, N>::ZERO, Matrix::<N, N>::identity(), Vector::ZERO);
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
