//! That the curves which are drawn are the unknowns which were checked.

use super::interval::control_ends;
use super::sizes::{CORNER, Sizes, relative};
use crate::linalg::larger;
use crate::problem::timeline::Timeline;
use crate::{Method, Multipliers, Problem, Side, Solution, Variable};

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

/// How far a state or a constraint is from a limit on which it is said to be.
pub(super) fn arcs(problem: &Problem, solution: &Solution, sizes: &Sizes) -> f64 {
    let (t, mut worst) = (&solution.t, 0.0);
    for arc in solution.active_intervals.iter().filter(|arc| arc.variable != Variable::Control) {
        let (values, size, limits, row) = match (arc.variable, problem.constraints.get(arc.index)) {
            (Variable::Constraint, Some(own)) => {
                (&solution.constraint_values, sizes.constraints[arc.index], [&own.min, &own.max], 0)
            }
            _ => (&solution.x, sizes.ranges[arc.index], [&problem.x_min, &problem.x_max], arc.index),
        };
        let limit = limits[usize::from(arc.side == Side::Upper)];
        // A constraint with a control in it may jump onto its limit, within a row of either end.
        let spare = usize::from(arc.variable == Variable::Constraint);
        let inside = t.partition_point(|&time| time <= arc.start) + spare
            ..t.partition_point(|&time| time < arc.end).saturating_sub(spare);
        for k in inside.filter(|_| solution.method == Method::Auto) {
            worst = larger(worst, relative(values[k][arc.index] - limit.at(row, 0, t[k]), size) - SAG);
        }
    }
    worst
}

/// How far the costates, and the densities and point masses, are from the multipliers of the mesh.
pub(super) fn costates_and_multipliers(problem: &Problem, solution: &Solution, sizes: &Sizes) -> (f64, f64) {
    let Solution { t, discrete, .. } = solution;
    let (n, mut costates, mut multipliers) = (problem.states(), 0.0, 0.0);
    // Each with its sign, and the state or the constraint that it belongs to.
    let mut measures: Vec<(f64, Variable, usize, Measure)> = Vec::new();
    for (side, sign) in [(Side::Lower, -1.0), (Side::Upper, 1.0)] {
        let mut add = |variable: Variable,
                       index: usize,
                       shown: &Multipliers,
                       least: f64,
                       atoms: &dyn Fn(usize) -> [f64; 2]| {
            let amount = |k: usize| atoms(k).iter().map(|atom| larger(0.0, sign * atom)).sum();
            if let Some(measure) = Measure::new(t, shown, index, side, &amount) {
                multipliers =
                    larger(multipliers, relative(measure.misplaced(t), measure.total() + 1e-3 * least));
                measures.push((sign, variable, index, measure));
            }
        };
        for i in 0..n {
            add(Variable::State, i, &solution.multipliers, sizes.costate[i], &|k| {
                let has_inner = k > 0 && !discrete.inner_times.is_empty();
                [
                    discrete.node_multipliers[k][i],
                    if has_inner { discrete.inner_multipliers[k - 1][i] } else { 0.0 },
                ]
            });
        }
        for (which, constraint) in problem.constraints.iter().enumerate() {
            add(
                Variable::Constraint,
                which,
                &solution.constraint_multipliers,
                sizes.cost / sizes.constraints[which],
                &|k| {
                    let Some(before) = k.checked_sub(1) else { return [0.0; 2] };
                    let atoms = &discrete.constraint_multipliers[before][3 * which..];
                    if constraint.u.is_zero() {
                        // Both sides may be held on one interval.
                        return [atoms[..3].iter().filter(|&atom| sign * atom > 0.0).sum(), 0.0];
                    }
                    let along = discrete
                        .inner_times
                        .get(before)
                        .map_or(0.5, |time| (time - t[before]) / (t[k] - t[before]));
                    [atoms[0] + (1.0 - along) * atoms[1], atoms[2] + along * atoms[1]]
                },
            );
        }
    }
    for (k, i) in
        (0..t.len()).filter(|_| solution.method == Method::Auto).flat_map(|k| (0..n).map(move |i| (k, i)))
    {
        let (mut stray, mut doubt) = (solution.costate[k][i] - discrete.costate[k][i], 0.0);
        for (sign, variable, index, measure) in &measures {
            let factor = match variable {
                Variable::State => f64::from(*index == i),
                _ => problem.constraint_factor(*index, i, t[k]),
            };
            if factor != 0.0 {
                let [lag, nearby] = measure.lag(k);
                (stray, doubt) = (stray - sign * factor * lag, doubt + factor.abs() * nearby);
            }
        }
        costates =
            larger(costates, relative(larger(0.0, stray.abs() - doubt), sizes.future_costate[k][i] + doubt));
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
    /// `amount` is what the mesh has at a node and in the interval before. `None` if it is zero throughout.
    fn new(
        t: &[f64],
        multipliers: &Multipliers,
        i: usize,
        side: Side,
        amount: &dyn Fn(usize) -> f64,
    ) -> Option<Self> {
        let density = if side == Side::Upper { &multipliers.upper } else { &multipliers.lower };
        let masses = || multipliers.point_masses.iter().filter(|mass| mass.index == i && mass.side == side);
        (masses().count() > 0
            || density.column(i).any(|mu| mu != 0.0)
            || (0..t.len()).any(|k| amount(k) > 0.0))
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
        measure.on_mesh[0] = amount(0);
        for k in 1..t.len() {
            measure.on_mesh[k] = measure.on_mesh[k - 1] + amount(k);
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
