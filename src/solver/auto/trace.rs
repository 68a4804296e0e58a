//! The default method's iteration on one grid, step by step, for watching.

use super::curves;
use super::douglas_rachford::DouglasRachford;
use super::level::{Level, Point};
use super::metric::Start;
use super::scales::Scales;
use crate::{Problem, Series};

/// One iteration. Each series has a row of states and then controls for each time.
pub(crate) struct TraceStep {
    pub iterate: Series,
    pub boxed: Series,
    pub reflection: Series,
    pub projection: Series,
    pub residual: f64,
}

pub(crate) struct Trace {
    level: Level,
    scales: Scales,
    iteration: DouglasRachford,
    tolerance: f64,
    converged: bool,
}

impl Trace {
    /// A cold start. `None` if the sweeps break down on this grid.
    pub fn new(problem: &Problem, intervals: usize) -> Option<Self> {
        let mut level = Level::new(problem, intervals);
        let (scales, trajectory) = Scales::measure(&mut level)?;
        let start = Point { trajectory, multipliers: level.zeros() };
        let iteration = DouglasRachford::new(&level, &scales, start, Start::Cold);
        let tolerance = problem.settings.tolerance.unwrap_or(super::TOLERANCE);
        Some(Self { level, scales, iteration, tolerance, converged: false })
    }

    pub fn times(&self) -> &[f64] {
        &self.level.grid.times
    }

    pub fn has_converged(&self) -> bool {
        self.converged
    }

    /// `None` after convergence or a breakdown.
    pub fn step(&mut self) -> Option<TraceStep> {
        if self.converged {
            return None;
        }
        let [iterate, boxed, reflection] =
            [1.0, 0.0, -1.0].map(|side| self.at_nodes(&self.iteration.box_step_plus(&self.level, side)));
        let residual = self.iteration.iterate(&mut self.level, &self.scales, self.tolerance)?;
        self.converged = residual <= self.tolerance;
        let projection = self.at_nodes(&self.iteration.point.trajectory);
        Some(TraceStep { iterate, boxed, reflection, projection, residual })
    }

    fn at_nodes(&self, trajectory: &Series) -> Series {
        let layout = self.level.layout;
        let held = curves::columns(trajectory, layout.control_columns(), self.level.grid.intervals());
        let controls = curves::node_controls(&self.level, &held);
        let rows =
            trajectory.rows().zip(controls.rows()).flat_map(|(row, u)| row[..layout.states].iter().chain(u));
        Series::from_flat(layout.states + layout.controls, rows.copied().collect())
    }
}
