//! The panels against time.

use super::component::Component;
use super::framing::Framing;
use super::grouping::MOST_LANES;
use super::lane::Lane;
use super::{Panel, Quantity, Subject, describe};
use crate::Status;
use crate::plot::figure::{Figure, Rule};
use crate::plot::style::Ink;
use crate::plot::text::number;

/// Among more multipliers than this, those that are zero throughout are left out.
const MOST_IDLE_MULTIPLIERS: usize = 2;

pub(super) fn panel(subject: &Subject, quantity: Quantity, framing: &mut Framing) -> Panel {
    let mut components = Component::all(subject, quantity, framing);
    let mut figure = Figure { terse: true, note: note(subject, quantity, &components), ..Figure::untitled() };
    let is_multiplier = quantity.priced().is_some();
    if excuse(subject, quantity).is_some() {
        components.clear();
    } else if is_multiplier && components.len() > MOST_IDLE_MULTIPLIERS {
        components.retain(|component| !component.negligible);
    }
    let shown: Vec<&Component> = components.iter().filter(|component| component.shown).collect();
    figure.legend = components.iter().map(Component::legend_entry).collect();
    let (title, symbol) = title(subject, quantity);
    figure.description = describe::time_panel(subject, title, &shown, figure.note);
    figure.title = title.to_owned();

    let has_lanes = shown.iter().any(|component| component.lane > 0);
    let mut handles = Vec::new();
    for index in 0..MOST_LANES {
        let shown: Vec<&Component> =
            shown.iter().copied().filter(|component| component.lane == index).collect();
        let lane = Lane { subject, quantity, index, shown: &shown, is_alone: !has_lanes, symbol };
        if index == 0 {
            handles = lane.draw(framing, &mut figure);
        } else if components.iter().any(|component| component.lane == index) {
            let mut below = Figure::untitled();
            handles.extend(lane.draw(framing, &mut below));
            below.legend.iter().for_each(|entry| figure.explain(&entry.label, entry.pen));
            figure.below.push(below);
        }
    }
    if matches!(quantity, Quantity::Controls | Quantity::States) {
        mark_takeover(subject, &mut figure);
    }
    if subject.curves.states.is_empty() && !subject.overlays.is_empty() && !figure.is_bare() {
        // Across the middle, it would be written over the curves behind.
        figure.caveat = figure.note.take();
    }
    let readings = components.iter().map(Component::reading).collect();
    Panel { figure, handles, readings }
}

/// The note of a panel that has nothing else to show, and whether that is because its curves are all zero.
pub(super) fn emptiness(subject: &Subject, quantity: Quantity) -> Option<(&'static str, bool)> {
    let excuse = excuse(subject, quantity);
    if quantity.priced().is_none() {
        return excuse.map(|note| (note, false));
    }
    let components = Component::all(subject, quantity, &mut Framing::default());
    let has_curves = components.iter().any(|component| component.trace.len() > 0);
    Some((note(subject, quantity, &components)?, has_curves && excuse.is_none()))
}

/// The panel's title and the label of its vertical axis.
fn title(subject: &Subject, quantity: Quantity) -> (&'static str, &'static str) {
    let infeasible = subject.curves.status == Status::Infeasible;
    match quantity {
        Quantity::Controls if infeasible => ("Closest controls", "u(t)"),
        Quantity::States if infeasible => ("Closest states", "x(t)"),
        Quantity::Controls if subject.is_direction() => ("Unbounded direction: controls", "Δu(t)"),
        Quantity::States if subject.is_direction() => ("Unbounded direction: states", "Δx(t)"),
        Quantity::Controls => ("Controls", "u(t)"),
        Quantity::States => ("States", "x(t)"),
        Quantity::Costates => ("Costates", "λ(t)"),
        Quantity::Multipliers => ("Multipliers", "μ(t)"),
        Quantity::Constraints => ("Constraints", "value"),
        Quantity::ConstraintMultipliers => ("Constraint multipliers", "ν(t)"),
        Quantity::Switching => ("Switching function", "σ(t)"),
        Quantity::Hamiltonian => ("Hamiltonian", "H(t)"),
        Quantity::Prices => ("Prices", "price"),
    }
}

/// Why this quantity means nothing for the result, if it does not.
fn excuse(subject: &Subject, quantity: Quantity) -> Option<&'static str> {
    match (subject.curves.status, quantity) {
        (_, Quantity::States | Quantity::Controls | Quantity::Prices)
        | (Status::Infeasible, Quantity::Constraints) => None,
        (Status::Infeasible, _) => Some("An infeasible problem has no optimum, so there is nothing to draw."),
        (Status::Unbounded, _) => Some("An unbounded problem has no optimum, so there is nothing to draw."),
        _ => None,
    }
}

fn note(subject: &Subject, quantity: Quantity, components: &[Component]) -> Option<&'static str> {
    let nothing_to_see = components.iter().all(|component| component.negligible);
    let nothing_at_all = components.iter().all(|component| component.trace.len() == 0);
    let excuse = excuse(subject, quantity);
    match quantity {
        Quantity::Multipliers if components.is_empty() => {
            Some("No state has a bound, so there are no multipliers.")
        }
        _ if components.is_empty() => Some("No constraint has a limit to draw here."),
        _ if excuse.is_some() => excuse,
        Quantity::Switching | Quantity::Hamiltonian
            if nothing_at_all && !subject.curves.states.is_empty() =>
        {
            Some("This is known only for an optimum of the automatic method.")
        }
        _ if nothing_at_all => Some("The solve gave no curves."),
        Quantity::Multipliers if nothing_to_see => {
            Some("No state bound is pressed on, so every multiplier is zero.")
        }
        Quantity::ConstraintMultipliers if nothing_to_see => {
            Some("No constraint is pressed on, so every multiplier is zero.")
        }
        _ => None,
    }
}

/// Marks the moment from which the bounds have no more say, unless they never had any.
fn mark_takeover(subject: &Subject, figure: &mut Figure) {
    if let Some(x) = subject.curves.takeover.filter(|&time| time > subject.problem.t0) {
        figure.rules.push(Rule { x, ink: Ink::Text, label: "LQR takes over".to_owned() });
        for lane in &mut figure.below {
            lane.rules.push(Rule { x, ink: Ink::Text, label: String::new() });
        }
        figure.description += &format!(" LQR takes over at t = {}.", number(x, 3));
    }
}
