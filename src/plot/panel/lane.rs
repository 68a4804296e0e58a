//! One lane of a panel against time: its axis, its curves, and what is drawn around them.

use super::bounds::Bound;
use super::component::Component;
use super::entries::entry_trace;
use super::framing::{Contents, Framing};
use super::gates::Gate;
use super::{Handle, Quantity, Subject, law, switching};
use crate::plot::axis::{Axis, Spacing};
use crate::plot::figure::{Arrow, Band, Curve, Figure};
use crate::plot::range::Range;
use crate::plot::style::{DOTTED, Ink, Pen};
use crate::plot::text::number;
use crate::{PointMass, Variable};

/// How far from the data a bound or a faint curve still widens the axis, in spans of the data.
const REACH_OF_BOUNDS: f64 = 1.5;
const REACH_OF_CONTEXT: f64 = 0.8;
/// The least span of an axis, in units of a curve's noise.
const LEAST_SPAN: f64 = 50.0;
const SPAN_WHEN_LEVEL: f64 = 400.0;
/// With more point masses than this in view, their labels give the size alone.
const MOST_DATED_MASSES: usize = 2;

/// The curves that share one vertical axis.
pub(super) struct Lane<'a> {
    pub subject: &'a Subject,
    pub quantity: Quantity,
    pub index: usize,
    pub shown: &'a [&'a Component],
    /// Whether the panel has no other lane.
    pub is_alone: bool,
    pub symbol: &'a str,
}

impl Lane<'_> {
    /// Returns its handles.
    pub fn draw(&self, framing: &mut Framing, figure: &mut Figure) -> Vec<Handle> {
        let Self { subject, quantity, shown, symbol, .. } = *self;
        let (window, is_multiplier) = (subject.window(), quantity.priced().is_some());
        let limited = if subject.is_direction() { &[][..] } else { shown };
        let (gates, bounds) = (Gate::within(window, subject, limited), Bound::all(subject, limited));
        draw_context(subject, limited, figure);
        gates.iter().for_each(|gate| gate.draw_course(figure));
        let thresholds = switching::thresholds(subject, shown);

        let mut contents = Contents::new(self.data_extent(&gates));
        gates.iter().for_each(|gate| contents.admit(Range::EMPTY.with(gate.height()), REACH_OF_BOUNDS));
        admit_context(subject, shown, &bounds, figure, &mut contents);
        for threshold in thresholds {
            contents.admit(threshold.trace.extent(window).times(threshold.factor), f64::INFINITY);
            figure.curves.push(threshold);
        }
        let top = contents.range.high;
        if shown.iter().any(|component| component.masses(&subject.curves).next().is_some()) {
            // Room for a label above the tallest arrow.
            contents.range.high *= 1.08;
        }
        // It follows the problem, so that the frame holds still as rules come and go.
        let may_jump = matches!(quantity, Quantity::Controls | Quantity::Switching | Quantity::Prices);
        let may_take_over = matches!(quantity, Quantity::Controls | Quantity::States) && self.index == 0;
        figure.has_headroom =
            (may_jump && subject.switches()) || (may_take_over && subject.problem.is_infinite);
        let range = framing.range(self.index, contents.range);
        figure.x = Axis::new("t", Spacing::Linear, window);
        figure.y = Axis::new(symbol, Spacing::Linear, range);

        gates.iter().for_each(|gate| gate.draw(subject, figure));
        let mut handles: Vec<Handle> =
            gates.into_iter().filter(|gate| gate.can_move).map(|gate| gate.handle).collect();
        handles.extend(Bound::draw_all(&bounds, range, figure));
        match quantity {
            Quantity::Controls | Quantity::Switching | Quantity::Prices => {
                switching::mark_switches(subject, shown, figure)
            }
            Quantity::Costates | Quantity::Multipliers => shade_arcs(subject, Variable::State, shown, figure),
            Quantity::ConstraintMultipliers => shade_arcs(subject, Variable::Constraint, shown, figure),
            Quantity::States | Quantity::Constraints | Quantity::Hamiltonian => {}
        }
        for component in shown {
            // A density that is zero beside its point masses is not worth a label.
            let is_flat = || component.trace.extent(window).magnitude() * component.factor() < 0.01 * top;
            let label = if is_multiplier && is_flat() { String::new() } else { component.label() };
            figure
                .curves
                .push(Curve::new(component.trace.clone(), component.factor(), component.pen).labelled(label));
            draw_masses(subject, component, top, figure);
        }
        figure.reserved = handles.iter().map(|handle| [handle.time, handle.value * handle.factor]).collect();
        handles
    }

    /// What the vertical axis must hold.
    fn data_extent(&self, gates: &[Gate]) -> Range {
        let Self { subject, quantity, shown, .. } = *self;
        let is_multiplier = quantity.priced().is_some();
        let mut range =
            gates.iter().filter(|gate| gate.side.is_none()).map(Gate::height).fold(Range::EMPTY, Range::with);
        for component in shown.iter().filter(|component| !(is_multiplier && component.negligible)) {
            let is_zero = component.negligible && component.moves_nothing(subject);
            let extent =
                if is_zero { Range::new(0.0, 0.0) } else { component.extent(subject, subject.window()) };
            // An error that stays within the noise must look like a level line.
            let is_level = component.noise > 0.0 && extent.span() <= 2.0 * component.noise;
            let least = component.noise * if is_level { SPAN_WHEN_LEVEL } else { LEAST_SPAN };
            let margin = (least - extent.span()).max(0.0) / 2.0;
            let extent = Range::new(extent.low - margin, extent.high + margin);
            // A lane of its own must not turn a level line into a close-up of its error.
            let holds_zero = is_level || (!self.is_alone && component.is_level());
            range =
                range.union((if holds_zero { extent.with(0.0) } else { extent }).times(component.factor()));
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
}

/// Widens the axis for the faint curves that `figure` has so far, the bounds, and a pinned solution's masses.
fn admit_context(
    subject: &Subject,
    shown: &[&Component],
    bounds: &[Bound],
    figure: &Figure,
    contents: &mut Contents,
) {
    let window = subject.window();
    // They are all that there is to see of a solve that gave no curves.
    let reach = if subject.curves.states.is_empty() { f64::INFINITY } else { REACH_OF_CONTEXT };
    for curve in &figure.curves {
        contents.admit(curve.trace.extent(window).times(curve.factor), reach);
    }
    for bound in bounds {
        contents.admit(bound.trace.extent(window).times(bound.component.factor()), REACH_OF_BOUNDS);
    }
    for overlay in subject.overlays.iter().filter(|overlay| overlay.pinned) {
        for component in shown {
            let masses =
                component.masses(&overlay.curves).fold(Range::EMPTY, |range, mass| range.with(mass.mass));
            contents.admit(masses.times(component.factor()), f64::INFINITY);
        }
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
            let comparable = overlay.pinned || component.quantity.priced().is_none();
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

/// Shades the times at which a state or a constraint is on a bound: only then can its multiplier act.
fn shade_arcs(subject: &Subject, variable: Variable, shown: &[&Component], figure: &mut Figure) {
    for active in subject.curves.active.iter().filter(|a| a.variable == variable && a.start < a.end) {
        if let Some(component) = shown.iter().find(|component| component.index == active.index) {
            let x = Range::new(active.start, active.end);
            figure.bands.push(Band { x, y: Range::ALL, ink: component.pen.ink, label: String::new() });
            let label =
                if variable == Variable::State { "state on a bound" } else { "constraint on a bound" };
            figure.explain(label, Pen::solid(Ink::Muted, 8.0).faded(0.2));
        }
    }
}

/// An arrow for each point mass, tall enough to be seen and no taller than `top`. Its label gives the size.
fn draw_masses(subject: &Subject, component: &Component, top: f64, figure: &mut Figure) {
    let mut add = |mass: &PointMass, ink, label, brief| {
        let height = Range::new(0.1 * top, top).clamp(mass.mass * component.factor());
        let (from, to) = ([mass.time, 0.0], [mass.time, height]);
        figure.arrows.push(Arrow { from, to, ink, label, brief: Some(brief) });
    };
    for overlay in subject.overlays.iter().filter(|overlay| overlay.pinned) {
        for mass in component.masses(&overlay.curves) {
            add(mass, Ink::Muted, format!("{}: {}", overlay.label, mass.size(number)), brief_size(mass));
        }
    }
    let Some(measures) = component.quantity.measures(&subject.curves) else { return };
    let in_view = measures.masses.iter().filter(|mass| subject.window().contains(mass.time)).count();
    for mass in component.masses(&subject.curves) {
        let mut label = format!("mass {}", mass.size(number));
        // Among the curves at the foot of the panel there is no room for more.
        if in_view <= MOST_DATED_MASSES && mass.mass * component.factor() > 0.5 * top {
            label += &format!(" at t = {}", number(mass.time, 3));
        }
        add(mass, component.pen.ink, label, format!("mass {}", brief_size(mass)));
    }
}

fn brief_size(mass: &PointMass) -> String {
    let digits = if mass.mass_error > 0.1 * mass.mass { 1 } else { 2 };
    if mass.is_rough() { format!("≈ {}", number(mass.mass, digits)) } else { number(mass.mass, 3) }
}
