//! The phase portrait: one state or control against another.

use super::component::Component;
use super::entries::sample_times;
use super::framing::{Contents, Framing};
use super::gates::Gate;
use super::regions::Strip;
use super::{Handle, Panel, Quantity, Subject, describe, guides};
use crate::Side;
use crate::plot::axis::{Axis, Spacing};
use crate::plot::curves::Curves;
use crate::plot::figure::{Curve, Figure, Mark, Ornament, Shape};
use crate::plot::range::Range;
use crate::plot::style::{Ink, Pen};
use crate::plot::trace::{Column, Trace};
use crate::problem::keys::Field;

/// How much of the trajectory's span is added on each side, to show the guides around it.
const ROOM_FOR_GUIDES: f64 = 0.22;
const MOST_DOTS: usize = 100;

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

    /// The view's choice, or the plane of the waypoints, or else the first state against the one that drives it, as
    /// velocity drives position.
    fn chosen_coordinates(&self) -> [Component; 2] {
        let problem = &self.problem;
        let driver = (1..problem.states()).find(|&column| problem.a.constant(0, column) != Some(0.0));
        let all = self.coordinates();
        let usual = self.plane_of_waypoints().unwrap_or([0, driver.unwrap_or(1)]);
        [0, 1].map(|axis| {
            let asked = all.iter().find(|choice| self.view.phase.get(axis) == Some(&choice.id));
            let chosen = asked.unwrap_or(&all[usual[axis]]);
            Component::new(self, chosen.quantity, chosen.index, Side::Lower)
        })
    }
}

pub(super) fn panel(subject: &Subject, framing: &mut Framing) -> Panel {
    let axes = subject.chosen_coordinates();
    let path_in =
        |curves: &Curves| Some(Trace::against(&axes[0].trace_in(curves)?, &axes[1].trace_in(curves)?));
    let mut figure = Figure::untitled();
    let is_direction = subject.is_direction();
    figure.title = if is_direction { "Unbounded direction: portrait" } else { "Phase portrait" }.to_owned();
    figure.description = describe::phase_portrait(subject, &axes);
    let mut strips = Vec::new();
    if !is_direction {
        for overlay in &subject.overlays {
            if let Some(path) = path_in(&overlay.curves) {
                figure.curves.push(Curve::new(path, 1.0, overlay.pen(Ink::Series(0))));
                figure.explain(&overlay.label, overlay.pen(Ink::Muted));
            }
        }
        mark_ends(subject, &axes, &mut figure);
        strips = Strip::all(subject, &axes);
    }

    let contents = [0, 1].map(|axis| {
        let ends = figure.marks.iter().map(|mark| mark.at[axis]);
        let mut contents = Contents::new(ends.fold(axes[axis].trace.extent(Range::ALL), Range::with));
        contents.admit(figure.extent(axis, Spacing::Linear), 0.5);
        for level in strips.iter().flat_map(|strip| strip.levels(axis)) {
            contents.admit(Range::new(level, level), 0.5);
        }
        contents.range
    });
    let has_guides = !is_direction && guides::draw(subject, &axes, &mut figure);
    [figure.x, figure.y] = [0, 1].map(|axis| {
        let range =
            if has_guides { contents[axis].guarded().padded(ROOM_FOR_GUIDES) } else { contents[axis] };
        Axis::new(&axes[axis].name, Spacing::Linear, framing.range(axis, range))
    });
    Strip::draw_all(&strips, subject.horizon().high, &mut figure);
    mark_switches(subject, &axes, &mut figure);
    match path_in(&subject.curves) {
        Some(path) => figure.curves.push(Curve::new(path, 1.0, Pen::series(0)).with(Ornament::Direction)),
        None => figure.note = Some("The solve gave no curves."),
    }
    let handles = if is_direction || axes[0].id == axes[1].id { Vec::new() } else { handles(subject, &axes) };
    Panel { figure, handles, readings: axes.iter().map(Component::reading).collect() }
}

/// One for each coordinate that an end or a waypoint fixes. The page moves two of the same time together.
fn handles(subject: &Subject, axes: &[Component; 2]) -> Vec<Handle> {
    let gates = axes.each_ref().map(|axis| {
        let mut gates = Gate::within(subject.horizon(), subject, &[axis]);
        gates.retain(|gate| gate.side.is_none());
        gates
    });
    let mut handles = Vec::new();
    for (axis, other) in [(0, 1), (1, 0)] {
        for Gate { handle, .. } in gates[axis].iter().filter(|gate| gate.can_move) {
            let partner = gates[other].iter().find(|gate| gate.handle.time == handle.time);
            handles.push(Handle {
                lane: 0,
                name: format!("{} (portrait)", handle.name),
                sideways: axis == 0,
                beside: partner.map_or_else(|| axes[other].trace.at(handle.time), Gate::height),
                ink: Ink::Series(0),
                ..handle.clone()
            });
        }
    }
    handles
}

/// Marks the start and the end. A fixed end is marked where the problem puts it, reached or not.
fn mark_ends(subject: &Subject, axes: &[Component; 2], figure: &mut Figure) {
    let (problem, horizon) = (&subject.problem, subject.horizon());
    let is_free =
        axes.iter().any(|axis| axis.quantity == Quantity::States && problem.is_start_free[axis.index]);
    let (start, end) = match (problem.periodic, is_free) {
        (true, _) => ("start and end", ""),
        (_, true) => ("free start", "end"),
        _ => ("start", "end"),
    };
    for (field, time, label) in [(Field::Xf, horizon.high, end), (Field::X0, horizon.low, start)] {
        if field == Field::Xf && problem.is_infinite {
            continue;
        }
        let at = axes.each_ref().map(|axis| match problem.value(field, axis.index, time) {
            fixed if axis.quantity == Quantity::States && fixed.is_finite() => fixed,
            _ => axis.trace.at(time),
        });
        let shape = if field == Field::Xf || is_free { Shape::Ring } else { Shape::Dot };
        figure.marks.push(Mark { at, ink: Ink::Text, shape, label: label.to_owned() });
    }
}

/// Between two states, a dot where a control jumps and a halo along each singular arc.
fn mark_switches(subject: &Subject, axes: &[Component; 2], figure: &mut Figure) {
    if axes.iter().any(|axis| axis.quantity != Quantity::States) {
        return;
    }
    let ink = Ink::Series(0);
    for arc in &subject.curves.singular_arcs {
        let times = sample_times(&subject.problem, Range::new(arc.start, arc.end), 200);
        let [x, y] =
            axes.each_ref().map(|axis| Column::new(times.iter().map(|&t| axis.trace.at(t)).collect()));
        figure.curves.push(Curve::new(Trace::path(x, y), 1.0, Pen::solid(ink, 8.0).faded(0.25)));
        figure.explain("singular arc", Pen::solid(ink, 8.0).faded(0.25));
    }
    for jump in subject.curves.jumps.iter().take(MOST_DOTS) {
        let at = axes.each_ref().map(|axis| axis.trace.at(jump.time));
        figure.marks.insert(0, Mark { at, ink, shape: Shape::Dot, label: String::new() });
    }
}
