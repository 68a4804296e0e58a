//! The panels of a solved problem.

mod bounds;
mod component;
mod describe;
mod entries;
mod final_time;
mod framing;
mod gates;
mod grouping;
mod guides;
mod lane;
mod law;
mod offer;
mod phase;
mod regions;
mod residual;
mod subject;
mod switching;
mod terms;
mod time;

pub(crate) use framing::{Framing, Hold};
#[cfg(feature = "web")]
pub(crate) use subject::Extra;
pub(crate) use subject::{Handle, Overlay, Panel, Quantity, Subject, View};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Time(Quantity),
    Residual,
    Phase,
    FinalTime,
}

impl Kind {
    pub const ALL: [(&str, Self); 12] = [
        ("controls", Self::Time(Quantity::Controls)),
        ("states", Self::Time(Quantity::States)),
        ("costates", Self::Time(Quantity::Costates)),
        ("multipliers", Self::Time(Quantity::Multipliers)),
        ("constraints", Self::Time(Quantity::Constraints)),
        ("constraint-multipliers", Self::Time(Quantity::ConstraintMultipliers)),
        ("switching", Self::Time(Quantity::Switching)),
        ("hamiltonian", Self::Time(Quantity::Hamiltonian)),
        ("prices", Self::Time(Quantity::Prices)),
        ("final-time", Self::FinalTime),
        ("residual", Self::Residual),
        ("phase", Self::Phase),
    ];
}

impl Subject {
    /// `framing` carries the axes over from one drawing of this panel to the next.
    pub fn panel(&self, kind: Kind, framing: &mut Framing) -> Panel {
        let still = |figure| Panel { figure, handles: Vec::new(), readings: Vec::new() };
        match kind {
            Kind::Time(quantity) => time::panel(self, quantity, framing),
            Kind::Phase => phase::panel(self, framing),
            Kind::Residual => still(residual::figure(self)),
            Kind::FinalTime => still(final_time::figure(self)),
        }
    }
}
