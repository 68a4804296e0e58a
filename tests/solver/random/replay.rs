//! Integrates the control of a result, with nothing of lqsplit's but that control and its times.

use lqsplit::Solution;

use super::radau::{self, NODES};
use super::sample::Sample;
use crate::support::peak;

/// An unstable plant magnifies rounding, so the integration starts afresh from the result's state so many times.
pub const LEGS: f64 = 8.0;
/// The ends of the steps in an interval. They are short at first, where a jump of the control stirs the fast modes.
pub const STEPS: [f64; 7] = [0.0, 0.015, 0.06, 0.25, 0.5, 0.75, 1.0];

pub struct Replay {
    pub cost: f64,
    /// The furthest that a state is from the result's, at a row, and outside its bounds, at any time; and that a
    /// control is outside its bounds. Each is a share of the component's peak.
    pub state_error: f64,
    pub excess: f64,
    /// Those peaks.
    pub peaks: Vec<f64>,
}

pub fn replay(sample: &Sample, solution: &Solution) -> Replay {
    let (n, units, discrete) = (sample.n, &sample.units, &solution.discrete);
    let t: Vec<f64> = solution.t.iter().map(|t| t / units.time).collect();
    let state = |k: usize| (0..n).map(|i| units.read(i, solution.x[k][i])).collect::<Vec<_>>();
    let values = |i: usize| if i < n { solution.x.column(i) } else { solution.u.column(i - n) };
    let peaks: Vec<f64> =
        (0..n + sample.m).map(|i| peak(values(i).map(|value| units.read(i, value))).max(1e-3)).collect();
    let (mut x, mut found) =
        (sample.x0.clone(), Replay { cost: 0.0, state_error: 0.0, excess: 0.0, peaks: peaks.clone() });
    for k in 0..t.len() - 1 {
        let (width, middle) = (t[k + 1] - t[k], 0.5 * (t[k] + t[k + 1]));
        let control = |time: f64| {
            let value = |j: usize| {
                discrete.held_controls[k][j] + discrete.control_slopes[k][j] * (time - middle) * units.time
            };
            (0..sample.m).map(|j| units.read(n + j, value(j))).collect()
        };
        for ends in STEPS.windows(2) {
            let (start, step) = (t[k] + ends[0] * width, (ends[1] - ends[0]) * width);
            let points = radau::step(sample, start, step, &x, &control);
            for (node, point) in points.iter().enumerate() {
                let time = start + NODES[node] * step;
                found.cost += step * radau::weight(2, node) * running_cost(sample, time, point);
                for (i, value) in point.iter().enumerate() {
                    let [lower, upper] = sample.limits(i, time);
                    let outside = lower
                        .map_or(0.0, |lower| lower - value)
                        .max(upper.map_or(0.0, |upper| value - upper));
                    found.excess = found.excess.max(outside / peaks[i]);
                }
            }
            x = points[2][..n].to_vec();
        }
        let returned = state(k + 1);
        found.state_error = found.state_error.max(peak((0..n).map(|i| (x[i] - returned[i]) / peaks[i])));
        if (LEGS * t[k] / sample.horizon).floor() < (LEGS * t[k + 1] / sample.horizon).floor() {
            x = returned;
        }
    }
    for (i, x) in x.into_iter().enumerate() {
        found.cost += 0.5 * sample.final_weight[i] * (x - sample.reference[i].at(sample.horizon)).powi(2);
        found.excess = found.excess.max(sample.xf[i].map_or(0.0, |target| (x - target).abs() / peaks[i]));
    }
    found
}

pub fn running_cost(sample: &Sample, t: f64, point: &[f64]) -> f64 {
    let errors: Vec<f64> = point
        .iter()
        .enumerate()
        .map(|(i, value)| value - sample.reference.get(i).map_or(0.0, |r| r.at(t)))
        .collect();
    let of_row = |(row, left): (&Vec<_>, &f64)| {
        left * row
            .iter()
            .zip(&errors)
            .map(|(weight, right): (&super::signal::Signal, _)| weight.at(t) * right)
            .sum::<f64>()
    };
    0.5 * sample.weight.iter().zip(&errors).map(of_row).sum::<f64>()
}
