//! Each mistake is named with its line and its key.

use lqsplit::lesson::{Lesson, Mistake, text_of_file};

use super::{EVERY_KEY, changed, lesson};

/// The number of the first line of the sample that holds `piece`.
fn line_of(piece: &str) -> usize {
    1 + EVERY_KEY[..EVERY_KEY.find(piece).unwrap()].matches('\n').count()
}

#[track_caller]
fn assert_named(mistakes: &[Mistake], line: usize, words: &str) {
    let is_named = mistakes.first().is_some_and(|first| first.line == line && first.message.contains(words));
    assert!(is_named, "expected \"{words}\" at line {line} in {mistakes:?}");
}

#[test]
fn a_mistake_is_named_at_the_line_that_was_changed() {
    for (right, wrong, words) in [
        ("version = 1", "version = 2\nvideo = 3", "version: this lesson is from a newer"),
        ("order = 1", "order = ", "Put the text in quotes"),
        ("order = 1", "order = '1'", "order: write a number"),
        ("order = 1", "oder = 1", "oder: unknown key \"oder\". Did you mean \"order\"?"),
        ("order = 1", "title = 'Again'", "title: line 2 has this already"),
        ("\"Samples\"", "Some samples", "Put the text in quotes"),
        ("\"Samples\"", "“Samples”", "straight quotes"),
        ("\"Samples\"", "\"Samples", "Close its quotes"),
        ("\"Try it.\"", "'It's easy.'", "apostrophe"),
        ("\"Try it.\"", "\"Try $\\lambda$.\"", "single quotes"),
        ("\"It is straight.\"", "'''It is\nstraight.", "multi-line"),
        ("x'' = u", "x'' = u*x", "problem: "),
        ("\"brake\"", "\"break\"", "preset: unknown preset \"break\". Did you mean \"brake\"?"),
        ("[\"d\"]", "[\"D\"]", "sliders: unknown parameter or setting \"D\""),
        ("[\"d\"]", "\"d\"", "sliders: write a list"),
        ("{ d = [0.5, 1.5] }", "{ e = [0.5, 1.5] }", "e: unknown slider"),
        ("[0.5, 1.5]", "[1.5, 0.5]", "d: the slider has no stop"),
        ("[0.5, 1.5]", "[0.5, nan]", "d: the slider has no stop"),
        ("[0.5, 1.5]", "1", "d: write the least and the greatest"),
        ("digits = 4", "digits = 0", "digits: write a number of digits"),
        ("@J$", "@j$", "text: unknown name after @ \"j\". Did you mean \"J\"?"),
        (
            "cost / J",
            "cots / J",
            "number: cannot read \"cots / J\": unknown name \"cots\". The nearest that is known is cost",
        ),
        ("cost / J", "x0(1)", "unknown name \"x0\""),
        ("cost / J", "x1", "this is a curve"),
        ("cost / J", "x1(t)", "this is a curve"),
        ("cost / J", "peak(x1(t/2))", "this is a curve"),
        ("cost / J", "x1(0,5)", "x1 takes one time"),
        ("cost / J", "K(0, 1)", "write K as in K(1, 2)"),
        ("cost / J", "switches(x1)", "write switches as in switches(u1)"),
        ("within = 0.1", "within = 10", "within: write a share"),
        ("within = 0.1", "draw = 0.1", "draw: this cannot stand beside number"),
        ("{ J = \"cost\" }", "{ J = \"last\" }", "J: cannot read \"last\""),
        ("{ J = \"cost\" }", "{ d = \"cost\" }", "d: this name has a meaning already"),
        ("@d / 2", "@J / 2", "d: only a name in vary"),
        ("{ d = \"@d / 2\" }", "{ d = true }", "d: write a number, or a text"),
        ("\"solved\"", "\"cost = 1\"", "least: \"cost = 1\" is not a condition"),
        ("\"solved\"", "\"1 < cost < 2\"", "is not a condition"),
        ("slider = \"a\"\nleast = \"solved\"", "slider = \"a\"", "slider: add either least or most"),
        (
            "draw = 0.5",
            "answer = 3\nchoices = ['a', 'b']",
            "answer: write the number of the right choice, from 1 to 2",
        ),
        ("draw = 0.5", "choices = ['a']", "choices: offer at least two"),
        ("\"plots\"", "\"film\"", "exhibit: unknown exhibit \"film\""),
        ("[steps.try]", "[steps.predict]", "start a new step with a line [[steps]]"),
    ] {
        let mistakes =
            Lesson::read(&changed(right, wrong), None).err().unwrap_or_else(|| panic!("{wrong} was read"));
        assert_named(&mistakes, line_of(right), words);
    }
}

#[test]
fn several_are_named_at_once() {
    let text = changed("summary =", "sumary =").replace("draw = 0.5", "").replace("\"solved\"", "\"\"");
    let lines: Vec<usize> =
        Lesson::read(&text, None).unwrap_err().iter().map(|mistake| mistake.line).collect();
    assert_eq!(lines, [1, 3, line_of("least ="), line_of("text = \"Stop") - 1]);
}

#[test]
fn the_check_finds_what_does_not_keep_a_lesson_from_opening() {
    for (right, wrong, at, words) in [
        ("exhibit = \"plots\"", "gohst = true", "exhibit", "Did you mean \"ghost\"?"),
        ("exhibit = \"plots\"", "panels = ['state']", "exhibit", "Did you mean \"states\"?"),
        (
            "d = \"@d / 2\"",
            "intervals = 0",
            "set = {",
            "intervals: the problem has a mistake: solver.intervals",
        ),
        ("\"Try it.\"", "\"Try $\\theta$.\"", "\"Try it.", "single quotes"),
        ("\"Try it.\"", "'Try $x.'", "\"Try it.", "a formula is not closed"),
        ("\"It is straight.\"", "'It is @steep.'", "\"It is straight.", "unknown name after @"),
        ("draw = 0.5", "draw = 0.5\nset.a = 2", "draw =", "no optimum to beat"),
        ("a = 20", "a = 5", "number =", "infeasible. That is with the greatest values in vary."),
    ] {
        assert_named(&lesson(&changed(right, wrong), None).check(), line_of(at), words);
    }
}

#[test]
fn a_number_that_varies_has_to_be_told() {
    let with = |text: &str| {
        let parts = format!(
            "predict = {{text = {text}, question = 'a', draw = 1}}\ntry.text = 'a'\nexplain.text = 'a'"
        );
        let head = "title = 'a'\nsummary = 'a'\npreset = 'least-energy'\n[[steps]]\ntitle = 'a'";
        lesson(&format!("{head}\nvary = {{d = [0.5, 1]}}\n{parts}"), None).check()
    };
    assert_named(&with("'Go $d = 1$.'"), 6, "Write @d");
    assert_eq!(with(r#""Go $\\delta = @d$.\nNow.""#), []);
}

#[test]
fn limits() {
    let refused = |text: &str, words| assert_named(&Lesson::read(text, None).unwrap_err(), 1, words);
    let padded = format!("{EVERY_KEY}{}", " ".repeat(256 * 1024 - EVERY_KEY.len()));
    lesson(&padded, None);
    refused(&format!("{padded} "), "256 kB");
    assert!(text_of_file(format!("{padded} ").as_bytes()).unwrap_err().message().contains("256 kB"));
    refused(&format!("a = {}", "[".repeat(100_000)), "nested too deeply");
    refused(&format!("{}a = 1", "a.".repeat(100_000)), "nested too deeply");
    refused(
        &format!("a = {{{}}}", (0..300).map(|key| format!("k{key} = 1,")).collect::<String>()),
        "too many keys",
    );
    // Each of many short steps would get a copy of one long problem.
    let step = "{title='a',predict={text='a',question='a',draw=1},try.text='a',explain.text='a'},";
    let problem = format!("{{description: \"{}\"}}", "a".repeat(100_000));
    refused(
        &format!("steps = [{}]\ntitle='a'\nsummary='a'\nproblem = '{problem}'", step.repeat(1500)),
        "too long",
    );
    // A matrix that takes all the work it is allowed is not read until its step is solved.
    let slow = "problem='{A: \"M = ones(24); M^99999\", B: 1, tf: 1, x0: 0}',predict.numbers.J='cost',";
    let steps = step
        .replace("predict={text='a',question='a',draw=1},", "")
        .replace('}', &format!(",{slow}predict.text='a',predict.question='a',predict.draw=1}}"));
    let text = |count| format!("steps = [{}]\ntitle='a'\nsummary='a'", steps.repeat(count));
    assert!(lesson(&text(150), None).steps[0].work().faults[0].message.contains("A: "));
    refused(&text(250), "too long");
}
