//! "Beat the optimum": drawings against closed forms, and the optimum of every preset as a drawing.

use std::f64::consts::{E, PI};

use lqsplit::teach::{Attempt, Challenge, Drawing};
use lqsplit::{Problem, Solution, Status, presets, solve};

use crate::support::{case, distance, near};

/// As many as the page draws.
const KNOTS: usize = 65;

const CART: &str = r#""A": [[0, 1], [0, 0]], "B": [0, 1]"#;
const MOVE: &str = r#""R": 1, "tf": 1, "x0": [0, 0], "xf": [1, 0]"#;

fn challenge(keys: &str) -> Challenge {
    let problem = Problem::from_json(&format!("{{{keys}}}")).unwrap();
    Challenge::new(&problem, &solve(&problem))
}

fn drawn(values: &[f64]) -> Drawing {
    Drawing { values: values.to_vec(), final_time: None }
}

/// `control` takes the share of the way along.
fn sampled(control: impl Fn(f64) -> f64) -> Drawing {
    drawn(&(0..KNOTS).map(|k| control(k as f64 / (KNOTS - 1) as f64)).collect::<Vec<f64>>())
}

fn attempt(keys: &str, values: &[f64]) -> Attempt {
    challenge(keys).attempt(&drawn(values)).unwrap()
}

fn end(attempt: &Attempt) -> &[f64] {
    &attempt.curves[attempt.t.len() - 1]
}

#[track_caller]
fn assert_costs(attempt: &Attempt, cost: f64) {
    assert!(near(attempt.cost.unwrap(), cost, 1e-7 * cost.abs()), "{:?} is not {cost}", attempt.cost);
}

#[test]
fn the_optimal_line_has_no_excess_and_a_detour_has_its_own() {
    let best = attempt(&format!("{CART}, {MOVE}"), &[6.0, -6.0]);
    assert_costs(&best, 6.0);
    assert!(best.is_admissible && !best.is_cheaper && best.excess.unwrap() < 1e-6);
    // Two triangles of height 8 move the cart by 1, and cost 64/6.
    let detour = attempt(&format!("{CART}, {MOVE}"), &[0.0, 8.0, 0.0, -8.0, 0.0]);
    assert_costs(&detour, 32.0 / 3.0);
    assert!(near(detour.excess.unwrap(), 7.0 / 9.0, 1e-6));
}

#[test]
fn a_drawing_that_is_cheap_because_it_misses_has_no_score() {
    let short = attempt(&format!("{CART}, {MOVE}"), &[3.0, -3.0]);
    assert_costs(&short, 1.5);
    assert!(short.is_cheaper && !short.is_admissible && short.excess.is_none());
    let [position, velocity] = &short.goals[..] else { panic!("{:?}", short.goals) };
    assert!(position.curve == 0 && !position.is_met() && near(position.miss(), 0.5, 1e-12));
    // The optimum moves by 1, and reaches a speed of 1.5.
    assert!(
        velocity.is_met() && near(position.tolerance, 0.02, 1e-5) && near(velocity.tolerance, 0.03, 1e-4)
    );

    let within = attempt(&format!("{CART}, {MOVE}"), &[5.94, -5.94]);
    assert!(within.is_admissible && within.is_cheaper && within.excess == Some(0.0));
    let wild = attempt(&format!("{CART}, {MOVE}"), &[600.0, -600.0]);
    assert!(near(wild.goals[0].tolerance, 0.02, 1e-5));
}

#[test]
fn a_broken_bound_is_found_where_it_is_worst() {
    // x = t − t² under the control that is optimal with no wall.
    let wall = attempt(
        &format!(r#"{CART}, "R": 1, "tf": 1, "x0": [0, 1], "xf": [0, -1], "x_max": [0.1, null]"#),
        &[-2.0; 2],
    );
    assert!(wall.is_cheaper && wall.excess.is_none());
    let bound = &wall.goals[0];
    assert!(!bound.is_target && near(bound.time, 0.5, 1e-9) && near(bound.miss(), 0.15, 1e-9));

    // A bound that tightens at t = 0.3 holds from that very moment, when x = 0.7.
    let gate = r#""A": 0, "B": 1, "R": 1, "tf": 1, "x0": 1, "x_max": "2 - 1.5*step(t - 0.3)""#;
    assert!(near(attempt(gate, &[-1.0; 2]).goals[0].miss(), 0.2, 1e-9));
}

#[test]
fn a_narrow_obstacle_between_two_knots_is_seen_and_aimed_around() {
    let dip = "2 - 1.9*exp(-((t - 0.503)/0.001)^2)";
    for limit in [format!(r#""x_max": "{dip}""#), format!(r#""constraints": [{{"x": 1, "max": "{dip}"}}]"#)] {
        let challenge = challenge(&format!(r#""A": 0, "B": 1, "R": 1, "tf": 1, "x0": 0, "xf": 1, {limit}"#));
        let straight = challenge.attempt(&sampled(|_| 1.0)).unwrap();
        assert!(near(straight.goals[0].miss(), 0.403, 4e-3), "{:?}", straight.goals);
        assert!(challenge.aim(&sampled(|_| 1.0)).is_some(), "{limit}");
    }
}

#[test]
fn constraints_and_waypoints_are_goals() {
    let constraints = r#""constraints": [{"x": [0, 1], "u": [1], "max": 6.1},
        {"x": [-2, 0], "min": -0.5, "max": -0.4, "at": 0.3}, {"x": [1, 1], "min": 1, "at": 0.5}, {"x": [1, 1]}]"#;
    let line = attempt(&format!("{CART}, {MOVE}, {constraints}"), &[6.0, -6.0]);
    let [mixed, waypoint, sum, ..] = &line.goals[..] else { panic!() };
    assert_eq!((line.goals.len(), mixed.curve, waypoint.curve, sum.curve), (5, 3, 0, 5));
    // x = 3t² − 2t³.
    assert!(near(mixed.value, 6.0, 1e-9) && near(waypoint.value, 0.216, 1e-9) && near(sum.value, 2.0, 1e-9));
    assert!(waypoint.limits == [0.2, 0.25] && line.is_admissible);
}

#[test]
fn controls_are_clipped_also_where_a_bound_moves_between_knots() {
    let held = attempt(r#""A": 0, "B": 1, "R": 1, "tf": 1, "x0": 0, "u_max": 1"#, &[5.0; 2]);
    assert_costs(&held, 0.5);
    let dip =
        r#""A": 0, "B": 1, "R": 1, "tf": 1, "x0": 0, "u_max": "1 - 0.5*step(t - 0.3) + 0.5*step(t - 0.7)""#;
    assert!(near(end(&attempt(dip, &[1.0; 2]))[0], 0.8, 1e-9));
}

#[test]
fn every_term_of_the_cost_counts() {
    // u = 1 − 3t changes sign at a third, so ∫|u| = 5/6, ∫u = −1/2, ∫x = 0 and x(1) = −1/2.
    let terms = r#""A": 0, "B": 1, "tf": 1, "x0": 0, "u_min": -2, "u_max": 2, "fuel_cost": 6, "u_cost": 1,
        "x_cost": 7, "time_cost": 2, "Qf": 8, "xf_cost": 3, "end_cost": 10"#;
    assert_costs(&attempt(terms, &[1.0, -2.0]), 5.0 - 0.5 + 2.0 + 1.0 - 1.5 + 10.0);
    // x = sin t under two controls, with data that vary.
    let varying = r#""A": 0, "B": [["cos(t)", 1]], "c": -2, "Q": 2, "R": [2, "t"], "tf": "pi", "x0": 0"#;
    assert_costs(&attempt(varying, &[1.0, 1.0, 2.0, 2.0]), PI / 2.0 + PI + PI * PI);
}

#[test]
fn a_stiff_plant_is_exact_and_an_unstable_one_overflows_without_a_cost() {
    let stiff = attempt(r#""A": -1e9, "B": 1e3, "Q": 2e12, "R": 1e-9, "tf": 1, "x0": 0"#, &[1.0; 2]);
    assert_costs(&stiff, 1.0);
    let lost = attempt(r#""A": 5, "B": 1, "Q": 1, "R": 1, "tf": 100, "x0": 1, "xf": 0"#, &[0.0; KNOTS]);
    assert!(lost.cost.is_none() && !lost.is_admissible && !lost.is_cheaper && !lost.goals[0].is_met());
    assert!(lost.curves.as_flat().iter().all(|value| value.is_finite()));
}

#[test]
fn a_free_start_is_the_optimums_and_a_periodic_path_has_to_return_to_it() {
    // The optimum is cosh t.
    let free = attempt(
        r#""A": 0, "B": 1, "Q": 1, "R": 1, "tf": 1, "x0": [null], "xf": "cosh(1)""#,
        &[1f64.cosh() - 1.0; 2],
    );
    assert!(near(free.curves[0][0], 1.0, 1e-5) && free.is_admissible);
    let cycle = r#""A": 0, "B": 1, "Q": 1, "R": 1, "x_ref": "cos(t)", "tf": "2*pi", "periodic": true"#;
    assert!(near(attempt(cycle, &[0.0; 2]).goals[0].limits[0], 0.5, 1e-5));
    assert!(attempt(cycle, &[0.0; 2]).is_admissible && !attempt(cycle, &[0.1; 2]).is_admissible);
}

#[test]
fn the_student_chooses_a_free_final_time() {
    let problem = Problem::preset("parking").unwrap();
    let parking = Challenge::new(&problem, &solve(&problem));
    let [first, last] = parking.final_times.unwrap();
    assert!(first < 2.0 && 4.0 < last);
    // A line from 1 to −1 moves the cart by T²/6.
    let line = |time: f64| Drawing { final_time: Some(time), ..drawn(&[1.0, -1.0]) };
    assert!(near(parking.attempt(&line(6f64.sqrt())).unwrap().excess.unwrap(), 1.5f64.sqrt() - 1.0, 1e-6));
    assert!(parking.attempt(&line(1.9)).unwrap().excess.is_none());
    let idle = |time: f64| Drawing { final_time: Some(time), ..sampled(|_| 0.0) };
    assert!(parking.aim(&idle(1.9)).is_none() && parking.aim(&idle(2.01)).is_some());
    assert!(parking.attempt(&line(0.0)).is_err());
}

#[test]
fn on_an_infinite_horizon_the_feedback_takes_over_and_has_to_keep_the_bounds() {
    // P = 1 + √2, and with no control x = eᵗ.
    let plant = r#""A": 1, "B": 1, "Q": 1, "R": 1, "tf": "inf", "x0": 1"#;
    let idle = attempt(plant, &[0.0; 2]);
    let grown = E.powf(2.0 * idle.final_time);
    assert_costs(&idle, (grown - 1.0) / 4.0 + (1.0 + 2f64.sqrt()) * grown / 2.0);
    assert!(idle.is_admissible);

    let bounded = challenge(&format!(r#"{plant}, "u_min": -3"#));
    let idle = bounded.attempt(&sampled(|_| 0.0)).unwrap();
    assert!(!idle.is_admissible && idle.goals[0].time == idle.final_time);
    assert!(bounded.attempt(&bounded.aim(&sampled(|_| 0.0)).unwrap()).unwrap().is_admissible);

    let endless = attempt(r#""A": 1, "B": 0, "Q": 1, "R": 1, "tf": "inf", "x0": 1"#, &[0.0; 2]);
    assert!(endless.cost.is_none() && !endless.is_admissible);
}

#[test]
fn without_an_optimum_there_is_no_score() {
    for id in ["brake-infeasible", "uncontrollable-unreachable"] {
        let problem = case(id);
        let challenge = Challenge::new(&problem, &solve(&problem));
        let attempt = challenge.attempt(&sampled(|_| -1.0)).unwrap();
        assert!(attempt.cost.is_some() && !attempt.is_admissible && !attempt.is_cheaper, "{id}");
        assert_eq!(challenge.aim(&sampled(|_| -1.0)), None, "{id}");
    }
    let unbounded = attempt(r#""A": 0, "B": 1, "u_cost": 1, "tf": 1, "x0": 0"#, &[-1.0; 2]);
    assert!(unbounded.is_admissible && unbounded.excess.is_none());
}

#[test]
fn a_drawing_of_the_wrong_shape_is_refused() {
    let challenge = challenge(r#""A": 0, "B": [[1, 1]], "R": [1, 1], "tf": 1, "x0": 0"#);
    for values in [&[][..], &[1.0; 2], &[1.0; 5], &[0.0, 0.0, f64::NAN, 0.0]] {
        assert!(challenge.attempt(&drawn(values)).is_err() && challenge.aim(&drawn(values)).is_none());
    }
}

#[test]
fn aiming_makes_the_least_change() {
    // The ends see only the part of u that is a straight line, and cos 2πt has none.
    let wave = |t: f64| 3.0 * (2.0 * PI * t).cos();
    let aimed = challenge(&format!("{CART}, {MOVE}")).aim(&sampled(|t| wave(t) + 1.0)).unwrap();
    assert!(distance(&aimed.values, &sampled(|t| wave(t) + 6.0 - 12.0 * t).values) < 0.07);
    // The nearest to 2t with a mean of ⅞ and at most 1 is min(2t + 1 − 1/√2, 1).
    let bounded = challenge(r#""A": 0, "B": 1, "R": 1, "tf": 1, "x0": 0, "xf": 0.875, "u_max": 1"#);
    let aimed = bounded.aim(&sampled(|t| 2.0 * t)).unwrap();
    assert!(distance(&aimed.values, &sampled(|t| (2.0 * t + 1.0 - 0.5f64.sqrt()).min(1.0)).values) < 1e-3);
}

#[test]
fn aiming_corrects_a_shape_but_does_not_draw_one() {
    let challenge = challenge(&format!("{CART}, {MOVE}"));
    let is_correction = |control: fn(f64) -> f64| {
        challenge.keeps_shape(&sampled(control), &challenge.aim(&sampled(control)).unwrap())
    };
    assert!(is_correction(|t| 3.0 - 6.0 * t) && is_correction(|t| if t < 0.5 { 7.0 } else { -6.0 }));
    assert!(!is_correction(|_| 9.5) && !is_correction(|_| 0.1) && !is_correction(|t| 12.0 * t - 6.0));
}

fn solved_presets() -> impl Iterator<Item = (&'static str, Solution, Challenge)> {
    presets().iter().map(|preset| {
        let problem = Problem::preset(preset.id()).unwrap();
        let best = solve(&problem);
        assert_eq!(best.status, Status::Solved);
        let challenge = Challenge::new(&problem, &best);
        (preset.id(), best, challenge)
    })
}

/// The optimal control at so many knots.
fn traced(Solution { t, u, .. }: &Solution, challenge: &Challenge, knots: usize) -> Drawing {
    let idle = Drawing { values: vec![0.0; 2 * u.width()], final_time: t.last().copied() };
    let end = challenge.attempt(&idle).unwrap().final_time;
    let value = |place: usize| {
        let time = t[0] + (end - t[0]) * (place % knots) as f64 / (knots - 1) as f64;
        let (k, j) = (t.partition_point(|&t| t <= time).clamp(1, t.len() - 1), place / knots);
        u[k - 1][j] + (u[k][j] - u[k - 1][j]) * (time - t[k - 1]) / (t[k] - t[k - 1])
    };
    Drawing { values: (0..knots * u.width()).map(value).collect(), ..idle }
}

#[test]
fn the_optimal_control_of_every_preset_drawn_finely_has_about_its_cost() {
    for (id, optimum, challenge) in solved_presets() {
        let attempt = challenge.attempt(&traced(&optimum, &challenge, 4001)).unwrap();
        let (drawn, best) = (attempt.cost.unwrap(), optimum.cost.unwrap());
        assert!(near(drawn, best, 2e-3 * best.abs()), "{id}: {drawn} for {best}");
        // An unstable plant magnifies the drawing's own error. It may miss by what 0.1% more in its first tenth does.
        let mut nudged = traced(&optimum, &challenge, 4001);
        nudged.values.iter_mut().take(400).for_each(|value| *value *= 1.001);
        let nudged = challenge.attempt(&nudged).unwrap().goals;
        for (goal, nudged) in attempt.goals.iter().zip(&nudged) {
            let is_excused = goal.is_target && goal.miss() <= (goal.value - nudged.value).abs();
            assert!(goal.is_met() || is_excused, "{id}: {goal:?}");
        }
    }
}

#[test]
fn a_scribble_on_any_preset_can_be_aimed_and_then_costs_no_less_than_the_optimum() {
    for (id, _, challenge) in solved_presets() {
        let scribble = |&[low, high]: &[f64; 2]| {
            (0..KNOTS).map(move |k| low + (high - low) * (0.55 + 0.4 * (0.3 * k as f64).sin()))
        };
        let drawing = drawn(&challenge.frames.iter().flat_map(scribble).collect::<Vec<f64>>());
        let attempt = challenge.attempt(&challenge.aim(&drawing).expect(id)).unwrap();
        assert!(attempt.is_admissible && !attempt.is_cheaper, "{id}: {:?}", attempt.goals);
    }
}
