//! Where one entry ends and the next begins, by MATLAB's rules.

use super::grid::check_size;

/// Which characters separate.
#[derive(Clone, Copy, Default)]
pub(super) struct Separators {
    /// A comma between digits is part of a number.
    pub decimal_commas: bool,
    /// A line break is a space, not the end of a row.
    pub wrapped_lines: bool,
    /// A space separates nothing, as in Python.
    pub commas_only: bool,
}

/// What was seen of commas that could be decimal ones.
#[derive(Default)]
pub(super) struct Commas {
    pub between_digits: bool,
    /// Whether a row that has one also separates entries in another way.
    pub beside_other_separators: bool,
    /// Whether one stands in a list that a function takes, as in `diag([1,2])`.
    pub in_code: bool,
}

/// The characters outside all brackets, and the outermost brackets themselves, with their positions.
pub(super) fn outermost(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut depth = 0_usize;
    text.char_indices().filter(move |&(_, c)| {
        if matches!(c, ')' | ']' | '}') {
            depth = depth.saturating_sub(1);
        }
        let outside = depth == 0;
        depth += usize::from(matches!(c, '(' | '[' | '{'));
        outside
    })
}

/// For text that starts with a bracket: what it encloses, and what follows.
pub(super) fn enclosed(text: &str) -> Result<(&str, &str), String> {
    let mut brackets = outermost(text);
    match (brackets.next(), brackets.next()) {
        (Some((_, '(')), Some((at, ')')))
        | (Some((_, '[')), Some((at, ']')))
        | (Some((_, '{')), Some((at, '}'))) => Ok((&text[1..at], &text[at + 1..])),
        _ => Err("the brackets do not match. Close each one that is opened.".to_owned()),
    }
}

/// The rows of a list and the items of each. Rows with nothing in them are left out.
pub(super) fn rows<'a>(
    text: &'a str,
    rules: Separators,
    commas: &mut Commas,
) -> Result<Vec<Vec<&'a str>>, String> {
    let ends = outermost(text).filter(|&(_, c)| c == ';' || (c == '\n' && !rules.wrapped_lines));
    let mut rows = Vec::new();
    let mut start = 0;
    for end in ends.map(|(at, _)| at).chain([text.len()]) {
        let row = text[start..end].trim();
        if !row.is_empty() {
            rows.push(items(row, rules, commas)?);
            check_size(rows.len(), 1)?;
        }
        start = end + 1;
    }
    Ok(rows)
}

fn items<'a>(row: &'a str, rules: Separators, commas: &mut Commas) -> Result<Vec<&'a str>, String> {
    let is_digit = |c: char| c.is_ascii_digit();
    let spaces_separate = !(rules.commas_only && outermost(row).any(|(_, c)| c == ','));
    let mut items = Vec::new();
    let mut start = 0;
    let mut tight_commas = 0;
    for (at, c) in outermost(row) {
        let (before, after) = (&row[start..at], &row[at + c.len_utf8()..]);
        let tight = c == ',' && before.ends_with(is_digit) && after.starts_with(is_digit);
        let separates = match c {
            ',' => !(tight && rules.decimal_commas),
            _ if c.is_whitespace() && !after.starts_with(char::is_whitespace) => {
                spaces_separate && space_separates(before.trim_end(), after)
            }
            _ => false,
        };
        if separates {
            tight_commas += usize::from(tight);
            // The comma before a sign or a name is used like the tight ones, so it is no other separator.
            let other = !tight && (c != ',' || after.starts_with(char::is_whitespace));
            items.push((before.trim(), other));
            check_size(1, items.len())?;
            start = at + c.len_utf8();
        }
    }
    commas.between_digits |= tight_commas > 0;
    commas.beside_other_separators |= tight_commas > 0 && items.iter().any(|&(_, other)| other);
    let last = Some(row[start..].trim()).filter(|last| !last.is_empty());
    Ok(items.into_iter().map(|(item, _)| item).chain(last).collect())
}

/// `1 -2` is two entries and `1 - 2` is one.
fn space_separates(before: &str, after: &str) -> bool {
    if before.is_empty() || before.ends_with(['+', '-', '*', '/', '^', '√', '=']) {
        return false;
    }
    match after.strip_prefix(['+', '-']) {
        Some(operand) => !operand.starts_with(char::is_whitespace),
        None => !after.strip_prefix('.').unwrap_or(after).starts_with(['*', '/', '^', ',', '\'', '=']),
    }
}
