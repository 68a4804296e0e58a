//! Where the data of a problem change quickly: the horizon cut into cells, on each of which they are close to cubics.

use super::Problem;
use super::expression::{Expression, Function, Operator};
use crate::sorting::sort_by_number;

/// The cells of a horizon with constant data.
const FIRST_CELLS: f64 = 12.0;
/// How far a part of an entry may be from a cubic, as a share of its range.
const FIT: f64 = 1e-4;
/// How much of that range interval arithmetic may leave room for beyond the samples of one cell.
const HIDDEN: f64 = 0.1;
const MOST_CELLS: usize = 8192;
/// The operations that the search may spend.
const BUDGET: usize = 50_000_000;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cell {
    pub start: f64,
    pub end: f64,
    /// Equal in equal cells, where `end − start` differs by rounding.
    pub width: f64,
}

impl Cell {
    pub fn halves(self) -> [Self; 2] {
        let (middle, width) = (self.middle(), 0.5 * self.width);
        [Self { end: middle, width, ..self }, Self { start: middle, width, ..self }]
    }

    /// The same cell with another end. One that differs by rounding leaves the width as it is.
    pub fn up_to(self, end: f64) -> Self {
        let is_same = (end - self.end).abs() <= 1e-9 * self.width + 8.0 * f64::EPSILON * end.abs();
        Self { end, width: if is_same { self.width } else { end - self.start }, ..self }
    }

    pub fn middle(self) -> f64 {
        0.5 * (self.start + self.end)
    }

    /// Whether the times in its halves would still have digits to spare.
    pub fn can_halve(self, horizon: f64) -> bool {
        self.width > (1e-11 * self.start.abs().max(self.end.abs())).max(1e-18 * horizon)
    }

    /// The time so far along, from 0 to 1. At an end it is just inside, on this side of any jump there.
    pub fn time(self, along: f64, horizon: f64) -> f64 {
        let margin = (2e-12 * horizon + 4.0 * f64::EPSILON * self.end.abs()).min(1e-3 * self.width);
        self.start + (along * self.width).clamp(margin, self.width - margin)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Timeline {
    /// In order, from t0 to tf.
    pub cells: Vec<Cell>,
    /// The times inside the horizon at which the data jump or have a corner, or a waypoint holds, in order. Each ends a cell.
    pub breaks: Vec<f64>,
    /// `false` if the data have more detail than the cells can hold.
    pub is_complete: bool,
}

/// A part of an entry that can have a shape of its own, and the values that it has been seen to take.
struct Feature<'a> {
    expression: &'a Expression,
    least: f64,
    most: f64,
}

impl Timeline {
    pub fn new(problem: &Problem) -> Self {
        let horizon = problem.tf - problem.t0;
        let (mut features, corners) = parts(problem);
        let work: usize = features.iter().map(|feature| 10 * feature.expression.size()).sum();
        let mut timeline =
            Self { cells: Vec::new(), breaks: problem.switch_times.clone(), is_complete: true };
        let (mut open, mut spent) = (first_cells(problem), 0);
        // Level by level, so that a feature's range is known before its outskirts are judged.
        while !open.is_empty() {
            spent += work * open.len();
            timeline.is_complete = spent <= BUDGET && timeline.cells.len() + open.len() <= MOST_CELLS;
            if !timeline.is_complete {
                timeline.cells.append(&mut open);
            }
            for cell in std::mem::take(&mut open) {
                if let Some(time) = corners.iter().find_map(|corner| sign_change(corner, cell, horizon)) {
                    timeline.breaks.push(time);
                    open.extend([(cell.start, time), (time, cell.end)].map(|(start, end)| Cell {
                        start,
                        end,
                        width: end - start,
                    }));
                } else if features.iter_mut().all(|feature| feature.fits(cell, horizon))
                    || !cell.can_halve(horizon)
                {
                    timeline.cells.push(cell);
                } else {
                    open.extend(cell.halves());
                }
            }
        }
        sort_by_number(&mut timeline.cells, |item| item.start);
        for pair in timeline.cells.windows(2) {
            let sides = |corner: &Expression| corner.at(pair[0].middle()) * corner.at(pair[1].middle());
            timeline.breaks.extend(corners.iter().any(|corner| sides(corner) < 0.0).then_some(pair[0].end));
        }
        sort_by_number(&mut timeline.breaks, |&value| value);
        timeline.breaks.dedup();
        timeline
    }

    pub fn is_break(&self, time: f64) -> bool {
        !self.breaks.is_empty() && self.breaks.binary_search_by(|other| other.total_cmp(&time)).is_ok()
    }

    /// The cell that holds the moment just after `time`.
    pub fn cell_after(&self, time: f64) -> Cell {
        self.cells[self.cells.partition_point(|cell| cell.end <= time).min(self.cells.len() - 1)]
    }

    /// Whether one cubic follows the data over an interval that need not lie in one cell.
    pub fn is_smooth_over(&self, start: f64, end: f64) -> bool {
        let cells = &self.cells[self.cells.partition_point(|cell| cell.end <= start)..];
        let fits =
            |cell: &Cell| end - start <= 0.25 * cell.width && !(cell.end < end && self.is_break(cell.end));
        cells.iter().take_while(|cell| cell.start < end).all(fits)
    }
}

fn first_cells(problem: &Problem) -> Vec<Cell> {
    let (mut cells, mut from) = (Vec::new(), problem.t0);
    for &to in problem.switch_times.iter().chain([&problem.tf]) {
        let count = (FIRST_CELLS * (to - from) / (problem.tf - problem.t0)).round().max(1.0);
        let width = (to - from) / count;
        let time = |k: usize| if k == count as usize { to } else { from + k as f64 * width };
        cells.extend((0..count as usize).map(|k| Cell { start: time(k), end: time(k + 1), width }));
        from = to;
    }
    cells
}

/// The features of all entries, and the expressions at whose zeros `abs`, `min` and `max` have corners.
fn parts(problem: &Problem) -> (Vec<Feature<'_>>, Vec<Expression>) {
    let (mut features, mut corners) = (Vec::<Feature>::new(), Vec::new());
    for (_, _, entry) in problem.varying().flat_map(|datum| datum.coefficient.cells()) {
        entry.walk(&mut |part| {
            match part {
                Expression::Unary(Function::Abs, argument) => corners.push((**argument).clone()),
                Expression::Binary(Operator::Min | Operator::Max, pair) => {
                    corners.push(pair[0].minus(&pair[1]))
                }
                _ => {}
            }
            // A sum or a multiple has no shape but its operands', and a small pulse would be lost in its range.
            let is_linear = match part {
                Expression::Unary(function, _) => matches!(function, Function::Negate | Function::Step),
                Expression::Binary(Operator::Add | Operator::Subtract, _) => true,
                Expression::Binary(Operator::Multiply, pair) => !pair.iter().all(Expression::has_time),
                Expression::Binary(Operator::Divide, pair) => !pair[1].has_time(),
                Expression::Binary(..) => false,
                _ => true,
            };
            if !is_linear && features.iter().all(|feature| feature.expression != part) {
                let values: Vec<f64> = problem.sample_times().map(|t| part.at(t)).collect();
                let mut feature = Feature { expression: part, least: f64::INFINITY, most: f64::NEG_INFINITY };
                feature.note(&values);
                features.push(feature);
            }
        });
    }
    (features, corners)
}

impl Feature<'_> {
    /// Widens the range by these values, and returns their own.
    fn note(&mut self, values: &[f64]) -> (f64, f64) {
        let least = values.iter().copied().fold(f64::INFINITY, f64::min);
        let most = values.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        (self.least, self.most) = (self.least.min(least), self.most.max(most));
        (least, most)
    }

    fn fits(&mut self, cell: Cell, horizon: f64) -> bool {
        /// The golden section is in step with no period.
        const PROBES: [f64; 2] = [0.127_322, 0.539_345];
        let values = [0.0, 1.0 / 3.0, 2.0 / 3.0, 1.0, PROBES[0], PROBES[1]]
            .map(|along| self.expression.at(cell.time(along, horizon)));
        let (least, most) = self.note(&values);
        let range = self.most - self.least + 1e-9 * self.most.abs();
        let [a, b, c, d, ..] = values;
        let cubic = |s: f64| {
            a + s * (b - a + (s - 1.0) / 2.0 * (c - 2.0 * b + a + (s - 2.0) / 3.0 * (d - 3.0 * (c - b) - a)))
        };
        let misfit =
            (cubic(3.0 * PROBES[0]) - values[4]).abs().max((cubic(3.0 * PROBES[1]) - values[5]).abs());
        let bounds = self.expression.range(cell.start, cell.end, Some(cell.middle()));
        // A part that is not finite is hidden by the rest of its entry, which has passed validation.
        !range.is_finite()
            || (misfit <= FIT * range && (bounds.high - most).max(least - bounds.low) <= HIDDEN * range)
    }
}

/// A time well inside the cell at which the expression passes through zero.
fn sign_change(expression: &Expression, cell: Cell, horizon: f64) -> Option<f64> {
    let (mut early, mut late) = (cell.time(1e-6, horizon), cell.time(1.0 - 1e-6, horizon));
    let first = expression.at(early);
    (first * expression.at(late) < 0.0 && cell.width > 1e-4 * horizon / FIRST_CELLS).then_some(())?;
    for _ in 0..60 {
        let middle = 0.5 * (early + late);
        if first * expression.at(middle) > 0.0 { early = middle } else { late = middle }
    }
    Some(late)
}
