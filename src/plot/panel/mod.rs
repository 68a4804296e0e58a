//! The panels of a solved problem.

mod bounds;
mod component;
mod describe;
mod framing;
mod law;
mod phase;
mod residual;
mod time;

use std::rc::Rc;

use super::curves::Curves;
use super::figure::Figure;
use super::range::Range;
use super::style::{Ink, Pen};
use super::trace::Trace;
use crate::Problem;
pub(crate) use bounds::{Handle, bound_of};
pub(crate) use framing::Framing;

/// What a panel draws against time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quantity {
    Controls,
    States,
    Costates,
    Multipliers,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Time(Quantity),
    Residual,
    Phase,
}

impl Kind {
    pub const ALL: [(&str, Self); 6] = [
        ("controls", Self::Time(Quantity::Controls)),
        ("states", Self::Time(Quantity::States)),
        ("costates", Self::Time(Quantity::Costates)),
        ("multipliers", Self::Time(Quantity::Multipliers)),
        ("residual", Self::Residual),
        ("phase", Self::Phase),
    ];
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
    fn pen(&self, ink: Ink) -> Pen {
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

pub(crate) struct Panel {
    pub figure: Figure,
    pub handles: Vec<Handle>,
    /// What the cursor reads: a trace for each toggle of the legend, or the two coordinates of a phase portrait.
    pub readings: Vec<Trace>,
}

impl Subject {
    pub fn new(problem: Problem, curves: Rc<Curves>) -> Self {
        Self { problem, curves, overlays: Vec::new(), extras: Vec::new(), view: View::default() }
    }

    /// `framing` carries the axes over from one drawing of this panel to the next.
    pub fn panel(&self, kind: Kind, framing: &mut Framing) -> Panel {
        match kind {
            Kind::Time(quantity) => time::panel(self, quantity, framing),
            Kind::Phase => phase::panel(self, framing),
            Kind::Residual => {
                Panel { figure: residual::figure(self), handles: Vec::new(), readings: Vec::new() }
            }
        }
    }

    pub fn horizon(&self) -> Range {
        Range::new(self.problem.t0, self.problem.tf)
    }

    /// The stretch of time in view.
    fn window(&self) -> Range {
        let horizon = self.horizon();
        let zoom = self.view.zoom.map(|zoom| zoom.intersection(horizon));
        zoom.filter(|zoom| zoom.span() > 1e-9 * horizon.magnitude()).unwrap_or(horizon)
    }
}
