//! The problem: its format, validation, links and presets.
//!
//! Text is read in stages: `json` → `document` and `shape` (the normal form) → `source` (parsed entries) →
//! `validate`. Files, links, the page and the command line all pass through them. `keys` is the table
//! that they follow.

mod cells;
mod coefficient;
mod constraint;
pub(crate) mod decode;
#[cfg(any(test, feature = "web"))]
pub(crate) mod describe;
pub(crate) mod document;
mod draft;
pub(crate) mod equations;
pub(crate) mod error;
pub(crate) mod expression;
pub(crate) mod json;
pub(crate) mod keys;
pub(crate) mod limits;
pub(crate) mod link;
mod model;
pub(crate) mod number;
pub(crate) mod parameter;
mod presets;
mod read;
pub(crate) mod script;
mod settings;
pub(crate) mod shape;
pub(crate) mod source;
mod terms;
#[cfg(test)]
mod tests;
pub(crate) mod timeline;
mod validate;
pub(crate) mod values;
pub(crate) mod written;

pub(crate) use coefficient::Coefficient;
pub(crate) use constraint::{Constraint, When};
pub use draft::Draft;
#[cfg(feature = "web")]
pub(crate) use draft::Format;
pub use error::InputError;
pub use model::{Method, Problem, Settings};
pub use parameter::Parameter;
pub use presets::{Preset, presets};
#[cfg(any(test, feature = "web"))]
pub(crate) use validate::paper_refusal;
