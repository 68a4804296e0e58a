//! Reading problems: the forms that are accepted, the mistakes that are named, and the limits.

#[test]
fn every_case_and_preset_is_read() {
    for file in std::fs::read_dir("tests/data/cases").unwrap() {
        lqsplit::Problem::from_bytes(&std::fs::read(file.unwrap().path()).unwrap()).unwrap();
    }
    for preset in lqsplit::presets() {
        lqsplit::Problem::preset(preset.id()).unwrap();
    }
}
