//! The problem as it is written: its keys, its version and its plain text.

use super::error::{Errors, counted, nearest, printable, quoted, shortened};
use super::expression::Expression;
use super::field::Field;
use super::json::Json;
use super::limits::{MAX_DESCRIPTION_LENGTH, MAX_NAME_LENGTH, MAX_TITLE_LENGTH};
use super::{InputError, parameter, settings, shape};

/// The newest version of the format.
const VERSION: f64 = 1.0;

const OTHER_KEYS: [&str; 9] =
    ["version", "title", "description", "state_names", "control_names", "params", "t0", "tf", "solver"];

/// Words that other books and tools use for our keys, which no spelling check would find.
const SYNONYMS: [(&str, &str); 13] = [
    ("T", "tf"),
    ("horizon", "tf"),
    ("name", "title"),
    ("comment", "description"),
    ("notes", "description"),
    ("remarks", "description"),
    ("settings", "solver"),
    ("options", "solver"),
    ("N", "intervals"),
    ("eps", "tolerance"),
    ("epsilon", "tolerance"),
    ("tol", "tolerance"),
    ("γ", "gamma"),
];

/// Reads the text of a problem, as far as being a JSON object.
pub(crate) fn parse(text: &str) -> Result<Json, InputError> {
    match Json::parse(text)? {
        document @ Json::Object(_) => Ok(document),
        _ => Err(InputError::new(
            "",
            "A problem is a JSON object, written in { }, with keys such as A, B and tf.",
        )),
    }
}

/// Puts every part that can be understood into its normal form, and leaves the rest as it was written.
/// Returns the numbers of states and controls if all the keys and shapes are right.
pub(crate) fn normalise(document: &mut Json) -> Result<(usize, usize), Errors> {
    // A newer format may mean something else by anything in it.
    check_version(document).map_err(|error| vec![error])?;
    let mut known: Vec<&str> = Field::ALL.iter().map(|field| field.key()).collect();
    known.extend(OTHER_KEYS);
    let mut errors = unknown_keys(document, "", &known);
    parameter::normalise(document);
    settings::normalise(document);
    for key in ["state_names", "control_names"] {
        if let Some(Json::Text(names)) = document.get(key) {
            *document.slot(key) = names.split([',', ';', '\t', '\n']).map(str::trim).collect();
        }
    }
    match shape::normalise(document) {
        Ok(sizes) if errors.is_empty() => return Ok(sizes),
        Ok(_) => {}
        Err(more) => errors.extend(more),
    }
    Err(errors)
}

fn check_version(document: &Json) -> Result<(), InputError> {
    let Some(version) = document.get("version") else { return Ok(()) };
    let message = match constant(version) {
        Ok(VERSION) => return Ok(()),
        Ok(newer) if newer > VERSION => format!(
            "this problem is in version {newer} of the format, which is newer than this lqsplit reads \
             (version {VERSION}). Open it with a newer lqsplit."
        ),
        _ => format!("{} is not a version of the format. Write {VERSION}.", quoted(&version.as_typed())),
    };
    Err(InputError::new("version", message))
}

/// An error for each key of `object` that is not `known`. `path` is what goes before a key in a field's name.
pub(super) fn unknown_keys(object: &Json, path: &str, known: &[&str]) -> Errors {
    let unknown = object.members().iter().filter(|(key, _)| !known.contains(&key.as_str()));
    let error = |(key, _): &(String, Json)| {
        let advice = if path.is_empty() && settings::KEYS.contains(&key.as_str()) {
            "It belongs inside \"solver\".".to_owned()
        } else if path.is_empty() && key == "N" {
            "The grid is \"intervals\" inside \"solver\", and the cross term is \"S\".".to_owned()
        } else {
            format!("Did you mean \"{}\"?", nearest_key(key, known))
        };
        InputError::new(
            &format!("{path}{}", shortened(key)),
            format!("unknown key {}. {advice}", quoted(key)),
        )
    };
    unknown.map(error).collect()
}

pub(super) fn nearest_key<'a>(key: &str, known: &[&'a str]) -> &'a str {
    let synonym = SYNONYMS.iter().find(|(word, meant)| *word == key && known.contains(meant));
    synonym.map_or_else(|| nearest(key, known), |(_, meant)| meant)
}

/// A number, or an expression with no time and no parameters in it.
pub(super) fn constant(value: &Json) -> Result<f64, String> {
    let expression = match value {
        Json::Number(number) => return Ok(*number),
        Json::Text(text) => Expression::parse(text, &[]).map_err(|error| match error.unknown_name {
            Some(name) => format!(
                "unknown name {}. Write a number, or an expression with no parameters.",
                quoted(&name)
            ),
            None => error.message,
        })?,
        _ => return Err("write a number.".to_owned()),
    };
    match expression.at(0.0) {
        _ if expression.has_time() => Err("this cannot depend on t. Write a number.".to_owned()),
        number if number.is_finite() => Ok(number),
        _ => Err(format!("{} is not a finite number.", quoted(&value.as_typed()))),
    }
}

/// Plain text of at most `limit` characters. A number counts as its digits.
pub(super) fn plain(value: Option<&Json>, limit: usize) -> Result<String, String> {
    let text = match value {
        None | Some(Json::Null) => String::new(),
        Some(value @ (Json::Text(_) | Json::Number(_))) => value.as_typed(),
        Some(_) => return Err("write text in quotes.".to_owned()),
    };
    if text.chars().nth(limit).is_some() {
        return Err(format!("the text is too long; the limit is {limit} characters."));
    }
    Ok(printable(&text).trim().to_owned())
}

pub(super) fn title(document: &Json) -> Result<String, InputError> {
    plain(document.get("title"), MAX_TITLE_LENGTH).map_err(|message| InputError::new("title", message))
}

pub(super) fn description(document: &Json) -> Result<String, InputError> {
    let text = plain(document.get("description"), MAX_DESCRIPTION_LENGTH);
    text.map_err(|message| InputError::new("description", message))
}

/// The names under `key`, with x₁, x₂… for those that are left out.
pub(super) fn names(
    document: &Json,
    key: &str,
    letter: char,
    count: usize,
) -> Result<Vec<String>, InputError> {
    let written = match document.get(key) {
        None => &[][..],
        Some(Json::List(names)) if names.len() == count || names.is_empty() => names,
        Some(_) => {
            let what = key.trim_end_matches("_names");
            return Err(InputError::new(
                key,
                format!("write a list of {}, one for each {what}.", counted(count, "name")),
            ));
        }
    };
    let name = |index: usize| match plain(written.get(index), MAX_NAME_LENGTH) {
        Ok(name) if name.is_empty() => Ok(default_name(letter, index)),
        Ok(name) => Ok(name),
        Err(message) => Err(InputError::located(key, Some(index), None, &message)),
    };
    (0..count).map(name).collect()
}

pub(crate) fn default_name(letter: char, index: usize) -> String {
    let lowered = |digit: char| char::from_u32(u32::from('₀') + digit.to_digit(10)?);
    std::iter::once(letter).chain((index + 1).to_string().chars().filter_map(lowered)).collect()
}
