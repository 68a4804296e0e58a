//! Proofs that no trajectory meets the constraints, and the trajectory that comes closest.

use super::barrier::{Aim, Barrier};
use super::curves;
use super::dynamics::Pull;
use super::level::{Level, Point};
use super::scales::Scales;
use super::tally::Tally;
use crate::solver::describe::{bound_name, figure, runs};
use crate::{Certificate, Conflict, Infeasibility, Problem, Series, Side, Solution, Status, check};

const APPROACH_STEPS: usize = 80;
const SEPARATION_STEPS: usize = 40;
/// A violation under this share of the worst one is not part of the conflict.
const MINOR_CONFLICT: f64 = 1e-3;

/// An infeasible result whose certificate has passed the check.
pub(super) struct Proof {
    pub solution: Solution,
    pub closest: Series,
    /// How far the problem is from feasible. A finer grid has to confirm it.
    pub distance: f64,
}

/// The target lies off the set that the controls can reach, whatever the bounds.
pub(super) fn by_target(
    problem: &Problem,
    level: &mut Level,
    scales: &Scales,
    closest: &Series,
) -> Option<Proof> {
    let miss: Vec<f64> = level.end_miss(closest).collect();
    let missed_by = |direction: &[f64]| direction.iter().zip(&miss).map(|(d, miss)| d * miss).sum::<f64>();
    let terms = |direction: &[f64]| {
        direction.iter().zip(&scales.typical).map(|(d, size)| d.abs() * size).sum::<f64>()
    };
    let share = |direction: &[f64]| missed_by(direction).abs() / terms(direction);
    let direction = scales.end.immovable.iter().max_by(|a, b| share(a).total_cmp(&share(b)))?;
    if share(direction) < 1e-9 {
        return None;
    }
    let cleaned = |i: usize| {
        if direction[i].abs() * scales.typical[i] > 1e-13 * terms(direction) { direction[i] } else { 0.0 }
    };
    let mut unit: Vec<f64> = (0..problem.states()).map(cleaned).collect();
    let length = unit.iter().map(|d| d * d).sum::<f64>().sqrt().copysign(missed_by(&unit));
    unit.iter_mut().for_each(|d| *d = *d / length + 0.0);

    // A control that has nothing to do comes out as rounding, which a plot would magnify.
    let mut closest = closest.clone();
    for column in level.layout.columns() {
        if closest.column(column).all(|value| value.abs() < 1e-12 * scales.typical[column]) {
            (0..closest.len()).for_each(|k| closest[k][column] = 0.0);
        }
    }
    let closest = &closest;

    level.dynamics.set_end_multiplier(&unit);
    let mut solution = curves::without_multipliers(problem, level, closest);
    let certificate = certify(
        problem,
        level,
        &solution,
        &Point { trajectory: closest.clone(), multipliers: level.zeros() },
        Pull::ForceOnly,
    );
    level.dynamics.set_end_multiplier(&[]);
    let distance = missed_by(&unit);
    solution.message = format!(
        "No control moves {} at the final time, and it misses its target by {}.",
        combination(problem, &unit),
        figure(distance / unit.iter().fold(0.0, |largest: f64, d| largest.max(d.abs()))),
    );
    solution.status = Status::Infeasible;
    solution.infeasibility = Some(Infeasibility {
        conflicts: Vec::new(),
        unreachable_direction: Some(unit),
        certificate: certificate?,
    });
    Some(Proof { solution, closest: closest.clone(), distance })
}

/// The dynamics and the box do not meet. The gap between them is then a separating hyperplane's normal.
pub(super) fn by_bounds(
    problem: &Problem,
    intervals: usize,
    scales: &Scales,
    guess: Series,
    tally: &mut Tally,
) -> Option<Proof> {
    let level = &mut Level::new(problem, intervals);
    level.dynamics.set_end_condition(&scales.end);
    let mut barrier = Barrier::new(level, scales, guess, Aim::Closest)?;
    for _ in 0..APPROACH_STEPS {
        if tally.barrier_step(&mut barrier, level, Pull::CostAndForce)? < 1e-5 {
            break;
        }
    }
    let mut closest = barrier.trajectory.clone();
    // So far a little of the cost has chosen among the closest trajectories. The proof has to do without it.
    level.dynamics.drop_state_cost();
    for _ in 0..SEPARATION_STEPS {
        let residual = tally.barrier_step(&mut barrier, level, Pull::ForceOnly)?;
        let distance = barrier.distance();
        if distance < 1e-9 {
            return None;
        }
        if residual > 1e-3 {
            closest = barrier.trajectory.clone();
            continue;
        }
        let mut solution = curves::without_multipliers(problem, level, &closest);
        // The step was damped by the cost of the controls. Counting that force too leaves the adjoint equation exact.
        if let Some(certificate) =
            certify(problem, level, &solution, &barrier.last_step(), Pull::CostAndForce)
        {
            let conflicts = conflicts(level, scales, &closest);
            solution.status = Status::Infeasible;
            solution.message = explain(problem, &conflicts);
            solution.infeasibility =
                Some(Infeasibility { conflicts, unreachable_direction: None, certificate });
            return Some(Proof { solution, closest, distance });
        }
    }
    None
}

fn certify(
    problem: &Problem,
    level: &Level,
    closest: &Solution,
    point: &Point,
    pull: Pull,
) -> Option<Certificate> {
    let states = problem.states();
    let mut certificate = Certificate {
        costate: level.dynamics.costate(
            point.trajectory.as_flat(),
            point.multipliers.as_flat(),
            pull,
            states,
        ),
        node_multipliers: curves::columns(&point.multipliers, 0..states, point.multipliers.len()),
        margin: 0.0,
    };
    certificate.margin = check::separation(problem, closest, &certificate)?;
    Some(certificate)
}

fn conflicts(level: &Level, scales: &Scales, closest: &Series) -> Vec<Conflict> {
    let mut found = Vec::new();
    for channel in &level.channels {
        let outside =
            |row: usize| closest[row][channel.column] - channel.clip(row, closest[row][channel.column]);
        for (side, sign) in [(Side::Lower, -1.0), (Side::Upper, 1.0)] {
            let largest = channel.rows.clone().map(|row| sign * outside(row)).fold(0.0, f64::max);
            for [first, last] in
                runs(channel.rows.clone(), &|row| sign * outside(row) > MINOR_CONFLICT * largest)
            {
                let excess = (first..=last).map(|row| sign * outside(row)).fold(0.0, f64::max);
                let held = usize::from(channel.variable == crate::Variable::Control);
                let (start, end) = (level.grid.times[first], level.grid.times[last + held]);
                let conflict = Conflict {
                    variable: channel.variable,
                    index: channel.component,
                    side,
                    start,
                    end,
                    excess,
                };
                found.push((excess / scales.typical[channel.column], conflict));
            }
        }
    }
    let worst = found.iter().map(|(share, _)| *share).fold(0.0, f64::max);
    found
        .into_iter()
        .filter(|(share, _)| *share > MINOR_CONFLICT * worst)
        .map(|(_, conflict)| conflict)
        .collect()
}

fn explain(problem: &Problem, conflicts: &[Conflict]) -> String {
    const LISTED: usize = 4;
    let mut phrases: Vec<String> = conflicts
        .iter()
        .take(LISTED)
        .map(|conflict| {
            let bound = bound_name(problem, conflict.variable, conflict.index, conflict.side);
            if conflict.start == conflict.end {
                format!("{bound} at t = {}", figure(conflict.start))
            } else {
                format!("{bound} from t = {} to {}", figure(conflict.start), figure(conflict.end))
            }
        })
        .collect();
    if conflicts.len() > LISTED {
        phrases.push(format!("{} more", conflicts.len() - LISTED));
    }
    let broken = match phrases.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => phrases.concat(),
    };
    format!("No trajectory obeys the dynamics and every bound. The closest one breaks {broken}.")
}

/// A direction as a sum of named states, such as "x₁ − 0.5 x₂".
fn combination(problem: &Problem, direction: &[f64]) -> String {
    let largest = direction.iter().fold(0.0, |largest: f64, d| largest.max(d.abs()));
    let leading = direction.iter().copied().find(|&d| d != 0.0).unwrap_or(1.0);
    let mut text = String::new();
    for (d, name) in direction.iter().zip(&problem.state_names).filter(|(d, _)| **d != 0.0) {
        if !text.is_empty() {
            text += if d * leading > 0.0 { " + " } else { " − " };
        }
        let factor = figure(d.abs() / largest);
        text += &if factor == "1" { name.clone() } else { format!("{factor} {name}") };
    }
    // Names can be several words, so a sum needs brackets to read as one thing in a sentence.
    if direction.iter().filter(|d| **d != 0.0).count() > 1 { format!("({text})") } else { text }
}
