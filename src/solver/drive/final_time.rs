//! A free final time. Each minimum that the scan shows is followed to its exact time, and the best is kept.
//!
//! In those solves a delay of the end is one more unknown, with its effects to first order. That gives least time an
//! interior, which it lacks at any fixed time, and makes H(tf) = 0 one of the conditions that the solve meets.

use super::automatic::{Automatic, on_automatic_mesh};
use super::directions::descent;
use super::endings::{self, failure};
use super::level::{Level, Solver, Timing};
use super::refinement::{self, Finding, Move, Resumption};
use super::root::Root;
use super::scan::{Sample, coarse_mesh, scan, swing};
use crate::problem::number::digits;
use crate::problem::timeline::Timeline;
use crate::solver::progress::Tally;
use crate::solver::report::words::figure;
use crate::solver::stages::mesh::{Mesh, Shape};
use crate::solver::stages::prices::cost_of_time;
use crate::solver::tuning::{MOST_MOVES, SCAN_ERROR, STIFF};
use crate::sorting::sort_by_number;
use crate::{FinalTime, Problem, Solution, Status};

/// A place at which the cost may be least.
struct Candidate<'a> {
    start: &'a Sample,
    /// The infeasible sample beside it, if there is one. Its multipliers show which way the edge faces.
    beyond: Option<&'a Sample>,
    /// The times between which it lies.
    bracket: [f64; 2],
    /// A low estimate of its cost.
    estimate: f64,
    /// Whether it is an end of the search that is no end of the range.
    is_open: bool,
}

impl Candidate<'_> {
    /// The bracket, with room for the error of the coarse mesh.
    fn widest(&self, t0: f64) -> [f64; 2] {
        let [early, late] = self.bracket;
        [early - SCAN_ERROR * (early - t0), late + SCAN_ERROR * (late - t0)]
    }
}

pub(super) fn solve(problem: &Problem, range: [f64; 2], tolerance: f64, tally: &mut Tally) -> Automatic {
    let (samples, missed) = scan(problem, range, tally);
    let cheapest = samples
        .iter()
        .filter(|sample| sample.cost.is_some())
        .min_by(|a, b| a.cost.unwrap_or(0.0).total_cmp(&b.cost.unwrap_or(0.0)));
    for at in missed
        .into_iter()
        .chain(cheapest.map(|sample| sample.time))
        .filter_map(|time| problem.with_final_time(time))
    {
        let found =
            descent(&at, &Timeline::new(&at), tally).map(|_| at_fixed_time(problem, at.tf, tolerance, tally));
        if let Some(found) = found.filter(|found| found.solution.status == Status::Unbounded) {
            return found;
        }
    }
    let is_complete = missed.is_none();
    let (Some(first), Some(last)) = (samples.first(), samples.last()) else {
        return Automatic::from(failure(
            "No final time could be tried: the numbers overflow, or the data are not finite.",
        ));
    };
    let searched = [first.time, last.time];
    let span = format!("from {} to {}", figure(searched[0]), figure(searched[1]));
    let mut found = best_of(problem, range, candidates(&samples, range), tolerance, tally)
        .unwrap_or_else(|| nearest_to_feasible(problem, range, &samples, tolerance, tally));
    let solution = &mut found.solution;
    match solution.status {
        Status::Solved => {
            solution.message += &format!(" Final times {span} were searched.");
            let doubt =
                format!("Some final times {span} could not be tried, so a better one may be among them.");
            solution.warnings.extend((!is_complete).then_some(doubt));
        }
        Status::Infeasible if is_complete && samples.iter().all(|sample| sample.cost.is_none()) => {
            let time = figure(solution.t[solution.t.len() - 1]);
            solution.message = format!("No final time {span} is feasible. Take {time}. {}", solution.message);
        }
        Status::Infeasible => {
            *solution =
                failure(format!("Found no feasible final time {span}, but could not rule out all of them."))
        }
        _ => {}
    }
    let end = solution.t.last().copied().unwrap_or(searched[0]);
    solution.final_time = Some(FinalTime { searched: [searched[0].min(end), searched[1].max(end)] });
    found
}

fn candidates(samples: &[Sample], range: [f64; 2]) -> Vec<Candidate<'_>> {
    let mut found = Vec::new();
    for gap in 0..=samples.len() {
        let (early, late) = (gap.checked_sub(1).map(|place| &samples[place]), samples.get(gap));
        let leads_in = |sample: Option<&Sample>, is_early: bool| {
            sample.is_none_or(|sample| sample.cost.is_none() || (sample.slope < 0.0) == is_early)
        };
        let sides = || early.into_iter().chain(late);
        let feasible = sides().filter_map(|sample| Some((sample.cost?, sample)));
        let Some((cost, start)) = feasible.min_by(|a, b| a.0.total_cmp(&b.0)) else { continue };
        if leads_in(early, true) && leads_in(late, false) {
            let bracket = [early, late].map(|side| side.unwrap_or(start).time);
            let estimate = match (early, late) {
                // Where the two tangents meet.
                (
                    Some(early @ Sample { cost: Some(from), .. }),
                    Some(late @ Sample { cost: Some(to), .. }),
                ) => {
                    let along =
                        (to - from - late.slope * (late.time - early.time)) / (early.slope - late.slope);
                    (from + early.slope * along).min(cost)
                }
                _ => cost - start.slope.abs() * (bracket[1] - bracket[0]),
            };
            let is_open = sides().count() == 1 && !range.contains(&start.time);
            found.push(Candidate {
                start,
                beyond: sides().find(|sample| sample.cost.is_none()),
                bracket,
                estimate,
                is_open,
            });
        }
    }
    sort_by_number(&mut found, |item| item.estimate);
    found
}

/// `None` if there are no candidates. One that fails and may be the best is the result.
fn best_of(
    problem: &Problem,
    range: [f64; 2],
    candidates: Vec<Candidate>,
    tolerance: f64,
    tally: &mut Tally,
) -> Option<Automatic> {
    let mut best: Option<(f64, Automatic)> = None;
    for candidate in candidates {
        let is_outdone = |(cost, found): &(f64, Automatic)| {
            let [early, late] = candidate.widest(problem.t0);
            let is_same = found.solution.t.last().is_some_and(|time| (early..=late).contains(time));
            is_same || candidate.estimate - SCAN_ERROR * candidate.start.magnitude > *cost
        };
        if best.as_ref().is_some_and(is_outdone) {
            continue;
        }
        let found = match candidate.is_open {
            true => Automatic::from(no_best_time(candidate.start)),
            false => follow(problem, range, &candidate, tolerance, tally),
        };
        let cost = match found.solution.status {
            Status::Solved => found.solution.cost?,
            _ => candidate.estimate,
        };
        if best.as_ref().is_none_or(|(least, _)| cost < *least) {
            best = Some((cost, found));
        }
    }
    best.map(|(_, found)| found)
}

fn no_best_time(last: &Sample) -> Solution {
    let (change, advice) = match last.slope < 0.0 {
        true => ("grows", "Put a cost on time, or give the final time a latest value"),
        false => (
            "shrinks",
            "Bound the controls, move the start off the target, or give the final time an earliest value",
        ),
    };
    failure(format!(
        "There seems to be no best final time: the cost keeps falling as it {change}, as far as {}. {advice}.",
        figure(last.time)
    ))
}

/// The proof of infeasibility at one of the samples, unless that was only the coarse mesh's fault.
fn nearest_to_feasible(
    problem: &Problem,
    range: [f64; 2],
    samples: &[Sample],
    tolerance: f64,
    tally: &mut Tally,
) -> Automatic {
    let distance = |sample: &Sample| sample.reach() / (sample.time - problem.t0);
    let closest =
        samples.iter().rev().min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(&samples[0]);
    // Far from feasible, any time shows why. The shortest and the longest horizons make poor pictures.
    let is_roomy = |sample: &&Sample| {
        range[1].is_infinite() && sample.time - problem.t0 >= 3.0 * (samples[0].time - problem.t0)
    };
    let example = samples.iter().find(is_roomy).or(samples.last());
    let start = example.filter(|_| distance(closest) > SCAN_ERROR).unwrap_or(closest);
    let candidate =
        Candidate { start, beyond: None, bracket: [start.time; 2], estimate: 0.0, is_open: false };
    (distance(start) <= SCAN_ERROR)
        .then(|| follow(problem, range, &candidate, tolerance, tally))
        .filter(|found| found.solution.status == Status::Solved)
        .unwrap_or_else(|| at_fixed_time(problem, start.time, tolerance, tally))
}

fn at_fixed_time(problem: &Problem, time: f64, tolerance: f64, tally: &mut Tally) -> Automatic {
    problem
        .with_final_time(time)
        .map_or_else(unsettled, |at| on_automatic_mesh(&at, &Timeline::new(&at), tolerance, tally))
}

fn unsettled() -> Automatic {
    Automatic::from(failure("The best final time could not be settled. Narrow its range, or fix it."))
}

/// A delay along the velocity takes the fewest solves. But a fast state's velocity lasts only a moment, and a slow one's
/// may graze the edge of the reachable set, so the other way is straight across that edge.
fn follow(
    problem: &Problem,
    range: [f64; 2],
    candidate: &Candidate,
    tolerance: f64,
    tally: &mut Tally,
) -> Automatic {
    let (start, mut near) = (candidate.start.time, candidate.start.time);
    let is_stiff = problem.a.dense_at(start).fastest_rate() * (start - problem.t0) > STIFF;
    for goes_across in [is_stiff, !is_stiff] {
        match settle(problem, range, candidate, goes_across, tolerance, tally) {
            Ok(found) => return found,
            Err(time) => near = time,
        }
    }
    enclose(problem, near, tolerance, tally).unwrap_or_else(unsettled)
}

/// Moves the final time by the delay of each solve, and refines the mesh on the way, until neither changes. The error is
/// the time that it had come to.
fn settle(
    problem: &Problem,
    range: [f64; 2],
    candidate: &Candidate,
    goes_across: bool,
    tolerance: f64,
    tally: &mut Tally,
) -> Result<Automatic, f64> {
    let Candidate { start, beyond, .. } = *candidate;
    let (t0, mut heading, mut mesh) = (problem.t0, start.heading.clone(), None::<Mesh>);
    heading.normal.clone_from(&beyond.unwrap_or(start).heading.normal);
    let mut root = Root::new(start.time, start.magnitude / (start.time - t0).powi(2), candidate.widest(t0));
    let (mut last, mut rounds) = (None::<Automatic>, 0);
    for _ in 0..MOST_MOVES {
        if root.is_stuck {
            break;
        }
        let Some(at) = problem.with_final_time(root.time).filter(|_| !tally.is_spent()) else { break };
        let timeline = Timeline::new(&at);
        heading.normal.retain(|_| goes_across);
        let timing = Timing::Free(heading.clone(), root.curvature);
        let mut solver = Solver::new(&at, &timeline, Shape::Linear, tolerance, timing, tally);
        let Some(first) = coarse_mesh(&mut solver, swing(problem)) else { break };
        mesh.iter_mut().for_each(|old| old.stretch_to(root.time));
        let first = mesh.as_ref().map_or_else(|| first.clone(), |old| first.as_fine_as(old));
        let is_near =
            |level: &Level| (level.program.mesh.horizon() / (root.time - t0) - 1.0).abs() < SCAN_ERROR;
        let mut near = None;
        if let Some(Automatic { level: Some(mut level), scales, natural, .. }) =
            last.take().filter(|last| last.level.as_ref().is_some_and(is_near))
        {
            level.program.mesh.stretch_to(root.time);
            (solver.scales, solver.natural, near) = (scales, natural, Some(level));
        }
        match refinement::refine(&mut solver, Some(Resumption { coarse: first, near, rounds }), false) {
            (Finding::Moved(moved), level) => {
                last = Some(Automatic {
                    solution: Solution::default(),
                    level,
                    scales: solver.scales,
                    natural: solver.natural,
                });
                let Move { delay, lag, finer, heading: next } = *moved;
                if root.time == range[usize::from(delay > 0.0)] && lag.abs() < delay.abs() {
                    return Ok(at_fixed_time(problem, root.time, tolerance, tally));
                }
                rounds += usize::from(finer.is_some());
                root.advance(delay, lag, finer.is_some());
                (heading, mesh) = (next, finer.or(mesh));
            }
            (finding, level)
                if matches!(finding, Finding::Optimum(_))
                    || level.as_ref().is_some_and(|level| level.optimum().is_some()) =>
            {
                let solution = endings::conclude(&mut solver, finding, level.as_ref());
                if solution.status != Status::Solved && problem.is_indifferent() {
                    break;
                }
                return Ok(Automatic { solution, level, scales: solver.scales, natural: solver.natural });
            }
            _ if root.retreat() => {}
            _ => break,
        }
        root.time = root.time.clamp(range[0], range[1]);
    }
    Err(root.time)
}

/// A least time that has no costate with H(tf) = 0, as in an abnormal problem, can still be enclosed: between a time at
/// which there is a trajectory, and one at which there is a proof that there is none.
fn enclose(problem: &Problem, near: f64, tolerance: f64, tally: &mut Tally) -> Option<Automatic> {
    problem.is_indifferent().then_some(())?;
    let mut first_with = |status: Status, side: f64| {
        [5e-7, 1e-5, 1e-4, 1e-3, 1e-2].into_iter().find_map(|margin| {
            let at = Problem {
                free_time: None,
                ..problem.with_final_time(near + side * margin * (near - problem.t0))?
            };
            let timeline = Timeline::new(&at);
            let found = on_automatic_mesh(&at, &timeline, tolerance, tally);
            (found.solution.status == status).then(|| (at.tf, cost_of_time(&at, &timeline), found))
        })
    };
    let (late, cost, mut found) = first_with(Status::Solved, 1.0)
        .filter(|(late, ..)| problem.free_time.is_some_and(|range| *late <= range[1]))?;
    let (early, least, _) = first_with(Status::Infeasible, -1.0).filter(|(_, least, _)| *least < cost)?;
    let [early, late] = [early, late].map(|time| digits(time, 7));
    found.solution = endings::solved(Solution {
        cost_error: Some(cost - least),
        has_other_optima: false,
        warnings: vec![format!(
            "The least time is between {early} and {late}. No costate was found that makes H(tf) zero, as in an abnormal problem, so none is shown."
        )],
        ..found.solution
    });
    Some(found)
}
