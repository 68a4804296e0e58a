//! The problem's own units. Every weight and tolerance is a multiple of these, so a change of units changes nothing else.

use super::program::Program;
use super::sweeps::Objective;
use crate::linalg::{dot, larger};
use crate::solver::stages::row::{Kind, Row};
use crate::solver::tuning::{CANCELLATION, LEAST_RANGE, SIZE_FLOOR, TARGET_STIFFNESS, TARGET_TOLERANCE};
use crate::{Problem, Series};

/// Lists have an entry for each component of the layout, unless they are about the end point.
#[derive(Clone)]
pub(crate) struct Scales {
    /// How far a unit impulse of force moves it; the cost of moving it by d is about d² / (2 compliance).
    pub compliance: Vec<f64>,
    /// Twice the optimal cost, as far as it is known.
    pub energy: f64,
    /// Its size in a first guess at the solution, with its distance from the box.
    pub typical: Vec<f64>,
    /// What its residuals are relative to: its range in the latest solution, or a floor if it is nearly constant.
    pub sizes: Vec<f64>,
    /// The same in the optimum without bounds.
    pub unbounded: Vec<f64>,
    /// What its curve is judged by: the same, with a floor from the optimum's cost. The first guess can be far higher.
    pub shown: Vec<f64>,
    floors: Vec<f64>,
    /// For each control, the stiffness that stands in for a weight in R. Empty if R is definite.
    stand_ins: Vec<f64>,
    /// For each state, the weight that holds it to its target, and how closely.
    pub target_weights: Vec<f64>,
    pub target_tolerances: Vec<f64>,
    /// For each state, by how much its target lies off the set that the controls can reach.
    pub miss: Vec<f64>,
}

impl Scales {
    /// The scales, and the optimum without bounds that they were read from. `None` if the numbers overflow.
    pub fn measure(problem: &Problem, program: &mut Program) -> Option<(Self, Series)> {
        let (n, last) = (problem.states(), program.mesh.len());
        let reach = program.sweeps.gramian_diagonal(false);
        // What no control reaches, a free start may.
        let by_start = |i: usize| program.additions.start_damping.get(i);
        let soft: Vec<f64> = (0..n)
            .map(|i| if reach[i] > 1e-200 { 1.0 / reach[i] } else { by_start(i).copied().unwrap_or(0.0) })
            .collect();
        // A free end is weighted too, or an unstable state that costs nothing would set absurd scales.
        let mut weights = program.zeros();
        weights[last][..n].copy_from_slice(&soft);
        program.sweeps.factor(weights.as_flat(), Objective::Cost);
        let mut compliance = program.sweeps.gramian_diagonal(true)[..n].to_vec();
        compliance.extend((0..problem.controls()).map(|j| {
            let indices = (0..last).map(|k| k * program.layout.width + program.layout.first_input + j);
            1.0 / indices.map(|index| program.sweeps.input_curvature(index)).sum::<f64>()
        }));
        for levers in &program.layout.levers {
            compliance.push(levers.iter().zip(&compliance).map(|(lever, own)| lever * lever * own).sum());
        }

        let mut best = Attempt::new(problem, program, &soft, TARGET_STIFFNESS[0]);
        for &stiffness in &TARGET_STIFFNESS[1..] {
            if best.miss.iter().all(|&miss| miss == 0.0) {
                break;
            }
            let stiffer = Attempt::new(problem, program, &soft, stiffness);
            if stiffer.distance < 0.25 * best.distance {
                best = stiffer;
            }
        }
        let Attempt { guess, weights: target_weights, tolerances: target_tolerances, miss, .. } = best;
        let energy = 2.0 * program.cost(&guess).magnitude;
        let [typical, sizes, unbounded, shown, floors] = Default::default();
        let mut scales = Self {
            compliance,
            energy,
            typical,
            sizes,
            unbounded,
            shown,
            floors,
            stand_ins: if problem.is_r_definite {
                Vec::new()
            } else {
                program.additions.control_damping.clone()
            },
            target_weights,
            target_tolerances,
            miss,
        };
        scales.read_sizes(program, &guess);
        let is_finite = scales.compliance.iter().chain(&scales.typical).all(|value| value.is_finite());
        (is_finite && guess.is_finite()).then_some((scales, guess))
    }

    fn read_sizes(&mut self, program: &Program, guess: &Series) {
        let count = self.compliance.len();
        let (mut outside, mut room) = (vec![0.0; count], vec![0.0_f64; count]);
        for row in &program.rows {
            let (value, i) = (guess.as_flat()[row.index()], row.component());
            outside[i] = larger(outside[i], (value - row.clip(value)).abs());
            room[i] = room[i].max(if row.kind == Kind::Target { 0.0 } else { row.upper - row.lower });
        }
        for (outside, &compliance) in
            outside.iter().zip(&self.compliance).filter(|(_, compliance)| **compliance > 0.0)
        {
            self.energy = self.energy.max(outside * outside / compliance);
        }
        self.energy = self.energy.max(1e-60);
        // What a component would reach with all of the cost spent on it, if its bounds let it.
        let within_bounds = |i: usize, size: f64| if room[i] > 0.0 { size.min(room[i]) } else { size };
        let natural: Vec<f64> = (0..count).map(|i| (self.compliance[i] * self.energy).sqrt()).collect();
        self.floors = (0..count).map(|i| (SIZE_FLOOR * within_bounds(i, natural[i])).max(1e-60)).collect();
        self.sizes = self.sizes_of(program, guess);
        self.typical = (0..count).map(|i| self.sizes[i].max(outside[i]).max(0.01 * natural[i])).collect();
        for i in 0..count {
            self.sizes[i] = within_bounds(i, self.sizes[i]);
            // No control moves this state, so any weight will do.
            if self.compliance[i] <= 0.0 {
                self.compliance[i] = self.typical[i] * self.typical[i] / self.energy;
            }
        }
        (self.unbounded, self.shown) = (self.sizes.clone(), self.sizes.clone());
    }

    /// Bounds can make an optimum far from the first guess. Finer meshes should expect that.
    pub fn learn_from(&mut self, program: &Program, optimum: &Series, cost: f64) {
        let ranges = ranges(program, optimum);
        for (i, (range, &floor)) in ranges.into_iter().zip(&self.floors).enumerate() {
            let bought =
                if cost > 0.0 { SIZE_FLOOR * (2.0 * cost * self.compliance[i]).sqrt() } else { floor };
            (self.sizes[i], self.shown[i]) = (range.max(floor), range.max(floor.min(bought)));
        }
        if cost > self.energy {
            self.energy = 2.0 * cost;
            self.typical
                .iter_mut()
                .zip(&self.sizes)
                .for_each(|(typical, size)| *typical = typical.max(*size));
        }
    }

    pub fn sizes_of(&self, program: &Program, trajectory: &Series) -> Vec<f64> {
        ranges(program, trajectory)
            .into_iter()
            .zip(&self.floors)
            .map(|(range, floor)| range.max(*floor))
            .collect()
    }

    /// The weight on a row that is about as stiff as the cost.
    #[inline]
    pub fn unit_weight(&self, program: &Program, row: &Row) -> f64 {
        match row.kind {
            Kind::Control => {
                let stand_in = self.stand_ins.get(row.component() - program.layout.states);
                program.sweeps.input_curvature(row.index())
                    + stand_in.map_or(0.0, |weight| weight * program.time_of(row).1)
            }
            Kind::Mixed | Kind::Point => {
                program.time_of(row).1 / (self.compliance[row.component()] * program.mesh.horizon())
            }
            _ => 1.0 / (self.compliance[row.component()] * program.mesh.len() as f64),
        }
    }

    /// Whether the target is further out of reach than the rounding of its digits explains.
    pub fn is_unreachable(&self) -> bool {
        self.miss.iter().zip(&self.typical).any(|(miss, size)| miss.abs() > 1e-9 * size)
    }

    /// Moves the target onto the set that the controls can reach. A miss would build up a multiplier that means nothing.
    pub fn mend_target(&self, program: &mut Program) {
        for row in program.rows.iter_mut().rev().take_while(|row| row.kind == Kind::Target) {
            row.lower += self.miss[row.component()];
            row.upper = row.lower;
        }
    }
}

/// The optimum without bounds, with the target held at one stiffness.
struct Attempt {
    guess: Series,
    weights: Vec<f64>,
    tolerances: Vec<f64>,
    /// All zero if every one is within its tolerance.
    miss: Vec<f64>,
    /// The square of the miss, in units of what the controls can reach.
    distance: f64,
}

impl Attempt {
    fn new(problem: &Problem, program: &mut Program, soft: &[f64], stiffness: f64) -> Self {
        let (n, last) = (problem.states(), program.mesh.len());
        let weights: Vec<f64> =
            (0..n).map(|i| soft[i] * if problem.xf[i].is_some() { stiffness } else { 1.0 }).collect();
        let (mut guess, mut gradient, mut step) = (program.zeros(), program.zeros(), program.zeros());
        gradient[last][..n].copy_from_slice(&weights);
        program.sweeps.factor(gradient.as_flat(), Objective::Cost);
        (0..=last).for_each(|k| guess[k][..n].copy_from_slice(&problem.x0));
        let end: Vec<f64> = (0..n).map(|i| problem.xf[i].unwrap_or(problem.x0[i])).collect();
        let mut multipliers = vec![0.0; n];
        // The method of multipliers, after a first step that only brings the guess within reach of rounding.
        for round in 0..4 {
            (0..n).for_each(|i| gradient[last][i] = multipliers[i] + weights[i] * (guess[last][i] - end[i]));
            program.sweeps.step(guess.as_flat(), gradient.as_flat(), step.as_flat_mut());
            for i in (0..n).filter(|&i| round > 0 && problem.xf[i].is_some()) {
                multipliers[i] = gradient[last][i] + weights[i] * step[last][i];
            }
            program.advance(&mut guess, &step, 1.0);
        }
        program.sweeps.roll_out(guess.as_flat_mut(), &|_| true);
        let energy = 2.0 * program.cost(&guess).magnitude;
        let tolerance = |i: usize| {
            let (least, most) = guess.extremes(i, last + 1);
            let reach = if soft[i] > 0.0 { (energy / soft[i]).sqrt() } else { 0.0 };
            (TARGET_TOLERANCE * (most - least) + 8.0 * f64::EPSILON * (most.abs().max(least.abs()) + reach))
                .max(1e-200)
        };
        let tolerances: Vec<f64> = (0..n).map(tolerance).collect();
        let mut miss: Vec<f64> =
            (0..n).map(|i| problem.xf[i].map_or(0.0, |target| guess[last][i] - target)).collect();
        let worst_miss =
            miss.iter().zip(&tolerances).map(|(miss, tolerance)| miss.abs() / tolerance).fold(0.0, larger);
        let distance = miss.iter().zip(soft).map(|(miss, soft)| soft * miss * miss).sum();
        if worst_miss <= 1.0 {
            miss.fill(0.0);
        }
        Self { guess, weights, tolerances, miss, distance }
    }
}

/// How far each component moves, with a least share of its peak.
fn ranges(program: &Program, trajectory: &Series) -> Vec<f64> {
    let layout = &program.layout;
    let mut extremes = vec![(f64::INFINITY, f64::NEG_INFINITY); layout.components()];
    for (column, i) in layout.columns() {
        let (least, most) =
            trajectory.extremes(column, program.mesh.len() + usize::from(column < layout.states));
        extremes[i] = (extremes[i].0.min(least), extremes[i].1.max(most));
    }
    let range = |(least, most): (f64, f64)| {
        let peak = most.abs().max(least.abs());
        (most - least).min(peak).max(LEAST_RANGE * peak)
    };
    let mut ranges: Vec<f64> = extremes.into_iter().map(range).collect();
    for (component, levers) in (layout.states + layout.controls..).zip(&layout.levers) {
        // The terms of a constraint may cancel throughout, as those of an equality do.
        let share =
            if levers[layout.states..].iter().any(|&lever| lever != 0.0) { 1.0 } else { CANCELLATION };
        ranges[component] = ranges[component].max(share * dot(levers, &ranges));
    }
    ranges
}
