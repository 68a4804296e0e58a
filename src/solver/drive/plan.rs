//! Which intervals to cut, and into how many pieces.

use super::estimate::Resolution;
use crate::problem::timeline::Cell;
use crate::solver::stages::integrator::Integrator;
use crate::solver::stages::mesh::{Mesh, Shape};
use crate::solver::tuning::{
    ARC_INTERVALS, CURVE_ACCURACY, JUNCTION_DOUBT, JUNCTION_WIDTH, MARGIN, MOST_GROWTH, MOST_PIECES,
};
use crate::sorting::sort_by_number;
use crate::{Solution, Variable};

/// The cells of the data, cut where a state grows too much, and graded towards the ends, where layers form. `None` if
/// that takes more than `most` intervals.
pub(super) fn first_mesh(integrator: &mut Integrator, resolution: &Resolution, most: usize) -> Option<Mesh> {
    let (t0, tf) = integrator.problem.horizon();
    let mut cuts = 0;
    let mesh = Mesh { intervals: integrator.timeline.cells.clone(), shape: Shape::Linear }.refined(
        &mut |_, piece| {
            let is_layer = (piece.start == t0 || piece.end == tf) && piece.width > 2.0 * resolution.fastest;
            let is_cut = cuts < most
                && (is_layer
                    || integrator.growth(piece).partial_cmp(&MOST_GROWTH).is_none_or(|order| order.is_gt()));
            cuts += usize::from(is_cut);
            is_cut
        },
    );
    (cuts < most).then_some(mesh)
}

/// A refinement of a coarse mesh. The errors that it is given are those of the solution on that mesh halved.
pub(super) struct Plan {
    pieces: Vec<f64>,
    /// Times to grade towards, each with the widest coarse interval that it allows.
    foci: Vec<(f64, f64)>,
    /// How far beyond itself a piece looks for one, as a share of its width.
    grading: f64,
    /// Whether any error was over its limit. The cuts aim lower, and wait until one is.
    pub is_needed: bool,
}

impl Plan {
    pub fn new(coarse: &Mesh) -> Self {
        Self { pieces: vec![1.0; coarse.len()], foci: Vec::new(), grading: 0.0, is_needed: false }
    }

    pub fn halve_all(&mut self) {
        self.pieces.fill(2.0);
        self.is_needed = true;
    }

    /// Errors that fall with the square of the width, and have to be within the limit one by one.
    pub fn limit_each(&mut self, errors: &[f64], limit: f64) {
        for (pieces, error) in self.pieces.iter_mut().zip(errors) {
            *pieces = pieces.max((MARGIN * error / limit).sqrt());
            self.is_needed |= *error > 0.9 * limit;
        }
    }

    /// Errors whose sum falls with the fourth power of the width. The fewest intervals share it equally.
    pub fn limit_sum(&mut self, errors: &[f64], limit: f64) {
        let total: f64 = errors.iter().sum();
        if total > 0.5 * limit {
            let roots: Vec<f64> = errors.iter().map(|&error| libm::pow(error, 0.2)).collect();
            let factor = (roots.iter().sum::<f64>() / limit).sqrt().sqrt();
            let worst = errors.iter().fold(0.0, |worst: f64, &error| worst.max(error));
            for ((pieces, root), &error) in self.pieces.iter_mut().zip(roots).zip(errors) {
                *pieces = pieces.max(factor * root).max(if error > 0.5 * worst { 2.0 } else { 1.0 });
            }
        }
        self.is_needed |= total > limit;
    }

    /// Asks for narrow intervals at junctions, at jumps of a control, where a state's arc is in doubt, and at layers
    /// that the mesh has missed.
    pub fn focus(
        &mut self,
        Integrator { problem, timeline, .. }: &Integrator,
        solution: &Solution,
        doubts: &[f64],
        layers: &[f64],
        sizes: &[f64],
        resolution: &Resolution,
    ) {
        let (t, n) = (&solution.t, solution.x.width());
        let horizon = t[t.len() - 1] - t[0];
        let interval_at = |time: f64| t.partition_point(|&node| node <= time).clamp(1, t.len() - 1) - 1;
        let width = |k: usize| t[k + 1] - t[k];
        let mut ask = |time: f64, k: usize, widest: f64| {
            self.is_needed |= width(k) > 1.01 * widest;
            self.foci.push((
                time,
                2.0 * (widest / MARGIN.sqrt()).max(JUNCTION_DOUBT * width(k) * width(k) / horizon),
            ));
        };
        // A jump that lies in a wide interval is drawn to the node beside the narrow ones.
        self.grading = if problem.is_r_definite { 0.0 } else { 0.25 };
        let mut arcs = Vec::new();
        let bounds = solution.active_intervals.iter().map(|arc| (arc.variable, arc.start, arc.end));
        let coasts = solution.switching.coasts.iter().map(|arc| (Variable::Control, arc.start, arc.end));
        for (variable, start, end) in bounds.chain(coasts) {
            let mut widest = JUNCTION_WIDTH * horizon;
            if variable != Variable::Control && end > start {
                let on_arc = ((end - start) / ARC_INTERVALS).max(0.25 * resolution.at(start));
                (interval_at(start)..=interval_at(end)).for_each(|k| arcs.push((k, width(k) / on_arc)));
                widest = widest.min(on_arc);
            }
            for time in [start, end].into_iter().filter(|&time| t[0] < time && time < t[t.len() - 1]) {
                // A line across a corner misses it by up to a quarter of its width times the change of slope.
                let (k, slopes) = (interval_at(time), &solution.discrete.control_slopes);
                let corner = |j: usize| {
                    (slopes[(k + 1).min(t.len() - 2)][j] - slopes[k.saturating_sub(1)][j]).abs()
                        / sizes[n + j]
                };
                let sharpest = (0..solution.u.width()).map(corner).fold(0.0, f64::max);
                let allowed = (4.0 * CURVE_ACCURACY / sharpest).max(resolution.at(time));
                // Without a weight in R the control may jump, and no law gives the time more exactly than the mesh.
                ask(
                    time,
                    k,
                    widest.min(if problem.is_r_definite { allowed } else { 0.5 * resolution.at(time) }),
                );
            }
        }
        for mass in solution
            .multipliers
            .point_masses
            .iter()
            .chain(&solution.constraint_multipliers.point_masses)
            .filter(|mass| !timeline.is_break(mass.time) || problem.constraints.is_empty())
        {
            ask(mass.time, interval_at(mass.time), JUNCTION_WIDTH * horizon);
        }
        for &time in doubts {
            ask(time, interval_at(time), 0.25 * width(interval_at(time)));
        }
        for &time in layers {
            ask(time, interval_at(time), resolution.at(time));
        }
        for &time in &timeline.breaks {
            let (k, discrete) = (interval_at(time).max(1) - 1, &solution.discrete);
            let before =
                |j: usize| discrete.held_controls[k][j] + 0.5 * width(k) * discrete.control_slopes[k][j];
            if (0..solution.u.width())
                .any(|j| (solution.u[k + 1][j] - before(j)).abs() > CURVE_ACCURACY * sizes[n + j])
                || solution.constraint_multipliers.point_masses.iter().any(|mass| mass.time == time)
            {
                ask(time, k, resolution.at(time));
            }
        }
        for (k, pieces) in arcs {
            self.pieces[k / 2] = self.pieces[k / 2].max(pieces);
            self.is_needed |= pieces > 1.5;
        }
    }

    /// Cuts in four the coarse intervals that hold these fine ones.
    pub fn cut(&mut self, fine_intervals: &[usize]) {
        fine_intervals.iter().for_each(|k| self.pieces[k / 2] = self.pieces[k / 2].max(4.0));
        self.is_needed |= !fine_intervals.is_empty();
    }

    /// An error that comes from a change of width only moves on when its interval is cut. So this halves the whole run
    /// of equal intervals around each cut.
    pub fn spread(&mut self, coarse: &Mesh) {
        let mut rest = &mut self.pieces[..];
        for run in coarse.intervals.chunk_by(|a, b| a.width == b.width) {
            let Some(pieces) =
                rest.split_off_mut(..run.len()).filter(|pieces| pieces.iter().any(|&count| count > 1.0))
            else {
                continue;
            };
            pieces.iter_mut().for_each(|count| *count = count.max(2.0));
        }
    }

    pub fn apply(&mut self, coarse: &Mesh) -> Mesh {
        sort_by_number(&mut self.foci, |item| item.0);
        coarse.refined(&mut |k, piece: Cell| {
            // A focus may be off by a little.
            let (early, late) = (piece.start - piece.width, piece.end + piece.width);
            let mut near = self.foci[self.foci.partition_point(|focus| focus.0 < early)..]
                .iter()
                .take_while(|focus| focus.0 <= late);
            let is_focused = |&(time, widest): &(f64, f64)| {
                piece.width > widest
                    && (time - piece.middle()).abs() <= (0.5 + self.grading) * piece.width + 0.3 * widest
            };
            near.any(is_focused)
                || piece.width * self.pieces[k].min(MOST_PIECES) > 1.001 * coarse.intervals[k].width
        })
    }
}
