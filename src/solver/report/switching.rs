//! What the maximum principle says of a result's controls: their jumps and singular arcs, the switching functions and
//! the Hamiltonian.

use super::controls::{is_weightless, switching_function};
use super::words::{figure, runs};
use crate::linalg::dot;
use crate::problem::When;
use crate::problem::timeline::Timeline;
use crate::solver::stages::stretch::{running_cost, times};
use crate::solver::tuning::JUMP_WIDTH;
use crate::sorting::sort_by_number;
use crate::{ControlArc, Jump, Problem, Series, Solution, Variable};

/// The least change that is called a jump, as a share of the control's size.
const LEAST_JUMP: f64 = 0.01;
/// A jump and the mesh's ringing beside it last at most this share of the horizon.
const LONGEST_JUMP: f64 = 50.0 * JUMP_WIDTH;

/// Finds the jumps, and moves onto each the ends of the arcs that it begins or ends. `sizes` are the controls'.
pub(super) fn add_jumps(problem: &Problem, timeline: &Timeline, solution: &mut Solution, sizes: &[f64]) {
    let (t, u, last) = (&solution.t, &solution.u, solution.t.len() - 1);
    let longest = LONGEST_JUMP * (t[last] - t[0]);
    for index in 0..problem.controls() {
        let is_weightless = is_weightless(problem, index);
        let is_steep = |k: usize| {
            let change = (u[k + 1][index] - u[k][index]).abs() / sizes[index];
            change > 0.2 * LEAST_JUMP && change * longest > t[k + 1] - t[k]
        };
        let rings = |k: usize| is_steep(k) || (k > 0 && k + 1 < last && is_steep(k - 1) && is_steep(k + 1));
        for [first, end] in
            runs(0..if is_weightless || !timeline.breaks.is_empty() { last } else { 0 }, &rings)
        {
            let (start, stop, before, after) = (t[first], t[end + 1], u[first][index], u[end + 1][index]);
            let at_break = (first..=end + 1).map(|k| t[k]).find(|&time| timeline.is_break(time));
            if stop - start > longest
                || (after - before).abs() < LEAST_JUMP * sizes[index]
                || !(is_weightless || at_break.is_some())
            {
                continue;
            }
            // The step that has the same area.
            let areas = (first..=end)
                .map(|k| (solution.discrete.held_controls[k][index] - after) * (t[k + 1] - t[k]));
            let time = at_break.unwrap_or((start + areas.sum::<f64>() / (before - after)).clamp(start, stop));
            let [before, after] =
                [before, after].map(|u| if u.abs() < 0.2 * LEAST_JUMP * sizes[index] { 0.0 } else { u });
            solution.switching.jumps.push(Jump { index, time, before, after });
            let (near, inside) =
                (t[first.saturating_sub(1)]..=t[(end + 2).min(last)], |end: f64| t[0] < end && end < t[last]);
            let arcs = solution
                .active_intervals
                .iter_mut()
                .filter(|arc| arc.variable == Variable::Control && arc.index == index);
            let coasts = solution.switching.coasts.iter_mut().filter(|arc| arc.index == index);
            let ends = arcs
                .flat_map(|arc| [&mut arc.start, &mut arc.end])
                .chain(coasts.flat_map(|arc| [&mut arc.start, &mut arc.end]));
            ends.filter(|end| is_weightless && near.contains(end) && inside(**end))
                .for_each(|end| *end = time);
        }
    }
    let jumps = &solution.switching.jumps;
    // A state reaches or leaves its bound with a jump of the control, whose time is the better known.
    let snapped = |time: f64| {
        let k = t.partition_point(|&node| node < time).clamp(1, last);
        let reach = (0.2 * longest).max(t[k] - t[k - 1]);
        let near = jumps
            .iter()
            .map(|jump| jump.time)
            .filter(|other| t[0] < time && time < t[last] && (other - time).abs() < reach);
        near.min_by(|a, b| (a - time).abs().total_cmp(&(b - time).abs()))
            .filter(|_| !problem.is_r_definite && !timeline.is_break(time))
            .unwrap_or(time)
    };
    for arc in solution
        .active_intervals
        .iter_mut()
        .filter(|arc| arc.variable != Variable::Control && arc.end - arc.start > 0.5 * longest)
    {
        let shown = if arc.variable == Variable::State {
            &mut solution.multipliers
        } else {
            &mut solution.constraint_multipliers
        };
        for mass in shown
            .point_masses
            .iter_mut()
            .filter(|mass| mass.index == arc.index && [arc.start, arc.end].contains(&mass.time))
        {
            mass.time = snapped(mass.time);
            mass.rows = [t.partition_point(|&node| node < mass.time).min(last); 2];
        }
        (arc.start, arc.end) = (snapped(arc.start), snapped(arc.end));
    }
    // What lay wholly inside a jump was the mesh's.
    solution.active_intervals.retain(|arc| {
        arc.variable != Variable::Control || arc.end > arc.start || !is_weightless(problem, arc.index)
    });
    solution.switching.coasts.retain(|arc| arc.end > arc.start);
    sort_by_number(&mut solution.switching.jumps, |item| item.time);
}

/// A warning if a control that nothing limits does a good part of its work in about the time of a jump.
pub(crate) fn impulse(problem: &Problem, solution: &Solution) -> Option<String> {
    let (t, means) = (&solution.t, &solution.discrete.held_controls);
    let of_control = |j: usize| {
        let area = |k: usize| means[k][j].abs() * (t[k + 1] - t[k]);
        let whole: f64 = (0..means.len()).map(area).sum();
        let is_held = |time: f64| {
            let mut arcs = solution.active_intervals.iter().filter(|arc| arc.start < time && time < arc.end);
            arcs.any(|arc| {
                arc.variable == Variable::Constraint
                    && problem.constraints[arc.index].u.constant(j, 0) != Some(0.0)
            })
        };
        let is_spike = |&k: &usize| {
            let bound = if means[k][j] > 0.0 { &problem.u_max } else { &problem.u_min };
            means[k][j].abs() * LONGEST_JUMP * (t[t.len() - 1] - t[0]) > whole
                && !bound.is_bound(j)
                && !is_held(t[k].midpoint(t[k + 1]))
        };
        let spikes = || (0..means.len()).filter(is_spike);
        let time = figure(t[spikes().max_by(|&a, &b| area(a).total_cmp(&area(b)))?]);
        (spikes().map(area).sum::<f64>() > LEAST_JUMP * whole).then(|| format!(
            "The optimum calls for an impulse in {} at t = {time}, which no control can give. The spike's height is the mesh's. Bound the control on both sides, or give it a weight in R.",
            problem.control_names[j]
        ))
    };
    (0..problem.controls()).filter(|&j| is_weightless(problem, j)).find_map(of_control)
}

/// Adds what follows from the curves of a solved problem.
pub(crate) fn describe(problem: &Problem, timeline: &Timeline, solution: &mut Solution) {
    let (Problem { a, b, c, .. }, m) = (problem, problem.controls());
    let places = 0..solution.t.len() * m;
    let functions = places.map(|place| switching_function(problem, timeline, solution, place / m, place % m));
    solution.switching.functions = Series::from_flat(m, functions.collect());
    let mut velocity = vec![0.0; problem.states()];
    let hamiltonian = |(k, &t): (usize, &f64)| {
        let (x, u) = (&solution.x[k], &solution.u[k]);
        (0..x.len()).for_each(|i| velocity[i] = times(a, i, t, x) + times(b, i, t, u) + c.at(i, 0, t));
        running_cost(problem, t, x, u) + dot(&solution.costate[k], &velocity)
    };
    solution.hamiltonian = solution.t.iter().enumerate().map(hamiltonian).collect();
    let weightless = (0..m).filter(|&j| is_weightless(problem, j));
    solution.switching.singular_arcs = weightless.flat_map(|j| singular_arcs(problem, solution, j)).collect();
}

/// The stretches on which neither a bound, a constraint nor the price of fuel sets a control.
fn singular_arcs(problem: &Problem, solution: &Solution, index: usize) -> Vec<ControlArc> {
    let (t0, tf) = (solution.t[0], solution.t[solution.t.len() - 1]);
    let is_tied = |which: usize| {
        let constraint = &problem.constraints[which];
        constraint.at == When::Always
            && constraint.u.constant(index, 0) != Some(0.0)
            && super::constraints::is_equality(problem, which)
    };
    let held = solution
        .active_intervals
        .iter()
        .filter(|arc| arc.variable != Variable::Control || arc.index == index);
    let coasts = solution.switching.coasts.iter().filter(|arc| arc.index == index);
    let mut set: Vec<[f64; 2]> =
        held.map(|arc| [arc.start, arc.end]).chain(coasts.map(|arc| [arc.start, arc.end])).collect();
    set.retain(|[start, end]| end > start);
    set.push(if (0..problem.constraints.len()).any(is_tied) { [t0, tf] } else { [tf; 2] });
    sort_by_number(&mut set, |item| item[0]);
    let (mut arcs, mut start) = (Vec::new(), t0);
    for [end, next] in set {
        arcs.extend((end - start > LONGEST_JUMP * (tf - t0)).then_some(ControlArc { index, start, end }));
        start = start.max(next);
    }
    arcs
}
