//! Links: a problem and a view, in the fragment of an address.
//!
//! ```text
//! #preset=brake&a=3&method=paper&view.zoom=0,1    a preset with overrides
//! #problem=1.eNqrVkpR…&view=algorithm             any problem, packed
//! #lesson=costate&step=2                          a page with no problem
//! #lesson=1.eNqVU8tu…&seed=7                      any lesson, packed
//! ```

mod fragment;
pub(crate) mod packed;

use super::decode::too_large;
use super::error::quoted;
use super::json::Json;
use super::keys::SETTINGS;
use super::values::nearest_key;
use super::{Draft, InputError, Preset, Problem, document};
use fragment::escaped;

/// How the page shows the problem. Its meaning belongs to the page.
pub(crate) type View = Vec<(String, String)>;

/// Keys of the view that choose a page.
const PAGES: [&str; 7] = ["view", "lesson", "lessons", "algorithm", "geometry", "gamma-study", "paper"];
/// Keys of the view that change how any page looks.
const MODES: [&str; 2] = ["embed", "projector"];
const PROBLEM_KEYS: [&str; 2] = ["preset", "problem"];

pub(crate) struct Link {
    pub draft: Option<Draft>,
    pub view: View,
}

impl Draft {
    /// From a link: a whole address, or its fragment.
    pub fn from_link(link: &str) -> Result<Self, InputError> {
        let no_problem =
            || InputError::new("", "The link holds no problem. Its part after # may have been lost.");
        decode(link)?.draft.ok_or_else(no_problem)
    }
}

impl Problem {
    /// Reads the problem in a link: a whole address, or its fragment.
    pub fn from_link(link: &str) -> Result<Self, InputError> {
        Draft::from_link(link)?.check()
    }

    /// The fragment, from its `#`, that opens this problem when it follows the page's address.
    pub fn to_link(&self) -> String {
        encode(Some(&self.as_written()), &[])
    }
}

/// Whether a key of the view needs no `view.` in front of it in any link.
fn is_reserved(key: &str) -> bool {
    PAGES.contains(&key) || MODES.contains(&key)
}

/// Whether a key is on by being there.
fn is_flag(key: &str) -> bool {
    is_reserved(key) && !matches!(key, "view" | "lesson")
}

pub(crate) fn decode(link: &str) -> Result<Link, InputError> {
    let pairs = fragment::pairs(link)?;
    let value =
        |wanted: &str| pairs.iter().find(|(key, _)| key == wanted).map(|(_, value)| fragment::bare(value));
    let mut draft = match (value("preset"), value("problem")) {
        (Some(_), Some(_)) => {
            return Err(InputError::new("", "The link has both a preset and a problem. Keep one."));
        }
        (Some(id), None) => Some(Draft::preset(&id.split_whitespace().collect::<String>())?),
        (None, Some(data)) => Some(Draft::new(document::parse(&packed::unpack(data, too_large)?)?)),
        (None, None) => None,
    };
    let names_page = pairs.iter().any(|(key, _)| PAGES.contains(&key.as_str()));
    let mut view = View::new();
    for (key, value) in pairs.iter().filter(|(key, _)| !PROBLEM_KEYS.contains(&key.as_str())) {
        match (key.strip_prefix("view."), &mut draft) {
            (Some(key), _) => view.push((key.to_owned(), value.clone())),
            _ if is_flag(key) && matches!(value.as_str(), "0" | "false") => {}
            _ if is_flag(key) => view.push((key.clone(), String::new())),
            _ if is_reserved(key) => view.push((key.clone(), fragment::bare(value).to_owned())),
            (None, Some(draft)) => draft.set(key, fragment::bare(value))?,
            (None, None) if names_page => view.push((key.clone(), value.clone())),
            (None, None) => {
                let meant = nearest_key(key, &[&PROBLEM_KEYS[..], &PAGES].concat());
                let message =
                    format!("The link has the unknown key {}. Did you mean \"{meant}\"?", quoted(key));
                return Err(InputError::new("", message));
            }
        }
    }
    Ok(Link { draft, view })
}

/// The fragment for a document in normal form, which need not be a valid problem.
pub(crate) fn encode(document: Option<&Json>, view: &[(String, String)]) -> String {
    let mut parts = match document.map(|document| (document, as_preset(document))) {
        Some((_, Some((preset, overrides)))) => [vec![format!("preset={}", preset.id())], overrides].concat(),
        Some((document, None)) => vec![format!("problem={}", packed::pack(&document.compact()))],
        None => Vec::new(),
    };
    let prefixed = document.is_some() || !view.iter().any(|(key, _)| PAGES.contains(&key.as_str()));
    let (reserved, other): (Vec<_>, Vec<_>) = view.iter().partition(|(key, _)| is_reserved(key));
    for (key, value) in reserved {
        parts.push(match value.as_str() {
            "" | "true" if is_flag(key) => key.clone(),
            _ => format!("{key}={}", escaped(value)),
        });
    }
    for (key, value) in other {
        let could_be_misread = key.is_empty()
            || escaped(key) != *key
            || key.starts_with("view.")
            || PROBLEM_KEYS.contains(&key.as_str());
        let prefix = if prefixed || could_be_misread { "view." } else { "" };
        parts.push(format!("{prefix}{}={}", escaped(key), escaped(value)));
    }
    format!("#{}", parts.join("&"))
}

/// The preset and the `key=value` overrides that give exactly this document, if any do.
pub(crate) fn as_preset(document: &Json) -> Option<(&'static Preset, Vec<String>)> {
    let preset = Preset::titled_like(document)?;
    let original = preset.document().ok()?;
    let mut draft = Draft::new(original.clone());
    let mut overrides = Vec::new();
    let mut compare = |key: &str, path: &[&str]| {
        let follow = |root| path.iter().try_fold(root, |object: &Json, key| object.get(key));
        if follow(document) != follow(&original) {
            let value = follow(document).map_or_else(|| "default".to_owned(), Json::as_typed);
            draft.set(key, fragment::bare(&value)).ok()?;
            overrides.push(format!("{key}={}", escaped(&value)));
        }
        Some(())
    };
    for (name, _) in original.get("params").map_or(&[][..], Json::members) {
        compare(name, &["params", name, "value"])?;
    }
    for key in SETTINGS {
        compare(key, &["solver", key])?;
    }
    // A mistake in the document is no obstacle here.
    let _ = document::normalise(&mut draft.document);
    draft.document.same_as(document).then_some((preset, overrides))
}
