//! Checking a certificate of infeasibility.
//!
//! Let λ obey λ̇ = −Aᵀλ, with jumps νₖ at times tₖ. Along any trajectory of the dynamics,
//!
//! ```text
//! λ(t0)ᵀx0 + ∫ λᵀ(Bu + c) dt − Σ νₖᵀx(tₖ) − λ(tf)ᵀx(tf) = 0.
//! ```
//!
//! If the least value of the left side over the box is positive, no trajectory lies in the box. A constraint's atom y
//! is a jump of y times its factors on the states, and adds y times its factors on the controls to Bᵀλ.

use super::bounds::node_limits;
use super::constraints::held;
use super::interval::{Interval, control_ends};
use crate::problem::timeline::Timeline;
use crate::{Certificate, Problem, Solution};

/// Rounding never leaves an exact zero against a missing bound. So a component without one is taken to stay within
/// this many times its size in the closest trajectory.
const FAR: f64 = 1e5;
/// A defect in the adjoint equation is charged at this many times that size.
const NEAR: f64 = 100.0;

/// A sum, with the size of its terms.
#[derive(Default)]
struct Ledger {
    value: f64,
    terms: f64,
    /// What a control that switches inside an interval takes off the value, for each interval where one does.
    switches: Vec<(usize, f64)>,
}

impl Ledger {
    fn add(&mut self, term: f64) {
        self.value += term;
        self.terms += term.abs();
    }

    /// −νx at its least between the limits.
    fn add_jump(&mut self, jump: f64, limits: [f64; 2], far: f64) {
        if jump != 0.0 {
            self.add(-jump * within(limits[usize::from(jump > 0.0)], far));
        }
    }

    /// ∫ (Bᵀλ)ⱼuⱼ at its least between the limits.
    fn add_control(&mut self, interval: &Interval, [k, j]: [usize; 2], far: f64) {
        let (slopes, [lower, upper]) = (
            interval.control_slopes(j),
            interval.control_limits(j).map(|ends| ends.map(|limit| within(limit, far))),
        );
        (0..2)
            .for_each(|end| self.add(slopes[end] * if slopes[end] > 0.0 { lower[end] } else { upper[end] }));
        // Where Bᵀλ changes sign inside the interval, a control that switches does better than a straight one.
        let (early, late) = (4.0 * slopes[0] - 2.0 * slopes[1], 4.0 * slopes[1] - 2.0 * slopes[0]);
        if interval.control_values() > 1 && early * late < 0.0 && upper[0] < far && lower[0] > -far {
            let area = 0.5 * (early * early + late * late) / (early - late).abs();
            let gain = 0.5 * (upper[0] - lower[0]) * (area - slopes[0].abs() - slopes[1].abs());
            self.add(-gain);
            self.switches.push((k, gain));
        }
    }
}

/// The margin, and the intervals in which a switch takes the most from it.
pub(super) fn margin(
    problem: &Problem,
    timeline: &Timeline,
    closest: &Solution,
    certificate: &Certificate,
) -> (f64, Vec<usize>) {
    let (
        t,
        Certificate {
            costate,
            node_multipliers: jumps,
            inner_multipliers,
            constraint_multipliers: atoms,
            ..
        },
    ) = (&closest.t, certificate);
    let (n, last) = (problem.states(), t.len() - 1);
    let mut interval = Interval::new(problem, timeline, closest, false);
    let peaks: Vec<f64> = (0..n).map(|i| closest.x.peak(i)).collect();
    let runaway = unchecked_runaway(problem, closest, &peaks, &mut interval);
    let far_x = |i: usize| (FAR * peaks[i]).max(NEAR * runaway[i]);
    // An idle control is sized by what it would take to move the states.
    let far_u = |j: usize| {
        let lever =
            |i: usize| problem.b.at(i, j, 0.47 * t[0] + 0.53 * problem.tf).abs() * (problem.tf - t[0]);
        let needed = (0..n).map(|i| peaks[i] / lever(i)).filter(|&u| u > 0.0).reduce(f64::min);
        FAR * needed.filter(|u| u.is_finite()).unwrap_or(0.0).max(closest.u.peak(j))
    };
    let (far_u, origin): (Vec<f64>, _) = ((0..problem.controls()).map(far_u).collect(), vec![0.0; n]);
    let mut ledger = Ledger::default();
    for i in 0..n {
        let (at_start, at_end) = (costate[0][i] + jumps[0][i], costate[last][i]);
        ledger.add_jump(jumps[0][i], node_limits(problem, timeline, t, 0, i), far_x(i));
        if problem.periodic && problem.is_start_free[i] {
            ledger.add(-(at_start - at_end).abs() * far_x(i));
            continue;
        }
        ledger.add(if problem.is_start_free[i] {
            -at_start.abs() * far_x(i)
        } else {
            at_start * problem.x0[i]
        });
        ledger.add(problem.xf[i].map_or(-at_end.abs() * far_x(i), |target| -at_end * target));
    }
    let far_constraint = |which: usize| {
        let fars = (0..n).map(far_x).chain(far_u.iter().copied()).enumerate();
        fars.map(|(on, far)| problem.constraint_lever(which, on) * far).sum::<f64>()
    };
    let far_constraints: Vec<f64> = (0..problem.constraints.len()).map(far_constraint).collect();
    for k in 0..last {
        let end: Vec<f64> = (0..n).map(|i| costate[k + 1][i] + jumps[k + 1][i]).collect();
        interval.forward(k, &origin, &|_| [0.0; 2]);
        interval.backward(&end, inner_multipliers, atoms);
        for (which, &far) in far_constraints.iter().enumerate() {
            let (held, stray) = held(problem, &interval, which, &atoms[k][3 * which..][..3]);
            held.iter().for_each(|held| ledger.add_jump(held.multiplier, held.limits, far));
            ledger.add(-stray * far);
        }
        ledger.add(interval.drift_work());
        for i in 0..n {
            ledger.add(-(costate[k][i] - interval.costate(i)).abs() * NEAR * peaks[i].max(runaway[i]));
            ledger.add_jump(jumps[k + 1][i], node_limits(problem, timeline, t, k + 1, i), far_x(i));
            if let Some(&time) = closest.discrete.inner_times.get(k) {
                ledger.add_jump(
                    inner_multipliers[k][i],
                    [problem.x_min.at(i, 0, time), problem.x_max.at(i, 0, time)],
                    far_x(i),
                );
            }
        }
        far_u.iter().enumerate().for_each(|(j, &far)| ledger.add_control(&interval, [k, j], far));
    }
    let worst = ledger.switches.iter().fold(0.0, |worst: f64, (_, gain)| worst.max(*gain));
    (
        ledger.value / ledger.terms,
        ledger.switches.iter().filter(|(_, gain)| *gain > 0.01 * worst).map(|(k, _)| *k).collect(),
    )
}

/// An unstable state that overpowers its controls can be feasible and yet far larger than the closest trajectory.
/// Returns how far the states run once the controls are clipped to their bounds, or zero if a constraint rules
/// that motion out.
fn unchecked_runaway(
    problem: &Problem,
    closest: &Solution,
    sizes: &[f64],
    interval: &mut Interval,
) -> Vec<f64> {
    let (mut x, mut reach) = (closest.x[0].to_vec(), vec![0.0_f64; sizes.len()]);
    let (mut growth, mut violation) = (0.0_f64, 0.0_f64);
    for (k, ends) in closest.t.windows(2).enumerate() {
        let clipped =
            |j: usize, u: f64| u.max(problem.u_min.at(j, 0, ends[0])).min(problem.u_max.at(j, 0, ends[0]));
        interval.forward(k, &x, &|j| control_ends(closest, k, j).map(|u| clipped(j, u)));
        let is_over = ends[1] == problem.tf || growth > 1e100;
        for i in 0..x.len() {
            x[i] = interval.state(interval.parts(), i);
            reach[i] = reach[i].max(x[i].abs());
            let miss = problem.xf[i].filter(|_| is_over).map_or(0.0, |target| (x[i] - target).abs());
            let outside =
                (problem.x_min.at(i, 0, ends[1]) - x[i]).max(x[i] - problem.x_max.at(i, 0, ends[1]));
            if sizes[i] > 0.0 {
                growth = growth.max(x[i].abs() / sizes[i]);
                violation = violation.max(miss.max(outside) / sizes[i]);
            }
        }
        if is_over {
            break;
        }
    }
    if violation > 1e-3 * growth { vec![0.0; sizes.len()] } else { reach }
}

/// A bound, or ±`far` in place of a missing or more distant one.
fn within(limit: f64, far: f64) -> f64 {
    if limit.is_finite() && far == 0.0 { limit } else { limit.min(far).max(-far) }
}
