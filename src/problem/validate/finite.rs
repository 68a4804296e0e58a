//! Whether every entry is a finite number at every time.

use super::search::{Search, Stretch, Verdict, at_time};
use crate::problem::Problem;
use crate::problem::error::Errors;
use crate::problem::expression::Expression;
use crate::problem::keys::Field;

pub(super) fn check(problem: &Problem, search: &Search) -> Errors {
    let mut errors = Errors::new();
    let mut refuse = |field: Field, row: usize, column: usize, when: String| {
        let advice =
            "Look for a division by zero, an overflow, or the root or logarithm of a negative number";
        let message = format!("the value is not finite{when}. {advice}.");
        errors.push(problem.source.entries[field].error(row, column, &message));
    };
    for (field, coefficient) in problem.timed() {
        let written = &problem.source.entries[field].entries;
        for ((row, column, entry), written) in coefficient.cells().zip(written) {
            let fault = match entry {
                // A plain number is finite, unless it stands for no bound.
                _ if matches!(written, Expression::Number(_)) => None,
                Expression::Number(value) => (!value.is_finite()).then(String::new),
                _ => search
                    .find(Search::TO_THE_LAST_BIT, &|stretch| judge(entry, stretch))
                    .map(|t| at_time(true, t)),
            };
            if let Some(when) = fault {
                refuse(field, row, column, when);
            }
        }
    }
    for (field, terminal) in problem.coefficients().filter(|(field, _)| !field.is_timed()) {
        for (row, column, entry) in terminal.cells().filter(|(.., entry)| !entry.at(problem.tf).is_finite()) {
            refuse(field, row, column, at_time(entry.has_time(), problem.tf));
        }
    }
    for row in 0..problem.states() {
        for (field, value) in [(Field::X0, Some(problem.x0[row])), (Field::Xf, problem.xf[row])] {
            if value.is_some_and(|value| !value.is_finite()) {
                refuse(field, row, 0, String::new());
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
