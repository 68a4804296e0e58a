//! Seeded properties of the reader of lessons.

use lqsplit::lesson::{Lesson, Mistake, text_of_link};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::{EVERY_KEY, changed};

const SIGNS: &str =
    "[|]|[[|]]|{|}|=|.|,|'|\"|'''|\n|#|\\|@|$|é|−|0|1e308|nan|-inf|true|1979-05-27|steps|set|d|a = 1\n";
const READINGS: &str =
    "cost|tf|t|J|d|x1|u1|x2(|K(|P(1,|peak(|integral(|switch(u1,|mass(|pole_re(|(|)|)|)|,|1|2|0|-|*|/|^|1e308";

fn words(list: &'static str) -> impl Strategy<Value = &'static str> {
    select(list.split('|').collect::<Vec<_>>())
}

/// A lesson survives its link. A refusal has places that are in the text, and messages that are safe to print.
fn is_sound(text: &str, read: &Result<Lesson, Vec<Mistake>>) -> bool {
    match read {
        Ok(lesson) => text_of_link(&lesson.to_link()).as_deref() == Ok(text),
        Err(mistakes) => {
            !mistakes.is_empty()
                && mistakes.iter().all(|mistake| {
                    let is_placed = text.get(mistake.span.clone()).is_some()
                        && mistake.line == 1 + text[..mistake.span.start].matches('\n').count();
                    is_placed && !mistake.message.contains(char::is_control)
                })
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(16),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn no_slip_makes_the_reader_panic_or_pass_what_is_not_toml(slips in vec((any::<Index>(), 0..4_usize, words(SIGNS)), 1..3)) {
        let mut letters: Vec<char> = EVERY_KEY.chars().collect();
        for (at, length, sign) in slips {
            let at = at.index(letters.len() - length);
            letters.splice(at..at + length, sign.chars());
        }
        let text: String = letters.into_iter().collect();
        let read = Lesson::read(&text, Some("1"));
        prop_assert!(is_sound(&text, &read), "{read:?}");
        prop_assert!(read.is_err() || text.parse::<toml::Table>().is_ok());
    }

    #[test]
    fn no_reading_makes_the_work_panic(reading in vec(words(READINGS), 1..6)) {
        let text = changed("cost / J", &reading.concat());
        let read = Lesson::read(&text, None);
        prop_assert!(is_sound(&text, &read), "{read:?}");
        if let Ok(lesson) = read {
            let worked = lesson.steps[0].work();
            prop_assert!(worked.answer.map_or(!worked.faults.is_empty(), |answer| answer.accepts(answer.value)));
        }
    }
}
