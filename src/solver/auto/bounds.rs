//! The box on a grid.

use super::grid::{Grid, Layout};
use crate::problem::Coefficient;
use crate::{Problem, Variable};

/// The bounds of one component, on the rows where it is an unknown.
pub(super) struct Channel {
    pub variable: Variable,
    pub component: usize,
    pub column: usize,
    pub rows: std::ops::Range<usize>,
    stride: usize,
    /// Lower and upper, for each of the rows or once for all.
    limits: Vec<[f64; 2]>,
}

impl Channel {
    #[inline(always)]
    pub fn limits(&self, row: usize) -> [f64; 2] {
        self.limits[(row - self.rows.start).min(self.limits.len() - 1)]
    }

    #[inline(always)]
    pub fn clip(&self, row: usize, value: f64) -> f64 {
        clip(value, self.limits(row))
    }

    /// Visits each of the channel's entries in a flat trajectory, by its index and with its limits.
    #[inline(always)]
    pub fn for_each(&self, mut visit: impl FnMut(usize, [f64; 2])) {
        let (stride, advance) = (self.stride, usize::from(self.limits.len() > 1));
        let (mut index, mut row) = (self.rows.start * stride + self.column, 0);
        for _ in self.rows.clone() {
            visit(index, self.limits[row]);
            (index, row) = (index + stride, row + advance);
        }
    }
}

/// The value itself if it is within the limits.
#[inline(always)]
pub(super) fn clip(value: f64, [lower, upper]: [f64; 2]) -> f64 {
    if value < lower {
        lower
    } else if value > upper {
        upper
    } else {
        value
    }
}

/// One channel for each component that has a bound. States are bounded at the nodes, controls in the middle of the
/// intervals.
pub(super) fn channels(problem: &Problem, grid: &Grid, layout: Layout) -> Vec<Channel> {
    let (last, stride) = (grid.intervals(), layout.width);
    let mut channels = Vec::new();
    for i in 0..layout.states {
        let rows = 1..if problem.xf[i].is_some() { last } else { last + 1 };
        let limits = sample([&problem.x_min, &problem.x_max], i, rows.clone(), &|k| {
            // A state is continuous, so where its bound jumps it has to obey both sides.
            let nudge = if grid.is_switch(k) { 1e-7 * grid.spacing } else { 0.0 };
            [grid.times[k] - nudge, grid.times[k] + nudge]
        });
        channels.push(Channel { variable: Variable::State, component: i, column: i, rows, stride, limits });
    }
    for (j, column) in layout.control_columns().enumerate() {
        let limits = sample([&problem.u_min, &problem.u_max], j, 0..last, &|k| [grid.middle(k); 2]);
        channels.push(Channel {
            variable: Variable::Control,
            component: j,
            column,
            rows: 0..last,
            stride,
            limits,
        });
    }
    channels.retain(|channel| channel.limits.iter().flatten().any(|limit| limit.is_finite()));
    channels
}

/// The tightest limits at each row's two times.
fn sample(
    [lower, upper]: [&Coefficient; 2],
    component: usize,
    rows: std::ops::Range<usize>,
    times: &dyn Fn(usize) -> [f64; 2],
) -> Vec<[f64; 2]> {
    let varies = lower.varies_at(component, 0) || upper.varies_at(component, 0);
    let at = |t: f64| [lower.at(component, 0, t), upper.at(component, 0, t)];
    let tightest = |row: usize| {
        let [early, late] = times(row);
        let before = at(early);
        let after = if late == early { before } else { at(late) };
        [before[0].max(after[0]), before[1].min(after[1])]
    };
    rows.take(if varies { usize::MAX } else { 1 }).map(tightest).collect()
}
