//! What the panels are drawn from, and what each gives back.

use std::rc::Rc;

use crate::Problem;
use crate::plot::curves::Curves;
use crate::plot::figure::Figure;
use crate::plot::range::Range;
use crate::plot::reading::Reading;
use crate::plot::style::{Ink, Pen};
use crate::plot::trace::Trace;
use crate::problem::keys::Field;

/// What a panel draws against time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quantity {
    Controls,
    States,
    Costates,
    Multipliers,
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
    pub problem: Problem,
    pub curves: Rc<Curves>,
    pub overlays: Vec<Overlay>,
    pub extras: Vec<Extra>,
    pub view: View,
}

impl Subject {
    pub fn new(problem: Problem, curves: Rc<Curves>) -> Self {
        Self { problem, curves, overlays: Vec::new(), extras: Vec::new(), view: View::default() }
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
#[cfg_attr(not(feature = "web"), expect(dead_code, reason = "only the page reads the two names"))]
pub(crate) struct Handle {
    pub field: Field,
    pub index: usize,
    pub name: String,
    /// The id of the curve that it belongs to.
    pub curve: String,
    pub time: f64,
    pub value: f64,
    /// What the value is multiplied by in the panel.
    pub factor: f64,
    /// Whether it is a constant bound, which can be held anywhere along its line.
    pub level: bool,
    pub ink: Ink,
}
