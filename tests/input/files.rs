//! Files, however they were saved.

use lqsplit::Problem;

use crate::support::assert_refused;

const CLEAN: &str = r#"{
  "title": "Dämpfer – 5 €",
  "tf": 1.5,
  "A": [[0, 1], [-4, 0]],
  "B": [[0], [1]],
  "R": [1],
  "x0": [0, 1],
  "x_min": [null, -2],
  "x_max": [null, 2]
}
"#;

#[track_caller]
fn assert_same(bytes: &[u8]) -> Problem {
    let problem = Problem::from_bytes(bytes).unwrap();
    assert_eq!(problem.to_json(), Problem::from_json(CLEAN).unwrap().to_json());
    problem
}

#[track_caller]
fn assert_edit_refused(from: &str, to: &str, words: &[&str]) {
    assert_refused(Problem::from_json(&CLEAN.replace(from, to)), words);
}

#[test]
fn unicode_with_and_without_a_byte_order_mark() {
    for text in [CLEAN.to_owned(), format!("\u{feff}{CLEAN}")] {
        let encodings: [Vec<u8>; 5] = [
            text.bytes().collect(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
            text.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
        ];
        for bytes in encodings {
            assert!(assert_same(&bytes).notes().is_empty());
        }
    }
}

#[test]
fn a_windows_code_page_is_read_with_a_note() {
    let byte = |c| match c {
        '–' => 0x96,
        '€' => 0x80,
        c => u8::try_from(c).unwrap(),
    };
    let problem = assert_same(&CLEAN.chars().map(byte).collect::<Vec<u8>>());
    assert_eq!(problem.title(), "Dämpfer – 5 €");
    assert!(problem.notes()[0].contains("Windows-1252"));
}

#[test]
fn a_stray_byte_leaves_the_rest_of_a_file_in_utf8() {
    let (before, after) = CLEAN.split_once('ä').unwrap();
    assert_eq!(assert_same(&[before.as_bytes(), b"\xe4", after.as_bytes()].concat()).notes().len(), 1);
}

#[test]
fn a_mistake_that_a_code_page_may_have_caused_says_so() {
    // "表" in Shift JIS ends in a backslash, and "2π" in Windows-1253 looks like "2ð".
    assert_refused(Problem::from_bytes(b"{\"title\": \"\x95\\x\"}"), &["title", "save the file as UTF-8"]);
    let greek = b"{\"tf\": \"2\xf0\", \"A\": 0, \"B\": 1, \"R\": 1, \"x0\": 0}";
    assert_refused(Problem::from_bytes(greek), &["tf: ", "save the file as UTF-8"]);
}

#[test]
fn a_file_may_hold_a_link() {
    let saved = format!("\u{feff}{}\r\n", Problem::from_json(CLEAN).unwrap().to_link());
    assert_same(&saved.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>());
}

#[test]
fn json_as_people_and_python_write_it() {
    for text in [
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace("]\n}", ",],\n}"),
        CLEAN.replace("[null, -2]", "[-Infinity, -2]").replace("null", "Infinity"),
        CLEAN.replace('"', "'").replace("null", "None"),
        CLEAN.replace("\"tf\"", "“tf”").replace("\"R\"", "R"),
        CLEAN.replace("\n  ", "\n\u{a0}\u{a0}").replace("-4", "−4"),
        CLEAN.replace("1.5,", "+15e-1, // seconds\n /* the plant */"),
        CLEAN.replace("[0, 1],\n", "(0., 1.),\n"),
        CLEAN.replace('ä', "\\u00e4"),
        format!("```json\n{CLEAN}```\n"),
        format!("\n\n{CLEAN}\n\u{1a}"),
    ] {
        assert_same(text.as_bytes());
    }
    assert_eq!(Problem::from_json(&CLEAN.replace("1.5", "1,5")).unwrap().horizon(), (0.0, 1.5));
    assert_eq!(Problem::from_json(&CLEAN.replace("Dämpfer – 5 €", "\\ud83d\\ude80")).unwrap().title(), "🚀");
}

#[test]
fn a_duplicate_key_is_refused_wherever_it_is() {
    assert_edit_refused("\"R\": [1],", "\"R\": [1], \"R\": [2],", &["R: ", "line 6", "duplicate key \"R\""]);
    let nested = r#""params": {"k": {"value": 1, "value": 2}}, "R""#;
    assert_edit_refused("\"R\"", nested, &["params.k.value", "duplicate"]);
}

#[test]
fn broken_json_is_located() {
    assert_edit_refused("1.5,", "1.5", &["tf: ", "line 4, column 3", "expected a comma"]);
    assert_edit_refused("1.5", "2*pi", &["tf: ", "quotes"]);
    assert_edit_refused("[0, 1],\n", "[0 -1],\n", &["x0: ", "MATLAB's style goes in quotes"]);
    assert_edit_refused("[0, 1],\n", "[1,000],\n", &["x0: ", "leading zero"]);
    assert_edit_refused("1.5", r#""\pi""#, &["tf: ", "backslash is written twice"]);
    assert_edit_refused("1.5", r#""\frac{1}{2}""#, &["tf: "]);
    assert_edit_refused("null, 2", "NaN, 2", &["x_max, entry 1", "NaN"]);
    assert_edit_refused("2]\n}\n", "2", &["cut short"]);
    assert_edit_refused("}\n", "}{}", &["nothing more"]);
    assert_refused(Problem::from_json(" \n"), &["empty"]);
    assert_refused(Problem::from_json("[1, 2]"), &["JSON object"]);
}

#[test]
fn files_that_are_not_text_are_refused() {
    for bytes in [&b"PK\x03\x04\x14\x00"[..], b"%PDF-1.7", b"\xff\xfe{\x00\x00\xd8", b"\xff\xfe{\x00}"] {
        assert_refused(Problem::from_bytes(bytes), &["not text"]);
    }
}
