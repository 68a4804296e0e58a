//! The paper's method: its iterations, its costate both ways, and its endings.

use lqsplit::teach::conjecture;
use lqsplit::{Breakdown, PaperIteration, Problem, Solution, Status, solve};
use serde_json::json;

use crate::support::{case, distance, near, paper, peak, with};

fn posed(problem: serde_json::Value) -> Problem {
    paper(&Problem::from_json(&problem.to_string()).unwrap())
}

fn run_to_the_end(problem: &Problem) -> PaperIteration {
    let mut run = PaperIteration::new(problem).unwrap();
    while !run.is_finished() {
        run.step().unwrap();
    }
    run
}

/// JSON writes a number that is not finite as null, which does not read back.
fn assert_finite(solution: &Solution) {
    let copy: Solution = serde_json::from_str(&serde_json::to_string(solution).unwrap()).unwrap();
    assert_eq!(copy.cost, solution.cost);
}

#[test]
fn iterations_and_costs_are_those_of_an_independent_prototype() {
    for (id, status, iterations, cost) in [
        ("oscillator-1", Status::Solved, 31, 0.309605),
        ("oscillator-2", Status::IterationLimit, 200, 0.311267),
        ("spring-mass-1", Status::Solved, 75, 3.235837),
        ("spring-mass-2", Status::IterationLimit, 200, 3.828959),
    ] {
        let solution = solve(&paper(&case(id)));
        assert_eq!(solution.status, status, "{id}: {}", solution.message);
        assert!(solution.iterations.abs_diff(iterations) <= 1, "{id}: {}", solution.iterations);
        assert!(near(solution.cost.unwrap(), cost, 2e-6 * cost), "{id}: {:?}", solution.cost);
        assert_eq!(solution.residuals.len(), solution.iterations);
        assert_eq!((solution.t.len(), solution.x.len(), solution.u.len()), (1001, 1001, 1001));
    }
}

#[test]
fn stepping_by_hand_gives_the_solve_and_returns_the_box_step() {
    let problem = paper(&case("oscillator-2"));
    let (run, solution) = (run_to_the_end(&problem), solve(&problem));
    assert_eq!(run.residuals(), solution.residuals);
    assert_eq!((&run.box_step().x, &run.box_step().u), (&solution.x, &solution.u));
    assert!(solution.x.column(0).all(|x| x >= -0.025));
    assert!(run.projection().x.column(0).any(|x| x < -0.025));
}

#[test]
fn the_stepper_refuses_a_problem_checked_for_the_other_method() {
    assert_eq!(PaperIteration::new(&case("tracking")).err(), Some(Breakdown::OtherMethod));
}

#[test]
fn each_step_is_the_one_in_algorithm_1() {
    let problem = posed(json!({
        "tf": 2, "A": [[0]], "B": [[1]], "Q": [3], "R": [0.5], "x0": [1], "xf": [0], "u_min": [-0.7],
        "solver": {"gamma": 0.25, "intervals": 50}
    }));
    let mut run = PaperIteration::new(&problem).unwrap();
    for _ in 0..6 {
        let z = run.iterate().clone();
        run.step().unwrap();
        let (boxed, reflection, projection) = (run.box_step(), run.reflection(), run.projection());
        for k in 0..=50 {
            // β = 3, so the states shrink by 3 × 3 + 1 and the controls by 3 × 0.5 + 1.
            assert!(near(boxed.x[k][0], z.x[k][0] / 10.0, 1e-14));
            assert!(near(boxed.u[k][0], (z.u[k][0] / 2.5).max(-0.7), 1e-14));
            assert!(near(reflection.u[k][0], 2.0 * boxed.u[k][0] - z.u[k][0], 1e-14));
            assert!(near(projection.u[k][0], reflection.u[k][0] - run.projection_costate()[k][0], 1e-14));
            assert!(near(run.iterate().x[k][0], z.x[k][0] + projection.x[k][0] - boxed.x[k][0], 1e-14));
        }
        assert!((0..50).all(|k| near(
            projection.x[k + 1][0],
            projection.x[k][0] + 0.04 * projection.u[k][0],
            1e-14
        )));
        assert!(projection.x[0][0] == 1.0 && near(projection.x[50][0], 0.0, 1e-12));
    }
}

#[test]
fn time_varying_data_converge_at_first_order_to_the_closed_form() {
    // With x = eᵗy this is ẏ = u, of cost ½∫u²/(1 + t): u = (1 + t)/1.5, the cost is 1/3 and λ = −e⁻ᵗ/1.5.
    let problem =
        posed(json!({"tf": 1, "A": [[1]], "B": [["exp(t)"]], "R": ["1/(1+t)"], "x0": [0], "xf": ["e"]}));
    let errors = [500, 1000].map(|intervals| {
        let solution = solve(&with(&problem, |settings| settings.intervals = Some(intervals)));
        assert_eq!(solution.status, Status::Solved, "{}", solution.message);
        assert!(near(solution.cost.unwrap(), 1.0 / 3.0, 3e-3));
        assert!(near(solution.costate[0][0], -1.0 / 1.5, 5e-3));
        peak(solution.t.iter().zip(solution.u.column(0)).map(|(t, u)| u - (1.0 + t) / 1.5))
    });
    assert!(errors[1] < 3e-3 && near(errors[0] / errors[1], 2.0, 0.05), "{errors:?}");
}

#[test]
fn padding_changes_nothing_in_any_size_class() {
    // n uncoupled integrators, each moved by 1 in unit time at a cost of ½.
    for n in [1, 3, 5, 6] {
        let (zeros, ones, identity) = (vec![0; n], vec![1; n], format!("eye({n})"));
        let problem =
            json!({"tf": 1, "A": vec![&zeros; n], "B": identity, "R": ones, "x0": zeros, "xf": ones});
        let solution = solve(&posed(problem));
        assert_eq!(solution.status, Status::Solved, "{}", solution.message);
        assert!(near(solution.cost.unwrap(), n as f64 / 2.0, 1e-6));
    }
}

#[test]
fn every_relaxation_below_two_finds_the_same_answer() {
    let problem = paper(&case("oscillator-1"));
    let plain = solve(&problem);
    for relaxation in [0.5, 1.5, 1.8] {
        let relaxed = solve(&with(&problem, |settings| settings.relaxation = Some(relaxation)));
        assert_eq!(relaxed.status, Status::Solved, "{relaxation}: {}", relaxed.message);
        assert_ne!(relaxed.iterations, plain.iterations);
        assert!(distance(relaxed.u.as_flat(), plain.u.as_flat()) < 1e-6);
    }
}

#[test]
fn peaceman_rachford_is_quicker_without_bounds_and_swings_on_an_active_one() {
    let both = |problem: Problem| {
        (solve(&problem), solve(&with(&problem, |settings| settings.relaxation = Some(2.0))))
    };
    let (plain, doubled) =
        both(posed(json!({"tf": 2, "A": [[0]], "B": [[1]], "Q": [1], "R": [1], "x0": [1], "xf": [0]})));
    assert_eq!(doubled.status, Status::Solved, "{}", doubled.message);
    assert!(doubled.iterations < plain.iterations && distance(doubled.u.as_flat(), plain.u.as_flat()) < 1e-6);

    // Reflecting in a bound does not contract. A strongly convex cost still makes the box step converge.
    let (plain, doubled) = both(paper(&case("oscillator-1")));
    assert_eq!(doubled.status, Status::IterationLimit);
    assert!(doubled.message.contains("relaxation below 2"), "{}", doubled.message);
    let error = distance(doubled.u.as_flat(), plain.u.as_flat());
    assert!(error < 0.1 * doubled.residuals[199], "{error}");
}

#[test]
fn a_tiny_relaxation_does_not_pass_for_convergence() {
    let problem = with(&paper(&case("oscillator-1")), |settings| settings.relaxation = Some(1e-12));
    assert_eq!(solve(&problem).status, Status::IterationLimit);
}

#[test]
fn the_conjecture_agrees_with_the_closed_form_at_every_junction() {
    for (id, alpha) in [("oscillator-1", 0.6 / 0.4), ("spring-mass-1", 0.55 / 0.45)] {
        // A junction is placed between nodes by straight lines, so the two agree to second order.
        for (intervals, tolerance) in [(1000, 5e-3), (10_000, 5e-5)] {
            let problem = with(&paper(&case(id)), |settings| settings.intervals = Some(intervals));
            let (run, reported) = (run_to_the_end(&problem), solve(&problem).costate);
            let junctions = conjecture::junction_estimates(&problem, &run);
            assert!(junctions.len() >= 2, "{id}");
            for junction in junctions {
                assert!(near(junction.alpha, alpha, tolerance * alpha), "{id}: {junction:?}");
                let costate = conjecture::costate(&run, junction.alpha);
                let size = peak(reported.as_flat().iter().copied());
                assert!(distance(costate.as_flat(), reported.as_flat()) < tolerance * size);
            }
        }
    }
}

#[test]
fn numerical_differentiation_agrees_with_the_closed_form_multipliers() {
    let problem = with(&paper(&case("oscillator-2")), |settings| settings.max_iterations = Some(1000));
    let (run, solution) = (run_to_the_end(&problem), solve(&problem));
    let alpha = conjecture::junction_estimates(&problem, &run)[0].alpha;
    let differentiated = conjecture::multipliers(&problem, &run, &conjecture::costate(&run, alpha));
    let reported = &solution.multipliers;
    let size = peak(reported.lower.column(0));
    assert!(size > 0.1);
    for (k, row) in differentiated.rows().enumerate() {
        for i in 0..2 {
            assert!(near(row[i], reported.upper[k][i] - reported.lower[k][i], 0.01 * size), "{k}, {i}");
        }
    }
}

#[test]
fn the_conjecture_has_nothing_to_say_without_a_junction() {
    let problem = paper(&case("bryson-denham-free"));
    assert!(conjecture::junction_estimates(&problem, &run_to_the_end(&problem)).is_empty());
    // The closed form still does: u = −2, so λ₂ = 2.
    assert!(solve(&problem).costate.column(1).all(|lambda| near(lambda, 2.0, 0.01)));
}

#[test]
fn an_upper_bound_has_the_multiplier_of_its_mirror_image() {
    let lower = solve(&with(&paper(&case("oscillator-2")), |settings| settings.intervals = Some(10_000)));
    let upper = solve(&posed(json!({
        "tf": "2*pi", "A": [[0, 1], [-4, 0]], "B": [[1, 0], [0, 1]], "Q": [1, 1], "R": [1, 1],
        "x0": [0, -1], "xf": [0, 0], "u_min": [-0.1, -0.1], "u_max": [0.4, 0.5], "x_max": [0.025, null],
        "solver": {"gamma": 0.95, "intervals": 10_000}
    })));
    assert_eq!(upper.multipliers.upper, lower.multipliers.lower);
    assert_eq!(peak(upper.multipliers.lower.as_flat().iter().copied()), 0.0);
    assert!(near(upper.discrete.node_multipliers.column(0).sum(), 0.134, 0.005));
}

#[test]
fn long_horizons_fail_for_lost_digits() {
    for tf in [25.0, 100.0, 2000.0] {
        let problem = json!({"tf": tf, "A": [[-1]], "B": [[1]], "Q": [2], "R": [2], "x0": [1.5], "xf": [1]});
        let solution = solve(&posed(problem));
        assert_eq!((solution.status, solution.cost), (Status::NumericalFailure, None), "{tf}");
        assert!(solution.message.contains("lost its digits"), "{}", solution.message);
        assert_finite(&solution);
    }
}

#[test]
fn uncontrollable_systems_fail_for_a_singular_jacobian() {
    let no_control = posed(json!({"tf": 1, "A": [[0]], "B": [[0]], "R": [1], "x0": [0], "xf": [1]}));
    for problem in
        [paper(&case("uncontrollable-unreachable")), paper(&case("uncontrollable-reachable")), no_control]
    {
        let solution = solve(&problem);
        assert_eq!(solution.status, Status::NumericalFailure);
        assert!(solution.message.contains("Jacobian is singular"), "{}", solution.message);
    }
}

#[test]
fn an_infeasible_problem_reaches_the_cap() {
    let solution = solve(&paper(&case("brake-infeasible")));
    assert_eq!((solution.status, solution.iterations), (Status::IterationLimit, 200));
}

#[test]
fn extreme_settings_and_sizes_end_with_finite_numbers() {
    for scale in [0.0, 1e-300, 1.0, 1e150, 1e300] {
        for (intervals, gamma, relaxation) in
            [(1, 0.5, 1.0), (2, 1e-300, 2.0), (7, 1.0 - 1e-16, 2.0), (40, 0.9, 2.0)]
        {
            let problem = json!({
                "tf": 6, "A": [[0, 1], [-4, 0]], "B": [[0], [1]], "Q": [1, 1], "R": [1], "x0": [0, scale], "xf": [0, 0],
                "solver": {
                    "method": "paper", "intervals": intervals, "gamma": gamma, "relaxation": relaxation,
                    "max_iterations": 3000
                }
            });
            // Validation may refuse the most extreme of these.
            match Problem::from_json(&problem.to_string()) {
                Ok(problem) => assert_finite(&solve(&problem)),
                Err(error) => assert!(scale > 1.0 || gamma != 0.5, "{error}"),
            }
        }
    }
}
