//! A random problem with general costs and constraints, and its file.

use serde_json::{Value, json};

use crate::random::replay::running_cost;
use crate::random::sample::{Sample, Units};
use crate::random::signal::Signal;

#[derive(Clone, Copy, PartialEq)]
pub enum When {
    Always,
    At(f64),
    End,
}

/// Limits on a linear form of the states and then the controls.
#[derive(Clone)]
pub struct Constraint {
    pub form: Vec<Signal>,
    pub limits: [Option<Signal>; 2],
    pub when: When,
}

impl Constraint {
    pub fn equality(form: Vec<Signal>, value: Signal, when: When) -> Self {
        Self { form, limits: [Some(value.clone()), Some(value)], when }
    }

    pub fn is_equality(&self) -> bool {
        self.limits[0].is_some() && self.limits[0] == self.limits[1]
    }

    /// Each limit as a constraint of its own, that a form is at most so much.
    pub fn ceilings(&self) -> impl Iterator<Item = Self> {
        [-1.0, 1.0].into_iter().zip(&self.limits).filter_map(|(sign, limit)| {
            Some(Self {
                limits: [None, Some(limit.as_ref()?.times(sign))],
                form: self.form.iter().map(|factor| factor.times(sign)).collect(),
                when: self.when,
            })
        })
    }

    /// The upper limit.
    pub fn ceiling(&self, t: f64) -> f64 {
        self.limits[1].as_ref().unwrap().at(t)
    }

    /// The most that the form can be, with components of these sizes.
    pub fn size(&self, t: f64, peaks: &[f64]) -> f64 {
        let largest = |factor: &Signal| factor.at(t).abs().max(factor.mean.abs());
        self.form.iter().zip(peaks).map(|(factor, peak)| largest(factor) * peak).sum()
    }
}

pub fn value(form: &[Signal], t: f64, point: &[f64]) -> f64 {
    form.iter().zip(point).map(|(factor, component)| factor.at(t) * component).sum()
}

/// A cost, and the sum of the magnitudes of its terms, which is its scale where they cancel.
#[derive(Clone, Copy, Default)]
pub struct Cost {
    pub total: f64,
    pub magnitude: f64,
}

impl Cost {
    pub fn add(&mut self, weight: f64, terms: impl Iterator<Item = f64>) {
        for term in terms {
            self.total += weight * term;
            self.magnitude += weight * term.abs();
        }
    }

    /// An optimum may cost nothing at all, while the data are of unit size.
    pub fn scale(&self) -> f64 {
        self.magnitude.max(1e-3)
    }
}

/// In the well-scaled units of its base, which has no offsets.
#[derive(Clone)]
pub struct General {
    pub base: Sample,
    /// `x_cost` and then `u_cost`.
    pub linear: Vec<Signal>,
    pub fuel: Vec<Signal>,
    pub final_linear: Vec<f64>,
    pub time_cost: Signal,
    pub end_cost: Signal,
    pub free_start: Vec<bool>,
    pub periodic: bool,
    /// Whether the file leaves the final time free. The base's horizon is then one time to try.
    pub free_time: bool,
    pub constraints: Vec<Constraint>,
}

impl General {
    /// ẋ = 0 from the origin, at no cost.
    pub fn at_rest(n: usize, m: usize, horizon: f64) -> Self {
        let zeros = |count: usize| vec![Signal::default(); count];
        Self::from(Sample {
            n,
            m,
            horizon,
            system: vec![zeros(n + m); n],
            drift: zeros(n),
            reference: zeros(n),
            weight: vec![zeros(n + m); n + m],
            final_weight: vec![0.0; n],
            x0: vec![0.0; n],
            xf: vec![None; n],
            bounds: vec![[None, None]; n + m],
            units: Units::plain(n + m),
        })
    }

    pub fn width(&self) -> usize {
        self.base.n + self.base.m
    }

    /// The form that picks one component.
    pub fn component(&self, index: usize) -> Vec<Signal> {
        (0..self.width()).map(|i| Signal::constant(f64::from(i == index))).collect()
    }

    /// `None` for all times.
    pub fn time(&self, when: When) -> Option<f64> {
        match when {
            When::Always => None,
            When::At(time) => Some(time),
            When::End => Some(self.base.horizon),
        }
    }

    /// The constraints, with the bounds and the fixed ends in the same shape.
    pub fn conditions(&self) -> Vec<Constraint> {
        let mut all = self.constraints.clone();
        for (i, limits) in self.base.bounds.iter().enumerate() {
            all.push(Constraint { form: self.component(i), limits: limits.clone(), when: When::Always });
        }
        for i in 0..self.base.n {
            let start = (!self.free_start[i]).then_some(self.base.x0[i]);
            for (end, when) in [(start, When::At(0.0)), (self.base.xf[i], When::End)] {
                all.extend(end.map(|x| Constraint::equality(self.component(i), Signal::constant(x), when)));
            }
        }
        all
    }

    pub fn running_terms(&self, t: f64, point: &[f64]) -> impl Iterator<Item = f64> {
        let linear = self.linear.iter().zip(point).map(move |(price, value)| price.at(t) * value);
        let fuel = self.fuel.iter().zip(&point[self.base.n..]).map(move |(price, u)| price.at(t) * u.abs());
        [running_cost(&self.base, t, point), self.time_cost.at(t)].into_iter().chain(linear).chain(fuel)
    }

    pub fn final_terms(&self, x: &[f64]) -> impl Iterator<Item = f64> {
        let Sample { n, horizon, reference, final_weight, .. } = &self.base;
        let of_state = move |i: usize| {
            [0.5 * final_weight[i] * (x[i] - reference[i].at(*horizon)).powi(2), self.final_linear[i] * x[i]]
        };
        (0..*n).flat_map(of_state).chain([self.end_cost.at(*horizon)])
    }

    pub fn to_json(&self) -> Value {
        let (n, Units { components: unit, time, cost, .. }) = (self.base.n, &self.base.units);
        let prices = |signals: &[Signal], units: &[f64]| per_unit(signals, units, cost / time, *time);
        let mut file = self.base.to_json();
        file["x_cost"] = prices(&self.linear[..n], unit);
        file["u_cost"] = prices(&self.linear[n..], &unit[n..]);
        file["fuel_cost"] = prices(&self.fuel, &unit[n..]);
        file["xf_cost"] =
            self.final_linear.iter().zip(unit).map(|(price, unit)| price * cost / unit).collect();
        file["time_cost"] = self.time_cost.entry(cost / time, *time);
        file["end_cost"] = self.end_cost.entry(*cost, *time);
        file["constraints"] = (0..self.constraints.len()).map(|k| self.constraint_json(k)).collect();
        (0..n).filter(|&i| self.free_start[i]).for_each(|i| file["x0"][i] = Value::Null);
        let keys = file.as_object_mut().unwrap();
        keys.retain(|key, entries| match key.as_str() {
            "A" | "B" | "x0" => true,
            "xf" | "x_min" | "x_max" | "u_min" | "u_max" => !holds_only(entries, &Value::Null),
            _ => !holds_only(entries, &json!(0.0)),
        });
        if self.periodic {
            keys.retain(|key, entries| key != "x0" || !holds_only(entries, &Value::Null));
            file["periodic"] = json!(true);
        }
        if self.free_time {
            file["tf"] = Value::Null;
        }
        file
    }

    fn constraint_json(&self, index: usize) -> Value {
        let (n, Units { components: unit, time, .. }) = (self.base.n, &self.base.units);
        let Constraint { form, limits, when } = &self.constraints[index];
        // Any unit serves for the constraint's own value.
        let own = unit[index % unit.len()];
        let mut file = json!({"x": per_unit(&form[..n], unit, own, *time)});
        if !form[n..].iter().all(Signal::is_zero) {
            file["u"] = per_unit(&form[n..], &unit[n..], own, *time);
        }
        for (key, limit) in ["min", "max"].into_iter().zip(limits) {
            limit.iter().for_each(|limit| file[key] = limit.entry(own, *time));
        }
        match when {
            When::Always => {}
            When::At(t) => file["at"] = json!(t * time),
            When::End => file["at"] = json!("tf"),
        }
        file
    }
}

impl From<Sample> for General {
    fn from(base: Sample) -> Self {
        Self {
            linear: vec![Signal::default(); base.n + base.m],
            fuel: vec![Signal::default(); base.m],
            final_linear: vec![0.0; base.n],
            time_cost: Signal::default(),
            end_cost: Signal::default(),
            free_start: vec![false; base.n],
            periodic: false,
            free_time: false,
            constraints: Vec::new(),
            base,
        }
    }
}

fn per_unit(signals: &[Signal], units: &[f64], factor: f64, time_unit: f64) -> Value {
    signals.iter().zip(units).map(|(signal, unit)| signal.entry(factor / unit, time_unit)).collect()
}

fn holds_only(entries: &Value, entry: &Value) -> bool {
    entries.as_array().map_or(entries == entry, |items| items.iter().all(|item| holds_only(item, entry)))
}
