//! Linear–quadratic optimal control with bounds on states and controls, by Douglas–Rachford splitting.
//!
//! ```text
//! minimise  ½ ∫ (eᵀQe + 2eᵀSu + uᵀRu) dt + ½ e(tf)ᵀ Qf e(tf),   e = x − x_ref(t)
//! such that ẋ = Ax + Bu + c,  x(t0) = x0,  x(tf) = xf,  u_min ≤ u ≤ u_max,  x_min ≤ x ≤ x_max
//! ```
//!
//! The cost may also have linear terms, fuel and time, R may be singular, and there may be general linear constraints,
//! a free start, and a free or infinite final time. [`gains`] gives the optimal feedback, and [`simulate`] runs a closed loop.
//!
//! Read a [`Problem`] from JSON, a link or a [preset](presets), and [`solve`] it. Here a cart must turn round before a
//! wall at distance l, at a cost that is known to be 4/(9l):
//!
//! ```
//! use lqsplit::{Problem, Status, solve};
//!
//! let problem = Problem::from_json(
//!     r#"{
//!         "params": {"l": 0.1},
//!         "tf": 1,
//!         "A": [[0, 1], [0, 0]],
//!         "B": [[0], [1]],
//!         "R": [1],
//!         "x0": [0, 1],
//!         "xf": [0, -1],
//!         "x_max": ["l", null]
//!     }"#,
//! )?;
//! let solution = solve(&problem);
//! assert_eq!(solution.status, Status::Solved);
//! assert!((solution.cost.unwrap() - 4.0 / 0.9).abs() < 1e-3);
//!
//! // `x[k]` is the state at time `t[k]`.
//! assert_eq!(solution.x[0], [0.0, 1.0]);
//! let farthest = solution.x.column(0).fold(0.0, f64::max);
//! assert!((farthest - 0.1).abs() < 1e-6);
//!
//! // With more room the cart clears the wall.
//! assert!(solve(&problem.with_parameter("l", 0.3)?).active_intervals.is_empty());
//! # Ok::<(), lqsplit::InputError>(())
//! ```
//!
//! Bad input is an [`InputError`] that names the field. Infeasibility and not converging are values of [`Status`], so
//! look at that before using the curves. The library reads no clock, and leaves [`Solution::seconds`] at zero.
//!
//! `docs/format.md` in the package describes the problem's keys and the result. The default feature `cli` builds the
//! `lqsplit` command; a library can do without it. The feature `web` is internal to the project's page.

mod check;
mod export;
mod feedback;
#[doc(hidden)]
pub mod lesson;
mod linalg;
// Only the page draws.
#[cfg(any(test, feature = "web"))]
mod plot;
mod problem;
mod size_class;
mod solution;
mod solver;
mod sorting;
#[doc(hidden)]
pub mod teach;
#[cfg(feature = "web")]
mod web;

pub use feedback::{
    Breach, Controller, Event, EventKind, Gains, Hidden, HiddenMode, LookAheadEnd, Plan, Run, Scenario,
    Steady, Structure, Timing, gains, simulate,
};
pub use problem::{Draft, InputError, Method, Parameter, Preset, Problem, Settings, presets};
pub use solution::{
    ActiveInterval, Certificate, Check, Condition, Conflict, ControlArc, Discrete, FinalTime, Infeasibility,
    InfiniteHorizon, Jump, Junction, Multipliers, PointMass, Series, Side, Solution, Stage, Status, Steps,
    Switching, Variable,
};
pub use solver::paper::{Breakdown, PaperIteration, Trajectory};
pub use solver::solve;
