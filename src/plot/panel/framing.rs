//! Choosing scales and ranges, and keeping them steady while a slider moves.

use crate::plot::range::Range;
use crate::plot::text::decade;

/// A curve this many times smaller than the largest in its panel cannot be told from zero.
const INVISIBLE: f64 = 200.0;
/// In a panel that has such a curve, those this many times smaller are magnified.
const TOO_SMALL: f64 = 30.0;
/// A magnified curve may grow to this many times the largest before it is magnified less.
const TOO_LARGE: f64 = 2.0;
/// How much of the data's span may stand empty at each end before the axis follows.
const SLACK: f64 = 0.25;
const PADDING: f64 = 0.09;

/// What a panel remembers of its last drawing.
#[derive(Clone, Debug, Default)]
pub(crate) struct Framing {
    /// While this is set, as during a drag, nothing moves.
    pub held: bool,
    ranges: [Option<Range>; 2],
    exponents: Vec<i32>,
}

impl Framing {
    /// The power of ten by which to magnify each curve so that all can be read on one axis. A size of zero
    /// leaves a curve as it is.
    pub fn exponents(&mut self, sizes: &[f64]) -> Vec<i32> {
        if self.exponents.len() != sizes.len() {
            *self = Self { exponents: vec![0; sizes.len()], ..Self::default() };
        }
        if self.held {
            return self.exponents.clone();
        }
        let largest = sizes.iter().copied().fold(0.0, f64::max);
        let is_lost = |size: &f64| (INVISIBLE..1e100).contains(&(largest / size));
        let magnifies = sizes.iter().any(is_lost) || self.exponents.iter().any(|&exponent| exponent != 0);
        for (exponent, size) in self.exponents.iter_mut().zip(sizes) {
            let ratio = largest / size;
            let shortfall = ratio / crate::plot::text::ten_to(*exponent);
            let wanted = match ratio {
                _ if (1.0 / TOO_LARGE..TOO_SMALL).contains(&shortfall) => *exponent,
                TOO_SMALL..1e100 if magnifies => decade(ratio * 1.5),
                _ => 0,
            };
            if wanted != *exponent {
                (*exponent, self.ranges) = (wanted, [None; 2]);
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
            Some(last) if self.held => last,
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
