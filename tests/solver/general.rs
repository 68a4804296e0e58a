//! Costs that are not quadratic, and general constraints, against closed forms.

use lqsplit::{Side, Status, Variable};
use serde_json::{Value, json};

use crate::support::{cart, on_grid, outcome, scalar, solved, value_at, with};

/// ẋ = u with |u| ≤ 1, and no cost yet.
fn tank(changes: Value) -> Value {
    with(json!({"A": 0, "B": 1, "u_min": -1, "u_max": 1, "tf": 3, "x0": 0}), changes)
}

#[track_caller]
fn assert_near(found: f64, wanted: f64, tolerance: f64) {
    assert!((found - wanted).abs() <= tolerance, "{found}, not {wanted}");
}

#[test]
fn least_fuel_coasts_while_the_switching_function_is_within_its_price() {
    let problem =
        cart(json!({"R": [0], "x0": [-1, 0], "xf": [0, 0], "fuel_cost": [1], "u_min": [-5], "u_max": [5]}));
    let (solution, burn) = (solved(&problem), 0.5 - 0.05_f64.sqrt());
    let [coast] = &solution.switching.coasts[..] else { panic!("{:?}", solution.switching.coasts) };
    assert_near(coast.start, burn, 1e-4);
    assert_near(coast.end, 1.0 - burn, 1e-4);
    assert_near(value_at(&solution.t, &solution.switching.functions, 0, burn), -1.0, 1e-3);
    assert_near(solved(&on_grid(problem.clone(), 1000)).cost.unwrap(), 10.0 * burn, 1e-4);
    // A constant in the cost loosens nothing.
    assert_near(solved(&with(problem, json!({"end_cost": 1e9}))).switching.coasts[0].start, burn, 1e-4);
}

#[test]
fn a_singular_arc_is_marked_and_chattering_is_warned_of() {
    let turnpike = solved(&tank(json!({"Q": 2, "tf": 2, "x0": 1, "xf": 0.5})));
    let [arc] = &turnpike.switching.singular_arcs[..] else { panic!("{:?}", turnpike.switching) };
    assert_near(arc.start, 1.0, 4e-4);
    assert_near(arc.end, 1.5, 4e-4);
    let fuller = cart(
        json!({"R": [0], "Q": [2, 0], "tf": 3.5, "x0": [0, 1], "xf": [0, 0], "u_min": [-1], "u_max": [1]}),
    );
    assert!(outcome(&fuller).warnings.iter().any(|warning| warning.contains("chatter")));
}

#[test]
fn of_many_optima_the_one_of_least_effort_is_given() {
    for problem in [tank(json!({"xf": 1, "fuel_cost": 1})), tank(json!({"xf": 1}))] {
        let solution = solved(&problem);
        assert!(solution.has_other_optima && solution.message.contains("not unique"));
        solution.u.column(0).for_each(|u| assert_near(u, 1.0 / 3.0, 1e-3));
    }
    assert!(!solved(&cart(json!({"x0": [0, null], "xf": [1, 0]}))).has_other_optima);
}

#[test]
fn a_trade_that_is_shorter_than_an_interval_is_not_missed() {
    // Selling at full rate while the price is above that of fuel earns ∫ (0.001 − (t − 1.3)²) dt.
    let peak = tank(json!({"u_cost": "1.001 - (t - 1.3)^2", "fuel_cost": 1, "u_max": 0, "tf": 2}));
    assert_near(solved(&peak).cost.unwrap(), -4.0 / 3.0 * 0.001_f64.powf(1.5), 1e-9);
}

#[test]
fn an_impulse_is_never_plainly_solved() {
    for problem in [
        json!({"A": 0, "B": 1, "Q": 1, "tf": 1, "x0": 1}),
        cart(json!({"R": [0], "x0": [-1, 0], "xf": [0, 0], "fuel_cost": [1]})),
    ] {
        let solution = outcome(&problem);
        let words = if solution.status == Status::Solved { &solution.warnings[0] } else { &solution.message };
        assert!(words.contains("impulse"), "{words}");
    }
}

#[test]
fn an_unbounded_cost_comes_with_its_direction_unless_nothing_is_feasible() {
    let solution = outcome(&scalar(0.0, json!({"x0": [null], "x_cost": [1]})));
    assert_eq!((solution.status, solution.cost), (Status::Unbounded, None));
    solution.x.column(0).for_each(|x| assert_near(x, -1.0, 1e-6));
    let apart =
        json!({"A": "zeros(2)", "B": "eye(2)", "tf": 1, "x0": [0, 0], "xf_cost": [1, 0], "u_max": [null, 1]});
    assert_eq!(outcome(&apart).status, Status::Unbounded);
    assert_eq!(outcome(&with(apart, json!({"xf": [null, 5]}))).status, Status::Infeasible);
}

#[test]
fn a_waypoint_has_a_point_mass_by_which_the_costate_jumps() {
    // u = 2 until the waypoint and 0 after, and λ = −u.
    let solution = solved(&scalar(0.0, json!({"x0": [0], "constraints": [{"at": 0.5, "x": [2], "min": 2}]})));
    let [mass] = &solution.constraint_multipliers.point_masses[..] else { panic!() };
    assert_eq!((mass.side, mass.time), (Side::Lower, 0.5));
    assert_near(mass.mass, 1.0, 1e-6);
    assert_near(value_at(&solution.t, &solution.costate, 0, 0.499), -2.0, 1e-6);
    assert_near(value_at(&solution.t, &solution.costate, 0, 0.501), 0.0, 1e-6);
}

#[test]
fn a_mixed_constraint_has_the_density_of_its_closed_form() {
    // Investing all until t = 2, the multiplier is e²⁻ᵗ − 1.
    let problem = json!({"A": 0, "B": 1, "x0": 1, "tf": 3, "x_cost": -1, "u_cost": 1, "u_min": 0,
        "constraints": [{"x": [-1], "u": [1], "max": 0}]});
    let solution = solved(&problem);
    for t in [0.2, 1.0, 1.7, 2.5_f64] {
        let density = value_at(&solution.t, &solution.constraint_multipliers.upper, 0, t);
        assert_near(density, ((2.0 - t).exp() - 1.0).max(0.0), 6e-3);
    }
}

#[test]
fn equalities_on_states_and_repeated_constraints_hold() {
    let towed = json!({
        "A": [[0, 0, 1, 0], [0, 0, 0, 1], [0, 0, 0, 0], [0, 0, 0, 0]], "B": [[0, 0], [0, 0], [1, 0], [0, 1]], "R": [1, 3],
        "tf": 1, "x0": [0, 0, 0, 0], "xf": [1, null, 0, null], "constraints": [{"x": [1, -1, 0, 0], "min": 0, "max": 0}]
    });
    assert_near(solved(&towed).cost.unwrap(), 24.0, 24e-6);
    let halfway = json!({"at": 0.5, "x": [1, 0], "min": 0.5, "max": 0.5});
    let repeated = cart(
        json!({"x0": [0, 0], "xf": [1, 0], "constraints": [halfway, halfway, {"at": "tf", "x": [1, 0], "min": 1}]}),
    );
    assert_near(solved(&repeated).cost.unwrap(), 6.0, 6e-6);
}

#[test]
fn infeasible_names_the_constraint_or_the_period() {
    let gate = outcome(&tank(
        json!({"R": 1, "constraints": [{"name": "the gate", "at": 0.5, "x": [1], "min": 0.6}]}),
    ));
    assert!(
        gate.status == Status::Infeasible && gate.message.contains("the gate at t = 0.5"),
        "{}",
        gate.message
    );
    assert!(
        gate.infeasibility
            .unwrap()
            .conflicts
            .iter()
            .any(|conflict| conflict.variable == Variable::Constraint)
    );
    let inflow = outcome(&tank(json!({"R": 1, "c": 2, "x0": [null], "periodic": true})));
    assert!(
        inflow.status == Status::Infeasible && inflow.message.contains("periodicity"),
        "{}",
        inflow.message
    );
}

#[test]
fn a_free_start_that_needs_no_control_costs_nothing() {
    let free =
        |changes: Value| with(json!({"A": [[0, 1], [0, 0]], "B": [[0], [1]], "R": 1, "tf": 2}), changes);
    let starts = [
        (free(json!({"x0": [1, null], "xf": [5, null]})), [1.0, 2.0]),
        (free(json!({"x0": [null, null], "xf": [5, 1], "x_min": [null, 0.5]})), [3.0, 1.0]),
        (free(json!({"x0": [null, null], "Qf": [1, 1], "x_ref": [5, 1]})), [3.0, 1.0]),
        (free(json!({"x0": [null, null], "Q": [1, 1], "x_ref": [5, 0]})), [5.0, 0.0]),
        (
            free(json!({"x0": [1, null], "xf": [5, null], "R": 0, "fuel_cost": 1, "u_min": -1, "u_max": 1})),
            [1.0, 2.0],
        ),
    ];
    for (problem, start) in starts {
        let solution = solved(&problem);
        assert_near(solution.cost.unwrap(), 0.0, 1e-20);
        (0..2).for_each(|i| assert_near(solution.x[0][i], start[i], 1e-9));
    }
    // The periodic answer to ẋ = −x + 2 + cos t is 2 + (cos t + sin t)/2.
    let periodic =
        solved(&json!({"A": -1, "B": 1, "c": "2 + cos(t)", "R": 1, "tf": "2*pi", "periodic": true}));
    assert_near(periodic.x[0][0], 2.5, 1e-6);
}
