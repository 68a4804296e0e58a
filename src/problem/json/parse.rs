//! Reading JSON, with trailing commas, comments, any quotation marks and Python's constants.

use super::Json;
use crate::problem::InputError;
use crate::problem::decode::too_large;
use crate::problem::error::{quoted, shortened};
use crate::problem::expression::{is_invisible, plain_character};
use crate::problem::limits::{MAX_DEPTH, MAX_KEYS, MAX_TEXT_BYTES};

impl Json {
    pub fn parse(text: &str) -> Result<Self, InputError> {
        if text.len() > MAX_TEXT_BYTES {
            return Err(too_large());
        }
        // DOS editors end a file with Ctrl-Z, and some tools pad it with zeros.
        let text = text.trim_end_matches(['\u{1a}', '\0']);
        let mut parser = Parser { text, rest: text, keys: Vec::new() };
        if parser.peek().is_none() {
            return Err(InputError::new(
                "",
                "The text is empty. A problem is a JSON object, written in { }.",
            ));
        }
        let value = parser.value(0)?;
        match parser.peek() {
            None => Ok(value),
            Some(_) => Err(parser.expected("nothing more after the closing bracket")),
        }
    }
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    /// The keys that enclose the present place.
    keys: Vec<String>,
}

impl<'a> Parser<'a> {
    /// The next character that is neither space, nor a comment, nor a Markdown fence.
    fn peek(&mut self) -> Option<char> {
        loop {
            self.rest = self.rest.trim_start_matches(|c: char| c.is_whitespace() || is_invisible(c));
            if ["//", "# ", "```"].iter().any(|sign| self.rest.starts_with(sign)) {
                self.rest = self.rest.trim_start_matches(|c| c != '\n' && c != '\r');
            } else if let Some((_, after)) =
                self.rest.strip_prefix("/*").and_then(|rest| rest.split_once("*/"))
            {
                self.rest = after;
            } else {
                return self.rest.chars().next();
            }
        }
    }

    fn eat(&mut self, wanted: char) -> bool {
        let found = self.peek() == Some(wanted);
        if found {
            self.rest = &self.rest[wanted.len_utf8()..];
        }
        found
    }

    fn error(&self, message: &str) -> InputError {
        let before = &self.text[..self.text.len() - self.rest.len()];
        let line = before.matches('\n').count().max(before.matches('\r').count()) + 1;
        let column = before.chars().rev().take_while(|&c| c != '\n' && c != '\r').count() + 1;
        let field = self.keys.join(".");
        let start = if field.is_empty() { "The text is not valid JSON at" } else { "at" };
        InputError::new(&field, format!("{start} line {line}, column {column}: {message}."))
    }

    fn expected(&self, what: &str) -> InputError {
        match self.rest.lines().next() {
            Some(found) => self.error(&format!("expected {what}, but found {}", quoted(found))),
            None => self.error(&format!("expected {what}, but the text ends. It may have been cut short")),
        }
    }

    fn value(&mut self, depth: usize) -> Result<Json, InputError> {
        if depth > MAX_DEPTH {
            return Err(self.error(&format!("brackets are nested too deeply; the limit is {MAX_DEPTH}")));
        }
        if self.eat('{') {
            self.object(depth)
        } else if self.eat('[') {
            self.list(']', depth)
        } else if self.eat('(') {
            self.list(')', depth)
        } else if let Some(text) = self.string()? {
            Ok(Json::Text(text))
        } else {
            self.constant()
        }
    }

    fn list(&mut self, close: char, depth: usize) -> Result<Json, InputError> {
        let mut items = Vec::new();
        while !self.eat(close) {
            items.push(self.value(depth + 1)?);
            if !self.eat(',') && self.peek() != Some(close) {
                let hint = "(a matrix in MATLAB's style goes in quotes)";
                return Err(self.expected(&format!("a comma or {close} {hint}")));
            }
        }
        Ok(Json::List(items))
    }

    fn object(&mut self, depth: usize) -> Result<Json, InputError> {
        let mut members: Vec<(String, Json)> = Vec::new();
        while !self.eat('}') {
            let key = self.key()?;
            if members.len() == MAX_KEYS {
                return Err(self.error(&format!("there are too many keys; the limit is {MAX_KEYS}")));
            }
            self.keys.push(shortened(&key));
            if members.iter().any(|(earlier, _)| *earlier == key) {
                return Err(self.error(&format!("duplicate key {}. Keep one of the two", quoted(&key))));
            }
            if !self.eat(':') {
                return Err(self.expected("a colon after the key"));
            }
            let value = match self.decimal_comma() {
                Some(number) => number.into(),
                None => self.value(depth + 1)?,
            };
            members.push((key, value));
            if !self.eat(',') && self.peek() != Some('}') {
                return Err(self.expected("a comma or } after the value"));
            }
            self.keys.pop();
        }
        Ok(Json::Object(members))
    }

    fn key(&mut self) -> Result<String, InputError> {
        let key = match self.string()? {
            Some(key) => key,
            None if self.rest.starts_with(|c: char| c.is_ascii_alphabetic()) => {
                self.take(|c| c.is_ascii_alphanumeric() || c == '_').to_owned()
            }
            None => return Err(self.expected("a key in quotes or }")),
        };
        Ok(key.trim_matches(|c: char| c.is_whitespace() || is_invisible(c)).to_owned())
    }

    fn take(&mut self, belongs: fn(char) -> bool) -> &'a str {
        let (taken, rest) = self.rest.split_at(self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    /// `1,5` as the value of a key. No key starts with a digit, so this comma separates nothing.
    fn decimal_comma(&mut self) -> Option<&'a str> {
        self.peek();
        let start = self.rest;
        let whole = self.take(|c| c.is_ascii_digit() || c == '-');
        if !whole.is_empty() && matches!(self.rest.as_bytes(), [b',', b'0'..=b'9', ..]) {
            self.rest = &self.rest[1..];
            self.take(|c| c.is_ascii_digit() || matches!(c, 'e' | 'E' | '-' | '+'));
            return Some(&start[..start.len() - self.rest.len()]);
        }
        self.rest = start;
        None
    }

    fn constant(&mut self) -> Result<Json, InputError> {
        let start = self.rest;
        let word = self.take(|c| !c.is_whitespace() && !matches!(c, ',' | ']' | '}' | ')' | ';' | '/'));
        let word: String = word.chars().filter(|&c| !is_invisible(c)).map(plain_character).collect();
        let wanted = match (word.as_str(), Json::entry(&word)) {
            ("null" | "None", _) => return Ok(Json::Null),
            ("true" | "True", _) => return Ok(Json::Bool(true)),
            ("false" | "False", _) => return Ok(Json::Bool(false)),
            (_, number @ Json::Number(_)) => return Ok(number),
            (_, text) => match word.parse::<f64>() {
                Ok(value) if value.is_finite() => {
                    "a number with no leading zero (write decimals with a point, and thousands with no comma)"
                }
                Err(_) if word.trim_start_matches(['-', '+']) != "∞" => {
                    "a value (text and expressions go in quotes)"
                }
                // Infinity, NaN and overflow: whether they may stand here is for the field to say.
                _ => return Ok(text),
            },
        };
        self.rest = start;
        Err(self.expected(wanted))
    }

    fn string(&mut self) -> Result<Option<String>, InputError> {
        let closers: &[char] = match self.peek() {
            Some('"') => &['"'],
            Some('\'') => &['\''],
            Some('“' | '”' | '„') => &['”', '“', '"'],
            Some('‘' | '’') => &['’', '‘'],
            _ => return Ok(None),
        };
        let mut characters = self.rest.chars();
        characters.next();
        let mut text = String::new();
        loop {
            match characters.next() {
                Some(c) if closers.contains(&c) => break,
                None | Some('\n' | '\r') => {
                    return Err(
                        self.error("this quotation is not closed on its line. Write a line break as \\n")
                    );
                }
                Some('\\') => {
                    self.rest = characters.as_str();
                    let hint = "unknown escape. In JSON a backslash is written twice, as in \\\\pi";
                    text.push(escaped(&mut characters).ok_or_else(|| self.error(hint))?);
                }
                Some(c) => text.push(c),
            }
        }
        self.rest = characters.as_str();
        Ok(Some(text))
    }
}

/// The character that an escape stands for, after its backslash.
fn escaped(characters: &mut std::str::Chars) -> Option<char> {
    fn unit(characters: &mut std::str::Chars) -> Option<u32> {
        (0..4).try_fold(0, |value, _| Some(16 * value + characters.next()?.to_digit(16)?))
    }
    Some(match characters.next()? {
        c @ ('"' | '\'' | '\\' | '/') => c,
        'b' => '\u{8}',
        'f' => '\u{c}',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'u' => {
            let mut code = unit(characters)?;
            let mut ahead = characters.as_str().strip_prefix("\\u").unwrap_or("").chars();
            if let (0xd800..0xdc00, Some(low @ 0xdc00..0xe000)) = (code, unit(&mut ahead)) {
                code = 0x10000 + ((code - 0xd800) << 10) + (low - 0xdc00);
                *characters = ahead;
            }
            char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)
        }
        _ => return None,
    })
}
