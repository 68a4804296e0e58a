//! A problem that has passed validation, with its parameters substituted.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Coefficient;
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
