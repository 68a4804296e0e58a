//! Seeded properties of the readers.

use lqsplit::{InputError, Problem};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

use crate::support::{accepted, document, evaluated, merged, normal_form, read, sized};

const WORDS: &[&str] = &[
    "0",
    "1",
    "2.5",
    "0,5",
    "1e308",
    "1e-3",
    "t",
    "k",
    "e",
    "π",
    "∞",
    "inf",
    "−",
    "-",
    "+",
    "*",
    "/",
    "^",
    "²",
    "√",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    ",",
    ";",
    " ",
    "\t",
    "\n",
    "'",
    "\"",
    "%",
    "#",
    "=",
    "&",
    "\\",
    "\\\\",
    ".",
    "...",
    "sin(",
    "log(",
    "step(",
    "max(",
    "eye(2)",
    "diag(",
    "np.array(",
    "\\frac",
    "\\begin{bmatrix}",
    "\\end{bmatrix}",
    "Columns 1",
    "preset=brake",
    "problem=1.",
    "view.",
    "%23",
    "%3D",
    "a=",
    "é",
    "\u{feff}",
    "𝜋",
];

fn jumble() -> impl Strategy<Value = String> {
    vec(select(WORDS), 0..14).prop_map(|words| words.concat())
}

fn finite() -> impl Strategy<Value = f64> {
    prop_oneof![-10.0..10.0, (-3..4).prop_map(f64::from), prop::num::f64::NORMAL]
}

fn matrix(rows: usize, columns: usize) -> impl Strategy<Value = Vec<Vec<f64>>> {
    vec(vec(finite(), columns), rows)
}

fn text() -> impl Strategy<Value = String> {
    vec(any::<char>(), 0..20).prop_map(String::from_iter)
}

fn problem() -> impl Strategy<Value = Value> {
    let parts = |(n, m)| {
        let entries = vec(select(&["k*t", "−2π", "0,5", "sin(t)^2"][..]), n);
        (
            matrix(n, n),
            matrix(n, m),
            entries,
            vec(prop::option::of(finite()), n),
            vec(text(), n),
            text(),
            -9.0..9.0,
        )
    };
    (1..=12_usize, 1..=6_usize).prop_flat_map(parts).prop_map(|(a, b, c, xf, names, title, k)| {
        let more = json!({"A": a, "B": b, "c": c, "xf": xf, "state_names": names, "title": title, "params": {"k": k}});
        merged(sized(b.len(), b[0].len()), more)
    })
}

/// Any input is either refused in words, or is a problem that survives its own file and link.
fn assert_sound(read: Result<Problem, InputError>) {
    match read {
        Err(error) => assert!(!error.message().is_empty() && !error.to_string().contains(char::is_control)),
        Ok(problem) => {
            assert_eq!(Problem::from_json(&problem.to_json()).unwrap().to_json(), problem.to_json());
            assert_eq!(normal_form(&Problem::from_link(&problem.to_link()).unwrap()), normal_form(&problem));
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 500,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn no_text_makes_a_reader_panic(text in jumble()) {
        for key in ["A", "B", "R", "x0", "x_max", "tf", "state_names", "time_cost", "fuel_cost", "constraints"] {
            assert_sound(read(json!({"params": {"k": 2}, key: text})));
        }
        assert_sound(read(json!({"params": {"k": 2}, "Q": [text, 1]})));
        assert_sound(read(json!({"params": {"k": 2}, "tf": {"min": text}, "end_cost": text})));
        for key in ["name", "x", "u", "min", "at"] {
            let constraint = merged(json!({"x": [1, 0], "max": 2}), json!({key: text}));
            assert_sound(read(json!({"params": {"k": 2}, "tf": null, "constraints": [constraint]})));
        }
        assert_sound(Problem::from_json(&text));
        assert_sound(Problem::from_link(&text));
    }

    #[test]
    fn no_damage_to_a_file_makes_the_reader_panic(preset: Index, changes in vec(any::<(Index, u8)>(), 1..4)) {
        let mut bytes = preset.get(lqsplit::presets()).text().as_bytes().to_vec();
        for (place, byte) in changes {
            *place.get_mut(&mut bytes) = byte;
        }
        assert_sound(Problem::from_bytes(&bytes));
    }

    #[test]
    fn a_problem_is_unchanged_by_its_link(written in problem()) {
        let link = accepted(written.clone()).to_link();
        let opened = normal_form(&Problem::from_link(&link).unwrap());
        let written = document(written);
        for key in ["A", "B", "xf"] {
            prop_assert_eq!(evaluated(&opened[key]), evaluated(&written[key]));
        }
        for key in ["c", "title", "state_names"] {
            prop_assert_eq!(&opened[key], &written[key]);
        }
        prop_assert_eq!(&opened["params"]["k"]["value"], &written["params"]["k"]);
        prop_assert!(link.ends_with(|c: char| c.is_ascii_alphanumeric()));
    }

    #[test]
    fn a_slider_value_is_unchanged_by_its_short_link(value in finite()) {
        let link = Problem::preset("brake").unwrap().with_parameter("v0", value).unwrap().to_link();
        prop_assert!(link.starts_with("#preset=brake"));
        prop_assert_eq!(Problem::from_link(&link).unwrap().parameters()[1].value, value);
    }

    #[test]
    fn every_notation_gives_the_same_matrix(a in (1..=5_usize).prop_flat_map(|n| matrix(n, n))) {
        let written = |open: &str, between: &str, below: &str, close: &str| {
            let row = |row: &Vec<f64>| row.iter().map(|x| format!("{x:?}")).collect::<Vec<_>>().join(between);
            format!("{open}{}{close}", a.iter().map(row).collect::<Vec<_>>().join(below))
        };
        for text in [
            written("[", " ", "; ", "]"),
            written("[", ",", ";", "]"),
            written("np.array([[", ", ", "],\n [", "]])"),
            written("[[", "  ", "]\n [", "]]"),
            written("A =\n\n  ", "   ", "\n  ", "\n\n"),
            written("", "\t", "\r\n", "\r\n"),
            written("\\begin{bmatrix}", " & ", " \\\\ ", "\\end{bmatrix}").replace('-', "−"),
        ] {
            let form = normal_form(&accepted(merged(sized(a.len(), 1), json!({"A": text}))));
            prop_assert_eq!(evaluated(&form["A"]), json!(a), "{}", text);
        }
    }
}
