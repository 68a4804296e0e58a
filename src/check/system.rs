//! The problem over one interval, as flows of z = (x − r, u, u̇, 1, forcing, prices) through equal parts of it.
//!
//! With constant matrices, r is the quartic that follows x_ref, and z carries the derivatives of the forcing
//! c + Ar − ṙ and of the prices that vary. Otherwise r is constant, and the flows step through the data.

use std::rc::Rc;

use super::flow::{Flow, mean};
use crate::linalg::{Dense, dot};
use crate::problem::Coefficient;
use crate::problem::timeline::{Cell, Timeline};
use crate::{Method, Problem, Solution};

/// An interval with an inner time has so many parts, after each of which the state bounds are checked.
const PARTS: usize = 6;
const COEFFICIENTS: usize = 5;

pub(super) struct System<'a> {
    problem: &'a Problem,
    timeline: &'a Timeline,
    is_euler: bool,
    is_sloped: bool,
    with_cost: bool,
    matrices_vary: bool,
    vectors_vary: bool,
    pub parts: usize,
    /// The place of the 1 in z, and the length of z.
    pub one: usize,
    pub size: usize,
    /// The states whose forcing varies.
    forced: Vec<usize>,
    /// The states and controls whose price varies.
    priced: Vec<usize>,
    widest: Cell,
    /// By width, in ascending order.
    exponentials: Vec<(f64, Rc<Flow>)>,
    /// The flows of the intervals met so far, by the exponential of one part.
    known: Vec<(Rc<Flow>, Rc<[Flow]>)>,
    /// From the start of the present interval to the end of each part.
    pub flows: Rc<[Flow]>,
    /// For each state, r as a polynomial in the share of the way along.
    reference: Vec<[f64; COEFFICIENTS]>,
    /// z from the 1 on.
    pub data: Vec<f64>,
    /// What r costs at the states' prices, over the present interval.
    pub reference_cost: f64,
}

impl<'a> System<'a> {
    /// Without the cost, the conditions are those of a certificate of infeasibility.
    pub fn new(problem: &'a Problem, timeline: &'a Timeline, solution: &Solution, with_cost: bool) -> Self {
        let (Problem { a, b, c, q, r, s, x_ref, .. }, n) = (problem, problem.states());
        let is_sloped = !solution.discrete.control_slopes.is_empty();
        let moves = |j: usize| with_cost && x_ref.varies_at(j, 0);
        let is_forced = |&i: &usize| {
            c.varies_at(i, 0) || (0..n).any(|j| moves(j) && (i == j || a.constant(i, j) != Some(0.0)))
        };
        let forced: Vec<usize> = (0..n).filter(is_forced).collect();
        let price_varies = |&on: &usize| {
            with_cost
                && if on < n { problem.x_cost.varies_at(on, 0) } else { problem.u_cost.varies_at(on - n, 0) }
        };
        let priced: Vec<usize> = (0..n + problem.controls()).filter(price_varies).collect();
        let cells =
            solution.t.windows(2).map(|ends| Cell { start: ends[0], end: ends[1], width: ends[1] - ends[0] });
        let one = n + problem.controls() * if is_sloped { 2 } else { 1 };
        Self {
            problem,
            timeline,
            is_euler: solution.method == Method::Paper,
            is_sloped,
            with_cost,
            matrices_vary: [a, b, q, r, s].iter().any(|matrix| matrix.varies()),
            vectors_vary: forced.len() + priced.len() > 0,
            parts: if solution.discrete.inner_times.is_empty() { 1 } else { PARTS },
            one,
            size: one + 1 + COEFFICIENTS * (forced.len() + priced.len()),
            forced,
            priced,
            widest: cells.reduce(|a, b| if b.width > 1.5 * a.width { b } else { a }).unwrap_or_default(),
            exponentials: Vec::new(),
            known: Vec::new(),
            flows: Rc::new([]),
            reference: Vec::new(),
            data: Vec::new(),
            reference_cost: 0.0,
        }
    }

    pub fn move_to(&mut self, interval: Cell) {
        let is_smooth = !self.vectors_vary
            || self.is_sloped
            || self.timeline.is_smooth_over(interval.start, interval.end);
        let is_exponential = !self.matrices_vary && is_smooth;
        if self.vectors_vary || self.data.is_empty() {
            self.read_data(interval, is_exponential);
        }
        if is_exponential && self.exponentials.is_empty() {
            // The narrower ones come on its way.
            self.exponential(self.widest.width / self.parts as f64, self.widest.end.abs());
        }
        if self.with_cost && !self.problem.x_cost.is_zero() && !self.problem.x_ref.is_zero() {
            self.reference_cost = self.cost_of_reference(interval);
        }
        let width = interval.width / self.parts as f64;
        self.flows = if is_exponential {
            let part = self.exponential(width, interval.end.abs().max(interval.start.abs()));
            let place =
                self.known.iter().position(|(known, _)| Rc::ptr_eq(known, &part)).unwrap_or_else(|| {
                    self.known.push((Rc::clone(&part), accumulated(self.parts, &|_| Flow::clone(&part))));
                    self.known.len() - 1
                });
            Rc::clone(&self.known[place].1)
        } else if self.is_euler {
            Rc::new([Flow::euler(width, &self.matrices(interval.start, self.one + 1))])
        } else {
            let fastest = self.problem.a.dense_at(interval.middle()).fastest_rate();
            accumulated(self.parts, &|part| self.stepped(interval.start, part as f64 * width, width, fastest))
        };
    }

    /// r of one state, so far along the interval.
    #[inline]
    pub fn reference(&self, state: usize, along: f64) -> f64 {
        self.reference[state].iter().rev().fold(0.0, |sum, coefficient| sum * along + coefficient)
    }

    /// Cell by cell, since a grid of the user's need not follow the prices.
    fn cost_of_reference(&self, interval: Cell) -> f64 {
        let (Problem { x_cost, t0, tf, .. }, mut start, mut cost) = (self.problem, interval.start, 0.0);
        while start < interval.end {
            let end = Some(self.timeline.cell_after(start).end)
                .filter(|&end| end > start)
                .unwrap_or(*tf)
                .min(interval.end);
            let rate = |along: f64| {
                let t = Cell { start, end, width: end - start }.time(along, tf - t0);
                let along = (t - interval.start) / interval.width;
                (0..self.problem.states()).map(|i| x_cost.at(i, 0, t) * self.reference(i, along)).sum()
            };
            (cost, start) = (cost + (end - start) * mean(&rate), end);
        }
        cost
    }

    fn read_data(&mut self, interval: Cell, follows: bool) {
        let Problem { a, c, x_ref, t0, tf, .. } = self.problem;
        let polynomial = |data: &Coefficient, i: usize| match data.varies_at(i, 0) && follows {
            true => {
                quartic([0.0, 0.25, 0.5, 0.75, 1.0].map(|along| data.at(i, 0, interval.time(along, tf - t0))))
            }
            false => [data.at(i, 0, interval.middle()), 0.0, 0.0, 0.0, 0.0],
        };
        let states = 0..self.problem.states();
        self.reference.clear();
        self.reference.extend(
            states.clone().map(|i| if self.with_cost { polynomial(x_ref, i) } else { [0.0; COEFFICIENTS] }),
        );
        self.data.clear();
        self.data.push(1.0);
        for &i in self.forced.iter().filter(|_| follows) {
            let (drift, mut factor) = (polynomial(c, i), 1.0);
            for power in 0..COEFFICIENTS {
                let pull: f64 = states.clone().map(|j| a.at(i, j, *t0) * self.reference[j][power]).sum();
                let rate = (power + 1) as f64 / interval.width;
                self.data.push(
                    factor * (drift[power] + pull - rate * self.reference[i].get(power + 1).unwrap_or(&0.0)),
                );
                factor *= rate;
            }
        }
        for &on in self.priced.iter().filter(|_| follows) {
            let Problem { x_cost, u_cost, .. } = self.problem;
            let (price, mut factor) = (
                if on < states.end { polynomial(x_cost, on) } else { polynomial(u_cost, on - states.end) },
                1.0,
            );
            for power in 0..COEFFICIENTS {
                self.data.push(factor * price[power]);
                factor *= (power + 1) as f64 / interval.width;
            }
        }
    }

    /// F and W at a time. At the full size, the forcing and the prices that vary have their own entries of z.
    fn matrices(&self, t: f64, size: usize) -> [Dense; 2] {
        let (Problem { a, b, c, q, r, s, x_ref, .. }, one) = (self.problem, self.one);
        let (n, m) = (self.problem.states(), self.problem.controls());
        let (mut motion, mut weight) = (Dense::zeros(size, size), Dense::zeros(size, size));
        let centre: Vec<f64> = self.reference.iter().map(|powers| powers[0]).collect();
        for i in 0..n {
            (0..n + m).for_each(|j| motion[i][j] = if j < n { a.at(i, j, t) } else { b.at(i, j - n, t) });
            motion[i][one] = c.at(i, 0, t) + dot(&motion[i], &centre);
        }
        (n + m..one).for_each(|slope| motion[slope - m][slope] = 1.0);
        let chains = (one + 1..size).step_by(COEFFICIENTS);
        for (&i, first) in self.forced.iter().zip(chains.clone()) {
            (motion[i][one], motion[i][first]) = (0.0, 1.0);
        }
        for first in chains.clone() {
            (first + 1..first + COEFFICIENTS).for_each(|higher| motion[higher - 1][higher] = 1.0);
        }
        if self.with_cost {
            for (i, j) in (0..n + m).flat_map(|i| (i..n + m).map(move |j| (i, j))) {
                weight[i][j] = if j < n {
                    q.at(i, j, t)
                } else if i < n {
                    s.at(i, j - n, t)
                } else {
                    r.at(i - n, j - n, t)
                };
                weight[j][i] = weight[i][j];
            }
            if x_ref.varies() && size == one + 1 {
                let offset: Vec<f64> = (0..n).map(|i| centre[i] - x_ref.at(i, 0, t)).collect();
                for i in (0..n + m).chain([one]) {
                    weight[i][one] = dot(&weight[i], &offset);
                    weight[one][i] = weight[i][one];
                }
            }
            for on in (0..n + m).filter(|&on| self.problem.has_price(on)) {
                let chain = self
                    .priced
                    .iter()
                    .zip(chains.clone().skip(self.forced.len()))
                    .find(|(other, _)| **other == on);
                let (column, price) =
                    chain.map_or_else(|| (one, self.problem.price(on, t)), |(_, first)| (first, 1.0));
                weight[on][column] += price;
                weight[column][on] += price;
            }
        }
        [motion, weight]
    }

    /// `time` says how much of the width is rounding.
    fn exponential(&mut self, width: f64, time: f64) -> Rc<Flow> {
        let rounding = 2.0 * f64::EPSILON * time.max(self.problem.t0.abs()) / self.parts as f64;
        let place = self.exponentials.partition_point(|(known, _)| *known < width - rounding);
        if let Some((_, flow)) = self.exponentials.get(place).filter(|(known, _)| *known <= width + rounding)
        {
            return Rc::clone(flow);
        }
        let system = self.matrices(self.problem.t0, self.size);
        if self.is_euler {
            self.exponentials.insert(place, (width, Rc::new(Flow::euler(width, &system))));
            return Rc::clone(&self.exponentials[place].1);
        }
        // The widths of a mesh are mostly halves of each other, so those on the way are kept.
        let needed =
            libm::ceil(libm::log2(512.0 * width * self.problem.a.dense_at(self.problem.t0).fastest_rate()));
        let halvings = needed.clamp(if self.is_sloped { 14.0 } else { 6.0 }, 1000.0) as i32;
        let mut flow =
            Rc::new(Flow::extrapolated(self.size, libm::ldexp(width, -halvings), &|_| system.clone()));
        for done in 1..=halvings {
            flow = Rc::new(flow.after(&flow));
            let reached = libm::ldexp(width, done - halvings);
            if done >= 6 {
                let place = self.exponentials.partition_point(|(known, _)| *known < reached);
                self.exponentials.insert(place, (reached, Rc::clone(&flow)));
            }
        }
        flow
    }

    /// One part, which begins `elapsed` after the control's last jump at `origin`. The steps grow as the fast modes die.
    fn stepped(&self, origin: f64, mut elapsed: f64, width: f64, fastest: f64) -> Flow {
        let (size, horizon, stop) = (self.one + 1, self.problem.tf - self.problem.t0, elapsed + width);
        let mut flow = Flow::none(size);
        while stop - elapsed > 1e-9 * width {
            let start = origin + elapsed;
            let cell = self.timeline.cell_after(start + 1e-9 * width);
            let allowed = (0.1 / fastest).max(0.25 * elapsed).min(0.125 * cell.width).max(1e-12 * width);
            let step = (stop - elapsed).min(1.2 * allowed).min((cell.end - start).max(1e-9 * width));
            let piece = Cell { start, end: start + step, width: step };
            flow = Flow::extrapolated(size, step, &|along| self.matrices(piece.time(along, horizon), size))
                .after(&flow);
            elapsed += step;
        }
        flow
    }
}

/// The flows through one part, two parts and so on.
fn accumulated(parts: usize, of_part: &dyn Fn(usize) -> Flow) -> Rc<[Flow]> {
    let mut flows = vec![of_part(0)];
    for part in 1..parts {
        flows.push(of_part(part).after(&flows[part - 1]));
    }
    flows.into()
}

/// The coefficients on [0, 1] of the quartic through five equally spaced values, from their forward differences.
fn quartic(mut values: [f64; COEFFICIENTS]) -> [f64; COEFFICIENTS] {
    for order in 1..COEFFICIENTS {
        (order..COEFFICIENTS).rev().for_each(|k| values[k] -= values[k - 1]);
    }
    let [first, a, b, c, d] = values;
    [
        first,
        4.0 * (a - b / 2.0 + c / 3.0 - d / 4.0),
        8.0 * (b - c + 11.0 / 12.0 * d),
        32.0 / 3.0 * (c - 1.5 * d),
        32.0 / 3.0 * d,
    ]
}
