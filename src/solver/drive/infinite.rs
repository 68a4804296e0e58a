//! An infinite horizon: a finite one that ends in the Riccati weight, lengthened until the feedback without bounds
//! keeps every bound from its end on. The finite problem asks less than the infinite one, so its optimum is then exact.

use super::endings::failure;
use crate::linalg::{dot, larger};
use crate::problem::number::to_digits;
use crate::problem::{Coefficient, Constraint, When};
use crate::solver::qp::stall::StallCounter;
use crate::solver::regulator::hold::Hold;
use crate::solver::regulator::limits::Limit;
use crate::solver::regulator::steady::Regulator;
use crate::solver::regulator::tail::{self, Path, Tail};
use crate::solver::report::words::{bound_name, figure, listed};
use crate::solver::tuning::{MOST_LENGTHENINGS, SETTLED, SETTLING_TIME_CONSTANTS, TAIL_BREACH};
use crate::{InfiniteHorizon, Problem, Series, Settings, Side, Solution, Status, Variable};

type Bound = (Variable, usize, Side);

pub(super) fn solve(problem: &Problem, solve_finite: &mut dyn FnMut(&Problem) -> Solution) -> Solution {
    let tail = match finite_tail(problem) {
        Ok(tail) => tail,
        Err(ending) => return *ending,
    };
    let free = tail.path(&problem.x0);
    let swings: Vec<f64> = (0..free.values.width()).map(|i| free.swing(i)).collect();
    if let Some(ending) = rest_out_of_bounds(problem, &tail, &free, &swings) {
        return ending;
    }
    let holds = if breach(problem, &free, 0, &swings, TAIL_BREACH).is_some() {
        Hold::all(problem)
    } else {
        Vec::new()
    };
    let is_fixed = !problem.is_start_free.contains(&true);
    if let Some(hold) = holds.iter().find(|hold| is_fixed && hold.is_on_the_edge(&problem.x0, free.end())) {
        let mode = hold.mode.name(problem);
        return no_finite_cost(&format!(
            "It takes all that the controls have to hold {mode}, so that never comes back."
        ));
    }
    let mut length = natural_length(problem, &tail);
    if let Some(lost) = holds.iter().find(|hold| hold.is_lost(&problem.x0) && problem.switch_times.is_empty())
    {
        // Any horizon proves it, and a short one shows it best.
        length = length.min(4.0 / lost.mode.pole[0]);
    }
    let mut stall = StallCounter::new(2);
    for _ in 0..MOST_LENGTHENINGS {
        let mut finite = tail.closing(problem, problem.t0 + rounded_up(length));
        finite.constraints.extend(holds.iter().map(|hold| as_constraint(problem, hold)));
        let settings = Settings { intervals: None, ..problem.settings.clone() };
        let solution = solve_finite(&Problem { settings, ..finite.clone() });
        match (solution.status, bound_at_rest(problem, &free, &swings)) {
            (Status::Solved, _) => {}
            (Status::NumericalFailure, Some(bound)) => return stuck(problem, bound, finite.tf),
            _ => return without_holds(problem, &holds, solution),
        }
        let rest = tail.path(&solution.x[solution.t.len() - 1]);
        let sizes = sizes(&solution, &rest);
        let margins: Vec<f64> = sizes.iter().map(|size| 2.0 * SETTLED * size).collect();
        let unsettled = rest.settling_time(&margins).min(longest_wait(&tail));
        if breach(problem, &rest, 0, &sizes, TAIL_BREACH).is_some() {
            // With room around the steady state, more time helps in the end. Without, it may never.
            let is_stuck = stall.has_stalled_at(tail.cost_to_go(&rest.values[0]));
            if let Some(bound) = bound_at_rest(problem, &rest, &sizes).filter(|_| is_stuck) {
                return stuck(problem, bound, finite.tf);
            }
            length += length.max(unsettled);
        } else if unsettled > 0.0
            && length < last_contact(problem, &solution) - problem.t0 + longest_wait(&tail)
        {
            length += unsettled.max(0.2 * length);
        } else {
            let solution =
                if problem.settings.intervals.is_some() { solve_finite(&finite) } else { solution };
            return concluded(problem, &tail, &rest, without_holds(problem, &holds, solution));
        }
    }
    failure(format!(
        "The state has not settled within its bounds by t = {}. It may be that no admissible control has a finite cost.",
        figure(problem.t0 + 0.5 * length)
    ))
}

/// The feedback and the cost to go without bounds, or the result if that cost is not finite.
pub(crate) fn finite_tail(problem: &Problem) -> Result<Tail, Box<Solution>> {
    let n = problem.states();
    let start = (0..n).map(|i| problem.x0[i] - problem.x_ref.at(i, 0, problem.t0)).collect();
    let mut starts = vec![start, tail::drift(problem)];
    starts.extend(
        (0..n).filter(|&i| problem.is_start_free[i]).map(|i| (0..n).map(|j| f64::from(i == j)).collect()),
    );
    let regulator = Regulator::for_starts(problem, &starts).map_err(|mode| {
        let cause = format!(
            "No control moves {}, which does not die out and which the cost sees.",
            mode.name(problem)
        );
        if starts.len() > 2 {
            failure(format!("{cause} Fix the start of those states."))
        } else {
            no_finite_cost(&cause)
        }
    })?;
    if !regulator.check.passed {
        return Err(failure("The Riccati equation is too ill-conditioned for double precision.").into());
    }
    let tail = Tail::new(problem, regulator);
    let ending = match tail.rate {
        0.0 => return Ok(tail),
        rate if rate > 0.0 => no_finite_cost(&format!(
            "The plant cannot rest for free: its best steady state costs {} in each unit of time. Measure the states \
             and controls from that steady state, or give the problem a final time.",
            figure(rate)
        )),
        _ => failure(
            "The linear costs can pay for ever, so there is no finite optimum. Give the problem a final time.",
        ),
    };
    Err(ending.into())
}

fn stuck(problem: &Problem, (variable, index, side): Bound, time: f64) -> Solution {
    failure(format!(
        "The state has not come to rest by t = {}, and could only do so on {}. It may be that no admissible control has a \
         finite cost.",
        figure(time),
        bound_name(problem, variable, index, side)
    ))
}

fn no_finite_cost(cause: &str) -> Solution {
    let message = format!("No admissible control has a finite cost. {cause}");
    Solution { status: Status::Infeasible, message, ..Solution::default() }
}

/// The time that the feedback without bounds takes to settle, from the start and after the last waypoint.
pub(crate) fn natural_length(problem: &Problem, tail: &Tail) -> f64 {
    let path = tail.path(&problem.x0);
    let margin = |i: usize| SETTLED * path.swing(i) + 1e-12 * path.values.peak(i);
    let settling = path.settling_time(&(0..path.values.width()).map(margin).collect::<Vec<f64>>());
    let waiting = if settling > 0.0 { settling.min(longest_wait(tail)) } else { longest_wait(tail) };
    problem.switch_times.last().map_or(0.0, |last| last - problem.t0) + waiting
}

/// A state that drifts for free never settles, and is not waited for.
fn longest_wait(tail: &Tail) -> f64 {
    SETTLING_TIME_CONSTANTS / tail.regulator.slowest_decay().unwrap_or(1.0)
}

/// To two digits.
pub(crate) fn rounded_up(length: f64) -> f64 {
    to_digits(1.05 * length, 2)
}

/// Every control with a finite cost leads to one steady state, if the closed loop is stable.
fn rest_out_of_bounds(problem: &Problem, tail: &Tail, free: &Path, sizes: &[f64]) -> Option<Solution> {
    let decay = tail.regulator.poles.last().map(|pole| -pole[0]).filter(|&decay| decay > 0.0)?;
    let last = free.t.len() - 1;
    // A barely damped path may have been cut short.
    (libm::exp(-decay * free.t[last]) < 0.01 * TAIL_BREACH).then_some(())?;
    let (variable, index, side) = breach(problem, free, last, sizes, TAIL_BREACH)?;
    let bound = bound_name(problem, variable, index, side);
    Some(no_finite_cost(&format!("The only steady state that costs nothing breaks {bound}.")))
}

/// A bound that the path breaks from one of its rows on, by more than this share of the sizes of its terms.
fn breach(problem: &Problem, path: &Path, from: usize, sizes: &[f64], share: f64) -> Option<Bound> {
    Limit::all(problem).into_iter().filter(|limit| limit.when == When::Always).find_map(|limit| {
        let (factors, [least, most]) = limit.at(problem, problem.t0);
        let size: f64 =
            (0..factors.len()).map(|i| factors[i].abs() * (sizes[i] + 1e-7 * path.end()[i].abs())).sum();
        path.values.rows().skip(from).find_map(|row| {
            let value = dot(&factors, row);
            let side = if least - value > value - most { Side::Lower } else { Side::Upper };
            (larger(least - value, value - most) > share * size).then_some((
                limit.variable,
                limit.index,
                side,
            ))
        })
    })
}

/// A bound on which the path ends.
fn bound_at_rest(problem: &Problem, path: &Path, sizes: &[f64]) -> Option<Bound> {
    breach(problem, path, path.t.len() - 1, sizes, -TAIL_BREACH)
}

/// How far each state and control gets from where it comes to rest.
fn sizes(solution: &Solution, rest: &Path) -> Vec<f64> {
    let size = |i: usize| {
        let (series, column) =
            i.checked_sub(solution.x.width()).map_or((&solution.x, i), |j| (&solution.u, j));
        let (least, most) = series.extremes(column, solution.t.len());
        (most - rest.end()[i]).max(rest.end()[i] - least).max(rest.swing(i)) + 1e-9 * rest.end()[i].abs()
    };
    (0..rest.values.width()).map(size).collect()
}

/// The last time at which a bound or a waypoint has a say.
fn last_contact(problem: &Problem, solution: &Solution) -> f64 {
    solution.active_intervals.iter().map(|interval| interval.end).fold(problem.t0, f64::max)
}

fn as_constraint(problem: &Problem, hold: &Hold) -> Constraint {
    let [min, max] = hold.limits.map(|limit| Coefficient::of_numbers(1, &[limit]));
    let [x, u] =
        [&hold.row, &vec![0.0; problem.controls()]].map(|factors| Coefficient::of_numbers(1, factors));
    Constraint { name: "what the controls can bring back".to_owned(), x, u, min, max, at: When::End }
}

/// The result in the problem's own terms, without the constraints that were added at the end.
fn without_holds(problem: &Problem, holds: &[Hold], mut solution: Solution) -> Solution {
    if holds.is_empty() {
        return solution;
    }
    let count = problem.constraints.len();
    let is_own = |variable: Variable, index: usize| variable != Variable::Constraint || index < count;
    let narrow = |series: &mut Series, width: usize| *series = series.columns(0..width, series.len());
    let Solution { constraint_values, constraint_multipliers: multipliers, discrete, .. } = &mut solution;
    for series in [constraint_values, &mut multipliers.lower, &mut multipliers.upper] {
        narrow(series, count);
    }
    narrow(&mut discrete.constraint_multipliers, 3 * count);
    multipliers.point_masses.retain(|mass| mass.index < count);
    solution.active_intervals.retain(|interval| is_own(interval.variable, interval.index));
    let Some(why) = &mut solution.infeasibility else { return solution };
    let atoms = &mut why.certificate.constraint_multipliers;
    let pull = |place: usize| (0..3).map(|part| atoms.peak(3 * (count + place) + part)).sum::<f64>();
    let hardest =
        (0..holds.len()).filter(|&place| pull(place) > 0.0).max_by(|&a, &b| pull(a).total_cmp(&pull(b)));
    narrow(atoms, 3 * count);
    why.conflicts.retain(|conflict| is_own(conflict.variable, conflict.index));
    let on_controls = why.conflicts.iter().all(|conflict| conflict.variable == Variable::Control);
    let mut bounds: Vec<String> = why
        .conflicts
        .iter()
        .map(|conflict| bound_name(problem, conflict.variable, conflict.index, conflict.side))
        .collect();
    bounds.dedup();
    if let Some(place) = hardest {
        let (mode, bounds) = (holds[place].mode.name(problem), listed(&bounds));
        solution.message =
            match (on_controls, bounds.is_empty()) {
                (_, true) => no_finite_cost(&format!("Within the bounds, {mode} runs away.")).message,
                (true, _) => no_finite_cost(&format!(
                    "Within the bounds, {mode} runs away. To hold it, the closest trajectory breaks {bounds}."
                ))
                .message,
                _ => format!("No trajectory keeps the bounds for ever. The closest one breaks {bounds}."),
            };
    }
    solution
}

fn concluded(problem: &Problem, tail: &Tail, rest: &Path, mut solution: Solution) -> Solution {
    if solution.status != Status::Solved {
        return solution;
    }
    let sizes = sizes(&solution, rest);
    let is_missed =
        |&i: &usize| problem.xf[i].is_some_and(|end| (rest.end()[i] - end).abs() > 1e-6 * sizes[i]);
    if let Some(i) = (0..problem.states()).find(is_missed) {
        return failure(format!(
            "Nothing in the cost brings {} to its end point, so a slower control always costs less. Give that state a \
             weight, or the problem a final time.",
            problem.state_names[i]
        ));
    }
    let (contact, end) = (last_contact(problem, &solution), solution.t[solution.t.len() - 1]);
    let is_on_a_bound =
        contact == end || (contact > problem.t0 && bound_at_rest(problem, rest, &sizes).is_some());
    let takeover = (!is_on_a_bound).then_some(contact);
    solution.message += &match takeover {
        None => " The state comes to rest on a bound.".to_owned(),
        Some(time) if time == problem.t0 => " Plain LQR is optimal throughout.".to_owned(),
        Some(time) => format!(" From t = {} on, plain LQR is optimal.", figure(time)),
    };
    let held = tail.regulator.held.iter().filter(|mode| mode.states.iter().all(|&i| problem.xf[i].is_none()));
    solution.warnings.extend(held.map(|mode| {
        format!(
            "The cost does not see {}, and would be lower if that ran away. This is the best control that holds it.",
            mode.name(problem)
        )
    }));
    solution.check.conditions.push(tail.regulator.check.clone());
    let tail_cost = tail.cost_to_go(&solution.x[solution.t.len() - 1]);
    Solution { infinite_horizon: Some(InfiniteHorizon { takeover, tail_cost }), ..solution }
}
