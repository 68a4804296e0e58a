//! The default method's iteration on one grid, step by step, for watching.

use super::level::{Solver, Timing};
use crate::problem::timeline::Timeline;
use crate::solver::progress::Tally;
use crate::solver::qp::douglas_rachford::DouglasRachford;
use crate::solver::qp::metric::Start;
use crate::solver::qp::program::Program;
use crate::solver::qp::scales::Scales;
use crate::solver::report::curves;
use crate::solver::stages::mesh::{Mesh, Shape};
use crate::solver::tuning::TOLERANCE;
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
    problem: Problem,
    timeline: Timeline,
    program: Program,
    scales: Scales,
    iteration: DouglasRachford,
    converged: bool,
}

impl Trace {
    /// A cold start. `None` if the sweeps break down on this grid.
    pub fn new(problem: &Problem, intervals: usize) -> Option<Self> {
        let timeline = Timeline::new(problem);
        let (mut silent, mesh) = (|_| (), Mesh::uniform(problem, intervals));
        let mut tally = Tally::new(0, &mut silent);
        let mut solver = Solver::new(problem, &timeline, Shape::Held, TOLERANCE, Timing::Fixed, &mut tally);
        let ((program, guess), scales) = (solver.measured(mesh)?, solver.scales?);
        let iteration = DouglasRachford::new(&program, &scales, program.point(guess), Start::Cold);
        Some(Self { problem: problem.clone(), timeline, program, scales, iteration, converged: false })
    }

    pub fn times(&self) -> Vec<f64> {
        self.program.mesh.times()
    }

    pub fn has_converged(&self) -> bool {
        self.converged
    }

    /// `None` after convergence or a breakdown.
    pub fn step(&mut self) -> Option<TraceStep> {
        (!self.converged).then_some(())?;
        let [iterate, boxed, reflection] =
            [1.0, 0.0, -1.0].map(|side| self.at_nodes(&self.iteration.box_step_plus(&self.program, side)));
        let tolerance = self.problem.settings.tolerance.unwrap_or(TOLERANCE);
        let residual = Some(self.iteration.iterate(&mut self.program, &self.scales, tolerance))
            .filter(|residual| residual.is_finite())?;
        self.converged = residual <= tolerance;
        Some(TraceStep {
            iterate,
            boxed,
            reflection,
            projection: self.at_nodes(self.iteration.trajectory()),
            residual,
        })
    }

    fn at_nodes(&self, trajectory: &Series) -> Series {
        let curves = curves::without_multipliers(&self.problem, &self.timeline, &self.program, trajectory);
        let values = curves.x.rows().zip(curves.u.rows()).flat_map(|(x, u)| x.iter().chain(u));
        Series::from_flat(curves.x.width() + curves.u.width(), values.copied().collect())
    }
}
