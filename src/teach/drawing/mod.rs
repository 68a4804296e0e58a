//! "Beat the optimum": what a control that was drawn by hand does, and how it compares. docs/drawing.md explains it.

mod aim;
mod challenge;
mod course;
mod goals;
mod nearest;

pub use challenge::{Attempt, Challenge};
pub use course::Drawing;
pub use goals::Goal;
