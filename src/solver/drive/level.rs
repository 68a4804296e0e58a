//! One mesh after another, each starting from the last.

use super::proof::Prover;
use super::runaway::{self, Runaway};
use super::search::{Search, Verdict};
use super::{transfer, zero_control};
use crate::problem::timeline::{Cell, Timeline};
use crate::solver::progress::Tally;
use crate::solver::qp::metric::Start;
use crate::solver::qp::program::{Point, Program};
use crate::solver::qp::scales::Scales;
use crate::solver::report::curves;
use crate::solver::stages::constraints::Kind;
use crate::solver::stages::integrator::Integrator;
use crate::solver::stages::mesh::{Mesh, Shape};
use crate::solver::tuning::STALL;
use crate::{Problem, Series, Solution, check};

/// A mesh, and what was found on it.
pub(super) struct Level {
    pub program: Program,
    pub verdict: Verdict,
}

impl Level {
    pub fn optimum(&self) -> Option<&Point> {
        if let Verdict::Optimal(point) = &self.verdict { Some(point) } else { None }
    }
}

pub(super) struct Solver<'a, 'b> {
    pub problem: &'a Problem,
    pub timeline: &'a Timeline,
    pub integrator: Integrator<'a>,
    /// `None` before the first level, and if the numbers overflow.
    pub scales: Option<Scales>,
    /// What becomes of the unbounded optimum's feedback when it is clipped, if it loses the state.
    pub runaway: Option<Runaway>,
    pub tally: &'a mut Tally<'b>,
    tolerance: f64,
}

impl<'a, 'b> Solver<'a, 'b> {
    pub fn new(
        problem: &'a Problem,
        timeline: &'a Timeline,
        shape: Shape,
        tolerance: f64,
        tally: &'a mut Tally<'b>,
    ) -> Self {
        let integrator = Integrator::new(problem, timeline, shape);
        Self { problem, timeline, integrator, scales: None, runaway: None, tally, tolerance }
    }

    pub fn level(&mut self, mesh: Mesh, latest: Option<&Level>) -> Level {
        let mut program = Program::new(&mut self.integrator, mesh);
        let scales = self.scales.as_ref().filter(|scales| !scales.is_unreachable());
        scales.inspect(|scales| scales.mend_target(&mut program));
        let carried = |old: &Level, values: &Series| transfer::trajectory(&old.program, values, &program);
        let verdict = match latest.filter(|_| scales.is_some()).map(|old| (old, &old.verdict)) {
            Some((old, Verdict::Optimal(point))) => {
                let multipliers = transfer::multipliers(&old.program, &point.multipliers, &program);
                let start = Point {
                    trajectory: carried(old, &point.trajectory),
                    multipliers,
                    costate: Series::default(),
                };
                let idle = point
                    .costate
                    .as_flat()
                    .iter()
                    .all(|&costate| costate == 0.0)
                    .then(|| zero_control::optimum(self.problem, &program));
                idle.flatten().map(Verdict::Optimal).or_else(|| {
                    self.search(&mut program, false, &mut |search| {
                        search.run(start.clone(), Start::Warm, false)
                    })
                })
            }
            Some((old, Verdict::Infeasible(proof))) => {
                let start = program.point(carried(old, &proof.closest));
                self.search(&mut program, false, &mut |search| search.run(start.clone(), Start::Cold, true))
            }
            _ => self.start_cold(&mut program),
        };
        let level = Level { program, verdict: verdict.unwrap_or(Verdict::Undecided(None)) };
        if let Some((scales, Point { trajectory, .. })) = self.scales.as_mut().zip(level.optimum()) {
            scales.learn_from(&level.program, trajectory);
        }
        level
    }

    /// Measures the problem's scales, and starts from the optimum without bounds.
    fn start_cold(&mut self, program: &mut Program) -> Option<Verdict> {
        let (problem, timeline) = (self.problem, self.timeline);
        if self.scales.take().is_some() {
            *program = Program::new(&mut self.integrator, program.mesh.clone());
        }
        let (scales, guess) = Scales::measure(problem, program)?;
        let scales = self.scales.insert(scales);
        if let Some(point) = zero_control::optimum(problem, program) {
            return Some(Verdict::Optimal(point));
        }
        if scales.is_unreachable() {
            return Prover { problem, timeline, scales }
                .by_target(program, guess)
                .map(|proof| Verdict::Infeasible(Box::new(proof)));
        }
        scales.mend_target(program);
        if let Some(verdict) = self.try_runaway(program, &guess) {
            return Some(verdict);
        }
        self.search(program, false, &mut |search| {
            search.run(search.program.point(guess.clone()), Start::Cold, false)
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
        self.scales.as_mut()?.learn_from(program, &start.trajectory);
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
        match self
            .search(&mut level.program, true, &mut |search| search.run(start.clone(), Start::Warm, false))
        {
            Some(Verdict::Optimal(point)) => {
                let solution = self.checked(self.curves(&level.program, &point).0);
                level.verdict = Verdict::Optimal(point);
                (solution, Vec::new())
            }
            _ => (solution, breaches),
        }
    }
}
