//! The `solver` block, read and written.

use super::error::{Errors, note, quoted};
use super::expression::plain_name;
use super::json::Json;
use super::keys::SETTINGS;
use super::limits::{MAX_INTERVALS, MAX_ITERATIONS};
use super::number::exact;
use super::values::{constant, unknown_keys};
use super::{InputError, Method, Settings};

impl Method {
    /// The name in files, links and on the command line.
    pub(crate) fn key(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Paper => "paper",
        }
    }
}

impl std::str::FromStr for Method {
    type Err = InputError;

    fn from_str(name: &str) -> Result<Self, InputError> {
        let found = [Self::Auto, Self::Paper]
            .into_iter()
            .find(|method| plain_name(name).trim().eq_ignore_ascii_case(method.key()));
        let unknown = || format!("unknown method {}. Write \"auto\" or \"paper\".", quoted(name));
        found.ok_or_else(|| InputError::new("solver.method", unknown()))
    }
}

impl Settings {
    /// Every key, with `null` where the method chooses.
    pub(crate) fn to_json(&self) -> Json {
        Json::object([
            ("method", self.method.key().into()),
            ("intervals", self.intervals.into()),
            ("gamma", self.gamma.into()),
            ("relaxation", self.relaxation.into()),
            ("tolerance", self.tolerance.into()),
            ("max_iterations", self.max_iterations.into()),
        ])
    }
}

/// Writes numerals as numbers. Drops the settings that are left blank, and the block if that leaves it empty.
pub(super) fn normalise(document: &mut Json) {
    if let Json::Object(members) = document.slot("solver") {
        members.retain(|(key, value)| {
            !SETTINGS.contains(&key.as_str()) || (*value != Json::Null && value.as_text() != Some(""))
        });
        for (key, value) in members {
            if key == "method"
                && let Ok(method) = value.as_typed().parse::<Method>()
            {
                *value = method.key().into();
            } else if let Some(text) = value.as_text().filter(|text| !may_be_in_thousands(text)) {
                *value = Json::entry(text.trim());
            }
        }
    }
    if document.get("solver").is_none_or(|solver| *solver == Json::Object(Vec::new())) {
        document.remove("solver");
    }
}

pub(super) fn read(document: &Json) -> Result<Settings, Errors> {
    let solver = match document.get("solver") {
        None => return Ok(Settings::default()),
        Some(solver @ Json::Object(_)) => solver,
        Some(_) => {
            return Err(vec![InputError::new("solver", "write an object, such as {\"method\": \"paper\"}.")]);
        }
    };
    let mut errors = unknown_keys(solver, "solver.", &SETTINGS);
    let method = solver.get("method").and_then(|name| note(&mut errors, name.as_typed().parse()));
    let mut setting = |key: &str, read: &dyn Fn(&Json) -> Result<f64, String>| {
        let value =
            read(solver.get(key)?).map_err(|message| InputError::new(&format!("solver.{key}"), message));
        note(&mut errors, value)
    };
    let settings = Settings {
        method: method.unwrap_or_default(),
        intervals: setting("intervals", &|value| count(value, MAX_INTERVALS)).map(|count| count as usize),
        gamma: setting("gamma", &fraction),
        relaxation: setting("relaxation", &|value| {
            within(value, |x| x > 0.0 && x <= 2.0, "above 0 and at most 2")
        }),
        tolerance: setting("tolerance", &fraction),
        max_iterations: setting("max_iterations", &|value| count(value, MAX_ITERATIONS))
            .map(|count| count as usize),
    };
    if errors.is_empty() { Ok(settings) } else { Err(errors) }
}

fn within(value: &Json, allowed: impl Fn(f64) -> bool, range: &str) -> Result<f64, String> {
    let number = constant(value)?;
    if allowed(number) {
        Ok(number)
    } else {
        Err(format!("it must be {range}, but it is {}.", exact(number)))
    }
}

fn fraction(value: &Json) -> Result<f64, String> {
    within(value, |x| x > 0.0 && x < 1.0, "above 0 and below 1")
}

/// Whether `10.000`, as a count, is likelier to mean ten thousand than ten.
fn may_be_in_thousands(text: &str) -> bool {
    text.trim().ends_with(".000")
}

fn count(value: &Json, limit: usize) -> Result<f64, String> {
    if let Some(text) = value.as_text().filter(|text| may_be_in_thousands(text)) {
        return Err(format!(
            "the point in {} is ambiguous. Write the number with digits alone.",
            quoted(text)
        ));
    }
    let range = format!("a whole number from 1 to the limit of {limit}");
    within(value, |x| x.fract() == 0.0 && (1.0..=limit as f64).contains(&x), &range)
}
