//! That the curves which are drawn are the unknowns which were checked.

use super::bounds::CORNER;
use super::interval::control_ends;
use super::sizes::{Sizes, relative};
use crate::linalg::larger;
use crate::problem::timeline::Timeline;
use crate::{Method, Problem, Side, Solution, Variable};

/// A multiplier may be shown so many intervals, or this share of the horizon, from where the mesh has it.
const REACH_IN_INTERVALS: usize = 4;
const REACH_IN_TIME: f64 = 2e-3;
/// Beside a point mass the mesh leaves a hole in the density. This share of the whole may move further, to fill it.
const REFILL: f64 = 0.05;
/// On a coarse grid, an arc that only its ends hold sags by up to this share of the state's range.
const SAG: f64 = 0.1;

/// How far the control at a node lies outside the values on its two sides.
pub(super) fn controls(problem: &Problem, timeline: &Timeline, solution: &Solution, sizes: &Sizes) -> f64 {
    let (t, held, last) = (&solution.t, &solution.discrete.held_controls, solution.t.len() - 1);
    let is_held = solution.discrete.control_slopes.is_empty();
    let stray = |k: usize, j: usize| {
        let before = control_ends(solution, k.saturating_sub(1), j)[usize::from(k > 0)];
        let after = control_ends(solution, k.min(last - 1), j)[usize::from(k == last)];
        // A held control has no value beyond an end or a jump, so its trend stands in.
        let trend = match is_held && (k == 0 || k == last || timeline.is_break(t[k])) {
            true if k < last => after - held[(k + 1).min(last - 1)][j],
            true => before - held[last.saturating_sub(2)][j],
            false => 0.0,
        };
        let (lower, upper) = (problem.u_min.at(j, 0, t[k]), problem.u_max.at(j, 0, t[k]));
        let [least, most] = [before.min(after) - trend.abs(), before.max(after) + trend.abs()]
            .map(|u| u.max(lower).min(upper));
        larger(least - solution.u[k][j], solution.u[k][j] - most)
    };
    let of_control = |j: usize| {
        let is_curved = problem.u_min.varies_at(j, 0) || problem.u_max.varies_at(j, 0);
        relative((0..=last).map(|k| stray(k, j)).fold(0.0, larger), sizes.u[j])
            - if is_curved { CORNER } else { 0.0 }
    };
    (0..problem.controls()).map(of_control).fold(0.0, larger)
}

/// How far a state is from a bound on which it is said to be.
pub(super) fn arcs(problem: &Problem, solution: &Solution, sizes: &Sizes) -> f64 {
    let (t, mut worst) = (&solution.t, 0.0);
    for arc in solution.active_intervals.iter().filter(|arc| arc.variable == Variable::State) {
        let (i, bound) = (arc.index, if arc.side == Side::Upper { &problem.x_max } else { &problem.x_min });
        let inside = t.partition_point(|&time| time <= arc.start)..t.partition_point(|&time| time < arc.end);
        for k in inside.filter(|_| solution.method == Method::Auto) {
            worst = larger(worst, relative(solution.x[k][i] - bound.at(i, 0, t[k]), sizes.ranges[i]) - SAG);
        }
    }
    worst
}

/// How far the costates, and the densities and point masses, are from the multipliers of the mesh.
pub(super) fn costates_and_multipliers(solution: &Solution, sizes: &Sizes) -> (f64, f64) {
    let (mut costates, mut multipliers) = (0.0, 0.0);
    for i in 0..solution.x.width() {
        let sides = [Side::Lower, Side::Upper].map(|side| Measure::new(solution, i, side));
        for measure in sides.iter().flatten() {
            multipliers = larger(
                multipliers,
                relative(measure.misplaced(&solution.t), measure.total() + 1e-3 * sizes.costate[i]),
            );
        }
        for k in (0..solution.t.len()).filter(|_| solution.method == Method::Auto) {
            let [lower, upper] =
                [0, 1].map(|side| sides[side].as_ref().map_or([0.0; 2], |measure| measure.lag(k)));
            let stray =
                (solution.costate[k][i] - solution.discrete.costate[k][i] - upper[0] + lower[0]).abs();
            costates = larger(
                costates,
                relative(larger(0.0, stray - upper[1] - lower[1]), sizes.future_costate[k][i]),
            );
        }
    }
    (costates, multipliers)
}

/// One bound's multiplier, summed from t0 up to and including each node.
struct Measure {
    on_mesh: Vec<f64>,
    shown: Vec<f64>,
    /// By how much straight lines can miss the area under the density.
    slack: f64,
    /// The total of what is negative, or stands at other rows than its time.
    malformed: f64,
}

impl Measure {
    /// `None` if it is zero throughout.
    fn new(solution: &Solution, i: usize, side: Side) -> Option<Self> {
        let Solution { t, multipliers, discrete, .. } = solution;
        let (sign, density) =
            if side == Side::Upper { (1.0, &multipliers.upper) } else { (-1.0, &multipliers.lower) };
        let masses = || multipliers.point_masses.iter().filter(|mass| mass.index == i && mass.side == side);
        let mut atoms = discrete.node_multipliers.column(i).chain(discrete.inner_multipliers.column(i));
        (masses().count() > 0 || density.column(i).any(|mu| mu != 0.0) || atoms.any(|y| sign * y > 0.0))
            .then_some(())?;
        let mut measure =
            Self { on_mesh: vec![0.0; t.len()], shown: vec![0.0; t.len()], slack: 0.0, malformed: 0.0 };
        for mass in masses() {
            let [first, last] = mass.rows.map(|row| row.min(t.len() - 1));
            let is_placed =
                (t[first.saturating_sub(1)]..=t[(last + 1).min(t.len() - 1)]).contains(&mass.time);
            measure.malformed += if is_placed && mass.mass > 0.0 { 0.0 } else { mass.mass.abs() };
            measure.shown[t.partition_point(|&time| time < mass.time).min(t.len() - 1)] += mass.mass;
        }
        measure.on_mesh[0] = larger(0.0, sign * discrete.node_multipliers[0][i]);
        for k in 1..t.len() {
            let inner =
                if discrete.inner_times.is_empty() { 0.0 } else { discrete.inner_multipliers[k - 1][i] };
            measure.on_mesh[k] = measure.on_mesh[k - 1]
                + larger(0.0, sign * inner)
                + larger(0.0, sign * discrete.node_multipliers[k][i]);
            let (early, late, width) = (density[k - 1][i], density[k][i], t[k] - t[k - 1]);
            measure.shown[k] += measure.shown[k - 1] + 0.5 * (early + late) * width;
            measure.slack +=
                width * if k == 1 || k + 1 == t.len() { early.max(late) } else { (late - early).abs() };
            measure.malformed += width * larger(0.0, -early.min(late));
        }
        Some(measure)
    }

    fn total(&self) -> f64 {
        self.on_mesh[self.on_mesh.len() - 1]
    }

    /// How much is shown that the mesh does not have at about that time, or the reverse.
    fn misplaced(&self, t: &[f64]) -> f64 {
        let (last, reach) = (t.len() - 1, REACH_IN_TIME * (t[t.len() - 1] - t[0]));
        let (mut worst, mut early, mut late) = ((self.shown[last] - self.total()).abs(), 0, 0);
        for k in 0..=last {
            while early + REACH_IN_INTERVALS < k && t[early + 1] + reach < t[k] {
                early += 1;
            }
            while late < last && (late < k + REACH_IN_INTERVALS || t[late] < t[k] + reach) {
                late += 1;
            }
            let least = if early == 0 { 0.0 } else { self.on_mesh[early] };
            worst = larger(
                worst,
                larger(least - self.shown[k], self.shown[k] - self.on_mesh[late]) - REFILL * self.total(),
            );
        }
        larger(0.0, worst - self.slack) + self.malformed
    }

    /// How much the mesh has had by a node that is not shown yet, and the doubt in that.
    fn lag(&self, k: usize) -> [f64; 2] {
        let (before, after) = (k.saturating_sub(1), (k + 1).min(self.shown.len() - 1));
        let nearby = self.on_mesh[after] - self.on_mesh[before] + self.shown[after] - self.shown[before];
        [self.on_mesh[k] - self.shown[k], self.slack + nearby]
    }
}
