//! Problems that are hard for a solver and easy on paper.

use lqsplit::Status;
use serde_json::json;

use crate::support::*;

#[test]
fn least_energy_has_a_linear_control_and_costate() {
    let solution = solved(&cart(json!({"x0": [0, 0], "xf": [1, 0]})));
    assert_cost(&solution, 6.0);
    assert_curve(&solution.t, &solution.u, 0, |t| 6.0 - 12.0 * t, 1e-4);
    assert_curve(&solution.t, &solution.x, 0, |t| 3.0 * t * t - 2.0 * t.powi(3), 1e-6);
    assert_curve(&solution.t, &solution.costate, 0, |_| -12.0, 1e-4);
    assert_curve(&solution.t, &solution.costate, 1, |t| 12.0 * t - 6.0, 1e-4);
}

#[test]
fn the_error_falls_with_the_square_of_the_step() {
    // ẋ = tx + u has the Gramian ∫ exp(1 − t²) dt, so steering 0 to 1 costs 1 / (e √π erf 1).
    let problem = scalar(0.0, json!({"A": [["t"]], "x0": [0], "xf": [1]}));
    let exact = 1.0 / (1f64.exp() * std::f64::consts::PI.sqrt() * 0.842_700_792_949_714_9);
    let error = |intervals| outcome(&on_grid(problem.clone(), intervals)).cost.unwrap() - exact;
    assert_near(error(100) / error(200), 4.0, 0.05);
}

#[test]
fn a_saturated_control_falls_to_zero_at_a_free_end_however_late() {
    // Over the last δ, u = −x(1) sinh(1 − t), which starts at −1. Until then x falls at the rate 1.
    for delta in [1e-2_f64, 1e-3, 1e-4, 1e-5] {
        let x0 = 1.0 / delta.tanh() + 1.0 - delta;
        let solution = solved(&scalar(0.0, json!({"Q": [1], "x0": [x0], "u_min": [-1], "u_max": [1]})));
        assert_curve(&solution.t, &solution.u, 0, |t| -((1.0 - t).sinh() / delta.sinh()).min(1.0), 0.01);
        assert_near(solution.junctions[0].time, 1.0 - delta, 0.01 * delta);
    }
}

#[test]
fn a_long_unstable_horizon_costs_what_the_riccati_equation_says() {
    let solution = solved(&scalar(3.0, json!({"Q": [1], "tf": 100})));
    assert_cost(&solution, 0.5 * (3.0 + 10f64.sqrt()));
}

#[test]
fn the_pull_of_a_far_target_may_fade_to_nothing() {
    // The Gramian of ẋ = −x + u is ½. Back from the end, the target's weight passes through the subnormal numbers.
    for tf in (350..450).step_by(10) {
        assert_cost(&solved(&scalar(-1.0, json!({"tf": tf, "xf": [1]}))), 1.0);
    }
}

#[test]
fn an_unstable_state_that_costs_nothing_is_brought_home() {
    let solution = solved(&scalar(2.0, json!({"tf": 60, "xf": [0]})));
    assert_cost(&solution, 2.0);
}

#[test]
fn an_unstable_state_that_costs_nothing_rises_to_its_bound() {
    // x = a e⁻ᵗ + b eᵗ, ending on the bound.
    let solution = solved(&scalar(1.0, json!({"tf": 20, "x_max": [5]})));
    assert_cost(&solution, 1.0);
    assert_curve(&solution.t, &solution.x, 0, |t| (-t).exp() + 5.0 * (t - 20.0).exp(), 1e-3);
}

#[test]
fn a_state_that_overpowers_its_control_runs_away() {
    // The control stays on its bound, so x = (1 + eᵗ) / 2.
    for floor in [json!(null), json!(0)] {
        let solution = solved(&scalar(1.0, json!({"Q": [1], "tf": 25, "u_min": [-0.5], "x_min": [floor]})));
        assert_cost(&solution, 50f64.exp() / 16.0);
    }
}

#[test]
fn a_stiff_actuator_acts_like_none() {
    let lagging = json!({"A": [[0, 1], [0, -1e7]], "B": [[0], [1e7]], "Q": [1, 0], "x0": [1, 0]});
    let solution = solved(&cart(lagging));
    // The lag itself adds about 3e-8.
    assert_near(solution.cost.unwrap(), 0.5 * 1f64.tanh(), 1e-7);
    assert_curve(&solution.t, &solution.x, 0, |t| (1.0 - t).cosh() / 1f64.cosh(), 1e-5);
}

#[test]
fn weights_may_be_many_orders_apart() {
    for weight in [1e-6, 1e12] {
        let solution = solved(&scalar(0.0, json!({"Q": [1], "R": [weight], "tf": 0.1})));
        assert_cost(&solution, 0.5 * f64::sqrt(weight) * (0.1 / f64::sqrt(weight)).tanh());
    }
    assert_cost(&solved(&cart(json!({"x0": [1, 0], "Qf": [1e12, 1e12]}))), 6.0);
}

#[test]
fn a_chain_of_integrators_reaches_its_target() {
    // With n integrators the cost of a unit move is (2n − 1) ((2n − 2)! / (n − 1)!)² / 2.
    for n in [3, 6, 12] {
        let unit = |k: usize| (0..n).map(|i| u8::from(i == k)).collect::<Vec<_>>();
        let a: Vec<_> = (0..n).map(|i| unit(i + 1)).collect();
        let solution = solved(&cart(json!({"A": a, "B": unit(n - 1), "x0": unit(0), "xf": unit(n)})));
        let ratio: f64 = (n..=2 * n - 2).map(|k| k as f64).product();
        assert_cost(&solution, 0.5 * (2 * n - 1) as f64 * ratio * ratio);
    }
}

#[test]
fn a_huge_bound_is_no_bound() {
    let far = json!({"x_min": [-1e9, -1e9], "x_max": [0.1, 1e9], "u_min": [-1e9], "u_max": [1e20]});
    assert_cost(&solved(&with(bryson_denham(0.1), far)), 40.0 / 9.0);
}

#[test]
fn equal_bounds_prescribe_a_curve() {
    let solution =
        solved(&scalar(0.0, json!({"x0": [0], "tf": 3, "x_min": ["sin(t)"], "x_max": ["sin(t)"]})));
    assert_cost(&solution, 0.75 + 6f64.sin() / 8.0);
    assert_curve(&solution.t, &solution.u, 0, f64::cos, 1e-3);
    assert_cost(&solved(&cart(json!({"x0": [0, 0], "xf": [0.5, 1], "u_min": [1], "u_max": [1]}))), 0.5);
}

#[test]
fn the_start_and_the_end_may_lie_on_bounds() {
    let solution = solved(&cart(json!({"x0": [0, 0], "xf": [1, 0], "x_min": [0, 0], "x_max": [1, null]})));
    assert_cost(&solution, 6.0);
}

#[test]
fn far_origins_of_space_and_time_do_no_harm() {
    let far_away = json!({"x0": [1e6, 1], "xf": [1e6, -1], "x_max": [1_000_000.1, null]});
    for changes in [far_away, json!({"t0": 2020, "tf": 2021})] {
        assert_cost(&solved(&with(bryson_denham(0.1), changes)), 40.0 / 9.0);
    }
}

#[test]
fn a_thin_layer_gets_a_grid_that_sees_it() {
    let solution = solved(&bryson_denham(0.005));
    assert_cost(&solution, 4.0 / (9.0 * 0.005));
}

#[test]
fn microseconds_and_a_million_time_constants_take_hundreds_of_intervals() {
    for (weight, tf) in [(1e-12, 5.0), (1.0, 1e6)] {
        let solution = solved(&scalar(0.0, json!({"Q": [1], "R": [weight], "tf": tf})));
        assert_cost(&solution, 0.5 * f64::sqrt(weight));
        assert_near(solution.u[0][0] * f64::sqrt(weight), -1.0, 1e-3);
        assert!(solution.t.len() < 500, "{}", solution.t.len());
    }
}

#[test]
fn a_jump_in_the_data_costs_no_accuracy() {
    let solution = solved(&scalar(0.0, json!({"B": [["step(t - 0.3217)"]], "xf": [0]})));
    assert_near(solution.cost.unwrap(), 0.5 / (1.0 - 0.3217), 1e-9);
    assert!(solution.t.len() < 2000);
}

#[test]
fn a_pulse_between_the_nodes_is_not_missed() {
    let pulse = "1000 * exp(-((t - 0.5123) / 0.0002)^2)";
    let solution = solved(&scalar(0.0, json!({"c": [pulse], "x0": [0], "xf": [0]})));
    assert_cost(&solution, 0.5 * 0.04 * std::f64::consts::PI);
}

#[test]
fn an_optimum_that_needs_no_control_has_exactly_none() {
    let coasting = cart(json!({"x0": [0, 1], "xf": [1, 1], "u_max": [1]}));
    let swinging = json!({"A": [[0, 1], [-1, 0]], "Q": [1, 1], "x_ref": ["sin(t)", "cos(t)"], "x0": [0, 1]});
    for problem in [coasting, cart(swinging), scalar(2.0, json!({"tf": 20}))] {
        let solution = solved(&problem);
        assert_eq!(peak(solution.u.column(0)), 0.0);
        assert_near(solution.cost.unwrap(), 0.0, 1e-12);
    }
}

#[test]
fn the_edge_of_feasibility_is_found_to_four_digits() {
    // With |u| ≤ 1 a unit move takes two seconds, and then costs 1.
    let moving = |tf: f64| cart(json!({"x0": [0, 0], "xf": [1, 0], "u_min": [-1], "u_max": [1], "tf": tf}));
    assert_eq!(outcome(&moving(1.9999)).status, Status::Infeasible);
    let tf: f64 = 2.0001;
    let ramp = (3.0 * (tf * tf / 4.0 - 1.0)).sqrt();
    assert_cost(&solved(&moving(tf)), tf / 2.0 - 2.0 * ramp / 3.0);
}
