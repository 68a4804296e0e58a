//! The problem on one mesh, as a quadratic program, and a point of an iteration on it.

use super::riccati::Riccati;
use super::sweeps::Sweeps;
use crate::Series;
use crate::linalg::add_multiple;
use crate::solver::stages::constraints::{self, Kind, Row};
use crate::solver::stages::integrator::Integrator;
use crate::solver::stages::layout::{Layout, in_stage_size};
use crate::solver::stages::mesh::Mesh;
use crate::solver::stages::stage::Stages;

pub(crate) struct Program {
    pub mesh: Mesh,
    pub layout: Layout,
    /// For each interval, how far along its outputs are taken.
    pub inner_points: Vec<f64>,
    pub rows: Vec<Row>,
    pub sweeps: Box<dyn Sweeps>,
}

#[derive(Clone, Default)]
pub(crate) struct Point {
    pub trajectory: Series,
    /// Entry by entry: positive on an upper bound, negative on a lower one.
    pub multipliers: Series,
    /// Just before each node. Empty until an iteration has ended.
    pub costate: Series,
}

impl Program {
    pub fn new(integrator: &mut Integrator, mesh: Mesh) -> Self {
        #[inline(never)]
        fn sweeps<const N: usize, const M: usize>(
            integrator: &mut Integrator,
            mesh: &Mesh,
            layout: &Layout,
            inner: &[f64],
        ) -> Box<dyn Sweeps> {
            Box::new(Riccati::<N, M>::new(Stages::new(integrator, mesh, layout, inner), layout.width))
        }
        let layout = Layout::new(integrator.problem, mesh.shape);
        let inner_points = constraints::inner_points(integrator.problem, &mesh, &layout);
        Self {
            rows: constraints::rows(integrator.problem, integrator.timeline, &mesh, &layout, &inner_points),
            sweeps: in_stage_size!(
                layout.states,
                layout.inputs(),
                sweeps(integrator, &mesh, &layout, &inner_points)
            ),
            mesh,
            layout,
            inner_points,
        }
    }

    pub fn zeros(&self) -> Series {
        Series::zeros(self.mesh.len() + 1, self.layout.width)
    }

    /// A trajectory with no multipliers.
    pub fn point(&self, trajectory: Series) -> Point {
        Point { trajectory, multipliers: self.zeros(), costate: Series::default() }
    }

    pub fn cost(&self, trajectory: &Series) -> f64 {
        self.sweeps.cost(trajectory.as_flat())
    }

    /// Moves a trajectory by a multiple of a step.
    pub fn advance(&self, trajectory: &mut Series, step: &Series, length: f64) {
        add_multiple(trajectory.as_flat_mut(), length, step.as_flat());
        if !self.layout.outputs.is_empty() {
            self.sweeps.roll_out(trajectory.as_flat_mut(), &|_| true);
        }
    }

    /// The rows of the bounds, and then those of the end point.
    pub fn bounds_and_targets(&self) -> (&[Row], &[Row]) {
        let targets = self.rows.iter().rev().take_while(|row| row.kind == Kind::Target).count();
        self.rows.split_at(self.rows.len() - targets)
    }

    /// The places in `rows` of the rows just before and just after one, on the same component.
    pub fn neighbours(&self, place: usize) -> impl Iterator<Item = usize> {
        let is_alike = |&other: &usize| self.rows[other].component() == self.rows[place].component();
        [(0..place).rev().find(is_alike), (place + 1..self.rows.len()).find(is_alike)].into_iter().flatten()
    }

    /// The time at which a row holds, and the length of time that it stands for.
    pub fn time_of(&self, row: &Row) -> (f64, f64) {
        let Layout { first_input, first_output, controls, width, shape, .. } = self.layout;
        let (k, column, intervals) = (row.index() / width, row.index() % width, &self.mesh.intervals);
        if column < first_input {
            let after = intervals.get(k).map_or(0.0, |after| self.quadrature(k)[0] * after.width);
            (intervals[k - 1].end, self.quadrature(k - 1)[2] * intervals[k - 1].width + after)
        } else if column < first_output {
            let share = intervals[k].width / shape.values() as f64;
            (intervals[k].start + share * if column < first_input + controls { 0.5 } else { 1.5 }, share)
        } else {
            (
                intervals[k].start + self.inner_points[k] * intervals[k].width,
                self.quadrature(k)[1] * intervals[k].width,
            )
        }
    }

    fn quadrature(&self, interval: usize) -> [f64; 3] {
        constraints::quadrature(self.inner_points.get(interval).copied())
    }
}

impl Point {
    pub fn is_finite(&self) -> bool {
        [&self.trajectory, &self.multipliers, &self.costate].iter().all(|series| series.is_finite())
    }
}
