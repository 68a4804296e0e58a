//! JSON as people write it.
//!
//! A strict parser would refuse trailing commas and Python's spellings, and would drop a duplicate key in silence.

mod parse;
mod write;

/// A JSON value. Objects keep their order.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Json {
    Null,
    Bool(bool),
    /// Always finite: `Infinity` and `NaN` are read as text.
    Number(f64),
    Text(String),
    List(Vec<Json>),
    Object(Vec<(String, Json)>),
}

impl Json {
    pub fn object<const N: usize>(members: [(&str, Json); N]) -> Self {
        Self::Object(members.into_iter().map(|(key, value)| (key.to_owned(), value)).collect())
    }

    /// An object's members; none for any other value.
    pub fn members(&self) -> &[(String, Json)] {
        if let Self::Object(members) = self { members } else { &[] }
    }

    /// A list's items; none for any other value.
    pub fn items(&self) -> &[Json] {
        if let Self::List(items) = self { items } else { &[] }
    }

    /// The value of a key, unless that is `null`.
    pub fn get(&self, key: &str) -> Option<&Json> {
        self.members()
            .iter()
            .find(|(name, value)| name == key && *value != Self::Null)
            .map(|(_, value)| value)
    }

    /// Whether it has the key, even as `null`.
    pub fn has(&self, key: &str) -> bool {
        self.members().iter().any(|(name, _)| name == key)
    }

    /// The value of a key, added as `null` when it is absent. A value that is no object becomes one.
    pub fn slot(&mut self, key: &str) -> &mut Json {
        match self {
            Self::Object(members) => {
                let index = members.iter().position(|(name, _)| name == key).unwrap_or_else(|| {
                    members.push((key.to_owned(), Self::Null));
                    members.len() - 1
                });
                &mut members[index].1
            }
            _ => {
                *self = Self::Object(Vec::new());
                self.slot(key)
            }
        }
    }

    pub fn remove(&mut self, key: &str) {
        if let Self::Object(members) = self {
            members.retain(|(name, _)| name != key);
        }
    }

    pub fn as_text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    /// Text as it stands, and anything else as JSON.
    pub fn as_typed(&self) -> String {
        self.as_text().map_or_else(|| self.compact(), str::to_owned)
    }

    /// Equality, whatever the order of the keys.
    pub fn same_as(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Object(mine), Self::Object(theirs)) => {
                let is_matched = |(key, value): &(String, Json)| {
                    theirs.iter().any(|(other_key, other)| key == other_key && value.same_as(other))
                };
                mine.len() == theirs.len() && mine.iter().all(is_matched)
            }
            _ => self == other,
        }
    }

    /// An entry from its text: a number if it is a plain one, and otherwise the text.
    pub fn entry(text: &str) -> Self {
        let digits = text.trim_start_matches(['-', '+']).as_bytes();
        let padded = matches!(digits, [b'0', b'0'..=b'9', ..]);
        match text.parse::<f64>() {
            Ok(value) if value.is_finite() && !padded => Self::Number(value),
            _ => Self::Text(text.to_owned()),
        }
    }
}

impl From<&str> for Json {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<f64> for Json {
    fn from(value: f64) -> Self {
        if value.is_finite() { Self::Number(value) } else { Self::Text(value.to_string()) }
    }
}

impl From<bool> for Json {
    fn from(value: bool) -> Self {
        Self::Bool(value)
    }
}

impl From<usize> for Json {
    fn from(count: usize) -> Self {
        Self::Number(count as f64)
    }
}

impl<T: Into<Json>> From<Option<T>> for Json {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}

impl<T: Into<Json>> FromIterator<T> for Json {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}
