//! The values of readings on one problem.

use std::cell::OnceCell;

use super::reading::{Clause, Curve, Event, Reading, Summary, Term, evaluated};
use crate::problem::expression::Expression;
use crate::problem::number::rounded;
use crate::{Gains, Method, Problem, Series, Solution, Status, Variable, gains, solve};

/// A value, or why there is none.
pub(super) type Found = Result<f64, String>;

/// The share of a curve's peak below which its value is the solver's noise.
const NOISE: f64 = 1e-5;

/// Simpson's weights, in twelfths of an interval, at its quarters.
const QUARTERS: [f64; 5] = [1.0, 4.0, 2.0, 4.0, 1.0];

/// A problem, which is solved when a reading first needs that.
pub(super) struct Findings {
    problem: Problem,
    solution: OnceCell<Solution>,
    gains: OnceCell<Result<Gains, String>>,
}

/// One number at each of a list of times.
struct Samples<'a> {
    t: &'a [f64],
    values: Vec<f64>,
    noise: f64,
}

impl Samples<'_> {
    /// At a share of an interval. The straight line is bent as far as both sides agree, so a corner stays one.
    fn within(&self, row: usize, share: f64) -> f64 {
        let Self { t, values, .. } = self;
        let slope = |row: usize| (values[row + 1] - values[row]) / (t[row + 1] - t[row]);
        let bend = |row: usize| (slope(row + 1) - slope(row)) / (t[row + 2] - t[row]);
        let last = t.len().saturating_sub(3);
        let sides = [row.saturating_sub(1).min(last.saturating_sub(1)), row.max(1).min(last)];
        let [left, right] = if last > 0 { sides.map(bend) } else { [0.0; 2] };
        let bend = if left * right > 0.0 { left.abs().min(right.abs()).copysign(left) } else { 0.0 };
        let length = t[row + 1] - t[row];
        values[row] + share * (values[row + 1] - values[row]) - bend * share * (1.0 - share) * length * length
    }

    fn at(&self, time: f64) -> Found {
        let &[first, .., last] = self.t else { return Err("there is no such curve".to_owned()) };
        let slack = 1e-9 * (last - first);
        if !(first - slack..=last + slack).contains(&time) {
            return Err(format!(
                "the time {} is not between {} and {}",
                rounded(time),
                rounded(first),
                rounded(last)
            ));
        }
        let row = self.t.partition_point(|&t| t <= time).clamp(1, self.t.len() - 1) - 1;
        let share = (time - self.t[row]) / (self.t[row + 1] - self.t[row]);
        Ok(denoised(self.within(row, share.clamp(0.0, 1.0)), self.noise))
    }
}

fn denoised(value: f64, noise: f64) -> f64 {
    if value.abs() <= noise { 0.0 } else { value }
}

fn peak(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |peak, value| peak.max(value.abs()))
}

impl Findings {
    pub fn new(problem: Problem) -> Self {
        Self { problem, solution: OnceCell::new(), gains: OnceCell::new() }
    }

    fn solution(&self) -> &Solution {
        self.solution.get_or_init(|| solve(&self.problem))
    }

    pub fn optimum(&self) -> Result<&Solution, String> {
        let solution = self.solution();
        let why = match solution.status {
            Status::Solved => return Ok(solution),
            Status::Infeasible => "the problem is infeasible",
            Status::Unbounded => "the problem is unbounded",
            _ => "the solver did not reach the optimum",
        };
        Err(why.to_owned())
    }

    /// Whether all the clauses hold. `None` if the solver could not tell.
    pub fn satisfy(&self, clauses: &[Clause], numbers: &[Found]) -> Option<bool> {
        let holds = clauses.iter().all(|clause| match clause {
            Clause::Solved => self.solution().status == Status::Solved,
            Clause::Infeasible => self.solution().status == Status::Infeasible,
            Clause::Below { difference, is_strict } => {
                self.value(difference, numbers).is_ok_and(|value| value < 0.0 || (value == 0.0 && !is_strict))
            }
        });
        // Where the paper's method gives out may be the very question.
        let gave_out = self.solution.get().is_some_and(|solution| {
            solution.method != Method::Paper
                && matches!(solution.status, Status::IterationLimit | Status::NumericalFailure)
        });
        (!gave_out).then_some(holds)
    }

    /// `numbers` are the values of the step's earlier ones.
    pub fn value(&self, Reading { expression, terms }: &Reading, numbers: &[Found]) -> Found {
        let mut is_used = vec![false; terms.len()];
        let mark = |expression: &Expression, is_used: &mut [bool]| {
            expression.parameters().into_iter().for_each(|index| is_used[index] = true);
        };
        mark(expression, &mut is_used);
        for (index, term) in terms.iter().enumerate().rev() {
            if let (
                true,
                Term::At(.., inner) | Term::Over(_, inner) | Term::Matrix { time: Some(inner), .. },
            ) = (is_used[index], term)
            {
                mark(inner, &mut is_used);
            }
        }
        let mut values = Vec::new();
        for (term, is_used) in terms.iter().zip(is_used) {
            values.push(if is_used { self.term(term, terms, &values, numbers)? } else { f64::NAN });
        }
        let value = evaluated(expression, 0.0, &|index| values[index]);
        if value.is_finite() { Ok(value) } else { Err("it is not a finite number".to_owned()) }
    }

    fn term(&self, term: &Term, terms: &[Term], values: &[f64], numbers: &[Found]) -> Found {
        let value = |expression| evaluated(expression, 0.0, &|index| values[index]);
        let endless = || Err("the horizon has no end".to_owned());
        match term {
            Term::Parameter(index) => {
                Ok(self.problem.parameters().get(*index).map_or(f64::NAN, |known| known.value))
            }
            Term::Number(index) => numbers[*index].clone(),
            Term::Start => Ok(self.problem.t0),
            Term::End | Term::Over(Summary::Integral, _) if self.problem.is_infinite => endless(),
            Term::End if self.problem.free_time.is_none() => Ok(self.problem.tf),
            Term::End => Ok(self.optimum()?.t.last().copied().unwrap_or(f64::NAN)),
            Term::Cost => {
                let Solution { cost, cost_error, .. } = self.optimum()?;
                let error = cost_error.filter(|_| self.problem.settings.intervals.is_none());
                Ok(denoised(cost.unwrap_or(f64::NAN), error.unwrap_or(0.0)))
            }
            Term::Iterations => Ok(self.optimum()?.iterations as f64),
            Term::Curve(..) => Ok(f64::NAN),
            Term::At(curve, index, time) => self.samples(*curve, *index)?.at(value(time)),
            Term::Over(summary, expression) => self.summary(*summary, expression, terms, values),
            Term::Event(event, variable, index) => self.event(*event, *variable, *index),
            Term::Pole(index, part) => Ok(self.steady()?.poles[*index][*part]),
            Term::Matrix { is_gain, row, column, time: None } => {
                let matrix = if *is_gain { &self.steady()?.k } else { &self.steady()?.p };
                Ok(denoised(matrix[*row][*column], 1e-12 * peak(matrix.as_flat())))
            }
            Term::Matrix { is_gain, row, column, time: Some(time) } => {
                let Gains { t, k, p, .. } = self.gains()?;
                let values: Vec<f64> =
                    if *is_gain { k } else { p }.iter().map(|matrix| matrix[*row][*column]).collect();
                Samples { t, noise: 1e-12 * peak(&values), values }.at(value(time))
            }
        }
    }

    fn samples(&self, curve: Curve, index: usize) -> Result<Samples<'_>, String> {
        let solution = self.optimum()?;
        let hamiltonian = Series::from_flat(1, solution.hamiltonian.clone());
        let series = match curve {
            Curve::Of(Variable::State) => &solution.x,
            Curve::Of(Variable::Control) => &solution.u,
            Curve::Of(Variable::Constraint) => &solution.constraint_values,
            Curve::Costate => &solution.costate,
            Curve::Switching => &solution.switching.functions,
            Curve::Hamiltonian => &hamiltonian,
        };
        let t = &solution.t;
        if series.len() != t.len() || index >= series.width() {
            return Err("this method does not give that curve".to_owned());
        }
        // A curve that is zero throughout has no peak of its own to judge its noise by.
        let others = match curve {
            // Its terms cancel, and each is only as good as the curves.
            Curve::Hamiltonian => 100.0 * solution.cost.unwrap_or(0.0).abs() / (t[t.len() - 1] - t[0]),
            _ => NOISE * peak(series.as_flat()),
        };
        Ok(Samples {
            t,
            values: series.column(index).collect(),
            noise: NOISE * series.peak(index).max(others),
        })
    }

    fn summary(&self, summary: Summary, expression: &Expression, terms: &[Term], values: &[f64]) -> Found {
        let t = &self.optimum()?.t;
        let mut curves = Vec::new();
        for index in expression.parameters() {
            if let Term::Curve(curve, component) = terms[index] {
                curves.push((index, self.samples(curve, component)?));
            }
        }
        let (mut lowest, mut highest, mut integral) = (f64::INFINITY, f64::NEG_INFINITY, 0.0);
        for row in 1..t.len() {
            let length = t[row] - t[row - 1];
            for (quarter, weight) in QUARTERS.into_iter().enumerate() {
                let share = quarter as f64 / 4.0;
                let term = |index: usize| match curves.iter().find(|(known, _)| *known == index) {
                    Some((_, curve)) => denoised(curve.within(row - 1, share), curve.noise),
                    None => values[index],
                };
                let value = evaluated(expression, t[row - 1] + share * length, &term);
                (lowest, highest) = (lowest.min(value), highest.max(value));
                integral += weight * value * length / 12.0;
            }
        }
        let peak = highest.max(-lowest);
        Ok(match summary {
            _ if !integral.is_finite() => f64::NAN,
            Summary::Highest => highest,
            Summary::Lowest => lowest,
            Summary::Peak => peak,
            Summary::Integral => denoised(integral, NOISE * peak * (t[t.len() - 1] - t[0])),
        })
    }

    fn event(&self, event: Event, variable: Variable, index: usize) -> Found {
        let solution = self.optimum()?;
        let mut jumps = solution.switching.jumps.iter().filter(|jump| jump.index == index);
        let (mut first, mut last, mut duration) = (f64::INFINITY, f64::NEG_INFINITY, 0.0);
        for arc in
            solution.active_intervals.iter().filter(|arc| arc.variable == variable && arc.index == index)
        {
            (first, last, duration) =
                (first.min(arc.start), last.max(arc.end), duration + arc.end - arc.start);
        }
        let multipliers = if variable == Variable::State {
            &solution.multipliers
        } else {
            &solution.constraint_multipliers
        };
        match event {
            Event::Switches => Ok(jumps.count() as f64),
            Event::Switch(which) => {
                jumps.nth(which).map(|jump| jump.time).ok_or("there is no such jump".to_owned())
            }
            Event::Reaches | Event::Leaves if first > last => Err("it is never on a bound".to_owned()),
            Event::Reaches => Ok(first),
            Event::Leaves => Ok(last),
            Event::OnBound => Ok(duration),
            Event::Mass => {
                Ok(multipliers.point_masses.iter().filter(|at| at.index == index).map(|at| at.mass).sum())
            }
        }
    }

    fn gains(&self) -> Result<&Gains, String> {
        let found =
            self.gains.get_or_init(|| gains(&self.problem).map_err(|error| error.message().to_owned()));
        found.as_ref().map_err(String::clone)
    }

    fn steady(&self) -> Result<&crate::Steady, String> {
        let Gains { steady, reason, .. } = self.gains()?;
        steady.as_ref().ok_or_else(|| reason.clone().unwrap_or_default())
    }
}
