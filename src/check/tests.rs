//! The check has to fail a result that is wrong in any one way.

use super::{optimality, separation};
use crate::{Problem, Series, Solution, solve};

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
    let check = optimality(problem, solution);
    let failed: Vec<String> = check.conditions.into_iter().filter(|c| !c.passed).map(|c| c.name).collect();
    assert_eq!(check.passed, failed.is_empty());
    failed
}

#[test]
fn each_kind_of_damage_fails_its_condition() {
    let problem = read(WALL);
    let solution = solve(&problem);
    assert_eq!(failures(&problem, &solution), [""; 0]);
    type Damage = fn(&mut Solution);
    let damages: [(&str, Damage); 14] = [
        ("dynamics", |s| s.x[100][1] += 1e-4),
        ("dynamics", |s| s.x[100][1] = f64::NAN),
        ("dynamics", |s| (1..=1000).for_each(|k| s.x[k][1] += 1e-7 * k as f64)),
        ("end_points", |s| s.x[1000][0] += 1e-4),
        ("bounds", |s| s.x[500][0] += 1e-4),
        ("bounds", |s| s.u[0][0] += 1e-4),
        ("adjoint", |s| s.discrete.costate[100][0] += 1e-4),
        ("adjoint", |s| s.costate[100][0] += 1e-4),
        ("transversality", |s| s.discrete.costate[1000][1] += 1e-4),
        ("control_law", |s| s.discrete.held_controls[900][0] += 1e-4),
        ("control_law", |s| s.u[900][0] += 0.01),
        ("complementarity", |s| s.discrete.node_multipliers[10][0] = 1e-4),
        ("complementarity", |s| s.multipliers.point_masses[0].mass += 0.1),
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
    assert!(separation(&read(RUSH), &closest, &certificate).is_some());
    for (old, new) in [("[1, 0]", "[0.9, 0]"), ("[-1]", "[null]"), ("[1, 0]", "[null, 0]")] {
        assert_eq!(separation(&read(&RUSH.replace(old, new)), &closest, &certificate), None, "{new}");
    }
    certificate.costate[500][0] *= 1.001;
    assert_eq!(separation(&read(RUSH), &closest, &certificate), None);
    certificate.costate = Series::zeros(closest.t.len(), 2);
    assert_eq!(separation(&read(RUSH), &closest, &certificate), None);
}
