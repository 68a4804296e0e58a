//! The problem as a LaTeX document.

use super::Typeset;
use crate::Problem;
use crate::problem::document::default_name;
use crate::problem::expression::{greek_name, name_latex};
use crate::problem::limits::MAX_STATES;

impl Problem {
    /// The problem as a LaTeX document that needs only `amsmath`.
    pub fn to_latex(&self) -> String {
        let typeset = Typeset::new(self);
        let (statement, data) = (typeset.statement(), &typeset.data);
        let mut parts = vec![format!(
            "\\documentclass{{article}}\n\\usepackage{{amsmath}}\n\\setcounter{{MaxMatrixCols}}{{{MAX_STATES}}}\n\
             \\allowdisplaybreaks\n\\begin{{document}}"
        )];
        if !self.title().is_empty() {
            parts.push(format!("\\section*{{{}}}", escaped(self.title())));
        }
        if !self.description().is_empty() {
            parts.push(escaped(self.description()));
        }
        let (matrices, parameters) = data.split_at(data.len() - self.parameters().len());
        let mut lines = matrices.to_vec();
        lines.extend(parameters.chunks(4).map(|line| line.join(", \\quad ")));
        parts.push(format!(
            "\\[\n{statement}\n\\]\nwith\n\\begin{{gather*}}\n{}\n\\end{{gather*}}",
            lines.join(" \\\\\n")
        ));

        let mut meanings = Vec::new();
        for (letter, names) in [('x', &self.state_names), ('u', &self.control_names)] {
            let named =
                names.iter().enumerate().filter(|&(index, name)| *name != default_name(letter, index));
            meanings.extend(
                named.map(|(index, name)| format!("${letter}_{{{}}}$: {}", index + 1, escaped(name))),
            );
        }
        if !meanings.is_empty() {
            parts.push(meanings.join("; ") + ".");
        }
        parts.push("\\end{document}\n".to_owned());
        parts.join("\n\n")
    }
}

/// The user's text, such that LaTeX prints it and obeys none of it.
fn escaped(text: &str) -> String {
    let mut out = String::new();
    for c in text.chars() {
        let letter = c.to_string();
        let replacement = match c {
            '\\' => "\\textbackslash{}".to_owned(),
            '^' => "\\textasciicircum{}".to_owned(),
            '~' => "\\textasciitilde{}".to_owned(),
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
            // pdfLaTeX's text fonts lack these.
            '<' | '>' | '|' => format!("${c}$"),
            '−' => "$-$".to_owned(),
            '√' => "$\\surd$".to_owned(),
            '≤' => "$\\le$".to_owned(),
            '≥' => "$\\ge$".to_owned(),
            '∞' => "$\\infty$".to_owned(),
            '₀'..='₉' => format!("$_{}$", u32::from(c) - u32::from('₀')),
            _ if greek_name(&letter).is_some() => format!("${}$", name_latex(&letter)),
            _ => letter,
        };
        out.push_str(&replacement);
    }
    out
}
