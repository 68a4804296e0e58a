//! Drawing through plotters in fractional pixels.

use plotters::coord::Shift;
use plotters::drawing::DrawingAreaErrorKind;
use plotters::prelude::{
    Circle, Color, DrawingArea, DrawingBackend, FontDesc, FontFamily, FontStyle, FontTransform,
    IntoDrawingArea, PathElement, Polygon, RGBAColor,
};
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::geometry::{dashes, length, moved};
use crate::plot::figure::Point;
use crate::plot::range::Range;
use crate::plot::style::{Ink, Pen, Theme};
use crate::plot::text::width_in_ems;

/// plotters' coordinates are whole numbers, which turns gentle curves into stairs, so a backend is given this
/// many units for each pixel.
pub(crate) const UNITS_PER_PIXEL: f64 = 20.0;
/// A line longer than this, in pixels, is a scribble in which no pattern could be seen.
pub(super) const LONGEST_PATTERNED: f64 = 30_000.0;

pub(crate) type Failure<DB> = DrawingAreaErrorKind<<DB as DrawingBackend>::ErrorType>;

/// How a piece of text is set. It is centred vertically on its point.
#[derive(Clone, Copy)]
pub(crate) struct Lettering {
    pub ink: Ink,
    pub align: HPos,
    /// Relative to the theme's font size.
    pub size: f64,
    pub bold: bool,
    /// Whether it reads from the bottom up.
    pub upright: bool,
}

impl Lettering {
    pub fn new(ink: Ink, align: HPos) -> Self {
        Self { ink, align, size: 1.0, bold: false, upright: false }
    }
}

pub(crate) struct Painter<DB: DrawingBackend> {
    area: DrawingArea<DB, Shift>,
    pub theme: Theme,
    /// Where on the backend the point (0, 0) is.
    pub origin: Point,
    failure: Option<Failure<DB>>,
}

impl<DB: DrawingBackend> Painter<DB> {
    pub fn new(backend: DB, theme: Theme) -> Self {
        Self { area: backend.into_drawing_area(), theme, origin: [0.0; 2], failure: None }
    }

    /// Presents the drawing, or reports the first thing that the backend refused.
    pub fn finish(self) -> Result<(), Failure<DB>> {
        self.failure.map_or_else(|| self.area.present(), Err)
    }

    pub fn line(&mut self, line: &[Point], pen: Pen) {
        let pattern = pen.dash_lengths();
        if pattern.is_empty() || length(line) > LONGEST_PATTERNED {
            return self.stroke(line, pen);
        }
        for dash in dashes(line, pattern, self.theme.scale * (pen.width / 2.0).max(0.8)) {
            self.stroke(&dash, pen);
        }
    }

    fn stroke(&mut self, line: &[Point], pen: Pen) {
        let style = self.colour(pen.ink, pen.opacity).stroke_width(self.length(pen.width));
        let outcome = self.area.draw(&PathElement::new(self.coordinates(line), style));
        self.note(outcome);
    }

    pub fn polygon(&mut self, outline: &[Point], ink: Ink, opacity: f64) {
        let outcome = self.area.draw(&Polygon::new(self.coordinates(outline), self.colour(ink, opacity)));
        self.note(outcome);
    }

    pub fn dot(&mut self, centre: Point, radius: f64, ink: Ink, opacity: f64) {
        let style = self.colour(ink, opacity).filled();
        let outcome = self.area.draw(&Circle::new(self.coordinate(centre), self.length(radius), style));
        self.note(outcome);
    }

    pub fn ring(&mut self, centre: Point, radius: f64, ink: Ink, opacity: f64) {
        self.dot(centre, radius, ink, opacity);
        self.dot(centre, radius - 1.5, Ink::Paper, 1.0);
    }

    pub fn arrowhead(&mut self, tip: Point, direction: Point, ink: Ink) {
        let size = self.theme.scale;
        let (base, across) = (moved(tip, direction, -10.0 * size), [-direction[1], direction[0]]);
        let notch = moved(tip, direction, -8.0 * size);
        self.polygon(
            &[tip, moved(base, across, 4.5 * size), notch, moved(base, across, -4.5 * size)],
            ink,
            1.0,
        );
    }

    pub fn text(&mut self, text: &str, at: Point, lettering: Lettering) {
        let weight = if lettering.bold { FontStyle::Bold } else { FontStyle::Normal };
        let size = self.theme.font_size() * lettering.size * UNITS_PER_PIXEL;
        let turn = if lettering.upright { FontTransform::Rotate270 } else { FontTransform::None };
        let font = FontDesc::new(FontFamily::SansSerif, size, weight).transform(turn);
        let style = font.color(&self.colour(lettering.ink, 1.0)).pos(Pos::new(lettering.align, VPos::Center));
        let outcome = self.area.draw_text(text, &style, self.coordinate(at));
        self.note(outcome);
    }

    pub fn text_width(&self, text: &str) -> f64 {
        width_in_ems(text) * self.theme.font_size()
    }

    fn note(&mut self, outcome: Result<(), Failure<DB>>) {
        if self.failure.is_none() {
            self.failure = outcome.err();
        }
    }

    fn colour(&self, ink: Ink, opacity: f64) -> RGBAColor {
        let [_, red, green, blue] = self.theme.colour(ink).to_be_bytes();
        RGBAColor(red, green, blue, Range::new(0.0, 1.0).clamp(opacity))
    }

    fn length(&self, pixels: f64) -> u32 {
        (pixels.clamp(0.0, 100.0) * self.theme.scale * UNITS_PER_PIXEL).round() as u32
    }

    fn coordinate(&self, point: Point) -> (i32, i32) {
        let units = |axis: usize| {
            ((point[axis] + self.origin[axis]).clamp(-1e6, 1e6) * UNITS_PER_PIXEL).round_ties_even()
        };
        (units(0) as i32, units(1) as i32)
    }

    fn coordinates(&self, points: &[Point]) -> Vec<(i32, i32)> {
        points.iter().map(|&point| self.coordinate(point)).collect()
    }
}
