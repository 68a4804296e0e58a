//! The automatic mesh. It is cut where its curves bend, and once they are resolved, where its solution differs from
//! that on a mesh of half as many intervals.

use super::directions;
use super::estimate::{Bulges, Change, Resolution, bends};
use super::level::{Level, Solver, Timing};
use super::plan::{Plan, first_mesh};
use super::proof::Proof;
use super::search::Verdict;
use super::{switches, transfer};
use crate::Solution;
use crate::linalg::add_multiple;
use crate::solver::qp::program::Point;
use crate::solver::report::controls::missed_layers;
use crate::solver::report::switching::impulse;
use crate::solver::report::words::figure;
use crate::solver::stages::mesh::Mesh;
use crate::solver::stages::stretch::Heading;
use crate::solver::tuning::{
    BULGE, COST_ACCURACY, CURVE_ACCURACY, EDGE_DISTANCE, JUMP_WIDTH, LARGEST_MESH, MOST_FAILURES,
    MOST_ROUNDS, SAME_DISTANCE, SETTLED_DELAY, SINGULAR_ROUNDS, TOLERANCE, USUAL_ROUNDS,
};

pub(super) enum Finding {
    /// It has passed the check.
    Optimum(Box<Optimum>),
    /// The final time is free, and should be another.
    Moved(Box<Move>),
    /// Two meshes agree on the level's proof.
    Infeasible,
    /// Meshes were infeasible, but each was closer than the last.
    Edge,
    /// Halving the mesh adds a good part of the cost.
    Diverges,
    /// A mode grows so fast that no mesh within the limit can follow it.
    TooFast,
    /// A state crosses its bound between the rows of the last mesh.
    Slips,
    Undecided,
}

pub(super) struct Move {
    pub delay: f64,
    /// About how far the delay is out because the trajectory has turned from the heading that it was given.
    pub lag: f64,
    pub heading: Heading,
    /// The coarse mesh to go on with, if that should change.
    pub finer: Option<Mesh>,
}

pub(super) struct Optimum {
    pub solution: Solution,
    pub is_cost_accurate: bool,
    pub are_curves_resolved: bool,
}

struct Refinement<'a, 'b, 'c> {
    solver: &'a mut Solver<'b, 'c>,
    resolution: Resolution,
    finding: Finding,
    round: usize,
    /// Whether to stop near the edge of feasibility.
    minds_edge: bool,
    failures: usize,
    /// The distance from feasible on the last mesh that had one.
    distance: f64,
}

/// Where to go on from.
pub(super) struct Resumption {
    pub coarse: Mesh,
    /// A level that is near its optimum.
    pub near: Option<Level>,
    /// How often the mesh has been refined on the way.
    pub rounds: usize,
}

/// What was found, and the last level.
pub(super) fn refine(
    solver: &mut Solver,
    resumption: Option<Resumption>,
    minds_edge: bool,
) -> (Finding, Option<Level>) {
    let (first, mut near, rounds) =
        resumption.map_or((None, None, 0), |from| (Some(from.coarse), from.near, from.rounds));
    let (resolution, is_free) = (solver.resolution, matches!(solver.timing, Timing::Free(..)));
    let most = LARGEST_MESH / (solver.problem.states() + solver.problem.controls()).max(4) / 2;
    let Some(mut coarse) = first.or_else(|| first_mesh(&mut solver.integrator, &resolution, most / 2)) else {
        return (Finding::TooFast, None);
    };
    let mut this = Refinement {
        solver,
        resolution,
        finding: Finding::Undecided,
        round: rounds,
        minds_edge,
        failures: 0,
        distance: f64::NAN,
    };
    let mut earlier: Vec<Level> = Vec::new();
    loop {
        this.round += 1;
        let (round, has_optimum) = (this.round, earlier.last().is_some_and(|last| last.optimum().is_some()));
        let mut level = this.solver.level(coarse.halved(), earlier.last().or(near.take().as_ref()));
        let is_over = |mesh: &Mesh| round >= MOST_ROUNDS || mesh.len() == coarse.len() || mesh.len() > most;
        let finer = match &level.verdict {
            Verdict::Optimal(_) => match this.move_after(&level) {
                Some(moved) => {
                    return (this.moved(moved, &level, &coarse, round > rounds + 1, &is_over), Some(level));
                }
                None => this.after_optimum(&mut level, &coarse, &is_over),
            },
            // Another final time is a better hope than another mesh.
            _ if is_free && !has_optimum => None,
            Verdict::Infeasible(proof) => this.after_infeasible(&level, proof, &coarse),
            // This late, the mesh is not too coarse, and a finer one is only harder.
            Verdict::Undecided(_) if has_optimum && round > USUAL_ROUNDS => None,
            Verdict::Undecided(_) => {
                this.failures += 1;
                Some(coarse.halved())
            }
        };
        let Some(finer) = finer.filter(|finer| {
            !is_over(finer) && this.failures < MOST_FAILURES && !this.solver.tally.is_spent()
        }) else {
            return this.conclude(level, earlier);
        };
        coarse = finer;
        // After a failure, the last optimum is still the best start.
        if !(has_optimum && matches!(level.verdict, Verdict::Undecided(_))) {
            remember(&mut earlier, level);
        }
    }
}

/// Keeps the newest level, and older ones only as they double in size, so that all take little more memory than it.
fn remember(earlier: &mut Vec<Level>, level: Level) {
    if let [.., older, old] = &earlier[..]
        && old.program.mesh.len() < 2 * older.program.mesh.len()
    {
        earlier.pop();
    }
    earlier.push(level);
}

impl Refinement<'_, '_, '_> {
    /// Whether curves that still ask for cuts are past helping.
    fn is_chattering(&self) -> bool {
        !self.solver.problem.is_r_definite && self.round >= SINGULAR_ROUNDS
    }

    /// How a free final time should change, unless it has settled.
    fn move_after(&self, Level { program, verdict, cost }: &Level) -> Option<Move> {
        let (Verdict::Optimal(point), Some((_, curvature))) = (verdict, &program.additions.delay) else {
            return None;
        };
        let (delay, horizon) = (program.delay(&point.trajectory), program.mesh.horizon());
        let slope = program.slope_in_time(self.solver.problem, point);
        let lag = slope / curvature + delay;
        // The delay is added to the last interval, whose own terms have to cover what that leaves out.
        let room = program.mesh.intervals.last()?.width;
        let is_settled = delay.abs()
            <= (SETTLED_DELAY * (2.0 * room + (1e-3 * horizon).min(self.resolution.fastest)))
                .min(1e-3 * room)
            && slope.abs() * horizon <= 2.0 * SETTLED_DELAY * cost.magnitude;
        (!is_settled).then(|| Move {
            delay,
            lag,
            heading: program.next_heading(self.solver.problem, point, self.solver.sizes()),
            finer: None,
        })
    }

    /// Adds the mesh to go on with. Detail is not followed while the final time may still carry it off.
    fn moved(
        &mut self,
        moved: Move,
        level: &Level,
        coarse: &Mesh,
        is_new: bool,
        is_over: &dyn Fn(&Mesh) -> bool,
    ) -> Finding {
        let typical = coarse
            .intervals
            .iter()
            .map(|interval| interval.width)
            .fold(f64::INFINITY, f64::min)
            .max(JUMP_WIDTH * coarse.horizon());
        let point = level.optimum().filter(|_| moved.delay.abs() + moved.lag.abs() < 0.25 * typical);
        let finer = point
            .map(|point| self.plan_for_curves(level, point, coarse).0)
            .filter(|plan| plan.is_needed && !self.is_chattering());
        let finer = finer.map(|mut plan| plan.apply(coarse)).filter(|finer| !is_over(finer));
        Finding::Moved(Box::new(Move { finer: finer.or_else(|| is_new.then(|| coarse.clone())), ..moved }))
    }

    /// The cuts that an optimum's own curves ask for.
    fn plan_for_curves(&self, level: &Level, point: &Point, coarse: &Mesh) -> (Plan, Solution, Bulges) {
        let (Solver { problem, timeline, .. }, sizes) = (&*self.solver, self.solver.sizes());
        let (solution, doubts) = self.solver.curves(&level.program, point);
        let mut bulges = Bulges::between_rows(&level.program, point, sizes);
        // These are counted twice in the error, and a gain is a bound already.
        add_multiple(&mut bulges.costs, 0.5, &switches::gains(&level.program, point, sizes));
        let magnitude = Some(level.cost.magnitude);
        let mut plan = Plan::new(coarse);
        plan.limit_each(
            &bends(problem, timeline, &level.program, &solution, sizes, magnitude, &self.resolution),
            CURVE_ACCURACY,
        );
        plan.limit_each(&bulges.heights, BULGE);
        let layers = missed_layers(problem, timeline, &solution, &sizes[problem.states()..]);
        plan.focus(&self.solver.integrator, &solution, &doubts, &layers, sizes, &self.resolution);
        if self.round > USUAL_ROUNDS {
            plan.spread(coarse);
        }
        plan.limit_sum(&bulges.costs, 0.25 * self.allowed_error(level));
        (plan, solution, bulges)
    }

    /// The next coarse mesh, or `None` if this level will do. A mesh that `is_over` the limits will not be solved on.
    fn after_optimum(
        &mut self,
        level: &mut Level,
        coarse: &Mesh,
        is_over: &dyn Fn(&Mesh) -> bool,
    ) -> Option<Mesh> {
        let point = level.optimum()?;
        let (mut plan, solution, mut bulges) = self.plan_for_curves(level, point, coarse);
        let (allowed, magnitude) = (self.allowed_error(level), level.cost.magnitude);
        let is_chattering = plan.is_needed && self.is_chattering();
        if is_chattering {
            plan = Plan::new(coarse);
        }
        if let Some(finer) = plan.is_needed.then(|| plan.apply(coarse)).filter(|finer| !is_over(finer)) {
            return Some(finer);
        }

        let Some(change) = self.change(level, point, coarse, &mut bulges) else {
            plan.halve_all();
            return Some(plan.apply(coarse));
        };
        if matches!(self.finding, Finding::Diverges) {
            return None;
        }
        plan.limit_each(&bulges.heights, BULGE);
        let are_curves_resolved = !is_chattering && !plan.is_needed && change.shift <= 3.0 * CURVE_ACCURACY;
        // Halving the mesh takes off fifteen sixteenths of the error where all is smooth. This counts on half.
        let errors: Vec<f64> =
            change.costs.iter().zip(&bulges.costs).map(|(change, bulge)| change + 2.0 * bulge).collect();
        let error: f64 = errors.iter().sum();
        plan.limit_sum(&errors, 0.95 * allowed);
        if !plan.is_needed && !are_curves_resolved && !is_chattering {
            // The curves still move as a whole, and the cost says where that comes from.
            plan.limit_sum(&errors, error / 16.0);
        }
        if let Some(finer) = plan.is_needed.then(|| plan.apply(coarse)).filter(|finer| !is_over(finer)) {
            return Some(finer);
        }

        let (solution, breaches) = self.solver.verified(level, solution);
        let error = error + solution.check.duality_gap.unwrap_or(0.0) + TOLERANCE * magnitude;
        let mut solution =
            Solution { cost_error: Some(if self.solver.is_indifferent() { 0.0 } else { error }), ..solution };
        if let (Level { program, verdict: Verdict::Optimal(point), .. }, true) =
            (level, solution.check.passed)
        {
            let impulse = impulse(self.solver.problem, &solution);
            let leeway = if impulse.is_some() {
                Default::default()
            } else {
                directions::leeway(program, point, self.solver.sizes())
            };
            solution.warnings.extend(impulse);
            solution.has_other_optima = leeway.has_other_optima;
            solution.warnings.extend(leeway.smoothed.map(|times| {
                let [start, end] = times.map(figure);
                format!("Between t = {start} and {end} the optimal control may chatter, switching ever faster. The curves show it smoothed there.")
            }));
            self.finding = Finding::Optimum(Box::new(Optimum {
                solution,
                is_cost_accurate: error <= allowed,
                are_curves_resolved,
            }));
            return None;
        }
        if !breaches.is_empty() && matches!(self.finding, Finding::Undecided) {
            self.finding = Finding::Slips;
        }
        plan.cut(&breaches);
        if !plan.is_needed {
            self.failures += 1;
            plan.halve_all();
        }
        Some(plan.apply(coarse))
    }

    fn allowed_error(&self, level: &Level) -> f64 {
        // A cost this small is zero but for the fit of the reference.
        let negligible = if self.solver.problem.x_ref.varies() {
            1e-13 * level.program.cost(&level.program.zeros()).magnitude
        } else {
            0.0
        };
        // Where the damping is all the cost, it only has to choose curves.
        let accuracy = if self.solver.is_indifferent() { CURVE_ACCURACY } else { COST_ACCURACY };
        accuracy * level.cost.magnitude + negligible
    }

    /// Solves on the coarse mesh, and compares. `None` if that has no optimum.
    fn change(&mut self, fine: &Level, point: &Point, coarse: &Mesh, bulges: &mut Bulges) -> Option<Change> {
        let coarse = self.solver.level(coarse.clone(), Some(fine));
        let optimum = &coarse.optimum()?.trajectory;
        let carried = transfer::trajectory(&coarse.program, optimum, &fine.program);
        let (added, magnitude) = (fine.cost.value - coarse.cost.value, coarse.cost.magnitude);
        if added > 0.2 * magnitude && magnitude > 0.0 && self.round > USUAL_ROUNDS {
            self.finding = Finding::Diverges;
        }
        bulges.compare_with(&fine.program, &carried, self.solver.sizes());
        Some(Change::new(&fine.program, point, &carried, added, self.solver.sizes(), &self.resolution))
    }

    /// The next coarse mesh, or `None` if the proof stands.
    fn after_infeasible(&mut self, level: &Level, proof: &Proof, coarse: &Mesh) -> Option<Mesh> {
        let is_near = |distance: f64| (distance - proof.distance).abs() < SAME_DISTANCE * proof.distance;
        let earlier = std::mem::replace(&mut self.distance, proof.distance);
        let is_steady = is_near(earlier);
        let is_certified = proof.solution.infeasibility.is_some();
        let sizes = self.solver.scales.as_ref()?.sizes_of(&level.program, &proof.closest);
        let bends = bends(
            self.solver.problem,
            self.solver.timeline,
            &level.program,
            &proof.solution,
            &sizes,
            None,
            &self.resolution,
        );
        let mut plan = Plan::new(coarse);
        plan.limit_each(&bends, CURVE_ACCURACY);
        plan.cut(&proof.switches);
        let is_closing = proof.distance < EDGE_DISTANCE.max((1.0 - SAME_DISTANCE) * earlier);
        self.finding = if is_closing { Finding::Edge } else { Finding::Undecided };
        // The closest trajectory is an illustration, with layers of the penalty's own making. They are not chased.
        if is_certified && (is_steady || !plan.is_needed) {
            if matches!(self.solver.level(coarse.clone(), Some(level)).verdict, Verdict::Infeasible(other) if is_near(other.distance))
            {
                self.finding = Finding::Infeasible;
                return None;
            }
        } else if self.minds_edge && proof.is_on_edge() {
            return None;
        } else if is_steady {
            self.failures += usize::from(!plan.is_needed || self.round > USUAL_ROUNDS);
        }
        if !plan.is_needed {
            plan.halve_all();
        }
        Some(plan.apply(coarse))
    }

    /// If the last mesh gave nothing, an earlier optimum may still pass the check, with its error stated.
    fn conclude(mut self, last: Level, earlier: Vec<Level>) -> (Finding, Option<Level>) {
        let is_open = matches!(last.verdict, Verdict::Undecided(_));
        let mut ending = last;
        for level in earlier.into_iter().rev().take_while(|level| is_open && level.optimum().is_some()) {
            if self.solver.tally.is_spent() || matches!(self.finding, Finding::Optimum(_)) {
                break;
            }
            ending = level;
            let coarse = ending.program.mesh.paired();
            self.after_optimum(&mut ending, &coarse, &|_| true);
        }
        (self.finding, Some(ending))
    }
}
