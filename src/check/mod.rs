//! Optimality and infeasibility, measured from the problem and the result alone. With the solvers it shares only the
//! problem's data and the linear algebra.
//!
//! The conditions are those of the maximum principle, integrated over each interval of the result's mesh. They say
//! that the result is optimal on that mesh; how far the mesh is from the continuous problem is `cost_error`.

mod bounds;
mod certificate;
mod equations;
mod flow;
mod interval;
mod shown;
mod sizes;
mod system;
#[cfg(test)]
mod tests;

use crate::linalg::larger;
use crate::problem::timeline::Timeline;
use crate::{Certificate, Check, Condition, Method, Problem, Solution};
use bounds::Bounds;
use sizes::{Sizes, relative};

const TOLERANCE: f64 = 1e-6;
/// The paper's ε is the user's to choose, and its Euler steps are less accurate than this anyway.
const PAPER_TOLERANCE: f64 = 1e-3;
/// A certificate's margin has to stand clear of the rounding in its own sum.
const LEAST_MARGIN: f64 = 1e-10;

/// Measures every optimality condition. A result with no trajectory has none, and does not pass.
pub(crate) fn optimality(problem: &Problem, timeline: &Timeline, solution: &Solution) -> Check {
    optimality_and_breaches(problem, timeline, solution).0
}

/// The same, and the intervals inside which a bound is broken.
pub(crate) fn optimality_and_breaches(
    problem: &Problem,
    timeline: &Timeline,
    solution: &Solution,
) -> (Check, Vec<usize>) {
    let Some(cost) = solution.cost.filter(|_| solution.t.len() > 1) else { return Default::default() };
    let (costate, tolerance) = match solution.method {
        Method::Auto => (&solution.discrete.costate, TOLERANCE),
        Method::Paper => (&solution.costate, PAPER_TOLERANCE),
    };
    let sizes = Sizes::new(problem, solution, costate);
    let mut bounds = Bounds::new(problem, timeline, solution, &sizes);
    let equations = equations::measure(problem, timeline, solution, costate, &sizes, &mut bounds);
    let (shown_costates, shown_multipliers) = shown::costates_and_multipliers(solution, &sizes);
    let shown_multipliers = larger(shown_multipliers, shown::arcs(problem, solution, &sizes));
    let gap = (cost - equations.cost + equations.gap + bounds.gap()).abs();
    let residuals = [
        ("dynamics", equations.dynamics),
        ("end_points", bounds.end_points()),
        ("bounds", bounds.excess),
        ("adjoint", larger(equations.adjoint, shown_costates)),
        ("transversality", equations.transversality),
        ("control_law", larger(equations.control_law, shown::controls(problem, timeline, solution, &sizes))),
        ("complementarity", larger(bounds.complementarity(), shown_multipliers)),
        ("duality_gap", relative(gap, cost.abs() + sizes.cost_rounding / tolerance)),
    ];
    let conditions = residuals.map(|(name, residual)| Condition {
        name: name.into(),
        // JSON has no NaN or infinity.
        residual: if residual.is_finite() { residual } else { f64::MAX },
        tolerance,
        passed: residual <= tolerance,
    });
    let check = Check {
        passed: conditions.iter().all(|condition| condition.passed),
        conditions: conditions.into(),
        duality_gap: gap.is_finite().then_some(gap),
    };
    (check, bounds.breaches.into_iter().filter(|&(_, excess)| excess > tolerance).map(|(k, _)| k).collect())
}

/// The margin by which a certificate separates the dynamics from the constraints. If it does not, the intervals in
/// which a finer mesh could mend that.
pub(crate) fn separation(
    problem: &Problem,
    timeline: &Timeline,
    closest: &Solution,
    certificate: &Certificate,
) -> Result<f64, Vec<usize>> {
    let (margin, switches) = certificate::margin(problem, timeline, closest, certificate);
    if margin > LEAST_MARGIN { Ok(margin) } else { Err(switches) }
}
