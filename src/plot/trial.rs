//! A problem whose final time is free, solved with that time fixed.

use serde::{Deserialize, Serialize};

use crate::{Problem, Status, solve};

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Trial {
    pub time: f64,
    pub status: Status,
    pub cost: Option<f64>,
}

impl Trial {
    /// A time at which the problem cannot even be posed counts as a failure.
    pub fn run(problem: &Problem, time: f64) -> Self {
        let mut document = problem.source.document.clone();
        *document.slot("tf") = time.into();
        let solution = Problem::from_document(document).map(|fixed| solve(&fixed)).unwrap_or_default();
        Self { time, status: solution.status, cost: solution.cost }
    }
}
