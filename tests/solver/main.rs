//! The default method, against closed forms, stored answers and an outside solver.

mod cases;
mod closed_forms;
mod endings;
mod generator;
mod measures;
mod oracle;
mod random;
mod support;
