//! What must hold for any input, beyond not panicking.

use lqsplit::{InputError, Problem};

/// A refusal has a message that is safe to print. A problem survives its file and its link unchanged.
pub fn examine(read: Result<Problem, InputError>) {
    match read {
        Err(error) => {
            assert!(!error.message().is_empty());
            assert!(!error.to_string().contains(char::is_control));
        }
        Ok(problem) => {
            let parsed = |text: &str| serde_json::from_str::<serde_json::Value>(text).expect("strict JSON");
            let text = problem.to_json();
            assert_eq!(Problem::from_json(&text).expect("its own file").to_json(), text);
            let linked = Problem::from_link(&problem.to_link()).expect("its own link");
            assert_eq!(parsed(&linked.to_json()), parsed(&text));
            assert!(problem.to_latex().ends_with("\\end{document}\n"));
        }
    }
}

/// A problem of two states with `value` under the key that `choice` picks.
pub fn problem_with(keys: &[&str], choice: u8, value: serde_json::Value) -> Result<Problem, InputError> {
    let mut problem = serde_json::json!({
        "params": {"k": 2, "omega": 0.5}, "tf": 2, "A": [[0, 1], [0, 0]], "B": [0, 1], "R": 1, "x0": [0, 1]
    });
    problem[keys[usize::from(choice) % keys.len()]] = value;
    Problem::from_json(&problem.to_string())
}
