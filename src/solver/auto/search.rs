//! Solving on one grid: Douglas–Rachford, and the safeguards for when it stalls.

use super::barrier::{Aim, Barrier};
use super::curves;
use super::douglas_rachford::DouglasRachford;
use super::dynamics::Pull;
use super::infeasibility::{self, Proof};
use super::level::{Level, Point};
use super::metric::Start;
use super::scales::Scales;
use super::tally::{Patience, Tally};
use crate::{Problem, Series, Solution};

/// How many iterations without progress end Douglas–Rachford, the barrier, and the polish after it.
const STALL: usize = 16;
const BARRIER_STALL: usize = 25;
const POLISH_STALL: usize = 3;
/// After so many barrier steps without progress, a proof of infeasibility is worth a try.
const BARRIER_SUSPICION: usize = 6;
const BARRIER_STEPS: usize = 100;
const POLISH_FROM: f64 = 1e-8;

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
        let mut proof_guess = Some(guess);
        if expect_infeasible && let Some(verdict) = self.prove_infeasible(&mut proof_guess) {
            return verdict;
        }
        let last = match self.douglas_rachford(start, kind, Patience::new(STALL)) {
            Verdict::Undecided(last) if !self.tally.is_spent() => last,
            verdict => return verdict,
        };
        let last = match self.barrier(guess.clone(), &mut proof_guess) {
            Verdict::Undecided(point) => point.or(last),
            verdict => return verdict,
        };
        self.prove_infeasible(&mut proof_guess).unwrap_or(Verdict::Undecided(last))
    }

    fn douglas_rachford(&mut self, start: Point, kind: Start, mut patience: Patience) -> Verdict {
        let mut iteration = DouglasRachford::new(self.level, self.scales, start, kind);
        let mut tolerance = self.tolerance;
        while !self.tally.is_spent() {
            let Some(residual) = iteration.iterate(self.level, self.scales, tolerance) else {
                return Verdict::Undecided(None);
            };
            self.tally.count_douglas_rachford(self.level, residual);
            if residual <= tolerance {
                match self.examine(&iteration.point) {
                    Ok(solution) => return Verdict::Optimal(iteration.point, solution),
                    Err(()) => tolerance = 0.1 * residual,
                }
            }
            if patience.runs_out_at(residual) {
                break;
            }
        }
        Verdict::Undecided(Some(iteration.point))
    }

    /// A convex problem always yields to this, at two or three times the work for each step.
    fn barrier(&mut self, guess: Series, proof_guess: &mut Option<&Series>) -> Verdict {
        let Some(mut barrier) = Barrier::new(self.level, self.scales, guess, Aim::Optimum) else {
            return Verdict::Undecided(None);
        };
        let mut patience = Patience::new(BARRIER_SUSPICION);
        let mut stamina = Patience::new(BARRIER_STALL);
        let (mut polished, mut best) = (false, None);
        for _ in 0..BARRIER_STEPS {
            let Some(residual) = self.tally.barrier_step(&mut barrier, self.level, Pull::CostAndForce) else {
                break;
            };
            if patience.runs_out_at(residual)
                && best.is_none()
                && let Some(verdict) = self.prove_infeasible(proof_guess)
            {
                return verdict;
            }
            if stamina.runs_out_at(residual) {
                break;
            }
            if !polished && residual <= POLISH_FROM {
                // The barrier's active set is only nearly right. Douglas–Rachford makes it exact.
                polished = true;
                let start = barrier.point_on_active_set(self.level);
                match self.douglas_rachford(start, Start::Barrier, Patience::new(POLISH_STALL)) {
                    Verdict::Undecided(_) => self.level.dynamics.set_end_multiplier(&[]),
                    verdict => return verdict,
                }
            } else if polished && residual <= self.tolerance {
                // A barrier spreads multipliers by the square root of its gap, so it pays to go well past the tolerance.
                let points = [barrier.point_on_active_set(self.level), barrier.point(self.level)];
                match points.into_iter().find_map(|point| self.accept(point)) {
                    None if best.is_some() || residual < 1e-15 => break,
                    verdict => best = verdict,
                }
                if best.is_some() && (residual <= 1e-12 || !self.is_candidate) {
                    break;
                }
            }
        }
        best.unwrap_or_else(|| Verdict::Undecided(Some(barrier.point(self.level)).filter(Point::is_finite)))
    }

    fn accept(&mut self, point: Point) -> Option<Verdict> {
        let sizes = self.scales.current_sizes(self.level, &point.trajectory);
        self.level.fits_box(&point.trajectory, &sizes, self.tolerance).then_some(())?;
        let solution = self.examine(&point).ok()?;
        Some(Verdict::Optimal(point, solution))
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

    /// Uses up the guess, since a second attempt would fail as the first did.
    fn prove_infeasible(&mut self, guess: &mut Option<&Series>) -> Option<Verdict> {
        let (intervals, guess) = (self.level.grid.intervals(), guess.take()?.clone());
        let proof = infeasibility::by_bounds(self.problem, intervals, self.scales, guess, self.tally)?;
        Some(Verdict::Infeasible(Box::new(proof)))
    }
}
