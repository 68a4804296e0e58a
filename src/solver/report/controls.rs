//! The controls at the nodes, and the arcs on which they lie on a bound.

use super::words::runs;
use crate::problem::timeline::Timeline;
use crate::solver::tuning::CURVE_ACCURACY;
use crate::{ActiveInterval, ControlArc, Problem, Series, Side, Solution, Variable};

/// A control this close to its bound, as a share of its size, has not left it.
const NEAR: f64 = 1e-6;

/// One value for each node. Where the data jump, it is the one after. An optimum's controls are also within bounds.
pub(super) fn shown(problem: &Problem, timeline: &Timeline, solution: &Solution, is_optimum: bool) -> Series {
    let (t, is_held) = (&solution.t, solution.discrete.control_slopes.is_empty());
    let is_weightless: Vec<bool> = (0..problem.controls()).map(|j| is_weightless(problem, j)).collect();
    let mut controls = Series::zeros(t.len(), problem.controls());
    for (k, j) in (0..t.len()).flat_map(|k| (0..problem.controls()).map(move |j| (k, j))) {
        let [before, after] = sides(timeline, solution, k, j);
        let mut value = blend(solution, k, [before, after]);
        if is_optimum {
            let limits = [problem.u_min.at(j, 0, t[k]), problem.u_max.at(j, 0, t[k])];
            if is_weightless[j] {
                // On an arc of second order the mesh leaves such a control a sawtooth, which its means do not have.
                let means = [k.max(1) - 1, k.min(t.len() - 2)].map(|k| solution.discrete.held_controls[k][j]);
                value = between(blend(solution, k, means), [before, after]);
            } else if is_held && before != after {
                // A mean cuts corners. The control law does not, but it magnifies the costate's error when control is cheap.
                value = between(law(problem, timeline, solution, k, j), [before, after]);
            }
            value = between(value, limits);
        }
        controls[k][j] = value;
    }
    controls
}

/// The control just before and just after node k. A held one has its trend beyond an end, and before a jump in the data.
fn sides(timeline: &Timeline, solution: &Solution, k: usize, j: usize) -> [f64; 2] {
    let (t, means, slopes) =
        (&solution.t, &solution.discrete.held_controls, &solution.discrete.control_slopes);
    let (last, starts_afresh) = (t.len() - 1, k == 0 || timeline.is_break(t[k]));
    if !slopes.is_empty() {
        let end = |k: usize, side: f64| means[k][j] + side * slopes[k][j] * (t[k + 1] - t[k]);
        return [
            if starts_afresh { end(k, -0.5) } else { end(k - 1, 0.5) },
            if k == last { end(k - 1, 0.5) } else { end(k, -0.5) },
        ];
    }
    let trend = |near: usize, far: usize| {
        2.0 * means[near][j] - means[if timeline.is_break(t[near.max(far)]) { near } else { far }][j]
    };
    [
        if starts_afresh { trend(k, (k + 1).min(last - 1)) } else { means[k - 1][j] },
        if k == last { trend(k - 1, k.saturating_sub(2)) } else { means[k][j] },
    ]
}

/// The narrower interval's value is the more accurate.
fn blend(solution: &Solution, k: usize, [before, after]: [f64; 2]) -> f64 {
    let t = &solution.t;
    let share = if k == 0 || k + 1 == t.len() { 0.5 } else { (t[k] - t[k - 1]) / (t[k + 1] - t[k - 1]) };
    before + share * (after - before)
}

/// Whether a control has no weight of its own in R at some time, so that no law gives its value.
pub(super) fn is_weightless(problem: &Problem, j: usize) -> bool {
    !problem.is_r_definite && problem.sample_times().any(|t| problem.r.at(j, j, t) == 0.0)
}

/// ∂H/∂u of one control at node k, without its own terms in R and in the fuel.
pub(super) fn switching_function(
    problem: &Problem,
    timeline: &Timeline,
    solution: &Solution,
    k: usize,
    j: usize,
) -> f64 {
    let (Problem { b, s, r, x_ref, u_cost, .. }, t) = (problem, solution.t[k]);
    let by_states = (0..problem.states()).map(|i| {
        let cross = s.at(i, j, t);
        b.at(i, j, t) * solution.costate[k][i]
            + if cross == 0.0 { 0.0 } else { cross * (solution.x[k][i] - x_ref.at(i, 0, t)) }
    });
    let others = (0..problem.controls()).filter(|&other| other != j && r.constant(j, other) != Some(0.0));
    let by_controls =
        others.map(|other| r.at(j, other, t) * blend(solution, k, sides(timeline, solution, k, other)));
    let densities = &solution.constraint_multipliers;
    let by_constraints = (problem.constraints.iter().enumerate()).map(|(which, constraint)| {
        constraint.u.at(j, 0, t) * (densities.upper[k][which] - densities.lower[k][which])
    });
    by_states.chain(by_controls).chain(by_constraints).sum::<f64>() + u_cost.at(j, 0, t)
}

/// The value of one control that minimises the Hamiltonian at node k, without its bounds.
fn law(problem: &Problem, timeline: &Timeline, solution: &Solution, k: usize, j: usize) -> f64 {
    let (push, t) = (-switching_function(problem, timeline, solution, k, j), solution.t[k]);
    let fuel = problem.fuel_cost.at(j, 0, t);
    (push - between(push, [-fuel, fuel])) / problem.r.at(j, j, t)
}

#[inline(always)]
fn between(value: f64, [one, other]: [f64; 2]) -> f64 {
    let (low, high) = if one < other { (one, other) } else { (other, one) };
    if value > high {
        high
    } else if value > low {
        value
    } else {
        low
    }
}

/// Adds when each control lies on each of its bounds, and when it rests at zero to save fuel.
pub(super) fn add_arcs(problem: &Problem, timeline: &Timeline, solution: &mut Solution, sizes: &[f64]) {
    let (t, mut found, mut coasts) = (&solution.t, Vec::new(), Vec::new());
    let last = t.len() - 1;
    let push = |k: usize, j: usize| -switching_function(problem, timeline, solution, k, j);
    for (side, sign, limits) in [(Side::Lower, -1.0, &problem.u_min), (Side::Upper, 1.0, &problem.u_max)] {
        for index in (0..problem.controls()).filter(|&j| limits.is_bound(j)) {
            let slack = |k: usize| sign * (limits.at(index, 0, t[k]) - solution.u[k][index]);
            // A straight control follows a curved bound only to within a sixth of its second difference.
            let bend = |k: usize| {
                if !limits.varies_at(index, 0) {
                    return 0.0;
                }
                let [before, here, after] = [0, 1, 2].map(|step| t[(k + step).clamp(1, last + 1) - 1]);
                let sag = |a: f64, b: f64| {
                    (limits.at(index, 0, a) + limits.at(index, 0, b)
                        - 2.0 * limits.at(index, 0, 0.5 * (a + b)))
                    .abs()
                };
                if !timeline.is_break(here) && !timeline.is_break(after) {
                    sag(before, here).max(sag(here, after))
                } else {
                    0.0
                }
            };
            let is_on = |k: usize| slack(k) <= 1e-14 * sizes[index] + 0.5 * bend(k);
            let pressure = |k: usize| {
                let (limit, fuel) = (limits.at(index, 0, t[k]), problem.fuel_cost.at(index, 0, t[k]));
                sign * (push(k, index) - problem.r.at(index, index, t[k]) * limit)
                    - if sign * limit > 0.0 { fuel } else { -fuel }
            };
            let is_near = |k: usize| slack(k) <= NEAR * sizes[index] || is_on(k);
            let arcs = stretches(timeline, t, &is_near, &is_on, &pressure).into_iter();
            found.extend(arcs.map(|[start, end]| ActiveInterval {
                variable: Variable::Control,
                index,
                side,
                start,
                end,
            }));
        }
    }
    for index in (0..problem.controls()).filter(|&j| problem.fuel_cost.constant(j, 0) != Some(0.0)) {
        let is_within = |k: usize, share: f64| solution.u[k][index].abs() <= share * sizes[index];
        let pressure = |k: usize| {
            // Beyond a bound of zero there is no threshold.
            let (push, limits) = (push(k, index), [&problem.u_min, &problem.u_max]);
            let is_barred = limits[usize::from(push > 0.0)].at(index, 0, t[k]) == 0.0;
            problem.fuel_cost.at(index, 0, t[k]) - if is_barred { 0.0 } else { push.abs() }
        };
        let arcs = stretches(timeline, t, &|k| is_within(k, NEAR), &|k| is_within(k, 1e-14), &pressure);
        coasts.extend(arcs.into_iter().map(|[start, end]| ControlArc { index, start, end }));
    }
    solution.active_intervals.extend(found);
    solution.switching.coasts = coasts;
}

/// When a control is held at one value, by a `pressure` that is positive there.
fn stretches(
    timeline: &Timeline,
    t: &[f64],
    is_near: &dyn Fn(usize) -> bool,
    is_on: &dyn Fn(usize) -> bool,
    pressure: &dyn Fn(usize) -> f64,
) -> Vec<[f64; 2]> {
    let last = t.len() - 1;
    let stretch = |[first, end]: [usize; 2]| {
        // A control that only decays towards its bound, or only starts or ends on it, is not held by it.
        let on = || (first.max(1)..=end.min(last - 1)).filter(|&k| is_on(k));
        let (early, late) = (on().next()?, on().next_back()?);
        let start = if first == 0 { t[0] } else { junction(timeline, t, early - 1, pressure) };
        let end = if end == last { t[last] } else { junction(timeline, t, late, &|k| -pressure(k)) };
        Some([start, end.max(start)])
    };
    runs(0..last + 1, is_near).into_iter().filter_map(stretch).collect()
}

/// The ends of the horizon at which a control is on a bound, while its law is visibly inside it. The mesh has then missed
/// a layer, as it may before a free end, where the costate falls to zero.
pub(crate) fn missed_layers(
    problem: &Problem,
    timeline: &Timeline,
    solution: &Solution,
    sizes: &[f64],
) -> Vec<f64> {
    let t = &solution.t;
    let is_pulled_off = |arc: &ActiveInterval, k: usize| {
        let (j, sign) = (arc.index, if arc.side == Side::Lower { -1.0 } else { 1.0 });
        arc.variable == Variable::Control
            && !is_weightless(problem, j)
            && (arc.start..=arc.end).contains(&t[k])
            && sign * (solution.u[k][j] - law(problem, timeline, solution, k, j)) > CURVE_ACCURACY * sizes[j]
    };
    let has_layer = |&k: &usize| solution.active_intervals.iter().any(|arc| is_pulled_off(arc, k));
    [0, t.len() - 1].into_iter().filter(has_layer).map(|k| t[k]).collect()
}

/// The time in or beside interval k at which `rising` passes through zero. The law crosses the bound at an angle, and
/// is known more exactly than the control.
fn junction(timeline: &Timeline, t: &[f64], k: usize, rising: &dyn Fn(usize) -> f64) -> f64 {
    if timeline.is_break(t[k + 1]) {
        return t[k + 1];
    }
    let crossing = |k: usize| {
        let (early, late) = (rising(k), rising(k + 1));
        (early <= 0.0 && late > 0.0).then(|| t[k] + (t[k + 1] - t[k]) * early / (early - late))
    };
    [k, k.saturating_sub(1), (k + 1).min(t.len() - 2)]
        .into_iter()
        .find_map(crossing)
        .unwrap_or(0.5 * (t[k] + t[k + 1]))
}
