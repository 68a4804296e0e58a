//! Sums and relations in LaTeX, as one would write them by hand.

/// `factor` times `variable`, with no factor of one.
pub(super) fn product(factor: &str, variable: &str) -> String {
    match factor {
        "1" => variable.to_owned(),
        "-1" => format!("-{variable}"),
        _ => format!("{factor}\\,{variable}"),
    }
}

/// The terms with a sign in front of each but the first.
pub(super) fn signed(terms: &[String]) -> Vec<String> {
    let sign = |(index, term): (usize, &String)| match term.strip_prefix('-') {
        _ if index == 0 => term.clone(),
        Some(rest) => format!("- {rest}"),
        None => format!("+ {term}"),
    };
    terms.iter().enumerate().map(sign).collect()
}

pub(super) fn sum(terms: &[String]) -> String {
    signed(terms).join(" ")
}

/// A sum that can stand under an integral.
pub(super) fn grouped(terms: &[String]) -> String {
    match terms {
        [only] if !only.starts_with('-') => only.clone(),
        _ => format!("\\bigl({}\\bigr)", sum(terms)),
    }
}

/// `middle` between its limits, if it has any.
pub(super) fn relation(low: Option<&str>, middle: &str, high: Option<&str>) -> Option<String> {
    Some(match (low, high) {
        (Some(low), Some(high)) if low == high => format!("{middle} = {low}"),
        (Some(low), Some(high)) => format!("{low} \\le {middle} \\le {high}"),
        (Some(low), None) => format!("{middle} \\ge {low}"),
        (None, Some(high)) => format!("{middle} \\le {high}"),
        (None, None) => return None,
    })
}

pub(super) fn tuple(entries: &[String]) -> String {
    if let [only] = entries { only.clone() } else { format!("\\left({}\\right)", entries.join(", ")) }
}
