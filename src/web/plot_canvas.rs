//! A canvas as a device for the figures, and what the page is told of a figure drawn on it.

use serde::Serialize;
use wasm_bindgen::prelude::*;
use web_sys::CanvasRenderingContext2d;

use crate::plot::backend::{Align, Device, Font, Paint};
use crate::plot::draw::{Layout, Rectangle};
use crate::plot::figure::{Figure, Point, Toggle};
use crate::plot::range::Range;
use crate::plot::style::{Ink, Pen, Swatch, Theme};

/// A canvas whose transform the page has set so that a unit is a CSS pixel.
#[wasm_bindgen]
pub struct PlotCanvas {
    context: CanvasRenderingContext2d,
    family: String,
    size: [f64; 2],
    density: f64,
    theme: Theme,
    /// What the context was last told. Passing and parsing these strings costs more than most shapes do.
    fill: Option<Paint>,
    stroke: Option<Paint>,
    font: Option<Font>,
    has_square_ends: bool,
    /// The axes whose ticks are on the canvas, and the part of it that they leave to the figure.
    ticked: Option<(Vec<Range>, Rectangle)>,
    /// What the page has laid over the canvas, and where each text of the last drawing is or would be.
    covers: Vec<Rectangle>,
    texts: Vec<Rectangle>,
}

#[wasm_bindgen]
impl PlotCanvas {
    /// `density` is the canvas's pixels for each unit; `family` is a CSS font family; `scale` enlarges type and lines.
    #[wasm_bindgen(constructor)]
    pub fn new(
        context: CanvasRenderingContext2d,
        width: f64,
        height: f64,
        density: f64,
        family: String,
        dark: bool,
        scale: f64,
    ) -> Self {
        context.set_line_cap("round");
        context.set_line_join("round");
        Self {
            context,
            family,
            size: [width, height],
            density,
            theme: Theme::new(dark, scale),
            fill: None,
            stroke: None,
            font: None,
            has_square_ends: false,
            ticked: None,
            covers: Vec::new(),
            texts: Vec::new(),
        }
    }

    /// Takes the left, top, width and height of each box that lies over the canvas. A text that one would hide in
    /// part is left out. Returns whether the figure has to be drawn again for that.
    pub fn cover(&mut self, boxes: &[f64]) -> bool {
        let rectangle = |at: &[f64]| Rectangle {
            x: Range::new(at[0], at[0] + at[2]),
            y: Range::new(at[1], at[1] + at[3]),
        };
        let before = std::mem::replace(&mut self.covers, boxes.chunks_exact(4).map(rectangle).collect());
        let differs = self.texts.iter().any(|&text| hide(&before, text) != hide(&self.covers, text));
        if differs {
            self.ticked = None;
        }
        differs
    }
}

fn hide(covers: &[Rectangle], text: Rectangle) -> bool {
    covers.iter().any(|cover| cover.overlaps(text))
}

#[derive(Serialize)]
struct LegendItem<'a> {
    label: &'a str,
    swatch: Swatch,
    toggle: Option<&'a Toggle>,
}

/// `Drawn` in www/plots/drawn.ts.
#[derive(Serialize)]
pub(super) struct Drawn<'a> {
    title: &'a str,
    description: &'a str,
    /// Whether there is only a note to see.
    bare: bool,
    layout: Layout,
    lanes: Vec<Layout>,
    legend: Vec<LegendItem<'a>>,
}

impl PlotCanvas {
    pub(super) fn theme(&self) -> Theme {
        self.theme
    }

    pub(super) fn show<'a>(&mut self, figure: &'a Figure) -> Drawn<'a> {
        let (size, theme) = (self.size, self.theme);
        // Text is the dearest thing to draw, and while a slider moves the ticks of a time panel mostly stay.
        let mut axes = vec![figure.x.range()];
        axes.extend(figure.lanes().iter().map(|lane| lane.y.range()));
        let keeps_ticks = figure.terse && figure.note.is_none();
        self.ticked.take_if(|(last, _)| !keeps_ticks || *last != axes);
        let everything = Rectangle { x: Range::new(0.0, size[0] + 1.0), y: Range::new(0.0, size[1] + 1.0) };
        let Rectangle { x, y } = self.ticked.as_ref().map_or(everything, |(_, inside)| *inside);
        self.context.clear_rect(x.low, y.low, x.span(), y.span());
        self.texts.clear();
        let lanes = crate::plot::paint(figure, self, size, theme);
        let layout = Layout { down: lanes[0].down.union(lanes[lanes.len() - 1].down), ..lanes[0] };
        // Marks and line ends overhang the frame, and rules have their labels above it.
        let inside = Rectangle { x: layout.across, y: layout.down.with(0.0) }.grown(0.45 * theme.font_size());
        self.ticked = keeps_ticks.then_some((axes, inside));
        let legend = figure.legend.iter().map(|entry| LegendItem {
            label: &entry.label,
            swatch: entry.pen.swatch(theme),
            toggle: entry.toggle.as_ref(),
        });
        Drawn {
            title: &figure.title,
            description: &figure.description,
            bare: figure.is_bare(),
            layout,
            lanes,
            legend: legend.collect(),
        }
    }

    fn trace(&self, points: &[Point]) {
        if let Some((&[x, y], rest)) = points.split_first() {
            self.context.move_to(x, y);
            rest.iter().for_each(|&[x, y]| self.context.line_to(x, y));
        }
    }

    fn set_fill(&mut self, paint: Paint) {
        if self.fill.replace(paint).is_none_or(|last| last.rgb != paint.rgb) {
            self.context.set_fill_style_str(&paint.css_colour());
        }
        self.context.set_global_alpha(paint.opacity);
    }

    fn set_font(&mut self, font: Font) {
        let last = self.font.replace(font);
        if last.is_none_or(|last| (last.size, last.bold) != (font.size, font.bold)) {
            let weight = if font.bold { 600 } else { 400 };
            self.context.set_font(&format!("{weight} {:.1}px {}", font.size, self.family));
        }
        if last.is_none_or(|last| last.align != font.align) {
            self.context.set_text_align(match font.align {
                Align::Start => "left",
                Align::Middle => "center",
                Align::End => "right",
            });
        }
    }
}

// The context's methods fail only on a negative radius, which no figure has.
impl Device for PlotCanvas {
    fn stroke(&mut self, lines: &[Vec<Point>], paint: Paint, width: f64) {
        if self.stroke.replace(paint).is_none_or(|last| last.rgb != paint.rgb) {
            self.context.set_stroke_style_str(&paint.css_colour());
        }
        self.context.set_global_alpha(paint.opacity);
        self.context.set_line_width(width);
        // Round ends are a fifth of the cost of painting dashes, and on so thin a line no pixel shows them.
        let is_square = lines.len() > 1 && width * self.density <= 2.2;
        if std::mem::replace(&mut self.has_square_ends, is_square) != is_square {
            self.context.set_line_cap(if is_square { "square" } else { "round" });
        }
        self.context.begin_path();
        lines.iter().for_each(|line| self.trace(line));
        self.context.stroke();
    }

    fn fill(&mut self, outline: &[Point], paint: Paint) {
        self.set_fill(paint);
        match *outline {
            [[left, top], b, [right, bottom], d] if b == [right, top] && d == [left, bottom] => {
                self.context.fill_rect(left, top, right - left, bottom - top);
            }
            _ => {
                self.context.begin_path();
                self.trace(outline);
                self.context.fill();
            }
        }
    }

    fn disc(&mut self, [x, y]: Point, radius: f64, paint: Paint) {
        self.set_fill(paint);
        self.context.begin_path();
        self.context.arc(x, y, radius, 0.0, std::f64::consts::TAU).ok();
        self.context.fill();
    }

    fn text(&mut self, text: &str, [x, y]: Point, font: Font, paint: Paint) {
        let area = font.area(text, [x, y]);
        self.texts.push(area);
        if hide(&self.covers, area)
            || self.ticked.as_ref().is_some_and(|(_, inside)| !inside.contains([x, y]))
        {
            return;
        }
        self.set_fill(paint);
        self.set_font(font);
        if font.upright {
            self.context.save();
            self.context.transform(0.0, -1.0, 1.0, 0.0, x, y).ok();
            self.context.fill_text(text, 0.0, font.baseline()).ok();
            self.context.restore();
        } else {
            self.context.fill_text(text, x, y + font.baseline()).ok();
        }
    }
}

/// `Ink` of www/plots/types.ts, as `inkCode` in www/plots/pen.ts writes it.
pub(super) fn ink(code: f64) -> Ink {
    match code as i32 {
        -1 => Ink::Text,
        -2 => Ink::Muted,
        -3 => Ink::Danger,
        index => Ink::Series(index.max(0) as usize),
    }
}

/// From ink, dash, width and opacity. A dash that is NaN follows the ink.
pub(super) fn pen(code: &[f64]) -> Pen {
    let &[colour, dash, width, opacity] = code else { return Pen::series(0) };
    let pen = match ink(colour) {
        Ink::Series(index) if dash.is_nan() => Pen::series(index),
        ink => Pen::solid(ink, width).dashed(dash as usize),
    };
    Pen { width, opacity, ..pen }
}
