//! The text alternative of each panel. It gives true values, however a curve is magnified.

use super::bounds::side_name;
use super::component::Component;
use super::{Quantity, Subject};
use crate::Stage;
use crate::plot::range::Range;
use crate::plot::reading::ROUNDING;
use crate::plot::text::number;
use crate::plot::trace::Trace;

/// The most intervals, conflicts or masses that are read out for one curve.
const MOST_EVENTS: usize = 6;

fn short(value: f64) -> String {
    number(value, 3)
}

pub(super) fn when(start: f64, end: f64) -> String {
    if start < end {
        format!("from t = {} to {}", short(start), short(end))
    } else {
        format!("at t = {}", short(start))
    }
}

pub(super) fn time_panel(subject: &Subject, title: &str, shown: &[&Component], note: Option<&str>) -> String {
    let window = subject.window();
    let mut text = format!("{title} {}.", when(window.low, window.high));
    if let Some(note) = note {
        return format!("{text} {note}");
    }
    for component in shown {
        text += &course(component, window);
        for event in events(subject, component).iter().take(MOST_EVENTS) {
            text += &format!(" It {event}.");
        }
    }
    text
}

fn course(component: &Component, window: Range) -> String {
    let Component { name, trace, .. } = component;
    let range = trace.extent(window);
    if range.is_empty() {
        return String::new();
    }
    let [first, last] = [window.low, window.high].map(|time| component.reading().at(time));
    let [low, high] = [range.low, range.high].map(|value| {
        let rounding = component.noise.max(ROUNDING * range.magnitude());
        let is_rounding = value.abs() < rounding && value != first && value != last;
        if is_rounding { 0.0 } else { value }
    });
    if range.span() <= 2.0 * component.noise {
        let level = range.at(0.5);
        return format!(
            " {name} stays at {}.",
            short(if level.abs() <= component.noise { 0.0 } else { level })
        );
    }
    let [first, last, low, high] =
        [first, last, low, high].map(|value| short(if component.negligible { 0.0 } else { value }));
    if low == high {
        format!(" {name} stays at {low}.")
    } else {
        format!(" {name} goes from {first} to {last}, between {low} and {high}.")
    }
}

fn events(subject: &Subject, component: &Component) -> Vec<String> {
    let own = |variable, index| Some(variable) == component.quantity.variable() && index == component.index;
    let mut events = Vec::new();
    for conflict in subject.curves.conflicts.iter().filter(|c| own(c.variable, c.index)).take(MOST_EVENTS) {
        let (side, excess) = (side_name(conflict.side), short(conflict.excess));
        events.push(format!(
            "breaks its {side} bound {}, by up to {excess}",
            when(conflict.start, conflict.end)
        ));
    }
    if matches!(component.quantity, Quantity::Controls | Quantity::Switching) {
        events.extend(switches(subject, component));
    }
    for active in subject.curves.active.iter().filter(|a| own(a.variable, a.index)).take(MOST_EVENTS) {
        events.push(format!("is on its {} bound {}", side_name(active.side), when(active.start, active.end)));
    }
    for mass in component.masses(&subject.curves).take(MOST_EVENTS) {
        events.push(format!("has a point mass of {} at t = {}", mass.size(number), short(mass.time)));
    }
    if component.quantity == Quantity::Costates {
        let jumps = subject
            .curves
            .state_measures
            .masses
            .iter()
            .filter(|mass| mass.index == component.index)
            .take(MOST_EVENTS);
        events
            .extend(jumps.map(|mass| format!("jumps by {} at t = {}", mass.size(number), short(mass.time))));
    }
    events
}

fn switches(subject: &Subject, component: &Component) -> Vec<String> {
    let curves = &subject.curves;
    let mut events = Vec::new();
    for (arcs, what) in [(&curves.singular_arcs, "is on a singular arc"), (&curves.coasts, "coasts")] {
        let own = arcs.iter().filter(|arc| arc.index == component.index).take(MOST_EVENTS);
        events.extend(own.map(|arc| format!("{what} {}", when(arc.start, arc.end))));
    }
    for jump in curves.jumps.iter().filter(|jump| jump.index == component.index).take(MOST_EVENTS) {
        // The heights are known only to a share of the jump.
        let height =
            |value: f64| if value.abs() < 2e-3 * (jump.after - jump.before).abs() { 0.0 } else { value };
        let [before, after, time] = [height(jump.before), height(jump.after), jump.time].map(short);
        events.push(match component.quantity {
            Quantity::Controls => format!("jumps from {before} to {after} at t = {time}"),
            _ => format!("switches the control at t = {time}"),
        });
    }
    events
}

pub(super) fn phase_portrait(subject: &Subject, [x, y]: &[Component; 2]) -> String {
    let courses = [x, y].map(|axis| course(axis, subject.horizon())).concat();
    format!("Phase portrait of {} against {}.{courses}", y.name, x.name)
}

pub(super) fn residuals(residuals: &Trace, stages: &[Stage]) -> String {
    let [first, last] = [f64::NEG_INFINITY, f64::INFINITY].map(|end| short(residuals.at(end)));
    let grids = match stages.chunk_by(|a, b| a.intervals == b.intervals).count() {
        0 | 1 => String::new(),
        count => format!(", starting afresh on each of {count} grids"),
    };
    match residuals.len() {
        0 => "Residual by iteration. There were no iterations.".to_owned(),
        1 => format!("Residual by iteration. It is {first} after the only iteration."),
        count => {
            format!("Residual by iteration. It goes from {first} to {last} in {count} iterations{grids}.")
        }
    }
}
