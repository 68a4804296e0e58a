//! The kinds of question, and the marking of those that the solver answers.

use super::findings::Found;
use super::mistake::{Mistake, Place};
use super::node::Node;
use super::reading::{Clause, Reading, Scope};
use super::stops::Stops;
use super::subject::Outline;
use super::wording::{rounded, typeset};
use crate::problem::json::Json;
use crate::problem::values::constant;

/// The keys of each kind of question. The first one chooses the kind.
const KINDS: [&[&str]; 4] =
    [&["choices", "answer"], &["number", "within"], &["slider", "least", "most", "within"], &["draw"]];

const DEFAULT_WITHIN: f64 = 0.02;

/// The parts into which a slider's range is cut, to find where its condition first holds.
const SCAN: usize = 8;
/// The most solves that narrow that down.
const HALVINGS: usize = 20;

#[derive(Clone, Debug)]
pub(super) enum Kind {
    /// The right one, counted from 1.
    Choice(usize),
    Number {
        reading: Reading,
        within: f64,
    },
    Slider(Search),
    Draw {
        within: f64,
    },
}

/// For the edge of a condition along a slider.
#[derive(Clone, Debug)]
pub(super) struct Search {
    pub name: String,
    pub condition: Vec<Clause>,
    stops: Stops,
    /// 1 for the least value, and −1 for the greatest.
    direction: f64,
    within: f64,
}

/// The answer to a number or a slider question.
#[derive(Clone, Debug, PartialEq)]
pub struct Answer {
    /// What the solver found.
    pub value: f64,
    /// The same for a reader.
    pub text: String,
    /// The least reply that is right.
    pub low: f64,
    /// The greatest.
    pub high: f64,
    pub(super) printed: String,
}

impl Answer {
    /// The answer as it is printed is always right.
    fn new(value: f64, [a, b]: [f64; 2], digits: usize) -> Self {
        let printed = rounded(value, digits);
        let shown = printed.parse().unwrap_or(value);
        Self {
            value,
            text: typeset(&printed, false),
            low: a.min(b).min(shown),
            high: a.max(b).max(shown),
            printed,
        }
    }

    pub(super) fn number(value: f64, within: f64, digits: usize) -> Self {
        Self::new(value, [value * (1.0 - within), value * (1.0 + within)], digits)
    }

    /// Whether a reply is right.
    pub fn accepts(&self, reply: f64) -> bool {
        (self.low..=self.high).contains(&reply)
    }
}

/// A typed number in any spelling, or why it is none.
pub fn read_reply(text: &str) -> Result<f64, String> {
    constant(&Json::from(text))
}

/// The key that chooses the kind of a `predict` table's question.
pub(super) fn chosen(predict: &Node) -> Result<&Node, Mistake> {
    let Some((node, own)) = KINDS.iter().find_map(|keys| predict.get(keys[0]).zip(Some(keys))) else {
        return predict.refuse("the question needs one of choices, number, slider and draw.");
    };
    match KINDS.concat().iter().filter(|key| !own.contains(key)).find_map(|key| predict.get(key)) {
        Some(other) => {
            Err(other.key_place.mistake(&format!("this cannot stand beside {}. Remove one.", node.name)))
        }
        None => Ok(node),
    }
}

fn share(node: &Node, most: f64) -> Result<f64, Mistake> {
    let share = node.number()?;
    let advice = format!("write a share above 0 and at most {most}, such as 0.05 for 5%.");
    if share > 0.0 && share <= most { Ok(share) } else { node.refuse(&advice) }
}

fn within(predict: &Node) -> Result<f64, Mistake> {
    predict.get("within").map_or(Ok(DEFAULT_WITHIN), |node| share(node, 1.0))
}

impl Kind {
    pub fn choice(predict: &Node, choices: &Node) -> Result<Self, Mistake> {
        match choices.texts()?.len() {
            0 | 1 => choices.refuse("offer at least two."),
            count => predict
                .needed("answer", "1")?
                .count(count, "the number of the right choice")
                .map(Self::Choice),
        }
    }

    pub fn number(predict: &Node, number: &Node, scope: &Scope) -> Result<Self, Mistake> {
        Ok(Self::Number { reading: reading(number, scope)?, within: within(predict)? })
    }

    pub fn slider(predict: &Node, slider: &Node, scope: &Scope, outline: &Outline) -> Result<Self, Mistake> {
        let name = slider.text()?;
        let stops = Stops::of(outline.slider(name, &slider.place)?);
        let (node, direction) = match (predict.get("least"), predict.get("most")) {
            (Some(least), None) => (least, 1.0),
            (None, Some(most)) => (most, -1.0),
            _ => return slider.refuse("add either least or most, as in least = \"solved\"."),
        };
        let condition = scope.condition(node.text()?).map_err(|message| node.place.mistake(&message))?;
        Ok(Self::Slider(Search {
            name: name.to_owned(),
            condition,
            stops,
            direction,
            within: within(predict)?,
        }))
    }

    pub fn draw(draw: &Node) -> Result<Self, Mistake> {
        Ok(Self::Draw { within: share(draw, 1000.0)? })
    }
}

pub(super) fn reading(node: &Node, scope: &Scope) -> Result<Reading, Mistake> {
    let text = node.text().or_else(|_| node.refuse("write a reading in quotes, such as \"cost\"."))?;
    scope.reading(text).map_err(|message| node.place.mistake(&message))
}

/// A value, or a mistake that says why there is none.
pub(super) fn valued(found: &Found, place: &Place) -> Result<f64, Mistake> {
    found.clone().map_err(|why| place.mistake(&format!("this has no value: {}.", why.trim_end_matches('.'))))
}

impl Search {
    /// The answer, and the first stop at which the condition holds. `holds` gives `None` where it cannot tell.
    pub fn edge(&self, digits: usize, holds: &dyn Fn(f64) -> Option<bool>) -> Result<(Answer, f64), String> {
        let Self { stops, direction, within, .. } = *self;
        let (from, to) = if direction > 0.0 { (stops.min, stops.max) } else { (stops.max, stops.min) };
        let precision = libm::pow(0.1, digits as f64 + 1.0);
        // The last values at which it was seen not to hold, and was known not to.
        let (mut outside, mut refuted, mut inside) = (None, f64::NAN, None);
        for part in 0..=SCAN + HALVINGS {
            let value = match (outside, inside) {
                (_, None) if part <= SCAN => from + (to - from) * part as f64 / SCAN as f64,
                (_, None) => return Err("the condition holds nowhere on the slider".to_owned()),
                (None, _) => {
                    return Err("the condition holds at the slider's end, so it has no edge".to_owned());
                }
                (Some(a), Some(b)) if f64::abs(b - a) <= f64::abs(b) * precision => {
                    break;
                }
                (Some(a), Some(b)) => f64::midpoint(a, b),
            };
            match holds(value) {
                Some(true) => inside = Some(value),
                Some(false) => (outside, refuted) = (Some(value), value),
                None => outside = Some(value),
            }
        }
        let (outside, inside) = outside.zip(inside).unwrap_or_default();
        let slack = stops.step.max(within * inside.abs());
        if refuted.is_nan() || (inside - refuted).abs() > slack {
            return Err("the solver cannot tell where the condition stops holding".to_owned());
        }
        // The edge may be exactly a stop, at which the solver may decide either way.
        let first = stops.next(outside, direction);
        let is_inside = direction * (first - inside) >= 0.0 || holds(first) == Some(true);
        let stop = if is_inside { first } else { stops.next(inside, direction) };
        let value = if is_inside && direction * (first - inside) < 0.0 { first } else { inside };
        let value = if value.abs() < 1e-5 * (stops.max - stops.min) { 0.0 } else { value };
        // 2.414 is not printed as 2.41, where the slider stops and the condition does not hold.
        let shortfall = direction * (value - rounded(value, digits).parse().unwrap_or(value));
        let digits = digits + usize::from(shortfall > 3.0 * precision * value.abs());
        let answer = Answer::new(value, [value, inside + direction * slack], digits);
        Ok((answer, stop.clamp(stops.min, stops.max)))
    }
}
