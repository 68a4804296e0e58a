//! Seeded least-time problems. A witness reaches the target within the base's horizon.
//!
//! Either the start or the target is an equilibrium under a control inside its bounds. One can wait there, so every
//! time after the least is feasible too, and one infeasible time rules out all before it.

use super::problem::{General, value};
use super::witness::{Path, STEPS};
use crate::random::sample::Units;
use crate::random::signal::{Random, Signal};

pub fn draw(seed: u64) -> General {
    let random = &mut Random(seed);
    let (n, m, horizon) = (2 + random.below(3), 1 + random.below(2), random.between(2.0, 7.0));
    let mut problem = General::at_rest(n, m, horizon);
    (problem.free_time, problem.time_cost.mean) = (true, 1.0);
    draw_plant(&mut problem, random);
    let mut controls = Vec::new();
    for j in n..n + m {
        let [lower, upper] = [-1.0, 1.0].map(|sign| sign * random.between(0.5, 1.5));
        problem.base.bounds[j] = [lower, upper].map(|limit| Some(Signal::constant(limit)));
        let (middle, room) = (0.5 * (lower + upper), 0.5 * (upper - lower));
        let mean = middle + room * random.between(-0.4, 0.4);
        controls.push(Signal::wavy(random, mean, 0.5 * room, horizon));
    }

    let offset = if random.chance(0.5) { 0.3 } else { 0.0 };
    let rest: Vec<f64> = (0..n + m).map(|_| random.between(-offset, offset)).collect();
    problem.base.drift =
        problem.base.system.iter().map(|row| Signal::constant(-value(row, 0.0, &rest))).collect();
    let starts_at_rest = random.chance(0.5);
    let mut witness =
        problem.simulate(&rest[..n], &controls, if starts_at_rest { horizon } else { -horizon });
    if !starts_at_rest {
        witness.rows.reverse();
        witness.step = -witness.step;
    }
    problem.base.x0 = witness.rows[0][..n].to_vec();
    if starts_at_rest && random.chance(0.7) {
        draw_target_set(&mut problem, random, &witness);
    }
    if problem.constraints.is_empty() {
        problem.base.xf = witness.rows[STEPS][..n].iter().copied().map(Some).collect();
    }

    let share_bounded = if random.chance(0.4) { 0.5 } else { 0.0 };
    for i in 0..n {
        let limits = witness.limits_around(random, &problem.component(i), &Signal::default());
        problem.base.bounds[i] = limits.map(|limit| random.chance(share_bounded).then_some(limit));
    }
    if random.chance(0.3) {
        problem.base.units = Units::wild(random, n + m);
    }
    problem
}

/// A chain in which each state is driven by the next and the last by the first control, so that it is controllable.
fn draw_plant(problem: &mut General, random: &mut Random) {
    let (n, m, horizon, system) =
        (problem.base.n, problem.base.m, problem.base.horizon, &mut problem.base.system);
    // The most that a mode grows over the horizon, as an exponent: stable, undamped or mildly unstable.
    let growth = [-2.5, 0.0, 1.5][random.below(3)];
    let mut i = 0;
    while i < n {
        let block = if i + 1 < n && random.chance(0.5) { 2 } else { 1 };
        let rate = if random.chance(0.25) { 0.0 } else { growth * random.between(0.2, 1.0) / horizon };
        for k in i..i + block {
            (system[k][k].mean, system[k][k + 1].mean) = (rate, random.between(0.5, 2.0));
        }
        if block == 2 {
            system[i + 1][i].mean = -random.between(0.5, 3.0);
        }
        i += block;
    }
    for j in n + 1..n + m {
        system.iter_mut().for_each(|row| row[j].mean = random.between(-1.0, 1.0));
    }
    // A change of coordinates hides the chain.
    for _ in 0..random.below(2) * n {
        let (i, shear) = (random.below(n), random.between(-0.7, 0.7));
        let other = (i + 1 + random.below(n - 1)) % n;
        (0..n + m).for_each(|j| system[i][j].mean += shear * system[other][j].mean);
        system.iter_mut().for_each(|row| row[other].mean -= shear * row[i].mean);
    }
}

/// Planes, half-spaces and slabs around the witness's end, none of which holds the start.
fn draw_target_set(problem: &mut General, random: &mut Random, witness: &Path) {
    let n = problem.base.n;
    for i in 0..1 + random.below(n) {
        let mut form = problem.component(i);
        if random.chance(0.5) {
            form[i + 1..n].iter_mut().for_each(|factor| factor.mean = random.between(-1.0, 1.0));
        }
        let distance = witness.value(&form, STEPS) - witness.value(&form, 0);
        let margin = Some(distance.abs() * random.between(0.05, 0.4));
        let half_space = if distance > 0.0 { [margin, None] } else { [None, margin] };
        let margins = [[Some(0.0); 2], half_space, [margin; 2]][random.below(3)];
        if distance.abs() > 0.05 {
            problem.constraints.push(witness.passes(form, STEPS, &Signal::default(), margins));
        }
    }
}
