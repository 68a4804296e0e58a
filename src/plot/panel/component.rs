//! The curves of a time panel: their names, pens and sizes.

use super::entries::entry_trace;
use super::framing::Framing;
use super::{Handle, Quantity, Subject, terms};
use crate::plot::constraint::{Waypoint, limit_of};
use crate::plot::curves::{Curves, Measures};
use crate::plot::drag::Grip;
use crate::plot::figure::{LegendEntry, Toggle};
use crate::plot::range::Range;
use crate::plot::reading::Reading;
use crate::plot::style::Pen;
use crate::plot::text::{power_of_ten, shortened, subscripted, ten_to};
use crate::plot::trace::Trace;
use crate::problem::Coefficient;
use crate::{PointMass, Problem, Side, Variable};

/// A curve that matters this much less than another is the solver's rounding error, and is not magnified.
const NEGLIGIBLE: f64 = 1e-6;
/// A curve that changes by less than this share of its size is a level line.
const LEVEL: f64 = 1e-3;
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
    /// The size of the error that it keeps from terms that cancel.
    pub noise: f64,
    /// Whether it is zero but for rounding.
    pub negligible: bool,
    /// Which of the panel's axes it is on, from the top.
    pub lane: usize,
    /// It is drawn multiplied by 10 to this power.
    exponent: i32,
}

impl Quantity {
    /// What its limits are on, if it can have any.
    pub(super) fn variable(self) -> Option<Variable> {
        match self {
            Self::States => Some(Variable::State),
            Self::Controls => Some(Variable::Control),
            Self::Constraints => Some(Variable::Constraint),
            _ => None,
        }
    }

    /// The variable whose limits it prices, if it is a multiplier.
    pub(super) fn priced(self) -> Option<Variable> {
        match self {
            Self::Multipliers => Some(Variable::State),
            Self::ConstraintMultipliers => Some(Variable::Constraint),
            _ => None,
        }
    }

    pub(super) fn measures(self, curves: &Curves) -> Option<&Measures> {
        let of_states = self.priced()? == Variable::State;
        Some(if of_states { &curves.state_measures } else { &curves.constraint_measures })
    }

    /// Multipliers share one axis with their point masses, and switching functions with their thresholds.
    fn has_lanes(self) -> bool {
        self.priced().is_none() && self != Self::Switching
    }

    fn letter(self) -> &'static str {
        match self {
            Self::Controls => "u",
            Self::States => "x",
            Self::Costates => "l",
            Self::Multipliers => "m",
            Self::Constraints => "g",
            Self::ConstraintMultipliers => "n",
            Self::Switching => "s",
            Self::Hamiltonian => "h",
            Self::Prices => "p",
        }
    }
}

pub(super) fn constraint_name(problem: &Problem, index: usize) -> String {
    shortened(&problem.constraints[index].name, LONGEST_NAME)
}

/// The vector that holds a price, its row, and the name of what it is paid for.
fn price(problem: &Problem, index: usize) -> (&Coefficient, usize, &str) {
    match index.checked_sub(problem.controls()) {
        None => (&problem.u_cost, index, &problem.control_names[index]),
        Some(state) => (&problem.x_cost, state, &problem.state_names[state]),
    }
}

impl Component {
    pub fn new(subject: &Subject, quantity: Quantity, index: usize, side: Side) -> Self {
        let problem = &subject.problem;
        let state = || shortened(&problem.state_names[index], LONGEST_NAME);
        let control = || shortened(&problem.control_names[index], LONGEST_NAME);
        let limit = if side == Side::Lower { "min" } else { "max" };
        let change = if subject.is_direction() { "Δ" } else { "" };
        let name = match quantity {
            Quantity::Controls => format!("{change}{}", control()),
            Quantity::States => format!("{change}{}", state()),
            Quantity::Costates => subscripted("λ", index),
            Quantity::Multipliers => format!("μ ({limit} {})", state()),
            Quantity::Constraints => constraint_name(problem, index),
            Quantity::ConstraintMultipliers => format!("ν ({limit} {})", constraint_name(problem, index)),
            Quantity::Switching => format!("σ ({})", control()),
            Quantity::Hamiltonian => "H".to_owned(),
            Quantity::Prices => format!("price of {}", shortened(price(problem, index).2, LONGEST_NAME)),
        };
        let noise = match quantity {
            Quantity::Constraints => {
                // A control's rows are only as exact as its curve, but a state's are exact.
                let is_mixed = !problem.constraints[index].u.is_zero();
                terms::of_constraint(subject, index) * if is_mixed { 1e-3 } else { 1e-6 }
            }
            Quantity::Switching => 1e-5 * terms::of_switching(subject, index),
            Quantity::Hamiltonian => 1e-3 * terms::of_hamiltonian(subject),
            _ => 0.0,
        };
        let id = format!("{}{}", quantity.letter(), index + 1);
        let shown = !subject.view.hidden.contains(&id);
        let (pen, trace) = (Pen::series(index), Trace::default());
        let mut component = Self {
            quantity,
            index,
            side,
            id,
            name,
            trace,
            pen,
            shown,
            noise,
            negligible: false,
            lane: 0,
            exponent: 0,
        };
        component.trace = if quantity == Quantity::Prices && !subject.curves.states.is_empty() {
            let (vector, row, _) = price(problem, index);
            entry_trace(problem, vector, row, subject.window())
        } else {
            component.trace_in(&subject.curves).unwrap_or_default()
        };
        component
    }

    /// The components of a panel, each in such a lane, and so far magnified, that it can be read beside the others.
    pub fn all(subject: &Subject, quantity: Quantity, framing: &mut Framing) -> Vec<Self> {
        let mut components = Self::list(subject, quantity);
        let weights: Vec<f64> = components.iter().map(|component| component.weight(subject)).collect();
        let mut heaviest = weights.iter().copied().fold(0.0, f64::max);
        if quantity.priced().is_some() {
            let costates = Self::list(subject, Quantity::Costates);
            heaviest = costates.iter().map(|costate| costate.weight(subject)).fold(heaviest, f64::max);
        }
        let (mut sizes, mut extents) = (Vec::new(), Vec::new());
        for (component, weight) in components.iter_mut().zip(weights) {
            component.negligible = weight <= NEGLIGIBLE * heaviest || component.moves_nothing(subject);
            let counts = component.shown && !component.negligible;
            let extent = if counts { component.extent(subject, Range::ALL) } else { Range::EMPTY };
            sizes.push(extent.magnitude());
            extents.push(match extent {
                _ if !quantity.has_lanes() => Range::EMPTY,
                _ if component.is_level() => extent.union(Range::new(0.0, 0.0)),
                _ => extent,
            });
        }
        let (lanes, exponents) = (framing.lanes(&extents), framing.exponents(&sizes));
        for (index, component) in components.iter_mut().enumerate() {
            (component.lane, component.exponent) = (lanes[index], exponents[index]);
        }
        components
    }

    fn list(subject: &Subject, quantity: Quantity) -> Vec<Self> {
        let problem = &subject.problem;
        let count = match quantity {
            Quantity::Controls | Quantity::Switching => problem.controls(),
            Quantity::States | Quantity::Costates | Quantity::Multipliers => problem.states(),
            Quantity::Constraints | Quantity::ConstraintMultipliers => problem.constraints.len(),
            Quantity::Hamiltonian => 1,
            Quantity::Prices => problem.controls() + problem.states(),
        };
        let Some(priced) = quantity.priced() else {
            let is_drawn = |&index: &usize| match quantity {
                Quantity::Constraints => Waypoint::of(&problem.constraints[index]).is_none(),
                Quantity::Prices => {
                    let (vector, row, _) = price(problem, index);
                    vector.constant(row, 0) != Some(0.0)
                }
                _ => true,
            };
            let indices = (0..count).filter(is_drawn);
            return indices.map(|index| Self::new(subject, quantity, index, Side::Lower)).collect();
        };
        let mut components: Vec<Self> = Vec::new();
        for (index, side) in (0..count).flat_map(|index| [(index, Side::Lower), (index, Side::Upper)]) {
            let (vector, row) = limit_of(problem, priced, index, side);
            if vector.is_bound(row) {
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
        let problem = &subject.problem;
        let total = || {
            size * subject.horizon().span() + self.masses(&subject.curves).map(|mass| mass.mass).sum::<f64>()
        };
        match self.quantity {
            Quantity::Controls if problem.is_r_definite => {
                size * problem.r.at(self.index, self.index, problem.t0).sqrt()
            }
            Quantity::Costates => size * state_size(),
            Quantity::Multipliers => total() * state_size(),
            Quantity::ConstraintMultipliers => total() * terms::of_constraint(subject, self.index),
            _ if size <= self.noise => 0.0,
            // The rest have no common measure, so only what is near the last digit counts as rounding.
            _ => size.sqrt(),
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

    /// Whether all that there is to read of it is its distance from zero.
    pub fn is_level(&self) -> bool {
        let extent = self.trace.extent(Range::ALL);
        extent.span() <= (LEVEL * extent.magnitude()).max(2.0 * self.noise)
    }

    pub fn reading(&self) -> Reading {
        Reading {
            trace: self.trace.clone(),
            runs_backward: self.quantity == Quantity::Costates,
            noise: self.noise,
        }
    }

    pub fn handle(&self, grip: Grip, role: &str, time: f64, value: f64) -> Handle {
        Handle {
            grip,
            index: self.index,
            name: format!("{role} {}", self.name),
            time,
            value,
            factor: self.factor(),
            lane: self.lane,
            level: false,
            sideways: false,
            beside: time,
            ink: self.pen.ink,
        }
    }

    /// The same component of another solution.
    pub fn trace_in(&self, curves: &Curves) -> Option<Trace> {
        let traces = match self.quantity {
            Quantity::Controls => &curves.controls[..],
            Quantity::States => &curves.states,
            Quantity::Costates => &curves.costates,
            Quantity::Constraints => &curves.constraints,
            Quantity::Switching => &curves.switching,
            Quantity::Hamiltonian => &curves.hamiltonian,
            Quantity::Prices => &[],
            Quantity::Multipliers | Quantity::ConstraintMultipliers => {
                self.quantity.measures(curves)?.densities(self.side)
            }
        };
        traces.get(self.index).cloned()
    }

    pub fn masses<'a>(&'a self, curves: &'a Curves) -> impl Iterator<Item = &'a PointMass> {
        let all = self.quantity.measures(curves).map_or(&[][..], |measures| &measures.masses);
        all.iter().filter(|mass| mass.index == self.index && mass.side == self.side)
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
        let toggle = Toggle {
            id: self.id.clone(),
            name: self.name.clone(),
            factor: self.factor(),
            lane: self.lane,
            shown: self.shown,
        };
        LegendEntry { label: self.label(), pen: self.pen, toggle: Some(toggle) }
    }
}
