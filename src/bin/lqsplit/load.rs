//! Finding the problem or the lesson that the arguments name.

use std::fs::File;
use std::io::{self, Read};

use lqsplit::lesson::{Lesson, text_of_file};
use lqsplit::{Draft, Problem, Scenario};

use crate::arguments::{self, Input};
use crate::failure::{Failure, warn};

/// More than the library accepts, so that it is the one to refuse, and an endless stream is not read to its end.
const MOST_BYTES: u64 = 4 << 20;

enum Content {
    Problem(Draft),
    Lesson(String),
}

pub fn problem(input: &Input) -> Result<Problem, Failure> {
    overridden(read(input)?, input)
}

/// The link of a problem, or of a lesson in which not even the solver finds a mistake.
pub fn link(input: &Input) -> Result<String, Failure> {
    match read(input)? {
        Content::Lesson(text)
            if input.set.is_empty() && input.method.is_none() && input.intervals.is_none() =>
        {
            let lesson = Lesson::read(&text, None).map_err(Failure::Lesson)?;
            let mistakes = lesson.check();
            if mistakes.is_empty() { Ok(lesson.to_link()) } else { Err(Failure::Lesson(mistakes)) }
        }
        content => Ok(overridden(content, input)?.to_link()),
    }
}

fn overridden(content: Content, input: &Input) -> Result<Problem, Failure> {
    let Content::Problem(mut draft) = content else { return Err(Failure::LessonAsProblem) };
    for assignment in &input.set {
        let (key, value) = assignment.split_once('=').unwrap_or((assignment, ""));
        draft.set(key.trim(), value)?;
    }
    for (key, value) in [("solver.method", &input.method), ("solver.intervals", &input.intervals)] {
        if let Some(value) = value {
            draft.set(key, value)?;
        }
    }
    let problem = draft.check()?;
    problem.notes().iter().for_each(|note| warn(&format!("note: {note}")));
    Ok(problem)
}

/// The scenario in the link, if the source is one, with the flags on top.
pub fn scenario(input: &Input, flags: &arguments::Scenario) -> Result<Scenario, Failure> {
    let link = input.source.as_ref().filter(|source| !source.exists()).map(|source| source.to_string_lossy());
    let mut scenario = link
        .filter(|link| is_link(link))
        .map_or(Ok(Scenario::default()), |link| Scenario::from_link(&link))?;
    for (key, value) in [
        ("controller", &flags.controller),
        ("sample", &flags.sample),
        ("horizon", &flags.horizon),
        ("end", &flags.end),
        ("duration", &flags.duration),
        ("kicks", &flags.kicks),
        ("disturbance", &flags.disturbance),
        ("noise", &flags.noise),
        ("seed", &flags.seed),
        ("plant", &flags.plant),
    ] {
        if let Some(value) = value {
            scenario.set(key, value)?;
        }
    }
    Ok(scenario)
}

fn read(input: &Input) -> Result<Content, Failure> {
    let Some(source) = &input.source else {
        return Ok(Content::Problem(Draft::preset(input.preset.as_deref().unwrap_or_default())?));
    };
    let name = source.to_string_lossy();
    if is_link(&name) && !source.exists() {
        return Ok(Content::Problem(Draft::from_link(&name)?));
    }
    if Draft::preset(&name).is_ok() && !source.exists() {
        return Err(Failure::PresetAsFile(name.into_owned()));
    }
    let mut bytes = Vec::new();
    let opened: io::Result<Box<dyn Read>> = match &*name {
        "-" => Ok(Box::new(io::stdin())),
        _ => File::open(source).map(|file| Box::new(file) as _),
    };
    let read = opened.and_then(|stream| stream.take(MOST_BYTES).read_to_end(&mut bytes));
    read.map_err(|cause| Failure::Read { name: name.into_owned(), cause })?;
    let (text, draft) = (text_of_file(&bytes), Draft::from_bytes(&bytes));
    let has_steps =
        text.as_ref().is_ok_and(|text| text.lines().any(|line| line.trim().starts_with("[[steps]]")));
    let is_toml = source.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"));
    if has_steps || (is_toml && draft.clone().and_then(Draft::check).is_err()) {
        return Ok(Content::Lesson(text?));
    }
    Ok(Content::Problem(draft?))
}

fn is_link(text: &str) -> bool {
    text.starts_with('#') || ["://", "%23", "preset=", "problem="].iter().any(|sign| text.contains(sign))
}
