//! Whether the bounds and the constraints' limits leave room, and whether the two ends lie inside the bounds.

use super::scope::Scope;
use super::search::{Search, at_time};
use crate::problem::error::Errors;
use crate::problem::expression::Expression;
use crate::problem::keys::{Field, Part};
use crate::problem::number::told_apart;
use crate::problem::{Problem, When};

/// The relative error that is put down to rounding: 0.1 + 0.2 is on a bound of 0.3.
const ROUNDING: f64 = 1e-12;

pub(super) fn check(problem: &Problem, search: &Search, scope: Scope) -> Errors {
    let entries = &problem.source.entries;
    let mut errors = Errors::new();
    for (min_field, max_field) in Field::bounds() {
        let Some((min, max)) = problem.coefficient(min_field).zip(problem.coefficient(max_field)) else {
            continue;
        };
        for row in 0..min.shape().0 {
            let (limits, keys) = ([min.entry(row, 0), max.entry(row, 0)], [min_field.key(), max_field.key()]);
            if let Some(message) = disorder(problem, search, scope, When::Always, limits, keys) {
                errors.push(entries[min_field].error(row, 0, &message));
            } else if min_field == Field::XMin {
                check_ends(problem, row, search, scope, &mut errors);
            }
        }
    }
    for (constraint, written) in problem.constraints.iter().zip(&entries.constraints) {
        let limits = [constraint.min.entry(0, 0), constraint.max.entry(0, 0)];
        let fault = disorder(problem, search, scope, constraint.at, limits, ["min", "max"]);
        errors.extend(fault.map(|message| written[Part::Min].error(0, 0, &message)));
    }
    errors
}

/// Limits that move may be met at some final times only, so the nominal one of a free range says nothing of them.
fn is_checked(problem: &Problem, scope: Scope, when: When, varies: bool) -> bool {
    let is_nominal = scope == Scope::All && problem.free_time.is_some();
    scope.covers(when, varies) && !(is_nominal && when == When::End && varies)
}

/// What to say if the lower limit is above the upper one.
fn disorder(
    problem: &Problem,
    search: &Search,
    scope: Scope,
    when: When,
    [lower, upper]: [&Expression; 2],
    [min_key, max_key]: [&str; 2],
) -> Option<String> {
    let varies = lower.has_time() || upper.has_time();
    let t = match when.instant(problem.tf) {
        _ if !is_checked(problem, scope, when, varies) => None,
        None => crossing(lower, upper, search),
        Some(t) => {
            let [low, high] = [lower, upper].map(|limit| Expression::Number(limit.at(t)));
            crossing(&low, &high, search).map(|_| t)
        }
    }?;
    let ([low, high], when) = (told_apart(lower.at(t), upper.at(t)), at_time(varies, t));
    Some(format!("{min_key} ({low}) is above {max_key} ({high}){when}. Lower it, or raise {max_key}."))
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

fn check_ends(problem: &Problem, row: usize, search: &Search, scope: Scope, errors: &mut Errors) {
    let ends = [
        (Field::X0, Field::Xf, "start", When::Time(problem.t0), problem.t0),
        (Field::Xf, Field::X0, "end", When::End, problem.tf),
    ];
    for (field, other, what, moment, t) in ends {
        let value = problem.value(field, row, t);
        // A periodic problem takes this end from the other, where a constant bound has been checked already.
        let is_copy = problem.entry(field, row).is_none();
        for (key, side, sign, bound) in
            [("x_min", "below", -1.0, &problem.x_min), ("x_max", "above", 1.0, &problem.x_max)]
        {
            let bound = bound.entry(row, 0);
            let (excess, varies) = (sign * (value - bound.at(t)), bound.has_time());
            let matters = is_checked(problem, scope, moment, varies) && (varies || !is_copy);
            if matters && excess > 0.0 && excess > ROUNDING * scale(bound, search) {
                let [value, limit] = told_apart(value, bound.at(t));
                let (name, when) = (&problem.state_names[row], at_time(varies, t));
                let message = format!(
                    "the {what} of {name} ({value}) is {side} its bound {key} ({limit}){when}. \
                     Move the {what} inside, or widen the bound."
                );
                errors.push(
                    problem.source.entries[if is_copy { other } else { field }].error(row, 0, &message),
                );
            }
        }
    }
}
