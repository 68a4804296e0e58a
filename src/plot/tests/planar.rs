//! The switching curve and the reachable set, against closed forms and against the solver.

use std::f64::consts::PI;

use crate::plot::figure::Point;
use crate::plot::planar::Plant;
use crate::{Problem, Status, solve};

const CART: &str = "[[0, 1], [0, 0]]";
const OSCILLATOR: &str = "[[0, 1], [-1, 0]]";
const UNIT_LIMITS: &str = r#""u_min": [-1], "u_max": [1]"#;

fn plant(a: &str, keys: &str) -> Option<Plant> {
    let text = format!(r#"{{"tf": 1, "A": {a}, "B": [[0], [1]], "R": [1], "x0": [0, 0], {keys}}}"#);
    Plant::of(&Problem::from_json(&text).unwrap())
}

fn area(outline: &[Point]) -> f64 {
    outline.iter().zip(outline.iter().cycle().skip(1)).map(|(a, b)| 0.5 * (a[0] * b[1] - a[1] * b[0])).sum()
}

fn distance_to(line: &[Point], [x, y]: Point) -> f64 {
    let to_segment = |pair: &[Point]| {
        let ([a, b], [c, d]) =
            ([x - pair[0][0], y - pair[0][1]], [pair[1][0] - pair[0][0], pair[1][1] - pair[0][1]]);
        let along = ((a * c + b * d) / (c * c + d * d)).clamp(0.0, 1.0);
        (a - along * c).hypot(b - along * d)
    };
    line.windows(2).map(to_segment).fold(f64::INFINITY, f64::min)
}

#[test]
fn a_cart_switches_on_two_half_parabolas() {
    // Gravity takes 1 from a thrust of 0 to 3, so the accelerations are −1 and 2.
    let lander = plant(CART, r#""c": [0, -1], "u_min": [0], "u_max": [3]"#).unwrap();
    for (branch, acceleration) in lander.switching_curve([5.0, 0.0], 2.0).unwrap().iter().zip([-1.0, 2.0]) {
        for &[x, v] in branch {
            assert!(
                (x - 5.0 - v * v / (2.0 * acceleration)).abs() < 1e-12 * (5.0 + v * v)
                    && v * acceleration <= 0.0
            );
        }
        assert!(branch[0] == [5.0, 0.0] && branch[branch.len() - 1][1].abs() > 100.0);
        assert!(distance_to(branch, [5.0 + acceleration / 2.0, -acceleration]) < 1e-3);
    }
}

#[test]
fn an_oscillator_switches_on_a_chain_of_half_circles() {
    let branches = plant(OSCILLATOR, UNIT_LIMITS).unwrap().switching_curve([0.0, 0.0], 5.0).unwrap();
    for (branch, side) in branches.iter().zip([-1.0, 1.0]) {
        for &[x, v] in branch {
            let centre = 2.0 * (side * x / 2.0).floor() + 1.0;
            assert!(((side * x - centre).hypot(v) - 1.0).abs() < 1e-9 && side * v < 1e-9, "{x} {v}");
        }
        for centre in [1.0, 3.0, 5.0, 7.0, 9.0] {
            assert!(distance_to(branch, [side * centre, -side]) < 1e-3);
        }
    }
}

#[test]
fn the_solver_s_least_time_switches_on_the_curve() {
    for a in ["[[0, 1], [-1, -0.3]]", "[[0, 1], [-2, 0.1]]", "[[0, 1], [-2, -3]]"] {
        let text = format!(
            r#"{{"tf": null, "time_cost": 1, "A": {a}, "B": [[0], [1]], "x0": [3, 1], "xf": [0.1, 0],
                "u_min": [-1], "u_max": [2]}}"#
        );
        let problem = Problem::from_json(&text).unwrap();
        let solution = solve(&problem);
        assert!(solution.status == Status::Solved && !solution.switching.jumps.is_empty(), "{a}");
        let branches = Plant::of(&problem).unwrap().switching_curve([0.1, 0.0], 5.0).unwrap();
        for jump in &solution.switching.jumps {
            let state = &solution.x[solution.t.partition_point(|&time| time < jump.time)];
            let branch = &branches[usize::from(jump.after > jump.before)];
            assert!(distance_to(branch, [state[0], state[1]]) < 5e-3, "{a} at {}", jump.time);
        }
    }
}

#[test]
fn there_is_no_curve_to_a_target_at_which_the_plant_cannot_rest() {
    let curve = |a, target| plant(a, UNIT_LIMITS).unwrap().switching_curve(target, 1.0);
    assert!(curve(CART, [1.0, 2.0]).is_none());
    assert!(curve(OSCILLATOR, [1.5, 0.0]).is_none() && curve(OSCILLATOR, [0.5, 0.0]).is_some());
    assert!(curve("[[-1, 0], [0, -1]]", [0.0, 0.0]).is_none());
}

#[test]
fn only_constant_data_and_two_limits_make_a_plant() {
    assert!(plant(CART, r#""u_max": [1]"#).is_none());
    assert!(plant(CART, r#""u_min": [-1], "u_max": ["1 + t"]"#).is_none());
    assert!(plant(r#"[[0, 1], ["-t", 0]]"#, UNIT_LIMITS).is_none());
}

#[test]
fn a_cart_reaches_a_lens_between_two_parabolas() {
    let (time, [start, speed]) = (2.0, [1.0, -3.0]);
    let outline = plant(CART, UNIT_LIMITS).unwrap().reachable_set([start, speed], time).unwrap();
    for &[x, v] in &outline {
        let (x, v) = (x - start - speed * time, v - speed);
        assert!(((x - v * time / 2.0).abs() - (time * time - v * v) / 4.0).abs() < 1e-12, "{x} {v}");
    }
    assert!((area(&outline) / (2.0 / 3.0 * time.powi(3)) - 1.0).abs() < 1e-3);
}

#[test]
fn an_oscillator_reaches_a_disc_after_each_half_turn() {
    let oscillator = plant(OSCILLATOR, UNIT_LIMITS).unwrap();
    for (half_turns, centre) in [(1.0, -3.0), (2.0, 3.0), (7.0, -3.0)] {
        let outline = oscillator.reachable_set([3.0, 0.0], half_turns * PI).unwrap();
        let radius = 2.0 * half_turns;
        assert!(outline.iter().all(|[x, v]| ((x - centre).hypot(*v) / radius - 1.0).abs() < 1e-3));
        assert!((area(&outline) / (PI * radius * radius) - 1.0).abs() < 1e-3);
    }
}

#[test]
fn a_fast_mode_keeps_the_corners_of_the_set() {
    // The second state follows the control within a millisecond, so any pair of their extremes can nearly be had.
    let outline =
        plant("[[0, 1000], [0, -1000]]", UNIT_LIMITS).unwrap().reachable_set([0.0; 2], 1.0).unwrap();
    assert!((area(&outline) / (2.0 * 2e-3) - 1.0).abs() < 0.01);
}
