//! Solving on one grid: Douglas–Rachford, and the safeguards for when it stalls.

use super::barrier::{Aim, Barrier};
use super::douglas_rachford::{DouglasRachford, Start};
use super::dynamics::Pull;
use super::infeasibility::{self, Proof};
use super::level::{Level, Point};
use super::scales::Scales;
use super::{curves, tune};
use crate::solver::Progress;
use crate::{Problem, Series, Solution, Steps};

const BARRIER_STEPS: usize = 100;

/// The iterations of a whole solve.
pub(super) struct Tally<'a> {
    pub steps: Steps,
    pub residuals: Vec<f64>,
    pub cap: usize,
    pub work: f64,
    pub progress: &'a mut dyn FnMut(Progress),
}

impl Tally<'_> {
    pub fn is_spent(&self) -> bool {
        self.residuals.len() >= self.cap
    }

    fn record(&mut self, level: &Level, residual: f64) {
        self.residuals.push(residual);
        self.work += level.grid.intervals() as f64;
        (self.progress)(Progress {
            iterations: self.residuals.len(),
            intervals: level.grid.intervals(),
            residual,
        });
    }

    /// One barrier step, unless the cap is reached or the step breaks down.
    pub fn barrier_step(&mut self, barrier: &mut Barrier, level: &mut Level, pull: Pull) -> Option<f64> {
        if self.is_spent() {
            return None;
        }
        let residual = barrier.iterate(level, pull)?;
        self.steps.barrier += 1;
        self.work += 1.3 * level.grid.intervals() as f64;
        self.record(level, residual);
        Some(residual)
    }
}

pub(super) enum Verdict {
    /// With the checked curves, if they were asked for.
    Optimal(Point, Option<Box<Solution>>),
    Infeasible(Box<Proof>),
    /// With the last iterate, if there is a finite one.
    Undecided(Option<Point>),
}

pub(super) struct Search<'a, 'b> {
    pub problem: &'a Problem,
    pub level: &'a mut Level,
    pub scales: &'a Scales,
    pub tally: &'a mut Tally<'b>,
    pub tolerance: f64,
    /// Whether this grid's result may be the answer, and so has to pass the check.
    pub is_candidate: bool,
}

impl Search<'_, '_> {
    /// `expect_infeasible` only orders the attempts.
    pub fn run(&mut self, start: Point, guess: &Series, kind: Start, expect_infeasible: bool) -> Verdict {
        if expect_infeasible && let Some(verdict) = self.prove_infeasible(guess) {
            return verdict;
        }
        let patience = if kind == Start::Cold { tune("pc", 15.0) } else { tune("pw", 12.0) } as usize;
        let mut last = match self.douglas_rachford(start, kind, patience) {
            Verdict::Undecided(last) if !self.tally.is_spent() => last,
            verdict => return verdict,
        };
        match self.barrier(guess.clone()) {
            Verdict::Undecided(point) => last = point.or(last),
            verdict => return verdict,
        }
        let proof = if expect_infeasible { None } else { self.prove_infeasible(guess) };
        proof.unwrap_or(Verdict::Undecided(last))
    }

    /// Gives up once `patience` iterations in a row have failed to halve the residual.
    fn douglas_rachford(&mut self, start: Point, kind: Start, patience: usize) -> Verdict {
        let mut iteration = DouglasRachford::new(self.level, self.scales, start, kind);
        let mut tolerance = self.tolerance;
        let (mut record, mut idle) = (f64::INFINITY, 0);
        while idle < patience && !self.tally.is_spent() {
            let Some(residual) = iteration.iterate(self.level, self.scales, tolerance) else {
                return Verdict::Undecided(None);
            };
            self.tally.steps.douglas_rachford += 1;
            self.tally.record(self.level, residual);
            if residual <= tolerance {
                match self.examine(&iteration.point) {
                    Ok(solution) => return Verdict::Optimal(iteration.point, solution),
                    Err(()) => tolerance = 0.1 * residual,
                }
            }
            (record, idle) = if residual < 0.5 * record { (residual, 0) } else { (record, idle + 1) };
        }
        Verdict::Undecided(Some(iteration.point))
    }

    /// A convex problem always yields to this, at two or three times the work for each step.
    fn barrier(&mut self, guess: Series) -> Verdict {
        let Some(mut barrier) = Barrier::new(self.level, self.scales, guess, Aim::Optimum) else {
            return Verdict::Undecided(None);
        };
        let mut polished = false;
        for _ in 0..BARRIER_STEPS {
            let Some(residual) = self.tally.barrier_step(&mut barrier, self.level, Pull::CostAndForce) else {
                break;
            };
            if barrier.penalty() > self.level.cost(&barrier.trajectory) + self.scales.energy {
                // The bounds are giving way, which they only do when they cannot all hold.
                break;
            }
            if !polished && residual <= tune("goal", 1e-8) {
                polished = true;
                let start = barrier.point_on_active_set(self.level);
                match self.douglas_rachford(start, Start::Barrier, tune("pp", 3.0) as usize) {
                    Verdict::Undecided(_) => {}
                    verdict => return verdict,
                }
            } else if polished && residual <= self.tolerance {
                for point in [barrier.point_on_active_set(self.level), barrier.point(self.level)] {
                    if self.fits_box(&point)
                        && let Ok(solution) = self.examine(&point)
                    {
                        return Verdict::Optimal(point, solution);
                    }
                }
                if residual < 1e-15 {
                    break;
                }
            }
        }
        Verdict::Undecided(Some(barrier.point(self.level)))
    }

    fn fits_box(&self, point: &Point) -> bool {
        let sizes = self.scales.current_sizes(self.level, &point.trajectory);
        self.level.fits_box(&point.trajectory, &sizes, self.tolerance)
    }

    /// `Err` if the point is a candidate and fails the independent check.
    fn examine(&mut self, point: &Point) -> Result<Option<Box<Solution>>, ()> {
        if !self.is_candidate {
            return Ok(None);
        }
        curves::checked(self.problem, self.level, point)
            .or_else(|| {
                // A stiff metric's feedback magnifies rounding in the costate. The cost's own does not.
                let no_metric = self.level.zeros();
                self.level.dynamics.factor(no_metric.as_flat()).then_some(())?;
                curves::checked(self.problem, self.level, point)
            })
            .map(Some)
            .ok_or(())
    }

    fn prove_infeasible(&mut self, guess: &Series) -> Option<Verdict> {
        let proof =
            infeasibility::by_bounds(self.problem, self.level, self.scales, guess.clone(), self.tally)?;
        Some(Verdict::Infeasible(Box::new(proof)))
    }
}
