//! What a finished run cost, which limits it broke, and whether the plant was lost.

use super::plant::{Plant, terminal_cost};
use super::run::{Breach, Event, EventKind, Run};
use super::setting::Setting;
use crate::linalg::dot;
use crate::problem::When;
use crate::solver::regulator::hold::Hold;
use crate::solver::regulator::limits::Limit;
use crate::solver::report::words::figure;
use crate::{Problem, Series, Side, Status};

/// The optimum itself may pass a bound by this share of its size, between the points of its mesh.
const NO_BREACH: f64 = 1e-4;

pub(super) fn conclude(setting: &Setting, plant: Plant, mut run: Run, failure: Option<&str>) -> Run {
    let (problem, n) = (&setting.plant, setting.plant.states());
    let rows = Series::from_flat(n + problem.controls(), plant.rows);
    (run.x, run.u) = (rows.columns(0..n, rows.len()), rows.columns(n..rows.width(), rows.len()));
    let (time, is_whole) = (plant.t.last().copied().unwrap_or(problem.t0), problem.tf == setting.model.tf);
    let is_at_the_end = failure.is_none() && is_whole && !problem.is_infinite;
    run.worst_breach = worst_breach(problem, &plant.t, &rows, is_at_the_end);
    run.message = failure.map_or_else(|| format!("The run reached t = {}.", figure(time)), String::from);
    if let Some(lost) = runaway(problem, &plant.t, &run.x) {
        run.message += &format!(" At t = {} the plant was lost.", figure(lost.time));
        run.events.push(lost);
    }
    run.events.extend(failure.map(|message| Event {
        time,
        kind: EventKind::Failure,
        message: message.into(),
    }));
    crate::sorting::sort_by_number(&mut run.events, |event| event.time);
    if !plant.is_resolved {
        run.warnings
            .push("The curves have more detail than their rows can follow, and may be inexact.".to_owned());
    }
    if failure.is_none() {
        run.status = Status::Solved;
        run.cost = Some(plant.cost + closing_cost(setting, &plant.x)).filter(|cost| cost.is_finite());
    }
    if is_at_the_end {
        run.end_miss =
            problem.xf.iter().zip(&plant.x).filter_map(|(end, x)| Some((x - (*end)?).abs())).reduce(f64::max);
    }
    Run { t: plant.t, ..run }
}

/// The terminal cost, or on an infinite horizon the least that the rest of it could cost.
fn closing_cost(setting: &Setting, x: &[f64]) -> f64 {
    if setting.model.is_infinite {
        return setting
            .tail
            .as_ref()
            .ok()
            .filter(|tail| tail.rate == 0.0)
            .map_or(0.0, |tail| tail.cost_to_go(x));
    }
    if setting.plant.tf < setting.model.tf { 0.0 } else { terminal_cost(&setting.model, x) }
}

fn worst_breach(problem: &Problem, t: &[f64], rows: &Series, is_at_the_end: bool) -> Option<Breach> {
    let (mut worst, mut largest_share, peaks) = (None, NO_BREACH, rows.peaks());
    let horizon = problem.tf - problem.t0;
    for limit in Limit::all(problem) {
        let holds_at = |k: usize| match limit.when {
            When::Always => true,
            When::Time(time) => (t[k] - time).abs() <= 1e-9 * horizon,
            When::End => is_at_the_end && k + 1 == t.len(),
        };
        for k in (0..t.len()).filter(|&k| holds_at(k)) {
            // Where a limit jumps, a row belongs to the side of the stretch that it begins or ends.
            let inward =
                if k + 1 < t.len() && t[k + 1] > t[k] && (k == 0 || t[k - 1] == t[k]) { 1.0 } else { -1.0 };
            let time = limit.when.instant(problem.tf).unwrap_or(t[k] + inward * 2e-12 * horizon);
            let (factors, [least, most]) = limit.at(problem, time);
            let value = dot(&factors, &rows[k]);
            let (side, bound, excess) = if value < least {
                (Side::Lower, least, least - value)
            } else {
                (Side::Upper, most, value - most)
            };
            let terms: f64 = factors.iter().zip(&peaks).map(|(factor, peak)| factor.abs() * peak).sum();
            // A limit has a size of its own unless it is about zero.
            let own = if (most - least).is_normal() { most - least } else { bound.abs() };
            let share =
                excess / if own > NO_BREACH * terms || excess > own && own > 0.0 { own } else { terms };
            if share > largest_share {
                (worst, largest_share) = (
                    Some(Breach { variable: limit.variable, index: limit.index, side, time: t[k], excess }),
                    share,
                );
            }
        }
    }
    worst
}

/// The moment from which an unstable mode stayed beyond what the controls can bring back.
fn runaway(problem: &Problem, t: &[f64], x: &Series) -> Option<Event> {
    let Problem { a, b, c, u_min, u_max, .. } = problem;
    [a, b, c, u_min, u_max].iter().all(|data| !data.varies()).then_some(())?;
    let lost_from =
        |hold: Hold| Some(((0..t.len()).rev().take_while(|&k| hold.is_lost(&x[k])).last()?, hold.mode));
    let (k, mode) = Hold::all(problem).into_iter().filter_map(lost_from).min_by_key(|(k, _)| *k)?;
    let message = format!("From here on, no control within the bounds can hold {}.", mode.name(problem));
    Some(Event { time: t[k], kind: EventKind::Runaway, message })
}
