//! The lessons and the link that have been published. tests/fixtures/README.md has the rule.

use lqsplit::Draft;
use lqsplit::lesson::{PARTS, text_of_file, text_of_link};
use serde_json::Value;

use super::{EVERY_KEY, lesson};
use crate::support::normal_form;

const LINK: &str = include_str!("../../fixtures/lessons/every-key.link");

/// A value of `set`, or of `show` as a link has it.
fn spelt(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Bool(flag) => if *flag { "on" } else { "off" }.to_owned(),
        Value::Array(items) => items.iter().map(spelt).collect::<Vec<_>>().join("_"),
        number => number.as_f64().unwrap().to_string(),
    }
}

/// Against another TOML parser, and the rules of the format as it first was.
#[test]
fn every_lesson_of_the_first_format_keeps_its_meaning() {
    let files: Vec<_> =
        std::fs::read_dir("tests/fixtures/lessons/first").unwrap().map(Result::unwrap).collect();
    assert!(files.len() >= 10);
    for file in files {
        let text = text_of_file(&std::fs::read(file.path()).unwrap()).unwrap();
        let (read, written) = (lesson(&text, Some("1")), toml::from_str::<Value>(&text).unwrap());
        assert_eq!([&written["title"], &written["summary"]], [&read.title, &read.summary]);
        assert_eq!(read.order, written["order"].as_f64());
        assert_eq!(read.steps.len(), written["steps"].as_array().unwrap().len());
        for (step, table) in read.steps.iter().zip(written["steps"].as_array().unwrap()) {
            let (words, asked) = (step.work().words, &table["predict"]);
            assert_eq!([&table["title"], &asked["question"]], [&words.title, &words.question]);
            assert_eq!(asked["choices"], Value::from(words.choices));
            assert_eq!(asked["answer"], step.right_choice().unwrap());
            let sliders = table["sliders"].as_array().map_or(0, Vec::len);
            assert_eq!(step.parameters.len() + step.settings.len(), sliders);
            let source = |table: &Value| match table["preset"].as_str() {
                Some(id) => Some(Draft::preset(id)),
                None => table["problem"].as_str().map(|json| Draft::from_bytes(json.as_bytes())),
            };
            let mut draft = source(table).or_else(|| source(&written)).unwrap().unwrap();
            let mut shown = serde_json::Map::new();
            for (index, part) in PARTS.iter().map(|part| &table[part]).enumerate() {
                assert_eq!(part["text"], words.texts[index]);
                for (name, value) in part["set"].as_object().into_iter().flatten() {
                    let value = spelt(value);
                    draft
                        .set(&format!("params.{name}"), &value)
                        .or_else(|_| draft.set(name, &value))
                        .unwrap();
                }
                assert_eq!(
                    normal_form(&step.problem(index).unwrap()),
                    normal_form(&draft.clone().check().unwrap())
                );
                shown.extend(part["show"].as_object().cloned().unwrap_or_default());
                assert_eq!(step.view(index).len(), shown.len());
                for (key, value) in step.view(index) {
                    assert_eq!(value, spelt(&shown[&key]), "{key}");
                }
            }
        }
    }
}

#[test]
fn every_key_keeps_its_meaning_and_every_seed_its_numbers() {
    assert_eq!(lesson(EVERY_KEY, None).check(), []);
    // The seeds' choices come from a separate implementation of the hash.
    for (seed, d, cost, last) in [
        (None, "1", "6", "−3"),
        (Some("17"), "0.79", "3.745", "−2.37"),
        (Some(" s0412 "), "1.33", "10.61", "−3.99"),
        (Some("Ада"), "0.88", "4.646", "−2.64"),
    ] {
        let step = &lesson(EVERY_KEY, seed).steps[0];
        assert_eq!(step.words().texts[0], "The cost is $J = …$.");
        let worked = step.work();
        assert_eq!(worked.words.title, format!("A distance of {d}"));
        assert_eq!(worked.words.texts[0], format!("The cost is $J = {cost}$."));
        assert_eq!(worked.words.texts[2], format!("By 0.25, and the force ends at {last}."));
        let answer = worked.answer.unwrap();
        assert_eq!([0.22, 0.23, 0.27, 0.28].map(|reply| answer.accepts(reply)), [false, true, true, false]);
    }
    let steps = lesson(EVERY_KEY, None).steps;
    assert_eq!(steps[1].parameters, ["a"]);
    assert_eq!(steps[1].work().words.texts[2], "It is 4.");
    assert_eq!([0, 1, 2].map(|part| steps[2].view(part).remove(0).1), ["draw", "draw", "plots"]);
    assert_eq!(steps[2].draw_share(), Some(0.5));
}

#[test]
fn a_link_opens_after_what_mail_does_to_it_and_not_after_damage() {
    let own = format!("https://example.org/{}", lesson(EVERY_KEY, None).to_link());
    for link in [LINK.trim(), &own] {
        let lines: Vec<_> = link.as_bytes().chunks(60).map(String::from_utf8_lossy).collect();
        for mailed in [
            link.to_owned(),
            format!("(see {link})."),
            format!("[{link}]({link})"),
            lines.join("\r\n> "),
            link.replace('#', "%23").replace('=', "%3D").replace('&', "%26"),
            link.replace('&', "&amp;").replace('_', "\\_"),
            format!("{}%20{}", &link[..200], &link[200..]),
        ] {
            assert_eq!(text_of_link(&mailed).as_deref(), Ok(EVERY_KEY), "{mailed}");
        }
        let other = if &link[200..201] == "A" { "B" } else { "A" };
        for damaged in [link[..300].to_owned(), format!("{}{other}{}", &link[..200], &link[201..])] {
            assert!(text_of_link(&damaged).unwrap_err().message().contains("damaged"));
        }
        assert!(text_of_link(&link.replace("=1.", "=2.")).unwrap_err().message().contains("newer"));
    }
}
