//! The automatic mesh. It is cut where its curves bend, and once they are resolved, where its solution differs from
//! that on a mesh of half as many intervals.

use super::estimate::{Bulges, Change, Resolution, bends};
use super::level::{Level, Solver};
use super::plan::{Plan, first_mesh};
use super::proof::Proof;
use super::search::Verdict;
use super::transfer;
use crate::Solution;
use crate::solver::qp::program::Point;
use crate::solver::report::controls::missed_layers;
use crate::solver::stages::mesh::Mesh;
use crate::solver::tuning::{
    BULGE, COST_ACCURACY, CURVE_ACCURACY, EDGE_DISTANCE, LARGEST_MESH, MOST_FAILURES, MOST_ROUNDS,
    SAME_DISTANCE, TOLERANCE, USUAL_ROUNDS,
};

pub(super) enum Finding {
    /// It has passed the check.
    Optimum(Box<Optimum>),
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

/// What was found, and the last level.
pub(super) fn refine(solver: &mut Solver, minds_edge: bool) -> (Finding, Option<Level>) {
    let resolution = Resolution::new(solver.problem);
    let most = LARGEST_MESH / (solver.problem.states() + solver.problem.controls()).max(4) / 2;
    let Some(mut coarse) = first_mesh(&mut solver.integrator, &resolution, most / 2) else {
        return (Finding::TooFast, None);
    };
    let mut this = Refinement {
        solver,
        resolution,
        finding: Finding::Undecided,
        round: 0,
        minds_edge,
        failures: 0,
        distance: f64::NAN,
    };
    let mut earlier: Vec<Level> = Vec::new();
    loop {
        this.round += 1;
        let (round, has_optimum) = (this.round, earlier.last().is_some_and(|last| last.optimum().is_some()));
        let mut level = this.solver.level(coarse.halved(), earlier.last());
        let is_over = |mesh: &Mesh| round == MOST_ROUNDS || mesh.len() == coarse.len() || mesh.len() > most;
        let finer = match &level.verdict {
            Verdict::Optimal(_) => this.after_optimum(&mut level, &coarse, &is_over),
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
    /// The next coarse mesh, or `None` if this level will do. A mesh that `is_over` the limits will not be solved on.
    fn after_optimum(
        &mut self,
        level: &mut Level,
        coarse: &Mesh,
        is_over: &dyn Fn(&Mesh) -> bool,
    ) -> Option<Mesh> {
        let (point, sizes) = (level.optimum()?, self.solver.sizes().to_vec());
        let (solution, doubts) = self.solver.curves(&level.program, point);
        let mut bulges = Bulges::between_rows(&level.program, point, &sizes);
        let mut plan = Plan::new(coarse);
        plan.limit_each(
            &bends(self.solver.timeline, &level.program, &solution, &sizes, &self.resolution),
            CURVE_ACCURACY,
        );
        plan.limit_each(&bulges.heights, BULGE);
        let Solver { problem, timeline, .. } = *self.solver;
        let layers = missed_layers(problem, timeline, &solution, &sizes[problem.states()..]);
        plan.focus(timeline, &solution, &doubts, &layers, &sizes, &self.resolution);
        if self.round > USUAL_ROUNDS {
            plan.spread(coarse);
        }
        let allowed = self.allowed_error(level, &solution);
        plan.limit_sum(&bulges.costs, 0.25 * allowed);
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
        let are_curves_resolved = !plan.is_needed && change.shift <= 3.0 * CURVE_ACCURACY;
        // Halving the mesh takes off fifteen sixteenths of the error where all is smooth. This counts on half.
        let errors: Vec<f64> =
            change.costs.iter().zip(&bulges.costs).map(|(change, bulge)| change + 2.0 * bulge).collect();
        let error: f64 = errors.iter().sum();
        plan.limit_sum(&errors, 0.95 * allowed);
        if !plan.is_needed && !are_curves_resolved {
            // The curves still move as a whole, and the cost says where that comes from.
            plan.limit_sum(&errors, error / 16.0);
        }
        if let Some(finer) = plan.is_needed.then(|| plan.apply(coarse)).filter(|finer| !is_over(finer)) {
            return Some(finer);
        }

        let (solution, breaches) = self.solver.verified(level, solution);
        let error =
            error + solution.check.duality_gap.unwrap_or(0.0) + TOLERANCE * solution.cost.unwrap_or(0.0);
        let solution = Solution { cost_error: Some(error), ..solution };
        if solution.check.passed {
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

    fn allowed_error(&self, level: &Level, solution: &Solution) -> f64 {
        // A cost this small is zero but for the fit of the reference.
        let negligible = if self.solver.problem.x_ref.varies() {
            1e-13 * level.program.cost(&level.program.zeros())
        } else {
            0.0
        };
        COST_ACCURACY * solution.cost.unwrap_or(0.0) + negligible
    }

    /// Solves on the coarse mesh, and compares. `None` if that has no optimum.
    fn change(&mut self, fine: &Level, point: &Point, coarse: &Mesh, bulges: &mut Bulges) -> Option<Change> {
        let coarse = self.solver.level(coarse.clone(), Some(fine));
        let optimum = &coarse.optimum()?.trajectory;
        let (carried, cost) =
            (transfer::trajectory(&coarse.program, optimum, &fine.program), coarse.program.cost(optimum));
        if fine.program.cost(&point.trajectory) > 1.2 * cost && cost > 0.0 && self.round > USUAL_ROUNDS {
            self.finding = Finding::Diverges;
        }
        bulges.compare_with(&fine.program, &carried, self.solver.sizes());
        Some(Change::new(&fine.program, point, &carried, cost, self.solver.sizes(), &self.resolution))
    }

    /// The next coarse mesh, or `None` if the proof stands.
    fn after_infeasible(&mut self, level: &Level, proof: &Proof, coarse: &Mesh) -> Option<Mesh> {
        let is_near = |distance: f64| (distance - proof.distance).abs() < SAME_DISTANCE * proof.distance;
        let earlier = std::mem::replace(&mut self.distance, proof.distance);
        let is_steady = is_near(earlier);
        let is_certified = proof.solution.infeasibility.is_some();
        let sizes = self.solver.scales.as_ref()?.sizes_of(&level.program, &proof.closest);
        let bends = bends(self.solver.timeline, &level.program, &proof.solution, &sizes, &self.resolution);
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
        } else if !is_certified && self.minds_edge && proof.distance < EDGE_DISTANCE {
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
