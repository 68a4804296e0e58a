//! An outside opinion: Radau collocation as a quadratic program, solved by Clarabel. It reads the sample in its
//! well-scaled units, and shares no code with lqsplit.

use super::program::{Answer, Form, Program, Settings};
use super::radau::{self, NODES};
use super::sample::Sample;

const SETTINGS: Settings = Settings { gap: 1e-11, residual: 1e-11, regularisations: [1e-12, 1e-10, 1e-8] };

pub struct Optimum {
    pub cost: f64,
    /// Clarabel's duality gap, and what its residuals are worth.
    pub doubt: f64,
    /// At each time of the mesh.
    pub states: Vec<Vec<f64>>,
    program: Program,
    answer: Answer,
}

impl Optimum {
    /// The states after Clarabel has solved for its own error, if it can.
    pub fn refined_states(&self, sample: &Sample, peaks: &[f64]) -> Option<Vec<Vec<f64>>> {
        let error = self.program.around(&self.answer).solve(&SETTINGS)?.unknowns;
        let unknowns: Vec<f64> = self.answer.unknowns.iter().zip(error).map(|(x, error)| x + error).collect();
        Some(states_in(&unknowns, sample, peaks))
    }
}

fn states_in(unknowns: &[f64], sample: &Sample, peaks: &[f64]) -> Vec<Vec<f64>> {
    let states = |row: &[f64]| row[..sample.n].iter().zip(peaks).map(|(x, peak)| x * peak).collect();
    unknowns.chunks(3 * peaks.len()).map(states).collect()
}

/// The unknowns are the states and the controls at t0, and then at each interval's three nodes.
struct Collocation<'a> {
    sample: &'a Sample,
    mesh: &'a [f64],
    /// The cost is divided by this, so that the tolerances are relative.
    cost_unit: f64,
    /// The unit of each component.
    peaks: &'a [f64],
    program: Program,
}

/// `None` if Clarabel reaches no accurate optimum. `cost_unit` and `peaks` only scale the program.
pub fn solve(sample: &Sample, mesh: &[f64], cost_unit: f64, peaks: &[f64]) -> Option<Optimum> {
    let program = Program::new((3 * mesh.len() - 2) * (sample.n + sample.m));
    let mut collocation = Collocation { sample, mesh, cost_unit, peaks, program };
    collocation.add_cost();
    collocation.add_equations();
    collocation.add_bounds();
    let answer = collocation.program.clone().solve(&SETTINGS)?;
    Some(Optimum {
        cost: answer.cost * cost_unit,
        doubt: answer.doubt * cost_unit,
        states: states_in(&answer.unknowns, sample, peaks),
        program: collocation.program,
        answer,
    })
}

impl Collocation<'_> {
    fn index(&self, point: usize, component: usize) -> usize {
        point * (self.sample.n + self.sample.m) + component
    }

    /// The time of a point after t0, and the width of its interval.
    fn place(&self, point: usize) -> (f64, f64) {
        let (k, node) = ((point - 1) / 3, (point - 1) % 3);
        let width = self.mesh[k + 1] - self.mesh[k];
        (self.mesh[k] + NODES[node] * width, width)
    }

    fn last_point(&self) -> usize {
        3 * (self.mesh.len() - 1)
    }

    fn add_cost(&mut self) {
        let sample = self.sample;
        for point in 1..=self.last_point() {
            let (t, width) = self.place(point);
            for (i, row) in sample.weight.iter().enumerate() {
                for (j, weight) in row.iter().enumerate() {
                    self.add_product(width * radau::weight(2, (point - 1) % 3) * weight.at(t), point, [i, j]);
                }
            }
        }
        for (i, &weight) in sample.final_weight.iter().enumerate() {
            self.add_product(weight, self.last_point(), [i, i]);
        }
    }

    /// Adds ½ weight eᵢeⱼ. The mirror image must be added too.
    fn add_product(&mut self, weight: f64, point: usize, components: [usize; 2]) {
        let (t, weight) = (
            self.place(point).0,
            weight * self.peaks[components[0]] * self.peaks[components[1]] / self.cost_unit,
        );
        let [left, right] = components
            .map(|i| self.sample.reference.get(i).map_or(0.0, |signal| signal.at(t)) / self.peaks[i]);
        let [row, column] = components.map(|i| self.index(point, i));
        self.program.gradient[row] -= weight * right;
        if row <= column {
            self.program.hessian.add(row, column, weight);
        }
        self.program.constant += 0.5 * weight * left * right;
    }

    /// The same form on the scaled unknowns.
    fn scaled(&self, form: Form) -> Form {
        form.into_iter()
            .map(|(column, factor)| (column, factor * self.peaks[column % self.peaks.len()]))
            .collect()
    }

    fn add_equation(&mut self, form: Form, right: f64) {
        self.program.add_equation(self.scaled(form), right);
    }

    fn add_equations(&mut self) {
        let sample = self.sample;
        (0..sample.n + sample.m)
            .for_each(|i| self.add_equation(vec![(i, 1.0)], sample.x0.get(i).copied().unwrap_or(0.0)));
        for i in 0..sample.n {
            if let Some(target) = sample.xf[i] {
                self.add_equation(vec![(self.index(self.last_point(), i), 1.0)], target);
            }
            for point in 1..=self.last_point() {
                let ((t, width), start) = (self.place(point), (point - 1) / 3 * 3);
                let mut form: Form =
                    (0..4).map(|of| (self.index(start + of, i), radau::slope(point - start, of))).collect();
                form.extend(
                    sample.system[i]
                        .iter()
                        .enumerate()
                        .map(|(j, entry)| (self.index(point, j), -width * entry.at(t))),
                );
                self.add_equation(form, width * sample.drift[i].at(t));
            }
        }
    }

    fn add_bounds(&mut self) {
        for (point, i) in (1..=self.last_point())
            .flat_map(|point| (0..self.sample.bounds.len()).map(move |i| (point, i)))
            .collect::<Vec<_>>()
        {
            for (sign, limit) in [-1.0, 1.0].into_iter().zip(self.sample.limits(i, self.place(point).0)) {
                if let Some(limit) = limit {
                    self.program.add_at_most(self.scaled(vec![(self.index(point, i), sign)]), sign * limit);
                }
            }
        }
    }
}
