//! Reading and writing the costs that are not quadratic, free times and starts, periods and general constraints.

use lqsplit::{Method, Problem};
use serde_json::{Value, json};

use crate::support::{accepted, assert_refused, merged, normal_form, read, refused};

fn constrained(constraint: Value) -> Value {
    json!({"constraints": [{"x": [1, 0]}, constraint]})
}

#[test]
fn a_null_final_time_is_free_in_its_file_and_its_link() {
    let problem = accepted(json!({"tf": null, "time_cost": 1}));
    for opened in [Problem::from_json(&problem.to_json()), Problem::from_link(&problem.to_link())] {
        assert_eq!(opened.unwrap().final_time_range(), Some((0.0, f64::INFINITY)));
    }
    assert_eq!(accepted(json!({})).final_time_range(), None);
}

#[test]
fn the_range_of_a_free_final_time() {
    let waypoint = json!([{"x": [1, 0], "at": 3, "max": 1}]);
    for (changes, range) in [
        (json!({"tf": {}}), Some((0.0, f64::INFINITY))),
        (json!({"tf": {"min": 2, "max": "inf"}}), Some((2.0, f64::INFINITY))),
        (json!({"tf": {"min": null, "max": "2T"}, "params": {"T": 2}}), Some((0.0, 4.0))),
        (json!({"t0": 1, "tf": {"min": 0, "max": 5}}), Some((1.0, 5.0))),
        (json!({"tf": {"min": 2, "max": 5}, "constraints": waypoint}), Some((3.0, 5.0))),
        (json!({"tf": {"max": 3}, "constraints": waypoint}), None),
        (json!({"tf": {"min": 2, "max": 2}}), None),
    ] {
        let problem = accepted(changes.clone());
        assert_eq!(problem.final_time_range(), range, "{changes}");
        let (earliest, latest) = range.unwrap_or((2.0, 3.0));
        assert!((earliest..=latest).contains(&problem.horizon().1), "{changes}");
    }
    refused(json!({"tf": {"min": 3, "max": 2}}), &["tf.min: ", "(3) is after the latest (2)"]);
    refused(json!({"tf": {"max": 0}}), &["tf.max: ", "greater than t0"]);
    refused(json!({"tf": {"min": "sqrt(-1)"}}), &["tf.min: ", "not a finite time"]);
    refused(json!({"tf": {"max": "t"}}), &["tf.max: ", "cannot depend on t"]);
    refused(json!({"tf": {"maximum": 2}}), &["tf.maximum", "\"max\"?"]);
    refused(json!({"tf": [1, 2]}), &["tf: ", "a range such as"]);
}

#[test]
fn a_free_final_time_is_not_refused_for_what_fails_at_only_some_times() {
    for tf in [json!(null), json!({"max": 10})] {
        for changes in [
            json!({"xf": [5, 0], "x_max": ["6*exp(-(t-4)^2)", null]}),
            json!({"Qf": ["(t-3)*(5-t)", 0]}),
            json!({"end_cost": "1/(t-1) + 1/(t-10)"}),
            json!({"constraints": [{"x": [1, 0], "at": "tf", "min": "(t-4)^2", "max": 0.1}]}),
        ] {
            accepted(merged(changes, json!({"tf": tf})));
        }
    }
    accepted(json!({"tf": null, "c": ["1/(1-t)", 0]}));
    refused(json!({"tf": {"max": 10}, "c": ["1/(1-t)", 0]}), &["c, entry 1", "not finite at t = 1"]);
    refused(json!({"tf": null, "c": ["1/t", 0]}), &["c, entry 1", "not finite at t = 0"]);
    refused(json!({"tf": null, "Qf": ["-t", 0]}), &["Qf, entry 1", "not convex"]);
    refused(json!({"tf": null, "xf": [5, 0], "x_max": 2}), &["xf, entry 1", "above its bound"]);
}

#[test]
fn costs_that_are_not_quadratic() {
    let form = normal_form(&accepted(
        json!({"R": null, "fuel_cost": 2, "x_cost": "[1 -2]", "time_cost": ["1 + t"], "end_cost": "t^2 / 2", "u_cost": ""}),
    ));
    assert_eq!([&form["fuel_cost"], &form["x_cost"]], [&json!([2]), &json!([1, -2])]);
    assert_eq!([&form["time_cost"], &form["end_cost"]], ["1 + t", "t^2 / 2"]);
    assert_eq!(form.get("u_cost"), None);
    refused(json!({"fuel_cost": [-1]}), &["fuel_cost, entry 1", "fuel cost cannot be negative"]);
    refused(json!({"fuel_cost": ["(t-0.37)^2-1e-6"]}), &["fuel_cost, entry 1", "not convex at t = 0.3"]);
    refused(json!({"x_cost": [1]}), &["x_cost must have 2 entries"]);
    refused(json!({"time_cost": [1, 2]}), &["time_cost: ", "not a number"]);
    refused(json!({"time_cost": "k"}), &["time_cost: ", "unknown name"]);
    refused(json!({"end_cost": "log(1-t)"}), &["end_cost: ", "not finite at t = 1"]);
    refused(json!({"R": null, "Q": [1, 1], "S": [1e-3, 0]}), &["S: ", "not convex"]);
}

#[test]
fn a_start_may_be_free_and_a_period_joins_the_ends() {
    assert_eq!(normal_form(&accepted(json!({"x0": "[0 free]"})))["x0"], json!([0, null]));
    accepted(json!({"x0": [null, 1], "x_min": [-1, null], "x_max": [-0.5, null], "xf": null}));
    accepted(json!({"x0": null, "xf": null, "periodic": true}));
    accepted(json!({"x0": ["0.1+0.2", null], "xf": [0.3, 2], "periodic": true}));
    refused(json!({"x0": null, "periodic": false}), &["x0: ", "missing"]);
    refused(json!({"x0": ["inf", 0]}), &["x0, entry 1", "null to leave it free"]);
    refused(json!({"periodic": true}), &["xf, entry 2", "starts at 1 and ends at 0"]);
    refused(json!({"periodic": "yes"}), &["periodic: ", "true or false"]);
    let falling = json!({"periodic": true, "xf": null, "x_max": [null, "2-1.5t"]});
    refused(falling, &["x0, entry 2", "the end of x₂ (1) is above its bound x_max (0.5) at t = 1"]);
}

#[test]
fn constraints_take_every_spelling_of_a_vector_and_of_no_limit() {
    let written = json!({"name": "volts", "x": "[0; 2]", "u": 1, "min": "-inf", "max": ["5 + t"]});
    let problem = accepted(json!({"constraints": written}));
    assert_eq!(
        normal_form(&problem)["constraints"],
        json!([{"name": "volts", "x": [0, 2], "u": [1], "max": "5 + t"}])
    );
    let problem = accepted(constrained(json!({"name": "a\u{1b}b", "u": [1]})));
    assert_eq!(problem.constraint_names().collect::<Vec<_>>(), ["constraint 1", "a b"]);
    for at in [json!(0), json!("t0"), json!("1/3"), json!("0.1*3/0.3"), json!(" tf ")] {
        accepted(constrained(json!({"x": [1, 1], "u": [0], "at": at, "min": "t", "max": "t"})));
    }
}

#[test]
fn a_mistake_in_a_constraint_names_its_key() {
    for (constraint, field, words) in [
        (json!({"x": [1, 0], "at": 2}), "at", "(2) is after tf (1)"),
        (json!({"x": [1, 0], "at": -1e-3}), "at", "before t0"),
        (json!({"x": [1, 0], "at": "t"}), "at", "cannot depend on t"),
        (json!({"x": [1, 0], "at": "1/0"}), "at", "not a finite time"),
        (json!({"x": [1, 0], "u": [1], "at": 0.5}), "u", "cannot hold a control"),
        (json!({"x": [1, 0], "min": 2, "max": 1}), "min", "min (2) is above max (1)."),
        (json!({"x": [1, 0], "min": "t", "max": 0.9}), "min", "at t = 1"),
        (json!({"x": [1, 0], "min": "t", "max": 0.4, "at": 0.5}), "min", "at t = 0.5"),
        (json!({"x": [1, 0], "min": "inf"}), "min", "no value can meet"),
        (json!({"x": [1, 0], "max": "1/(t-0.5)", "at": 0.5}), "max", "not finite at t = 0.5"),
        (json!({"x": [1, "1/(t-0.3)"]}), "x", "entry 2: the value is not finite at t = 0.3"),
        (json!({"x": [1, 0, 0]}), "x", "x must have 2 entries"),
        (json!({"u": ["k"]}), "u", "unknown name"),
        (json!({"max": 1}), "x", "all zero"),
        (json!({"x": [0, 0], "at": "tf"}), "x", "all zero"),
        (json!({"x": [1, 0], "name": []}), "name", "text"),
        (json!({"x": [1, 0], "time": 1}), "time", "\"at\"?"),
    ] {
        let error = read(constrained(constraint.clone())).expect_err(words);
        assert_eq!(error.field(), format!("constraints.2.{field}"), "{constraint}");
        assert!(error.to_string().contains(words), "{error}");
    }
    let late = constrained(json!({"x": [1, 0], "at": 3}));
    refused(merged(late, json!({"tf": {"max": 2}})), &["constraints.2.at", "latest final time (2)"]);
    refused(constrained(json!("x <= 1")), &["constraints, entry 2", "written in { }"]);
    refused(json!({"constraints": 1}), &["constraints: ", "write a list"]);
}

#[test]
fn there_may_be_32_constraints_of_each_kind() {
    let listed = |always: usize, once: usize| {
        let list = [vec![json!({"x": [1, 1]}); always], vec![json!({"x": [1, 1], "at": 0.5}); once]].concat();
        json!({"constraints": list})
    };
    assert_eq!(accepted(listed(32, 32)).constraint_names().count(), 64);
    refused(listed(33, 0), &["constraints: 33 constraints hold at all times; the limit is 32"]);
    refused(listed(0, 33), &["constraints: 33 constraints hold at one time; the limit is 32"]);
}

#[test]
fn a_free_final_time_takes_a_grid_of_moderate_size() {
    accepted(json!({"tf": null, "solver": {"intervals": 10_000}}));
    refused(
        json!({"tf": null, "solver": {"intervals": 1_000_000}}),
        &["solver.intervals", "free final time"],
    );
}

#[test]
fn the_paper_method_refuses_all_of_it() {
    let paper = json!({"solver": {"method": "paper"}});
    for (changes, feature) in [
        (json!({"R": null}), "R: the paper method cannot take a singular R"),
        (json!({"tf": null}), "tf: the paper method cannot take a free final time"),
        (json!({"x0": [0, null]}), "x0: the paper method cannot take a free start"),
        (json!({"periodic": true, "xf": null}), "periodic: the paper method cannot take a periodic problem"),
        (json!({"constraints": [{"u": 1}]}), "constraints: the paper method cannot take constraints"),
        (json!({"fuel_cost": 1}), "fuel_cost: the paper method cannot take a fuel cost"),
    ] {
        assert_refused(read(merged(changes, paper.clone())), &[feature]);
    }
    let idle = json!({"periodic": false, "constraints": [], "fuel_cost": 0, "time_cost": 0});
    assert_eq!(accepted(merged(idle, paper)).settings().method, Method::Paper);
}

#[test]
fn latex_reads_as_on_a_blackboard() {
    let wide = json!({"A": "eye(5)", "B": "ones(5, 1)", "x0": 0, "xf": null});
    for (changes, pieces) in [
        (
            json!({"tf": null, "time_cost": 1}),
            &[r"& t_f \\", r"x(t_f) = \left(0, 0\right)", r"t_f \text{ free}"][..],
        ),
        (
            json!({"t0": 1, "tf": {"min": 2, "max": 3}, "time_cost": 2}),
            &[r"2\,(t_f - 1)", r"2 \le t_f \le 3"],
        ),
        (json!({"tf": null, "time_cost": 1, "fuel_cost": 1}), &[r"& \int_{0}^{t_f} \bigl(1 + |u|\bigr)\,dt"]),
        (json!({"time_cost": "1+t"}), &[r"& \int_{0}^{1} (1 + t)\,dt"]),
        (json!({"x_cost": [-1, "t-2"], "u_cost": -3}), &[r"\bigl(-x_{1} + (t - 2)\,x_{2} - 3\,u\bigr)"]),
        (json!({"tf": null, "R": 1, "end_cost": "t^2/2"}), &[r"u^\top R u\,dt", r"+ \frac{t_f^{2}}{2}"]),
        (json!({"xf_cost": [-1, 0]}), &[r"& -x_{1}(1) \\"]),
        (json!({}), &[r"& 0 \\"]),
        (json!({"x0": null, "xf": null, "periodic": true}), &["B u \\\\\n& x(1) = x(0)\n"]),
        (json!({"x0": [null, 1]}), &["& x_{2}(0) = 1"]),
        (
            constrained(json!({"name": "5% volts", "x": [0, 2], "u": 1, "max": 5.5})),
            &["y_{1} = x_{1}", r"2\,x_{2} + u \le 5.5", r"5\% volts: $2\,x_{2} + u \le 5.5$"],
        ),
        (
            json!({"tf": null, "xf": null, "constraints": [{"x": [1, -1], "at": "tf", "min": "t+10", "max": "t+10"}]}),
            &["\\right) \\\\\n& t_f \\text{ free}", "x_{1}(t_f) - x_{2}(t_f) = t_f + 10"],
        ),
        (
            merged(
                wide,
                json!({"x_cost": [1, 2, 3, 4, 5], "constraints": [{"x": "ones(5, 1)", "min": 0, "at": 0.5}]}),
            ),
            &[
                r"x_{\mathrm{cost}}^\top x",
                r"x_{\mathrm{cost}} = \left(1, 2,",
                r"C_{1}^\top x(0.5) \ge 0",
                "C_{1} = ",
            ],
        ),
    ] {
        let latex = accepted(merged(json!({"R": null}), changes)).to_latex();
        for piece in pieces {
            assert!(latex.contains(piece), "{piece} is not in {latex}");
        }
    }
}
