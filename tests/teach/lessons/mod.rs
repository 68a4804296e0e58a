//! What each lesson says, held against the solver. A number that no claim covers fails its step's test.

mod claims;
mod controllability;
mod costate;
mod douglas_rachford;
mod end_conditions;
mod feedback;
mod final_time;
mod first;
mod infeasibility;
mod least_fuel;
mod least_time;
mod mpc;
mod prices;
mod riccati;
mod saturation;
mod shooting;
mod singular_arcs;
mod state_bounds;
mod weights;

use lqsplit::{Problem, Run, Series, Solution, Status, Variable, solve};

use crate::support::peak;

/// The least-energy cart, with these further keys.
fn cart(keys: &str) -> Problem {
    Problem::from_json(&format!(r#"{{"A": "[0 1; 0 0]", "B": [0, 1], "R": 1, {keys}}}"#)).unwrap()
}

fn solved(problem: &Problem) -> Solution {
    let solution = solve(problem);
    assert_eq!(solution.status, Status::Solved, "{}", solution.message);
    solution
}

fn cost(solution: &Solution) -> f64 {
    solution.cost.unwrap()
}

fn duration(solution: &Solution) -> f64 {
    solution.t[solution.t.len() - 1]
}

/// One component against time.
struct Curve(Vec<(f64, f64)>);

impl Curve {
    fn over(times: &[f64], series: &Series, component: usize) -> Self {
        Self(times.iter().copied().zip(series.column(component)).collect())
    }

    fn at(&self, t: f64) -> f64 {
        let after = self.0.partition_point(|&(time, _)| time < t).clamp(1, self.0.len() - 1);
        let [(t0, y0), (t1, y1)] = [self.0[after - 1], self.0[after]];
        y0 + (y1 - y0) * (t - t0) / (t1 - t0)
    }

    fn slope(&self, from: f64, to: f64) -> f64 {
        (self.at(to) - self.at(from)) / (to - from)
    }

    /// Whether the curve is within `tolerance` of `expected` from one time to another.
    fn follows(&self, [from, to]: [f64; 2], tolerance: f64, expected: impl Fn(f64) -> f64) -> bool {
        let inside: Vec<_> = self.0.iter().filter(|(t, _)| (from..=to).contains(t)).collect();
        inside.len() > 1 && peak(inside.iter().map(|&&(t, y)| y - expected(t))) <= tolerance
    }

    fn is_straight(&self, from: f64, to: f64) -> bool {
        self.follows([from, to], 1e-3, |t| self.at(from) + self.slope(from, to) * (t - from))
    }

    /// The time and the value of the lowest point.
    fn lowest(&self) -> (f64, f64) {
        self.0.iter().copied().min_by(|a, b| a.1.total_cmp(&b.1)).unwrap()
    }

    fn highest(&self) -> f64 {
        self.0.iter().map(|point| point.1).fold(f64::MIN, f64::max)
    }
}

fn x(solution: &Solution, state: usize) -> Curve {
    Curve::over(&solution.t, &solution.x, state)
}

fn u(solution: &Solution) -> Curve {
    Curve::over(&solution.t, &solution.u, 0)
}

fn costate(solution: &Solution, state: usize) -> Curve {
    Curve::over(&solution.t, &solution.costate, state)
}

fn switching(solution: &Solution) -> Curve {
    Curve::over(&solution.t, &solution.switching.functions, 0)
}

/// The times at which the control jumps.
fn switches(solution: &Solution) -> Vec<f64> {
    solution.switching.jumps.iter().map(|jump| jump.time).collect()
}

/// The stretches of time on a bound, in order.
fn arcs(solution: &Solution, variable: Variable) -> Vec<[f64; 2]> {
    let active = solution.active_intervals.iter().filter(|active| active.variable == variable);
    let mut arcs: Vec<_> = active.map(|active| [active.start, active.end]).collect();
    arcs.sort_by(|a, b| a[0].total_cmp(&b[0]));
    arcs
}

/// For how long in all the control is on a bound.
fn time_on_bounds(solution: &Solution) -> f64 {
    arcs(solution, Variable::Control).iter().map(|[start, end]| end - start).sum()
}

/// When the cart-pole's pole is first on its side.
fn fall(run: &Run) -> Option<f64> {
    run.x.column(2).position(|angle| angle.abs() > std::f64::consts::FRAC_PI_2).map(|row| run.t[row])
}

/// Whether a run ends with every state at zero, as far as a plot can show.
fn is_home(run: &Run) -> bool {
    peak(run.x[run.t.len() - 1].to_vec()) < 0.03
}
