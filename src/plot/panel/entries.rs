//! The problem's own data as curves.

use crate::Problem;
use crate::plot::range::Range;
use crate::plot::trace::Trace;
use crate::problem::Coefficient;

/// The points at which a time-varying entry is drawn.
const SAMPLES: usize = 400;

/// Evenly spaced times across `span`, and both sides of each switch in the data.
pub(super) fn sample_times(problem: &Problem, span: Range, count: usize) -> Vec<f64> {
    let mut times: Vec<f64> = (0..=count).map(|sample| span.at(sample as f64 / count as f64)).collect();
    let hair = 1e-9 * span.span();
    let switches = problem.switch_times.iter().flat_map(|time| [time - hair, time + hair]);
    for time in switches.filter(|&time| span.contains(time)).take(SAMPLES) {
        times.insert(times.partition_point(|&earlier| earlier < time), time);
    }
    times
}

/// One entry of a vector over a `span` of time.
pub(super) fn entry_trace(problem: &Problem, vector: &Coefficient, index: usize, span: Range) -> Trace {
    let times = if vector.varies_at(index, 0) {
        sample_times(problem, span, SAMPLES)
    } else {
        vec![span.low, span.high]
    };
    Trace::sampled(times, &|time| vector.at(index, 0, time))
}
