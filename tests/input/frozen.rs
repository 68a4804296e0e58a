//! The files, links and presets that have been published. tests/fixtures/README.md has the rule.

use lqsplit::{Problem, presets};
use serde_json::{Map, Value};

use crate::support::{assert_answer, json_file};

#[track_caller]
fn assert_poses(problem: &Problem, case: &str) {
    let answer = &json_file("tests/data/answers.json")[case];
    assert_answer(problem, answer.get("cost").unwrap_or(&answer["status"]), case);
}

#[test]
fn every_file_keeps_its_meaning() {
    let files: Vec<_> = std::fs::read_dir("tests/fixtures/files").unwrap().map(Result::unwrap).collect();
    assert!(files.len() >= 6);
    for file in files {
        let name = file.file_name().into_string().unwrap();
        let problem = Problem::from_bytes(&std::fs::read(file.path()).unwrap());
        assert_poses(
            &problem.unwrap_or_else(|error| panic!("{name}: {error}")),
            name.split('.').next().unwrap(),
        );
    }
}

#[test]
fn every_link_keeps_its_meaning() {
    for (link, case) in json_file("tests/fixtures/links.json").as_object().unwrap() {
        let problem = Problem::from_link(link).unwrap_or_else(|error| panic!("{link}: {error}"));
        assert_poses(&problem, case.as_str().unwrap());
    }
}

#[test]
fn every_preset_keeps_its_id_and_its_data() {
    let without_prose = |text: &str| {
        let mut data: Map<String, Value> = serde_json::from_str(text).unwrap();
        data.retain(|key, _| key != "title" && key != "description");
        for parameter in data["params"].as_object_mut().unwrap().values_mut() {
            parameter.as_object_mut().unwrap().remove("label");
        }
        Value::Object(data)
    };
    let frozen = json_file("tests/fixtures/presets.json");
    for preset in presets() {
        assert_eq!(without_prose(preset.text()), frozen[preset.id()], "{}", preset.id());
    }
    assert_eq!(presets().len(), frozen.as_object().unwrap().len(), "a preset was removed");
}
