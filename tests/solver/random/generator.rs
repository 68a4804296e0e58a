//! Seeded random problems that are feasible or infeasible by construction.

use std::f64::consts::TAU;

use super::radau;
use super::sample::{Sample, Table, Units};
use super::signal::{Random, Signal};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Plain,
    /// Some states are 1e2 to 1e6 times as fast as the horizon.
    Stiff,
    /// R is 1e-3 to 1e-7 of the usual.
    Cheap,
    /// An unstable mode starts where the controls cannot bring it back, and grows by up to e¹².
    Runaway,
    /// The target is within 1e-2 to 1e-4 of the edge of what can be reached.
    Barely,
    /// A stable plant with rates decades apart, over many time constants, in odd units and far from their zero.
    Physical,
    Infeasible,
}

pub const KINDS: [Kind; 7] =
    [Kind::Plain, Kind::Stiff, Kind::Cheap, Kind::Runaway, Kind::Barely, Kind::Physical, Kind::Infeasible];

const STEPS: usize = 2000;

impl Sample {
    /// Plain and infeasible problems have up to 12 states, and the others up to 6.
    pub fn new(kind: Kind, seed: u64) -> Self {
        let random = &mut Random(seed);
        let most_states = if matches!(kind, Kind::Plain | Kind::Infeasible) { 12 } else { 6 };
        let sample = Self::unconstrained(random, 1 + seed as usize % most_states, 6);
        match kind {
            Kind::Plain => sample.around_a_trajectory(random, true),
            Kind::Stiff => sample.stiff(random).around_a_trajectory(random, false),
            Kind::Cheap => sample.cheap(random).around_a_trajectory(random, true),
            Kind::Runaway => sample.runaway(random),
            Kind::Barely => sample.barely_feasible(random),
            Kind::Physical => sample.physical(random).around_a_trajectory(random, false),
            Kind::Infeasible => sample.infeasible(random),
        }
    }

    fn stiff(mut self, random: &mut Random) -> Self {
        for i in (0..self.n).rev().take(1 + random.below(2)) {
            self.speed_up(i, random.decades(2.0, 6.0) / self.horizon);
        }
        self
    }

    /// Makes a state settle at this rate, whatever the others do.
    fn speed_up(&mut self, state: usize, rate: f64) {
        let row = &mut self.system[state];
        let pull: f64 = row[..self.n]
            .iter()
            .map(|entry| entry.mean.abs() + entry.waves.iter().map(|wave| wave[0]).sum::<f64>())
            .sum();
        row[state] = Signal::constant(-pull - 0.2);
        row.iter_mut().for_each(|entry| *entry = entry.times(rate));
    }

    fn cheap(mut self, random: &mut Random) -> Self {
        let factor = random.decades(-3.5, -1.5);
        for (i, j) in (0..self.n + self.m).flat_map(|i| (self.n..self.n + self.m).map(move |j| (i, j))) {
            self.weight[i][j] = self.weight[i][j].times(factor);
            self.weight[j][i] = self.weight[j][i].times(factor);
        }
        self.weight[0][0].mean += 1.0;
        self
    }

    fn physical(mut self, random: &mut Random) -> Self {
        let slowest = random.decades(0.5, 2.5) / self.horizon;
        (0..self.n).for_each(|i| self.speed_up(i, slowest * random.decades(0.0, 2.0)));
        self.units = Units::wild(random, self.n + self.m);
        self.units.offsets[..self.n].iter_mut().for_each(|offset| *offset = random.decades(0.0, 3.0));
        self
    }

    fn runaway(mut self, random: &mut Random) -> Self {
        self.bound_controls(random);
        let (n, rate) = (self.n, random.between(4.0, 12.0) / self.horizon);
        (1..n).for_each(|i| self.speed_up(i, 1.0));
        self.system[0][..n].fill(Signal::default());
        (self.system[0][0], self.system[0][n]) = (Signal::constant(rate), Signal::constant(1.0));
        self.system[0][n + 1..].fill(Signal::default());
        self.drift[0] = Signal::default();
        self.x0[0] = -self.bounds[n][0].as_ref().unwrap().mean / rate * (1.0 + random.decades(-1.5, 0.5));
        self.weight[0][0].mean += 1.0;
        self
    }

    fn barely_feasible(mut self, random: &mut Random) -> Self {
        self.bound_controls(random);
        // The last state is always driven by a control.
        let (centre, radius) = self.reachable(self.n - 1, self.horizon);
        self.xf[self.n - 1] = Some(centre + radius * (1.0 - random.decades(-4.0, -2.0)));
        self
    }

    fn bound_controls(&mut self, random: &mut Random) {
        for j in self.n..self.n + self.m {
            self.bounds[j] = [-1.0, 1.0].map(|sign| Some(Signal::constant(sign * random.between(0.2, 1.5))));
        }
    }

    /// Sets the end and the bounds so that a known trajectory keeps clear of them.
    fn around_a_trajectory(self, random: &mut Random, may_drift: bool) -> Self {
        let mut sample = self;
        let (n, m, horizon) = (sample.n, sample.m, sample.horizon);
        let mut witness: Vec<Signal> = (0..n + m)
            .map(|_| random.between(-0.7, 0.7))
            .collect::<Vec<_>>()
            .into_iter()
            .map(|mean| Signal::wavy(random, mean, 1.0, horizon))
            .collect();
        // With few frequencies, sums of these curves fit in an expression.
        (3..n + m).for_each(|i| witness[i].waves[0][1] = witness[i % 3].waves[0][1]);
        let is_constant = sample.system.iter().flatten().all(|entry| entry.waves.is_empty());
        // A drift that makes chosen curves a trajectory lets the system be as unstable and the horizon as long as we like.
        let by_drift = may_drift && is_constant && random.chance(0.35);
        let path: Vec<Vec<f64>> = if by_drift {
            sample.horizon *= random.between(1.0, 3.0);
            for i in 0..n {
                sample.drift[i] = witness[i].derivative();
                (0..n + m).for_each(|j| sample.drift[i].add(-sample.system[i][j].mean, &witness[j]));
            }
            sample.x0 = witness[..n].iter().map(|x| x.at(0.0)).collect();
            sample.times().map(|t| witness.iter().map(|w| w.at(t)).collect()).collect()
        } else {
            sample.simulate(&witness[n..])
        };
        // Each control can steer only a few states to the precision that an outside solver can confirm.
        let mut fixed = if random.chance(0.25) { 0 } else { 1 + random.below(n.min(3 * m + 1)) };
        if n <= 3 * m + 1 && random.chance(0.4) {
            fixed = n;
        }
        let first = random.below(n);
        (first..first + fixed).for_each(|i| sample.xf[i % n] = Some(path[path.len() - 1][i % n]));
        let share_bounded = random.between(0.2, 1.0);
        for (i, curve) in witness.iter_mut().enumerate() {
            let values = || path.iter().map(|row| row[i]);
            let extremes = [values().fold(f64::MAX, f64::min), values().fold(f64::MIN, f64::max)];
            let follows_witness = (by_drift || i >= n) && random.chance(0.3);
            for (side, sign) in [-1.0, 1.0].into_iter().enumerate() {
                let margin = sign * random.decades(-1.7, -0.4) * (extremes[1] - extremes[0]).max(0.1);
                let mut bound =
                    Signal::constant(if follows_witness { margin } else { extremes[side] + margin });
                bound.add(if follows_witness { 1.0 } else { 0.0 }, curve);
                if random.chance(share_bounded) {
                    sample.bounds[i][side] = Some(bound);
                } else if random.chance(0.1) {
                    sample.bounds[i][side] = Some(Signal::constant(sign * 1e9));
                }
            }
        }
        sample
    }

    /// One state is asked to go further than bounded controls can take it, or to move when nothing moves it.
    fn infeasible(self, random: &mut Random) -> Self {
        let mut sample = self;
        let (n, horizon) = (sample.n, sample.horizon);
        let state = random.below(n);
        if n > 1 && random.chance(0.15) {
            // Two states with the same equation keep their difference.
            let twin = (state + 1) % n;
            (sample.system[twin], sample.drift[twin]) =
                (sample.system[state].clone(), sample.drift[state].clone());
            sample.xf[state] = Some(0.0);
            sample.xf[twin] = Some(sample.x0[twin] - sample.x0[state] + random.decades(-2.0, 0.0));
            return sample;
        }
        sample.bound_controls(random);
        let at_end = random.chance(0.5);
        let when = if at_end { horizon } else { horizon * random.between(0.3, 0.9) };
        let (centre, radius) = sample.reachable(state, when);
        let beyond = centre + radius + random.decades(-2.0, 0.0) * radius.max(0.05);
        if at_end {
            sample.xf[state] = Some(beyond);
        } else {
            // A floor that starts well under x0 and peaks at the chosen time.
            let (depth, frequency) = ((beyond - sample.x0[state]).abs() + 0.5, 0.5 * TAU / when);
            sample.bounds[state][0] =
                Some(Signal { mean: beyond - depth, waves: vec![[depth, frequency, 0.75 * TAU]] });
        }
        for i in (0..n).filter(|&i| i != state) {
            if random.chance(0.3) {
                sample.xf[i] = Some(0.0);
            } else if random.chance(0.3) {
                sample.bounds[i][1] = Some(Signal::constant(sample.x0[i] + random.between(0.1, 1.0)));
            }
        }
        sample
    }

    pub fn unconstrained(random: &mut Random, n: usize, most_controls: usize) -> Self {
        let m = 1 + random.below(n.min(most_controls));
        let horizon = random.between(1.0, 5.0);
        let (varies, density, growth) =
            (random.chance(0.35), random.between(0.4, 1.0), random.between(-0.7, 0.7));
        let mechanical = random.chance(0.4);
        let mut system = vec![vec![Signal::default(); n + m]; n];
        for (i, row) in system.iter_mut().enumerate() {
            // Positions driven only through velocities give state bounds of higher order.
            if mechanical && i < n / 2 {
                row[i + n / 2] = Signal::constant(1.0);
                continue;
            }
            for (j, entry) in row.iter_mut().enumerate() {
                let size = if j < n { 2.0 / (n as f64).sqrt() } else { 1.5 };
                let mean = size * random.between(-1.0, 1.0) + if i == j { growth } else { 0.0 };
                if random.chance(density) || j == n + i % m {
                    let wavy = varies && random.chance(0.3);
                    *entry = if wavy {
                        Signal::wavy(random, mean, 0.5 * size, horizon)
                    } else {
                        Signal::constant(mean)
                    };
                }
            }
        }
        let signals = |random: &mut Random, probability: f64| {
            let present = random.chance(probability);
            let signal = |_| {
                let mean = random.between(-1.0, 1.0);
                if random.chance(0.5) {
                    Signal::wavy(random, mean, 1.0, horizon)
                } else {
                    Signal::constant(mean)
                }
            };
            if present { (0..n).map(signal).collect() } else { vec![Signal::default(); n] }
        };
        let (drift, reference) = (signals(random, 0.2), signals(random, 0.4));
        let has_final_weight = random.chance(0.3);
        Self {
            n,
            m,
            horizon,
            system,
            drift,
            reference,
            weight: random_weight(random, n, m, varies.then_some(horizon)),
            final_weight: (0..n)
                .map(|_| if has_final_weight { random.decades(-2.0, 1.5) } else { 0.0 })
                .collect(),
            x0: (0..n).map(|_| random.between(-1.0, 1.0)).collect(),
            xf: vec![None; n],
            bounds: vec![[None, None]; n + m],
            units: if random.chance(0.5) { Units::wild(random, n + m) } else { Units::plain(n + m) },
        }
    }

    /// Evenly spaced, after a start that is graded for fast modes.
    fn times(&self) -> impl Iterator<Item = f64> + use<> {
        let step = self.horizon / STEPS as f64;
        let graded = (1..40).rev().map(|k| 0.7f64.powi(k));
        [0.0].into_iter().chain(graded).chain((1..=STEPS).map(|k| k as f64)).map(move |steps| steps * step)
    }

    /// Rows of states and controls.
    fn simulate(&self, controls: &[Signal]) -> Vec<Vec<f64>> {
        let control = |t: f64| controls.iter().map(|u| u.at(t)).collect::<Vec<_>>();
        let mut path = vec![[self.x0.clone(), control(0.0)].concat()];
        for (start, end) in self.times().zip(self.times().skip(1)) {
            let [.., last] = radau::step(self, start, end - start, &path[path.len() - 1][..self.n], &control);
            path.push(last);
        }
        path
    }

    /// The middle and half-width of the values that one state can take at a time, under the control bounds alone.
    pub fn reachable(&self, state: usize, when: f64) -> (f64, f64) {
        let n = self.n;
        let column =
            |t: f64, y: &[f64], j: usize| (0..n).map(|i| self.system[i][j].at(t) * y[i]).sum::<f64>();
        let rate = |t: f64, y: &[f64]| {
            let (mut centre, mut radius) = ((0..n).map(|i| y[i] * self.drift[i].at(t)).sum::<f64>(), 0.0);
            for j in n..n + self.m {
                let [lower, upper] = [0, 1].map(|side| self.bounds[j][side].as_ref().unwrap().mean);
                centre += column(t, y, j) * 0.5 * (lower + upper);
                radius += column(t, y, j).abs() * 0.5 * (upper - lower);
            }
            (0..n).map(|j| column(t, y, j)).chain([centre, radius]).map(|rate| -rate).collect()
        };
        let mut y = vec![0.0; n + 2];
        y[state] = 1.0;
        let step = when / STEPS as f64;
        for k in 0..STEPS {
            y = runge_kutta(&rate, when - k as f64 * step, &y, -step);
        }
        (y[n] + (0..n).map(|i| y[i] * self.x0[i]).sum::<f64>(), y[n + 1])
    }
}

/// A diagonal whose entries lie decades apart, some of them zero, and at times a coupling of rank two.
fn random_weight(random: &mut Random, n: usize, m: usize, varies_over: Option<f64>) -> Table {
    let mut weight = vec![vec![Signal::default(); n + m]; n + m];
    let share_weighted = if random.chance(0.25) { 0.0 } else { random.between(0.3, 1.0) };
    for (i, row) in weight.iter_mut().enumerate() {
        if i >= n || random.chance(share_weighted) {
            let size = if i < n { random.decades(-2.0, 1.5) } else { random.decades(-2.0, 1.0) };
            row[i] = match varies_over {
                Some(horizon) if random.chance(0.3) => Signal::wavy(random, size, 0.7 * size, horizon),
                _ => Signal::constant(size),
            };
        }
    }
    for _ in 0..if random.chance(0.35) { 2 } else { 0 } {
        let direction: Vec<f64> = (0..n + m).map(|_| random.between(-0.7, 0.7)).collect();
        for (i, j) in (0..n + m).flat_map(|i| (0..n + m).map(move |j| (i, j))) {
            weight[i][j].mean += direction[i] * direction[j];
        }
    }
    weight
}

pub fn runge_kutta(rate: &dyn Fn(f64, &[f64]) -> Vec<f64>, t: f64, x: &[f64], step: f64) -> Vec<f64> {
    let probe = |slope: &[f64], share: f64| {
        rate(
            t + share * step,
            &x.iter().zip(slope).map(|(x, slope)| x + share * step * slope).collect::<Vec<_>>(),
        )
    };
    let first = rate(t, x);
    let second = probe(&first, 0.5);
    let third = probe(&second, 0.5);
    let fourth = probe(&third, 1.0);
    (0..x.len())
        .map(|i| x[i] + step / 6.0 * (first[i] + 2.0 * second[i] + 2.0 * third[i] + fourth[i]))
        .collect()
}
