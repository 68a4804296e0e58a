//! The maximum principle integrated over one interval of the grid.

use super::flow::Flow;
use crate::linalg::{Matrix, Vector};
use crate::problem::Coefficient;
use crate::{Method, Problem};

/// The problem's data on one interval. The default method holds the matrices at their values in its middle and takes
/// the reference as a line; the paper's method holds everything, state and costate too, at its start.
pub(super) struct Interval<'a, const N: usize, const M: usize> {
    problem: &'a Problem,
    method: Method,
    with_cost: bool,
    matrices_vary: bool,
    vectors_vary: bool,
    pub width: f64,
    /// When the data were read.
    pub time: f64,
    a: Matrix<N, N>,
    pub b: Matrix<N, M>,
    q: Matrix<N, N>,
    s: Matrix<N, M>,
    pub r: Matrix<M, M>,
    drift: Vector<N>,
    reference: Vector<N>,
    /// The drift of e = x − reference.
    error_drift: Vector<N>,
    /// What the reference's slope adds to ∫EᵀQe, to ∫FᵀQe and to twice the cost.
    slope_terms: (Vector<N>, Vector<N>, f64),
    flow: Flow<N>,
}

/// What the conditions say about one interval.
pub(super) struct Integrated<const N: usize, const M: usize> {
    /// ∫ ẋ.
    pub state_change: Vector<N>,
    /// −∫ λ̇, without multipliers.
    pub costate_fall: Vector<N>,
    /// ∫ ∂H/∂u.
    pub control_slope: Vector<M>,
    /// ∫ λᵀc.
    pub drift_work: f64,
    pub cost: f64,
}

impl<'a, const N: usize, const M: usize> Interval<'a, N, M> {
    /// Without the cost, the conditions are those of a certificate of infeasibility.
    pub fn new(problem: &'a Problem, method: Method, with_cost: bool) -> Self {
        let p = problem;
        Self {
            problem,
            method,
            with_cost,
            matrices_vary: [&p.a, &p.b, &p.q, &p.r, &p.s].iter().any(|matrix| matrix.varies()),
            vectors_vary: p.c.varies() || p.x_ref.varies(),
            width: f64::NAN,
            time: f64::NAN,
            a: Matrix::ZERO,
            b: Matrix::ZERO,
            q: Matrix::ZERO,
            s: Matrix::ZERO,
            r: Matrix::ZERO,
            drift: Vector::ZERO,
            reference: Vector::ZERO,
            error_drift: Vector::ZERO,
            slope_terms: (Vector::ZERO, Vector::ZERO, 0.0),
            flow: Flow::euler(&Matrix::ZERO, &Matrix::ZERO, 0.0),
        }
    }

    /// Moves to the interval from `start` to `end`. Returns whether the data changed.
    #[inline(always)]
    pub fn move_to(&mut self, start: f64, end: f64) -> bool {
        self.time = if self.method == Method::Paper { start } else { 0.5 * (start + end) };
        let rounding = 8.0 * f64::EPSILON * (self.problem.t0.abs() + self.problem.tf.abs());
        let same_matrices = !self.matrices_vary && (end - start - self.width).abs() <= rounding;
        if !same_matrices {
            self.read_matrices(end - start);
        }
        if !same_matrices || self.vectors_vary {
            self.read_vectors();
        }
        !same_matrices || self.vectors_vary
    }

    #[inline(never)]
    fn read_matrices(&mut self, width: f64) {
        let (problem, t) = (self.problem, self.time);
        (self.width, self.a, self.b) = (width, read(&problem.a, t), read(&problem.b, t));
        if self.with_cost {
            (self.q, self.s, self.r) = (read(&problem.q, t), read(&problem.s, t), read(&problem.r, t));
        }
        let integrate = if self.method == Method::Paper { Flow::euler } else { Flow::new };
        self.flow = integrate(&self.a, &self.q, width);
    }

    #[inline(never)]
    fn read_vectors(&mut self) {
        let (flow, half) = (&self.flow, 0.5 * self.width);
        let gauss = half / 3.0_f64.sqrt();
        let [early, late] =
            [-gauss, gauss].map(|offset| read_vector::<N>(&self.problem.x_ref, self.time + offset));
        let slope = (late - early) * (0.5 / gauss);
        let pull = self.q.apply(&slope);
        self.reference = (early + late) * 0.5;
        self.drift = read_vector(&self.problem.c, self.time);
        self.error_drift = self.drift + self.a.apply(&self.reference);
        self.slope_terms = (
            flow.forced.tr_apply(&pull) * half - flow.free_moment.tr_apply(&pull),
            flow.forced_area.tr_apply(&pull) * half - flow.forced_moment.tr_apply(&pull),
            slope.dot(&pull) * self.width * half * half / 3.0,
        );
    }

    /// From the state at the start and the costate at the end; for the paper's method, at the start.
    #[inline(always)]
    pub fn integrate(&self, x: &Vector<N>, u: &Vector<M>, costate: &Vector<N>) -> Integrated<N, M> {
        let flow = &self.flow;
        let (push, cross) = (self.b.apply(u), self.s.apply(u));
        let (error, force) = (*x - self.reference, push + self.error_drift);
        let (slope_free, slope_forced, slope_square) = self.slope_terms;
        let by_error = flow.free_free.tr_apply(&error) + flow.free_forced.apply(&force) + slope_free;
        let by_force = flow.free_forced.tr_apply(&error) + flow.forced_forced.tr_apply(&force) + slope_forced;
        let error_area = flow.forced.apply(&error) + flow.forced_area.apply(&force);
        let costate_area = flow.forced.tr_apply(costate) + by_force + flow.forced_area.tr_apply(&cross);
        let effort = self.r.tr_apply(u) * self.width;
        let tracking =
            error.dot(&(by_error + slope_free)) + force.dot(&(by_force + slope_forced)) + slope_square;
        Integrated {
            state_change: flow.change.apply(x) + flow.forced.apply(&(push + self.drift)),
            costate_fall: flow.change.tr_apply(costate) + by_error + flow.forced.tr_apply(&cross),
            control_slope: effort + self.s.tr_apply(&error_area) + self.b.tr_apply(&costate_area),
            drift_work: self.drift.dot(&costate_area),
            cost: 0.5 * (tracking + u.dot(&effort)) + cross.dot(&error_area),
        }
    }

    /// The size of the terms in each of [`Self::integrate`]'s first three results, given the sizes of its arguments.
    #[inline(never)]
    pub fn terms(
        &self,
        x: &Vector<N>,
        u: &Vector<M>,
        costate: &Vector<N>,
    ) -> (Vector<N>, Vector<N>, Vector<M>) {
        let (flow, b, s) = (&self.flow, self.b.abs(), self.s.abs());
        let (change, forced) = (flow.change.abs(), flow.forced.abs());
        let error = *x + self.reference.abs();
        (
            change.apply(x) + forced.apply(&(b.apply(u) + self.drift.abs())),
            change.tr_apply(costate) + flow.free_free.abs().apply(&error) + forced.tr_apply(&s.apply(u)),
            (self.r.abs().apply(u) + s.tr_apply(&error)) * self.width
                + b.tr_apply(&(forced.tr_apply(costate) + flow.free_forced.abs().tr_apply(&error))),
        )
    }
}

#[inline(never)]
pub(super) fn read<const R: usize, const C: usize>(coefficient: &Coefficient, t: f64) -> Matrix<R, C> {
    let shape = coefficient.shape();
    let mut matrix = Matrix::ZERO;
    for index in 0..shape.0 * shape.1 {
        let (row, column) = (index / shape.1, index % shape.1);
        matrix[row][column] = coefficient.at(row, column, t);
    }
    matrix
}

pub(super) fn read_vector<const N: usize>(coefficient: &Coefficient, t: f64) -> Vector<N> {
    read::<N, 1>(coefficient, t).transpose()[0]
}
