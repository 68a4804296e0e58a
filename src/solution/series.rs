//! A vector that changes with time, stored flat.

use std::ops::Range;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

use crate::linalg::larger;

/// One row for each time and one column for each component. In JSON it is a list of rows.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Series {
    width: usize,
    values: Vec<f64>,
}

impl Series {
    pub(crate) fn zeros(rows: usize, width: usize) -> Self {
        Self { width, values: vec![0.0; rows * width] }
    }

    /// Takes `values` row by row.
    pub(crate) fn from_flat(width: usize, values: Vec<f64>) -> Self {
        Self { width, values }
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.values.len().checked_div(self.width).unwrap_or(0)
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    /// The number of components in a row.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The rows, in order of time.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[f64]> + Clone {
        self.values.chunks_exact(self.width.max(1))
    }

    /// One component at every time.
    pub fn column(&self, component: usize) -> impl ExactSizeIterator<Item = f64> + Clone {
        self.rows().map(move |row| row[component])
    }

    /// Some components of the first `rows` rows.
    pub(crate) fn columns(&self, range: Range<usize>, rows: usize) -> Self {
        let mut values = Vec::with_capacity(rows * range.len());
        self.rows().take(rows).for_each(|row| values.extend(row[range.clone()].iter().copied()));
        Self { width: range.len(), values }
    }

    /// The least and the greatest value of one component in the first `rows` rows. NaN is passed over.
    pub(crate) fn extremes(&self, component: usize, rows: usize) -> (f64, f64) {
        self.column(component).take(rows).fold((f64::INFINITY, f64::NEG_INFINITY), |(least, most), value| {
            (if value < least { value } else { least }, if value > most { value } else { most })
        })
    }

    pub(crate) fn peaks(&self) -> Vec<f64> {
        // A row is too short to vectorise, so they are taken eight at a time.
        let mut block = Self::zeros(8, self.width);
        for rows in self.values.chunks(block.values.len().max(1)) {
            block.values.iter_mut().zip(rows).for_each(|(peak, value)| *peak = larger(*peak, value.abs()));
        }
        (0..self.width).map(|component| block.peak(component)).collect()
    }

    pub(crate) fn is_finite(&self) -> bool {
        // Without an early exit the loop vectorises.
        self.values.iter().fold(true, |all, value| all & (value.abs() < f64::INFINITY))
    }

    /// The largest magnitude of one component.
    pub(crate) fn peak(&self, component: usize) -> f64 {
        self.column(component).fold(0.0, |peak, value| larger(peak, value.abs()))
    }

    /// All values, row by row.
    pub fn as_flat(&self) -> &[f64] {
        &self.values
    }

    pub(crate) fn as_flat_mut(&mut self) -> &mut [f64] {
        &mut self.values
    }
}

impl std::ops::Index<usize> for Series {
    type Output = [f64];

    #[inline]
    fn index(&self, row: usize) -> &[f64] {
        &self.values[row * self.width..][..self.width]
    }
}

impl std::ops::IndexMut<usize> for Series {
    #[inline]
    fn index_mut(&mut self, row: usize) -> &mut [f64] {
        &mut self.values[row * self.width..][..self.width]
    }
}

impl Serialize for Series {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.rows())
    }
}

impl<'de> Deserialize<'de> for Series {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let rows = Vec::<Vec<f64>>::deserialize(deserializer)?;
        let width = rows.first().map_or(0, Vec::len);
        if rows.iter().any(|row| row.len() != width) {
            return Err(D::Error::custom("the rows differ in length"));
        }
        Ok(Self { width, values: rows.concat() })
    }
}
