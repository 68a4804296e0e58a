//! Gains, poles and closed loops, above the solver. docs/feedback.md explains them.

mod controllers;
mod gains;
mod mpc;
mod noise;
pub(crate) mod plant;
mod run;
mod scenario;
mod schedule;
mod setting;
mod simulate;
mod text;
mod verdict;

pub use gains::{Gains, Hidden, HiddenMode, Steady, Structure, gains};
pub(crate) use noise::mixed;
pub use run::{Breach, Controller, Event, EventKind, LookAheadEnd, Plan, Run, Timing};
pub use scenario::Scenario;
pub(crate) use setting::started_at;
pub use simulate::simulate;
#[cfg(feature = "web")]
pub(crate) use simulate::simulate_with_progress;
