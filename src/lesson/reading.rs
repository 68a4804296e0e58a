//! Readings and conditions: expressions in what the solver found.

use super::subject::Outline;
use crate::Variable;
use crate::problem::error::quoted;
use crate::problem::expression::{Call, Expression, Operator, plain_name};

/// The words that stand for a number without brackets.
const WORDS: [(&str, Term); 4] =
    [("cost", Term::Cost), ("t0", Term::Start), ("tf", Term::End), ("iterations", Term::Iterations)];

/// Each function beside the curves, with an example of its use.
const FUNCTIONS: [(&str, Function, &str); 14] = [
    ("highest", Function::Over(Summary::Highest), "x1"),
    ("lowest", Function::Over(Summary::Lowest), "x1"),
    ("peak", Function::Over(Summary::Peak), "u1"),
    ("integral", Function::Over(Summary::Integral), "u1^2"),
    ("switches", Function::Of(Event::Switches), "u1"),
    ("switch", Function::Of(Event::Switch(0)), "u1, 1"),
    ("reaches", Function::Of(Event::Reaches), "x1"),
    ("leaves", Function::Of(Event::Leaves), "x1"),
    ("on_bound", Function::Of(Event::OnBound), "u1"),
    ("mass", Function::Of(Event::Mass), "x1"),
    ("K", Function::Matrix { is_gain: true }, "1, 2"),
    ("P", Function::Matrix { is_gain: false }, "1, 2"),
    ("pole_re", Function::Pole(0), "1"),
    ("pole_im", Function::Pole(1), "1"),
];

#[derive(Clone, Copy)]
enum Function {
    Over(Summary),
    Of(Event),
    Matrix { is_gain: bool },
    Pole(usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Curve {
    Of(Variable),
    Costate,
    Switching,
    Hamiltonian,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Summary {
    Highest,
    Lowest,
    Peak,
    Integral,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Event {
    Switches,
    Switch(usize),
    Reaches,
    Leaves,
    OnBound,
    Mass,
}

/// What a name or a call in a reading stands for. Indices count from 0.
#[derive(Clone, Debug)]
pub(super) enum Term {
    Parameter(usize),
    /// One of the step's earlier `numbers`.
    Number(usize),
    Cost,
    Start,
    End,
    Iterations,
    /// At each time of a summary.
    Curve(Curve, usize),
    At(Curve, usize, Expression),
    Over(Summary, Expression),
    Event(Event, Variable, usize),
    Matrix {
        is_gain: bool,
        row: usize,
        column: usize,
        time: Option<Expression>,
    },
    /// Its place in the list, and 0 for the real part or 1 for the imaginary.
    Pole(usize, usize),
}

/// An expression whose parameters are indices into `terms`. A term mentions only those before it.
#[derive(Clone, Debug)]
pub(super) struct Reading {
    pub expression: Expression,
    pub terms: Vec<Term>,
}

#[derive(Clone, Debug)]
pub(super) enum Clause {
    Solved,
    Infeasible,
    /// The reading is negative, or zero too unless the comparison is strict.
    Below {
        difference: Reading,
        is_strict: bool,
    },
}

/// The names that a step's readings may use, and what each stands for.
pub(super) struct Scope<'a> {
    outline: &'a Outline,
    names: Vec<String>,
    terms: Vec<Term>,
    functions: Vec<String>,
}

impl<'a> Scope<'a> {
    pub fn new(outline: &'a Outline) -> Self {
        let functions = FUNCTIONS.iter().map(|(name, ..)| (*name).to_owned()).collect();
        let mut scope = Self { outline, names: Vec::new(), terms: Vec::new(), functions };
        for (index, parameter) in outline.parameters.iter().enumerate() {
            scope.add(&parameter.name, Term::Parameter(index));
        }
        for (name, term) in WORDS {
            scope.add(name, term);
        }
        for (stem, curve, count) in [
            ("x", Curve::Of(Variable::State), outline.states),
            ("u", Curve::Of(Variable::Control), outline.controls),
            ("y", Curve::Of(Variable::Constraint), outline.constraints),
            ("lambda", Curve::Costate, outline.states),
            ("switching", Curve::Switching, outline.controls),
            ("hamiltonian", Curve::Hamiltonian, 1),
        ] {
            for index in 0..count {
                let name = if curve == Curve::Hamiltonian {
                    stem.to_owned()
                } else {
                    format!("{stem}{}", index + 1)
                };
                scope.add(&name, Term::Curve(curve, index));
                scope.functions.push(name);
            }
        }
        scope
    }

    /// An earlier meaning of the name hides this one.
    pub fn add(&mut self, name: &str, term: Term) {
        self.names.push(plain_name(name));
        self.terms.push(term);
    }

    pub fn reading(&self, text: &str) -> Result<Reading, String> {
        // Otherwise the comma in K(1,2) is a decimal one.
        let text = text.replace(", ", ",").replace(',', ", ");
        let (expression, calls) =
            Expression::parse_with_calls(&text, &self.names, &self.functions).map_err(|why| why.message)?;
        let mut terms = self.terms.clone();
        for call in calls {
            terms.push(self.term(call, &terms)?);
        }
        Ok(Reading { expression: fixed(expression, &terms)?, terms })
    }

    pub fn condition(&self, text: &str) -> Result<Vec<Clause>, String> {
        let text = text.replace('≤', "<=").replace('≥', ">=");
        let mut clauses = Vec::new();
        for clause in text.split(" and ").map(str::trim) {
            let sides = clause.split_once(['<', '>']).filter(|(_, right)| !right.contains(['<', '>']));
            clauses.push(match (clause, sides) {
                _ if clauses.len() == 8 => return Err("there are too many parts; the limit is 8.".to_owned()),
                ("solved", _) => Clause::Solved,
                ("infeasible", _) => Clause::Infeasible,
                (_, Some((left, right))) => {
                    let (is_strict, right) =
                        (!right.starts_with('='), right.strip_prefix('=').unwrap_or(right));
                    // Each side on its own, so that a mistake quotes what was written.
                    self.reading(left)?;
                    self.reading(right)?;
                    let (below, above) = if clause.contains('<') { (left, right) } else { (right, left) };
                    Clause::Below { difference: self.reading(&format!("({below})-({above})"))?, is_strict }
                }
                _ => {
                    let advice = "Write solved, infeasible, or one comparison, such as peak(u1) <= 3.";
                    return Err(format!("{} is not a condition. {advice}", quoted(clause)));
                }
            });
        }
        Ok(clauses)
    }

    fn term(&self, Call { name, arguments }: Call, terms: &[Term]) -> Result<Term, String> {
        let Some(&(_, function, example)) = FUNCTIONS.iter().find(|(known, ..)| *known == name) else {
            let mut meanings = self.names.iter().zip(terms);
            let curve = meanings.find(|(known, term)| **known == name && matches!(term, Term::Curve(..)));
            return match (curve, &arguments[..]) {
                (Some((_, term)), [Expression::Time]) => Ok(term.clone()),
                (Some((_, &Term::Curve(curve, index))), [time]) => {
                    Ok(Term::At(curve, index, fixed(time.clone(), terms)?))
                }
                _ => Err(format!("{name} takes one time, as in {name}(0.5).")),
            };
        };
        let misuse =
            || format!("write {name} as in {name}({example}), with components that the problem has.");
        let index = |argument: &Expression, count: usize| match *argument {
            Expression::Number(place) if place.fract() == 0.0 && (1.0..=count as f64).contains(&place) => {
                Ok(place as usize - 1)
            }
            _ => Err(misuse()),
        };
        let Outline { states, controls, .. } = *self.outline;
        Ok(match (function, &arguments[..]) {
            (Function::Over(summary), [curve]) => Term::Over(summary, curve.clone()),
            (Function::Of(event), [Expression::Parameter(curve), rest @ ..]) => {
                let Term::Curve(Curve::Of(variable), component) = terms[*curve] else { return Err(misuse()) };
                let event = match (event, variable == Variable::Control, rest) {
                    (Event::Switch(_), true, [which]) => Event::Switch(index(which, usize::MAX)?),
                    (Event::Switches, true, []) | (Event::Mass, false, []) => event,
                    (Event::Reaches | Event::Leaves | Event::OnBound, _, []) => event,
                    _ => return Err(misuse()),
                };
                Term::Event(event, variable, component)
            }
            (Function::Matrix { is_gain }, [row, column, time @ ..]) if time.len() <= 1 => Term::Matrix {
                is_gain,
                row: index(row, if is_gain { controls } else { states })?,
                column: index(column, states)?,
                time: time.first().map(|time| fixed(time.clone(), terms)).transpose()?,
            },
            (Function::Pole(part), [which]) => Term::Pole(index(which, states)?, part),
            _ => return Err(misuse()),
        })
    }
}

/// The expression, if it is one number and not a curve.
fn fixed(expression: Expression, terms: &[Term]) -> Result<Expression, String> {
    if expression.has_time()
        || expression.parameters().iter().any(|&index| matches!(terms[index], Term::Curve(..)))
    {
        return Err(
            "this is a curve, not a number. Give it a time, as in x1(0.5), or write peak(x1).".to_owned()
        );
    }
    Ok(expression)
}

/// The value of an expression at a time, given those of its terms.
pub(super) fn evaluated(expression: &Expression, t: f64, term: &dyn Fn(usize) -> f64) -> f64 {
    match expression {
        Expression::Parameter(index) => term(*index),
        Expression::Unary(function, argument) => function.apply(evaluated(argument, t, term)),
        Expression::Binary(operator, operands) => {
            let (left, right) = (evaluated(&operands[0], t, term), evaluated(&operands[1], t, term));
            let value = operator.apply(left, right);
            // Numbers that agree to the solver's accuracy are equal.
            let cancels =
                matches!(operator, Operator::Add | Operator::Subtract) && value.abs() < 1e-6 * left.abs();
            if cancels { 0.0 } else { value }
        }
        plain => plain.at(t),
    }
}
