//! Each limit admits what is on it and refuses what is past it.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use lqsplit::Problem;
use serde_json::{Map, Value, json};

use crate::support::{assert_refused, document, merged, read, refused, sized};

pub fn packed(text: &[u8]) -> String {
    format!("#problem=1.{}", URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec_zlib(text, 6)))
}

fn with_solver(n: usize, m: usize, solver: Value) -> Value {
    merged(sized(n, m), json!({"solver": solver}))
}

#[test]
fn dimensions() {
    assert!(read(sized(12, 6)).is_ok());
    refused(sized(13, 1), &["A: ", "13 states", "limit is 12"]);
    refused(sized(2, 7), &["B: ", "7 controls", "limit is 6"]);
    refused(sized(100, 1), &["A: ", "too large"]);
    refused(json!({"A": "eye(1000000000)"}), &["A: ", "too large"]);
    let parameters: Map<String, Value> = (0..33).map(|k| (format!("p{k}"), json!(1))).collect();
    refused(json!({"params": parameters}), &["params", "limit is 32"]);
}

#[test]
fn intervals_and_iterations() {
    for (n, m, intervals) in [(2, 2, 1_000_000), (4, 2, 100_000), (12, 6, 10_000)] {
        assert!(read(with_solver(n, m, json!({"intervals": intervals, "max_iterations": 200}))).is_ok());
    }
    refused(with_solver(2, 1, json!({"intervals": 1_000_001})), &["solver.intervals", "1000000"]);
    refused(with_solver(2, 1, json!({"intervals": 1e300})), &["solver.intervals", "1000000"]);
    refused(with_solver(12, 6, json!({"intervals": 100_000})), &["solver.intervals", "limit is 61728"]);
    refused(with_solver(2, 1, json!({"max_iterations": 100_001})), &["solver.max_iterations", "100000"]);
}

#[test]
fn limits_in_combination() {
    let both = json!({"intervals": 1_000_000, "max_iterations": 1000});
    refused(with_solver(2, 1, both), &["solver.max_iterations", "limit is 250"]);
    let long = ["t"; 400].join("+");
    refused(
        json!({"c": [long, 0], "solver": {"intervals": 1_000_000}}),
        &["solver.intervals", "expressions"],
    );
    refused(merged(sized(12, 1), json!({"c": vec![long; 12]})), &["c, entry 7", "5000 operations"]);
}

#[test]
fn expressions() {
    let nested = |depth: usize| format!("{}t{}", "(".repeat(depth), ")".repeat(depth));
    assert!(read(json!({"c": [nested(32), (["1"; 500].join("+"))]})).is_ok());
    refused(json!({"c": [nested(33), 0]}), &["c, entry 1", "nested too deeply"]);
    refused(json!({"c": [(["t"; 40].join("^")), 0]}), &["nested too deeply"]);
    refused(json!({"c": [(["1"; 501].join("+")), 0]}), &["c, entry 1", "1000 characters"]);
    assert!(read(json!({"c": ["step(sin(3000*t))", 0]})).is_ok());
    refused(json!({"c": ["step(sin(1e9*t))", 0]}), &["c, entry 1", "switches too often"]);
}

#[test]
fn nesting_and_length_of_text() {
    assert_refused(Problem::from_json(&"[".repeat(100_000)), &["nested too deeply"]);
    refused(
        json!({"A": format!("{}1{}", "[".repeat(1000), "]".repeat(1000))}),
        &["A: ", "nested too deeply"],
    );
    refused(json!({"title": "x".repeat(201)}), &["title", "200 characters"]);
    refused(json!({"state_names": ["x".repeat(81), "v"]}), &["state_names, entry 1", "80 characters"]);
    let keys: Map<String, Value> = (0..300).map(|k| (format!("k{k}"), json!(1))).collect();
    refused(Value::Object(keys), &["too many keys"]);
}

#[test]
fn sizes_of_files_and_links() {
    let mut text = document(json!({})).to_string();
    text += &" ".repeat(256 * 1024 - text.len());
    assert!(Problem::from_json(&text).is_ok());
    assert!(Problem::from_link(&packed(text.as_bytes())).is_ok());
    text.push(' ');
    assert_refused(Problem::from_bytes(text.as_bytes()), &["too large", "256 kB"]);
    assert_refused(Problem::from_link(&packed(text.as_bytes())), &["too large", "256 kB"]);
    assert_refused(Problem::from_link(&"#".repeat(600_000)), &["too long"]);
}
