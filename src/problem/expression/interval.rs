//! Interval arithmetic: the range of an expression over a stretch of time.
//!
//! It finds the poles and zeros that fall between sample times. Ends are rounded to nearest, not outwards, because
//! the question is what floating-point evaluation can return.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::{Expression, Function, Operator};

/// Bounds on an expression's values, wherever it is defined.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Interval {
    pub low: f64,
    pub high: f64,
    /// Whether a root, a logarithm or a power may have left its domain.
    pub may_be_undefined: bool,
}

impl Interval {
    const EVERYTHING: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY, may_be_undefined: false };

    /// The smallest interval around these values.
    fn around(values: &[f64]) -> Self {
        if values.iter().any(|value| value.is_nan()) {
            return Self::EVERYTHING;
        }
        let low = values.iter().copied().fold(f64::INFINITY, f64::min);
        let high = values.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        Self { low, high, may_be_undefined: false }
    }

    pub fn is_bounded(self) -> bool {
        self.low.is_finite() && self.high.is_finite()
    }

    fn has_zero(self) -> bool {
        self.low <= 0.0 && 0.0 <= self.high
    }

    fn doubted(self, doubt: bool) -> Self {
        Self { may_be_undefined: self.may_be_undefined || doubt, ..self }
    }

    fn non_negative_part(self) -> Self {
        Self::around(&[self.low.max(0.0), self.high.max(0.0)])
    }

    fn magnitude(self) -> Self {
        let nearest = if self.has_zero() { 0.0 } else { self.low.abs() };
        Self::around(&[nearest, self.low.abs(), self.high.abs()])
    }

    /// Whether it holds `phase` plus a multiple of `period`, allowing for π being rounded.
    fn meets(self, phase: f64, period: f64) -> bool {
        let slack = 4.0 * f64::EPSILON * self.low.abs().max(self.high.abs());
        ((self.low - slack - phase) / period).ceil() <= ((self.high + slack - phase) / period).floor()
    }

    fn apply(self, function: Function) -> Self {
        let ends = |x: Self| Self::around(&[function.apply(x.low), function.apply(x.high)]);
        match function {
            Function::Sin | Function::Cos if !self.is_bounded() => Self::EVERYTHING,
            Function::Sin | Function::Cos => {
                let crest = if function == Function::Sin { FRAC_PI_2 } else { 0.0 };
                let Self { low, high, .. } = ends(self);
                let low = if self.meets(crest + PI, TAU) { -1.0 } else { low };
                Self::around(&[low, if self.meets(crest, TAU) { 1.0 } else { high }])
            }
            Function::Tan if self.meets(FRAC_PI_2, PI) => Self::EVERYTHING,
            Function::Log | Function::Sqrt => ends(self.non_negative_part()).doubted(self.low < 0.0),
            Function::Abs | Function::Cosh => ends(self.magnitude()),
            _ => ends(self),
        }
    }

    fn combine(self, operator: Operator, other: Self) -> Self {
        // Each operation is monotone in each operand on the pieces that this is used on.
        let corners = |x: Self, y: Self| {
            let at = |x, y| operator.apply(x, y);
            Self::around(&[at(x.low, y.low), at(x.low, y.high), at(x.high, y.low), at(x.high, y.high)])
        };
        let whole_power = other.low == other.high && other.low.trunc() == other.low;
        match operator {
            Operator::Divide if other.low == 0.0 && other.high > 0.0 => corners(self, other.magnitude()),
            Operator::Divide if other.has_zero() => Self::EVERYTHING,
            Operator::Power if whole_power && (other.low / 2.0).fract() == 0.0 => {
                corners(self.magnitude(), other)
            }
            Operator::Power if whole_power && other.low < 0.0 && self.has_zero() => Self::EVERYTHING,
            Operator::Power if !whole_power => {
                corners(self.non_negative_part(), other).doubted(self.low < 0.0)
            }
            _ => corners(self, other),
        }
    }
}

impl Expression {
    /// Bounds on the values from `start` to `end`. With `steps_at`, each `step` keeps its value at that time.
    pub fn range(&self, start: f64, end: f64, steps_at: Option<f64>) -> Interval {
        match (self, steps_at) {
            (Self::Time, _) => Interval::around(&[start, end]),
            (Self::Unary(Function::Step, _), Some(t)) => Interval::around(&[self.at(t)]),
            (Self::Unary(function, argument), _) => {
                let argument = argument.range(start, end, steps_at);
                argument.apply(*function).doubted(argument.may_be_undefined)
            }
            (Self::Binary(operator, operands), _) => {
                let left = operands[0].range(start, end, steps_at);
                let right = operands[1].range(start, end, steps_at);
                left.combine(*operator, right).doubted(left.may_be_undefined || right.may_be_undefined)
            }
            _ => Interval::around(&[self.at(start)]),
        }
    }
}
