//! How large the terms are that add up to a curve. A sum that should be constant or zero keeps their error.

use super::Subject;
use crate::plot::range::Range;
use crate::plot::trace::Trace;

const SAMPLES: u8 = 32;

fn largest(subject: &Subject, size_at: &dyn Fn(f64) -> f64) -> f64 {
    let times = (0..=SAMPLES).map(|sample| subject.horizon().at(f64::from(sample) / f64::from(SAMPLES)));
    times.map(size_at).fold(Range::EMPTY, Range::with).magnitude()
}

/// Σ |weight(i) traces[i]| over the first `count`, at one time.
fn weighted(traces: &[Trace], count: usize, time: f64, weight: &dyn Fn(usize) -> f64) -> f64 {
    traces.iter().take(count).enumerate().map(|(i, trace)| (weight(i) * trace.at(time)).abs()).sum()
}

/// Those of λᵀẋ, which the running cost may cancel.
pub(super) fn of_hamiltonian(subject: &Subject) -> f64 {
    let Subject { problem, curves, .. } = subject;
    let (n, m) = (problem.states(), problem.controls());
    largest(subject, &|t| {
        let rate = |i| {
            weighted(&curves.states, n, t, &|j| problem.a.at(i, j, t))
                + weighted(&curves.controls, m, t, &|j| problem.b.at(i, j, t))
                + problem.c.at(i, 0, t).abs()
        };
        weighted(&curves.costates, n, t, &rate)
    })
}

pub(super) fn of_switching(subject: &Subject, control: usize) -> f64 {
    let Subject { problem, curves, .. } = subject;
    largest(subject, &|t| {
        weighted(&curves.costates, problem.states(), t, &|i| problem.b.at(i, control, t))
            + problem.u_cost.at(control, 0, t).abs()
    })
}

pub(super) fn of_constraint(subject: &Subject, index: usize) -> f64 {
    let Subject { problem, curves, .. } = subject;
    let constraint = &problem.constraints[index];
    largest(subject, &|t| {
        weighted(&curves.states, problem.states(), t, &|i| constraint.x.at(i, 0, t))
            + weighted(&curves.controls, problem.controls(), t, &|j| constraint.u.at(j, 0, t))
    })
}
