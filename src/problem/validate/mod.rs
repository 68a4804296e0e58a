//! Whether a parsed problem is well posed over its whole horizon. No test here depends on units.

mod bounds;
mod finite;
mod method;
mod search;
mod switches;
mod weights;

pub(crate) use method::paper_refusal;

use super::error::Errors;
use super::number::rounded;
use super::{InputError, Method, Problem};
use search::Search;

/// The shortest horizon, relative to the size of its ends, that leaves digits for a grid.
const SHORTEST_HORIZON: f64 = 1e-9;

/// Checks a problem, makes its weights exactly symmetric, and finds its switch times.
pub(super) fn validated(mut problem: Problem) -> Result<Problem, Errors> {
    check_horizon(&problem).map_err(|error| vec![error])?;
    let operations = timed_operations(&problem);
    let search = Search::new(problem.t0, problem.tf, operations);
    passed(finite::check(&problem, &search))?;

    let mut errors = weights::check_symmetry(&problem, &search);
    problem.mirror_weights();
    match switches::find(&problem) {
        Ok(times) => problem.switch_times = times,
        Err(error) => errors.push(error),
    }
    if errors.is_empty() {
        errors = weights::check_convexity(&problem, &search);
    }
    errors.extend(bounds::check(&problem, &search));
    errors.extend(method::check_work(&problem, operations).err());
    if problem.settings.method == Method::Paper {
        errors.extend(paper_refusal(&problem));
    }
    passed(errors).map(|()| problem)
}

fn passed(errors: Errors) -> Result<(), Errors> {
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

fn check_horizon(problem: &Problem) -> Result<(), InputError> {
    let Problem { t0, tf, .. } = *problem;
    let length = tf - t0;
    if !length.is_finite() {
        Err(InputError::new(if t0.is_finite() { "tf" } else { "t0" }, "this is not a finite time."))
    } else if length <= 0.0 {
        Err(InputError::new("tf", format!("tf ({}) must be greater than t0 ({}).", rounded(tf), rounded(t0))))
    } else if length < (SHORTEST_HORIZON * t0.abs().max(tf.abs())).max(1e-100) {
        Err(InputError::new("tf", "tf is too close to t0 to fit a grid between them. Count time from 0."))
    } else {
        Ok(())
    }
}

/// The work of evaluating the problem's data at one time.
fn timed_operations(problem: &Problem) -> usize {
    let varying = problem.timed().filter(|(_, coefficient)| coefficient.varies());
    let entries = varying.flat_map(|(_, coefficient)| coefficient.cells());
    entries.filter(|(.., entry)| entry.has_time()).map(|(.., entry)| entry.size()).sum()
}
