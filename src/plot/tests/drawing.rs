//! From a figure to shapes.

use super::{Recording, SIZE};
use crate::plot::axis::Spacing;
use crate::plot::backend::Align;
use crate::plot::chart::{AxisRequest, fit_axes};
use crate::plot::figure::{Curve, Figure};
use crate::plot::range::Range;
use crate::plot::style::{Ink, Pen, Theme};
use crate::plot::text::{number, width_in_ems};
use crate::plot::trace::Trace;

const INK: Ink = Ink::Series(0);

fn request(spacing: Spacing, values: Range) -> AxisRequest {
    AxisRequest { label: String::new(), spacing, values }
}

/// The graph of `function` on [0, 1].
fn graph(intervals: usize, function: &dyn Fn(f64) -> f64, y: AxisRequest) -> Figure {
    let times = (0..=intervals).map(|row| row as f64 / intervals as f64).collect();
    let mut figure = Figure::untitled();
    figure.curves.push(Curve::new(Trace::sampled(times, function), 1.0, Pen::series(0)));
    fit_axes(&mut figure, &[request(Spacing::Linear, Range::EMPTY), y]);
    figure
}

fn between(low: f64, high: f64) -> AxisRequest {
    request(Spacing::Linear, Range::new(low, high))
}

#[test]
fn a_curve_that_leaves_the_frame_is_cut_and_not_flattened() {
    let (recording, layout) = Recording::of(&graph(100, &|t| 2.0 - (4.0 * t - 2.0).abs(), between(0.0, 1.0)));
    let lines = recording.lines_in(INK);
    let ends: Vec<f64> = lines.iter().flat_map(|line| [line[0][0], line[line.len() - 1][0]]).collect();
    assert_eq!(ends.len(), 4);
    for (end, fraction) in ends.into_iter().zip([0.0, 0.25, 0.75, 1.0]) {
        assert!((end - layout.across.at(fraction)).abs() < 0.1, "{end} at {fraction}");
    }
}

#[test]
fn a_value_that_is_not_finite_leaves_a_gap() {
    let figure = graph(10, &|t| if t == 0.5 { f64::NAN } else { t }, between(0.0, 1.0));
    assert_eq!(Recording::of(&figure).0.lines_in(INK).len(), 2);
}

#[test]
fn a_gentle_curve_is_not_rounded_into_stairs() {
    let (recording, layout) = Recording::of(&graph(1000, &|t| 0.05 * t * t, between(-1.0, 1.0)));
    let line = recording.lines_in(INK)[0];
    assert!(line.len() > 3);
    for &[x, y] in line {
        let t = (x - layout.across.low) / layout.across.span();
        assert!((y - layout.down.at(0.5 - 0.025 * t * t)).abs() < 0.05);
    }
}

#[test]
fn a_spike_one_row_wide_survives_among_a_million() {
    let spike = |t: f64| if t == 0.333_333 { 1.0 } else { 0.0 };
    let (recording, layout) = Recording::of(&graph(1_000_000, &spike, between(0.0, 1.0)));
    let peak = recording.lines_in(INK).concat().into_iter().min_by(|a, b| a[1].total_cmp(&b[1])).unwrap();
    assert!((peak[0] - layout.across.at(1.0 / 3.0)).abs() < 0.1 && (peak[1] - layout.down.low).abs() < 0.1);
}

#[test]
fn what_is_drawn_does_not_grow_with_the_grid() {
    let noise = |t: f64| libm::sin(1e9 * t * t);
    for intervals in [10_000, 1_000_000] {
        let (recording, _) = Recording::of(&graph(intervals, &noise, between(-1.0, 1.0)));
        assert!(recording.lines_in(INK).concat().len() < 4 * SIZE[0] as usize);
    }
}

#[test]
fn the_margin_holds_the_minus_sign_of_the_widest_tick() {
    let (recording, _) = Recording::of(&graph(1, &|t| t, between(-1234.5679, -1234.5671)));
    let ticks: Vec<_> = recording.texts.iter().filter(|(_, _, font)| font.align == Align::End).collect();
    assert!(recording.says("−1234.5674"));
    for (text, [right, _], font) in ticks {
        assert!(right - width_in_ems(text) * font.size >= 0.0, "{text}");
    }
}

#[test]
fn a_logarithmic_axis_is_ticked_in_powers_and_skips_zeros() {
    let decay = |t: f64| if t == 1.0 { 0.0 } else { libm::pow(10.0, -10.0 * t) };
    let (recording, layout) = Recording::of(&graph(10, &decay, request(Spacing::Logarithmic, Range::EMPTY)));
    assert!(recording.says("10⁻⁸") && recording.says("1"));
    let right = recording.lines_in(INK).concat().last().unwrap()[0];
    assert!((right - layout.across.at(0.9)).abs() < 0.1);
}

#[test]
fn equal_aspect_makes_units_equally_long() {
    let figure = Figure { equal_aspect: true, ..graph(1, &|t| t, between(0.0, 1.0)) };
    let (_, layout) = Recording::of(&figure);
    assert!((layout.across.span() / layout.x.span() - layout.down.span() / layout.y.span()).abs() < 1e-9);
}

#[test]
fn twelve_curves_differ_without_their_colours() {
    let look = |index| (Pen::series(index).dash_lengths(), Pen::series(index).rings);
    assert!((0..12).all(|a| (0..a).all(|b| look(a) != look(b))));
}

/// WCAG 2.1 asks 4.5 of text, and curves are labelled in their own colours.
#[test]
fn every_ink_can_be_read_on_its_paper() {
    let luminance = |colour: u32| {
        let [_, red, green, blue] = colour.to_be_bytes().map(|byte| match f64::from(byte) / 255.0 {
            dim @ ..=0.04045 => dim / 12.92,
            bright => libm::pow((bright + 0.055) / 1.055, 2.4),
        });
        0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05
    };
    for theme in [false, true].map(|dark| Theme::new(dark, 1.0)) {
        for ink in (0..12).map(Ink::Series).chain([Ink::Text, Ink::Muted, Ink::Danger]) {
            let ratio = luminance(theme.colour(ink)) / luminance(theme.colour(Ink::Paper));
            assert!(ratio.max(1.0 / ratio) >= 4.5, "{ink:?} in {theme:?}: {ratio}");
        }
    }
}

#[test]
fn numbers_are_short() {
    let cases =
        [(22.222, "22.2"), (-0.5, "−0.5"), (-0.0, "0"), (0.9996, "1"), (1.5e-7, "1.5×10⁻⁷"), (-1e9, "−10⁹")];
    for (value, text) in cases {
        assert_eq!(number(value, 3), text);
    }
}
