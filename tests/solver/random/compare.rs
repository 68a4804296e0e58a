//! The rule by which a result is right or wrong.

use std::ops::Range;

use lqsplit::{Solution, Status};

use super::generator::{KINDS, Kind};
use super::oracle;
use super::replay::replay;
use super::sample::Sample;
use crate::support::{outcome, peak, value_at};

/// The lists hold seeds.
#[derive(Debug, Default)]
pub struct Counts {
    /// Solved; the replay and Clarabel agree.
    pub confirmed: usize,
    /// Of those, the ones whose cost is further from Clarabel's than `cost_error`.
    pub understated: Vec<u64>,
    /// And the ones whose states agree only once Clarabel has refined its answer.
    pub refined: Vec<u64>,
    /// Solved; the replay agrees, and Clarabel has no accurate answer.
    pub unconfirmed: Vec<u64>,
    /// Built infeasible, and proved so.
    pub infeasible: usize,
    pub with_barrier: usize,
    pub warned: Vec<u64>,
    pub wrong: Vec<u64>,
    pub unfinished: Vec<u64>,
}

pub fn compare(seeds: Range<u64>) -> Counts {
    let mut counts = Counts::default();
    for seed in seeds {
        let kind = KINDS[seed as usize % KINDS.len()];
        let sample = Sample::new(kind, seed);
        let solution = outcome(&sample.to_json());
        counts.warned.extend(solution.warnings.first().map(|_| seed));
        let fault = match (solution.status, kind == Kind::Infeasible) {
            (Status::Infeasible, true) => {
                counts.infeasible += 1;
                None
            }
            (Status::Solved, false) => counts.judge_optimum(seed, &sample, &solution).err(),
            (Status::Solved | Status::Infeasible, _) => Some(solution.message),
            _ => {
                println!("{kind:?} {seed} is unfinished: {}", solution.message);
                counts.unfinished.push(seed);
                None
            }
        };
        if let Some(fault) = fault {
            println!("{kind:?} {seed} is wrong: {fault}");
            counts.wrong.push(seed);
        }
    }
    counts
}

impl Counts {
    fn judge_optimum(&mut self, seed: u64, sample: &Sample, solution: &Solution) -> Result<(), String> {
        let within = |what: &str, error: f64, limit: f64| {
            if error.abs() <= limit {
                Ok(())
            } else {
                Err(format!("{what} by {error:.1e}, over {limit:.1e}"))
            }
        };
        self.with_barrier += usize::from(solution.steps.barrier > 0);
        let units = &sample.units;
        let [cost, cost_error] =
            [solution.cost, solution.cost_error].map(|value| value.unwrap() / units.cost);
        // Only a warning excuses a cost that is off by more than the aim.
        let allowed = (1e-6 * cost + 1e-12).max(if solution.warnings.is_empty() { 0.0 } else { cost_error });

        let replay = replay(sample, solution);
        within("the control's own cost differs", replay.cost - cost, allowed)?;
        within("the control's own states differ", replay.state_error, 1e-4)?;
        within("a bound or the target is missed", replay.excess, 1e-3)?;

        // Clarabel gets a parabola for the control, and twice the intervals. Where its cost is not within our stated
        // error, its own mesh may be to blame, so that is halved up to twice more.
        let (mut mesh, mut finest): (Vec<f64>, _) =
            (solution.t.iter().map(|t| t / units.time).collect(), None);
        for _ in 0..3 {
            mesh = [0.0]
                .into_iter()
                .chain(mesh.windows(2).flat_map(|ends| [0.5 * (ends[0] + ends[1]), ends[1]]))
                .collect();
            finest = oracle::solve(sample, &mesh, cost.max(1e-6), &replay.peaks);
            if finest.as_ref().is_none_or(|optimum| (optimum.cost - cost).abs() <= cost_error + optimum.doubt)
            {
                break;
            }
        }
        let Some(optimum) = finest else {
            self.unconfirmed.push(seed);
            return Ok(());
        };
        within("Clarabel's cost differs", optimum.cost - cost, allowed + optimum.doubt)?;
        let agrees_with = |states: &[Vec<f64>]| {
            (0..sample.n).try_for_each(|i| {
                let ours = |t: f64| units.read(i, value_at(&solution.t, &solution.x, i, t * units.time));
                // What takes less than 2e-4 of the horizon is drawn as a jump.
                let rows = mesh
                    .windows(2)
                    .zip(&states[1..])
                    .filter(|(ends, _)| ends[1] - ends[0] > 1e-4 * sample.horizon);
                let error = peak(rows.map(|(ends, x)| ours(ends[1]) - x[i]));
                within("Clarabel's states differ", error, 0.005 * peak(states.iter().map(|x| x[i])) + 1e-9)
            })
        };
        if let Err(fault) = agrees_with(&optimum.states) {
            agrees_with(&optimum.refined_states(sample, &replay.peaks).ok_or(fault + ", unrefined")?)?;
            self.refined.push(seed);
        }
        self.confirmed += 1;
        if (optimum.cost - cost).abs() > cost_error + optimum.doubt {
            println!(
                "{seed} states an error of {:.1e}, and is off by {:.1e}",
                cost_error / cost,
                optimum.cost / cost - 1.0
            );
            self.understated.push(seed);
        }
        Ok(())
    }
}
