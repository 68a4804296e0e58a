//! Every ending other than a clean "solved" says what is true.

use lqsplit::{Infeasibility, Side, Solution, Status, Variable};
use serde_json::{Value, json};

use crate::support::*;

#[track_caller]
fn infeasible(problem: &Value) -> (Solution, Infeasibility) {
    let solution = outcome(problem);
    assert_eq!(solution.status, Status::Infeasible, "{}", solution.message);
    assert_eq!(solution.cost, None);
    let proof = solution.infeasibility.clone().unwrap();
    assert!(proof.certificate.margin > 0.0);
    (solution, proof)
}

#[test]
fn a_speed_limit_too_low_for_the_distance_is_named() {
    let problem =
        cart(json!({"x0": [0, 0], "xf": [1, 0], "x_max": [null, 0.9], "state_names": ["x", "speed"]}));
    let (solution, proof) = infeasible(&problem);
    let [conflict] = &proof.conflicts[..] else { panic!("{:?}", proof.conflicts) };
    assert_eq!((conflict.variable, conflict.index, conflict.side), (Variable::State, 1, Side::Upper));
    assert!(solution.message.contains("the upper bound on speed"), "{}", solution.message);
    // The closest trajectory goes at a steady 1 and still arrives.
    assert_near(conflict.excess, 0.1, 0.01);
    assert_near(value_at(&solution.t, &solution.x, 0, 0.5), 0.5, 1e-3);
    assert_near(solution.x[solution.t.len() - 1][0], 1.0, 1e-6);
}

#[test]
fn the_closest_trajectory_obeys_the_dynamics() {
    let (solution, proof) = infeasible(&case("brake-infeasible"));
    assert!(proof.conflicts.iter().all(|conflict| conflict.variable == Variable::Control));
    for (k, u) in solution.discrete.held_controls.column(0).enumerate() {
        let (x, next, step) = (&solution.x[k], &solution.x[k + 1], solution.t[k + 1] - solution.t[k]);
        let slope = solution.discrete.control_slopes[k][0];
        assert_near(next[0], x[0] + step * x[1] + step * step * (u / 2.0 - slope * step / 12.0), 1e-12);
        assert_near(next[1], x[1] + step * u, 1e-12);
    }
}

#[test]
fn a_conflict_is_placed_in_time() {
    // No control reaches x = eᵗ, which passes 2 at t = ln 2.
    let (_, proof) = infeasible(&scalar(1.0, json!({"B": [[0]], "x_max": [2]})));
    assert_near(proof.conflicts[0].start, 2f64.ln(), 0.003);
    assert_near(proof.conflicts[0].end, 1.0, 1e-12);
    assert_near(proof.conflicts[0].excess, 1f64.exp() - 2.0, 1e-6);
}

#[test]
fn an_unreachable_target_names_the_direction_that_nothing_moves() {
    let (solution, proof) = infeasible(&case("uncontrollable-unreachable"));
    let direction = proof.unreachable_direction.unwrap();
    assert_near(direction[0].abs(), 0.5f64.sqrt(), 1e-9);
    assert_near(direction[0] + direction[1], 0.0, 1e-9);
    assert!(
        solution.message.contains("x₁ − x₂") && solution.message.contains("0.368"),
        "{}",
        solution.message
    );
}

#[test]
fn a_falling_pendulum_is_infeasible_only_if_something_stops_it() {
    let falling = |changes| {
        let weak =
            json!({"A": [[0, 1], [9.81, 0]], "Q": [1, 1], "x0": [0.5, 0], "u_min": [-4], "u_max": [4]});
        with(cart(weak), changes)
    };
    infeasible(&falling(json!({"tf": 20, "x_max": [1, null]})));
    infeasible(&falling(json!({"tf": 20, "xf": [0, 0]})));
    // Under full torque the angle is 4/9.81 + b cosh(ωt), and the last moments make up the cost.
    let (rate, b) = (9.81f64.sqrt(), 0.5 - 4.0 / 9.81);
    for tf in [5.0, 7.0, 10.0, 20.0] {
        let solution = outcome(&falling(json!({"tf": tf})));
        assert_ne!(solution.status, Status::Infeasible);
        if tf == 5.0 || solution.status == Status::Solved {
            let leading_term = 10.81 * b * b * (2.0 * rate * tf).exp() / (16.0 * rate);
            assert_near(solution.cost.unwrap() / leading_term, 1.0, 1e-6);
        }
    }
}

#[test]
fn a_problem_that_needs_an_impulse_is_not_solved() {
    let solution = outcome(&cart(json!({"x0": [0, -1], "xf": [1, 0], "x_min": [0, null]})));
    assert_eq!(solution.status, Status::NumericalFailure);
    assert!(solution.message.contains("impulse"), "{}", solution.message);
}

#[test]
fn the_cap_on_iterations_is_not_a_solution() {
    let solution = outcome(&with(bryson_denham(0.1), json!({"solver": {"max_iterations": 3}})));
    assert_eq!((solution.status, solution.iterations), (Status::IterationLimit, 3));
    assert!(!solution.check.passed);
}

#[test]
fn a_loose_tolerance_does_not_loosen_the_check() {
    let solution = solved(&with(bryson_denham(0.1), json!({"solver": {"tolerance": 0.1}})));
    assert_cost(&solution, 40.0 / 9.0);
}

#[test]
fn a_coarse_grid_is_used_exactly_and_warned_of() {
    for intervals in [1, 10, 40] {
        let solution = outcome(&on_grid(bryson_denham(0.1), intervals));
        assert_eq!((solution.status, solution.t.len()), (Status::Solved, intervals + 1));
        assert!(solution.warnings[0].contains("too coarse"), "{:?}", solution.warnings);
        let error = (solution.cost.unwrap() - 40.0 / 9.0).abs();
        assert_near(solution.cost_error.unwrap(), error, 1e-4);
    }
}

#[test]
fn a_grid_too_coarse_for_any_trajectory_proves_nothing() {
    let solution = outcome(&on_grid(bryson_denham(0.1), 2));
    assert_eq!(solution.status, Status::NumericalFailure);
    assert!(solution.message.contains("has a solution"), "{}", solution.message);
}

#[test]
fn a_grid_too_coarse_to_see_the_conflict_solves_nothing() {
    let spike = "-1 + 3 * exp(-((t - 0.55) / 0.01)^2)";
    let problem = scalar(0.0, json!({"Q": [1], "x_min": [spike], "u_max": [1]}));
    infeasible(&problem);
    assert_eq!(outcome(&on_grid(problem, 10)).status, Status::NumericalFailure);
}

#[test]
fn a_plant_that_its_control_cannot_hold_names_the_bound() {
    for (tf, status) in [(25, Status::Solved), (400, Status::NumericalFailure)] {
        let solution = outcome(&scalar(
            1.0,
            json!({"Q": [1], "tf": tf, "u_min": [-0.5], "state_names": ["tilt"], "control_names": ["torque"]}),
        ));
        assert_eq!((solution.status, solution.cost.is_some()), (status, status == Status::Solved));
        assert!(
            solution.message.contains("tilt runs away, because the lower bound on torque"),
            "{}",
            solution.message
        );
    }
}

#[test]
fn the_very_edge_of_feasibility_shows_its_one_trajectory() {
    // With |u| ≤ 1 a unit move in two seconds has to be full push and then full brake.
    let solution = outcome(&cart(json!({"x0": [0, 0], "xf": [1, 0], "u_min": [-1], "u_max": [1], "tf": 2})));
    assert_eq!(solution.status, Status::Solved, "{}", solution.message);
    assert_near(solution.cost.unwrap(), 1.0, solution.cost_error.unwrap().min(1e-4));
    assert_curve(&solution.t, &solution.x, 1, |t| t.min(2.0 - t), 1e-4);
    assert!(solution.warnings[0].contains("edge of feasibility"), "{:?}", solution.warnings);
}

#[test]
fn overflow_is_a_failure_with_finite_numbers() {
    let solution = outcome(&scalar(2.0, json!({"B": [[0]], "Q": [1], "tf": 500})));
    assert_eq!(solution.status, Status::NumericalFailure);
    assert!(solution.message.contains("overflow"), "{}", solution.message);
    assert!(solution.x.as_flat().iter().all(|x| x.is_finite()));
}

#[test]
fn a_move_in_exactly_the_least_time_is_its_one_trajectory() {
    for (push, brake, distance) in
        [(1.0, 1.0, 1.0), (0.2, 3.0, 7.0), (5.0, 0.4, 0.3), (2.5, 9.0, 0.15), (0.7, 0.11, 4.0)]
    {
        let time = f64::sqrt(2.0 * distance * (1.0 / push + 1.0 / brake));
        let limits =
            json!({"tf": time, "x0": [0, 0], "xf": [distance, 0], "u_min": [-brake], "u_max": [push]});
        let solution = outcome(&cart(limits));
        assert_eq!(solution.status, Status::Solved, "{}", solution.message);
        assert_near(solution.cost.unwrap() / (push * brake * time / 2.0), 1.0, 1e-3);
    }
}
