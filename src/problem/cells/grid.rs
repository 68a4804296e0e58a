//! A rectangle of entries that have not been parsed yet.

use crate::problem::error::counted;
use crate::problem::json::Json;
use crate::problem::limits::{MAX_CONTROLS, MAX_EXPRESSION_LENGTH, MAX_MATRIX_SIDE, MAX_STATES};

/// How a grid was written, which decides the shapes that it may stand for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Rank {
    /// One entry with no brackets.
    Bare,
    /// One flat list.
    List,
    /// Rows.
    Matrix,
}

/// At least one row, all of one length, which is at least one.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Grid {
    pub rank: Rank,
    pub rows: Vec<Vec<Json>>,
}

impl Grid {
    pub fn new(rank: Rank, rows: Vec<Vec<Json>>) -> Result<Self, String> {
        let width = rows.first().map_or(0, Vec::len);
        if let Some(index) = rows.iter().position(|row| row.len() != width) {
            let found = counted(rows[index].len(), "entry");
            return Err(format!(
                "row {} has {found}, but row 1 has {width}. Make the rows equally long.",
                index + 1
            ));
        }
        if width == 0 {
            return Err("there are no entries.".to_owned());
        }
        check_size(rows.len(), width)?;
        Ok(Self { rank, rows })
    }

    /// Rows of text, where one row is a flat list.
    pub fn from_rows(rows: Vec<Vec<Json>>) -> Result<Self, String> {
        Self::new(if rows.len() == 1 { Rank::List } else { Rank::Matrix }, rows)
    }

    pub fn bare(entry: Json) -> Self {
        Self { rank: Rank::Bare, rows: vec![vec![entry]] }
    }

    pub fn from_fn(height: usize, width: usize, entry: &dyn Fn(usize, usize) -> Json) -> Self {
        Self {
            rank: Rank::Matrix,
            rows: (0..height).map(|i| (0..width).map(|j| entry(i, j)).collect()).collect(),
        }
    }

    /// The numbers of rows and columns.
    pub fn shape(&self) -> (usize, usize) {
        (self.rows.len(), self.rows[0].len())
    }

    /// The number of entries, if they lie in one row or one column.
    pub fn length(&self) -> Option<usize> {
        let (height, width) = self.shape();
        (height == 1 || width == 1).then_some(height * width)
    }

    pub fn transposed(&self) -> Self {
        let (height, width) = self.shape();
        Self::from_fn(width, height, &|i, j| self.rows[j][i].clone())
    }

    /// A row or a column, as a column.
    pub fn column(&self) -> Self {
        if self.rows.len() == 1 { self.transposed() } else { self.clone() }
    }

    /// This grid with another to its right.
    pub fn beside(mut self, other: Self) -> Result<Self, String> {
        if self.rows.len() != other.rows.len() {
            return Err("blocks that stand side by side need the same number of rows.".to_owned());
        }
        for (row, more) in self.rows.iter_mut().zip(other.rows) {
            row.extend(more);
        }
        Self::from_rows(self.rows)
    }

    /// This grid with another below it.
    pub fn above(mut self, other: Self) -> Result<Self, String> {
        self.rows.extend(other.rows);
        Self::new(Rank::Matrix, self.rows)
    }

    /// Each entry with a factor in front, such as `-` or `2*`, and one behind, such as `/m`.
    pub fn scaled(mut self, before: &str, after: &str) -> Result<Self, String> {
        if before.is_empty() && after.is_empty() {
            return Ok(self);
        }
        for entry in self.rows.iter_mut().flatten() {
            let text = entry.as_typed();
            if before.len() + text.len() + after.len() > MAX_EXPRESSION_LENGTH {
                return Err(format!(
                    "an entry is too long; the limit is {MAX_EXPRESSION_LENGTH} characters."
                ));
            }
            let scaled = match (text.as_str(), before.strip_suffix('*'), after.strip_prefix('*')) {
                ("0", ..) | ("null", ..) => continue,
                ("1", Some(factor), _) => format!("{factor}{after}"),
                ("1", None, Some(factor)) => format!("{before}{factor}"),
                _ if text.contains(['+', '-']) => format!("{before}({text}){after}"),
                _ => format!("{before}{text}{after}"),
            };
            *entry = Json::entry(&scaled);
        }
        Ok(self)
    }
}

pub(super) fn check_size(height: usize, width: usize) -> Result<(), String> {
    if height.max(width) > MAX_MATRIX_SIDE {
        return Err(format!(
            "this is too large; the limits are {MAX_STATES} states and {MAX_CONTROLS} controls."
        ));
    }
    Ok(())
}
