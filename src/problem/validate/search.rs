//! A search of the horizon for a time at which something is wrong.
//!
//! Stretches of time are halved until they are cleared. Only the most suspect are kept at each level, which bounds
//! the work whatever the expression.

use crate::problem::expression::Expression;
use crate::problem::number::rounded;

/// What is known of a stretch of time.
pub(super) enum Verdict {
    Clear,
    /// Not cleared; those with the lowest score are searched first.
    Suspect(f64),
    /// The fault is at this time.
    Fault(f64),
}

/// A stretch of time to judge.
#[derive(Clone, Copy)]
pub(super) struct Stretch {
    pub start: f64,
    pub middle: f64,
    pub end: f64,
    /// Whether it will not be halved again.
    pub is_last: bool,
}

pub(super) struct Search {
    pub t0: f64,
    pub tf: f64,
    /// How many suspects are kept at each level.
    breadth: usize,
}

impl Search {
    /// Halvings that bring a stretch down to the spacing of floating-point numbers.
    pub const TO_THE_LAST_BIT: usize = 60;
    /// Halvings that find the lowest value of a smooth function to rounding error.
    pub const TO_A_MINIMUM: usize = 30;

    /// The more `operations` the data take to evaluate, the narrower the search.
    pub fn new(t0: f64, tf: f64, operations: usize) -> Self {
        Self { t0, tf, breadth: (40_000 / operations.max(1)).clamp(8, 64) }
    }

    /// For a test that never clears a stretch, and so always takes the full breadth.
    pub fn narrowed(&self) -> Self {
        Self { breadth: self.breadth.min(16), ..*self }
    }

    /// The largest magnitude at the sample times.
    pub fn peak(&self, expression: &Expression) -> f64 {
        self.samples().map(|t| expression.at(t).abs()).fold(0.0, f64::max)
    }

    /// A time at which the expression is below zero by more than `tolerance`.
    pub fn negative(&self, expression: &Expression, tolerance: f64) -> Option<f64> {
        self.find(Self::TO_A_MINIMUM, &|stretch| match stretch
            .times()
            .into_iter()
            .find(|&t| expression.at(t) < -tolerance)
        {
            Some(t) => Verdict::Fault(t),
            None if expression.range(stretch.start, stretch.end, None).low >= -tolerance => Verdict::Clear,
            None => Verdict::Suspect(expression.at(stretch.middle)),
        })
    }

    /// Evenly spaced times, both ends among them.
    pub fn samples(&self) -> impl Iterator<Item = f64> {
        // A prime count, so that periodic data are not met at the same phase each time.
        const GAPS: u8 = 61;
        let Self { t0, tf, .. } = *self;
        (0..GAPS).map(move |k| t0 + (tf - t0) * f64::from(k) / f64::from(GAPS)).chain([tf])
    }

    /// The time of a fault, if one is found in this many `levels`.
    pub fn find(&self, levels: usize, judge: &dyn Fn(Stretch) -> Verdict) -> Option<f64> {
        let mut stretches = vec![(self.t0, self.tf)];
        for level in 1..=levels {
            let mut suspects: Vec<(f64, Stretch)> = Vec::new();
            for (start, end) in stretches {
                let middle = start + (end - start) / 2.0;
                let is_last = level == levels || middle <= start || middle >= end;
                let stretch = Stretch { start, middle, end, is_last };
                match judge(stretch) {
                    Verdict::Fault(t) => return Some(self.tidied(t)),
                    Verdict::Suspect(score) if !is_last => {
                        suspects
                            .insert(suspects.partition_point(|(other, _)| *other <= score), (score, stretch));
                        suspects.truncate(self.breadth);
                    }
                    _ => {}
                }
            }
            stretches = suspects.iter().flat_map(|(_, s)| [(s.start, s.middle), (s.middle, s.end)]).collect();
        }
        None
    }

    /// A time within the search's resolution of zero is reported as zero.
    fn tidied(&self, t: f64) -> f64 {
        if t.abs() < 1e-15 * (self.tf - self.t0) { 0.0 } else { t }
    }
}

impl Stretch {
    pub fn times(self) -> [f64; 3] {
        [self.start, self.middle, self.end]
    }
}

/// " at t = 0.3" for data that depend on time, and nothing for constants.
pub(super) fn at_time(varies: bool, t: f64) -> String {
    if varies { format!(" at t = {}", rounded(t)) } else { String::new() }
}
