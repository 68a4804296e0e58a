//! Lessons: how they are read, what the solver adds to them, and their links.

mod frozen;
mod mistakes;
mod properties;
mod readings;

use lqsplit::lesson::Lesson;

/// A mass moves a distance d in unit time, with u = 6d(1 − 2t) unless the limit a is in the way.
const EVERY_KEY: &str = include_str!("../../fixtures/lessons/every-key.toml");

#[track_caller]
fn lesson(text: &str, seed: Option<&str>) -> Lesson {
    Lesson::read(text, seed).unwrap_or_else(|mistakes| panic!("{mistakes:?}"))
}

/// The sample with one piece of it changed.
#[track_caller]
fn changed(from: &str, to: &str) -> String {
    assert!(EVERY_KEY.contains(from), "{from}");
    EVERY_KEY.replacen(from, to, 1)
}

#[test]
fn the_guide_and_the_template_have_no_mistakes() {
    let guide = std::fs::read_to_string("docs/lessons.md").unwrap().replace('\r', "");
    let example = guide.split("```toml\n").nth(1).unwrap().split("```").next().unwrap();
    let template = std::fs::read_to_string("www/teach/author/template.toml").unwrap();
    for text in [example, &template] {
        assert_eq!(lesson(text, None).check(), []);
    }
    // Braking without limits costs 2v₀², with u = (6t − 4)v₀. The least limit is (1 + √2)v₀.
    let answer = |text, step: usize| lesson(text, None).steps[step].work().answer.unwrap().text;
    assert_eq!([answer(example, 0), answer(&template, 1), answer(&template, 2)], ["0.5", "−4", "2.414"]);
}
