//! The residual by iteration, parted into the grids and the kinds of step that produced it.

use super::{Subject, describe};
use crate::Stage;
use crate::plot::axis::{Axis, Spacing};
use crate::plot::chart::{AxisRequest, fit_axes};
use crate::plot::curves::Curves;
use crate::plot::figure::{Band, Caption, Curve, Figure, Ornament};
use crate::plot::range::Range;
use crate::plot::style::{Ink, Pen};
use crate::plot::trace::{Column, Trace};

/// More iterations than this are too close together for a dot each.
const MOST_DOTS: usize = 70;

pub(super) fn figure(subject: &Subject) -> Figure {
    let Curves { residuals, stages, .. } = &*subject.curves;
    let mut figure = Figure::untitled();
    figure.title = "Residual".to_owned();
    figure.description = describe::residuals(residuals, stages);
    figure.note = (residuals.len() == 0).then_some("No iteration was needed or run.");
    for overlay in subject.overlays.iter().filter(|overlay| overlay.pinned) {
        figure.curves.push(Curve::new(overlay.curves.residuals.clone(), 1.0, overlay.pen(Ink::Series(0))));
        figure.explain(&overlay.label, overlay.pen(Ink::Muted));
    }
    let ornament = if residuals.len() <= MOST_DOTS { Ornament::Dots } else { Ornament::None };
    for (barrier, name) in [(false, "Douglas–Rachford"), (true, "barrier steps")] {
        let pen = Pen { width: 1.6, ..Pen::series(usize::from(barrier)) };
        if stages.iter().any(|stage| stage.barrier == barrier) {
            figure
                .curves
                .push(Curve::new(steps_of_kind(residuals, stages, barrier), 1.0, pen).with(ornament));
            figure.explain(name, pen);
        } else if stages.is_empty() && !barrier {
            figure.curves.push(Curve::new(residuals.clone(), 1.0, pen).with(ornament));
        }
    }

    let most = figure.extent(0, Spacing::Whole).high.max(4.0);
    let axis = |label: &str, spacing, values| AxisRequest { label: label.to_owned(), spacing, values };
    let axes = [
        axis("iteration", Spacing::Whole, Range::new(0.0, most + 0.5)),
        axis("residual", Spacing::Logarithmic, Range::EMPTY),
    ];
    fit_axes(&mut figure, &axes);
    let Range { low, high } = figure.y.range();
    // Residuals that are all rounding error belong at the foot of the axis. Above them is room for the grids' sizes.
    let top =
        Range::new(low, if high < -8.0 { 0.0 } else { high }).at(if stages.is_empty() { 1.0 } else { 1.12 });
    figure.y = Axis::new(&axes[1].label, Spacing::Logarithmic, Range::new(low - 0.02 * (top - high), top));
    mark_grids(stages, &mut figure);
    figure
}

/// The residuals of one kind of step, with a gap after each stage.
fn steps_of_kind(residuals: &Trace, stages: &[Stage], barrier: bool) -> Trace {
    let (mut iterations, mut values) = (Vec::new(), Vec::new());
    let mut points = (0..residuals.len()).map(|row| residuals.point(row));
    for stage in stages {
        for [iteration, value] in points.by_ref().take(stage.iterations).filter(|_| stage.barrier == barrier)
        {
            iterations.push(iteration);
            values.push(value);
        }
        iterations.push(iterations.last().copied().unwrap_or(0.0));
        values.push(f64::NAN);
    }
    Trace::graph(Column::new(iterations), values)
}

/// Rules off the iterations on each grid, and writes its size above them.
fn mark_grids(stages: &[Stage], figure: &mut Figure) {
    let mut start = 0.5;
    for grid in stages.chunk_by(|a, b| a.intervals == b.intervals) {
        if start > 1.0 {
            let x = Range::new(start, start);
            figure.bands.push(Band { x, y: Range::ALL, ink: Ink::Muted, label: String::new() });
        }
        let x = Range::new(start, start + grid.iter().map(|stage| stage.iterations as f64).sum::<f64>());
        figure.captions.push(Caption {
            x,
            y: f64::MAX,
            ink: Ink::Muted,
            text: format!("N = {}", grid[0].intervals),
        });
        start = x.high;
    }
}
