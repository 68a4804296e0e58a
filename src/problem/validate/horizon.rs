//! Whether the horizon has a length, and whether the waypoints lie in it.

use crate::problem::error::Errors;
use crate::problem::keys::constraint_key;
use crate::problem::number::{rounded, told_apart};
use crate::problem::{InputError, Problem, When};

/// The shortest horizon, relative to the size of its ends, that leaves digits for a grid.
const SHORTEST_HORIZON: f64 = 1e-9;
/// Times that differ by this share of their size are one: a waypoint at 0.1 + 0.2 is at a final time of 0.3.
const ROUNDING: f64 = 1e-12;

/// Narrows the range of a free final time to what the waypoints leave, and joins times that differ by rounding.
pub(super) fn settle(problem: &mut Problem) -> Result<(), Errors> {
    let t0 = problem.t0;
    let [earliest, latest] = range(problem).map_err(|error| vec![error])?;
    let others =
        problem.waypoint_times().filter(|time| time.is_finite()).map(f64::abs).fold(earliest.abs(), f64::max);
    let size = t0.abs().max(if latest.is_finite() { latest.abs() } else { others });
    let mut known = vec![t0, latest, earliest];
    let mut errors = Errors::new();
    for (index, constraint) in problem.constraints.iter_mut().enumerate() {
        let When::Time(time) = &mut constraint.at else { continue };
        *time = known.iter().copied().find(|other| (other - *time).abs() <= ROUNDING * size).unwrap_or(*time);
        known.push(*time);
        if let Some(message) = outside(*time, t0, latest, problem.free_time.is_some()) {
            errors.push(InputError::new(&constraint_key(index, "at"), message));
        }
    }
    if !errors.is_empty() {
        return Err(errors);
    }
    let earliest = problem.waypoint_times().fold(earliest, f64::max);
    problem.tf = latest;
    problem.free_time = (earliest < latest).then_some([earliest, latest]);
    // A waypoint at the latest time has left no freedom, so this time is the final one.
    for constraint in problem.constraints.iter_mut().filter(|constraint| constraint.at == When::Time(latest))
    {
        constraint.at = When::End;
    }
    Ok(())
}

/// The earliest and the latest final time, which are equal if it is fixed.
fn range(problem: &Problem) -> Result<[f64; 2], InputError> {
    let t0 = problem.t0;
    let not_finite = |key| Err(InputError::new(key, "this is not a finite time."));
    match problem.free_time {
        _ if !t0.is_finite() => not_finite("t0"),
        None => check_length("tf", t0, problem.tf).map(|()| [problem.tf; 2]),
        Some([min, _]) if min.is_nan() || min == f64::INFINITY => not_finite("tf.min"),
        Some([min, f64::INFINITY]) => Ok([min.max(t0), f64::INFINITY]),
        Some([min, max]) => {
            check_length("tf.max", t0, max)?;
            if min - max > ROUNDING * max.abs() {
                let [min, max] = told_apart(min, max);
                let message = format!(
                    "the earliest final time ({min}) is after the latest ({max}). Lower it, or raise max."
                );
                return Err(InputError::new("tf.min", message));
            }
            Ok([min.max(t0).min(max), max])
        }
    }
}

/// `key` is where the final time was written.
pub(super) fn check_length(key: &str, t0: f64, tf: f64) -> Result<(), InputError> {
    let length = tf - t0;
    let message = if !length.is_finite() {
        "this is not a finite time.".to_owned()
    } else if length <= 0.0 {
        format!("tf ({}) must be greater than t0 ({}).", rounded(tf), rounded(t0))
    } else if length < (SHORTEST_HORIZON * t0.abs().max(tf.abs())).max(1e-100) {
        "tf is too close to t0 to fit a grid between them. Count time from 0.".to_owned()
    } else {
        return Ok(());
    };
    Err(InputError::new(key, message))
}

fn outside(time: f64, t0: f64, latest: f64, is_free: bool) -> Option<String> {
    let (limit, place) = match time {
        _ if !time.is_finite() => return Some("this is not a finite time.".to_owned()),
        _ if time < t0 => (t0, "before t0"),
        _ if time <= latest => return None,
        _ if is_free => (latest, "after the latest final time"),
        _ => (latest, "after tf"),
    };
    let [time, limit] = told_apart(time, limit);
    Some(format!(
        "this time ({time}) is {place} ({limit}). Move it inside the horizon, or write \"tf\" for the end."
    ))
}
