//! The least change to a drawing that meets every goal. It knows nothing of the cost.

use super::challenge::Challenge;
use super::course::{Course, Drawing, Path};
use super::goals::{read, row_at, tolerance};
use super::nearest::{HalfSpace, shortest};
use crate::linalg::{Dense, add_multiple, dot};
use crate::problem::number::to_digits;
use crate::solver::regulator::limits::Limit;
use crate::solver::regulator::tail::Tail;
use crate::solver::stages::flow::{Flow, Rates};
use crate::{Problem, Variable};

/// The share of the tolerances that may be used where straight lines cannot meet the goals exactly.
const LEEWAY: f64 = 0.7;
/// A miss of this share of the tolerance is none.
const EXACT: f64 = 1e-4;
/// Each round mends what the last one left, from rounding or from data that vary within a piece.
const ROUNDS: usize = 4;
const MOST_TAIL_SAMPLES: usize = 400;
/// A correction is at most this share of how far the aimed control strays from its mean.
const MOST_CHANGE: f64 = 0.75;
/// What a hand cannot help, as a share of the frame.
const PEN: f64 = 0.05;

/// How the states and controls at some times move with the drawing's values, each in its own unit.
struct Levers {
    t: Vec<f64>,
    rows: Vec<Dense>,
    units: Vec<f64>,
}

impl Challenge {
    /// Whether the aimed drawing still has the shape that was drawn. The least change to a flat line is often the
    /// optimum itself, and nobody has drawn that.
    pub fn keeps_shape(&self, drawn: &Drawing, aimed: &Drawing) -> bool {
        let knots = (drawn.values.len() / self.frames.len()).max(1);
        let controls = drawn.values.chunks(knots).zip(aimed.values.chunks(knots));
        let (mut change, mut shape) = (0.0, 0.0);
        for ((before, after), [low, high]) in controls.zip(&self.frames) {
            let mean = after.iter().sum::<f64>() / knots as f64;
            for (before, after) in before.iter().zip(after) {
                change += ((after - before) / (high - low)).powi(2);
                shape += ((after - mean) / (high - low)).powi(2) + PEN * PEN;
            }
        }
        change <= MOST_CHANGE * MOST_CHANGE * shape
    }

    /// The admissible drawing that is nearest in the mean square, with each control measured against its frame. `None`
    /// if none was found.
    pub fn aim(&self, drawing: &Drawing) -> Option<Drawing> {
        let (problem, knots) = self.posed_for(drawing).ok()?;
        let course = Course::new(&problem, knots);
        let levers = Levers::new(&course, &self.frames, self.tail.as_ref());
        // The largest miss in tolerances, or infinity.
        let miss = |values: &mut [f64]| {
            let path = self.follow(&course, values);
            let worst = self.goals(&problem, &path).iter().fold(0.0, |worst: f64, goal| {
                if goal.is_met() { worst.max(goal.miss() / goal.tolerance) } else { f64::INFINITY }
            });
            path.cost.map_or(f64::INFINITY, |_| worst)
        };
        let aimed = |leeway: f64| {
            let mut values = drawing.values.clone();
            for _ in 0..ROUNDS {
                let path = self.follow(&course, &mut values);
                let spaces = path.cost.map(|_| self.half_spaces(&problem, &levers, &path, leeway))?;
                let Some(change) = shortest(&spaces, values.len()) else { break };
                (0..values.len()).for_each(|place| values[place] += change[place] * levers.units[place]);
            }
            let exact = miss(&mut values);
            // Fewer digits make a shorter link, but an unstable plant may need them all.
            let mut short: Vec<f64> = values.iter().map(|&u| to_digits(u, 7)).collect();
            exact.is_finite().then(|| if miss(&mut short) <= exact + EXACT { short } else { values })
        };
        // Leeway must not make an infeasible problem look solved.
        aimed(0.0)
            .or_else(|| aimed(self.reference.cost.map(|_| LEEWAY)?))
            .map(|values| Drawing { values, ..*drawing })
    }

    /// What every limit asks of a change to the drawing that gave this path.
    fn half_spaces(&self, problem: &Problem, levers: &Levers, path: &Path, leeway: f64) -> Vec<HalfSpace> {
        let mut spaces = Vec::new();
        for limit in Limit::all(problem) {
            let tolerance = tolerance(problem, &limit, path, &self.reference);
            let room = if limit.variable == Variable::Control { 0.0 } else { leeway * tolerance };
            let mut last = None;
            read(problem, &limit, &levers.t, &mut |k, factors, [least, most]| {
                // Most limits are the same on both sides of a time.
                if last.replace((k, least, most)) == Some((k, least, most)) {
                    return;
                }
                let mut normal = vec![0.0; levers.units.len()];
                factors
                    .iter()
                    .zip(levers.rows[k].rows())
                    .for_each(|(&factor, row)| add_multiple(&mut normal, factor, row));
                let mut row = row_at(&path.t, levers.t[k], problem.tf - problem.t0);
                // Where the feedback takes over, a time has two rows.
                row += usize::from(k > 0 && levers.t[k] == levers.t[k - 1]);
                let (value, length) = (dot(factors, &path.rows[row]), dot(&normal, &normal).sqrt());
                for (side, shortfall) in [(1.0, least - value), (-1.0, value - most)] {
                    if shortfall.is_finite() && length.is_normal() {
                        spaces.push(HalfSpace {
                            normal: normal.iter().map(|entry| side * entry / length).collect(),
                            least: (shortfall - room) / length,
                            slack: EXACT * tolerance / length,
                        });
                    }
                }
            });
        }
        spaces
    }
}

impl Levers {
    fn new(course: &Course, frames: &[[f64; 2]], tail: Option<&Tail>) -> Self {
        let (problem, knots) = (course.problem, course.knots);
        let (n, m, size) = (problem.states(), problem.controls(), problem.controls() * knots);
        // A value at either end has half the weight in the mean square.
        let unit = |place: usize| {
            let ([low, high], k) = (frames[place / knots], place % knots);
            (high - low) * if k == 0 || k + 1 == knots { std::f64::consts::SQRT_2 } else { 1.0 }
        };
        let mut levers = Self { t: Vec::new(), rows: Vec::new(), units: (0..size).map(unit).collect() };
        // The states, the controls, and the controls' slopes.
        let mut moved = Dense::zeros(n + 2 * m, size);
        for k in 0..knots - 1 {
            let interval = course.interval(k);
            for j in 0..m {
                let (place, units) = (j * knots + k, &levers.units);
                moved[n + j].fill(0.0);
                moved[n + m + j].fill(0.0);
                moved[n + j][place] = units[place];
                moved[n + m + j][place] = -units[place] / interval.width;
                moved[n + m + j][place + 1] = units[place + 1] / interval.width;
            }
            if k == 0 {
                levers.note(interval.start, moved.clone());
            }
            for piece in course.pieces(interval, Vec::new()) {
                let motion = Dense::from_fn(n + 2 * m, n + 2 * m, &|i, j| match (i < n, j < n) {
                    (true, true) => problem.a.at(i, j, piece.middle()),
                    (true, false) if j < n + m => problem.b.at(i, j - n, piece.middle()),
                    _ => f64::from(i >= n && j == i + m),
                });
                let flow =
                    Flow::exponential(&Rates { weight: motion.scaled(0.0), motion }, 0.5 * piece.width);
                let half = flow.change.plus_identity();
                let between = half.times(&moved);
                moved = half.times(&between);
                if piece.width > 0.3 * interval.width {
                    levers.note(piece.middle(), between);
                }
                if piece.end == interval.end || course.is_landmark(piece.end) {
                    levers.note(piece.end, moved.clone());
                }
            }
        }
        if let Some(tail) = tail {
            levers.go_on(problem, tail, &moved);
        }
        levers
    }

    fn note(&mut self, time: f64, rows: Dense) {
        self.t.push(time);
        self.rows.push(rows);
    }

    /// Under the feedback, whose path is affine in the state at which it takes over.
    fn go_on(&mut self, problem: &Problem, tail: &Tail, moved: &Dense) {
        let n = problem.states();
        let from = |i: usize| tail.path(&(0..n).map(|j| f64::from(i == j)).collect::<Vec<f64>>());
        let (rest, kicked): (_, Vec<_>) = (from(n), (0..n).map(from).collect());
        for k in (0..rest.t.len()).step_by(rest.t.len().div_ceil(MOST_TAIL_SAMPLES)) {
            let response = Dense::from_fn(rest.values.width(), moved.height(), &|i, j| {
                if j < n { kicked[j].values[k][i] - rest.values[k][i] } else { 0.0 }
            });
            self.note(problem.tf + rest.t[k], response.times(moved));
        }
    }
}
