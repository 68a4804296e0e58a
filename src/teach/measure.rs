//! A solve weighed against a reference, as in the paper's tables and its study of γ.

use crate::solver::paper::{self, magnitude};
use crate::{Method, Problem, Series, Solution, Status, solve};

/// Where the true costate jumps, every grid is wrong by a share of the jump. So many steps on each side do not count.
const STEPS_AROUND_A_JUMP: f64 = 2.0;

#[derive(Clone, Debug)]
pub struct Measurement {
    pub status: Status,
    pub iterations: usize,
    pub seconds: f64,
    /// `None` when the solve gave no optimum or iterate, or the reference is not solved.
    pub errors: Option<Errors>,
    /// The largest value of a state multiplier's density.
    pub peak: f64,
    /// The state multipliers' total mass.
    pub mass: f64,
}

/// Largest errors over the nodes and the components.
#[derive(Clone, Copy, Debug)]
pub struct Errors {
    pub controls: f64,
    pub states: f64,
    pub costates: f64,
    pub multipliers: f64,
    /// Whether the reference has a point mass, so that `multipliers` is the error in the total mass.
    pub by_mass: bool,
    pub cost: f64,
}

/// Solves by the problem's method. The paper's runs bare, without the check and the second opinion of `solve`.
pub fn measure(problem: &Problem, reference: &Solution, clock: &dyn Fn() -> f64) -> Measurement {
    let start = clock();
    let solution = match problem.settings().method {
        Method::Paper => paper::solve(problem, &mut |_| ()),
        Method::Auto => solve(problem),
    };
    let seconds = clock() - start;
    let multipliers = &solution.multipliers;
    Measurement {
        status: solution.status,
        iterations: solution.iterations,
        seconds,
        errors: errors(&solution, reference),
        peak: magnitude(multipliers.lower.as_flat()).max(magnitude(multipliers.upper.as_flat())),
        mass: mass(&solution),
    }
}

fn errors(solution: &Solution, reference: &Solution) -> Option<Errors> {
    let cost = (solution.cost? - reference.cost.filter(|_| reference.status == Status::Solved)?).abs();
    let reach = STEPS_AROUND_A_JUMP * (solution.t[1] - solution.t[0]);
    let distance = |curves: fn(&Solution) -> &Series, skip: &dyn Fn(f64) -> bool| {
        largest_difference((&solution.t, curves(solution)), (&reference.t, curves(reference)), skip)
    };
    let masses = &reference.multipliers.point_masses;
    let at_mass = |t: f64| masses.iter().any(|mass| (mass.time - t).abs() <= reach);
    let by_mass = !masses.is_empty();
    Some(Errors {
        controls: distance(|of| &of.u, &|_| false),
        states: distance(|of| &of.x, &|_| false),
        costates: distance(|of| &of.costate, &at_mass),
        multipliers: if by_mass {
            (mass(solution) - mass(reference)).abs()
        } else {
            distance(|of| &of.multipliers.lower, &|_| false)
                .max(distance(|of| &of.multipliers.upper, &|_| false))
        },
        by_mass,
        cost,
    })
}

fn mass(solution: &Solution) -> f64 {
    let atoms = [&solution.discrete.node_multipliers, &solution.discrete.inner_multipliers];
    atoms.into_iter().flat_map(Series::as_flat).map(|mass| mass.abs()).sum()
}

type Curves<'a> = (&'a [f64], &'a Series);

/// At the nodes of the first, with the second joined by straight lines.
#[inline(never)]
fn largest_difference((times, values): Curves, (grid, exact): Curves, skip: &dyn Fn(f64) -> bool) -> f64 {
    let (mut largest, mut k) = (0.0f64, 0);
    for (&t, row) in times.iter().zip(values.rows()).filter(|(t, _)| !skip(**t)) {
        while k + 2 < grid.len() && grid[k + 1] < t {
            k += 1;
        }
        let share = (t - grid[k]) / (grid[k + 1] - grid[k]);
        for (i, value) in row.iter().enumerate() {
            largest = largest.max((exact[k][i] + share * (exact[k + 1][i] - exact[k][i]) - value).abs());
        }
    }
    largest
}
