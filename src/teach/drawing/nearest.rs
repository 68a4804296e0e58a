//! The shortest vector that keeps some linear inequalities, by the dual active-set method of Goldfarb and Idnani.

use crate::linalg::{add_multiple, dot};

/// A normal that is within this angle of the active ones' span depends on them.
const DEPENDENT: f64 = 1e-13;
const STEPS_PER_UNKNOWN: usize = 20;

/// normalᵀd ≥ least, with a normal of length one. A shortfall within the slack is not worth a step.
pub(super) struct HalfSpace {
    pub normal: Vec<f64>,
    pub least: f64,
    pub slack: f64,
}

/// The active normals are QR, with orthonormal Q and triangular R.
#[derive(Default)]
struct Active {
    q: Vec<Vec<f64>>,
    /// Column by column, down to the diagonal.
    r: Vec<Vec<f64>>,
    multipliers: Vec<f64>,
}

/// `None` if the half-spaces have no point in common, or none was found.
pub(super) fn shortest(spaces: &[HalfSpace], size: usize) -> Option<Vec<f64>> {
    let (mut point, mut active) = (vec![0.0; size], Active::default());
    for _ in 0..STEPS_PER_UNKNOWN * size {
        let (mut worst, mut furthest) = (None, 0.0);
        for space in spaces {
            let shortfall = space.least - dot(&space.normal, &point);
            if shortfall > space.slack && shortfall > furthest {
                (worst, furthest) = (Some(space), shortfall);
            }
        }
        let Some(space) = worst else { return Some(point) };
        active.enter(space, &mut point)?;
    }
    None
}

impl Active {
    /// Moves the point onto the half-space, and lets go of those whose multipliers reach zero on the way.
    fn enter(&mut self, space: &HalfSpace, point: &mut [f64]) -> Option<()> {
        let mut multiplier = 0.0;
        loop {
            let (mut direction, mut column) = (space.normal.clone(), vec![0.0; self.q.len()]);
            // Twice, because an unstable plant makes the normals nearly parallel.
            for _ in 0..2 {
                for (axis, part) in self.q.iter().zip(&mut column) {
                    let along = dot(axis, &direction);
                    add_multiple(&mut direction, -along, axis);
                    *part += along;
                }
            }
            let mut rates = column.clone();
            let (mut leaving, mut step) = (None, f64::INFINITY);
            for j in (0..rates.len()).rev() {
                let rate = rates[j] / self.r[j][j];
                add_multiple(&mut rates[..j], -rate, &self.r[j][..j]);
                rates[j] = rate;
                if rate > 0.0 && self.multipliers[j] / rate < step {
                    (leaving, step) = (Some(j), self.multipliers[j] / rate);
                }
            }
            let length = dot(&direction, &direction).sqrt();
            let whole = (space.least - dot(&space.normal, point)) / (length * length);
            if length > DEPENDENT && whole <= step {
                (leaving, step) = (None, whole);
            }
            step.is_finite().then_some(())?;
            add_multiple(point, step, &direction);
            add_multiple(&mut self.multipliers, -step, &rates);
            multiplier += step;
            let Some(j) = leaving else {
                direction.iter_mut().for_each(|entry| *entry /= length);
                column.push(length);
                self.q.push(direction);
                self.r.push(column);
                self.multipliers.push(multiplier);
                return Some(());
            };
            self.leave(j);
        }
    }

    /// Rotations make R triangular again.
    fn leave(&mut self, which: usize) {
        self.r.remove(which);
        self.multipliers.remove(which);
        for j in which..self.r.len() {
            let (a, b) = (self.r[j][j], self.r[j][j + 1]);
            let length = (a * a + b * b).sqrt();
            let turned = |x: f64, y: f64| ((a * x + b * y) / length, (a * y - b * x) / length);
            for column in &mut self.r[j..] {
                (column[j], column[j + 1]) = turned(column[j], column[j + 1]);
            }
            self.r[j].pop();
            for i in 0..self.q[j].len() {
                (self.q[j][i], self.q[j + 1][i]) = turned(self.q[j][i], self.q[j + 1][i]);
            }
        }
        self.q.pop();
    }
}
