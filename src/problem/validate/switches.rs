//! The times at which a `step` in the data switches.

use crate::problem::expression::{Expression, Function};
use crate::problem::limits::MAX_SWITCHES;
use crate::problem::{InputError, Problem};

/// Switches closer than this share of the horizon count as one.
const RESOLUTION: f64 = 1e-12;
/// The operations that the search may spend on all arguments together.
const BUDGET: usize = 20_000_000;
/// The part of it that may go on stretches whose two ends have the same sign.
const BUDGET_FOR_PULSES: usize = 2_000_000;

pub(super) fn find(problem: &Problem) -> Result<Vec<f64>, InputError> {
    let mut scan = Scan { t0: problem.t0, tf: problem.tf, times: Vec::new(), spent: 0 };
    let mut seen: Vec<&Expression> = Vec::new();
    for datum in problem.varying() {
        for (row, column, entry) in datum.coefficient.cells() {
            let known = seen.len();
            entry.walk(&mut |part| match part {
                Expression::Unary(Function::Step, argument) if !seen.contains(&&**argument) => {
                    seen.push(argument)
                }
                _ => {}
            });
            for argument in &seen[known..] {
                scan.stretch(argument, argument.size(), problem.t0, problem.tf, 0);
            }
            if scan.is_over_limit() {
                let message = format!("step switches too often; the limit is {MAX_SWITCHES} times in all.");
                return Err(datum.table.error(row, column, &message));
            }
        }
    }
    Ok(scan.times)
}

/// The switch times that remain after the horizon has been shortened.
pub(super) fn before_the_end(problem: &Problem) -> Vec<f64> {
    let last = problem.tf - RESOLUTION * (problem.tf - problem.t0);
    problem.switch_times.iter().copied().filter(|&time| time < last).collect()
}

/// Adds the exact time of each waypoint inside the horizon. It replaces a switch that it cannot be told from.
pub(super) fn with_waypoints(problem: &Problem, mut times: Vec<f64>) -> Vec<f64> {
    let Problem { t0, tf, .. } = *problem;
    let waypoints = || problem.waypoint_times().filter(|&time| t0 < time && time < tf);
    times.retain(|time| waypoints().all(|waypoint| (time - waypoint).abs() > RESOLUTION * (tf - t0)));
    for waypoint in waypoints() {
        if let Err(place) = times.binary_search_by(|time| time.total_cmp(&waypoint)) {
            times.insert(place, waypoint);
        }
    }
    times
}

struct Scan {
    t0: f64,
    tf: f64,
    /// In order.
    times: Vec<f64>,
    spent: usize,
}

impl Scan {
    fn is_over_limit(&self) -> bool {
        self.times.len() > MAX_SWITCHES || self.spent > BUDGET
    }

    /// Halves a stretch for as long as `argument`, of `size` operations, may change sign in it.
    fn stretch(&mut self, argument: &Expression, size: usize, start: f64, end: f64, depth: usize) {
        self.spent += size;
        let on_at_start = argument.at(start) >= 0.0;
        let switches = on_at_start != (argument.at(end) >= 0.0);
        if self.is_over_limit() || !(switches || self.may_hide_pulse(argument, start, end, depth)) {
            return;
        }
        let middle = start + (end - start) / 2.0;
        if depth < 80 && start < middle && middle < end {
            self.stretch(argument, size, start, middle, depth + 1);
            self.stretch(argument, size, middle, end, depth + 1);
        } else if switches {
            // The side on which the step is 1 is the one that holds the zero: exactly 0.3 for step(t - 0.3).
            self.insert(if on_at_start { start } else { end });
        }
    }

    fn may_hide_pulse(&self, argument: &Expression, start: f64, end: f64, depth: usize) -> bool {
        let deepest = if self.spent < BUDGET_FOR_PULSES { 24 } else { 10 };
        depth < deepest && {
            let range = argument.range(start, end, None);
            range.low < 0.0 && range.high >= 0.0
        }
    }

    fn insert(&mut self, t: f64) {
        let place = self.times.partition_point(|&other| other < t);
        let before = self.times[..place].last().unwrap_or(&self.t0);
        let after = self.times.get(place).unwrap_or(&self.tf);
        if (t - before).min(after - t) > RESOLUTION * (self.tf - self.t0) {
            self.times.insert(place, t);
        }
    }
}
