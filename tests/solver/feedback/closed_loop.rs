use lqsplit::{EventKind, InputError, Problem, Run, Scenario, Side, Status, Variable, simulate};
use serde_json::{Value, json};

use super::{ROOT_3, regulator, unstable};
use crate::support::{assert_curve, assert_near, bryson_denham, cart, scalar, with};

fn attempt(problem: &Value, scenario: &Value) -> Result<Run, InputError> {
    simulate(&Problem::from_json(&problem.to_string()).unwrap(), &Scenario::from_json(&scenario.to_string())?)
}

#[track_caller]
fn run(problem: &Value, scenario: Value) -> Run {
    let run = attempt(problem, &scenario).unwrap();
    assert_eq!((run.status, &run.warnings[..]), (Status::Solved, &[][..]), "{}", run.message);
    run
}

fn end(run: &Run) -> &[f64] {
    &run.x[run.t.len() - 1]
}

fn kinds(run: &Run) -> Vec<EventKind> {
    run.events.iter().map(|event| event.kind).collect()
}

#[test]
fn undisturbed_the_replay_and_lqr_cost_the_optimum() {
    let tracking = scalar(0.0, json!({"Q": [1], "x0": [0], "x_ref": [1], "tf": 2}));
    let growing = scalar(0.0, json!({"B": "t", "x0": [0], "xf": [1]}));
    for (problem, cost) in
        [(regulator(json!({})), 0.5 * ROOT_3), (tracking, 0.5 * 2.0_f64.tanh()), (growing, 1.5)]
    {
        for controller in ["open-loop", "lqr"] {
            assert_near(run(&problem, json!({"controller": controller})).cost.unwrap(), cost, 1e-6 * cost);
        }
    }
    let parking = cart(
        json!({"R": 0, "x0": [-1, 0], "xf": [0, 0], "u_min": -1, "u_max": 1, "tf": null, "time_cost": 1}),
    );
    let replay = run(&parking, json!({"controller": "open-loop"}));
    assert_near(replay.cost.unwrap(), 2.0, 2e-6);
    assert!(replay.end_miss.unwrap() < 1e-6 && replay.worst_breach.is_none());
}

#[test]
fn clipped_lqr_costs_what_scipy_integrates() {
    let problem = regulator(json!({"x0": [10, 0], "u_min": -1, "u_max": 1}));
    assert_near(
        run(&problem, json!({"controller": "lqr", "duration": 20})).cost.unwrap(),
        134.6417406222631,
        1e-6,
    );
}

#[test]
fn mpc_with_a_speed_limit_does_what_clarabel_does_at_each_sample() {
    let problem = regulator(json!({"x0": [5, 0], "u_min": -1, "u_max": 1, "x_min": [null, -1], "tf": 10}));
    let found = run(&problem, json!({"sample": 0.25, "horizon": 2, "end": "riccati"}));
    assert_near(found.cost.unwrap(), 29.796587685837878, 1e-6);
    assert_near(end(&found)[0], -0.00773285, 1e-7);
    assert_eq!((found.plans.len(), found.plans[39].x.len(), kinds(&found)), (40, 9, vec![]));
}

#[test]
fn each_end_of_a_one_step_look_ahead_gives_its_own_control() {
    // With x⁺ = 1 + u and the end's weight w, the cost's slope is ½ + 4u/3 + w(1 + u).
    let problem = scalar(0.0, json!({"Q": [1], "Qf": [3], "tf": 5}));
    for (end, weight) in [("none", 0.0), ("qf", 3.0), ("riccati", 1.0), ("fixed", 1e12)] {
        let found = run(&problem, json!({"sample": 1, "horizon": 1, "end": end}));
        assert_near(found.u[0][0], -(0.5 + weight) / (4.0 / 3.0 + weight), 1e-8);
    }
}

#[test]
fn a_look_ahead_that_reaches_the_problems_end_keeps_its_end_and_its_waypoints() {
    let found = run(&bryson_denham(0.125), json!({"sample": 0.005, "horizon": 1}));
    assert_near(found.cost.unwrap(), 32.0 / 9.0, 1e-3);
    assert!(found.end_miss.unwrap() < 1e-8 && found.events.is_empty());

    let gate = regulator(json!({"constraints": [{"x": [1, 0], "min": 2, "at": 3.03}]}));
    assert_eq!(run(&gate, json!({"sample": 0.1, "horizon": 2})).worst_breach, None);
    assert_eq!(run(&gate, json!({"controller": "lqr"})).worst_breach.unwrap().variable, Variable::Constraint);
}

#[test]
fn kicks_a_disturbance_and_another_plant_are_integrated_exactly() {
    // The model's gain is 1.
    let problem = scalar(0.0, json!({"A": "a", "params": {"a": 0}, "Q": [1], "tf": "inf"}));
    let scenario = json!({"controller": "lqr", "duration": 3, "kicks": "1.234: 2", "disturbance": [3], "plant": {"a": -1}});
    let found = run(&problem, scenario);
    let after = found.t.iter().rposition(|&t| t == 1.234).unwrap();
    assert_eq!((found.t[after - 1], kinds(&found)), (1.234, vec![EventKind::Kick]));
    for (k, &t) in found.t.iter().enumerate() {
        let kick = if k >= after { 2.0 * (-2.0 * (t - 1.234)).exp() } else { 0.0 };
        assert_near(found.x[k][0], 1.5 - 0.5 * (-2.0 * t).exp() + kick, 1e-12);
    }
    let stiff = run(&scalar(-1e6, json!({"tf": 1})), json!({"sample": 0.1}));
    assert_curve(&stiff.t, &stiff.x, 0, |t| (-1e6 * t).exp(), 1e-12);
}

#[test]
fn noise_has_its_strength_and_depends_on_its_seed_alone() {
    // Nothing is weighted, so nothing is steered, and x is Brownian motion.
    let problem = scalar(0.0, json!({"x0": [0], "tf": 20}));
    let noisy = |controller: &str, seed: u32| {
        run(
            &problem,
            json!({"controller": controller, "sample": 0.01, "horizon": 0.01, "noise": [3], "seed": seed}),
        )
    };
    let found = noisy("mpc", 7);
    let variation: f64 = found.plans.windows(2).map(|pair| (pair[1].x[0][0] - pair[0].x[0][0]).powi(2)).sum();
    // Four standard deviations of a sum of 2,000 squares.
    assert_near(variation / (9.0 * 20.0), 1.0, 0.13);
    assert_near(end(&noisy("lqr", 7))[0], end(&found)[0], 1e-9);
    assert_ne!(end(&noisy("lqr", 8)), end(&found));
}

#[test]
fn an_infeasible_look_ahead_is_an_event_and_the_run_goes_on_within_the_controls_bounds() {
    // After the kick, full braking stops the cart at x = 2, a unit past the wall, at t = 3.
    let problem = regulator(
        json!({"x0": [0, 0], "u_min": -1, "u_max": 1, "x_max": [1, null], "state_names": ["position", "speed"]}),
    );
    let found = run(
        &problem,
        json!({"sample": 0.1, "horizon": 3, "duration": 15, "kicks": [{"time": 1, "by": [0, 2]}]}),
    );
    assert_eq!(kinds(&found), [EventKind::Kick, EventKind::Infeasible, EventKind::Feasible]);
    assert!(found.events[1].message.contains("the upper bound on position"));
    assert!(found.u.as_flat().iter().all(|u| u.abs() <= 1.0) && end(&found)[0].abs() < 0.01);
    let breach = found.worst_breach.unwrap();
    assert_eq!((breach.variable, breach.index, breach.side), (Variable::State, 0, Side::Upper));
    assert_near(breach.excess, 1.0, 1e-4);
    assert_near(breach.time, 3.0, 0.02);

    let short =
        run(&with(problem, json!({"x0": [-3, 0]})), json!({"sample": 0.1, "horizon": 1, "end": "fixed"}));
    assert!(short.events[0].message.contains("the fixed end of position"));
}

#[test]
fn a_plant_is_lost_when_no_control_could_bring_it_back() {
    for controller in ["lqr", "mpc"] {
        let found = run(
            &unstable(2.0),
            json!({"controller": controller, "sample": 0.1, "duration": 8, "kicks": "4: 2.1"}),
        );
        assert_eq!((kinds(&found), found.events[1].time), (vec![EventKind::Kick, EventKind::Runaway], 4.0));
    }
    assert_eq!(
        attempt(&unstable(0.5), &json!({"controller": "open-loop"})).unwrap().status,
        Status::Infeasible
    );
    let overflow = attempt(&unstable(0.5), &json!({"controller": "lqr", "duration": 1000})).unwrap();
    assert_eq!((overflow.status, overflow.cost), (Status::NumericalFailure, None));
    assert!(overflow.x.as_flat().iter().all(|x| x.is_finite()));
}

#[test]
fn a_link_holds_the_whole_run() {
    let problem = regulator(json!({"A": [[0, 1], ["-k", 0]], "params": {"k": 1}}));
    let link = Problem::from_json(&problem.to_string()).unwrap().to_link()
        + "&view=feedback&view.sample=0.2&view.kicks=1:0%201;2:1%200&view.noise=0%200.1&view.seed=3&view.plant=k:2";
    let from_link =
        simulate(&Problem::from_link(&link).unwrap(), &Scenario::from_link(&link).unwrap()).unwrap();
    let kicks = json!([{"time": 2, "by": [1, 0]}, {"time": 1, "by": [0, 1]}]);
    assert_eq!(
        from_link,
        run(
            &problem,
            json!({"sample": 0.2, "kicks": kicks, "noise": [0, 0.1], "seed": 3, "plant": {"k": 2}})
        )
    );
}

#[test]
fn a_bad_scenario_names_its_key() {
    let problem = regulator(json!({"tf": 10}));
    for (key, values) in [
        ("controller", json!(["pid", 3])),
        ("sample", json!([0, -1, "NaN", 1e-6, 1e300])),
        ("horizon", json!([0, 1e4, "t"])),
        ("end", json!(["soft"])),
        ("duration", json!([11, 1e-300])),
        ("kicks", json!(["1", "1: 2", "-1: 0 1", "x: 0 1", [{"time": 1}], 3])),
        ("disturbance", json!([[1], "1 x"])),
        ("noise", json!([[1, null]])),
        ("seed", json!([-1, 0.5])),
        ("plant", json!(["m: 2", "m", [1]])),
        ("samples", json!([1])),
    ] {
        for value in values.as_array().unwrap() {
            assert_eq!(attempt(&problem, &json!({key: value})).unwrap_err().field(), key, "{value}");
        }
    }
}

#[test]
fn a_softened_wall_does_not_cost_mpc_the_pole() {
    let mut scenario = Scenario::default();
    scenario.set("kicks", "2: 1.3 0 0 0").unwrap();
    scenario.set("duration", "8").unwrap();
    let found = simulate(&Problem::preset("cart-pole").unwrap(), &scenario).unwrap();
    assert_eq!(kinds(&found), [EventKind::Kick, EventKind::Infeasible, EventKind::Feasible]);
    assert!(end(&found).iter().all(|x| x.abs() < 0.01));
}

#[test]
fn a_plant_that_starts_on_its_reference_is_left_alone() {
    let cruising = cart(json!({"Q": [0, 1], "x0": [0, 2], "xf": null, "x_ref": [0, 2], "tf": 8}));
    let resting = cart(json!({"Q": [1, 1], "x0": [3, 0], "xf": null, "x_ref": [3, 0], "tf": 8}));
    let following = with(cruising.clone(), json!({"Q": [1, 1], "x_ref": ["2*t", 2]}));
    // The law is straight between its times, so it follows a moving reference only nearly.
    for (problem, position, error) in [(cruising, 16.0, 1e-9), (resting, 3.0, 1e-9), (following, 16.0, 1e-2)]
    {
        let run = run(&problem, json!({"controller": "lqr"}));
        assert_near(run.cost.unwrap(), 0.0, error * error);
        assert_near(end(&run)[0], position, error);
    }
}
