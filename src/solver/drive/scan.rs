//! A rough picture of the cost against the final time, from solves on a coarse mesh.
//!
//! Each solve lets the bounds yield, so it has an answer even where the problem has none. It gives the cost and its
//! slope, or else the distance from feasible and that distance's slope.

use super::level::{Solver, Timing};
use super::plan::first_mesh;
use crate::Problem;
use crate::linalg::{Dense, dot};
use crate::problem::When;
use crate::problem::timeline::Timeline;
use crate::solver::progress::Tally;
use crate::solver::qp::barrier::{Aim, Barrier};
use crate::solver::qp::program::{Cost, Point, Program};
use crate::solver::qp::sweeps::Objective;
use crate::solver::stages::mesh::{Mesh, Shape};
use crate::solver::stages::prices::cost_of_time;
use crate::solver::stages::stretch::{Heading, Stretch, times};
use crate::solver::tuning::{
    BARRIER_STEPS, EDGE_DISTANCE, MOST_SAMPLES, SCAN_INTERVALS, SCAN_RATIO, SCAN_SPAN, SCAN_TOLERANCE,
    TOLERANCE,
};

#[derive(Clone)]
pub(super) struct Sample {
    pub time: f64,
    /// `None` where no trajectory is feasible.
    pub cost: Option<f64>,
    /// The cost's, or else that of the logarithm of the distance from feasible.
    pub slope: f64,
    /// What errors in the cost are relative to.
    pub magnitude: f64,
    pub heading: Heading,
}

impl Sample {
    /// Where it is infeasible, how far off in time a feasible horizon is at the least, by Newton's method.
    pub fn reach(&self) -> f64 {
        1.0 / self.slope.abs()
    }
}

pub(super) struct Scan<'a, 'b> {
    problem: &'a Problem,
    tally: &'a mut Tally<'b>,
    /// The fastest rate at which the plant may swing.
    swing: f64,
    attempts: usize,
    /// In order of time.
    samples: Vec<Sample>,
    missed: Option<f64>,
}

/// The samples, and a time at which there should be one and is not.
pub(super) fn scan(problem: &Problem, range: [f64; 2], tally: &mut Tally) -> (Vec<Sample>, Option<f64>) {
    let mut scan =
        Scan { problem, tally, swing: swing(problem), attempts: 0, samples: Vec::new(), missed: None };
    let first = (problem.t0 + time_scale(problem)).clamp(range[0], range[1]);
    scan.go_down(first, range[0]);
    scan.go_up(first, range[1]);
    scan.fill_in();
    (scan.samples, scan.missed)
}

impl Scan<'_, '_> {
    /// Until the horizon is so short that haste is all that counts, or that shortening it changes nothing.
    fn go_down(&mut self, first: f64, earliest: f64) {
        let (t0, mut time, mut flat) = (self.problem.t0, first, 0);
        while time > earliest && time - t0 > (first - t0) / SCAN_SPAN && flat < 2 {
            if let Some(sample) = self.sample(time) {
                let elasticity = sample.slope * (time - t0) / sample.cost.map_or(1.0, |_| sample.magnitude);
                flat = if elasticity.abs() < 1e-3 { flat + 1 } else { 0 };
                if elasticity < -0.5 {
                    break;
                }
            }
            time -= self.step(time) / SCAN_RATIO;
        }
        if earliest > t0 {
            self.sample(earliest);
        }
    }

    /// To the end of the range if it has one, and otherwise until well past the last sign of progress.
    fn go_up(&mut self, first: f64, latest: f64) {
        let (t0, mut time) = (self.problem.t0, first);
        while time < latest && self.attempts <= MOST_SAMPLES && !self.is_hopeless_from(time, latest) {
            let is_closing_in = |sample: &&Sample| sample.slope * (sample.time - t0) < -0.3;
            let end = match self.best() {
                _ if latest.is_finite() => latest - t0,
                Some(best) => 8.0 * (best.time - t0),
                None => {
                    100.0
                        * (self.samples.iter().rfind(is_closing_in).map_or(first, |sample| sample.time) - t0)
                }
            };
            if latest.is_infinite() && time - t0 > end.min(SCAN_SPAN * (first - t0)) {
                return;
            }
            time = (time + self.step(time)).min(latest);
            self.sample(time);
        }
    }

    /// Samples between neighbours, for as long as they could hide a minimum or a feasible stretch.
    fn fill_in(&mut self) {
        let mut place = 0;
        while let Some([early, late]) = self.samples.get(place..place + 2) {
            let width = late.time - early.time;
            let along = match (early.cost, late.cost) {
                (Some(from), Some(to)) => {
                    // By the trapezoid rule in the logarithm of the horizon, in which a power of it bends less.
                    let spans = [early, late].map(|sample| sample.time - self.problem.t0);
                    let rises = [early.slope * spans[0], late.slope * spans[1]]
                        .map(|slope| 0.5 * slope * libm::log(spans[1] / spans[0]));
                    let allowed =
                        0.3 * (rises[0].abs() + rises[1].abs()) + 1e-3 * early.magnitude.min(late.magnitude);
                    ((to - from - rises[0] - rises[1]).abs() > allowed && width > self.step(early.time) / 8.0)
                        .then_some(0.5)
                }
                (None, None) => {
                    let (both, leads_in) =
                        (early.reach() + late.reach(), [early.slope < 0.0, late.slope > 0.0]);
                    let is_near =
                        |(sample, leads_in): (&Sample, bool)| leads_in && 2.0 * sample.reach() < width;
                    // A dip is followed until its floor is level.
                    let may_hide = both < width * if leads_in == [true; 2] { 4.0 } else { 1.0 }
                        || [early, late].into_iter().zip(leads_in).any(is_near);
                    may_hide.then_some(if both.is_finite() { early.reach() / both } else { 0.5 })
                }
                _ if width < 1e-3 * (early.time - self.problem.t0) => None,
                (None, Some(_)) => (2.0 * early.reach() < width).then(|| 1.2 * early.reach() / width),
                (Some(_), None) => (2.0 * late.reach() < width).then(|| 1.0 - 1.2 * late.reach() / width),
            };
            let time = along.map(|along| early.time + along.clamp(0.1, 0.9) * width);
            let time = time.filter(|_| !self.is_hopeless_from(early.time, late.time));
            if time.is_none_or(|time| self.sample(time).is_none()) {
                place += 1;
            }
        }
    }

    /// The widest gap that may follow a sample. A plant that swings has a minimum in every period.
    fn step(&self, time: f64) -> f64 {
        let span = time - self.problem.t0;
        ((SCAN_RATIO - 1.0) * span).min((1.5 / self.swing).max(span / 16.0))
    }

    fn best(&self) -> Option<&Sample> {
        let feasible = self.samples.iter().filter_map(|sample| Some((sample.cost?, sample)));
        feasible.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, sample)| sample)
    }

    /// Whether the horizon alone costs more than the best sample, from this time on.
    fn is_hopeless_from(&self, time: f64, latest: f64) -> bool {
        let (t0, Some(best)) = (self.problem.t0, self.best().filter(|_| !self.problem.has_linear_cost()))
        else {
            return false;
        };
        let is_dearer = |time: f64| {
            let cost = self.problem.with_final_time(time).map(|at| cost_of_time(&at, &Timeline::new(&at)));
            cost.is_none_or(|cost| Some(cost + SCAN_TOLERANCE * best.magnitude) >= best.cost)
        };
        (0..6).all(|later| is_dearer((t0 + (time - t0) * SCAN_RATIO.powi(later)).min(latest)))
    }

    fn sample(&mut self, time: f64) -> Option<Sample> {
        let place = self.samples.partition_point(|sample| sample.time < time);
        if self.samples.get(place).is_some_and(|sample| sample.time == time) {
            return None;
        }
        self.attempts += 1;
        // Beyond where the data have a meaning there is nothing to miss.
        let problem = self.problem.with_final_time(time)?;
        let sample =
            (self.attempts <= MOST_SAMPLES).then(|| solve(&problem, self.swing, self.tally)).flatten();
        self.missed = self.missed.or(sample.is_none().then_some(time));
        self.samples.insert(place, sample.clone()?);
        sample
    }
}

/// The coarse mesh on which the search begins at one final time.
pub(super) fn coarse_mesh(solver: &mut Solver, swing: f64) -> Option<Mesh> {
    let mesh = first_mesh(&mut solver.integrator, &solver.resolution, 4 * SCAN_INTERVALS)?;
    let widest = (2.0 / swing).max(2.0 * mesh.horizon() / SCAN_INTERVALS as f64);
    Some(mesh.refined(&mut |_, piece| piece.width > widest))
}

fn solve(problem: &Problem, swing: f64, tally: &mut Tally) -> Option<Sample> {
    let timeline = Timeline::new(problem);
    let mut solver = Solver::new(problem, &timeline, Shape::Linear, TOLERANCE, Timing::Trial, tally);
    let mesh = coarse_mesh(&mut solver, swing)?.halved();
    let (mut program, guess) = solver.measured(mesh)?;
    let sizes = &solver.sizes().to_vec();
    let sample = |program: &Program, point: &Point, distance_rate: Option<f64>| {
        let Cost { value, magnitude } = program.cost(&point.trajectory);
        let cost = value + cost_of_time(problem, &timeline);
        let slope = distance_rate.unwrap_or_else(|| program.slope_in_time(problem, point));

        let heading = program.next_heading(problem, point, sizes);
        let cost = distance_rate.is_none().then_some(cost);
        (slope + magnitude).is_finite().then_some(Sample {
            time: problem.tf,
            cost,
            slope,
            magnitude,
            heading,
        })
    };
    let scales = solver.scales.as_ref()?;
    if scales.is_unreachable() {
        let Stretch { rates, .. } = Stretch::new(
            problem,
            &program.layout,
            &program.rows,
            program.mesh.len(),
            &program.heading(&guess),
        );
        let weighted: Vec<f64> =
            scales.miss.iter().zip(&scales.typical).map(|(miss, size)| miss / (size * size)).collect();
        let rate: f64 = weighted.iter().zip(rates).map(|(miss, (_, rate))| miss * rate).sum();
        return sample(&program, &program.point(guess), Some(rate / dot(&weighted, &scales.miss)));
    }
    if program.bounds_and_targets().0.is_empty() {
        let level = solver.level(program.mesh, None);
        return sample(&level.program, level.optimum()?, None);
    }
    let (mut barrier, intervals) =
        (Barrier::new(&program, scales, program.point(guess), Aim::Closest), program.mesh.len());
    let mut residuals = (0..BARRIER_STEPS).map_while(|_| {
        solver.tally.count(intervals, true, &mut || barrier.iterate(&mut program, Objective::Cost))
    });
    residuals.find(|&residual| residual < SCAN_TOLERANCE)?;
    let point = barrier.point(&program);
    let rate = || {
        (program.slope_in_time(problem, &point) + barrier.penalty_rate(&program)) / (2.0 * barrier.penalty())
    };
    sample(&program, &point, (barrier.distance() > EDGE_DISTANCE).then(rate))
}

/// Only states that drive each other in a loop can swing. Data that vary may do so at any rate.
pub(super) fn swing(problem: &Problem) -> f64 {
    let timed = [&problem.a, &problem.b, &problem.c, &problem.x_ref, &problem.x_cost, &problem.u_cost];
    if timed.iter().any(|data| data.varies()) {
        return f64::INFINITY;
    }
    let n = problem.states();
    Dense::from_fn(n, n, &|i, j| if i == j { 0.0 } else { problem.a.at(i, j, problem.t0) }).fastest_rate()
}

/// A horizon in which the drift and the bounded controls are too slow to bring the state to its target, but only just.
/// A feasible stretch can be very short, and no search from above would find it.
fn time_scale(problem: &Problem) -> f64 {
    let (Problem { a, b, c, x0, xf, u_min, u_max, t0, .. }, n) = (problem, problem.states());
    let strength = |j: usize| {
        [u_min, u_max]
            .iter()
            .map(|bound| bound.at(j, 0, *t0).abs())
            .filter(|u| u.is_finite())
            .fold(0.0, f64::max)
    };
    let speed = |i: usize| {
        (times(a, i, *t0, x0) + c.at(i, 0, *t0)).abs()
            + (0..problem.controls()).map(|j| b.at(i, j, *t0).abs() * strength(j)).sum::<f64>()
    };
    // The terms of the series for how far each state can go, without their powers of the time.
    let mut terms = vec![(0..n).map(speed).collect::<Vec<f64>>()];
    for order in 2..=n + 1 {
        let next = |i: usize| {
            (0..n).map(|j| a.at(i, j, *t0).abs() * terms[order - 2][j]).sum::<f64>() / order as f64
        };
        terms.push((0..n).map(next).collect());
    }
    let time_for = |distance: f64, levers: &dyn Fn(usize) -> f64| {
        let alone = |(term, order): (&Vec<f64>, i32)| {
            libm::pow(
                distance / (0..n).map(|i| levers(i).abs() * term[i]).sum::<f64>(),
                1.0 / f64::from(order),
            )
        };
        // Together, the terms are at most twice as fast as the fastest alone.
        0.5 * terms.iter().zip(1..).map(alone).fold(f64::INFINITY, f64::min)
    };
    let of_state = |i: usize| Some(time_for((xf[i]? - x0[i]).abs(), &|on| f64::from(on == i)));
    let of_constraint = |constraint: &crate::problem::Constraint| {
        let value: f64 = (0..n).map(|i| constraint.x.at(i, 0, *t0) * x0[i]).sum();
        let distance = (constraint.min.at(0, 0, *t0) - value).max(value - constraint.max.at(0, 0, *t0));
        time_for(distance.max(0.0), &|i| constraint.x.at(i, 0, *t0))
    };
    let at_end = problem.constraints.iter().filter(|constraint| constraint.at == When::End);
    let needed = (0..n).filter_map(of_state).chain(at_end.map(of_constraint)).filter(|time| time.is_normal());
    [needed.fold(0.0, f64::max), 1.0 / a.dense_at(*t0).fastest_rate()]
        .into_iter()
        .find(|time| time.is_normal())
        .unwrap_or(1.0)
}
