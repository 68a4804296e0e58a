//! The functions that build a matrix. Each takes its arguments as MATLAB or NumPy does, or refuses them.

use super::grid::{Grid, Rank, check_size};
use super::split::outermost;
use crate::problem::error::quoted;
use crate::problem::json::Json;

pub(super) const WRAPPERS: [&str; 6] = ["array", "asarray", "matrix", "mat", "Matrix", "tensor"];
pub(super) const FILLERS: [&str; 6] = ["eye", "identity", "zeros", "ones", "Inf", "inf"];

/// The parts between the outermost commas. Python allows a comma after the last.
fn arguments(text: &str) -> Vec<&str> {
    let text = text.trim();
    let text = text.strip_suffix(',').unwrap_or(text);
    let ends = outermost(text).filter(|&(_, c)| c == ',').map(|(at, _)| at).chain([text.len()]);
    let mut start = 0;
    ends.map(|end| text[std::mem::replace(&mut start, end + 1)..end].trim()).collect()
}

/// Splits `k=1`.
fn keyword(argument: &str) -> Option<(&str, &str)> {
    let (name, value) = argument.split_once('=')?;
    name.trim().chars().all(char::is_alphabetic).then(|| (name.trim(), value.trim()))
}

pub(super) fn has_keyword(text: &str) -> bool {
    arguments(text).into_iter().any(|argument| keyword(argument).is_some())
}

/// The argument for each of a Python function's parameters, given by position or by name.
pub(super) fn bind<'a, const N: usize>(text: &'a str, parameters: [&str; N]) -> Option<[Option<&'a str>; N]> {
    let mut bound = [None; N];
    for (position, argument) in arguments(text).into_iter().enumerate() {
        let (index, value) = match keyword(argument) {
            Some((name, value)) => (parameters.iter().position(|known| *known == name)?, value),
            None => (position, argument),
        };
        if bound.get_mut(index)?.replace(value).is_some() {
            return None;
        }
    }
    Some(bound)
}

/// One of [`FILLERS`].
pub(super) fn filled(name: &str, text: &str, numpy: bool) -> Result<Grid, String> {
    let is_tuple = text.trim_start().starts_with('(') && text.contains(',');
    let numpy = numpy || is_tuple || name == "identity" || has_keyword(text);
    let filling = if numpy { Filling::numpy(name, text) } else { Filling::matlab(text) };
    let Filling { rank, height, width, offset, dtype } = filling.ok_or_else(|| match name {
        "identity" => "identity takes one whole number, as in np.identity(2).".to_owned(),
        "eye" if numpy => {
            "np.eye takes whole numbers, as in np.eye(2), np.eye(2, 1) or np.eye(2, k=1).".to_owned()
        }
        "zeros" | "ones" if numpy => {
            format!("np.{name} takes one shape in whole numbers, as in np.{name}(2) or np.{name}((2, 1)).")
        }
        _ => format!("{name} takes one or two whole numbers, as in {name}(2) or {name}(2, 1)."),
    })?;
    check_size(height, width)?;
    let entry = |i, j| match name {
        "Inf" | "inf" => "inf".into(),
        "eye" | "identity" => f64::from(is_on_diagonal(i, j, offset)).into(),
        _ => f64::from(name == "ones").into(),
    };
    typed(Grid { rank, ..Grid::from_fn(height, width, &entry) }, dtype)
}

struct Filling<'a> {
    rank: Rank,
    height: usize,
    width: usize,
    offset: isize,
    dtype: Option<&'a str>,
}

impl<'a> Filling<'a> {
    fn matrix(sizes: &[usize]) -> Option<Self> {
        let (&[height @ width] | &[height, width]) = sizes else { return None };
        Some(Self { rank: Rank::Matrix, height, width, offset: 0, dtype: None })
    }

    fn matlab(text: &str) -> Option<Self> {
        Self::matrix(&sizes(text)?)
    }

    fn numpy(name: &str, text: &'a str) -> Option<Self> {
        let (filling, dtype) = match name {
            "eye" => {
                let [height, width, offset, dtype] = bind(text, ["N", "M", "k", "dtype"])?;
                let width = width.filter(|width| *width != "None").or(height);
                let offset = offset.unwrap_or("0").parse().ok()?;
                (Self { offset, ..Self::matrix(&[size(height?)?, size(width?)?])? }, dtype)
            }
            "identity" => {
                let [side, dtype] = bind(text, ["n", "dtype"])?;
                (Self::matrix(&[size(side?)?])?, dtype)
            }
            _ => {
                let [shape, dtype] = bind(text, ["shape", "dtype"])?;
                match sizes(shape?)?[..] {
                    [length] => (Self { rank: Rank::List, ..Self::matrix(&[1, length])? }, dtype),
                    ref sizes => (Self::matrix(sizes)?, dtype),
                }
            }
        };
        // A size in the place of the type is the usual slip: np.zeros(2, 1).
        dtype.is_none_or(|dtype| size(dtype).is_none()).then_some(Self { dtype, ..filling })
    }
}

fn size(text: &str) -> Option<usize> {
    text.parse().ok().filter(|&size| size > 0)
}

/// `2, 1`, `(2, 1)` or `[2 1]`.
fn sizes(text: &str) -> Option<Vec<usize>> {
    let text = text.trim();
    match text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
        Some(list) if !list.contains(',') => list.split_whitespace().map(size).collect(),
        list => {
            let tuple = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
            arguments(list.or(tuple).unwrap_or(text)).into_iter().map(size).collect()
        }
    }
}

fn is_on_diagonal(row: usize, column: usize, offset: isize) -> bool {
    row.checked_add_signed(offset) == Some(column)
}

/// The square matrix with `entries` on the diagonal that lies `offset` above the main one.
pub(super) fn diagonal(entries: &Grid, offset: &str) -> Result<Grid, String> {
    let offset: isize = offset
        .parse()
        .map_err(|_| "the second argument of diag is a whole number, as in diag([1 2], -1).")?;
    let length = entries.length().ok_or(DIAG_OF_A_MATRIX)?;
    let side = length.saturating_add(offset.unsigned_abs());
    check_size(side, side)?;
    let entries = entries.column().rows;
    let entry = |i, j| if is_on_diagonal(i, j, offset) { entries[i.min(j)][0].clone() } else { 0.0.into() };
    Ok(Grid::from_fn(side, side, &entry))
}

pub(super) const DIAG_OF_A_MATRIX: &str = "diag takes one flat list, as in diag([1, 2]), and then perhaps \
    which diagonal it is, as in diag([1, 2], -1).";

/// The grid as NumPy would hold it in this `dtype`.
pub(super) fn typed(mut grid: Grid, dtype: Option<&str>) -> Result<Grid, String> {
    let Some(dtype) = dtype else { return Ok(grid) };
    let held: fn(f64) -> Option<f64> = match dtype.trim_matches(['\'', '"']) {
        "None" | "float" | "float_" | "float64" | "double" | "d" | "f8" | "complex" | "object" => {
            return Ok(grid);
        }
        "float32" | "single" | "f" | "f4" => {
            |value| Some(f64::from(value as f32)).filter(|held| held.is_finite())
        }
        // NumPy would cut off the fraction, which nobody means.
        "int" | "int_" | "int32" | "int64" => |value| (f64::from(value as i32) == value).then_some(value),
        _ => |_| None,
    };
    for entry in grid.rows.iter_mut().flatten() {
        let value = if let Json::Number(value) = entry { held(*value) } else { None };
        *entry = value.map(Json::Number).ok_or_else(|| {
            format!("the type {} may change the entries. Leave it out, or write dtype=float.", quoted(dtype))
        })?;
    }
    Ok(grid)
}
