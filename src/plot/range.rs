//! Intervals of numbers, and the one guard through which every axis passes.

use serde::Serialize;

/// Beyond this, differences of two numbers could overflow.
const LARGEST: f64 = 1e300;
/// Narrower than this, relative to its ends, a range has too few numbers in it to be ticked.
const NARROWEST: f64 = 1e-11;

/// A closed interval. It is empty when `low > high`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct Range {
    pub low: f64,
    pub high: f64,
}

impl Range {
    pub const EMPTY: Self = Self { low: f64::INFINITY, high: f64::NEG_INFINITY };
    pub const ALL: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY };

    pub fn new(low: f64, high: f64) -> Self {
        Self { low, high }
    }

    pub fn is_empty(self) -> bool {
        self.low.partial_cmp(&self.high).is_none_or(std::cmp::Ordering::is_gt)
    }

    pub fn span(self) -> f64 {
        self.high - self.low
    }

    /// The largest absolute value in the range.
    pub fn magnitude(self) -> f64 {
        if self.is_empty() { 0.0 } else { self.low.abs().max(self.high.abs()) }
    }

    pub fn contains(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }

    /// The point `fraction` of the way along.
    pub fn at(self, fraction: f64) -> f64 {
        self.low * (1.0 - fraction) + self.high * fraction
    }

    /// Unlike `f64::clamp`, this takes any range.
    pub fn clamp(self, value: f64) -> f64 {
        // `f64::max` and `f64::min` are function calls in WebAssembly.
        if self.contains(value) { value } else { value.max(self.low).min(self.high) }
    }

    /// Widened to hold `value`, if that is finite.
    pub fn with(self, value: f64) -> Self {
        if self.contains(value) || !value.is_finite() {
            return self;
        }
        Self::new(self.low.min(value), self.high.max(value))
    }

    pub fn union(self, other: Self) -> Self {
        if other.is_empty() { self } else { self.with(other.low).with(other.high) }
    }

    pub fn intersection(self, other: Self) -> Self {
        Self::new(self.low.max(other.low), self.high.min(other.high))
    }

    /// Multiplied by a positive `factor`.
    pub fn times(self, factor: f64) -> Self {
        Self::new(self.low * factor, self.high * factor)
    }

    /// Widened at each end by a fraction of the span.
    pub fn padded(self, fraction: f64) -> Self {
        let margin = self.span() * fraction;
        Self::new(self.low - margin, self.high + margin)
    }

    /// The nearest range that can be drawn: finite, and wide enough to divide.
    pub fn guarded(self) -> Self {
        if self.is_empty() {
            return Self::new(0.0, 1.0);
        }
        let limits = Self::new(-LARGEST, LARGEST);
        let range = Self::new(limits.clamp(self.low), limits.clamp(self.high));
        let size = range.magnitude();
        if size < 1.0 / LARGEST.sqrt() {
            Self::new(-1.0, 1.0)
        } else if range.span() < NARROWEST * size {
            Self::new(range.low - 0.5 * size, range.high + 0.5 * size)
        } else {
            range
        }
    }
}
