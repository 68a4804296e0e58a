//! Arithmetic on coefficients, which keeps them as short as a person would write them.

use crate::problem::expression::{Expression, Function, Operator};
use crate::problem::json::Json;
use crate::problem::number::{exact, to_digits};

pub(super) const ONE: Expression = Expression::Number(1.0);

pub(super) fn is_zero(value: &Expression) -> bool {
    *value == Expression::ZERO
}

pub(super) fn holds(whole: &Expression, part: &Expression) -> bool {
    let mut found = false;
    whole.walk(&mut |candidate| found |= candidate == part);
    found
}

/// Whether it has no time and no parameter in it.
pub(super) fn is_numeric(value: &Expression) -> bool {
    !value.has_time() && value.parameters().is_empty()
}

/// A number times a product, over a number times a product.
struct Fraction {
    numbers: [f64; 2],
    products: [Option<Expression>; 2],
}

impl Fraction {
    fn of(value: &Expression) -> Self {
        let mut fraction = Self { numbers: [1.0; 2], products: [None, None] };
        fraction.multiply(value, 0);
        fraction
    }

    /// Multiplies the numerator, at level 0, or the denominator.
    fn multiply(&mut self, value: &Expression, level: usize) {
        match value {
            Expression::Number(number) => {
                self.numbers[level] = tidied(self.numbers[level] * number, [self.numbers[level], *number]);
            }
            Expression::Unary(Function::Negate, inner) => {
                self.numbers[0] = -self.numbers[0];
                self.multiply(inner, level);
            }
            Expression::Binary(operator @ (Operator::Multiply | Operator::Divide), operands) => {
                self.multiply(&operands[0], level);
                self.multiply(&operands[1], if *operator == Operator::Divide { 1 - level } else { level });
            }
            _ => {
                let product = self.products[level].take();
                self.products[level] =
                    Some(product.map_or_else(|| value.clone(), |left| times(left, value.clone())));
            }
        }
    }

    fn written(self) -> Expression {
        let Self { numbers: [mut above, mut below], products: [top, bottom] } = self;
        let (ratio, is_number) = (tidied(above / below, [above, below]), top.is_none() && bottom.is_none());
        if is_short(ratio) && (is_number || ratio.fract() == 0.0) || below.abs() == 1.0 {
            (above, below) = (ratio, 1.0);
        }
        if below == 1.0 && (above == 0.0 || is_number) {
            return Expression::Number(above + 0.0);
        }
        let level = |number: f64, product: Option<Expression>| match product {
            Some(product) if number.abs() == 1.0 => product,
            Some(product) => times(Expression::Number(number.abs()), product),
            None => Expression::Number(number.abs()),
        };
        let size = match level(below, bottom) {
            ONE => level(above, top),
            bottom => Expression::binary(Operator::Divide, level(above, top), bottom),
        };
        if (above < 0.0) == (below < 0.0) { size } else { Expression::unary(Function::Negate, size) }
    }
}

fn times(left: Expression, right: Expression) -> Expression {
    Expression::binary(Operator::Multiply, left, right)
}

fn is_short(value: f64) -> bool {
    value.is_finite() && to_digits(value, 8) == value
}

/// 0.3 for 0.1 + 0.2: short decimals that give a short decimal but for rounding, give it exactly.
fn tidied(result: f64, operands: [f64; 2]) -> f64 {
    if result.fract() == 0.0 || operands.contains(&1.0) {
        return result;
    }
    let rounded = to_digits(result, 15);
    if is_short(rounded) && operands.into_iter().all(is_short) { rounded } else { result }
}

pub(super) fn product(left: &Expression, right: &Expression) -> Expression {
    let mut fraction = Fraction::of(left);
    fraction.multiply(right, 0);
    fraction.written()
}

pub(super) fn quotient(left: &Expression, right: &Expression) -> Expression {
    let mut fraction = Fraction::of(left);
    fraction.multiply(right, 1);
    fraction.written()
}

pub(super) fn scaled(value: &Expression, factor: f64) -> Expression {
    product(value, &Expression::Number(factor))
}

pub(super) fn negated(value: &Expression) -> Expression {
    scaled(value, -1.0)
}

/// Whether it is written with a minus in front.
pub(super) fn is_negative(value: &Expression) -> bool {
    matches!(value, Expression::Number(..0.0) | Expression::Unary(Function::Negate, _))
}

pub(super) fn sum(left: &Expression, right: &Expression) -> Expression {
    match (left, right) {
        _ if is_zero(left) => right.clone(),
        _ if is_zero(right) => left.clone(),
        (Expression::Number(a), Expression::Number(b)) => Expression::Number(tidied(a + b, [*a, *b])),
        _ if *left == negated(right) => Expression::ZERO,
        _ if is_negative(right) => left.minus(&negated(right)),
        _ => Expression::binary(Operator::Add, left.clone(), right.clone()),
    }
}

pub(super) fn difference(left: &Expression, right: &Expression) -> Expression {
    sum(left, &negated(right))
}

/// The expression, simplified, with `new` in each place of `old`.
pub(super) fn substituted(value: &Expression, old: &Expression, new: &Expression) -> Expression {
    let inner = |part| substituted(part, old, new);
    match value {
        _ if value == old => new.clone(),
        Expression::Unary(Function::Negate, argument) => negated(&inner(argument)),
        Expression::Unary(function, argument) => Expression::unary(*function, inner(argument)),
        Expression::Binary(operator, operands) => {
            let (left, right) = (inner(&operands[0]), inner(&operands[1]));
            match operator {
                Operator::Add => sum(&left, &right),
                Operator::Subtract => difference(&left, &right),
                Operator::Multiply => product(&left, &right),
                Operator::Divide => quotient(&left, &right),
                _ => Expression::binary(*operator, left, right),
            }
        }
        _ => value.clone(),
    }
}

/// The value at one time.
pub(super) fn at_time(value: &Expression, time: &Expression) -> Expression {
    substituted(value, &Expression::Time, time)
}

/// As an entry of a document.
pub(super) fn entry(value: &Expression, names: &[String]) -> Json {
    if let Expression::Number(number) = value { (*number).into() } else { Json::Text(text(value, names)) }
}

/// As text that both equations and entries read.
pub(super) fn text(value: &Expression, names: &[String]) -> String {
    let inner = |part, needed| operand(part, needed, names);
    match value {
        Expression::Number(number) => exact(*number),
        Expression::Pi => "pi".to_owned(),
        Expression::E => "e".to_owned(),
        Expression::Time => "t".to_owned(),
        Expression::Parameter(index) => names[*index].clone(),
        Expression::Unary(Function::Negate, argument) => format!("-{}", inner(argument, PRODUCT)),
        Expression::Unary(function, argument) => format!("{}({})", function.name(), inner(argument, 0)),
        Expression::Binary(operator, operands) => {
            let (name, sign, needed) = match operator {
                Operator::Add => ("", " + ", [0, SUM]),
                Operator::Subtract => ("", " - ", [0, PRODUCT]),
                Operator::Multiply => ("", "*", [PRODUCT, PRODUCT]),
                Operator::Divide => ("", "/", [PRODUCT, POWER]),
                Operator::Power => ("", "^", [ATOM, ATOM]),
                Operator::Min => ("min", ", ", [0, 0]),
                Operator::Max => ("max", ", ", [0, 0]),
            };
            let both = inner(&operands[0], needed[0]) + sign + &inner(&operands[1], needed[1]);
            if name.is_empty() { both } else { format!("{name}({both})") }
        }
    }
}

// How tightly an operation binds. A leading minus is below them all.
const SUM: u8 = 1;
pub(super) const PRODUCT: u8 = 2;
const POWER: u8 = 3;
const ATOM: u8 = 4;

/// The text, in brackets unless it binds at least so tightly.
pub(super) fn operand(value: &Expression, needed: u8, names: &[String]) -> String {
    let binding = match value {
        _ if is_negative(value) => 0,
        Expression::Binary(Operator::Add | Operator::Subtract, _) => SUM,
        Expression::Binary(Operator::Multiply | Operator::Divide, _) => PRODUCT,
        Expression::Binary(Operator::Power, _) => POWER,
        _ => ATOM,
    };
    let text = text(value, names);
    if binding < needed { format!("({text})") } else { text }
}
