//! An outside opinion: the implicit midpoint rule as a quadratic program, solved by Clarabel.
//! It reads the sample in its well-scaled units, and shares nothing with lqsplit.

use std::collections::BTreeMap;

use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultSettings, DefaultSolver, IPSolver, SolverStatus, SupportedConeT};

use crate::generator::Sample;

/// What Clarabel may leave in a cost of zero.
pub const TOLERANCE: f64 = 1e-10;
/// Clarabel's default for "solved". Its "almost solved" allows 1e-4.
const USUAL_FEASIBILITY: f64 = 1e-8;

pub enum Finding {
    Optimum { cost: f64, states: Vec<Vec<f64>> },
    Infeasible,
    Unsure,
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

/// The unknowns are x₀, u₀, x₁, u₁, …, and last the final state.
struct Program<'a> {
    sample: &'a Sample,
    intervals: usize,
    step: f64,
    hessian: Sparse,
    gradient: Vec<f64>,
    constant: f64,
    rows: Sparse,
    right: Vec<f64>,
}

/// Clarabel's default regularisation, 1e-8, lets a barely controllable system miss its equations and so save on the
/// cost. Less of it sometimes breaks the factorisation.
pub fn solve(sample: &Sample, intervals: usize) -> Finding {
    let mut findings = [1e-12, 1e-10, 1e-8].into_iter().map(|r| attempt(sample, intervals, r));
    findings.find(|finding| !matches!(finding, Finding::Unsure)).unwrap_or(Finding::Unsure)
}

fn attempt(sample: &Sample, intervals: usize, regularisation: f64) -> Finding {
    let (n, width) = (sample.n, sample.n + sample.m);
    let unknowns = intervals * width + n;
    let mut program = Program {
        sample,
        intervals,
        step: sample.horizon / intervals as f64,
        hessian: Sparse::default(),
        gradient: vec![0.0; unknowns],
        constant: 0.0,
        rows: Sparse::default(),
        right: Vec::new(),
    };
    program.add_cost();
    program.add_equations();
    let equations = program.right.len();
    program.add_bounds();
    let Program { step, hessian, gradient, constant, rows, right, .. } = program;
    let cones =
        [SupportedConeT::ZeroConeT(equations), SupportedConeT::NonnegativeConeT(right.len() - equations)];
    let settings = DefaultSettings {
        verbose: false,
        tol_gap_abs: TOLERANCE,
        tol_gap_rel: TOLERANCE,
        tol_feas: TOLERANCE,
        static_regularization_constant: regularisation,
        ..DefaultSettings::default()
    };
    let (hessian, rows) = (hessian.compressed(unknowns, unknowns), rows.compressed(right.len(), unknowns));
    let mut solver = DefaultSolver::new(&hessian, &gradient, &rows, &right, &cones, settings).unwrap();
    solver.solve();
    let found = solver.solution;
    match found.status {
        SolverStatus::Solved | SolverStatus::AlmostSolved if found.r_prim <= USUAL_FEASIBILITY => {
            Finding::Optimum {
                cost: (found.obj_val + constant) * step,
                states: found.x.chunks(width).map(|row| row[..n].to_vec()).collect(),
            }
        }
        SolverStatus::PrimalInfeasible | SolverStatus::AlmostPrimalInfeasible => Finding::Infeasible,
        _ => Finding::Unsure,
    }
}

impl Program<'_> {
    fn index(&self, node: usize, component: usize) -> usize {
        node * (self.sample.n + self.sample.m) + component
    }

    /// A state or control in the middle of interval k.
    fn middle(&self, k: usize, i: usize) -> Form {
        if i < self.sample.n {
            vec![(self.index(k, i), 0.5), (self.index(k + 1, i), 0.5)]
        } else {
            vec![(self.index(k, i), 1.0)]
        }
    }

    /// The cost is divided by the step, which keeps the program well scaled.
    fn add_cost(&mut self) {
        let sample = self.sample;
        let reference = |i: usize, t: f64| sample.reference.get(i).map_or(0.0, |signal| signal.at(t));
        for k in 0..self.intervals {
            let t = (k as f64 + 0.5) * self.step;
            for (i, row) in sample.weight.iter().enumerate() {
                for (j, weight) in row.iter().enumerate() {
                    let [left, right] = [i, j].map(|i| (self.middle(k, i), reference(i, t)));
                    self.add_product(weight.at(t), &left, &right);
                }
            }
        }
        for (i, weight) in sample.final_weight.iter().enumerate() {
            let error = (vec![(self.index(self.intervals, i), 1.0)], reference(i, sample.horizon));
            self.add_product(weight / self.step, &error, &error);
        }
    }

    /// Adds ½ weight (left − its offset)(right − its offset). The mirror image must be added too.
    fn add_product(&mut self, weight: f64, left: &(Form, f64), right: &(Form, f64)) {
        for &(row, factor) in &left.0 {
            self.gradient[row] -= weight * factor * right.1;
            for &(column, other) in right.0.iter().filter(|(column, _)| row <= *column) {
                self.hessian.add(row, column, weight * factor * other);
            }
        }
        self.constant += 0.5 * weight * left.1 * right.1;
    }

    fn add_row(&mut self, form: Form, right: f64) {
        form.into_iter().for_each(|(column, factor)| self.rows.add(self.right.len(), column, factor));
        self.right.push(right);
    }

    fn add_equations(&mut self) {
        let sample = self.sample;
        for i in 0..sample.n {
            self.add_row(vec![(i, 1.0)], sample.x0[i]);
            if let Some(target) = sample.xf[i] {
                self.add_row(vec![(self.index(self.intervals, i), 1.0)], target);
            }
            for k in 0..self.intervals {
                let t = (k as f64 + 0.5) * self.step;
                let mut form =
                    vec![(self.index(k + 1, i), 1.0 / self.step), (self.index(k, i), -1.0 / self.step)];
                for (j, entry) in sample.system[i].iter().enumerate() {
                    form.extend(
                        self.middle(k, j).into_iter().map(|(index, share)| (index, -share * entry.at(t))),
                    );
                }
                self.add_row(form, sample.drift[i].at(t));
            }
        }
    }

    fn add_bounds(&mut self) {
        let sample = self.sample;
        for (i, sides) in sample.bounds.iter().enumerate() {
            for (sign, bound) in [-1.0, 1.0].into_iter().zip(sides) {
                for k in 0..self.intervals {
                    let (node, time) =
                        if i < sample.n { (k + 1, k as f64 + 1.0) } else { (k, k as f64 + 0.5) };
                    // A bound of 1e9 stands for none, and would ruin Clarabel's scaling.
                    let limit = bound
                        .as_ref()
                        .map(|bound| bound.at(time * self.step))
                        .filter(|limit| limit.abs() < 1e9);
                    if let Some(limit) = limit {
                        self.add_row(vec![(self.index(node, i), sign)], sign * limit);
                    }
                }
            }
        }
    }
}
