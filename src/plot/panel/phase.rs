//! The phase portrait: one state or control against another.

use super::bounds::bound_field;
use super::component::Component;
use super::framing::{Contents, Framing};
use super::{Panel, Quantity, Subject, describe};
use crate::Side;
use crate::plot::axis::{Axis, Spacing};
use crate::plot::curves::Curves;
use crate::plot::figure::{Curve, Figure, Mark, Ornament};
use crate::plot::range::Range;
use crate::plot::style::{Ink, Pen};
use crate::plot::trace::{Column, Trace};
use crate::problem::keys::Field;

impl Subject {
    /// The id and the name of everything that can be put on an axis of the portrait.
    #[cfg(feature = "web")]
    pub fn phase_choices(&self) -> Vec<[String; 2]> {
        self.coordinates().into_iter().map(|choice| [choice.id, choice.name]).collect()
    }

    /// The ids of the portrait's axes.
    pub fn phase_axes(&self) -> [String; 2] {
        self.chosen_coordinates().map(|chosen| chosen.id)
    }

    fn coordinates(&self) -> Vec<Component> {
        let states = (0..self.problem.states()).map(|index| (Quantity::States, index));
        let controls = (0..self.problem.controls()).map(|index| (Quantity::Controls, index));
        states
            .chain(controls)
            .map(|(quantity, index)| Component::new(self, quantity, index, Side::Lower))
            .collect()
    }

    /// The view's choice, or else the first state against the one that drives it, as velocity drives position.
    fn chosen_coordinates(&self) -> [Component; 2] {
        let problem = &self.problem;
        let driver = (1..problem.states()).find(|&column| problem.a.constant(0, column) != Some(0.0));
        let all = self.coordinates();
        [(0, 0), (1, driver.unwrap_or(1))].map(|(axis, otherwise)| {
            let asked = all.iter().find(|choice| self.view.phase.get(axis) == Some(&choice.id));
            let chosen = asked.unwrap_or(&all[otherwise]);
            Component::new(self, chosen.quantity, chosen.index, Side::Lower)
        })
    }
}

pub(super) fn panel(subject: &Subject, framing: &mut Framing) -> Panel {
    let axes = subject.chosen_coordinates();
    let path_in =
        |curves: &Curves| Some(Trace::path(axes[0].trace_in(curves)?.y, axes[1].trace_in(curves)?.y));
    let mut figure = Figure::untitled();
    figure.title = "Phase portrait".to_owned();
    figure.description = describe::phase_portrait(subject, &axes);
    let ink = Ink::Series(0);
    for overlay in &subject.overlays {
        if let Some(path) = path_in(&overlay.curves) {
            figure.curves.push(Curve::new(path, 1.0, overlay.pen(ink)));
            figure.explain(&overlay.label, overlay.pen(Ink::Muted));
        }
    }
    mark_ends(subject, &axes, &mut figure);

    let ranges = [0, 1].map(|axis| {
        let ends = figure.marks.iter().map(|mark| mark.at[axis]);
        let mut contents = Contents::new(ends.fold(axes[axis].trace.extent(Range::ALL), Range::with));
        contents.admit(figure.extent(axis, Spacing::Linear), 0.5);
        for (_, level) in level_bounds(subject, &axes[axis]) {
            contents.admit(Range::new(level, level), 0.5);
        }
        framing.range(axis, contents.range)
    });
    [figure.x, figure.y] = [0, 1].map(|axis| Axis::new(&axes[axis].name, Spacing::Linear, ranges[axis]));
    for axis in 0..2 {
        for (side, level) in level_bounds(subject, &axes[axis]) {
            figure.curves.push(bound_line(axis, side, level, ranges[1 - axis]));
        }
    }
    match path_in(&subject.curves) {
        Some(path) => figure.curves.push(Curve::new(path, 1.0, Pen::series(0)).with(Ornament::Direction)),
        None => figure.note = Some("The solve gave no curves."),
    }
    Panel { figure, handles: Vec::new(), readings: axes.iter().map(Component::reading).collect() }
}

/// Marks the start and the end. A fixed end is marked where the problem puts it, reached or not.
fn mark_ends(subject: &Subject, axes: &[Component; 2], figure: &mut Figure) {
    let horizon = subject.horizon();
    for (field, time, label) in [(Field::Xf, horizon.high, "end"), (Field::X0, horizon.low, "start")] {
        let at = axes.each_ref().map(|axis| match subject.problem.value(field, axis.index, time) {
            fixed if axis.quantity == Quantity::States && fixed.is_finite() => fixed,
            _ => axis.trace.at(time),
        });
        figure.marks.push(Mark { at, ink: Ink::Text, hollow: field == Field::Xf, label: label.to_owned() });
    }
}

/// The bounds that do not move. The others have no place in a portrait.
fn level_bounds(subject: &Subject, component: &Component) -> Vec<(Side, f64)> {
    let level = |side| {
        let field = bound_field(component.quantity.variable()?, side);
        subject.problem.coefficient(field)?.constant(component.index, 0)
    };
    [Side::Lower, Side::Upper].into_iter().filter_map(|side| Some((side, level(side)?))).collect()
}

fn bound_line(axis: usize, side: Side, level: f64, length: Range) -> Curve {
    let (fixed, along) = (Column::new(vec![level; 2]), Column::new(vec![length.low, length.high]));
    let outwards = if side == Side::Lower { -1.0 } else { 1.0 };
    let (trace, hatch) = match axis {
        0 => (Trace::path(fixed, along), outwards),
        _ => (Trace::path(along, fixed), -outwards),
    };
    Curve::new(trace, 1.0, Pen::solid(Ink::Muted, 1.0)).with(Ornament::Hatch(hatch))
}
