//! What a later final time would change, to first order.

use super::layout::{Layout, Source};
use super::row::{Kind, Row};
use crate::Problem;
use crate::linalg::dot;
use crate::problem::{Coefficient, When};

/// The state and the controls at the final time, with which the trajectory would go on.
#[derive(Clone, Default)]
pub(crate) struct Heading {
    pub x: Vec<f64>,
    pub u: Vec<f64>,
    /// The multiplier and the size of each entry that a delay moves, if it is to move them straight across the edge of
    /// the reachable set. Otherwise it is empty.
    pub normal: Vec<[f64; 2]>,
}

/// Rates for each unit of delay.
pub(crate) struct Stretch {
    pub price: f64,
    /// For each entry of a trajectory that is read at the final time, how fast it moves against its limits.
    pub rates: Vec<(usize, f64)>,
}

impl Stretch {
    /// `rows` are those of a mesh of `last` intervals.
    pub fn new(problem: &Problem, layout: &Layout, rows: &[Row], last: usize, heading: &Heading) -> Self {
        let (Problem { a, b, c, t0, tf, .. }, Heading { x, u, normal }) = (problem, heading);
        let rate = |data: &Coefficient, i: usize| data.rate(i, 0, *tf, tf - t0);
        let velocity: Vec<f64> =
            (0..x.len()).map(|i| times(a, i, *tf, x) + times(b, i, *tf, u) + c.at(i, 0, *tf)).collect();
        // A limit that is far off has no multiplier, so only the nearer one's motion counts.
        let limit_rate = |row: &Row, value: f64, [min, max]: [&Coefficient; 2], i: usize| {
            rate(if row.upper - value < value - row.lower { max } else { min }, i)
        };
        let mut rates: Vec<(usize, f64)> =
            velocity.iter().enumerate().map(|(i, &speed)| (last * layout.width + i, speed)).collect();
        let at_end = rows.iter().rev().take_while(|row| row.index() >= (last - 1) * layout.width);
        for row in at_end.filter(|row| matches!(row.kind, Kind::State | Kind::Point)) {
            match layout.source(row.component()) {
                Source::State(i) if row.index() >= last * layout.width => {
                    rates[i].1 -= limit_rate(row, x[i], [&problem.x_min, &problem.x_max], i)
                }
                Source::Period(i) => rates.push((row.index(), velocity[i])),
                Source::Constraint(place) if layout.ends_interval(row.index()) => {
                    let constraint = &problem.constraints[place];
                    let factors: Vec<f64> = (0..x.len()).map(|i| constraint.x.at(i, 0, *tf)).collect();
                    let turning: f64 = (0..x.len()).map(|i| rate(&constraint.x, i) * x[i]).sum();
                    let receding = limit_rate(row, dot(&factors, x), [&constraint.min, &constraint.max], 0);
                    if !matches!(constraint.at, When::Time(_)) {
                        rates.push((row.index(), dot(&factors, &velocity) + turning - receding));
                    }
                }
                _ => {}
            }
        }
        // To first order, all that counts is how fast the end crosses that edge.
        let crossing: f64 = normal.iter().zip(&rates).map(|([y, _], (_, rate))| y * rate).sum();
        let length: f64 = normal.iter().map(|[y, size]| (y * size).powi(2)).sum();
        if normal.len() == rates.len() && length > 0.0 {
            rates
                .iter_mut()
                .zip(normal)
                .for_each(|((_, rate), [y, size])| *rate = crossing * y * size * size / length);
        }
        Self { price: running_cost(problem, *tf, x, u) + terminal_rate(problem, x, &velocity), rates }
    }

    /// The cost's slope in the final time: H(tf), plus the end terms' own dependence on time.
    pub fn slope(&self, multipliers: &[f64]) -> f64 {
        self.price + self.rates.iter().map(|&(index, rate)| multipliers[index] * rate).sum::<f64>()
    }
}

/// One entry of a matrix times a vector.
pub(crate) fn times(matrix: &Coefficient, row: usize, t: f64, vector: &[f64]) -> f64 {
    vector.iter().enumerate().map(|(column, value)| matrix.at(row, column, t) * value).sum()
}

/// The integrand of the cost.
pub(crate) fn running_cost(problem: &Problem, t: f64, x: &[f64], u: &[f64]) -> f64 {
    let Problem { q, s, r, x_ref, x_cost, u_cost, fuel_cost, time_cost, .. } = problem;
    let mut error = [0.0; crate::problem::limits::MAX_STATES];
    let error = &mut error[..x.len()];
    error.iter_mut().enumerate().for_each(|(i, error)| *error = x[i] - x_ref.at(i, 0, t));
    let of_state =
        |i: usize| error[i] * (0.5 * times(q, i, t, error) + times(s, i, t, u)) + x_cost.at(i, 0, t) * x[i];
    let of_control =
        |j: usize| u[j] * (0.5 * times(r, j, t, u) + u_cost.at(j, 0, t)) + fuel_cost.at(j, 0, t) * u[j].abs();
    (0..x.len()).map(of_state).chain((0..u.len()).map(of_control)).sum::<f64>() + time_cost.at(0, 0, t)
}

/// The derivative of the terminal cost along the motion.
fn terminal_rate(problem: &Problem, x: &[f64], velocity: &[f64]) -> f64 {
    let Problem { qf, x_ref, xf_cost, end_cost, t0, tf, .. } = problem;
    let rate = |data: &Coefficient, i: usize, j: usize| data.rate(i, j, *tf, tf - t0);
    let error: Vec<f64> = (0..x.len()).map(|i| x[i] - x_ref.at(i, 0, *tf)).collect();
    let of_state = |i: usize| {
        let stiffening: f64 = (0..x.len()).map(|j| rate(qf, i, j) * error[j]).sum();
        times(qf, i, *tf, &error) * (velocity[i] - rate(x_ref, i, 0))
            + 0.5 * error[i] * stiffening
            + xf_cost.at(i, 0, *tf) * velocity[i]
            + rate(xf_cost, i, 0) * x[i]
    };
    (0..x.len()).map(of_state).sum::<f64>() + rate(end_cost, 0, 0)
}
