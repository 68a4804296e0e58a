//! The ways in which the paper's method cannot go on.

use thiserror::Error;

/// Why the paper's method stopped without an answer.
#[derive(Clone, Debug, PartialEq, Error)]
#[non_exhaustive]
pub enum Breakdown {
    /// The problem was checked for another method, so it may have features that this one lacks.
    #[error("The problem's solver.method is not \"paper\".")]
    OtherMethod,
    /// Algorithm 2 cannot solve for the missing initial costate.
    #[error(
        "The shooting Jacobian is singular: the controls cannot steer the end point in every direction, or \
         barely can. The paper's method needs a controllable system; the default method does not."
    )]
    SingularJacobian,
    /// Rounding errors grew along the shot until it no longer landed on the target.
    #[error(
        "Shooting has lost its digits: an error in the initial costate grows {} over this horizon, so no shot \
         lands on the target. Shorten the horizon or use the default method.",
        growth_in_words(*growth)
    )]
    #[non_exhaustive]
    LostDigits {
        /// The factor by which an error in the initial costate has grown at the final time.
        growth: f64,
    },
    /// The iterates grew without limit.
    #[error(
        "The iterates have diverged. Euler's method gives only an approximate projection; use more intervals, a \
         smaller relaxation or the default method."
    )]
    Diverged,
}

fn growth_in_words(growth: f64) -> String {
    if growth.is_finite() {
        format!("by a factor of {growth:.0e}")
    } else {
        "past the largest floating-point number".to_owned()
    }
}
