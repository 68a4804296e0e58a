//! Expressions in time and the parameters.

mod interval;
mod latex;
mod lex;
mod parse;
mod spelling;

pub(crate) use latex::{name_latex, number_latex};
pub(crate) use parse::{Call, Unreadable};
pub(crate) use spelling::{
    check_powers, check_reductions, continues_name, greek_name, is_invisible, is_name, plain_character,
    plain_code, plain_name, plain_text, starts_name,
};

/// A parsed entry.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Expression {
    Number(f64),
    Pi,
    E,
    Time,
    /// An index into the problem's parameters.
    Parameter(usize),
    Unary(Function, Box<Expression>),
    Binary(Operator, Box<[Expression; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Function {
    Negate,
    Sin,
    Cos,
    Tan,
    Exp,
    Log,
    Sqrt,
    Tanh,
    Sinh,
    Cosh,
    Abs,
    Step,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Min,
    Max,
}

impl Function {
    /// The first name of each is the one that is typeset.
    const NAMES: [(&str, Self); 12] = [
        ("sin", Self::Sin),
        ("cos", Self::Cos),
        ("tan", Self::Tan),
        ("exp", Self::Exp),
        ("log", Self::Log),
        ("ln", Self::Log),
        ("sqrt", Self::Sqrt),
        ("tanh", Self::Tanh),
        ("sinh", Self::Sinh),
        ("cosh", Self::Cosh),
        ("abs", Self::Abs),
        ("step", Self::Step),
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::NAMES.iter().find(|(known, _)| *known == name).map(|&(_, function)| function)
    }

    /// Empty for the minus sign.
    pub fn name(self) -> &'static str {
        Self::NAMES.iter().find(|(_, known)| *known == self).map_or("", |(name, _)| name)
    }

    pub fn apply(self, x: f64) -> f64 {
        match self {
            Self::Negate => -x,
            Self::Sin => libm::sin(x),
            Self::Cos => libm::cos(x),
            Self::Tan => libm::tan(x),
            Self::Exp => libm::exp(x),
            Self::Log => libm::log(x),
            Self::Sqrt => x.sqrt(),
            Self::Tanh => libm::tanh(x),
            Self::Sinh => libm::sinh(x),
            Self::Cosh => libm::cosh(x),
            Self::Abs => x.abs(),
            Self::Step if x.is_nan() => x,
            Self::Step => f64::from(x >= 0.0),
        }
    }
}

impl Operator {
    pub fn apply(self, x: f64, y: f64) -> f64 {
        match self {
            Self::Add => x + y,
            Self::Subtract => x - y,
            Self::Multiply => x * y,
            Self::Divide => x / y,
            // The operations below would hide an undefined operand.
            _ if x.is_nan() || y.is_nan() => f64::NAN,
            Self::Power if y == 2.0 => x * x,
            Self::Power => libm::pow(x, y),
            Self::Min if x <= y => x,
            Self::Max if x >= y => x,
            Self::Min | Self::Max => y,
        }
    }
}

impl Expression {
    pub const ZERO: Self = Self::Number(0.0);

    pub fn unary(function: Function, argument: Self) -> Self {
        Self::Unary(function, Box::new(argument))
    }

    pub fn binary(operator: Operator, left: Self, right: Self) -> Self {
        Self::Binary(operator, Box::new([left, right]))
    }

    /// `self − other`.
    pub fn minus(&self, other: &Self) -> Self {
        Self::binary(Operator::Subtract, self.clone(), other.clone())
    }

    /// Whether a parameter may not have this name.
    pub fn is_reserved(name: &str) -> bool {
        matches!(name, "t" | "pi" | "e" | "min" | "max")
            || Function::named(name).is_some()
            || Self::infinity(name).is_some()
    }

    /// The value of text that spells a signed infinity.
    pub fn infinity(text: &str) -> Option<f64> {
        let text: String = plain_text(text).split_whitespace().collect();
        let word = text.strip_prefix(['-', '+']).unwrap_or(&text).to_ascii_lowercase();
        let sign = if text.starts_with('-') { -1.0 } else { 1.0 };
        let spellings = ["inf", "infinity", "infty", "∞", "float('inf')", "float(\"inf\")"];
        spellings.contains(&word.as_str()).then_some(sign * f64::INFINITY)
    }

    /// The expression with the parameters' values put in, and every part without `t` reduced to a number.
    pub fn folded(&self, parameters: &[f64]) -> Self {
        match self {
            Self::Number(_) | Self::Pi | Self::E => Self::Number(self.at(0.0)),
            Self::Time => Self::Time,
            Self::Parameter(index) => Self::Number(parameters[*index]),
            Self::Unary(function, argument) => match argument.folded(parameters) {
                Self::Number(x) => Self::Number(function.apply(x)),
                argument => Self::unary(*function, argument),
            },
            Self::Binary(operator, operands) => {
                match (operands[0].folded(parameters), operands[1].folded(parameters)) {
                    (Self::Number(x), Self::Number(y)) => Self::Number(operator.apply(x, y)),
                    (left, right) => Self::binary(*operator, left, right),
                }
            }
        }
    }

    /// The expression with `time` in the place of `t`.
    pub fn with_time(&self, time: &Self) -> Self {
        match self {
            Self::Time => time.clone(),
            Self::Unary(function, argument) => Self::unary(*function, argument.with_time(time)),
            Self::Binary(operator, operands) => {
                Self::binary(*operator, operands[0].with_time(time), operands[1].with_time(time))
            }
            _ => self.clone(),
        }
    }

    /// The value at time `t`. Parameters must have been folded in.
    pub fn at(&self, t: f64) -> f64 {
        match self {
            Self::Number(value) => *value,
            Self::Pi => std::f64::consts::PI,
            Self::E => std::f64::consts::E,
            Self::Time => t,
            Self::Parameter(_) => f64::NAN,
            Self::Unary(function, argument) => function.apply(argument.at(t)),
            Self::Binary(operator, operands) => operator.apply(operands[0].at(t), operands[1].at(t)),
        }
    }

    /// Calls `visit` on the expression and on each of its parts.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        visit(self);
        match self {
            Self::Unary(_, argument) => argument.walk(visit),
            Self::Binary(_, operands) => operands.iter().for_each(|operand| operand.walk(visit)),
            _ => {}
        }
    }

    /// The number of numbers, names and operations in it.
    pub fn size(&self) -> usize {
        let mut size = 0;
        self.walk(&mut |_| size += 1);
        size
    }

    pub fn has_time(&self) -> bool {
        let mut found = false;
        self.walk(&mut |part| found |= matches!(part, Self::Time));
        found
    }

    /// The parameters that it mentions, each once.
    pub fn parameters(&self) -> Vec<usize> {
        let mut found = Vec::new();
        self.walk(&mut |part| match part {
            Self::Parameter(index) if !found.contains(index) => found.push(*index),
            _ => {}
        });
        found
    }
}
