//! The conditions that link one time to the next: dynamics, adjoint equation and control law.

use super::bounds::Bounds;
use super::interval::{Interval, control_ends};
use super::sizes::{Sizes, relative};
use crate::linalg::larger;
use crate::problem::timeline::Timeline;
use crate::{Method, Problem, Series, Solution};

/// A step's own terms count this share of what went before, which covers the rounding that it inherits.
const INHERITED: f64 = 1e-3;

/// Without a weight in R, a control's slope may have no terms. One that would cost this share of the cost counts as such.
const IDLE_SLOPE: f64 = 1e-2;

#[derive(Default)]
pub(super) struct Equations {
    pub dynamics: f64,
    pub adjoint: f64,
    pub transversality: f64,
    pub control_law: f64,
    /// The cost, integrated afresh, without what the horizon costs by itself.
    pub cost: f64,
    /// The share of the duality gap that comes from the dynamics and the controls.
    pub gap: f64,
}

/// Also shows each interval to `bounds`.
pub(super) fn measure(
    problem: &Problem,
    timeline: &Timeline,
    solution: &Solution,
    costate: &Series,
    sizes: &Sizes,
    bounds: &mut Bounds,
) -> Equations {
    let (n, x, jumps) = (problem.states(), &solution.x, &solution.discrete.node_multipliers);
    let is_euler = solution.method == Method::Paper;
    let mut interval = Interval::new(problem, timeline, solution, true);
    let (mut dynamics, mut adjoint, mut found) = (Drift::new(n), Drift::new(n), Equations::default());
    let [mut acting, mut x_sizes, mut costate_sizes] = std::array::from_fn(|_| vec![0.0; n]);
    for k in 0..solution.t.len() - 1 {
        for i in 0..n {
            // The paper's steps take the costate at their start, and its iteration bounds its errors by the peaks alone.
            (acting[i], x_sizes[i], costate_sizes[i]) = if is_euler {
                (costate[k][i], sizes.x[i], sizes.costate[i])
            } else {
                let acting = costate[k + 1][i] + jumps[k + 1][i];
                (
                    acting,
                    x[k][i].abs() + INHERITED * sizes.past_x[k + 1][i],
                    acting.abs() + INHERITED * sizes.future_costate[k][i],
                )
            };
        }
        interval.forward(k, &x[k], &|j| control_ends(solution, k, j));
        found.cost += interval.backward(
            &acting,
            &solution.discrete.inner_multipliers,
            &solution.discrete.constraint_multipliers,
        );
        interval.weigh_terms(&x_sizes, &sizes.u, &costate_sizes);
        for i in 0..n {
            let defect = x[k + 1][i] - interval.state(interval.parts(), i);
            dynamics.add(i, defect, x_sizes[i], interval.state_terms[i]);
            found.gap += acting[i] * defect;
            let arriving = if is_euler { costate[k + 1][i] + jumps[k][i] - acting[i] } else { 0.0 };
            adjoint.add(
                i,
                costate[k][i] - arriving - interval.costate(i),
                costate_sizes[i],
                interval.gradient_terms(i),
            );
        }
        for j in 0..problem.controls() {
            found.add_control_law(problem, &interval, control_ends(solution, k, j), j, sizes);
        }
        bounds.add(k, &interval);
    }
    found.add_end(problem, solution, costate, sizes);
    Equations { dynamics: dynamics.residual, adjoint: adjoint.residual, ..found }
}

impl Equations {
    /// H is least where its slope vanishes, or where the bound downhill stops the control. With fuel, that has to
    /// hold on each side of zero.
    fn add_control_law(
        &mut self,
        problem: &Problem,
        interval: &Interval,
        ends: [f64; 2],
        j: usize,
        sizes: &Sizes,
    ) {
        let (slopes, limits, curvature) =
            (interval.control_slopes(j), interval.control_limits(j), interval.control_curvature(j));
        let (prices, size, mut terms) =
            (interval.fuel_prices(j), sizes.u[j], interval.gradient_terms(problem.states() + j));
        let furthest = if problem.is_r_definite { f64::INFINITY } else { size };
        terms += IDLE_SLOPE * sizes.cost * interval.span.width
            / (furthest * (problem.tf - problem.t0)).max(f64::MIN_POSITIVE);
        for end in 0..interval.control_values() {
            let ([lower, upper], price) = (limits.map(|limit| limit[end]), prices[end]);
            self.cost += price * ends[end].abs();
            let sides = [
                (price, if price > 0.0 { lower.max(0.0) } else { lower }, upper),
                (-price, lower, upper.min(0.0)),
            ];
            for (price, least, most) in sides.into_iter().take(1 + usize::from(price > 0.0)) {
                let (slope, value) = (slopes[end] + price, ends[end].max(least).min(most));
                let room = larger(0.0, if slope > 0.0 { value - least } else { most - value });
                let (by_slope, by_room) = (relative(slope, terms + price.abs()), relative(room, size));
                self.control_law =
                    larger(self.control_law, if by_room < by_slope { by_room } else { by_slope });
                let room = room.min(furthest);
                let descent = if room * curvature <= slope.abs() { room } else { slope.abs() / curvature };
                self.gap += descent * (slope.abs() - 0.5 * curvature * descent);
            }
        }
    }

    fn add_end(&mut self, problem: &Problem, solution: &Solution, costate: &Series, sizes: &Sizes) {
        let (last, states) = (solution.t.len() - 1, 0..problem.states());
        let reference = |j: usize| problem.x_ref.at(j, 0, problem.tf);
        let error = |j: usize| solution.x[last][j] - reference(j);
        for i in states.clone() {
            let weight = |j: usize| problem.qf.at(i, j, problem.tf);
            let pull: f64 = states.clone().map(|j| weight(j) * error(j)).sum();
            let terms: f64 = states
                .clone()
                .map(|j| weight(j).abs() * (solution.x[last][j].abs() + reference(j).abs()))
                .sum();
            let own = if solution.method == Method::Paper {
                sizes.costate[i]
            } else {
                sizes.future_costate[last - 1][i]
            };
            let price = problem.xf_cost.at(i, 0, problem.tf);
            // What holds each end, beyond the cost. A free end has nothing, and a periodic state the same at both.
            let at_end = problem.xf[i].map_or(costate[last][i] - pull - price, |_| 0.0);
            let mass = solution.discrete.node_multipliers[0][i];
            let at_start = if problem.is_start_free[i] { costate[0][i] + mass } else { 0.0 };
            let (terms, whole) = (terms + price.abs(), sizes.costate[i] + mass.abs());
            let residual = match problem.periodic {
                true => relative(at_start - at_end, whole + terms),
                false => larger(relative(at_start, whole), relative(at_end, own + terms)),
            };
            self.transversality = larger(self.transversality, residual);
            self.cost += 0.5 * pull * error(i) + price * solution.x[last][i];
        }
    }
}

/// The defects of a differential equation, step by step and added up. Small steps alone would hide a steady bias.
struct Drift {
    residual: f64,
    /// For each component: the sum of the defects, the sum of the terms, and the largest size, so far.
    totals: Vec<[f64; 3]>,
}

impl Drift {
    fn new(components: usize) -> Self {
        Self { residual: 0.0, totals: vec![[0.0; 3]; components] }
    }

    #[inline(always)]
    fn add(&mut self, component: usize, defect: f64, size: f64, terms: f64) {
        let [sum, all_terms, peak] = &mut self.totals[component];
        (*sum, *all_terms, *peak) = (*sum + defect, *all_terms + terms, larger(*peak, size));
        self.residual =
            larger(larger(self.residual, relative(defect, size + terms)), relative(*sum, *peak + *all_terms));
    }
}
