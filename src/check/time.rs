//! What the horizon costs by itself, and the condition on a free final time.

use super::flow::mean;
use super::interval::control_ends;
use super::sizes::relative;
use crate::problem::timeline::{Cell, Timeline};
use crate::problem::{Coefficient, When};
use crate::{Problem, Solution};

pub(super) fn cost(problem: &Problem, timeline: &Timeline) -> f64 {
    let (Problem { time_cost, end_cost, t0, tf, .. }, cells) = (problem, &timeline.cells);
    let of_piece = |piece: Cell| piece.width * mean(&|along| time_cost.at(0, 0, piece.time(along, tf - t0)));
    let running: f64 =
        cells.iter().filter(|_| !time_cost.is_zero()).flat_map(|cell| cell.halves()).map(of_piece).sum();
    // A free final time may lie just beside the end of the cells.
    running + (tf - cells[cells.len() - 1].end) * time_cost.at(0, 0, *tf) + end_cost.at(0, 0, *tf)
}

/// H(tf), plus the end terms' own dependence on time, is the optimal cost's slope in tf. It has to vanish, or to point
/// out of the range at one of its ends. `magnitude` is that of the cost.
pub(super) fn residual(problem: &Problem, solution: &Solution, range: [f64; 2], magnitude: f64) -> f64 {
    let Problem { a, b, c, q, s, r, qf, x_ref, t0, tf, .. } = problem;
    let (n, last, discrete) = (problem.states(), solution.t.len() - 1, &solution.discrete);
    let (x, u): (_, Vec<f64>) = (
        &solution.x[last],
        (0..problem.controls()).map(|j| control_ends(solution, last - 1, j)[1]).collect(),
    );
    let (at, rate) = (
        |data: &Coefficient, i, j| data.at(i, j, *tf),
        |data: &Coefficient, i, j| data.rate(i, j, *tf, tf - t0),
    );
    let error = |i: usize| x[i] - at(x_ref, i, 0);
    let mut terms = vec![at(&problem.time_cost, 0, 0), rate(&problem.end_cost, 0, 0)];
    // The costate just before the end, with the masses that stand there.
    let mut costate = discrete.costate[last].to_vec();
    let receding =
        |mass: f64, limits: [&Coefficient; 2], i: usize| -mass * rate(limits[usize::from(mass > 0.0)], i, 0);
    for (which, constraint) in problem.constraints.iter().enumerate() {
        if constraint.u.is_zero() && !matches!(constraint.at, When::Time(_)) {
            let mass = discrete.constraint_multipliers[last - 1][3 * which + 2];
            (0..n).for_each(|i| costate[i] += mass * at(&constraint.x, i, 0));
            terms.extend((0..n).map(|i| mass * rate(&constraint.x, i, 0) * x[i]));
            terms.push(receding(mass, [&constraint.min, &constraint.max], 0));
        }
    }
    for i in 0..n {
        let mass = discrete.node_multipliers[last][i];
        let price = costate[i] + mass;
        terms.extend([price * at(c, i, 0), receding(mass, [&problem.x_min, &problem.x_max], i)]);
        terms.push(x[i] * (at(&problem.x_cost, i, 0) + rate(&problem.xf_cost, i, 0)));
        for j in 0..n {
            let by_error = 0.5 * (at(q, i, j) + rate(qf, i, j)) * error(j) - at(qf, i, j) * rate(x_ref, j, 0);
            terms.extend([price * at(a, i, j) * x[j], error(i) * by_error]);
        }
        terms.extend(
            u.iter().enumerate().flat_map(|(j, u)| [price * at(b, i, j) * u, error(i) * at(s, i, j) * u]),
        );
    }
    for (j, &own) in u.iter().enumerate() {
        terms.extend([at(&problem.u_cost, j, 0) * own, at(&problem.fuel_cost, j, 0) * own.abs()]);
        terms.extend(u.iter().enumerate().map(|(other, u)| 0.5 * own * at(r, j, other) * u));
    }
    let (slope, size): (f64, f64) = (terms.iter().sum(), terms.iter().map(|term| term.abs()).sum());
    let outside = relative(tf - tf.clamp(range[0], range[1]), tf - t0);
    let is_stopped = *tf == range[usize::from(slope < 0.0)];
    outside + if is_stopped { 0.0 } else { relative(slope, size + magnitude / (tf - t0)) }
}
