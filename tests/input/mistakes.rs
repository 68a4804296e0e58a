//! Wrong input is refused with its field, its entry and what would mend it. Unusual input that is right is not.

use lqsplit::{Method, Problem, Settings};
use serde_json::{Value, json};

use crate::support::{accepted, assert_refused, document, merged, read, refused};

fn two_controls(more: Value) -> Value {
    merged(json!({"B": [[1, 0], [0, 1]], "R": [1, 1]}), more)
}

#[test]
fn an_error_carries_its_location() {
    let error = read(json!({"A": [[0, 1], ["-k", 0]]})).unwrap_err();
    assert_eq!((error.field(), error.row(), error.column()), ("A", Some(1), Some(0)));
    assert_eq!(error.to_string(), format!("A, row 2, column 1: {}", error.message()));
    let error = read(json!({"Q": [1, -1]})).unwrap_err();
    assert_eq!((error.field(), error.row(), error.column()), ("Q", Some(1), None));
}

#[test]
fn keys_that_are_missing_or_unknown() {
    for key in ["A", "B", "x0", "tf"] {
        let mut without = document(json!({}));
        without.as_object_mut().unwrap().remove(key);
        assert_refused(Problem::from_json(&without.to_string()), &[&format!("{key}: "), "missing"]);
    }
    for (key, meant) in [
        ("umax", "u_max"),
        ("x_mni", "x_min"),
        ("Tf", "tf"),
        ("T", "tf"),
        ("q", "Q"),
        ("parameters", "params"),
    ] {
        refused(json!({key: 1}), &[&format!("unknown key \"{key}\""), &format!("\"{meant}\"?")]);
    }
    refused(json!({"gamma": 0.5}), &["gamma", "inside \"solver\""]);
    refused(json!({"solver": {"gama": 0.5}}), &["solver.gama", "\"gamma\"?"]);
    refused(json!({"params": {"k": {"value": 1, "maximum": 2}}}), &["params.k.maximum", "\"max\"?"]);
}

#[test]
fn a_newer_version_is_reported_before_anything_else() {
    refused(json!({"version": 2, "mixed": []}), &["version", "newer"]);
    refused(json!({"version": 0}), &["version", "Write 1"]);
}

#[test]
fn shapes_that_do_not_fit() {
    refused(json!({"A": [[0, 1]]}), &["A must be square", "1×2"]);
    refused(json!({"A": [[0, 1], [0]]}), &["A: ", "row 2 has 1 entry"]);
    refused(json!({"A": [[0, 1], 0]}), &["A: ", "mixed"]);
    refused(json!({"B": [[0, 1]]}), &["B must have 2 rows", "transposed"]);
    refused(json!({"B": [[0], [1], [2]]}), &["B must have 2 rows", "3×1"]);
    refused(json!({"R": [1, 1]}), &["R must be 1×1"]);
    refused(json!({"S": [[0, 1]]}), &["S must be 2×1", "transposed"]);
    refused(json!({"x0": [0, 1, 2]}), &["x0 must have 2 entries", "3 entries"]);
    refused(json!({"state_names": ["a"]}), &["state_names", "2 names"]);
    refused(json!({"x0": [0, true]}), &["x0, entry 2", "not a number"]);
    refused(json!({"c": [0, null]}), &["c, entry 2", "empty"]);
}

#[test]
fn unknown_names_and_bad_parameters() {
    refused(json!({"A": [[0, 1], ["-k", 0]]}), &["A, row 2, column 1", "unknown name \"k\"", "parameter"]);
    refused(json!({"params": {"k": 1}, "tf": "K"}), &["tf: ", "the parameter is k"]);
    refused(json!({"params": {"e": 1}}), &["params.e", "already has a meaning"]);
    refused(json!({"params": {"a b": 1}}), &["params.a b", "letters, digits"]);
    refused(json!({"params": {"k": {"min": 0}}}), &["params.k.value", "needs a value"]);
    refused(json!({"params": {"k": {"value": 1, "min": 2, "max": 0}}}), &["params.k.min", "above max"]);
    refused(json!({"params": {"k": "t"}}), &["params.k.value", "cannot depend on t"]);
    assert_refused(accepted(json!({"params": {"k": 1}})).with_parameter("kk", 2.0), &["\"k\"?"]);
    assert_refused(accepted(json!({"params": {"k": 1}})).with_parameter("k", f64::NAN), &["params.k.value"]);
}

#[test]
fn a_value_outside_its_slider_widens_the_slider() {
    let problem = accepted(json!({"params": {"k": {"value": 12, "min": 0, "max": 10}}}));
    let k = &problem.parameters()[0];
    assert_eq!((k.min, k.value, k.max), (0.0, 12.0, 12.0));
}

#[test]
fn horizons_that_are_not_one() {
    refused(json!({"tf": 0}), &["tf (0) must be greater than t0 (0)"]);
    refused(json!({"t0": 2}), &["tf (1) must be greater than t0 (2)"]);
    refused(json!({"tf": "1 + t"}), &["tf: ", "cannot depend on t"]);
    refused(json!({"x0": ["t", 0]}), &["x0, entry 1", "cannot depend on t"]);
    refused(json!({"t0": 1e12, "tf": 1e12 + 1.0}), &["tf: ", "too close"]);
    refused(json!({"t0": -1e308, "tf": 1e308}), &["not a finite time"]);
    assert_eq!(accepted(json!({"t0": -1e-9, "tf": 1e-9})).horizon(), (-1e-9, 1e-9));
}

#[test]
fn entries_that_are_not_finite_at_some_time() {
    for (entry, time) in [
        ("1/t", "0"),
        ("1/(t-0.3)", "0.3"),
        ("1/(t-1/3)^2", "0.333333"),
        ("1/(t^2-0.5)", "0.707107"),
        ("1/(t^2-0.6*t+0.09)", "0.3"),
        ("tan(2*t)", "0.785398"),
        ("1/cos(2*t)", "0.785398"),
        ("log(abs(t^2-0.5))", "0.707107"),
        ("(t-0.3)^-1", "0.3"),
        ("log(t)", "0"),
        ("sqrt((t-0.3)^2-1e-10)", "0."),
        ("min(1, sqrt(t-0.5))", "0"),
        ("exp(1000*t)", "1"),
    ] {
        refused(json!({"c": [0, entry]}), &["c, entry 2", &format!("not finite at t = {time}")]);
    }
    refused(json!({"params": {"m": 0}, "B": [0, "1/m"]}), &["B, row 2, column 1", "not finite"]);
    refused(json!({"xf": ["sqrt(-1)", 0]}), &["xf, entry 1", "not finite"]);
    refused(json!({"Qf": ["1/(1-t)", 0]}), &["Qf, entry 1", "not finite at t = 1"]);
}

#[test]
fn entries_that_only_look_singular() {
    for entry in [
        "1/(t-1.000001)",
        "1/((t-0.3)^2+1e-12)",
        "1/(t^2-t+0.2501)",
        "sqrt(t-t^2)",
        "sqrt(t)+t^0.5+t^t",
        "tan(t)",
        "1/(1+exp(2000*(t-0.5)))",
        "1/(2*step(t-0.3)+3*(1-step(t-0.3)))",
        "sin(1e6*t)",
    ] {
        assert!(read(json!({"c": [0, entry]})).is_ok(), "{entry}");
    }
    assert!(read(json!({"Qf": ["1/t", 0]})).is_ok());
}

#[test]
fn r_may_be_singular_but_not_indefinite() {
    refused(json!({"R": [[-1]]}), &["R, row 1, column 1", "not convex", "cannot be negative"]);
    refused(json!({"R": ["1-2*exp(-1e8*(t-0.37)^2)"]}), &["not convex at t = 0.3"]);
    refused(two_controls(json!({"R": [[1, 2], [2, 1]]})), &["R: ", "R is not positive semidefinite."]);
    for changes in
        [json!({"R": [0]}), json!({"R": ["t"]}), json!({"R": ["(t-0.37)^2"]}), json!({"R": ["(t^2-0.5)^2"]})]
    {
        assert_eq!(read(changes.clone()).err(), None);
        refused(merged(changes, json!({"solver": {"method": "paper"}})), &["R: ", "singular R"]);
    }
}

#[test]
fn the_cost_must_be_convex_at_every_time() {
    refused(json!({"Q": [1, -1e-20]}), &["Q, entry 2", "not convex"]);
    refused(json!({"Q": [1, "(t-0.37)^2-1e-8"]}), &["Q, entry 2", "not convex at t = 0.3"]);
    refused(json!({"Q": [[1, 2], [2, 1]]}), &["Q: ", "not convex", "semidefinite"]);
    refused(json!({"Q": [[0, 1e-9], [1e-9, 1]]}), &["Q: ", "not convex"]);
    refused(json!({"Q": [[1e-20, 1.01], [1.01, 1e20]]}), &["Q: ", "not convex"]);
    refused(json!({"Qf": [[1, 2], [2, 1]]}), &["Qf: ", "terminal cost is not convex"]);
    refused(json!({"Q": [1, 1], "S": [1.1, 0]}), &["S: ", "not convex", "Make S smaller"]);
    refused(json!({"S": [0.1, 0]}), &["S: ", "not convex"]);
    refused(json!({"Q": [1, 1], "S": ["1.001*sin(2t)", 0]}), &["S: ", "not convex at t = 0.7"]);
}

#[test]
fn weights_are_judged_apart_from_their_units() {
    for changes in [
        json!({"R": [1e-12]}),
        json!({"R": [1e-300], "Q": [1e300, 0]}),
        json!({"R": ["1e-12 + t^2"], "Q": ["(t-0.37)^2", "sin(pi*t)"]}),
        json!({"R": ["2*step(t-0.3) + 3*(1-step(t-0.3))"]}),
        json!({"Q": [[1e-20, 1], [1, 1e20]]}),
        json!({"Q": [[0.01, 0.03], [0.03, 0.09]]}),
        json!({"Q": [["sin(4t)^2", "sin(8t)/2"], ["sin(4t)*cos(4t)", "cos(4t)^2"]]}),
        json!({"Q": [1, 0], "S": [1, 0]}),
        json!({"Q": [[1, "0.1+0.2"], [0.3, 1]]}),
        two_controls(json!({"R": [[1e-12, 0.5], [0.5, 1e12]]})),
    ] {
        assert_eq!(read(changes.clone()).err(), None, "{changes}");
    }
}

#[test]
fn weights_must_be_symmetric() {
    refused(json!({"Q": [[2, 1], [0, 2]]}), &["Q, row 2, column 1", "not symmetric", "row 1, column 2 is 1"]);
    refused(json!({"Qf": [[2e-20, 1e-20], [0, 2e-20]]}), &["Qf, row 2, column 1", "not symmetric"]);
    refused(
        two_controls(json!({"R": [[2, "t"], ["t^2", 2]]})),
        &["R, row 2, column 1", "not symmetric at t = "],
    );
}

#[test]
fn min_must_not_be_above_max() {
    refused(json!({"u_min": [2], "u_max": [1]}), &["u_min, entry 1", "u_min (2) is above u_max (1)."]);
    refused(json!({"u_min": [2e-20], "u_max": [1e-20]}), &["u_min, entry 1", "above"]);
    refused(json!({"u_min": [1], "u_max": ["0.999999+(t-0.37)^2"]}), &["u_min, entry 1", "at t = 0.3"]);
    for (low, high) in [
        ("1", "1"),
        ("0.1+0.2", "0.3"),
        ("sin(t)", "sin(t)"),
        ("2t", "t+t"),
        ("-1e9", "1e9"),
        ("0", "sin(pi*t)"),
    ] {
        assert_eq!(read(json!({"u_min": [low], "u_max": [high]})).err(), None);
    }
}

#[test]
fn a_start_or_a_fixed_end_must_be_inside_its_bounds() {
    let named = json!({"state_names": ["height", "speed"], "x_max": [null, 0.5]});
    refused(named, &["x0, entry 2", "start of speed (1) is above its bound x_max (0.5)"]);
    refused(json!({"x_min": [null, "t/2"]}), &["xf, entry 2", "below its bound x_min (0.5) at t = 1"]);
    refused(json!({"x0": [-1e-20, 1], "x_min": [0, null], "x_max": 1e9}), &["x0, entry 1"]);
    refused(json!({"x_max": [null, 0.9999999]}), &["(1) is above its bound x_max (0.9999999)"]);
    assert!(read(json!({"x0": [0, "0.1+0.2"], "x_min": 0, "x_max": 0.3})).is_ok());
    assert!(read(json!({"x_min": ["sin(pi*t)", null]})).is_ok());
    assert!(read(json!({"xf": [0, null], "x_min": [null, 0.5]})).is_ok());
}

#[test]
fn settings_out_of_range() {
    for (key, value) in [
        ("method", json!("newton")),
        ("gamma", json!(1)),
        ("gamma", json!(0)),
        ("relaxation", json!(2.1)),
        ("tolerance", json!(-1e-8)),
        ("intervals", json!(0)),
        ("intervals", json!(10.5)),
        ("intervals", json!("1.000")),
        ("intervals", json!("1,000")),
        ("max_iterations", json!(-1)),
    ] {
        assert_eq!(read(json!({"solver": {key: value}})).unwrap_err().field(), format!("solver.{key}"));
    }
    let problem = accepted(
        json!({"solver": {"method": " Paper", "intervals": "10^4", "gamma": "0,95", "relaxation": 2}}),
    );
    let Settings { method, intervals, gamma, relaxation, .. } = *problem.settings();
    assert_eq!((method, intervals, gamma, relaxation), (Method::Paper, Some(10_000), Some(0.95), Some(2.0)));
}

#[test]
fn the_paper_method_names_what_it_cannot_take() {
    for (changes, feature) in [
        (json!({"Q": [[2, 1], [1, 2]]}), "Q: the paper method cannot take a non-diagonal Q"),
        (two_controls(json!({"R": [[2, 1], [1, 2]]})), "non-diagonal R"),
        (json!({"Q": [1, 1], "S": [0.1, 0]}), "cross term"),
        (json!({"x_ref": [1, 0]}), "reference"),
        (json!({"c": [0, 1]}), "drift"),
        (json!({"Qf": [1, 0]}), "terminal cost"),
        (json!({"xf": [0, null]}), "free end"),
        (json!({"u_max": ["1 + t"]}), "u_max: the paper method cannot take a time-varying bound"),
    ] {
        let problem: Problem = accepted(changes);
        let mut settings = problem.settings().clone();
        settings.method = Method::Paper;
        assert_refused(problem.with_settings(settings), &[feature, "auto"]);
    }
    let plain = json!({"Q": [["1 + t", 0], [0, 1]], "A": [[0, "t"], [1, 0]], "c": [0, 0], "solver": {"method": "paper"}});
    assert!(read(plain).is_ok());
}
