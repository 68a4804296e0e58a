//! The problem on a grid: one stage of dynamics and cost for each interval, with the control held.

use super::{grid::Grid, hold::Hold};
use crate::Problem;
use crate::linalg::{Matrix, Vector};
use crate::problem::Coefficient;

/// x⁺ = Ax + Bu + drift, at the cost ½eᵀQe + uᵀSe + ½uᵀRu + the terms of [`Offset`], with e = x − centre.
#[derive(Clone)]
pub(super) struct Stage<const N: usize, const M: usize> {
    pub a: Matrix<N, N>,
    pub b: Matrix<N, M>,
    pub a_transposed: Matrix<N, N>,
    pub b_transposed: Matrix<M, N>,
    pub q: Matrix<N, N>,
    pub s: Matrix<M, N>,
    pub r: Matrix<M, M>,
}

/// What the drift and the reference add to a stage.
pub(super) struct Offset<const N: usize, const M: usize> {
    pub drift: Vector<N>,
    /// The reference in the middle of the interval. Measuring from it keeps the digits of a close tracking cost.
    pub centre: Vector<N>,
    pub state_slope: Vector<N>,
    pub control_slope: Vector<M>,
    pub constant: f64,
}

/// Data that do not change with time are stored once.
pub(super) struct Stages<const N: usize, const M: usize> {
    stages: Vec<Stage<N, M>>,
    offsets: Vec<Offset<N, M>>,
    pub intervals: usize,
    pub start: Vector<N>,
    pub final_weight: Matrix<N, N>,
    pub final_reference: Vector<N>,
}

impl<const N: usize, const M: usize> Stages<N, M> {
    pub fn new(problem: &Problem, grid: &Grid) -> Self {
        let matrices_vary =
            [&problem.a, &problem.b, &problem.q, &problem.r, &problem.s].iter().any(|c| c.varies());
        let stages_vary = matrices_vary || !grid.switches.is_empty();
        let offsets_vary = stages_vary || problem.c.varies() || problem.x_ref.varies();
        let count = if offsets_vary { grid.intervals() } else { 1 };
        let mut stages = Vec::with_capacity(if stages_vary { count } else { 1 });
        let mut offsets = Vec::with_capacity(count);
        let mut interval = Interval::new(problem, grid.middle(0), grid.width(0));
        stages.push(interval.stage());
        for k in 0..count {
            if k > 0 && (matrices_vary || grid.width(k) != interval.width) {
                interval = Interval::new(problem, grid.middle(k), grid.width(k));
                stages.push(interval.stage());
            } else if k > 0 && stages_vary {
                stages.extend_from_within(k - 1..);
            }
            offsets.push(interval.offset(problem, grid.middle(k)));
        }
        Self {
            stages,
            offsets,
            intervals: grid.intervals(),
            start: Vector::padded(&problem.x0),
            final_weight: matrix_at(&problem.qf, problem.tf),
            final_reference: vector_at(&problem.x_ref, problem.tf),
        }
    }

    #[inline(always)]
    pub fn stage(&self, k: usize) -> &Stage<N, M> {
        &self.stages[k.min(self.stages.len() - 1)]
    }

    #[inline(always)]
    pub fn offset(&self, k: usize) -> &Offset<N, M> {
        &self.offsets[k.min(self.offsets.len() - 1)]
    }

    /// The gradient of stage k's cost at one row of a trajectory.
    #[inline(always)]
    pub fn gradient(&self, k: usize, row: &[f64]) -> (Vector<N>, Vector<M>) {
        let (stage, offset) = (self.stage(k), self.offset(k));
        let (error, control) = (Vector::read(row) - offset.centre, Vector::read(&row[N..]));
        (
            stage.q.tr_apply(&error) + stage.s.tr_apply(&control) + offset.state_slope,
            stage.r.tr_apply(&control) + stage.s.apply(&error) + offset.control_slope,
        )
    }

    pub fn drop_state_weights(&mut self) {
        self.stages.iter_mut().for_each(|stage| (stage.q, stage.s) = (Matrix::ZERO, Matrix::ZERO));
        for offset in &mut self.offsets {
            (offset.state_slope, offset.control_slope) = (Vector::ZERO, Vector::ZERO);
        }
        self.final_weight = Matrix::ZERO;
    }

    pub fn final_gradient(&self, row: &[f64]) -> Vector<N> {
        self.final_weight.tr_apply(&(Vector::read(row) - self.final_reference))
    }

    pub fn cost(&self, trajectory: &[f64]) -> f64 {
        let last = &trajectory[self.intervals * (N + M)..];
        let mut twice = self.final_gradient(last).dot(&(Vector::read(last) - self.final_reference));
        for (k, row) in trajectory.chunks_exact(N + M).take(self.intervals).enumerate() {
            let offset = self.offset(k);
            let (by_state, by_control) = self.gradient(k, row);
            twice += (by_state + offset.state_slope).dot(&(Vector::read(row) - offset.centre))
                + (by_control + offset.control_slope).dot(&Vector::read(&row[N..]))
                + 2.0 * offset.constant;
        }
        // Rounding can take a cost of zero just below it.
        0.5 * twice.abs()
    }
}

/// The matrices frozen in the middle of one interval, and their integrals over it.
struct Interval<const N: usize, const M: usize> {
    width: f64,
    a: Matrix<N, N>,
    b: Matrix<N, M>,
    q: Matrix<N, N>,
    s: Matrix<N, M>,
    r: Matrix<M, M>,
    hold: Hold<N>,
}

impl<const N: usize, const M: usize> Interval<N, M> {
    #[inline(never)]
    fn new(problem: &Problem, middle: f64, width: f64) -> Self {
        let (a, q) = (matrix_at(&problem.a, middle), matrix_at(&problem.q, middle));
        // A padded control moves nothing; a weight keeps it at zero.
        let padding = Vector::from_fn(|j| if j < problem.controls() { 0.0 } else { 1.0 });
        let r = matrix_at(&problem.r, middle).plus_diagonal(&padding);
        let (b, s) = (matrix_at(&problem.b, middle), matrix_at(&problem.s, middle));
        Self { width, a, b, q, s, r, hold: Hold::new(&a, &q, width) }
    }

    #[inline(never)]
    fn stage(&self) -> Stage<N, M> {
        let Self { b, s, hold, .. } = self;
        let [first, second, _] = &hold.integrals;
        let (flow, input) = (hold.flow(), first.times(b));
        let through_states =
            b.tr_times(&hold.force_force.times(b)) + s.tr_times(&second.times(b)).plus_transpose();
        Stage {
            a: flow,
            b: input,
            a_transposed: flow.transpose(),
            b_transposed: input.transpose(),
            q: hold.state_state.mirrored(),
            s: (hold.state_force.times(b) + first.tr_times(s)).transpose(),
            r: (self.r * self.width + through_states).mirrored(),
        }
    }

    /// The reference is the line through its values at the interval's two Gauss points.
    fn offset(&self, problem: &Problem, middle: f64) -> Offset<N, M> {
        let Self { width, hold, .. } = self;
        let [first, second, third] = &hold.integrals;
        let reach = width / 12.0_f64.sqrt();
        let [early, late] = [middle - reach, middle + reach].map(|t| vector_at::<N>(&problem.x_ref, t));
        let (centre, speed) = ((early + late) * 0.5, (late - early) * (0.5 / reach));
        let drift = vector_at(&problem.c, middle);
        let force = drift + self.a.apply(&centre);
        let pull = self.q.apply(&speed);
        let pull_on_state = first.tr_apply(&pull) * (0.5 * width) - second.tr_apply(&pull);
        let pull_on_force = second.tr_apply(&pull) * (0.5 * width) - third.tr_apply(&pull);
        let force_slope = hold.force_force.apply(&force) - pull_on_force;
        Offset {
            drift: first.apply(&drift),
            centre,
            state_slope: hold.state_force.apply(&force) - pull_on_state,
            control_slope: self.b.tr_apply(&force_slope) + self.s.tr_apply(&second.apply(&force)),
            constant: 0.5 * force.dot(&(force_slope - pull_on_force))
                + speed.dot(&pull) * width * width * width / 24.0,
        }
    }
}

fn matrix_at<const R: usize, const C: usize>(coefficient: &Coefficient, t: f64) -> Matrix<R, C> {
    let (rows, columns) = coefficient.shape();
    let mut matrix = Matrix::ZERO;
    for i in 0..rows {
        for j in 0..columns {
            matrix[i][j] = coefficient.at(i, j, t);
        }
    }
    matrix
}

fn vector_at<const N: usize>(coefficient: &Coefficient, t: f64) -> Vector<N> {
    let column = matrix_at::<N, 1>(coefficient, t);
    Vector::from_fn(|i| column[i][0])
}
