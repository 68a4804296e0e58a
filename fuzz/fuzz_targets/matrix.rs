//! Text as a whole matrix or vector. The first byte picks the field.
#![no_main]

use lqsplit_fuzz::{examine, problem_with};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let [choice, text @ ..] = data {
        examine(problem_with(
            &["A", "B", "Q", "R", "x0", "x_max", "fuel_cost", "time_cost"],
            *choice,
            String::from_utf8_lossy(text).into(),
        ));
    }
});
