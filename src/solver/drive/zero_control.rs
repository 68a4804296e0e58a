//! The optimum that needs no control and costs nothing. Iterating towards it would leave curves that are all
//! rounding, and a plot would magnify them.

use crate::linalg::{dot, larger};
use crate::solver::qp::program::{Point, Program};
use crate::solver::qp::scales::Scales;
use crate::solver::qp::sweeps::Objective;
use crate::solver::tuning::RIGID;
use crate::{Problem, Series};

const ROUNDING: f64 = 1e-11;

/// `None` unless the motion without control is the optimum.
pub(super) fn optimum(problem: &Problem, program: &mut Program, scales: &Scales) -> Option<Point> {
    (!problem.has_linear_cost() && program.additions.delay.is_none()).then_some(())?;
    let n = problem.states();
    let is_weighted =
        |i: usize, t: f64| problem.q.at(i, i, t) != 0.0 || (t == problem.tf && problem.qf.at(i, i, t) != 0.0);
    let is_on_reference = |t: f64, x: &[f64], sizes: &[f64]| {
        (0..n).all(|i| !is_weighted(i, t) || (x[i] - problem.x_ref.at(i, 0, t)).abs() <= ROUNDING * sizes[i])
    };
    let start = if problem.is_start_free.contains(&true) {
        best_start(program, scales, &problem.x0)
    } else {
        problem.x0.clone()
    };
    let start_size: Vec<f64> = start.iter().map(|x| x.abs() + 1e-300).collect();
    (problem.x_ref.varies() || is_on_reference(problem.t0, &start, &start_size)).then_some(())?;
    let mut trajectory = program.zeros();
    trajectory[0][..n].copy_from_slice(&start);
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

/// The start from which the motion without control best meets the equalities and the reference.
fn best_start(program: &mut Program, scales: &Scales, given: &[f64]) -> Vec<f64> {
    let (layout, n) = (&program.layout, given.len());
    let (mut weights, mut trajectory, mut step) = (program.zeros(), program.zeros(), program.zeros());
    let rigid = |component: usize| RIGID * scales.energy / scales.typical[component].powi(2);
    for (column, component) in layout.columns().skip(n).take(layout.inputs()) {
        (0..program.mesh.len()).for_each(|k| weights[k][column] = RIGID * rigid(component));
    }
    let equalities = || program.rows.iter().filter(|row| row.lower == row.upper);
    equalities().for_each(|row| weights.as_flat_mut()[row.index()] += rigid(row.component()));
    program.sweeps.factor(weights.as_flat(), Objective::Cost);
    trajectory[0][..n].copy_from_slice(given);
    program.sweeps.roll_out(trajectory.as_flat_mut(), &|_| false);
    // Each step is damped about the last start, so the damping leaves no bias.
    for _ in 0..3 {
        let mut gradient = program.zeros();
        for row in equalities() {
            let i = row.index();
            gradient.as_flat_mut()[i] = weights.as_flat()[i] * (trajectory.as_flat()[i] - row.lower);
        }
        (0..n).for_each(|i| gradient[0][i] -= program.additions.start_damping[i] * trajectory[0][i]);
        program.sweeps.step(trajectory.as_flat(), gradient.as_flat(), step.as_flat_mut());
        program.advance(&mut trajectory, &step, 1.0);
    }
    let is_rounding = |i: usize| (trajectory[0][i] - given[i]).abs() <= ROUNDING * scales.typical[i];
    (0..n).map(|i| if is_rounding(i) { given[i] } else { trajectory[0][i] }).collect()
}
