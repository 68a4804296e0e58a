//! Splitting the multipliers at the nodes into a density and point masses.
//!
//! A density leaves about the same small amount on neighbouring nodes. A point mass leaves its whole size on two or
//! three nodes however fine the grid, so it stands out from its surroundings.

use super::bounds::Channel;
use super::flank::{CONTRAST, Flank};
use super::level::{Level, larger};
use crate::{Multipliers, PointMass, Problem, Series, Side, Solution, Variable};

/// Less than this share of a bound's whole multiplier is not worth an arrow.
const SMALLEST_MASS: f64 = 1e-4;

pub(super) fn split(problem: &Problem, level: &Level, solution: &Solution) -> Multipliers {
    let zeros = Series::zeros(solution.t.len(), problem.states());
    let mut multipliers = Multipliers { lower: zeros.clone(), upper: zeros, point_masses: Vec::new() };
    for channel in level.channels.iter().filter(|channel| channel.variable == Variable::State) {
        let index = channel.component;
        for (side, sign) in [(Side::Lower, -1.0), (Side::Upper, 1.0)] {
            let signed = solution.discrete.node_multipliers.column(index).map(|y| sign * y);
            if !signed.clone().any(|y| y > 0.0) {
                continue;
            }
            let raw: Vec<f64> = signed.map(|y| if y > 0.0 { y } else { 0.0 }).collect();
            let mut amounts = without_alternation(&raw);
            let bound = Bound { problem, level, solution, channel, side };
            multipliers.point_masses.extend(bound.take_point_masses(&raw, &mut amounts));
            let density = if side == Side::Lower { &mut multipliers.lower } else { &mut multipliers.upper };
            for (k, value) in bound.density(amounts).into_iter().enumerate() {
                density[k][index] = value;
            }
        }
    }
    multipliers.point_masses.sort_unstable_by(|a, b| a.time.total_cmp(&b.time));
    multipliers
}

struct Bound<'a> {
    problem: &'a Problem,
    level: &'a Level,
    solution: &'a Solution,
    channel: &'a Channel,
    side: Side,
}

impl Bound<'_> {
    /// Finds the peaks in `raw`, and takes what they hold above their surroundings out of `amounts`.
    fn take_point_masses(&self, raw: &[f64], amounts: &mut [f64]) -> Vec<PointMass> {
        let (times, last) = (&self.solution.t, raw.len() - 1);
        let smallest = SMALLEST_MASS * raw.iter().sum::<f64>();
        let reach = self.blur();
        let is_peak = |&k: &usize| {
            let mut near = k.saturating_sub(reach).max(1)..=(k + reach).min(last);
            raw[k] > smallest / reach as f64 && (k == last || near.all(|other| raw[other] <= raw[k]))
        };
        let mut peaks: Vec<usize> = (1..=last).filter(is_peak).collect();
        // The largest go first, and take their echoes with them.
        peaks.sort_unstable_by(|&a, &b| raw[b].total_cmp(&raw[a]).then(a.cmp(&b)));
        let mut masses: Vec<PointMass> = Vec::new();
        let mut taken = vec![false; raw.len()];
        for peak in peaks {
            if taken[peak] {
                continue;
            }
            let before = Flank::new((1..peak).rev().map(|k| amounts[k]), reach, raw[peak]);
            let after = Flank::new((peak + 1..=last).map(|k| amounts[k]), reach, raw[peak]);
            let near = peak - before.core..=peak + after.core;
            let surroundings = before.level.max(after.level);
            // At the end of the horizon the costate may jump by any amount, however small beside the density.
            if (peak < last && raw[peak] < 2.0 * surroundings) || !self.can_jump(*near.start(), *near.end()) {
                continue;
            }
            let standing_out = |k: usize| raw[k] - 2.0 * surroundings;
            let core = || near.clone().filter(|&k| k == peak || standing_out(k) > 1e-3 * raw[peak]);
            let time = if peak == last || self.level.grid.is_switch(peak) {
                times[peak]
            } else {
                core().map(|k| raw[k] * times[k]).sum::<f64>() / core().map(|k| raw[k]).sum::<f64>()
            };
            let ground = |k: usize| {
                let share_after = ((times[k] - time) / self.level.grid.spacing + 0.5).clamp(0.0, 1.0);
                before.level + share_after * (after.level - before.level)
            };
            let window = peak - before.width..=peak + after.width;
            let mass: f64 = window.clone().map(|k| amounts[k] - ground(k)).sum();
            if mass > smallest.max(if peak < last { 1.0 } else { 0.75 } * surroundings) {
                let rows = [core().next().unwrap_or(peak), core().next_back().unwrap_or(peak)];
                // The density starts or stops within half an interval of the mass's node. The rest is a margin,
                // because the levels are measured some nodes away.
                let mass_error = 0.75 * (after.level - before.level).abs();
                let (index, side) = (self.channel.component, self.side);
                masses.push(PointMass { index, side, time, mass, mass_error, rows });
                window.for_each(|k| (amounts[k], taken[k]) = (ground(k), true));
            }
        }
        masses
    }

    /// How many nodes to each side a point mass may be spread over. On a very fine grid the iteration meets its
    /// tolerance before the mass has gathered on two nodes.
    fn blur(&self) -> usize {
        let x = self.solution.x.column(self.channel.component);
        let (least, most) = self.solution.x.extremes(self.channel.component, x.len());
        let fastest = x.clone().zip(x.skip(1)).map(|(a, b)| (b - a).abs()).fold(0.0, larger);
        let nodes_to_cross_range = if fastest > 0.0 { (most - least) / fastest } else { 0.0 };
        ((0.01 * nodes_to_cross_range) as usize).max(2)
    }

    /// A jump in the costate would make a free control that drives this state jump, and take the state off a smooth
    /// bound. There the multiplier is a density, however short the arc.
    fn can_jump(&self, first: usize, end: usize) -> bool {
        let (problem, solution) = (self.problem, self.solution);
        let free_drive = |j: usize| {
            (first..=end).all(|k| {
                let (t, u) = (solution.t[k], solution.u[k][j]);
                let drives = problem.b.at(self.channel.component, j, t) != 0.0;
                drives && problem.u_min.at(j, 0, t) < u && u < problem.u_max.at(j, 0, t)
            })
        };
        end + 1 >= self.channel.rows.end
            || self.has_corner(first, end)
            || !(0..problem.controls()).any(free_drive)
    }

    fn has_corner(&self, first: usize, end: usize) -> bool {
        let rows = &self.channel.rows;
        let limit = |k: usize| {
            self.channel.limits(k.clamp(rows.start, rows.end - 1))[usize::from(self.side == Side::Upper)]
        };
        let bend = |k: usize| (limit(k - 1) - 2.0 * limit(k) + limit(k + 1)).abs();
        let smooth = bend(first).max(bend(end)) + 1e-12 * limit(first).abs();
        (first..=end).any(|k| self.level.grid.is_switch(k) || bend(k) > CONTRAST * smooth)
    }

    fn density(&self, mut amounts: Vec<f64>) -> Vec<f64> {
        let (grid, last) = (&self.level.grid, amounts.len() - 1);
        for k in 1..last {
            amounts[k] /= 0.5 * (grid.times[k + 1] - grid.times[k - 1]);
        }
        // The end nodes are fixed or hold half an interval; an arc that reaches them carries on.
        amounts[0] = if last > 1 { amounts[1] } else { 0.0 };
        amounts[last] = amounts[last - 1].max(amounts[last] / grid.width(last - 1));
        amounts
    }
}

/// Held controls cannot feel a pattern that alternates from node to node, so the grid leaves one on some arcs.
/// Trading a quarter of each difference between neighbours removes it and keeps the total.
fn without_alternation(raw: &[f64]) -> Vec<f64> {
    let last = raw.len() - 1;
    let on_arc = |k: usize| raw[k] > 0.0 || (k < last && raw[k - 1] > 0.0 && raw[k + 1] > 0.0);
    let mut amounts = raw.to_vec();
    for k in (1..last).filter(|&k| on_arc(k) && on_arc(k + 1)) {
        let trade = 0.25 * (raw[k] - raw[k + 1]);
        amounts[k] -= trade;
        amounts[k + 1] += trade;
    }
    amounts
}
