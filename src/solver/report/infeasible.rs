//! What an infeasible result says: the bounds that the closest trajectory breaks, or the direction that nothing moves.

use super::words::{bound_name, figure, listed, runs};
use crate::sorting::sort_by_number;
use crate::{Certificate, Conflict, Infeasibility, Problem, Side, Solution, Status, Variable};

/// A violation under this share of the worst one is not part of the conflict.
const MINOR_CONFLICT: f64 = 1e-3;
const MOST_LISTED: usize = 4;

/// `typical` is the size of each component, by which violations are compared.
pub(crate) fn by_bounds(
    problem: &Problem,
    closest: Solution,
    certificate: Certificate,
    typical: &[f64],
) -> Solution {
    let conflicts = conflicts(problem, &closest, typical);
    let phrase = |conflict: &Conflict| {
        let bound = bound_name(problem, conflict.variable, conflict.index, conflict.side);
        let (start, end) = (figure(conflict.start), figure(conflict.end));
        if start == end {
            format!("{bound} at t = {start}")
        } else {
            format!("{bound} from t = {start} to {end}")
        }
    };
    let mut phrases: Vec<String> = conflicts.iter().take(MOST_LISTED).map(phrase).collect();
    if conflicts.len() > MOST_LISTED {
        phrases.push(format!("{} more", conflicts.len() - MOST_LISTED));
    }
    let (x, last) = (&closest.x, closest.t.len() - 1);
    let gaps =
        (0..x.width()).filter(|_| problem.periodic).map(|i| ((x[last][i] - x[0][i]).abs() / typical[i], i));
    if let Some((_, i)) = gaps.filter(|(gap, _)| *gap > 1e-7).max_by(|a, b| a.0.total_cmp(&b.0)) {
        phrases.push(format!("the periodicity of {}", problem.state_names[i]));
    }
    let rules = if problem.periodic || !problem.constraints.is_empty() { "constraint" } else { "bound" };
    let mut message = format!("No trajectory obeys the dynamics and every {rules}.");
    if !phrases.is_empty() {
        message += &format!(" The closest one breaks {}.", listed(&phrases));
    }
    let infeasibility = Some(Infeasibility { conflicts, unreachable_direction: None, certificate });
    Solution { status: Status::Infeasible, message, infeasibility, ..closest }
}

/// No control changes directionᵀx(tf), which misses its target by `distance`.
pub(crate) fn by_target(
    problem: &Problem,
    closest: Solution,
    certificate: Certificate,
    direction: Vec<f64>,
    distance: f64,
) -> Solution {
    let largest = direction.iter().fold(0.0, |largest: f64, d| largest.max(d.abs()));
    let message = format!(
        "No control moves {} at the final time, and it misses its target by {}.",
        combination(problem, &direction, largest),
        figure(distance / largest),
    );
    let infeasibility =
        Some(Infeasibility { conflicts: Vec::new(), unreachable_direction: Some(direction), certificate });
    Solution { status: Status::Infeasible, message, infeasibility, ..closest }
}

fn conflicts(problem: &Problem, closest: &Solution, typical: &[f64]) -> Vec<Conflict> {
    let (t, mut found) = (&closest.t, Vec::new());
    let (n, m) = (problem.states(), problem.controls());
    let states = (0..n).map(|i| (Variable::State, i, &closest.x, [&problem.x_min, &problem.x_max], i));
    let controls = (0..m).map(|j| (Variable::Control, j, &closest.u, [&problem.u_min, &problem.u_max], j));
    let constraints = (problem.constraints.iter().enumerate()).map(|(which, constraint)| {
        (Variable::Constraint, which, &closest.constraint_values, [&constraint.min, &constraint.max], 0)
    });
    for ((variable, index, values, bounds, row), size) in
        states.chain(controls).chain(constraints).zip(typical)
    {
        let time_of =
            |t: f64| if variable == Variable::Constraint { problem.constraint_time(index, t) } else { t };
        for (side, sign, limits) in [(Side::Lower, -1.0, bounds[0]), (Side::Upper, 1.0, bounds[1])] {
            if limits.is_bound(row) {
                let outside: Vec<f64> = t
                    .iter()
                    .zip(values.column(index))
                    .map(|(&t, value)| {
                        if time_of(t) == t {
                            sign * (value - limits.at(row, 0, t))
                        } else {
                            f64::NEG_INFINITY
                        }
                    })
                    .collect();
                let level = MINOR_CONFLICT * outside.iter().fold(0.0, |most: f64, &value| most.max(value));
                let crossing = |inside: usize, other: usize| match outside.get(other) {
                    Some(value) => {
                        t[inside]
                            + (t[other] - t[inside]) * (outside[inside] - level) / (outside[inside] - value)
                    }
                    None => t[inside],
                };
                for [first, last] in runs(0..t.len(), &|k| outside[k] > level) {
                    let excess = outside[first..=last].iter().fold(0.0, |most: f64, &value| most.max(value));
                    let (start, end) = (crossing(first, first.wrapping_sub(1)), crossing(last, last + 1));
                    found.push((excess / size, Conflict { variable, index, side, start, end, excess }));
                }
            }
        }
    }
    sort_by_number(&mut found, |(_, conflict)| f64::from(2 * conflict.variable as u8 + conflict.side as u8));
    let worst = found.iter().map(|(share, _)| *share).fold(0.0, f64::max);
    found
        .into_iter()
        .filter(|(share, _)| *share > MINOR_CONFLICT * worst)
        .map(|(_, conflict)| conflict)
        .collect()
}

/// A direction as a sum of named states, such as "x₁ − 0.5 x₂".
fn combination(problem: &Problem, direction: &[f64], largest: f64) -> String {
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
