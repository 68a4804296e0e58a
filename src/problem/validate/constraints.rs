//! Whether each general constraint constrains something, and whether a periodic problem's ends agree.

use crate::problem::error::Errors;
use crate::problem::keys::{Field, Part};
use crate::problem::number::told_apart;
use crate::problem::{InputError, Problem, When};

/// The relative difference that is put down to rounding.
const ROUNDING: f64 = 1e-12;

pub(super) fn check(problem: &Problem) -> Errors {
    let mut errors = Errors::new();
    for (constraint, written) in problem.constraints.iter().zip(&problem.source.entries.constraints) {
        let (part, message) = match constraint.at {
            When::Always if constraint.x.is_zero() && constraint.u.is_zero() => (
                Part::X,
                "x and u are all zero, so nothing is constrained. Give a state or a control a factor.",
            ),
            When::Always => continue,
            _ if !constraint.u.is_zero() => (
                Part::U,
                "a constraint at one time cannot hold a control, whose value at one time has no effect. Remove u, or \
                 remove at.",
            ),
            _ if constraint.x.is_zero() => {
                (Part::X, "x is all zero, so nothing is constrained. Give a state a factor.")
            }
            _ => continue,
        };
        errors.push(InputError::new(&written[part].key, message));
    }
    errors
}

/// Makes the two ends of a periodic problem the same, where either is fixed.
pub(super) fn close_period(problem: &mut Problem) -> Errors {
    let mut errors = Errors::new();
    for row in (0..problem.states()).filter(|_| problem.periodic) {
        let start = Some(problem.x0[row]).filter(|_| !problem.is_start_free[row]);
        if let (Some(start), Some(end)) = (start, problem.xf[row])
            && (start - end).abs() > ROUNDING * start.abs()
        {
            let ([start, end], name) = (told_apart(start, end), &problem.state_names[row]);
            let message = format!(
                "the problem is periodic, but {name} starts at {start} and ends at {end}. Make them equal, or leave one free."
            );
            errors.push(problem.source.entries[Field::Xf].error(row, 0, &message));
        } else if let Some(value) = start.or(problem.xf[row]) {
            (problem.x0[row], problem.is_start_free[row], problem.xf[row]) = (value, false, Some(value));
        }
    }
    errors
}
