//! Counting the iterations of a whole solve, against the cap.

use crate::{Solution, Stage, Steps};

/// How far a solve has come.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "web"), allow(dead_code, reason = "only the page shows progress"))]
pub(crate) struct Progress {
    pub iterations: usize,
    pub intervals: usize,
    pub residual: f64,
}

pub(super) struct Tally<'a> {
    steps: Steps,
    residuals: Vec<f64>,
    pub cap: usize,
    progress: &'a mut dyn FnMut(Progress),
}

impl<'a> Tally<'a> {
    pub fn new(cap: usize, progress: &'a mut dyn FnMut(Progress)) -> Self {
        Self { steps: Steps::default(), residuals: Vec::new(), cap, progress }
    }

    pub fn is_spent(&self) -> bool {
        self.residuals.len() >= self.cap
    }

    /// Takes one iteration and returns its residual, unless the cap is reached or the arithmetic breaks down.
    pub fn count(
        &mut self,
        intervals: usize,
        barrier: bool,
        iterate: &mut dyn FnMut() -> f64,
    ) -> Option<f64> {
        let residual = (!self.is_spent()).then(iterate).filter(|residual| residual.is_finite())?;
        self.residuals.push(residual);
        *if barrier { &mut self.steps.barrier } else { &mut self.steps.douglas_rachford } += 1;
        match self.steps.stages.last_mut() {
            Some(stage) if (stage.intervals, stage.barrier) == (intervals, barrier) => stage.iterations += 1,
            _ => self.steps.stages.push(Stage { intervals, barrier, iterations: 1 }),
        }
        (self.progress)(Progress { iterations: self.residuals.len(), intervals, residual });
        Some(residual)
    }

    pub fn entered_in(self, solution: Solution) -> Solution {
        Solution {
            iterations: self.residuals.len(),
            steps: self.steps,
            residuals: self.residuals,
            ..solution
        }
    }
}
