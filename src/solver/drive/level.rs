//! One mesh after another, each starting from the last.

use super::estimate::Resolution;
use super::natural::Natural;
use super::proof::Prover;
use super::runaway::{self, Runaway};
use super::search::{Hope, Search, Verdict};
use super::{transfer, zero_control};
use crate::problem::timeline::{Cell, Timeline};
use crate::solver::progress::Tally;
use crate::solver::qp::metric::Start;
use crate::solver::qp::program::{Additions, Cost, Point, Program};
use crate::solver::qp::scales::Scales;
use crate::solver::report::curves;
use crate::solver::stages::integrator::Integrator;
use crate::solver::stages::mesh::{Mesh, Shape};
use crate::solver::stages::row::Kind;
use crate::solver::stages::stretch::Heading;
use crate::solver::tuning::STALL;
use crate::{Problem, Series, Solution, check};

/// A mesh, and what was found on it.
pub(super) struct Level {
    pub program: Program,
    pub verdict: Verdict,
    /// That of the optimum, if there is one.
    pub cost: Cost,
}

impl Level {
    pub fn optimum(&self) -> Option<&Point> {
        if let Verdict::Optimal(point) = &self.verdict { Some(point) } else { None }
    }
}

/// The part that the final time has in a solve.
pub(super) enum Timing {
    Fixed,
    /// Fixed, as one of many that are compared.
    Trial,
    /// It may be delayed along this heading, with this curvature.
    Free(Heading, f64),
}

pub(super) struct Solver<'a, 'b> {
    pub problem: &'a Problem,
    pub timeline: &'a Timeline,
    pub integrator: Integrator<'a>,
    pub resolution: Resolution,
    pub natural: Option<Natural>,
    pub timing: Timing,
    /// `None` before the first level, and if the numbers overflow.
    pub scales: Option<Scales>,
    /// What becomes of the unbounded optimum's feedback when it is clipped, if it loses the state.
    pub runaway: Option<Runaway>,
    pub tally: &'a mut Tally<'b>,
    tolerance: f64,
}

impl Timing {
    /// What the horizon would cost at the price of its last moment, if it is not fixed.
    fn cost_at_the_margin(&self, problem: &Problem) -> f64 {
        let Problem { time_cost, end_cost, t0, tf, .. } = problem;
        let price = || time_cost.at(0, 0, *tf).abs() + end_cost.rate(0, 0, *tf, tf - t0).abs();
        if matches!(self, Self::Fixed) { 0.0 } else { price() * (tf - t0) }
    }
}

impl<'a, 'b> Solver<'a, 'b> {
    pub fn new(
        problem: &'a Problem,
        timeline: &'a Timeline,
        shape: Shape,
        tolerance: f64,
        timing: Timing,
        tally: &'a mut Tally<'b>,
    ) -> Self {
        let (integrator, resolution) = (Integrator::new(problem, timeline, shape), Resolution::new(problem));
        let mut natural = Natural::new(problem, timing.cost_at_the_margin(problem));
        if let (Some(natural), Timing::Fixed, true) = (&mut natural, &timing, problem.is_indifferent()) {
            natural.share = 1.0;
        }
        Self {
            problem,
            timeline,
            integrator,
            resolution,
            natural,
            timing,
            scales: None,
            runaway: None,
            tally,
            tolerance,
        }
    }

    /// Whether the damping is all the cost that there is.
    pub fn is_indifferent(&self) -> bool {
        matches!(self.timing, Timing::Fixed) && self.problem.is_indifferent()
    }

    fn program(&mut self, mesh: Mesh) -> Program {
        let mut additions =
            self.natural.as_ref().map(|natural| natural.to_solve(self.problem)).unwrap_or_default();
        additions.least_cost += self.timing.cost_at_the_margin(self.problem);
        if let Timing::Free(heading, curvature) = &self.timing {
            additions.delay = Some((heading.clone(), *curvature));
        }
        Program::new(&mut self.integrator, mesh, additions)
    }

    /// Measures the problem's scales on a mesh. Returns its program, and the optimum without bounds.
    pub fn measured(&mut self, mesh: Mesh) -> Option<(Program, Series)> {
        let additions =
            self.natural.as_ref().map_or_else(Additions::default, |natural| natural.to_measure(self.problem));
        let mut program = Program::new(&mut self.integrator, mesh, additions);
        self.scales = None;
        let (scales, guess) = Scales::measure(self.problem, &mut program)?;
        if !self.is_plain() {
            program = self.program(program.mesh);
        }
        if !scales.is_unreachable() {
            scales.mend_target(&mut program);
        }
        self.scales = Some(scales);
        Some((program, guess))
    }

    fn is_plain(&self) -> bool {
        self.natural.is_none() && matches!(self.timing, Timing::Fixed)
    }

    pub fn level(&mut self, mesh: Mesh, latest: Option<&Level>) -> Level {
        let has_scales = self.scales.as_ref().is_some_and(|scales| !scales.is_unreachable());
        let (program, verdict) =
            match latest.filter(|old| has_scales && !matches!(old.verdict, Verdict::Undecided(_))) {
                Some(old) => {
                    let mut program = self.program(mesh);
                    let verdict = self.start_warm(&mut program, old);
                    (program, verdict)
                }
                None => match self.measured(mesh.clone()) {
                    Some((mut program, guess)) => {
                        let verdict = self.start_cold(&mut program, guess);
                        (program, verdict)
                    }
                    None => (self.program(mesh), None),
                },
            };
        let mut level =
            Level { program, verdict: verdict.unwrap_or(Verdict::Undecided(None)), cost: Cost::default() };
        level.cost = level.optimum().map(|point| level.program.cost(&point.trajectory)).unwrap_or_default();
        let learns_cost = !self.is_indifferent();
        if let Some((scales, Point { trajectory, .. })) = self.scales.as_mut().zip(level.optimum()) {
            scales.learn_from(&level.program, trajectory, level.cost.magnitude);
            self.natural.iter_mut().filter(|_| learns_cost).for_each(|natural| {
                natural.learn_from(self.problem, &level.program, trajectory, level.cost.magnitude)
            });
        }
        level
    }

    /// Starts from what was found on another mesh.
    fn start_warm(&mut self, program: &mut Program, old: &Level) -> Option<Verdict> {
        self.scales.as_ref()?.mend_target(program);
        match &old.verdict {
            Verdict::Optimal(point) => {
                let start = Point {
                    trajectory: transfer::trajectory(&old.program, &point.trajectory, program),
                    multipliers: transfer::multipliers(&old.program, &point.multipliers, program),
                    costate: Series::default(),
                };
                let is_idle = point.costate.as_flat().iter().all(|&costate| costate == 0.0);
                let idle = self
                    .scales
                    .as_ref()
                    .filter(|_| is_idle)
                    .map(|scales| zero_control::optimum(self.problem, program, scales));
                // A free final time often moves so little that the active set stays as it is.
                let is_same =
                    program.additions.delay.is_some() && old.program.mesh.len() == program.mesh.len();
                let hope = if is_same { Hope::SameActiveSet } else { Hope::Feasible };
                idle.flatten().map(Verdict::Optimal).or_else(|| {
                    self.search(program, false, &mut |search| search.run(start.clone(), Start::Warm, hope))
                })
            }
            Verdict::Infeasible(proof) => {
                let start = program.point(transfer::trajectory(&old.program, &proof.closest, program));
                // So near the edge, the search for the closest trajectory would miss a feasible one.
                let hope = if proof.is_on_edge() { Hope::Feasible } else { Hope::Infeasible };
                self.search(program, false, &mut |search| search.run(start.clone(), Start::Cold, hope))
            }
            Verdict::Undecided(_) => None,
        }
    }

    /// Starts from the optimum without bounds.
    fn start_cold(&mut self, program: &mut Program, guess: Series) -> Option<Verdict> {
        let (problem, timeline, scales) = (self.problem, self.timeline, self.scales.as_ref()?);
        if let Some(point) = zero_control::optimum(problem, program, scales) {
            return Some(Verdict::Optimal(point));
        }
        if scales.is_unreachable() {
            return Prover { problem, timeline, scales }
                .by_target(program, guess)
                .map(|proof| Verdict::Infeasible(Box::new(proof)));
        }
        if let Some(verdict) = self.is_plain().then(|| self.try_runaway(program, &guess)).flatten() {
            return Some(verdict);
        }
        self.search(program, false, &mut |search| {
            search.run(search.program.point(guess.clone()), Start::Cold, Hope::Feasible)
        })
    }

    /// The optimum, if the state runs away under the clipped feedback and Douglas–Rachford converges from there.
    fn try_runaway(&mut self, program: &mut Program, guess: &Series) -> Option<Verdict> {
        program.rows.iter().find(|row| row.kind == Kind::Control)?;
        let mut clipped = guess.clone();
        program.sweeps.roll_out_clipped(clipped.as_flat_mut(), &program.rows);
        self.runaway = self.runaway_of(program, &clipped);
        let start = runaway::start(program, self.runaway.map(|_| clipped)?)?;
        let unbounded = self.scales.clone();
        self.scales.as_mut()?.learn_from(
            program,
            &start.trajectory,
            program.cost(&start.trajectory).magnitude,
        );
        let verdict = self
            .search(program, false, &mut |search| search.douglas_rachford(start.clone(), Start::Warm, STALL));
        verdict.filter(|verdict| matches!(verdict, Verdict::Optimal(_))).or_else(|| {
            self.scales = unbounded;
            None
        })
    }

    pub fn runaway_of(&mut self, program: &Program, trajectory: &Series) -> Option<Runaway> {
        /// A state that multiplies itself by less over the horizon is only drifting.
        const UNSTABLE: f64 = 3.0;
        let (runaway, (start, end)) =
            (Runaway::of(program, trajectory, &self.scales.as_ref()?.unbounded)?, self.problem.horizon());
        let is_steady = self.integrator.growth(Cell { start, end, width: end - start }) < UNSTABLE;
        (!is_steady).then_some(runaway)
    }

    /// With `is_checked`, only an optimum that passes the check counts.
    fn search(
        &mut self,
        program: &mut Program,
        is_checked: bool,
        run: &mut dyn FnMut(&mut Search) -> Verdict,
    ) -> Option<Verdict> {
        let (problem, timeline, scales) = (self.problem, self.timeline, self.scales.as_ref()?);
        let accepts = |program: &Program, point: &Point| {
            let solution = || curves::with_multipliers(problem, timeline, program, point, &scales.shown).0;
            !is_checked || check::optimality(problem, timeline, &solution()).passed
        };
        let prover = Prover { problem, timeline, scales };
        Some(run(&mut Search {
            prover,
            program,
            tally: self.tally,
            tolerance: self.tolerance,
            accepts: &accepts,
        }))
    }

    /// What each component's errors are relative to.
    pub fn sizes(&self) -> &[f64] {
        self.scales.as_ref().map_or(&[], |scales| &scales.shown)
    }

    /// A point's curves, and the times at which its arcs are in doubt.
    pub fn curves(&self, program: &Program, point: &Point) -> (Solution, Vec<f64>) {
        curves::with_multipliers(self.problem, self.timeline, program, point, self.sizes())
    }

    pub fn checked(&self, solution: Solution) -> Solution {
        Solution { check: check::optimality(self.problem, self.timeline, &solution), ..solution }
    }

    /// The curves of a level's optimum with their check, and the intervals in which they break a bound. If more iterations
    /// could mend what fails, they are taken.
    pub fn verified(&mut self, level: &mut Level, solution: Solution) -> (Solution, Vec<usize>) {
        let (check, breaches) = check::optimality_and_breaches(self.problem, self.timeline, &solution);
        let solution = Solution { check, ..solution };
        let only_bulges =
            solution.check.conditions.iter().all(|condition| condition.passed || condition.name == "bounds");
        let Some(start) = level.optimum().filter(|_| !only_bulges).cloned() else {
            return (solution, breaches);
        };
        match self.search(&mut level.program, true, &mut |search| {
            search.run(start.clone(), Start::Warm, Hope::SameActiveSet)
        }) {
            Some(Verdict::Optimal(point)) => {
                let solution = self.checked(self.curves(&level.program, &point).0);
                (level.cost, level.verdict) =
                    (level.program.cost(&point.trajectory), Verdict::Optimal(point));
                (solution, Vec::new())
            }
            _ => (solution, breaches),
        }
    }
}
