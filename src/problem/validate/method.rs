//! Whether the chosen method can take the problem, and finish it in reasonable time and memory.

use crate::problem::expression::Expression;
use crate::problem::json::Json;
use crate::problem::keys::{Field, Key, Kind, keys};
use crate::problem::limits::{MAX_GRID_OPERATIONS, MAX_GRID_SIZE, MAX_WORK};
use crate::problem::{InputError, Problem, When};
use crate::size_class;

/// About how many solves of full length the search for a free final time is worth.
const SOLVES_FOR_A_FREE_TIME: f64 = 20.0;

/// The form in which the paper's method takes a key.
#[derive(Clone, Copy)]
enum Form {
    Any,
    Diagonal,
    /// Diagonal, and positive at every time.
    Positive,
    Constant,
    /// With no component left free.
    Fixed,
}

/// All that the paper's method takes. It refuses any other key that makes a difference to the problem.
const PAPER_TAKES: [(Form, &[&str]); 6] = [
    (Form::Any, &["version", "title", "description", "state_names", "control_names", "params", "solver"]),
    (Form::Any, &["t0", "A", "B"]),
    (Form::Diagonal, &["Q"]),
    (Form::Positive, &["R"]),
    (Form::Fixed, &["tf", "x0", "xf"]),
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
    let field = match key.kind {
        Kind::Field(field) => field,
        Kind::FinalTime if problem.is_infinite => return Some("an infinite horizon".to_owned()),
        Kind::FinalTime => return problem.free_time.map(|_| "a free final time".to_owned()),
        _ => {
            let is_given = problem.source.document.get(name).is_some_and(|value| *value != Json::Bool(false));
            let feature = if key.kind == Kind::Flag { format!("a {name} problem") } else { name.to_owned() };
            return (form.is_none() && is_given).then_some(feature);
        }
    };
    let (label, coefficient) = (field.row().label, problem.coefficient(field));
    match form {
        Some(Form::Any) => None,
        Some(Form::Positive) if !problem.is_r_definite => Some(format!("a singular {name}")),
        Some(Form::Diagonal | Form::Positive) => {
            (!coefficient?.is_diagonal()).then(|| format!("a non-diagonal {name}"))
        }
        Some(Form::Constant) => coefficient?.varies().then(|| "a time-varying bound".to_owned()),
        Some(Form::Fixed) => (0..problem.states())
            .any(|row| problem.value(field, row, problem.tf).is_nan())
            .then(|| format!("a free {label}")),
        None => (!is_as_if_left_out(problem, field)).then(|| format!("a {label} ({name})")),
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
    let rows = problem.constraints.iter().filter(|constraint| constraint.at == When::Always).count();
    let size = ((n + m) * (n + m + rows)) as f64;
    // The paper method's default, and a usual grid of the default method.
    let intervals = settings.intervals.unwrap_or(1000) as f64;
    let refuse = |key: &str, asked: f64, most: f64, reason: &str| {
        if asked <= most {
            return Ok(());
        }
        Err(InputError::new(key, format!("{asked} is too many {reason}; the limit is {}.", most.floor())))
    };
    let counted = if rows == 0 { "states and controls" } else { "states, controls and constraints" };
    refuse("solver.intervals", intervals, MAX_GRID_SIZE / size, &format!("for this many {counted}"))?;
    let most_intervals = MAX_GRID_OPERATIONS / operations.max(1) as f64;
    refuse("solver.intervals", intervals, most_intervals, "for expressions of this length")?;
    if problem.free_time.is_some() {
        let most_intervals = most_intervals.min(MAX_GRID_SIZE / size) / SOLVES_FOR_A_FREE_TIME;
        refuse("solver.intervals", intervals, most_intervals, "for a free final time")?;
    }
    let iterations = settings.max_iterations.unwrap_or(0) as f64;
    refuse(
        "solver.max_iterations",
        iterations,
        MAX_WORK / (intervals * size),
        "for a problem and a grid of this size",
    )
}
