//! What dragging a bound or an end point does to the problem.

use serde::Serialize;

use super::axis::round_step;
use super::range::Range;
use super::text::decade;
use crate::Problem;
use crate::problem::keys::{Field, Role};

/// The times at which a time-varying bound is compared with its opposite.
const SAMPLES: usize = 200;

/// A change to the problem's document.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub(crate) enum Edit {
    Parameter {
        name: String,
        value: f64,
    },
    Entry {
        field: &'static str,
        index: usize,
        value: f64,
    },
    #[serde(rename = "entry")]
    Expression {
        field: &'static str,
        index: usize,
        value: String,
    },
}

/// One entry, held at one time, in the problem as it stood when the gesture began.
pub(crate) struct Drag {
    pub problem: Problem,
    pub field: Field,
    pub index: usize,
    pub time: f64,
}

impl Drag {
    /// Only the ends and the bounds have handles.
    pub fn can_hold(field: Field) -> bool {
        matches!(field.role(), Role::Start | Role::End | Role::Lower | Role::Upper)
    }

    fn value(&self) -> f64 {
        self.problem.value(self.field, self.index, self.time)
    }

    /// The edit that brings the entry nearest to `target` in round steps of about `precision`, and the value that
    /// the entry then has. An entry that is given by a parameter moves the parameter.
    pub fn towards(&self, target: f64, precision: f64) -> Option<(Edit, f64)> {
        self.nearest_edit(target, round_step(precision)).filter(|(_, value)| value.is_finite())
    }

    fn nearest_edit(&self, target: f64, step: f64) -> Option<(Edit, f64)> {
        let start = self.value();
        if !((start + target + step).is_finite() && step > 0.0) {
            return None;
        }
        let limits = self.limits();
        if let Some(moved) = self.by_parameter(limits.clamp(target), step, limits) {
            return Some(moved);
        }
        let (field, index) = (self.field.key(), self.index);
        let varies = self.problem.entry(self.field, index).is_some_and(|entry| entry.has_time());
        if !varies {
            let value = if target == start { start } else { limits.clamp(rounded(target, step)) };
            return Some((Edit::Entry { field, index, value }, value));
        }
        let most = |room: f64| (room / step).trunc() * step;
        let shift = Range::new(most(limits.low - start), most(limits.high - start))
            .clamp(rounded(target - start, step));
        let value = shifted(&self.problem.entry_text(self.field, index)?, shift);
        Some((Edit::Expression { field, index, value }, start + shift))
    }

    /// The values that keep the problem well posed: ends within their bounds, and bounds in order.
    fn limits(&self) -> Range {
        let Self { problem, index, .. } = self;
        let horizon = Range::new(problem.t0, problem.tf);
        let value = |field, time| problem.value(field, *index, time);
        let between_bounds = |time| Range::new(value(Field::XMin, time), value(Field::XMax, time));
        let Some((lower, upper)) =
            Field::bounds().find(|&(lower, upper)| [lower, upper].contains(&self.field))
        else {
            return between_bounds(if self.field.role() == Role::Start { horizon.low } else { horizon.high });
        };
        let (opposite, inwards) = if self.field == lower { (upper, 1.0) } else { (lower, -1.0) };
        let mut limit = f64::INFINITY;
        let mut stop_at = |obstacle: Field, time: f64| {
            limit = limit.min(inwards * (value(obstacle, time) + (self.value() - value(self.field, time))));
        };
        for sample in 0..=SAMPLES {
            stop_at(opposite, horizon.at(sample as f64 / SAMPLES as f64));
        }
        if lower == Field::XMin {
            stop_at(Field::X0, horizon.low);
            stop_at(Field::Xf, horizon.high);
        }
        if self.field == lower {
            Range::new(f64::NEG_INFINITY, limit)
        } else {
            Range::new(-limit, f64::INFINITY)
        }
    }

    /// Moves the first parameter on which the entry depends, within its slider's range.
    fn by_parameter(&self, target: f64, step: f64, limits: Range) -> Option<(Edit, f64)> {
        let entry = self.problem.entry(self.field, self.index)?;
        let parameters = self.problem.parameters();
        entry.parameters().into_iter().find_map(|which| {
            let parameter = &parameters[which];
            let slider = Range::new(parameter.min, parameter.max);
            let entry_at = |value: f64| {
                let mut values: Vec<f64> = parameters.iter().map(|parameter| parameter.value).collect();
                values[which] = value;
                entry.folded(&values).at(self.time)
            };
            let (exact, slope) = solve_within(&entry_at, target, parameter.value, slider)?;
            let step = parameter.step.unwrap_or_else(|| round_step(step / slope.abs()));
            let nearest = slider.clamp(rounded(exact, step));
            // Rounding may step over a limit; one step back does not.
            let back = slider.clamp(rounded(nearest + step.copysign(parameter.value - nearest), step));
            let moved = [nearest, back].into_iter().find(|&value| limits.contains(entry_at(value)));
            let value = moved.filter(|_| target != self.value()).unwrap_or(parameter.value);
            Some((Edit::Parameter { name: parameter.name.clone(), value }, entry_at(value)))
        })
    }
}

/// Newton's method for `function(x) = target` within `range`. Returns the best x found and the slope at `start`,
/// or nothing if the function is flat there.
fn solve_within(function: &dyn Fn(f64) -> f64, target: f64, start: f64, range: Range) -> Option<(f64, f64)> {
    let slope_at = |x: f64| {
        let [left, right] = [-1e-6, 1e-6].map(|offset| range.clamp(x + offset * range.span()));
        Some((function(right) - function(left)) / (right - left)).filter(|slope| slope.is_normal())
    };
    let miss = |x: f64| (function(x) - target).abs();
    let mut x = start;
    for _ in 0..20 {
        let Some(slope) = slope_at(x) else { break };
        let change = (target - function(x)) / slope;
        let mut trials = (0..12).map(|halvings| range.clamp(x + change / f64::from(1 << halvings)));
        let Some(better) = trials.find(|&trial| miss(trial) < miss(x)) else { break };
        x = better;
    }
    Some((x, slope_at(start)?))
}

/// The nearest multiple of `step`, as the short decimal that a person would type.
fn rounded(value: f64, step: f64) -> f64 {
    let multiple = (value / step).round() * step;
    // Adding zero turns −0 into 0.
    format!("{multiple:.11e}").parse().unwrap_or(multiple) + 0.0
}

/// `expression + shift`. A constant already at its end is changed, so that repeated drags do not pile up terms.
fn shifted(expression: &str, shift: f64) -> String {
    if shift == 0.0 {
        return expression.to_owned();
    }
    let (body, constant) = split_constant(expression).unwrap_or((expression, 0.0));
    let noise = super::text::ten_to(decade(shift.abs().max(constant.abs())) - 10);
    match rounded(constant + shift, noise) {
        0.0 => body.to_owned(),
        total if total < 0.0 => format!("{body} - {}", -total),
        total => format!("{body} + {total}"),
    }
}

/// Splits `body ± number`, unless the sign belongs to a factor or to an exponent such as that of `1e-3`.
fn split_constant(expression: &str) -> Option<(&str, f64)> {
    let sign = expression.rfind(['+', '-'])?;
    let size = expression[sign + 1..].trim().parse::<f64>().ok().filter(|size| size.is_finite())?;
    let body = expression[..sign].trim_end();
    let ends_a_term = body.ends_with(|last: char| last == ')' || last.is_alphanumeric());
    let is_exponent = expression[..sign].ends_with(['e', 'E']);
    (ends_a_term && !is_exponent)
        .then(|| (body, if expression[sign..].starts_with('-') { -size } else { size }))
}
