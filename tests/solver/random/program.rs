//! A sparse quadratic program, and Clarabel's answer to it with how far that can be trusted.

use std::collections::BTreeMap;

use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultSettings, DefaultSolver, IPSolver, SupportedConeT};

/// The share of the cost that may be in doubt, for its answer to count.
const ACCEPTED: f64 = 1e-7;
/// A bound with less room than this holds.
const HELD: f64 = 1e-6;

pub struct Settings {
    /// What Clarabel is asked to leave of the gap, and of its equations.
    pub gap: f64,
    pub residual: f64,
    /// Tried in turn. Too much lets a barely controllable system miss its equations and so save on the cost. Too
    /// little breaks the factorisation.
    pub regularisations: [f64; 3],
}

/// A linear form in the unknowns, as (index, factor).
pub type Form = Vec<(usize, f64)>;

/// Entries by (column, row).
#[derive(Clone, Default)]
pub struct Sparse(BTreeMap<(usize, usize), f64>);

impl Sparse {
    pub fn add(&mut self, row: usize, column: usize, value: f64) {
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

/// Its unknowns and its cost should be of about unit size, so that the tolerances are relative.
#[derive(Clone, Default)]
pub struct Program {
    /// The upper triangle.
    pub hessian: Sparse,
    pub gradient: Vec<f64>,
    pub constant: f64,
    rows: Sparse,
    right: Vec<f64>,
    /// What each row was divided by.
    sizes: Vec<f64>,
    equations: usize,
}

pub struct Answer {
    pub cost: f64,
    /// Clarabel's duality gap, and what its residuals are worth.
    pub doubt: f64,
    pub unknowns: Vec<f64>,
    /// Of the inequalities, in their order.
    pub multipliers: Vec<f64>,
    /// Of all rows, as they were scaled.
    duals: Vec<f64>,
}

impl Program {
    pub fn new(unknowns: usize) -> Self {
        Self { gradient: vec![0.0; unknowns], ..Self::default() }
    }

    pub fn add_equation(&mut self, form: Form, right: f64) {
        assert_eq!(self.equations, self.right.len(), "equations come before inequalities");
        self.equations += 1;
        self.add_at_most(form, right);
    }

    pub fn add_at_most(&mut self, form: Form, right: f64) {
        let size = form.iter().fold(0.0, |size: f64, (_, factor)| size.max(factor.abs()));
        form.into_iter().for_each(|(column, factor)| self.rows.add(self.right.len(), column, factor / size));
        self.right.push(right / size);
        self.sizes.push(size);
    }

    /// The program for the error of an answer, in units of that answer's doubt. A control that costs less than the
    /// doubt is left wherever the barrier pulls it, and here it counts. The bounds that hold become equations, whose
    /// multipliers take the large terms out of the gradient.
    pub fn around(&self, answer: &Answer) -> Self {
        let (x, mut error) = (&answer.unknowns, Self::new(self.gradient.len()));
        let mut gradient = self.gradient.clone();
        for (&(column, row), value) in &self.hessian.0 {
            error.hessian.add(row, column, value / answer.doubt);
            gradient[row] += value * x[column];
            gradient[column] += if row == column { 0.0 } else { value * x[row] };
        }
        let mut rows: Vec<(Form, f64)> = self.right.iter().map(|&right| (Form::new(), right)).collect();
        for (&(column, row), &value) in &self.rows.0 {
            rows[row].0.push((column, value));
            rows[row].1 -= value * x[column];
        }
        let holds = |row: usize, room: f64| row < self.equations || room < HELD;
        let (held, free): (Vec<_>, Vec<_>) =
            rows.into_iter().enumerate().partition(|(row, (_, room))| holds(*row, *room));
        for (row, (form, room)) in held {
            form.iter().for_each(|&(column, value)| gradient[column] += value * answer.duals[row]);
            error.add_equation(form, room);
        }
        free.into_iter().for_each(|(_, (form, room))| error.add_at_most(form, room));
        Self { gradient: gradient.iter().map(|slope| slope / answer.doubt).collect(), ..error }
    }

    /// `None` if Clarabel reaches no accurate optimum.
    pub fn solve(self, asked: &Settings) -> Option<Answer> {
        let Self { hessian, gradient, constant, rows, right, sizes, equations } = self;
        let unknowns = gradient.len();
        let cones =
            [SupportedConeT::ZeroConeT(equations), SupportedConeT::NonnegativeConeT(right.len() - equations)];
        let (hessian, rows) =
            (hessian.compressed(unknowns, unknowns), rows.compressed(right.len(), unknowns));
        asked.regularisations.into_iter().find_map(|regularisation| {
            let settings = DefaultSettings {
                verbose: false,
                max_iter: 80,
                tol_gap_abs: asked.gap,
                tol_gap_rel: asked.gap,
                tol_feas: asked.residual,
                static_regularization_constant: regularisation,
                // It undoes the scaling that is done here, and the factorisation then fails on stiff plants.
                equilibrate_enable: false,
                ..DefaultSettings::default()
            };
            let mut solver =
                DefaultSolver::new(&hessian, &gradient, &rows, &right, &cones, settings).unwrap();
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
            let worth: f64 = primal
                .iter()
                .zip(&found.z)
                .chain(dual.iter().zip(&found.x))
                .map(|(a, b)| (a * b).abs())
                .sum();
            let doubt = worth + (found.obj_val - found.obj_val_dual).abs() + asked.gap * (1.0 + constant);
            (doubt <= ACCEPTED && found.r_prim.max(found.r_dual) <= ACCEPTED).then(|| Answer {
                cost: found.obj_val + constant,
                doubt,
                unknowns: found.x,
                duals: found.z.clone(),
                multipliers: found.z.iter().zip(&sizes).skip(equations).map(|(z, size)| z / size).collect(),
            })
        })
    }
}

fn entries(matrix: &CscMatrix<f64>) -> impl Iterator<Item = (usize, usize, f64)> {
    let of_column = move |column: usize| {
        (matrix.colptr[column]..matrix.colptr[column + 1])
            .map(move |place| (matrix.rowval[place], column, matrix.nzval[place]))
    };
    (0..matrix.n).flat_map(of_column)
}
