//! A general constraint, with its parameters substituted.

use super::Coefficient;
use super::keys::Part;

/// min ≤ xᵀx + uᵀu ≤ max.
#[derive(Clone, Debug)]
pub(crate) struct Constraint {
    /// Never empty.
    pub name: String,
    /// n×1.
    pub x: Coefficient,
    /// m×1, and zero unless the constraint holds always.
    pub u: Coefficient,
    /// 1×1. An absent limit is the constant ±∞.
    pub min: Coefficient,
    pub max: Coefficient,
    pub at: When,
}

/// When a constraint holds, or when any of the data are read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum When {
    Always,
    /// From t0 to just before a fixed final time. A free final time may come down to it.
    Time(f64),
    End,
}

impl Constraint {
    pub fn part(&self, part: Part) -> &Coefficient {
        match part {
            Part::X => &self.x,
            Part::U => &self.u,
            Part::Min => &self.min,
            Part::Max => &self.max,
        }
    }
}

impl When {
    /// The one time that is meant, if the final time is `tf`.
    pub fn instant(self, tf: f64) -> Option<f64> {
        match self {
            Self::Always => None,
            Self::Time(time) => Some(time),
            Self::End => Some(tf),
        }
    }
}
