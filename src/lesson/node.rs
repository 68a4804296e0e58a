//! The values of a TOML text, each with its place.

use super::mistake::{Mistake, Mistakes, Place};
use crate::problem::error::{nearest, quoted};

#[derive(Debug)]
pub(super) enum Value {
    Text(String),
    Number(f64),
    Flag(bool),
    List,
    Table,
    /// No key takes one.
    Date,
}

#[derive(Debug)]
pub(super) struct Node {
    /// Its key. Empty in a list.
    pub name: String,
    /// Of a text, a number or a flag, the value itself. Of a list or a table, its key.
    pub place: Place,
    pub key_place: Place,
    pub value: Value,
    pub children: Vec<Node>,
    /// A table that has only been passed through, as `a` is in `[a.b]`, may still get a heading.
    pub is_implied: bool,
}

impl Node {
    pub fn get(&self, key: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.name == key)
    }

    pub fn refuse<T>(&self, message: &str) -> Result<T, Mistake> {
        Err(self.place.mistake(message))
    }

    /// The value of a key that must be there. `example` is such a value.
    pub fn needed(&self, key: &str, example: &str) -> Result<&Self, Mistake> {
        self.get(key)
            .ok_or_else(|| self.place.mistake(&format!("{key} is missing. Add a line {key} = {example}")))
    }

    pub fn needed_text(&self, key: &str) -> Result<&str, Mistake> {
        self.needed(key, "\"…\"")?.text()
    }

    /// Text that is not blank.
    pub fn text(&self) -> Result<&str, Mistake> {
        match &self.value {
            Value::Text(text) if !text.trim().is_empty() => Ok(text),
            _ => self.refuse("write some text, in quotes."),
        }
    }

    pub fn number(&self) -> Result<f64, Mistake> {
        if let Value::Number(number) = self.value {
            Ok(number)
        } else {
            self.refuse("write a number, without quotes.")
        }
    }

    /// A whole number from 1 to `most`.
    pub fn count(&self, most: usize, what: &str) -> Result<usize, Mistake> {
        match self.value {
            Value::Number(count) if count.fract() == 0.0 && (1.0..=most as f64).contains(&count) => {
                Ok(count as usize)
            }
            _ => self.refuse(&format!("write {what}, from 1 to {most}.")),
        }
    }

    /// The items of a list of texts.
    pub fn texts(&self) -> Result<Vec<(&str, &Place)>, Mistake> {
        let mut texts = Vec::new();
        for item in &self.children {
            if let Value::Text(text) = &item.value {
                texts.push((text.as_str(), &item.place));
            }
        }
        let fits = matches!(self.value, Value::List) && texts.len() == self.children.len();
        if fits { Ok(texts) } else { self.refuse("write a list of texts, such as [\"a\", \"b\"].") }
    }

    /// The entries of the table under a key, which may be left out.
    pub fn entries(&self, key: &str, mistakes: &mut Mistakes) -> &[Self] {
        match self.get(key) {
            None => &[],
            Some(Self { value: Value::Table, children, .. }) => children,
            Some(other) => {
                mistakes.add(other.place.mistake("write names and values in braces, as in { a = … }."));
                &[]
            }
        }
    }

    pub fn refuse_other_keys(&self, known: &[&str], mistakes: &mut Mistakes) {
        for child in self.children.iter().filter(|child| !known.contains(&child.name.as_str())) {
            mistakes.add(child.key_place.mistake(&unknown("key", &child.name, known)));
        }
    }
}

pub(super) fn unknown(what: &str, word: &str, known: &[&str]) -> String {
    let advice = match known {
        [] => "There are none here.".to_owned(),
        _ => format!("Did you mean \"{}\"? Here there are {}.", nearest(word, known), known.join(", ")),
    };
    format!("unknown {what} {}. {advice}", quoted(word))
}
