//! Each test goes through the whole table, so that a key which some part forgets fails here.

use serde_json::{Value, json};

use super::{Field, Need, keys};
use crate::export::Typeset;
use crate::problem::paper_refusal;
use crate::{InputError, Problem, Status, solve};

/// An unstable plant with a free end, in which every key can make a difference.
fn plant(x0: f64) -> Value {
    json!({"params": {"p": 0.5}, "tf": 1, "A": 1, "B": 1, "Q": 1, "R": 4, "x0": x0})
}

fn read(key: &str, value: Value, x0: f64) -> Result<Problem, InputError> {
    let mut document = plant(x0);
    document[key] = value;
    Problem::from_json(&document.to_string())
}

/// The field as its one entry, in a problem whose start lets it be a bound on either side.
fn problems(field: Field, entry: Value) -> impl Iterator<Item = Problem> {
    [1.0, -1.0].into_iter().filter_map(move |x0| read(field.key(), entry.clone(), x0).ok())
}

#[test]
fn every_key_is_read() {
    for key in keys() {
        let error = read(key.name, json!([[[true]]]), 1.0).expect_err(key.name);
        assert_eq!(error.field(), key.name);
        assert!(!error.message().contains("unknown key"), "{error}");
        let mut without = plant(1.0);
        without.as_object_mut().unwrap().remove(key.name);
        let missing = Problem::from_json(&without.to_string()).err().map(|error| error.field().to_owned());
        let is_needed = matches!(key.need, Need::Required | Need::UnlessPeriodic);
        assert_eq!(missing.as_deref(), is_needed.then_some(key.name));
    }
}

#[test]
fn every_field_is_validated() {
    for field in Field::ALL {
        let error = read(field.key(), json!("1/(p-0.5)"), 1.0).expect_err(field.key());
        assert!(error.field() == field.key() && error.message().contains("not finite"), "{error}");
    }
}

#[test]
fn every_weight_is_made_symmetric_to_the_last_bit() {
    for &field in Field::ALL.iter().filter(|field| field.is_weight()) {
        let mut document = json!({"tf": 1, "A": "eye(2)", "B": "eye(2)", "R": [1, 1], "x0": [0, 1]});
        document[field.key()] = json!([[1, 0.3], ["0.1+0.2", 1]]);
        let problem = Problem::from_json(&document.to_string()).unwrap();
        assert_eq!(problem.coefficient(field).unwrap().at(1, 0, 0.0), 0.3, "{field:?}");
    }
}

#[test]
fn every_field_is_typeset() {
    for &field in Field::ALL {
        let typeset = Typeset::new(&problems(field, json!(0.375)).next().unwrap());
        let statement = typeset.statement();
        let symbol = field.row().symbol;
        let is_named = typeset.data.contains(&format!("{symbol} = 0.375"))
            && (statement.contains(symbol) || typeset.data[0].ends_with(symbol));
        assert!(is_named || statement.contains("0.375"), "{field:?} is not in {statement}");
    }
}

#[test]
fn every_field_moves_the_optimum() {
    let cost =
        |problem: Problem| Some(solve(&problem)).filter(|solved| solved.status == Status::Solved)?.cost;
    let plain = cost(read("title", Value::Null, 1.0).unwrap()).unwrap();
    for &field in Field::ALL {
        let changed = [0.5, 1.1, -1.1].into_iter().flat_map(|entry| problems(field, json!(entry)));
        assert!(changed.filter_map(cost).any(|cost| (cost - plain).abs() > 1e-2 * plain), "{field:?}");
    }
}

#[test]
fn the_paper_method_refuses_every_field_that_it_does_not_list() {
    let fixed = |field: Field, entry: Value| {
        let mut document = json!({"tf": 1, "A": 1, "B": 1, "Q": 1, "R": 1, "x0": 0, "xf": 0.2});
        document[field.key()] = entry;
        Problem::from_json(&document.to_string()).unwrap()
    };
    let refused = Field::ALL.iter().filter_map(|&field| {
        let entry = if field.absent_value() < 0.0 { -0.5 } else { 0.5 };
        paper_refusal(&fixed(field, json!(entry))).map(|error| error.field().to_owned())
    });
    assert_eq!(
        refused.collect::<Vec<_>>(),
        ["c", "Qf", "x_ref", "S", "time_cost", "fuel_cost", "x_cost", "u_cost", "xf_cost", "end_cost"]
    );
}

#[test]
fn every_key_is_in_the_manual() {
    let manual = include_str!("../../../docs/format.md");
    let first_cells: String =
        manual.lines().filter_map(|line| line.strip_prefix('|')?.split('|').next()).collect();
    for name in keys().map(|key| key.name).chain(super::SETTINGS) {
        assert!(first_cells.contains(&format!("`{name}`")), "docs/format.md has no row for {name}");
    }
}
