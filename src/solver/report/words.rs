//! Pieces that the messages and the lists of a result are made from.

use std::ops::Range;

use crate::problem::number::digits;
use crate::{Problem, Side, Variable};

/// The first and last index of each stretch on which `holds` is true.
pub(crate) fn runs(range: Range<usize>, holds: &dyn Fn(usize) -> bool) -> Vec<[usize; 2]> {
    let mut runs: Vec<[usize; 2]> = Vec::new();
    for k in range.filter(|&k| holds(k)) {
        match runs.last_mut() {
            Some([_, last]) if *last + 1 == k => *last = k,
            _ => runs.push([k, k]),
        }
    }
    runs
}

pub(crate) fn bound_name(problem: &Problem, variable: Variable, index: usize, side: Side) -> String {
    let side = if side == Side::Upper { "upper" } else { "lower" };
    match variable {
        Variable::State => format!("the {side} bound on {}", problem.state_names[index]),
        Variable::Control => format!("the {side} bound on {}", problem.control_names[index]),
        Variable::Constraint => format!("the {side} limit of {}", problem.constraints[index].name),
    }
}

/// A number to three significant digits, for a sentence.
pub(crate) fn figure(value: f64) -> String {
    digits(value, 3)
}

/// "a, b and c".
pub(crate) fn listed(phrases: &[String]) -> String {
    match phrases.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => phrases.concat(),
    }
}
