//! Readings, conditions and marking, against closed forms.

use lqsplit::lesson::{Worked, read_reply};

use super::{changed, lesson};

const MASS: &str = r#"problem = '{"A": [[0, 1], [0, 0]], "B": [0, 1], "R": 1, "tf": 1, "x0": [0, 0], "xf": [1, 0],
    "constraints": [{"x": [1, 1]}]}'"#;
const REGULATOR: &str =
    r#"problem = '{"A": [[0, 1], [0, 0]], "B": [0, 1], "Q": [1, 1], "R": 1, "x0": [1, 0], "tf": "inf"}'"#;
const SCALAR: &str = r#"problem = '{"A": 0, "B": 1, "Q": 1, "R": 1, "x0": 1, "tf": 2}'"#;

/// A step about `problem`, with these keys in `predict`.
fn worked(problem: &str, asked: &str) -> Worked {
    let text = format!(
        "title = 'a'\nsummary = 'b'\n{}\n[[steps]]\ntitle = 'c'\ntry.text = 'd'\n\
         explain.text = '@answer, or $@answer$'\n[steps.predict]\ntext = 'e'\nquestion = 'f'\n{asked}",
        problem.replace('\n', "")
    );
    lesson(&text, None).steps[0].work()
}

#[track_caller]
fn assert_reads(problem: &str, readings: &[(&str, f64)]) {
    for &(reading, expected) in readings {
        let Worked { answer, faults, .. } = worked(problem, &format!("number = '{reading}'"));
        let value = answer.unwrap_or_else(|| panic!("{reading}: {faults:?}")).value;
        assert!((value - expected).abs() <= 5e-4 * expected.abs(), "{reading} is {value}, not {expected}");
    }
}

#[test]
fn curves_and_their_summaries() {
    // x = 3t² − 2t³.
    assert_reads(
        MASS,
        &[
            ("cost + t0 + tf", 7.0),
            ("x1(0.3)", 0.216),
            ("x2(tf/7)", 36.0 / 49.0),
            ("y1(0.5)", 2.0),
            ("u1(0.5)", 0.0),
            ("x2(1)", 0.0),
            ("lambda1(0.2)", -12.0),
            ("hamiltonian(0.4)", -18.0),
            ("highest(x2)", 1.5),
            ("lowest(u1 + 1)", -5.0),
            ("peak(x1 - t)", 3.0_f64.sqrt() / 18.0),
            ("integral(u1(t)^2) - 2*cost", 0.0),
            ("integral(abs(u1))", 3.0),
            ("integral(u1)", 0.0),
            ("peak(x1 - x1(0.5)) * max(1,2)", 1.0),
        ],
    );
    let decay = |t: f64| (2.0 - t).cosh() / 2.0_f64.cosh();
    assert_reads(SCALAR, &[("x1(0.77)", decay(0.77)), ("P(1, 1, 1.3)", 0.7_f64.tanh()), ("K(1,1,2)", 0.0)]);
}

#[test]
fn events_and_gains() {
    assert_reads(
        "preset = 'bryson-denham'",
        &[("reaches(x1)/l", 3.0), ("leaves(x1)", 0.7), ("on_bound(x1)", 0.4), ("mass(x1)*l^2", 4.0 / 9.0)],
    );
    assert_reads(
        "preset = 'parking'",
        &[
            ("tf", 2.0),
            ("switches(u1)", 1.0),
            ("switch(u1, 1)", 1.0),
            ("hamiltonian(0.5)", 0.0),
            ("peak(u1)", 1.0),
        ],
    );
    let root = 3.0_f64.sqrt();
    assert_reads(
        REGULATOR,
        &[
            ("K(1,2)", root),
            ("P(2, 1)", 1.0),
            ("pole_re(2)", -root / 2.0),
            ("abs(pole_im(1))", 0.5),
            ("cost", root / 2.0),
        ],
    );
}

#[test]
fn a_reading_with_no_value_is_never_a_number() {
    for (problem, asked, why) in [
        ("preset = 'brake'", "number = 'cost'\nset.a = 2", "infeasible"),
        ("preset = 'brake'", "number = '0 * x1(0.5)'\nset.a = 2", "infeasible"),
        (
            "preset = 'brake'",
            "number = 'peak(u1)'\nset = { method = 'paper', max_iterations = 2 }",
            "did not reach",
        ),
        (MASS, "number = 'x1(1.01)'", "not between 0 and 1"),
        (MASS, "number = 'reaches(x1)'", "never on a bound"),
        (MASS, "number = 'switch(u1, 1)'", "no such jump"),
        (MASS, "number = '1/u1(0.5)'", "not a finite number"),
        (MASS, "number = 'highest(sqrt(u1))'", "not a finite number"),
        (REGULATOR, "number = 'tf'", "no end"),
        ("preset = 'parking'", "number = 'K(1, 1)'", "positive definite"),
        ("preset = 'brake'", "slider = 'a'\nmost = 'solved'", "no edge"),
        ("preset = 'brake'", "slider = 'a'\nleast = 'cost < 1'", "nowhere"),
    ] {
        let Worked { answer, faults, words, .. } = worked(problem, asked);
        assert_eq!((answer, words.texts[2].as_str()), (None, "?, or $?$"), "{asked}");
        assert!(faults[0].line == 11 && faults[0].message.contains(why), "{asked}: {faults:?}");
    }
}

#[test]
fn a_slider_is_right_only_where_its_condition_holds() {
    let edge = 1.0 + 2.0_f64.sqrt();
    // Without limits the cost is 2v₀², and the force starts at −4v₀.
    for (asked, expected, stop, wrong, right) in [
        ("slider = 'a'\nleast = 'solved'", edge, 2.42, [2.41, 2.47], [2.42, 2.46]),
        ("slider = 'a'\nmost = 'infeasible'\nwithin = 1e-6", edge, 2.41, [2.4, 2.42], [2.405, 2.41]),
        ("slider = 'v0'\nmost = 'solved and cost <= 2'\nset.a = 4.5", 1.0, 1.0, [0.97, 1.01], [0.99, 1.0]),
        ("slider = 'v0'\nleast = '3 ≤ peak(u1)'\nset.a = 4.5", 0.75, 0.75, [0.74, 0.77], [0.75, 0.76]),
    ] {
        let worked = worked("preset = 'brake'", asked);
        let answer = worked.answer.clone().unwrap_or_else(|| panic!("{asked}: {:?}", worked.faults));
        assert!((answer.value - expected).abs() < 3e-4 * expected, "{asked}: {answer:?}");
        assert_eq!(
            [wrong, right].map(|two| two.map(|reply| answer.accepts(reply))),
            [[false; 2], [true; 2]],
            "{asked}"
        );
        let moved = worked.explained().unwrap();
        assert_eq!(moved.parameters()[usize::from(asked.contains("v0"))].value, stop, "{asked}");
    }
}

#[test]
fn numbers_are_written_for_prose_and_for_formulas_and_read_in_any_spelling() {
    let written = |reading| worked(MASS, &format!("number = '{reading}'")).words.texts[2].clone();
    assert_eq!(written("-cost / 7e5"), "−8.57\u{a0}×\u{a0}10⁻⁶, or ${-8.57\\times 10^{-6}}$");
    assert_eq!([written("-0 * cost"), written("1234")], ["0, or $0$", "1234, or $1234$"]);
    assert_eq!(["0,25", "1/4", "−2\u{a0}×\u{a0}10⁶"].map(read_reply), [0.25, 0.25, -2e6].map(Ok));
    assert!(["", "1,234", "x", "1/0"].iter().all(|reply| read_reply(reply).is_err()));
    let mail = lesson(&changed("Try it.", "Ask me@example.org about @d."), None);
    assert_eq!(mail.steps[0].words().texts[1], "Ask me@example.org about 1.");
}

#[test]
fn seeds_reach_every_stop_of_a_range_and_no_other_value() {
    let text = changed("[0.5, 1.5]", "[0.695, 0.74]");
    let mut seen: Vec<f64> =
        (0..60).map(|seed| lesson(&text, Some(&seed.to_string())).steps[0].varied[0].1).collect();
    seen.sort_by(f64::total_cmp);
    seen.dedup();
    assert_eq!(seen, [0.7, 0.71, 0.72, 0.73, 0.74]);
}
