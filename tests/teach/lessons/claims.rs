//! One step of a lesson file, and the account of which of its words have been checked.

use lqsplit::{Draft, Problem, Solution};
use serde_json::Value;

use super::solved;
use crate::support::{near, read, rounds_to};

const PARTS: [&str; 3] = ["predict", "try", "explain"];

pub struct Step {
    lesson: Value,
    step: Value,
    /// The texts of the parts, with the claims so far blanked out.
    unchecked: [String; 3],
    /// The right choice, until it has been checked.
    answer: Option<String>,
}

/// Runs a check on each step of a lesson. There must be as many checks as steps.
pub fn check_lesson(id: &str, checks: &[fn(&mut Step)]) {
    let lesson: Value = toml::from_str(&read(&format!("lessons/{id}.toml"))).unwrap();
    let steps = lesson["steps"].as_array().unwrap();
    assert_eq!(steps.len(), checks.len(), "{id} has a step with no check");
    for (step, check) in steps.iter().zip(checks) {
        let asked = &step["predict"];
        let answer = text(&asked["choices"][asked["answer"].as_u64().unwrap() as usize - 1]);
        let mut unchecked = PARTS.map(|part| text(&step[part]["text"]));
        unchecked[0] += &format!("\n{}", text(&asked["question"]));
        let mut step = Step { lesson: lesson.clone(), step: step.clone(), unchecked, answer: Some(answer) };
        check(&mut step);
        step.assert_all_checked();
    }
}

fn text(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}

/// The numbers in a text, apart from subscripts, powers and the ½ of a cost.
fn numerals(text: &str) -> Vec<String> {
    let text = text.replace("\\tfrac12", "").replace("^{-1}", "").replace('-', " ").replace('−', "-");
    let words =
        text.split(|c: char| !(c.is_ascii_digit() || "._^-".contains(c))).map(|word| word.trim_matches('.'));
    words.filter(|word| word.parse::<f64>().is_ok()).map(str::to_owned).collect()
}

impl Step {
    /// The problem as the student first sees it.
    pub fn start(&self) -> Problem {
        self.problem(1, &[])
    }

    /// The problem as the explanation has it, with these further changes.
    pub fn end(&self, changes: &[(&str, &str)]) -> Problem {
        self.problem(3, changes)
    }

    /// The solutions at the start and at the end.
    pub fn solved(&self) -> (Solution, Solution) {
        (solved(&self.start()), solved(&self.end(&[])))
    }

    /// A number in the view that a part shows.
    pub fn shown(&self, part: &str, key: &str) -> f64 {
        self.step[part]["show"][key].as_f64().expect(key)
    }

    fn problem(&self, parts: usize, changes: &[(&str, &str)]) -> Problem {
        let source = |table: &Value| match (table["preset"].as_str(), table["problem"].as_str()) {
            (Some(id), _) => Some(Draft::preset(id)),
            (_, json) => json.map(|json| Draft::from_bytes(json.as_bytes())),
        };
        let mut draft = source(&self.step).or_else(|| source(&self.lesson)).unwrap().unwrap();
        for (key, value) in
            PARTS[..parts].iter().filter_map(|part| self.step[part]["set"].as_object()).flatten()
        {
            draft.set(key, &text(value)).unwrap();
        }
        for (key, value) in changes {
            draft.set(key, value).unwrap();
        }
        draft.check().unwrap()
    }

    /// The step says `phrase`, which is true if `holds`.
    #[track_caller]
    pub fn says(&mut self, phrase: &str, holds: bool) {
        let Some(text) = self.unchecked.iter_mut().find(|text| text.contains(phrase)) else {
            panic!("the step does not say \"{phrase}\"");
        };
        *text = text.replacen(phrase, " ", 1);
        assert!(holds, "it is not true that \"{phrase}\"");
    }

    /// The step says `phrase`, whose numbers are `values` rounded. A whole number must be all but exact.
    #[track_caller]
    pub fn quotes(&mut self, phrase: &str, values: &[f64]) {
        let printed = numerals(phrase);
        assert_eq!(printed.len(), values.len(), "the numbers in \"{phrase}\" are {printed:?}");
        for (printed, &value) in printed.iter().zip(values) {
            let share = if printed.contains('.') { 0.03 } else { 0.003 };
            let close = near(value, printed.parse().unwrap(), share * value.abs());
            assert!(close && rounds_to(value, printed), "\"{phrase}\" has {printed} for {value}");
        }
        self.says(phrase, true);
    }

    /// The choice marked as right is `choice`, which is true if `holds`.
    #[track_caller]
    pub fn answers(&mut self, choice: &str, holds: bool) {
        assert_eq!(self.answer.take().as_deref(), Some(choice));
        assert!(holds, "\"{choice}\" is not the right answer");
    }

    /// Before the explanation, a number may also be one that the step itself sets.
    fn assert_all_checked(&self) {
        let title = &self.step["title"];
        assert_eq!(self.answer, None, "the answer to {title} is not checked");
        let tables =
            PARTS.iter().flat_map(|part| ["set", "show"].map(|table| self.step[part][table].as_object()));
        let set: Vec<f64> =
            tables.flatten().flat_map(|table| table.values()).filter_map(Value::as_f64).collect();
        for (part, text) in PARTS.iter().zip(&self.unchecked) {
            for numeral in numerals(text) {
                let is_set = *part != "explain" && set.contains(&numeral.parse().unwrap());
                assert!(is_set, "no claim covers the {numeral} in {title}, part {part}: {text}");
            }
        }
    }
}
