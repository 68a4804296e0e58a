//! Figures of a problem and its solution.
//!
//! A [`panel::Subject`] turns a solution into [`figure::Figure`]s, which hold data in the units of their axes;
//! [`draw`] paints a figure on a plotters backend; [`backend`] is ours, over a canvas or SVG.

pub(crate) mod axis;
pub(crate) mod backend;
pub(crate) mod chart;
mod constraint;
pub(crate) mod curves;
pub(crate) mod damping;
pub(crate) mod drag;
pub(crate) mod draw;
pub(crate) mod figure;
pub(crate) mod panel;
mod planar;
pub(crate) mod range;
pub(crate) mod reading;
mod steps;
pub(crate) mod style;
pub(crate) mod svg;
#[cfg(test)]
mod tests;
mod text;
pub(crate) mod trace;
pub(crate) mod trial;

use backend::{Device, VectorBackend};
use draw::{Layout, Painter, Sheet};
use figure::Figure;
use style::Theme;

/// Draws `figure` on `device`, in `size` pixels. Returns where each of its lanes fell.
pub(crate) fn paint(figure: &Figure, device: &mut dyn Device, size: [f64; 2], theme: Theme) -> Vec<Layout> {
    let mut painter = Painter::new(VectorBackend::new(device, size), theme);
    let lanes = draw::draw(&mut painter, figure, size);
    // This backend refuses nothing.
    painter.finish().ok();
    lanes
}

pub(crate) fn paint_sheet(sheet: &Sheet, device: &mut dyn Device) {
    let mut painter = Painter::new(VectorBackend::new(device, sheet.size()), Theme::PRINT);
    sheet.draw(&mut painter);
    painter.finish().ok();
}
