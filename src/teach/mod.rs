//! The mathematics behind the page's teaching views. Public only for the tests; any release may change it.

mod drawing;
mod measure;
mod plane;
mod player;
mod shot;

pub use crate::solver::paper::conjecture;
pub use drawing::{Attempt, Challenge, Drawing, Goal};
pub use measure::{Errors, Measurement, measure};
pub use plane::{Plane, Point};
pub use player::{Ending, Frame, Player};
pub use shot::Shot;

/// The points of one iteration, in order: the iterate, its box step, the reflection, its projection, and the
/// next iterate.
pub const POINTS: usize = 5;
