//! The limits on what is read. They lie above what a class brings, and below what could hang a browser tab.

/// The most states.
pub(crate) const MAX_STATES: usize = 12;
/// The most controls.
pub(crate) const MAX_CONTROLS: usize = 6;
/// The most constraints that hold at all times, and the most that hold at one time.
pub(crate) const MAX_CONSTRAINTS: usize = 32;
/// The most parameters.
pub(crate) const MAX_PARAMETERS: usize = 32;

/// The most grid intervals.
pub(crate) const MAX_INTERVALS: usize = 1_000_000;
/// The most iterations.
pub(crate) const MAX_ITERATIONS: usize = 100_000;
/// The most intervals × (n + m)², which the memory of a solve is proportional to.
pub(crate) const MAX_GRID_SIZE: f64 = 2e7;
/// The most intervals × iterations × (n + m)², which the time of a solve is proportional to.
pub(crate) const MAX_WORK: f64 = 4e9;
/// The most intervals × operations in the entries that depend on time.
pub(crate) const MAX_GRID_OPERATIONS: f64 = 4e8;

/// The most bytes in a problem's text, from a file or unpacked from a link.
pub(crate) const MAX_TEXT_BYTES: usize = 256 * 1024;
/// The most bytes in a file: UTF-32 takes four for a character.
pub(crate) const MAX_FILE_BYTES: usize = 4 * MAX_TEXT_BYTES;
/// The most bytes in a link.
pub(crate) const MAX_LINK_BYTES: usize = 2 * MAX_TEXT_BYTES;
/// The most keys in one JSON object, and settings in one link.
pub(crate) const MAX_KEYS: usize = 256;
/// The deepest nesting of brackets in JSON, in a matrix or in an expression.
pub(crate) const MAX_DEPTH: usize = 32;
/// The most rows or columns built from a matrix given as text, before its shape is compared with the field's.
pub(crate) const MAX_MATRIX_SIDE: usize = 24;

/// The most statements in a script.
pub(crate) const MAX_STATEMENTS: usize = 2000;
/// The most steps in reading a script or a pasted matrix. A step is about one character read or written.
pub(crate) const MAX_SCRIPT_WORK: usize = 5_000_000;

/// The most work in reading a lesson. A unit is about one character of a problem that is copied for a part.
pub(crate) const MAX_LESSON_WORK: usize = 8_000_000;

/// The most characters in one expression.
pub(crate) const MAX_EXPRESSION_LENGTH: usize = 1000;
/// The most operations in all the expressions of a problem.
pub(crate) const MAX_OPERATIONS: usize = 5000;
/// The most times at which a `step` switches.
pub(crate) const MAX_SWITCHES: usize = 1000;

/// The most characters in a title.
pub(crate) const MAX_TITLE_LENGTH: usize = 200;
/// The most characters in a description.
pub(crate) const MAX_DESCRIPTION_LENGTH: usize = 5000;
/// The most characters in the name of a state, a control or a parameter, or in a label.
pub(crate) const MAX_NAME_LENGTH: usize = 80;
