//! Links, as they are written by hand and as they arrive by mail.

use lqsplit::{Draft, Method, Problem};
use serde_json::json;

use crate::support::{accepted, assert_refused, normal_form};

const PAGE: &str = "https://example.org/course/lqsplit/";

fn percent_encoded(text: &str) -> String {
    let encode = |b: u8| {
        if b.is_ascii_alphanumeric() || b"-._".contains(&b) {
            char::from(b).to_string()
        } else {
            format!("%{b:02X}")
        }
    };
    text.bytes().map(encode).collect()
}

fn wrapped(text: &str, separator: &str) -> String {
    let lines: Vec<&str> =
        text.as_bytes().chunks(23).map(|line| std::str::from_utf8(line).unwrap()).collect();
    lines.join(separator)
}

fn custom() -> Problem {
    accepted(json!({"title": "Ünï & <b>", "params": {"k": 4}, "A": [[0, 1], ["-k", 0]]}))
}

#[test]
fn a_preset_takes_parameters_and_settings() {
    let problem =
        Problem::from_link("#preset=bryson-denham&l=0.2&method=paper&intervals=1e3&gamma=0,9").unwrap();
    let settings = problem.settings();
    assert_eq!(problem.parameters()[0].value, 0.2);
    assert_eq!((settings.method, settings.intervals, settings.gamma), (Method::Paper, Some(1000), Some(0.9)));
    for (value, expected) in
        [("1/9", 1.0 / 9.0), ("(1/9)", 1.0 / 9.0), ("1e+0", 1.0), ("%CF%80", std::f64::consts::PI)]
    {
        let problem = Problem::from_link(&format!("#preset=bryson-denham&l={value}")).unwrap();
        assert_eq!(problem.parameters()[0].value, expected);
    }
}

#[test]
fn a_preset_with_overrides_has_a_short_link() {
    for link in [
        "#preset=oscillator-2",
        "#preset=bryson-denham&l=0.2&method=paper&intervals=500",
        "#preset=bryson-denham&l=1/9",
        "#preset=oscillator-1&gamma=default",
    ] {
        assert_eq!(Problem::from_link(link).unwrap().to_link(), link);
    }
    let typed = Problem::preset("bryson-denham").unwrap().to_json().replace("0.1,", "\"0.20\",");
    let typed = typed.replace("\"tf\"", "\"solver\": {\"tolerance\": \"1e-6\"}, \"tf\"");
    assert_eq!(Problem::from_json(&typed).unwrap().to_link(), "#preset=bryson-denham&l=0.2&tolerance=1e-6");
    let edited = Problem::preset("brake").unwrap().to_json().replace("\"tf\": 1", "\"tf\": 2");
    assert!(Problem::from_json(&edited).unwrap().to_link().starts_with("#problem=1."));
}

#[test]
fn mangled_links_open_the_same_problem() {
    for problem in [custom(), Problem::from_link("#preset=bryson-denham&method=paper&l=0.2").unwrap()] {
        let fragment = problem.to_link();
        let link = format!("{PAGE}{fragment}");
        let mut arrivals = vec![
            fragment[1..].to_owned(),
            format!("  <{link}>\n"),
            format!("[{link}]({link})"),
            percent_encoded(&link),
            percent_encoded(&percent_encoded(&link)),
            format!("{PAGE}#{}", percent_encoded(&fragment[1..])),
            format!("https://example.org/redirect?url={}&data=1", percent_encoded(&link)),
            link.replace('&', "&amp;"),
            link.replace('&', "%26"),
            wrapped(&link, "\r\n"),
            wrapped(&link, "\n> "),
            wrapped(&link, "\u{200b}"),
            format!("{link}&view.zoom=0,1&embed."),
        ];
        arrivals.extend(
            [".", ",", ")", ").", "]", ">", "\"", "%3E", "%29.", "%20", "/", "&"]
                .map(|end| format!("{link}{end}")),
        );
        for arrival in arrivals {
            let opened = Problem::from_link(&arrival).unwrap_or_else(|error| panic!("{arrival}: {error}"));
            assert_eq!(normal_form(&opened), normal_form(&problem), "{arrival}");
        }
    }
    // A browser turns the spaces that wrapping leaves into %20.
    let spaced = Problem::from_link(&wrapped(&custom().to_link(), "%20")).unwrap();
    assert_eq!(normal_form(&spaced), normal_form(&custom()));
}

#[test]
fn a_cut_or_changed_link_is_never_another_problem() {
    let link = custom().to_link();
    let same_or_damaged = |text: &str| match Problem::from_link(text) {
        Ok(problem) => assert_eq!(problem.to_json(), custom().to_json()),
        Err(error) => assert!(error.message().contains("damaged"), "{error}"),
    };
    for at in "#problem=1.".len()..link.len() {
        same_or_damaged(&link[..at]);
        same_or_damaged(&format!("{}x{}", &link[..at], &link[at + 1..]));
    }
    assert_refused(Problem::from_link(&link[..link.len() - 10]), &["damaged"]);
}

#[test]
fn wrong_links_name_their_fault() {
    for (link, words) in [
        ("#problem=2.AAAA", &["version 2", "newer"][..]),
        ("#preset=bryson", &["unknown preset", "\"bryson-denham\"?"]),
        ("#prest=brake", &["unknown key", "\"preset\"?"]),
        ("#preset=bryson-denham&L=0.2", &["unknown key \"L\"", "\"l\"?"]),
        ("#preset=brake&N=100", &["\"intervals\"?"]),
        ("#preset=bryson-denham&l", &["l: ", "missing"]),
        ("#preset=bryson-denham&l=wide", &["params.l.value", "unknown name"]),
        ("#preset=bryson-denham&l=0.1&l=0.2", &["duplicate"]),
        ("#preset=bryson-denham&l=0.1...", &["damaged"]),
        ("#preset=brake&intervals=10.000", &["ambiguous"]),
        ("#preset=brake&problem=1.AA", &["both"]),
        ("#preset=landing&method=paper", &["drift"]),
        ("#lessons", &["no problem"]),
        (PAGE, &["no problem"]),
    ] {
        assert_refused(Problem::from_link(link), words);
    }
}

#[test]
fn a_parameter_may_share_its_name_with_a_setting() {
    let mut draft = Draft::from_link(&accepted(json!({"params": {"gamma": 2}})).to_link()).unwrap();
    assert!(draft.set("gamma", "0.5").unwrap_err().message().contains("params.gamma or solver.gamma"));
    draft.set("params.gamma", "3").unwrap();
    draft.set("solver.gamma", "0.5").unwrap();
    let problem = draft.check().unwrap();
    assert_eq!((problem.parameters()[0].value, problem.settings().gamma), (3.0, Some(0.5)));
}
