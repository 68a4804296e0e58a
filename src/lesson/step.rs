//! One question of a lesson.

use super::mistake::Place;
use super::question::Kind;
use super::reading::Reading;
use super::subject::Subject;
use crate::problem::json::Json;

/// The parts of a step, in order.
pub const PARTS: [&str; 3] = ["predict", "try", "explain"];
pub(super) const EXPLAIN: usize = 2;

/// A step's texts.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Words {
    /// The step's title.
    pub title: String,
    /// The question.
    pub question: String,
    /// Empty unless the question is a choice.
    pub choices: Vec<String>,
    /// The text of each part.
    pub texts: [String; 3],
}

#[derive(Clone, Debug)]
pub(super) struct Part {
    pub subject: Subject,
    pub view: Json,
}

/// An entry of `numbers`.
#[derive(Clone, Debug)]
pub(super) struct Number {
    pub name: String,
    pub part: usize,
    pub reading: Reading,
    pub place: Place,
}

/// One question.
#[derive(Clone, Debug)]
pub struct Step {
    /// The parameters that get a slider.
    pub parameters: Vec<String>,
    /// The settings that get a control.
    pub settings: Vec<String>,
    /// The names in `vary`, with their values.
    pub varied: Vec<(String, f64)>,
    /// The line at which the step starts, and then those of its parts.
    pub lines: [usize; 4],
    /// As they are written.
    pub(super) words: Words,
    pub(super) kind: Kind,
    /// Of the key that chooses the kind.
    pub(super) asked: Place,
    pub(super) parts: Vec<Part>,
    pub(super) numbers: Vec<Number>,
    pub(super) digits: usize,
    /// Whether `explain` leaves a slider question's parameter to be put at the answer.
    pub(super) moves_slider: bool,
}

impl Step {
    /// Whether the solver finds its answer.
    pub(super) fn has_answer(&self) -> bool {
        matches!(self.kind, Kind::Number { .. } | Kind::Slider(_))
    }
}
