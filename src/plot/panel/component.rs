//! The curves of a time panel: their names, pens and sizes.

use super::framing::Framing;
use super::{Quantity, Subject};
use crate::plot::curves::Curves;
use crate::plot::figure::{LegendEntry, Toggle};
use crate::plot::range::Range;
use crate::plot::reading::Reading;
use crate::plot::style::Pen;
use crate::plot::text::{power_of_ten, shortened, subscripted, ten_to};
use crate::plot::trace::Trace;
use crate::problem::keys::Field;
use crate::{PointMass, Side, Variable};

/// A curve that matters this much less than another is the solver's rounding error, and is not magnified.
const NEGLIGIBLE: f64 = 1e-6;
const LONGEST_NAME: usize = 24;

pub(super) struct Component {
    pub quantity: Quantity,
    pub index: usize,
    /// The bound that a multiplier belongs to.
    pub side: Side,
    pub id: String,
    pub name: String,
    pub trace: Trace,
    pub pen: Pen,
    pub shown: bool,
    /// Whether it is zero but for rounding.
    pub negligible: bool,
    /// It is drawn multiplied by 10 to this power.
    exponent: i32,
}

impl Quantity {
    pub(super) fn variable(self) -> Option<Variable> {
        match self {
            Self::States => Some(Variable::State),
            Self::Controls => Some(Variable::Control),
            Self::Costates | Self::Multipliers => None,
        }
    }

    pub(super) fn letter(self) -> &'static str {
        match self {
            Self::Controls => "u",
            Self::States => "x",
            Self::Costates => "l",
            Self::Multipliers => "m",
        }
    }
}

impl Component {
    pub fn new(subject: &Subject, quantity: Quantity, index: usize, side: Side) -> Self {
        let problem = &subject.problem;
        let state = || shortened(&problem.state_names[index], LONGEST_NAME);
        let name = match quantity {
            Quantity::Controls => shortened(&problem.control_names[index], LONGEST_NAME),
            Quantity::States => state(),
            Quantity::Costates => subscripted("λ", index),
            Quantity::Multipliers => {
                format!("μ ({} {})", if side == Side::Lower { "min" } else { "max" }, state())
            }
        };
        let id = format!("{}{}", quantity.letter(), index + 1);
        let shown = !subject.view.hidden.contains(&id);
        let (pen, trace) = (Pen::series(index), Trace::default());
        let mut component =
            Self { quantity, index, side, id, name, trace, pen, shown, negligible: false, exponent: 0 };
        component.trace = component.trace_in(&subject.curves).unwrap_or_default();
        component
    }

    /// The components of a panel, each magnified as far as it takes to be read beside the others.
    pub fn all(subject: &Subject, quantity: Quantity, framing: &mut Framing) -> Vec<Self> {
        let mut components = Self::list(subject, quantity);
        let weights: Vec<f64> = components.iter().map(|component| component.weight(subject)).collect();
        let mut heaviest = weights.iter().copied().fold(0.0, f64::max);
        if quantity == Quantity::Multipliers {
            let costates = Self::list(subject, Quantity::Costates);
            heaviest = costates.iter().map(|costate| costate.weight(subject)).fold(heaviest, f64::max);
        }
        let mut sizes = Vec::new();
        for (component, weight) in components.iter_mut().zip(weights) {
            component.negligible = weight <= NEGLIGIBLE * heaviest || component.moves_nothing(subject);
            let counts = component.shown && !component.negligible;
            sizes.push(if counts { component.extent(subject, Range::ALL).magnitude() } else { 0.0 });
        }
        for (component, exponent) in components.iter_mut().zip(framing.exponents(&sizes)) {
            component.exponent = exponent;
        }
        components
    }

    fn list(subject: &Subject, quantity: Quantity) -> Vec<Self> {
        let problem = &subject.problem;
        let count = if quantity == Quantity::Controls { problem.controls() } else { problem.states() };
        if quantity != Quantity::Multipliers {
            return (0..count).map(|index| Self::new(subject, quantity, index, Side::Lower)).collect();
        }
        let mut components: Vec<Self> = Vec::new();
        for (index, side) in (0..count).flat_map(|index| [(index, Side::Lower), (index, Side::Upper)]) {
            let bound = if side == Side::Lower { Field::XMin } else { Field::XMax };
            if problem.value(bound, index, problem.t0).is_finite() {
                let mut component = Self::new(subject, quantity, index, side);
                if components.last().is_some_and(|lower| lower.index == index) {
                    component.pen = component.pen.dashed(index + 4);
                }
                components.push(component);
            }
        }
        components
    }

    /// How much the curve matters, in a measure that the components of a panel share whatever their units.
    fn weight(&self, subject: &Subject) -> f64 {
        let size = self.trace.extent(Range::ALL).magnitude();
        let state_size = || subject.curves.state_size(self.index);
        match self.quantity {
            // States have no common measure, so only what is near the last digit counts as rounding.
            Quantity::States => size.sqrt(),
            Quantity::Controls => {
                size * subject.problem.r.at(self.index, self.index, subject.problem.t0).sqrt()
            }
            Quantity::Costates => size * state_size(),
            Quantity::Multipliers => {
                let masses: f64 = self.masses(&subject.curves).map(|mass| mass.mass).sum();
                (size * subject.horizon().span() + masses) * state_size()
            }
        }
    }

    /// Whether it is a control too small to change more than the states' last digits.
    pub fn moves_nothing(&self, subject: &Subject) -> bool {
        let (problem, horizon) = (&subject.problem, subject.horizon());
        if self.quantity != Quantity::Controls || problem.b.varies() {
            return false;
        }
        let largest = |size: &dyn Fn(usize) -> f64| (0..problem.states()).map(size).fold(0.0, f64::max);
        let gain = largest(&|state| problem.b.at(state, self.index, horizon.low).abs());
        let push = gain * self.trace.extent(Range::ALL).magnitude() * horizon.span();
        // At the start, because a state that runs away dwarfs any control.
        let start = |state: usize| subject.curves.states.get(state).map_or(0.0, |x| x.at(horizon.low).abs());
        gain > 0.0 && push < 1e-13 * largest(&start)
    }

    pub fn reading(&self) -> Reading {
        Reading { trace: self.trace.clone(), runs_backward: self.quantity == Quantity::Costates }
    }

    /// The same component of another solution.
    pub fn trace_in(&self, curves: &Curves) -> Option<Trace> {
        let traces = match self.quantity {
            Quantity::Controls => &curves.controls[..],
            Quantity::States => &curves.states,
            Quantity::Costates => &curves.costates,
            Quantity::Multipliers => curves.densities(self.side),
        };
        traces.get(self.index).cloned()
    }

    pub fn masses<'a>(&'a self, curves: &'a Curves) -> impl Iterator<Item = &'a PointMass> {
        let own = |mass: &&PointMass| {
            self.quantity == Quantity::Multipliers && mass.index == self.index && mass.side == self.side
        };
        curves.masses.iter().filter(own)
    }

    /// The values that it takes in `window`, with room for the arrows of its point masses. An arrow is as tall as
    /// its mass, unless that would flatten a density that matters.
    pub fn extent(&self, subject: &Subject, window: Range) -> Range {
        let range = self.trace.extent(window);
        let masses = self.masses(&subject.curves).filter(|mass| window.contains(mass.time));
        let tallest = masses.map(|mass| mass.mass).fold(f64::NAN, f64::max);
        let density = range.magnitude();
        let density_matters = density * subject.horizon().span() > 1e-2 * tallest;
        range.with(if density_matters { tallest.min(3.0 * density) } else { tallest })
    }

    pub fn factor(&self) -> f64 {
        ten_to(self.exponent)
    }

    /// What is drawn: `10⁵ × name` for a magnified curve.
    pub fn label(&self) -> String {
        match self.exponent {
            0 => self.name.clone(),
            exponent => format!("{} × {}", power_of_ten(exponent), self.name),
        }
    }

    pub fn legend_entry(&self) -> LegendEntry {
        let toggle =
            Toggle { id: self.id.clone(), name: self.name.clone(), factor: self.factor(), shown: self.shown };
        LegendEntry { label: self.label(), pen: self.pen, toggle: Some(toggle) }
    }
}
