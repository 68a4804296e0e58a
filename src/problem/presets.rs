//! The gallery. A published preset's id and data never change, because links refer to them.

use super::error::{nearest, quoted};
use super::json::Json;
use super::{InputError, Problem, document};

/// A problem that comes with lqsplit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Preset {
    id: &'static str,
    text: &'static str,
}

macro_rules! presets {
    ($($id:literal),* $(,)?) => {
        &[$(Preset { id: $id, text: include_str!(concat!("../../presets/", $id, ".json")) }),*]
    };
}

/// Every preset, in the order of the gallery.
pub fn presets() -> &'static [Preset] {
    presets![
        "least-energy",
        "brake",
        "landing",
        "long-horizon",
        "speed-limit",
        "bryson-denham",
        "jacobson-lele",
        "tracking",
        "waypoints",
        "oscillator-1",
        "oscillator-2",
        "spring-mass-1",
        "spring-mass-2",
        "parking",
        "least-time-oscillator",
        "jerk-limit",
        "least-fuel-landing",
        "singular-arc",
        "fuller",
        "cart-pole",
        "quadrotor",
        "inverted-pendulum",
        "production-inventory",
        "battery",
        "machine-tool",
        "mass-chain",
    ]
}

/// For each preset's id, its group in the gallery and the scene that plays it, which are no part of the format.
#[cfg(any(test, feature = "web"))]
pub(super) fn gallery() -> Result<Json, InputError> {
    Json::parse(include_str!("../../presets/gallery.json"))
}

impl Preset {
    /// The name that links and the command line use.
    pub fn id(&self) -> &'static str {
        self.id
    }

    /// The problem file.
    pub fn text(&self) -> &'static str {
        self.text
    }

    pub(crate) fn named(id: &str) -> Result<&'static Self, InputError> {
        presets().iter().find(|preset| preset.id.eq_ignore_ascii_case(id.trim())).ok_or_else(|| {
            let ids: Vec<&str> = presets().iter().map(Self::id).collect();
            InputError::new(
                "preset",
                format!("unknown preset {}. Did you mean \"{}\"?", quoted(id), nearest(id, &ids)),
            )
        })
    }

    /// The preset with this document's title, which may have been edited since.
    pub(crate) fn titled_like(document: &Json) -> Option<&'static Self> {
        let title = format!("\"title\": {}", document.get("title")?.compact());
        presets().iter().find(|preset| preset.text.contains(&title))
    }

    pub(crate) fn document(&self) -> Result<Json, InputError> {
        document::parse(self.text)
    }
}

impl Problem {
    /// The preset with this id.
    pub fn preset(id: &str) -> Result<Self, InputError> {
        Self::from_json(Preset::named(id)?.text)
    }
}
