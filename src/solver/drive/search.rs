//! Solving on one mesh: Douglas–Rachford, and the safeguards for when it stalls.

use super::proof::{Proof, Prover};
use crate::Series;
use crate::solver::progress::Tally;
use crate::solver::qp::barrier::{Aim, Barrier};
use crate::solver::qp::douglas_rachford::DouglasRachford;
use crate::solver::qp::metric::Start;
use crate::solver::qp::program::{Point, Program};
use crate::solver::qp::stall::StallCounter;
use crate::solver::qp::sweeps::Objective;
use crate::solver::stages::mesh::Shape;
use crate::solver::stages::row::Kind;
use crate::solver::tuning::{
    BARRIER_AIMS, BARRIER_STALL, BARRIER_STEPS, BARRIER_SUSPICION, POLISH_STALL, SHARPENING,
    SINGULAR_BARRIER_AIMS, STALL,
};

pub(super) enum Verdict {
    Optimal(Point),
    Infeasible(Box<Proof>),
    /// With the last iterate, if there is one.
    Undecided(Option<Point>),
}

/// What a start suggests. It only orders the attempts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Hope {
    Feasible,
    SameActiveSet,
    Infeasible,
}

pub(super) struct Search<'a, 'b> {
    pub prover: Prover<'a>,
    pub program: &'a mut Program,
    pub tally: &'a mut Tally<'b>,
    pub tolerance: f64,
    /// A further test that an optimum has to pass.
    pub accepts: &'a dyn Fn(&Program, &Point) -> bool,
}

impl Search<'_, '_> {
    pub fn run(&mut self, start: Point, kind: Start, hope: Hope) -> Verdict {
        let mut proof_guess = Some(&start.trajectory);
        if hope == Hope::Infeasible
            && let Some(verdict) = self.prove_infeasible(&mut proof_guess)
        {
            return verdict;
        }
        let first = match hope {
            _ if self.prover.problem.is_r_definite || self.program.bounds_and_targets().0.is_empty() => {
                self.douglas_rachford(start.clone(), kind, STALL)
            }
            Hope::SameActiveSet => self.douglas_rachford(start.clone(), kind, POLISH_STALL),
            // Without a weight in R, a wrong guess at the active set sends the free controls off to nowhere.
            _ => Verdict::Undecided(None),
        };
        let mut last = match first {
            Verdict::Undecided(last)
                if !self.tally.is_spent() && !self.program.bounds_and_targets().0.is_empty() =>
            {
                last
            }
            verdict => return verdict,
        };
        for aim in [Aim::NearbyOptimum, Aim::Optimum].into_iter().skip(usize::from(kind == Start::Cold)) {
            last = match self.barrier(start.clone(), aim, &mut proof_guess) {
                Verdict::Undecided(point) => point.or(last),
                verdict => return verdict,
            };
        }
        self.prove_infeasible(&mut proof_guess).unwrap_or(Verdict::Undecided(last))
    }

    pub fn douglas_rachford(&mut self, start: Point, kind: Start, stall: usize) -> Verdict {
        let (scales, intervals) = (self.prover.scales, self.program.mesh.len());
        let is_sharpened = self.program.mesh.shape == Shape::Held
            && self.program.rows.iter().any(|row| row.kind == Kind::State);
        let mut aim = if is_sharpened { SHARPENING * self.tolerance } else { self.tolerance };
        let (mut iteration, mut stall) =
            (DouglasRachford::new(self.program, scales, start, kind), StallCounter::new(stall));
        let (mut has_run, mut best) = (false, None);
        while let Some(residual) =
            self.tally.count(intervals, false, &mut || iteration.iterate(self.program, scales, aim))
        {
            has_run = true;
            if residual <= self.tolerance {
                best = Some(iteration.point(self.program))
                    .filter(|point| (self.accepts)(self.program, point))
                    .or(best);
                if best.is_none() {
                    aim = aim.min((0.1 * residual).max(1e-4 * aim));
                }
            }
            if (best.is_some() && residual <= aim) || stall.has_stalled_at(residual) {
                break;
            }
        }
        best.map_or_else(
            || Verdict::Undecided(has_run.then(|| iteration.point(self.program)).filter(Point::is_finite)),
            Verdict::Optimal,
        )
    }

    /// A convex problem always yields to this, at two or three times the work for each step.
    fn barrier(&mut self, start: Point, aim: Aim, proof_guess: &mut Option<&Series>) -> Verdict {
        let (mut barrier, intervals) =
            (Barrier::new(self.program, self.prover.scales, start, aim), self.program.mesh.len());
        let mut suspicion =
            StallCounter::new(if aim == Aim::NearbyOptimum { STALL } else { BARRIER_SUSPICION });
        let mut stall = StallCounter::new(BARRIER_STALL);
        let (mut is_polished, mut last, mut best) = (false, None, None);
        let [polish_from, enough] =
            if self.prover.problem.is_r_definite { BARRIER_AIMS } else { SINGULAR_BARRIER_AIMS };
        for _ in 0..BARRIER_STEPS {
            let Some(residual) =
                self.tally.count(intervals, true, &mut || barrier.iterate(self.program, Objective::Cost))
            else {
                break;
            };
            if residual > polish_from {
                last = self.tally.is_spent().then(|| barrier.point_on_active_set(self.program));
            } else if !std::mem::replace(&mut is_polished, true) {
                // The barrier's active set is only nearly right. Douglas–Rachford makes it exact.
                if let verdict @ Verdict::Optimal(_) = self.douglas_rachford(
                    barrier.point_on_active_set(self.program),
                    Start::Warm,
                    POLISH_STALL,
                ) {
                    return verdict;
                }
            } else {
                let point = barrier.point_within(self.program, &self.prover.scales.sizes, 1e-7);
                let is_accepted =
                    point.is_finite() && self.fits_box(&point) && (self.accepts)(self.program, &point);
                let is_over =
                    residual < 1e-17 || if is_accepted { residual <= enough } else { best.is_some() };
                best = if is_accepted { Some(Verdict::Optimal(point)) } else { best };
                if is_over {
                    break;
                }
            }
            if suspicion.has_stalled_at(residual) && (!is_polished || residual < 1e-15) {
                if aim == Aim::NearbyOptimum || is_polished {
                    break;
                } else if let Some(verdict) = self.prove_infeasible(proof_guess) {
                    return verdict;
                }
            }
            if stall.has_stalled_at(residual) {
                break;
            }
        }
        best.unwrap_or(Verdict::Undecided(last.filter(Point::is_finite)))
    }

    fn fits_box(&self, point: &Point) -> bool {
        let (sizes, values) =
            (self.prover.scales.sizes_of(self.program, &point.trajectory), point.trajectory.as_flat());
        self.program.rows.iter().all(|row| {
            (values[row.index()] - row.clip(values[row.index()])).abs()
                <= self.tolerance * sizes[row.component()]
        })
    }

    /// Uses up the guess, since a second attempt would fail as the first did.
    fn prove_infeasible(&mut self, guess: &mut Option<&Series>) -> Option<Verdict> {
        let proof = self.prover.by_bounds(self.program, guess.take()?.clone(), self.tally)?;
        Some(Verdict::Infeasible(Box::new(proof)))
    }
}
