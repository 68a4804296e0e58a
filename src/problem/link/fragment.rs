//! The keys and values of a fragment, recovered from what mail and chat programs do to links.

use super::packed::damaged;
use crate::problem::InputError;
use crate::problem::error::quoted;
use crate::problem::expression::is_invisible;
use crate::problem::limits::{MAX_KEYS, MAX_LINK_BYTES};

/// How many times over a link may have been percent-encoded.
const ENCODINGS: usize = 3;

/// What a sentence puts after a link.
const PUNCTUATION: &str = ".,;:!?'\"`*>]}»”’。/";

pub(super) fn pairs(link: &str) -> Result<Vec<(String, String)>, InputError> {
    if link.len() > MAX_LINK_BYTES {
        return Err(InputError::new(
            "",
            format!("The link is too long; the limit is {} kB.", MAX_LINK_BYTES / 1024),
        ));
    }
    let fragment = fragment(&unwrapped(link));
    if fragment.ends_with("...") || fragment.ends_with('…') {
        return Err(damaged());
    }
    let mut pairs: Vec<(String, String)> = Vec::new();
    for pair in
        bare(&fragment).split('&').map(|pair| pair.trim_start_matches("amp;")).filter(|pair| !pair.is_empty())
    {
        let (key, value) = pair.split_once('=').unwrap_or((pair, ""));
        let mut key = unescaped(key);
        if !key.starts_with("view.") {
            key = bare(&key).split_whitespace().collect();
        }
        if pairs.iter().any(|(earlier, _)| *earlier == key) {
            return Err(InputError::new(
                "",
                format!("The link has the duplicate key {}. Keep one.", quoted(&key)),
            ));
        }
        if pairs.len() == MAX_KEYS {
            return Err(InputError::new("", format!("The link has too many keys; the limit is {MAX_KEYS}.")));
        }
        pairs.push((key, unescaped(value)));
    }
    Ok(pairs)
}

/// Joins the lines of a link that was wrapped, and perhaps quoted in a reply.
fn unwrapped(link: &str) -> String {
    let lines = link.split(['\n', '\r']).map(|line| line.trim_start_matches(['>', ' ', '\t']).trim_end());
    lines.flat_map(str::chars).filter(|&c| !is_invisible(c)).collect()
}

/// The part after `#`, with any encoding of the link as a whole undone.
fn fragment(link: &str) -> String {
    let mut link = link.to_owned();
    for _ in 0..ENCODINGS {
        // A redirector carries the link as one value of its query.
        let encoded = link.split('&').find(|part| part.contains("%23") || part.contains("%2523"));
        match encoded {
            Some(part) if !link.contains('#') && !link.starts_with("pr") => link = unescaped(part),
            _ => break,
        }
    }
    let mut fragment = match link.split_once('#') {
        // In Markdown's [link](link), the first of the two.
        Some((_, fragment)) => {
            fragment.split("](").next().unwrap_or("").trim_start_matches(['#', '/', '?']).to_owned()
        }
        None if link.contains("://") => String::new(),
        None => link,
    };
    for _ in 0..ENCODINGS {
        // The first pair names a preset or a page, so it holds no encoded =, & or % of its own.
        let first = fragment.split('&').next().unwrap_or("").to_ascii_uppercase();
        if !first.starts_with("VIEW.") && ["%3D", "%26", "%25"].iter().any(|sign| first.contains(sign)) {
            fragment = unescaped(&fragment);
        }
    }
    fragment
}

/// Without the punctuation at its end. A closing bracket stays if the text opened it.
pub(super) fn bare(text: &str) -> &str {
    let mut unopened = text.matches(')').count().saturating_sub(text.matches('(').count());
    let is_trailing = |c: char| {
        let stray_bracket = c == ')' && unopened > 0;
        unopened -= usize::from(stray_bracket);
        stray_bracket || c.is_whitespace() || PUNCTUATION.contains(c)
    };
    text.trim_end_matches(is_trailing)
}

/// Percent-encodes all that a mail program might end a link at.
pub(super) fn escaped(text: &str) -> String {
    let mut out = String::new();
    for (index, byte) in text.bytes().enumerate() {
        if byte.is_ascii_alphanumeric() || (b"-_.,:/".contains(&byte) && index + 1 < text.len()) {
            out.push(char::from(byte));
        } else {
            out.push_str(&format!("%{byte:02X}"));
        }
    }
    out
}

/// A `+` stays a plus, since values are expressions.
fn unescaped(text: &str) -> String {
    let mut bytes = Vec::with_capacity(text.len());
    let mut rest = text.as_bytes();
    let digit = |byte: u8| char::from(byte).to_digit(16);
    while let [first, after @ ..] = rest {
        rest = after;
        if let (b'%', [high, low, after @ ..]) = (first, after)
            && let (Some(high), Some(low)) = (digit(*high), digit(*low))
        {
            bytes.push((16 * high + low) as u8);
            rest = after;
        } else {
            bytes.push(*first);
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
