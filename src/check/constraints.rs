//! The general constraints: that they hold, and that their multipliers act only where they are met.

use super::interval::Interval;
use super::sizes::{BULGE, CORNER, Sizes, distance, relative};
use crate::linalg::{dot, larger};
use crate::problem::When;
use crate::{Problem, Solution};

/// A number that the mesh keeps within limits: a mean of a constraint's values at an interval's start, inner time and end.
pub(super) struct Held {
    weights: [f64; 3],
    pub limits: [f64; 2],
    pub multiplier: f64,
}

/// What is held of one constraint on an interval, and how much of its atoms that does not account for.
pub(super) fn held(problem: &Problem, interval: &Interval, which: usize, atoms: &[f64]) -> (Vec<Held>, f64) {
    let (constraint, span, shares) = (&problem.constraints[which], interval.span, interval.shares());
    let (inner, total) = (shares[1], atoms.iter().map(|atom| atom.abs()).sum::<f64>());
    let alone = |point: usize| (std::array::from_fn(|other| f64::from(other == point)), atoms[point]);
    let means: Vec<([f64; 3], f64)> = match constraint.at {
        When::Always if constraint.u.is_zero() => {
            (0..3).filter(|&point| point != 1 || interval.inner_part().is_some()).map(alone).collect()
        }
        When::Always if interval.control_values() == 1 => vec![([0.5, 0.0, 0.5], atoms.iter().sum())],
        When::Always => {
            // The line closest to a parabola lies two thirds of the way from its chord to its top.
            let top = [1.0 - inner, -1.0, inner].map(|weight| -weight / (4.0 * inner * (1.0 - inner)));
            let end = |point: usize| {
                std::array::from_fn(|other| f64::from(other == point) + 2.0 / 3.0 * top[other])
            };
            vec![(end(0), dot(atoms, &shares.map(|along| 1.0 - along))), (end(2), dot(atoms, &shares))]
        }
        _ => {
            let time = problem.constraint_time(which, span.end);
            [(0, time == problem.t0 && time == span.start), (2, time == span.end)]
                .into_iter()
                .filter(|(_, is_now)| *is_now)
                .map(|(point, _)| alone(point))
                .collect()
        }
    };
    let stray = (0..3)
        .map(|point| (atoms[point] - means.iter().map(|(weights, y)| weights[point] * y).sum::<f64>()).abs());
    let stray = larger(0.0, stray.sum::<f64>() - 1e-9 * total);
    let of_mean = |(weights, multiplier): ([f64; 3], f64)| {
        let limits = [&constraint.min, &constraint.max].map(|limit| {
            let values =
                || shares.map(|along| limit.at(0, 0, problem.constraint_time(which, interval.time(along))));
            limit.constant(0, 0).unwrap_or_else(|| dot(&weights, &values()))
        });
        Held { weights, limits, multiplier: if multiplier.abs() > 1e-12 * total { multiplier } else { 0.0 } }
    };
    (means.into_iter().map(of_mean).collect(), stray)
}

/// What one interval adds for one constraint.
pub(super) struct Measured {
    /// How far it is broken, as a share of its size.
    pub excess: f64,
    /// The sum of multiplier × slack, and of the multipliers.
    pub work: [f64; 2],
}

pub(super) fn measure(
    problem: &Problem,
    interval: &Interval,
    which: usize,
    atoms: &[f64],
    size: f64,
) -> Measured {
    let (constraint, parts, (held, stray)) =
        (&problem.constraints[which], interval.parts(), held(problem, interval, which, atoms));
    let mut measured = Measured { excess: 0.0, work: [stray * size, 0.0] };
    if held.is_empty() {
        return measured;
    }
    let values = [0, interval.inner_part().unwrap_or(0), parts].map(|part| interval.constraint(which, part));
    for Held { weights, limits, multiplier } in held {
        let value = dot(&weights, &values);
        measured.excess = larger(measured.excess, relative(distance(value, limits), size));
        if multiplier != 0.0 {
            measured.work[0] += (multiplier * (limits[usize::from(multiplier > 0.0)] - value)).abs();
            measured.work[1] += multiplier.abs();
        }
    }
    let allowed = if constraint.u.is_zero() { BULGE } else { CORNER };
    for part in (0..=parts).filter(|_| constraint.at == When::Always && interval.control_values() > 1) {
        let limits = [&constraint.min, &constraint.max]
            .map(|limit| limit.at(0, 0, interval.time(part as f64 / parts as f64)));
        measured.excess = larger(
            measured.excess,
            relative(distance(interval.constraint(which, part), limits), size) - allowed,
        );
    }
    measured
}

/// How far the values that are shown are from those of the curves. It is infinite if a waypoint has no row.
pub(super) fn shown_values(problem: &Problem, solution: &Solution, sizes: &Sizes) -> f64 {
    let of_constraint = |which: usize| {
        let stray = |(k, &t): (usize, &f64)| {
            let terms = solution.x[k].iter().chain(&solution.u[k]).enumerate();
            let value: f64 = terms.map(|(on, value)| problem.constraint_factor(which, on, t) * value).sum();
            relative(solution.constraint_values[k][which] - value, sizes.constraints[which])
        };
        let has_row = solution.t.contains(&problem.constraint_time(which, problem.t0));
        solution.t.iter().enumerate().map(stray).fold(if has_row { 0.0 } else { f64::INFINITY }, larger)
    };
    (0..problem.constraints.len()).map(of_constraint).fold(0.0, larger)
}
