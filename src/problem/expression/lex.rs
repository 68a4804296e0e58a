//! From an expression's text to its tokens.

use super::spelling::{continues_name, starts_name};
use crate::problem::error::quoted;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    Number(f64),
    Name(String),
    /// An operator, a bracket, or the comma between arguments.
    Symbol(char),
}

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺";
const ONLY_THE_VALUE: &str = "write only the number or formula, such as 0.5, with no ≤, ≥ or =";

/// Splits text that has been through `plain_text`.
pub(super) fn tokens(text: &str) -> Result<Vec<Token>, String> {
    let mut tokens = Vec::new();
    // For each open bracket, whether commas separate arguments in it. Where semicolons do, no comma does.
    let mut argument_lists = Vec::new();
    let commas_separate = !text.contains(';');
    let mut rest = text.trim_start();
    while let Some(c) = rest.chars().next() {
        let after = &rest[c.len_utf8()..];
        rest = match c {
            '0'..='9' | '.' if c != '.' || after.starts_with(|c: char| c.is_ascii_digit()) => {
                let (value, after) = number(rest, argument_lists.last() != Some(&true))?;
                tokens.push(Token::Number(value));
                after
            }
            // MATLAB's .* and ./
            '.' if after.starts_with(['*', '/']) => after,
            '\\' if after.starts_with(starts_name) => command(after, &mut tokens),
            'π' => {
                tokens.push(Token::Name("pi".to_owned()));
                after
            }
            _ if starts_name(c) => name(rest, &mut tokens),
            _ if SUPERSCRIPTS.contains(c) => superscript(rest, &mut tokens)?,
            '(' | '{' | '[' => {
                let is_call =
                    matches!(tokens.last(), Some(Token::Name(name)) if name == "min" || name == "max");
                argument_lists.push(is_call && commas_separate);
                tokens.push(Token::Symbol(c));
                after
            }
            ')' | '}' | ']' => {
                argument_lists.pop();
                tokens.push(Token::Symbol(c));
                after
            }
            '+' | '-' | '*' | '/' | '^' | ',' | ';' | '√' => {
                tokens.push(Token::Symbol(if c == ';' { ',' } else { c }));
                after
            }
            '<' | '>' | '≤' | '≥' | '=' if tokens.is_empty() => return Err(ONLY_THE_VALUE.to_owned()),
            '<' | '>' | '≤' | '≥' if !text.split(|c: char| !c.is_alphabetic()).any(|word| word == "t") => {
                return Err(ONLY_THE_VALUE.to_owned());
            }
            _ => return Err(unknown_character(c)),
        }
        .trim_start();
    }
    Ok(tokens)
}

fn unknown_character(c: char) -> String {
    match c {
        '∞' => "infinity can only be the whole of a bound".to_owned(),
        '|' => "write abs(x) for |x|".to_owned(),
        '<' | '>' | '≤' | '≥' => {
            "comparisons are not read; step(t - 1) is 0 before t = 1 and 1 from then on".to_owned()
        }
        '%' => "write a percentage as a fraction, such as 0.05".to_owned(),
        '°' => "angles are in radians; write 30*pi/180 for 30°".to_owned(),
        '\u{8}' | '\u{c}' => "in JSON, each backslash of LaTeX is written twice".to_owned(),
        c => format!("the character \"{c}\" (U+{:04X}) has no meaning here", u32::from(c)),
    }
}

fn split_while(text: &str, belongs: fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|c| !belongs(c)).unwrap_or(text.len()))
}

/// LaTeX's commands are names without their backslash, except that `\frac12` takes its digits with it.
fn command<'a>(text: &'a str, tokens: &mut Vec<Token>) -> &'a str {
    let Some([above @ b'0'..=b'9', below @ b'0'..=b'9', ..]) = text.as_bytes().strip_prefix(b"frac") else {
        return text;
    };
    let digit = |byte: &u8| Token::Number(f64::from(byte - b'0'));
    tokens.extend([Token::Symbol('('), digit(above), Token::Symbol('/'), digit(below), Token::Symbol(')')]);
    &text[6..]
}

fn name<'a>(text: &'a str, tokens: &mut Vec<Token>) -> &'a str {
    let (name, mut rest) = split_while(text, continues_name);
    let mut name = name.to_owned();
    if name.ends_with('_')
        && let Some((subscript, after)) = rest.strip_prefix('{').and_then(|rest| rest.split_once('}'))
    {
        name.push_str(subscript);
        rest = after;
    }
    tokens.push(Token::Name(name));
    rest
}

fn superscript<'a>(text: &'a str, tokens: &mut Vec<Token>) -> Result<&'a str, String> {
    let (raised, rest) = split_while(text, |c| SUPERSCRIPTS.contains(c));
    let lowered = |c| Some(char::from(b"0123456789-+"[SUPERSCRIPTS.chars().position(|known| known == c)?]));
    let power: String = raised.chars().filter_map(lowered).collect();
    let power = power.parse().map_err(|_| format!("write the power {} with ^", quoted(raised)))?;
    tokens.extend([Token::Symbol('^'), Token::Symbol('('), Token::Number(power), Token::Symbol(')')]);
    Ok(rest)
}

/// Reads the number at the start of `text`, and returns what follows it.
fn number(text: &str, comma_belongs: bool) -> Result<(f64, &str), String> {
    let bytes = text.as_bytes();
    let digits_from = |start: usize| bytes.iter().skip(start).take_while(|b| b.is_ascii_digit()).count();
    let mut end = 0;
    while let Some(&byte) = bytes.get(end) {
        let belongs = match byte {
            b'0'..=b'9' | b'.' => true,
            b',' => comma_belongs && digits_from(end + 1) > 0,
            b' ' | b'\'' => digits_from(end + 1) == 3,
            _ => false,
        };
        if !belongs {
            break;
        }
        end += 1;
    }
    let mut plain = plain_mantissa(&text[..end])?;
    if matches!(bytes.get(end), Some(b'e' | b'E')) {
        let start = end + 1 + usize::from(matches!(bytes.get(end + 1), Some(b'+' | b'-')));
        if digits_from(start) > 0 {
            plain.push_str(&text[end..start + digits_from(start)]);
            end = start + digits_from(start);
        }
    }
    let (written, rest) = text.split_at(end);
    let (next_name, after_name) = split_while(rest.trim_start(), continues_name);
    if next_name == "e" && !after_name.trim_start().starts_with('^') {
        let advice = "Write a power of ten as 1e-3, with no spaces, and a multiple of Euler's number as 2*e";
        return Err(format!("the e after {} is ambiguous. {advice}", quoted(written)));
    }
    match plain.parse::<f64>() {
        Ok(value) if value.is_finite() => Ok((value, rest)),
        Ok(_) => Err(format!("{} is too large to compute with", quoted(written))),
        Err(_) => Err(format!("{} is not a number", quoted(written))),
    }
}

/// Digits with a decimal point, from digits with a decimal comma or with thousands marked.
fn plain_mantissa(written: &str) -> Result<String, String> {
    let is_mark = |c: char| !c.is_ascii_digit();
    let is_leading_group = |group: &str| (1..=3).contains(&group.len()) && !group.starts_with('0');
    // The last mark is the decimal one if it is a point or a comma, and the only one of its kind.
    let (whole, decimal_mark, fraction) = match written.rfind(is_mark).map(|at| written.split_at(at)) {
        Some((whole, tail)) if tail.starts_with(['.', ',']) && !whole.contains(&tail[..1]) => {
            (whole, &tail[..1], &tail[1..])
        }
        _ => (written, "", ""),
    };
    let groups: Vec<&str> = whole.split(is_mark).collect();
    if groups.len() == 1 && decimal_mark == "," && fraction.len() == 3 && is_leading_group(whole) {
        return Err(format!(
            "the comma in {written} is ambiguous. Write {whole}.{fraction} for a decimal, or {whole}{fraction}"
        ));
    }
    let mut marks = whole.chars().filter(|&c| is_mark(c));
    let first_mark = marks.next();
    let in_thousands = is_leading_group(groups[0])
        && groups[1..].iter().all(|group| group.len() == 3)
        && marks.all(|mark| Some(mark) == first_mark);
    if groups.len() > 1 && !in_thousands {
        return Err(format!("{} is not a number", quoted(written)));
    }
    Ok(format!("{}.{fraction}", groups.concat()))
}
