//! A curve's values, as they are told to the reader.

use super::range::Range;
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
        let value = self.trace.at(time);
        if value.abs() < self.noise.max(ROUNDING * self.trace.extent(Range::new(low, high)).magnitude()) {
            0.0
        } else {
            value
        }
    }
}
