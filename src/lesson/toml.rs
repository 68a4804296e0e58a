//! From TOML's events to a tree of nodes. The `toml` crate's own tree would add its maps and dates to the download.

use toml_parser::decoder::ScalarKind;
use toml_parser::parser::{Event, EventKind, RecursionGuard, parse_document};
use toml_parser::{Expected, ParseError, Source};

use super::mistake::{Mistake, Mistakes, Place};
use super::node::{Node, Value};
use crate::problem::error::shortened;
use crate::problem::limits::{MAX_DEPTH, MAX_KEYS};

/// The later errors of syntax mostly follow from the first.
const MOST_ERRORS: usize = 10;

/// The parts of a dotted key.
type Path = Vec<(String, Place)>;

pub(super) fn parse(text: &str) -> Result<Node, Mistakes> {
    let source = Source::new(text);
    let (mut events, mut errors) = (Vec::<Event>::new(), Vec::<ParseError>::new());
    parse_document(
        &source.lex().into_vec(),
        &mut RecursionGuard::new(&mut events, MAX_DEPTH as u32),
        &mut errors,
    );
    events.retain(|event| {
        !matches!(event.kind(), EventKind::Whitespace | EventKind::Comment | EventKind::Newline)
    });
    let newlines = text.match_indices('\n').map(|(at, _)| at).collect();
    let is_sound = errors.is_empty();
    let mut builder = Builder { source, newlines, events: &events, errors };
    let root = if is_sound { builder.document() } else { Ok(table(String::new(), Place::start())) };

    let mut mistakes = Mistakes::default();
    let mut last_line = 0;
    for error in builder.errors.iter().take(MOST_ERRORS) {
        let mistake = builder.explained(error);
        // One slip upsets the rest of its line.
        if std::mem::replace(&mut last_line, mistake.line) != mistake.line {
            mistakes.add(mistake);
        }
    }
    mistakes.note(root).filter(|_| builder.errors.is_empty()).ok_or(mistakes)
}

struct Builder<'a> {
    source: Source<'a>,
    newlines: Vec<usize>,
    events: &'a [Event],
    errors: Vec<ParseError>,
}

fn table(name: String, place: Place) -> Node {
    Node {
        name,
        key_place: place.clone(),
        place,
        value: Value::Table,
        children: Vec::new(),
        is_implied: true,
    }
}

/// The entry of a table, added as an implied table if it is new.
fn entry<'a>(parent: &'a mut Node, (name, place): &(String, Place)) -> Result<&'a mut Node, Mistake> {
    if !matches!(parent.value, Value::Table) {
        return Err(twice(place, parent));
    }
    let index = parent.children.iter().position(|child| child.name == *name).unwrap_or(parent.children.len());
    if index == MAX_KEYS {
        return Err(place.mistake(&format!("there are too many keys; the limit is {MAX_KEYS}.")));
    }
    if index == parent.children.len() {
        parent.children.push(table(name.clone(), place.clone()));
    }
    Ok(&mut parent.children[index])
}

/// Follows a path, through the last table of each list.
fn follow<'a>(mut node: &'a mut Node, path: &[(String, Place)]) -> Result<&'a mut Node, Mistake> {
    for part in path {
        node = entry(last_item(node), part)?;
    }
    Ok(node)
}

fn last_item(node: &mut Node) -> &mut Node {
    match (&node.value, node.children.len()) {
        (Value::List, count @ 1..) => &mut node.children[count - 1],
        _ => node,
    }
}

fn too_deep() -> String {
    format!("this is nested too deeply; the limit is {MAX_DEPTH} levels.")
}

fn twice(place: &Place, earlier: &Node) -> Mistake {
    let advice = match earlier.value {
        Value::Table => "Keep one, or start a new step with a line [[steps]].",
        _ => "Keep one.",
    };
    place.mistake(&format!("line {} has this already. {advice}", earlier.key_place.line))
}

impl Builder<'_> {
    fn place(&self, start: usize, end: usize, key: &str) -> Place {
        Place {
            line: 1 + self.newlines.partition_point(|&at| at < start),
            span: start..end,
            key: shortened(key),
        }
    }

    fn take(&mut self, kind: EventKind) -> Option<Event> {
        let (first, rest) = self.events.split_first().filter(|(first, _)| first.kind() == kind)?;
        self.events = rest;
        Some(*first)
    }

    fn document(&mut self) -> Result<Node, Mistake> {
        let mut root = table(String::new(), Place::start());
        let mut heading = Path::new();
        while !self.events.is_empty() {
            let is_item = self.take(EventKind::ArrayTableOpen).is_some();
            if !is_item && self.take(EventKind::StdTableOpen).is_none() {
                self.assignment(last_item(follow(&mut root, &heading)?), heading.len())?;
                continue;
            }
            heading = self.path(0)?;
            self.take(if is_item { EventKind::ArrayTableClose } else { EventKind::StdTableClose });
            let (node, place) = (follow(&mut root, &heading)?, heading[heading.len() - 1].1.clone());
            if is_item && node.is_implied && node.children.is_empty() {
                node.value = Value::List;
            }
            match node.value {
                Value::List if is_item => node.children.push(table(String::new(), place)),
                Value::Table if !is_item && node.is_implied => {}
                _ => return Err(twice(&place, node)),
            }
            node.is_implied = false;
        }
        Ok(root)
    }

    /// Never empty. `depth` is that of the table that it is in.
    fn path(&mut self, depth: usize) -> Result<Path, Mistake> {
        let mut path = Path::new();
        loop {
            let event = self.take(EventKind::SimpleKey).ok_or_else(|| self.lost())?;
            let mut name = String::new();
            if let Some(raw) = self.source.get(event) {
                raw.decode_key(&mut name, &mut self.errors);
            }
            let place = self.place(event.span().start(), event.span().end(), &name);
            if depth + path.len() >= MAX_DEPTH {
                return Err(place.mistake(&too_deep()));
            }
            path.push((name, place));
            if self.take(EventKind::KeySep).is_none() {
                return Ok(path);
            }
        }
    }

    fn assignment(&mut self, parent: &mut Node, depth: usize) -> Result<(), Mistake> {
        let path = self.path(depth)?;
        self.take(EventKind::KeyValSep);
        let node = follow(parent, &path)?;
        if !node.is_implied || !node.children.is_empty() {
            return Err(twice(&path[path.len() - 1].1, node));
        }
        self.value(node, depth + path.len())
    }

    fn value(&mut self, node: &mut Node, depth: usize) -> Result<(), Mistake> {
        node.is_implied = false;
        if self.take(EventKind::ArrayOpen).is_some() {
            node.value = Value::List;
            while self.take(EventKind::ArrayClose).is_none() {
                let mut item = table(String::new(), node.place.clone());
                self.value(&mut item, depth + 1)?;
                node.children.push(item);
                self.take(EventKind::ValueSep);
            }
        } else if self.take(EventKind::InlineTableOpen).is_some() {
            while self.take(EventKind::InlineTableClose).is_none() {
                self.assignment(node, depth)?;
                self.take(EventKind::ValueSep);
            }
        } else {
            let event = self.take(EventKind::Scalar).ok_or_else(|| self.lost())?;
            node.place = self.place(event.span().start(), event.span().end(), &node.place.key);
            node.value = self.scalar(event).ok_or_else(|| node.place.mistake("this is not a number."))?;
        }
        Ok(())
    }

    fn scalar(&mut self, event: Event) -> Option<Value> {
        let (mut text, known) = (String::new(), self.errors.len());
        Some(match self.source.get(event)?.decode_scalar(&mut text, &mut self.errors) {
            _ if self.errors.len() > known => Value::Text(text),
            ScalarKind::String => Value::Text(text),
            ScalarKind::Boolean(flag) => Value::Flag(flag),
            ScalarKind::DateTime => Value::Date,
            ScalarKind::Integer(radix) if radix.value() != 10 => {
                Value::Number(u64::from_str_radix(&text, radix.value()).ok()? as f64)
            }
            ScalarKind::Integer(_) | ScalarKind::Float => Value::Number(text.parse().ok()?),
        })
    }

    fn lost(&self) -> Mistake {
        let at = self.events.first().map_or(self.source.input().len(), |event| event.span().start());
        self.place(at, at, "").mistake("this is not TOML. Write key = value.")
    }

    /// The parser's words, with advice on the slips of someone who is new to TOML.
    fn explained(&self, error: &ParseError) -> Mistake {
        let text = self.source.input();
        let span = error.unexpected().or(error.context()).unwrap_or_default();
        // A text that is never closed is at fault where it starts.
        let context = error.context().filter(|_| span.start() >= text.len());
        let start = context.unwrap_or(span).start().min(text.len());
        let index = self.place(start, start, "").line - 1;
        let line_start = index.checked_sub(1).map_or(0, |before| self.newlines[before] + 1);
        let line_end = self.newlines.get(index).copied().unwrap_or(text.len());
        let line = &text[line_start..line_end];
        let said = error.description();
        if said.contains("recursion") {
            return self.place(line_start, line_end, "").mistake(&too_deep());
        }
        let advice = if said.contains("escape") || said.contains("unicode") {
            "A text with a backslash needs single quotes: '…'.".to_owned()
        } else if line.contains(['“', '”', '‘']) && !line.contains(['"', '\'']) {
            "Write straight quotes, \" or ', around a text.".to_owned()
        } else if line.matches('\'').nth(2).is_some() && !line.contains("'''") && !line.contains('[') {
            "A text with an apostrophe needs three quotes on each side: '''…'''.".to_owned()
        } else if said.contains("must be quoted") {
            "Put the text in quotes.".to_owned()
        } else if said.ends_with("string") && !said.contains("multi-line") {
            "Close its quotes. A text of several lines needs three on each side: '''…'''.".to_owned()
        } else {
            match error.expected() {
                Some([Expected::Literal("\n"), ..]) => "Start a new line.".to_owned(),
                Some([Expected::Literal(sign), ..]) => format!("Is a {sign} missing?"),
                _ => "Write key = value.".to_owned(),
            }
        };
        self.place(line_start, line_end, "").mistake(&format!("{said}. {advice}"))
    }
}
