//! Every curve has room to be read, and no text runs into another.

use super::{Recording, bryson_denham, cart, solved};
use crate::plot::draw::{Rectangle, Sheet};
use crate::plot::figure::Figure;
use crate::plot::panel::{Framing, Hold, Kind, Panel, Quantity, Subject};
use crate::plot::range::Range;
use crate::plot::style::Theme;
use crate::plot::{paint, paint_sheet};
use crate::{Problem, presets};

/// The size and scale of a panel: on a phone, one of three abreast, on a laptop, and on two projectors.
const SCREENS: [([f64; 2], f64); 5] = [
    ([372.0, 140.0], 1.0),
    ([318.0, 240.0], 1.08),
    ([484.0, 262.0], 1.08),
    ([480.0, 220.0], 1.48),
    ([690.0, 340.0], 2.08),
];

fn states(subject: &Subject, framing: &mut Framing) -> Panel {
    subject.panel(Kind::Time(Quantity::States), framing)
}

fn lanes_of(figure: &Figure) -> Vec<usize> {
    figure.legend.iter().filter_map(|entry| Some(entry.toggle.as_ref()?.lane)).collect()
}

/// The least share of its lane that a named curve takes.
fn least_share(figure: &Figure) -> f64 {
    let mut least = f64::INFINITY;
    for lane in figure.lanes() {
        for curve in &lane.curves {
            if figure.legend.iter().any(|entry| entry.toggle.is_some() && entry.label == curve.label) {
                least =
                    least.min(curve.trace.extent(Range::ALL).span() * curve.factor / lane.y.range().span());
            }
        }
    }
    least
}

/// Independent states that decay from these values towards those of `rest`.
fn decaying(start: &[f64], rest: &[f64]) -> Subject {
    let n = start.len();
    let text = serde_json::json!({
        "tf": 3, "A": format!("-eye({n})"), "B": format!("zeros({n}, 1)"), "c": rest, "R": 1, "x0": start
    });
    solved(Problem::from_json(&text.to_string()).unwrap())
}

/// The texts that run into another, or off the page.
fn misprints(recording: &Recording, [width, height]: [f64; 2], context: &str) -> Vec<String> {
    let page = Rectangle { x: Range::new(0.0, width), y: Range::new(0.0, height) };
    let texts = recording.texts.iter().filter(|(text, ..)| !text.is_empty());
    let areas: Vec<_> = texts.map(|(text, at, font)| (text, font.area(text, *at))).collect();
    let mut faults = Vec::new();
    for (index, (text, area)) in areas.iter().enumerate() {
        // The estimate of a width is generous.
        let seen = Rectangle { x: area.x.padded(-0.1), y: area.y.padded(-0.1) };
        if !seen.corners().iter().all(|&corner| page.contains(corner)) {
            faults.push(format!("{text} is cut off in {context}"));
        }
        let met = areas[..index].iter().filter(|(_, other)| other.overlaps(*area));
        faults.extend(met.map(|(other, _)| format!("{text} runs into {other} in {context}")));
    }
    faults
}

#[test]
fn no_two_texts_overlap_on_any_screen_or_in_an_export() {
    let links = presets().iter().map(|preset| format!("#preset={}", preset.id()));
    let infeasible =
        ["oscillator-2&v0=1.5", "brake&a=0.5", "landing&thrust=13"].map(|id| format!("#preset={id}"));
    let mut faults = Vec::new();
    for link in links.chain(infeasible) {
        let subject = solved(Problem::from_link(&link).unwrap());
        let figures = Kind::ALL.map(|(_, kind)| subject.panel(kind, &mut Framing::default()).figure);
        for figure in &figures {
            for (size, scale) in SCREENS {
                let mut recording = Recording::default();
                paint(figure, &mut recording, size, Theme::new(false, scale));
                faults.extend(misprints(
                    &recording,
                    size,
                    &format!("{} of {link} at {size:?}", figure.title),
                ));
            }
        }
        let (sheet, mut recording) = (Sheet::new("", String::new(), figures.to_vec()), Recording::default());
        paint_sheet(&sheet, &mut recording);
        faults.extend(misprints(&recording, sheet.size(), &format!("the export of {link}")));
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn a_small_state_has_its_own_axis_with_its_bound_and_handles() {
    let Panel { figure, handles, .. } = states(&solved(bryson_denham()), &mut Framing::default());
    assert_eq!(lanes_of(&figure), [0, 1]);
    assert!(least_share(&figure) > 0.8);
    for handle in handles {
        assert_eq!((handle.lane, handle.factor), (handle.index, 1.0), "{}", handle.name);
        assert!(figure.lanes()[handle.lane].y.range().contains(handle.value), "{}", handle.name);
    }
    let (recording, _) = Recording::of(&figure);
    assert!(recording.says("0.1") && recording.says("−1") && recording.says("x₁ ≤ 0.1"));
}

#[test]
fn states_of_like_size_share_an_axis() {
    let figure = states(&solved(cart(r#""x0": [1, 0], "xf": [0, 0]"#)), &mut Framing::default()).figure;
    assert!(figure.below.is_empty());
}

#[test]
fn a_small_change_in_a_large_value_can_be_read() {
    // Kelvin beside litres, and pascals.
    let figure = states(&decaying(&[300.0, 5.0, 2e5], &[293.0, 0.0, 1e5]), &mut Framing::default()).figure;
    assert_eq!(lanes_of(&figure), [0, 1, 2]);
    assert!(least_share(&figure) > 0.8);
}

#[test]
fn what_three_lanes_cannot_hold_is_magnified_and_says_so() {
    let figure = states(&decaying(&[1e6, 1e3, 1.0, 1e-4], &[0.0; 4]), &mut Framing::default()).figure;
    let legend: Vec<&str> = figure.legend.iter().map(|entry| entry.label.as_str()).collect();
    assert_eq!(legend, ["x₁", "x₂", "x₃", "10⁴ × x₄"]);
    assert!(least_share(&figure) > 0.8);
    assert!(figure.description.contains("x₄ goes from 10⁻⁴ to"), "{}", figure.description);
}

#[test]
fn a_constant_in_its_own_lane_is_a_level_line() {
    // λ = (12/T³, 6/T² − 12t/T³), which for T = 20 is (0.0015, 0.015 − 0.0015t).
    let text = r#"{"tf": 20, "A": [[0, 1], [0, 0]], "B": [[0], [1]], "R": 1, "x0": [1, 0], "xf": [0, 0]}"#;
    let subject = solved(Problem::from_json(text).unwrap());
    let figure = subject.panel(Kind::Time(Quantity::Costates), &mut Framing::default()).figure;
    let axis = figure.y.range();
    assert!(
        figure.below.len() == 1 && axis.contains(0.0) && (0.0015..0.002).contains(&axis.high),
        "{axis:?}"
    );
}

#[test]
fn lanes_hold_through_a_small_change_and_while_a_slider_is_held() {
    let mut framing = Framing::default();
    let mut count = |small: f64, hold| {
        framing.hold = hold;
        states(&decaying(&[1.0, small], &[0.0; 2]), &mut framing).figure.lanes().len()
    };
    assert_eq!([0.16, 0.13, 0.05, 0.16].map(|small| count(small, Hold::Nothing)), [1, 1, 2, 2]);
    assert_eq!([Hold::Lanes, Hold::Nothing].map(|hold| count(1.0, hold)), [2, 1]);
}

#[test]
fn a_panel_with_only_a_note_is_offered_as_empty() {
    let empty = |keys: &str| {
        let offer = solved(cart(&format!(r#""x0": [0, 1], "xf": [0, -1], {keys}"#))).offer();
        let usual = offer.empty.iter().filter(|empty| offer.usual.contains(&empty.id));
        usual.map(|empty| (empty.id, empty.is_zero)).collect::<Vec<_>>()
    };
    // Left alone, the cart turns at 1/4 under a force of −2.
    assert_eq!(empty(r#""x_max": [0.1, null]"#), []);
    assert_eq!(empty(r#""x_max": [0.3, null]"#), [("multipliers", true)]);
    assert_eq!(empty(r#""u_min": [-3]"#), [("multipliers", false)]);
    assert_eq!(empty(r#""u_min": [-1]"#), [("costates", false), ("multipliers", false)]);
}
