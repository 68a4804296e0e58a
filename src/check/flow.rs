//! The flow of ż = Fz over a piece of time, and the integral of zᵀWz along it.
//!
//! The solver uses collocation. Here it is the implicit Euler method, extrapolated to a step of zero.

use crate::linalg::Dense;

/// Lagrange's weights at zero, for results with one to five steps.
const EXTRAPOLATION: [f64; 5] = [1.0 / 24.0, -8.0 / 3.0, 81.0 / 4.0, -128.0 / 3.0, 625.0 / 24.0];

#[derive(Clone)]
pub(super) struct Flow {
    /// The end is z + change z.
    pub change: Dense,
    /// The integral is zᵀ cost z.
    pub cost: Dense,
}

impl Flow {
    /// One explicit Euler step, in which nothing changes until the interval ends.
    pub fn euler(width: f64, [motion, weight]: &[Dense; 2]) -> Self {
        let mut flow = Self::none(motion.height());
        flow.change.add(width, motion);
        flow.cost.add(width, weight);
        flow
    }

    /// A short piece. `system` gives F and W so far along it.
    pub fn extrapolated(size: usize, width: f64, system: &dyn Fn(f64) -> [Dense; 2]) -> Self {
        let mut flow = Self::none(size);
        for (steps, factor) in (1..).zip(EXTRAPOLATION) {
            let (mut change, step) = (Dense::zeros(size, size), width / f64::from(steps));
            for taken in 1..=steps {
                let [motion, weight] = system(f64::from(taken) / f64::from(steps));
                let mut backward = Dense::zeros(size, size);
                backward.add(-step, &motion);
                change.add(step, &motion);
                backward.plus_identity().solve(&mut change);
                flow.cost.add_congruent(factor * step, &weight, &change.plus_identity());
            }
            flow.change.add(factor, &change);
        }
        flow
    }

    pub fn none(size: usize) -> Self {
        Self { change: Dense::zeros(size, size), cost: Dense::zeros(size, size) }
    }

    /// This piece after an earlier one.
    pub fn after(&self, earlier: &Self) -> Self {
        let (mut change, mut cost) = (self.change.times(&earlier.change), earlier.cost.clone());
        change.add(1.0, &self.change);
        change.add(1.0, &earlier.change);
        cost.add_congruent(1.0, &self.cost, &earlier.change.plus_identity());
        Self { change, cost }
    }
}

/// The mean of a function over [0, 1], by Boole's rule on each half.
pub(super) fn mean(function: &dyn Fn(f64) -> f64) -> f64 {
    let weights = [7.0, 32.0, 12.0, 32.0, 14.0, 32.0, 12.0, 32.0, 7.0];
    weights.iter().zip(0..).map(|(weight, eighths)| weight * function(f64::from(eighths) / 8.0)).sum::<f64>()
        / 180.0
}
