//! What one bounded control can do to two states: where least time switches, and what can be reached.

mod flow;

use std::f64::consts::PI;

use super::figure::Point;
use crate::Problem;
use crate::sorting::sort_by_number;
use flow::{Flow, Square, applied, sum};

/// Each point of a last arc is this much earlier than the one before, so that every scale of the arc is drawn.
const GROWTH: f64 = 1.05;
const STEPS_IN_HALF_TURN: f64 = 48.0;
const MOST_STEPS: usize = 600;
const MOST_HALF_TURNS: f64 = 64.0;
const MOST_PUSHES: f64 = 8192.0;

/// ẋ = Ax + bu + c, with u between two limits, and all of it constant.
pub(crate) struct Plant {
    a: Square,
    b: Point,
    c: Point,
    limits: [f64; 2],
}

impl Plant {
    pub fn of(problem: &Problem) -> Option<Self> {
        let Problem { a, b, c, u_min, u_max, .. } = problem;
        if (problem.states(), problem.controls()) != (2, 1) || a.varies() || b.varies() || c.varies() {
            return None;
        }
        let limits = [u_min.constant(0, 0)?, u_max.constant(0, 0)?];
        (limits[0] < limits[1] && (limits[1] - limits[0]).is_finite()).then(|| Self {
            a: [0, 1].map(|i| [0, 1].map(|j| a.at(i, j, 0.0))),
            b: [0, 1].map(|i| b.at(i, 0, 0.0)),
            c: [0, 1].map(|i| c.at(i, 0, 0.0)),
            limits,
        })
    }

    /// The imaginary part of A's eigenvalues.
    fn frequency(&self) -> f64 {
        let [[a, b], [c, d]] = self.a;
        let square = -0.25 * (a - d) * (a - d) - b * c;
        // `max` may give −0, of which half a turn would be −∞.
        if square > 0.0 { square.sqrt() } else { 0.0 }
    }

    fn after(&self, flow: &Flow, from: Point, control: f64) -> Point {
        sum(applied(flow.transition, from), 1.0, applied(flow.integral, sum(self.c, control, self.b)))
    }

    /// Whether a control strictly inside its limits holds the plant at `target`, and can move it off in any direction.
    fn can_rest_at(&self, target: Point) -> bool {
        let is_along_b = |[x, y]: Point, [size_x, size_y]: Point| {
            let [p, q] = self.b;
            (x * q - y * p).abs() <= 1e-9 * (size_x * q.abs() + size_y * p.abs())
        };
        let sizes = |point: Point| applied(self.a.map(|row| row.map(f64::abs)), point.map(f64::abs));
        let drift = sum(applied(self.a, target), 1.0, self.c);
        let row = usize::from(self.b[1].abs() > self.b[0].abs());
        let holding = -drift[row] / self.b[row];
        is_along_b(drift, sum(sizes(target), 1.0, self.c.map(f64::abs)))
            && !is_along_b(applied(self.a, self.b), sizes(self.b))
            && self.limits[0] < holding
            && holding < self.limits[1]
    }

    /// Where the control of least time to `target` switches: the two branches that leave the target, for the lower
    /// and the upper limit. They go on well beyond what can be travelled in `duration`.
    ///
    /// Only for a target at which the plant can rest is every extremal optimal, so any other has no curve.
    pub fn switching_curve(&self, target: Point, duration: f64) -> Option<[Vec<Point>; 2]> {
        self.can_rest_at(target).then_some(())?;
        // The switching function changes sign once in each half turn, or at most once if the plant does not turn.
        let half_turn = PI / self.frequency();
        let longest = half_turn.min(1e3 * duration);
        let (mut flows, mut time) = (Vec::new(), 1e-4 * duration.min(half_turn));
        while time < longest && flows.len() < MOST_STEPS {
            flows.push(Flow::over(self.a, -time));
            time += (time * (GROWTH - 1.0)).min(half_turn / STEPS_IN_HALF_TURN);
        }
        let last = Flow::over(self.a, -longest);
        let mut arcs = self.limits.map(|control| -> Vec<Point> {
            let earlier = flows.iter().chain([&last]).map(|flow| self.after(flow, target, control));
            std::iter::once(target).chain(earlier).collect()
        });
        let mut branches = arcs.clone();
        let turns =
            if longest == half_turn { (duration / half_turn + 8.0).min(MOST_HALF_TURNS) } else { 0.0 };
        for _ in 0..turns as usize {
            // Half a turn before each switch to one limit there was a switch to the other.
            arcs = [0, 1].map(|side| {
                arcs[1 - side].iter().map(|&point| self.after(&last, point, self.limits[side])).collect()
            });
            (0..2).for_each(|side| branches[side].extend(&arcs[side]));
        }
        Some(branches)
    }

    /// The outline of the states in which the plant can be, exactly `duration` after it left `start`. There is none
    /// after more turns than can be followed.
    pub fn reachable_set(&self, start: Point, duration: f64) -> Option<Vec<Point>> {
        let count = (128.0 + 32.0 * self.frequency() * duration).ceil();
        (duration > 0.0 && count <= MOST_PUSHES).then_some(())?;
        let [low, high] = self.limits;
        // What raising the control from one limit to the other adds to the end, for each short stretch of time. The
        // last stretches are the shortest, because only they still show a fast mode.
        let (mut pushes, mut so_far) = (Vec::new(), [0.0; 2]);
        let mut corner = self.after(&Flow::over(self.a, duration), start, low);
        for step in 1..=count as usize {
            let flow = Flow::over(self.a, duration * (step as f64 / count).powi(2));
            let total = applied(flow.integral, self.b.map(|gain| gain * (high - low)));
            let mut push = sum(total, -1.0, std::mem::replace(&mut so_far, total));
            if push[1] < 0.0 || (push[1] == 0.0 && push[0] < 0.0) {
                corner = sum(corner, 1.0, push);
                push = push.map(|part| -part);
            }
            pushes.push((libm::atan2(push[1].abs(), push[0]), push));
        }
        // The sum of these segments is convex, so its edges are the segments in the order of their directions.
        sort_by_number(&mut pushes, |item| item.0);
        let mut outline = Vec::new();
        for way in [1.0, -1.0] {
            for &(_, push) in &pushes {
                corner = sum(corner, way, push);
                outline.push(corner);
            }
        }
        corner.iter().all(|part| part.is_finite()).then_some(outline)
    }
}
