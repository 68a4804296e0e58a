//! The rerun of the paper's tables: its reference, and the errors measured against it.

use lqsplit::teach::{Errors, measure};
use lqsplit::{Problem, Series, Solution, Status, solve};

use crate::support::{PAPER_CASES, answer, case, distance, near, paper, peak, read, rounds_to, with};

/// The coarser of the two reference grids in www/teach/paper/cases.ts.
const REFERENCE_INTERVALS: usize = 50_000;

fn on_grid(id: &str, intervals: usize) -> Problem {
    with(&Problem::preset(id).unwrap(), |settings| settings.intervals = Some(intervals))
}

fn errors(problem: &Problem, reference: &Solution) -> Errors {
    measure(problem, reference, &|| 0.0).errors.unwrap()
}

fn assert_agrees_with_the_answer(id: &str, reference: &Solution) {
    let answer = answer(id);
    assert_eq!(reference.status, Status::Solved, "{id}: {}", reference.message);
    let cost = answer["cost"].as_f64().unwrap();
    assert!(near(reference.cost.unwrap(), cost, 2e-6 * cost), "{id}: {:?}", reference.cost);
    // The samples come from 8,000 intervals, on which a touch point must fall on a node. In spring-mass-2 that
    // moves the costate by 3e-4.
    let curves: [(&str, &Series, f64); 3] =
        [("x", &reference.x, 5e-5), ("u", &reference.u, 5e-4), ("costate", &reference.costate, 5e-4)];
    for (name, series, tolerance) in curves {
        let samples: Vec<Vec<f64>> = serde_json::from_value(answer["samples"][name].clone()).unwrap();
        assert_eq!(samples.len(), 19);
        for (sample, expected) in samples.iter().enumerate() {
            let row = &series[(sample + 1) * REFERENCE_INTERVALS / 20];
            let error = distance(row, expected);
            assert!(error < tolerance, "{id}: {name} is {error:e} off at sample {sample}");
        }
    }
}

#[test]
fn against_a_checked_reference_the_errors_are_those_of_an_independent_prototype() {
    let prototype = [["7.7e-3", "7.6e-4"], ["1.4e-2", "1.3e-3"], ["4.4e-2", "4.1e-3"], ["2.5e-1", "1.4e-1"]];
    for (id, expected) in PAPER_CASES.into_iter().zip(prototype) {
        let reference = solve(&on_grid(id, REFERENCE_INTERVALS));
        assert_agrees_with_the_answer(id, &reference);
        for (intervals, expected) in [1000, 10_000].into_iter().zip(expected) {
            let problem = on_grid(id, intervals);
            let (theirs, ours) = (errors(&paper(&problem), &reference), errors(&problem, &reference));
            assert!(rounds_to(theirs.controls, expected), "{id}, {intervals}: {theirs:?}");
            assert!(
                ours.controls < theirs.controls && ours.states < theirs.states && ours.cost < theirs.cost
            );
        }
    }
}

#[test]
fn a_multiplier_with_a_point_mass_is_compared_by_mass() {
    let reference = solve(&on_grid("spring-mass-2", 4000));
    let found = measure(&paper(&on_grid("spring-mass-2", 4000)), &reference, &|| 0.0);
    let errors = found.errors.unwrap();
    assert!(rounds_to(found.peak, "46") && rounds_to(found.mass, "7"), "{found:?}");
    assert!(errors.by_mass && near(errors.multipliers, (found.mass - 6.708).abs(), 2e-3), "{found:?}");
}

#[test]
fn there_are_no_errors_without_a_solved_reference() {
    let problem = case("brake-infeasible");
    assert!(measure(&paper(&problem), &solve(&problem), &|| 0.0).errors.is_none());
}

#[test]
fn the_printed_error_in_the_oscillators_cost_is_that_of_the_trapezoid_rule() {
    for id in ["oscillator-1", "oscillator-2"] {
        for (intervals, printed) in [(1000, "2.9e-3"), (10_000, "2.8e-4")] {
            let Solution { t, x, u, cost, .. } = solve(&paper(&on_grid(id, intervals)));
            let running = |k: usize| x[k].iter().chain(&u[k]).map(|value| value * value / 2.0).sum::<f64>();
            let trapezoid = cost.unwrap() + t[1] * (running(intervals) - running(0)) / 2.0;
            let error = trapezoid - answer(id)["cost"].as_f64().unwrap();
            assert!(near(error, printed.parse().unwrap(), 0.04 * error), "{id}: {error:e}");
        }
    }
}

/// A case of the two masses, with x₃(0) = 0 in place of the printed 1.
fn from_the_inferred_start(id: &str, intervals: usize) -> Problem {
    let mut document: serde_json::Value = serde_json::from_str(&read(&format!("presets/{id}.json"))).unwrap();
    document["x0"] = serde_json::json!([0, 1, 0, -1]);
    with(&Problem::from_json(&document.to_string()).unwrap(), |settings| settings.intervals = Some(intervals))
}

#[test]
fn the_printed_errors_of_the_two_masses_are_those_of_another_start() {
    // Tables 2 and 3 of the paper, for N = 10³ and 10⁴: the errors in the controls, states, costates and multipliers.
    let printed = [
        ("spring-mass-1", [[2.3e-2, 2.0e-2, 5.5e-2, 2.4e-3], [2.2e-3, 2.0e-3, 4.8e-3, 7.1e-4]]),
        ("spring-mass-2", [[7.1e-2, 3.8e-1, 8.4e-1, 16.0], [2.4e-2, 3.7e-1, 7.9e-1, 14.0]]),
    ];
    let agrees = |ours: f64, printed: f64| near(ours, printed, 0.07 * printed);
    for (id, rows) in printed {
        let reference = solve(&from_the_inferred_start(id, REFERENCE_INTERVALS));
        let as_printed = solve(&on_grid(id, REFERENCE_INTERVALS));
        for (intervals, [controls, states, costates, multipliers]) in [1000, 10_000].into_iter().zip(rows) {
            let found = measure(&paper(&from_the_inferred_start(id, intervals)), &reference, &|| 0.0);
            let ours = found.errors.unwrap();
            assert!(agrees(ours.controls, controls), "{id}, {intervals}: {ours:?}");
            assert!(errors(&paper(&on_grid(id, intervals)), &as_printed).controls > 1.8 * controls);
            if id == "spring-mass-1" {
                assert!(agrees(ours.states, states), "{intervals}: {ours:?}");
            } else {
                assert!(agrees(found.peak, multipliers), "{intervals}: {found:?}");
                // A method that smears the costate's jump is wrong by half of it.
                assert!(agrees(reference.multipliers.point_masses[0].mass / 2.0, costates));
                // What stays unexplained: the printed error in the states is the whole of x₁.
                assert!(ours.states < 0.1 * states && agrees(peak(reference.x.column(0)), states));
            }
        }
    }
}
