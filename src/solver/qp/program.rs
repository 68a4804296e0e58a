//! The problem on one mesh, as a quadratic program, and a point of an iteration on it.

use super::border::{Bordered, Unknown};
use super::riccati::Riccati;
use super::sweeps::Sweeps;
use crate::linalg::add_multiple;
use crate::solver::stages::constraints;
use crate::solver::stages::integrator::Integrator;
use crate::solver::stages::layout::{Layout, Place, Source, in_stage_size};
use crate::solver::stages::mesh::Mesh;
use crate::solver::stages::row::{Kind, Row};
use crate::solver::stages::stage::Stages;
use crate::solver::stages::stretch::{Heading, Stretch};
use crate::{Problem, Series};

pub(crate) struct Program {
    pub mesh: Mesh,
    pub layout: Layout,
    /// For each interval, how far along its outputs are taken.
    pub inner_points: Vec<f64>,
    pub rows: Vec<Row>,
    pub sweeps: Box<dyn Sweeps>,
    pub additions: Additions,
    pub has_fuel: bool,
}

/// What the solver adds to the problem. A plain one has none of it.
#[derive(Clone, Default)]
pub(crate) struct Additions {
    /// A weight on each free component of the start, and a further one on each control. Either list may be empty.
    pub start_damping: Vec<f64>,
    pub control_damping: Vec<f64>,
    /// The least that counts as the size of the cost, which may itself be zero.
    pub least_cost: f64,
    /// With this, the final time may be delayed along the heading, at a further cost of ½ curvature × delay².
    pub delay: Option<(Heading, f64)>,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Cost {
    /// With the additions, and without what the horizon costs by itself.
    pub value: f64,
    /// What errors in it are relative to. It is the value unless that has parts of both signs.
    pub magnitude: f64,
}

#[derive(Clone, Default)]
pub(crate) struct Point {
    pub trajectory: Series,
    /// Entry by entry: positive on an upper bound, negative on a lower one, and with the slope of any fuel.
    pub multipliers: Series,
    /// Just before each node. Empty until an iteration has ended.
    pub costate: Series,
}

impl Program {
    pub fn new(integrator: &mut Integrator, mesh: Mesh, additions: Additions) -> Self {
        #[inline(never)]
        fn sweeps<const N: usize, const M: usize>(
            integrator: &mut Integrator,
            mesh: &Mesh,
            layout: &Layout,
            inner: &[f64],
            damping: &[f64],
        ) -> Box<dyn Sweeps> {
            Box::new(Riccati::<N, M>::new(
                Stages::new(integrator, mesh, layout, inner, damping),
                layout.width,
            ))
        }
        let problem = integrator.problem;
        let layout = Layout::new(problem, mesh.shape);
        let inner_points = constraints::inner_points(problem, &mesh, &layout);
        let rows = constraints::rows(problem, integrator.timeline, &mesh, &layout, &inner_points);
        let mut sweeps = in_stage_size!(
            layout.states,
            layout.inputs(),
            sweeps(integrator, &mesh, &layout, &inner_points, &additions.control_damping)
        );
        let unknowns = border(problem, &layout, &rows, mesh.len(), &additions);
        if !unknowns.is_empty() {
            sweeps = Box::new(Bordered::new(sweeps, unknowns, layout.states, mesh.len() * layout.width));
        }
        Self { mesh, layout, inner_points, rows, sweeps, additions, has_fuel: !problem.fuel_cost.is_zero() }
    }

    pub fn zeros(&self) -> Series {
        Series::zeros(self.mesh.len() + 1, self.layout.width)
    }

    /// A trajectory with no multipliers.
    pub fn point(&self, trajectory: Series) -> Point {
        Point { trajectory, multipliers: self.zeros(), costate: Series::default() }
    }

    pub fn cost(&self, trajectory: &Series) -> Cost {
        let rows = if self.has_fuel { &self.rows[..] } else { &[] };
        let fuel: f64 = rows.iter().map(|row| row.price * trajectory.as_flat()[row.index()].abs()).sum();
        let [value, magnitude] = self.sweeps.cost(trajectory.as_flat());
        Cost { value: value + fuel, magnitude: magnitude + fuel + self.additions.least_cost }
    }

    /// The damping's weight on each entry.
    pub fn damping(&self) -> Series {
        let (layout, mut weights) = (&self.layout, self.zeros());
        weights[0][..self.additions.start_damping.len()].copy_from_slice(&self.additions.start_damping);
        for (k, interval) in self.mesh.intervals.iter().enumerate() {
            for (j, weight) in (0..layout.inputs()).zip(self.additions.control_damping.iter().cycle()) {
                weights[k][layout.first_input + j] = weight * interval.width / layout.shape.values() as f64;
            }
        }
        weights
    }

    /// The damping's share of the cost.
    pub fn damping_cost(&self, trajectory: &Series) -> f64 {
        if self.additions.start_damping.is_empty() {
            return 0.0;
        }
        self.damping()
            .as_flat()
            .iter()
            .zip(trajectory.as_flat())
            .map(|(weight, w)| 0.5 * weight * w * w)
            .sum()
    }

    /// How much later than the mesh a trajectory ends. The last node has no inputs, and holds it in their place.
    pub fn delay(&self, trajectory: &Series) -> f64 {
        trajectory[self.mesh.len()][self.layout.first_input]
    }

    pub fn heading(&self, trajectory: &Series) -> Heading {
        let (layout, last) = (&self.layout, self.mesh.len());
        let u = (0..layout.controls).map(|j| trajectory[last - 1][layout.control_columns(j)[1]]).collect();
        Heading { x: trajectory[last][..layout.states].to_vec(), u, normal: Vec::new() }
    }

    /// The same with its normal.
    pub fn next_heading(&self, problem: &Problem, point: &Point, sizes: &[f64]) -> Heading {
        let (heading, layout) = (self.heading(&point.trajectory), &self.layout);
        let Stretch { rates, .. } = Stretch::new(problem, layout, &self.rows, self.mesh.len(), &heading);
        let size = |index: usize| {
            layout
                .columns()
                .find(|(column, _)| *column == index % layout.width)
                .map_or(0.0, |(_, i)| sizes[i])
        };
        Heading {
            normal: rates
                .iter()
                .map(|&(index, _)| [point.multipliers.as_flat()[index], size(index)])
                .collect(),
            ..heading
        }
    }

    /// The slope in the final time of a point's cost, if it goes on as it is heading.
    pub fn slope_in_time(&self, problem: &Problem, point: &Point) -> f64 {
        Stretch::new(problem, &self.layout, &self.rows, self.mesh.len(), &self.heading(&point.trajectory))
            .slope(point.multipliers.as_flat())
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
        let Layout { first_input, controls, width, shape, .. } = self.layout;
        let (k, column, intervals) = (row.index() / width, row.index() % width, &self.mesh.intervals);
        let of_node = |k: usize| {
            let Some(before) = k.checked_sub(1) else {
                return (intervals[0].start, intervals[0].width / 6.0);
            };
            let after = intervals.get(k).map_or(0.0, |after| self.quadrature(k)[0] * after.width);
            (intervals[before].end, self.quadrature(before)[2] * intervals[before].width + after)
        };
        let of_input = |is_late: bool| {
            let share = intervals[k].width / shape.values() as f64;
            (intervals[k].start + share * if is_late { 1.5 } else { 0.5 }, share)
        };
        let (time, share) = match self.layout.place(row.index()) {
            None if column < first_input => of_node(k),
            None => of_input(column >= first_input + controls),
            Some(Place::Start) => of_node(k),
            Some(Place::End) => of_node(k + 1),
            Some(Place::Inner) => (
                intervals[k].start + self.inner_points[k] * intervals[k].width,
                self.quadrature(k)[1] * intervals[k].width,
            ),
            Some(place) => of_input(place == Place::Late),
        };
        (time, if row.kind == Kind::Point { self.mesh.horizon() } else { share })
    }

    fn quadrature(&self, interval: usize) -> [f64; 3] {
        constraints::quadrature(self.inner_points.get(interval).copied())
    }
}

/// The free components of the start, and the delay.
fn border(
    problem: &Problem,
    layout: &Layout,
    rows: &[Row],
    last: usize,
    additions: &Additions,
) -> Vec<Unknown> {
    let of_start = |i: usize| {
        let period = rows.iter().rfind(|row| layout.source(row.component()) == Source::Period(i));
        let shifts = period.map(|row| (row.index(), -1.0)).into_iter().collect();
        Unknown { index: i, price: 0.0, curvature: additions.start_damping[i], shifts }
    };
    let delay = additions.delay.as_ref().map(|(heading, curvature)| {
        let Stretch { price, rates } = Stretch::new(problem, layout, rows, last, heading);
        Unknown {
            index: last * layout.width + layout.first_input,
            price,
            curvature: *curvature,
            shifts: rates,
        }
    });
    (0..layout.states).filter(|&i| problem.is_start_free[i]).map(of_start).chain(delay).collect()
}

impl Point {
    pub fn is_finite(&self) -> bool {
        [&self.trajectory, &self.multipliers, &self.costate].iter().all(|series| series.is_finite())
    }
}
