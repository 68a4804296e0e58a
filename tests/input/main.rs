//! Reading problems: the forms that are accepted, the mistakes that are named, and the limits.

#[cfg(feature = "cli")]
mod command_line;
mod derived;
mod equations;
mod exports;
mod files;
mod frozen;
mod general;
mod lessons;
mod limits;
mod links;
mod matrices;
mod mistakes;
mod numbers;
mod presets;
mod programs;
mod properties;
mod scripts;
mod support;
