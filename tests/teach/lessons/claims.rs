//! One step of a lesson, and the account of which of its words have been checked.

use lqsplit::lesson::{self, Lesson, PARTS, Worked};
use lqsplit::{Draft, Parameter, Problem, Run, Scenario, Solution, simulate};

use super::solved;
use crate::support::{near, read, rounds_to};

/// The keys of `show` that describe a closed loop.
const SCENARIO: [&str; 7] = ["sample", "horizon", "end", "duration", "kicks", "disturbance", "plant"];

pub struct Step<'a> {
    step: &'a lesson::Step,
    worked: Worked,
    /// The texts of the parts, with the claims so far blanked out.
    unchecked: [String; 3],
    is_answer_checked: bool,
}

/// The lesson with no seed, and with each of a few. `LESSON_SEEDS=500` reaches about every value that can be drawn.
fn versions(id: &str) -> Vec<Lesson> {
    let count = std::env::var("LESSON_SEEDS").map_or(4, |count| count.parse().unwrap());
    let text = read(&format!("lessons/{id}.toml"));
    let seeds = [None].into_iter().chain((0..count).map(|seed: u32| Some(seed.to_string())));
    seeds.map(|seed| Lesson::read(&text, seed.as_deref()).unwrap()).collect()
}

/// Runs a check on each step of a lesson, once for each set of numbers. There must be as many checks as steps.
pub fn check_lesson(id: &str, checks: &[fn(&mut Step)]) {
    let versions = versions(id);
    assert_eq!(versions[0].steps.len(), checks.len(), "{id} has a step with no check");
    for (index, check) in checks.iter().enumerate() {
        let (mut seen, mut answers) = (Vec::new(), Vec::new());
        for step in versions.iter().map(|lesson| &lesson.steps[index]) {
            if seen.contains(&&step.varied) {
                continue;
            }
            seen.push(&step.varied);
            println!("{id}, step {}, {:?}", index + 1, step.varied);
            let mut step = Step::new(step);
            check(&mut step);
            step.assert_all_checked();
            answers.extend(step.worked.answer.map(|answer| answer.text));
        }
        let differ = answers.iter().any(|answer| *answer != answers[0]);
        assert!(answers.is_empty() || differ, "in step {} of {id}, each seed has the same answer", index + 1);
    }
}

/// The numbers in a text, apart from subscripts, powers and the ½ of a cost.
fn numerals(text: &str) -> Vec<String> {
    let text = text.replace("\\tfrac12", "").replace("^{-1}", "").replace('-', " ").replace('−', "-");
    let words =
        text.split(|c: char| !(c.is_ascii_digit() || "._^-".contains(c))).map(|word| word.trim_matches('.'));
    words.filter(|word| word.parse::<f64>().is_ok()).map(str::to_owned).collect()
}

/// The start of `text` and its numbers, if it is `pattern` with a number for each `@`.
fn fit<'a>(pattern: &str, text: &'a str) -> Option<(&'a str, Vec<f64>)> {
    let mut pieces = pattern.split('@');
    let (mut rest, mut numbers) = (text.strip_prefix(pieces.next()?)?, Vec::new());
    for piece in pieces {
        let after = rest.trim_start_matches(|c: char| c.is_ascii_digit() || ".-−".contains(c));
        let number = rest[..rest.len() - after.len()].trim_end_matches('.');
        numbers.push(number.replace('−', "-").parse().ok()?);
        rest = rest[number.len()..].strip_prefix(piece)?;
    }
    Some((&text[..text.len() - rest.len()], numbers))
}

fn changed(problem: &Problem, changes: &[(&str, &str)]) -> Problem {
    let mut draft = Draft::from_bytes(problem.to_json().as_bytes()).unwrap();
    for (key, value) in changes {
        draft.set(key, value).unwrap();
    }
    draft.check().unwrap()
}

fn index_of(part: &str) -> usize {
    PARTS.iter().position(|name| *name == part).expect(part)
}

impl<'a> Step<'a> {
    fn new(step: &'a lesson::Step) -> Self {
        let worked = step.work();
        assert!(worked.faults.is_empty(), "{:?}", worked.faults);
        let mut unchecked = worked.words.texts.clone();
        unchecked[0] += &format!("\n{}", worked.words.question);
        Self { step, worked, unchecked, is_answer_checked: false }
    }

    fn problem(&self, part: usize) -> Problem {
        if PARTS[part] == "explain" { self.worked.explained() } else { self.step.problem(part) }.unwrap()
    }

    /// The problem as the student first sees it.
    pub fn start(&self) -> Problem {
        self.problem(0)
    }

    /// The problem as the explanation has it, with these further changes.
    pub fn end(&self, changes: &[(&str, &str)]) -> Problem {
        changed(&self.problem(index_of("explain")), changes)
    }

    /// The solutions at the start and at the end.
    pub fn solved(&self) -> (Solution, Solution) {
        (solved(&self.start()), solved(&self.end(&[])))
    }

    /// A parameter at the start.
    pub fn parameter(&self, name: &str) -> Parameter {
        self.start().parameters().iter().find(|parameter| parameter.name == name).expect(name).clone()
    }

    pub fn given(&self, name: &str) -> f64 {
        self.parameter(name).value
    }

    /// A number in the view that a part shows.
    pub fn shown(&self, part: &str, key: &str) -> f64 {
        let view = self.step.view(index_of(part));
        view.iter().find(|(name, _)| name == key).expect(key).1.parse().unwrap()
    }

    /// The closed loop that a part shows, with these changes to its scenario or its problem.
    pub fn run(&self, part: &str, controller: &str, changes: &[(&str, &str)]) -> Run {
        let view = self.step.view(index_of(part));
        let shown = view.iter().map(|(key, value)| (key.as_str(), value.as_str()));
        let (of_scenario, of_problem): (Vec<_>, Vec<_>) =
            changes.iter().partition(|(key, _)| SCENARIO.contains(key));
        let mut scenario = Scenario::from_json(&format!(r#"{{"controller": "{controller}"}}"#)).unwrap();
        for (key, value) in shown.filter(|(key, _)| SCENARIO.contains(key)).chain(of_scenario) {
            scenario.set(key, value).unwrap();
        }
        simulate(&changed(&self.problem(index_of(part)), &of_problem), &scenario).unwrap()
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

    /// The step says `pattern`, with the solver's numbers for its `@`s. They are `exact` to their three digits.
    #[track_caller]
    pub fn computes(&mut self, pattern: &str, exact: &[f64]) {
        let mut tails = self.unchecked.iter().flat_map(|text| text.char_indices().map(|(at, _)| &text[at..]));
        let Some((phrase, printed)) = tails.find_map(|tail| fit(pattern, tail)) else {
            panic!("the step does not say \"{pattern}\"");
        };
        let agree =
            printed.iter().zip(exact).all(|(&printed, &exact)| near(printed, exact, 6e-3 * exact.abs()));
        assert!(agree && printed.len() == exact.len(), "\"{phrase}\" should have {exact:?}");
        let phrase = phrase.to_owned();
        self.says(&phrase, true);
    }

    /// The choice marked as right is `choice`, which is true if `holds`. Its `@`s are left for `computes`.
    #[track_caller]
    pub fn answers(&mut self, choice: &str, holds: bool) {
        let right = &self.worked.words.choices[self.step.right_choice().unwrap() - 1];
        assert_eq!(fit(choice, right).map(|(phrase, _)| phrase), Some(right.as_str()));
        assert!(holds, "\"{choice}\" is not the right answer");
        if choice.contains('@') {
            self.unchecked[0] += &format!("\n{right}");
        }
        self.is_answer_checked = true;
    }

    /// The solver's answer to the number or slider question is this closed form.
    #[track_caller]
    pub fn answer_is(&mut self, exact: f64) {
        let found = self.worked.answer.as_ref().unwrap().value;
        assert!(near(found, exact, 2e-3 * exact.abs()), "the answer is {found}, and should be {exact}");
        self.is_answer_checked = true;
    }

    /// Whether a student's number is marked as right.
    pub fn accepts(&self, reply: f64) -> bool {
        self.worked.answer.as_ref().unwrap().accepts(reply)
    }

    /// Whether a drawing that does the job at this cost passes.
    pub fn passes(&mut self, cost: f64) -> bool {
        self.is_answer_checked = true;
        cost <= (1.0 + self.step.draw_share().unwrap()) * super::cost(&solved(&self.start()))
    }

    /// The values of the step's parameters and settings, and the numbers in its views.
    fn data(&self) -> Vec<f64> {
        let mut data = Vec::new();
        for part in 0..PARTS.len() {
            let problem = self.problem(part);
            data.extend(problem.parameters().iter().map(|parameter| parameter.value));
            data.extend(
                [problem.settings().gamma, problem.settings().intervals.map(|n| n as f64)].iter().flatten(),
            );
            data.extend(self.step.view(part).iter().filter_map(|(_, value)| value.parse::<f64>().ok()));
        }
        data
    }

    /// Before the explanation, a number may also be one of the step's own data.
    fn assert_all_checked(&self) {
        let (title, data) = (&self.worked.words.title, self.data());
        assert!(self.is_answer_checked, "the answer to {title} is not checked");
        for (part, text) in PARTS.iter().zip(&self.unchecked) {
            for numeral in numerals(text) {
                let is_given = *part != "explain" && data.contains(&numeral.parse().unwrap());
                assert!(is_given, "no claim covers the {numeral} in {title}, part {part}: {text}");
            }
        }
    }
}
