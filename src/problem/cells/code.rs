//! Matrices as MATLAB and Python write them: lists, blocks, `eye`, `diag`, a factor, a transpose.

use super::functions::{DIAG_OF_A_MATRIX, FILLERS, WRAPPERS, bind, diagonal, filled, has_keyword, typed};
use super::grid::{Grid, Rank};
use super::split::{Commas, Separators, enclosed, outermost, rows};
use crate::problem::error::{quoted, shortened};
use crate::problem::expression::Expression;
use crate::problem::json::Json;
use crate::problem::limits::MAX_DEPTH;

const TRANSPOSES: [&str; 10] =
    ["'", ".'", ".T", "ᵀ", "^T", "^{T}", "^\\top", "^{\\top}", "^⊤", "^{\\mathrm{T}}"];

/// What is known of a text before it is read.
#[derive(Clone, Copy)]
pub(super) struct Context {
    /// NumPy's `zeros(2)` is a vector and MATLAB's is a square.
    pub numpy: bool,
    /// Whether the matrix has to be symmetric.
    pub symmetric: bool,
}

/// Reads one text under one set of rules.
pub(super) struct Reader {
    rules: Separators,
    context: Context,
    /// How many lists and calls enclose the present place.
    depth: usize,
    inside_list: bool,
    /// Inside a NumPy function, lists are Python's: they nest, and neither join nor scale.
    inside_numpy: bool,
    pub commas: Commas,
}

impl Reader {
    pub fn new(context: Context) -> Self {
        let rules = Separators { commas_only: context.numpy, ..Separators::default() };
        Self { rules, context, depth: 0, inside_list: false, inside_numpy: false, commas: Commas::default() }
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
        let wrapped_lines = self.rules.wrapped_lines || nested || self.inside_numpy;
        let rules = Separators { wrapped_lines, ..self.rules };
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
            if self.inside_numpy && !stacked && blocks.iter().any(|block| block.rank != Rank::Bare) {
                return Err(
                    "a NumPy list holds entries or rows, not blocks. Write out its entries.".to_owned()
                );
            }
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
            let is_call =
                bracket == '(' && (name == "diag" || WRAPPERS.contains(&name) || FILLERS.contains(&name));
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
            let Some(mut affixes) = Affixes::new(before, after) else { break };
            if self.inside_numpy && is_list && affixes.has_factor() {
                return Err("in Python, a factor repeats a list. Write out its entries.".to_owned());
            }
            self.depth += 1;
            let grid = if is_call { self.call(name, inside) } else { self.list(inside) };
            self.depth -= 1;
            let grid = grid?;
            // NumPy's transpose leaves a flat array as it is.
            affixes.transposed &= !(self.inside_numpy && grid.rank == Rank::List);
            return affixes.apply(grid);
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
        if FILLERS.contains(&name) {
            return filled(name, arguments, self.context.numpy);
        }
        let earlier_commas = std::mem::take(&mut self.commas.between_digits);
        let grid = match name {
            "diag" if self.context.numpy || has_keyword(arguments) => self.numpy_diag(arguments),
            "diag" => self.diag(arguments),
            _ => self.wrapped(name, arguments),
        };
        self.commas.in_code |= self.commas.between_digits && arguments.contains('[');
        self.commas.between_digits |= earlier_commas;
        grid
    }

    fn argument(&mut self, text: &str, numpy: bool) -> Result<Grid, String> {
        let outer = std::mem::replace(&mut self.inside_numpy, numpy);
        let grid = self.item(text);
        self.inside_numpy = outer;
        grid
    }

    /// One of [`WRAPPERS`].
    fn wrapped(&mut self, name: &str, arguments: &str) -> Result<Grid, String> {
        let is_matrix = matches!(name, "matrix" | "mat");
        // np.matrix('1 2; 3 4') holds MATLAB's form in quotes.
        let in_quotes =
            arguments.trim().strip_prefix(['\'', '"']).and_then(|rest| rest.split_once(['\'', '"']));
        let in_quotes = in_quotes.filter(|_| is_matrix);
        let bound = bind(in_quotes.map_or(arguments, |(_, rest)| rest), ["object", "dtype"]);
        let is_type = |text: &str| text.starts_with(|c: char| c.is_alphabetic() || c == '\'' || c == '"');
        let (mut grid, dtype) = match (bound.filter(|[_, dtype]| dtype.is_none_or(is_type)), in_quotes) {
            (Some([Some(""), dtype]), Some((text, _))) => (self.read(text)?, dtype),
            (Some([Some(list), dtype]), None) => (self.argument(list, self.context.numpy)?, dtype),
            _ => {
                return Err(format!(
                    "{name} takes one list, as in {name}([1, 2]) or {name}([[0, 1], [1, 0]])."
                ));
            }
        };
        if is_matrix && self.inside_numpy {
            grid.rank = Rank::Matrix;
        }
        typed(grid, dtype)
    }

    fn numpy_diag(&mut self, arguments: &str) -> Result<Grid, String> {
        let Some([Some(list), offset]) = bind(arguments, ["v", "k"]) else {
            return Err(DIAG_OF_A_MATRIX.to_owned());
        };
        match self.argument(list, true)? {
            entries if entries.rank == Rank::List => diagonal(&entries, offset.unwrap_or("0")),
            _ => Err(DIAG_OF_A_MATRIX.to_owned()),
        }
    }

    /// MATLAB's `diag(v)` and `diag(v, k)`, or a book's `diag(a, b, c)`.
    fn diag(&mut self, arguments: &str) -> Result<Grid, String> {
        let items = rows(arguments, self.rules, &mut self.commas)?.concat();
        let grids = items.iter().map(|item| self.item(item)).collect::<Result<Vec<Grid>, String>>()?;
        let offset = bind(arguments, ["v", "k"]).and_then(|[_, offset]| offset);
        if grids.iter().any(|grid| grid.rank != Rank::Bare) {
            return match (&grids[..], offset) {
                ([entries], None) => diagonal(entries, "0"),
                ([entries, _], Some(offset)) if offset == items[1] => diagonal(entries, offset),
                _ => Err(DIAG_OF_A_MATRIX.to_owned()),
            };
        }
        // With any other k, MATLAB's matrix has another size, and so a wrong reading cannot pass.
        if let ([first, second], Some(offset)) = (&items[..], offset)
            && offset.parse::<f64>().is_ok_and(|k| k.abs() == 1.0)
            && !self.context.symmetric
        {
            let first = shortened(first);
            return Err(format!(
                "this diag is ambiguous. Write diag([{first}, {second}]) for the main diagonal, or \
                 diag([{first}], {second}) for the one beside it."
            ));
        }
        diagonal(
            &Grid::from_rows(vec![grids.into_iter().flat_map(|grid| grid.rows).flatten().collect()])?,
            "0",
        )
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

    fn has_factor(&self) -> bool {
        !(self.before.is_empty() && self.after.is_empty())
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
