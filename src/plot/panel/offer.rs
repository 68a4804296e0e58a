//! Which panels and options apply to a problem. They follow the problem; only `empty` follows the result.

use super::{Kind, Subject, time};
use crate::Method;
use crate::plot::constraint::Waypoint;
use crate::plot::planar::Plant;

/// `Offer` in www/plots/view.ts.
#[derive(Debug, PartialEq, serde::Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Offer {
    /// The ids of the panels that are shown until the reader chooses, in order.
    pub usual: Vec<&'static str>,
    /// Those that are shown only on request.
    pub further: Vec<&'static str>,
    pub empty: Vec<Empty>,
    pub has_law: bool,
    pub has_guides: bool,
    /// Whether the guides are drawn until the reader chooses.
    pub starts_with_guides: bool,
}

/// A panel that has nothing to draw but a note.
#[derive(Debug, PartialEq, serde::Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Empty {
    pub id: &'static str,
    pub note: &'static str,
    /// Whether it has curves, all of them zero.
    pub is_zero: bool,
}

impl Subject {
    fn empty_panels(&self) -> Vec<Empty> {
        // A pinned solution may have what this one lacks.
        let is_compared = self.overlays.iter().any(|overlay| overlay.pinned);
        let mut panels = Vec::new();
        for (id, kind) in Kind::ALL {
            let Kind::Time(quantity) = kind else { continue };
            if let Some((note, is_zero)) = time::emptiness(self, quantity) {
                panels.extend((!(is_zero && is_compared)).then_some(Empty { id, note, is_zero }));
            }
        }
        panels
    }

    pub fn offer(&self) -> Offer {
        let problem = &self.problem;
        let (switches, is_free, bounds_states) =
            (self.switches(), problem.free_time.is_some(), self.bounds_states());
        let has_guides = Plant::of(problem).is_some();
        // A portrait with more than the trajectory in it belongs on the first screen.
        let leads = (has_guides && switches) || self.plane_of_waypoints().is_some();
        let wants_hamiltonian = switches || is_free;
        let those_that_apply = |panels: &[(&'static str, bool)]| {
            panels.iter().filter_map(|&(id, applies)| applies.then_some(id)).collect()
        };
        let usual = [
            ("controls", true),
            ("states", true),
            ("scene", problem.is_infinite),
            ("prices", problem.u_cost.varies() || problem.x_cost.varies()),
            ("constraints", problem.constraints.iter().any(|constraint| Waypoint::of(constraint).is_none())),
            ("switching", switches),
            ("phase", leads),
            ("constraint-multipliers", !problem.constraints.is_empty()),
            ("multipliers", bounds_states),
            ("costates", true),
            ("scene", !problem.is_infinite),
            ("phase", !leads),
            ("hamiltonian", wants_hamiltonian),
            ("residual", true),
            ("multipliers", !bounds_states),
        ];
        let has_hamiltonian = problem.settings().method == Method::Auto;
        let further = [("hamiltonian", has_hamiltonian && !wants_hamiltonian), ("final-time", is_free)];
        Offer {
            usual: those_that_apply(&usual),
            further: those_that_apply(&further),
            empty: self.empty_panels(),
            has_law: problem.is_r_definite,
            has_guides,
            starts_with_guides: switches,
        }
    }
}
