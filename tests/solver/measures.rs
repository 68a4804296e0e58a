//! State multipliers as a density and point masses.

use std::f64::consts::SQRT_2;

use lqsplit::{Side, Solution, Variable};
use serde_json::json;

use crate::support::*;

/// The automatic mesh, and grids of the user's.
const GRIDS: [Option<usize>; 5] = [None, Some(1000), Some(1237), Some(4000), Some(20_011)];

/// The masses as (time, size), each within its tolerance.
#[track_caller]
fn assert_masses(solution: &Solution, expected: &[(f64, f64)], time_tolerance: f64, size_tolerance: f64) {
    let masses = &solution.multipliers.point_masses;
    assert_eq!(masses.len(), expected.len(), "{masses:?}");
    for (mass, &(time, size)) in masses.iter().zip(expected) {
        assert_near(mass.time, time, time_tolerance);
        assert_near(mass.mass, size, size_tolerance);
    }
}

fn state_arcs(solution: &Solution) -> Vec<(f64, f64)> {
    let arcs = solution.active_intervals.iter().filter(|arc| arc.variable == Variable::State);
    arcs.map(|arc| (arc.start, arc.end)).collect()
}

#[track_caller]
fn assert_one_arc(solution: &Solution, (start, end): (f64, f64), tolerance: f64) {
    let arcs = state_arcs(solution);
    assert_eq!(arcs.len(), 1, "{arcs:?}");
    assert_near(arcs[0].0, start, tolerance);
    assert_near(arcs[0].1, end, tolerance);
}

#[test]
fn spring_mass_touches_its_bound_once() {
    for intervals in GRIDS {
        let solution = solved(&on_grid(case("spring-mass-2"), intervals));
        assert_masses(&solution, &[(2.554, 6.708)], 0.003, 0.004);
        assert_eq!(solution.multipliers.point_masses[0].side, Side::Lower);
        assert_one_arc(&solution, (2.554, 2.554), 0.003);
        assert_near(peak(solution.multipliers.lower.column(0)), 0.0, 1e-3);
    }
}

#[test]
fn bryson_denham_has_a_mass_at_each_end_of_its_arc() {
    for (intervals, l) in GRIDS.into_iter().flat_map(|intervals| [(intervals, 0.1), (intervals, 0.143)]) {
        let solution = solved(&on_grid(bryson_denham(l), intervals));
        let size = 2.0 / (9.0 * l * l);
        assert_masses(&solution, &[(3.0 * l, size), (1.0 - 3.0 * l, size)], 0.001, 0.002 * size);
        assert_one_arc(&solution, (3.0 * l, 1.0 - 3.0 * l), 0.001);
        assert_near(value_at(&solution.t, &solution.multipliers.upper, 0, 0.5), 0.0, 0.01 * size);
        let costate = |time| value_at(&solution.t, &solution.costate, 0, time);
        assert_near(costate(3.0 * l - 0.02) - costate(3.0 * l + 0.02), size, 0.002 * size);
    }
}

#[test]
fn bryson_denham_has_one_mass_at_a_touch_point() {
    // For 1/6 ≤ l ≤ 1/4 the mass is the slope of the cost 2 + 6(1 − 4l)² in l.
    for intervals in GRIDS {
        let solution = solved(&on_grid(bryson_denham(0.2), intervals));
        assert_masses(&solution, &[(0.5, 48.0 * (1.0 - 4.0 * 0.2))], 0.001, 0.01);
    }
}

#[test]
fn a_speed_limit_has_a_density_and_no_mass() {
    // The control falls linearly to zero at t = 1/4, so λ₁ = −38.4, which the density balances on the arc.
    for intervals in GRIDS {
        let solution =
            solved(&on_grid(cart(json!({"x0": [0, 0], "xf": [1, 0], "x_max": [null, 1.2]})), intervals));
        assert_masses(&solution, &[], 0.0, 0.0);
        assert_one_arc(&solution, (0.25, 0.75), 0.002);
        for (time, density) in [(0.2, 0.0), (0.3, 38.4), (0.5, 38.4), (0.8, 0.0)] {
            assert_near(value_at(&solution.t, &solution.multipliers.upper, 1, time), density, 0.01);
        }
    }
}

#[test]
fn the_oscillators_multiplier_does_not_depend_on_the_grid() {
    let parts = GRIDS.map(|intervals| {
        let solution = solved(&on_grid(case("oscillator-2"), intervals));
        assert_one_arc(&solution, (1.83, 2.30), 0.01);
        let ((start, end), density) = (state_arcs(&solution)[0], &solution.multipliers.lower);
        let on_arc =
            |k: usize| value_at(&solution.t, density, 0, start + (end - start) * (0.05 + 0.1 * k as f64));
        let spread = (0..10).map(on_arc).sum::<f64>() * (end - start) / 10.0;
        let masses: f64 = solution.multipliers.point_masses.iter().map(|mass| mass.mass).sum();
        assert_near(spread + masses, 0.134, 0.001);
        (masses, value_at(&solution.t, &solution.multipliers.lower, 0, 2.0))
    });
    for (masses, density) in parts {
        assert_near(masses, parts[4].0, 0.002);
        assert_near(density, parts[4].1, 0.002);
    }
}

#[test]
fn a_small_mass_on_different_grids_agrees_within_its_stated_error() {
    let masses = [900, 1000, 1300, 4000, 20_011].map(|intervals| {
        let solution = solved(&on_grid(case("oscillator-2"), intervals));
        solution.multipliers.point_masses[0].clone()
    });
    for (a, b) in masses.iter().flat_map(|a| masses.iter().map(move |b| (a, b))) {
        assert_near(a.mass, b.mass, a.mass_error + b.mass_error);
    }
    assert!(masses[4].mass_error < 0.02 * masses[4].mass);
}

#[test]
fn masses_stand_apart_from_the_density_between_them() {
    // A cart pulled by ½∫(x − 2)² against a wall at 1: at rest on the wall, the density is the pull, 1.
    let pulled =
        cart(json!({"Q": [1, 0], "x_ref": [2, 0], "x0": [0, 0], "xf": [0, 0], "tf": 8, "x_max": [1, null]}));
    // At s√2 before it lands, 2 − x = cosh s cos s + m (cosh s sin s − sinh s cos s)/√2, where m is the mass.
    // It starts at rest from 0 for this s and m.
    let (s, mass) = (1.95476, 1.02172);
    let (cosh, sinh, cos, sin) = (f64::cosh(s), f64::sinh(s), f64::cos(s), f64::sin(s));
    assert_near(cosh * cos + mass * (cosh * sin - sinh * cos) / SQRT_2, 2.0, 1e-4);
    assert_near(sinh * cos - cosh * sin + mass * SQRT_2 * sinh * sin, 0.0, 1e-4);
    for intervals in GRIDS {
        let solution = solved(&on_grid(pulled.clone(), intervals));
        assert_masses(&solution, &[(s * SQRT_2, mass), (8.0 - s * SQRT_2, mass)], 0.002, 0.005);
        assert_near(value_at(&solution.t, &solution.multipliers.upper, 0, 4.0), 1.0, 0.01);
    }
}

#[test]
fn the_tracking_presets_density_follows_its_reference() {
    let solution = lqsplit::solve(&lqsplit::Problem::preset("tracking").unwrap());
    for (start, end) in state_arcs(&solution) {
        for (k, time) in solution.t.iter().enumerate().filter(|(_, time)| start < **time && **time < end) {
            assert_near(solution.multipliers.upper[k][0], 11.0 * time.sin() - 8.0, 0.07);
        }
    }
    let (start, end) = state_arcs(&solution)[0];
    for time in [0.3, 0.5, 0.7].map(|share| start + share * (end - start)) {
        assert_near(
            value_at(&solution.t, &solution.multipliers.upper, 0, time),
            11.0 * time.sin() - 8.0,
            0.05,
        );
    }
}

#[test]
fn an_arc_ends_where_a_fast_state_settles_below_its_bound() {
    // A buck converter's current is limited while the capacitor charges, and then settles at 5 V / 5 Ω.
    for (tf, limit) in [(0.01, 2.0), (1.0, 2.0), (0.01, 1.03)] {
        let solution =
            outcome(&json!({"A": [[0, -1e5], [1e5, -2e4]], "B": [[1.2e6], [0]], "Q": [0, 1], "R": [0.01],
            "x_ref": [0, 5], "x0": [0, 0], "tf": tf, "u_min": [0], "u_max": [1], "x_max": [limit, null]}));
        // At that current, the voltage 5 limit (1 − exp(−2e4 t)) reaches 5 V at this time.
        let charged = -(1.0_f64 - 1.0 / limit).ln() / 2e4;
        assert_near(state_arcs(&solution)[0].1, charged, 0.1 * charged);
    }
}

#[test]
fn a_bound_met_at_a_free_end_has_its_mass_there() {
    // ẋ = u + 1 must end at or below 1.5, so u = −1/2 throughout.
    let solution = solved(&scalar(0.0, json!({"c": [1], "x_max": [1.5]})));
    assert_masses(&solution, &[(1.0, 0.5)], 1e-12, 1e-6);
}

#[test]
fn a_bound_that_jumps_has_its_mass_at_the_jump() {
    let solution = solved(&scalar(0.0, json!({"x_min": ["2 * step(t - 0.4321)"]})));
    assert_masses(&solution, &[(0.4321, 1.0 / 0.4321)], 1e-9, 1e-5);
}

#[test]
fn a_saturated_control_has_its_junction_times() {
    // u = clip(k (1 − 2t)) must move the cart by 1: with a bound of 5 the free ramp lasts 2√0.15.
    let solution = solved(&cart(json!({"x0": [0, 0], "xf": [1, 0], "u_min": [-5], "u_max": [5]})));
    let times: Vec<f64> = solution.junctions.iter().map(|junction| junction.time).collect();
    assert_eq!(times.len(), 2);
    assert_near(times[0], 0.5 - 0.15f64.sqrt(), 1e-4);
    assert_near(times[1], 0.5 + 0.15f64.sqrt(), 1e-4);
}
