//! The proximal map of cost and dynamics, by one backward and one forward sweep.
//!
//! The cost to go from a node is ½δxᵀPδx + (p + Vν)ᵀδx, where ν is the multiplier of the end condition. Carrying V
//! backward gives the Gramian G that maps ν to the end point, so ν takes one n×n solve.

use super::checkpoints::{self, Checkpoints};
use super::dynamics::{Dynamics, EndCondition, Pull};
use super::{grid::Grid, stages::Stages};
use crate::linalg::{Cholesky, Matrix, PivotedCholesky, Vector};
use crate::{Problem, Series};

/// A pivot of the Gramian below this share of its diagonal entry is rounding.
const LOST_PIVOT: f64 = 1e-14;
/// Rows of the end condition are recombined until every pivot keeps this share.
const SOUND_PIVOT: f64 = 1e-6;
/// A row is immovable when the controls move it this little, relative to its terms.
const IMMOVABLE: f64 = 1e-11;

/// δu = −gain δx − end_gain ν − shift.
#[derive(Clone)]
struct Feedback<const N: usize, const M: usize> {
    gain: Matrix<M, N>,
    end_gain: Matrix<M, N>,
    curvature: Cholesky<M>,
}

/// The cost to go from a node, and the Gramian of the intervals after it.
#[derive(Clone, Copy)]
struct CostToGo<const N: usize> {
    p: Matrix<N, N>,
    v: Matrix<N, N>,
    gramian: Matrix<N, N>,
    is_sound: bool,
}

pub(super) struct Riccati<const N: usize, const M: usize> {
    stages: Stages<N, M>,
    feedback: Vec<Feedback<N, M>>,
    checkpoints: Checkpoints<CostToGo<N>>,
    target: Vector<N>,
    end_weights: Vector<N>,
    end_rows: Matrix<N, N>,
    has_end_rows: bool,
    gramian: Matrix<N, N>,
    end_multiplier: Vector<N>,
}

impl<const N: usize, const M: usize> Riccati<N, M> {
    pub fn new(problem: &Problem, grid: &Grid) -> Self {
        let idle = Feedback {
            gain: Matrix::ZERO,
            end_gain: Matrix::ZERO,
            curvature: Cholesky::new(&Matrix::identity()),
        };
        Self {
            stages: Stages::new(problem, grid),
            feedback: vec![idle; grid.intervals()],
            checkpoints: Checkpoints::new(N + M),
            target: Vector::from_fn(|i| problem.xf.get(i).copied().flatten().unwrap_or(0.0)),
            end_weights: Vector::ZERO,
            end_rows: Matrix::ZERO,
            has_end_rows: false,
            gramian: Matrix::ZERO,
            end_multiplier: Vector::ZERO,
        }
    }

    #[inline(always)]
    fn row(values: &[f64], k: usize) -> &[f64] {
        &values[k * (N + M)..][..N + M]
    }

    /// Carries p from the end to the start. `visit` gets each interval, p at its start and the slope in its control.
    #[inline(always)]
    fn sweep_back(
        &self,
        at: &[f64],
        force: &[f64],
        pull: Pull,
        mut visit: impl FnMut(usize, &Vector<N>, Vector<M>),
    ) {
        let last = self.stages.intervals;
        let mut p = self.final_slope(at, pull) + Vector::read(Self::row(force, last));
        for k in (0..last).rev() {
            let (stage, force) = (self.stages.stage(k), Self::row(force, k));
            let (mut by_state, mut by_control) = (Vector::read(force), Vector::read(&force[N..]));
            if pull == Pull::CostAndForce {
                let gradient = self.stages.gradient(k, Self::row(at, k));
                by_state += gradient.0;
                by_control += gradient.1;
            }
            by_control += stage.b.tr_apply(&p);
            p = by_state + stage.a.tr_apply(&p) - self.feedback[k].gain.tr_apply(&by_control);
            if k % FLUSH_EVERY == 0 {
                p = flushed(p);
            }
            visit(k, &p, by_control);
        }
    }

    fn final_slope(&self, at: &[f64], pull: Pull) -> Vector<N> {
        match pull {
            Pull::CostAndForce => {
                self.end_multiplier + self.stages.final_gradient(Self::row(at, self.stages.intervals))
            }
            Pull::ForceOnly => self.end_multiplier,
        }
    }
}

impl<const N: usize, const M: usize> Dynamics for Riccati<N, M> {
    fn factor(&mut self, weights: &[f64]) -> bool {
        let last = self.stages.intervals;
        let (first_kept, kept) = self.checkpoints.resume(weights).unwrap_or_else(|| {
            let last_weights = self.end_weights + Vector::read(Self::row(weights, last));
            let p = self.stages.final_weight.plus_diagonal(&last_weights);
            (last, CostToGo { p, v: self.end_rows.transpose(), gramian: Matrix::ZERO, is_sound: true })
        });
        let CostToGo { mut p, mut v, mut gramian, mut is_sound } = kept;
        for (k, feedback) in self.feedback[..first_kept].iter_mut().enumerate().rev() {
            let (stage, weights) = (self.stages.stage(k), Self::row(weights, k));
            let bp = stage.b_transposed.times(&p);
            let coupling = stage.s + bp.times(&stage.a);
            let curvature =
                Cholesky::new(&(stage.r.plus_diagonal(&Vector::read(&weights[N..])) + bp.times(&stage.b)));
            let gain = curvature.solve_matrix(&coupling);
            let carried = stage.a_transposed.times(&p).times(&stage.a);
            p = (stage.q.plus_diagonal(&Vector::read(weights)) + carried - coupling.tr_times(&gain))
                .mirrored();
            if self.has_end_rows {
                let lever = stage.b_transposed.times(&v);
                feedback.end_gain = curvature.solve_matrix(&lever);
                gramian += lever.tr_times(&feedback.end_gain);
                v = stage.a_transposed.times(&v) - gain.tr_times(&lever);
                if k % FLUSH_EVERY == 0 {
                    v = Matrix(v.0.map(flushed));
                }
            }
            is_sound &= curvature.is_positive();
            feedback.gain = gain;
            feedback.curvature = curvature;
            if k % checkpoints::SPACING == 0 {
                self.checkpoints.save(CostToGo { p, v, gramian, is_sound });
            }
        }
        self.gramian = gramian.mirrored();
        is_sound && (0..N).all(|i| gramian[i][i].is_finite())
    }

    fn follow(&self, guess: &mut [f64]) {
        let mut x = self.stages.start;
        for (k, row) in guess.chunks_exact_mut(N + M).enumerate() {
            let off_course = x - Vector::read(row);
            x.write(row);
            let Some(feedback) = self.feedback.get(k) else { break };
            let u = Vector::read(&row[N..]) - feedback.gain.apply(&off_course);
            u.write(&mut row[N..]);
            let stage = self.stages.stage(k);
            x = flushed(
                stage.a_transposed.tr_apply(&x)
                    + stage.b_transposed.tr_apply(&u)
                    + self.stages.offset(k).drift,
            );
        }
    }

    fn step(&mut self, from: &[f64], force: &[f64], pull: Pull, step: &mut [f64]) {
        let last = self.stages.intervals;
        let mut miss = self.end_rows.apply(&(Vector::read(Self::row(from, last)) - self.target));
        self.sweep_back(from, force, pull, |k, _, by_control| {
            let feedback = &self.feedback[k];
            miss = miss - feedback.end_gain.tr_apply(&by_control);
            // The shift waits in the place of the control's step.
            feedback.curvature.solve(&by_control).write(&mut step[k * (N + M) + N..]);
        });
        let nu = PivotedCholesky::new(&self.gramian, LOST_PIVOT).solve(&miss);
        let mut dx = Vector::ZERO;
        for (k, (row, feedback)) in step.chunks_exact_mut(N + M).zip(&self.feedback).enumerate() {
            let stage = self.stages.stage(k);
            let du = -(Vector::read(&row[N..]) + feedback.end_gain.apply(&nu)) - feedback.gain.apply(&dx);
            dx.write(row);
            du.write(&mut row[N..]);
            dx = stage.a_transposed.tr_apply(&dx) + stage.b_transposed.tr_apply(&du);
            if k % FLUSH_EVERY == 0 {
                dx = flushed(dx);
            }
        }
        dx.write(&mut step[last * (N + M)..]);
        self.end_multiplier += self.end_rows.tr_apply(&nu) + Vector::from_fn(|i| self.end_weights[i] * dx[i]);
    }

    fn costate(&self, at: &[f64], multipliers: &[f64], pull: Pull, states: usize) -> Series {
        let last = self.stages.intervals;
        let mut costate = Series::zeros(last + 1, states);
        costate[last].copy_from_slice(&self.final_slope(at, pull).0[..states]);
        // The feedback term in p vanishes at the optimum. It stays, because it damps rounding on unstable systems.
        self.sweep_back(at, multipliers, pull, |k, p, _| {
            let after = *p - Vector::read(Self::row(multipliers, k));
            costate[k].iter_mut().zip(after.0).for_each(|(entry, value)| *entry = value);
        });
        costate
    }

    fn cost(&self, trajectory: &[f64]) -> f64 {
        self.stages.cost(trajectory)
    }

    fn drop_state_cost(&mut self) {
        self.stages.drop_state_weights();
        self.checkpoints.forget();
    }

    fn reach(&self) -> Vec<f64> {
        let (mut spread, mut flow) = (Matrix::<N, N>::ZERO, Matrix::<N, N>::identity());
        let mut reach = Vector::ZERO;
        for k in 0..self.stages.intervals {
            let stage = self.stages.stage(k);
            spread =
                spread_after(&spread, &stage.a_transposed, &stage.b_transposed, &Cholesky::new(&stage.r));
            reach = reach.max(&spread.diagonal());
            flow = stage.a.times(&flow);
            // The trace measures growth whatever the units.
            let growth: f64 = flow.diagonal().0.iter().sum();
            if k >= N && growth.abs() > 20.0 * N as f64 {
                break;
            }
        }
        reach.0.to_vec()
    }

    fn compliance(&self) -> Vec<f64> {
        let mut spread = Matrix::<N, N>::ZERO;
        let (mut of_states, mut of_controls) = (Vector::ZERO, Vector::ZERO);
        for (k, feedback) in self.feedback.iter().enumerate() {
            let stage = self.stages.stage(k);
            let closed_loop = stage.a_transposed - feedback.gain.tr_times(&stage.b_transposed);
            spread = spread_after(&spread, &closed_loop, &stage.b_transposed, &feedback.curvature);
            of_states = of_states.max(&spread.diagonal());
            of_controls += feedback.curvature.solve_matrix(&Matrix::<M, M>::identity()).diagonal();
        }
        // An impulse spread over the horizon is shared among the intervals.
        let intervals = self.stages.intervals as f64;
        [&of_states.0[..], &(of_controls * (1.0 / (intervals * intervals))).0[..]].concat()
    }

    fn set_end_condition(&mut self, condition: &EndCondition) {
        self.end_weights = Vector::padded(&condition.weights);
        self.end_rows =
            Matrix::from_rows(|i| condition.rows.get(i).map_or(Vector::ZERO, |row| Vector::padded(row)));
        let had_end_rows = std::mem::replace(&mut self.has_end_rows, !condition.rows.is_empty());
        self.checkpoints.forget();
        self.end_multiplier = Vector::ZERO;
        // Only a sweep with end rows writes these.
        if had_end_rows && !self.has_end_rows {
            self.feedback.iter_mut().for_each(|feedback| feedback.end_gain = Matrix::ZERO);
        }
    }

    fn separate_end_rows(&mut self, condition: &mut EndCondition, weights: &[f64]) -> bool {
        // Forming G squares the condition number. Forming it again for better rows wins the digits back.
        let mut mobility = None;
        for _ in 0..6 {
            self.set_end_condition(condition);
            if !self.factor(weights) {
                return false;
            }
            let (rows, count) = (self.end_rows, condition.rows.len());
            let moved = Vector::<N>::from_fn(|i| self.gramian[i][i].sqrt());
            let mobility: &Vector<N> = mobility.get_or_insert_with(|| rows.tr_apply(&moved));
            let stuck = |i: usize| moved[i] <= IMMOVABLE * rows[i].abs().dot(mobility);
            let factor = PivotedCholesky::new(&self.gramian, SOUND_PIVOT);
            if (0..count).any(stuck) {
                condition.immovable.extend((0..count).filter(|&i| stuck(i)).map(|i| rows[i].0.to_vec()));
                condition.rows = (0..count).filter(|&i| !stuck(i)).map(|i| rows[i].0.to_vec()).collect();
            } else if (0..count).all(|i| factor.pivots[i] > 0.0) {
                return true;
            } else {
                condition.rows =
                    factor.directions.times(&rows).0[..count].iter().map(|row| row.0.to_vec()).collect();
            }
        }
        self.set_end_condition(condition);
        self.factor(weights)
    }

    fn set_end_multiplier(&mut self, multiplier: &[f64]) {
        self.end_multiplier = Vector::padded(multiplier);
    }
}

/// One step of Σ⁺ = AΣAᵀ + BR⁻¹Bᵀ.
#[inline(never)]
fn spread_after<const N: usize, const M: usize>(
    spread: &Matrix<N, N>,
    a_transposed: &Matrix<N, N>,
    b_transposed: &Matrix<M, N>,
    r: &Cholesky<M>,
) -> Matrix<N, N> {
    a_transposed.tr_times(&spread.times(a_transposed)) + b_transposed.tr_times(&r.solve_matrix(b_transposed))
}

const FLUSH_EVERY: usize = 16;

/// Rounds vanishing values to zero. On a long horizon they would decay into subnormals, which are very slow.
#[inline(always)]
fn flushed<const N: usize>(vector: Vector<N>) -> Vector<N> {
    let tiny = Vector([1e-100; N]);
    vector + tiny - tiny
}
