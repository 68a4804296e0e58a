//! The control that minimises the Hamiltonian when nothing bounds it.

use super::Subject;
use super::entries::sample_times;
use crate::linalg::{Matrix, Triangle, Vector};
use crate::plot::trace::{Column, Trace};
use crate::problem::limits::MAX_CONTROLS;

const SAMPLES: usize = 400;

pub(super) fn label(subject: &Subject) -> &'static str {
    match (subject.problem.s.is_zero(), subject.problem.u_cost.is_zero()) {
        (true, true) => "−R⁻¹Bᵀλ",
        (false, true) => "−R⁻¹(Bᵀλ + Sᵀe)",
        (true, false) => "−R⁻¹(Bᵀλ + u_cost)",
        (false, false) => "−R⁻¹(Bᵀλ + Sᵀe + u_cost)",
    }
}

/// The law of the [`label`] over the window, a trace for each control; none without a costate or an inverse of R.
pub(super) fn unclipped_controls(subject: &Subject) -> Vec<Trace> {
    let (problem, curves) = (&subject.problem, &subject.curves);
    let (n, m) = (problem.states(), problem.controls());
    if !problem.is_r_definite || curves.costates.len() != n || curves.states.len() != n {
        return Vec::new();
    }
    let times = sample_times(problem, subject.window(), SAMPLES);
    let law_at = |&t: &f64| {
        let mut gradient = Vector::<MAX_CONTROLS>::ZERO;
        (0..m).for_each(|j| gradient[j] = problem.u_cost.at(j, 0, t));
        for i in 0..n {
            let (costate, error) =
                (curves.costates[i].at(t), curves.states[i].at(t) - problem.x_ref.at(i, 0, t));
            for j in 0..m {
                gradient[j] += problem.b.at(i, j, t) * costate + problem.s.at(i, j, t) * error;
            }
        }
        let weight = |i, j| if i < m && j < m { problem.r.at(i, j, t) } else { f64::from(i == j) };
        let weight = Matrix::from_fn(weight);
        Triangle::new(&weight, &weight.diagonal()).solve(gradient)
    };
    let rows: Vec<_> = times.iter().map(law_at).collect();
    let times = Column::new(times);
    (0..m).map(|j| Trace::graph(times.clone(), rows.iter().map(|row| -row[j]).collect())).collect()
}
