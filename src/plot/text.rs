//! Numbers and names as they appear in a figure.

/// `value` to so many significant digits, with no trailing zeros and a true minus sign.
pub(crate) fn number(value: f64, digits: usize) -> String {
    let scientific = format!("{value:.*e}", digits.saturating_sub(1));
    let Some((mantissa, exponent)) = scientific.split_once('e') else { return scientific };
    let exponent: i32 = exponent.parse().unwrap_or(0);
    let text = if value == 0.0 {
        "0".to_owned()
    } else if (-3..5).contains(&exponent) {
        let decimals = (digits as i32 - 1 - exponent).max(0) as usize;
        without_trailing_zeros(&format!("{value:.decimals$}")).to_owned()
    } else {
        match without_trailing_zeros(mantissa) {
            unit @ ("1" | "-1") => unit.replace('1', &power_of_ten(exponent)),
            mantissa => format!("{mantissa}×{}", power_of_ten(exponent)),
        }
    };
    text.replace('-', "−")
}

fn without_trailing_zeros(text: &str) -> &str {
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }
}

/// 10 to a whole power, as a number.
pub(crate) fn ten_to(exponent: i32) -> f64 {
    libm::pow(10.0, f64::from(exponent))
}

/// The power of ten at or below a positive `value`.
pub(crate) fn decade(value: f64) -> i32 {
    libm::log10(value).floor() as i32
}

/// 10 to a whole power, as text.
pub(crate) fn power_of_ten(exponent: i32) -> String {
    match exponent {
        0 => "1".to_owned(),
        1 => "10".to_owned(),
        _ => {
            let sign = if exponent < 0 { "⁻" } else { "" };
            format!("10{sign}{}", in_digits(exponent.unsigned_abs() as usize, "⁰¹²³⁴⁵⁶⁷⁸⁹"))
        }
    }
}

/// A symbol with the number of a component that is counted from 0: x₁ for `("x", 0)`.
pub(crate) fn subscripted(symbol: &str, index: usize) -> String {
    format!("{symbol}{}", in_digits(index + 1, "₀₁₂₃₄₅₆₇₈₉"))
}

fn in_digits(value: usize, digits: &str) -> String {
    value.to_string().bytes().filter_map(|digit| digits.chars().nth(usize::from(digit - b'0'))).collect()
}

/// At most `length` characters, with an ellipsis where the rest was.
pub(crate) fn shortened(text: &str, length: usize) -> String {
    if text.chars().count() <= length {
        return text.to_owned();
    }
    text.chars().take(length.saturating_sub(1)).chain(['…']).collect()
}

/// As much of `text` as is at most so many ems wide.
pub(crate) fn fitted(text: &str, ems: f64) -> String {
    let mut length = text.chars().count().min(200);
    while length > 1 && width_in_ems(&shortened(text, length)) > ems {
        length -= 1;
    }
    shortened(text, length)
}

/// The lines of `text`, parted at spaces so that each is at most so many ems wide.
pub(crate) fn wrapped(text: &str, ems: f64) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if width_in_ems(line) + width_in_ems(word) < ems - 0.4 => *line += &format!(" {word}"),
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}

/// A generous estimate of the width of `text` in ems. Measuring would need the DOM, and would lay out the same
/// figure differently on the screen and in an export.
pub(crate) fn width_in_ems(text: &str) -> f64 {
    let width = |character| match character {
        ' ' | '.' | ',' | ':' | 'i' | 'l' | 'j' | 't' | 'f' | 'r' | '(' | ')' => 0.37,
        '₀'..='₉' | '⁰'..='⁻' | '¹' | '²' | '³' => 0.43,
        'm' | 'w' | 'M' | 'W' | '\u{2e80}'.. => 1.0,
        'A'..='Z' | '−' | '≤' | '≥' | '×' | '=' => 0.78,
        _ => 0.62,
    };
    text.chars().map(width).sum()
}
