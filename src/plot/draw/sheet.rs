//! Figures on one page with their titles and legends, for export. A single figure makes a slide.

use plotters::prelude::DrawingBackend;
use plotters::style::text_anchor::HPos;

use super::draw;
use super::geometry::Rectangle;
use super::painter::{Lettering, Painter};
use crate::plot::figure::{Figure, LegendEntry, Point};
use crate::plot::range::Range;
use crate::plot::style::{Ink, Theme};
use crate::plot::text::{shortened, width_in_ems};

const FIGURE: [f64; 2] = [540.0, 290.0];
/// A slide is a whole number of these, and at least six.
const SLIDE_UNIT: [f64; 2] = [128.0, 72.0];
const MARGIN: f64 = 24.0;
const HEADING: f64 = 26.0;
const LINE: f64 = 20.0;
const SWATCH: f64 = 34.0;

/// Drawn with [`Theme::PRINT`].
pub(crate) struct Sheet {
    pub title: String,
    subtitle: String,
    figures: Vec<Figure>,
    /// The size of each figure, without its title and legend.
    cell: [f64; 2],
}

impl Sheet {
    pub fn new(title: &str, subtitle: String, figures: Vec<Figure>) -> Self {
        let figures = figures.into_iter().map(for_print).collect();
        let mut sheet = Self { title: title.to_owned(), subtitle, figures, cell: FIGURE };
        if sheet.figures.len() == 1 {
            sheet.fit_slide();
        }
        sheet
    }

    /// Takes the smallest slide on which the legend leaves the figure half of the height.
    fn fit_slide(&mut self) {
        for units in 6.. {
            let [width, height] = SLIDE_UNIT.map(|side| side * f64::from(units));
            self.cell[0] = width - 2.0 * MARGIN;
            self.cell[1] = height - self.top() - self.header_height(&self.figures) - MARGIN;
            if self.cell[1] >= height / 2.0 {
                return;
            }
        }
    }

    pub fn description(&self) -> String {
        self.figures.iter().map(|figure| figure.description.as_str()).collect::<Vec<_>>().join("\n")
    }

    /// In pixels.
    pub fn size(&self) -> [f64; 2] {
        let columns = self.figures.len().clamp(1, 2) as f64;
        let rows: f64 =
            self.figures.chunks(2).map(|row| self.header_height(row) + self.cell[1] + MARGIN).sum();
        [MARGIN + columns * (self.cell[0] + MARGIN), self.top() + rows]
    }

    fn top(&self) -> f64 {
        MARGIN + 1.5 * LINE + if self.title.is_empty() { 0.0 } else { HEADING }
    }

    fn header_height(&self, row: &[Figure]) -> f64 {
        let places = row.iter().flat_map(|figure| legend_places(figure, self.cell[0]));
        places.map(|(_, _, [_, y])| y).fold(LINE / 2.0, f64::max) + LINE / 2.0
    }

    pub fn draw<DB: DrawingBackend>(&self, painter: &mut Painter<DB>) {
        let [width, height] = self.size();
        let page = Rectangle { x: Range::new(0.0, width), y: Range::new(0.0, height) };
        painter.polygon(&page.corners(), Ink::Paper, 1.0);
        let title = shortened(&self.title, (width / 11.0) as usize);
        painter.text(&title, [MARGIN, MARGIN + 6.0], heading(1.5));
        let mut top = self.top();
        painter.text(
            &self.subtitle,
            [MARGIN, top - 1.3 * LINE],
            Lettering { size: 1.1, ..Lettering::new(Ink::Muted, HPos::Left) },
        );
        for row in self.figures.chunks(2) {
            let header = self.header_height(row);
            for (column, figure) in row.iter().enumerate() {
                painter.origin = [MARGIN + column as f64 * (self.cell[0] + MARGIN), top];
                draw_header(painter, figure, self.cell[0]);
                painter.origin[1] += header;
                draw(painter, figure, self.cell);
            }
            top += header + self.cell[1] + MARGIN;
        }
    }
}

/// With its axes named, and no room kept for handles.
fn for_print(figure: Figure) -> Figure {
    let below = figure.below.into_iter().map(for_print).collect();
    Figure { terse: false, reserved: Vec::new(), below, ..figure }
}

fn heading(size: f64) -> Lettering {
    Lettering { size, bold: true, ..Lettering::new(Ink::Text, HPos::Left) }
}

/// The entries of the curves shown, each with its text and its left end, wrapped in lines under the title.
fn legend_places(figure: &Figure, room: f64) -> Vec<(&LegendEntry, String, Point)> {
    let shown = figure.legend.iter().filter(|entry| entry.toggle.as_ref().is_none_or(|toggle| toggle.shown));
    let mut next = [0.0, 1.5 * LINE];
    let mut places = Vec::new();
    for entry in shown {
        let text = shortened(&entry.label, 60);
        let width = SWATCH + 22.0 + width_in_ems(&text) * Theme::PRINT.font_size();
        if next[0] > 0.0 && next[0] + width > room {
            next = [0.0, next[1] + LINE];
        }
        places.push((entry, text, next));
        next[0] += width;
    }
    places
}

fn draw_header<DB: DrawingBackend>(painter: &mut Painter<DB>, figure: &Figure, room: f64) {
    painter.text(&figure.title, [0.0, LINE / 2.0], heading(1.15));
    for (LegendEntry { pen, .. }, text, [x, y]) in legend_places(figure, room) {
        painter.line(&[[x + 2.0, y], [x + SWATCH, y]], *pen);
        if pen.rings {
            painter.ring([x + SWATCH / 2.0, y], 3.2, pen.ink, pen.opacity);
        }
        painter.text(&text, [x + SWATCH + 7.0, y], Lettering::new(Ink::Text, HPos::Left));
    }
}
