//! Checking a certificate of infeasibility.
//!
//! Let λ obey λ̇ = −Aᵀλ, with jumps νₖ at the nodes. Along any trajectory of the dynamics,
//!
//! ```text
//! λ(t0)ᵀx0 + ∫ λᵀ(Bu + c) dt − Σ νₖᵀx(tₖ) − λ(tf)ᵀx(tf) = 0.
//! ```
//!
//! If the least value of the left side over the box is positive, no trajectory lies in the box.

use super::interval::Interval;
use super::pointwise::pressed_limit;
use super::sizes::peaks;
use crate::linalg::Vector;
use crate::{Certificate, Method, Problem, Solution};

/// Rounding never leaves an exact zero against a missing bound. So every component is taken to stay within this
/// many times its size in the closest trajectory, and every defect is charged at that size.
const FAR: f64 = 1e5;

/// A sum, with the size of its terms.
#[derive(Default)]
struct Ledger {
    value: f64,
    terms: f64,
}

impl Ledger {
    fn add(&mut self, term: f64) {
        self.value += term;
        self.terms += term.abs();
    }
}

#[inline(never)]
pub(super) fn margin<const N: usize, const M: usize>(
    problem: &Problem,
    closest: &Solution,
    certificate: &Certificate,
) -> f64 {
    let (t, Certificate { costate, node_multipliers: jumps, .. }) = (&closest.t, certificate);
    let (x_peak, u_peak) = (peaks(&closest.x), peaks(&closest.u));
    let runaway = unchecked_runaway::<N, M>(problem, closest, &x_peak);
    let far_x = |i: usize| (FAR * x_peak[i]).max(100.0 * runaway[i]);
    // An idle control is sized by what it would take to move the states.
    let far_u = Vector::<M>::from_fn(|j| {
        let lever =
            |i: usize| problem.b.at(i, j, 0.47 * t[0] + 0.53 * problem.tf).abs() * (problem.tf - t[0]);
        let peak = |j: usize| {
            let needed = (0..problem.states()).map(|i| x_peak[i] / lever(i)).filter(|&u| u > 0.0);
            needed.reduce(f64::min).filter(|u| u.is_finite()).unwrap_or(0.0).max(u_peak[j])
        };
        if j < problem.controls() { FAR * peak(j) } else { 0.0 }
    });
    let mut interval = Interval::<N, M>::new(problem, Method::Auto, false);
    let mut ledger = Ledger::default();
    let last = t.len() - 1;
    for i in 0..problem.states() {
        ledger.add(costate[0][i] * problem.x0[i]);
        ledger.add(
            problem.xf[i].map_or(-costate[last][i].abs() * far_x(i), |target| -costate[last][i] * target),
        );
    }
    for k in 0..last {
        interval.move_to(t[k], t[k + 1]);
        let (start, end) =
            (Vector::padded(&costate[k]), Vector::padded(&costate[k + 1]) + Vector::padded(&jumps[k + 1]));
        let over = interval.integrate(&Vector::ZERO, &Vector::ZERO, &end);
        ledger.add(over.drift_work);
        for i in 0..problem.states() {
            ledger.add(-(start[i] - end[i] - over.costate_fall[i]).abs() * far_x(i));
            let jump = jumps[k + 1][i];
            if jump != 0.0 {
                ledger.add(-jump * within(pressed_limit(problem, t, k + 1, i, jump), far_x(i)));
            }
        }
        let (early, late) = (interval.b.tr_apply(&start), interval.b.tr_apply(&end));
        for j in 0..problem.controls() {
            let far = far_u[j];
            let [lower, upper] =
                [&problem.u_min, &problem.u_max].map(|limits| within(limits.at(j, 0, interval.time), far));
            let slope = over.control_slope[j];
            ledger.add(slope * if slope > 0.0 { lower } else { upper });
            // Where Bᵀλ changes sign inside the interval, a control that switches does better than a held one.
            if early[j] * late[j] < 0.0 && upper < far && lower > -far {
                let smaller = early[j].abs().min(late[j].abs());
                ledger.add(
                    -(upper - lower) * 0.5 * interval.width * smaller * smaller / (early[j] - late[j]).abs(),
                );
            }
        }
    }
    ledger.value / ledger.terms
}

/// An unstable state that overpowers its controls can be feasible and yet far larger than the closest trajectory.
/// Returns how far the states run once the controls are clipped to their bounds, or zero if a constraint rules
/// that motion out.
fn unchecked_runaway<const N: usize, const M: usize>(
    problem: &Problem,
    closest: &Solution,
    sizes: &[f64],
) -> Vector<N> {
    let mut interval = Interval::<N, M>::new(problem, Method::Auto, false);
    let (mut x, mut reach) = (Vector::padded(&problem.x0), Vector::ZERO);
    let (mut growth, mut violation) = (0.0_f64, 0.0_f64);
    for (ends, held) in closest.t.windows(2).zip(closest.discrete.held_controls.rows()) {
        interval.move_to(ends[0], ends[1]);
        let mut u = Vector::padded(held);
        for j in 0..problem.controls() {
            u[j] = u[j].max(problem.u_min.at(j, 0, interval.time)).min(problem.u_max.at(j, 0, interval.time));
        }
        x += interval.integrate(&x, &u, &Vector::ZERO).state_change;
        reach = reach.max(&x.abs());
        let is_over = ends[1] == problem.tf || growth > 1e100;
        for i in (0..problem.states()).filter(|&i| sizes[i] > 0.0) {
            let miss = problem.xf[i].filter(|_| is_over).map_or(0.0, |target| (x[i] - target).abs());
            let outside =
                (problem.x_min.at(i, 0, ends[1]) - x[i]).max(x[i] - problem.x_max.at(i, 0, ends[1]));
            growth = growth.max(x[i].abs() / sizes[i]);
            violation = violation.max(miss.max(outside) / sizes[i]);
        }
        if is_over {
            break;
        }
    }
    if violation > 1e-3 * growth { Vector::ZERO } else { reach }
}

/// A bound, or ±`far` in place of a missing or more distant one.
fn within(limit: f64, far: f64) -> f64 {
    if limit.is_finite() && far == 0.0 { limit } else { limit.min(far).max(-far) }
}
