//! Lessons, as docs/lessons.md describes them. Public only for the command and the tests; any release may change it.
//!
//! Text is read in stages: `toml` → `read` and `step_reader`, with `subject`, `view`, `question` and `reading` for
//! the pieces. None of that solves. `work` does, and `findings` gives the readings their values.

#[cfg(feature = "web")]
pub(crate) mod describe;
mod findings;
mod mistake;
mod node;
mod proofread;
mod question;
mod read;
mod reading;
mod step;
mod step_reader;
mod stops;
mod subject;
mod toml;
mod view;
mod wording;
mod work;

pub use mistake::Mistake;
pub use question::{Answer, read_reply};
pub use read::{Lesson, text_of_file, text_of_link};
pub use step::{PARTS, Step, Words};
pub use work::Worked;
