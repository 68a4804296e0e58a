//! The times of a grid, and where each unknown lives in a flat trajectory.

use crate::{Problem, size_class};

/// Equal intervals, except that the node nearest to a jump in the data is moved onto the jump. Otherwise a jump
/// would cost an order of accuracy, and two grids could share the same error and hide it.
#[derive(Clone, Debug)]
pub(super) struct Grid {
    pub times: Vec<f64>,
    /// The width of an interval whose ends were not moved.
    pub spacing: f64,
    /// The nodes that sit on a jump, in order.
    pub switches: Vec<usize>,
}

impl Grid {
    pub fn new(problem: &Problem, intervals: usize) -> Self {
        let spacing = (problem.tf - problem.t0) / intervals as f64;
        let mut times: Vec<f64> = (0..intervals).map(|k| problem.t0 + k as f64 * spacing).collect();
        times.push(problem.tf);
        let mut switches = Vec::new();
        for &time in &problem.switch_times {
            let nearest = ((time - problem.t0) / spacing).round() as usize;
            let node = nearest.min(intervals - 1).max(switches.last().map_or(1, |last| last + 1));
            let sliver = 1e-6 * spacing;
            if node < intervals && times[node - 1] + sliver < time && time + sliver < times[node + 1] {
                times[node] = time;
                switches.push(node);
            }
        }
        Self { times, spacing, switches }
    }

    pub fn intervals(&self) -> usize {
        self.times.len() - 1
    }

    pub fn is_switch(&self, node: usize) -> bool {
        !self.switches.is_empty() && self.switches.binary_search(&node).is_ok()
    }

    pub fn width(&self, interval: usize) -> f64 {
        if self.is_switch(interval) || self.is_switch(interval + 1) {
            self.times[interval + 1] - self.times[interval]
        } else {
            self.spacing
        }
    }

    pub fn middle(&self, interval: usize) -> f64 {
        0.5 * (self.times[interval] + self.times[interval + 1])
    }

    /// For each of the increasing `times`, its interval and how far along it lies, from 0 to 1.
    pub fn locate(&self, times: impl Iterator<Item = f64>) -> impl Iterator<Item = (usize, f64)> {
        let mut k = 0;
        times.map(move |time| {
            while k + 1 < self.intervals() && self.times[k + 1] <= time {
                k += 1;
            }
            (k, (time - self.times[k]) / (self.times[k + 1] - self.times[k]))
        })
    }
}

/// A trajectory has one row for each node: the padded state there, then the padded control held until the next.
#[derive(Clone, Copy, Debug)]
pub(super) struct Layout {
    pub states: usize,
    pub controls: usize,
    pub first_control: usize,
    pub width: usize,
}

impl Layout {
    pub fn new(problem: &Problem) -> Self {
        let (states, controls) = (problem.states(), problem.controls());
        let (n, m) = size_class::padded(states, controls);
        Self { states, controls, first_control: n, width: n + m }
    }

    pub fn control_columns(&self) -> std::ops::Range<usize> {
        self.first_control..self.first_control + self.controls
    }

    /// The columns that are not padding.
    pub fn columns(&self) -> impl Iterator<Item = usize> + Clone + use<> {
        (0..self.states).chain(self.control_columns())
    }
}
