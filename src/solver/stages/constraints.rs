//! The bounds and the end point, as limits on entries of a trajectory.

use super::layout::Layout;
use super::mesh::{Mesh, Shape};
use crate::Problem;
use crate::problem::timeline::{Cell, Timeline};

/// A state is slaved on an interval that is longer than so many of its own time constants.
const SLAVED: f64 = 3.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    State,
    Control,
    /// A fixed component of the end point. It never yields, even in the search for the closest trajectory.
    Target,
}

/// lower ≤ the entry at `index` of the flat trajectory ≤ upper.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Row {
    pub lower: f64,
    pub upper: f64,
    index: u32,
    component: u8,
    pub kind: Kind,
}

impl Row {
    #[inline(always)]
    pub fn index(&self) -> usize {
        self.index as usize
    }

    /// States are counted first, and then controls.
    #[inline(always)]
    pub fn component(&self) -> usize {
        usize::from(self.component)
    }

    /// The value itself if it is within the limits.
    #[inline(always)]
    pub fn clip(&self, value: f64) -> f64 {
        if value < self.lower {
            self.lower
        } else if value > self.upper {
            self.upper
        } else {
            value
        }
    }

    /// The limit on which a multiplier of this sign acts.
    #[inline(always)]
    pub fn limit(&self, multiplier: f64) -> f64 {
        if multiplier > 0.0 { self.upper } else { self.lower }
    }
}

/// For each interval, the share of the way along at which the state bounds hold too; none without outputs.
///
/// On an arc, the multipliers are then a rule of quadrature for the density. With ½ it is Simpson's. A slaved state
/// jumps with the control just after a node, so that node does not hold it. Radau's rule, with ⅓, does without it.
pub(crate) fn inner_points(problem: &Problem, mesh: &Mesh, layout: &Layout) -> Vec<f64> {
    if layout.outputs.is_empty() {
        return Vec::new();
    }
    let fastest = |t: f64| layout.outputs.iter().map(|&i| problem.own_rate(i, t)).fold(0.0, f64::max);
    let constant = (!problem.a.varies()).then(|| fastest(problem.t0));
    let is_slaved =
        |interval: &Cell| constant.unwrap_or_else(|| fastest(interval.middle())) * interval.width > SLAVED;
    mesh.intervals.iter().map(|interval| if is_slaved(interval) { 1.0 / 3.0 } else { 0.5 }).collect()
}

/// Every row with a finite limit, in order of time.
pub(crate) fn rows(
    problem: &Problem,
    timeline: &Timeline,
    mesh: &Mesh,
    layout: &Layout,
    inner: &[f64],
) -> Vec<Row> {
    let (n, horizon) = (layout.states, mesh.horizon());
    let controls: Vec<usize> =
        (0..layout.controls).filter(|&j| problem.u_min.is_bound(j) || problem.u_max.is_bound(j)).collect();
    let states: Vec<usize> =
        (0..n).filter(|&i| problem.x_min.is_bound(i) || problem.x_max.is_bound(i)).collect();
    let mut rows = Vec::with_capacity(n + mesh.len() * (controls.len() + states.len()) * mesh.shape.values());
    let mut add = |node: usize, column: usize, component: usize, kind: Kind, [lower, upper]: [f64; 2]| {
        rows.push(Row {
            lower,
            upper,
            index: (node * layout.width + column) as u32,
            component: component as u8,
            kind,
        });
    };
    let state_limits = |i: usize, t: f64| [problem.x_min.at(i, 0, t), problem.x_max.at(i, 0, t)];
    for (k, &interval) in mesh.intervals.iter().enumerate() {
        for &j in &controls {
            let ends =
                layout.control_columns(j).into_iter().zip(control_limits(problem, j, interval, mesh.shape));
            ends.take(mesh.shape.values())
                .for_each(|(column, limits)| add(k, column, n + j, Kind::Control, limits));
        }
        for (place, &i) in layout.outputs.iter().enumerate() {
            add(
                k,
                layout.first_output + place,
                i,
                Kind::State,
                state_limits(i, interval.time(inner[k], horizon)),
            );
        }
        let next = mesh.intervals.get(k + 1);
        for &i in states.iter().filter(|&&i| next.is_some() || problem.xf[i].is_none()) {
            let mut limits = state_limits(i, interval.end);
            if let Some(next) = next.filter(|_| timeline.is_break(interval.end)) {
                // A state is continuous, so where its bound jumps it has to obey both sides.
                let [before, after] =
                    [interval.time(1.0, horizon), next.time(0.0, horizon)].map(|t| state_limits(i, t));
                limits = [before[0].max(after[0]), before[1].min(after[1])];
            }
            add(k + 1, i, i, Kind::State, limits);
        }
    }
    for (i, target) in problem.xf.iter().enumerate() {
        target.iter().for_each(|&target| add(mesh.len(), i, i, Kind::Target, [target; 2]));
    }
    rows
}

/// The limits at the two ends of the interval, from the polynomial of the control's shape that is closest to the bound.
fn control_limits(problem: &Problem, control: usize, interval: Cell, shape: Shape) -> [[f64; 2]; 2] {
    const GAUSS: f64 = 0.288_675_134_594_812_9;
    let [lower, upper] = [&problem.u_min, &problem.u_max].map(|bound| {
        if shape == Shape::Held || !bound.varies_at(control, 0) {
            return [bound.at(control, 0, interval.middle()); 2];
        }
        let [early, late] =
            [-GAUSS, GAUSS].map(|offset| bound.at(control, 0, interval.middle() + offset * interval.width));
        [-0.25, 0.25].map(|side| 0.5 * (early + late) + side * (late - early) / GAUSS)
    });
    [0, 1].map(|end| {
        if lower[end] <= upper[end] { [lower[end], upper[end]] } else { [0.5 * (lower[end] + upper[end]); 2] }
    })
}

/// The weights of an interval's start, inner point and end in that rule, or in the trapezoid rule if it has none.
pub(crate) fn quadrature(inner_point: Option<f64>) -> [f64; 3] {
    let Some(along) = inner_point else { return [0.5, 0.0, 0.5] };
    let inner = 1.0 / (6.0 * along * (1.0 - along));
    [(0.5 - inner * (1.0 - along)).max(0.0), inner, 0.5 - inner * along]
}
