//! The optimum that needs no control and costs nothing. Iterating towards it would leave curves that are all
//! rounding, and a plot would magnify them.

use crate::linalg::{dot, larger};
use crate::solver::qp::program::{Point, Program};
use crate::{Problem, Series};

const ROUNDING: f64 = 1e-11;

/// `None` unless the motion without control is the optimum.
pub(super) fn optimum(problem: &Problem, program: &Program) -> Option<Point> {
    (!problem.has_linear_cost() && program.additions.delay.is_none()).then_some(())?;
    let n = problem.states();
    let is_weighted =
        |i: usize, t: f64| problem.q.at(i, i, t) != 0.0 || (t == problem.tf && problem.qf.at(i, i, t) != 0.0);
    let is_on_reference = |t: f64, x: &[f64], sizes: &[f64]| {
        (0..n).all(|i| !is_weighted(i, t) || (x[i] - problem.x_ref.at(i, 0, t)).abs() <= ROUNDING * sizes[i])
    };
    let start_size: Vec<f64> = problem.x0.iter().map(|x| x.abs() + 1e-300).collect();
    (problem.x_ref.varies() || is_on_reference(problem.t0, &problem.x0, &start_size)).then_some(())?;
    let mut trajectory = program.zeros();
    trajectory[0][..n].copy_from_slice(&problem.x0);
    program.sweeps.roll_out(trajectory.as_flat_mut(), &|_| false);
    let mut peaks = vec![1e-300; program.layout.components()];
    (0..n).for_each(|i| peaks[i] = larger(peaks[i], trajectory.peak(i)));
    for (component, levers) in (n + problem.controls()..).zip(&program.layout.levers) {
        peaks[component] += dot(levers, &peaks);
    }
    let values = trajectory.as_flat();
    let is_optimal = program.rows.iter().all(|row| {
        (values[row.index()] - row.clip(values[row.index()])).abs() <= ROUNDING * peaks[row.component()]
    }) && program
        .mesh
        .times()
        .into_iter()
        .zip(trajectory.rows())
        .all(|(t, x)| is_on_reference(t, x, &peaks));
    (is_optimal && trajectory.is_finite())
        .then(|| Point { costate: Series::zeros(trajectory.len(), n), ..program.point(trajectory) })
}
