//! Whether the bounds leave room, and whether the two ends lie inside them.

use super::search::{Search, at_time};
use crate::problem::Problem;
use crate::problem::error::Errors;
use crate::problem::expression::Expression;
use crate::problem::keys::Field;
use crate::problem::number::{exact, rounded};

/// The relative error that is put down to rounding: 0.1 + 0.2 is on a bound of 0.3.
const ROUNDING: f64 = 1e-12;

pub(super) fn check(problem: &Problem, search: &Search) -> Errors {
    let mut errors = Errors::new();
    for (min_field, max_field) in Field::bounds() {
        let Some((min, max)) = problem.coefficient(min_field).zip(problem.coefficient(max_field)) else {
            continue;
        };
        for row in 0..min.shape().0 {
            let (lower, upper) = (min.entry(row, 0), max.entry(row, 0));
            if let Some(t) = crossing(lower, upper, search) {
                let [low, high] = told_apart(lower.at(t), upper.at(t));
                let (min_key, max_key) = (min_field.key(), max_field.key());
                let when = at_time(lower.has_time() || upper.has_time(), t);
                let message = format!(
                    "{min_key} ({low}) is above {max_key} ({high}){when}. Lower it, or raise {max_key}."
                );
                errors.push(problem.source.entries[min_field].error(row, 0, &message));
            } else if min_field == Field::XMin {
                check_ends(problem, row, search, &mut errors);
            }
        }
    }
    errors
}

/// The size against which rounding in a bound is judged.
fn scale(bound: &Expression, search: &Search) -> f64 {
    if let Expression::Number(value) = bound { value.abs() } else { search.peak(bound) }
}

fn crossing(lower: &Expression, upper: &Expression, search: &Search) -> Option<f64> {
    // The smaller size, so that a bound of 1e9 on one side excuses nothing on the other.
    let tolerance = |lower: f64, upper: f64| {
        ROUNDING * if lower.min(upper) > 0.0 { lower.min(upper) } else { lower.max(upper) }
    };
    let is_absent = |bound: &Expression| matches!(bound, Expression::Number(value) if value.is_infinite());
    if lower == upper || is_absent(lower) || is_absent(upper) {
        return None;
    }
    let tolerance = tolerance(scale(lower, search), scale(upper, search));
    match (lower, upper) {
        (Expression::Number(low), Expression::Number(high)) => (low - high > tolerance).then_some(search.t0),
        _ => search.negative(&upper.minus(lower), tolerance),
    }
}

fn check_ends(problem: &Problem, row: usize, search: &Search, errors: &mut Errors) {
    let ends = [
        (Field::X0, "start", Some(problem.x0[row]), problem.t0),
        (Field::Xf, "end", problem.xf[row], problem.tf),
    ];
    for (field, what, value, t) in ends {
        let Some(value) = value else { continue };
        for (key, side, sign, bound) in
            [("x_min", "below", -1.0, &problem.x_min), ("x_max", "above", 1.0, &problem.x_max)]
        {
            let bound = bound.entry(row, 0);
            let excess = sign * (value - bound.at(t));
            if excess > 0.0 && excess > ROUNDING * scale(bound, search) {
                let [value, limit] = told_apart(value, bound.at(t));
                let (name, when) = (&problem.state_names[row], at_time(bound.has_time(), t));
                let message = format!(
                    "the {what} of {name} ({value}) is {side} its bound {key} ({limit}){when}. \
                     Move the {what} inside, or widen the bound."
                );
                errors.push(problem.source.entries[field].error(row, 0, &message));
            }
        }
    }
}

/// Two different numbers, with enough digits to show that they differ.
fn told_apart(a: f64, b: f64) -> [String; 2] {
    [a, b].map(if rounded(a) == rounded(b) { exact } else { rounded })
}
