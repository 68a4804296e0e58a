//! Matrices and vectors as people paste them: from MATLAB, NumPy, LaTeX and spreadsheets.
//!
//! Some text has two readings, such as `0,5 1,5`. The shape that the field needs decides between them, and where
//! it cannot, the text is refused.

mod code;
mod grid;
mod split;
mod tables;

pub(crate) use grid::{Grid, Rank};

use super::expression::{Expression, plain_text};
use super::json::Json;
use super::limits::MAX_TEXT_BYTES;
use code::Reader;

const AMBIGUOUS_COMMAS: &str = "the commas could be decimal commas or could separate entries. Write decimals with \
    a point, and put a space after each comma that separates.";

/// Reads a matrix or a vector. When no reading `fits`, the usual one is returned, for the caller to refuse.
pub(crate) fn read(text: &str, fits: &dyn Fn(&Grid) -> bool) -> Result<Grid, String> {
    if text.len() > MAX_TEXT_BYTES {
        return Err("the text is too long.".to_owned());
    }
    let numpy = ["np.", "numpy.", "array("].iter().any(|sign| text.contains(sign));
    let plain = plain_text(&text.replace("\r\n", "\n")).replace('\r', "\n");
    let body = without_assignment(&plain);
    if body.contains("\\begin") {
        return tables::latex(body);
    }
    let cells = tables::spreadsheet(body);
    if let Some(Ok(grid)) = &cells
        && fits(grid)
    {
        return Ok(grid.clone());
    }
    let source = without_comments(body)?;
    let mut read = tables::printed(&source).unwrap_or_else(|| read_code(&source, numpy, fits));
    // One value with blank cells around it is not a value for every component.
    let blank_cells = plain.starts_with('\n') || plain.ends_with("\n\n") || plain.contains('\t');
    if let Ok(grid) = &mut read
        && grid.rank == Rank::Bare
        && blank_cells
        && body.len() == plain.len()
    {
        grid.rank = Rank::List;
    }
    // Tabs may also be mere indentation, but only if that reading fits.
    match cells {
        Some(cells) if !read.as_ref().is_ok_and(fits) => cells,
        _ => read,
    }
}

fn read_code(source: &str, numpy: bool, fits: &dyn Fn(&Grid) -> bool) -> Result<Grid, String> {
    let source = source.trim().trim_end_matches(';');
    let mut reader = Reader::new(numpy);
    let usual = reader.read(source);
    let usual_fits = usual.as_ref().is_ok_and(fits);
    let bracketed = source.contains(['[', '(', '{']);

    if reader.commas.between_digits && !numpy {
        // In brackets, commas used evenly mean what they mean in MATLAB and Python.
        let conventional = bracketed && !reader.commas.beside_other_separators;
        let one_row = usual.as_ref().is_ok_and(|grid| grid.rows.len() == 1);
        let decimal = Reader::new(numpy).with_decimal_commas().read(source).ok().filter(fits);
        match decimal {
            Some(_) if conventional && (usual_fits || one_row) => {}
            Some(_) if usual_fits => return Err(AMBIGUOUS_COMMAS.to_owned()),
            Some(grid) => return Ok(grid),
            None => {}
        }
    }
    if usual_fits {
        return usual;
    }
    // NumPy breaks a long vector into lines.
    let wrapped =
        source.lines().next().is_some_and(|line| line.len() >= 55 || line.trim_end().ends_with(','));
    if wrapped && let Some(grid) = Reader::new(numpy).with_wrapped_lines().read(source).ok().filter(fits) {
        return Ok(grid);
    }
    // Where one entry is all that fits, spaces separate nothing: "2 pi", "1 000".
    let whole = Grid { rank: Rank::List, rows: vec![vec![Json::entry(source)]] };
    if could_be_one_entry(source) && fits(&whole) {
        return Ok(usual.ok().filter(|grid| grid.rank == Rank::Matrix).unwrap_or(whole));
    }
    usual
}

fn could_be_one_entry(text: &str) -> bool {
    if text.contains(['[', ';', '\n']) || text.contains(", ") || text.contains(" -") {
        return false;
    }
    // The parameters are not known here. Text that is no expression is better refused as a matrix.
    !text.contains([' ', '('])
        || Expression::parse(text, &[]).err().is_none_or(|why| why.unknown_name.is_some())
}

/// The text after `A =`.
fn without_assignment(text: &str) -> &str {
    let Some((name, value)) = text.split_once('=') else { return text };
    let name =
        name.trim().trim_start_matches("\\[").trim_start_matches(['$', '>', ' ']).trim_end_matches("(t)");
    let in_name = |c: char| c.is_alphanumeric() || "_\\{}.".contains(c);
    let is_name =
        !name.starts_with(|c: char| c.is_ascii_digit()) && name.trim_end_matches("(0)").chars().all(in_name);
    if is_name { value } else { text }
}

/// Drops comments, and joins the lines that MATLAB's `...` continues.
fn without_comments(text: &str) -> Result<String, String> {
    let mut kept = String::new();
    for line in text.split('\n') {
        // "5%" and a spreadsheet's "#N/A" are not comments.
        let last_letter = line.rfind(char::is_alphabetic).unwrap_or(0);
        let is_comment = |&(at, sign): &(usize, &str)| {
            let (before, after) = (&line[..at], &line[at + 1..]);
            at < last_letter
                && !before.ends_with(|c: char| c.is_alphanumeric())
                && (sign == "%" || after.starts_with(' '))
        };
        let line = line.match_indices(['%', '#']).find(is_comment).map_or(line, |(at, _)| &line[..at]);
        match line.trim_end().strip_suffix("...") {
            Some(continued) => kept.extend([continued, " "]),
            None => kept.extend([line, "\n"]),
        }
    }
    if kept.contains("...") || kept.contains(['…', '⋮', '⋯']) || kept.ends_with(' ') {
        return Err("the dots stand for entries that were left out. Write every entry.".to_owned());
    }
    Ok(kept)
}
