//! The least cost at each of many fixed final times, around the one that was chosen.

use super::Subject;
use super::framing::Contents;
use crate::Status;
use crate::plot::axis::{Axis, Spacing};
use crate::plot::figure::{Band, Curve, Figure, Mark, Ornament, Shape};
use crate::plot::range::Range;
use crate::plot::style::{Ink, Pen};
use crate::plot::text::number;
use crate::plot::trace::{Column, Trace};
use crate::plot::trial::Trial;
use crate::sorting::sort_by_number;

/// The even steps across the plot are 2 to this power.
const HALVINGS: u32 = 6;
/// The stretch that is plotted, in durations of the solution. A range of the user's is shown whole up to `FURTHEST`.
const SHORTEST: f64 = 0.4;
const LONGEST: f64 = 2.5;
const FURTHEST: f64 = 8.0;
/// An optimum may lie on the very edge of what is feasible, so the times this near it are tried too.
const BESIDE: f64 = 0.003;

impl Subject {
    fn plotted_final_times(&self) -> Option<Range> {
        let ([earliest, latest], horizon) = (self.problem.free_time?, self.horizon());
        let low = if earliest > horizon.low { earliest } else { horizon.at(SHORTEST) };
        let high = if latest <= horizon.at(FURTHEST) { latest } else { horizon.at(LONGEST) };
        Some(Range::new(low, high).with(horizon.high))
    }

    /// In an order that sketches the whole curve first, and then fills it in.
    pub fn final_times_to_try(&self) -> Vec<f64> {
        let Some(range) = self.plotted_final_times() else { return Vec::new() };
        let beside = [1.0 - BESIDE, 1.0 + BESIDE].map(|share| self.horizon().at(share));
        let mut times = vec![range.low, range.high];
        times.extend(beside.into_iter().filter(|&time| range.contains(time)));
        for parts in (1..=HALVINGS).map(|halvings| 1_u32 << halvings) {
            times.extend((1..parts).step_by(2).map(|part| range.at(f64::from(part) / f64::from(parts))));
        }
        times
    }
}

pub(super) fn figure(subject: &Subject) -> Figure {
    let mut figure = Figure { title: "Cost against final time".to_owned(), ..Figure::untitled() };
    let Some(range) = subject.plotted_final_times() else {
        figure.note = Some("The final time is fixed, so there is nothing to compare.");
        figure.description = "Cost against final time. The final time is fixed.".to_owned();
        return figure;
    };
    let (tried, wanted) = (subject.trials.len(), subject.final_times_to_try().len());
    let [first, last] = [range.low, range.high].map(|time| number(time, 3));
    figure.description =
        format!("Cost against final time, from {first} to {last}, with {tried} of {wanted} times tried.");

    figure.note = (tried == 0).then_some("Solving at fixed final times…");

    let mut trials = subject.trials.clone();
    if let (Status::Solved, Some(cost)) = (subject.curves.status, subject.curves.cost) {
        let time = subject.horizon().high;
        trials.push(Trial { time, status: Status::Solved, cost: Some(cost) });
        let place = format!("{} at t = {}", number(cost, 4), number(time, 4));
        figure.description += &format!(" The optimum is {place}.");
        figure.marks.push(Mark {
            at: [time, cost],
            ink: Ink::Text,
            shape: Shape::Dot,
            label: format!("optimum {place}"),
        });
    }
    sort_by_number(&mut trials, |item| item.time);
    mark_failures(&trials, &mut figure);

    let cost = |trial: &Trial| trial.cost.filter(|_| trial.status == Status::Solved).unwrap_or(f64::NAN);
    let (times, costs): (Vec<f64>, Vec<f64>) = trials.iter().map(|trial| (trial.time, cost(trial))).unzip();
    figure.x = Axis::new("final time", Spacing::Linear, range.padded(0.02));
    figure.y = Axis::new("least cost", Spacing::Linear, cost_range(&costs));
    let pen = Pen { width: 1.5, ..Pen::series(0) };
    figure.curves.push(Curve::new(Trace::graph(Column::new(times), costs), 1.0, pen).with(Ornament::Dots));
    figure
}

/// The cost may grow without limit as the time shrinks, and that must not flatten its minima.
fn cost_range(costs: &[f64]) -> Range {
    let mut costs: Vec<f64> = costs.iter().copied().filter(|cost| cost.is_finite()).collect();
    sort_by_number(&mut costs, |&value| value);
    let range_of = |costs: &[f64]| costs.iter().copied().fold(Range::EMPTY, Range::with);
    let mut contents = Contents::new(range_of(&costs[..(3 * costs.len()).div_ceil(4)]));
    contents.admit(range_of(&costs), 1.0);
    let range = contents.range;
    // A cost that does not depend on the time is a level line, not a close-up of its last digits.
    (if range.span() < 1e-4 * range.magnitude() { range.with(0.0) } else { range }).guarded().padded(0.12)
}

/// Shades each run of times that have no optimum, from the first that was tried to the last.
fn mark_failures(trials: &[Trial], figure: &mut Figure) {
    for run in trials.chunk_by(|a, b| a.status == b.status) {
        let (label, ink) = match run[0].status {
            Status::Solved => continue,
            Status::Infeasible => ("infeasible", Ink::Danger),
            Status::Unbounded => ("unbounded", Ink::Series(3)),
            Status::IterationLimit | Status::NumericalFailure => ("not solved", Ink::Muted),
        };
        let x = Range::new(run[0].time, run[run.len() - 1].time);
        figure.bands.push(Band { x, y: Range::ALL, ink, label: label.to_owned() });
        figure.explain(label, Pen::solid(ink, 8.0).faded(0.25));
        figure.description += &format!(" It is {label} {}.", super::describe::when(x.low, x.high));
    }
}
