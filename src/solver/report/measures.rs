//! The multipliers of a bound or a constraint on states, split into a density and point masses, and the arcs on which they act.
//!
//! Point masses stand where the theory puts them: at a touch, at the ends of an arc, and where the data break.

use std::ops::Range;

use super::constraints::is_equality;
use super::density::{Arc, Sample};
use super::words::runs;
use crate::problem::When;
use crate::problem::timeline::Timeline;
use crate::solver::stages::constraints::quadrature;
use crate::solver::stages::layout::Source;
use crate::solver::tuning::CURVE_ACCURACY;
use crate::sorting::sort_by_number;
use crate::{ActiveInterval, PointMass, Problem, Side, Solution, Variable};

/// A state this close to its bound, as a share of its size, has not left it.
const NEAR: f64 = 1e-5;
/// One that is this far has, however coarse the mesh.
const FAR: f64 = 0.05;
/// An arc of fewer intervals has no inside from which to read a density.
const LEAST_INTERVALS: usize = 6;
/// On a grid of more intervals, the iteration's tolerance and not the spacing limits how well a mass is placed.
const TELLING_INTERVALS: f64 = 3000.0;

/// Fills in the multipliers, their effect on the costate shown, and the states' active intervals. Returns the times at
/// which a finer mesh would tell an arc from two touches.
pub(super) fn split(
    problem: &Problem,
    timeline: &Timeline,
    sizes: &[f64],
    solution: &mut Solution,
) -> Vec<f64> {
    let (n, mut doubts) = (problem.states(), Vec::new());
    let is_on_states = |&which: &usize| {
        problem.constraints[which].at == When::Always && problem.constraints[which].u.is_zero()
    };
    for (side, sign) in [(Side::Lower, -1.0), (Side::Upper, 1.0)] {
        let states = (0..n).map(|i| (Variable::State, i));
        for (variable, index) in states.chain(
            (0..problem.constraints.len()).filter(is_on_states).map(|which| (Variable::Constraint, which)),
        ) {
            let (source, size, limits, row) = match variable {
                Variable::State => {
                    (Source::State(index), sizes[index], [&problem.x_min, &problem.x_max], index)
                }
                _ => {
                    let constraint = &problem.constraints[index];
                    (
                        Source::Constraint(index),
                        sizes[n + problem.controls() + index],
                        [&constraint.min, &constraint.max],
                        0,
                    )
                }
            };
            let limit = limits[usize::from(side == Side::Upper)];
            if !limit.is_bound(row) {
                continue;
            }
            let involved: Vec<usize> =
                (0..n).filter(|&i| variable != Variable::State || i == index).collect();
            let slack = |(&t, x): (&f64, &[f64])| {
                let value: f64 = involved.iter().map(|&i| source.factor(problem, i, t) * x[i]).sum();
                sign * (limit.at(row, 0, t) - value) / size
            };
            let mut bound = Bound::new(
                solution,
                variable,
                index,
                side,
                solution.t.iter().zip(solution.x.rows()).map(slack).collect(),
            );
            let contacts = bound.contacts(&mut doubts);
            if contacts.is_empty() {
                continue;
            }
            let spans: Vec<[f64; 2]> =
                contacts.into_iter().map(|contact| bound.resolve(timeline, contact)).collect();
            let own_rate =
                |t: f64| if variable == Variable::State { problem.a.at(index, index, t) } else { 0.0 };
            let (lags, densities, masses) = (bound.costate_lags(&own_rate), bound.densities, bound.masses);
            let shown = if variable == Variable::State {
                &mut solution.multipliers
            } else {
                &mut solution.constraint_multipliers
            };
            for (k, (density, mut lag)) in densities.into_iter().zip(lags).enumerate() {
                (if side == Side::Lower { &mut shown.lower } else { &mut shown.upper })[k][index] = density;
                if variable != Variable::State && k + 1 < solution.t.len() {
                    // The mesh's costate at a node has not had the mass at the start of the next interval.
                    lag -= (sign * solution.discrete.constraint_multipliers[k][3 * index]).max(0.0);
                }
                involved.iter().for_each(|&i| {
                    solution.costate[k][i] += sign * lag * source.factor(problem, i, solution.t[k])
                });
            }
            shown.point_masses.extend(masses);
            let arcs =
                spans.into_iter().map(|[start, end]| ActiveInterval { variable, index, side, start, end });
            solution
                .active_intervals
                .extend(arcs.filter(|_| variable == Variable::State || !is_equality(problem, index)));
        }
    }
    sort_by_number(&mut solution.multipliers.point_masses, |item| item.time);
    doubts
}

struct Bound<'a> {
    t: &'a [f64],
    inner_times: &'a [f64],
    index: usize,
    side: Side,
    /// At each node, as a share of the state's size.
    slack: Vec<f64>,
    /// For each interval, its part of the atoms at its start, inside it and at its end.
    atoms: Vec<[f64; 3]>,
    /// What each interval holds as density.
    amounts: Vec<f64>,
    /// At each node.
    densities: Vec<f64>,
    masses: Vec<PointMass>,
    /// For each node, how much the mesh has had by then that is not shown yet.
    lags: Vec<f64>,
}

impl<'a> Bound<'a> {
    fn new(solution: &'a Solution, variable: Variable, index: usize, side: Side, slack: Vec<f64>) -> Self {
        let (t, discrete, sign) =
            (&solution.t[..], &solution.discrete, if side == Side::Upper { 1.0 } else { -1.0 });
        let mut atoms = vec![[0.0; 3]; t.len() - 1];
        let weight = |k: usize, point: usize| {
            let width = t.get(k + 1).map_or(0.0, |end| end - t[k]);
            width * quadrature(discrete.inner_times.get(k).map(|time| (time - t[k]) / width))[point]
        };
        let (general, is_state) = (&discrete.constraint_multipliers, variable == Variable::State);
        let at_node = |k: usize| match is_state {
            true => discrete.node_multipliers[k][index],
            false => {
                k.checked_sub(1).map_or(0.0, |k| general[k][3 * index + 2])
                    + if k < general.len() { general[k][3 * index] } else { 0.0 }
            }
        };
        atoms[0][0] = (sign * at_node(0)).max(0.0);
        for (k, atom) in (1..t.len()).map(|k| (k, sign * at_node(k))).filter(|(_, atom)| *atom > 0.0) {
            let after = weight(k, 0) / (weight(k, 0) + weight(k - 1, 2));
            atoms[k - 1][2] = atom * if after < 1e-3 { 1.0 } else { 1.0 - after };
            if after >= 1e-3 {
                atoms[k][0] = atom * after;
            }
        }
        let inner =
            if is_state { discrete.inner_multipliers.column(index) } else { general.column(3 * index + 1) };
        inner.enumerate().for_each(|(k, y)| atoms[k][1] = (sign * y).max(0.0));
        let amounts = atoms.iter().map(|atoms| atoms.iter().sum()).collect();
        Self {
            t,
            inner_times: &discrete.inner_times,
            index,
            side,
            slack,
            atoms,
            amounts,
            densities: vec![0.0; t.len()],
            masses: Vec::new(),
            lags: vec![0.0; t.len()],
        }
    }

    /// The time and the size of each of an interval's atoms.
    fn atoms_of(&self, k: usize) -> impl Iterator<Item = (f64, f64)> + use<> {
        let times = [self.t[k], self.inner_times.get(k).copied().unwrap_or(self.t[k]), self.t[k + 1]];
        times.into_iter().zip(self.atoms[k]).filter(|(_, atom)| *atom > 0.0)
    }

    /// The first and the last interval of each stretch on the bound.
    fn contacts(&self, doubts: &mut Vec<f64>) -> Vec<[usize; 2]> {
        let last = self.atoms.len() - 1;
        let clusters = runs(0..last + 1, &|k| {
            self.amounts[k] > 0.0 || (self.slack[k] <= 0.0 && self.slack[k + 1] <= 0.0)
        });
        let mut contacts: Vec<[usize; 2]> = Vec::new();
        // An arc with no density is held by its ends alone. It sags if their masses stand a little off their times.
        let mut is_sag = |from: usize, to: usize, ends: [Option<[usize; 2]>; 2]| {
            let depth = self.slack[from..=to].iter().fold(0.0, |depth: f64, &slack| depth.max(slack));
            let slope = ends
                .iter()
                .zip([false, true])
                .filter_map(|(end, late)| Some(self.stray_slope((*end)?[usize::from(late)], late)))
                .fold(0.0, f64::max);
            // Such a slope takes time to carry the state away. The masses may stand an interval outside the gap.
            let sources = [from.saturating_sub(1), (to + 1).min(last + 1)].map(|k| self.t[k]);
            let is_sag = (from..=to).all(|k| {
                let near = (0..2)
                    .filter(|&end| ends[end].is_some())
                    .map(|end| 4.0 * (self.t[k] - sources[end]).abs());
                self.slack[k] <= (slope * near.fold(self.t[to] - self.t[from], f64::min)).clamp(NEAR, FAR)
            });
            if is_sag && depth > 0.2 * CURVE_ACCURACY {
                doubts.extend(
                    ends.iter()
                        .flatten()
                        .flat_map(|&[first, end]| [first, end])
                        .flat_map(|k| self.atoms_of(k))
                        .map(|(time, _)| time),
                );
            }
            is_sag
        };
        for cluster in clusters {
            match contacts.last_mut() {
                Some(contact) if is_sag(contact[1] + 1, cluster[0], [Some(*contact), Some(cluster)]) => {
                    contact[1] = cluster[1]
                }
                _ => contacts.push(cluster),
            }
        }
        if let Some(contact) =
            contacts.first_mut().filter(|contact| is_sag(0, contact[0], [None, Some(**contact)]))
        {
            contact[0] = 0;
        }
        if let Some(contact) =
            contacts.last_mut().filter(|contact| is_sag(contact[1] + 1, last + 1, [Some(**contact), None]))
        {
            contact[1] = last;
        }
        contacts
    }

    /// The slope that the state can be left with by a mass in interval k, judged from how it leaves the bound outside.
    fn stray_slope(&self, k: usize, outside_is_later: bool) -> f64 {
        let (edge, outside) =
            if outside_is_later { (k + 1, (k + 4).min(self.t.len() - 1)) } else { (k, k.saturating_sub(3)) };
        let (width, distance) =
            (self.t[k + 1] - self.t[k], (self.t[outside] - self.t[edge]).abs() + self.t[k + 1] - self.t[k]);
        self.slack[outside] * width * width / (distance * distance * distance)
    }

    /// Takes the point masses out of one contact, and returns when it starts and ends.
    fn resolve(&mut self, timeline: &Timeline, [first, last]: [usize; 2]) -> [f64; 2] {
        let is_pinned =
            |node: usize| node == 0 || node + 1 == self.t.len() || timeline.is_break(self.t[node]);
        let cuts: Vec<usize> =
            (first..=last + 1).filter(|&node| node == first || node > last || is_pinned(node)).collect();
        let pieces: Vec<_> =
            cuts.windows(2).map(|cut| (cut[0]..cut[1], [is_pinned(cut[0]), is_pinned(cut[1])])).collect();
        let spans: Vec<[f64; 2]> =
            pieces.into_iter().map(|(piece, pinned)| self.resolve_piece(piece, pinned)).collect();
        [spans[0][0], spans[spans.len() - 1][1]]
    }

    /// A stretch of smooth data. At a `pinned` end, the time is known.
    fn resolve_piece(&mut self, piece: Range<usize>, pinned: [bool; 2]) -> [f64; 2] {
        let (start, end, samples) = (self.t[piece.start], self.t[piece.end], self.samples(piece.clone()));
        let atoms = || samples.iter().filter(|sample| sample.atom > 0.0);
        let (Some(early), Some(late)) = (atoms().next(), atoms().next_back()) else { return [start, end] };
        if piece.len() >= LEAST_INTERVALS
            && let Some(span) = self.resolve_arc(piece.clone(), &samples, pinned)
        {
            return span;
        }
        let total: f64 = atoms().map(|sample| sample.atom).sum();
        if atoms().count() > 3 {
            // With no fit to go by, the density is the mesh's own.
            let around = |node: usize| {
                let (from, to) = (node.max(piece.start + 1) - 1, (node + 1).min(piece.end));
                self.amounts[from..to].iter().sum::<f64>() / (self.t[to] - self.t[from])
            };
            let shape: Vec<f64> = (piece.start..=piece.end).map(around).collect();
            self.replace(piece.clone(), &shape, [start, end], &[]);
            return [if pinned[0] { start } else { early.time }, if pinned[1] { end } else { late.time }];
        }
        let time =
            early.time + atoms().map(|sample| sample.atom * (sample.time - early.time)).sum::<f64>() / total;
        self.replace(piece.clone(), &vec![0.0; piece.len() + 1], [time; 2], &[[time, total, 0.0]]);
        [time; 2]
    }

    /// `None` if the atoms turn out to have no inside to read.
    fn resolve_arc(
        &mut self,
        piece: Range<usize>,
        samples: &[Sample],
        pinned: [bool; 2],
    ) -> Option<[f64; 2]> {
        let (t, width) = (self.t, |k: usize| self.t[k + 1] - self.t[k]);
        let least =
            if self.inner_times.is_empty() { (t[t.len() - 1] - t[0]) / TELLING_INTERVALS } else { 0.0 };
        let spacings = [piece.start, piece.end - 2].map(|k| width(k).max(width(k + 1)));
        let arc = Arc::new(samples, pinned, spacings, least);
        let span = arc.ends.map(|end| end.time);
        let times: Vec<f64> =
            t[piece.start..=piece.end].iter().map(|time| time.max(span[0]).min(span[1])).collect();
        let densities = arc.densities(&times);
        let inside = || times.iter().zip(&densities).filter(|&(&time, _)| span[0] < time && time < span[1]);
        let has_parts =
            inside().any(|(_, &density)| density > 0.0) || arc.ends.iter().any(|end| end.mass > 0.0);
        (has_parts && inside().count() > 1 && densities.iter().all(|density| density.is_finite()))
            .then_some(())?;
        self.replace(piece, &densities, span, &arc.ends.map(|end| [end.time, end.mass, end.mass_error]));
        Some(span)
    }

    /// The points of some intervals at which the bound is imposed.
    fn samples(&self, piece: Range<usize>) -> Vec<Sample> {
        let mut samples: Vec<Sample> = Vec::with_capacity(2 * piece.len() + 1);
        for k in piece {
            let (width, inner) = (self.t[k + 1] - self.t[k], self.inner_times.get(k).copied());
            let weights = quadrature(inner.map(|time| (time - self.t[k]) / width));
            for (point, time) in [Some(self.t[k]), inner, Some(self.t[k + 1])].into_iter().enumerate() {
                let (share, atom) = (weights[point] * width, self.atoms[k][point]);
                match samples.last_mut().filter(|_| point == 0) {
                    Some(node) => (node.share, node.atom) = (node.share + share, node.atom + atom),
                    None => samples.extend(time.map(|time| Sample { time, share, atom })),
                }
            }
        }
        samples
    }

    /// Shows the atoms of some intervals as masses, each with its time and error, and the rest as a density of this
    /// shape at the nodes, within `span`.
    fn replace(&mut self, piece: Range<usize>, shape: &[f64], span: [f64; 2], masses: &[[f64; 3]]) {
        let t = self.t;
        let area = |k: usize| {
            (t[k + 1].min(span[1]) - t[k].max(span[0])).max(0.0)
                * 0.5
                * (shape[k - piece.start] + shape[k + 1 - piece.start])
        };
        let [total, in_masses, in_shape] = [
            self.amounts[piece.clone()].iter().sum::<f64>(),
            masses.iter().map(|mass| mass[1]).sum(),
            piece.clone().map(area).sum(),
        ];
        let factor = if in_shape > 0.0 { (total - in_masses).max(0.0) / in_shape } else { 0.0 };
        let mass_factor = if factor > 0.0 { 1.0 } else { total / in_masses };
        let mut lag = 0.0;
        for node in piece.start..=piece.end {
            if node > piece.start {
                lag += std::mem::replace(&mut self.amounts[node - 1], factor * area(node - 1))
                    - factor * area(node - 1);
            }
            // At a mass's own node the costate is the one after, except at the ends of the horizon.
            let is_past = |time: f64| time < t[node] || (time == t[node] && node > 0 && node + 1 < t.len());
            self.lags[node] += lag
                - masses
                    .iter()
                    .filter(|mass| mass[1] > 0.0 && is_past(mass[0]))
                    .map(|mass| mass_factor * mass[1])
                    .sum::<f64>();
            if (span[0]..=span[1]).contains(&t[node]) {
                self.densities[node] = factor * shape[node - piece.start];
            }
        }
        for &[time, mass, mass_error] in masses.iter().filter(|mass| mass[1] > 0.0) {
            let (after, mass) = (t.partition_point(|&t| t < time).min(t.len() - 1), mass_factor * mass);
            let row = after - usize::from(after > 0 && time - t[after - 1] < t[after] - time);
            match self.masses.last_mut().filter(|other| other.time == time) {
                Some(other) => {
                    (other.mass, other.mass_error) = (other.mass + mass, other.mass_error + mass_error)
                }
                None => self.masses.push(PointMass {
                    index: self.index,
                    side: self.side,
                    time,
                    mass,
                    mass_error,
                    rows: [row; 2],
                }),
            }
        }
    }

    /// What the costate just after each node lacks of the one that goes with the density and the masses.
    fn costate_lags(&self, own_rate: &dyn Fn(f64) -> f64) -> Vec<f64> {
        let of_node = |(k, lag): (usize, &f64)| {
            let Some(&[own, inner, next]) = self.atoms.get(k).filter(|_| k > 0) else { return *lag };
            let (width, is_on_arc) =
                (self.t[k + 1] - self.t[k], self.amounts[k] > 0.0 && self.amounts[k - 1] > 0.0);
            let decay = if is_on_arc { -own_rate(self.t[k]) * width } else { 0.0 };
            if decay < 1.0 {
                return lag + own;
            }
            // A fast state's costate forgets each atom before the next, but a density keeps it at density / rate.
            let next = next + self.atoms.get(k + 1).map_or(0.0, |atoms| atoms[0]);
            let along = self.inner_times.get(k).map_or(0.0, |time| (time - self.t[k]) / width);
            self.amounts[k] / decay
                + (inner * libm::exp(-along * decay) + next * libm::exp(-decay)) / libm::expm1(-decay)
        };
        self.lags.iter().enumerate().map(of_node).collect()
    }
}
