//! The plant's path under a drawn control.

use crate::feedback::plant::{Law, Plant, terminal_cost};
use crate::linalg::Dense;
use crate::problem::timeline::{Cell, Timeline};
use crate::sorting::sort_by_number;
use crate::{Problem, Series};

/// Straight lines between values at evenly spaced times, from the start to the end.
#[derive(Clone, Debug, PartialEq)]
pub struct Drawing {
    /// All those of the first control, then all those of the second, and so on.
    pub values: Vec<f64>,
    /// Counts only where the final time is free.
    pub final_time: Option<f64>,
}

/// The times of a drawing's values, and the stretches between them on which the data are smooth.
pub(super) struct Course<'a> {
    pub problem: &'a Problem,
    pub knots: usize,
    timeline: Timeline,
}

pub(super) struct Path {
    pub t: Vec<f64>,
    /// The states and then the controls.
    pub rows: Series,
    /// `None` if the state overflowed, which ends the path early.
    pub cost: Option<f64>,
}

impl<'a> Course<'a> {
    pub fn new(problem: &'a Problem, knots: usize) -> Self {
        Self { problem, knots, timeline: Timeline::new(problem) }
    }

    /// From knot k to the next.
    pub fn interval(&self, k: usize) -> Cell {
        let Problem { t0, tf, .. } = *self.problem;
        let width = (tf - t0) / (self.knots - 1) as f64;
        let end = if k + 2 == self.knots { tf } else { t0 + (k + 1) as f64 * width };
        Cell { start: t0 + k as f64 * width, end, width }
    }

    pub fn is_break(&self, time: f64) -> bool {
        self.timeline.is_break(time)
    }

    /// An interval, cut where the data change and at these further times.
    pub fn pieces(&self, mut rest: Cell, mut cuts: Vec<f64>) -> Vec<Cell> {
        let Timeline { cells, .. } = &self.timeline;
        let varies = self.problem.coefficients().any(|(field, data)| field.is_timed() && data.varies());
        cuts.extend(cells.iter().map(|cell| cell.end).filter(|&end| varies || self.is_break(end)));
        sort_by_number(&mut cuts, |&time| time);
        let (slack, mut pieces) = (1e-11 * rest.width + 8.0 * f64::EPSILON * rest.end.abs(), Vec::new());
        for cut in cuts {
            if rest.start + slack < cut && cut < rest.end - slack {
                pieces.push(Cell { start: rest.start, end: cut, width: cut - rest.start });
                rest = Cell { start: cut, end: rest.end, width: rest.end - cut };
            }
        }
        pieces.push(rest);
        pieces
    }

    /// Brings each value within its control's bounds.
    pub fn clip(&self, values: &mut [f64]) {
        let Problem { u_min, u_max, .. } = self.problem;
        for (place, value) in values.iter_mut().enumerate() {
            let (j, k) = (place / self.knots, place % self.knots);
            let t = if k == 0 { self.problem.t0 } else { self.interval(k - 1).end };
            *value = value.max(u_min.at(j, 0, t)).min(u_max.at(j, 0, t));
        }
    }

    /// Takes clipped values. The rows resolve each curve at least to a share of its range in `ranges`.
    pub fn follow(&self, values: &[f64], ranges: &[[f64; 2]]) -> Path {
        let (problem, n, m) = (self.problem, self.problem.states(), self.problem.controls());
        let mut plant = Plant::new(problem, Vec::new(), true);
        plant.ranges = ranges.to_vec();
        // A law with a gain is clipped, which a bound that moves between two knots calls for.
        let is_clipped = problem.u_min.varies() || problem.u_max.varies();
        let is_finite = (0..self.knots - 1).all(|k| {
            let interval = self.interval(k);
            let [first, last]: [Vec<f64>; 2] =
                [k, k + 1].map(|k| (0..m).map(|j| values[j * self.knots + k]).collect());
            // Fuel has a corner where its control changes sign.
            let zeros = (0..m)
                .filter(|&j| first[j] * last[j] < 0.0 && !problem.fuel_cost.is_zero())
                .map(|j| interval.start + interval.width * first[j] / (first[j] - last[j]))
                .collect();
            let law = Law {
                times: [interval.start, interval.end],
                feedforward: [first, last],
                gain: is_clipped.then(|| [Dense::zeros(m, n), Dense::zeros(m, n)]),
            };
            self.pieces(interval, zeros).into_iter().all(|piece| plant.follow(&law, piece))
        });
        let cost = plant.cost + terminal_cost(problem, &plant.x);
        let cost = (is_finite && cost.is_finite()).then_some(cost);
        Path { t: plant.t, rows: Series::from_flat(n + m, plant.rows), cost }
    }
}
