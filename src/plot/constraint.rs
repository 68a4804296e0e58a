//! The problem's constraints, as the plots tell them apart.

use crate::problem::expression::Expression;
use crate::problem::keys::Part;
use crate::problem::{Coefficient, Constraint, When};
use crate::{Problem, Side, Variable};

/// A constraint that holds at one time, on one state alone. It is drawn on that state's curve.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Waypoint {
    pub state: usize,
    /// What the state is multiplied by in the constraint.
    pub gain: f64,
}

impl Waypoint {
    pub fn of(constraint: &Constraint) -> Option<Self> {
        let mut states =
            (0..constraint.x.shape().0).filter(|&state| constraint.x.constant(state, 0) != Some(0.0));
        let state = states.next().filter(|_| constraint.at != When::Always && states.next().is_none())?;
        Some(Self { state, gain: constraint.x.constant(state, 0)? })
    }
}

fn part(side: Side) -> Part {
    if side == Side::Lower { Part::Min } else { Part::Max }
}

pub(crate) fn limit(constraint: &Constraint, side: Side) -> &Coefficient {
    constraint.part(part(side))
}

/// One limit of a constraint, with its parameters by index.
pub(crate) fn written_limit(problem: &Problem, index: usize, side: Side) -> Option<&Expression> {
    problem.source.entries.constraints.get(index)?[part(side)].present(0)
}

/// One limit of a constraint, as it was typed.
pub(crate) fn limit_text(problem: &Problem, index: usize, side: Side) -> Option<String> {
    let constraint = problem.source.document.get("constraints")?.items().get(index)?;
    Some(constraint.get(part(side).key())?.as_typed())
}

/// Whether a constraint's limits are written alike, so that they move as one.
pub(crate) fn is_equality(problem: &Problem, index: usize) -> bool {
    let [min, max] = [Side::Lower, Side::Upper].map(|side| written_limit(problem, index, side));
    min.is_some() && min == max
}

/// The vector that holds one limit of a variable, and the row that it is in.
pub(crate) fn limit_of(
    problem: &Problem,
    variable: Variable,
    index: usize,
    side: Side,
) -> (&Coefficient, usize) {
    match (variable, side) {
        (Variable::State, Side::Lower) => (&problem.x_min, index),
        (Variable::State, Side::Upper) => (&problem.x_max, index),
        (Variable::Control, Side::Lower) => (&problem.u_min, index),
        (Variable::Control, Side::Upper) => (&problem.u_max, index),
        (Variable::Constraint, _) => (limit(&problem.constraints[index], side), 0),
    }
}
