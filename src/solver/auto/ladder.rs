//! Solving on finer and finer grids. Each gives the next a start, and together they give the error.

use super::accuracy::{self, CostError};
use super::level::{Level, Point};
use super::metric::Start;
use super::scales::Scales;
use super::search::{Search, Verdict};
use super::tally::Tally;
use super::{curves, free_ride, infeasibility, refine};
use crate::{Problem, Series, Solution, Status};

/// Not a whole number, so that an oscillation cannot hide from two grids in the same way.
pub(super) const REFINEMENT: f64 = 4.07;
const COARSEST: usize = 40;
/// Grids that only give a start and an error estimate need no smaller residual.
const COARSE_TOLERANCE: f64 = 3e-5;
/// A finer grid would add nothing to a proof of infeasibility, and needs several times the memory of a solve.
const FINEST_PROOF: usize = 100_000;

/// What one grid found.
pub(super) struct Rung {
    level: Level,
    verdict: Verdict,
    pub cost_error: Option<CostError>,
    /// For an optimum: the curves agree with the coarser grid's. For a proof: the distance from feasible does.
    pub settled: bool,
    /// The cost grew faster and faster on the last grids that had an optimum.
    pub diverges: bool,
}

impl Rung {
    pub fn intervals(&self) -> usize {
        self.level.grid.intervals()
    }

    pub fn status(&self) -> Status {
        match self.verdict {
            Verdict::Optimal(..) => Status::Solved,
            Verdict::Infeasible(_) => Status::Infeasible,
            Verdict::Undecided(_) => Status::NumericalFailure,
        }
    }

    pub fn cost(&self) -> Option<f64> {
        match &self.verdict {
            Verdict::Optimal(_, Some(solution)) => solution.cost,
            _ => None,
        }
    }

    /// A cost this small is zero but for the grid's handling of the reference.
    pub fn negligible_cost(&self, problem: &Problem) -> f64 {
        if problem.x_ref.varies() { 1e-11 * self.level.cost(&self.level.zeros()) } else { 0.0 }
    }

    pub fn into_solution(self, problem: &Problem) -> Solution {
        match self.verdict {
            Verdict::Optimal(_, Some(solution)) => {
                let message = format!(
                    "The optimality conditions hold on a grid of {} intervals.",
                    solution.t.len() - 1
                );
                Solution { status: Status::Solved, message, ..*solution }
            }
            Verdict::Infeasible(proof) => proof.solution,
            Verdict::Optimal(point, None) | Verdict::Undecided(Some(point)) => {
                curves::solution(problem, &self.level, &point)
            }
            Verdict::Undecided(None) => Solution::default(),
        }
    }
}

pub(super) struct Ladder<'a> {
    problem: &'a Problem,
    tolerance: f64,
    scales: Option<Scales>,
    /// The optimal costs on the latest unbroken run of grids.
    costs: Vec<(usize, f64)>,
}

impl<'a> Ladder<'a> {
    pub fn new(problem: &'a Problem, tolerance: f64) -> Self {
        Self { problem, tolerance, scales: None, costs: Vec::new() }
    }

    /// Climbs to a grid from the coarsest that is of any use.
    pub fn climb_to(&mut self, intervals: usize, tally: &mut Tally) -> Rung {
        let coarser =
            |intervals: &usize| Some((*intervals as f64 / REFINEMENT) as usize).filter(|&n| n >= COARSEST);
        let grids: Vec<usize> = std::iter::successors(coarser(&intervals), coarser).collect();
        let mut below: Option<Rung> = None;
        for (grid, is_last) in grids.into_iter().rev().map(|grid| (grid, false)).chain([(intervals, true)]) {
            let is_proved =
                below.as_ref().is_some_and(|rung| rung.status() == Status::Infeasible && rung.settled);
            if (is_proved && grid > FINEST_PROOF) || (below.is_some() && (tally.is_late)()) {
                break;
            }
            below = Some(self.step_up(below, grid, is_last, tally));
        }
        below.expect("the first grid is always tried")
    }

    pub fn step_up(
        &mut self,
        below: Option<Rung>,
        intervals: usize,
        is_candidate: bool,
        tally: &mut Tally,
    ) -> Rung {
        let mut level = Level::new(self.problem, intervals);
        if self.scales.is_none()
            && let Some(verdict) = free_ride::verdict(self.problem, &level, is_candidate)
        {
            let settled = accuracy::resolves_data(self.problem, &level.grid);
            let cost_error = Some(CostError { estimate: 0.0, order: 2.0, diverges: false });
            return Rung { level, verdict, cost_error, settled, diverges: false };
        }
        let diverged = below.as_ref().is_some_and(|rung| rung.diverges);
        let coarse_intervals = below.as_ref().map(Rung::intervals);
        let distance_below = match below.as_ref().map(|rung| &rung.verdict) {
            Some(Verdict::Infeasible(proof)) => Some(proof.distance),
            _ => None,
        };
        let (verdict, guess) = match self.start(below, &mut level, tally.is_spent()) {
            Ok((start, kind)) => {
                let guess = start.trajectory.clone();
                let tolerance = if is_candidate { self.tolerance } else { COARSE_TOLERANCE };
                let search = self.scales.as_ref().map(|scales| Search {
                    problem: self.problem,
                    level: &mut level,
                    scales,
                    tally,
                    tolerance,
                    is_candidate,
                });
                let verdict =
                    search.map(|mut search| search.run(start, &guess, kind, distance_below.is_some()));
                (
                    verdict.unwrap_or(Verdict::Undecided(None)),
                    Some(guess).filter(|_| kind == Start::CoarserGrid),
                )
            }
            Err(verdict) => (verdict, None),
        };
        let mut settled = false;
        match (&verdict, &mut self.scales) {
            (Verdict::Optimal(point, solution), Some(scales)) => {
                let cost = solution.as_ref().and_then(|solution| solution.cost);
                let cost = cost.unwrap_or_else(|| level.cost(&point.trajectory));
                self.costs.push((intervals, cost + level.work_on_bounds(point)));
                scales.learn_from(&level, &point.trajectory, cost);
                if let Some((guess, coarse)) = guess.zip(coarse_intervals).filter(|_| is_candidate) {
                    let (sizes, ratio) = (&scales.optimal_sizes, intervals as f64 / coarse as f64);
                    settled = accuracy::curves_settled(&level, &point.trajectory, &guess, sizes, ratio)
                        && accuracy::resolves_data(self.problem, &level.grid);
                }
            }
            (Verdict::Infeasible(proof), _) => {
                // A distance that is only the grid's doing shrinks several times over with each refinement.
                settled = distance_below
                    .is_some_and(|below| (below - proof.distance).abs() < 0.25 * proof.distance);
                self.costs.clear();
            }
            _ => self.costs.clear(),
        }
        let cost_error = accuracy::cost_error(&self.costs);
        Rung {
            level,
            verdict,
            cost_error,
            settled,
            diverges: cost_error.map_or(diverged, |error| error.diverges),
        }
    }

    /// Where to start on a new grid, or the verdict if there is no need or no way to search.
    fn start(
        &mut self,
        below: Option<Rung>,
        level: &mut Level,
        out_of_iterations: bool,
    ) -> Result<(Point, Start), Verdict> {
        let cold = |trajectory: Series, level: &Level| {
            (Point { trajectory, multipliers: level.zeros() }, Start::Cold)
        };
        if let (Some(below), Some(scales)) = (below, &self.scales) {
            level.dynamics.set_end_condition(&scales.end);
            match &below.verdict {
                Verdict::Undecided(Some(point)) if out_of_iterations => {
                    return Ok((refine::point(&below.level, point, level), Start::CoarserGrid));
                }
                // What no control moves on one grid has to be found again on the next.
                _ if !scales.end.immovable.is_empty() && !matches!(below.verdict, Verdict::Optimal(..)) => {}
                Verdict::Optimal(point, _) => {
                    let start = (refine::point(&below.level, point, level), Start::CoarserGrid);
                    return if scales.end.immovable.is_empty() {
                        Ok(start)
                    } else {
                        self.measure(level).map(|_| start)
                    };
                }
                Verdict::Infeasible(proof) => {
                    return Ok(cold(refine::trajectory(&below.level, &proof.closest, level), level));
                }
                Verdict::Undecided(_) => {}
            }
        }
        let guess = self.measure(level)?;
        Ok(cold(guess, level))
    }

    fn measure(&mut self, level: &mut Level) -> Result<Series, Verdict> {
        self.scales = None;
        let (scales, guess) = Scales::measure(level).ok_or(Verdict::Undecided(None))?;
        if let Some(proof) = infeasibility::by_target(self.problem, level, &scales, &guess) {
            return Err(Verdict::Infeasible(Box::new(proof)));
        }
        self.scales = Some(scales);
        Ok(guess)
    }
}
