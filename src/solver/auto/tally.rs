//! Counting the iterations of a whole solve, against the cap.

use super::barrier::Barrier;
use super::dynamics::Pull;
use super::level::Level;
use crate::solver::Progress;
use crate::{Stage, Steps};

pub(super) struct Tally<'a> {
    pub steps: Steps,
    pub residuals: Vec<f64>,
    pub cap: usize,
    /// Asked before each iteration. Once true, it must stay so.
    pub is_late: &'a dyn Fn() -> bool,
    progress: &'a mut dyn FnMut(Progress),
}

impl<'a> Tally<'a> {
    pub fn new(cap: usize, progress: &'a mut dyn FnMut(Progress)) -> Self {
        Self { steps: Steps::default(), residuals: Vec::new(), cap, is_late: &|| false, progress }
    }

    pub fn is_spent(&self) -> bool {
        self.residuals.len() >= self.cap || (self.is_late)()
    }

    pub fn count_douglas_rachford(&mut self, level: &Level, residual: f64) {
        self.steps.douglas_rachford += 1;
        self.record(level.grid.intervals(), false, residual);
    }

    /// One barrier step, unless the cap is reached or the step breaks down.
    pub fn barrier_step(&mut self, barrier: &mut Barrier, level: &mut Level, pull: Pull) -> Option<f64> {
        if self.is_spent() {
            return None;
        }
        let residual = barrier.iterate(level, pull)?;
        self.steps.barrier += 1;
        self.record(level.grid.intervals(), true, residual);
        Some(residual)
    }

    fn record(&mut self, intervals: usize, barrier: bool, residual: f64) {
        self.residuals.push(residual);
        match self.steps.stages.last_mut() {
            Some(stage) if (stage.intervals, stage.barrier) == (intervals, barrier) => stage.iterations += 1,
            _ => self.steps.stages.push(Stage { intervals, barrier, iterations: 1 }),
        }
        (self.progress)(Progress { iterations: self.residuals.len(), intervals, residual });
    }
}

/// Notices when an iteration has stopped making progress.
pub(super) struct Patience {
    limit: usize,
    record: f64,
    idle: usize,
}

impl Patience {
    /// Runs out once `limit` iterations in a row have failed to halve the best residual.
    pub fn new(limit: usize) -> Self {
        Self { limit, record: f64::INFINITY, idle: 0 }
    }

    pub fn runs_out_at(&mut self, residual: f64) -> bool {
        (self.record, self.idle) =
            if residual < 0.5 * self.record { (residual, 0) } else { (self.record, self.idle + 1) };
        self.idle >= self.limit
    }
}
