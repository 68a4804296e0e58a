//! Integrates the control of a result, with nothing of lqsplit's but that control, its times and its start.

use lqsplit::Solution;

use super::problem::{Constraint, Cost, General, value};
use crate::random::radau::{self, NODES};
use crate::random::replay::{LEGS, STEPS};
use crate::support::peak;

pub struct Replay {
    pub cost: Cost,
    /// The furthest that a state is from the result's at a row, as a share of its peak.
    pub state_error: f64,
    /// The most by which a bound, a constraint, an end or periodicity is missed, as a share of its terms' peaks.
    pub excess: f64,
}

pub fn replay(problem: &General, solution: &Solution) -> Replay {
    let (base, discrete) = (&problem.base, &solution.discrete);
    let (n, units) = (base.n, &base.units);
    let t: Vec<f64> = solution.t.iter().map(|t| t / units.time).collect();
    let state = |k: usize| (0..n).map(|i| units.read(i, solution.x[k][i])).collect::<Vec<_>>();
    let values = |i: usize| if i < n { solution.x.column(i) } else { solution.u.column(i - n) };
    let peaks: Vec<f64> =
        (0..n + base.m).map(|i| peak(values(i).map(|value| units.read(i, value))).max(1e-3)).collect();
    let distance = |x: &[f64], other: &[f64]| peak((0..n).map(|i| (x[i] - other[i]) / peaks[i]));
    let ceilings: Vec<Constraint> = problem.conditions().iter().flat_map(Constraint::ceilings).collect();
    let waypoints = || ceilings.iter().filter_map(|ceiling| problem.time(ceiling.when));

    let (mut x, mut cost, mut state_error) = (state(0), Cost::default(), 0.0f64);
    // Times, each with the states and the controls. Both sides of a jump are there.
    let mut visited: Vec<(f64, Vec<f64>)> = Vec::new();
    for k in 0..t.len() - 1 {
        let (width, middle) = (t[k + 1] - t[k], 0.5 * (t[k] + t[k + 1]));
        let line = |j: usize| {
            [discrete.held_controls[k][j], discrete.control_slopes[k][j] * units.time]
                .map(|part| units.read(n + j, part))
        };
        let control =
            |time: f64| (0..base.m).map(line).map(|[mean, slope]| mean + slope * (time - middle)).collect();
        // The fuel has a corner where a control crosses zero.
        let crossings = (0..base.m).map(line).map(|[mean, slope]| middle - mean / slope);
        let mut ends: Vec<f64> = STEPS.iter().map(|share| t[k] + share * width).collect();
        ends.extend(crossings.chain(waypoints()).filter(|&time| t[k] < time && time < t[k + 1]));
        ends.sort_by(f64::total_cmp);
        visited.push((t[k], [x.clone(), control(t[k])].concat()));
        for ends in ends.windows(2) {
            let step = ends[1] - ends[0];
            for (node, point) in radau::step(base, ends[0], step, &x, &control).into_iter().enumerate() {
                let time = ends[0] + NODES[node] * step;
                cost.add(step * radau::weight(2, node), problem.running_terms(time, &point));
                x = point[..n].to_vec();
                visited.push((time, point));
            }
        }
        state_error = state_error.max(distance(&x, &state(k + 1)));
        if k + 2 < t.len() && (LEGS * t[k] / base.horizon).floor() < (LEGS * t[k + 1] / base.horizon).floor()
        {
            x = state(k + 1);
        }
    }
    cost.add(1.0, problem.final_terms(&x));

    let mut excess = if problem.periodic { distance(&x, &state(0)) } else { 0.0 };
    for ceiling in &ceilings {
        let apart = |time: f64| problem.time(ceiling.when).map_or(0.0, |own| (time - own).abs());
        let nearest = visited.iter().map(|(time, _)| apart(*time)).fold(f64::MAX, f64::min);
        for (time, point) in visited.iter().filter(|(time, _)| apart(*time) == nearest) {
            let over = value(&ceiling.form, *time, point) - ceiling.ceiling(*time);
            excess = excess.max(over / ceiling.size(*time, &peaks));
        }
    }
    Replay { cost, state_error, excess }
}
