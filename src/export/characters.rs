//! The user's characters as pdfLaTeX can set them.

use crate::problem::expression::{greek_name, name_latex, plain_character};

/// Characters that only mathematics has, and their commands in the same order.
const SYMBOLS: [(&str, &str); 7] = [
    (
        "ΓΔΘΛΞΠΣΥΦΨΩ\u{2126}∆",
        r"\Gamma \Delta \Theta \Lambda \Xi \Pi \Sigma \Upsilon \Phi \Psi \Omega \Omega \Delta",
    ),
    ("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "A B E Z H I K M N O P T X"),
    ("ϑϕϵϱℓħℝ", r"\vartheta \phi \epsilon \varrho \ell \hbar \mathbf{R}"),
    (
        "<>|−∓⋅∙∗∘√∞∂∇∫∑∏‖′″‴",
        r"< > | - \mp \cdot \bullet * \circ \surd \infty \partial \nabla \int \sum \prod \| ' '' '''",
    ),
    (
        "≤≥⩽⩾≠≈≃∼≡∝≪≫∈∉⊂∀∃⊤⊥",
        r"\le \ge \le \ge \ne \approx \simeq \sim \equiv \propto \ll \gg \in \notin \subset \forall \exists \top \perp",
    ),
    (
        "→←↔⇒⇔↦↑↓⟨⟩⋯",
        r"\to \gets \leftrightarrow \Rightarrow \Leftrightarrow \mapsto \uparrow \downarrow \langle \rangle \cdots",
    ),
    (
        "ᵀ⁰⁴⁵⁶⁷⁸⁹⁺⁻ⁱⁿ₊₋ₐₑᵢⱼₖₘₙₒₚᵣₛₜᵤₓ",
        r"^\top ^0 ^4 ^5 ^6 ^7 ^8 ^9 ^+ ^- ^i ^n _+ _- _a _e _i _j _k _m _n _o _p _r _s _t _u _x",
    ),
];

const DOT: char = '\u{307}';
const TWO_DOTS: char = '\u{308}';

/// Letters with a mark that LaTeX does not know as one character, and the same letters bare.
const MARKED: [(char, &str, &str); 2] = [
    (DOT, "ȧḃḋḟḣṁṅȯṗṙṡṫẇẋẏȦḂḊḞḢṀṄȮṖṘṠṪẆẊẎ", "abdfhmnoprstwxyABDFHMNOPRSTWXY"),
    (TWO_DOTS, "ḧẗẅẍḦẄẌ", "htwxHWX"),
];

/// A combining mark, its accent in text if it has one, and its accent in mathematics.
const ACCENTS: [(char, Option<char>, &str); 12] = [
    ('\u{300}', Some('`'), "grave"),
    ('\u{301}', Some('\''), "acute"),
    ('\u{302}', Some('^'), "hat"),
    ('\u{303}', Some('~'), "tilde"),
    ('\u{304}', Some('='), "bar"),
    ('\u{305}', Some('='), "bar"),
    ('\u{306}', Some('u'), "breve"),
    (DOT, Some('.'), "dot"),
    (TWO_DOTS, Some('"'), "ddot"),
    ('\u{30a}', Some('r'), "mathring"),
    ('\u{30c}', Some('v'), "check"),
    ('\u{20d7}', None, "vec"),
];

/// Whether pdfLaTeX sets the character as it stands, in the T1 encoding.
pub(super) fn is_known(c: char) -> bool {
    let is_latin = matches!(c, '\u{a0}'..='ž') && !"ĦħĸĿŀŉŦŧ".contains(c);
    c.is_ascii() || is_latin || "ȘșȚț–—‘’‚“”„‹›†‡•…‰€™ﬁﬂ".contains(c)
}

/// Plain text, such that LaTeX prints it and obeys none of it.
pub(super) fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '\\' => "\\textbackslash{}".to_owned(),
        '^' => "\\textasciicircum{}".to_owned(),
        '~' => "\\textasciitilde{}".to_owned(),
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        _ => respelt(c),
    };
    let mut out = String::new();
    let mut characters = text.chars().peekable();
    while let Some(c) = characters.next() {
        match characters.peek().and_then(|&mark| accented(c, mark)) {
            Some(both) => {
                out += &both;
                characters.next();
            }
            None => out += &escape(c),
        }
    }
    out
}

/// Mathematics in which a parameter's name may hold any letter, inside `\text`.
pub(super) fn with_names_respelt(latex: &str) -> String {
    latex.chars().map(|c| if c.is_ascii() { c.to_string() } else { respelt(c) }).collect()
}

/// The character in text. One that LaTeX has no command for stays as it is.
fn respelt(c: char) -> String {
    let marked = MARKED.iter().find_map(|&(mark, marked, bare)| {
        accented(marked.chars().zip(bare.chars()).find(|&(known, _)| known == c)?.1, mark)
    });
    marked.or_else(|| Some(format!("${}$", symbol(c)?))).unwrap_or_else(|| match c {
        '\u{2000}'..='\u{200a}' | '\u{202f}' => "\\,".to_owned(),
        '‐' | '‑' => "-".to_owned(),
        '\u{200b}' | '\u{2060}' | '\u{feff}' => String::new(),
        _ => c.to_string(),
    })
}

/// The character in mathematics, if that is where it belongs.
fn symbol(c: char) -> Option<String> {
    let mut listed = SYMBOLS.iter().flat_map(|(symbols, commands)| symbols.chars().zip(commands.split(' ')));
    match c {
        '₀'..='₉' => Some(format!("_{}", plain_character(c))),
        '𝐴'..='𝑧' => Some(plain_character(c).to_string()),
        '𝛼'..='𝜔' => symbol(plain_character(c)),
        _ if greek_name(&c.to_string()).is_some() => Some(name_latex(&c.to_string())),
        _ => listed.find(|&(known, _)| known == c).map(|(_, command)| command.to_owned()),
    }
}

fn accented(letter: char, mark: char) -> Option<String> {
    let &(_, in_text, in_mathematics) = ACCENTS.iter().find(|(known, ..)| *known == mark)?;
    match (letter.is_ascii_alphabetic(), in_text) {
        (true, Some(accent)) => Some(format!("\\{accent}{{{letter}}}")),
        (true, None) => Some(format!("$\\{in_mathematics}{{{letter}}}$")),
        (false, _) => Some(format!("$\\{in_mathematics}{{{}}}$", symbol(letter)?)),
    }
}

#[cfg(test)]
mod tests {
    use super::{MARKED, SYMBOLS};

    #[test]
    fn each_character_of_the_tables_has_its_partner() {
        for (symbols, commands) in SYMBOLS {
            assert_eq!(symbols.chars().count(), commands.split(' ').count(), "{symbols}");
        }
        for (_, marked, bare) in MARKED {
            assert_eq!(marked.chars().count(), bare.len(), "{marked}");
        }
    }
}
