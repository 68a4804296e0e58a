//! The parts of the cost that are plain integrals of the data: the price of time, and of fuel.

use super::mesh::Shape;
use crate::Problem;
use crate::problem::timeline::{Cell, Timeline};

/// The mean of a function over [0, 1], by Gauss's rule of four points.
pub(crate) fn mean(function: &dyn Fn(f64) -> f64) -> f64 {
    const POINTS: [[f64; 2]; 2] = [
        [0.069_431_844_202_973_7, 0.173_927_422_568_726_9],
        [0.330_009_478_207_571_9, 0.326_072_577_431_273_1],
    ];
    POINTS.iter().map(|[along, weight]| weight * (function(*along) + function(1.0 - along))).sum()
}

/// What the horizon costs, whatever the trajectory.
pub(crate) fn cost_of_time(problem: &Problem, timeline: &Timeline) -> f64 {
    let Problem { time_cost, end_cost, t0, tf, .. } = problem;
    let of_piece = |piece: Cell| piece.width * mean(&|along| time_cost.at(0, 0, piece.time(along, tf - t0)));
    let running = match time_cost.constant(0, 0) {
        Some(rate) => rate * (tf - t0),
        None => timeline.cells.iter().flat_map(|cell| cell.halves()).map(of_piece).sum(),
    };
    running + end_cost.at(0, 0, *tf)
}

/// The price of the magnitude of each of a control's unknowns. It is exact unless the control changes sign inside the
/// interval, and then it is too high.
pub(super) fn of_fuel(problem: &Problem, control: usize, interval: Cell, shape: Shape) -> [f64; 2] {
    if let Some(rate) = problem.fuel_cost.constant(control, 0) {
        return [rate * interval.width / shape.values() as f64; 2];
    }
    let rate = |along: f64| {
        interval.width * problem.fuel_cost.at(control, 0, interval.start + along * interval.width)
    };
    match shape {
        Shape::Held => [mean(&rate); 2],
        Shape::Linear => [mean(&|along| (1.0 - along) * rate(along)), mean(&|along| along * rate(along))],
    }
}
