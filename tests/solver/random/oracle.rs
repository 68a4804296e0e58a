//! An outside opinion: Radau collocation as a quadratic program, solved by Clarabel. It reads the sample in its
//! well-scaled units, and shares no code with lqsplit.

use std::collections::BTreeMap;

use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultSettings, DefaultSolver, IPSolver, SupportedConeT};

use super::radau::{self, NODES};
use super::sample::Sample;

/// What Clarabel is asked to leave of the gap and of its equations.
const TOLERANCE: f64 = 1e-11;
/// The share of the cost that may be in doubt, for its answer to count.
const ACCEPTED: f64 = 1e-7;

pub struct Optimum {
    pub cost: f64,
    /// Clarabel's duality gap, and what its residuals are worth.
    pub doubt: f64,
    /// At each time of the mesh.
    pub states: Vec<Vec<f64>>,
}

/// A linear form in the unknowns, as (index, factor).
type Form = Vec<(usize, f64)>;

/// Entries by (column, row).
#[derive(Default)]
struct Sparse(BTreeMap<(usize, usize), f64>);

impl Sparse {
    fn add(&mut self, row: usize, column: usize, value: f64) {
        if value != 0.0 {
            *self.0.entry((column, row)).or_default() += value;
        }
    }

    fn compressed(self, rows: usize, columns: usize) -> CscMatrix<f64> {
        let (column_indices, row_indices) = self.0.keys().copied().unzip();
        CscMatrix::new_from_triplets(
            rows,
            columns,
            row_indices,
            column_indices,
            self.0.into_values().collect(),
        )
    }
}

/// The unknowns are the states and the controls at t0, and then at each interval's three nodes.
struct Program<'a> {
    sample: &'a Sample,
    mesh: &'a [f64],
    /// The cost is divided by this, so that the tolerances are relative.
    cost_unit: f64,
    /// The unit of each component.
    peaks: &'a [f64],
    hessian: Sparse,
    gradient: Vec<f64>,
    constant: f64,
    rows: Sparse,
    right: Vec<f64>,
}

/// `None` if Clarabel reaches no accurate optimum. `cost_unit` and `peaks` only scale the program. Its default regularisation, 1e-8, lets a barely controllable system
/// miss its equations and so save on the cost. Less of it sometimes breaks the factorisation.
pub fn solve(sample: &Sample, mesh: &[f64], cost_unit: f64, peaks: &[f64]) -> Option<Optimum> {
    let (n, width) = (sample.n, sample.n + sample.m);
    let unknowns = (3 * mesh.len() - 2) * width;
    let (hessian, rows, right) = Default::default();
    let mut program = Program {
        sample,
        mesh,
        cost_unit,
        peaks,
        hessian,
        gradient: vec![0.0; unknowns],
        constant: 0.0,
        rows,
        right,
    };
    program.add_cost();
    program.add_equations();
    let equations = program.right.len();
    program.add_bounds();
    let Program { hessian, gradient, constant, rows, right, .. } = program;
    let cones =
        [SupportedConeT::ZeroConeT(equations), SupportedConeT::NonnegativeConeT(right.len() - equations)];
    let (hessian, rows) = (hessian.compressed(unknowns, unknowns), rows.compressed(right.len(), unknowns));
    [1e-12, 1e-10, 1e-8].into_iter().find_map(|regularisation| {
        let settings = DefaultSettings {
            verbose: false,
            max_iter: 80,
            tol_gap_abs: TOLERANCE,
            tol_gap_rel: TOLERANCE,
            tol_feas: TOLERANCE,
            static_regularization_constant: regularisation,
            // It undoes the scaling that is done here, and the factorisation then fails on stiff plants.
            equilibrate_enable: false,
            ..DefaultSettings::default()
        };
        let mut solver = DefaultSolver::new(&hessian, &gradient, &rows, &right, &cones, settings).unwrap();
        solver.solve();
        let found = solver.solution;
        let (mut primal, mut dual): (Vec<f64>, _) =
            (found.s.iter().zip(&right).map(|(s, b)| s - b).collect(), gradient.clone());
        for (row, column, value) in entries(&rows) {
            primal[row] += value * found.x[column];
            dual[column] += value * found.z[row];
        }
        for (row, column, value) in entries(&hessian) {
            dual[row] += value * found.x[column];
            dual[column] += if row == column { 0.0 } else { value * found.x[row] };
        }
        let worth: f64 =
            primal.iter().zip(&found.z).chain(dual.iter().zip(&found.x)).map(|(a, b)| (a * b).abs()).sum();
        let doubt = worth + (found.obj_val - found.obj_val_dual).abs() + TOLERANCE * (1.0 + constant);
        (doubt <= ACCEPTED && found.r_prim.max(found.r_dual) <= ACCEPTED).then(|| Optimum {
            cost: (found.obj_val + constant) * cost_unit,
            doubt: doubt * cost_unit,
            states: found
                .x
                .chunks(3 * width)
                .map(|row| row[..n].iter().zip(peaks).map(|(x, peak)| x * peak).collect())
                .collect(),
        })
    })
}

fn entries(matrix: &CscMatrix<f64>) -> impl Iterator<Item = (usize, usize, f64)> {
    let of_column = move |column: usize| {
        (matrix.colptr[column]..matrix.colptr[column + 1])
            .map(move |place| (matrix.rowval[place], column, matrix.nzval[place]))
    };
    (0..matrix.n).flat_map(of_column)
}

impl Program<'_> {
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
        self.gradient[row] -= weight * right;
        if row <= column {
            self.hessian.add(row, column, weight);
        }
        self.constant += 0.5 * weight * left * right;
    }

    fn add_row(&mut self, form: Form, right: f64) {
        let form: Form = form
            .into_iter()
            .map(|(column, factor)| (column, factor * self.peaks[column % self.peaks.len()]))
            .collect();
        let size = form.iter().fold(0.0, |size: f64, (_, factor)| size.max(factor.abs()));
        form.into_iter().for_each(|(column, factor)| self.rows.add(self.right.len(), column, factor / size));
        self.right.push(right / size);
    }

    fn add_equations(&mut self) {
        let sample = self.sample;
        // The slope at each node of the cubic through the interval's start and its nodes.
        let times = [0.0, NODES[0], NODES[1], NODES[2]];
        let others = |own: usize| {
            (0..4).filter(move |&other| other != own).map(move |other| times[own] - times[other])
        };
        let slope = |at: usize, of: usize| match at == of {
            true => others(at).map(f64::recip).sum::<f64>(),
            false => others(at).product::<f64>() / others(of).product::<f64>() / (times[at] - times[of]),
        };
        (0..sample.n + sample.m)
            .for_each(|i| self.add_row(vec![(i, 1.0)], sample.x0.get(i).copied().unwrap_or(0.0)));
        for i in 0..sample.n {
            if let Some(target) = sample.xf[i] {
                self.add_row(vec![(self.index(self.last_point(), i), 1.0)], target);
            }
            for point in 1..=self.last_point() {
                let ((t, width), start) = (self.place(point), (point - 1) / 3 * 3);
                let mut form: Form =
                    (0..4).map(|of| (self.index(start + of, i), slope(point - start, of))).collect();
                form.extend(
                    sample.system[i]
                        .iter()
                        .enumerate()
                        .map(|(j, entry)| (self.index(point, j), -width * entry.at(t))),
                );
                self.add_row(form, width * sample.drift[i].at(t));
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
                    self.add_row(vec![(self.index(point, i), sign)], sign * limit);
                }
            }
        }
    }
}
