//! Jumps, which a mesh spreads over a few rows, redrawn as vertical steps.

use super::range::Range;
use super::trace::{Column, Trace};
use crate::sorting::sort_by_number;
use crate::{Jump, PointMass};

/// The share of the horizon on each side of a control's jump in which the rows pass from one value to the other.
const PASSING: f64 = 2e-4;
/// The share in which they may ring: go up and down from row to row, by more than `ZIGZAG` of the jump.
const RINGING: f64 = 2e-3;
const ZIGZAG: f64 = 0.01;
/// A change this many times as steep as the curve on both sides of it is a jump.
const ABRUPT: f64 = 4.0;

#[derive(Clone, Debug)]
pub(super) struct Step {
    time: f64,
    /// The rows that it replaces.
    rows: std::ops::Range<usize>,
    /// Without these it runs between the curve's own values on either side, and so shows the jump that was computed.
    heights: Option<[f64; 2]>,
}

impl Step {
    pub fn at_mass(mass: &PointMass) -> Self {
        Self { time: mass.time, rows: mass.rows[0]..mass.rows[1].saturating_add(1), heights: None }
    }

    /// The steps of a control's `jumps`, which are in order, in its `rows`.
    pub fn at_jumps(jumps: &[&Jump], rows: &Trace) -> Vec<Self> {
        let Some(last) = rows.len().checked_sub(1) else { return Vec::new() };
        let horizon = rows.point(last)[0] - rows.point(0)[0];
        let step = |(place, jump): (usize, &&Jump)| {
            let neighbours = [place.checked_sub(1).map(|before| &jumps[before]), jumps.get(place + 1)];
            let [back, ahead] = neighbours
                .map(|other| other.map_or(f64::INFINITY, |other| 0.5 * (other.time - jump.time).abs()));
            let within = |reach: f64| {
                rows.rows_before(jump.time - back.min(reach))..rows.rows_before(jump.time + ahead.min(reach))
            };
            let zigzags = |&row: &usize| {
                let [before, here, after] =
                    [row.saturating_sub(1), row, last.min(row + 1)].map(|k| rows.point(k)[1]);
                (here - before) * (here - after) > (ZIGZAG * (jump.after - jump.before)).powi(2)
            };
            let ringing = within(RINGING * horizon).filter(zigzags);
            let rows =
                ringing.fold(within(PASSING * horizon), |all, row| all.start.min(row)..all.end.max(row + 1));
            Self { time: jump.time, rows, heights: Some([jump.before, jump.after]) }
        };
        jumps.iter().enumerate().map(step).collect()
    }

    /// The same step in a curve that depends on the one that jumps.
    pub fn echo(self) -> Self {
        Self { heights: None, ..self }
    }

    /// The points on either side of the rows.
    fn sides(&self, trace: &Trace, further: usize) -> [[f64; 2]; 2] {
        let rows = [self.rows.start.saturating_sub(1 + further), self.rows.end.saturating_add(further)];
        rows.map(|row| trace.point(row.min(trace.len() - 1)))
    }

    /// Whether `trace` jumps here, as far as its rows can tell.
    pub fn is_in(&self, trace: &Trace) -> bool {
        if trace.len() == 0 {
            return false;
        }
        let slope = |a: [f64; 2], b: [f64; 2]| ((b[1] - a[1]) / (b[0] - a[0])).abs();
        let ([before, after], [earlier, later]) = (self.sides(trace, 0), self.sides(trace, 1));
        slope(before, after) > ABRUPT * slope(earlier, before).max(slope(after, later))
    }
}

/// A step that does not fit the curve, or that overlaps an earlier one, is left out.
pub(super) fn with_steps(trace: Trace, mut steps: Vec<Step>) -> Trace {
    if steps.is_empty() || trace.len() == 0 {
        return trace;
    }
    sort_by_number(&mut steps, |item| item.time);
    let mut points: Vec<[f64; 2]> = Vec::with_capacity(trace.len() + 2 * steps.len());
    let mut next_row = 0;
    for step in steps {
        let std::ops::Range { start, end } = step.rows;
        if start < next_row || end < start || end > trace.len() {
            continue;
        }
        let [before, after] = step.sides(&trace, 0);
        let earliest = points.last().map_or(before[0], |point| point[0].max(before[0]));
        let time = Range::new(earliest, after[0]).clamp(step.time);
        points.extend((next_row..start).map(|row| trace.point(row)));
        points.extend(step.heights.unwrap_or([before[1], after[1]]).map(|height| [time, height]));
        next_row = end;
    }
    points.extend((next_row..trace.len()).map(|row| trace.point(row)));
    let (times, values) = points.into_iter().map(|[time, value]| (time, value)).unzip();
    Trace::graph(Column::new(times), values)
}
