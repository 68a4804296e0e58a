//! The `lqsplit` command.

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::support::document;

const PROGRAM: &str = env!("CARGO_BIN_EXE_lqsplit");
const OSCILLATOR: &str = "tests/data/cases/oscillator-1.json";

struct Outcome {
    code: Option<i32>,
    out: String,
    err: String,
}

fn run(command: &mut Command, input: &[u8]) -> Outcome {
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // The program may stop reading before the end.
    let _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome { code: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
}

fn lqsplit(arguments: &[&str], input: &[u8]) -> Outcome {
    run(Command::new(PROGRAM).args(arguments), input)
}

#[test]
fn a_file_a_stream_a_link_and_a_preset_give_the_published_cost() {
    let file = std::fs::read(OSCILLATOR).unwrap();
    let link = lqsplit(&["link", OSCILLATOR, "--base", "https://example.org/lq/"], b"").out;
    assert!(link.starts_with("https://example.org/lq/#problem=1."));
    let sources: [(&[&str], &[u8]); 6] = [
        (&[OSCILLATOR], b""),
        (&["-"], &file),
        (&[link.trim()], b""),
        (&["-"], link.as_bytes()),
        (&["#preset=oscillator-1"], b""),
        (&["--preset", "oscillator-1"], b""),
    ];
    for (source, input) in sources {
        let outcome = lqsplit(&[&["solve", "--method", "paper"], source].concat(), input);
        assert_eq!((outcome.code, outcome.err.as_str()), (Some(0), ""));
        assert!(outcome.out.contains("Solved") && outcome.out.contains("0.309605"), "{}", outcome.out);
    }
}

#[test]
fn json_and_csv_follow_the_flags() {
    let arguments =
        ["solve", "--preset", "bryson-denham", "--set", "l=0.3", "--intervals", "400", "--format"];
    let result: Value =
        serde_json::from_str(&lqsplit(&[&arguments[..], &["json"]].concat(), b"").out).unwrap();
    assert_eq!(result["status"], "solved");
    // The wall is out of reach, so u = −2 throughout.
    assert!((result["cost"].as_f64().unwrap() - 2.0).abs() < 2e-4);
    assert!(result["seconds"].as_f64().unwrap() > 0.0);
    for key in ["t", "x", "u", "costate"] {
        assert_eq!(result[key].as_array().unwrap().len(), 401);
    }
    assert_eq!(lqsplit(&[&arguments[..], &["csv"]].concat(), b"").out.lines().count(), 402);
}

#[test]
fn a_flag_overrides_a_setting_that_would_be_refused() {
    let file = document(json!({"solver": {"intervals": 1e9}})).to_string();
    assert_eq!(lqsplit(&["show", "-"], file.as_bytes()).code, Some(2));
    assert!(
        lqsplit(&["show", "-", "--intervals", "50"], file.as_bytes()).out.contains("{\"intervals\": 50}")
    );
}

#[test]
fn any_other_status_exits_with_one() {
    let outcome = lqsplit(&["solve", "#preset=oscillator-2&method=paper", "--format", "csv"], b"");
    assert_eq!(outcome.code, Some(1));
    assert!(outcome.err.starts_with("not solved") && outcome.out.starts_with("t,"));
}

#[test]
fn an_unbounded_cost_exits_with_one() {
    let problem = document(json!({"R": null, "xf": null, "xf_cost": [-1, 0]})).to_string();
    let outcome = lqsplit(&["solve", "-"], problem.as_bytes());
    assert_eq!(outcome.code, Some(1));
    assert!(outcome.out.starts_with("Unbounded"), "{}", outcome.out);
}

#[test]
fn bad_input_exits_with_two_and_a_message() {
    let bad_r = document(json!({"R": [-1]})).to_string();
    for (arguments, words) in [
        (&["solve", "-"][..], "R, entry 1"),
        (&["link", "-"], "R, entry 1"),
        (&["solve", "absent.json"], "cannot read absent.json"),
        (&["solve", "brake"], "write --preset brake"),
        (&["solve", "--preset", "break"], "\"brake\"?"),
        (&["solve", OSCILLATOR, "--intervals", "-5"], "solver.intervals"),
        (&["solve", OSCILLATOR, "--method", "best"], "solver.method"),
        (&["solve", OSCILLATOR, "--format", "xml"], "--format"),
        (&["solve", OSCILLATOR, "--preset", "brake"], "--preset"),
        (&["solve"], "FILE"),
    ] {
        let outcome = lqsplit(arguments, bad_r.as_bytes());
        assert_eq!((outcome.code, outcome.out.as_str()), (Some(2), ""), "{arguments:?}");
        assert!(outcome.err.contains(words), "{}", outcome.err);
    }
}

#[test]
fn presets_are_listed_by_id() {
    let listing = lqsplit(&["presets"], b"").out;
    let ids: Vec<&str> = listing.lines().map(|line| line.split(' ').next().unwrap()).collect();
    assert_eq!(ids, lqsplit::presets().iter().map(|preset| preset.id()).collect::<Vec<_>>());
}

#[cfg(target_os = "linux")]
#[test]
fn refusals_fit_in_100_mb_and_five_seconds_of_processor_time() {
    use crate::support::{merged, sized};

    let file = |changes: Value| document(changes).to_string().into_bytes();
    let hard_to_clear = format!("1/(1+{}+(t-1)^0*step(sin(1e9*t)))", ["sin(t)-sin(t)"; 55].join("+"));
    let inputs = [
        (vec![b' '; 64 << 20], "too large"),
        (crate::limits::packed(&vec![b' '; 200 << 20]).into_bytes(), "too large"),
        (vec![b'['; 250_000], "nested too deeply"),
        (file(json!({"A": "ones(100000, 100000)"})), "too large"),
        (file(json!({"A": format!("[{}]", "eye(24) ".repeat(30_000))})), "too large"),
        (file(json!({"A": format!("{}*ones(24)", "9".repeat(200_000))})), "too long"),
        (file(json!({"A": format!("1{}1", " ".repeat(250_000))})), "square"),
        (file(json!({"A": "-".repeat(250_000) + "*eye(2)"})), "too much work"),
        (file(json!({"solver": {"intervals": 1e9}})), "limit"),
        (file(json!({"solver": {"intervals": 1e6, "max_iterations": 1e5}})), "limit"),
        (file(merged(sized(12, 6), json!({"c": vec![hard_to_clear; 12]}))), "switches too often"),
    ];
    for (input, words) in inputs {
        let capped = "ulimit -v 100000 && ulimit -t 5 && exec \"$0\" solve -";
        let outcome = run(Command::new("sh").args(["-c", capped, PROGRAM]), &input);
        assert_eq!(outcome.code, Some(2), "{words}: {}", outcome.err);
        assert!(outcome.err.contains(words), "{words}: {}", outcome.err);
    }
}

#[test]
fn gains_and_a_closed_loop_print_in_each_format() {
    let problem = br#"{"A": 0, "B": 1, "Q": 4, "R": 1, "x0": 1, "tf": "inf"}"#;
    assert!(lqsplit(&["gains", "-"], problem).out.contains("Closed-loop poles: -2\n"));
    assert!(lqsplit(&["gains", "-", "--format", "csv"], problem).out.starts_with("t,K1_1,P1_1\n0,"));
    let simulate =
        |flags: &[&str]| lqsplit(&[&["simulate", "-", "--controller", "lqr"], flags].concat(), problem);
    let run: Value = serde_json::from_str(&simulate(&["--format", "json"]).out).unwrap();
    assert!((run["cost"].as_f64().unwrap() - 1.0).abs() < 1e-9 && run["status"] == "solved");
    assert!(simulate(&["--kicks", "1: -2"]).out.contains("t = 1: A kick moves x₁ by -2."));
    assert!(simulate(&["--format", "csv"]).out.starts_with("t,x1,u1\n0,1,"));

    let refused = simulate(&["--sample", "-1"]);
    assert!(refused.code == Some(2) && refused.err.starts_with("error: sample: "), "{}", refused.err);
    let unmoved = br#"{"A": 1, "B": [[0]], "Q": 4, "R": 1, "x0": 1, "tf": "inf"}"#;
    assert_eq!(lqsplit(&["gains", "-"], unmoved).code, Some(1));
}

#[test]
fn a_lesson_gets_a_link_or_its_mistakes_by_line() {
    const LESSON: &str = "tests/fixtures/lessons/every-key.toml";
    let text = std::fs::read_to_string(LESSON).unwrap();
    let link = lqsplit(&["link", LESSON, "--base", "https://example.org/lq/"], b"").out;
    assert!(link.starts_with("https://example.org/lq/#lesson=1."));
    assert_eq!(lqsplit::lesson::text_of_link(&link).unwrap(), text);
    let from_windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    assert!(link.ends_with(&lqsplit(&["link", "-"], from_windows.as_bytes()).out));
    for (arguments, input, said) in [
        (
            &["link", "-"][..],
            text.replace("order", "oder").replace("digits", "digit"),
            "\nerror: line 20: digit: ",
        ),
        (&["link", "-"], text.replace("a = 20", "a = 2"), "error: line 25: number: this has no value"),
        (&["link", "-", "--set", "a=3"], text.clone(), "this is a lesson"),
        (&["solve", "-"], text.clone(), "this is a lesson"),
    ] {
        let Outcome { code, out, err } = lqsplit(arguments, input.as_bytes());
        assert!(code == Some(2) && out.is_empty() && err.contains(said), "{err}");
    }
}
