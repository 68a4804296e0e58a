//! The end points, the bounds and complementarity, at the nodes and between them.

use super::constraints;
use super::interval::{Interval, control_ends};
use super::sizes::{BULGE, CORNER, Sizes, distance, relative};
use crate::linalg::{add_multiple, larger};
use crate::problem::timeline::{Cell, Timeline};
use crate::{Problem, Solution};

pub(super) struct Bounds<'a> {
    problem: &'a Problem,
    timeline: &'a Timeline,
    solution: &'a Solution,
    sizes: &'a Sizes,
    states: Vec<usize>,
    controls: Vec<usize>,
    /// The furthest that anything lies outside.
    pub excess: f64,
    /// The intervals inside which something does, and how far.
    pub breaches: Vec<(usize, f64)>,
    /// For each state and then each constraint, the sum of multiplier × slack and of the multipliers. A multiplier on a missing bound makes
    /// the first infinite.
    work: Vec<[f64; 2]>,
}

impl<'a> Bounds<'a> {
    pub fn new(
        problem: &'a Problem,
        timeline: &'a Timeline,
        solution: &'a Solution,
        sizes: &'a Sizes,
    ) -> Self {
        let states = (0..problem.states())
            .filter(|&i| problem.x_min.is_bound(i) || problem.x_max.is_bound(i))
            .collect();
        let controls = (0..problem.controls())
            .filter(|&j| problem.u_min.is_bound(j) || problem.u_max.is_bound(j))
            .collect();
        let work = vec![[0.0; 2]; problem.states() + problem.constraints.len()];
        let mut bounds = Self {
            problem,
            timeline,
            solution,
            sizes,
            states,
            controls,
            excess: 0.0,
            breaches: Vec::new(),
            work,
        };
        bounds.add_node(0);
        bounds
    }

    /// Interval k, which has been integrated, and the node after it.
    pub fn add(&mut self, k: usize, interval: &Interval) {
        let (Problem { u_min, u_max, x_min, x_max, t0, tf, .. }, parts) = (self.problem, interval.parts());
        let time = |part: usize| interval.span.time(part as f64 / parts as f64, tf - t0);
        let mut excess = 0.0;
        for &j in &self.controls {
            let (ends, [lower, upper], size) =
                (control_ends(self.solution, k, j), interval.control_limits(j), self.sizes.u[j]);
            let mut outside =
                (0..2).fold(0.0, |most, end| larger(most, distance(ends[end], [lower[end], upper[end]])));
            let is_curved = interval.control_values() > 1 && (u_min.varies_at(j, 0) || u_max.varies_at(j, 0));
            for along in [0.1, 0.3, 0.5, 0.7, 0.9].into_iter().filter(|_| is_curved) {
                let limits = [u_min, u_max].map(|bound| bound.at(j, 0, interval.span.time(along, tf - t0)));
                outside =
                    larger(outside, distance(ends[0] + (ends[1] - ends[0]) * along, limits) - CORNER * size);
            }
            excess = larger(excess, relative(outside, size));
        }
        let inner = interval.inner_part();
        for (part, &i) in (1..parts).flat_map(|part| self.states.iter().map(move |i| (part, i))) {
            let (value, limits) =
                (interval.state(part, i), [x_min, x_max].map(|bound| bound.at(i, 0, time(part))));
            let allowed = if inner == Some(part) { 0.0 } else { BULGE };
            excess = larger(excess, relative(distance(value, limits), self.sizes.room(k + 1, i)) - allowed);
        }
        for (which, &size) in self.sizes.constraints.iter().enumerate() {
            let atoms = &self.solution.discrete.constraint_multipliers[k][3 * which..][..3];
            let measured = constraints::measure(self.problem, interval, which, atoms, size);
            excess = larger(excess, measured.excess);
            add_multiple(&mut self.work[self.problem.states() + which], 1.0, &measured.work);
        }
        self.excess = larger(self.excess, excess);
        self.breaches.extend((excess > 1e-9).then_some((k, excess)));
        if let Some(part) = inner {
            for (i, &multiplier) in
                self.solution.discrete.inner_multipliers[k].iter().enumerate().filter(|(_, y)| **y != 0.0)
            {
                self.add_work(
                    i,
                    multiplier,
                    interval.state(part, i),
                    [x_min, x_max].map(|bound| bound.at(i, 0, time(part))),
                );
            }
        }
        self.add_node(k + 1);
    }

    fn add_node(&mut self, k: usize) {
        let (Problem { u_min, u_max, .. }, Solution { t, x, u, discrete, .. }) =
            (self.problem, self.solution);
        for &j in &self.controls {
            let outside = distance(u[k][j], [u_min, u_max].map(|bound| bound.at(j, 0, t[k])));
            self.excess = larger(self.excess, relative(outside, self.sizes.u[j]));
        }
        for (i, &multiplier) in discrete.node_multipliers[k].iter().enumerate() {
            if multiplier != 0.0 || self.states.contains(&i) {
                let limits = node_limits(self.problem, self.timeline, t, k, i);
                self.excess = larger(self.excess, relative(distance(x[k][i], limits), self.sizes.room(k, i)));
                self.add_work(i, multiplier, x[k][i], limits);
            }
        }
    }

    fn add_work(&mut self, i: usize, multiplier: f64, value: f64, limits: [f64; 2]) {
        if multiplier != 0.0 {
            self.work[i][0] += (multiplier * (limits[usize::from(multiplier > 0.0)] - value)).abs();
            self.work[i][1] += multiplier.abs();
        }
    }

    pub fn complementarity(&self) -> f64 {
        let Sizes { x, costate, constraints, cost, .. } = self.sizes;
        let states = x.iter().zip(costate).map(|(x, costate)| (x, costate * x));
        let of_one = |([work, total], (size, cost)): (&[f64; 2], (&f64, f64))| {
            relative(*work, total * size + 0.01 * cost)
        };
        self.work
            .iter()
            .zip(states.chain(constraints.iter().map(|size| (size, *cost))))
            .map(of_one)
            .fold(0.0, larger)
    }

    /// The state bounds' and the constraints' share of the duality gap.
    pub fn gap(&self) -> f64 {
        self.work.iter().map(|[work, _]| work).sum()
    }

    pub fn end_points(&self) -> f64 {
        let (Problem { x0, xf, .. }, x) = (self.problem, &self.solution.x);
        let miss = |i: usize| {
            let start = if self.problem.is_start_free[i] { x[0][i] } else { x0[i] };
            let target = xf[i].or(self.problem.periodic.then_some(start));
            let at_end = target.map_or(0.0, |target| relative(x[x.len() - 1][i] - target, self.sizes.x[i]));
            larger(relative(x[0][i] - start, start.abs() + self.sizes.room(0, i)), at_end)
        };
        (0..x0.len()).map(miss).fold(0.0, larger)
    }
}

/// A state's limits at node k. Where a bound jumps, its tighter side.
pub(super) fn node_limits(problem: &Problem, timeline: &Timeline, t: &[f64], k: usize, i: usize) -> [f64; 2] {
    let at = |time: f64| [problem.x_min.at(i, 0, time), problem.x_max.at(i, 0, time)];
    if !timeline.is_break(t[k]) {
        return at(t[k]);
    }
    let side = |k: usize, along: f64| {
        at(Cell { start: t[k], end: t[k + 1], width: t[k + 1] - t[k] }.time(along, problem.tf - problem.t0))
    };
    let (before, after) = (side(k - 1, 1.0), side(k, 0.0));
    [before[0].max(after[0]), before[1].min(after[1])]
}
