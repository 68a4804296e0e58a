//! The conditions that link one time to the next: dynamics, adjoint equation and control law.

use super::interval::{Interval, read, read_vector};
use super::sizes::{Sizes, relative, worst};
use crate::linalg::Vector;
use crate::{Method, Problem, Series, Solution};

#[derive(Default)]
pub(super) struct Equations {
    pub dynamics: f64,
    pub adjoint: f64,
    pub transversality: f64,
    pub control_law: f64,
    /// The cost, integrated afresh.
    pub cost: f64,
    /// The largest Σ |λᵢxᵢ| at one time.
    pub work: f64,
    /// The share of the duality gap that comes from the dynamics and the controls.
    pub gap: f64,
}

#[inline(never)]
pub(super) fn measure<const N: usize, const M: usize>(
    problem: &Problem,
    solution: &Solution,
    costate: &Series,
    sizes: &Sizes,
) -> Equations {
    let (t, jumps) = (&solution.t, &solution.discrete.node_multipliers);
    let (x_size, u_size, costate_size) =
        (Vector::padded(&sizes.x), Vector::padded(&sizes.u), Vector::padded(&sizes.costate));
    let mut interval = Interval::<N, M>::new(problem, solution.method, true);
    let (mut dynamics, mut adjoint) = (Drift::new(), Drift::new());
    let mut found = Equations::default();
    let (mut state_terms, mut costate_terms, mut slope_terms) = (Vector::ZERO, Vector::ZERO, Vector::ZERO);
    let (mut x, mut lambda) = (Vector::padded(&solution.x[0]), Vector::padded(&costate[0]));
    for k in 0..t.len() - 1 {
        if interval.move_to(t[k], t[k + 1]) {
            (state_terms, costate_terms, slope_terms) = interval.terms(&x_size, &u_size, &costate_size);
        }
        let u = Vector::padded(&solution.discrete.held_controls[k]);
        let (next_x, next_lambda) = (Vector::padded(&solution.x[k + 1]), Vector::padded(&costate[k + 1]));
        let is_euler = solution.method == Method::Paper;
        let jump = Vector::padded(&jumps[if is_euler { k } else { k + 1 }]);
        let acting = if is_euler { lambda } else { next_lambda + jump };
        let over = interval.integrate(&x, &u, &acting);
        let defect = next_x - x - over.state_change;
        dynamics.add(defect, &state_terms);
        adjoint.add(lambda - next_lambda - jump - over.costate_fall, &costate_terms);
        found.cost += over.cost;
        found.work = worst(found.work, lambda.abs().dot(&x.abs()));
        found.gap += acting.dot(&defect);
        for j in 0..problem.controls() {
            // H is least where its slope vanishes, or where the bound downhill stops the control.
            let slope = over.control_slope[j];
            let downhill = if slope > 0.0 { &problem.u_min } else { &problem.u_max };
            let room = (downhill.at(j, 0, interval.time) - u[j]).abs();
            let (by_slope, by_room) = (relative(slope, slope_terms[j]), relative(room, u_size[j]));
            found.control_law = worst(found.control_law, if by_room < by_slope { by_room } else { by_slope });
            let curvature = interval.r[j][j] * interval.width;
            let descent = if room * curvature < slope.abs() { room } else { slope.abs() / curvature };
            found.gap += descent * (slope.abs() - 0.5 * curvature * descent);
        }
        (x, lambda) = (next_x, next_lambda);
    }
    let (final_weight, reference) =
        (read::<N, N>(&problem.qf, problem.tf), read_vector(&problem.x_ref, problem.tf));
    let pull = final_weight.apply(&(x - reference));
    let pull_terms = final_weight.abs().apply(&(x_size + reference.abs()));
    for i in (0..problem.states()).filter(|&i| problem.xf[i].is_none()) {
        found.transversality =
            worst(found.transversality, relative(lambda[i] - pull[i], costate_size[i] + pull_terms[i]));
    }
    found.cost += 0.5 * pull.dot(&(x - reference));
    Equations { dynamics: dynamics.residual(&x_size), adjoint: adjoint.residual(&costate_size), ..found }
}

/// The defects of a differential equation, step by step and added up. Small steps alone would hide a steady bias.
struct Drift<const N: usize> {
    largest_step: Vector<N>,
    sum: Vector<N>,
    largest_sum: Vector<N>,
    step_terms: Vector<N>,
    all_terms: Vector<N>,
}

impl<const N: usize> Drift<N> {
    fn new() -> Self {
        let zero = Vector::ZERO;
        Self { largest_step: zero, sum: zero, largest_sum: zero, step_terms: zero, all_terms: zero }
    }

    #[inline(always)]
    fn add(&mut self, defect: Vector<N>, terms: &Vector<N>) {
        self.sum += defect;
        self.largest_step = self.largest_step.max(&defect.abs());
        self.largest_sum = self.largest_sum.max(&self.sum.abs());
        self.step_terms = self.step_terms.max(terms);
        self.all_terms += *terms;
    }

    fn residual(&self, size: &Vector<N>) -> f64 {
        (0..N).fold(0.0, |residual, i| {
            // The final sum carries any NaN that the maxima passed over.
            let drift = relative(worst(self.sum[i].abs(), self.largest_sum[i]), size[i] + self.all_terms[i]);
            worst(residual, worst(drift, relative(self.largest_step[i], size[i] + self.step_terms[i])))
        })
    }
}
