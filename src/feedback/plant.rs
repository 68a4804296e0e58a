//! The real plant under a control law, with the problem's cost along its path.
//!
//! While the same controls are clipped, z = (e, v, v̇, noise, 1) obeys a linear system at a quadratic cost. Here v is the
//! law's feedforward, and e the state less its reference at the start. Constant data make each step an exponential.

use crate::Problem;
use crate::linalg::{Dense, add_multiple, dot, larger};
use crate::problem::timeline::Cell;
use crate::solver::stages::flow::{Flow, Rates};

/// How far a curve may be from the straight line over a step, as a share of its swing so far.
const BEND: f64 = 1e-3;
/// How far a step may carry a control past the moment at which it is clipped or freed, as a share of its swing.
const OVERRUN: f64 = 1e-6;
/// Where the system varies, how far two steps may be from one that spans them. Their own error is a thirtieth of that.
const DISAGREEMENT: f64 = 1e-8;
const MOST_HALVINGS: usize = 30;
const MOST_ROWS: usize = 200_000;
const MOST_KNOWN: usize = 256;
/// The squares of larger numbers are close to overflow.
const HUGE: f64 = 1e100;

/// u = v − Kx, clipped to its bounds if there is a K. Both v and K are straight lines in time.
pub(crate) struct Law {
    pub times: [f64; 2],
    pub feedforward: [Vec<f64>; 2],
    pub gain: Option<[Dense; 2]>,
}

/// For each control: −1 on its lower bound, 1 on its upper one, and 0 if it is free.
type Clipping = Vec<i8>;

pub(crate) struct Plant<'a> {
    problem: &'a Problem,
    reference: Vec<f64>,
    /// The states that have noise, and its present values.
    noisy: Vec<usize>,
    pub noise: Vec<f64>,
    pub x: Vec<f64>,
    pub cost: f64,
    pub t: Vec<f64>,
    /// For each time, the states and then the controls.
    pub rows: Vec<f64>,
    /// The least and the greatest value of each so far.
    pub ranges: Vec<[f64; 2]>,
    pub is_resolved: bool,
    pub is_constant: bool,
    /// Exponentials by their width and clipping. A law with a constant gain keeps it throughout.
    known: Vec<(f64, Clipping, Flow)>,
}

impl Law {
    fn along(&self, t: f64) -> f64 {
        (t - self.times[0]) / (self.times[1] - self.times[0])
    }

    fn gain(&self, j: usize, i: usize, t: f64) -> f64 {
        self.gain
            .as_ref()
            .map_or(0.0, |[first, last]| first[j][i] + self.along(t) * (last[j][i] - first[j][i]))
    }
}

impl<'a> Plant<'a> {
    /// `is_gain_constant` promises that every law will have the same K.
    pub fn new(problem: &'a Problem, noisy: Vec<usize>, is_gain_constant: bool) -> Self {
        let n = problem.states();
        Self {
            problem,
            reference: (0..n).map(|i| problem.x_ref.at(i, 0, problem.t0)).collect(),
            noise: vec![0.0; noisy.len()],
            noisy,
            x: problem.x0.clone(),
            cost: 0.0,
            t: Vec::new(),
            rows: Vec::new(),
            ranges: vec![[f64::INFINITY, f64::NEG_INFINITY]; n + problem.controls()],
            is_resolved: true,
            is_constant: is_gain_constant
                && problem.coefficients().all(|(field, data)| !(field.is_timed() && data.varies())),
            known: Vec::new(),
        }
    }

    /// Moves on over a stretch on which the data are smooth. `false` if the state has overflowed.
    pub fn follow(&mut self, law: &Law, cell: Cell) -> bool {
        let [first, last] = &law.feedforward;
        let mut z: Vec<f64> =
            self.x.iter().zip(&self.reference).map(|(x, reference)| x - reference).collect();
        z.extend(first.iter().zip(last).map(|(first, last)| first + law.along(cell.start) * (last - first)));
        z.extend(first.iter().zip(last).map(|(first, last)| (last - first) / (law.times[1] - law.times[0])));
        z.extend(&self.noise);
        z.push(1.0);
        let row = self.row(law, &z, cell, 0.0).0;
        let is_same = |(new, old): (&f64, &f64)| (new - old).abs() <= 1e-12 * new.abs();
        if self.t.is_empty() || !row.iter().zip(&self.rows[self.rows.len() - row.len()..]).all(is_same) {
            self.record(cell.start, &row);
        }
        let is_finite = self.cross(law, cell, &mut z, 0);
        self.x
            .iter_mut()
            .zip(z.iter().zip(&self.reference))
            .for_each(|(x, (e, reference))| *x = e + reference);
        is_finite
    }

    fn cross(&mut self, law: &Law, cell: Cell, z: &mut Vec<f64>, halvings: usize) -> bool {
        let (n, halves) = (self.x.len(), cell.halves());
        let (first, clipping) = self.row(law, z, cell, 0.0);
        let (middle, early_cost) = self.step(law, &clipping, halves[0], z);
        let (end, late_cost) = self.step(law, &clipping, halves[1], &middle);
        let [between, last] = [(&middle, 0.5), (&end, 1.0)].map(|(z, along)| self.row(law, z, cell, along).0);
        let is_finite = first.iter().chain(&between).chain(&last).all(|value| value.abs() < HUGE);
        let swing = |i: usize| {
            let [least, most] = self.ranges[i];
            let (least, most) = (least.min(between[i]).min(last[i]), most.max(between[i]).max(last[i]));
            most - least + 1e-6 * larger(least.abs(), most.abs())
        };
        let swings: Vec<f64> = (0..first.len()).map(swing).collect();
        let mut is_coarse = !is_finite
            || (0..first.len()).any(|i| (0.5 * (first[i] + last[i]) - between[i]).abs() > BEND * swings[i]);
        for (z, row, along) in [(&middle, &between, 0.5), (&end, &last, 1.0)] {
            let t = self.time(cell, along);
            is_coarse |= (0..clipping.len()).any(|j| {
                (self.control(law, clipping[j], j, z, t) - row[n + j]).abs() > OVERRUN * swings[n + j]
            });
        }
        if !self.is_constant && !is_coarse {
            let (whole, cost) = self.step(law, &clipping, cell, z);
            is_coarse = (0..n).any(|i| (whole[i] - end[i]).abs() > DISAGREEMENT * swings[i])
                || (cost - early_cost - late_cost).abs() > DISAGREEMENT * (self.cost.abs() + cost.abs());
        }
        if is_coarse && halvings < MOST_HALVINGS && cell.can_halve(cell.width) {
            if self.t.len() < MOST_ROWS {
                return halves.into_iter().all(|half| self.cross(law, half, z, halvings + 1));
            }
            self.is_resolved = false;
        }
        if is_finite {
            let fuel = |row: &[f64], along: f64| {
                (0..clipping.len())
                    .map(|j| self.problem.fuel_cost.at(j, 0, self.time(cell, along)) * row[n + j].abs())
                    .sum::<f64>()
            };
            let fuel = (fuel(&first, 0.0) + 4.0 * fuel(&between, 0.5) + fuel(&last, 1.0)) * cell.width / 6.0;
            self.cost += early_cost + late_cost + fuel;
            self.record(cell.middle(), &between);
            self.record(cell.end, &last);
            *z = end;
        }
        is_finite
    }

    fn record(&mut self, t: f64, row: &[f64]) {
        self.t.push(t);
        self.rows.extend(row);
        self.ranges
            .iter_mut()
            .zip(row)
            .for_each(|([least, most], &value)| (*least, *most) = (least.min(value), most.max(value)));
    }

    fn time(&self, cell: Cell, along: f64) -> f64 {
        cell.time(along, self.problem.tf - self.problem.t0)
    }

    /// The states and the controls, and which of those are clipped.
    fn row(&self, law: &Law, z: &[f64], cell: Cell, along: f64) -> (Vec<f64>, Clipping) {
        let (t, m) = (self.time(cell, along), self.problem.controls());
        let mut row = Vec::with_capacity(self.x.len() + m);
        row.extend(self.reference.iter().zip(z).map(|(reference, e)| reference + e));
        let clip = |j: usize| {
            let [low, free, high] = [-1, 0, 1].map(|side| self.control(law, side, j, z, t));
            let side = if law.gain.is_some() { i8::from(free > high) - i8::from(free < low) } else { 0 };
            row.push([low, free, high][(side + 1) as usize]);
            side
        };
        let clipping = (0..m).map(clip).collect();
        (row, clipping)
    }

    fn control(&self, law: &Law, side: i8, j: usize, z: &[f64], t: f64) -> f64 {
        let n = self.x.len();
        match side {
            0 => z[n + j] - (0..n).map(|i| law.gain(j, i, t) * (z[i] + self.reference[i])).sum::<f64>(),
            _ => if side < 0 { &self.problem.u_min } else { &self.problem.u_max }.at(j, 0, t),
        }
    }

    /// z at the end of the cell, and the cost on the way.
    fn step(&mut self, law: &Law, clipping: &Clipping, cell: Cell, z: &[f64]) -> (Vec<f64>, f64) {
        if !self.is_constant {
            return self.collocate(law, clipping, cell, z);
        }
        let is_same = |(width, other, _): &(f64, Clipping, Flow)| *width == cell.width && other == clipping;
        if let Some((.., flow)) = self.known.iter().rfind(|known| is_same(known)) {
            return carried(flow, z);
        }
        let flow = Flow::exponential(&self.rates(law, clipping, z.len(), cell.middle()), cell.width);
        let result = carried(&flow, z);
        if self.known.len() == MOST_KNOWN {
            self.known.clear();
        }
        self.known.push((cell.width, clipping.clone(), flow));
        result
    }

    /// The same where no flow is used twice. All of z but e is known in advance, so the step is on (e, 1) alone.
    fn collocate(&self, law: &Law, clipping: &Clipping, cell: Cell, z: &[f64]) -> (Vec<f64>, f64) {
        let (n, m) = (self.x.len(), clipping.len());
        let known = |i: usize, along: f64| z[i] + if i < n + m { along * cell.width * z[i + m] } else { 0.0 };
        let flow = Flow::step(cell.width, &|along| {
            let Rates { motion, weight } = self.rates(law, clipping, z.len(), self.time(cell, along));
            let whole = Dense::from_fn(z.len(), n + 1, &|i, j| {
                if i >= n && j == n { known(i, along) } else { f64::from(i == j) }
            });
            let mut reduced = Dense::zeros(n + 1, n + 1);
            reduced.add_congruent(1.0, &weight, &whole);
            let motion = motion.times(&whole);
            Rates {
                motion: Dense::from_fn(n + 1, n + 1, &|i, j| if i < n { motion[i][j] } else { 0.0 }),
                weight: reduced,
            }
        });
        let (end, cost) = carried(&flow, &[&z[..n], &[1.0]].concat());
        ((0..z.len()).map(|i| if i < n { end[i] } else { known(i, 1.0) }).collect(), cost)
    }

    fn rates(&self, law: &Law, clipping: &Clipping, size: usize, t: f64) -> Rates {
        let Problem { a, b, c, x_ref, q, r, s, time_cost, .. } = self.problem;
        let (n, m, one) = (self.x.len(), clipping.len(), size - 1);
        // From z to the states and the controls.
        let mut values = Dense::zeros(n + m, size);
        (0..n).for_each(|i| (values[i][i], values[i][one]) = (1.0, self.reference[i]));
        for (j, &side) in clipping.iter().enumerate() {
            values[n + j][one] = self.control(law, side, j, &vec![0.0; size], t);
            if side == 0 {
                values[n + j][n + j] = 1.0;
                (0..n).for_each(|i| values[n + j][i] = -law.gain(j, i, t));
            }
        }
        let dynamics = Dense::from_fn(size, n + m, &|i, on| match (i < n, on < n) {
            (true, true) => a.at(i, on, t),
            (true, false) => b.at(i, on - n, t),
            _ => 0.0,
        });
        let mut motion = dynamics.times(&values);
        (0..n).for_each(|i| motion[i][one] += c.at(i, 0, t));
        (0..m).for_each(|j| motion[n + j][n + m + j] = 1.0);
        self.noisy.iter().enumerate().for_each(|(place, &i)| motion[i][n + 2 * m + place] = 1.0);

        let mut weight = Dense::zeros(size, size);
        weight[one][one] = 2.0 * time_cost.at(0, 0, t);
        for (on, column) in (0..n + m).flat_map(|on| (0..size).map(move |column| (on, column))) {
            let price = self.problem.price(on, t) * values[on][column];
            weight[one][column] += price;
            weight[column][one] += price;
        }
        (0..n).for_each(|i| values[i][one] -= x_ref.at(i, 0, t));
        let quadratic = Dense::from_fn(n + m, n + m, &|i, j| match (i < n, j < n) {
            (true, true) => q.at(i, j, t),
            (false, false) => r.at(i - n, j - n, t),
            _ => s.at(i.min(j), i.max(j) - n, t),
        });
        weight.add_congruent(1.0, &quadratic, &values);
        Rates { motion, weight }
    }
}

/// What the problem charges for ending at x.
pub(crate) fn terminal_cost(problem: &Problem, x: &[f64]) -> f64 {
    let Problem { x_ref, qf, xf_cost, end_cost, tf, .. } = problem;
    let error: Vec<f64> = x.iter().enumerate().map(|(i, x)| x - x_ref.at(i, 0, *tf)).collect();
    0.5 * dot(&error, &qf.dense_at(*tf).apply(&error))
        + dot(xf_cost.dense_at(*tf).as_flat(), x)
        + end_cost.at(0, 0, *tf)
}

/// Where a flow takes z, and at what cost.
fn carried(flow: &Flow, z: &[f64]) -> (Vec<f64>, f64) {
    let mut end = flow.change.apply(z);
    add_multiple(&mut end, 1.0, z);
    (end, 0.5 * flow.cost.rows().zip(z).map(|(row, entry)| entry * dot(row, z)).sum::<f64>())
}
