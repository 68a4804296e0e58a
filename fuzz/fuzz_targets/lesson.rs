//! Bytes as a lesson's file. What is refused has a place in the text, and what is read survives its link.
#![no_main]

use lqsplit::lesson::{Lesson, text_of_file, text_of_link};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Ok(text) = text_of_file(data) else { return };
    match Lesson::read(&text, Some("1")) {
        Ok(lesson) => {
            assert_eq!(text_of_link(&lesson.to_link()).expect("its own link"), text);
            lesson.steps.iter().for_each(|step| drop(step.words()));
        }
        Err(mistakes) => {
            assert!(!mistakes.is_empty());
            for mistake in mistakes {
                assert!(text.get(mistake.span).is_some() && !mistake.message.contains(char::is_control));
            }
        }
    }
});
