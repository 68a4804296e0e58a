//! A free final time, against closed forms.

use std::f64::consts::{PI, SQRT_2};

use lqsplit::{Solution, Status};
use serde_json::{Value, json};

use crate::support::{assert_near, cart, outcome, solved, with};

/// From rest at −1 to rest at 0 with |ẍ| ≤ 1, which takes 2.
fn parking(changes: Value) -> Value {
    let least_time = json!({"R": [0], "tf": null, "time_cost": 1, "u_min": [-1], "u_max": [1]});
    with(with(cart(json!({"x0": [-1, 0], "xf": [0, 0]})), least_time), changes)
}

#[track_caller]
fn assert_ends_at(problem: &Value, time: f64) -> Solution {
    let solution = solved(problem);
    let found = solution.t[solution.t.len() - 1];
    assert!((found - time).abs() <= 1e-6 * time.abs(), "{found}, not {time}");
    let [earliest, latest] = solution.final_time.as_ref().unwrap().searched;
    assert!(earliest <= found && found <= latest);
    solution
}

#[test]
fn least_time_does_not_depend_on_units_or_on_the_clock() {
    for (distance, force) in [(1e-6, 1e4), (4e8, 1e-3_f64)] {
        let problem = parking(json!({"x0": [-distance, 0], "u_min": [-force], "u_max": [force]}));
        assert_ends_at(&problem, 2.0 * (distance / force).sqrt());
    }
    assert_ends_at(&parking(json!({"t0": 1000})), 1002.0);
}

#[test]
fn the_switch_of_least_time_is_a_jump_at_which_the_switching_function_is_zero() {
    let Solution { t, switching, hamiltonian, has_other_optima, .. } =
        assert_ends_at(&parking(json!({})), 2.0);
    let [jump] = &switching.jumps[..] else { panic!("{:?}", switching.jumps) };
    assert!((jump.time - 1.0).abs() < 1e-4 && (jump.before, jump.after) == (1.0, -1.0));
    assert!(switching.singular_arcs.is_empty() && !has_other_optima);
    for (k, t) in t.iter().enumerate() {
        assert!(
            (switching.functions[k][0] - (t - 1.0)).abs() < 1e-3 && hamiltonian[k].abs() < 1e-3,
            "at {t}"
        );
    }
}

#[test]
fn a_very_short_feasible_stretch_is_found_before_the_long_way_round() {
    for speed in [20.0, 120.0, 150.0, 200.0, 250.0, 310.0_f64] {
        let problem = parking(json!({"x0": [0, speed], "xf": [1, speed]}));
        assert_ends_at(&problem, 2.0 * ((speed * speed + 1.0).sqrt() - speed));
    }
}

#[test]
fn a_stiff_motor_takes_little_more_than_its_slow_part() {
    // Without the current's lag of 0.5 ms, v̇ = −av + u, and full torque is reversed at s before the end.
    let (a, s) = (10.0, |a: f64| (1.0 + (1.0 - (-a * a / 12.0).exp()).sqrt()).ln() / a);
    let slow = a / 12.0 + 2.0 * s(a);
    let solution = solved(&parking(json!({
        "A": [[0, 1, 0], [0, -a, 1], [0, 0, -2000]], "B": [[0], [0], [2000]],
        "u_min": [-12], "u_max": [12], "x0": [0, 0, 0], "xf": [1, 0, 0]
    })));
    assert!((slow..slow + 2e-3).contains(&solution.cost.unwrap()), "{:?}", solution.cost);
}

#[test]
fn an_oscillator_that_starts_on_a_cusp_of_its_switching_curve_takes_whole_half_periods() {
    for halves in [1.0, 2.0] {
        let solution = outcome(&parking(json!({"A": [[0, 1], [-1, 0]], "x0": [2.0 * halves, 0]})));
        assert_eq!(solution.status, Status::Solved, "{}", solution.message);
        assert!((solution.cost.unwrap() - halves * PI).abs() <= solution.cost_error.unwrap());
    }
}

#[test]
fn the_ends_of_the_range_bind() {
    assert!(assert_ends_at(&parking(json!({"tf": {"min": 3}})), 3.0).has_other_optima);
    let energy = cart(json!({"x0": [-1, 0], "xf": [0, 0], "tf": {"max": 2}}));
    assert!((assert_ends_at(&energy, 2.0).cost.unwrap() - 0.75).abs() < 1e-6);
}

#[test]
fn a_free_end_a_moving_target_and_a_reward_for_lasting() {
    let scalar = json!({"A": 0, "B": 1, "tf": null, "time_cost": 1});
    // J = T + 12.5/(1 + T).
    assert_ends_at(&with(scalar.clone(), json!({"R": 1, "Qf": 1, "x0": 5})), 5.0 / SQRT_2 - 1.0);
    let leak = json!({"c": -2, "x0": 1, "x_min": 0, "u_min": -1, "u_max": 1, "time_cost": -1});
    assert_ends_at(&with(scalar, leak), 1.0);
    let chase =
        json!({"x0": [0, 0], "xf": [null, null], "constraints": [{"at": "tf", "x": [1, 0], "min": "4+t"}]});
    assert_ends_at(&parking(chase), 4.0);
}

#[test]
fn an_axis_with_time_to_spare_has_other_optima() {
    let two_axes = json!({
        "A": [[0, 1, 0, 0], [0, 0, 0, 0], [0, 0, 0, 1], [0, 0, 0, 0]], "B": [[0, 0], [1, 0], [0, 0], [0, 1]],
        "R": [0, 0], "u_min": -1, "u_max": 1, "x0": [-1, 0, -0.25, 0], "xf": [0, 0, 0, 0]
    });
    assert!(assert_ends_at(&parking(two_axes), 2.0).has_other_optima);
}

#[test]
fn no_best_time_and_no_feasible_time_are_said_as_such() {
    let ever_slower = outcome(&cart(json!({"x0": [-1, 0], "xf": [0, 0], "tf": null})));
    assert_eq!((ever_slower.status, ever_slower.cost), (Status::NumericalFailure, None));
    assert!(ever_slower.message.contains("no best final time"), "{}", ever_slower.message);
    let no_brakes = outcome(&parking(json!({"u_min": [0]})));
    assert_eq!(no_brakes.status, Status::Infeasible);
    assert!(
        no_brakes.message.starts_with("No final time from") && no_brakes.t[no_brakes.t.len() - 1] < 100.0
    );
}

#[test]
fn a_time_at_which_one_solve_fails_does_not_end_the_search() {
    let (thrust, height, sink, g): (f64, f64, f64, f64) = (20.3, 51.0, 8.2, 2.11);
    let landing = json!({
        "R": 0, "c": [0, -g], "fuel_cost": [1], "x0": [height, -sink], "xf": [0, 0], "tf": null,
        "u_min": [0], "u_max": [thrust], "x_min": [0, null]
    });
    // It falls freely to this speed, and then brakes in full.
    let fastest = ((2.0 * g * height + sink * sink) * (thrust - g) / thrust).sqrt();
    let solution = solved(&cart(landing));
    assert_near(solution.t[solution.t.len() - 1], (fastest - sink) / g + fastest / (thrust - g), 1e-5);
}
