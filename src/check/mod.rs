//! Optimality and infeasibility, measured from the problem and the result alone. Shares no code with the solvers.
//!
//! The conditions are those of the maximum principle, integrated over each interval of the result's grid. They say
//! that the result is optimal on that grid; how far the grid is from the continuous problem is `cost_error`.

mod certificate;
mod equations;
mod flow;
mod interval;
mod pointwise;
mod sizes;
#[cfg(test)]
mod tests;

use crate::size_class::in_size_class;
use crate::{Certificate, Check, Condition, Method, Problem, Solution};
use certificate::margin;
use equations::measure;
use sizes::{Sizes, relative, worst};

const TOLERANCE: f64 = 1e-6;
/// The paper's ε is the user's to choose, and its Euler steps are less accurate than this anyway.
const PAPER_TOLERANCE: f64 = 1e-3;
/// A certificate's margin has to stand clear of the rounding in its own sum.
const LEAST_MARGIN: f64 = 1e-10;

/// Measures every optimality condition. A result with no trajectory has none, and does not pass.
pub(crate) fn optimality(problem: &Problem, solution: &Solution) -> Check {
    let Some(cost) = solution.cost.filter(|_| solution.t.len() > 1) else { return Check::default() };
    let (costate, tolerance) = match solution.method {
        Method::Auto => (&solution.discrete.costate, TOLERANCE),
        Method::Paper => (&solution.costate, PAPER_TOLERANCE),
    };
    let sizes = Sizes::new(problem, solution, costate);
    let equations =
        in_size_class!(problem.states(), problem.controls(), measure(problem, solution, costate, &sizes));
    let (complementarity, bounds_gap) = pointwise::complementarity(problem, solution, &sizes);
    let gap = (cost - equations.cost + equations.gap + bounds_gap).abs();
    // The other residuals are relative to peaks, which can hide an error where a growing state is still small.
    let gap_terms = cost.abs() + 1e-3 * equations.work + sizes.cost_rounding / tolerance;
    let residuals = [
        ("dynamics", equations.dynamics),
        ("end_points", pointwise::end_points(problem, solution, &sizes)),
        ("bounds", pointwise::bounds(problem, solution, &sizes)),
        ("adjoint", worst(equations.adjoint, pointwise::shown_costate(solution, costate, &sizes))),
        ("transversality", equations.transversality),
        ("control_law", worst(equations.control_law, pointwise::shown_controls(problem, solution, &sizes))),
        ("complementarity", worst(complementarity, pointwise::shown_multipliers(solution, &sizes))),
        ("duality_gap", relative(gap, gap_terms)),
    ];
    let conditions = residuals.map(|(name, residual)| Condition {
        name: name.into(),
        // JSON has no NaN or infinity.
        residual: if residual.is_finite() { residual } else { f64::MAX },
        tolerance,
        passed: residual <= tolerance,
    });
    Check {
        passed: conditions.iter().all(|condition| condition.passed),
        conditions: conditions.into(),
        duality_gap: gap.is_finite().then_some(gap),
    }
}

/// The margin by which a certificate separates the dynamics from the constraints, or `None` if it does not.
pub(crate) fn separation(problem: &Problem, closest: &Solution, certificate: &Certificate) -> Option<f64> {
    let margin = in_size_class!(problem.states(), problem.controls(), margin(problem, closest, certificate));
    (margin > LEAST_MARGIN).then_some(margin)
}
