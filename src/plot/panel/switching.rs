//! The controls' jumps and special arcs, and the thresholds of their switching functions.

use super::component::Component;
use super::entries::entry_trace;
use super::{Quantity, Subject};
use crate::plot::figure::{Band, Caption, Curve, Figure, Rule};
use crate::plot::range::Range;
use crate::plot::style::{Ink, Pen};
use crate::plot::text::number;
use crate::plot::trace::Trace;

/// More jumps than this in view would bury the curves under their rules.
const MOST_RULED: usize = 24;
/// With more than this, their labels give the time alone.
const MOST_ROOMY: usize = 3;

/// The levels that a switching function crosses when its control switches: plus and minus the fuel cost, or zero.
pub(super) fn thresholds(subject: &Subject, shown: &[&Component]) -> Vec<Curve> {
    let (problem, window) = (&subject.problem, subject.window());
    let pen = |ink| Pen::solid(ink, 1.2).dashed(4);
    let mut lines = Vec::new();
    let mut needs_zero = false;
    for component in shown.iter().filter(|component| component.quantity == Quantity::Switching) {
        let index = component.index;
        if problem.fuel_cost.constant(index, 0) == Some(0.0) {
            needs_zero = true;
            continue;
        }
        let cost = entry_trace(problem, &problem.fuel_cost, index, window);
        for (sign, label) in [(1.0, "fuel cost"), (-1.0, "−fuel cost")] {
            let level =
                Trace::graph(cost.x.clone(), (0..cost.len()).map(|k| sign * cost.point(k)[1]).collect());
            lines.push(
                Curve::new(level, component.factor(), pen(component.pen.ink)).labelled(label.to_owned()),
            );
        }
    }
    if needs_zero {
        lines.push(Curve::new(Trace::sampled(vec![window.low, window.high], &|_| 0.0), 1.0, pen(Ink::Muted)));
    }
    lines
}

/// For the panels of the controls, of their switching functions and of their prices.
pub(super) fn mark_switches(subject: &Subject, shown: &[&Component], figure: &mut Figure) {
    let (curves, window) = (&subject.curves, subject.window());
    let ink_of = |index| shown.iter().find(|component| component.index == index).map(|own| own.pen.ink);
    for arc in &curves.singular_arcs {
        if let Some(ink) = ink_of(arc.index) {
            let x = Range::new(arc.start, arc.end);
            figure.bands.push(Band { x, y: Range::ALL, ink, label: "singular arc".to_owned() });
            figure.explain("singular arc", Pen::solid(ink, 8.0).faded(0.2));
        }
    }
    for arc in &curves.coasts {
        if let Some(ink) = ink_of(arc.index) {
            let x = Range::new(arc.start, arc.end);
            figure.captions.push(Caption { x, y: 0.0, ink, text: "coast".to_owned() });
        }
    }
    let in_view = curves.jumps.iter().filter(|jump| window.contains(jump.time));
    let jumps: Vec<_> = in_view.filter_map(|jump| Some((jump.time, ink_of(jump.index)?))).collect();
    // Enough digits to place a jump within the window, however far that is zoomed.
    let digits = 3 + libm::log10(window.magnitude() / window.span()) as usize;
    let prefix = if jumps.len() <= MOST_ROOMY { "t = " } else { "" };
    for &(x, ink) in jumps.iter().filter(|_| jumps.len() <= MOST_RULED) {
        figure.rules.push(Rule { x, ink, label: format!("{prefix}{}", number(x, digits)) });
    }
}
