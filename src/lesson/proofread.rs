//! Slips in a step's texts: what would reach the student garbled, or untrue.

use super::mistake::Mistakes;
use super::node::{Node, unknown};
use super::step::Step;
use super::wording::filled;

/// Only a misspelt name keeps the lesson from opening. The rest are `doubts`.
pub(super) fn proofread(step: &Step, table: &Node, source: &str, [mistakes, doubts]: [&mut Mistakes; 2]) {
    let mut known: Vec<&str> = step.varied.iter().map(|(name, _)| name.as_str()).collect();
    known.extend(step.numbers.iter().map(|number| number.name.as_str()));
    known.extend(step.has_answer().then_some("answer"));
    let mut is_any_told = false;
    for node in texts(table) {
        let text = node.text().unwrap_or_default();
        let mut stray = None;
        filled(text, &mut |name, is_in_word| {
            is_any_told |= known.contains(&name);
            if stray.is_none() && !is_in_word && !known.contains(&name) {
                stray = Some(node.place.mistake(&unknown("name after @", name, &known)));
            }
            None
        });
        if let Some(stray) = stray {
            if known.is_empty() { &mut *doubts } else { &mut *mistakes }.add(stray);
        }
        if text.replace("$$", "$").matches('$').count() % 2 == 1 {
            doubts.add(node.place.mistake("a formula is not closed. Put a $ on each side of it."));
        } else if source.get(node.place.span.clone()).is_some_and(has_escape_in_formula) {
            doubts.add(node.place.mistake("a formula with a backslash needs single quotes: '…'."));
        }
    }
    if let Some(ranges) = table.get("vary").filter(|_| !is_any_told)
        && let Some((name, _)) = step.varied.first()
    {
        let advice = format!("no text tells the student their own number. Write @{name} for it.");
        doubts.add(ranges.place.mistake(&advice));
    }
}

fn texts(step: &Node) -> Vec<&Node> {
    let mut texts = Vec::from_iter(step.get("title"));
    for part in &step.children {
        texts.extend(["text", "question"].into_iter().filter_map(|key| part.get(key)));
        texts.extend(part.get("choices").map_or(&[][..], |list| &list.children));
    }
    texts
}

/// In double quotes, TOML takes the start of `\theta` for a tab.
fn has_escape_in_formula(written: &str) -> bool {
    let bare = written.replace("\\\\", "").replace("$$", "$");
    let has_command =
        |formula: &str| formula.split('\\').skip(1).any(|rest| rest.starts_with(char::is_alphabetic));
    written.starts_with('"') && bare.split('$').skip(1).step_by(2).any(has_command)
}
