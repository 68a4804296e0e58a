//! Radau collocation of a problem without fuel on one mesh, solved by Clarabel.

use super::problem::{Constraint, Cost, General, When};
use crate::random::program::{Form, Program, Settings};
use crate::random::radau::{self, NODES};
use crate::random::signal::Signal;
use crate::support::peak;

/// Without weights the matrix has zeros on its diagonal, and needs the regularisation that Clarabel has by default.
const SETTINGS: Settings = Settings { gap: 1e-9, residual: 1e-10, regularisations: [1e-8, 1e-7, 1e-10] };

/// What the unknowns and the cost are divided by.
#[derive(Clone)]
pub struct Scales {
    pub peaks: Vec<f64>,
    pub cost: f64,
}

pub struct Collocated {
    pub cost: f64,
    pub doubt: f64,
    /// The states and the controls at t0, and then at each interval's three nodes.
    pub points: Vec<Vec<f64>>,
    /// Each inequality that holds at all times, with the mass of its multiplier at each node.
    pub ceilings: Vec<(Constraint, Vec<f64>)>,
    /// The sizes of this optimum.
    pub scales: Scales,
}

/// The mesh has to hold the time of every waypoint. `None` if Clarabel reaches no accurate optimum.
pub fn solve(problem: &General, mesh: &[f64], scales: &Scales) -> Option<Collocated> {
    let (width, last) = (problem.width(), 3 * (mesh.len() - 1));
    let mut times = vec![(0.0, 0.0)];
    for ends in mesh.windows(2) {
        let step = ends[1] - ends[0];
        times.extend((0..3).map(|node| (ends[0] + NODES[node] * step, step * radau::weight(2, node))));
    }
    let mut builder =
        Builder { problem, mesh, times: &times, scales, program: Program::new((last + 1) * width) };
    builder.add_cost();
    builder.add_dynamics();
    let (equalities, inequalities): (Vec<_>, Vec<_>) =
        problem.conditions().into_iter().partition(Constraint::is_equality);
    for equality in &equalities {
        for point in builder.points(equality.when) {
            let form = builder.form(&equality.form, point);
            builder.program.add_equation(form, equality.ceiling(times[point].0));
        }
    }
    let (always, others): (Vec<_>, Vec<_>) =
        inequalities.iter().flat_map(Constraint::ceilings).partition(|ceiling| ceiling.when == When::Always);
    // The start is no node, and a free one has to keep the constraints on the states too.
    let binds_start = |ceiling: &&Constraint| {
        let has = |i: usize| !ceiling.form[i].is_zero();
        !(problem.base.n..width).any(has) && (0..problem.base.n).any(|i| has(i) && problem.free_start[i])
    };
    always.iter().chain(&others).for_each(|ceiling| builder.add_ceiling(ceiling, ceiling.when));
    always.iter().filter(binds_start).for_each(|ceiling| builder.add_ceiling(ceiling, When::At(0.0)));

    let answer = builder.program.solve(&SETTINGS)?;
    let unscaled =
        |point: &[f64]| point.iter().zip(&scales.peaks).map(|(value, peak)| value * peak).collect();
    let points: Vec<Vec<f64>> = answer.unknowns.chunks(width).map(unscaled).collect();
    let masses =
        answer.multipliers.chunks(last).map(|masses| masses.iter().map(|mass| mass * scales.cost).collect());
    let mut cost = Cost::default();
    times
        .iter()
        .zip(&points)
        .for_each(|(&(t, weight), point)| cost.add(weight, problem.running_terms(t, point)));
    cost.add(1.0, problem.final_terms(&points[last]));
    let peaks = (0..width).map(|i| peak(points.iter().map(|point| point[i])).max(0.1)).collect();
    Some(Collocated {
        cost: cost.total,
        doubt: answer.doubt * scales.cost,
        ceilings: always.into_iter().zip(masses).collect(),
        scales: Scales { peaks, cost: cost.scale() },
        points,
    })
}

struct Builder<'a> {
    problem: &'a General,
    mesh: &'a [f64],
    /// Each point's time, and its weight in an integral.
    times: &'a [(f64, f64)],
    scales: &'a Scales,
    program: Program,
}

impl Builder<'_> {
    fn term(&self, point: usize, component: usize, factor: f64) -> (usize, f64) {
        (point * self.problem.width() + component, factor * self.scales.peaks[component])
    }

    fn form(&self, factors: &[Signal], point: usize) -> Form {
        factors
            .iter()
            .enumerate()
            .map(|(i, factor)| self.term(point, i, factor.at(self.times[point].0)))
            .collect()
    }

    fn points(&self, when: When) -> std::ops::Range<usize> {
        let Some(time) = self.problem.time(when) else { return 1..self.times.len() };
        let point = 3 * self.mesh.iter().position(|&t| t == time).unwrap();
        point..point + 1
    }

    fn add_ceiling(&mut self, ceiling: &Constraint, when: When) {
        for point in self.points(when) {
            self.program.add_at_most(self.form(&ceiling.form, point), ceiling.ceiling(self.times[point].0));
        }
    }

    /// Constants are left out, since the cost is summed afresh from the optimum.
    fn add_cost(&mut self) {
        let (problem, last) = (self.problem, self.times.len() - 1);
        for (point, &(t, weight)) in self.times.iter().enumerate() {
            for (i, row) in problem.base.weight.iter().enumerate() {
                self.add_price(point, i, weight * problem.linear[i].at(t));
                row.iter()
                    .enumerate()
                    .for_each(|(j, entry)| self.add_product(point, [i, j], weight * entry.at(t)));
            }
        }
        for i in 0..problem.base.n {
            self.add_price(last, i, problem.final_linear[i]);
            self.add_product(last, [i, i], problem.base.final_weight[i]);
        }
    }

    fn add_price(&mut self, point: usize, component: usize, price: f64) {
        let (index, factor) = self.term(point, component, price / self.scales.cost);
        self.program.gradient[index] += factor;
    }

    /// Adds ½ weight eᵢeⱼ. The mirror image must be added too.
    fn add_product(&mut self, point: usize, [i, j]: [usize; 2], weight: f64) {
        let reference =
            self.problem.base.reference.get(j).map_or(0.0, |signal| signal.at(self.times[point].0));
        self.add_price(point, i, -weight * reference);
        let [(row, left), (column, right)] = [i, j].map(|component| self.term(point, component, 1.0));
        if row <= column {
            self.program.hessian.add(row, column, weight * left * right / self.scales.cost);
        }
    }

    fn add_dynamics(&mut self) {
        let (base, last) = (&self.problem.base, self.times.len() - 1);
        // The controls at t0 are in no other row.
        (base.n..base.n + base.m).for_each(|j| self.program.add_equation(vec![(j, 1.0)], 0.0));
        for (point, i) in (1..=last).flat_map(|point| (0..base.n).map(move |i| (point, i))) {
            let k = (point - 1) / 3;
            let step = self.mesh[k + 1] - self.mesh[k];
            let mut form = self.form(&base.system[i], point);
            form.extend((0..4).map(|of| self.term(3 * k + of, i, -radau::slope(point - 3 * k, of) / step)));
            self.program.add_equation(form, -base.drift[i].at(self.times[point].0));
        }
        for i in (0..base.n).filter(|_| self.problem.periodic) {
            self.program.add_equation(vec![self.term(0, i, 1.0), self.term(last, i, -1.0)], 0.0);
        }
    }
}
