//! Sizes for a problem whose optimum without bounds may not exist, read from its data.
//!
//! They give a damping: a weight on the controls and on a free start that is about as stiff as the cost. In full, it
//! makes a least-squares problem to measure the scales on. A trace of it then picks, among optima, that of least effort.

use crate::linalg::dot;
use crate::problem::{Coefficient, When};
use crate::solver::qp::program::{Additions, Program};
use crate::solver::tuning::{DAMPING, HELD_AT_ZERO, LEAST_COST, LOOSE_BOUND};
use crate::{Problem, Series};

#[derive(Clone)]
pub(super) struct Natural {
    /// Of each state, and then of each control.
    sizes: Vec<f64>,
    /// The size of the cost as the data suggest it, and as an optimum has shown it.
    expected: f64,
    cost: f64,
    time_cost: f64,
    /// The share of the damping that a solve keeps.
    pub share: f64,
}

impl Natural {
    /// `time_cost` is what the horizon costs at the margin, if it is free. `None` for a problem that needs no damping.
    pub fn new(problem: &Problem, time_cost: f64) -> Option<Self> {
        (!problem.is_least_squares() || problem.is_start_free.contains(&true)).then_some(())?;
        let n = problem.states();
        let (reach, mentioned): (Vec<Vec<f64>>, _) =
            ((0..problem.controls()).map(|j| reach(problem, j)).collect(), mentioned(problem));
        let controls: Vec<f64> =
            (0..reach.len()).map(|j| control_size(problem, j, &reach[j], &mentioned)).collect();
        let state_size =
            |i: usize| match (mentioned[i], reach.iter().zip(&controls).map(|(reach, u)| reach[i] * u).sum())
            {
                (0.0, 0.0) => 1.0,
                (0.0, reached) => reached,
                (size, _) => size,
            };
        let sizes: Vec<f64> = (0..n).map(state_size).chain(controls.iter().copied()).collect();
        let expected = cost_at(problem, &sizes) + time_cost;
        let expected = if expected > 0.0 { expected } else { 1.0 };
        Some(Self { sizes, expected, cost: expected, time_cost, share: DAMPING })
    }

    /// The same damping, for a trajectory that has gone as far as that lets it.
    pub fn far_off(self) -> Self {
        let (sizes, cost) =
            (self.sizes.iter().map(|size| size / self.share).collect(), self.cost / self.share);
        Self { sizes, expected: cost, cost, time_cost: 0.0, share: 1.0 }
    }

    /// The damping in full.
    pub fn to_measure(&self, problem: &Problem) -> Additions {
        Additions { least_cost: self.cost, ..self.damping(problem, 1.0, !problem.is_least_squares()) }
    }

    /// Its share, where the cost may leave a choice.
    pub fn to_solve(&self, problem: &Problem) -> Additions {
        let least_cost = if problem.is_least_squares() { 0.0 } else { LEAST_COST * self.expected };
        Additions { least_cost, ..self.damping(problem, self.share, !problem.is_r_definite) }
    }

    fn damping(&self, problem: &Problem, share: f64, with_controls: bool) -> Additions {
        let (states, controls) = self.sizes.split_at(problem.states());
        let weight = |size: &f64| share * self.cost / (size * size);
        let controls = controls.iter().filter(|_| with_controls);
        Additions {
            start_damping: states
                .iter()
                .zip(&problem.is_start_free)
                .map(|(size, &is_free)| f64::from(is_free) * weight(size))
                .collect(),
            control_damping: controls.map(|size| weight(size) / (problem.tf - problem.t0)).collect(),
            ..Additions::default()
        }
    }

    /// Takes an optimum's sizes where they are far from these. Small changes would only move the optimum about.
    pub fn learn_from(&mut self, problem: &Problem, program: &Program, optimum: &Series, magnitude: f64) {
        let (layout, mut peaks) = (&program.layout, vec![0.0_f64; self.sizes.len()]);
        for (column, i) in layout.columns().take(layout.states + layout.inputs()) {
            let (least, most) = optimum.extremes(column, program.mesh.len());
            peaks[i] = peaks[i].max(-least).max(most);
        }
        // The data can suggest far too much over a long horizon, but a cost that is held at zero says nothing.
        let shown = cost_at(problem, &peaks);
        if (HELD_AT_ZERO * self.expected..self.expected).contains(&shown) {
            self.expected = shown;
        }
        for (size, peak) in self.sizes.iter_mut().zip(peaks).filter(|(size, peak)| *peak > 3.0 * **size) {
            *size = peak;
        }
        let cost = magnitude - program.damping_cost(optimum) - program.additions.least_cost;
        let cost = cost + self.time_cost + LEAST_COST * self.expected;
        if !(0.1..10.0).contains(&(cost / self.cost)) {
            self.cost = cost;
        }
    }
}

/// The sum of the magnitudes of the cost's terms, if the states and controls stayed at these sizes.
fn cost_at(problem: &Problem, sizes: &[f64]) -> f64 {
    let Problem { q, r, qf, x_cost, u_cost, fuel_cost, xf_cost, t0, tf, .. } = problem;
    let (states, controls) = sizes.split_at(problem.states());
    let entry = |data: &Coefficient, i: usize, j: usize| (tf - t0) * peak(problem, data, i, j);
    let of_state = |(i, x): (usize, &f64)| {
        x * (entry(x_cost, i, 0) + xf_cost.at(i, 0, *tf).abs() + x * (entry(q, i, i) + qf.at(i, i, *tf)))
    };
    let of_control =
        |(j, u): (usize, &f64)| u * (entry(u_cost, j, 0) + entry(fuel_cost, j, 0) + u * entry(r, j, j));
    states.iter().enumerate().map(of_state).chain(controls.iter().enumerate().map(of_control)).sum()
}

/// The largest finite magnitude of an entry.
fn peak(problem: &Problem, data: &Coefficient, i: usize, j: usize) -> f64 {
    problem.sample_times().map(|t| data.at(i, j, t).abs()).filter(|size| size.is_finite()).fold(0.0, f64::max)
}

/// The time for which a state remembers a push.
fn memory(problem: &Problem, i: usize) -> f64 {
    1.0 / (1.0 / (problem.tf - problem.t0) + problem.own_rate(i, 0.47 * problem.t0 + 0.53 * problem.tf))
}

/// About how far a unit of one control moves each state.
fn reach(problem: &Problem, control: usize) -> Vec<f64> {
    spread(problem, &|i| peak(problem, &problem.b, i, control) * memory(problem, i))
}

/// Gives each state that has no size the one that the others drive it to.
fn spread(problem: &Problem, own: &dyn Fn(usize) -> f64) -> Vec<f64> {
    let n = problem.states();
    let mut sizes: Vec<f64> = (0..n).map(own).collect();
    for i in (0..n).cycle().take(n * n) {
        if sizes[i] == 0.0 {
            sizes[i] =
                memory(problem, i) * (0..n).map(|j| peak(problem, &problem.a, i, j) * sizes[j]).sum::<f64>();
        }
    }
    sizes
}

/// How far from zero the data put each state, or zero.
fn mentioned(problem: &Problem) -> Vec<f64> {
    let Problem { x0, xf, x_ref, c, x_min, x_max, .. } = problem;
    spread(problem, &|i| {
        let given = [x0[i].abs(), xf[i].unwrap_or(0.0).abs(), peak(problem, x_ref, i, 0)];
        let forced =
            [peak(problem, c, i, 0) * memory(problem, i), kept_from_zero(problem, [x_min, x_max], i, None)];
        given.into_iter().chain(forced).fold(0.0, f64::max)
    })
}

/// How far from zero two limits keep a value, at all times or for one constraint.
fn kept_from_zero(
    problem: &Problem,
    [min, max]: [&Coefficient; 2],
    i: usize,
    constraint: Option<usize>,
) -> f64 {
    let times =
        problem.sample_times().map(|t| constraint.map_or(t, |which| problem.constraint_time(which, t)));
    times.map(|t| min.at(i, 0, t).max(-max.at(i, 0, t))).fold(0.0, f64::max)
}

/// Its bounds, unless they are missing or far wider than it takes to move the states as far as the data suggest.
fn control_size(problem: &Problem, j: usize, reach: &[f64], mentioned: &[f64]) -> f64 {
    let Problem { u_min, u_max, x_min, x_max, constraints, .. } = problem;
    let n = problem.states();
    let lever = |which: usize| {
        let levers: Vec<f64> = (0..n).map(|i| problem.constraint_lever(which, i)).collect();
        dot(&levers, reach) + problem.constraint_lever(which, n + j)
    };
    let limits = |which: usize| [&constraints[which].min, &constraints[which].max];
    let widest =
        |[min, max]: [&Coefficient; 2], i: usize| peak(problem, min, i, 0).max(peak(problem, max, i, 0));
    let needs = (0..n).map(|i| mentioned[i] / reach[i]).chain(
        (0..constraints.len())
            .map(|which| kept_from_zero(problem, limits(which), 0, Some(which)) / lever(which)),
    );
    let always = (0..constraints.len()).filter(|&which| constraints[which].at == When::Always);
    let rooms = (0..n)
        .map(|i| widest([x_min, x_max], i) / reach[i])
        .chain(always.map(|which| widest(limits(which), 0) / lever(which)));
    let (needed, bound) =
        (geometric_mean(needs).or_else(|| geometric_mean(rooms)), widest([u_min, u_max], j));
    let size = match needed {
        Some(needed) if u_min.is_bound(j) && u_max.is_bound(j) => bound.min(LOOSE_BOUND * needed),
        Some(needed) => needed.max(bound.min(LOOSE_BOUND * needed)),
        None => bound,
    };
    Some(size.max(kept_from_zero(problem, [u_min, u_max], j, None))).filter(|&size| size > 0.0).unwrap_or(1.0)
}

/// Of those values that are positive and finite.
fn geometric_mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let logarithms: Vec<f64> = values.map(libm::log).filter(|logarithm| logarithm.is_finite()).collect();
    (!logarithms.is_empty()).then(|| libm::exp(logarithms.iter().sum::<f64>() / logarithms.len() as f64))
}
