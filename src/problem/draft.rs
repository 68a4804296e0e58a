//! A problem that has been read but not checked, so that parameters and settings can still be overridden.

use super::error::{quoted, shortened};
use super::json::Json;
use super::keys::SETTINGS;
use super::values::nearest_key;
use super::{InputError, Preset, Problem, parameter};

/// A problem before its check.
///
/// ```
/// let mut draft = lqsplit::Draft::preset("bryson-denham")?;
/// draft.set("l", "1/5")?;
/// draft.set("method", "paper")?;
/// assert_eq!(draft.check()?.parameters()[0].value, 0.2);
/// # Ok::<(), lqsplit::InputError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Draft {
    pub(crate) document: Json,
    pub(crate) note: Option<&'static str>,
}

impl Draft {
    pub(crate) fn new(document: Json) -> Self {
        Self { document, note: None }
    }

    /// From the preset with this id.
    pub fn preset(id: &str) -> Result<Self, InputError> {
        Preset::named(id)?.document().map(Self::new)
    }

    /// Overrides a parameter or a solver setting, as `key=value` does in a link. `solver.gamma` and `params.gamma`
    /// tell the two apart where they share a name.
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), InputError> {
        let document = &mut self.document;
        parameter::normalise(document);
        let parameters = document.get("params").map_or(&[][..], Json::members);
        let mut known: Vec<&str> = parameters.iter().map(|(name, _)| name.as_str()).collect();
        let as_parameter =
            Some(key.strip_prefix("params.").unwrap_or(key)).filter(|name| known.contains(name));
        let as_setting =
            Some(key.strip_prefix("solver.").unwrap_or(key)).filter(|name| SETTINGS.contains(name));
        let refuse = |message: String| Err(InputError::new(&shortened(key), message));
        let slot = match (as_parameter, as_setting) {
            (Some(_), Some(_)) => {
                return refuse(format!(
                    "this is both a parameter and a setting. Write params.{key} or solver.{key}."
                ));
            }
            (None, None) => {
                known.extend(SETTINGS);
                let (meant, all) = (nearest_key(key, &known), known.join(", "));
                return refuse(format!(
                    "unknown key {}. Did you mean \"{meant}\"? The keys are {all}.",
                    quoted(key)
                ));
            }
            _ if value.trim().is_empty() => {
                return refuse(format!("the value is missing. Write {key}=VALUE."));
            }
            (Some(name), None) => document.slot("params").slot(name).slot("value"),
            (None, Some(name)) => document.slot("solver").slot(name),
        };
        *slot = match value.trim() {
            "default" if as_setting.is_some() => Json::Null,
            value => value.into(),
        };
        Ok(())
    }

    /// Checks the problem.
    pub fn check(self) -> Result<Problem, InputError> {
        Ok(Problem {
            notes: self.note.into_iter().map(String::from).collect(),
            ..Problem::from_document(self.document).map_err(|error| error.with_note(self.note))?
        })
    }
}
