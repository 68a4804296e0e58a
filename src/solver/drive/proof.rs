//! Proofs that no trajectory on a mesh meets the constraints, and the trajectory that comes closest.

use crate::linalg::dot;
use crate::problem::timeline::Timeline;
use crate::solver::progress::Tally;
use crate::solver::qp::barrier::{Aim, Barrier};
use crate::solver::qp::program::{Point, Program};
use crate::solver::qp::scales::Scales;
use crate::solver::qp::sweeps::Objective;
use crate::solver::report::{curves, infeasible};
use crate::solver::tuning::{BARRIER_STEPS, EDGE_DISTANCE};
use crate::{Certificate, Discrete, Problem, Series, Solution, check};

/// That a mesh has no feasible trajectory.
pub(super) struct Proof {
    /// An infeasible result if the certificate has passed the check, and otherwise only the closest curves.
    pub solution: Solution,
    pub closest: Series,
    /// How far the problem is from feasible. A finer mesh has to confirm it.
    pub distance: f64,
    /// Without a certificate, the intervals in which the control should be free to switch.
    pub switches: Vec<usize>,
}

impl Proof {
    /// Whether the mesh is all but feasible, with no certificate to the contrary.
    pub fn is_on_edge(&self) -> bool {
        self.solution.infeasibility.is_none() && self.distance < EDGE_DISTANCE
    }
}

pub(super) struct Prover<'a> {
    pub problem: &'a Problem,
    pub timeline: &'a Timeline,
    pub scales: &'a Scales,
}

impl Prover<'_> {
    /// The target lies off the set that the controls can reach, whatever the bounds. The force with which it pulls on
    /// the closest trajectory is then a direction that no control moves.
    pub fn by_target(&self, program: &mut Program, mut closest: Series) -> Option<Proof> {
        let (Scales { miss, target_weights, typical, energy, .. }, last) = (self.scales, program.mesh.len());
        let (mut weights, mut point) = (program.zeros(), program.point(program.zeros()));
        for row in program.bounds_and_targets().1 {
            let i = row.component();
            weights[last][i] = if target_weights[i] > 0.0 {
                target_weights[i]
            } else {
                1e10 * energy / (typical[i] * typical[i])
            };
            point.multipliers[last][i] = weights[last][i] * miss[i];
        }
        program.sweeps.factor(weights.as_flat(), Objective::ForceOnly);
        program.sweeps.step(closest.as_flat(), point.multipliers.as_flat(), point.trajectory.as_flat_mut());
        point.costate = program.sweeps.costate(point.trajectory.as_flat(), miss.len());

        let pull = &point.costate[last];
        let terms: f64 = pull.iter().zip(typical).map(|(pull, size)| pull.abs() * size).sum();
        let mut direction: Vec<f64> = pull
            .iter()
            .zip(typical)
            .map(|(&pull, size)| if pull.abs() * size > 1e-8 * terms { pull } else { 0.0 })
            .collect();
        let length = dot(&direction, &direction).sqrt();
        direction.iter_mut().chain(point.costate.as_flat_mut()).for_each(|entry| *entry /= length);
        // A control that has nothing to do comes out as rounding, which a plot would magnify.
        for (column, i) in program.layout.columns() {
            if closest.peak(column) < 1e-12 * typical[i] {
                (0..=last).for_each(|k| closest[k][column] = 0.0);
            }
        }
        let (solution, certificate) = self.certify(program, &closest, &point).ok()?;
        let distance = dot(&direction, miss);
        Some(Proof {
            solution: infeasible::by_target(self.problem, solution, certificate, direction, distance),
            closest,
            distance,
            switches: Vec::new(),
        })
    }

    /// The dynamics and the box do not meet. The gap between them is then a separating hyperplane's normal.
    pub fn by_bounds(&self, program: &mut Program, guess: Series, tally: &mut Tally) -> Option<Proof> {
        let (mut barrier, intervals) =
            (Barrier::new(program, self.scales, program.point(guess), Aim::Closest), program.mesh.len());
        for _ in 0..BARRIER_STEPS {
            if tally.count(intervals, true, &mut || barrier.iterate(program, Objective::Cost))? < 1e-5 {
                break;
            }
        }
        let mut closest = barrier.trajectory.clone();
        // So far a little of the cost has chosen among the closest trajectories. The proof has to do without it.
        for _ in 0..BARRIER_STEPS / 2 {
            let residual =
                tally.count(intervals, true, &mut || barrier.iterate(program, Objective::ForceOnly))?;
            let distance = barrier.distance();
            (distance > 1e-10).then_some(())?;
            if residual > 1e-3 {
                closest = barrier.trajectory.clone();
                continue;
            }
            let (solution, switches) = match self.certify(program, &closest, &barrier.point(program)) {
                Ok((solution, certificate)) => (
                    infeasible::by_bounds(self.problem, solution, certificate, &self.scales.typical),
                    Vec::new(),
                ),
                Err(switches) if residual < 1e-9 => {
                    (curves::without_multipliers(self.problem, self.timeline, program, &closest), switches)
                }
                Err(_) => continue,
            };
            return Some(Proof { solution, closest, distance, switches });
        }
        None
    }

    fn certify(
        &self,
        program: &Program,
        closest: &Series,
        point: &Point,
    ) -> Result<(Solution, Certificate), Vec<usize>> {
        let solution = curves::without_multipliers(self.problem, self.timeline, program, closest);
        let Discrete { costate, node_multipliers, inner_multipliers, constraint_multipliers, .. } =
            curves::with_costate(self.problem, program, point, Discrete::default());
        let mut certificate =
            Certificate { costate, node_multipliers, inner_multipliers, constraint_multipliers, margin: 0.0 };
        certificate.margin = check::separation(self.problem, self.timeline, &solution, &certificate)?;
        Ok((solution, certificate))
    }
}
