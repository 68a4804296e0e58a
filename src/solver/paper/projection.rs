//! Algorithm 2: the projection onto the trajectories of the dynamics, by shooting.

use super::euler::{self, Shooting};
use super::trajectory::magnitude;
use super::{Breakdown, Grid, Trajectory};
use crate::{Problem, Series};

/// A shot that misses the target by more than this share of the trajectory's size is no projection.
const LARGEST_MISS: f64 = 1e-6;

/// With less growth than this, a miss or a lost pivot is the fault of the Jacobian and not of the horizon.
const HARMLESS_GROWTH: f64 = 1e5;

pub(crate) struct Projector {
    system: Box<dyn Shooting>,
    target: Vec<f64>,
    /// λᴰᴿ of the last shot.
    pub costate: Series,
    /// How far from the target the last projection landed.
    pub miss: f64,
}

impl Projector {
    pub fn new(problem: &Problem, grid: &Grid) -> Self {
        Self {
            system: euler::shooting(problem, grid),
            target: problem.xf.iter().flatten().copied().collect(),
            costate: Series::zeros(grid.nodes(), problem.states()),
            miss: 0.0,
        }
    }

    pub fn project(&mut self, point: &Trajectory, image: &mut Trajectory) -> Result<(), Breakdown> {
        let initial_costate = self.aim(point, image)?;
        // Step 4.
        self.miss = magnitude(&self.shoot(point, &initial_costate, image));

        let size = magnitude(image.x.as_flat()).max(magnitude(point.x.as_flat()));
        if size.is_finite() && self.miss <= LARGEST_MISS * size { Ok(()) } else { Err(self.diagnosis()) }
    }

    /// Steps 1 and 3: the near miss of a shot from λ0 = 0, and the λ0 that cancels it.
    pub fn aim(&mut self, point: &Trajectory, scratch: &mut Trajectory) -> Result<Vec<f64>, Breakdown> {
        let shortfall = self.shoot(point, &[], scratch);
        self.system.aim(&shortfall).ok_or_else(|| self.diagnosis())
    }

    /// One shot. Returns xf − x(tf).
    pub fn shoot(&mut self, point: &Trajectory, initial_costate: &[f64], shot: &mut Trajectory) -> Vec<f64> {
        self.system.shoot(point, initial_costate, shot, &mut self.costate);
        self.target.iter().zip(&shot.x[shot.x.len() - 1]).map(|(target, end)| target - end).collect()
    }

    fn diagnosis(&self) -> Breakdown {
        let growth = self.system.growth();
        if growth < HARMLESS_GROWTH { Breakdown::SingularJacobian } else { Breakdown::LostDigits { growth } }
    }
}
