//! The problem: its format, validation, links and presets.

mod coefficient;
mod model;

pub(crate) use coefficient::Coefficient;
pub use model::{Method, Problem, Settings};
