//! Text as one entry. The first byte picks the field, and so the checks that the entry meets.
#![no_main]

use lqsplit_fuzz::{examine, problem_with};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let [choice, text @ ..] = data {
        let entries = serde_json::json!([String::from_utf8_lossy(text), 1]);
        examine(problem_with(&["c", "Q", "x_max", "x0"], *choice, entries));
    }
});
