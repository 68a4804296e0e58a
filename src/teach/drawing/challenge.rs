//! A problem as it is put to someone who draws, and the verdict on a drawing.

use super::course::{Course, Drawing, Path};
use super::goals::Goal;
use crate::feedback::started_at;
use crate::linalg::dot;
use crate::problem::{Coefficient, Constraint, When};
use crate::solver::drive::infinite::{finite_tail, rounded_up};
use crate::solver::regulator::limits::Limit;
use crate::solver::regulator::tail::Tail;
use crate::solver::report::words::figure;
use crate::{Problem, Series, Solution, Status, Variable};

/// The room to draw in, and the distance from which a bound is brought into it, in peaks of the optimal control.
const ROOM: f64 = 1.5;
const REACH_OF_BOUNDS: f64 = 4.0;
/// The time that is offered first, and the longest, in optimal times.
const USUAL_TIME: f64 = 1.4;
const LONGEST_TIME: f64 = 2.4;
/// No one can steer blind for more than a few time constants of an unstable mode.
const BLIND_TIME_CONSTANTS: f64 = 4.0;
/// Costs that differ by less than this share are the same.
const SAME_COST: f64 = 1e-5;
const LIMIT_STEPS: usize = 200;

pub struct Challenge {
    /// With a fixed start and a horizon that ends.
    problem: Problem,
    /// The feedback that takes over at the end of the drawing, on an infinite horizon.
    pub(super) tail: Option<Tail>,
    /// An infinite horizon with no such feedback, on which no drawing has a finite cost.
    is_endless: bool,
    /// The optimum. Failing that, the closest trajectory or the path under no control, with no cost.
    pub(super) reference: Path,
    /// The least and the greatest value of each state and control along it.
    ranges: Vec<[f64; 2]>,
    /// For each control, the values among which to draw.
    pub frames: Vec<[f64; 2]>,
    /// The final times to choose among, if the problem leaves the choice.
    pub final_times: Option<[f64; 2]>,
}

pub struct Attempt {
    /// The end of the drawing. On an infinite horizon the curves go on under the feedback.
    pub final_time: f64,
    pub t: Vec<f64>,
    /// The states, the controls and the constraints.
    pub curves: Series,
    /// Rows of a time, and then of the least and the most that each of those may be.
    pub limits: Series,
    pub goals: Vec<Goal>,
    /// `None` if it is not finite.
    pub cost: Option<f64>,
    /// Whether it has a cost and meets every goal.
    pub is_admissible: bool,
    /// Whether it costs less than the optimum, which takes a miss or a breach, if only within the tolerance.
    pub is_cheaper: bool,
    /// By what share an admissible drawing costs more than the optimum. It is never negative.
    pub excess: Option<f64>,
}

impl Challenge {
    /// `best` is the default method's result. A start that is free becomes that of its path.
    pub fn new(problem: &Problem, best: &Solution) -> Self {
        let (n, m, t0) = (problem.states(), problem.controls(), problem.t0);
        let has_path = best.t.len() > 1 && matches!(best.status, Status::Solved | Status::Infeasible);
        let start = |i: usize| match (problem.is_start_free[i], has_path) {
            (false, _) => problem.x0[i],
            (true, true) => best.x[0][i],
            (true, false) => problem.x_min.at(i, 0, t0).max(0.0).min(problem.x_max.at(i, 0, t0)),
        };
        let mut posed = started_at(problem.clone(), &(0..n).map(start).collect::<Vec<f64>>());
        let length = best.t.last().filter(|&&end| has_path && end > t0).unwrap_or(&problem.tf) - t0;

        let tail = problem.is_infinite.then(|| finite_tail(&posed).ok()).flatten();
        if problem.is_infinite {
            let tf = t0 + blind_time(problem, best, length);
            posed = match &tail {
                Some(tail) => tail.closing(&posed, tf),
                None => Problem { tf, is_infinite: false, xf: vec![None; n], ..posed },
            };
        }
        let final_times = problem.free_time.map(|[earliest, latest]| {
            let longest = rounded_up(LONGEST_TIME * length);
            let [first, usual, last] = [0.1 * longest, rounded_up(USUAL_TIME * length), longest]
                .map(|time| (t0 + time).max(earliest).min(latest));
            if let Some(usual) = posed.with_final_time(usual).or_else(|| posed.with_final_time(t0 + length)) {
                posed = usual;
            }
            [first, last]
        });

        let reference = if has_path {
            let rows = (0..best.t.len()).flat_map(|k| [&best.x[k], &best.u[k]].concat()).collect();
            let cost = best.cost.filter(|_| best.status == Status::Solved);
            Path { t: best.t.clone(), rows: Series::from_flat(n + m, rows), cost }
        } else {
            let (course, mut nothing) = (Course::new(&posed, 2), vec![0.0; 2 * m]);
            course.clip(&mut nothing);
            let mut path = course.follow(&nothing, &vec![[f64::INFINITY, f64::NEG_INFINITY]; n + m]);
            // A path that runs away is no measure of a miss, so only its start counts.
            path.t.truncate(1);
            Path { cost: None, ..path }
        };
        let ranges: Vec<[f64; 2]> =
            (0..n + m).map(|i| reference.rows.extremes(i, reference.t.len()).into()).collect();
        let frames = (0..m).map(|j| frame(&posed, j, ranges[n + j])).collect();
        let is_endless = problem.is_infinite && tail.is_none();
        Self { problem: posed, tail, is_endless, reference, ranges, frames, final_times }
    }

    /// What the drawing does, once it is clipped to the bounds on the controls.
    pub fn attempt(&self, drawing: &Drawing) -> Result<Attempt, String> {
        let (problem, knots) = self.posed_for(drawing)?;
        let path = self.follow(&Course::new(&problem, knots), &mut drawing.values.clone());
        let goals = self.goals(&problem, &path);
        let cost = path.cost.filter(|_| !self.is_endless);
        let is_admissible = cost.is_some() && goals.iter().all(Goal::is_met);
        let share = cost.zip(self.reference.cost).map(|(cost, best)| (cost - best) / best.abs().max(1e-100));
        Ok(Attempt {
            final_time: problem.tf,
            curves: with_constraints(&problem, &path),
            limits: limits(&problem),
            t: path.t,
            goals,
            cost,
            is_admissible,
            is_cheaper: share.is_some_and(|share| share < -SAME_COST),
            excess: share.filter(|_| is_admissible).map(|share| share.clamp(0.0, f64::MAX)),
        })
    }

    /// The problem on the drawing's horizon, with its fixed ends as constraints, and the number of knots.
    pub(super) fn posed_for(&self, drawing: &Drawing) -> Result<(Problem, usize), String> {
        let (n, m) = (self.problem.states(), self.problem.controls());
        let knots = drawing.values.len() / m;
        if knots < 2 || knots * m != drawing.values.len() || !drawing.values.iter().all(|u| u.abs() < 1e99) {
            return Err("A drawing needs two or more finite values, and as many for each control.".to_owned());
        }
        let mut problem = match (drawing.final_time, self.problem.free_time) {
            (Some(time), Some([earliest, latest])) => {
                let time = time.max(earliest).min(latest);
                let timed = self.problem.with_final_time(time);
                timed.ok_or_else(|| format!("This problem cannot end at t = {}.", figure(time)))?
            }
            _ => self.problem.clone(),
        };
        for i in 0..n {
            let Some(end) = problem.xf[i] else { continue };
            let (mut unit, end) = (vec![0.0; n], [end]);
            unit[i] = 1.0;
            let [x, u, min, max] =
                [&unit[..], &vec![0.0; m], &end, &end].map(|numbers| Coefficient::of_numbers(1, numbers));
            problem.constraints.push(Constraint { name: String::new(), x, u, min, max, at: When::End });
        }
        Ok((problem, knots))
    }

    /// Clips the values. On an infinite horizon the path goes on under the feedback, which has to keep the bounds too.
    pub(super) fn follow(&self, course: &Course, values: &mut [f64]) -> Path {
        course.clip(values);
        let mut path = course.follow(values, &self.ranges);
        if let (Some(tail), Some(_)) = (&self.tail, path.cost) {
            let rest = tail.path(&path.rows[path.t.len() - 1]);
            path.t.extend(rest.t.iter().map(|t| course.problem.tf + t));
            path.rows =
                Series::from_flat(path.rows.width(), [path.rows.as_flat(), rest.values.as_flat()].concat());
        }
        path
    }

    /// The limits that a drawing can break. Its own controls are clipped, but not those of the feedback.
    pub(super) fn goals(&self, problem: &Problem, path: &Path) -> Vec<Goal> {
        let mut goals = Vec::new();
        for limit in Limit::all(problem) {
            let goal = Goal::new(problem, &limit, path, &self.reference);
            let is_clipped = limit.variable == Variable::Control && self.tail.is_none();
            if !is_clipped && goal.limits != [f64::NEG_INFINITY, f64::INFINITY] {
                goals.push(goal);
            }
        }
        goals
    }
}

/// How much of an infinite horizon is drawn: past the last waypoint, and past the time at which the optimum leaves its
/// bounds.
fn blind_time(problem: &Problem, best: &Solution, length: f64) -> f64 {
    let poles = problem.a.dense_at(problem.t0).eigenvalues();
    let growth = poles.iter().fold(0.0, |fastest: f64, pole| fastest.max(pole[0]));
    let takeover =
        best.infinite_horizon.as_ref().map(|horizon| horizon.takeover.unwrap_or(problem.t0 + length));
    let needed =
        problem.switch_times.iter().fold(takeover.unwrap_or(problem.t0), |last, &time| last.max(time));
    rounded_up(length.min(BLIND_TIME_CONSTANTS / growth.abs()).max(needed - problem.t0))
}

/// Even about zero and of a round size, so that it gives little away, and cut off at the bounds.
fn frame(problem: &Problem, control: usize, [least, most]: [f64; 2]) -> [f64; 2] {
    let peak = most.max(-least);
    let [low, high] = [(&problem.u_min, -1.0), (&problem.u_max, 1.0)].map(|(bound, side)| {
        let time = |k: usize| problem.t0 + (problem.tf - problem.t0) * k as f64 / LIMIT_STEPS as f64;
        let furthest =
            (0..=LIMIT_STEPS).fold(f64::NEG_INFINITY, |far, k| far.max(side * bound.at(control, 0, time(k))));
        let is_near = furthest <= REACH_OF_BOUNDS * peak || (peak == 0.0 && furthest.is_finite());
        side * if is_near {
            furthest
        } else if peak > 0.0 {
            rounded_up(ROOM * peak)
        } else {
            1.0
        }
    });
    if low < high { [low, high] } else { [low - 1.0, low + 1.0] }
}

fn with_constraints(problem: &Problem, path: &Path) -> Series {
    let (width, count) = (path.rows.width(), problem.constraints.len());
    let mut curves = Vec::new();
    for (&t, row) in path.t.iter().zip(path.rows.rows()) {
        curves.extend(row);
        for index in 0..count {
            let limit = Limit { variable: Variable::Constraint, index, when: When::Always };
            curves.push(dot(&limit.at(problem, t).0, row));
        }
    }
    Series::from_flat(width + count, curves)
}

fn limits(problem: &Problem) -> Series {
    let Problem { x_min, x_max, u_min, u_max, constraints, t0, tf, .. } = problem;
    let mut rows = Vec::new();
    for k in 0..=LIMIT_STEPS {
        let t = t0 + (tf - t0) * k as f64 / LIMIT_STEPS as f64;
        rows.push(t);
        for (min, max) in [(x_min, x_max), (u_min, u_max)] {
            (0..min.shape().0).for_each(|i| rows.extend([min.at(i, 0, t), max.at(i, 0, t)]));
        }
        for Constraint { min, max, at, .. } in constraints {
            let holds = *at == When::Always;
            rows.extend(if holds {
                [min.at(0, 0, t), max.at(0, 0, t)]
            } else {
                [f64::NEG_INFINITY, f64::INFINITY]
            });
        }
    }
    Series::from_flat(rows.len() / (LIMIT_STEPS + 1), rows)
}
