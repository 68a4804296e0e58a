//! Algorithm 1, one iteration at a time.

use super::box_step::BoxStep;
use super::projection::Projector;
use super::{Breakdown, Grid, Options, Trajectory};
use crate::{Method, Problem, Series};

/// A residual this many times the first one is past recovery: with an exact projection it never grows.
const DIVERGENCE: f64 = 1e30;

/// The paper's Algorithm 1, to be stepped by hand. [`solve`](crate::solve) runs the same steps to their end.
///
/// ```
/// # fn main() -> Result<(), Box<dyn std::error::Error>> {
/// let problem = lqsplit::Problem::from_json(
///     r#"{"tf": 1, "A": [[0]], "B": [[1]], "R": [1], "x0": [0], "xf": [1], "solver": {"method": "paper"}}"#,
/// )?;
/// let mut iteration = lqsplit::PaperIteration::new(&problem)?;
/// while !iteration.is_finished() {
///     let residual = iteration.step()?;
///     println!("{residual:.1e}");
/// }
/// assert!((iteration.box_step().u[0][0] - 1.0).abs() < 1e-6);
/// # Ok(())
/// # }
/// ```
pub struct PaperIteration {
    pub(super) options: Options,
    pub(super) grid: Grid,
    pub(super) prox: BoxStep,
    pub(super) projector: Projector,
    iterate: Trajectory,
    boxed: Trajectory,
    reflection: Trajectory,
    projection: Trajectory,
    residuals: Vec<f64>,
}

impl PaperIteration {
    /// Step 1: takes γ, ε and the grid from the problem's settings, and starts from zero.
    ///
    /// # Errors
    /// The problem's method must be [`Method::Paper`].
    pub fn new(problem: &Problem) -> Result<Self, Breakdown> {
        if problem.settings().method != Method::Paper {
            return Err(Breakdown::OtherMethod);
        }
        let options = Options::of(problem);
        let grid = Grid::new(problem, options.intervals);
        let projector = Projector::new(problem, &grid);
        let zero = Trajectory::zeros(grid.nodes(), problem.states(), problem.controls());
        Ok(Self {
            options,
            grid,
            prox: BoxStep::new(problem, &grid, options.beta()),
            projector,
            boxed: zero.clone(),
            reflection: zero.clone(),
            projection: zero.clone(),
            iterate: zero,
            residuals: Vec::new(),
        })
    }

    /// Steps 2 to 4. Returns the residual: the largest gap between the box step and the projection.
    ///
    /// # Errors
    /// When the shooting fails or the iterates diverge.
    pub fn step(&mut self) -> Result<f64, Breakdown> {
        let Self { iterate, boxed, reflection, projection, .. } = self;
        let relaxation = self.options.relaxation;

        // Step 2: z̃ = prox_f(z).
        self.prox.apply(iterate, boxed);
        // Step 3: ẑ = P_A(2z̃ − z).
        reflection.combine(boxed, iterate, |_, boxed, z| 2.0 * boxed - z);
        self.projector.project(reflection, projection)?;
        // Step 4: z ← z + ẑ − z̃, or twice that move for Peaceman–Rachford.
        iterate.combine(projection, boxed, |z, projected, boxed| z + relaxation * (projected - boxed));

        // The paper's ‖zᵏ⁺¹ − zᵏ‖, without the relaxation: a small one must not pass for convergence.
        let residual = projection.distance(boxed);
        let first = self.residuals.first().map_or(residual, |first| first.max(self.options.tolerance));
        if !residual.is_finite() || residual > DIVERGENCE * first {
            return Err(Breakdown::Diverged);
        }
        self.residuals.push(residual);
        Ok(residual)
    }

    /// Goes on from an iterate that this run has passed through. The count of steps starts afresh.
    pub(crate) fn resume_from(&mut self, iterate: Trajectory) {
        self.iterate = iterate;
        // The first residual stays, as the measure of divergence.
        self.residuals.truncate(1);
    }

    /// Step 5: whether the residual is within ε or the cap is reached.
    pub fn is_finished(&self) -> bool {
        self.has_converged() || self.residuals.len() >= self.options.max_iterations
    }

    /// Whether the last residual is within ε.
    pub fn has_converged(&self) -> bool {
        self.residuals.last().is_some_and(|&residual| residual <= self.options.tolerance)
    }

    /// The residual of each step so far.
    pub fn residuals(&self) -> &[f64] {
        &self.residuals
    }

    /// The times of the grid.
    pub fn times(&self) -> Vec<f64> {
        self.grid.times()
    }

    /// The iterate z from which the next step starts. It does not tend to the optimum; its box step does.
    pub fn iterate(&self) -> &Trajectory {
        &self.iterate
    }

    /// The last step's z̃, which keeps the bounds. This is what the algorithm returns.
    pub fn box_step(&self) -> &Trajectory {
        &self.boxed
    }

    /// The last step's 2z̃ − z.
    pub fn reflection(&self) -> &Trajectory {
        &self.reflection
    }

    /// The last step's ẑ, which obeys the dynamics and the end conditions.
    pub fn projection(&self) -> &Trajectory {
        &self.projection
    }

    /// λᴰᴿ, the costate of the last projection. The problem's costate is γ/(1 − γ) times this.
    pub fn projection_costate(&self) -> &Series {
        &self.projector.costate
    }
}
