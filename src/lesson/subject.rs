//! The problem that a step is about, as it is written.

use super::mistake::{Mistake, Place};
use super::node::{Node, Value, unknown};
use crate::problem::equations::{self, Expansion, edit};
use crate::problem::json::Json;
use crate::problem::keys::SETTINGS;
use crate::problem::{document, parameter, written};
use crate::{Draft, InputError, Parameter, Preset, Problem};

#[derive(Clone, Debug)]
pub(super) struct Subject {
    pub document: Json,
    /// Where it was last changed.
    pub place: Place,
    /// The names that can be set.
    parameters: Vec<String>,
    /// The length of its text.
    pub size: usize,
}

/// What readings and sliders need to know of a problem, without the time that its whole check takes.
pub(super) struct Outline {
    pub parameters: Vec<Parameter>,
    pub states: usize,
    pub controls: usize,
    pub constraints: usize,
}

impl Subject {
    /// The `preset` or the `problem` of a table, if it has one. `source` is the lesson's text.
    pub fn read(table: &Node, source: &str) -> Result<Option<Self>, Mistake> {
        let (node, is_preset) = match (table.get("preset"), table.get("problem")) {
            (None, None) => return Ok(None),
            (Some(_), Some(problem)) => return problem.refuse("this cannot stand beside preset. Keep one."),
            (Some(preset), None) => (preset, true),
            (None, Some(problem)) => (problem, false),
        };
        let text = node.text()?;
        let json =
            if is_preset { Preset::named(text).and_then(Preset::document) } else { document::parse(text) };
        let is_json = json.is_ok();
        let draft = if is_json || is_preset {
            json
        } else if is_link(text) {
            Draft::from_link(text).map(|draft| draft.document)
        } else if equations::may_be_equations(text) {
            check_equations(text, &node.place, source)?;
            Ok(equations::document(text))
        } else {
            json
        };
        let mut document = draft.map_err(|error| node.place.mistake(error.message()))?;
        if !is_preset {
            // The page shows the mistakes of a problem that is JSON at all.
            let _ = document::normalise(&mut document);
        }
        let mut parameters: Vec<String> = document
            .get("params")
            .map_or(&[][..], Json::members)
            .iter()
            .map(|(name, _)| name.clone())
            .collect();
        if let Ok(Some(equations)) = written::text(&document) {
            parameters = edit::defined_names(equations);
            // With equations inside JSON, such a name has always meant the setting.
            parameters.retain(|name| !is_json || !SETTINGS.contains(&name.as_str()));
        }
        Ok(Some(Self { size: document.compact().len(), document, place: node.place.clone(), parameters }))
    }

    /// Whether a name is a parameter, or else a setting.
    pub fn is_parameter(&self, name: &str, place: &Place) -> Result<bool, Mistake> {
        let mut known: Vec<&str> = self.parameters.iter().map(String::as_str).collect();
        if known.contains(&name) || SETTINGS.contains(&name) {
            return Ok(known.contains(&name));
        }
        known.extend(SETTINGS);
        Err(place.mistake(&unknown("parameter or setting", name, &known)))
    }

    pub fn set(&mut self, name: &str, value: Json, place: &Place) -> Result<(), Mistake> {
        if !self.is_parameter(name, place)? {
            *self.document.slot("solver").slot(name) = value;
        } else if let Ok(Some(text)) = written::text(&self.document) {
            let edited = edit::with_parameter(text, name, &value.as_typed(), None);
            *self.document.slot("equations") =
                Json::Text(edited.map_err(|error| place.mistake(error.message()))?);
        } else {
            *self.document.slot("params").slot(name).slot("value") = value;
        }
        self.place = place.clone();
        Ok(())
    }

    pub fn problem(&self) -> Result<Problem, InputError> {
        Problem::from_document(self.document.clone())
    }

    pub fn blame(&self, error: &InputError) -> Mistake {
        self.place.mistake(&format!("the problem has a mistake: {error}"))
    }

    pub fn outline(&self) -> Result<Outline, Mistake> {
        let mut document = self.document.clone();
        let blame = |errors: Vec<InputError>| self.blame(&errors[0]);
        if let Ok(Some(text)) = written::text(&self.document) {
            let expansion = Expansion::new(text);
            document = written::expanded(&document, &expansion)
                .ok_or_else(|| blame(written::errors(&expansion, text)))?;
        }
        let (states, controls) = document::normalise(&mut document).map_err(blame)?;
        let constraints = document.get("constraints").map_or(0, |list| list.items().len());
        Ok(Outline { parameters: parameter::read(&document).map_err(blame)?, states, controls, constraints })
    }
}

impl Outline {
    /// A parameter that has a slider.
    pub fn slider(&self, name: &str, place: &Place) -> Result<&Parameter, Mistake> {
        let sliders = || self.parameters.iter().filter(|parameter| !parameter.is_derived());
        sliders().find(|parameter| parameter.name == name).ok_or_else(|| {
            let known: Vec<&str> = sliders().map(|parameter| parameter.name.as_str()).collect();
            place.mistake(&unknown("slider", name, &known))
        })
    }
}

/// A value of `set`.
pub(super) fn setting(node: &Node) -> Result<Json, Mistake> {
    match &node.value {
        Value::Number(number) => Ok((*number).into()),
        Value::Text(text) => Ok(text.as_str().into()),
        _ => node.refuse("write a number, or a text in quotes."),
    }
}

fn is_link(text: &str) -> bool {
    (text.contains("#preset=") || text.contains("#problem=")) && !equations::has_dynamics(text)
}

/// The first mistake in the equations, at its own line of the lesson if they stand there letter for letter.
fn check_equations(text: &str, place: &Place, source: &str) -> Result<(), Mistake> {
    let expansion = Expansion::new(text);
    let Some(remark) = expansion.mistakes.first() else { return Ok(()) };
    let written = &source[place.span.clone()];
    let Some(offset) = written.find(text).filter(|_| remark.span.start < text.len()) else {
        return Err(place.mistake(&remark.located(text)));
    };
    let line = place.line + written[..offset + remark.span.start].matches('\n').count();
    let start = place.span.start + offset;
    let place = Place { line, span: start + remark.span.start..start + remark.span.end, ..place.clone() };
    Err(place.mistake(&remark.message(text)))
}
