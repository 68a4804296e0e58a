//! Seeded random problems that are feasible or infeasible by construction.

use std::f64::consts::TAU;

use serde_json::{Value, json};

/// SplitMix64, so that a seed means the same problem for ever.
pub struct Random(pub u64);

impl Random {
    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mut z = self.0;
        z = (z ^ (z >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        z = (z ^ (z >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        low + (high - low) * ((z ^ (z >> 31)) >> 11) as f64 / (1u64 << 53) as f64
    }

    fn chance(&mut self, probability: f64) -> bool {
        self.between(0.0, 1.0) < probability
    }

    fn below(&mut self, count: usize) -> usize {
        self.between(0.0, count as f64) as usize
    }

    fn decades(&mut self, low: f64, high: f64) -> f64 {
        10f64.powf(self.between(low, high))
    }
}

/// A constant plus waves (amplitude, frequency, phase).
#[derive(Clone, Default)]
pub struct Signal {
    mean: f64,
    waves: Vec<[f64; 3]>,
}

impl Signal {
    fn constant(mean: f64) -> Self {
        Self { mean, waves: Vec::new() }
    }

    fn wavy(random: &mut Random, mean: f64, amplitude: f64, horizon: f64) -> Self {
        let wave = [
            amplitude * random.between(0.3, 1.0),
            random.between(1.0, 12.0) / horizon,
            random.between(0.0, TAU),
        ];
        Self { mean, waves: vec![wave] }
    }

    pub fn at(&self, t: f64) -> f64 {
        self.mean + self.waves.iter().map(|[a, w, phase]| a * (w * t + phase).sin()).sum::<f64>()
    }

    fn add(&mut self, factor: f64, other: &Signal) {
        self.mean += factor * other.mean;
        for &[a, w, phase] in other.waves.iter().filter(|_| factor != 0.0) {
            let Some(wave) = self.waves.iter_mut().find(|wave| wave[1] == w) else {
                self.waves.push([factor * a, w, phase]);
                continue;
            };
            let [x, y] = [f64::cos, f64::sin].map(|part| wave[0] * part(wave[2]) + factor * a * part(phase));
            *wave = [x.hypot(y), w, y.atan2(x)];
        }
    }

    fn derivative(&self) -> Self {
        Self {
            mean: 0.0,
            waves: self.waves.iter().map(|&[a, w, phase]| [a * w, w, phase + TAU / 4.0]).collect(),
        }
    }

    fn entry(&self, factor: f64, time_unit: f64) -> Value {
        if self.waves.is_empty() {
            return json!(self.mean * factor);
        }
        let waves = self
            .waves
            .iter()
            .map(|[a, w, phase]| format!("+({:e})*sin({:e}*t+{phase})", a * factor, w / time_unit));
        json!(format!("{:e}{}", self.mean * factor, waves.collect::<String>()))
    }
}

pub type Table = Vec<Vec<Signal>>;

/// A problem in well-scaled units. States come before controls in `weight` and `bounds`.
#[derive(Clone)]
pub struct Sample {
    pub n: usize,
    pub m: usize,
    pub horizon: f64,
    /// [A B].
    pub system: Table,
    pub drift: Vec<Signal>,
    pub reference: Vec<Signal>,
    /// [Q S; Sᵀ R].
    pub weight: Table,
    pub final_weight: Vec<f64>,
    pub x0: Vec<f64>,
    pub xf: Vec<Option<f64>>,
    pub bounds: Vec<[Option<Signal>; 2]>,
    pub units: Units,
}

/// A value in the sample's units times its factor here is the value in the problem file.
#[derive(Clone)]
pub struct Units {
    pub components: Vec<f64>,
    pub time: f64,
    pub cost: f64,
}

impl Units {
    pub fn plain(components: usize) -> Self {
        Self { components: vec![1.0; components], time: 1.0, cost: 1.0 }
    }

    pub fn wild(random: &mut Random, components: usize) -> Self {
        let components = (0..components).map(|_| random.decades(-5.0, 5.0)).collect();
        Self { components, time: random.decades(-3.0, 3.0), cost: random.decades(-6.0, 6.0) }
    }
}

const STEPS: usize = 2000;

impl Sample {
    /// Built around a known trajectory that keeps clear of every bound.
    pub fn feasible(seed: u64) -> Self {
        let random = &mut Random(seed);
        let mut sample = Self::unconstrained(random, seed);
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
        let by_drift = is_constant && random.chance(0.35);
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
        (first..first + fixed).for_each(|i| sample.xf[i % n] = Some(path[STEPS][i % n]));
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
    pub fn infeasible(seed: u64) -> Self {
        let random = &mut Random(seed);
        let mut sample = Self::unconstrained(random, seed);
        let (n, m, horizon) = (sample.n, sample.m, sample.horizon);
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
        for j in n..n + m {
            sample.bounds[j] =
                [-1.0, 1.0].map(|sign| Some(Signal::constant(sign * random.between(0.2, 1.5))));
        }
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

    fn unconstrained(random: &mut Random, seed: u64) -> Self {
        let n = 1 + seed as usize % 12;
        let m = 1 + random.below(n.min(6));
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

    fn times(&self) -> impl Iterator<Item = f64> + use<> {
        let step = self.horizon / STEPS as f64;
        (0..=STEPS).map(move |k| k as f64 * step)
    }

    /// Rows of states and controls.
    fn simulate(&self, controls: &[Signal]) -> Vec<Vec<f64>> {
        let row =
            |t: f64, x: &[f64]| x.iter().copied().chain(controls.iter().map(|u| u.at(t))).collect::<Vec<_>>();
        let rate = |t: f64, x: &[f64]| {
            let point = row(t, x);
            let product = |i: usize| self.system[i].iter().zip(&point).map(|(a, w)| a.at(t) * w).sum::<f64>();
            (0..self.n).map(|i| product(i) + self.drift[i].at(t)).collect()
        };
        let mut x = self.x0.clone();
        let mut path = Vec::new();
        for t in self.times() {
            path.push(row(t, &x));
            x = runge_kutta(&rate, t, &x, self.horizon / STEPS as f64);
        }
        path
    }

    /// The middle and half-width of the values that one state can take at a time, under the control bounds alone.
    fn reachable(&self, state: usize, when: f64) -> (f64, f64) {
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

    pub fn to_json(&self) -> Value {
        let (n, all) = (self.n, self.n + self.m);
        let Units { components: unit, time, cost } = &self.units;
        let block = |table: &Table,
                     rows: std::ops::Range<usize>,
                     columns: std::ops::Range<usize>,
                     factor: &dyn Fn(usize) -> f64| {
            let row = |i: usize| {
                columns.clone().map(|j| table[i][j].entry(factor(i) / unit[j] / time, *time)).collect()
            };
            Value::Array(rows.map(row).collect())
        };
        let vector = |signals: &[Signal], factor: f64| {
            (0..n).map(|i| signals[i].entry(unit[i] * factor, *time)).collect::<Value>()
        };
        let limits = |range: std::ops::Range<usize>, side: usize| {
            range
                .map(|i| self.bounds[i][side].as_ref().map_or(Value::Null, |b| b.entry(unit[i], *time)))
                .collect::<Value>()
        };
        let (by_state, by_cost) = (|i: usize| unit[i], |i: usize| cost / unit[i]);
        json!({
            "tf": self.horizon * time,
            "A": block(&self.system, 0..n, 0..n, &by_state),
            "B": block(&self.system, 0..n, n..all, &by_state),
            "Q": block(&self.weight, 0..n, 0..n, &by_cost),
            "S": block(&self.weight, 0..n, n..all, &by_cost),
            "R": block(&self.weight, n..all, n..all, &by_cost),
            "Qf": (0..n).map(|i| self.final_weight[i] * cost / unit[i] / unit[i]).collect::<Value>(),
            "c": vector(&self.drift, 1.0 / time),
            "x_ref": vector(&self.reference, 1.0),
            "x0": (0..n).map(|i| self.x0[i] * unit[i]).collect::<Value>(),
            "xf": (0..n).map(|i| json!(self.xf[i].map(|x| x * unit[i]))).collect::<Value>(),
            "x_min": limits(0..n, 0),
            "x_max": limits(0..n, 1),
            "u_min": limits(n..all, 0),
            "u_max": limits(n..all, 1),
        })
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

fn runge_kutta(rate: &dyn Fn(f64, &[f64]) -> Vec<f64>, t: f64, x: &[f64], step: f64) -> Vec<f64> {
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
