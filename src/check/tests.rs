//! The check has to fail a result that is wrong in any one way.

use super::{is_descent, optimality, separation};
use crate::problem::timeline::Timeline;
use crate::{Certificate, Problem, Series, Side, Solution, solve};

/// A cart pulled against a wall, with a bounded control and a free final speed.
const WALL: &str = r#"{"A": [[0, 1], [0, 0]], "B": [[0], [1]], "Q": [1, 0], "R": [1], "x_ref": [2, 0], "tf": 8,
    "x0": [0, 0], "xf": [0, null], "x_max": [1, null], "u_max": [0.6]}"#;
/// A unit move with |u| ≤ 1 takes two seconds.
const RUSH: &str = r#"{"A": [[0, 1], [0, 0]], "B": [[0], [1]], "R": [1], "tf": 1.9,
    "x0": [0, 0], "xf": [1, 0], "u_min": [-1], "u_max": [1]}"#;

fn read(text: &str) -> Problem {
    Problem::from_json(text).unwrap()
}

fn failures(problem: &Problem, solution: &Solution) -> Vec<String> {
    let check = optimality(problem, &Timeline::new(problem), solution);
    let failed: Vec<String> = check.conditions.into_iter().filter(|c| !c.passed).map(|c| c.name).collect();
    assert_eq!(check.passed, failed.is_empty());
    failed
}

/// Changes one component at the first row from this time on.
fn add(t: &[f64], series: &mut Series, time: f64, component: usize, change: f64) {
    series[t.partition_point(|&t| t < time)][component] += change;
}

fn separates(text: &str, closest: &Solution, certificate: &Certificate) -> bool {
    let problem = read(text);
    separation(&problem, &Timeline::new(&problem), closest, certificate).is_ok()
}

#[test]
fn a_bound_that_is_broken_only_between_the_rows_fails() {
    let solution = solve(&read(WALL));
    let k = solution.t.partition_point(|&t| t < 1.0);
    let (width, time) = (solution.t[k + 1] - solution.t[k], (5.0 * solution.t[k] + solution.t[k + 1]) / 6.0);
    let dip = format!("[\"1 - exp(-((t - {time}) / {})^2)\", null]", width / 50.0);
    assert_eq!(failures(&read(&WALL.replace("[1, null]", &dip)), &solution), ["bounds"]);
}

#[test]
fn a_state_that_runs_away_does_not_hide_an_early_error() {
    let problem = read(
        r#"{"A": [[1]], "B": [[1]], "Q": [1], "R": [1], "tf": 40, "x0": [1], "u_min": [-0.5], "u_max": [0.5]}"#,
    );
    let solution = solve(&problem);
    assert_eq!(failures(&problem, &solution), [""; 0]);
    let (mut state, mut control) = (solution.clone(), solution);
    state.x[1][0] *= 1.001;
    assert_eq!(failures(&problem, &state), ["dynamics"]);
    control.u[0][0] = 0.5;
    assert_eq!(failures(&problem, &control), ["control_law"]);
}

#[test]
fn each_kind_of_damage_fails_its_condition() {
    let problem = read(WALL);
    let solution = solve(&problem);
    assert_eq!(failures(&problem, &solution), [""; 0]);
    type Damage = fn(&mut Solution);
    let damages: [(&str, Damage); 21] = [
        ("dynamics", |s| add(&s.t, &mut s.x, 0.8, 1, 1e-4)),
        ("dynamics", |s| add(&s.t, &mut s.x, 0.8, 1, f64::NAN)),
        ("dynamics", |s| (1..s.t.len()).for_each(|k| s.x[k][1] += 1e-5 * s.t[k])),
        ("end_points", |s| add(&s.t, &mut s.x, 8.0, 0, 1e-4)),
        ("bounds", |s| add(&s.t, &mut s.x, 4.0, 0, 1e-4)),
        ("bounds", |s| s.u[0][0] += 1e-4),
        ("adjoint", |s| add(&s.t, &mut s.discrete.costate, 0.8, 0, 1e-4)),
        ("adjoint", |s| add(&s.t, &mut s.costate, 0.8, 0, 0.05)),
        ("transversality", |s| add(&s.t, &mut s.discrete.costate, 8.0, 1, 1e-4)),
        ("control_law", |s| add(&s.t, &mut s.discrete.held_controls, 7.2, 0, 1e-4)),
        ("control_law", |s| add(&s.t, &mut s.discrete.control_slopes, 7.2, 0, 1e-2)),
        ("control_law", |s| add(&s.t, &mut s.u, 7.2, 0, 0.01)),
        // On the bound, where the optimum is not.
        ("control_law", |s| s.u[s.t.len() - 1][0] = 0.6),
        ("complementarity", |s| add(&s.t, &mut s.discrete.node_multipliers, 0.1, 0, 1e-4)),
        ("complementarity", |s| s.multipliers.point_masses[0].mass += 0.1),
        ("complementarity", |s| s.multipliers.point_masses[0].mass *= -1.0),
        ("complementarity", |s| s.multipliers.point_masses[0].side = Side::Lower),
        ("complementarity", |s| s.multipliers.point_masses[0].time -= 1.0),
        ("complementarity", |s| std::mem::swap(&mut s.multipliers.lower, &mut s.multipliers.upper)),
        ("complementarity", |s| s.active_intervals.iter_mut().for_each(|arc| arc.start = 0.0)),
        ("duality_gap", |s| s.cost = s.cost.map(|cost| cost * 1.00001)),
    ];
    for (index, (condition, damage)) in damages.into_iter().enumerate() {
        let mut damaged = solution.clone();
        damage(&mut damaged);
        assert!(
            failures(&problem, &damaged).contains(&condition.into()),
            "damage {index} passes {condition}"
        );
    }
}

#[test]
fn the_optimum_of_a_nearby_problem_fails() {
    let solution = solve(&read(WALL));
    for (old, new) in [("[0.6]", "[0.601]"), ("[1, null]", "[1.001, null]"), ("\"R\": [1]", "\"R\": [1.001]")]
    {
        assert!(!failures(&read(&WALL.replace(old, new)), &solution).is_empty(), "{new}");
    }
}

#[test]
fn a_certificate_proves_nothing_about_a_feasible_problem() {
    let closest = solve(&read(RUSH));
    let mut certificate = closest.infeasibility.clone().unwrap().certificate;
    assert!(separates(RUSH, &closest, &certificate));
    for (old, new) in [("[1, 0]", "[0.9, 0]"), ("[-1]", "[null]"), ("[1, 0]", "[null, 0]")] {
        assert!(!separates(&RUSH.replace(old, new), &closest, &certificate), "{new}");
    }
    certificate.costate[closest.t.len() / 2][0] *= 1.001;
    assert!(!separates(RUSH, &closest, &certificate));
    certificate.costate = Series::zeros(closest.t.len(), 2);
    assert!(!separates(RUSH, &closest, &certificate));
}

/// A cart that pays for fuel and time, with a free starting speed, a limit on force plus speed, and a waypoint.
const ERRAND: &str = r#"{"A": [[0, 1], [0, 0]], "B": [[0], [1]], "Q": [0, 0.1], "fuel_cost": [0.2], "time_cost": 1,
    "x_cost": [0.05, 0], "tf": {"max": 6}, "x0": [0, null], "xf": [3, 0], "u_min": [-1], "u_max": [1],
    "constraints": [{"x": [0, 0.5], "u": [1], "max": 1.2}, {"at": 1, "x": [1, 0], "max": 0.5}]}"#;

#[test]
fn each_general_condition_fails_for_its_own_damage() {
    let solution = solve(&read(ERRAND));
    let found = |text: &str| read(text).with_final_time(solution.t[solution.t.len() - 1]).unwrap();
    assert_eq!(failures(&found(ERRAND), &solution), [""; 0]);
    for (condition, old, new) in [
        ("final_time", r#""time_cost": 1"#, r#""time_cost": 1.001"#),
        ("control_law", "[0.2]", "[0.21]"),
        ("adjoint", "[0.05, 0]", "[0.051, 0]"),
        ("bounds", "1.2}", "1.199}"),
        ("complementarity", "1.2}", "1.201}"),
        ("bounds", "0.5}", "0.499}"),
        ("complementarity", "0.5}", "0.501}"),
        ("bounds", r#""at": 1,"#, r#""at": 1.001,"#),
        ("duality_gap", r#""tf""#, r#""end_cost": 0.001, "tf""#),
    ] {
        assert!(failures(&found(&ERRAND.replace(old, new)), &solution).contains(&condition.into()), "{new}");
    }
    type Damage = fn(&mut Solution);
    let damages: [(&str, Damage); 3] = [
        ("bounds", |s| s.constraint_values[3][0] += 1e-3),
        ("complementarity", |s| s.constraint_multipliers.point_masses[0].mass *= 1.5),
        ("complementarity", |s| s.constraint_multipliers.upper.as_flat_mut().fill(0.0)),
    ];
    for (index, (condition, damage)) in damages.into_iter().enumerate() {
        let mut damaged = solution.clone();
        damage(&mut damaged);
        assert!(failures(&found(ERRAND), &damaged).contains(&condition.into()), "damage {index}");
    }
}

#[test]
fn the_optimum_from_a_fixed_start_fails_where_the_start_is_free_or_periodic() {
    let fixed = r#"{"A": -1, "B": 1, "Q": 1, "R": 1, "x_ref": "sin(t)", "tf": 6, "x0": [0.3], "xf": [0.3]}"#;
    let solution = solve(&read(fixed));
    for new in [r#""x0": [null], "xf": [0.3]"#, r#""periodic": true"#] {
        assert_eq!(
            failures(&read(&fixed.replace(r#""x0": [0.3], "xf": [0.3]"#, new)), &solution),
            ["transversality"]
        );
    }
}

#[test]
fn a_direction_proves_nothing_where_a_bound_or_a_weight_stops_it() {
    let open = r#"{"A": [[0, 1], [0, 0]], "B": [[0], [1]], "x0": [0, 0], "tf": 1, "xf_cost": [-1, 0], "u_min": [0]}"#;
    let direction = solve(&read(open));
    let falls = |text: &str| is_descent(&read(text).homogeneous(), &Timeline::new(&read(text)), &direction);
    assert!(falls(open));
    for new in [r#""u_max": [5]"#, r#""u_min": [0], "R": [0.01]"#, r#""u_min": [0], "fuel_cost": [2]"#] {
        assert!(!falls(&open.replace(r#""u_min": [0]"#, new)), "{new}");
    }
}
