//! What is wrong with a lesson, and where.

use std::fmt;
use std::ops::Range;

use crate::problem::error::printable;

/// More than this many would only bury the first.
const MOST_MISTAKES: usize = 50;

/// A key or a value in a lesson's text.
#[derive(Clone, Debug, Default)]
pub struct Place {
    /// Counted from 1.
    pub line: usize,
    /// In bytes.
    pub span: Range<usize>,
    /// Empty for the text as a whole, and for a mistake of syntax.
    pub key: String,
}

impl Place {
    pub(super) fn start() -> Self {
        Self { line: 1, ..Self::default() }
    }

    /// `message` is a sentence without its capital, since the key goes in front of it.
    pub(super) fn mistake(&self, message: &str) -> Mistake {
        let key = if self.key.is_empty() { String::new() } else { format!("{}: ", self.key) };
        Mistake { line: self.line, span: self.span.clone(), message: printable(&(key + message)) }
    }
}

/// A mistake in a lesson.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mistake {
    /// Counted from 1.
    pub line: usize,
    /// In bytes.
    pub span: Range<usize>,
    /// With the key in front.
    pub message: String,
}

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.message)
    }
}

/// The mistakes so far, in the order of their lines.
#[derive(Clone, Debug, Default)]
pub(super) struct Mistakes(pub Vec<Mistake>);

impl Mistakes {
    pub fn add(&mut self, mistake: Mistake) {
        if self.0.len() < MOST_MISTAKES && !self.0.contains(&mistake) {
            self.0.insert(self.0.partition_point(|earlier| earlier.line <= mistake.line), mistake);
        }
    }

    /// Keeps a value, or notes its mistake and goes on.
    pub fn note<T>(&mut self, result: Result<T, Mistake>) -> Option<T> {
        result.map_err(|mistake| self.add(mistake)).ok()
    }
}
