//! What a part shows, as the keys of a link. Their meaning belongs to the page.

use super::mistake::Mistakes;
use super::node::{Node, Value, unknown};
use crate::problem::json::Json;
use crate::problem::number::exact;

const EXHIBITS: &str = "plots draw gains feedback algorithm geometry gamma-study shot";
const KEYS: &str = "exhibit panels hidden enlarged zoom phase law guides ghost unconstrained gains parts runs \
    controls sample horizon end duration seed kicks disturbance noise plant iteration stage control state tilt \
    offset gamma relaxation x y digits";
const PANELS: &str = "controls states costates multipliers constraints constraint-multipliers switching \
    hamiltonian prices final-time phase residual scene";

/// The keys whose values are words from a list.
const WORDS: [(&str, &str); 6] = [
    ("exhibit", EXHIBITS),
    ("panels", PANELS),
    ("enlarged", PANELS),
    ("stage", "box reflect project update"),
    ("runs", "open-loop lqr mpc"),
    ("controls", "horizon sample end kick"),
];

/// Adds a part's `show` to the view. The page passes over a key or a word that it does not know, so those are only
/// `doubts`, which do not keep the lesson from opening.
pub(super) fn extend(view: &mut Json, part: &Node, mistakes: &mut Mistakes, doubts: &mut Mistakes) {
    let keys: Vec<&str> = KEYS.split(' ').collect();
    for entry in part.entries("show", mistakes) {
        let text = if let Value::Flag(flag) = entry.value {
            (if flag { "on" } else { "off" }).into()
        } else {
            joined(entry)
        };
        if !keys.contains(&entry.name.as_str()) {
            doubts.add(entry.key_place.mistake(&unknown("key", &entry.name, &keys)));
        }
        if let Some((key, words)) = WORDS.iter().find(|(key, _)| *key == entry.name) {
            let words: Vec<&str> = words.split(' ').collect();
            let is_stray = |word: &&str| !words.contains(word) && !matches!(*word, "" | "off");
            if *key == "exhibit" && !words.contains(&text.as_str()) {
                mistakes.add(entry.place.mistake(&unknown("exhibit", &text, &words)));
            } else if let Some(word) = text.split(['_', ',']).find(is_stray) {
                doubts.add(entry.place.mistake(&unknown("word", word, &words)));
            }
        }
        *view.slot(&entry.name) = Json::Text(text);
    }
}

fn joined(node: &Node) -> String {
    match &node.value {
        Value::Text(text) => text.clone(),
        Value::Number(number) => exact(*number),
        Value::Flag(flag) => flag.to_string(),
        Value::List => node.children.iter().map(joined).collect::<Vec<_>>().join("_"),
        Value::Table | Value::Date => String::new(),
    }
}
