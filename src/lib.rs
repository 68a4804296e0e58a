//! Linear–quadratic optimal control with bounds on states and controls, by Douglas–Rachford splitting.

// Drawing and teaching code is reached only through the bindings.
#![cfg_attr(not(feature = "web"), allow(dead_code, unused_imports))]

mod check;
mod export;
mod linalg;
mod plot;
mod problem;
mod size_class;
mod solution;
mod solver;
#[cfg(feature = "web")]
mod web;

pub use problem::{Draft, InputError, Method, Parameter, Preset, Problem, Settings, presets};
pub use solution::{
    ActiveInterval, Certificate, Check, Condition, Conflict, Discrete, Infeasibility, Junction, Multipliers,
    PointMass, Series, Side, Solution, Status, Steps, Variable,
};
pub use solver::paper::{Breakdown, PaperIteration, Trajectory};
pub use solver::solve;
