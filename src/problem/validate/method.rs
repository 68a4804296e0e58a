//! Whether the chosen method can take the problem, and finish it in reasonable time and memory.

use crate::problem::field::Field;
use crate::problem::limits::{MAX_GRID_OPERATIONS, MAX_GRID_SIZE, MAX_WORK};
use crate::problem::{InputError, Problem};
use crate::size_class;

/// The first feature of the problem that the paper's method cannot take.
pub(crate) fn paper_refusal(problem: &Problem) -> Option<InputError> {
    const MOVING_BOUND: &str = "a time-varying bound";
    let features = [
        (Field::Q, !problem.q.is_diagonal(), "a non-diagonal Q"),
        (Field::R, !problem.r.is_diagonal(), "a non-diagonal R"),
        (Field::S, !problem.s.is_zero(), "a cross term S"),
        (Field::XRef, !problem.x_ref.is_zero(), "a reference x_ref"),
        (Field::C, !problem.c.is_zero(), "a drift c"),
        (Field::Qf, !problem.qf.is_zero(), "a terminal cost Qf"),
        (Field::Xf, problem.xf.contains(&None), "a free end"),
        (Field::UMin, problem.u_min.varies(), MOVING_BOUND),
        (Field::UMax, problem.u_max.varies(), MOVING_BOUND),
        (Field::XMin, problem.x_min.varies(), MOVING_BOUND),
        (Field::XMax, problem.x_max.varies(), MOVING_BOUND),
    ];
    let mut present = features.into_iter().filter(|&(_, present, _)| present);
    let (field, _, first) = present.next()?;
    let mut named = vec![first];
    named.extend(present.map(|(.., feature)| feature));
    named.dedup();
    let message = format!("the paper method cannot take {}. Use the method \"auto\".", named.join(" or "));
    Some(InputError::new(field.key(), message))
}

/// `operations` is the work of evaluating the data at one time.
pub(super) fn check_work(problem: &Problem, operations: usize) -> Result<(), InputError> {
    let settings = &problem.settings;
    let (n, m) = size_class::padded(problem.states(), problem.controls());
    let size = ((n + m) * (n + m)) as f64;
    // The paper method's default, and a usual grid of the default method.
    let intervals = settings.intervals.unwrap_or(1000) as f64;
    let refuse = |key: &str, asked: f64, most: f64, reason: &str| {
        if asked <= most {
            return Ok(());
        }
        Err(InputError::new(key, format!("{asked} is too many {reason}; the limit is {}.", most.floor())))
    };
    refuse("solver.intervals", intervals, MAX_GRID_SIZE / size, "for this many states and controls")?;
    let most_intervals = MAX_GRID_OPERATIONS / operations.max(1) as f64;
    refuse("solver.intervals", intervals, most_intervals, "for expressions of this length")?;
    let iterations = settings.max_iterations.unwrap_or(0) as f64;
    refuse(
        "solver.max_iterations",
        iterations,
        MAX_WORK / (intervals * size),
        "for a problem and a grid of this size",
    )
}
