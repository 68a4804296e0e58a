//! The maximum principle integrated over one interval: the state forward, and then the costate backward.

use super::flow::mean;
use super::system::System;
use crate::linalg::{add_multiple, dot};
use crate::problem::timeline::{Cell, Timeline};
use crate::{Method, Problem, Series, Solution};

/// Measuring a state from its reference leaves rounding of that size, which this share of it covers among the terms.
const REFERENCE_ROUNDING: f64 = 1e-8;

pub(super) struct Interval<'a> {
    problem: &'a Problem,
    solution: &'a Solution,
    system: System<'a>,
    number: usize,
    pub span: Cell,
    /// z at the start.
    z: Vec<f64>,
    /// The gradient in z, at the start, of the interval's cost plus the costate times the state's end.
    gradient: Vec<f64>,
    scratch: Vec<f64>,
    /// The sum of the magnitudes of the terms in each state's change, and in each entry of the gradient.
    pub state_terms: Vec<f64>,
    gradient_terms: Vec<f64>,
    /// For each state and control, the sum of the magnitudes of the constraints' forces on it.
    constraint_terms: Vec<f64>,
}

impl<'a> Interval<'a> {
    pub fn new(
        problem: &'a Problem,
        timeline: &'a Timeline,
        solution: &'a Solution,
        with_cost: bool,
    ) -> Self {
        let system = System::new(problem, timeline, solution, with_cost);
        let [z, gradient, scratch, state_terms, gradient_terms, constraint_terms] =
            std::array::from_fn(|_| vec![0.0; system.size]);

        Self {
            problem,
            solution,
            system,
            number: 0,
            span: Cell::default(),
            z,
            gradient,
            scratch,
            state_terms,
            gradient_terms,
            constraint_terms,
        }
    }

    pub fn parts(&self) -> usize {
        self.system.parts
    }

    /// How many unknowns each control has on an interval.
    pub fn control_values(&self) -> usize {
        (self.system.one - self.problem.states()) / self.problem.controls()
    }

    /// Integrates interval k from this state. `control(j)` is at its start and at its end.
    pub fn forward(&mut self, k: usize, x: &[f64], control: &dyn Fn(usize) -> [f64; 2]) {
        let (start, end, n, m) =
            (self.solution.t[k], self.solution.t[k + 1], x.len(), self.problem.controls());
        (self.number, self.span) = (k, Cell { start, end, width: end - start });
        self.system.move_to(self.span);
        let z = &mut self.z;
        (0..n).for_each(|i| z[i] = x[i] - self.system.reference(i, 0.0));
        for j in 0..m {
            let [first, last] = control(j);
            z[n + j] = first;
            if self.system.one > n + m {
                z[n + m + j] = (last - first) / (end - start);
            }
        }
        z[self.system.one..][..self.system.data.len()].copy_from_slice(&self.system.data);
    }

    /// One state after so many parts, of which there is at least one.
    #[inline]
    pub fn state(&self, parts: usize, i: usize) -> f64 {
        let change = dot(&self.system.flows[parts - 1].change[i], &self.z);
        self.z[i] + change + self.system.reference(i, parts as f64 / self.parts() as f64)
    }

    /// The time so far along.
    pub fn time(&self, along: f64) -> f64 {
        self.span.time(along, self.problem.tf - self.problem.t0)
    }

    /// How far along the start, the inner time and the end are.
    pub fn shares(&self) -> [f64; 3] {
        [0.0, self.inner_part().unwrap_or(0) as f64 / self.parts() as f64, 1.0]
    }

    /// One constraint's value after so many parts.
    pub fn constraint(&self, which: usize, parts: usize) -> f64 {
        let (n, m, along) =
            (self.problem.states(), self.problem.controls(), parts as f64 / self.parts() as f64);
        let term = |on: usize| match self.problem.constraint_factor(which, on, self.time(along)) {
            0.0 => 0.0,
            factor if on >= n && self.control_values() > 1 => {
                factor * (self.z[on] + self.z[on + m] * along * self.span.width)
            }
            factor if on >= n => factor * self.z[on],
            factor if parts == 0 => factor * (self.z[on] + self.system.reference(on, 0.0)),
            factor => factor * self.state(parts, on),
        };
        (0..n + m).map(term).sum()
    }

    /// The part that the interval's inner time ends, if it has one.
    pub fn inner_part(&self) -> Option<usize> {
        let time = self.solution.discrete.inner_times.get(self.number)?;
        Some(
            (((time - self.span.start) / self.span.width * self.parts() as f64).round() as usize)
                .clamp(1, self.parts()),
        )
    }

    /// Integrates the costate from the end, through its jumps at the inner time and the constraints' atoms. Returns
    /// the interval's cost, without the fuel.
    pub fn backward(&mut self, costate: &[f64], inner_jumps: &Series, atoms: &Series) -> f64 {
        let (flows, inner) = (&self.system.flows, self.inner_part());
        let whole = &flows[flows.len() - 1];
        self.gradient.fill(0.0);
        self.gradient.iter_mut().zip(whole.cost.rows()).for_each(|(slope, row)| *slope = dot(row, &self.z));
        let cost = 0.5 * dot(&self.gradient, &self.z);
        let jumps = inner.map(|part| (&flows[part - 1], &inner_jumps[self.number]));
        for (flow, prices) in [(whole, costate)].into_iter().chain(jumps) {
            for (i, &price) in prices.iter().enumerate() {
                add_multiple(&mut self.gradient, price, &flow.change[i]);
                self.gradient[i] += price;
            }
        }
        if !self.problem.constraints.is_empty() {
            self.add_atoms(&atoms[self.number]);
        }
        cost + self.system.reference_cost
    }

    fn add_atoms(&mut self, atoms: &[f64]) {
        let (n, m) = (self.problem.states(), self.problem.controls());
        let parts = [0, self.inner_part().unwrap_or(0), self.parts()];
        self.constraint_terms.fill(0.0);
        for (place, &atom) in atoms.iter().enumerate().filter(|(_, atom)| **atom != 0.0) {
            let (part, along) = (parts[place % 3], self.shares()[place % 3]);
            for on in 0..n + m {
                let force = atom * self.problem.constraint_factor(place / 3, on, self.time(along));
                self.gradient[on] += force;
                self.constraint_terms[on] += force.abs();
                if on < n && part > 0 {
                    add_multiple(&mut self.gradient, force, &self.system.flows[part - 1].change[on]);
                } else if on >= n && self.control_values() > 1 {
                    self.gradient[on + m] += force * along * self.span.width;
                }
            }
        }
    }

    /// The price of the magnitude of each of a control's unknowns.
    pub fn fuel_prices(&self, j: usize) -> [f64; 2] {
        let (fuel, is_sloped) = (&self.problem.fuel_cost, self.control_values() > 1);
        let moment = |power: i32| match fuel.constant(j, 0) {
            Some(rate) => rate / f64::from(1 + power),
            None => mean(&|along| along.powi(power) * fuel.at(j, 0, self.time(along))),
        };
        let late = if is_sloped { moment(1) } else { 0.0 };
        [moment(0) - late, late].map(|share| share * self.span.width)
    }

    /// The costate at the start.
    pub fn costate(&self, i: usize) -> f64 {
        self.gradient[i]
    }

    /// ∫ λᵀc, for a costate with no running cost.
    pub fn drift_work(&self) -> f64 {
        dot(&self.gradient[self.system.one..], &self.system.data)
    }

    /// ∫ ∂H/∂u against the weight of each of a control's unknowns: the one at the start, and the one at the end.
    pub fn control_slopes(&self, j: usize) -> [f64; 2] {
        let (n, m) = (self.problem.states(), self.problem.controls());
        let late = if self.control_values() > 1 { self.gradient[n + m + j] / self.span.width } else { 0.0 };
        [self.gradient[n + j] - late, late]
    }

    /// The limits of those unknowns: where the polynomial of the control's shape that is closest to the bound ends.
    pub fn control_limits(&self, j: usize) -> [[f64; 2]; 2] {
        let Cell { start, width, .. } = self.span;
        [&self.problem.u_min, &self.problem.u_max].map(|bound| {
            match (bound.constant(j, 0), self.control_values()) {
                (Some(limit), _) => [limit; 2],
                (None, 1) if self.solution.method == Method::Paper => [bound.at(j, 0, start); 2],
                (None, 1) => [bound.at(j, 0, self.span.middle()); 2],
                _ => {
                    let root = 3.0_f64.sqrt();
                    let [early, late] =
                        [3.0 - root, 3.0 + root].map(|sixths| bound.at(j, 0, start + width * sixths / 6.0));
                    [-root, root].map(|reach| 0.5 * (early + late + reach * (late - early)))
                }
            }
        })
    }

    /// A low estimate of the cost's second derivative in one of those unknowns.
    pub fn control_curvature(&self, j: usize) -> f64 {
        let (column, parts) = (self.problem.states() + j, self.parts() as f64);
        parts * self.system.flows[0].cost[column][column] / self.control_values().pow(2) as f64
    }

    /// Finds the size of the terms, for states, controls and a costate of these sizes.
    pub fn weigh_terms(&mut self, x: &[f64], u: &[f64], costate: &[f64]) {
        let (flow, sizes, parts) = (&self.system.flows[0], &mut self.scratch, self.system.parts as f64);
        sizes.iter_mut().zip(&self.z).for_each(|(size, z)| *size = z.abs());
        x.iter().enumerate().for_each(|(i, x)| sizes[i] = x + self.system.reference(i, 0.0).abs());
        sizes[x.len()..][..u.len()].copy_from_slice(u);
        let sum = |row: &[f64]| {
            parts * row.iter().zip(sizes.iter()).map(|(entry, size)| entry.abs() * size).sum::<f64>()
        };
        (0..x.len()).for_each(|i| {
            self.state_terms[i] =
                sum(&flow.change[i]) + REFERENCE_ROUNDING * self.system.reference(i, 0.0).abs()
        });
        for j in 0..x.len() + u.len() {
            let forces = costate.iter().zip(&self.constraint_terms);
            let carried: f64 =
                flow.change.rows().zip(forces).map(|(row, (own, added))| row[j].abs() * (own + added)).sum();
            self.gradient_terms[j] = sum(&flow.cost[j]) + parts * carried + self.constraint_terms[j];
        }
    }

    /// States are counted first, and then controls.
    pub fn gradient_terms(&self, component: usize) -> f64 {
        self.gradient_terms[component]
    }
}

/// One control at the start and at the end of interval k.
pub(super) fn control_ends(solution: &Solution, k: usize, j: usize) -> [f64; 2] {
    let (mean, slopes) = (solution.discrete.held_controls[k][j], &solution.discrete.control_slopes);
    let rise = if slopes.is_empty() { 0.0 } else { 0.5 * slopes[k][j] * (solution.t[k + 1] - solution.t[k]) };
    [mean - rise, mean + rise]
}
