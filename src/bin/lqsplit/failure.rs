//! What the command says on standard error.

use std::io::{self, Write};

use lqsplit::InputError;
use lqsplit::lesson::Mistake;

/// Why a command stopped early.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Problem(#[from] InputError),
    #[error("cannot read {name}: {cause}")]
    Read { name: String, cause: io::Error },
    #[error("there is no file {0}. For the preset, write --preset {0}")]
    PresetAsFile(String),
    #[error("{}", .0.iter().map(Mistake::to_string).collect::<Vec<_>>().join("\nerror: "))]
    Lesson(Vec<Mistake>),
    #[error("this is a lesson. Only lqsplit link takes one, and with no flag but --base")]
    LessonAsProblem,
    #[error("cannot write the output: {0}")]
    Write(#[from] io::Error),
}

pub fn warn(message: &str) {
    // If even stderr is closed, the exit status is all that is left to tell.
    let _ = writeln!(io::stderr(), "{message}");
}
