//! Euler's method on the boundary-value problem of Theorem 2. The only part whose sizes are compile-time.

use super::Trajectory;
use super::grid::{Grid, Samples};
use super::trajectory::magnitude;
use crate::linalg::{Lu, Matrix, Vector};
use crate::size_class::in_size_class;
use crate::{Problem, Series};

/// The linear system for (x, λ) with its shooting Jacobian, whatever its size.
pub(super) trait Shooting {
    /// Integrates from (x0, λ0), forced by `point` = (x⁻, u⁻). Writes x and v = u⁻ − Bᵀλ to `shot`.
    fn shoot(&self, point: &Trajectory, initial_costate: &[f64], shot: &mut Trajectory, costate: &mut Series);

    /// The change in λ0 that moves x(tf) by `shift`; `None` when the Jacobian is singular.
    fn aim(&self, shift: &[f64]) -> Option<Vec<f64>>;

    /// The largest factor by which a change in λ0 has grown at tf.
    fn growth(&self) -> f64;
}

pub(super) fn shooting(problem: &Problem, grid: &Grid) -> Box<dyn Shooting> {
    #[inline(never)]
    fn sized<const N: usize, const M: usize>(problem: &Problem, grid: &Grid) -> Box<dyn Shooting> {
        Box::new(Euler::<N, M>::new(problem, grid))
    }
    in_size_class!(problem.states(), problem.controls(), sized(problem, grid))
}

/// Padded with zeros to `N` states and `M` controls.
struct Euler<const N: usize, const M: usize> {
    grid: Grid,
    x0: Vector<N>,
    states: usize,
    a: Samples,
    b: Samples,
    jacobian: Option<Lu<N>>,
    growth: f64,
}

impl<const N: usize, const M: usize> Euler<N, M> {
    /// Step 2 of Algorithm 2, done once: the system is linear, so the difference of two shots is the unforced
    /// shot from (0, eᵢ) whatever the iterate.
    fn new(problem: &Problem, grid: &Grid) -> Self {
        let (states, controls) = (problem.states(), problem.controls());
        let (a, b) = (Samples::matrix(&problem.a, grid), Samples::matrix(&problem.b, grid));
        let mut euler = Self { grid: *grid, x0: Vector::ZERO, states, a, b, jacobian: None, growth: 0.0 };

        let zero = Trajectory::zeros(grid.nodes(), states, controls);
        let (mut shot, mut costate) = (zero.clone(), zero.x.clone());
        let mut jacobian = Matrix::<N, N>::IDENTITY;
        for j in 0..states {
            euler.shoot(&zero, &Matrix::<N, N>::IDENTITY[j].0, &mut shot, &mut costate);
            for i in 0..states {
                jacobian[i][j] = shot.x[grid.intervals][i];
            }
            euler.growth = euler.growth.max(magnitude(&costate[grid.intervals]));
        }
        euler.x0 = Vector::padded(&problem.x0);
        euler.jacobian = Lu::new(&jacobian);
        euler
    }

    fn padded<const C: usize>(&self, entries: &[f64]) -> Matrix<N, C> {
        let mut matrix = Matrix::ZERO;
        for (i, row) in entries.chunks_exact(entries.len() / self.states).enumerate() {
            matrix[i] = Vector::padded(row);
        }
        matrix
    }
}

impl<const N: usize, const M: usize> Shooting for Euler<N, M> {
    #[inline(never)]
    fn shoot(
        &self,
        point: &Trajectory,
        initial_costate: &[f64],
        shot: &mut Trajectory,
        costate: &mut Series,
    ) {
        let h = self.grid.step();
        let varies = self.a.varies() || self.b.varies();
        let (mut a, mut b) = (Matrix::<N, N>::ZERO, Matrix::<N, M>::ZERO);
        let (mut x, mut lambda) = (self.x0, Vector::<N>::padded(initial_costate));
        for k in 0..self.grid.nodes() {
            if k == 0 || varies {
                (a, b) = (self.padded(self.a.at(k)), self.padded(self.b.at(k)));
            }
            let v = Vector::<M>::padded(&point.u[k]) - b.tr_apply(&lambda);
            store(&x, &mut shot.x[k]);
            store(&v, &mut shot.u[k]);
            store(&lambda, &mut costate[k]);

            let x_rate = a.apply(&x) + b.apply(&v);
            let lambda_rate = Vector::padded(&point.x[k]) - x - a.tr_apply(&lambda);
            x += x_rate * h;
            lambda += lambda_rate * h;
        }
    }

    fn aim(&self, shift: &[f64]) -> Option<Vec<f64>> {
        let change = self.jacobian.as_ref()?.solve(&Vector::padded(shift));
        Some(change.0[..self.states].to_vec())
    }

    fn growth(&self) -> f64 {
        self.growth
    }
}

/// Writes a vector without its padding.
#[inline(always)]
fn store<const N: usize>(vector: &Vector<N>, row: &mut [f64]) {
    for i in 0..N {
        if let Some(slot) = row.get_mut(i) {
            *slot = vector[i];
        }
    }
}
