//! One shot of the paper's Algorithm 2, aimed to only so many digits.

use crate::solver::paper::projection::Projector;
use crate::solver::paper::{Grid, Options, magnitude};
use crate::{Breakdown, Method, Problem, Series, Trajectory};

pub struct Shot {
    pub times: Vec<f64>,
    pub states: Series,
    /// When the state first grows larger than at either end point, if it does.
    pub escape: Option<f64>,
}

impl Shot {
    /// The shot of the first projection, which seeks the least ∫(|x|² + |u|²) dt, with each component of its
    /// initial costate lowered by 10 to the power −`digits`.
    pub fn new(problem: &Problem, digits: f64) -> Result<Self, Breakdown> {
        if problem.settings().method != Method::Paper {
            return Err(Breakdown::OtherMethod);
        }
        let grid = Grid::new(problem, Options::of(problem).intervals);
        let mut projector = Projector::new(problem, &grid);
        let zero = Trajectory::zeros(grid.nodes(), problem.states(), problem.controls());
        let mut shot = zero.clone();
        let mut aim = projector.aim(&zero, &mut shot)?;
        aim.iter_mut().for_each(|costate| *costate -= libm::pow(10.0, -digits));
        projector.shoot(&zero, &aim, &mut shot);

        let size = problem.xf.iter().flatten().fold(magnitude(&problem.x0), |size, end| size.max(end.abs()));
        let escape = shot.x.rows().position(|x| magnitude(x) > size).map(|node| grid.time(node));
        Ok(Self { times: grid.times(), states: shot.x, escape })
    }
}
