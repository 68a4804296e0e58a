//! Matrices as MATLAB and Python write them: lists, blocks, `eye`, `diag`, a factor, a transpose.

use super::grid::{Grid, Rank, check_size};
use super::split::{Commas, Separators, enclosed, outermost, rows};
use crate::problem::error::quoted;
use crate::problem::expression::Expression;
use crate::problem::json::Json;
use crate::problem::limits::MAX_DEPTH;

const WRAPPERS: [&str; 6] = ["array", "asarray", "matrix", "mat", "Matrix", "tensor"];
const CONSTRUCTORS: [&str; 7] = ["eye", "identity", "zeros", "ones", "Inf", "inf", "diag"];
const TRANSPOSES: [&str; 10] =
    ["'", ".'", ".T", "ᵀ", "^T", "^{T}", "^\\top", "^{\\top}", "^⊤", "^{\\mathrm{T}}"];

/// Reads one text under one set of rules.
pub(super) struct Reader {
    rules: Separators,
    /// NumPy's `zeros(2)` is a vector and MATLAB's is a square.
    numpy: bool,
    /// How many lists and calls enclose the present place.
    depth: usize,
    inside_list: bool,
    pub commas: Commas,
}

impl Reader {
    pub fn new(numpy: bool) -> Self {
        let rules = Separators { commas_only: numpy, ..Separators::default() };
        Self { rules, numpy, depth: 0, inside_list: false, commas: Commas::default() }
    }

    pub fn with_decimal_commas(mut self) -> Self {
        self.rules.decimal_commas = true;
        self
    }

    pub fn with_wrapped_lines(mut self) -> Self {
        self.rules.wrapped_lines = true;
        self
    }

    /// The outermost brackets may be left out.
    pub fn read(&mut self, text: &str) -> Result<Grid, String> {
        let rows = rows(text, self.rules, &mut self.commas)?;
        match rows.concat()[..] {
            [only] => self.item(only),
            _ => self.assemble(&rows),
        }
    }

    fn list(&mut self, inside: &str) -> Result<Grid, String> {
        // Inside a list of lists, a line break is NumPy wrapping a long row.
        let nested = std::mem::replace(&mut self.inside_list, true);
        let rules = Separators { wrapped_lines: self.rules.wrapped_lines || nested, ..self.rules };
        let grid = rows(inside, rules, &mut self.commas).and_then(|rows| self.assemble(&rows));
        self.inside_list = nested;
        grid
    }

    fn assemble(&mut self, rows: &[Vec<&str>]) -> Result<Grid, String> {
        let mut whole: Option<Grid> = None;
        for row in rows {
            let blocks = row.iter().map(|item| self.item(item)).collect::<Result<Vec<Grid>, String>>()?;
            // Lists in a list are its rows, as in Python. Anything else stands side by side, as in MATLAB.
            let stacked = blocks.iter().all(|block| block.rank == Rank::List);
            let join = if stacked { Grid::above } else { Grid::beside };
            let mut blocks = blocks.into_iter();
            let Some(mut first) = blocks.next() else { continue };
            first.rank = if first.rank == Rank::Bare { Rank::List } else { Rank::Matrix };
            let band = blocks.try_fold(first, join)?;
            whole = Some(match whole {
                Some(earlier) => earlier.above(band)?,
                None => band,
            });
        }
        whole.ok_or_else(|| "there are no entries.".to_owned())
    }

    /// A matrix with its factors and transposes, or else one entry.
    fn item(&mut self, text: &str) -> Result<Grid, String> {
        if self.depth > MAX_DEPTH {
            return Err(format!("brackets are nested too deeply; the limit is {MAX_DEPTH}."));
        }
        let mut has_matrix = text.contains('[');
        for (at, bracket) in outermost(text).filter(|(_, c)| matches!(c, '(' | '[' | '{')) {
            let (inside, after) = enclosed(&text[at..])?;
            let before = text[..at].trim_end_matches(|c: char| c.is_ascii_alphabetic());
            let name = &text[before.len()..at];
            let is_call = bracket == '(' && (WRAPPERS.contains(&name) || CONSTRUCTORS.contains(&name));
            let separates = |(_, c)| matches!(c, ';' | '\n') || (c == ',' && !self.rules.decimal_commas);
            let is_list = match bracket {
                '[' => name.is_empty(),
                '{' => at == 0 && after.is_empty(),
                _ => at == 0 && outermost(inside).any(separates),
            };
            if !is_call && !is_list {
                continue;
            }
            has_matrix = true;
            let Some(affixes) = Affixes::new(before, after) else { break };
            self.depth += 1;
            let grid = if is_call { self.call(name, inside) } else { self.list(inside) };
            self.depth -= 1;
            return affixes.apply(grid?);
        }
        if has_matrix && !Expression::is_plausible(text) {
            return Err(format!(
                "cannot read {}. A matrix takes a factor and a transpose, as in 2*[0 1; 1 0]', but no other \
                 operation. Write out its entries.",
                quoted(text)
            ));
        }
        entry(text).map(Grid::bare)
    }

    fn call(&mut self, name: &str, arguments: &str) -> Result<Grid, String> {
        let arguments = match arguments.rsplit_once(',') {
            Some((before, last)) if last.trim_start().starts_with("dtype") => before.trim(),
            _ => arguments.trim(),
        };
        if name != "diag" && CONSTRUCTORS.contains(&name) {
            return self.filled(name, arguments);
        }
        // np.matrix('1 2; 3 4') holds MATLAB's form in quotes.
        let in_quotes = arguments.strip_prefix(['\'', '"']).and_then(|rest| rest.strip_suffix(['\'', '"']));
        if name == "diag" && arguments.contains('[') && outermost(arguments).any(|(_, c)| c == ',') {
            return Err("diag takes one list, as in diag([1 2]).".to_owned());
        }
        let inner = self.read(in_quotes.unwrap_or(arguments))?;
        if name != "diag" {
            return Ok(inner);
        }
        let size = inner.length().ok_or("diag takes one list, as in diag([1 2]).")?;
        let diagonal = inner.column();
        Ok(Grid::from_fn(size, size, &|i, j| if i == j { diagonal.rows[i][0].clone() } else { 0.0.into() }))
    }

    fn filled(&self, name: &str, arguments: &str) -> Result<Grid, String> {
        let sizes =
            arguments.trim_matches(['(', ')', '[', ']']).split([',', ' ']).filter(|size| !size.is_empty());
        let sizes: Option<Vec<usize>> =
            sizes.map(|size| size.parse().ok().filter(|&size| size > 0)).collect();
        let identity = matches!(name, "eye" | "identity");
        let (rank, height, width) = match sizes.as_deref() {
            Some(&[length]) if self.numpy && !identity => (Rank::List, 1, length),
            Some(&[size]) => (Rank::Matrix, size, size),
            Some(&[height, width]) => (Rank::Matrix, height, width),
            _ => {
                return Err(format!(
                    "{name} takes one or two whole numbers, as in {name}(2) or {name}(2, 1)."
                ));
            }
        };
        check_size(height, width)?;
        let entry = |i, j| match name {
            "Inf" | "inf" => "inf".into(),
            _ => f64::from(name == "ones" || (identity && i == j)).into(),
        };
        Ok(Grid { rank, ..Grid::from_fn(height, width, &entry) })
    }
}

/// One entry of a list.
pub(super) fn entry(text: &str) -> Result<Json, String> {
    let text = text.trim().trim_matches('"');
    if matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..]) {
        return Err(format!(
            "{} looks like part of another number. Write decimals with a point, and thousands with no mark.",
            quoted(text)
        ));
    }
    Ok(if matches!(text, "" | "null" | "None") { Json::Null } else { Json::entry(text) })
}

/// What stands around a matrix: `-2*` before it, `'` and `/m` after it.
pub(super) struct Affixes {
    before: String,
    after: String,
    transposed: bool,
}

impl Affixes {
    /// `None` when they are anything but factors and transposes.
    pub fn new(before: &str, after: &str) -> Option<Self> {
        let mut after = after.trim();
        let mut transposed = false;
        while let Some(rest) = TRANSPOSES.iter().find_map(|sign| after.strip_prefix(sign)) {
            after = rest.trim_start();
            transposed = !transposed;
        }
        let before = match before.trim().strip_suffix('*') {
            Some(factor) if is_product(factor) => format!("{}*", factor.trim_end_matches(['.', ' '])),
            None if matches!(before.trim(), "" | "-" | "+") => before.trim().replace('+', ""),
            _ => return None,
        };
        let after = match after.trim_start_matches('.').split_at_checked(1) {
            Some((operator @ ("*" | "/"), factor)) if is_product(factor) => {
                format!("{operator}{}", factor.trim())
            }
            None if after.is_empty() => String::new(),
            _ => return None,
        };
        Some(Self { before, after, transposed })
    }

    pub fn apply(&self, grid: Grid) -> Result<Grid, String> {
        let grid = if self.transposed { grid.transposed() } else { grid };
        grid.scaled(&self.before, &self.after)
    }
}

/// Whether the text has no sum outside brackets, so that it can multiply each entry as it stands.
fn is_product(text: &str) -> bool {
    let is_sign = |at: usize| {
        let before = text[..at].trim_end();
        let mantissa = before
            .strip_suffix(['e', 'E'])
            .map(|rest| rest.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.'));
        let in_number = mantissa.is_some_and(|rest| {
            rest.len() + 1 < before.len() && !rest.ends_with(|c: char| c.is_alphabetic() || c == '_')
        });
        before.is_empty() || before.ends_with(['*', '/', '^']) || in_number
    };
    !text.trim().is_empty()
        && outermost(text).all(|(at, c)| c != '[' && (!matches!(c, '+' | '-') || is_sign(at)))
}
