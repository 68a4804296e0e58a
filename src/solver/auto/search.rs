//! Solving on one grid: Douglas–Rachford, and the safeguards for when it stalls.

use super::barrier::{Aim, Barrier};
use super::douglas_rachford::{DouglasRachford, Start};
use super::dynamics::Pull;
use super::infeasibility::{self, Proof};
use super::level::{Level, Point};
use super::scales::Scales;
use super::{curves, tune};
use crate::solver::Progress;
use crate::{Problem, Series, Solution, Steps, check};

const BARRIER_STEPS: usize = 100;
/// Douglas–Rachford iterations that turn the barrier's nearly active set into an exact one.
const POLISH_ITERATIONS: usize = 8;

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
        let patience = if kind == Start::Cold { tune("pc", 40.0) } else { tune("pw", 25.0) } as usize;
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

    fn douglas_rachford(&mut self, start: Point, kind: Start, patience: usize) -> Verdict {
        let mut iteration = DouglasRachford::new(self.level, self.scales, start, kind);
        let mut tolerance = self.tolerance;
        for _ in 0..patience {
            if self.tally.is_spent() {
                break;
            }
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
        }
        Verdict::Undecided(Some(iteration.point))
    }

    /// A convex problem always yields to this, at two or three times the work for each step.
    fn barrier(&mut self, guess: Series) -> Verdict {
        let Some(mut barrier) = Barrier::new(self.level, self.scales, guess, Aim::Optimum) else {
            return Verdict::Undecided(None);
        };
        let mut goal = self.tolerance.min(tune("goal", 1e-8));
        for _ in 0..BARRIER_STEPS {
            let Some(residual) = self.tally.barrier_step(&mut barrier, self.level, Pull::CostAndForce) else {
                break;
            };
            if barrier.penalty() > self.level.cost(&barrier.trajectory) + self.scales.energy {
                // The bounds are giving way, which they only do when they cannot all hold.
                break;
            }
            if residual > goal {
                continue;
            }
            let point = barrier.point(self.level);
            let fallback = (self.is_candidate || self.fits_box(&point)).then(|| self.examine(&point));
            let polished = self.douglas_rachford(
                barrier.point_on_active_set(self.level),
                Start::Barrier,
                POLISH_ITERATIONS,
            );
            match (polished, fallback) {
                (Verdict::Undecided(_), Some(Ok(solution)))
                    if goal <= 1e-2 * self.tolerance || !self.is_candidate =>
                {
                    // The barrier's own point passed; the polish's residuals are not this result's.
                    self.tally.residuals.pop();
                    self.tally.residuals.push(residual);
                    return Verdict::Optimal(point, solution);
                }
                (Verdict::Undecided(_), _) if goal > 1e-13 => goal = 1e-3 * residual,
                (verdict, _) => return verdict,
            }
        }
        Verdict::Undecided(Some(barrier.point(self.level)))
    }

    fn fits_box(&self, point: &Point) -> bool {
        let sizes = self.scales.current_sizes(self.level, &point.trajectory);
        self.level.channels.iter().all(|channel| {
            channel.rows.clone().all(|row| {
                let value = point.trajectory[row][channel.column];
                (value - channel.clip(row, value)).abs() <= self.tolerance * sizes[channel.column]
            })
        })
    }

    /// `Err` if the point is a candidate and fails the independent check.
    fn examine(&self, point: &Point) -> Result<Option<Box<Solution>>, ()> {
        if !self.is_candidate {
            return Ok(None);
        }
        let mut solution = curves::solution(self.problem, self.level, point);
        solution.check = check::optimality(self.problem, &solution);
        if tune("debug", 0.0) > 0.0 && !solution.check.passed {
            eprintln!("{:?}", solution.check.conditions.iter().filter(|c| !c.passed).collect::<Vec<_>>());
        }
        if solution.check.passed { Ok(Some(Box::new(solution))) } else { Err(()) }
    }

    fn prove_infeasible(&mut self, guess: &Series) -> Option<Verdict> {
        let proof =
            infeasibility::by_bounds(self.problem, self.level, self.scales, guess.clone(), self.tally)?;
        Some(Verdict::Infeasible(Box::new(proof)))
    }
}
