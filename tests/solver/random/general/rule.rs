//! The rule by which the result of a general problem is right or wrong.
//!
//! Optima need not be unique, so curves are never compared with Clarabel's. A result is optimal if its own control is
//! admissible and has the cost that Clarabel finds.

use std::ops::Range;

use lqsplit::{Problem, Solution, Status, solve};

use super::problem::General;
use super::replay::replay;
use super::{fixed_time, least_time, oracle};

/// A share of the sum of the magnitudes of the cost's terms, since these may be negative or cancel.
const COST: f64 = 1e-6;
/// The share of that sum which may be in doubt, for Clarabel's answer to count.
pub const ORACLE: f64 = 1e-7;
/// Shares of the peaks.
const STATES: f64 = 1e-4;
const CONSTRAINTS: f64 = 1e-3;
/// A least time has to be infeasible when shorter by this share, and feasible when longer.
pub const TIME: f64 = 1e-3;
/// Where Clarabel has no answer or another one, its mesh may be to blame, so it starts again from a finer one.
const FIRST_MESHES: [usize; 3] = [24, 96, 384];

/// Why a seed is not confirmed.
enum Outcome {
    /// Solved; the replay agrees, and Clarabel has no accurate answer.
    Unconfirmed,
    /// Built infeasible, and called so.
    Infeasible,
    Wrong(String),
    Unfinished(String),
}

/// The lists hold seeds.
#[derive(Debug, Default)]
pub struct Counts {
    /// Solved; the replay and Clarabel agree.
    pub confirmed: usize,
    pub unconfirmed: Vec<u64>,
    pub infeasible: usize,
    pub wrong: Vec<u64>,
    pub unfinished: Vec<u64>,
}

pub fn compare_fixed_time(seeds: Range<u64>) -> Counts {
    count(seeds, |seed| {
        let problem = fixed_time::draw(seed);
        judge_cost(&problem, &optimum(&problem, fixed_time::is_built_infeasible(seed))?)
    })
}

pub fn compare_least_time(seeds: Range<u64>) -> Counts {
    count(seeds, |seed| {
        let problem = least_time::draw(seed);
        let solution = optimum(&problem, false)?;
        judge_time(problem, &solution)
    })
}

fn count(seeds: Range<u64>, judge: fn(u64) -> Result<(), Outcome>) -> Counts {
    let mut counts = Counts::default();
    for seed in seeds {
        let panicked = |_| Err(Outcome::Wrong("it panics".into()));
        match std::panic::catch_unwind(|| judge(seed)).unwrap_or_else(panicked) {
            Ok(()) => counts.confirmed += 1,
            Err(Outcome::Infeasible) => counts.infeasible += 1,
            Err(Outcome::Unconfirmed) => {
                println!("{seed} is unconfirmed: Clarabel has no accurate answer");
                counts.unconfirmed.push(seed);
            }
            Err(Outcome::Wrong(reason)) => {
                println!("{seed} is wrong: {reason}");
                counts.wrong.push(seed);
            }
            Err(Outcome::Unfinished(reason)) => {
                println!("{seed} is unfinished: {reason}");
                counts.unfinished.push(seed);
            }
        }
    }
    println!("{counts:?}");
    counts
}

/// The result, if it claims an optimum of a problem that has one.
fn optimum(problem: &General, is_infeasible: bool) -> Result<Solution, Outcome> {
    let read = Problem::from_json(&problem.to_json().to_string());
    let solution = solve(&read.map_err(|error| Outcome::Wrong(format!("it is refused. {error}")))?);
    match (solution.status, is_infeasible) {
        (Status::Solved, false) => Ok(solution),
        (Status::Infeasible, true) => Err(Outcome::Infeasible),
        (Status::Solved | Status::Infeasible | Status::Unbounded, _) => Err(Outcome::Wrong(solution.message)),
        _ => Err(Outcome::Unfinished(solution.message)),
    }
}

fn within(what: &str, error: f64, limit: f64) -> Result<(), Outcome> {
    match error.abs() <= limit {
        true => Ok(()),
        false => Err(Outcome::Wrong(format!("{what} by {error:.1e}, over {limit:.1e}"))),
    }
}

/// Gives the result's cost, and the error that it is allowed.
fn judge_replay(problem: &General, solution: &Solution) -> Result<[f64; 2], Outcome> {
    let (units, replay) = (&problem.base.units, replay(problem, solution));
    let [cost, cost_error] = [solution.cost, solution.cost_error].map(|value| value.unwrap() / units.cost);
    // Only a warning excuses a cost that is off by more than the aim.
    let allowed =
        (COST * replay.cost.scale()).max(if solution.warnings.is_empty() { 0.0 } else { cost_error });
    within(
        "the final time differs",
        solution.t.last().unwrap() / units.time / problem.base.horizon - 1.0,
        1e-12,
    )?;
    within("the control's own cost differs", replay.cost.total - cost, allowed)?;
    within("the control's own states differ", replay.state_error, STATES)?;
    within("a constraint is missed", replay.excess, CONSTRAINTS)?;
    Ok([cost, allowed])
}

fn judge_cost(problem: &General, solution: &Solution) -> Result<(), Outcome> {
    let [cost, allowed] = judge_replay(problem, solution)?;
    let answers = FIRST_MESHES.into_iter().filter_map(|intervals| oracle::solve(problem, intervals, ORACLE));
    first_agreement(
        answers.map(|answer| within("Clarabel's cost differs", answer.cost - cost, allowed + answer.doubt)),
    )
}

fn judge_time(mut problem: General, solution: &Solution) -> Result<(), Outcome> {
    let least = solution.t.last().unwrap() / problem.base.units.time;
    problem.base.horizon = least;
    judge_replay(&problem, solution)?;
    let [shorter, longer] = [(1.0 - TIME, "feasible"), (1.0 + TIME, "infeasible")].map(|(factor, fault)| {
        problem.base.horizon = factor * least;
        first_agreement(feasibility(&problem).map(|is_feasible| match is_feasible == (factor > 1.0) {
            true => Ok(()),
            false => Err(Outcome::Wrong(format!("Clarabel finds {factor} of the time {fault}"))),
        }))
    });
    if matches!(longer, Err(Outcome::Wrong(_))) { longer } else { shorter.and(longer) }
}

/// Clarabel's opinions on whether a problem is feasible, from ever finer meshes. One counts only if the least miss is
/// well clear of its doubt.
pub fn feasibility(problem: &General) -> impl Iterator<Item = bool> + use<> {
    let least_miss = problem.least_miss();
    FIRST_MESHES.into_iter().zip([1e-5, 1e-6, 1e-7]).filter_map(move |(intervals, accuracy)| {
        let miss = oracle::solve(&least_miss, intervals, accuracy)?.cost - 1.0;
        (miss.abs() > 5.0 * accuracy).then_some(miss < 0.0)
    })
}

/// Failing that, the last disagreement.
fn first_agreement(verdicts: impl Iterator<Item = Result<(), Outcome>>) -> Result<(), Outcome> {
    let mut last = Outcome::Unconfirmed;
    for verdict in verdicts {
        let Err(outcome) = verdict else { return Ok(()) };
        last = outcome;
    }
    Err(last)
}
