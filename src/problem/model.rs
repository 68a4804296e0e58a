//! A problem that has passed validation, with its parameters substituted.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Coefficient;
use super::expression::Expression;
use super::keys::Field;
use super::source::Source;

/// A checked linear–quadratic problem with its solver settings.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) state_names: Vec<String>,
    pub(crate) control_names: Vec<String>,
    pub(crate) t0: f64,
    pub(crate) tf: f64,
    pub(crate) a: Coefficient,
    pub(crate) b: Coefficient,
    pub(crate) c: Coefficient,
    pub(crate) x_ref: Coefficient,
    /// The weights are full and symmetric, however they were written.
    pub(crate) q: Coefficient,
    pub(crate) r: Coefficient,
    pub(crate) s: Coefficient,
    /// Read at `tf`.
    pub(crate) qf: Coefficient,
    pub(crate) x0: Vec<f64>,
    pub(crate) xf: Vec<Option<f64>>,
    /// An absent bound is the constant ±∞.
    pub(crate) u_min: Coefficient,
    pub(crate) u_max: Coefficient,
    pub(crate) x_min: Coefficient,
    pub(crate) x_max: Coefficient,
    /// The times strictly inside the horizon at which a `step` in the data switches, in order.
    pub(crate) switch_times: Vec<f64>,
    pub(crate) settings: Settings,
    pub(crate) notes: Vec<String>,
    pub(crate) source: Arc<Source>,
}

impl Problem {
    /// The number of states, n.
    pub fn states(&self) -> usize {
        self.state_names.len()
    }

    /// The number of controls, m.
    pub fn controls(&self) -> usize {
        self.control_names.len()
    }

    /// The names of the states.
    pub fn state_names(&self) -> &[String] {
        &self.state_names
    }

    /// The names of the controls.
    pub fn control_names(&self) -> &[String] {
        &self.control_names
    }

    /// The first and the last time, t0 and tf.
    pub fn horizon(&self) -> (f64, f64) {
        (self.t0, self.tf)
    }

    /// The problem's `solver` block.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// `margins` has one for each state, and then one for each control.
    pub(crate) fn with_wider_bounds(&self, margins: &[f64]) -> Self {
        let (of_states, of_controls) = margins.split_at(self.states());
        Self {
            x_min: self.x_min.plus(of_states, -1.0),
            x_max: self.x_max.plus(of_states, 1.0),
            u_min: self.u_min.plus(of_controls, -1.0),
            u_max: self.u_max.plus(of_controls, 1.0),
            ..self.clone()
        }
    }

    /// About how fast one state moves by itself or against one other, whatever their units.
    pub(crate) fn own_rate(&self, state: usize, t: f64) -> f64 {
        (0..self.states())
            .map(|other| (self.a.at(state, other, t) * self.a.at(other, state, t)).abs().sqrt())
            .sum()
    }
}

/// Each field of the table, under the name that the solvers read.
impl Problem {
    pub(super) fn unchecked(
        source: Source,
        state_names: Vec<String>,
        control_names: Vec<String>,
        settings: Settings,
    ) -> Self {
        let values: Vec<f64> = source.parameters.iter().map(|parameter| parameter.value).collect();
        let entries = &source.entries;
        let number = |expression: &Expression| expression.folded(&values).at(0.0);
        let coefficient = |field: Field| entries[field].coefficient(&values);
        let end = |entry: &Expression| match entry {
            Expression::Number(free) if free.is_nan() => None,
            fixed => Some(number(fixed)),
        };
        Self {
            state_names,
            control_names,
            t0: number(&entries.t0),
            tf: number(&entries.tf),
            a: coefficient(Field::A),
            b: coefficient(Field::B),
            c: coefficient(Field::C),
            x_ref: coefficient(Field::XRef),
            q: coefficient(Field::Q),
            r: coefficient(Field::R),
            s: coefficient(Field::S),
            qf: coefficient(Field::Qf),
            x0: entries[Field::X0].entries.iter().map(number).collect(),
            xf: entries[Field::Xf].entries.iter().map(end).collect(),
            u_min: coefficient(Field::UMin),
            u_max: coefficient(Field::UMax),
            x_min: coefficient(Field::XMin),
            x_max: coefficient(Field::XMax),
            switch_times: Vec::new(),
            settings,
            notes: Vec::new(),
            source: Arc::new(source),
        }
    }

    /// `None` for the two ends, which are plain numbers.
    pub(crate) fn coefficient(&self, field: Field) -> Option<&Coefficient> {
        Some(match field {
            Field::A => &self.a,
            Field::B => &self.b,
            Field::C => &self.c,
            Field::Q => &self.q,
            Field::R => &self.r,
            Field::Qf => &self.qf,
            Field::XRef => &self.x_ref,
            Field::S => &self.s,
            Field::UMin => &self.u_min,
            Field::UMax => &self.u_max,
            Field::XMin => &self.x_min,
            Field::XMax => &self.x_max,
            Field::X0 | Field::Xf => return None,
        })
    }

    /// Every field but the two ends.
    pub(crate) fn coefficients(&self) -> impl Iterator<Item = (Field, &Coefficient)> {
        Field::ALL.iter().filter_map(|&field| Some((field, self.coefficient(field)?)))
    }

    /// The fields that are read at every time of the horizon.
    pub(super) fn timed(&self) -> impl Iterator<Item = (Field, &Coefficient)> {
        self.coefficients().filter(|(field, _)| field.is_timed())
    }

    /// One entry of a vector at time `t`. It is not finite for an absent bound, a free end or an index out of range.
    pub(crate) fn value(&self, field: Field, index: usize, t: f64) -> f64 {
        match self.coefficient(field) {
            _ if index >= field.shape(self.states(), self.controls()).0 => f64::NAN,
            Some(vector) => vector.at(index, 0, t),
            None if field == Field::X0 => self.x0[index],
            None => self.xf[index].unwrap_or(f64::NAN),
        }
    }

    pub(super) fn mirror_weights(&mut self) {
        for weight in [&mut self.q, &mut self.r, &mut self.qf] {
            weight.mirror();
        }
    }
}

/// Which algorithm solves the problem.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Method {
    /// Douglas–Rachford with Riccati sweeps and a varying metric; nothing to tune.
    #[default]
    Auto,
    /// The method of Burachik, Caldwell and Kaya, as published.
    Paper,
}

/// The `solver` block of a problem. `None` leaves the choice to the method.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// The algorithm.
    pub method: Method,
    /// The number of grid intervals, used exactly.
    pub intervals: Option<usize>,
    /// The paper method's γ, in (0, 1).
    pub gamma: Option<f64>,
    /// The paper method's relaxation, in (0, 2]: 1 is Douglas–Rachford, 2 is Peaceman–Rachford.
    pub relaxation: Option<f64>,
    /// The residual at which the iteration stops.
    pub tolerance: Option<f64>,
    /// The cap on iterations.
    pub max_iterations: Option<usize>,
}
