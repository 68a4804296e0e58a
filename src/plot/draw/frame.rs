//! The frame of a figure: margins, grid, ticks and the labels of the axes.

use plotters::prelude::DrawingBackend;
use plotters::style::text_anchor::HPos;
use serde::Serialize;

use super::geometry::Rectangle;
use super::painter::{Lettering, Painter};
use crate::plot::axis::{Axis, Scale, Spacing, Tick};
use crate::plot::figure::{Figure, Point};
use crate::plot::range::Range;
use crate::plot::style::{Ink, Pen};
use crate::plot::text::fitted;

/// Where a figure's axes fell, so that the page can lay a cursor and handles over it.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Layout {
    /// The frame in pixels, from left to right and from top to bottom.
    pub across: Range,
    pub down: Range,
    /// The positions on the axes that it spans.
    pub x: Range,
    pub y: Range,
}

pub(super) struct Frame {
    pub area: Rectangle,
    x: Scale,
    y: Scale,
}

impl Frame {
    /// Lays out and draws the frame of each lane of a figure that is `size` pixels large.
    pub fn draw_all<DB: DrawingBackend>(
        painter: &mut Painter<DB>,
        figure: &Figure,
        size: [f64; 2],
    ) -> Vec<Self> {
        let (em, lanes) = (painter.theme.font_size(), figure.lanes());
        let label_room = if figure.terse { 0.0 } else { 1.4 * em };
        let top = (0.7 * em).round();
        let down = Range::new(top, (size[1] - 1.8 * em - label_room).round().max(top + 1.0));
        let gap = (0.7 * em).min(0.1 * down.span());
        let pitch = (down.span() + gap) / lanes.len() as f64;
        // The margin fits the widest tick, or a minus sign would be cut off; its least width lines panels up.
        let mut widest = 0.0_f64;
        for lane in &lanes {
            for tick in vertical_ticks(&lane.y, (pitch - gap) / em) {
                widest = widest.max(painter.text_width(&tick.label));
            }
        }
        let left = ((widest + 1.1 * em).max(3.9 * em) + label_room).round();
        let right_margin = if figure.terse { 1.9 * em } else { 1.4 * em };
        let across = Range::new(left, (size[0] - right_margin).round().max(left + 1.0));

        let mut frames = Vec::new();
        for (index, lane) in lanes.iter().enumerate() {
            let headroom = if lane.has_headroom { (0.7 * em).min(0.3 * pitch) } else { 0.0 };
            let low = (down.low + index as f64 * pitch + headroom).round();
            let y = Range::new(low, (down.low + (index + 1) as f64 * pitch - gap).round().max(low + 1.0));
            frames.push(Self::draw(painter, lane, Rectangle { x: across, y }, index + 1 == lanes.len()));
        }
        if !figure.is_bare() {
            draw_axis_labels(painter, figure, Rectangle { x: across, y: down });
        }
        frames
    }

    fn draw<DB: DrawingBackend>(
        painter: &mut Painter<DB>,
        figure: &Figure,
        area: Rectangle,
        is_lowest: bool,
    ) -> Self {
        let (Rectangle { x: across, y: down }, em) = (area, painter.theme.font_size());
        let [x, y] = if figure.equal_aspect {
            with_equal_units(figure, [across.span(), down.span()])
        } else {
            [figure.x.clone(), figure.y.clone()]
        };
        let frame = Self {
            area,
            x: Scale { spacing: x.spacing, range: x.range(), ends: [across.low, across.high] },
            y: Scale { spacing: y.spacing, range: y.range(), ends: [down.high, down.low] },
        };
        let mut x_ticks = x.ticks(across.span() / (5.5 * em));
        let needed: f64 = x_ticks.iter().map(|tick| painter.text_width(&tick.label) + em).sum();
        if needed > across.span() {
            x_ticks = x.ticks(0.6 * x_ticks.len() as f64 * across.span() / needed);
        }
        if !figure.is_bare() {
            frame.draw_grid(painter, &x_ticks, &vertical_ticks(&y, down.span() / em), is_lowest);
        }
        frame
    }

    fn draw_grid<DB: DrawingBackend>(
        &self,
        painter: &mut Painter<DB>,
        x_ticks: &[Tick],
        y_ticks: &[Tick],
        is_lowest: bool,
    ) {
        let Rectangle { x: across, y: down } = self.area;
        let (em, scale) = (painter.theme.font_size(), painter.theme.scale);
        let thickness = (scale + 0.1).round().max(1.0);
        // Filled on whole pixels, a rule is sharp, and far cheaper to paint than a stroke.
        let rule = |pixel: f64| Range::new(pixel.round(), pixel.round() + thickness);
        let zero_or_grid = |scale: &Scale, tick: &Tick| match tick.position {
            0.0 if scale.spacing != Spacing::Logarithmic => (Ink::Muted, 0.4),
            _ => (Ink::Grid, 1.0),
        };
        // A label that would run into the one before is left out.
        let mut taken = f64::NEG_INFINITY;
        for tick in x_ticks {
            let (x, (ink, opacity)) = (self.x.pixel_at(tick.position), zero_or_grid(&self.x, tick));
            painter.polygon(&Rectangle { x: rule(x - 0.5), y: down }.corners(), ink, opacity);
            let half = painter.text_width(&tick.label) / 2.0;
            if is_lowest && x - half >= taken {
                painter.text(
                    &tick.label,
                    [x, down.high + 1.05 * em],
                    Lettering::new(Ink::Muted, HPos::Center),
                );
                taken = x + half;
            }
        }
        taken = f64::INFINITY;
        for tick in y_ticks {
            let (y, (ink, opacity)) = (self.y.pixel_at(tick.position), zero_or_grid(&self.y, tick));
            painter.polygon(&Rectangle { x: across, y: rule(y - 0.5) }.corners(), ink, opacity);
            // Above a lower lane is the last label of the one before.
            let y = y.max(down.low + 0.3 * em);
            if y + em <= taken {
                painter.text(
                    &tick.label,
                    [across.low - 0.9 * em, y],
                    Lettering::new(Ink::Muted, HPos::Right),
                );
                taken = y;
            }
        }
        let (left, bottom) = (across.low + 0.5, down.high + 0.5);
        let pen = Pen::solid(Ink::Muted, thickness / scale).faded(0.55);
        painter.line(&[[left, down.low], [left, bottom], [across.high, bottom]], pen);
    }

    pub fn pixel(&self, [x, y]: Point) -> Point {
        [self.x.pixel(x), self.y.pixel(y)]
    }

    /// The part of a rectangle of values that is in the frame. Its sides may be infinite.
    pub fn part_in_view(&self, x: Range, y: Range) -> Option<Rectangle> {
        let side = |scale: &Scale, values: Range| {
            let position = |value: f64| match scale.spacing {
                Spacing::Logarithmic if value <= 0.0 => f64::NEG_INFINITY,
                spacing => spacing.position(value),
            };
            let seen = Range::new(position(values.low), position(values.high)).intersection(scale.range);
            let pixels = Range::EMPTY.with(scale.pixel_at(seen.low)).with(scale.pixel_at(seen.high));
            (!values.is_empty() && !seen.is_empty()).then_some(pixels)
        };
        Some(Rectangle { x: side(&self.x, x)?, y: side(&self.y, y)? })
    }

    /// The values of x in view.
    pub fn window(&self) -> Range {
        if matches!(self.x.spacing, Spacing::Linear | Spacing::Whole) { self.x.range } else { Range::ALL }
    }

    pub fn layout(&self) -> Layout {
        Layout { across: self.area.x, down: self.area.y, x: self.x.range, y: self.y.range }
    }
}

/// The ticks of an axis that is so many ems high: two at least, or it would have no scale.
fn vertical_ticks(axis: &Axis, ems: f64) -> Vec<Tick> {
    let ticks = axis.ticks(ems / 2.8);
    if ticks.len() < 2 { axis.ticks(3.5) } else { ticks }
}

fn draw_axis_labels<DB: DrawingBackend>(painter: &mut Painter<DB>, figure: &Figure, area: Rectangle) {
    let (Rectangle { x: across, y: down }, em) = (area, painter.theme.font_size());
    let lettering = Lettering::new(Ink::Text, HPos::Center);
    if figure.terse {
        painter.text(&figure.x.label, [across.high + 1.05 * em, down.high], lettering);
    } else {
        painter.text(&figure.x.label, [across.at(0.5), down.high + 2.4 * em], lettering);
        let label = fitted(&figure.y.label, 1.1 * (down.low + down.high) / em);
        painter.text(&label, [0.8 * em, down.at(0.5)], Lettering { upright: true, ..lettering });
    }
}

fn with_equal_units(figure: &Figure, pixels: [f64; 2]) -> [Axis; 2] {
    let axes = [&figure.x, &figure.y];
    let per_pixel = [0, 1].map(|axis| axes[axis].range().span() / pixels[axis]);
    let common = per_pixel[0].max(per_pixel[1]);
    [0, 1].map(|axis| {
        let range = axes[axis].range().padded((common / per_pixel[axis] - 1.0) / 2.0);
        Axis::new(&axes[axis].label, axes[axis].spacing, range)
    })
}
