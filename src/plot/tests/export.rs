//! Sheets of figures as SVG, read back by an XML parser.

use roxmltree::Document;

use super::{bryson_denham, cart, solved};
use crate::plot::draw::Sheet;
use crate::plot::panel::{Framing, Kind, Subject};
use crate::plot::svg::to_svg;

fn svg(title: &str, subject: &Subject) -> String {
    let figures = Kind::ALL.map(|(_, kind)| subject.panel(kind, &mut Framing::default()).figure);
    to_svg(&Sheet::new(title, subject.curves.outcome(), figures.to_vec()))
}

fn texts<'a>(document: &'a Document) -> Vec<&'a str> {
    document.descendants().filter(|node| node.has_tag_name("text")).filter_map(|node| node.text()).collect()
}

#[test]
fn an_export_has_titles_legends_and_axis_labels() {
    let svg = svg("A wall", &solved(bryson_denham()));
    let document = Document::parse(&svg).unwrap();
    let texts = texts(&document);
    for wanted in ["A wall", "Controls", "Phase portrait", "on a bound", "u₁", "λ₂", "t", "μ(t)", "iteration"]
    {
        assert!(texts.contains(&wanted), "{wanted} is not in {texts:?}");
    }
}

#[test]
fn one_figure_makes_a_slide_whatever_its_legend() {
    let names: Vec<String> = (0..12).map(|index| format!("{index} {}", "W".repeat(70))).collect();
    let crowded = serde_json::json!({
        "tf": 1, "A": "-eye(12)", "B": "ones(12, 1)", "R": 1, "x0": "ones(12, 1)", "state_names": names
    });
    for problem in [bryson_denham(), crate::Problem::from_json(&crowded.to_string()).unwrap()] {
        let subject = solved(problem);
        for ((_, kind), title) in Kind::ALL.into_iter().zip(["", "A wall"].into_iter().cycle()) {
            let sheet =
                Sheet::new(title, String::new(), vec![subject.panel(kind, &mut Framing::default()).figure]);
            let [width, height] = sheet.size();
            assert_eq!(9.0 * width, 16.0 * height);
            let svg = to_svg(&sheet);
            let document = Document::parse(&svg).unwrap();
            let mut depths =
                document.descendants().filter_map(|text| text.attribute("y")?.parse::<f64>().ok());
            assert!(depths.all(|depth| depth < height), "{kind:?}");
        }
    }
}

#[test]
fn an_export_says_when_its_curves_are_not_the_optimum() {
    let problem = cart(
        r#""x0": [1, 0], "xf": [0, 0], "u_max": [5], "solver": {"method": "paper", "max_iterations": 2}"#,
    );
    assert!(svg("", &solved(problem)).contains("Stopped at the iteration limit"));
}

#[test]
fn names_stay_text() {
    let (title, name) = ("</title><script>a()</script>\u{1}]]>", r#"<a b='"'>&lt;"#);
    let names = serde_json::json!([name, "v"]);
    let svg = svg(title, &solved(cart(&format!(r#""x0": [1, 0], "xf": [0, 0], "state_names": {names}"#))));
    let document = Document::parse(&svg).unwrap();
    for element in document.descendants().filter(|node| node.is_element()) {
        assert!(["svg", "title", "desc", "path", "circle", "text"].contains(&element.tag_name().name()));
    }
    let texts = texts(&document);
    assert!(texts.contains(&name) && texts.contains(&title.replace('\u{1}', " ").as_str()));
}
