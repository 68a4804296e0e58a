//! Linear–quadratic optimal control with bounds on states and controls, by Douglas–Rachford splitting.

mod linalg;
mod problem;
mod size_class;
mod solution;
mod solver;

pub use problem::{Method, Problem, Settings};
pub use solution::{
    ActiveInterval, Certificate, Check, Condition, Conflict, Discrete, Infeasibility, Junction, Multipliers,
    PointMass, Series, Side, Solution, Status, Steps, Variable,
};
