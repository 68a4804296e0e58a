//! Seeded problems with a fixed final time, which draw the general costs and constraints in combination.
//!
//! A feasible one is built around a witness that keeps every inequality with room to spare. It has an optimum with
//! bounded controls, because every control and every free start has either a weight or two bounds.

use std::f64::consts::TAU;

use super::problem::{Constraint, General, When};
use super::witness::{Path, STEPS, Steering};
use crate::random::radau;
use crate::random::sample::Sample;
use crate::random::signal::{Random, Signal};
use crate::support::peak;

/// Margins around a witness that grows past this would be wider than the data.
const LARGEST_WITNESS: f64 = 30.0;

pub fn is_built_infeasible(seed: u64) -> bool {
    seed % 8 == 7
}

pub fn draw(seed: u64) -> General {
    let random = &mut Random(seed);
    let n = 1 + random.below(6);
    loop {
        let problem = General::from(Sample::unconstrained(random, n, 3));
        let mut draft = Draft { problem, random };
        let Some(witness) = draft.draw_feasible() else { continue };
        if is_built_infeasible(seed) {
            match draft.random.below(3) {
                0 => draft.ask_beyond_reach(&witness),
                1 => draft.contradict_for_a_while(&witness),
                _ => draft.forbid_the_way_back(),
            }
        }
        return draft.problem;
    }
}

struct Draft<'a> {
    problem: General,
    random: &'a mut Random,
}

impl Draft<'_> {
    fn draw_feasible(&mut self) -> Option<Path> {
        let Sample { n, m, horizon, .. } = self.problem.base;
        let controls: Vec<Signal> = (0..m).map(|_| self.signal(0.7, 1.0)).collect();
        if m > 1 && self.random.chance(0.25) {
            let mut form = self.form(n + m);
            form[n + m - 1] = Signal::constant(1.0);
            let value = self.signal(0.5, 0.5);
            self.problem.constraints.push(Constraint::equality(form, value, When::Always));
        }
        self.problem.periodic = self.random.chance(0.2);
        let share_free = match (self.problem.periodic, self.random.chance(0.25)) {
            (true, false) => 1.0,
            (false, false) => 0.0,
            (_, true) => 0.5,
        };
        self.problem.free_start = (0..n).map(|_| self.random.chance(share_free)).collect();
        if self.problem.periodic {
            self.close_the_orbit(&controls);
        }
        let witness = self.problem.simulate(&self.problem.base.x0, &controls, horizon);
        let mut steering = Steering::new(&self.problem, &controls);
        let can_return = |i: usize| steering.admits(|path| path.rows[STEPS][i] - path.rows[0][i]);
        let is_modest = witness.rows.iter().flatten().all(|value| value.abs() < LARGEST_WITNESS);
        if !is_modest || self.problem.periodic && !(0..n).all(can_return) {
            return None;
        }
        self.add_conditions_at_times(&witness, &mut steering);
        self.add_inequalities(&witness);
        let unweighted = self.drop_weights();
        self.add_bounds(&witness, &unweighted);
        self.add_prices();
        Some(witness)
    }

    /// Up to this size, and varying with this probability.
    fn signal(&mut self, size: f64, varies: f64) -> Signal {
        let mean = self.random.between(-size, size);
        match self.random.chance(varies) {
            true => Signal::wavy(self.random, mean, size, self.problem.base.horizon),
            false => Signal::constant(mean),
        }
    }

    /// A form in some of the first components. It always has one of the last kind among them, state or control.
    fn form(&mut self, components: usize) -> Vec<Signal> {
        let (n, mut form) = (self.problem.base.n, vec![Signal::default(); self.problem.width()]);
        for factor in &mut form[..components] {
            if self.random.chance(0.5) {
                *factor = self.signal(0.7, 0.1);
            }
        }
        let first = if components > n { n } else { 0 };
        let sign = if self.random.chance(0.5) { 1.0 } else { -1.0 };
        form[first + self.random.below(components - first)] =
            Signal::constant(sign * self.random.between(0.5, 1.5));
        form
    }

    /// Adds the constant drift that brings the witness back to its start.
    fn close_the_orbit(&mut self, controls: &[Signal]) {
        let Sample { n, horizon, ref x0, .. } = self.problem.base;
        let end = |problem: &General| problem.simulate(x0, controls, horizon).rows.swap_remove(STEPS);
        let pushed_ends: Vec<Vec<f64>> = (0..n)
            .map(|i| {
                let mut pushed = self.problem.clone();
                pushed.base.drift[i].mean += 1.0;
                end(&pushed)
            })
            .collect();
        let own = end(&self.problem);
        let equation =
            |i: usize| pushed_ends.iter().map(|end| end[i] - own[i]).chain([x0[i] - own[i]]).collect();
        let pushes = radau::solve((0..n).map(equation).collect());
        self.problem.base.drift.iter_mut().zip(pushes).for_each(|(drift, push)| drift.mean += push);
    }

    /// Fixed ends, targets and waypoints.
    fn add_conditions_at_times(&mut self, witness: &Path, steering: &mut Steering) {
        let n = self.problem.base.n;
        let share_fixed = [0.0, 0.5, 1.0][self.random.below(3)];
        for i in 0..n {
            if self.random.chance(share_fixed) && steering.admits(|path| path.rows[STEPS][i]) {
                self.problem.base.xf[i] = Some(witness.rows[STEPS][i]);
            }
        }
        let mut rows = vec![STEPS; self.count(0.3, 2)];
        rows.extend((0..self.count(0.35, 3)).map(|_| STEPS / 10 + self.random.below(STEPS * 8 / 10)));
        if self.problem.free_start.contains(&true) && self.random.chance(0.2) {
            rows.push(0);
        }
        for row in rows {
            let (form, wave) = (self.form(n), self.signal(0.3, 0.2));
            let margins = if self.random.chance(0.5) && steering.admits(|path| path.value(&form, row)) {
                [Some(0.0); 2]
            } else {
                let margins = [(); 2].map(|()| self.random.decades(-1.7, -0.4));
                self.one_or_both(margins)
            };
            self.problem.constraints.push(witness.passes(form, row, &wave, margins));
        }
    }

    /// Pure-state and mixed, at all times.
    fn add_inequalities(&mut self, witness: &Path) {
        for components in [self.problem.base.n, self.problem.width()] {
            for _ in 0..self.count(0.35, 2) {
                let (form, wave) = (self.form(components), self.signal(0.3, 0.25));
                let limits = witness.limits_around(self.random, &form, &wave);
                let limits = self.one_or_both(limits);
                self.problem.constraints.push(Constraint { form, limits, when: When::Always });
            }
        }
    }

    /// Makes R singular or zero, and tells which components have no weight of their own.
    fn drop_weights(&mut self) -> Vec<bool> {
        let (n, width, random) = (self.problem.base.n, self.problem.width(), &mut *self.random);
        let share_dropped = [0.0, 0.5, 1.0][random.below(3)];
        let drops_states = share_dropped > 0.0 && random.chance(0.25);
        let dropped: Vec<bool> =
            (0..width).map(|i| if i < n { drops_states } else { random.chance(share_dropped) }).collect();
        // A coupling of rank one leaves R singular without a row of zeros.
        let coupling = if random.chance(0.15) { 0.7 } else { 0.0 };
        let direction: Vec<f64> = (0..width).map(|_| random.between(-coupling, coupling)).collect();
        for (i, j) in (0..width).flat_map(|i| (0..width).map(move |j| (i, j))) {
            let weight = &mut self.problem.base.weight[i][j];
            if dropped[i] || dropped[j] {
                *weight = Signal::default();
            }
            weight.mean += direction[i] * direction[j];
        }
        dropped
    }

    fn add_bounds(&mut self, witness: &Path, unweighted: &[bool]) {
        let n = self.problem.base.n;
        let share_of_states = if self.random.chance(0.5) { 0.0 } else { self.random.between(0.2, 0.7) };
        for i in 0..self.problem.width() {
            let mut needs_both = if i < n { self.problem.free_start[i] } else { unweighted[i] };
            if i < n && needs_both && self.random.chance(0.7) {
                self.problem.base.weight[i][i].mean += self.random.decades(-1.0, 0.5);
                needs_both = false;
            }
            let (wave, share) = (self.signal(0.3, 0.15), if i < n { share_of_states } else { 0.5 });
            let limits = witness.limits_around(self.random, &self.problem.component(i), &wave);
            self.problem.base.bounds[i] =
                limits.map(|limit| (needs_both || self.random.chance(share)).then_some(limit));
        }
    }

    /// Every cost that is not quadratic.
    fn add_prices(&mut self) {
        let Sample { n, m, horizon, .. } = self.problem.base;
        let [has_fuel, has_final, has_time, has_end] =
            [0.4, 0.3, 0.2, 0.15].map(|share| self.random.chance(share));
        let has_weight = !self.problem.base.weight.iter().flatten().all(Signal::is_zero);
        for components in [0..n, n..n + m] {
            if self.random.chance(0.4) || !(has_weight || has_fuel) {
                components.for_each(|i| self.problem.linear[i] = self.signal(1.0, 0.35));
            }
        }
        for j in 0..m {
            if has_fuel && (j == 0 || self.random.chance(0.7)) {
                let price = self.random.decades(-1.0, 0.5);
                self.problem.fuel[j] = match self.random.chance(0.15) {
                    true => Signal::wavy(self.random, price, 0.7 * price, horizon),
                    false => Signal::constant(price),
                };
            }
        }
        if has_final {
            self.problem.final_linear.fill_with(|| self.random.between(-1.0, 1.0));
        }
        if has_time {
            self.problem.time_cost = self.signal(1.0, 0.4);
        }
        if has_end {
            self.problem.end_cost = self.signal(1.0, 0.6);
        }
    }

    /// From 1 to `most` with this probability, and otherwise 0.
    fn count(&mut self, probability: f64, most: usize) -> usize {
        if self.random.chance(probability) { 1 + self.random.below(most) } else { 0 }
    }

    fn one_or_both<Limit>(&mut self, [lower, upper]: [Limit; 2]) -> [Option<Limit>; 2] {
        let left_out = self.random.below(3);
        [(left_out != 0).then_some(lower), (left_out != 1).then_some(upper)]
    }

    /// A waypoint or a target is further than bounded controls can take one state from a fixed start.
    fn ask_beyond_reach(&mut self, witness: &Path) {
        let Sample { n, m, horizon, .. } = self.problem.base;
        for j in n..n + m {
            let limits = witness.limits_around(self.random, &self.problem.component(j), &Signal::default());
            self.problem.base.bounds[j] = limits.map(Some);
        }
        let state = self.random.below(n);
        let when = if self.random.chance(0.3) {
            When::End
        } else {
            When::At(horizon * self.random.between(0.3, 0.9))
        };
        let (centre, radius) = self.problem.base.reachable(state, self.problem.time(when).unwrap());
        let beyond = centre + radius + self.random.decades(-2.0, 0.0) * radius.max(0.05);
        // Nothing else may contradict it at a glance, or the reader could refuse the problem.
        (self.problem.base.bounds[state][1], self.problem.base.xf) = (None, vec![None; n]);
        (self.problem.free_start, self.problem.periodic) = (vec![false; n], false);
        let limits = [Some(Signal::constant(beyond)), None];
        self.problem.constraints.push(Constraint { form: self.problem.component(state), limits, when });
    }

    /// Two forms have ceilings, and half-way through a floor on their sum rises above both together.
    fn contradict_for_a_while(&mut self, witness: &Path) {
        let (mut sum, mut ceiling) = (vec![Signal::default(); self.problem.width()], 0.0);
        for components in [self.problem.base.n, self.problem.width()] {
            let form = self.form(components);
            let [_, upper] = witness.limits_around(self.random, &form, &Signal::default());
            sum.iter_mut().zip(&form).for_each(|(total, factor)| total.add(1.0, factor));
            ceiling += upper.mean;
            self.problem.constraints.push(Constraint {
                form,
                limits: [None, Some(upper)],
                when: When::Always,
            });
        }
        let depth = ceiling + peak((0..=STEPS).map(|row| witness.value(&sum, row))) + 0.5;
        let top = ceiling + self.random.decades(-2.0, -0.5) * depth;
        let floor =
            Signal { mean: top - depth, waves: vec![[depth, TAU / self.problem.base.horizon, 0.75 * TAU]] };
        self.problem.constraints.push(Constraint {
            form: sum,
            limits: [Some(floor), None],
            when: When::Always,
        });
    }

    /// A mixed constraint makes the last state rise all the time, in a periodic problem.
    fn forbid_the_way_back(&mut self) {
        let (base, rise) = (&mut self.problem.base, self.random.decades(-2.0, -0.5));
        let (form, floor) = (base.system[base.n - 1].clone(), base.drift[base.n - 1].times(-1.0).plus(rise));
        (base.xf, self.problem.free_start) = (vec![None; base.n], vec![true; base.n]);
        self.problem.periodic = true;
        self.problem.constraints.push(Constraint { form, limits: [Some(floor), None], when: When::Always });
    }
}
