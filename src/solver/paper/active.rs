//! Reading active intervals and junction times off the paper method's curves.

use crate::problem::Coefficient;
use crate::solver::report::words::runs;
use crate::{ActiveInterval, Problem, Series, Side, Solution, Variable};

/// A value this close to its bound, relative to the component's range, is on it.
const ON_BOUND: f64 = 1e-6;
/// Between two contacts, a state that stays within this many times that distance has not left its bound.
const SAG: f64 = 100.0;

pub(crate) fn mark_active_bounds(problem: &Problem, solution: &mut Solution) {
    let mut intervals = Vec::new();
    for (variable, side, limits, values) in [
        (Variable::State, Side::Lower, &problem.x_min, &solution.x),
        (Variable::State, Side::Upper, &problem.x_max, &solution.x),
        (Variable::Control, Side::Lower, &problem.u_min, &solution.u),
        (Variable::Control, Side::Upper, &problem.u_max, &solution.u),
    ] {
        for index in (0..values.width()).filter(|&i| limits.at(i, 0, problem.t0).is_finite()) {
            let bound = Bound::new(solution, variable, index, side, limits, values);
            intervals.extend(bound.active_spans().into_iter().map(|[start, end]| ActiveInterval {
                variable,
                index,
                side,
                start,
                end,
            }));
        }
    }
    solution.active_intervals = intervals;
    solution.list_junctions();
}

struct Bound<'a> {
    solution: &'a Solution,
    variable: Variable,
    index: usize,
    side: Side,
    slack: Vec<f64>,
    near: f64,
}

impl<'a> Bound<'a> {
    fn new(
        solution: &'a Solution,
        variable: Variable,
        index: usize,
        side: Side,
        limits: &Coefficient,
        values: &Series,
    ) -> Self {
        let sign = if side == Side::Upper { 1.0 } else { -1.0 };
        let (mut least, mut most) = (f64::INFINITY, f64::NEG_INFINITY);
        let slack = solution.t.iter().zip(values.column(index)).map(|(&t, value)| {
            least = if value < least { value } else { least };
            most = if value > most { value } else { most };
            sign * (limits.at(index, 0, t) - value)
        });
        let slack = slack.collect();
        Self { solution, variable, index, side, slack, near: ON_BOUND * (most - least) }
    }

    fn active_spans(&self) -> Vec<[f64; 2]> {
        let last = self.slack.len() - 1;
        let mut spans = runs(0..last + 1, &|k| self.slack[k] <= self.near || self.is_pressed(k));
        // A curve that only decays towards its bound, or only starts or ends on it, is not held by it.
        spans.retain(|&[first, end]| {
            (first..=end).any(|k| self.is_pressed(k) || (self.slack[k] <= 0.0 && 0 < k && k < last))
        });
        if self.variable == Variable::State {
            // Where an arc carries no density, the grid's solution may sag from the bound by less than a pixel.
            spans.dedup_by(|later, earlier| {
                let joined = (earlier[1]..later[0]).all(|k| self.slack[k] <= SAG * self.near);
                earlier[1] = if joined { later[1] } else { earlier[1] };
                joined
            });
        }
        let timed = |rows: [usize; 2]| match self.variable {
            Variable::State => rows.map(|row| self.solution.t[row]),
            Variable::Control | Variable::Constraint => self.control_span(rows),
        };
        spans.into_iter().map(timed).collect()
    }

    /// Whether the bound has a multiplier here.
    fn is_pressed(&self, k: usize) -> bool {
        self.variable == Variable::State && self.slack[k] <= SAG * self.near && self.density(k) > 0.0
    }

    fn density(&self, k: usize) -> f64 {
        let multipliers = &self.solution.multipliers;
        (if self.side == Side::Upper { &multipliers.upper } else { &multipliers.lower })[k][self.index]
    }

    /// A control meets its bound at an angle, so the line through the last two free nodes gives the time.
    fn control_span(&self, [first, end]: [usize; 2]) -> [f64; 2] {
        let t = &self.solution.t;
        let meeting = |on: usize, outward: isize| {
            let [near, far] =
                [1, 2].map(|steps| on.checked_add_signed(steps * outward).filter(|&k| k < t.len()));
            let (Some(near), Some(far)) = (near, far) else { return t[on] };
            let share = self.slack[near] / (self.slack[far] - self.slack[near]);
            if share > 0.0 && share < 1.0 { t[near] + share * (t[on] - t[near]) } else { t[on] }
        };
        [meeting(first, -1), meeting(end, 1)]
    }
}
