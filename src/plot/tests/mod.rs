//! Tests of the figures, on a device that records what it is asked to draw.

mod any_numbers;
mod dragging;
mod drawing;
mod export;
mod general;
mod infinite;
mod legibility;
mod panels;
mod planar;

use std::rc::Rc;

use super::backend::{Device, Font, Paint};
use super::curves::Curves;
use super::draw::Layout;
use super::figure::{Figure, Point};
use super::panel::Subject;
use super::style::{Ink, Theme};
use crate::{Problem, solve};

const SIZE: [f64; 2] = [480.0, 240.0];

#[derive(Default)]
struct Recording {
    lines: Vec<(Vec<Point>, Paint)>,
    /// The corners of shapes and the centres of discs.
    filled: Vec<Point>,
    texts: Vec<(String, Point, Font)>,
}

impl Recording {
    fn of(figure: &Figure) -> (Self, Layout) {
        let mut recording = Self::default();
        let layout = super::paint(figure, &mut recording, SIZE, Theme::PRINT)[0];
        (recording, layout)
    }

    fn lines_in(&self, ink: Ink) -> Vec<&[Point]> {
        let colour = Theme::PRINT.css_colour(ink);
        self.lines
            .iter()
            .filter(|(_, paint)| paint.css_colour() == colour)
            .map(|(line, _)| &line[..])
            .collect()
    }

    fn points(&self) -> impl Iterator<Item = &Point> {
        let texts = self.texts.iter().map(|(_, at, _)| at);
        self.lines.iter().flat_map(|(line, _)| line).chain(&self.filled).chain(texts)
    }

    fn says(&self, wanted: &str) -> bool {
        self.texts.iter().any(|(text, ..)| text == wanted)
    }
}

impl Device for Recording {
    fn stroke(&mut self, lines: &[Vec<Point>], paint: Paint, _: f64) {
        self.lines.extend(lines.iter().map(|line| (line.clone(), paint)));
    }

    fn fill(&mut self, outline: &[Point], _: Paint) {
        self.filled.extend(outline);
    }

    fn disc(&mut self, centre: Point, _: f64, _: Paint) {
        self.filled.push(centre);
    }

    fn text(&mut self, text: &str, at: Point, font: Font, _: Paint) {
        self.texts.push((text.to_owned(), at, font));
    }
}

/// A unit mass pushed for one unit of time, with further `keys` of a problem file.
fn cart(keys: &str) -> Problem {
    let text = format!(r#"{{"tf": 1, "A": [[0, 1], [0, 0]], "B": [[0], [1]], "R": [1], {keys}}}"#);
    Problem::from_json(&text).unwrap()
}

/// Its wall is met over [0.3, 0.7], with a point mass of 2/(9·0.1²) at each end.
fn bryson_denham() -> Problem {
    cart(r#""x0": [0, 1], "xf": [0, -1], "x_max": [0.1, null]"#)
}

fn solved(problem: Problem) -> Subject {
    let curves = Rc::new(Curves::new(solve(&problem)));
    Subject::new(problem, curves)
}
