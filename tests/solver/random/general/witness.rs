//! Known trajectories, and constraints that they keep with room to spare.

use std::f64::consts::PI;

use super::problem::{Constraint, General, When, value};
use crate::random::generator::runge_kutta;
use crate::random::signal::{Random, Signal};

pub const STEPS: usize = 400;

/// The states and the controls at evenly spaced times.
pub struct Path {
    pub step: f64,
    pub rows: Vec<Vec<f64>>,
}

impl General {
    /// A mixed equality has the factor 1 on the last control, and sets it. A negative duration runs backwards.
    pub fn simulate(&self, start: &[f64], controls: &[Signal], duration: f64) -> Path {
        let equality = self.constraints.iter().find(|c| c.when == When::Always && c.is_equality());
        let point = |t: f64, x: &[f64]| {
            let mut point: Vec<f64> = x.iter().copied().chain(controls.iter().map(|u| u.at(t))).collect();
            if let Some(equality) = equality {
                point[self.width() - 1] += equality.ceiling(t) - value(&equality.form, t, &point);
            }
            point
        };
        let rate = |t: f64, x: &[f64]| {
            let (point, equations) = (point(t, x), self.base.system.iter().zip(&self.base.drift));
            equations.map(|(row, drift)| value(row, t, &point) + drift.at(t)).collect()
        };
        let (step, mut rows) = (duration / STEPS as f64, vec![point(0.0, start)]);
        for k in 0..STEPS {
            let x = runge_kutta(&rate, k as f64 * step, &rows[k][..self.base.n], step);
            rows.push(point((k + 1) as f64 * step, &x));
        }
        Path { step, rows }
    }
}

impl Path {
    pub fn value(&self, form: &[Signal], row: usize) -> f64 {
        value(form, row as f64 * self.step, &self.rows[row])
    }

    /// A limit on each side of a form's values, with the shape of `wave`.
    pub fn limits_around(&self, random: &mut Random, form: &[Signal], wave: &Signal) -> [Signal; 2] {
        let values = || (0..=STEPS).map(|k| self.value(form, k) - wave.at(k as f64 * self.step));
        let (least, most) = (values().fold(f64::MAX, f64::min), values().fold(f64::MIN, f64::max));
        [(-1.0, least), (1.0, most)].map(|(sign, extreme)| {
            wave.plus(extreme + sign * random.decades(-1.7, -0.4) * (most - least).max(0.1))
        })
    }

    /// A constraint at the time of one row, which the path keeps by these margins below and above.
    pub fn passes(
        &self,
        form: Vec<Signal>,
        row: usize,
        wave: &Signal,
        margins: [Option<f64>; 2],
    ) -> Constraint {
        let t = row as f64 * self.step;
        let middle = self.value(&form, row) - wave.at(t);
        let limits =
            [0, 1].map(|side| margins[side].map(|margin| wave.plus(middle + [-margin, margin][side])));
        Constraint { form, limits, when: if row == STEPS { When::End } else { When::At(t) } }
    }
}

/// Tells which equalities the controls and the free start can meet independently. Any other would leave no room to
/// spare, and its multiplier would be huge or undetermined.
pub struct Steering {
    /// The witness, and then its neighbours.
    paths: Vec<Path>,
    /// The orthonormal responses of the equalities that were admitted.
    admitted: Vec<Vec<f64>>,
}

impl Steering {
    pub fn new(problem: &General, controls: &[Signal]) -> Self {
        let (x0, horizon) = (&problem.base.x0, problem.base.horizon);
        let mut paths = vec![problem.simulate(x0, controls, horizon)];
        for i in (0..x0.len()).filter(|&i| problem.free_start[i]) {
            let mut start = x0.clone();
            start[i] += 1.0;
            paths.push(problem.simulate(&start, controls, horizon));
        }
        for (j, k) in (0..controls.len()).flat_map(|j| (0..7).map(move |k| (j, k))) {
            let mut moved = controls.to_vec();
            moved[j].waves.push([1.0, f64::from(k) * PI / horizon, 0.5 * PI]);
            paths.push(problem.simulate(x0, &moved, horizon));
        }
        Self { paths, admitted: Vec::new() }
    }

    /// Whether this quantity can be moved while those admitted before it stay as they are.
    pub fn admits(&mut self, quantity: impl Fn(&Path) -> f64) -> bool {
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        let mut response: Vec<f64> =
            self.paths.iter().map(|path| quantity(path) - quantity(&self.paths[0])).collect();
        let whole = dot(&response, &response).sqrt();
        for other in &self.admitted {
            let along = dot(&response, other);
            response.iter_mut().zip(other).for_each(|(own, other)| *own -= along * other);
        }
        let left = dot(&response, &response).sqrt();
        let is_free = left > 0.01 * whole.max(1.0);
        self.admitted.extend(is_free.then(|| response.iter().map(|part| part / left).collect()));
        is_free
    }
}
