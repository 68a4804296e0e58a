//! Named numbers that entries may use. Each is a slider on the page.

use super::InputError;
use super::error::{Errors, note, quoted, shortened};
use super::expression::{Expression, is_name, plain_name};
use super::json::Json;
use super::limits::{MAX_NAME_LENGTH, MAX_PARAMETERS};
use super::number::exact;
use super::values::{constant, plain, unknown_keys};

/// One entry of a problem's `params`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parameter {
    /// The name that expressions use.
    pub name: String,
    /// What it means, in a few words. May be empty.
    pub label: String,
    /// Its present value.
    pub value: f64,
    /// The slider's lower end, which is never above `value`.
    pub min: f64,
    /// The slider's upper end, which is never below `value`.
    pub max: f64,
    /// The slider's step, if the problem gives one.
    pub step: Option<f64>,
}

/// Writes `"k": 4` and `"k": "4"` as `"k": {"value": 4}`.
pub(super) fn normalise(document: &mut Json) {
    if let Some(Json::Object(_)) = document.get("params")
        && let Json::Object(members) = document.slot("params")
    {
        for (_, value) in members {
            if matches!(value, Json::Number(_) | Json::Text(_)) {
                *value = Json::object([("value", value.clone())]);
            }
            if let Some(text) = value.get("value").and_then(Json::as_text) {
                *value.slot("value") = Json::entry(text.trim());
            }
        }
    }
}

pub(super) fn read(document: &Json) -> Result<Vec<Parameter>, Errors> {
    let refuse = |message: &str| Err(vec![InputError::new("params", message)]);
    let members = match document.get("params") {
        None => return Ok(Vec::new()),
        Some(Json::Object(members)) if members.len() <= MAX_PARAMETERS => members,
        Some(Json::Object(_)) => {
            return refuse(&format!("there are too many; the limit is {MAX_PARAMETERS}."));
        }
        Some(_) => {
            return refuse("write an object, such as {\"k\": {\"value\": 4, \"min\": 0, \"max\": 10}}.");
        }
    };
    let mut errors = Errors::new();
    let mut parameters: Vec<Parameter> = Vec::new();
    for (name, definition) in members {
        let path = format!("params.{}", shortened(name));
        errors.extend(unknown_keys(
            definition,
            &format!("{path}."),
            &["value", "min", "max", "step", "label"],
        ));
        let parameter = check_name(name, &parameters)
            .map_err(|message| InputError::new(&path, message))
            .and_then(|()| read_one(name, definition, &path));
        parameters.extend(note(&mut errors, parameter));
    }
    if errors.is_empty() { Ok(parameters) } else { Err(errors) }
}

fn check_name(name: &str, earlier: &[Parameter]) -> Result<(), String> {
    let spelling = plain_name(name);
    let fault = if !is_name(&spelling) {
        "must start with a letter, and hold only letters, digits and _".to_owned()
    } else if spelling.chars().count() > MAX_NAME_LENGTH {
        format!("is too long; the limit is {MAX_NAME_LENGTH} characters")
    } else if Expression::is_reserved(&spelling) {
        "already has a meaning in expressions. Choose another".to_owned()
    } else if earlier.iter().any(|other| plain_name(&other.name) == spelling) {
        "reads the same as another parameter's. Choose another".to_owned()
    } else {
        return Ok(());
    };
    Err(format!("the name {} {fault}.", quoted(name)))
}

fn read_one(name: &str, definition: &Json, path: &str) -> Result<Parameter, InputError> {
    let error = |key: &str, message: String| InputError::new(&format!("{path}.{key}"), message);
    let number = |key: &str| {
        let written = definition.get(key).filter(|value| value.as_text() != Some(""));
        written.map(constant).transpose().map_err(|message| error(key, message))
    };
    let value = number("value")?.ok_or_else(|| error("value", "the parameter needs a value.".to_owned()))?;
    let (min, max, step) = (number("min")?, number("max")?, number("step")?);
    if let (Some(min), Some(max)) = (min, max)
        && min > max
    {
        return Err(error("min", format!("min ({}) is above max ({}). Swap them.", exact(min), exact(max))));
    }
    if step.is_some_and(|step| step <= 0.0) {
        return Err(error("step", "the step must be above zero.".to_owned()));
    }
    let reach = if value == 0.0 { 1.0 } else { value.abs() };
    Ok(Parameter {
        name: name.to_owned(),
        label: plain(definition.get("label"), MAX_NAME_LENGTH).map_err(|message| error("label", message))?,
        value,
        // The range belongs to the slider alone, so a value outside it widens it.
        min: min.unwrap_or(value - reach).clamp(f64::MIN, value),
        max: max.unwrap_or(value + reach).clamp(value, f64::MAX),
        step,
    })
}
