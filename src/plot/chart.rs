//! A figure of any data, as the teaching views draw.

use super::axis::{Axis, Spacing};
use super::figure::Figure;
use super::range::Range;

/// An axis as its author asks for it.
#[derive(Clone, Debug)]
pub(crate) struct AxisRequest {
    pub label: String,
    pub spacing: Spacing,
    /// The values at its ends. If this is empty the axis fits the data.
    pub values: Range,
}

/// Gives `figure` axes that hold what is in it.
pub(crate) fn fit_axes(figure: &mut Figure, [x, y]: &[AxisRequest; 2]) {
    // Lines run from edge to edge, but points and arrowheads need room.
    let across = if figure.marks.is_empty() && figure.arrows.is_empty() { 0.0 } else { 0.03 };
    figure.x = axis(x, figure.extent(0, x.spacing).padded(across));
    figure.y = axis(y, figure.extent(1, y.spacing).padded(0.06));
}

fn axis(request: &AxisRequest, data: Range) -> Axis {
    let AxisRequest { label, spacing, values } = request;
    let asked = Range::new(spacing.position(values.low), spacing.position(values.high));
    let mut range = if asked.span().is_finite() && !asked.is_empty() { asked } else { data };
    if *spacing == Spacing::Logarithmic && range != asked && range.span() < 1.0 {
        range = Range::new((range.low - 0.01).floor(), (range.high + 0.01).ceil());
    }
    Axis::new(label, *spacing, range)
}
