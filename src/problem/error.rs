//! What is wrong with the input, and where.

use std::fmt;

/// A mistake in a problem, located at its field and entry.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InputError(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    field: String,
    row: Option<usize>,
    column: Option<usize>,
    message: String,
    unknown_name: Option<String>,
}

impl InputError {
    /// `message` is a sentence without its capital, since the location goes in front of it.
    pub(crate) fn new(field: &str, message: impl AsRef<str>) -> Self {
        Self::located(field, None, None, message.as_ref())
    }

    pub(crate) fn located(field: &str, row: Option<usize>, column: Option<usize>, message: &str) -> Self {
        Self(Box::new(Details {
            field: printable(field),
            row,
            column,
            message: printable(message),
            unknown_name: None,
        }))
    }

    pub(crate) fn with_unknown_name(mut self, name: Option<String>) -> Self {
        self.0.unknown_name = name;
        self
    }

    /// Adds what the reader had to assume, which may be the real cause.
    pub(crate) fn with_note(mut self, note: Option<&str>) -> Self {
        self.0.message.extend(note.into_iter().flat_map(|note| [" ", note]));
        self
    }

    /// A name in an expression that a new parameter would explain.
    #[cfg(any(test, feature = "web"))]
    pub(crate) fn unknown_name(&self) -> Option<&str> {
        self.0.unknown_name.as_deref()
    }

    /// The key at fault, such as `A`, `params.k.value` or `solver.gamma`. Empty when it is the text as a whole.
    pub fn field(&self) -> &str {
        &self.0.field
    }

    /// The row of a matrix or the entry of a list, counted from 0.
    pub fn row(&self) -> Option<usize> {
        self.0.row
    }

    /// The column of a matrix, counted from 0.
    pub fn column(&self) -> Option<usize> {
        self.0.column
    }

    /// What is wrong and what would mend it, without the location.
    pub fn message(&self) -> &str {
        &self.0.message
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { field, row, column, message, .. } = &*self.0;
        match (row, column) {
            _ if field.is_empty() => f.write_str(message),
            (Some(row), Some(column)) => {
                write!(f, "{field}, row {}, column {}: {message}", row + 1, column + 1)
            }
            (Some(row), None) => write!(f, "{field}, entry {}: {message}", row + 1),
            _ => write!(f, "{field}: {message}"),
        }
    }
}

impl std::error::Error for InputError {}

/// Every mistake found at one stage of reading. Never empty when returned as an error.
pub(crate) type Errors = Vec<InputError>;

/// Keeps a value, or notes its error and goes on.
pub(crate) fn note<T>(errors: &mut Errors, result: Result<T, InputError>) -> Option<T> {
    result.map_err(|error| errors.push(error)).ok()
}

/// Replaces the characters that a terminal would obey, or that XML forbids, by spaces.
pub(crate) fn printable(text: &str) -> String {
    let unsafe_to_show =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{fffe}' | '\u{ffff}');
    text.chars().map(|c| if unsafe_to_show(c) { ' ' } else { c }).collect()
}

/// The first characters of the user's text.
pub(crate) fn shortened(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// The user's text as a message quotes it.
pub(crate) fn quoted(text: &str) -> String {
    format!("\"{}\"", shortened(text))
}

/// "1 row", "2 rows".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    match (count, noun.strip_suffix('y')) {
        (1, _) => format!("1 {noun}"),
        (_, Some(stem)) => format!("{count} {stem}ies"),
        (_, None) => format!("{count} {noun}s"),
    }
}

/// The known word that is fewest edits away. Case and underscores count for little.
pub(crate) fn nearest<'a>(word: &str, known: &[&'a str]) -> &'a str {
    let letters = |text: &str| -> Vec<char> {
        text.chars()
            .filter(|c| !matches!(c, '_' | '-' | ' '))
            .take(40)
            .map(|c| c.to_ascii_lowercase())
            .collect()
    };
    let word = letters(word);
    let score = |candidate: &&str| {
        let candidate = letters(candidate);
        let shared = word.iter().zip(&candidate).take_while(|(a, b)| a == b).count();
        // Relative to the length, or a one-letter key would be near to every short word.
        let relative = 100 * edit_distance(&word, &candidate) / word.len().max(candidate.len()).max(1);
        (relative, usize::MAX - shared)
    };
    known.iter().copied().min_by_key(score).unwrap_or("")
}

fn edit_distance(a: &[char], b: &[char]) -> usize {
    let mut row: Vec<usize> = (0..=b.len()).collect();
    for i in 0..a.len() {
        let mut diagonal = row[0];
        row[0] = i + 1;
        for j in 0..b.len() {
            let replaced = diagonal + usize::from(a[i] != b[j]);
            diagonal = row[j + 1];
            row[j + 1] = replaced.min(diagonal + 1).min(row[j] + 1);
        }
    }
    row[b.len()]
}
