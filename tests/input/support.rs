//! Small problems to start from, and assertions on how they are read.

use lqsplit::{InputError, Problem, Status, solve};
use serde_json::{Value, json};

/// A small valid problem of two states and one control, with some keys changed. `null` leaves a key out, but
/// frees `tf`.
pub fn document(changes: Value) -> Value {
    let mut document =
        json!({"tf": 1, "A": [[0, 1], [-4, 0]], "B": [[0], [1]], "R": [1], "x0": [0, 1], "xf": [0, 0]});
    for (key, value) in changes.as_object().unwrap() {
        document[key] = value.clone();
    }
    document
}

pub fn read(changes: Value) -> Result<Problem, InputError> {
    Problem::from_json(&document(changes).to_string())
}

#[track_caller]
pub fn accepted(changes: Value) -> Problem {
    match read(changes.clone()) {
        Ok(problem) => problem,
        Err(error) => panic!("{changes} was refused: {error}"),
    }
}

/// Asserts that the message, with its location in front, holds each of `words`.
#[track_caller]
pub fn assert_refused(read: Result<Problem, InputError>, words: &[&str]) {
    match read {
        Ok(problem) => panic!("expected {words:?}, but read {}", problem.to_json()),
        Err(error) => {
            let text = error.to_string();
            assert!(words.iter().all(|word| text.contains(word)), "expected {words:?} in: {text}");
        }
    }
}

#[track_caller]
pub fn refused(changes: Value, words: &[&str]) {
    assert_refused(read(changes), words);
}

/// The problem's normal form, read back by a strict parser.
pub fn normal_form(problem: &Problem) -> Value {
    serde_json::from_str(&problem.to_json()).unwrap()
}

/// The value of a constant expression.
#[track_caller]
pub fn number(text: &str) -> f64 {
    accepted(json!({"params": {"k": text}})).parameters()[0].value
}

/// Lists of entries with every entry as the number it stands for.
pub fn evaluated(entries: &Value) -> Value {
    match entries {
        Value::Array(items) => items.iter().map(evaluated).collect(),
        Value::String(text) => json!(number(text)),
        Value::Number(value) => json!(value.as_f64()),
        other => other.clone(),
    }
}

/// The sizes of a problem of `n` states and `m` controls that stays at rest.
pub fn sized(n: usize, m: usize) -> Value {
    json!({"A": vec![vec![0; n]; n], "B": vec![vec![1; m]; n], "R": vec![1; m], "x0": vec![0; n], "xf": vec![0; n]})
}

pub fn merged(mut object: Value, more: Value) -> Value {
    object.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    object
}

pub fn json_file(path: &str) -> Value {
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}

/// `answer` is the optimal cost, or "infeasible".
#[track_caller]
pub fn assert_answer(problem: &Problem, answer: &Value, name: &str) {
    let solution = solve(problem);
    let agrees = match (solution.status, solution.cost, answer.as_f64()) {
        (Status::Solved, Some(cost), Some(expected)) => {
            (cost - expected).abs() <= 1e-4 * expected.abs() + 1e-15
        }
        (status, ..) => status == Status::Infeasible && answer == "infeasible",
    };
    assert!(agrees, "{name}: expected {answer}, but the cost is {:?}. {}", solution.cost, solution.message);
}
