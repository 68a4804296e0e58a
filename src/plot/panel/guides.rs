//! Behind the portrait of two states with one bounded control: the switching curve and the reachable set.

use super::component::Component;
use super::{Quantity, Subject};
use crate::plot::figure::{Area, Curve, Figure, Point};
use crate::plot::planar::Plant;
use crate::plot::style::{Ink, Pen};
use crate::plot::text::number;
use crate::plot::trace::{Column, Trace};
use crate::problem::When;
use crate::problem::keys::Field;

const SET_OPACITY: f64 = 0.16;
/// A curve of more points than this would be thinned, though most of a switching curve is out of view.
const PIECE: usize = 600;
const CAVEAT: &str = "Curve and set heed only the control’s bounds.";

/// Returns whether there are any.
pub(super) fn draw(subject: &Subject, axes: &[Component; 2], figure: &mut Figure) -> bool {
    let (problem, horizon) = (&subject.problem, subject.horizon());
    let shows_both_states =
        axes.iter().all(|axis| axis.quantity == Quantity::States) && axes[0].index != axes[1].index;
    let Some(plant) = Plant::of(problem).filter(|_| shows_both_states && subject.shows_guides()) else {
        return false;
    };
    let on_axes = |points: &[Point]| -> Vec<Point> {
        points.iter().map(|point| axes.each_ref().map(|axis| point[axis.index])).collect()
    };
    let fixed = |field| {
        Some([0, 1].map(|state| problem.value(field, state, horizon.low)))
            .filter(|[x, y]| (x + y).is_finite())
    };
    let curve = fixed(Field::Xf).and_then(|target| plant.switching_curve(target, horizon.span()));
    if let Some(branches) = &curve {
        let pen = Pen::solid(Ink::Series(1), 1.6).dashed(4);
        for branch in branches {
            for first in (0..branch.len()).step_by(PIECE) {
                let piece = &branch[first..branch.len().min(first + PIECE + 1)];
                figure.curves.push(Curve::new(path(&on_axes(piece)), 1.0, pen));
            }
        }
        figure.explain("least-time switching curve", pen);
        figure.description += " Behind it is the switching curve of least time.";
    }
    let (start, ink) = (fixed(Field::X0), Ink::Series(2));
    if start.is_some() {
        figure.explain("reachable at the cursor", Pen::solid(ink, 8.0).faded(2.0 * SET_OPACITY));
    }
    if let (Some(start), Some(time)) = (start, subject.cursor)
        && let Some(outline) = plant.reachable_set(start, time - horizon.low)
    {
        let (mut outline, label) = (on_axes(&outline), format!("reachable at t = {}", number(time, 3)));
        outline.push(outline[0]);
        figure.description += &format!(" The states {label} are shaded.");
        figure.curves.push(Curve::new(path(&outline), 1.0, Pen::solid(ink, 1.0)).labelled(label));
        figure.areas.push(Area { outline, ink, opacity: SET_OPACITY, label: String::new() });
    }
    let is_constrained =
        subject.bounds_states() || problem.constraints.iter().any(|constraint| constraint.at != When::End);
    if is_constrained && (curve.is_some() || !figure.areas.is_empty()) {
        figure.caveat = Some(CAVEAT);
        figure.description += &format!(" {CAVEAT}");
    }
    curve.is_some() || start.is_some()
}

fn path(points: &[Point]) -> Trace {
    let [x, y] = [0, 1].map(|axis| Column::new(points.iter().map(|point| point[axis]).collect()));
    Trace::path(x, y)
}
