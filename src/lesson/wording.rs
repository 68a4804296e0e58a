//! Numbers in the place of each `@name` in a text.

use crate::problem::expression::{continues_name, starts_name};
use crate::problem::number::{digits, exact};

/// The text with what `value` gives for each name, in the spelling of a formula or of prose. A name for which it gives
/// nothing stays. Its second argument says whether the `@` is inside a word, as in a mail address.
pub(super) fn filled(text: &str, value: &mut dyn FnMut(&str, bool) -> Option<String>) -> String {
    let mut pieces = text.split('@');
    let mut before = pieces.next().unwrap_or_default();
    let (mut out, mut is_in_formula) = (before.to_owned(), false);
    for piece in pieces {
        is_in_formula ^= before.replace("$$", "$").matches('$').count() % 2 == 1;
        let (name, rest) = piece.split_at(piece.find(|c| !continues_name(c)).unwrap_or(piece.len()));
        let is_in_word = !is_in_formula && before.ends_with(continues_name);
        match name.starts_with(starts_name).then(|| value(name, is_in_word)).flatten() {
            Some(number) => out.extend([&typeset(&number, is_in_formula), rest]),
            None => out.extend(["@", piece]),
        }
        before = piece;
    }
    out
}

/// A number as a program writes it, for a reader. Anything else stays.
pub(super) fn typeset(number: &str, is_in_formula: bool) -> String {
    if number.parse::<f64>().is_err() {
        return number.to_owned();
    }
    let raised =
        |c: char| c.to_digit(10).and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize)).unwrap_or('⁻');
    match (number.split_once('e'), is_in_formula) {
        (None, true) => number.to_owned(),
        (None, false) => number.replace('-', "−"),
        (Some((factor, power)), true) => format!("{{{factor}\\times 10^{{{power}}}}}"),
        (Some((factor, power)), false) => {
            format!(
                "{}\u{a0}×\u{a0}10{}",
                factor.replace('-', "−"),
                power.chars().map(raised).collect::<String>()
            )
        }
    }
}

/// To so many significant digits, but a count is never rounded.
pub(super) fn rounded(value: f64, count: usize) -> String {
    let is_count = value.fract() == 0.0 && value.abs() < 1e6;
    // Adding zero takes the sign off a zero.
    if is_count { exact(value + 0.0) } else { digits(value, count) }
}
