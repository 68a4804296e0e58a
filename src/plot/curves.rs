//! A solution turned into curves, once, so that drawing it again costs nothing that grows with the grid.

use std::rc::Rc;

use super::range::Range;
use super::text::number;
use super::trace::{Column, Trace};
use crate::{ActiveInterval, Conflict, PointMass, Series, Side, Solution, Stage, Status};

#[derive(Debug, Default)]
pub(crate) struct Curves {
    pub status: Status,
    pub cost: Option<f64>,
    cost_digits: usize,
    pub states: Vec<Trace>,
    pub controls: Vec<Trace>,
    /// With a vertical jump at each point mass.
    pub costates: Vec<Trace>,
    lower_densities: Vec<Trace>,
    upper_densities: Vec<Trace>,
    pub masses: Vec<PointMass>,
    pub active: Vec<ActiveInterval>,
    pub conflicts: Vec<Conflict>,
    /// Against the iteration, counted from 1.
    pub residuals: Trace,
    pub stages: Vec<Stage>,
}

impl Curves {
    pub fn new(solution: Solution) -> Self {
        let (cost_digits, times) = (solution.cost_digits(), Column::new(solution.t));
        let traces = |series: &Series| -> Vec<Trace> {
            let width = if series.is_empty() { 0 } else { series.width() };
            (0..width).map(|index| Trace::graph(Rc::clone(&times), series.column(index).collect())).collect()
        };
        let masses = solution.multipliers.point_masses;
        let mut costates = traces(&solution.costate);
        for (index, costate) in costates.iter_mut().enumerate() {
            let own: Vec<&PointMass> = masses.iter().filter(|mass| mass.index == index).collect();
            if !own.is_empty() {
                *costate = with_jumps(costate, &own);
            }
        }
        let iterations = (1..=solution.residuals.len()).map(|iteration| iteration as f64).collect();
        Self {
            status: solution.status,
            cost: solution.cost,
            cost_digits,
            states: traces(&solution.x),
            controls: traces(&solution.u),
            costates,
            lower_densities: traces(&solution.multipliers.lower),
            upper_densities: traces(&solution.multipliers.upper),
            masses,
            active: solution.active_intervals,
            conflicts: solution.infeasibility.map(|reason| reason.conflicts).unwrap_or_default(),
            residuals: Trace::graph(Column::new(iterations), solution.residuals),
            stages: solution.steps.stages,
        }
    }

    pub fn densities(&self, side: Side) -> &[Trace] {
        match side {
            Side::Lower => &self.lower_densities,
            Side::Upper => &self.upper_densities,
        }
    }

    /// How the solve ended, for an image that will be seen without the page.
    pub fn outcome(&self) -> String {
        let cost =
            self.cost.map_or(String::new(), |cost| format!(" Cost {}.", number(cost, self.cost_digits)));
        match self.status {
            Status::Solved => format!("Solved.{cost}"),
            Status::Infeasible => {
                "Infeasible: no trajectory meets the constraints. The closest is shown.".to_owned()
            }
            Status::IterationLimit => {
                format!("Stopped at the iteration limit, so not known to be optimal.{cost}")
            }
            Status::Unbounded => "Unbounded: the cost falls for ever in the direction shown.".to_owned(),
            Status::NumericalFailure => "Numerical failure: these curves are not a solution.".to_owned(),
        }
    }

    /// The largest size of one state.
    pub fn state_size(&self, index: usize) -> f64 {
        self.states.get(index).map_or(0.0, |state| state.extent(Range::ALL).magnitude())
    }
}

/// Replaces the rows over which the grid spreads each jump by a vertical step at the mass's time. The step
/// runs between the curve's own values on either side, so it shows the jump that was computed.
fn with_jumps(costate: &Trace, masses: &[&PointMass]) -> Trace {
    let Some(end) = costate.len().checked_sub(1) else { return costate.clone() };
    let mut points: Vec<[f64; 2]> = Vec::with_capacity(end + 3);
    let mut next_row = 0;
    for mass in masses {
        let [first, last] = mass.rows;
        if first < next_row || last < first || last > end {
            continue;
        }
        let (before, after) = (costate.point(first.saturating_sub(1)), costate.point((last + 1).min(end)));
        let time = Range::new(points.last().map_or(before[0], |point| point[0].max(before[0])), after[0])
            .clamp(mass.time);
        points.extend((next_row..first).map(|row| costate.point(row)));
        points.extend([[time, before[1]], [time, after[1]]]);
        next_row = last + 1;
    }
    points.extend((next_row..=end).map(|row| costate.point(row)));
    let (times, values) = points.into_iter().map(|[time, value]| (time, value)).unzip();
    Trace::graph(Column::new(times), values)
}
