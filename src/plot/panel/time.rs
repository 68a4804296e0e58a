//! The four panels against time.

use super::bounds::{Bound, end_points, entry_trace};
use super::component::Component;
use super::framing::{Contents, Framing};
use super::{Handle, Panel, Quantity, Subject, describe, law};
use crate::plot::axis::{Axis, Spacing};
use crate::plot::figure::{Arrow, Band, Curve, Figure, Mark};
use crate::plot::range::Range;
use crate::plot::style::{DOTTED, Ink, Pen};
use crate::plot::text::number;
use crate::{Status, Variable};

/// How far from the data a bound or a faint curve still widens the axis, in spans of the data.
const REACH_OF_BOUNDS: f64 = 1.5;
const REACH_OF_CONTEXT: f64 = 0.8;

pub(super) fn panel(subject: &Subject, quantity: Quantity, framing: &mut Framing) -> Panel {
    let window = subject.window();
    let components = Component::all(subject, quantity, framing);
    let shown: Vec<&Component> = components.iter().filter(|component| component.shown).collect();
    let mut figure = Figure::untitled();
    figure.terse = true;
    figure.legend = components.iter().map(Component::legend_entry).collect();
    figure.note = note(subject, quantity, &components);
    let (title, symbol) = title(subject, quantity);
    figure.description = describe::time_panel(subject, title, &shown, figure.note);
    figure.title = title.to_owned();

    let mut handles: Vec<Handle> = Vec::new();
    if quantity == Quantity::States {
        handles.extend(shown.iter().flat_map(|state| end_points(subject, state)));
    }
    let bounds = Bound::all(subject, &shown);
    draw_context(subject, &shown, &mut figure);

    let mut contents = Contents::new(data_extent(subject, quantity, &shown, &handles));
    for curve in &figure.curves {
        contents.admit(curve.trace.extent(window).times(curve.factor), REACH_OF_CONTEXT);
    }
    for bound in &bounds {
        contents.admit(bound.trace.extent(window).times(bound.component.factor()), REACH_OF_BOUNDS);
    }
    let range = framing.range(1, contents.range);
    figure.x = Axis::new("t", Spacing::Linear, window);
    figure.y = Axis::new(symbol, Spacing::Linear, range);

    for end in &handles {
        let at = [end.time, end.value * end.factor];
        figure.marks.push(Mark { at, ink: end.ink, hollow: false, label: String::new() });
    }
    for (place, bound) in bounds.iter().enumerate() {
        bound.draw(&mut figure, bounds.len());
        handles.push(bound.handle(place, bounds.len(), range));
    }
    if quantity.variable().is_none() {
        shade_state_arcs(subject, &shown, &mut figure);
    }
    for component in &shown {
        let label = if component.negligible && quantity == Quantity::Multipliers {
            String::new()
        } else {
            component.label()
        };
        figure
            .curves
            .push(Curve::new(component.trace.clone(), component.factor(), component.pen).labelled(label));
        draw_masses(subject, component, contents.range.high, &mut figure);
    }
    figure.reserved = handles.iter().map(|handle| [handle.time, handle.value * handle.factor]).collect();
    let readings = components.iter().map(|component| component.trace.clone()).collect();
    Panel { figure, handles, readings }
}

/// The panel's title and the label of its vertical axis.
fn title(subject: &Subject, quantity: Quantity) -> (&'static str, &'static str) {
    let infeasible = subject.curves.status == Status::Infeasible;
    match quantity {
        Quantity::Controls if infeasible => ("Closest controls", "u(t)"),
        Quantity::States if infeasible => ("Closest states", "x(t)"),
        Quantity::Controls => ("Controls", "u(t)"),
        Quantity::States => ("States", "x(t)"),
        Quantity::Costates => ("Costates", "λ(t)"),
        Quantity::Multipliers => ("Multipliers", "μ(t)"),
    }
}

fn note(subject: &Subject, quantity: Quantity, components: &[Component]) -> Option<&'static str> {
    let nothing_to_see = components.iter().all(|component| component.negligible);
    let nothing_at_all = components.iter().all(|component| component.trace.len() == 0);
    match quantity {
        _ if components.is_empty() => Some("No state has a bound,\nso there are no multipliers."),
        Quantity::Costates | Quantity::Multipliers
            if subject.curves.status == Status::Infeasible && nothing_to_see =>
        {
            Some("An infeasible problem has no optimum,\nso there is nothing to draw here.")
        }
        _ if nothing_at_all => Some("The solve gave no curves."),
        Quantity::Multipliers if nothing_to_see => {
            Some("No state bound is pressed on,\nso every multiplier is zero.")
        }
        _ => None,
    }
}

/// What the vertical axis must hold.
fn data_extent(subject: &Subject, quantity: Quantity, shown: &[&Component], ends: &[Handle]) -> Range {
    let is_multiplier = quantity == Quantity::Multipliers;
    let mut range = ends.iter().fold(Range::EMPTY, |range, end| range.with(end.value * end.factor));
    for component in shown.iter().filter(|component| !(is_multiplier && component.negligible)) {
        range = range.union(component.extent(subject, subject.window()).times(component.factor()));
    }
    if is_multiplier {
        return if range.magnitude() > 0.0 { range.with(0.0) } else { Range::new(0.0, 1.0) };
    }
    // A constant is drawn as a level line, not as a close-up of the solver's last digits.
    if range.span() < 1e-5 * range.magnitude() && subject.view.zoom.is_none() {
        range.with(0.0)
    } else {
        range
    }
}

/// The faint curves behind the solution: overlays, references, the control law and the host's own.
fn draw_context(subject: &Subject, shown: &[&Component], figure: &mut Figure) {
    let problem = &subject.problem;
    let wants_law =
        subject.view.law && shown.first().is_some_and(|first| first.quantity == Quantity::Controls);
    let law = if wants_law { law::unclipped_controls(subject) } else { Vec::new() };
    for component in shown {
        let (index, ink) = (component.index, component.pen.ink);
        let mut add = |trace, label: &str, pen: Pen, in_legend: Pen| {
            figure.curves.push(Curve::new(trace, component.factor(), pen));
            figure.explain(label, in_legend);
        };
        let dotted = |ink| Pen::solid(ink, 1.7).dashed(DOTTED).faded(0.75);
        for overlay in &subject.overlays {
            // Without bounds there are no multipliers to compare.
            let comparable = overlay.pinned || component.quantity != Quantity::Multipliers;
            if let Some(trace) = component.trace_in(&overlay.curves).filter(|_| comparable) {
                add(trace, &overlay.label, overlay.pen(ink), overlay.pen(Ink::Muted));
            }
        }
        if component.quantity == Quantity::States && problem.x_ref.constant(index, 0) != Some(0.0) {
            let reference = entry_trace(problem, &problem.x_ref, index, subject.window());
            add(reference, "reference", dotted(ink), dotted(Ink::Muted));
        }
        if let Some(trace) = law.get(index) {
            add(trace.clone(), law::label(subject), dotted(ink), dotted(Ink::Muted));
        }
        for extra in
            subject.extras.iter().filter(|e| e.quantity == component.quantity && e.component == index)
        {
            add(extra.trace.clone(), &extra.label, extra.pen, extra.pen);
        }
    }
}

/// Shades the times at which a state is on a bound: only then can its multiplier act.
fn shade_state_arcs(subject: &Subject, shown: &[&Component], figure: &mut Figure) {
    for active in subject.curves.active.iter().filter(|a| a.variable == Variable::State && a.start < a.end) {
        if let Some(component) = shown.iter().find(|component| component.index == active.index) {
            let x = Range::new(active.start, active.end);
            figure.bands.push(Band { x, y: Range::ALL, ink: component.pen.ink, label: String::new() });
            figure.explain("state on a bound", Pen::solid(Ink::Muted, 8.0).faded(0.15));
        }
    }
}

/// An arrow for each point mass, tall enough to be seen and no taller than `top`. Its label gives the size.
fn draw_masses(subject: &Subject, component: &Component, top: f64, figure: &mut Figure) {
    for mass in component.masses(subject) {
        let height = Range::new(0.25 * top, top).clamp(mass.mass * component.factor());
        let label = format!("mass {} at t = {}", number(mass.mass, 3), number(mass.time, 3));
        figure.arrows.push(Arrow {
            from: [mass.time, 0.0],
            to: [mass.time, height],
            ink: component.pen.ink,
            label,
        });
    }
}
