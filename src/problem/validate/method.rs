//! Whether the chosen method can take the problem, and finish it in reasonable time and memory.

use crate::problem::expression::Expression;
use crate::problem::keys::{Field, Key, Kind, keys};
use crate::problem::limits::{MAX_GRID_OPERATIONS, MAX_GRID_SIZE, MAX_WORK};
use crate::problem::{InputError, Problem};
use crate::size_class;

/// The form in which the paper's method takes a key.
#[derive(Clone, Copy)]
enum Form {
    Any,
    Diagonal,
    Constant,
    /// With no component left free.
    Fixed,
}

/// All that the paper's method takes. It refuses any other key that makes a difference to the problem.
const PAPER_TAKES: [(Form, &[&str]); 5] = [
    (Form::Any, &["version", "title", "description", "state_names", "control_names", "params", "solver"]),
    (Form::Any, &["t0", "tf", "A", "B"]),
    (Form::Diagonal, &["Q", "R"]),
    (Form::Fixed, &["x0", "xf"]),
    (Form::Constant, &["u_min", "u_max", "x_min", "x_max"]),
];

/// The features of the problem that the paper's method cannot take, located at the first.
pub(crate) fn paper_refusal(problem: &Problem) -> Option<InputError> {
    let (at_fault, mut features): (Vec<&str>, Vec<String>) =
        keys().filter_map(|key| Some((key.name, beyond_the_paper(problem, key)?))).unzip();
    features.dedup();
    let message = format!("the paper method cannot take {}. Use the method \"auto\".", features.join(" or "));
    Some(InputError::new(at_fault.first()?, message))
}

fn beyond_the_paper(problem: &Problem, key: &Key) -> Option<String> {
    let name = key.name;
    let form = PAPER_TAKES.iter().find(|(_, names)| names.contains(&name)).map(|&(form, _)| form);
    let Kind::Field(field) = key.kind else {
        return (form.is_none() && problem.source.document.get(name).is_some()).then(|| name.to_owned());
    };
    let (label, coefficient) = (field.row().label, problem.coefficient(field));
    match form {
        Some(Form::Any) => None,
        Some(Form::Diagonal) => (!coefficient?.is_diagonal()).then(|| format!("a non-diagonal {name}")),
        Some(Form::Constant) => coefficient?.varies().then(|| "a time-varying bound".to_owned()),
        Some(Form::Fixed) => (0..problem.states())
            .any(|row| problem.value(field, row, problem.tf).is_nan())
            .then(|| format!("a free {label}")),
        None => (!is_as_if_left_out(problem, field)).then(|| format!("a {label} {name}")),
    }
}

fn is_as_if_left_out(problem: &Problem, field: Field) -> bool {
    let absent = Expression::Number(field.absent_value());
    problem
        .coefficient(field)
        .is_some_and(|coefficient| coefficient.cells().all(|(.., entry)| *entry == absent))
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
