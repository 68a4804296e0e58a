//! A random problem, and its file.

use serde_json::{Value, json};

use super::signal::{Random, Signal};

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

/// A value in the sample's units, plus its offset and times its factor here, is the value in the problem file.
#[derive(Clone)]
pub struct Units {
    pub components: Vec<f64>,
    pub offsets: Vec<f64>,
    pub time: f64,
    pub cost: f64,
}

impl Units {
    pub fn plain(components: usize) -> Self {
        Self { components: vec![1.0; components], offsets: vec![0.0; components], time: 1.0, cost: 1.0 }
    }

    pub fn wild(random: &mut Random, components: usize) -> Self {
        let offsets = vec![0.0; components];
        let components = (0..components).map(|_| random.decades(-5.0, 5.0)).collect();
        Self { components, offsets, time: random.decades(-3.0, 3.0), cost: random.decades(-6.0, 6.0) }
    }

    /// A value of the problem file, in the sample's units.
    pub fn read(&self, component: usize, value: f64) -> f64 {
        value / self.components[component] - self.offsets[component]
    }
}

impl Sample {
    /// A bound of 1e9 stands for none.
    pub fn limits(&self, component: usize, t: f64) -> [Option<f64>; 2] {
        self.bounds[component]
            .each_ref()
            .map(|bound| bound.as_ref().map(|bound| bound.at(t)).filter(|limit| limit.abs() < 1e9))
    }

    pub fn to_json(&self) -> Value {
        let mut moved = self.clone();
        for (i, &offset) in self.units.offsets[..self.n].iter().enumerate() {
            (0..self.n).for_each(|row| moved.drift[row].add(-offset, &self.system[row][i]));
            moved.bounds[i]
                .iter_mut()
                .flatten()
                .chain([&mut moved.reference[i]])
                .for_each(|signal| signal.mean += offset);
            moved.xf[i].iter_mut().chain([&mut moved.x0[i]]).for_each(|x| *x += offset);
        }
        moved.scaled_json()
    }

    fn scaled_json(&self) -> Value {
        let (n, all) = (self.n, self.n + self.m);
        let Units { components: unit, time, cost, .. } = &self.units;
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
