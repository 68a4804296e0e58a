//! A curve's values, as they are told to the reader.

use super::range::Range;
use super::text::{decade, ten_to};
use super::trace::Trace;

/// A value this much smaller than a curve's peak is rounding error.
pub(super) const ROUNDING: f64 = 1e-7;

pub(crate) struct Reading {
    pub trace: Trace,
    /// A costate is integrated from the end.
    pub runs_backward: bool,
    /// The size below which the curve cannot be told from zero.
    pub noise: f64,
}

impl Reading {
    /// Zero where it is only the rounding of what came before. What comes after may run away, and does not count.
    pub fn at(&self, time: f64) -> f64 {
        let [low, high] = if self.runs_backward { [time, f64::INFINITY] } else { [f64::NEG_INFINITY, time] };
        let value = between_rows(&self.trace, time);
        if value.abs() < self.noise.max(ROUNDING * self.trace.extent(Range::new(low, high)).magnitude()) {
            0.0
        } else {
            value
        }
    }
}

/// A graph's height on a parabola through three rows, rounded to the digits that the next rows confirm. The straight
/// line that is drawn is good to only three digits.
pub(crate) fn between_rows(trace: &Trace, x: f64) -> f64 {
    let (straight, row) = (trace.at(x), trace.rows_before(x));
    if row == 0 || row >= trace.len() {
        return straight;
    }
    // Infinite at the ends and at a step.
    let bend = |middle: usize| {
        if middle == 0 || middle + 1 >= trace.len() {
            return f64::INFINITY;
        }
        let [[x0, y0], [x1, y1], [x2, y2]] = [middle - 1, middle, middle + 1].map(|k| trace.point(k));
        let bend = ((y2 - y1) / (x2 - x1) - (y1 - y0) / (x1 - x0)) / (x2 - x0);
        if bend.is_finite() { bend } else { f64::INFINITY }
    };
    // The gentler side keeps clear of a corner.
    let (left, right) = (bend(row - 1), bend(row));
    let (own, others) = if left.abs() <= right.abs() {
        (left, [right, bend(row.saturating_sub(2))])
    } else {
        (right, [left, bend(row + 1)])
    };
    if own.is_infinite() {
        return straight;
    }
    let ([x0, y0], [x1, y1]) = (trace.point(row - 1), trace.point(row));
    let reach = (x - x0) * (x1 - x);
    let doubt = (own - others[0]).abs().min((own - others[1]).abs());
    let (value, error) = (straight - reach * own, reach * if doubt.is_finite() { doubt } else { own.abs() });
    let size = y0.abs().max(y1.abs());
    if !(error.is_finite() && size.is_normal() && value.is_finite()) {
        return straight;
    }
    if error <= ROUNDING * size {
        return value;
    }
    let last_digit = ten_to((decade(error) + 1).min(decade(size) - 1));
    (value / last_digit).round() * last_digit
}
