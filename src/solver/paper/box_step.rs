//! Theorem 1: the proximal map of the cost and the box. It acts on each component at each time alone.

use super::Trajectory;
use super::grid::{Grid, Samples};
use crate::problem::Coefficient;
use crate::{Problem, Series};

/// The y between the bounds that minimises weight·y² + (y − z)².
#[inline]
pub(crate) fn shrink_and_clip(z: f64, weight: f64, lower: f64, upper: f64) -> f64 {
    let shrunk = z / (weight + 1.0);
    if shrunk < lower {
        lower
    } else if shrunk > upper {
        upper
    } else {
        shrunk
    }
}

pub(super) struct BoxStep {
    beta: f64,
    states: Components,
    controls: Components,
}

/// The weights and bounds of the states, or of the controls.
struct Components {
    weights: Samples,
    lower: Samples,
    upper: Samples,
}

impl BoxStep {
    pub fn new(problem: &Problem, grid: &Grid, beta: f64) -> Self {
        let components = |weights: &Coefficient, lower: &Coefficient, upper: &Coefficient| Components {
            weights: Samples::diagonal(weights, grid),
            lower: Samples::matrix(lower, grid),
            upper: Samples::matrix(upper, grid),
        };
        Self {
            beta,
            states: components(&problem.q, &problem.x_min, &problem.x_max),
            controls: components(&problem.r, &problem.u_min, &problem.u_max),
        }
    }

    /// The paper's Step 2 multiplies by γ before it applies Theorem 1, which would shrink twice. Theorem 1 alone
    /// is the proximal map, and equals clip(γz) where the weight is 1.
    pub fn apply(&self, point: &Trajectory, image: &mut Trajectory) {
        self.states.apply(self.beta, &point.x, &mut image.x);
        self.controls.apply(self.beta, &point.u, &mut image.u);
    }

    /// μ¹ − μ² = ν/β, where ν = z − x − βQx is what the clipping took from z, and z = 2x − reflection.
    pub fn state_multipliers(&self, boxed: &Series, reflection: &Series) -> Series {
        let mut multipliers = Series::zeros(boxed.len(), boxed.width());
        let Components { weights, lower, upper } = &self.states;
        for node in 0..boxed.len() {
            for (i, &x) in boxed[node].iter().enumerate() {
                let density = (x - reflection[node][i]) / self.beta - weights.at(node)[i] * x;
                // Off a bound ν is zero by definition; the formula would return its rounding error.
                let bound = if density > 0.0 { upper } else { lower };
                if x == bound.at(node)[i] {
                    multipliers[node][i] = density;
                }
            }
        }
        multipliers
    }

    /// ½ ∫ (xᵀQx + uᵀRu) dt as a left sum, which is what Euler's method makes of an integral.
    pub fn cost(&self, trajectory: &Trajectory, grid: &Grid) -> f64 {
        let running =
            |node| self.states.square(&trajectory.x, node) + self.controls.square(&trajectory.u, node);
        0.5 * grid.step() * (0..grid.intervals).map(running).sum::<f64>()
    }
}

impl Components {
    fn apply(&self, beta: f64, point: &Series, image: &mut Series) {
        for (node, z) in point.rows().enumerate() {
            let (weights, lower, upper) = (self.weights.at(node), self.lower.at(node), self.upper.at(node));
            for (i, value) in image[node].iter_mut().enumerate() {
                *value = shrink_and_clip(z[i], beta * weights[i], lower[i], upper[i]);
            }
        }
    }

    fn square(&self, values: &Series, node: usize) -> f64 {
        values[node].iter().zip(self.weights.at(node)).map(|(value, weight)| weight * value * value).sum()
    }
}
