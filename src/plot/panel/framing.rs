//! Choosing scales and ranges, and keeping them steady while a slider moves.

use super::grouping::{self, MOST_LANES};
use crate::plot::range::Range;
use crate::plot::text::decade;

/// A curve this many times smaller than the largest on its axis is magnified.
const TOO_SMALL: f64 = 25.0;
/// A magnified curve may grow to this many times the largest before it is magnified less.
const TOO_LARGE: f64 = 2.0;
/// How much of the data's span may stand empty at each end before the axis follows.
const SLACK: f64 = 0.25;
const PADDING: f64 = 0.09;

/// What must not move, because the reader's hand is at work.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Hold {
    #[default]
    Nothing,
    /// Something is being dragged elsewhere.
    Lanes,
    /// A handle of this panel is being dragged.
    Everything,
}

/// What a panel remembers of its last drawing.
#[derive(Clone, Debug, Default)]
pub(crate) struct Framing {
    pub hold: Hold,
    /// Of each lane, or of a portrait's two axes.
    ranges: [Option<Range>; MOST_LANES],
    lanes: Vec<usize>,
    exponents: Vec<i32>,
}

impl Framing {
    /// The lane of each curve, given the values that it takes.
    pub fn lanes(&mut self, extents: &[Range]) -> Vec<usize> {
        if self.hold == Hold::Nothing || self.lanes.len() != extents.len() {
            let lanes = grouping::lanes(extents, &self.lanes);
            if lanes != self.lanes {
                *self = Self { lanes, exponents: vec![0; extents.len()], ..Self::default() };
            }
        }
        self.lanes.clone()
    }

    /// The power of ten by which to magnify each curve so that it can be read beside the others in its lane. A size
    /// of zero leaves a curve as it is.
    pub fn exponents(&mut self, sizes: &[f64]) -> Vec<i32> {
        if self.hold == Hold::Everything {
            return self.exponents.clone();
        }
        let mut largest = [0.0_f64; MOST_LANES];
        for (&lane, &size) in self.lanes.iter().zip(sizes) {
            largest[lane] = largest[lane].max(size);
        }
        for (curve, exponent) in self.exponents.iter_mut().enumerate() {
            let ratio = largest[self.lanes[curve]] / sizes[curve];
            let shortfall = ratio / crate::plot::text::ten_to(*exponent);
            let wanted = match ratio {
                _ if (1.0 / TOO_LARGE..TOO_SMALL).contains(&shortfall) => *exponent,
                TOO_SMALL..1e100 => decade(ratio * 1.5),
                _ => 0,
            };
            if wanted != *exponent {
                (*exponent, self.ranges[self.lanes[curve]]) = (wanted, None);
            }
        }
        self.exponents.clone()
    }

    /// A range for one axis that holds `data`. It follows with some play, so that a change shows as a curve that
    /// moves and not as an axis that does.
    pub fn range(&mut self, axis: usize, data: Range) -> Range {
        let fit = data.guarded().padded(PADDING);
        let loose = fit.padded(SLACK);
        let range = match self.ranges[axis] {
            Some(last) if self.hold == Hold::Everything => last,
            Some(last) => Range::new(
                Range::new(loose.low, fit.low).clamp(last.low),
                Range::new(fit.high, loose.high).clamp(last.high),
            ),
            None => fit,
        };
        self.ranges[axis] = Some(range);
        range
    }
}

/// The data of a panel, and the context (bounds, references, overlays) that lies near enough to be shown too.
pub(super) struct Contents {
    pub range: Range,
    core: Range,
}

impl Contents {
    pub fn new(data: Range) -> Self {
        Self { range: data, core: if data.is_empty() { data } else { data.guarded() } }
    }

    /// Takes in as much of `context` as lies within `reach` spans of the data, so that a bound of 10⁹ does not
    /// flatten the curves.
    pub fn admit(&mut self, context: Range, reach: f64) {
        if !context.is_empty() {
            let near = if self.core.is_empty() { Range::ALL } else { self.core.padded(reach) };
            self.range = self.range.union(context.intersection(near));
        }
    }
}
