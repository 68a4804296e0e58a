//! The targets and bounds that a drawing has to meet, and how nearly a hand has to meet them.

use super::course::Path;
use crate::linalg::dot;
use crate::problem::When;
use crate::solver::regulator::limits::Limit;
use crate::{Problem, Variable};

/// The tolerances, as shares of how far the quantity moves along the optimum.
const AT_A_TARGET: f64 = 0.02;
const AT_A_BOUND: f64 = 0.005;
/// A sum whose terms cancel along the optimum counts as moving by this share of their swings.
const LEAST_SWING: f64 = 0.01;
/// What is put down to the arithmetic, as shares of the size of the terms along the optimum and along the drawing.
const SOLVER_ERROR: f64 = 1e-6;
const ROUNDING: f64 = 1e-12;

/// A target, or a bound where the path does worst by it.
#[derive(Clone, Debug)]
pub struct Goal {
    /// Its place among the states, the controls and the constraints.
    pub curve: usize,
    /// Whether it holds at one time only.
    pub is_target: bool,
    pub time: f64,
    /// The least and the most that are allowed.
    pub limits: [f64; 2],
    /// NaN if the path ended before the target's time.
    pub value: f64,
    pub tolerance: f64,
}

impl Goal {
    /// How far the value is beyond its limits; negative within them.
    pub fn miss(&self) -> f64 {
        (self.limits[0] - self.value).max(self.value - self.limits[1])
    }

    pub fn is_met(&self) -> bool {
        self.miss() <= self.tolerance
    }

    /// `reference` is the optimum, or what stands in for it.
    pub(super) fn new(problem: &Problem, limit: &Limit, path: &Path, reference: &Path) -> Self {
        let (n, m) = (problem.states(), problem.controls());
        let (is_target, time) =
            (limit.when != When::Always, limit.when.instant(problem.tf).unwrap_or(problem.t0));
        let (factors, limits) = limit.at(problem, time);
        let curve = limit.index
            + match limit.variable {
                Variable::State => 0,
                Variable::Control => n,
                Variable::Constraint => n + m,
            };
        let tolerance = tolerance(problem, limit, path, reference);
        let mut goal = Self { curve, is_target, time, limits, value: f64::NAN, tolerance };
        read(problem, limit, &path.t, &mut |k, factors, limits| {
            let other = Self { time: path.t[k], limits, value: dot(factors, &path.rows[k]), ..goal };
            if goal.value.is_nan() || other.miss() > goal.miss() {
                goal = other;
            }
        });
        // A target for one state belongs on that state's curve.
        let mut terms = (0..n).filter(|&i| factors[i] != 0.0);
        if let (true, Some(i), None) = (is_target, terms.next(), terms.next()) {
            let [a, b] = limits.map(|limit| limit / factors[i]);
            (goal.curve, goal.limits) = (i, [a.min(b), a.max(b)]);
            (goal.value, goal.tolerance) = (goal.value / factors[i], tolerance / factors[i].abs());
        }
        goal
    }
}

/// It does not depend on the drawing, but for rounding. Otherwise a wilder one would be judged more kindly.
pub(super) fn tolerance(problem: &Problem, limit: &Limit, path: &Path, reference: &Path) -> f64 {
    let instant = limit.when.instant(problem.tf);
    let (mut least, mut most, mut terms, mut rounding) = (f64::INFINITY, f64::NEG_INFINITY, 0.0f64, 0.0f64);
    let (peaks, first) = (path.rows.peaks(), &reference.rows[0]);
    for (&t, row) in reference.t.iter().zip(reference.rows.rows()) {
        let (factors, [low, high]) = limit.at(problem, instant.unwrap_or(t.min(problem.tf)));
        let value = dot(&factors, row);
        let wanted = if instant.is_some() && low == high { low } else { value };
        (least, most) = (least.min(value).min(wanted), most.max(value).max(wanted));
        for (i, factor) in factors.iter().enumerate() {
            terms = terms.max((factor * (row[i] - first[i])).abs());
            rounding = rounding.max(factor.abs() * (SOLVER_ERROR * row[i].abs() + ROUNDING * peaks[i]));
        }
    }
    let share = if instant.is_some() { AT_A_TARGET } else { AT_A_BOUND };
    share * (most - least).max(LEAST_SWING * terms) + rounding
}

/// Takes a row, the factors on its states and controls, and the least and the most that their sum may be.
type Reader<'a> = dyn FnMut(usize, &[f64], [f64; 2]) + 'a;

/// Goes through the rows at which a limit holds. Each stretch between two rows is read at both of its ends, so a
/// limit that jumps is read on both sides.
pub(super) fn read(problem: &Problem, limit: &Limit, t: &[f64], reader: &mut Reader) {
    let horizon = problem.tf - problem.t0;
    let mut read_at = |k: usize, time: f64| {
        let (factors, limits) = limit.at(problem, time);
        reader(k, &factors, limits);
    };
    if let Some(time) = limit.when.instant(problem.tf) {
        let k = row_at(t, time, horizon);
        if k < t.len() {
            read_at(k, time);
        }
        return;
    }
    for k in (1..t.len()).filter(|&k| t[k] > t[k - 1]) {
        let inward = 2e-12 * horizon + 4.0 * f64::EPSILON * t[k].abs();
        read_at(k - 1, t[k - 1] + inward);
        read_at(k, t[k] - inward);
    }
}

/// The first row that is not before the time, but for rounding.
pub(super) fn row_at(t: &[f64], time: f64, horizon: f64) -> usize {
    t.partition_point(|&t| t < time - 1e-11 * horizon - 8.0 * f64::EPSILON * time.abs())
}
