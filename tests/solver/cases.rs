//! The problems of tests/data at default settings. tests/data/README.md says where the answers come from.

use lqsplit::{Series, Solution};
use serde_json::Value;

use crate::support::{case, data, outcome, peak, solved, value_at};

/// For each component, at how many sample times it is further off than `share` of its peak.
fn misses(
    solution: &Solution,
    series: &Series,
    times: &[f64],
    samples: &Value,
    share: f64,
    peaks: &[f64],
) -> Vec<usize> {
    let samples: Vec<Vec<f64>> = serde_json::from_value(samples.clone()).unwrap();
    let count = |i: usize| {
        let errors = times.iter().zip(&samples).map(|(&t, row)| value_at(&solution.t, series, i, t) - row[i]);
        errors.filter(|error| error.abs() > share * peaks[i]).count()
    };
    (0..series.width()).map(count).collect()
}

#[test]
fn every_case_agrees_with_its_answer() {
    let answers = data("answers");
    assert_eq!(answers.as_object().unwrap().len(), 25);
    for (name, answer) in answers.as_object().unwrap() {
        let solution = outcome(&case(name));
        assert_eq!(serde_json::to_value(solution.status).unwrap(), answer["status"], "{name}");
        let Some(cost) = answer["cost"].as_f64() else { continue };
        let error = (solution.cost.unwrap() - cost).abs();
        // The answers are good to 1e-6 themselves.
        assert!(error <= 2e-6 * cost, "{name}: the cost is off by {error}");
        assert!(error <= solution.cost_error.unwrap() + 1e-6 * cost, "{name}: the estimate is too low");
        assert!(solution.check.passed && solution.warnings.is_empty(), "{name}");
        assert!(solution.check.duality_gap.unwrap() <= 1e-6 * cost, "{name}");

        let numbers = |value: &Value| serde_json::from_value::<Vec<f64>>(value.clone()).unwrap();
        let (samples, times) = (&answer["samples"], numbers(&answer["samples"]["t"]));
        let states =
            misses(&solution, &solution.x, &times, &samples["x"], 0.002, &numbers(&answer["peak"]["x"]));
        assert!(states.iter().all(|&count| count == 0), "{name}: states miss at {states:?} times");
        let controls =
            misses(&solution, &solution.u, &times, &samples["u"], 0.01, &numbers(&answer["peak"]["u"]));
        assert!(controls.iter().all(|&count| count <= 2), "{name}: controls miss at {controls:?} times");
        if !samples["costate"].is_null() {
            let costate = &solution.costate;
            let peaks: Vec<f64> = (0..costate.width()).map(|i| peak(costate.column(i))).collect();
            let costates = misses(&solution, costate, &times, &samples["costate"], 0.005, &peaks);
            assert!(costates.iter().all(|&count| count == 0), "{name}: costates miss at {costates:?} times");
        }
    }
}

#[test]
fn the_papers_state_bounds_converge_by_douglas_rachford_alone() {
    for name in ["oscillator-2", "spring-mass-2"] {
        let solution = solved(&case(name));
        assert!(*solution.residuals.last().unwrap() <= 1e-8, "{name}");
        assert_eq!(solution.steps.barrier, 0, "{name}");
    }
}

#[test]
fn the_steps_add_up() {
    let solution = outcome(&case("brake-infeasible"));
    let steps = &solution.steps;
    let barrier: usize =
        steps.stages.iter().filter(|stage| stage.barrier).map(|stage| stage.iterations).sum();
    assert!(steps.barrier > 0 && steps.douglas_rachford > 0);
    assert_eq!(barrier, steps.barrier);
    assert_eq!(steps.stages.iter().map(|stage| stage.iterations).sum::<usize>(), solution.iterations);
    assert_eq!(steps.barrier + steps.douglas_rachford, solution.residuals.len());
}

#[test]
fn a_result_does_not_depend_on_what_was_solved_before() {
    let first = outcome(&case("spring-mass-2"));
    outcome(&case("brake-infeasible"));
    outcome(&case("spring-mass-1"));
    assert_eq!(outcome(&case("spring-mass-2")), first);
}
