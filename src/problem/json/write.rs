//! Writing strict JSON.

use super::Json;
use crate::problem::number::exact;

impl Json {
    /// With no white space.
    pub fn compact(&self) -> String {
        let mut out = String::new();
        self.write(&mut out, Layout::Compact);
        out
    }

    /// With a line for each key and for each row of a matrix.
    pub fn pretty(&self) -> String {
        let mut out = String::new();
        self.write(&mut out, Layout::Lines(0));
        out + "\n"
    }

    fn write(&self, out: &mut String, layout: Layout) {
        let items: Vec<(Option<&str>, &Json)> = match self {
            Self::Null => return out.push_str("null"),
            Self::Bool(value) => return out.push_str(if *value { "true" } else { "false" }),
            Self::Number(value) => return out.push_str(&exact(*value)),
            Self::Text(text) => return write_text(out, text),
            Self::List(items) => items.iter().map(|item| (None, item)).collect(),
            Self::Object(members) => members.iter().map(|(key, value)| (Some(key.as_str()), value)).collect(),
        };
        let nested = items.iter().any(|(_, item)| matches!(item, Self::List(_) | Self::Object(_)));
        let inner = match layout {
            Layout::Lines(depth) if nested || depth == 0 => Layout::Lines(depth + 1),
            Layout::Lines(_) => Layout::OneLine,
            other => other,
        };
        let is_list = matches!(self, Self::List(_));
        out.push(if is_list { '[' } else { '{' });
        for (index, (key, item)) in items.into_iter().enumerate() {
            if index > 0 {
                out.push_str(if inner == Layout::OneLine { ", " } else { "," });
            }
            inner.start_line(out);
            if let Some(key) = key {
                write_text(out, key);
                out.push_str(if inner == Layout::Compact { ":" } else { ": " });
            }
            item.write(out, inner);
        }
        if inner != Layout::OneLine {
            layout.start_line(out);
        }
        out.push(if is_list { ']' } else { '}' });
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Layout {
    Compact,
    OneLine,
    /// An item to a line, at this depth.
    Lines(usize),
}

impl Layout {
    fn start_line(self, out: &mut String) {
        if let Self::Lines(depth) = self {
            out.push('\n');
            out.push_str(&"  ".repeat(depth));
        }
    }
}

fn write_text(out: &mut String, text: &str) {
    out.push('"');
    for c in text.chars() {
        match c {
            '"' => out.push_str("\\\""),
            '\\' => out.push_str("\\\\"),
            '\n' => out.push_str("\\n"),
            c if c.is_control() => out.push_str(&format!("\\u{:04x}", u32::from(c))),
            c => out.push(c),
        }
    }
    out.push('"');
}
