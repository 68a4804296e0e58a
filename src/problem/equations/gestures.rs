//! What the page's buttons and handles do to the text.

use super::algebra::text as written;
use super::expand::Expansion;
use super::lex::{CLOSING, Kind, tokens};
use super::remark::Span;
use crate::problem::InputError;
use crate::problem::expression::Expression;
use crate::problem::keys::Field;
use crate::problem::number::{exact, to_digits};

/// Defines each unknown name.
pub(crate) fn with_sliders(text: &str) -> String {
    let mut lines = String::new();
    for name in Expansion::new(text).unknown_names {
        lines += &format!("{name} = {}\n", u8::from(!matches!(&*name, "t0" | "t_0")));
    }
    with_first(text, &lines)
}

/// Declares each name that is likely to be the missing control.
pub(crate) fn with_controls(text: &str) -> String {
    let names = Expansion::new(text).likely_controls;
    if names.is_empty() {
        text.to_owned()
    } else {
        with_first(text, &format!("control {}\n", names.join(", ")))
    }
}

/// Puts lines after the comments at the top.
fn with_first(text: &str, lines: &str) -> String {
    let comments =
        text.split_inclusive('\n').take_while(|line| line.starts_with('#') && line.ends_with('\n'));
    Span::at(comments.map(str::len).sum()).replaced(text, lines)
}

/// Moves a limit: the entry at `row` of an end or a bound, or one such as `constraints.2.max`.
pub(crate) fn with_limit(
    text: &str,
    key: &str,
    row: Option<usize>,
    value: &str,
) -> Result<String, InputError> {
    let expansion = Expansion::new(text);
    let Some(document) = &expansion.document else { return Err(expansion.mistakes[0].error(text)) };
    let (names, values) = &expansion.symbols;
    let wanted = Expression::parse(value, names).map_err(|why| InputError::new(key, why.message))?;
    let origin = expansion.origins.iter().find(|origin| origin.key == key && origin.row == row);
    let Some(handle) = origin.and_then(|origin| origin.handle.as_ref()) else {
        let [start, end] = &expansion.ends;
        let states = document.get("A").map_or(0, |rows| rows.items().len());
        let (first, sign) = match Field::named(key) {
            Some(Field::X0) => (0, Some(format!("({start}) ="))),
            Some(Field::Xf) => (0, Some(format!("({end}) ="))),
            Some(field @ (Field::XMin | Field::UMin)) => {
                (states * usize::from(field == Field::UMin), Some(" >=".to_owned()))
            }
            Some(field @ (Field::XMax | Field::UMax)) => {
                (states * usize::from(field == Field::UMax), Some(" <=".to_owned()))
            }
            _ => (0, None),
        };
        let (name, sign) = (row.and_then(|row| expansion.variables.get(first + row)).zip(sign))
            .ok_or_else(|| InputError::new(key, "the equations have no such limit."))?;
        return Ok(format!("{}\n{name}{sign} {}\n", text.trim_end(), written(&wanted, names)));
    };
    let (old, new) = (&handle.limit, wanted.folded(values));
    // Limits that move differ by a constant, which any time gives where they are finite.
    let start = document.get("t0").and_then(|time| Expression::parse(&time.as_typed(), names).ok());
    let start = start.map_or(0.0, |time| time.folded(values).at(0.0));
    let time = [start, start + 0.7].into_iter().find(|&t| old.at(t).is_finite()).unwrap_or(start);
    let (change, size) = (handle.gain * (new.at(time) - old.at(time)), (handle.gain * old.at(time)).abs());
    if change == 0.0 {
        return Ok(text.to_owned());
    } else if !change.is_finite() {
        return Err(InputError::new(key, "this limit cannot be moved."));
    } else if let Some((statement, apart)) = &handle.apart {
        return with_limit(&statement.replaced(text, apart), key, row, value);
    } else if handle.value.is_finite() {
        return Ok(handle.side.revalued(text, &exact(rounded(handle.value, change, size))));
    }
    // The side keeps its formula, and the number at its end takes the change.
    let side = handle.side.of(text);
    let (body, last) = match &tokens(side)[..] {
        [.., before, sign, last]
            if sign.is("+-") && (before.is(CLOSING) || !matches!(before.kind, Kind::Sign(_))) =>
        {
            match last.kind {
                Kind::Number(number) => {
                    (side[..sign.span.start].trim_end(), if sign.is("-") { -number } else { number })
                }
                _ => (side, 0.0),
            }
        }
        _ => (side, 0.0),
    };
    let new = match rounded(last, change, size) {
        0.0 => body.to_owned(),
        total => format!("{body} {} {}", if total < 0.0 { '-' } else { '+' }, exact(total.abs())),
    };
    Ok(handle.side.revalued(text, &new))
}

/// The sum, without the rounding error of numbers of this size.
fn rounded(number: f64, change: f64, size: f64) -> f64 {
    let (total, noise) = (number + change, 1e-14 * size.max(number.abs()).max(change.abs()));
    let shortest = (1..17).map(|count| to_digits(total, count)).find(|short| (short - total).abs() <= noise);
    if total.abs() <= noise { 0.0 } else { shortest.unwrap_or(total) }
}
