//! The panels of a solved problem.

mod bounds;
mod component;
mod describe;
mod framing;
mod law;
mod phase;
mod residual;
mod subject;
mod time;

pub(crate) use framing::Framing;
#[cfg(feature = "web")]
pub(crate) use subject::Extra;
pub(crate) use subject::{Handle, Overlay, Panel, Quantity, Subject, View};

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

impl Subject {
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
}
