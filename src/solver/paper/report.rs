//! From the last iteration to a [`Solution`].
//!
//! At a fixed point, Theorem 2's boundary-value problem is β times the maximum principle. So λ = λᴰᴿ/β, and the
//! state multipliers are what the box step clipped, over β.

use super::trajectory::magnitude;
use super::{Breakdown, PaperIteration};
use crate::{Discrete, Method, Multipliers, Series, Solution, Status, Steps};

pub(super) fn solution(iteration: &PaperIteration) -> Solution {
    let PaperIteration { options, grid, prox, .. } = iteration;
    let boxed = iteration.box_step();
    let cost = prox.cost(boxed, grid);
    let costate = mapped(iteration.projection_costate(), &|lambda| lambda / options.beta());
    let density = prox.state_multipliers(&boxed.x, &iteration.reflection().x);
    let node_multipliers = mapped(&density, &|density| grid.step() * density);
    if !(cost + magnitude(costate.as_flat()) + magnitude(node_multipliers.as_flat())).is_finite() {
        let message = "The cost or the costate is too large for floating point. Rescale the problem.";
        return ending(Status::NumericalFailure, message.to_owned(), iteration.residuals());
    }

    let status = if iteration.has_converged() { Status::Solved } else { Status::IterationLimit };
    let controls = boxed.u.width();
    Solution {
        cost: Some(cost),
        t: grid.times(),
        x: boxed.x.clone(),
        u: boxed.u.clone(),
        costate,
        multipliers: Multipliers {
            lower: mapped(&density, &|density| if density < 0.0 { -density } else { 0.0 }),
            upper: mapped(&density, &|density| if density > 0.0 { density } else { 0.0 }),
            point_masses: Vec::new(),
        },
        discrete: Discrete {
            held_controls: Series::from_flat(
                controls,
                boxed.u.as_flat()[..grid.intervals * controls].to_vec(),
            ),
            node_multipliers,
            ..Discrete::default()
        },
        ..ending(status, message(iteration), iteration.residuals())
    }
}

/// A result with the cause and no curves.
pub(super) fn failure(cause: &Breakdown, residuals: &[f64]) -> Solution {
    ending(Status::NumericalFailure, cause.to_string(), residuals)
}

fn ending(status: Status, message: String, residuals: &[f64]) -> Solution {
    Solution {
        status,
        message,
        method: Method::Paper,
        iterations: residuals.len(),
        steps: Steps { douglas_rachford: residuals.len(), ..Steps::default() },
        residuals: residuals.to_vec(),
        ..Solution::default()
    }
}

fn message(iteration: &PaperIteration) -> String {
    let count = iteration.residuals().len();
    let iterations = format!("{count} iteration{}", if count == 1 { "" } else { "s" });
    if iteration.has_converged() {
        return format!("The paper's method converged in {iterations}.");
    }
    let residual = iteration.residuals().last().copied().unwrap_or(0.0);
    let (tolerance, miss) = (iteration.options.tolerance, iteration.projector.miss);
    let mut message = format!(
        "The curves keep the bounds but not yet the dynamics, so their cost is no optimum's. The paper's method \
         reached its cap of {iterations} with a residual of {residual:.1e}, above the tolerance of {tolerance:.1e}."
    );
    if iteration.options.relaxation == 2.0 {
        message += " Peaceman–Rachford can swing for ever where a bound is active; try a relaxation below 2.";
    }
    if miss > tolerance {
        message +=
            &format!(" Rounding in the shooting is about {miss:.0e}, so the tolerance is out of reach.");
    }
    message
}

pub(super) fn mapped(series: &Series, rule: &dyn Fn(f64) -> f64) -> Series {
    Series::from_flat(series.width(), series.as_flat().iter().map(|&value| rule(value)).collect())
}
