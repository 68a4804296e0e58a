//! The conditions that hold at each time by itself, and that the curves shown are the ones checked.

use super::sizes::{Sizes, relative, worst};
use crate::problem::Coefficient;
use crate::{Problem, Series, Side, Solution};

pub(super) fn end_points(problem: &Problem, solution: &Solution, sizes: &Sizes) -> f64 {
    let (start, end) = (&solution.x[0], &solution.x[solution.t.len() - 1]);
    (0..problem.states()).fold(0.0, |residual, i| {
        let miss = worst(
            (start[i] - problem.x0[i]).abs(),
            problem.xf[i].map_or(0.0, |target| (end[i] - target).abs()),
        );
        worst(residual, relative(miss, sizes.x[i]))
    })
}

pub(super) fn bounds(problem: &Problem, solution: &Solution, sizes: &Sizes) -> f64 {
    let (t, held) = (&solution.t, &solution.discrete.held_controls);
    let middles: Vec<f64> = t.windows(2).map(|ends| 0.5 * (ends[0] + ends[1])).collect();
    let controls = [&problem.u_min, &problem.u_max];
    let outside = [
        excess(t, &solution.x, [&problem.x_min, &problem.x_max], &sizes.x),
        excess(t, &solution.u, controls, &sizes.u),
        excess(&middles, held, controls, &sizes.u),
    ];
    outside.into_iter().fold(0.0, worst)
}

fn excess(times: &[f64], values: &Series, [lower, upper]: [&Coefficient; 2], sizes: &[f64]) -> f64 {
    (0..values.width()).fold(0.0, |residual, i| {
        let outside = |value: f64, lower: f64, upper: f64| worst(lower - value, value - upper);
        let furthest = match (lower.constant(i, 0), upper.constant(i, 0)) {
            (Some(lower), Some(upper)) => {
                values.column(i).map(|value| outside(value, lower, upper)).fold(0.0, worst)
            }
            _ => {
                let at = |(&t, value)| outside(value, lower.at(i, 0, t), upper.at(i, 0, t));
                times.iter().zip(values.column(i)).map(at).fold(0.0, worst)
            }
        };
        worst(residual, relative(furthest, sizes[i]))
    })
}

/// The bound that a multiplier of this sign presses on at node k. Where the bound jumps, the tighter side.
pub(super) fn pressed_limit(problem: &Problem, t: &[f64], k: usize, i: usize, multiplier: f64) -> f64 {
    let limits = if multiplier > 0.0 { &problem.x_max } else { &problem.x_min };
    if !problem.switch_times.contains(&t[k]) {
        return limits.at(i, 0, t[k]);
    }
    let nudge = 1e-7 * (problem.tf - problem.t0) / (t.len() - 1) as f64;
    let [before, after] = [-nudge, nudge].map(|nudge| limits.at(i, 0, t[k] + nudge));
    if multiplier > 0.0 { before.min(after) } else { before.max(after) }
}

/// Σ multiplier × slack relative to its terms, and as it is. A multiplier on a missing bound makes both infinite.
pub(super) fn complementarity(problem: &Problem, solution: &Solution, sizes: &Sizes) -> (f64, f64) {
    let (mut residual, mut gap) = (0.0, 0.0);
    for i in 0..problem.states() {
        let (mut work, mut total) = (0.0, 0.0);
        for (k, multiplier) in
            solution.discrete.node_multipliers.column(i).enumerate().filter(|(_, y)| *y != 0.0)
        {
            work += (multiplier * (pressed_limit(problem, &solution.t, k, i, multiplier) - solution.x[k][i]))
                .abs();
            total += multiplier.abs();
        }
        residual = worst(residual, relative(work, (total + 0.01 * sizes.costate[i]) * sizes.x[i]));
        gap += work;
    }
    (residual, gap)
}

/// How far the controls at the nodes stray from those held next to them, beyond what a trend or a bound explains.
pub(super) fn shown_controls(problem: &Problem, solution: &Solution, sizes: &Sizes) -> f64 {
    let held = &solution.discrete.held_controls;
    let last = held.len() - 1;
    (0..problem.controls()).fold(0.0, |residual, j| {
        let around =
            std::iter::once(held[0][j]).chain(held.column(j)).chain([held[last][j]]).collect::<Vec<_>>();
        let stray =
            solution.u.column(j).zip(around.windows(2)).enumerate().fold(0.0, |stray, (k, (u, held_by))| {
                let (before, after) = (held_by[0], held_by[1]);
                if (u - before) * (u - after) <= 0.0 {
                    return stray;
                }
                let t = solution.t[k];
                let trend = if k > last {
                    before - held[last.saturating_sub(1)][j]
                } else {
                    after - held[(k + 1).min(last)][j]
                };
                let on_bound = u == problem.u_min.at(j, 0, t) || u == problem.u_max.at(j, 0, t);
                if on_bound { stray } else { worst(stray, (u - after).abs() - trend.abs()) }
            });
        worst(residual, relative(stray, sizes.u[j]))
    })
}

/// How far the costate shown lies outside its two limits at each node.
pub(super) fn shown_costate(solution: &Solution, after: &Series, sizes: &Sizes) -> f64 {
    (0..after.width()).fold(0.0, |residual, i| {
        let limits = after.column(i).zip(solution.discrete.node_multipliers.column(i));
        let strays = solution
            .costate
            .column(i)
            .zip(limits)
            .map(|(shown, (after, jump))| (shown - after - 0.5 * jump).abs() - 0.5 * jump.abs());
        worst(residual, relative(strays.fold(0.0, worst), sizes.costate[i]))
    })
}

/// How far the density and point masses shown are from adding up to the multipliers at the nodes.
pub(super) fn shown_multipliers(solution: &Solution, sizes: &Sizes) -> f64 {
    let (t, shown) = (&solution.t, &solution.multipliers);
    let last = t.len() - 1;
    let mut residual = 0.0;
    let is_zero = |series: &Series| series.as_flat().iter().fold(true, |all, value| all & (*value == 0.0));
    if shown.point_masses.is_empty()
        && [&shown.lower, &shown.upper, &solution.discrete.node_multipliers].map(is_zero) == [true; 3]
    {
        return 0.0;
    }
    for (side, sign, density) in [(Side::Lower, -1.0, &shown.lower), (Side::Upper, 1.0, &shown.upper)] {
        for i in 0..density.width() {
            let at_nodes: f64 =
                solution.discrete.node_multipliers.column(i).map(|y| worst(0.0, sign * y)).sum();
            let masses = shown.point_masses.iter().filter(|mass| mass.index == i && mass.side == side);
            let inner =
                density.column(i).skip(1).zip(t.windows(3)).map(|(mu, t)| 0.5 * mu.abs() * (t[2] - t[0]));
            let total = masses.map(|mass| mass.mass.abs()).sum::<f64>() + inner.sum::<f64>();
            // The density at the two ends is for drawing; it stands for up to an interval's worth.
            let ends = 2.0 * (density[0][i] * (t[1] - t[0]) + density[last][i] * (t[last] - t[last - 1]));
            residual = worst(
                residual,
                relative(worst(0.0, (total - at_nodes).abs() - ends), at_nodes + sizes.costate[i]),
            );
        }
    }
    residual
}
