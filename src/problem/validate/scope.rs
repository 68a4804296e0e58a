//! Which of the data a check has to read.

use crate::problem::When;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scope {
    All,
    /// What can go wrong when a valid problem ends earlier.
    End,
    /// What can go wrong when it ends later.
    Longer,
}

impl Scope {
    /// Whether it takes in data that are read `when`, and that depend on time or do not.
    pub fn covers(self, when: When, varies: bool) -> bool {
        match (self, when) {
            (Self::All, _) => true,
            (_, When::End) | (Self::Longer, When::Always) => varies,
            _ => false,
        }
    }
}
