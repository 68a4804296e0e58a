//! What the panels are drawn from, and what each gives back.

use std::rc::Rc;

use crate::plot::constraint::Waypoint;
use crate::plot::curves::Curves;
use crate::plot::damping::without_damping;
use crate::plot::drag::Grip;
use crate::plot::figure::Figure;
use crate::plot::range::Range;
use crate::plot::reading::Reading;
use crate::plot::style::{Ink, Pen};
use crate::plot::trace::Trace;
use crate::plot::trial::Trial;
use crate::{Problem, Status};

/// What a panel draws against time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quantity {
    Controls,
    States,
    Costates,
    Multipliers,
    Constraints,
    ConstraintMultipliers,
    Switching,
    Hamiltonian,
    /// The entries of `u_cost` and then of `x_cost`.
    Prices,
}

/// What the reader has chosen to look at.
#[derive(Clone, Debug, Default)]
pub(crate) struct View {
    /// The ids of the curves that are switched off.
    pub hidden: Vec<String>,
    pub zoom: Option<Range>,
    /// The ids of the phase portrait's axes.
    pub phase: Vec<String>,
    /// Whether the unclipped control law is drawn behind the controls.
    pub law: bool,
    /// Whether the portrait has its switching curve and reachable set. `None` leaves it to the problem.
    pub guides: Option<bool>,
}

/// Another solution, drawn faintly behind.
#[derive(Clone, Debug)]
pub(crate) struct Overlay {
    pub label: String,
    /// A pinned solution is a broad ghost; any other is a thin line.
    pub pinned: bool,
    pub curves: Rc<Curves>,
}

impl Overlay {
    pub(super) fn pen(&self, ink: Ink) -> Pen {
        if self.pinned { Pen::solid(ink, 5.0).faded(0.2) } else { Pen::solid(ink, 1.1).faded(0.5) }
    }
}

/// A further curve that shares the scale and the toggle of one component.
#[derive(Clone, Debug)]
pub(crate) struct Extra {
    pub quantity: Quantity,
    pub component: usize,
    pub label: String,
    pub trace: Trace,
    pub pen: Pen,
}

/// Everything that the panels show. The solution need not fit the problem: what does not is left out.
pub(crate) struct Subject {
    /// On the solution's own horizon.
    pub problem: Problem,
    pub curves: Rc<Curves>,
    pub overlays: Vec<Overlay>,
    pub extras: Vec<Extra>,
    pub trials: Vec<Trial>,
    pub view: View,
    pub cursor: Option<f64>,
}

impl Subject {
    pub fn new(problem: Problem, curves: Rc<Curves>) -> Self {
        let problem = match curves.final_time.filter(|&tf| tf.is_finite() && tf > problem.t0) {
            Some(tf) if problem.is_infinite => Problem { tf, ..problem },
            Some(tf) if problem.free_time.is_some() => {
                problem.with_final_time(tf).unwrap_or(Problem { tf, ..problem })
            }
            _ => problem,
        };
        let curves = without_damping(&problem, curves);
        let (overlays, extras, trials) = Default::default();
        Self { problem, curves, overlays, extras, trials, view: View::default(), cursor: None }
    }

    /// Whether the states and controls are only a direction in which the cost falls. No limit applies to that.
    pub fn is_direction(&self) -> bool {
        self.curves.status == Status::Unbounded
    }

    pub(super) fn bounds_states(&self) -> bool {
        let Problem { x_min, x_max, .. } = &self.problem;
        (0..self.problem.states()).any(|state| x_min.is_bound(state) || x_max.is_bound(state))
    }

    /// Whether a control can jump or coast, as its switching function tells it to.
    pub(super) fn switches(&self) -> bool {
        !self.problem.is_r_definite || !self.problem.fuel_cost.is_zero()
    }

    pub(super) fn shows_guides(&self) -> bool {
        self.view.guides.unwrap_or(self.switches())
    }

    /// Two states that have a waypoint at the same time, as the coordinates of a path do.
    pub(super) fn plane_of_waypoints(&self) -> Option<[usize; 2]> {
        let constraints = self.problem.constraints.iter();
        let mut places =
            constraints.filter_map(|constraint| Some((constraint.at, Waypoint::of(constraint)?.state)));
        let all = places.clone();
        places.find_map(|(at, first)| {
            all.clone()
                .find(|&(when, second)| when == at && second > first)
                .map(|(_, second)| [first, second])
        })
    }

    pub fn horizon(&self) -> Range {
        Range::new(self.problem.t0, self.problem.tf)
    }

    /// The stretch of time in view.
    pub(super) fn window(&self) -> Range {
        let horizon = self.horizon();
        let zoom = self.view.zoom.map(|zoom| zoom.intersection(horizon));
        zoom.filter(|zoom| zoom.span() > 1e-9 * horizon.magnitude()).unwrap_or(horizon)
    }
}

pub(crate) struct Panel {
    pub figure: Figure,
    pub handles: Vec<Handle>,
    /// What the cursor reads: a curve for each toggle of the legend, or the two coordinates of a phase portrait.
    pub readings: Vec<Reading>,
}

/// A place at which the page lets the reader drag an entry of the problem.
#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "web"), expect(dead_code, reason = "only the page reads where it is"))]
pub(crate) struct Handle {
    pub grip: Grip,
    pub index: usize,
    pub name: String,
    pub time: f64,
    pub value: f64,
    /// What the value is multiplied by in the panel.
    pub factor: f64,
    /// Which of the panel's axes it is on, from the top.
    pub lane: usize,
    /// Whether it is a constant bound, which can be held anywhere along its line.
    pub level: bool,
    /// Whether it moves along the horizontal axis, as in a portrait.
    pub sideways: bool,
    /// Where it is on the axis along which it does not move.
    pub beside: f64,
    pub ink: Ink,
}
