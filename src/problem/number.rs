//! Numbers as text.

/// The shortest text that reads back as exactly `value`.
pub(crate) fn exact(value: f64) -> String {
    if value == 0.0 || (1e-4..1e15).contains(&value.abs()) {
        format!("{value}")
    } else {
        format!("{value:e}")
    }
}

/// `value` to six significant digits, for messages.
pub(crate) fn rounded(value: f64) -> String {
    exact(format!("{value:.5e}").parse().unwrap_or(value))
}

pub(crate) fn digits(value: f64, count: usize) -> String {
    let scientific = format!("{value:.*e}", count - 1);
    match scientific.parse::<f64>() {
        Ok(rounded) if rounded == 0.0 || (1e-3..1e6).contains(&rounded.abs()) => rounded.to_string(),
        _ => scientific,
    }
}

pub(crate) fn to_digits(value: f64, count: usize) -> f64 {
    format!("{value:.*e}", count - 1).parse().unwrap_or(value)
}

/// Two different numbers, with enough digits to show that they differ.
pub(super) fn told_apart(a: f64, b: f64) -> [String; 2] {
    [a, b].map(if rounded(a) == rounded(b) { exact } else { rounded })
}
