//! The quadratic program on one mesh: Riccati sweeps, Douglas–Rachford and its metric, and the barrier that guards it.

pub(super) mod barrier;
mod border;
pub(super) mod douglas_rachford;
mod factor;
mod fuel;
pub(super) mod metric;
pub(super) mod program;
mod riccati;
pub(super) mod scales;
pub(super) mod stall;
pub(super) mod sweeps;
