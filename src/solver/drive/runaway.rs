//! An unstable plant that its bounded controls cannot hold.

use crate::Series;
use crate::solver::qp::program::{Point, Program};
use crate::solver::qp::sweeps::Objective;
use crate::solver::stages::row::Kind;
use crate::{Side, Solution, Variable};

/// A state has run away when it is this many times as far from its start as it ever goes without the bounds.
const FAR: f64 = 20.0;
/// A weight beside which any cost is nothing, and whose square does not overflow.
const RIGID: f64 = 1e140;

#[derive(Clone, Copy)]
pub(super) struct Runaway {
    pub state: usize,
    /// The bound on which a control spends the most time.
    pub bound: (Variable, usize, Side),
}

impl Runaway {
    /// Whether the closest trajectory of an infeasible result breaks this bound.
    pub fn is_in_conflict(&self, solution: &Solution) -> bool {
        let mut conflicts = solution.infeasibility.iter().flat_map(|why| &why.conflicts);
        conflicts.any(|conflict| (conflict.variable, conflict.index, conflict.side) == self.bound)
    }

    /// Judges a trajectory of an unstable plant against the optimum without bounds, whose sizes are `unbounded`.
    pub fn of(program: &Program, trajectory: &Series, unbounded: &[f64]) -> Option<Self> {
        let (n, last) = (program.layout.states, program.mesh.len());
        let growth = |i: usize| {
            let late = trajectory.column(i).skip(last - last / 8).map(|x| (x - trajectory[0][i]).abs());
            late.fold(0.0, |most, far| if far.is_nan() { f64::INFINITY } else { far.max(most) })
                / unbounded[i]
        };
        let state =
            (0..n).rev().max_by(|&a, &b| growth(a).total_cmp(&growth(b))).filter(|&i| growth(i) > FAR)?;
        let mut times = vec![0.0; 2 * program.layout.controls];
        for row in program.rows.iter().filter(|row| row.kind == Kind::Control) {
            let value = trajectory.as_flat()[row.index()];
            for (side, limit) in [row.lower, row.upper].into_iter().enumerate() {
                if (value - limit).abs() <= 1e-6 * limit.abs().max(unbounded[row.component()])
                    && limit.is_finite()
                {
                    times[2 * (row.component() - n) + side] += program.time_of(row).1;
                }
            }
        }
        let longest = (0..times.len())
            .max_by(|&a, &b| times[a].total_cmp(&times[b]))
            .filter(|&place| times[place] > 0.0)?;
        Some(Self {
            state,
            bound: (Variable::Control, longest / 2, if longest % 2 == 0 { Side::Lower } else { Side::Upper }),
        })
    }
}

/// A start from a trajectory that has run away, with the multipliers that hold its saturated controls where they are.
/// Those can be 1e40 times the unbounded problem's, too far for any iteration to climb.
pub(super) fn start(program: &mut Program, trajectory: Series) -> Option<Point> {
    let (mut point, mut weights, mut step) = (program.point(trajectory), program.zeros(), program.zeros());
    for row in &program.rows {
        let value = point.trajectory.as_flat()[row.index()];
        match row.kind {
            Kind::Control if value == row.lower || value == row.upper => {
                weights.as_flat_mut()[row.index()] = RIGID
            }
            _ => (value == row.clip(value)).then_some(())?,
        }
    }
    program.sweeps.factor(weights.as_flat(), Objective::Cost);
    program.sweeps.step(point.trajectory.as_flat(), point.multipliers.as_flat(), step.as_flat_mut());
    for row in &program.rows {
        let multiplier = weights.as_flat()[row.index()] * step.as_flat()[row.index()];
        point.multipliers.as_flat_mut()[row.index()] =
            if row.limit(multiplier).is_finite() { multiplier } else { 0.0 };
    }
    point.is_finite().then_some(point)
}
