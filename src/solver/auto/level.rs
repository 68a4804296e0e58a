//! The problem on one grid, and a point of the iteration on it.

use super::bounds::{Channel, channels};
use super::dynamics::{Dynamics, discretise};
use super::grid::{Grid, Layout};
use crate::{Problem, Series};

pub(super) struct Level {
    pub grid: Grid,
    pub layout: Layout,
    pub channels: Vec<Channel>,
    pub target: Vec<Option<f64>>,
    pub dynamics: Box<dyn Dynamics>,
}

/// A trajectory and, entry by entry, its multipliers: positive on an upper bound, negative on a lower one.
#[derive(Clone)]
pub(super) struct Point {
    pub trajectory: Series,
    pub multipliers: Series,
}

impl Point {
    pub fn is_finite(&self) -> bool {
        self.trajectory.as_flat().iter().chain(self.multipliers.as_flat()).all(|value| value.is_finite())
    }
}

impl Level {
    pub fn new(problem: &Problem, intervals: usize) -> Self {
        let (grid, layout) = (Grid::new(problem, intervals), Layout::new(problem));
        Self {
            channels: channels(problem, &grid, layout),
            dynamics: discretise(problem, &grid),
            target: problem.xf.clone(),
            grid,
            layout,
        }
    }

    pub fn zeros(&self) -> Series {
        Series::zeros(self.grid.times.len(), self.layout.width)
    }

    pub fn cost(&self, trajectory: &Series) -> f64 {
        self.dynamics.cost(trajectory.as_flat())
    }

    /// What the Lagrangian adds to the cost. Near the optimum, the sum's error is the square of the cost's.
    pub fn work_on_bounds(&self, point: &Point) -> f64 {
        let (trajectory, multipliers) = (point.trajectory.as_flat(), point.multipliers.as_flat());
        let mut work = 0.0;
        for channel in &self.channels {
            channel.for_each(|i, limits| {
                if multipliers[i] != 0.0 {
                    work += multipliers[i] * (trajectory[i] - limits[usize::from(multipliers[i] > 0.0)]);
                }
            });
        }
        work
    }

    /// Whether no entry is further outside its bounds than `tolerance` times its column's size.
    pub fn fits_box(&self, trajectory: &Series, sizes: &[f64], tolerance: f64) -> bool {
        self.channels.iter().all(|channel| {
            channel.rows.clone().all(|row| {
                let value = trajectory[row][channel.column];
                (value - channel.clip(row, value)).abs() <= tolerance * sizes[channel.column]
            })
        })
    }

    /// How far each state ends from its target; zero where the end is free.
    pub fn end_miss<'a>(&'a self, trajectory: &'a Series) -> impl Iterator<Item = f64> + 'a {
        let end = &trajectory[self.grid.intervals()];
        self.target.iter().zip(end).map(|(target, end)| target.map_or(0.0, |target| end - target))
    }

    /// The largest miss of the end point, relative to each state's size.
    pub fn end_residual(&self, trajectory: &Series, sizes: &[f64]) -> f64 {
        self.end_miss(trajectory).zip(sizes).fold(0.0, |worst, (miss, size)| larger(worst, miss.abs() / size))
    }
}

/// The larger of two residuals. NaN wins, so that it never passes for convergence.
#[inline(always)]
pub(super) fn larger(a: f64, b: f64) -> f64 {
    if b > a || b.is_nan() { b } else { a }
}

/// Moves a trajectory by a multiple of a step.
pub(super) fn advance(trajectory: &mut Series, step: &Series, length: f64) {
    trajectory.as_flat_mut().iter_mut().zip(step.as_flat()).for_each(|(value, step)| *value += length * step);
}
