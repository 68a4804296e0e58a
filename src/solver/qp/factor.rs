//! One stage of the Riccati recursion: the Hessian of the cost to go, factored.

use crate::linalg::{Matrix, Triangle, Vector};
use crate::solver::stages::stage::Stage;

/// A pivot that is this share of its diagonal entry has lost six digits, if that entry was formed as a sum.
const CANCELLED: f64 = 1e-6;

/// The Hessian of the cost to go from a node, in the inputs and then the state, as UᵀDU.
#[derive(Clone, Copy)]
pub(super) struct Factor<const N: usize, const M: usize> {
    pub inputs: Triangle<M>,
    /// The rest of the inputs' rows of U.
    pub coupling: Matrix<M, N>,
    /// P, which is what remains once the inputs are eliminated.
    pub cost_to_go: Triangle<N>,
    /// p.
    pub slope: Vector<N>,
}

/// How the outputs and the next node's P join a stage's own cost.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Joining {
    /// Into one matrix, which is then factored.
    Sum,
    /// Row by row into the factor. That takes twice the work, and subtracts nothing.
    Rotation,
}

impl<const N: usize, const M: usize> Factor<N, M> {
    pub const ZERO: Self = Self {
        inputs: Triangle::ZERO,
        coupling: Matrix::ZERO,
        cost_to_go: Triangle::ZERO,
        slope: Vector::ZERO,
    };

    /// Factors the stage's cost, its weights and the next node's P. Without `with_cost`, only the inputs cost anything.
    #[inline(always)]
    pub fn set(
        &mut self,
        stage: &Stage<N, M>,
        with_cost: bool,
        weights: &[f64],
        next: &Triangle<N>,
        joining: Joining,
    ) {
        let (q, mut s) = if with_cost { (stage.q, stage.s) } else { (Matrix::ZERO, Matrix::ZERO) };
        let mut q = q.plus_diagonal(&Vector::read(weights));
        let mut r = stage.r.plus_diagonal(&Vector::read(&weights[N..]));
        let outputs = || stage.rows.iter().zip(&weights[N + M..]).filter(|(_, weight)| **weight != 0.0);
        let (on_state, on_inputs) = (next.times(&stage.a), next.times(&stage.b));
        if joining == Joining::Sum {
            for (&(on_state, on_inputs), &weight) in outputs() {
                add_squares(
                    &mut q,
                    &mut s,
                    &mut r,
                    Vector([weight]),
                    &Matrix([on_state]),
                    &Matrix([on_inputs]),
                );
            }
            add_squares(&mut q, &mut s, &mut r, next.pivots, &on_state, &on_inputs);
        }
        self.eliminate(q, s, r);
        if joining == Joining::Rotation {
            for (&(on_state, on_inputs), &weight) in outputs() {
                self.rotate_in(Vector([weight]), Matrix([on_state]), Matrix([on_inputs]));
            }
            self.rotate_in(next.pivots, on_state, on_inputs);
        }
    }

    #[inline(always)]
    fn eliminate(&mut self, mut q: Matrix<N, N>, mut s: Matrix<M, N>, r: Matrix<M, M>) {
        let diagonal = q.diagonal();
        self.inputs = Triangle::new(&r, &r.diagonal());
        for k in 0..M {
            let pivot = self.inputs.pivots[k];
            for j in 0..k {
                s[k] = s[k] - s[j] * self.inputs.rows[j][k];
            }
            self.coupling[k] = s[k] * if pivot == 0.0 { 0.0 } else { 1.0 / pivot };
        }
        q.add_tr_product(-1.0, &self.coupling, &s);
        self.cost_to_go = Triangle::new(&q, &diagonal);
    }

    /// Adds ½ weight (on_stateᵀδx + on_inputsᵀδv)² for each row.
    #[inline(always)]
    fn rotate_in<const K: usize>(
        &mut self,
        mut weights: Vector<K>,
        mut on_state: Matrix<K, N>,
        on_inputs: Matrix<K, M>,
    ) {
        self.inputs.add_beside(&mut weights, on_inputs, &mut self.coupling, &mut on_state);
        self.cost_to_go.add(weights, on_state);
    }

    /// Whether a sum would lose a pivot's digits, as it does beside a constraint that is held stiffly.
    #[inline(always)]
    pub fn needs_rotation(&self) -> bool {
        let Self { inputs, coupling, cost_to_go, .. } = self;
        let of_inputs = inputs.rows.weighted_squares(&inputs.pivots);
        let of_states =
            coupling.weighted_squares(&inputs.pivots) + cost_to_go.rows.weighted_squares(&cost_to_go.pivots);
        inputs.has_pivot_below(&(of_inputs * CANCELLED))
            | cost_to_go.has_pivot_below(&(of_states * CANCELLED))
    }

    /// The best δv for this δx, where `shift` is what the gradient asks for.
    #[inline(always)]
    pub fn feedback(&self, dx: &Vector<N>, shift: Vector<M>) -> Vector<M> {
        self.inputs.solve_upper(-(shift + self.coupling.apply(dx)))
    }
}

/// Adds the Hessian of ½ Σ weightᵢ (on_stateᵢᵀδx + on_inputsᵢᵀδv)² to the blocks Q, S and R.
#[inline(always)]
fn add_squares<const N: usize, const M: usize, const K: usize>(
    q: &mut Matrix<N, N>,
    s: &mut Matrix<M, N>,
    r: &mut Matrix<M, M>,
    weights: Vector<K>,
    on_state: &Matrix<K, N>,
    on_inputs: &Matrix<K, M>,
) {
    let by_state = on_state.rows_times(&weights);
    q.add_tr_product(1.0, on_state, &by_state);
    s.add_tr_product(1.0, on_inputs, &by_state);
    r.add_tr_product(1.0, on_inputs, &on_inputs.rows_times(&weights));
}
