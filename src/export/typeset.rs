//! The problem as mathematics, in the part of LaTeX that KaTeX also reads. It holds no title and no names.

use crate::Problem;
use crate::problem::expression::{Expression, name_latex, number_latex, plain_name};
use crate::problem::keys::{Field, Role};

/// The most states for which the ends are written out in the statement.
const INLINE_STATES: usize = 4;

/// A problem in pieces that a page can lay out at any width.
pub(crate) struct Typeset {
    /// The integral, and then the terminal term with its `+`, if there is one.
    pub cost: Vec<String>,
    /// The dynamics, the ends and the bounds, one relation each.
    pub constraints: Vec<String>,
    /// One equation for each symbol in those, and then one for each parameter.
    pub data: Vec<String>,
}

impl Typeset {
    pub fn new(problem: &Problem) -> Self {
        let names =
            problem.parameters().iter().map(|parameter| name_latex(&plain_name(&parameter.name))).collect();
        let writer = Writer { problem, names };
        let constraints = [vec![writer.dynamics()], writer.ends(), writer.bounds()].concat();
        Self { cost: writer.cost(), constraints, data: writer.data() }
    }

    /// The cost and the constraints in one `aligned` block.
    pub fn statement(&self) -> String {
        format!(
            "\\begin{{aligned}}\n\\text{{minimise}}\\;\\; & {} \\\\\n\\text{{subject to}}\\;\\; & {}\n\\end{{aligned}}",
            self.cost.join(" \\\\\n& \\quad "),
            self.constraints.join(" \\\\\n& ")
        )
    }
}

struct Writer<'a> {
    problem: &'a Problem,
    /// The parameters' names as LaTeX.
    names: Vec<String>,
}

impl Writer<'_> {
    fn entries(&self, field: Field) -> &[Expression] {
        &self.problem.source.entries[field].entries
    }

    /// Whether a field is anything but zeros as it is written, so that a slider at 0 keeps its term.
    fn has(&self, field: Field) -> bool {
        self.entries(field).iter().any(|entry| *entry != Expression::ZERO)
    }

    fn entry(&self, field: Field, index: usize) -> Option<String> {
        self.problem.entry(field, index).map(|entry| entry.latex(&self.names))
    }

    fn times(&self) -> [String; 2] {
        let entries = &self.problem.source.entries;
        [&entries.t0, &entries.tf].map(|time| time.latex(&self.names))
    }

    /// The terms that `term_of` picks, of the fields that the problem has.
    fn terms(&self, term_of: fn(Role) -> Option<&'static str>, error: &str) -> Vec<String> {
        let present = Field::ALL.iter().filter(|field| field.is_required() || self.has(**field));
        present.filter_map(|field| term_of(field.role())).map(|term| term.replace("{e}", error)).collect()
    }

    fn cost(&self) -> Vec<String> {
        let [t0, tf] = self.times();
        // Not e, which is Euler's number in the data.
        let error = if self.has(Field::XRef) { "\\tilde x" } else { "x" };
        let terms = self.terms(|role| if let Role::Running(term) = role { Some(term) } else { None }, error);
        let running =
            if terms.len() > 1 { format!("\\bigl({}\\bigr)", terms.join(" + ")) } else { terms.concat() };
        let mut lines = vec![format!("\\tfrac12 \\int_{{{t0}}}^{{{tf}}} {running}\\,dt")];
        let at_end = format!("{error}({tf})");
        let terms =
            self.terms(|role| if let Role::Terminal(term) = role { Some(term) } else { None }, &at_end);
        lines.extend(terms.iter().map(|term| format!("+ {term}")));
        lines
    }

    fn dynamics(&self) -> String {
        let terms = self.terms(|role| if let Role::Dynamics(term) = role { Some(term) } else { None }, "");
        format!("\\dot x = {}", terms.join(" + "))
    }

    fn ends(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for (field, time) in [Field::X0, Field::Xf].into_iter().zip(self.times()) {
            let symbol = field.row().symbol;
            let values: Vec<Option<String>> =
                (0..self.problem.states()).map(|i| self.entry(field, i)).collect();
            match values.iter().cloned().collect::<Option<Vec<String>>>() {
                Some(all) if all.len() > INLINE_STATES => lines.push(format!("x({time}) = {symbol}")),
                Some(all) => lines.push(format!("x({time}) = {}", tuple(&all))),
                None if values.iter().all(Option::is_none) => {
                    lines.push(format!("x({time}) \\text{{ free}}"))
                }
                None => {
                    let fixed = |(i, value): (usize, &Option<String>)| {
                        Some(format!("x_{{{}}}({time}) = {}", i + 1, value.as_ref()?))
                    };
                    lines.extend(values.iter().enumerate().filter_map(fixed));
                }
            }
        }
        lines
    }

    /// A line for each run of components that share their bounds.
    fn bounds(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for (min, max) in Field::bounds() {
            let (letter, count) = (min.row().symbol, self.entries(min).len());
            let limits: Vec<_> = (0..count).map(|i| (self.entry(min, i), self.entry(max, i))).collect();
            let mut first = 1;
            for run in limits.chunk_by(|a, b| a == b) {
                let last = first + run.len() - 1;
                let variables = match run.len() {
                    _ if count == 1 => letter.to_string(),
                    1 => format!("{letter}_{{{first}}}"),
                    2 => format!("{letter}_{{{first}}}, {letter}_{{{last}}}"),
                    _ => format!("{letter}_{{{first}}}, \\dots, {letter}_{{{last}}}"),
                };
                lines.extend(match &run[0] {
                    (Some(low), Some(high)) if low == high => Some(format!("{variables} = {low}")),
                    (Some(low), Some(high)) => Some(format!("{low} \\le {variables} \\le {high}")),
                    (Some(low), None) => Some(format!("{variables} \\ge {low}")),
                    (None, Some(high)) => Some(format!("{variables} \\le {high}")),
                    (None, None) => None,
                });
                first = last + 1;
            }
        }
        lines
    }

    fn data(&self) -> Vec<String> {
        let mut data = Vec::new();
        if self.has(Field::XRef) {
            data.push("\\tilde x = x - x_{\\mathrm{ref}}".to_owned());
        }
        let n = self.problem.states();
        for &field in Field::ALL {
            let shown = match field.role() {
                Role::Dynamics(_) | Role::Running(_) | Role::Terminal(_) | Role::Reference => {
                    field.is_required() || self.has(field)
                }
                Role::Start | Role::End => {
                    n > INLINE_STATES && (0..n).all(|i| self.problem.entry(field, i).is_some())
                }
                Role::Lower | Role::Upper => false,
            };
            if shown {
                data.push(format!("{} = {}", field.row().symbol, self.matrix(field)));
            }
        }
        let parameters = self.names.iter().zip(self.problem.parameters());
        data.extend(
            parameters.map(|(name, parameter)| format!("{name} = {}", number_latex(parameter.value))),
        );
        data
    }

    fn matrix(&self, field: Field) -> String {
        let table = &self.problem.source.entries[field];
        let entries: Vec<String> = table.entries.iter().map(|entry| entry.latex(&self.names)).collect();
        if entries.len() == 1 || matches!(field.role(), Role::Start | Role::End) {
            return tuple(&entries);
        }
        if field.is_weight() && table.flat {
            let diagonal: Vec<String> = entries.iter().step_by(table.columns + 1).cloned().collect();
            return match diagonal[0].as_str() {
                "1" if diagonal.iter().all(|entry| entry == "1") => "I".to_owned(),
                first if diagonal.iter().all(|entry| entry == first) && !first.contains(['+', '-']) => {
                    format!("{first}\\,I")
                }
                _ => format!("\\operatorname{{diag}}{}", tuple(&diagonal)),
            };
        }
        let rows: Vec<String> = entries.chunks(table.columns).map(|row| row.join(" & ")).collect();
        format!("\\begin{{bmatrix}} {} \\end{{bmatrix}}", rows.join(" \\\\ "))
    }
}

fn tuple(entries: &[String]) -> String {
    if let [only] = entries { only.clone() } else { format!("\\left({}\\right)", entries.join(", ")) }
}
