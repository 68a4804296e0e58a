//! The general constraints of a result: their values, and their multipliers where they are not those of a state's bound.

use super::words::runs;
use crate::problem::When;
use crate::solver::qp::program::{Point, Program};
use crate::solver::stages::layout::Source;
use crate::sorting::sort_by_number;
use crate::{ActiveInterval, PointMass, Problem, Series, Side, Solution, Variable};

/// xᵀx + uᵀu at each node.
pub(super) fn values(problem: &Problem, solution: &Solution) -> Series {
    let count = problem.constraints.len();
    let value = |place: usize| {
        let (k, which) = (place / count, place % count);
        let terms = solution.x[k].iter().chain(&solution.u[k]).enumerate();
        terms.map(|(on, value)| problem.constraint_factor(which, on, solution.t[k]) * value).sum()
    };
    Series::from_flat(count, (0..solution.t.len() * count).map(value).collect())
}

/// The rows' multipliers, as masses at each interval's start, inner point and end.
pub(super) fn atoms(problem: &Problem, program: &Program, point: &Point) -> Series {
    let (layout, mut atoms) =
        (&program.layout, Series::zeros(program.mesh.len(), 3 * problem.constraints.len()));
    for (column, output) in (layout.first_output..).zip(&layout.outputs) {
        let Source::Constraint(which) = layout.source(output.component) else { continue };
        for k in 0..program.mesh.len() {
            let weights = output.place.weights(program.inner_points.get(k).copied().unwrap_or(0.5));
            crate::linalg::add_multiple(&mut atoms[k][3 * which..], point.multipliers[k][column], &weights);
        }
    }
    atoms
}

/// The densities and arcs of the constraints that have a control in them. They have no point masses.
pub(super) fn add_mixed(problem: &Problem, solution: &mut Solution) {
    let Solution { t, discrete, constraint_multipliers: shown, active_intervals, .. } = solution;
    let last = t.len() - 1;
    for index in (0..problem.constraints.len()).filter(|&which| !problem.constraints[which].u.is_zero()) {
        for (side, sign, density) in
            [(Side::Lower, -1.0, &mut shown.lower), (Side::Upper, 1.0, &mut shown.upper)]
        {
            // What each half of each interval holds.
            let halves: Vec<f64> = (0..last)
                .flat_map(|k| {
                    let atoms = &discrete.constraint_multipliers[k][3 * index..];
                    let along =
                        discrete.inner_times.get(k).map_or(0.5, |time| (time - t[k]) / (t[k + 1] - t[k]));
                    let halves = [atoms[0] + (1.0 - along) * atoms[1], atoms[2] + along * atoms[1]];
                    let halves = if discrete.inner_times.is_empty() { [atoms[0]; 2] } else { halves };
                    halves.map(|half| if sign * half > 1e-12 * atoms[1].abs() { sign * half } else { 0.0 })
                })
                .collect();
            for (k, pair) in halves.chunks_exact(2).enumerate() {
                // The straight line with these two moments, unless that would be negative.
                let tilt =
                    if pair[0].max(pair[1]) <= 2.0 * pair[0].min(pair[1]) { pair[0] - pair[1] } else { 0.0 };
                for (node, amount) in [(k, pair[0] + tilt), (k + 1, pair[1] - tilt)] {
                    density[node][index] +=
                        2.0 * amount / (t[(node + 1).min(last)] - t[node.saturating_sub(1)]);
                }
            }
            let time = |half: usize| 0.5 * (t[half / 2] + t[half.div_ceil(2)]);
            let arcs = runs(0..2 * last, &|half| halves[half] > 0.0).into_iter().map(|[first, end]| {
                ActiveInterval {
                    variable: Variable::Constraint,
                    index,
                    side,
                    start: time(first),
                    end: time(end + 1),
                }
            });
            // An equality is never left, whatever its multiplier's sign.
            active_intervals.extend(arcs.filter(|_| !is_equality(problem, index)));
        }
    }
}

pub(super) fn is_equality(problem: &Problem, which: usize) -> bool {
    let constraint = &problem.constraints[which];
    problem.sample_times().all(|t| constraint.min.at(0, 0, t) == constraint.max.at(0, 0, t))
}

/// The point masses of the constraints that hold at one time. At the ends, the costate shown is the one inside.
pub(super) fn add_points(problem: &Problem, solution: &mut Solution) {
    let last = solution.t.len() - 1;
    for index in (0..problem.constraints.len()).filter(|&which| problem.constraints[which].at != When::Always)
    {
        let atoms = &solution.discrete.constraint_multipliers;
        let nodes = std::iter::once(atoms[0][3 * index]).chain(atoms.column(3 * index + 2));
        let Some((row, atom)) = nodes.enumerate().find(|(_, atom)| *atom != 0.0) else { continue };
        let (time, side) = (solution.t[row], if atom > 0.0 { Side::Upper } else { Side::Lower });
        let mass = PointMass { index, side, time, mass: atom.abs(), mass_error: 0.0, rows: [row; 2] };
        solution.constraint_multipliers.point_masses.push(mass);
        solution.active_intervals.push(ActiveInterval {
            variable: Variable::Constraint,
            index,
            side,
            start: time,
            end: time,
        });
        let inward = f64::from(row == last) - f64::from(row == 0);
        for i in 0..problem.states() {
            solution.costate[row][i] += inward * atom * problem.constraint_factor(index, i, time);
        }
    }
    sort_by_number(&mut solution.constraint_multipliers.point_masses, |item| item.time);
}
