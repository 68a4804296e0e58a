//! Whether every entry is a finite number at every time.

use super::scope::Scope;
use super::search::{Search, Stretch, Verdict, at_time};
use crate::problem::Problem;
use crate::problem::error::Errors;
use crate::problem::expression::Expression;
use crate::problem::keys::Field;
use crate::problem::source::Table;

pub(super) fn check(problem: &Problem, search: &Search, scope: Scope) -> Errors {
    let mut errors = Errors::new();
    let mut refuse = |table: &Table, row: usize, column: usize, when: String| {
        let advice =
            "Look for a division by zero, an overflow, or the root or logarithm of a negative number";
        errors.push(table.error(row, column, &format!("the value is not finite{when}. {advice}.")));
    };
    for datum in problem.data().filter(|datum| scope.covers(datum.when, datum.coefficient.varies())) {
        for ((row, column, entry), written) in datum.coefficient.cells().zip(&datum.table.entries) {
            let fault = match (entry, datum.when.instant(problem.tf)) {
                // A plain number is finite, unless it stands for no bound.
                _ if matches!(written, Expression::Number(_)) => None,
                (Expression::Number(value), _) => (!value.is_finite()).then(String::new),
                (_, Some(t)) => (!entry.at(t).is_finite()).then(|| at_time(true, t)),
                (_, None) => search
                    .find(Search::TO_THE_LAST_BIT, &|stretch| judge(entry, stretch))
                    .map(|t| at_time(true, t)),
            };
            if let Some(when) = fault {
                refuse(datum.table, row, column, when);
            }
        }
    }
    for row in (0..problem.states()).filter(|_| scope == Scope::All) {
        for (field, value) in [(Field::X0, Some(problem.x0[row])), (Field::Xf, problem.xf[row])] {
            if value.is_some_and(|value| !value.is_finite()) {
                refuse(&problem.source.entries[field], row, 0, String::new());
            }
        }
    }
    errors
}

fn judge(entry: &Expression, stretch: Stretch) -> Verdict {
    let Stretch { start, middle, end, is_last } = stretch;
    if let Some(t) = stretch.times().into_iter().find(|&t| !entry.at(t).is_finite()) {
        return Verdict::Fault(t);
    }
    if is_last {
        // The range across a step mixes its two sides, so each side is judged alone.
        let has_pole = [start, end].iter().any(|&side| !entry.range(start, end, Some(side)).is_bounded());
        return if has_pole { Verdict::Fault(middle) } else { Verdict::Clear };
    }
    match entry.range(start, end, None) {
        range if !range.is_bounded() => Verdict::Suspect(-entry.at(middle).abs()),
        range if range.may_be_undefined => Verdict::Suspect(entry.at(middle).abs()),
        _ => Verdict::Clear,
    }
}
